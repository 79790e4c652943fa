import pickle

import astropy.units as u
import erfa
import numpy as np
import pytest
from astropy.coordinates import SkyCoord, get_body
from astropy.table import MaskedColumn
from astropy.time import Time
from astropy.wcs import WCS
from astropy.wcs.utils import proj_plane_pixel_scales

from astro_positional.plates import from_standard_coordinates, solve_plate, standard_coordinates

GRID = tuple(np.mgrid[0:2000:5j, 0:2000:5j])


def camera(centre=(280, 46), scale=1.5, angle=25, parity=-1, stretch=0.0, axis=(1000, 1000)):
    wcs = WCS(naxis=2)
    wcs.wcs.ctype = ["RA---TAN", "DEC--TAN"]
    wcs.wcs.crval, wcs.wcs.crpix, wcs.wcs.lonpole = centre, np.add(axis, 1), 180
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    shape = [[parity * (1 + stretch), 0], [stretch, 1]]
    wcs.wcs.cd = np.array([[cos, sin], [-sin, cos]]) @ shape * scale / 3600
    return wcs


def exposure(rng, wcs, count, noise=0.0):
    x, y = rng.uniform(0, 2000, (2, count))
    return (
        x + noise * rng.normal(size=count),
        y + noise * rng.normal(size=count),
        wcs.pixel_to_world(x, y),
    )


def worst(plate, wcs):
    return plate.wcs.pixel_to_world(*GRID).separation(wcs.pixel_to_world(*GRID)).max()


def test_standard_coordinates_against_erfa(rng):
    centres = SkyCoord([0, 280, 10, 77], [0, 46, 90, -90], unit="deg")
    stars = centres.directional_offset_by(rng.uniform(0, 6, 4) * u.rad, [1e-6, 1, 30, 80] * u.deg)
    xi, eta = standard_coordinates(stars, centres)
    expected = erfa.tpxes(stars.ra.rad, stars.dec.rad, centres.ra.rad, centres.dec.rad)
    np.testing.assert_allclose(u.Quantity([xi, eta]).to_value(u.rad), expected, atol=1e-14)
    assert from_standard_coordinates(xi, eta, centres).separation(stars).max() < 1e-13 * u.deg
    with pytest.raises(ValueError, match="90 deg or more"):
        standard_coordinates(SkyCoord("90d 0d"), centres[0])
    assert standard_coordinates(stars, centres[2])[0].mask.tolist() == [False, False, False, True]


@pytest.mark.parametrize("centre", [(280, 46), (0, 0), (10, 90), (200, -89.9)])
@pytest.mark.parametrize("scale", [0.05, 1.5, 100])
@pytest.mark.parametrize(("constants", "parity"), [(6, -1), (4, 1)])
def test_the_wcs_that_made_the_pixels_comes_back(centre, scale, constants, parity, rng):
    wcs = camera(centre, scale, parity=parity, stretch=0.01 * (constants - 4), axis=(700, 1250))
    x, y, stars = exposure(rng, wcs, 15)
    plate = solve_plate(x, y, stars, constants=constants)
    assert plate.used.all()
    assert plate.parity == parity
    assert worst(plate, wcs) < 1e-4 * scale * u.arcsec
    np.testing.assert_allclose(plate.sky_to_pixel(stars), [x, y], atol=1e-4)
    assert plate.pixel_to_sky(x, y).separation(plate.wcs.pixel_to_world(x, y)).max() < 1e-4 * u.mas


@pytest.mark.parametrize(
    "axis", [{"tangent_point": SkyCoord("280d 46d").galactic}, {"optical_axis": (700, 1250)}]
)
def test_three_stars_do_if_the_axis_is_known(axis, rng):
    wcs = camera(scale=30, stretch=0.02, axis=(700, 1250))
    plate = solve_plate(*exposure(rng, wcs, 3), **axis)
    assert worst(plate, wcs) < 1e-3 * u.mas
    np.testing.assert_allclose(plate.wcs.wcs.crpix, wcs.wcs.crpix)
    np.testing.assert_allclose(plate.constants.value[:, :2], wcs.wcs.cd)
    np.testing.assert_allclose(plate.constants.value @ [700, 1250, 1], 0, atol=1e-10)
    np.testing.assert_allclose(plate.scales.value, proj_plane_pixel_scales(wcs) * 3600)
    assert plate.scale.value == pytest.approx(30 * np.sqrt(1.02))
    up = plate.tangent_point.position_angle(wcs.pixel_to_world(700, 1251))
    assert plate.orientation.value == pytest.approx(up.deg) == 25
    assert np.isnan(plate.scatter)


@pytest.mark.parametrize("parity", [-1, 1])
def test_two_stars_do_for_four_constants(parity, rng):
    wcs = camera(parity=parity)
    plate = solve_plate(
        *exposure(rng, wcs, 2), constants=4, parity=parity, optical_axis=(1000, 1000)
    )
    assert worst(plate, wcs) < 1e-3 * u.mas


@pytest.mark.parametrize(("count", "bad"), [(6, 1), (10, 1), (10, 3), (30, 12), (2000, 500)])
@pytest.mark.parametrize(("constants", "scale"), [(6, 1.5), (4, 1.5), (6, 20)])
def test_outliers_are_rejected(count, bad, constants, scale, rng):
    wcs = camera(scale=scale)
    x, y, stars = exposure(rng, wcs, count, noise=0.05)
    x[:bad] += rng.choice([-1, 1], bad) * rng.uniform(20, 300, bad)
    plate = solve_plate(x, y, stars, constants=constants)
    assert plate.used.tolist() == [False] * bad + [True] * (count - bad)
    misses = plate.pixel_to_sky(*GRID).separation(wcs.pixel_to_world(*GRID))
    assert np.all(misses < 4 * plate.position_error(*GRID))
    assert np.all(np.hypot(*plate.residuals[:, :bad]) > 15 * scale * u.arcsec)
    assert solve_plate(x, y, stars, reject_outliers=False).used.all()


@pytest.mark.parametrize("parity", [-1, 1])
@pytest.mark.parametrize("stray", [0, 3])
def test_one_star_off_the_line_decides_the_parity(parity, stray, rng):
    x = np.linspace(0, 2000, 9)
    y = np.append(x[:-1] + stray * rng.normal(size=8), 300)
    stars = camera(parity=parity).pixel_to_world(x, y)
    plate = solve_plate(x + rng.normal(size=9), y + rng.normal(size=9), stars, constants=4)
    assert (plate.parity, plate.used.all()) == (parity, True)


def test_a_star_from_the_far_side_of_the_sky_is_rejected(rng):
    x, y, stars = exposure(rng, camera(), 10, noise=0.05)
    stars[3] = SkyCoord("100d -40d")
    assert np.flatnonzero(~solve_plate(x, y, stars).used).tolist() == [3]
    with pytest.raises(ValueError, match="90 deg or more"):
        solve_plate(x, y, stars, reject_outliers=False)


def test_residuals_are_measured_minus_catalogue(rng):
    x, y, stars = exposure(rng, camera(), 12)
    stars[0] = stars[0].spherical_offsets_by(-3 * u.arcsec, 4 * u.arcsec)
    np.testing.assert_allclose(solve_plate(x, y, stars).residuals.value[:, 0], [3, -4], atol=1e-3)


@pytest.mark.parametrize("scale", [0.5, 3, 40])
def test_uncertainties_match_the_scatter_and_good_stars_stay(scale, rng):
    wcs = camera(scale=scale, axis=(600, 1300))
    x, y, stars = exposure(rng, wcs, 12)
    dx, dy = 0.1 * rng.normal(size=(2, 200, 12))
    plates = solve_plate(x + dx, y + dy, stars)
    corners = np.array([[0, 0, 2000, 2000], [0, 2000, 0, 2000]])
    truth = wcs.pixel_to_world(*corners)
    misses = [plate.pixel_to_sky(*corners).separation(truth).arcsec for plate in plates]
    stated = [plate.position_error(*corners).value for plate in plates]
    ratio = np.sqrt(np.mean(np.square(misses)) / 2 / np.mean(np.square(stated)))
    assert ratio == pytest.approx(1, abs=0.1)
    assert np.mean([plate.scatter.value for plate in plates]) == pytest.approx(
        0.1 * scale, rel=0.06
    )
    assert np.mean([plate.used.all() for plate in plates]) > 0.97


def test_proper_motions_are_applied_for_a_given_time(rng):
    wcs = camera()
    x, y, then = exposure(rng, wcs, 8)
    east, north = rng.normal(size=(2, 8)) * 0.2 * u.arcsec / u.yr
    now = then.spherical_offsets_by(east * 50 * u.yr, north * 50 * u.yr)
    stars = SkyCoord(now.ra, now.dec, pm_ra_cosdec=east, pm_dec=north, obstime="J2000")
    assert worst(solve_plate(x, y, stars), wcs) > 1 * u.arcsec
    assert worst(solve_plate(x, y, stars, time=Time("J1950", scale="tt")), wcs) < 0.01 * u.arcsec


def test_millimetres_on_a_photographic_plate(rng):
    x, y, stars = exposure(rng, camera(scale=1.2), 9)
    plate = solve_plate(x * 0.02 * u.mm, y * 20 * u.micron, stars)
    assert u.isclose(plate.scale, 60 * u.arcsec / u.mm)
    assert u.allclose(plate.sky_to_pixel(stars)[1], y * 20 * u.micron)
    with pytest.raises(TypeError, match="x needs a unit"):
        plate.pixel_to_sky(1, 2)


def test_the_solution_survives_a_header_and_a_pickle(rng):
    x, y, stars = exposure(rng, camera(), 9)
    plate = pickle.loads(pickle.dumps(solve_plate(x, y, stars)))
    assert WCS(plate.wcs.to_header()).pixel_to_world(x, y).separation(stars).max() < 0.1 * u.mas


@pytest.mark.parametrize(
    ("x", "y", "options", "message"),
    [
        ([], [], {}, "too few reference stars: 0"),
        ([1, 900], [5, 70], {}, "too few reference stars: 2"),
        ([1, 900], [5, 70], {"constants": 4}, "parity"),
        ([1], [5], {"constants": 4, "parity": 1}, "too few"),
        ([0, 500, 1000, 1500], [0, 500.1, 1000, 1500], {}, "collinear"),
        ([0, 500, 1000], [0, 500, 1000], {"constants": 4}, "collinear"),
        ([5, 5, 5], [7, 7, 7], {}, "coincide"),
        ([1, 9, 5], [5, 7, 0], {"constants": 5}, "constants must be"),
        ([1, 9, 5], [5, 7, 0], {"parity": 1}, "four constants only"),
        ([1, 9, 5], [5, 7, 0], {"optical_axis": (np.nan, 0)}, "NaN"),
        (
            [1, 9, 5],
            [5, 7, 0],
            {"optical_axis": (0, 0), "tangent_point": SkyCoord("0d 0d")},
            "not both",
        ),
    ],
)
def test_what_fixes_nothing(x, y, options, message):
    stars = camera().pixel_to_world(np.array(x, float), np.array(y, float))
    with pytest.raises(ValueError, match=message):
        solve_plate(x, y, stars, **options)


def test_gaps_stay_in_their_rows(rng):
    x, y, stars = exposure(rng, camera(), 9)
    y[1] = np.nan
    plate = solve_plate(MaskedColumn(x, mask=np.arange(9) == 0), y, stars)
    assert plate.used.tolist() == [False, False] + [True] * 7
    assert np.isnan(plate.residuals[0]).tolist() == (~plate.used).tolist()
    assert plate.pixel_to_sky(np.ma.array([1, 2], mask=[0, 1]), 3).ra.mask.tolist() == [False, True]
    assert plate.pixel_to_sky([], []).shape == (0,)
    assert solve_plate([x, y], y, stars).mask.tolist() == [False, True]
    with pytest.raises(ValueError, match="must broadcast"):
        solve_plate(x[:5], y[:5], stars)


def test_a_planet_falls_where_it_is_seen_among_the_stars():
    mars = get_body("mars", Time("2024-02-01 12:00"))
    centre = SkyCoord(mars.ra, mars.dec, frame=mars.frame.replicate_without_data()).icrs
    x, y = np.array([[-100.0, 100, 0, 50], [-100, -100, 100, 20]])
    stars = from_standard_coordinates(x * u.arcsec, y * u.arcsec, centre)
    for plate in (solve_plate(x, y, stars), solve_plate(x, y, stars, tangent_point=mars)):
        assert np.hypot(*plate.sky_to_pixel(mars)) < 1e-3
    for pair in ((mars, centre), (centre, mars)):
        assert np.hypot(*standard_coordinates(*pair)) < 1 * u.mas
