import erfa
import numpy as np
import pytest

from astro_positional.formulas.constants import ARCMIN, ARCSEC
from astro_positional.validation import _ray_trace
from astro_positional.validation._ray_trace import standard_height, trace


def test_agrees_with_erfa_above_15_degrees(rng):
    """ERFA's notes give 62 mas as its worst case against a ray trace."""
    alt, *air = rng.uniform(
        (np.radians(15), 550, -25, 0, 0.4), (np.pi / 2, 1060, 30, 1, 2), (3000, 5)
    ).T
    (a, b), tan_z = erfa.refco(*air), 1 / np.tan(alt)
    ours = trace(alt, *air, standard_height(air[0])).refraction
    assert np.abs(ours - (a * tan_z + b * tan_z**3)).max() < 0.062 * ARCSEC


def test_agrees_with_the_ray_trace_in_the_notes_of_refco():
    zenith_distance = [10, 20, 30, 40, 45, 50, 55, 60, 65, 70, 72, 74, 76, 78, 80]
    published = [10.27, 21.19, 33.61, 48.82, 58.16, 69.28, 82.97, 100.51, 124.23, 158.63]
    published += [177.32, 200.35, 229.45, 267.44, 319.13]
    ours = trace(np.radians(90 - np.array(zenith_distance)), 1005, 7, 0.8, 0.574).refraction
    # ERFA's own column there is higher by the same 2 parts in 10,000, where its series holds.
    np.testing.assert_allclose(ours / ARCSEC, published, rtol=2.2e-4, atol=0.005)


def test_the_horizon_is_lifted_by_34_arcminutes():
    assert trace(0.0, 1010, 10).refraction / ARCMIN == pytest.approx(34, abs=0.5)


def test_agrees_with_the_almanac_formula_near_the_horizon():
    """Bennett's formula, in arcminutes, as Skyfield has it."""
    alt = np.array([1.0, 2, 3, 5, 10])
    bennett = 1 / np.tan(np.radians(alt + 7.31 / (alt + 4.4)))
    np.testing.assert_allclose(trace(np.radians(alt), 1010, 10).refraction / ARCMIN, bennett, 0.02)


def test_high_rays():
    assert trace(np.pi / 2, 1010, 10) == pytest.approx((0, 1), abs=1e-12)
    assert trace(np.radians(30), 1010, 10).airmass == pytest.approx(2, rel=0.004)  # nearly sec z


def test_the_quadrature_has_converged(monkeypatch):
    alt = np.radians([0, 1e-6, 1e-3, 0.03, 0.3, 3, 30])
    coarse = trace(alt, 1050, -10, 1.0)
    monkeypatch.setattr(_ray_trace, "_NODES", 2 * _ray_trace._NODES)
    fine = trace(alt, 1050, -10, 1.0)
    np.testing.assert_allclose(coarse.refraction, fine.refraction, rtol=0, atol=0.001 * ARCSEC)
    np.testing.assert_allclose(coarse.airmass, fine.airmass, rtol=1e-6)
