import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import SkyCoord
from astropy.time import Time
from astropy.utils.masked import Masked
from skyfield.api import Star

from astro_positional.motion import fit_motion

TIMES = Time(np.linspace(1997.3, 2003.1, 14), format="jyear", scale="tt")


@pytest.fixture
def observed(de421, timescale):
    """Skyfield's astrometric positions, in degrees, of a star whose figures are for J2000."""

    def observed(dec=4.69, pm=(-802.8, 10362.5), parallax=547.0, radial=0.0):
        star = Star(
            ra_hours=17.96,
            dec_degrees=dec,
            ra_mas_per_year=pm[0],
            dec_mas_per_year=pm[1],
            parallax_mas=parallax,
            radial_km_per_s=radial,
        )
        ra, dec, _ = de421["earth"].at(timescale.tt_jd(TIMES.jd)).observe(star).radec()
        return ra.hours * 15, dec.degrees

    return observed


@pytest.mark.parametrize("dec", [4.69, -60, 89.999])
def test_a_fast_near_star_from_skyfield(dec, observed):
    fit = fit_motion(SkyCoord(*observed(dec), unit="deg"), TIMES, epoch="J2000")
    assert fit.coord.separation(SkyCoord(17.96 * u.hourangle, dec * u.deg)) < 0.005 * u.mas
    found = fit.pm_ra_cosdec.value, fit.pm_dec.value, fit.parallax.value
    assert found == pytest.approx((-802.8, 10362.5, 547.0), abs=0.02)
    assert np.abs(fit.residuals).max() < 0.01 * u.mas
    assert fit.epoch.jyear == 2000


def test_barnards_star_needs_its_radial_velocity(observed):
    seen = SkyCoord(*observed(radial=-110.5), unit="deg")
    assert np.abs(fit_motion(seen, TIMES).residuals).max() > 2 * u.mas
    fit = fit_motion(seen, TIMES, radial_velocity=-110.5 * u.km / u.s)
    assert np.abs(fit.residuals).max() < 0.01 * u.mas
    assert fit.epoch.jyear == pytest.approx(2000.2)


def test_the_textbook_orbit_costs_under_one_per_cent(observed):
    fit = fit_motion(SkyCoord(*observed(), unit="deg").galactic, TIMES, theory="textbook")
    assert fit.parallax.value == pytest.approx(547, rel=0.01)


@pytest.mark.parametrize("known", [True, False])
def test_uncertainties_match_the_scatter(known, observed, rng):
    ra, dec = observed(dec=60, pm=(30, -50), parallax=1.0)
    error = rng.uniform(1, 8, len(TIMES)) if known else 4.0
    east, north = rng.normal(size=(2, 3000, len(TIMES))) * error / 3.6e6
    seen = SkyCoord(ra + east / np.cos(np.radians(dec)), dec + north, unit="deg")
    fit = fit_motion(seen, TIMES, epoch="J2000", position_error=error * u.mas if known else None)
    misses = {
        "ra_cosdec": (fit.coord.ra - 17.96 * u.hourangle).to_value(u.mas) / 2,
        "dec": (fit.coord.dec - 60 * u.deg).to_value(u.mas),
        "pm_ra_cosdec": fit.pm_ra_cosdec.value - 30,
        "pm_dec": fit.pm_dec.value + 50,
        "parallax": fit.parallax.value - 1,
    }
    for name, miss in misses.items():
        stated = getattr(fit, f"{name}_error").value
        assert np.sqrt(np.mean(miss**2) / np.mean(stated**2)) == pytest.approx(1, abs=0.04)
    assert (fit.parallax < 0).any()
    np.testing.assert_allclose(fit.covariance[:, 4, 4], fit.parallax_error.value**2)


def test_two_plates_give_a_proper_motion():
    seen, times = SkyCoord(0, [0, 12], unit="arcsec"), Time(["J1902", "J1950"], scale="tt")
    fit = fit_motion(seen, times, fit_parallax=False)
    assert (fit.pm_dec.value, fit.parallax.value) == pytest.approx((250, 0), rel=1e-6)
    assert np.isnan(fit.pm_dec_error)
    with pytest.raises(ValueError, match="at least 3 positions"):
        fit_motion(seen, times)
    with pytest.raises(ValueError, match="too close together"):
        fit_motion(seen[[0, 0, 1, 1]], times[[0, 0, 1, 1]])


def test_gaps_stay_in_their_rows(observed):
    ra, dec = observed()
    mask = np.arange(len(TIMES)) < np.array([[0], [3], [13], [14]])
    fit = fit_motion(SkyCoord(Masked((ra + 0 * mask) * u.deg, mask=mask), dec * u.deg), TIMES)
    assert fit.parallax.mask.tolist() == fit.epoch.mask.tolist() == [False, False, True, True]
    np.testing.assert_allclose(fit.parallax.unmasked.value[:2], 547, atol=0.02)
    assert fit.residuals.shape == (2, 4, 14)
    assert fit_motion(SkyCoord(ra + mask[:0], dec, unit="deg"), TIMES).parallax.shape == (0,)
