"""Coordinates in our frames survive being stored."""

import pickle

import astropy.units as u
import pytest
from astropy.coordinates import SkyCoord
from astropy.table import QTable

import astro_positional as ap
from tests.samples import AIR, FRAMES, TIME, build, mas

STARS = SkyCoord([10, 80] * u.deg, [20, -30] * u.deg, [3, 40] * u.pc)


@pytest.mark.parametrize("frame", FRAMES)
@pytest.mark.parametrize("how", ["pickle", "ecsv", "fits"])
@pytest.mark.parametrize("theory", [None, "iau"])
def test_round_trip(tmp_path, frame, how, theory):
    extra = {**AIR, "azimuth_convention": "south-west"} if frame is ap.Horizontal else {}
    stored = STARS.transform_to(build(frame, TIME + [0, 1] * u.day, theory=theory, **extra))
    if how == "pickle":
        found = pickle.loads(pickle.dumps(stored))
    else:
        QTable({"place": stored}).write(tmp_path / f"t.{how}")
        found = QTable.read(tmp_path / f"t.{how}")["place"]
    assert type(found.frame) is frame
    assert found.theory == theory
    assert found.is_equivalent_frame(stored)
    assert mas(found.icrs, STARS).max() < 0.01


def test_defaults_do_not_follow_a_coordinate_back_to_icrs(tmp_path):
    QTable({"place": STARS.transform_to(build(ap.Horizontal)).icrs}).write(tmp_path / "t.ecsv")
    text = (tmp_path / "t.ecsv").read_text()
    assert "theory" not in text
    assert "azimuth_convention" not in text
