import sys

import pytest
from matplotlib.image import imread

from astro_positional.cli import main

SITE = ["--lat", "60.16", "--lon", "24.94"]
COMMANDS = [
    ["reduce", *SITE, "--time", "2021-03-04T21:00"],
    ["time", "2021-03-04"],
    ["almanac", *SITE, "--start", "2021-03-04", "--zone", "Europe/Helsinki"],
    ["validate", "textbook apparent place", "--size", "300"],
]
each_command = pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])


@each_command
def test_a_picture_beside_the_usual_output(command, tmp_path, capsys):
    assert main(command) == 0
    usual = capsys.readouterr().out
    assert main([*command, "--plot", str(tmp_path / "p.png")]) == 0
    assert capsys.readouterr().out == usual
    assert imread(tmp_path / "p.png").std() > 0.05


@each_command
def test_an_existing_file_is_kept_without_overwrite(command, tmp_path, capsys):
    path = tmp_path / "p.svg"
    path.write_text("mine")
    assert main([*command, "--plot", str(path)]) == 1
    assert "--overwrite" in capsys.readouterr().err
    assert path.read_text() == "mine"
    assert main([*command, "--plot", str(path), "--overwrite"]) == 0
    assert "<svg" in path.read_text(encoding="utf-8")


def test_failures_leave_no_file(tmp_path, capsys, monkeypatch):
    plot = ["--plot", str(tmp_path / "p.png")]
    assert main(["validate", *plot]) == 1
    assert "one FORMULA" in capsys.readouterr().err
    assert main(["time", "--plot", str(tmp_path / "p.doc")]) == 2
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    assert main(["time", *plot]) == 1
    assert 'pip install ".[plot]"' in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
