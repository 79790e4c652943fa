"""What happens to the light: deflection, aberration and refraction, each with its inverse."""

import numpy as np

from ..formulas._accuracy import unchecked
from ..formulas._types import Real, Vector
from ..formulas.refraction import apparent_altitude
from ..theories.protocol import Refraction
from .algebra import cylindrical, inner, normalised, sin_cos
from .sources import NEAR
from .view import Observer

_SCHWARZSCHILD_RADIUS = 1.97412574336e-8  # the Sun's, in au
_SOLAR_RADIUS = 0.00465  # au
_LIMIT = 1e-6  # keeps the deflection finite within 5′ of the Sun's centre, as in ERFA


def deflect(p: Vector, observer: Observer, near_parallax: Real | None) -> Vector:
    """Bend the unit vector ``p`` away from the Sun. It stays a unit vector to 1e-9."""
    e, strength = observer.anti_sun, _SCHWARZSCHILD_RADIUS / observer.sun_distance
    along = inner(e, p)
    if near_parallax is None:
        weight = strength / np.maximum(along + 1, _LIMIT)
        along *= weight
        bent = p * (1 - along)
        bent += weight * e
        return bent
    # q points from the Sun to the source. It shrinks inside the Sun, so as not to bend the Sun's
    # own light by the chance direction of a few kilometres, which has no inverse.
    parallax = np.where(near_parallax > NEAR, near_parallax, 0.0)
    q = p + parallax * observer.sun_distance * e
    q = q / np.maximum(np.sqrt(inner(q, q)), parallax * _SOLAR_RADIUS)
    weight = strength / np.maximum(inner(e, q) + 1, _LIMIT)
    return p + weight * (inner(q, p) * e - along * q)


def undeflect(bent: Vector, observer: Observer, near_parallax: Real | None) -> Vector:
    """Invert `deflect`. Each round gains a factor of 50 at worst, behind the Sun."""
    p = bent
    for _ in range(4):
        p = p + (bent - deflect(p, observer, near_parallax))
    return p


def aberrate(p: Vector, velocity: Vector) -> Vector:
    """The Lorentz transformation of the unit vector ``p``, not normalised.

    The opposite velocity inverts it exactly.
    """
    root = np.sqrt(1 - inner(velocity, velocity))
    weight = inner(velocity, p)
    weight *= 1 / (root * (1 + root))
    weight += 1 / root
    shifted = weight * velocity
    shifted += p
    return shifted


def _at_altitude(p: Vector, radius: Real, alt: Real) -> Vector:
    sin, cos = sin_cos(alt)
    return cylindrical(cos / np.maximum(radius, 1e-300), p[1], p[0], sin)


@unchecked
def refract(p: Vector, refraction: Refraction) -> Vector:
    """Lift a vector on the horizon's axes; the result is a unit vector."""
    radius = np.sqrt(p[0] * p[0] + p[1] * p[1])
    return _at_altitude(p, radius, apparent_altitude(np.arctan2(p[2], radius), refraction.lift))


@unchecked
def airless_altitude(alt: Real, refraction: Refraction) -> Real:
    """The true altitude of an apparent one."""
    return alt - refraction.lift(alt)


def unrefract(p: Vector, refraction: Refraction) -> Vector:
    """Invert `refract`."""
    radius = np.sqrt(p[0] * p[0] + p[1] * p[1])
    return _at_altitude(p, radius, airless_altitude(np.arctan2(p[2], radius), refraction))


def as_seen(p: Vector, observer: Observer, near_parallax: Real | None) -> Vector:
    """Deflection and aberration of a unit vector; the result has about unit length."""
    if observer.anti_sun is not None:
        p = deflect(p, observer, near_parallax)
    return p if observer.velocity is None else aberrate(p, observer.velocity)


def as_emitted(p: Vector, observer: Observer, near_parallax: Real | None) -> Vector:
    """Invert `as_seen`, from a unit vector to a unit vector."""
    if observer.velocity is not None:
        p = normalised(aberrate(p, -observer.velocity))[0]
    return p if observer.anti_sun is None else undeflect(p, observer, near_parallax)
