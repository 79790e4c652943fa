"""The fit of one plate, in plain numbers. Pixels have shape (2, n) and stars (3, n)."""

from typing import NamedTuple

import numpy as np

from .._fitting import Solution, least_squares
from ..formulas._types import Real, Vector
from ..formulas.vectors import angle_between, direction, spherical
from ._projection import Point, deproject, project


class Form(NamedTuple):
    """The shape of the model, and the units that keep its columns near one."""

    parity: int | None  # ±1 for four constants, None for six
    origin: np.ndarray  # a pixel among the stars
    reach: float  # their distance from it, in pixels
    field: float  # the same in radians

    @property
    def constants(self) -> int:
        """How many there are, without the tangent point."""
        return 6 if self.parity is None else 4

    def design(self, pixels: np.ndarray, standard: Real = None) -> np.ndarray:
        """The coefficients of the unknowns in ξ and in η, of shape (2, ..., k).

        Given the ``standard`` coordinates, two more unknowns follow, for the bending that a wrong
        tangent point causes: they are its error, times ``field`` squared.
        """
        x, y = ((pixels[i] - self.origin[i]) / self.reach for i in range(2))
        one, zero = np.ones_like(x), np.zeros_like(x)
        if self.parity is None:
            rows = [[one, zero, x, y, zero, zero], [zero, one, zero, zero, x, y]]
        else:
            rows = [[one, zero, self.parity * x, y], [zero, one, y, -self.parity * x]]
        if standard is not None:
            xi, eta = standard / self.field
            rows = [[*rows[0], xi * xi, xi * eta], [*rows[1], xi * eta, eta * eta]]
        return np.moveaxis(np.array(rows), 1, -1)

    def solve(self, pixels: np.ndarray, standard: np.ndarray, bent: bool = False) -> Solution:
        """The constants that take ``pixels`` to their ``standard`` coordinates."""
        design = self.design(pixels, standard if bent else None)
        return least_squares(list(design.reshape(-1, design.shape[-1]).T), standard.ravel())


class Model(NamedTuple):
    """A fitted plate: standard coordinates about ``point`` are linear in the pixels."""

    form: Form
    point: Point
    fit: Solution
    cofactors: np.ndarray  # of the constants, and of the tangent point if that was fitted

    @property
    def freedom(self) -> int:
        """Measured coordinates less unknowns."""
        return int(self.fit.freedom) + self.form.constants - len(self.cofactors)

    def standard(self, pixels: np.ndarray) -> np.ndarray:
        """ξ and η of pixels."""
        return self.form.design(pixels) @ self.fit.unknowns

    @property
    def matrix(self) -> np.ndarray:
        """The derivatives of (ξ, η) by (x, y)."""
        corners = self.standard(self.form.origin[:, None] + self.form.reach * np.eye(2, 3))
        return (corners[:, :2] - corners[:, 2:]) / self.form.reach

    def pixels(self, standard: np.ndarray) -> np.ndarray:
        """The inverse of `standard`."""
        offset = np.moveaxis(standard, 0, -1) - self.fit.unknowns[:2]
        return np.moveaxis(offset @ np.linalg.inv(self.matrix).T + self.form.origin, -1, 0)

    def misses(self, pixels: np.ndarray, stars: Vector) -> np.ndarray:
        """The angles from the stars to where their pixels fall."""
        xi, eta = self.standard(pixels)
        return angle_between(deproject(xi, eta, self.point), stars)


def standard_of(stars: Vector, point: Point) -> np.ndarray:
    """ξ and η in one array."""
    return np.array(project(stars, point))


def about(form: Form, point: Point, pixels: np.ndarray, stars: Vector) -> Model:
    """The fit about a given tangent point."""
    fit = form.solve(pixels, standard_of(stars, point))
    return Model(form, point, fit, fit.cofactors)


def about_pixel(form: Form, axis: np.ndarray, pixels: np.ndarray, stars: Vector) -> Model:
    """The fit whose tangent point falls on the pixel ``axis``."""
    model = about(form, spherical(stars.sum(axis=-1)), pixels, stars)
    for _ in range(50):
        xi, eta = model.standard(axis)
        if np.hypot(xi, eta) < 1e-14:
            break
        model = about(form, spherical(deproject(xi, eta, model.point)), pixels, stars)
    return model


def about_best_point(form: Form, pixels: np.ndarray, stars: Vector) -> Model:
    """The fit about the middle of the stars, unless they show clearly that the axis is elsewhere.

    In a narrow field they cannot, and there it makes no difference.
    """
    plain = about(form, spherical(stars.sum(axis=-1)), pixels, stars)
    point = plain.point
    for _ in range(30):
        bent = form.solve(pixels, standard_of(stars, point), bent=True)
        if bent.singular or bent.freedom <= 0 or bent.freedom + 2 < plain.fit.freedom:
            return plain
        if chance(bent.squares, plain.fit.squares, bent.freedom, form) > 1e-3:
            return plain
        xi, eta = bent.unknowns[-2:] / form.field**2
        point = spherical(deproject(xi, eta, point))
        if angle_between(direction(*point), direction(*plain.point)) > 1:
            return plain  # distortion of some other kind
        if np.hypot(xi, eta) < 1e-10 + 1e-14 / form.field**2:
            return about(form, point, pixels, stars)._replace(cofactors=bent.cofactors)
    return plain


def chance(after: Real, before: Real, freedom: Real, form: Form) -> Real:
    """The probability that noise alone cuts a sum of squares so far, for two degrees of freedom.

    This is the F test, which for two has a closed form. ``freedom`` is what remains after. A
    floor, a hundred-millionth of the field, keeps rounding from passing for evidence.
    """
    floor = freedom * max(1e-8 * form.field, 1e-14) ** 2
    return np.minimum((np.maximum(after, 0) + floor) / (np.maximum(before, 0) + floor), 1) ** (
        freedom / 2
    )
