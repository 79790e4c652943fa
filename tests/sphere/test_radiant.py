import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import AltAz, EarthLocation, SkyCoord
from astropy.time import Time
from astropy.utils.masked import Masked

from astro_positional.sphere import radiant


def shower(rng, truth, shape, noise=0.0, size=1.0):
    """Trails that leave ``truth``, each end moved by ``noise`` degrees in each coordinate."""
    bearing = rng.uniform(0, 360, shape) * u.deg
    near = rng.uniform(10, 70, shape)
    ends = []
    for distance in (near, near + rng.uniform(5, 20, shape)):
        exact = truth.directional_offset_by(bearing, distance * size * u.deg)
        miss = noise * rng.rayleigh(size=shape) * u.deg
        ends.append(exact.directional_offset_by(rng.uniform(0, 360, shape) * u.deg, miss))
    return ends


def test_text_004_problem_6_10_3():
    # The text prints 22h01.3m −0°37′, which its own formula does not give.
    starts, ends = SkyCoord(["23h24m +4d", "0h06m +3d"]), SkyCoord(["1h36m +10d", "2h12m +5d30m"])
    found = radiant(starts, ends)
    assert found.coord.ra.hour * 60 == pytest.approx(22 * 60 + 10.4, abs=0.05)
    assert found.coord.dec.arcmin == pytest.approx(-6, abs=0.5)
    assert np.isnan(found.ellipse.semi_major)
    assert radiant(ends, starts).coord.separation(found.coord).deg == pytest.approx(180)


@pytest.mark.parametrize("place", ["46d 58d", "0d 0d", "10d 90d", "200d -89.9999d"])
@pytest.mark.parametrize("size", [1, 1e-3])
def test_exact_trails_anywhere(place, size, rng):
    truth = SkyCoord(place)
    found = radiant(*shower(rng, truth, 6, size=size))
    assert found.coord.separation(truth) < 1e-7 * u.deg  # astropy's offsets are no better at a pole
    assert np.abs(found.residuals).max() < 1e-6 * u.deg


def test_the_answer_is_in_the_frame_of_the_starts(rng):
    truth = SkyCoord("46d 58d")
    starts, ends = shower(rng, truth, 3)
    found = radiant(starts.galactic, ends).coord
    assert found.frame.name == "galactic"
    assert found.separation(truth) < 1e-9 * u.deg


@pytest.mark.parametrize(("error", "expected"), [(0.1 * u.deg, 2.0), (None, 2.0 * 10 / 8)])
def test_the_ellipse_matches_the_scatter(error, expected, rng):
    # From its own scatter the statistic is twice an F(2, 10), whose mean is 10/8.
    truth = SkyCoord("46d 58d")
    found = radiant(*shower(rng, truth, (2000, 12), noise=0.1), position_error=error)
    major, minor, angle = found.ellipse
    turn, miss = found.coord.position_angle(truth) - angle, found.coord.separation(truth)
    chi2 = (miss * np.cos(turn) / major) ** 2 + (miss * np.sin(turn) / minor) ** 2
    assert chi2.mean().to_value(u.one) == pytest.approx(expected, rel=0.09)  # three standard errors


def test_a_sporadic_meteor_has_the_largest_residual(rng):
    starts, ends = shower(rng, SkyCoord("46d 58d"), 20)
    ends[7] = ends[7].directional_offset_by(
        starts[7].position_angle(ends[7]) + 90 * u.deg, 3 * u.deg
    )
    assert np.abs(radiant(starts, ends).residuals).argmax() == 7


def test_what_fixes_nothing():
    with pytest.raises(ValueError, match="at least two trails"):
        radiant(SkyCoord("1d 2d"), SkyCoord("3d 4d"))
    with pytest.raises(ValueError, match="at least two trails"):
        radiant(SkyCoord([1, 5], 2, unit="deg"), SkyCoord([1, 9], 2, unit="deg"))
    with pytest.raises(ValueError, match="trails coincide"):
        radiant(SkyCoord(30, [1, 20], unit="deg"), SkyCoord(30, [9, 40], unit="deg"))
    with pytest.raises(ValueError, match="position_error must be positive"):
        radiant(SkyCoord("1d 2d"), SkyCoord("3d 4d"), position_error=0 * u.deg)


def test_gaps_stay_in_their_rows(rng):
    truth = SkyCoord("46d 58d")
    starts, ends = shower(rng, truth, (3, 3))
    starts = SkyCoord(Masked(starts.ra, mask=[[0, 0, 0], [0, 1, 0], [1, 1, 0]]), starts.dec)
    found = radiant(starts, ends)
    assert found.coord.ra.mask.tolist() == [False, False, True]
    assert np.all(found.coord[:2].separation(truth) < 1e-9 * u.deg)
    assert np.isnan(found.residuals.unmasked[1]).tolist() == [False, True, False]
    assert radiant(starts[:0], ends[:0]).coord.shape == (0,)


def test_trails_logged_in_altitude_and_azimuth_through_a_night(rng):
    truth = SkyCoord(46, 58, unit="deg")
    times = Time("2024-08-12 22:00") + np.arange(4) * u.hour
    frame = AltAz(obstime=times, location=EarthLocation(lon=8.54, lat=47.37))
    found = radiant(*(ends.transform_to(frame) for ends in shower(rng, truth, 4))).coord
    assert (found.shape, found.frame.name) == ((), "icrs")
    assert found.separation(truth) < 1 * u.mas
