"""Spherical triangles, great circles, and the radiant of a meteor shower."""

from .._fitting import ErrorEllipse
from ._circles import GreatCircle
from ._radiant import Radiant, radiant
from ._triangles import Triangle, solve_quadrantal_triangle, solve_right_triangle, solve_triangle

__all__ = [
    "ErrorEllipse",
    "GreatCircle",
    "Radiant",
    "Triangle",
    "radiant",
    "solve_quadrantal_triangle",
    "solve_right_triangle",
    "solve_triangle",
]
