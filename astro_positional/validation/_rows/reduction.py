"""The day numbers, and the smaller terms of precession and aberration."""

import astropy.units as u
import numpy as np

from ...formulas import aberration, day_numbers, precession
from ...formulas.constants import J2000_JD, JULIAN_YEAR
from ...formulas.vectors import direction, tangents
from .._sample import Sample, row
from .._standard import Standard, apart, raw


def _equinox(s: Sample) -> tuple[np.ndarray, np.ndarray]:
    """An equinox within a year of each date, and the rotation from ICRS to it."""
    days = s.days + s.uniform("to_equinox", -1, 1) * JULIAN_YEAR
    return days, Standard(days).mean_equator


@row(day_numbers.besselian_day_numbers)
def _besselian_day_numbers(s: Sample) -> u.Quantity:
    equinox, mean = _equinox(s)
    turn = s.standard.true_equator @ raw.tr(mean)
    x, y, _ = raw.rxp(mean, s.standard.geocentre["v"]).T
    ours = day_numbers.besselian_day_numbers(s.days, equinox)[:4]
    return np.abs(np.subtract(ours, (turn[:, 2, 0], -turn[:, 2, 1], y, -x))).max(0) * u.rad


@row(day_numbers.apply_day_numbers)
def _apply_day_numbers(s: Sample) -> u.Quantity:
    (equinox, mean), place = _equinox(s), s.sky(limit=80)
    theirs = raw.rxp(s.standard.true_equator, s.standard.aberrated(raw.trxp(mean, raw.s2c(*place))))
    numbers = day_numbers.besselian_day_numbers(s.days, equinox)
    return apart(day_numbers.apply_day_numbers(*place, numbers, equinox), theirs)


@row(precession.lunisolar_precession)
def _lunisolar_precession(s: Sample) -> u.Quantity:
    before, after = (raw.p06e(J2000_JD, s.days + side * JULIAN_YEAR)[1] for side in (-0.5, 0.5))
    return (sum(precession.lunisolar_precession(s.days)) - (after - before)) * u.rad / u.yr


@row(aberration.elliptic_aberration)
def _elliptic_aberration(s: Sample) -> u.Quantity:
    iau, place = s.standard, (s.longitude("lon"), s.latitude("lat"))
    circular = aberration.aberration_ecliptic(*place, iau.sun_longitude)
    along, across = np.add(circular, aberration.elliptic_aberration(*place, s.days))
    (east, north), p = tangents(*place), direction(*place)
    theirs = raw.rxp(iau.mean_ecliptic, iau.aberrated(raw.trxp(iau.mean_ecliptic, p.T)))
    return raw.sepp((p + along * east + across * north).T, theirs) * u.rad
