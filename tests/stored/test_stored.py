"""Files as each format version wrote them still open whole. Never regenerate them.

Version 1 was written with astropy 7.0 and NumPy 1.26, the oldest that the package supports.
"""

import pickle
from pathlib import Path

import astropy.units as u
import pytest
from astropy.coordinates import SkyCoord
from astropy.table import QTable

from tests.samples import mas

FRAMES = (
    "apparent apparentecliptic ecliptic heliocentricecliptic horizontal localequatorial "
    "meanequatorial oldgalactic textbookgalactic trueequatorial"
)


@pytest.mark.parametrize("name", ["table.ecsv", "table.fits", "columns.pickle"])
def test_version_1(name):
    path = Path(__file__).parent / "1" / name
    if path.suffix == ".pickle":
        stored = pickle.loads(path.read_bytes())
    else:  # astropy reads times from FITS only on request
        stored = QTable.read(path, **({"astropy_native": True} if path.suffix == ".fits" else {}))
    stars = SkyCoord([10, 80] * u.deg, [20, -30] * u.deg)
    for frame in FRAMES.split():
        coord = stored[frame]
        assert (coord.frame.name, coord.theory) == (frame, "iau")
        assert mas(coord.icrs, stars).max() < 1
        assert u.allclose(coord.icrs.distance, [3, 40] * u.pc)
    assert stored["horizontal"].azimuth_convention == "south-west"
    assert stored["julian"].julian_calendar[0] == "-0567-07-04T06:00:00.000"
    assert stored["historical"].jd.tolist() == [2299160, 2299161]
