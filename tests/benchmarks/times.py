"""Sidereal time and barycentric dates."""

import astropy.units as u
import numpy as np
from astropy.coordinates import SkyCoord

import astro_positional as ap

from .harness import Case, workload
from .places import LOCATION, MJD, fresh_time

YEAR = MJD + np.linspace(0, 365, 100_000)


@workload("sidereal time at 10^5 instants, iau")
def sidereal_time():
    return Case(
        "astropy sidereal_time",
        lambda time: ap.sidereal_time(time, LOCATION, theory="iau"),
        lambda time: time.sidereal_time("apparent", LOCATION),
        lambda ours, theirs: np.abs((ours - theirs).wrap_at("180d").hour).max() * 3.6e9,
        "us",
        50,
        fresh=fresh_time(YEAR),
    )


@workload("BJD at 10^5 instants, iau")
def barycentric_date():
    star = SkyCoord(101.3, -16.7, unit="deg")
    return Case(
        "astropy light_travel_time",
        lambda time: ap.barycentric_time(star, time, LOCATION, theory="iau"),
        lambda time: time.tdb + time.light_travel_time(star, location=LOCATION),
        lambda ours, theirs: np.abs((ours - theirs).to_value(u.us)).max(),
        "us",
        50,
        fresh=fresh_time(YEAR),
    )
