import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import EarthLocation, SkyCoord, solar_system_ephemeris
from astropy.time import Time

import astro_positional as ap

SITE = EarthLocation(lon=-70.4042 * u.deg, lat=-24.6272 * u.deg, height=2635 * u.m)
CENTRE = EarthLocation(0, 0, 0, unit="m")
STAR = SkyCoord(122.39896, 44.47156, unit="deg")


@pytest.fixture
def times(rng):
    return Time(np.append(rng.uniform(41_700, 60_500, 59), 57_753.998), format="mjd")


@pytest.fixture
def stars(rng):
    return SkyCoord(rng.uniform(0, 360, 60), rng.uniform(-90, 90, 60), unit="deg")


def test_reported_case():
    for kind, wanted in (("heliocentric", 354.644), ("barycentric", 352.897)):  # astropy
        found = ap.light_time_correction(STAR, "2026-02-21 23:00", kind=kind)
        assert found.to_value(u.s) == pytest.approx(wanted, abs=5e-4)


@pytest.mark.parametrize(("kind", "textbook"), [("heliocentric", 0.14), ("barycentric", 5.2)])
@pytest.mark.parametrize("site", [SITE, None])
def test_against_astropy(times, stars, kind, textbook, site):
    wanted = times.copy().light_travel_time(stars, kind, CENTRE if site is None else site).sec
    for theory, bound in (("iau", 3e-6), ("textbook", textbook)):
        found = ap.light_time_correction(stars.galactic, times, site, kind=kind, theory=theory)
        np.testing.assert_allclose(found.value, wanted, atol=bound, rtol=0)


def test_bjd_and_hjd_are_astropys_recipes(times, stars):
    time = Time(times, location=SITE)
    bjd, hjd = ap.barycentric_time(stars, time), ap.heliocentric_time(stars, time)
    assert (bjd.scale, hjd.scale) == ("tdb", "utc")
    assert np.abs((bjd - (time.tdb + time.light_travel_time(stars))).sec).max() < 5e-6
    assert np.abs((hjd - (time + time.light_travel_time(stars, "heliocentric"))).sec).max() < 5e-6
    assert ap.heliocentric_time(stars, time, scale="tt").scale == "tt"


def test_dense_instants_broadcast_against_stars(stars):
    time = Time(60_000 + np.linspace(0, 30, 9000), format="mjd")
    found = ap.light_time_correction(stars[:3, None], time, SITE)
    wanted = time[::500].light_travel_time(stars[:3, None], location=SITE).sec
    np.testing.assert_allclose(found.value[:, ::500], wanted, atol=3e-6, rtol=0)


def test_the_way_back(times, stars, theory):
    for there, back in (
        (ap.barycentric_time, ap.from_barycentric_time),
        (ap.heliocentric_time, ap.from_heliocentric_time),
    ):
        found = back(stars, there(stars, times, SITE, theory=theory), SITE, theory=theory)
        assert found.scale == "utc"
        assert np.abs((found - times).sec).max() < 1e-6


def test_a_chosen_kernel_is_followed(times, de421_path):
    wanted = times.copy().light_travel_time(STAR, location=SITE, ephemeris=de421_path).sec
    with solar_system_ephemeris.set(de421_path):
        found = ap.light_time_correction(STAR, times, SITE)
    np.testing.assert_allclose(found.value, wanted, atol=3e-6, rtol=0)


def test_proper_motion_is_applied():
    motion = {"pm_ra_cosdec": -800 * u.mas / u.yr, "pm_dec": 10_300 * u.mas / u.yr}
    barnard = SkyCoord(269.45 * u.deg, 4.69 * u.deg, 1.83 * u.pc, obstime="J2000", **motion)
    time = Time("2024-06-20")
    moved = barnard.apply_space_motion(time)
    wanted = time.copy().light_travel_time(SkyCoord(moved.ra, moved.dec), location=SITE).sec
    assert ap.light_time_correction(barnard, time, SITE).value == pytest.approx(wanted, abs=1e-5)


def test_the_future_needs_no_warning_and_antiquity_gets_one():
    assert abs(ap.light_time_correction("Vega", Time(2090.0, format="jyear"), SITE)) < 250 * u.s
    with pytest.warns(ap.AccuracyWarning, match="heliocentric light time") as caught:
        ap.from_heliocentric_time(STAR, Time(1200.0, format="jyear"), theory="textbook")
    assert len(caught) == 1


def test_bad_input():
    with pytest.raises(ValueError, match="beyond the solar system"):
        ap.barycentric_time("mars", "2020-01-01")
    with pytest.raises(ValueError, match="kind must be one of"):
        ap.light_time_correction(STAR, "2020-01-01", kind="geocentric")
    with pytest.raises(TypeError, match="location must be an EarthLocation"):
        ap.barycentric_time(STAR, "2020-01-01", 25 * u.deg)
    with pytest.raises(ValueError, match="scale must be one of"):
        ap.heliocentric_time(STAR, "2020-01-01", scale="local")
