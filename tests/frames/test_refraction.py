import astropy.units as u
import numpy as np
import pytest
from astropy.coordinates import AltAz, HADec, SkyCoord

import astro_positional as ap
from tests.samples import AIR, build, mas, random_stars

EXTREMES = [
    AIR,
    {"pressure": 1200 * u.hPa, "temperature": -100 * u.deg_C, "obswl": 0.3 * u.micron},
    {
        "pressure": 1050 * u.hPa,
        "temperature": 45 * u.deg_C,
        "relative_humidity": 1,
        "obswl": 1 * u.m,
    },
    {"pressure": 3 * u.hPa},
    {
        "pressure": 700 * u.hPa,
        "temperature": 70 * u.deg_C,
        "relative_humidity": 1,
        "obswl": 1 * u.m,
    },
]


def refracted(altitudes, theory, **air):
    airless = build(
        ap.Horizontal, theory=theory, az=np.full(altitudes.shape, 30) * u.deg, alt=altitudes
    )
    return airless, airless.transform_to(build(ap.Horizontal, theory=theory, **air))


@pytest.mark.parametrize("air", EXTREMES)
def test_continuous_monotonic_and_invertible_from_nadir_to_zenith(theory, air):
    airless, seen = refracted(np.linspace(-90, 90, 36_001) * u.deg, theory, **air)
    stretch = np.diff(seen.alt) / np.diff(airless.alt)
    assert stretch.min() > 0.2
    assert stretch.max() < 2
    assert np.all(seen.alt - airless.alt > -0.01 * u.mas)
    assert mas(seen.transform_to(airless.replicate_without_data()), airless).max() < 0.01


def test_34_minutes_at_the_horizon(theory):
    """The almanacs' value, for 1010 hPa and 10 °C."""
    seen = build(ap.Horizontal, theory=theory, az=0 * u.deg, alt=0 * u.deg, **AIR)
    airless = seen.transform_to(build(ap.Horizontal, theory=theory))
    assert airless.alt.arcmin == pytest.approx(-34, abs=0.5)


@pytest.mark.parametrize(("ours", "theirs"), [(ap.Horizontal, AltAz), (ap.LocalEquatorial, HADec)])
def test_iau_matches_astropy_above_20_degrees(rng, ours, theirs):
    stars = random_stars(rng, 2000)
    air = {
        "pressure": rng.uniform(500, 1060, 2000) * u.hPa,
        "temperature": rng.uniform(-30, 35, 2000) * u.deg_C,
        "relative_humidity": rng.uniform(0, 1, 2000),
        "obswl": 10 ** rng.uniform(-0.5, 4, 2000) * u.micron,
    }
    high = stars.transform_to(build(AltAz)).alt > 20 * u.deg
    found = stars.transform_to(build(ours, theory="iau", **air))
    assert mas(found, stars.transform_to(build(theirs, **air)))[high].max() < 50


def test_nan_in_nan_out(theory):
    _, seen = refracted([np.nan, 0, 45] * u.deg, theory, **AIR)
    assert np.isnan(seen.alt).tolist() == [True, False, False]
    _, seen = refracted([45, 45, 45] * u.deg, theory, pressure=[np.nan, 0, 1000] * u.hPa)
    assert np.isnan(seen.alt[0])
    assert seen.alt[1].deg == pytest.approx(45, abs=1e-9)


def test_airmass_and_zenith_distance():
    """Kasten and Young's 1.9943 at 30° and 37.92 at the horizon."""
    place = SkyCoord([0, 0, 0] * u.deg, [30, 0, -1] * u.deg, frame=build(ap.Horizontal))
    assert place.zen.deg.tolist() == [60, 90, 91]
    np.testing.assert_allclose(place.airmass, [1.9943, 37.92, np.nan], rtol=1e-4)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("pressure", 101_325 * u.hPa),
        ("pressure", -1 * u.hPa),
        ("pressure", 1010),
        ("pressure", 3 * u.m),
        ("temperature", 283 * u.deg_C),
        ("temperature", 10 * u.K),
        ("temperature", 10),
        ("relative_humidity", 50),
        ("obswl", 0.55 * u.nm),
    ],
)
def test_absurd_weather_is_named(name, value):
    with pytest.raises((TypeError, ValueError), match=name):
        build(ap.Horizontal, **{name: value})


def test_humid_air_too_thin_for_water_is_refused():
    with pytest.raises(ValueError, match="relative_humidity"):
        refracted([5] * u.deg, "iau", pressure=10 * u.hPa, relative_humidity=0.5)


def test_weather_in_any_unit():
    frame = ap.Horizontal(
        pressure=1 * u.bar, temperature=283.15 * u.K, relative_humidity=40 * u.percent
    )
    assert (
        frame.pressure.value,
        frame.temperature.value,
        frame.relative_humidity.value,
    ) == pytest.approx((1000, 10, 0.4))
