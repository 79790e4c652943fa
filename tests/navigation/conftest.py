import astropy.units as u
import numpy as np
import pytest
from skyfield.api import Star, wgs84

import astro_positional as ap

RADII_KM = {"sun": 696_000, "moon": 1737.4}
LIMBS = {"lower": -1, "centre": 0, "upper": 1}


class Sky:
    """Observations made by Skyfield from JPL DE421."""

    def __init__(self, kernel, timescale):
        self.kernel, self.timescale = kernel, timescale

    def body(self, name):
        if name.islower():
            return self.kernel[name if name in ("sun", "moon", "venus") else f"{name} barycenter"]
        (row,) = (row for row in ap.star_catalog() if row["name"] == name)
        return Star(
            ra_hours=row["ra"].value / 15,
            dec_degrees=row["dec"].value,
            ra_mas_per_year=row["pmra"].value,
            dec_mas_per_year=row["pmdec"].value,
            parallax_mas=row["parallax"].value,
            epoch=self.timescale.J(1991.25),
        )

    def geocentric(self, name, time):
        """Greenwich hour angle and declination in degrees, and the distance in km."""
        t = self.timescale.from_astropy(time)
        ra, dec, distance = (
            self.kernel["earth"].at(t).observe(self.body(name)).apparent().radec("date")
        )
        return (t.gast - ra.hours) * 15 % 360, dec.degrees, distance.km

    def seen(self, name, time, lon, lat):
        observer = self.kernel["earth"] + wgs84.latlon(lat, lon)
        return observer.at(self.timescale.from_astropy(time)).observe(self.body(name)).apparent()

    def altitude(self, name, time, lon, lat):
        """Airless and topocentric, which for a star is also the corrected altitude."""
        return self.seen(name, time, lon, lat).altaz()[0].degrees * u.deg

    def limb(self, name, time, lon, lat, limb):
        """The airless altitude of a limb."""
        alt, _, distance = self.seen(name, time, lon, lat).altaz()
        return (alt.radians + LIMBS[limb] * np.arcsin(RADII_KM.get(name, 0) / distance.km)) * u.rad

    def sextant(self, name, time, lon, lat, limb="centre", eye_m=0.0):
        """The reading, through Skyfield's air, above a horizon that dips as in the almanacs."""
        from skyfield.earthlib import refract

        airless = self.limb(name, time, lon, lat, limb).to_value(u.deg)
        return refract(airless, 10.0, 1010.0) * u.deg + 0.0293 * np.sqrt(eye_m) * u.deg


@pytest.fixture(scope="session")
def sky(de421, timescale):
    return Sky(de421, timescale)
