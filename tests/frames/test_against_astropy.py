"""The promises of both theories, with astropy's frames and raw ERFA as the references."""

import astropy.coordinates as c
import astropy.units as u
import erfa
import numpy as np
import pytest
from astropy.time import Time

import astro_positional as ap
from tests.samples import SITE, TIME, build, mas, random_sites, random_stars, random_times

SIZE = 400
COUNTERPARTS = [
    (ap.Apparent, c.TETE),
    (ap.LocalEquatorial, c.HADec),
    (ap.Horizontal, c.AltAz),
    (ap.Ecliptic, c.BarycentricMeanEcliptic),
    (ap.ApparentEcliptic, c.GeocentricTrueEcliptic),
    (ap.TextbookGalactic, c.Galactic),
]


@pytest.mark.parametrize(("ours", "theirs"), COUNTERPARTS)
@pytest.mark.parametrize("distant", [True, False])
def test_iau_is_within_a_mas_of_astropy(rng, ours, theirs, distant):
    extra = {} if distant else {"distance": 10 ** rng.uniform(-1, 8, SIZE) * u.au}
    stars, time, site = (
        random_stars(rng, SIZE, **extra),
        random_times(rng, SIZE),
        random_sites(rng, SIZE),
    )
    found = stars.transform_to(build(ours, time, site, theory="iau"))
    expected = stars.transform_to(build(theirs, time, site))
    assert mas(found, expected).max() < 0.03
    if not distant:
        assert u.allclose(found.distance, expected.distance, rtol=1e-9)


@pytest.mark.parametrize(
    ("stars", "days"), [((40_000,), ()), ((), (40_000,)), ((200, 1), (300,)), ((2,), (20_000, 1))]
)
def test_every_fast_path_is_within_a_mas_of_astropy(rng, stars, days):
    ra, dec = rng.uniform(0, 360, stars), rng.uniform(-90, 90, stars)
    coord = c.SkyCoord(ra, dec, unit="deg")
    mjd = 57_753.8 + np.sort(rng.uniform(0, 0.4, days or 1), axis=0).reshape(days)  # a leap second
    found = coord.transform_to(
        ap.Horizontal(obstime=Time(mjd, format="mjd"), location=SITE, theory="iau")
    )
    some = np.unravel_index(rng.integers(found.size, size=300), found.shape)
    expected = np.broadcast_to(coord, found.shape)[some].transform_to(
        c.AltAz(obstime=Time(np.broadcast_to(mjd, found.shape)[some], format="mjd"), location=SITE)
    )
    assert mas(found[some], expected).max() < 0.03


def test_deflection_holds_up_to_and_behind_the_sun(rng):
    sun = c.get_sun(TIME)
    offsets = 10 ** rng.uniform(-2, 0.5, 4000) * u.deg
    stars = c.SkyCoord(sun.ra, sun.dec).directional_offset_by(
        rng.uniform(0, 360, 4000) * u.deg, offsets
    )
    found = stars.transform_to(ap.Apparent(obstime=TIME, theory="iau"))
    assert mas(found, stars.transform_to(c.TETE(obstime=TIME))).max() < 0.03
    assert mas(found.icrs, stars).max() < 0.03


@pytest.mark.parametrize(
    ("frame", "matrix"), [(ap.MeanEquatorial, erfa.pmat06), (ap.TrueEquatorial, erfa.pnm06a)]
)
def test_iau_equators_are_erfas(rng, frame, matrix):
    stars, time = random_stars(rng, SIZE), random_times(rng, SIZE, 1000, 3000, "tt")
    expected = stars.cartesian.transform(matrix(time.jd1, time.jd2))
    assert mas(stars.transform_to(frame(equinox=time, theory="iau")), c.ICRS(expected)).max() < 0.01


def test_mean_equator_differs_from_fk5_by_that_catalogues_offset(rng):
    stars = random_stars(rng, SIZE)
    found = stars.transform_to(ap.MeanEquatorial(equinox=TIME, theory="iau"))
    assert mas(found, stars.transform_to(c.FK5(equinox=TIME))).max() < 35


def test_heliocentric_ecliptic(rng, theory):
    points, time = (
        random_stars(rng, SIZE, distance=rng.uniform(0.3, 30, SIZE) * u.au),
        random_times(rng, SIZE),
    )
    found = points.transform_to(ap.HeliocentricEcliptic(obstime=time, theory=theory))
    expected = points.transform_to(c.HeliocentricMeanEcliptic(obstime=time, equinox=time))
    assert mas(found, expected).max() < {"iau": 0.01, "textbook": 150}[theory]


def test_textbook_promises_from_1900_to_2100(rng):
    """Against ERFA's atci13 and atco13, which here get the same UT1 and no polar motion."""
    size = 1500
    stars, site = random_stars(rng, size), random_sites(rng, size)
    time = random_times(rng, size, 1900, 2100, "ut1")
    tt = time.jd1, time.jd2 + ap.delta_t(time).to_value(u.day)
    heliocentric, barycentric, _ = erfa.ufunc.epv00(*tt)
    clear = erfa.sepp(-heliocentric["p"], stars.cartesian.xyz.value.T) > np.radians(1)
    x, y, s = erfa.xys06a(*tt)
    place = site.lon.rad, site.lat.rad, site.height.to_value(u.m)
    era = erfa.era00(time.jd1, time.jd2)
    astrom = erfa.apco(*tt, barycentric, heliocentric["p"], x, y, s, era, *place, 0, 0, 0, 0, 0)
    az, zenith, *_ = erfa.atioq(*erfa.atciqz(stars.ra.rad, stars.dec.rad, astrom), astrom)
    ra, dec, origins = erfa.ufunc.atci13(stars.ra.rad, stars.dec.rad, 0, 0, 0, 0, *tt)

    apparent = stars.transform_to(ap.Apparent(obstime=time))
    assert mas(apparent, c.SkyCoord(ra - origins, dec, unit="rad"))[clear].max() < 2000
    horizontal = stars.transform_to(ap.Horizontal(obstime=time, location=site))
    assert mas(horizontal, c.SkyCoord(az, np.pi / 2 - zenith, unit="rad"))[clear].max() < 3000


def test_textbook_is_within_16_arcsec_given_utc_and_3_given_ut1(rng):
    stars, time, site = random_stars(rng, SIZE), random_times(rng, SIZE), random_sites(rng, SIZE)
    expected = stars.transform_to(c.AltAz(obstime=time.copy(), location=site))
    assert 8000 < mas(stars.transform_to(build(ap.Horizontal, time, site)), expected).max() < 16_000
    carrying = time.copy()
    carrying.delta_ut1_utc = time.copy().delta_ut1_utc
    for given in (time.ut1, carrying):
        assert mas(stars.transform_to(build(ap.Horizontal, given, site)), expected).max() < 3000


@pytest.mark.parametrize("body", ["sun", "moon", "mars"])
def test_a_body_becomes_topocentric(rng, theory, body):
    time = random_times(rng, 50).ut1
    place = c.get_body(body, time)
    found = place.transform_to(ap.Horizontal(obstime=time, location=SITE, theory=theory))
    expected = place.transform_to(c.AltAz(obstime=time, location=SITE))
    # astropy deflects the Sun's own light, by a few mas in a direction that is left to chance.
    limit = 3000 if theory == "textbook" else 20 if body == "sun" else 0.5
    assert mas(found, expected).max() < limit
    assert u.allclose(found.distance, expected.distance, atol=50 * u.m)


@pytest.mark.filterwarnings(
    "ignore::erfa.ErfaWarning",
    "ignore:Tried to get polar motions",
    "ignore::astro_positional.AccuracyWarning",
)
@pytest.mark.parametrize("scale", ["utc", "ut1", "tt"])
def test_astropys_moon_stays_put_where_its_tt_is_not_ours(theory, scale):
    """The place goes by way of the barycentre, where each second of TT is worth 16″."""
    days = np.array([-200_000.3, -36_000.3, -14_400.3, -11_000.3, -3000.3, 20_000.3, 90_000.3])
    time = Time(2451545.0, days, format="jd", scale=scale)
    moon = c.get_body("moon", time)
    found = moon.transform_to(ap.Apparent(obstime=time, theory=theory))
    expected = moon.transform_to(c.TETE(obstime=time))
    assert mas(found, expected).max() < {"iau": 30, "textbook": 4000}[theory]
    assert mas(found.transform_to(moon.frame), moon).max() < 1


@pytest.mark.parametrize("scale", ["tai", "tt", "tdb", "tcg", "tcb", "ut1"])
def test_any_time_scale_names_the_same_sky(rng, scale):
    stars, time = random_stars(rng, 50), random_times(rng, 50)
    other = getattr(time, scale)
    other = Time(other.jd1, other.jd2, format="jd", scale=scale)
    found, expected = (
        stars.transform_to(build(ap.Horizontal, t, theory="iau")) for t in (other, time)
    )
    assert mas(found, expected).max() < 0.02


def test_parallactic_angle_is_erfas_from_the_airless_place(rng, theory):
    stars = random_stars(rng, SIZE)[2:]
    local = stars.transform_to(build(ap.LocalEquatorial, theory=theory))
    expected = erfa.hd2pa(local.ha.rad, local.dec.rad, SITE.lat.rad)
    frame = build(ap.Horizontal, theory=theory, pressure=1 * u.bar, azimuth_convention="south-west")
    assert np.abs(stars.transform_to(frame).parallactic_angle.rad - expected).max() < 1e-9


def test_polaris_in_antiquity():
    """Reported: +76°10′ on -378-05-17, by ERFA's ltp, without proper motion."""
    polaris, date = c.SkyCoord("2h31m49.09s +89d15m50.8s"), Time(1583129.5, format="jd", scale="tt")
    for theory in ("textbook", "iau"):
        with pytest.warns(ap.AccuracyWarning):
            dec = polaris.transform_to(ap.MeanEquatorial(equinox=date, theory=theory)).dec
        assert abs(dec - c.Angle("76d10m")) < 0.5 * u.arcmin


def test_long_term_precession_is_erfas(rng):
    stars, years = random_stars(rng, 50), rng.uniform(-150_000, -1000, 50)
    with pytest.warns(ap.AccuracyWarning):
        found = stars.transform_to(
            ap.MeanEquatorial(equinox=Time(years, format="jyear"), theory="iau")
        )
    assert mas(found, c.ICRS(stars.cartesian.transform(erfa.ltpb(years)))).max() < 0.01


def test_a_star_at_the_apparent_sidereal_time_is_on_the_meridian(theory):
    """Reported: an hour angle from a J2000 right ascension is out by a minute and more."""
    time = TIME.ut1
    sidereal = time.sidereal_time("apparent", SITE.lon)
    star = c.SkyCoord(sidereal, 20 * u.deg, frame=c.TETE(obstime=time, location=SITE)).icrs
    limit = {"iau": 0.3, "textbook": 2}[theory] * u.arcsec  # polar motion moves the meridian
    assert abs(star.transform_to(build(ap.LocalEquatorial, time, theory=theory)).ha) < limit
    assert (
        abs(star.transform_to(build(ap.Horizontal, time, theory=theory)).parallactic_angle) < limit
    )
