"""NaN, masks, empty input, shapes, errors and warnings."""

import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import Distance, EarthLocation, SkyCoord
from astropy.time import Time
from astropy.utils import iers
from astropy.utils.masked import Masked

import astro_positional as ap
from tests.samples import FRAMES, SITE, TIME, build, mas

STARS = SkyCoord([10, 80, 200] * u.deg, [20, 30, -40] * u.deg)
MIDDLE = [False, True, False]
each_frame = pytest.mark.parametrize("frame", FRAMES)


@each_frame
def test_a_nan_or_masked_row_disturbs_no_other(frame, theory):
    target = build(frame, theory=theory)
    expected = STARS.transform_to(target)[::2]
    found = SkyCoord([10, np.nan, 200] * u.deg, STARS.dec).transform_to(target)
    assert np.isnan(found.spherical.lat).tolist() == MIDDLE
    assert mas(found[::2], expected).max() < 1e-6
    found = SkyCoord(Masked(STARS.ra, MIDDLE), STARS.dec).transform_to(target)
    assert found.spherical.lat.mask.tolist() == found.icrs.ra.mask.tolist() == MIDDLE
    assert mas(found[::2], expected).max() < 1e-6


def test_masked_time_and_unknown_site(theory):
    time = TIME + [0, 1, 2] * u.hour
    expected = STARS.transform_to(build(ap.Horizontal, time, theory=theory))
    time[1] = np.ma.masked
    found = STARS.transform_to(build(ap.Horizontal, time, theory=theory))
    assert found.alt.mask.tolist() == found.airmass.mask.tolist() == MIDDLE
    assert mas(found[::2], expected[::2]).max() < 1e-6
    site = EarthLocation(*(axis * [1, np.nan, 1] for axis in SITE.geocentric))
    assert (
        np.isnan(STARS.transform_to(build(ap.Horizontal, site=site, theory=theory)).alt).tolist()
        == MIDDLE
    )


@pytest.mark.parametrize("bad", [np.nan, np.inf, "masked"])
def test_a_bad_distance_is_infinitely_far(theory, bad):
    distance = Masked([1, 1, 1] * u.pc, MIDDLE) if bad == "masked" else [1, bad, 1] * u.pc
    stars = SkyCoord(STARS.ra, STARS.dec, Distance(distance))
    frame = build(ap.Apparent, theory=theory)
    shift = np.asarray(mas(stars.transform_to(frame), STARS.transform_to(frame)))
    assert shift[1] < 1e-6
    assert shift[::2].min() > 100


@each_frame
def test_empty_in_empty_out(frame, theory):
    assert STARS[:0].transform_to(build(frame, theory=theory)).icrs.shape == (0,)
    if frame.frame_attributes.keys() & {"obstime", "equinox"}:
        assert STARS[0].transform_to(build(frame, Time([], format="mjd"), theory=theory)).shape == (
            0,
        )


def test_stars_times_sites_and_weather_broadcast(theory):
    time = TIME + np.arange(4).reshape(4, 1) * u.hour
    site = EarthLocation(lon=[[[0]], [[90]]] * u.deg, lat=[[[50]], [[-30]]] * u.deg)
    pressure = [[[[0]]], [[[1000]]]] * u.hPa
    found = STARS.transform_to(build(ap.Horizontal, time, site, pressure=pressure, theory=theory))
    assert found.shape == (2, 2, 4, 3)
    for p, s, t, i in [(0, 0, 0, 0), (1, 1, 3, 2), (1, 0, 2, 1)]:
        one = build(
            ap.Horizontal, time[t, 0], site[s, 0, 0], pressure=pressure[p, 0, 0, 0], theory=theory
        )
        assert mas(found[p, s, t, i], STARS[i].transform_to(one)) < 0.01


def test_shapes_that_do_not_broadcast():
    with pytest.raises(ValueError, match="broadcast"):
        STARS.transform_to(build(ap.Horizontal, TIME + [0, 1] * u.hour))


def test_any_representation():
    cartesian = SkyCoord(STARS.cartesian * u.pc)
    spherical = SkyCoord(STARS.ra, STARS.dec, 1 * u.pc)
    frame = build(ap.Apparent)
    assert mas(cartesian.transform_to(frame), spherical.transform_to(frame)).max() < 1e-6
    assert (
        mas(SkyCoord(STARS.cartesian).transform_to(frame), STARS.transform_to(frame)).max() < 1e-6
    )


@pytest.mark.parametrize(
    ("frame", "missing"),
    [
        (ap.Horizontal(location=SITE), "obstime"),
        (ap.Horizontal(obstime=TIME), "location"),
        (ap.LocalEquatorial(obstime=TIME), "location"),
        (ap.Apparent(), "obstime"),
        (ap.ApparentEcliptic(), "obstime"),
        (ap.HeliocentricEcliptic(), "obstime"),
    ],
)
def test_a_missing_attribute_is_named(frame, missing):
    with pytest.raises(ValueError, match=missing):
        STARS.transform_to(frame)


@pytest.mark.parametrize("name", ["theory", "azimuth_convention"])
def test_an_unknown_choice_is_named(name):
    with pytest.raises(ValueError, match=f"{name} must be one of"):
        ap.Horizontal(**{name: "other"})


def test_one_warning_with_the_size_of_the_error():
    time = Time([1700, 1200], format="jyear", scale="tt")
    with pytest.warns(ap.AccuracyWarning, match=r"may reach [\d.]+ arcsec") as caught:
        apparent = STARS[0].transform_to(ap.Apparent(obstime=time))
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.warns(ap.AccuracyWarning) as caught:
        apparent.transform_to(build(ap.Horizontal, time))
    assert len(caught) == 1


def test_iau_warns_past_the_table_only_when_the_earth_turns():
    time = Time(2090.0, format="jyear", scale="tt")
    STARS.transform_to(ap.Apparent(obstime=time, theory="iau"))
    with pytest.warns(ap.AccuracyWarning, match="table ends") as caught:
        STARS.transform_to(build(ap.Horizontal, time, theory="iau"))
    assert len(caught) == 1


def test_the_callers_objects_and_astropys_settings_stay(theory):
    time = TIME + [0, 1, 2] * u.hour
    time.cache.clear()
    before = set(vars(time)), STARS.ra.copy(), vars(iers.earth_orientation_table)["_value"]
    STARS.transform_to(build(ap.Horizontal, time, theory=theory))
    ap.reduce_place(STARS, time, SITE, theory=theory)
    assert time.writeable
    assert not time.cache.get("scale")
    assert set(vars(time)) == before[0]
    assert np.all(STARS.ra == before[1])
    assert vars(iers.earth_orientation_table)["_value"] is before[2]
