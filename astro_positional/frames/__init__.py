"""The textbook's frames, for `~astropy.coordinates.SkyCoord`.

Each takes ``theory="textbook"`` (the default, also written None) or ``theory="iau"``.
"""

from ._ecliptic import ApparentEcliptic, Ecliptic, HeliocentricEcliptic
from ._equatorial import Apparent, MeanEquatorial, TrueEquatorial
from ._galactic import OldGalactic, TextbookGalactic
from ._local import Horizontal, LocalEquatorial
from ._transforms import connect as _connect

__all__ = [
    "Apparent",
    "ApparentEcliptic",
    "Ecliptic",
    "HeliocentricEcliptic",
    "Horizontal",
    "LocalEquatorial",
    "MeanEquatorial",
    "OldGalactic",
    "TextbookGalactic",
    "TrueEquatorial",
]

_connect([globals()[name] for name in __all__])
