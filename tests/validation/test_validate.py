"""The caller's choices, and the table that comes back."""

import warnings

import erfa
import numpy as np
import pytest
from astropy.coordinates import solar_system_ephemeris
from astropy.table import Table

import astro_positional as ap
from astro_positional.formulas.nutation import nutation_angles
from astro_positional.validation._measure import samples


def test_columns(budget):
    assert isinstance(budget, Table)
    assert " ".join(budget.colnames) == "formula reference range unit rms max bound worst holds"
    assert len(budget) >= 25
    assert {f"textbook {name}" for name in ap.frames.__all__} <= set(budget["formula"])
    for name in ("formula", "reference", "range", "unit", "worst"):
        assert [text for text in budget[name] if not (text and text.isascii())] == []


@pytest.mark.parametrize("suffix", ["ecsv", "fits"])
def test_the_table_can_be_saved(budget, tmp_path, suffix):
    budget.write(tmp_path / f"budget.{suffix}")
    assert list(Table.read(tmp_path / f"budget.{suffix}")["max"]) == list(budget["max"])


def test_the_seed_decides_the_figures():
    first, again, other = (ap.validate(seed=s, size=50, formulas="nutation.") for s in (5, 5, 6))
    assert list(first["rms"]) == list(again["rms"])
    assert all(first["rms"] != other["rms"])
    assert first.meta == {"seed": 5, "size": 50}


def test_a_row_does_not_depend_on_the_others(budget):
    (alone,) = ap.validate(formulas="textbook Horizontal")
    (among,) = budget[budget["formula"] == "textbook Horizontal"]
    assert tuple(alone) == tuple(among)


def test_formulas_are_chosen_by_name_or_by_part():
    def names(formulas):
        return list(ap.validate(size=2, formulas=formulas)["formula"])

    assert names("textbook Apparent") == ["textbook Apparent"]
    assert names("OBLIQUITY") == ["ecliptic.mean_obliquity"]
    assert names(iter(["airmass", "nutation_", "airmass"])) == [
        "nutation.nutation_angles",
        "nutation.nutation_matrix",
        "refraction.airmass",
    ]


def test_the_worst_case_reproduces_the_maximum():
    (row,) = ap.validate(formulas="nutation_angles")
    days = (float(row["worst"].removeprefix("year=")) - 2000) * 365.25
    error = np.abs(np.subtract(nutation_angles(days), erfa.nut06a(erfa.DJ00, days))).max()
    assert error / erfa.DAS2R == pytest.approx(row["max"], abs=1e-3)


@pytest.mark.parametrize(
    ("years", "bound"),
    [((2000, 2000), 0.35), ((1899, 2000), 4.5), ((0, 100), 450), ((-9000, -8000), np.inf)],
)
def test_chosen_years_are_held_to_their_own_bound(years, bound):
    (row,) = ap.validate(formulas="precession_matrix", years=years, size=20)
    assert (row["bound"], row["range"]) == (bound, "{} to {}".format(*years))
    assert row["holds"]


def test_every_row_runs_on_the_most_distant_years():
    table = ap.validate(years=(-10_000, 10_000), size=16)
    assert np.isfinite(table["max"]).all()
    assert table["holds"].all()


def test_chosen_years_leave_a_timeless_row_alone():
    own, chosen = (ap.validate(formulas="airmass", years=y)[0] for y in (None, (0, 1)))
    assert tuple(own) == tuple(chosen)


@pytest.mark.parametrize("size", [2, 300])
@pytest.mark.parametrize("name", ["textbook Horizontal", "iau alt/az"])
def test_samples_include_the_poles_and_the_ends_of_the_range(name, size):
    inputs, errors, accuracy = samples(name, size=size, years=(1950, 1960))
    assert accuracy.name == name
    assert {values.shape for values in inputs.values()} == {errors.shape} == {(size,)}
    for key, ends in (("year", (1950, 1961)), ("dec", (-90, 90)), ("latitude", (-90, 90))):
        assert (inputs[key].min(), inputs[key].max()) == ends


def test_samples_are_those_of_the_budget(budget):
    (row,) = budget[budget["formula"] == "textbook TrueEquatorial"]
    errors = samples("TrueEquatorial").errors
    assert errors.max() == row["max"]
    assert np.sqrt(np.mean(errors**2)) == row["rms"]
    with pytest.raises(ValueError, match="several rows"):
        samples("refraction")


def test_the_callers_settings_neither_count_nor_change(de421_path):
    filters = list(warnings.filters)
    with solar_system_ephemeris.set(de421_path):
        assert ap.validate(formulas="iau apparent", size=20)["holds"][0]
        assert solar_system_ephemeris.get() == de421_path
    solar_system_ephemeris.get_kernel(de421_path).close()
    assert warnings.filters == filters


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"seed": -1}, ValueError, "seed"),
        ({"seed": 1.5}, TypeError, "seed"),
        ({"size": 1}, ValueError, "size"),
        ({"size": 10**9}, ValueError, "size"),
        ({"size": "many"}, TypeError, "size"),
        ({"years": 2000}, TypeError, "years"),
        ({"years": ("1900", "2000")}, TypeError, "years"),
        ({"years": (2100, 1900)}, ValueError, "years must be in order"),
        ({"years": (np.nan, 1900)}, ValueError, "years"),
        ({"years": (0, 1e6)}, ValueError, "years"),
        ({"formulas": "astrology"}, ValueError, "no formula matches 'astrology'.*mean_obliquity"),
        ({"formulas": []}, ValueError, "formulas is empty"),
        ({"formulas": 3}, TypeError, "formulas"),
    ],
)
def test_bad_options_are_named(options, error, message):
    with pytest.raises(error, match=message):
        ap.validate(**options)
