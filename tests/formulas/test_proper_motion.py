import erfa
import numpy as np
import pytest

import astro_positional as ap
from astro_positional.formulas.constants import ARCSEC, DEGREE
from astro_positional.formulas.proper_motion import apply_proper_motion


def test_a_small_motion_adds_to_the_coordinates():
    ra, dec = apply_proper_motion(1.0, 60 * DEGREE, 0.1 * ARCSEC, -0.2 * ARCSEC, 10)
    assert [(ra - 1) / ARCSEC, (dec - 60 * DEGREE) / ARCSEC] == pytest.approx([2, -2], abs=1e-4)


def test_a_star_crosses_the_pole():
    ra, dec = apply_proper_motion(0.0, 90 * DEGREE - 10 * ARCSEC, 0.0, ARCSEC, 30)
    assert [ra, (90 * DEGREE - dec) / ARCSEC] == pytest.approx([np.pi, 20])


def test_barnards_star_warns_truly():
    """It moves 10.4″ a year, at a parallax of 0.547″ and −110 km/s."""
    with pytest.warns(ap.AccuracyWarning, match="6″ in a century"):
        ours = apply_proper_motion(0.0, 0.0, 0.0, 10.4 * ARCSEC, 100)
    theirs = erfa.pmpx(0, 0, 0, 10.4 * ARCSEC, 0.547, -110, 100, np.zeros(3))
    assert erfa.sepp(erfa.s2c(*ours), theirs) / ARCSEC == pytest.approx(6, abs=0.5)
