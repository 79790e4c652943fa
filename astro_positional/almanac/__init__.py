"""The Sun, the Moon and the planets: where they are, and when things happen.

Everything here defaults to ``theory="iau"``, works offline, and gives times in UTC.
"""

from ._bodies import BodyEphemeris, apparent_separation, body_ephemeris, body_position
from ._daily import daily_table
from ._events import event_status, find_events
from ._moon import MoonIllumination, moon_illumination, moon_phases
from ._occultations import find_occultations
from ._rising import rise_time, set_time, transit_time
from ._seasons import apsides, seasons
from ._twilight import Twilight, dark_length, day_length, twilight

__all__ = [
    "BodyEphemeris",
    "MoonIllumination",
    "Twilight",
    "apparent_separation",
    "apsides",
    "body_ephemeris",
    "body_position",
    "daily_table",
    "dark_length",
    "day_length",
    "event_status",
    "find_events",
    "find_occultations",
    "moon_illumination",
    "moon_phases",
    "rise_time",
    "seasons",
    "set_time",
    "transit_time",
    "twilight",
]

for _result in (BodyEphemeris, MoonIllumination, Twilight):
    _result.__module__ = __name__  # pickles name this module, so the files are free to move
