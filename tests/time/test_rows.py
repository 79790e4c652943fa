"""What every function of a time promises: shapes, masks, any date, and no side effects."""

import warnings
from functools import partial

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.time import Time
from astropy.utils.masked import Masked, get_data_and_mask

import astro_positional as ap

SITE = EarthLocation(lon=25 * u.deg, lat=60 * u.deg)
STAR = SkyCoord(152.09, 11.97, unit="deg")
EPOCH = Time("2000-01-01")

ON_A_THEORY = {
    "tdb_minus_tt": ap.tdb_minus_tt,
    "sidereal_time": partial(ap.sidereal_time, location=SITE),
    "mean_sidereal_time": partial(ap.sidereal_time, kind="mean"),
    "equation_of_equinoxes": ap.equation_of_equinoxes,
    "hour_angle": partial(ap.hour_angle, STAR, location=SITE),
    "greenwich_hour_angle": partial(ap.hour_angle, "moon"),
    "from_sidereal_time": partial(ap.from_sidereal_time, 3 * u.h, which="nearest"),
    "occurrences": lambda t, **k: ap.sidereal_time_occurrences(3 * u.h, t, zone="CET", **k).first,
    "equation_of_time": ap.equation_of_time,
    "parts": lambda t, **k: ap.equation_of_time_parts(t, **k).centre,
    "mean_sun": lambda t, **k: ap.mean_sun(t, **k).ra,
    "dynamical_sun": lambda t, **k: ap.dynamical_sun(t, **k).dec,
    "solar_time": partial(ap.solar_time, location=SITE),
    "from_solar_time": partial(ap.from_solar_time, location=SITE),
    "light_time_correction": partial(ap.light_time_correction, STAR, location=SITE),
    "barycentric_time": partial(ap.barycentric_time, STAR),
    "heliocentric_time": partial(ap.heliocentric_time, STAR, location=SITE),
    "from_barycentric_time": partial(ap.from_barycentric_time, STAR, location=SITE),
    "from_heliocentric_time": partial(ap.from_heliocentric_time, STAR),
}
FUNCTIONS = {
    "delta_t": ap.delta_t,
    "delta_t_error": ap.delta_t_error,
    "tai_minus_utc": ap.tai_minus_utc,
    "tt_minus_utc": ap.tt_minus_utc,
    "to_scale": partial(ap.to_scale, scale="tcb"),
    "calendar_date": lambda t: ap.calendar_date(t, zone="Asia/Tokyo").second,
    "weekday": ap.weekday,
    "day_of_year": ap.day_of_year,
    "calendar_lag": ap.calendar_lag,
    "periodic_phase": partial(ap.periodic_phase, epoch=EPOCH, period=7 * u.day),
    "next_epochs": partial(ap.next_epochs, epoch=EPOCH, period=7 * u.day),
    **{
        f"{name}-{theory}": partial(function, theory=theory)
        for name, function in ON_A_THEORY.items()
        for theory in ("textbook", "iau")
    },
}
each_function = pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)


def values(result):
    data, mask = get_data_and_mask(result.mjd if isinstance(result, Time) else result)
    return np.asarray(data), np.zeros(np.shape(data), bool) if mask is None else mask


@each_function
def test_shapes_and_masks(function):
    days = 55_000.3 + 400.1 * np.arange(6).reshape(2, 3)
    mask = days == days[0, 1]
    whole = values(function(Time(days, format="mjd")))[0]
    masked = Time(Masked(days, mask=mask), format="mjd")
    part, found = values(function(masked))
    np.testing.assert_array_equal(found, mask)
    np.testing.assert_allclose(part[~mask], whole[~mask], atol=1e-9, rtol=0)
    one = values(function(Time(days[1, 2], format="mjd")))[0]
    assert one.shape == ()
    assert one == pytest.approx(whole[1, 2], abs=1e-9)
    assert values(function(masked[0, 1]))[1]
    assert np.shape(function(Time(np.empty((0, 2)), format="mjd"))) == (0, 2)


@each_function
def test_any_date_with_one_warning_at_most_and_no_side_effect(function):
    time = Time(["-9000-01-01", "1500-01-01", "2090-01-01", "9000-01-01"], format="historical")
    before = set(vars(time)) - {"cache", "_id_cache"}
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = function(time)
        assert str(result)
    assert [w.category for w in caught] in ([], [ap.AccuracyWarning])
    assert np.isfinite(values(result)[0]).all()
    assert set(vars(time)) - {"cache", "_id_cache"} == before
    assert time.writeable


def test_a_missing_site_or_star_disturbs_no_other_row(theory):
    lon = Masked([25.0, 0.0, np.nan] * u.deg, mask=[False, True, False])
    sidereal = ap.sidereal_time(EPOCH, lon, theory=theory)
    assert sidereal[0] == ap.sidereal_time(EPOCH, 25 * u.deg, theory=theory)
    assert list(sidereal.mask) == [False, True, False]
    assert np.isnan(sidereal.unmasked[2])
    assert list(ap.solar_time(EPOCH, lon, theory=theory).mask) == [False, True, True]
    stars = SkyCoord(lon, 10 * u.deg)
    assert list(ap.barycentric_time(stars, EPOCH, theory=theory).mask) == [False, True, True]
    assert list(ap.light_time_correction(stars, EPOCH, theory=theory).mask) == [False, True, False]
    assert list(ap.hour_angle(stars, EPOCH, SITE, theory=theory).mask) == [False, True, False]
