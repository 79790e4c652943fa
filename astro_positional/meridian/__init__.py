"""The meridian circle: places from transits, latitude, and the errors of clock and instrument."""

from ._offsets import TransitFit, azimuth_from_elongations, clock_offset, fit_transits
from ._places import Culminations, reduce_culminations, transit_place, transit_ra_dec

__all__ = [
    "Culminations",
    "TransitFit",
    "azimuth_from_elongations",
    "clock_offset",
    "fit_transits",
    "reduce_culminations",
    "transit_place",
    "transit_ra_dec",
]
