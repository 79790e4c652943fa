"""Stars, the Sun and the Moon to altitude and azimuth."""

import functools
from importlib.resources import files

import astropy.units as u
import ephem
import erfa
import numpy as np
from astropy.coordinates import AltAz, EarthLocation, SkyCoord, get_body
from astropy.coordinates.erfa_astrom import ErfaAstromInterpolator, erfa_astrom
from astropy.time import Time
from skyfield.api import load, load_file, wgs84

import astro_positional as ap

from .harness import Case, largest_angle_mas, workload

SITE = {"lon_deg": -70.4042, "lat_deg": -24.6272, "height_m": 2635.0}
LOCATION = EarthLocation.from_geodetic(*SITE.values())
MJD = 60_400.1


def random_stars(*shape):
    rng = np.random.default_rng(1)
    return rng.uniform(0, 360, shape), np.degrees(np.arcsin(rng.uniform(-1, 1, shape)))


def fresh_time(mjd):
    return lambda: (Time(mjd, format="mjd"),)


def frame_difference(ours, theirs):
    return largest_angle_mas((ours.az.deg, ours.alt.deg), (theirs.az.deg, theirs.alt.deg))


def against_astropy(stars, mjd, theory, interpolate=False, **targets):
    coord = SkyCoord(*stars, unit="deg")

    def peer(time):
        provider = ErfaAstromInterpolator(300 * u.s) if interpolate else erfa_astrom.get()
        with erfa_astrom.set(provider):
            return coord.transform_to(AltAz(obstime=time, location=LOCATION))

    def ours(time):
        return coord.transform_to(ap.Horizontal(obstime=time, location=LOCATION, theory=theory))

    name = "astropy, interpolated" if interpolate else "astropy AltAz"
    return Case(name, ours, peer, frame_difference, "mas", fresh=fresh_time(mjd), **targets)


def against_erfa(target, **motion):
    ra, dec = random_stars(1_000_000)
    astrom = erfa_astrom.get().apco(AltAz(obstime=Time(MJD, format="mjd"), location=LOCATION))
    given = [np.radians(ra), np.radians(dec)]  # ERFA's own units, converted outside the clock
    if motion:
        pm_ra, pm_dec, parallax, radial = motion.values()
        mas = np.radians(1 / 3.6e6)
        given += [pm_ra * mas / np.cos(given[1]), pm_dec * mas, parallax / 1000, radial]
    to_cirs = erfa.atciq if motion else erfa.atciqz

    def difference(ours, theirs):
        az, zenith = np.degrees(theirs[:2])
        return largest_angle_mas(ours[::-1], (az, 90 - zenith))

    return Case(
        f"ERFA {to_cirs.__name__} + atioq",
        lambda: ap.arrays.altaz(ra, dec, MJD, **SITE, **motion, theory="iau"),
        lambda: erfa.atioq(*to_cirs(*given, astrom), astrom),
        difference,
        "mas",
        target,
    )


@workload("10^6 stars, iau, arrays")
def million_stars():
    return against_erfa(10)


@workload("10^6 stars, iau, SkyCoord")
def million_stars_skycoord():
    return against_astropy(random_stars(1_000_000), MJD, "iau", target=6)


@workload("10^6 moving stars, iau, arrays")
def million_moving_stars():
    rng, size = np.random.default_rng(2), 1_000_000
    return against_erfa(
        8,
        pm_ra_cosdec_mas_yr=rng.normal(0, 100, size),
        pm_dec_mas_yr=rng.normal(0, 100, size),
        parallax_mas=rng.uniform(0, 100, size),
        radial_velocity_km_s=rng.normal(0, 30, size),
    )


@workload("1 star x 200,000 instants, iau")
def one_night():
    night = MJD + np.linspace(0, 0.4, 200_000)
    return against_astropy((101.3, -16.7), night, "iau", interpolate=True, target=8)


@workload("1,000 stars x 1,000 instants, iau")
def grid():
    night = MJD + np.linspace(0, 0.4, 1000)
    return against_astropy(random_stars(1000, 1), night, "iau", interpolate=True, target=6)


def pairs(theory, **targets):
    mjd = np.random.default_rng(3).uniform(MJD - 30 * 365.25, MJD, 50_000)
    return against_astropy(random_stars(50_000), mjd, theory, **targets)


workload("50,000 pairs in 30 years, textbook")(functools.partial(pairs, "textbook", target=200))
workload("50,000 pairs in 30 years, iau")(functools.partial(pairs, "iau", cold_target=4))


def one_by_one(case, ours, difference, **targets):
    """200 calls, each at an instant of its own."""
    instants = (MJD + 0.37 * np.arange(200)).tolist()
    observer, star = ephem.Observer(), ephem.FixedBody()
    star._ra, star._dec = np.radians([101.3, -16.7])
    observer.lon, observer.lat = np.radians([SITE["lon_deg"], SITE["lat_deg"]])
    observer.pressure = 0

    def pyephem(calls):
        for mjd, _ in calls:
            observer.date = mjd - 15_019.5
            star.compute(observer)
            _ = star.alt, star.az

    return Case(
        case.peer_name,
        lambda calls: [ours(mjd, time) for mjd, time in calls],
        lambda calls: [case.peer(time) for _, time in calls],
        lambda ours, theirs: max(map(difference, ours, theirs)),
        "mas",
        fresh=lambda: ([(mjd, Time(mjd, format="mjd")) for mjd in instants],),
        also={"PyEphem": pyephem},
        **targets,
    )


@workload("200 single calls, textbook, arrays")
def single_calls():
    return one_by_one(
        against_astropy((101.3, -16.7), MJD, "textbook"),
        lambda mjd, _: ap.arrays.altaz(101.3, -16.7, mjd, **SITE),
        lambda ours, theirs: largest_angle_mas(ours[::-1], (theirs.az.deg, theirs.alt.deg)),
        target=20,
    )


@workload("200 single calls, textbook, SkyCoord")
def single_calls_skycoord():
    case = against_astropy((101.3, -16.7), MJD, "textbook")
    return one_by_one(case, lambda _, time: case.ours(time), frame_difference, target=1.5)


def body_track(body):
    mjd, part = MJD + np.linspace(0, 365, 100_000), 20
    kernel = load_file(str(files("skyfield_data") / "data" / "de421.bsp"))
    observer = kernel["earth"] + wgs84.latlon(SITE["lat_deg"], SITE["lon_deg"], SITE["height_m"])
    timescale = load.timescale(builtin=True)

    def ours(time):
        frame = ap.Horizontal(obstime=time, location=LOCATION, theory="iau")
        return ap.body_position(body, time, LOCATION).transform_to(frame)

    def peer(time):
        with erfa_astrom.set(ErfaAstromInterpolator(300 * u.s)):
            return get_body(body, time, LOCATION).transform_to(
                AltAz(obstime=time, location=LOCATION)
            )

    def skyfield(_):  # on a part: its nutation takes gigabytes for all the instants at once
        when = timescale.utc(1858, 11, 17 + mjd[::part])
        return observer.at(when).observe(kernel[body]).apparent().altaz()

    also = {"Skyfield": (skyfield, part)}
    return Case(
        "astropy get_body", ours, peer, frame_difference, "mas", 100, None, fresh_time(mjd), also
    )


workload("Sun at 10^5 instants, iau")(functools.partial(body_track, "sun"))
workload("Moon at 10^5 instants, iau")(functools.partial(body_track, "moon"))
