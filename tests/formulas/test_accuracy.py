"""How a declaration warns, and how every formula takes awkward input."""

import inspect
import pickle

import numpy as np
import pytest

import astro_positional as ap
from astro_positional.formulas import (
    aberration,
    ecliptic,
    galactic,
    horizon,
    nutation,
    parallax,
    precession,
    proper_motion,
    refraction,
    sidereal,
    sun,
    timescales,
)

MODULES = aberration, ecliptic, galactic, horizon, nutation, parallax, precession, proper_motion
MODULES += refraction, sidereal, sun, timescales
ORDINARY = {"days": 100.0, "pressure": 1000.0, "pm_ra_cosdec": 1e-6, "pm_dec": 1e-6}
OF_NUMBERS = [
    function
    for module in MODULES
    for name in module.__all__
    if callable(function := getattr(module, name))
    and name not in ("aberrate", "apparent_altitude")
    and inspect.signature(function).parameters
]
DATED = [f for f in OF_NUMBERS if list(inspect.signature(f).parameters) == ["days"]]


def days(year):
    return (np.asarray(year) - 2000) * 365.25


def arguments(function):
    return {name: ORDINARY.get(name, 0.28) for name in inspect.signature(function).parameters}


@pytest.mark.parametrize("function", OF_NUMBERS, ids=lambda f: f.__name__)
def test_a_nan_disturbs_no_other_row_and_empty_stays_empty(function):
    given = arguments(function)
    result = np.array(function(**{name: np.array([x, np.nan]) for name, x in given.items()}))
    np.testing.assert_allclose(result[..., 0], function(**given), rtol=1e-14, atol=1e-16)
    assert np.isnan(result[..., 1]).any()
    assert np.size(function(**{name: np.array([]) for name in given})) == 0


@pytest.mark.parametrize("function", DATED, ids=lambda f: f.__name__)
def test_one_warning_outside_the_years_quotes_the_declaration(function):
    accuracy = function.accuracy
    function(days([accuracy.years[0], accuracy.years[1] + 1]))
    with pytest.warns(ap.AccuracyWarning) as caught:
        function(days([2000, 1500, np.nan]))
    (warning,) = caught
    assert str(warning.message).startswith(f"{accuracy.name} holds to {accuracy.bound:g}")
    assert f"may reach {accuracy.beyond[1000, 3000]:g} {accuracy.unit}" in str(warning.message)
    assert warning.filename == __file__


def test_past_every_declared_span_the_warning_says_so():
    with pytest.warns(ap.AccuracyWarning, match="may far exceed 450 arcsec"):
        precession.precession_matrix(days=days(-5000))


def test_dates_and_domain_share_one_warning():
    with pytest.warns(ap.AccuracyWarning, match="on these dates.*outside that") as caught:
        precession.annual_precession(1.0, 1.5, days(1500), 10.0)
    assert len(caught) == 1


def test_a_declared_formula_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps(sun.sun_longitude)) is sun.sun_longitude
