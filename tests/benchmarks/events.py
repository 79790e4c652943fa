"""Rises, transits and sets."""

import functools
import warnings
from importlib.resources import files

import astropy.units as u
import ephem
import numpy as np
from astropy.coordinates import EarthLocation, SkyCoord
from astropy.time import Time
from skyfield import almanac
from skyfield.api import load, load_file, wgs84

import astro_positional as ap

from .harness import Case, workload

LAT, LON = 47.37, 8.54
LOCATION = EarthLocation(lon=LON, lat=LAT)
START, STOP = Time("2024-01-01"), Time("2025-01-01")


def with_astroplan(function):
    """``function`` of an astroplan observer, without its warnings on targets that never rise."""

    def run():
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            from astroplan import Observer

            return function(Observer(LOCATION))

    return run


def year_of_events(body):
    kernel = load_file(str(files("skyfield_data") / "data" / "de421.bsp"))
    observer, timescale = kernel["earth"] + wgs84.latlon(LAT, LON), load.timescale(builtin=True)

    def skyfield():
        arguments = observer, kernel[body], timescale.utc(2024), timescale.utc(2025)
        return {
            "rise": almanac.find_risings(*arguments)[0],
            "set": almanac.find_settings(*arguments)[0],
            "transit": almanac.find_transits(*arguments),
        }

    def difference(ours, theirs):
        return 86_400 * max(
            np.abs(ours["time"][ours["event"] == event].tt.jd - times.tt).max()
            for event, times in theirs.items()
        )

    def three_days(observer):  # rises and sets only: it has no transit of a moving body
        for day in range(3):
            for event in ("rise", "set"):
                getattr(observer, f"{body}_{event}_time")(START + day * u.day, which="next")

    return Case(
        "Skyfield find_*",
        lambda: ap.find_events(body, START, STOP, LOCATION),
        skyfield,
        difference,
        "s",
        target=5,
        cold_target=1,
        also={"astroplan": (with_astroplan(three_days), 366 / 3)},
    )


workload("a year of Sun events")(functools.partial(year_of_events, "sun"))
workload("a year of Moon events")(functools.partial(year_of_events, "moon"))


@workload("rise times of 20,000 stars")
def many_stars():
    rng, size, part = np.random.default_rng(4), 20_000, 100
    ra, dec = rng.uniform(0, 2 * np.pi, size), np.arcsin(rng.uniform(-1, 1, size))
    stars = SkyCoord(np.degrees(ra), np.degrees(dec), unit="deg")
    observer, star = ephem.Observer(), ephem.FixedBody()
    observer.lat, observer.lon = np.radians([LAT, LON])
    observer.date, observer.pressure, observer.horizon = START.datetime, 0, "-0:34"

    def pyephem():
        days = np.full(size, np.nan)
        for i, (star._ra, star._dec) in enumerate(zip(ra.tolist(), dec.tolist(), strict=True)):
            try:
                days[i] = observer.next_rising(star)
            except ephem.CircumpolarError:
                continue
        return days + 2_415_020

    def difference(ours, theirs):
        return 86_400 * np.nanmax(np.abs(ours.unmasked.jd - theirs)[~ours.mask])

    def subset(observer):
        return observer.target_rise_time(START, stars[::part], "next", -34 * u.arcmin)

    return Case(
        "PyEphem next_rising",
        lambda: ap.rise_time(stars, START, LOCATION),
        pyephem,
        difference,
        "s",
        target=50,
        also={"astroplan": (with_astroplan(subset), part)},
    )
