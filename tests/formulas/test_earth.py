import erfa
import numpy as np
import pytest

from astro_positional import AccuracyWarning
from astro_positional.formulas.earth import horizon_dip


def traced_dip(height):
    """In concentric layers n r cos(altitude) is the same all along the ray that grazes the sea."""

    def index_times_radius(h):
        kelvin = 288.15 - 0.0065 * h
        pressure = 1013.25 * (kelvin / 288.15) ** 5.25588
        a, b = erfa.refco(pressure, kelvin - 273.15, 0.0, 0.55)
        return (1 + a - b) * (6_371_000 + h)

    return np.arccos(index_times_radius(0.0) / index_times_radius(height))


def test_the_declared_bound_holds_and_is_tight():
    height = np.geomspace(0.5, 5000, 200)
    worst = 100 * np.abs(horizon_dip(height) / traced_dip(height) - 1).max()
    assert horizon_dip.accuracy.bound / 2 <= worst <= horizon_dip.accuracy.bound


def test_the_warning_from_an_aircraft_is_true():
    with pytest.warns(AccuracyWarning, match="3% too small"):
        dip = horizon_dip(12_000.0)
    assert dip / traced_dip(12_000.0) == pytest.approx(0.97, abs=0.005)


def test_no_height_no_dip():
    assert horizon_dip(0.0) == 0
