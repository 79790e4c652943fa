"""Civil time zones, on plain Julian day numbers and seconds, for any year."""

import datetime
import re
from typing import Any

import astropy.units as u
import numpy as np

from ..formulas._types import Real
from ..formulas.calendar import day_number
from ..formulas.constants import DAY_S

_OFFSET = r"(?:UTC?)?([+-])(\d\d?)(?::?([0-5]\d))?"
_ORDINAL = day_number(1, 1, 1) - 1  # from Python's count of days to Julian day numbers
_EARLIEST, _LATEST = day_number(2, 1, 1), day_number(9000, 1, 1)
_CYCLE = 146_097  # days in which Gregorian dates and weekdays, and so the rules of a zone, repeat


def zone_of(value: Any, name: str = "zone") -> datetime.tzinfo:
    """A zone from an IANA name, a tzinfo, or an offset east of UTC: "+05:30" or a duration."""
    if isinstance(value, datetime.tzinfo):
        return value
    if isinstance(value, u.Quantity) and value.isscalar and value.unit.is_equivalent(u.s):
        return _fixed(float(value.to_value(u.s)), name)
    if not isinstance(value, str):
        raise TypeError(
            f'{name} must be an IANA name such as "Europe/Paris", a tzinfo or one offset from UTC, '
            f"not {value!r}"
        )
    text = value.strip()
    if text.upper() in ("UTC", "UT", "Z"):  # these need no zone data
        return datetime.UTC
    if offset := re.fullmatch(_OFFSET, text.upper().replace("−", "-")):
        sign, hours, minutes = offset.groups("0")
        return _fixed(int(f"{sign}1") * (3600 * int(hours) + 60 * int(minutes)), name)
    return _named(text, name)


def _fixed(seconds: float, name: str) -> datetime.tzinfo:
    if not abs(seconds) < DAY_S:
        raise ValueError(f"{name} must lie less than 24 h from UTC, not {seconds / 3600:g} h")
    return datetime.timezone(datetime.timedelta(seconds=seconds))


def _named(text: str, name: str) -> datetime.tzinfo:
    import difflib  # these two would slow every import of the package
    import zoneinfo

    try:
        return zoneinfo.ZoneInfo(text)
    except (zoneinfo.ZoneInfoNotFoundError, OSError, ValueError):
        known = sorted(zoneinfo.available_timezones())
    if not known:
        raise ValueError(
            f"{name} {text!r} cannot be looked up, since this system has no time-zone data: "
            'run "pip install tzdata", or give an offset such as "+01:00"'
        )
    wanted = text[:64].lower().replace(" ", "_")
    full = {key.lower(): key for key in known}
    if wanted in full:  # as on a file system that ignores case
        return zoneinfo.ZoneInfo(full[wanted])
    spellings = {key.rpartition("/")[2].lower(): key for key in known} | full
    close = dict.fromkeys(
        spellings[match] for match in difflib.get_close_matches(wanted, spellings, cutoff=0.75)
    )
    hint = f"did you mean {' or '.join(map(repr, close))}?" if close else "try 'Europe/Paris'"
    raise ValueError(f"{name} {text!r} is not an IANA time zone; {hint}")


def _datetime(day: int, seconds: float) -> datetime.datetime:
    """A naive datetime on which a zone has the same offset as on ``day``, whatever its year."""
    if day > _LATEST:
        day = _LATEST + (day - _LATEST) % _CYCLE
    midnight = datetime.datetime.fromordinal(max(day, _EARLIEST) - _ORDINAL)
    return midnight + datetime.timedelta(seconds=int(seconds))


def zone_moment(zone: datetime.tzinfo, day: int, seconds: float) -> datetime.datetime:
    """A datetime with the zone's offset and name at ``seconds`` UTC into a Julian day number."""
    return _datetime(day, seconds).replace(tzinfo=datetime.UTC).astimezone(zone)


def _offsets(zone: datetime.tzinfo, days: Real, seconds: Real) -> np.ndarray:
    moments = (zone_moment(zone, *when) for when in zip(days, seconds, strict=True))
    return np.array([(m.utcoffset() or datetime.timedelta()).total_seconds() for m in moments])


def utc_offset(zone: datetime.tzinfo, day: Real, seconds: Real) -> np.ndarray:
    """Seconds by which the zone is ahead of UTC, at ``seconds`` from 0 h UTC of a day number."""
    carry, seconds = np.divmod(seconds, DAY_S)
    day, seconds = np.broadcast_arrays(day + carry.astype(np.int64), seconds)
    shape, day, seconds = day.shape, day.ravel(), seconds.ravel()
    # A zone answers one instant at a time, so ask once a day unless its clocks change that day.
    days, index = np.unique(day, return_inverse=True)
    offset, next_day = (_offsets(zone, (days + i).tolist(), 0 * days)[index] for i in (0, 1))
    changing = offset != next_day
    offset[changing] = _offsets(zone, day[changing].tolist(), seconds[changing])
    return offset.reshape(shape)


def clock_offsets(zone: datetime.tzinfo, day: Real, seconds: Real) -> tuple[Real, Real]:
    """The offsets at the first and last showing of a time on the zone's clocks; NaN if skipped."""
    before, after = (utc_offset(zone, day + i, seconds) for i in (-1, 1))
    first, last = (
        np.where(utc_offset(zone, day, seconds - offset) == offset, offset, np.nan)
        for offset in (before, after)
    )
    return np.fmax(first, last), np.fmin(first, last)


def day_start(zone: datetime.tzinfo, day: Real) -> Real:
    """Seconds from 0 h UTC of a day number to the start of that day in the zone."""
    offset = clock_offsets(zone, day, 0.0)[0]
    # Where the clocks skip midnight, the day starts when the old time would have reached it.
    return -np.where(np.isnan(offset), utc_offset(zone, day - 1, 0.0), offset)
