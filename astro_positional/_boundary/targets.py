"""A target, which is a `SkyCoord` or a name, as a source for the engine."""

from typing import Any

from .._stars import is_star, star
from ..engine.sources import Body, Stars
from ..theories.ephemeris import BODIES
from .coordinates import stars_of


def body_of(value: Any, name: str = "body") -> Body:
    """The body that ``value`` names, in any letter case."""
    if not isinstance(value, str) or value.strip().lower() not in BODIES:
        raise ValueError(f"{name} must be one of {', '.join(BODIES)}, not {value!r}")
    return Body(value.strip().lower())


def source_of(value: Any, name: str = "target") -> Stars | Body:
    """A body, a star of the shipped catalogue, or coordinates; places are in degrees."""
    if not isinstance(value, str):
        return stars_of(value, name)
    if value.strip().lower() in BODIES:
        return body_of(value)
    if is_star(value):
        return stars_of(star(value))
    raise ValueError(
        f"{name} must be a SkyCoord, a star of star_catalog() or one of {', '.join(BODIES)}, "
        f"not {value!r}"
    )
