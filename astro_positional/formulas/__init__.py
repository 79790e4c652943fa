"""The textbook, one topic a module, in NumPy alone.

Angles are in radians, distances in au and times in days. An argument called ``days`` counts
from J2000.0 (JD 2451545.0). Azimuth runs from north through east. A vector has shape
``(3, ...)`` and a matrix ``(3, 3, ...)``, so that ``x, y, z = vector`` always works.
"""

import importlib
from types import ModuleType

__all__ = [
    "aberration",
    "calendar",
    "constants",
    "day_numbers",
    "discs",
    "earth",
    "ecliptic",
    "galactic",
    "horizon",
    "moon",
    "nutation",
    "parallax",
    "precession",
    "proper_motion",
    "refraction",
    "rising",
    "sidereal",
    "sidereal_rules",
    "solar_time",
    "sun",
    "timescales",
    "vectors",
]


def __getattr__(name: str) -> ModuleType:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return importlib.import_module(f"{__name__}.{name}")


def __dir__() -> list[str]:
    return __all__
