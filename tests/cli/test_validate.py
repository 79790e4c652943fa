import json
import os
import subprocess
import sys

import pytest
from astropy.table import Table

import astro_positional as ap
from astro_positional.cli import main
from astro_positional.formulas import ecliptic

QUICK = ["validate", "obliquity", "airmass", "--size", "50", "--seed", "3"]


@pytest.fixture
def expected():
    return ap.validate(formulas=["obliquity", "airmass"], size=50, seed=3)


def test_the_whole_budget_holds(tmp_path):
    path = tmp_path / "budget.ecsv"
    done = subprocess.run(
        [sys.executable, "-m", "astro_positional", "validate", "-o", path],
        capture_output=True,
        text=True,
        env={**os.environ, "PYTHONIOENCODING": "ascii"},
    )
    assert (done.returncode, done.stderr) == (0, "")
    table = Table.read(path)
    assert len(table) >= 25
    assert f"{len(table)} of {len(table)} bounds hold" in done.stdout
    assert [name for name in table["formula"] if name not in done.stdout] == []


def test_ecsv_is_the_table_of_the_function(tmp_path, expected):
    assert main([*QUICK, "-o", str(tmp_path / "b.ecsv")]) == 0
    table = Table.read(tmp_path / "b.ecsv")
    assert table.as_array().tolist() == expected.as_array().tolist()
    assert table.meta == expected.meta


def test_json_is_the_table_of_the_function(tmp_path, capsys, expected):
    assert main([*QUICK, "--format", "json"]) == 0
    printed = json.loads(capsys.readouterr().out)
    assert printed == {"seed": 3, "size": 50, "rows": [dict(row) for row in expected]}
    assert main([*QUICK, "-o", str(tmp_path / "b.JSON")]) == 0
    assert json.loads((tmp_path / "b.JSON").read_text()) == printed


def test_years_without_a_bound_are_measured_and_not_judged(tmp_path, capsys):
    assert main([*QUICK, "--years", "-9000", "-8000", "-o", str(tmp_path / "b.json")]) == 0
    assert (
        "1 of 1 bounds hold; no bound is declared for these years in 1" in capsys.readouterr().out
    )
    row = json.loads((tmp_path / "b.json").read_text())["rows"][0]
    assert (row["range"], row["bound"]) == ("-9000 to -8000", None)


def test_a_broken_bound_fails_and_is_still_reported(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(ecliptic, "mean_obliquity", lambda days: 0.4091 + 0 * days)
    assert main([*QUICK, "-o", str(tmp_path / "b.ecsv")]) == 1
    out, err = capsys.readouterr()
    assert "NO" in out
    assert "1 of 2 bounds hold" in out
    assert "ecliptic.mean_obliquity errs by" in err
    assert list(Table.read(tmp_path / "b.ecsv")["holds"]) == [False, True]


def test_a_file_is_replaced_only_on_request(tmp_path, capsys):
    path = tmp_path / "b.json"
    path.write_text("mine")
    assert main([*QUICK, "-o", str(path)]) == 1
    assert "--overwrite" in capsys.readouterr().err
    assert path.read_text() == "mine"
    assert main([*QUICK, "-o", str(path), "--overwrite"]) == 0
    assert json.loads(path.read_text())["seed"] == 3


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["astrology", "-o", "b.json"], 1, "no formula matches"),
        (["--size", "0"], 1, "size must"),
        (["--size", "many"], 2, "--size"),
        (["--years", "2100", "1900"], 1, "years must"),
        (["-o", "b.xlsx"], 1, ".ecsv or .json"),
        (["-o", "missing/b.json"], 1, "cannot write"),
    ],
)
def test_bad_usage_is_one_line_and_no_file(
    tmp_path, monkeypatch, capsys, arguments, status, message
):
    monkeypatch.chdir(tmp_path)
    assert main(["validate", *arguments]) == status
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert message in err
    assert list(tmp_path.iterdir()) == []
