import erfa
import numpy as np

from astro_positional.formulas import nutation
from astro_positional.formulas.constants import ARCSEC, J2000_JD
from astro_positional.formulas.vectors import product, transpose


def test_the_two_terms_follow_the_full_series_through_a_cycle_of_the_node():
    days = np.linspace(0, 6798, 400)
    ours, theirs = nutation.nutation_angles(days), erfa.nut80(J2000_JD, days)
    assert np.abs(ours[0] - theirs[0]).max() < 0.8 * ARCSEC
    assert np.abs(ours[1] - theirs[1]).max() < 0.55 * ARCSEC


def test_the_transpose_of_the_matrix_is_its_inverse():
    matrix = nutation.nutation_matrix(19 * ARCSEC, -10 * ARCSEC, 0.409)
    np.testing.assert_allclose(product(transpose(matrix), matrix), np.eye(3), rtol=0, atol=1e-15)


def test_the_equation_of_the_equinoxes_is_erfas_without_its_complementary_terms():
    d_psi, obliquity = 15 * ARCSEC, 0.409
    theirs = erfa.ee00(J2000_JD, 0, obliquity, d_psi) - erfa.eect00(J2000_JD, 0)
    np.testing.assert_allclose(nutation.equation_of_equinoxes(d_psi, obliquity), theirs, 1e-14)
