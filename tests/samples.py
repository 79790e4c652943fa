"""Seeded random stars, sites and dates, and the measure of a difference."""

import astropy.units as u
import numpy as np
from astropy.coordinates import EarthLocation, SkyCoord, angular_separation
from astropy.time import Time

import astro_positional as ap

SITE = EarthLocation(lon=25 * u.deg, lat=60.16 * u.deg, height=30 * u.m)
TIME = Time("2021-03-04 21:30")
AIR = {"pressure": 1010 * u.hPa, "temperature": 10 * u.deg_C, "obswl": 0.55 * u.micron}


def latitudes(rng, size):
    """Even over the sphere, with both poles."""
    values = np.degrees(np.arcsin(rng.uniform(-1, 1, size)))
    values[rng.choice(size, 2, replace=False)] = 90, -90
    return values * u.deg


def random_stars(rng, size, **extra):
    return SkyCoord(rng.uniform(0, 360, size) * u.deg, latitudes(rng, size), **extra)


def random_sites(rng, size):
    lon, height = rng.uniform(-180, 180, size) * u.deg, rng.uniform(0, 5000, size) * u.m
    return EarthLocation.from_geodetic(lon, latitudes(rng, size), height)


def random_times(rng, size, first=1974, last=2024, scale="utc"):
    """By default, where every release of astropy's tables reaches."""
    return Time(
        51_544.5 + (rng.uniform(first, last, size) - 2000) * 365.25, format="mjd", scale=scale
    )


def mas(first, second):
    """The angle between the numbers of two coordinates, whatever their frames."""
    a, b = (coord.represent_as("unitspherical") for coord in (first, second))
    return angular_separation(a.lon, a.lat, b.lon, b.lat).to_value(u.mas)


def build(frame, time=TIME, site=SITE, **attributes):
    """Any of our frames, with the date and site that it takes."""
    known = {"obstime": time, "equinox": time, "location": site}
    return frame(**{k: v for k, v in known.items() if k in frame.frame_attributes}, **attributes)


FRAMES = [getattr(ap.frames, name) for name in ap.frames.__all__]
