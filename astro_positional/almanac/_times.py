"""The intervals that searches take, and the times that they give."""

from typing import Any

import erfa
import numpy as np
from astropy.time import Time

from .._boundary.times import instants_of, time_of
from ..formulas._accuracy import extremes
from ..formulas._types import Real
from ..formulas.constants import J2000_JD, JULIAN_YEAR
from ..theories.clock import Instants, year_of
from ..theories.protocol import Theory


def interval_of(
    start: Any, stop: Any, theory: Theory, most_years: int
) -> tuple[Instants, Instants]:
    """Two single instants in order, at most ``most_years`` apart."""
    ends = instants_of(start, theory, "start"), instants_of(stop, theory, "stop")
    for name, end in zip(("start", "stop"), ends, strict=True):
        if end.shape:
            raise ValueError(f"{name} must be one instant, not an array of shape {end.shape}")
        if not np.isfinite(end.days):
            raise ValueError(f"{name} must be a known instant, not masked or NaN")
    check_length(float(ends[1].tt - ends[0].tt), most_years)
    return ends


def check_length(days: float, most_years: int) -> None:
    """Refuse a reversed interval, and one past the limit."""
    if days < 0:
        raise ValueError(f"the interval is reversed: stop is {-days:g} days before start")
    if days > most_years * JULIAN_YEAR + 2:
        raise ValueError(
            f"the interval from start to stop is {days / JULIAN_YEAR:.1f} years, past the limit "
            f"of {most_years}; search it in parts"
        )


def _trusted(utc: float) -> bool:
    """Whether astropy prints this UTC date without calling its year dubious."""
    if not 1959 < year_of(utc) < 9999:
        return False
    year, month, day, _, _ = erfa.ufunc.jd2cal(J2000_JD, utc)
    return not erfa.ufunc.dat(year, month, day, 0.0)[1]


def event_times(days: Real, scale: str, theory: Theory) -> Time:
    """A `Time` in UTC that prints as a date without a warning, masked where ``days`` is NaN."""
    clock = theory.clock()
    utc = clock.utc_from_ut1(days if scale == "ut1" else clock.ut1_from_tt(days))
    time, (first, last) = time_of(utc), extremes(utc)
    # astropy also looks up the next day, for its leap second.
    modern = first > last or (_trusted(first) and _trusted(last + 1))
    time.format = "isot" if modern else "historical"
    return time
