"""Timekeeping on astropy's `~astropy.time.Time`.

Sidereal and solar time, ΔT, calendars, light time and periods. Importing the package also gives
`~astropy.time.Time` the formats ``julian_calendar`` and ``historical``.
"""

import importlib
from typing import TYPE_CHECKING, Any

from ._formats import TimeHistorical, TimeJulianCalendar

if TYPE_CHECKING:
    from ._calendars import (
        CalendarDate,
        calendar_date,
        calendar_lag,
        day_of_year,
        from_calendar_date,
        is_leap_year,
        weekday,
    )
    from ._light import (
        barycentric_time,
        from_barycentric_time,
        from_heliocentric_time,
        heliocentric_time,
        light_time_correction,
    )
    from ._periods import (
        month_length,
        next_epochs,
        periodic_phase,
        sidereal_period,
        synodic_period,
        year_length,
    )
    from ._scales import delta_t, delta_t_error, tai_minus_utc, tdb_minus_tt, to_scale, tt_minus_utc
    from ._sidereal import (
        equation_of_equinoxes,
        hour_angle,
        sidereal_interval,
        sidereal_time,
        solar_interval,
    )
    from ._sidereal_inverse import Occurrences, from_sidereal_time, sidereal_time_occurrences
    from ._solar import (
        EquationOfTimeParts,
        dynamical_sun,
        equation_of_time,
        equation_of_time_parts,
        from_solar_time,
        mean_sun,
        nominal_zone,
        solar_time,
    )

__all__ = [
    "CalendarDate",
    "EquationOfTimeParts",
    "Occurrences",
    "TimeHistorical",
    "TimeJulianCalendar",
    "barycentric_time",
    "calendar_date",
    "calendar_lag",
    "day_of_year",
    "delta_t",
    "delta_t_error",
    "dynamical_sun",
    "equation_of_equinoxes",
    "equation_of_time",
    "equation_of_time_parts",
    "from_barycentric_time",
    "from_calendar_date",
    "from_heliocentric_time",
    "from_sidereal_time",
    "from_solar_time",
    "heliocentric_time",
    "hour_angle",
    "is_leap_year",
    "light_time_correction",
    "mean_sun",
    "month_length",
    "next_epochs",
    "nominal_zone",
    "periodic_phase",
    "sidereal_interval",
    "sidereal_period",
    "sidereal_time",
    "sidereal_time_occurrences",
    "solar_interval",
    "solar_time",
    "synodic_period",
    "tai_minus_utc",
    "tdb_minus_tt",
    "to_scale",
    "tt_minus_utc",
    "weekday",
    "year_length",
]

# Only the formats must exist from the start; the rest would slow every import of the package.
_MODULES = "_scales", "_calendars", "_periods", "_sidereal", "_sidereal_inverse", "_solar", "_light"


def __getattr__(name: str) -> Any:
    if name in __all__:
        for module in _MODULES:
            if found := getattr(importlib.import_module(f"{__name__}.{module}"), name, None):
                globals()[name] = found
                return found
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
