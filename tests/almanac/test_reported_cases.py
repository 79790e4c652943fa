"""Inputs on which users saw other libraries fail. The answers are from JPL DE421 unless named."""

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import SkyCoord
from astropy.time import Time

import astro_positional as ap
from tests.almanac.helpers import of, seconds_from, site

SUN_S = 0.6  # half the last digit, and a little for polar motion, which the answers leave out


def test_next_event_more_than_a_day_away():
    time = ap.set_time("sun", "2021-11-18 23:04:12", site(-24.6272, -70.4042), horizon=0 * u.deg)
    assert abs(seconds_from(time, "2021-11-19 23:04:52.10")) < 0.05  # Skyfield


def test_nearest_event_just_behind():
    time = ap.transit_time("moon", "2025-06-11 00:14:22", site(40.41, -3.7), which="nearest")
    assert abs(seconds_from(time, "2025-06-10 23:56:19")) < 1


def test_two_sunsets_on_one_day():
    sets = of(ap.find_events("sun", "2024-05-07", "2024-05-08", site(-30, -100)), "set")
    assert np.abs(seconds_from(sets, ["2024-05-07 00:00:13", "2024-05-07 23:59:28"])).max() < SUN_S


def test_end_of_polar_day():
    sets = of(ap.find_events("sun", "2022-09-08", "2022-09-13", site(83.6561, -33.3739)), "set")
    expected = ["09 01:23:36.5", "10 00:38:46.8", "11 00:08:28.4", "11 23:43:35.6", "12 23:21:45.2"]
    assert np.abs(seconds_from(sets, [f"2022-09-{text}" for text in expected])).max() < 1.2  # 0.4″


def test_short_night():
    night = ap.twilight("2017-05-02 12:00", site(56.1629, 0))
    assert abs(seconds_from(night.dusk, "2017-05-02 23:32:39")) < 1
    assert abs(seconds_from(night.dawn, "2017-05-03 00:20:29")) < 1


def test_graze_of_the_moon():
    arguments = "moon", "2020-06-24 23:59:30", site(72, 0)
    assert abs(seconds_from(ap.set_time(*arguments), "2020-06-25 03:22:41")) < 15
    assert abs(seconds_from(ap.rise_time(*arguments), "2020-06-25 03:52:54")) < 15


def test_graze_of_seconds_gives_both_events_or_neither():
    latitudes = np.append(67, np.linspace(66.99, 67.01, 401))
    table = ap.find_events("mars", "1994-01-07", "1994-01-08", site(latitudes, 0 * latitudes))
    table = table[table["event"] != "transit"]
    found = {tuple(table["event"][table["index"] == i]) for i in range(latitudes.size)}
    assert found == {(), ("rise", "set")}


def test_local_day_is_not_the_utc_day():
    table = ap.daily_table(
        "2024-02-01", "2024-02-04", site(47.37, 8.54), zone="Europe/Zurich", times="hours"
    )
    assert table["moonrise"].mask.tolist() == [True, False, False]
    seconds = table["moonrise"].unmasked[1:].to_value(u.s)
    assert seconds == pytest.approx([34 * 60 + 3, 3600 + 44 * 60 + 42], abs=1)


def test_no_local_midnight():
    table = ap.daily_table(
        "2014-09-06", "2014-09-09", site(-33.45, -70.67), zone="America/Santiago"
    )
    assert table["date"].tolist() == ["2014-09-06", "2014-09-07", "2014-09-08"]
    assert [text[8:] for text in table["sunrise"]] == ["-04:00", "-03:00", "-03:00"]
    assert abs(np.diff(table["day_length"].unmasked, 2)) < 2 * u.s


def test_dip_of_the_horizon():
    def sunset(height=0, **options):
        return ap.set_time("sun", "2023-10-14", site(19.8283, -155.4783, height), **options)

    assert abs(seconds_from(sunset(), "2023-10-14 03:59:57")) < SUN_S
    assert abs(seconds_from(sunset(4205), "2023-10-14 03:59:57")) < SUN_S
    eye_height = (2.07 * 60 / 1.76) ** 2 * u.m
    for time in sunset(horizon=-50 * u.arcmin - 2.07 * u.deg), sunset(eye_height=eye_height):
        assert abs(seconds_from(time, "2023-10-14 04:08:50")) < 1.8  # 0.005° of dip is 1.3 s


def test_ancient_sunset_against_pyephem():
    dates = Time(["1000-06-01", "-0800-06-01"], format="julian_calendar")
    with pytest.warns(ap.AccuracyWarning, match="Delta T") as caught:
        sets = ap.set_time("sun", dates, site(32.55, 44.42))
    assert len(caught) == 1
    seconds = (sets.jd - dates.jd) * 86_400
    assert seconds == pytest.approx([16 * 3600 + 337, 15 * 3600 + 54 * 60 + 6], abs=60)
    assert str(sets[1]).startswith("-0800-06-01T15:5")


def test_apparent_sun_against_horizons():
    sun = ap.body_position("sun", "2024-11-01", site(51.5, -0.1167))
    expected = SkyCoord("14h26m39.85s -14d30m57.7s")
    assert abs(sun.ra.hour - expected.ra.hour) * 3600 < 0.01  # Horizons has the equinox of 1980
    assert abs(sun.dec.arcsec - expected.dec.arcsec) < 0.05


def test_star_at_the_sidereal_time_transits_now():
    time, place = Time("2024-03-01 21:00"), site(40, -3.7)
    ra = ap.sidereal_time(time, place, theory="iau")
    star = SkyCoord(ra, 20 * u.deg, frame=ap.Apparent(obstime=time, theory="iau"))
    transit = ap.transit_time(star, time, place, which="nearest")
    assert abs(seconds_from(transit, time.iso)) < 0.04  # diurnal aberration and polar motion


def test_separation_in_either_order():
    star = SkyCoord(263.0079167, -24.7458333, unit="deg")
    angle = ap.apparent_separation("sun", star, "2017-01-01")
    assert angle.deg == pytest.approx(16.94, abs=0.005)
    assert ap.apparent_separation(star, "sun", "2017-01-01") == angle
