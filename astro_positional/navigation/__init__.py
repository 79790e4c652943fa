"""Celestial navigation: from the sextant's reading to a position.

`correct_altitude` turns a reading into the corrected altitude, of the body's centre, airless
and as seen from the Earth's centre, which all the other functions take. They work from Greenwich
hour angle and declination, as with a printed almanac, and so leave out polar motion and diurnal
aberration: together under 0.02 nautical miles.
"""

from ._almanac import AlmanacEntry, almanac_entry, greenwich_hour_angle
from ._fix import Fix, fix_position
from ._intercept import LineOfPosition, line_of_position
from ._sextant import SextantCorrections, correct_altitude
from ._sights import (
    latitude_from_noon,
    latitude_from_polaris,
    longitude_from_noon,
    longitude_from_time_sight,
)

__all__ = [
    "AlmanacEntry",
    "Fix",
    "LineOfPosition",
    "SextantCorrections",
    "almanac_entry",
    "correct_altitude",
    "fix_position",
    "greenwich_hour_angle",
    "latitude_from_noon",
    "latitude_from_polaris",
    "line_of_position",
    "longitude_from_noon",
    "longitude_from_time_sight",
]
