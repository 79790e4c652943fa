"""What the classical methods share: directions and targets in, answers with gaps out."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import (
    TEME,
    BaseCoordinateFrame,
    EarthLocation,
    GeocentricMeanEcliptic,
    GeocentricTrueEcliptic,
    SkyCoord,
    UnitSphericalRepresentation,
)

from ._boundary.coordinates import as_coordinate, position_mask, representation_of
from ._boundary.quantities import mask_of, one_of, radians, remask, union
from ._boundary.targets import source_of
from ._boundary.times import instants_of
from .engine.chain import observe
from .engine.sources import MAS, Body, Place, Stars, merged
from .engine.view import View
from .formulas._accuracy import unchecked
from .formulas._types import Real, Vector
from .formulas.constants import DEGREE
from .formulas.vectors import direction, norm, spherical, tangents
from .theories import get_theory
from .theories.protocol import Air, Theory

Target: TypeAlias = SkyCoord | str | Sequence[SkyCoord | str]


class Gaps:
    """The elements that have no answer: an error for a single problem, a mask in an array."""

    def __init__(self, *inputs: Any) -> None:
        self.mask: Real = None
        for value in inputs:
            is_coord = isinstance(value, (SkyCoord, BaseCoordinateFrame))
            self.mask = union(self.mask, position_mask(value) if is_coord else mask_of(value))

    def refuse(self, where: Real, reason: str) -> None:
        """Raise, or note for the mask, wherever the problem cannot be solved."""
        if np.any(where):
            if np.ndim(where) == 0:
                raise ValueError(reason)
            self.mask = union(self.mask, where)

    def joined(self, other: "Gaps") -> "Gaps":
        """The gaps of both."""
        gaps = Gaps()
        gaps.mask = union(self.mask, other.mask)
        return gaps

    def along(self, axes: int = 1) -> "Gaps":
        """The same gaps, for results that have more axes at the end."""
        gaps = Gaps()
        gaps.mask = None if self.mask is None else np.asarray(self.mask)[(..., *[None] * axes)]
        return gaps

    def blank(self, value: Real) -> Real:
        """``value``, with NaN in the gaps."""
        return value if self.mask is None else np.where(self.mask, np.nan, value)

    def quantity(self, value: Real, unit: u.UnitBase, kind: type = u.Quantity) -> u.Quantity:
        """Numbers in ``unit`` as a Quantity of the given kind, masked in the gaps."""
        return kind(remask(self.blank(value) << unit, self.mask), subok=True)

    def angle(self, value: Real, unit: u.UnitBase = u.deg, kind: type = u.Quantity) -> u.Quantity:
        """Radians as a Quantity in ``unit``, masked in the gaps."""
        return self.quantity(value * u.rad.to(unit), unit, kind)

    def coord(self, p: Vector, frame: BaseCoordinateFrame) -> SkyCoord:
        """The direction of a vector as a coordinate in ``frame``, masked in the gaps."""
        lon, lat = (np.asarray(self.blank(angle / DEGREE)) for angle in spherical(p))
        data = representation_of(Place(lon, lat), mask=self.mask)
        return SkyCoord(frame.realize_frame(data, representation_type="spherical"))

    def location(self, p: Vector, height_m: Real = 0.0) -> EarthLocation:
        """The place on the Earth whose zenith lies along a vector, masked in the gaps."""
        lon, lat = map(self.blank, spherical(p))
        with np.errstate(invalid="ignore"):
            xyz = erfa.ufunc.gd2gc(erfa.WGS84, lon, lat, height_m)[0]
        return EarthLocation.from_geocentric(*(self.quantity(xyz[..., i], u.m) for i in range(3)))


def together(**values: Real) -> list[np.ndarray]:
    """The values in one shape; an error that names them if they have none."""
    try:
        return list(np.broadcast_arrays(*values.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {np.shape(value)}" for name, value in values.items())
        raise ValueError(f"these shapes must broadcast together, and do not: {shapes}") from None


def choice(value: Any, meanings: Mapping[str, float], name: str) -> Real:
    """The number that a word stands for, or an array of them for an array of words."""
    words = np.asarray(value, dtype=object)
    chosen = [meanings[one_of(word, meanings, name)] for word in words.flat]
    return np.array(chosen, dtype=float).reshape(words.shape)


def side_sign(side: Any, name: str = "side") -> Real:
    """+1 for north of the zenith and −1 for south."""
    return choice(side, {"north": 1, "south": -1}, name)


def _is_seen_from_earth(frame: BaseCoordinateFrame) -> bool:
    if hasattr(frame, "_origin"):  # one of this package's
        return frame._origin == "earth"
    placed = not {"location", "obsgeoloc"}.isdisjoint(frame.frame_attributes)
    return placed or isinstance(frame, (GeocentricMeanEcliptic, GeocentricTrueEcliptic, TEME))


def _is_site_at_same_time(frame: BaseCoordinateFrame, coord: BaseCoordinateFrame) -> bool:
    """Whether ``frame`` is that of an observer on the ground at the instants of ``coord``."""
    site, then, now = (
        getattr(frame, "location", None),
        coord.obstime,
        getattr(frame, "obstime", None),
    )
    if site is None or then is None or now is None or not np.any(u.Quantity(site.geocentric).value):
        return False
    if then.scale != now.scale:  # rare, and only then is a clock needed
        theory = get_theory("iau")
        apart = instants_of(then, theory).tt - instants_of(now, theory).tt
    else:
        apart = (then.jd1 - now.jd1) + (then.jd2 - now.jd2)
    return not np.any(np.abs(apart) > 1e-8)  # days, in which the Earth moves 26 m


def angles_of(value: Any, name: str, frame: BaseCoordinateFrame | None = None) -> tuple[Real, Real]:
    """The longitude and latitude of a coordinate in radians, in its own frame or in ``frame``.

    A place seen from the Earth stays a direction on that sky: with its distance it would be seen
    from the origin of ``frame``, which puts the Moon anywhere. Only for a site at the same instant
    does the distance count, as the diurnal parallax.
    """
    coord = as_coordinate(value, name).frame
    if frame is not None and not coord.is_equivalent_frame(frame):
        data = coord.data.without_differentials()
        if _is_seen_from_earth(coord) and not _is_site_at_same_time(frame, coord):
            data = data.represent_as(UnitSphericalRepresentation)
        coord = coord.realize_frame(data).transform_to(frame)
    data = coord.data.without_differentials().represent_as(UnitSphericalRepresentation)
    return radians(data.lon, name), radians(data.lat, name)


def frame_of(value: Any, name: str) -> BaseCoordinateFrame:
    """The frame of a coordinate, without its data."""
    return as_coordinate(value, name).frame.replicate_without_data()


def directions(frame: BaseCoordinateFrame, **coords: Any) -> list[Vector]:
    """The unit vectors of coordinates in ``frame``, broadcast against each other."""
    angles = {name: angles_of(coord, name, frame) for name, coord in coords.items()}
    lons = together(**{name: lon for name, (lon, _) in angles.items()})
    return [direction(lon, lat) for lon, (_, lat) in zip(lons, angles.values(), strict=True)]


def stepped(p: Vector, east: Real, north: Real) -> Vector:
    """The unit vector at given standard coordinates about ``p``, which may be a pole."""
    to_east, to_north = tangents(*spherical(p))
    q = np.array([p[i] + east * to_east[i] + north * to_north[i] for i in range(3)])
    return q / norm(q)


@unchecked
def refraction_at(alt: Real, air: Air | None, theory: Theory) -> Real:
    """Apparent minus true altitude, at the apparent altitude, in radians."""
    return 0 * alt if air is None else theory.refraction(air).lift(alt)


class Targets:
    """A body, a star or coordinates; or a list that mixes them, which runs along the last axis."""

    def __init__(self, value: Any, name: str = "target") -> None:
        self._single: Stars | Body | None = None
        self._sources: list[Stars | Body] = []
        if isinstance(value, np.ndarray) and value.ndim < 2:  # a column of names
            value = value.tolist()
        if isinstance(value, (list, tuple)):
            if any(getattr(item, "shape", ()) for item in value):
                raise ValueError(f"each SkyCoord in the list of {name} must be a single position")
            known = {item: source_of(item, name) for item in set(filter(_is_name, value))}
            self._sources = [known[v] if _is_name(v) else source_of(v, name) for v in value]
        else:
            self._single = source_of(value, name)

    def per_body(self, values: Mapping[str, float]) -> Real:
        """What ``values`` holds for each target that is a body, and zero for a star."""
        sources = self._sources if self._single is None else [self._single]
        found = np.array([values[s.name] if isinstance(s, Body) else 0.0 for s in sources])
        return found if self._single is None else found[0]

    def observe(self, view: View) -> tuple[Real, Real, Real]:
        """Longitude and latitude in the view, in radians, and one over the distance in au."""
        if self._single is not None:
            return _in_radians(observe(self._single, view, DEGREE))
        assert view.instants is not None
        shape = together(
            targets=np.empty(len(self._sources)),
            times=np.empty(view.instants.shape),
            location=view.site.lon if view.site else 0.0,
        )[0].shape
        sources = self._sources * shape[-1] if len(self._sources) == 1 else self._sources
        groups: dict[Body | None, list[int]] = {}
        for i, source in enumerate(sources):
            groups.setdefault(source if isinstance(source, Body) else None, []).append(i)
        results = np.empty((3, *shape))
        for body, index in groups.items():

            def cut(array: Real, index: list[int] = index) -> Real:
                return np.broadcast_to(array, shape)[..., index]

            site = view.site and type(view.site)(*map(cut, view.site))
            part = view._replace(instants=view.instants.map(cut), site=site)
            source = body or merged([sources[i] for i in index])
            results[..., index] = _in_radians(observe(source, part, DEGREE))
        return results[0], results[1], results[2]


def _is_name(value: Any) -> bool:
    return isinstance(value, str)


def _in_radians(place: Place) -> tuple[Real, Real, Real]:
    parallax = 0.0 if place.parallax is None else place.parallax * MAS
    return place.lon * DEGREE, place.lat * DEGREE, parallax + 0 * place.lat
