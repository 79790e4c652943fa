"""What the clocks share: the meridian, the instants, and the `Time` that is handed back."""

import copy
from typing import Any

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import EarthLocation
from astropy.time import Time

from .._boundary.quantities import in_unit, mask_of, radians, remask
from .._boundary.sites import site_of
from .._boundary.times import instants_of, masked_time
from ..engine.blocks import shape_of
from ..formulas._types import Real
from ..formulas.calendar import date_of_day_number, day_number
from ..formulas.constants import DAY_S, J2000_JD, TURN
from ..formulas.vectors import wrap
from ..theories.clock import TT_MINUS_TAI_S, Instants
from ..theories.protocol import Theory
from ._days import CALENDARS, split

SCALES = ("utc", "ut1", "tt", "tai", "tdb", "tcg", "tcb")

_NUMBER_FORMATS = ("jd", "mjd", "jyear", "byear", "jyear_str", "byear_str")
_CALENDAR_FORMATS = ("historical", "julian_calendar")
_ERFA_FORMATS = ("iso", "isot", "fits", "yday")
_ERFA_DAYS = day_number(-4799, 1, 1), day_number(9999, 12, 31)  # that those can write


def location_of(location: Any, time: Time) -> Any:
    """``location`` or, as in astropy, the one that ``time`` carries; None if there is neither."""
    return time.location if location is None else location


def longitude_of(location: Any, name: str = "location") -> Real:
    """The east longitude of a site or an angle, from −π to π; None is Greenwich."""
    if location is None:
        return 0.0
    if isinstance(location, EarthLocation):
        return site_of(location, name).lon
    first = location[0] if isinstance(location, (list, tuple)) and location else location
    if not hasattr(first, "unit") or isinstance(first, EarthLocation):
        raise TypeError(
            f"{name} must be an EarthLocation, or a longitude with a unit, "
            f"not a bare {type(location).__name__}"
        )
    with np.errstate(invalid="ignore"):
        return wrap(radians(location, name))


def angle_of(value: Any, name: str) -> Real:
    """Radians of an angle, or of a duration at 24 hours a turn."""
    if getattr(value, "unit", None) is not None and value.unit.is_equivalent(u.s):
        return in_unit(value, u.day, name) * TURN
    return radians(value, name)


def check_shapes(*parts: Any) -> None:
    """Refuse, in the package's words, arrays and instants that do not broadcast together."""
    shape_of(parts)


def unwarned(time: Time, theory: Theory, name: str = "time") -> Instants:
    """Instants that do not warn past the Earth-orientation table, where UT1 hardly matters."""
    instants = instants_of(time, theory, name)
    instants.clock = copy.copy(instants.clock)
    instants.clock.table_end = np.inf
    return instants


def seconds_of(days: Real, *sources: Any) -> u.Quantity:
    """A duration in seconds, masked where any of ``sources`` is."""
    return remask(days * DAY_S << u.s, mask_of(*sources))


def days_on(scale: str, instants: Instants, theory: Theory) -> Real:
    """Days from J2000.0 on any of `SCALES`."""
    if scale in ("utc", "ut1"):
        return getattr(instants, scale)
    days = instants.tt
    if scale == "tai":
        return days - TT_MINUS_TAI_S / DAY_S
    if scale in ("tdb", "tcb"):
        days = days + theory.tdb_minus_tt(days)
    if scale in ("tcg", "tcb"):
        with np.errstate(invalid="ignore"):
            days = (erfa.ufunc.tttcg if scale == "tcg" else erfa.ufunc.tdbtcb)(J2000_JD, days)[1]
    return days


def time_like(like: Time, days: Real, scale: str) -> Time:
    """Days since J2000.0 as a `Time` in the format and site of ``like``; NaN or inf is masked."""
    fits = like.location is not None and like.location.shape in ((), np.shape(days))
    days = np.where(np.isinf(days), np.nan, days)
    time = masked_time(J2000_JD, days, scale, like.location if fits else None)
    time.format, time.precision = _format_for(time, like.format), like.precision
    return time


def _format_for(time: Time, wanted: str) -> str:
    """The format ``wanted`` if it suits ``time``, else text that prints without a warning.

    Formats such as ``unix`` belong to one scale, which they would reach by astropy's conversions.
    """
    if wanted in _NUMBER_FORMATS + _CALENDAR_FORMATS:
        return wanted
    wanted = wanted if wanted in _ERFA_FORMATS else "isot"
    days = split(time.jd1, time.jd2)[0]
    if not days.size:
        return wanted
    if days.min() < _ERFA_DAYS[0] or days.max() > _ERFA_DAYS[1]:
        return "historical"
    # Before the reform the caller's Gregorian dates would turn into Julian ones.
    if time.scale != "utc" or days.min() < CALENDARS["historical"].reform:
        return wanted
    # ERFA looks at the next day too, for a leap second.
    ends = date_of_day_number(np.array([days.min(), days.max() + 1]))
    return "historical" if erfa.ufunc.dat(*np.array(ends, dtype=np.intc), 0.0)[1].any() else wanted
