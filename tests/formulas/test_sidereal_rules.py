import erfa
import numpy as np
import pytest

from astro_positional import AccuracyWarning
from astro_positional.formulas.constants import HOUR
from astro_positional.formulas.sidereal_rules import (
    rough_sidereal_time,
    sidereal_time_by_day_of_year,
)
from astro_positional.formulas.vectors import wrap

YEARS = np.arange(1900, 2101)[:, None, None]
TIMES = np.array([0.0, 0.5, 0.999])


def gmst(month, day, later, fraction):
    midnight = sum(erfa.cal2jd(YEARS, month, day)) + later
    return erfa.gmst06(midnight, fraction, midnight, fraction)


def minutes(angle):
    return angle / HOUR * 60


def test_yearly_constant_keeps_its_bound():
    days = np.arange(0, 367, 6)[:, None]
    found = sidereal_time_by_day_of_year(gmst(1, 1, -1, 0.0), days, TIMES)
    worst = 60 * minutes(np.abs(wrap(found - gmst(1, 1, days - 1, TIMES))).max())
    assert worst <= sidereal_time_by_day_of_year.accuracy.bound <= 2 * worst


def test_rule_of_thumb_keeps_its_bound():
    days = np.arange(-183, 184, 6)[:, None]
    worst, closer = (
        minutes(
            np.abs(wrap(rough_sidereal_time(TIMES, days, gain) - gmst(3, 21, days, TIMES))).max()
        )
        for gain in (4.0, 3.94)
    )
    assert worst <= rough_sidereal_time.accuracy.bound <= 2 * worst
    assert closer < 0.55 * worst


def test_text_000_example_2_10():
    assert minutes(rough_sidereal_time((21 + 8 / 60) / 24, 25)) == pytest.approx(10 * 60 + 48)


def test_text_000_example_2_11():
    gained = rough_sidereal_time(0.0, -70)
    assert minutes(gained) == pytest.approx(7 * 60 + 20)
    eastern = (6 * 60 + 59 - minutes(gained) - 16) % 1440
    assert eastern == pytest.approx(23 * 60 + 23)


def test_text_001_exercise_11():
    assert minutes(rough_sidereal_time(0.0, 11, 3.94)) == pytest.approx(12 * 60 + 43.3, abs=0.05)


def test_warnings_outside_the_year():
    with pytest.warns(AccuracyWarning, match="21 minutes a year"):
        rough_sidereal_time(0.0, 300)
    with pytest.warns(AccuracyWarning, match="days 0 to 366"):
        sidereal_time_by_day_of_year(0.0, 400, 0.0)
