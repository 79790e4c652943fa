import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.utils.masked import Masked
from scipy.integrate import quad

from astro_positional import earth

place = EarthLocation.from_geodetic


def test_helsinki_to_la_palma_in_text_000_example_2_2():
    route = earth.great_circle_route(place(25, 60), place(-17.9, 28.7), radius=6400 * u.km)
    assert route.arc.value == pytest.approx(42.510, abs=5e-4)
    assert route.distance.value == pytest.approx(4748, abs=0.5)
    assert route.northernmost.lat.deg == pytest.approx(60)
    assert route.southernmost.lon.deg == pytest.approx(-17.9)


@pytest.mark.parametrize("sign", [1, -1])
def test_helsinki_to_seattle_in_text_000_exercise_2_1(sign):
    ends = place([25, -122], [sign * 60, sign * 48])
    route = earth.great_circle_route(ends, ends[::-1], radius=6370 * u.km)
    top = route.northernmost if sign > 0 else route.southernmost
    np.testing.assert_allclose(route.distance.value, 7640, atol=5)
    np.testing.assert_allclose(top.lat.deg, sign * 78.72, atol=0.005)
    np.testing.assert_allclose(top.lon.deg, -44.79, atol=0.005)


def test_alderney_to_winnipeg_in_text_001_exercises_1_and_2():
    parallel = earth.parallel_route(50 * u.deg, -2 * u.deg, -97 * u.deg)
    assert parallel.arc.value == pytest.approx(61.06, abs=0.005)
    assert parallel.course.value == pytest.approx(270)
    route = earth.great_circle_route(place(-2, 50), place(-97, 50))
    assert route.arc.value == pytest.approx(56.577, abs=5e-4)
    assert route.course.value == pytest.approx(309.9, abs=0.05)
    assert route.final_course.value == pytest.approx(230.1, abs=0.05)


def test_new_york_to_lisbon_in_text_001_chapter_2():
    route = earth.great_circle_route(place("-73d58m30s", "40d40m"), place("-9d10m", "38d35m"))
    assert route.arc.to_value(u.arcmin) == pytest.approx(2927.568, abs=0.05)


def test_a_parallel_is_taken_the_short_way_across_the_date_line():
    route = earth.parallel_route(60 * u.deg, 170 * u.deg, -170 * u.deg)
    assert (route.arc.value, route.course.value) == pytest.approx((10, 90))


def test_against_astropy(rng):
    lon, lat = rng.uniform(-180, 180, (2, 300)), rng.uniform(-90, 90, (2, 300))
    start, end = SkyCoord(lon, lat, unit="deg")
    route = earth.great_circle_route(*place(lon, lat))
    assert u.allclose(route.arc, start.separation(end), atol=1e-12 * u.deg, rtol=0)
    assert u.allclose(route.course, start.position_angle(end), atol=1e-9 * u.deg, rtol=0)
    steps = np.linspace(0, 1, 2001)[:, None]
    track = start.directional_offset_by(route.course, route.arc * steps).dec.deg
    np.testing.assert_allclose(route.northernmost.lat.deg, track.max(axis=0), atol=0.02)
    np.testing.assert_allclose(route.southernmost.lat.deg, track.min(axis=0), atol=0.02)


def test_tiny_antipodal_and_polar_routes():
    tiny = earth.great_circle_route(place(10, 50), place(10, 50 + 1e-8))
    assert tiny.arc.value == pytest.approx(1e-8, abs=2e-14)
    nearly = earth.great_circle_route(place(10, 50), place(-170, -50 + 1e-8))
    assert 180 - nearly.arc.value == pytest.approx(1e-8, abs=6e-14)
    assert nearly.northernmost.lat.deg == pytest.approx(90, abs=1e-3)
    for end, arc in ((place(10, 50), 0), (place(-170, -50), 180)):
        route = earth.great_circle_route(place(10, 50), end)
        assert route.arc.value == pytest.approx(arc)
        assert np.isnan(route.course)
    south = earth.great_circle_route(place(0, 90), place(77, 10))
    assert (south.arc.value, south.final_course.value) == pytest.approx((80, 180))


def test_the_sphere_is_within_0_6_per_cent_of_the_ellipsoid():
    # The worst case is a short step along the meridian at the equator.
    exact = quad(lambda lat: 60 * earth.nautical_mile(lat * u.deg).value, 0, 1)[0]
    found = earth.great_circle_route(place(0, 0), place(0, 1)).distance.to_value(u.m)
    assert 0.003 < found / exact - 1 < 0.006


def test_gaps_stay_in_their_rows():
    x, y, z = place(20, 30).geocentric
    ends = EarthLocation(Masked(x * [1, np.nan, 1], mask=[0, 0, 1]), Masked(y), Masked(z))
    route = earth.great_circle_route(place(0, 0), ends)
    assert route.course.mask.tolist() == route.northernmost.x.mask.tolist() == [False, False, True]
    assert np.isnan(route.distance.unmasked[1])
    assert np.isnan(route.northernmost.x.unmasked[1])
    assert earth.great_circle_route(place(0, 0), place([], [])).arc.shape == (0,)
    with pytest.raises(ValueError, match="radius must be positive"):
        earth.great_circle_route(place(0, 0), place(1, 1), radius=0 * u.m)
