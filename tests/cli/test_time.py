import datetime

import pytest
from astropy.time import Time

from astro_positional.cli import main


@pytest.fixture
def show(capsys):
    def run(*arguments):
        assert main(["time", *arguments]) == 0
        out, err = capsys.readouterr()
        assert out.isascii()
        return {line[:34].strip(): line[34:] for line in out.splitlines() if line}, err

    return run


def test_text_000_example_2_12(show, theory):
    rows, err = show(
        "1982-04-15 20:00 UT1", "--lon", "25", "--zone", "Europe/Helsinki", "--theory", theory
    )
    assert not err
    assert rows["Greenwich mean sidereal time"].startswith("09h34m36.17")
    assert rows["Local mean sidereal time"].startswith("11h14m36.17")
    assert rows["Local mean solar time"] == "1982-04-15 21:40:00.000"
    assert rows["Civil time"].endswith("EEST (UTC+03:00)")
    assert rows["Nominal zone"] == "UTC+2"
    assert rows["Julian calendar"] == "1982-04-02, day 92"
    assert rows["Weekday"] == "Thursday"
    assert rows["TAI - UTC"] == "+20.000 s"


def test_scales_are_astropys_in_a_leap_second(show):
    time = Time("2016-12-31 23:59:60.5")
    rows = show(time.iso, "--zone", "+05:30")[0]
    for scale in ("utc", "ut1", "tai", "tt", "tdb"):
        assert rows[scale.upper()] == getattr(time, scale).iso
    assert rows["Civil time"] == "2017-01-01 05:29:60.500 UTC+05:30"


def test_reported_cases(show):
    assert show("2023-03-21")[0]["Equation of time"] == "-7m22.5s"
    rows = show("2026-02-21 23:00", "--ra", "122.39896", "--dec", "44.47156")[0]
    delay = (float(rows["HJD (UTC)"]) - float(rows["Julian date (UTC)"])) * 86400
    assert delay == pytest.approx(354.644, abs=0.01)
    delay = (float(rows["BJD (TDB)"]) - float(rows["Julian date (TT)"])) * 86400
    assert delay == pytest.approx(352.897, abs=0.01)


def test_text_001_exercise_6(show):
    for target in (["--star", "Betelgeuse"], ["--ra", "5:55:10", "--dec", "7:24"]):
        rows = show("1998-02-04", "--lon", "2 48 W", "--lat", "56.33", *target)[0]
        assert rows["Local hour angle"].startswith("+02h49m3")


def test_antiquity_warns_once(show):
    rows, err = show("-0567-07-04 Julian", "--lon", "44.42", "--zone", "Asia/Baghdad")
    assert rows["Julian calendar"] == "-0567-07-04 (568 BC), day 185"
    assert rows["TT"].startswith("-0567-07-04 04:59")
    assert err.count("\n") == 1
    assert "dubious" not in err


def test_the_default_is_now(show):
    shown = datetime.datetime.fromisoformat(show()[0]["UTC"] + "Z")
    assert abs(shown - datetime.datetime.now(datetime.UTC)) < datetime.timedelta(minutes=5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["2023-02-30"], "2023-02-30"),
        (["--zone", "Helsinki"], "did you mean 'Europe/Helsinki'"),
        (["--lat", "60"], "--lat needs --lon"),
        (["--ra", "10"], "go together"),
        (["--ra", "25:00", "--dec", "0"], "from 0 to 24 h"),
        (["--star", "Nemesis"], "Nemesis"),
    ],
)
def test_errors_take_one_line(capsys, arguments, message):
    assert main(["time", *arguments]) in (1, 2)
    out, err = capsys.readouterr()
    assert not out
    assert message in err
    assert err.count("\n") == 1
