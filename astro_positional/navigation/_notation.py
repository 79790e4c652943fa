"""Angles as navigators write them."""

from collections.abc import Callable
from typing import Any

import astropy.units as u
import numpy as np

from .._boundary.quantities import in_unit

_MOST_COLUMNS = 8


def degrees_minutes(degrees: float, signs: tuple[str, str] = ("", "-")) -> str:
    """Such as ``19°55.2'``."""
    whole, tenths = divmod(round(abs(degrees) * 600), 600)
    return f"{signs[bool(degrees < 0 and whole + tenths)]}{whole % 360}°{tenths / 10:04.1f}'"


def north_south(degrees: float) -> str:
    """Such as ``N 19°10.9'``."""
    return degrees_minutes(degrees, ("N ", "S "))


def east_west(degrees: float) -> str:
    """Such as ``W 2°48.0'``."""
    return degrees_minutes(degrees, ("E ", "W "))


def minutes(degrees: float) -> str:
    """Such as ``+15.48'``."""
    return f"{round(degrees * 60, 2) + 0.0:+.2f}'"


def bearing(degrees: float) -> str:
    """Such as ``047.3°``."""
    return f"{round(degrees, 1) % 360:05.1f}°"


def sheet(noun: str, lines: list[tuple[str, Any, Callable[[float], str]]]) -> list[list[str]]:
    """The cells of a worksheet of labelled angles, with a column for each of the first elements."""
    values = np.broadcast_arrays(*(in_unit(angle, u.deg, label) for label, angle, _ in lines))
    count = values[0].size
    shown = range(min(count, _MOST_COLUMNS))
    more = [f"({count - _MOST_COLUMNS} more)"] if count > _MOST_COLUMNS else []
    rows = [[noun, *(str(i + 1) for i in shown), *more]]
    for (label, _, write), value in zip(lines, values, strict=True):
        cells = [write(v) if np.isfinite(v) else "--" for v in map(float, value.flat[: len(shown)])]
        rows.append([label, *cells, *["..."] * len(more)])
    return rows
