"""Classical positional astronomy on astropy, with known errors.

``import astro_positional as ap`` adds ten frames to `~astropy.coordinates.SkyCoord` and two
calendars to `~astropy.time.Time`. Most calls take ``theory="textbook"``, the simplified formulas
whose errors `validate` measures, or ``theory="iau"``, the standard.
"""

import importlib.util
from typing import TYPE_CHECKING, Any

from . import frames, time
from ._warnings import AccuracyWarning
from .engine.threads import thread_count
from .frames import (
    Apparent,
    ApparentEcliptic,
    Ecliptic,
    HeliocentricEcliptic,
    Horizontal,
    LocalEquatorial,
    MeanEquatorial,
    OldGalactic,
    TextbookGalactic,
    TrueEquatorial,
)
from .theories.clock import delta_t_model

if TYPE_CHECKING:
    from . import (
        almanac,
        arrays,
        catalogs,
        earth,
        formulas,
        meridian,
        motion,
        navigation,
        plates,
        plots,
        reduction,
        sphere,
        validation,
    )
    from ._stars import star, star_catalog
    from .almanac import (
        BodyEphemeris,
        MoonIllumination,
        Twilight,
        apparent_separation,
        apsides,
        body_ephemeris,
        body_position,
        daily_table,
        dark_length,
        day_length,
        event_status,
        find_events,
        find_occultations,
        moon_illumination,
        moon_phases,
        rise_time,
        seasons,
        set_time,
        transit_time,
        twilight,
    )
    from .catalogs import parse_angle, reduce_catalog
    from .reduction import Reduction, catalog_place, reduce_place
    from .time import (
        CalendarDate,
        EquationOfTimeParts,
        Occurrences,
        TimeHistorical,
        TimeJulianCalendar,
        barycentric_time,
        calendar_date,
        calendar_lag,
        day_of_year,
        delta_t,
        delta_t_error,
        dynamical_sun,
        equation_of_equinoxes,
        equation_of_time,
        equation_of_time_parts,
        from_barycentric_time,
        from_calendar_date,
        from_heliocentric_time,
        from_sidereal_time,
        from_solar_time,
        heliocentric_time,
        hour_angle,
        is_leap_year,
        light_time_correction,
        mean_sun,
        month_length,
        next_epochs,
        nominal_zone,
        periodic_phase,
        sidereal_interval,
        sidereal_period,
        sidereal_time,
        sidereal_time_occurrences,
        solar_interval,
        solar_time,
        synodic_period,
        tai_minus_utc,
        tdb_minus_tt,
        to_scale,
        tt_minus_utc,
        weekday,
        year_length,
    )
    from .validation import Comparison, compare, validate

__version__ = "0.1.0"
__all__ = [
    "AccuracyWarning",
    "Apparent",
    "ApparentEcliptic",
    "BodyEphemeris",
    "CalendarDate",
    "Comparison",
    "Ecliptic",
    "EquationOfTimeParts",
    "HeliocentricEcliptic",
    "Horizontal",
    "LocalEquatorial",
    "MeanEquatorial",
    "MoonIllumination",
    "Occurrences",
    "OldGalactic",
    "Reduction",
    "TextbookGalactic",
    "TimeHistorical",
    "TimeJulianCalendar",
    "TrueEquatorial",
    "Twilight",
    "almanac",
    "apparent_separation",
    "apsides",
    "arrays",
    "barycentric_time",
    "body_ephemeris",
    "body_position",
    "calendar_date",
    "calendar_lag",
    "catalog_place",
    "catalogs",
    "compare",
    "daily_table",
    "dark_length",
    "day_length",
    "day_of_year",
    "delta_t",
    "delta_t_error",
    "delta_t_model",
    "dynamical_sun",
    "earth",
    "equation_of_equinoxes",
    "equation_of_time",
    "equation_of_time_parts",
    "event_status",
    "find_events",
    "find_occultations",
    "formulas",
    "frames",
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
    "meridian",
    "month_length",
    "moon_illumination",
    "moon_phases",
    "motion",
    "navigation",
    "next_epochs",
    "nominal_zone",
    "parse_angle",
    "periodic_phase",
    "plates",
    "plots",
    "reduce_catalog",
    "reduce_place",
    "reduction",
    "rise_time",
    "seasons",
    "set_time",
    "sidereal_interval",
    "sidereal_period",
    "sidereal_time",
    "sidereal_time_occurrences",
    "solar_interval",
    "solar_time",
    "sphere",
    "star",
    "star_catalog",
    "synodic_period",
    "tai_minus_utc",
    "tdb_minus_tt",
    "thread_count",
    "time",
    "to_scale",
    "transit_time",
    "tt_minus_utc",
    "twilight",
    "validate",
    "validation",
    "weekday",
    "year_length",
]

# Only the frames and the time formats must exist from the start. The rest loads on first use.
_EXPORTERS = ("time", "reduction", "_stars", "almanac", "catalogs", "validation")


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if importlib.util.find_spec(f"{__name__}.{name}"):
        return importlib.import_module(f"{__name__}.{name}")
    modules = (importlib.import_module(f"{__name__}.{exporter}") for exporter in _EXPORTERS)
    globals()[name] = getattr(next(module for module in modules if name in module.__all__), name)
    return globals()[name]


def __dir__() -> list[str]:
    return sorted({*__all__, "__version__"})
