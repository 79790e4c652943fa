import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import AltAz, BarycentricMeanEcliptic, EarthLocation, SkyCoord, get_body
from astropy.time import Time
from astropy.utils.masked import Masked

import astro_positional as ap
from astro_positional.sphere import GreatCircle


def scattered(rng, count):
    return SkyCoord(
        rng.uniform(0, 360, count), np.degrees(np.arcsin(rng.uniform(-1, 1, count))), unit="deg"
    )


def test_poles_of_text_004_problem_6_10_1():
    # The text prints the polar distances, 56°11′ and 123°49′, as declinations.
    poles = GreatCircle.through(SkyCoord("16h29.5m -26d26m"), SkyCoord("20h37.6m +45d17m")).poles
    np.testing.assert_allclose(poles.ra.hour * 60, [707.3, 1427.3], atol=0.05)
    np.testing.assert_allclose(poles.dec.arcmin, [2029, -2029], atol=0.5)


def test_tilt_of_the_galactic_plane_in_text_001_exercise_8():
    assert GreatCircle(SkyCoord("12h49m +27d24m")).inclination.value == pytest.approx(62.6)


def test_the_ecliptic_has_its_equinox_and_solstice():
    ecliptic = GreatCircle(SkyCoord(0, 90, unit="deg", frame=BarycentricMeanEcliptic).icrs)
    assert ecliptic.ascending_node.separation(SkyCoord("0d 0d")) < 0.1 * u.arcsec
    assert ecliptic.highest_point.separation(SkyCoord("6h +23d26m21.4s")) < 0.1 * u.arcsec
    crossings = GreatCircle(SkyCoord("0d 90d")).intersections(ecliptic)
    assert crossings[0].separation(ecliptic.ascending_node) < 1e-12 * u.deg
    assert crossings[0].separation(crossings[1]).deg == pytest.approx(180)


def test_distance_from_the_galactic_plane_is_galactic_latitude(rng):
    stars = scattered(rng, 50)
    plane = GreatCircle.through(*SkyCoord([10, 50], 0, unit="deg", frame="galactic"))
    assert plane.pole.frame.name == "galactic"
    np.testing.assert_allclose(plane.distance(stars).value, stars.galactic.b.deg, atol=1e-12)


@pytest.mark.parametrize("apart", [1e-7, 1, 90, 180 - 1e-7])
def test_the_circle_passes_through_both_points(apart, rng):
    start = scattered(rng, 200)
    end = start.directional_offset_by(rng.uniform(0, 360, 200) * u.deg, apart * u.deg)
    circle = GreatCircle.through(start, end)
    for point in (start, end, circle.highest_point, circle.ascending_node):
        np.testing.assert_allclose(circle.pole.separation(point).deg, 90, atol=2e-13, rtol=0)
    np.testing.assert_allclose(circle.highest_point.dec.deg, 90 - abs(circle.pole.dec.deg))


def test_a_meridian_is_highest_at_the_pole():
    circle = GreatCircle.through(SkyCoord("40d 90d"), SkyCoord("10d 20d"))
    assert circle.highest_point.dec.deg == pytest.approx(90)


def test_what_fixes_nothing():
    here = SkyCoord("10d 20d")
    for end in (here, SkyCoord("190d -20d")):
        with pytest.raises(ValueError, match="coincide or are opposite"):
            GreatCircle.through(here, end)
    with pytest.raises(ValueError, match="circles coincide"):
        GreatCircle(here).intersections(GreatCircle(SkyCoord("190d -20d")))
    with pytest.raises(ValueError, match="no node"):
        _ = GreatCircle(SkyCoord("0d 90d")).ascending_node
    with pytest.raises(TypeError, match="pole must be a SkyCoord"):
        GreatCircle(3)
    with pytest.raises(TypeError, match="other must be a GreatCircle"):
        GreatCircle(here).intersections(here)


def test_gaps_stay_in_their_rows():
    ends = SkyCoord(Masked([30, 10, 30, np.nan] * u.deg, mask=[0, 0, 1, 0]), 20 * u.deg)
    circle = GreatCircle.through(SkyCoord("10d 20d"), ends)
    assert circle.highest_point.ra.mask.tolist() == [False, True, True, False]
    assert circle.poles.shape == (2, 4)
    assert circle.highest_point.ra.unmasked.deg[0] == pytest.approx(20)
    assert np.isnan(circle.distance(SkyCoord("0d 0d"))[3])
    assert GreatCircle.through(ends[:0], ends[:0]).inclination.shape == (0,)


NOON = Time("2024-02-01 12:00")
ZURICH = EarthLocation(lon=8.54 * u.deg, lat=47.37 * u.deg)


@pytest.mark.parametrize("body", ["sun", "moon", "mars"])
@pytest.mark.parametrize("frame", [None, "gcrs", "ecliptic"])
def test_a_body_is_a_direction_on_the_observers_sky(body, frame):
    seen = get_body(body, NOON, ZURICH if frame != "ecliptic" else None)
    # Astropy's direction among the stars; the two ephemerides of the Moon differ by arcseconds.
    among_stars = SkyCoord(seen.ra, seen.dec, frame=seen.frame.replicate_without_data()).icrs
    place = {
        None: ap.body_position(body, NOON, ZURICH),
        "gcrs": seen,
        "ecliptic": ap.body_position(body, NOON).transform_to(ap.ApparentEcliptic(obstime=NOON)),
    }[frame]
    spica, regulus = ap.star("Spica"), ap.star("Regulus")
    line = GreatCircle.through(spica, regulus)
    assert abs(line.distance(place) - line.distance(among_stars)) < 10 * u.arcsec
    there, back = GreatCircle.through(spica, place), GreatCircle.through(place, spica)
    assert abs(there.distance(regulus) + back.distance(regulus)) < 1 * u.arcmin  # aberration


def test_a_geocentric_moon_keeps_its_parallax_above_a_horizon():
    frame, moon = AltAz(obstime=NOON, location=ZURICH), get_body("moon", NOON)
    horizon = GreatCircle(SkyCoord(0 * u.deg, 90 * u.deg, frame=frame))
    assert abs(horizon.distance(moon) - moon.transform_to(frame).alt) < 1 * u.mas
