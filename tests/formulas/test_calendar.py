import datetime

import erfa
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from skyfield.timelib import compute_calendar_date

from astro_positional import AccuracyWarning
from astro_positional.formulas import calendar as cal


def erfa_dates(first, last):
    numbers = np.arange(first, last, 3)  # 3 shares no factor with a year's or a week's length
    return numbers, tuple(part.astype(int) for part in erfa.jd2cal(numbers, 0.0)[:3])


def test_gregorian_dates_are_erfas():
    numbers, date = erfa_dates(-68_569, 3_000_000)
    np.testing.assert_array_equal(cal.date_of_day_number(numbers), date)
    np.testing.assert_array_equal(cal.fliegel_date(numbers), date)
    np.testing.assert_array_equal(cal.day_number(*date), numbers)


def test_julian_dates_are_skyfields():
    numbers = np.arange(-3_000_000, 3_000_000, 11)
    date = compute_calendar_date(numbers, julian_before=10**9)
    np.testing.assert_array_equal(cal.date_of_day_number(numbers, gregorian=False), date)
    np.testing.assert_array_equal(cal.day_number(*date, gregorian=False), numbers)


@given(st.integers(-(10**11), 10**11), st.booleans())
def test_round_trip(number, gregorian):
    assert cal.day_number(*cal.date_of_day_number(number, gregorian), gregorian) == number


@given(st.dates())
def test_day_of_year_is_pythons(date):
    number = cal.day_of_year(date.month, date.day, cal.is_leap_year(date.year))
    assert number == date.timetuple().tm_yday


def test_text_000_box_2_2():
    assert cal.fliegel_day_number(1990, 1, 1) == 2_447_893
    assert cal.fliegel_date(2_447_893) == (1990, 1, 1)


def test_fliegel_holds_from_year_0_and_warns_before():
    numbers, date = erfa_dates(1_721_060, 3_000_000)
    assert date[0][0] == 0
    np.testing.assert_array_equal(cal.fliegel_day_number(*date), numbers)
    numbers, date = erfa_dates(-68_569, 1_721_060)
    with pytest.warns(AccuracyWarning, match="three days"):
        assert np.abs(cal.fliegel_day_number(*date) - numbers).max() == 3
    with pytest.warns(AccuracyWarning, match="no date"):
        assert cal.fliegel_date(-68_570) == (-4900, 2, 30)


def test_text_003_julian_dates():
    assert cal.day_of_year(4, 18, leap=False) == 108  # the text misprints the sign of one term
    assert cal.day_of_year(4, 18, leap=True) == 109
    assert cal.julian_date_from_1900(1983, 4, 18) == 2_445_442.5
    found = cal.julian_date_from_1900(1984, 4, 18 + 13.75 / 24)
    assert found == pytest.approx(2_445_809.0729, abs=5e-5)


def test_count_from_1900_holds_for_its_years():
    first, last = (datetime.date(year, 1, 1).toordinal() + 1_721_425 for year in (1900, 2101))
    numbers, date = erfa_dates(first, last)
    np.testing.assert_array_equal(cal.julian_date_from_1900(*date), numbers - 0.5)
    with pytest.warns(AccuracyWarning, match="errs by a day"):
        assert cal.julian_date_from_1900(2101, 1, 1) - sum(erfa.cal2jd(2101, 1, 1)) == 1
