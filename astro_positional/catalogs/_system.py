"""The frame, equinox and epoch of a catalogue, as stated or as its columns imply."""

import re
from typing import Any

import astropy.units as u
import erfa
import numpy as np
from astropy.coordinates import BaseCoordinateFrame, frame_transform_graph
from astropy.table import Table
from astropy.time import Time

from .._boundary.coordinates import epoch_of
from ._columns import Position, key_of

_YEAR = re.compile(r"([JB]?) ?(-?\d{1,4}(?:\.\d*)?)", re.I)
_DESCRIBED = re.compile(r"\bEp(?:och)? ?= ?([JB]?\d{4}(?:\.\d+)?)", re.I)
_FRAMES = {"icrs": "icrs", "eq_fk5": "fk5", "fk5": "fk5", "eq_fk4": "fk4", "fk4": "fk4"}
_GAIA_RELEASES = {"dr3name": 2016.0, "edr3name": 2016.0, "dr2name": 2015.5}
_HIPPARCOS = {"rarad", "raicrs", "radeg", "rahms"}
_SIMBAD = {"mainid", "plxvalue", "rvzradvel", "coobibcode"}


def as_epoch(value: Any, name: str) -> Time:
    """An epoch or equinox from a `Time`, ``"B1950"``, ``"J2000"``, or a year.

    A bare year is Besselian up to 1983 and Julian after it, as in FITS.
    """
    if isinstance(value, Time) and value.isscalar:
        return value
    if isinstance(value, u.Quantity) and value.unit == u.yr:
        value = value.value
    match = _YEAR.fullmatch(str(value).strip())
    if not match:
        raise ValueError(f"{name} must be one year, such as 2016.0, J2000 or B1950, not {value!r}")
    year = float(match[2])
    besselian = match[1].upper() == "B" or (not match[1] and year < 1984)
    return Time(year, format="byear" if besselian else "jyear", scale="tt")


def epoch_name(time: Time) -> str:
    """Such as J2016.0 or B1950.0."""
    besselian = time.format.startswith("byear")
    year = erfa.epb(time.jd1, time.jd2) if besselian else epoch_of(time)
    return f"{'B' if besselian else 'J'}{round(float(year), 4)}"


def frame_of(frame: Any, equinox: Any) -> BaseCoordinateFrame | None:
    """The frame that the caller states, if any. An equinox alone means FK4 or FK5."""
    equinox = None if equinox is None else as_epoch(equinox, "equinox")
    if frame is None:
        if equinox is None:
            return None
        frame = "fk4" if equinox.format.startswith("byear") else "fk5"
    if isinstance(frame, str):
        kind = frame_transform_graph.lookup_name(frame.strip().lower())
        if kind is None:
            raise ValueError(f"frame must be icrs, fk5, fk4, galactic or the like, not {frame!r}")
        frame = kind()
    if not isinstance(frame, BaseCoordinateFrame):
        raise TypeError(f"frame must be a frame or its name, not {type(frame).__name__}")
    if equinox is None:
        return frame.replicate_without_data()
    if "equinox" not in frame.frame_attributes:
        raise ValueError(f"the frame {frame.name} has no equinox; did you mean fk5?")
    return type(frame)(**{**_attributes(frame), "equinox": equinox})


def _attributes(frame: BaseCoordinateFrame) -> dict[str, Any]:
    names = (name for name in frame.frame_attributes if not frame.is_frame_attr_default(name))
    return {name: getattr(frame, name) for name in names}


def tells_frame(table: Table, position: Position) -> bool:
    """Whether the columns' names or the file say anything of the frame."""
    keys = {str(key).upper() for key in (*table.meta, *(table[position.ra[0]].info.meta or ()))}
    return bool(position.system or keys & {"SYSTEM", "RADESYS", "RADECSYS", "EQUINOX"})


def implied_frame(table: Table, position: Position) -> BaseCoordinateFrame:
    """The frame by the columns' names, a VOTable's COOSYS or a FITS header; else the ICRS."""
    if "1950" in position.system:
        return frame_of("fk4", None)
    stated = {key.upper(): value for key, value in table.meta.items() if isinstance(key, str)}
    own = table[position.ra[0]].info.meta or {}
    system, equinox = own.get("system"), own.get("equinox")
    if not (system or position.system):
        system, equinox = stated.get("RADESYS") or stated.get("RADECSYS"), stated.get("EQUINOX")
    name = _FRAMES.get(str(system).strip().lower())
    frame = None if name == "icrs" else frame_of(name, equinox or None)
    # The archives label positions in the ICRS as FK5 J2000 without turning them by the 0.03″.
    if frame is None or (frame.name == "fk5" and np.isclose(epoch_of(frame.equinox), 2000.0)):
        return frame_of("icrs", None)
    return frame


def implied_epoch(table: Table, position: Position) -> tuple[Time, str] | None:
    """The epoch of a position and what tells it, if anything does."""
    name = position.ra[0]
    column, keys = table[name].info, set(map(key_of, table.colnames))
    if match := _DESCRIBED.search(column.description or ""):
        return as_epoch(match[1], name), f"the description of {name}"
    if stated := (column.meta or {}).get("epoch"):
        return as_epoch(stated, name), f"the coordinate system of {name}"
    if position.system[-4:] in ("1950", "2000"):
        return as_epoch(position.system[-4:], name), f"the name {name}"
    for key, year in _GAIA_RELEASES.items():
        if key in keys and position.system == "icrs":
            return as_epoch(year, name), "VizieR's names for Gaia"
    if key_of(name) in _HIPPARCOS and {"hip", "plx", "pmde"} <= keys and "source" not in keys:
        return as_epoch("J1991.25", name), "VizieR's names for Hipparcos"
    if keys & _SIMBAD and not position.system:
        return as_epoch("J2000", name), "SIMBAD's names"
    return None
