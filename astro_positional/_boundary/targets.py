"""A target, which is a `SkyCoord` or a name, as a source for the engine."""

from typing import Any

import numpy as np

from .._stars import is_star, star
from ..engine.sources import Body, Stars
from ..formulas._types import Real
from ..theories.ephemeris import BODIES
from .coordinates import as_coordinate, position_mask, stars_of


def body_of(value: Any, name: str = "body") -> Body:
    """The body that ``value`` names, in any letter case."""
    if not isinstance(value, str) or value.strip().lower() not in BODIES:
        raise ValueError(f"{name} must be one of {', '.join(BODIES)}, not {value!r}")
    return Body(value.strip().lower())


def _are_names(value: Any) -> bool:
    listed = isinstance(value, (list, tuple)) or (isinstance(value, np.ndarray) and value.ndim == 1)
    return listed and all(isinstance(item, str) for item in value)


def target_mask(value: Any) -> Real | None:
    """Where a target's direction is masked."""
    return (
        None if isinstance(value, str) or _are_names(value) else position_mask(as_coordinate(value))
    )


def source_of(value: Any, name: str = "target") -> Stars | Body:
    """A body, stars of the shipped catalogue, or coordinates; places are in degrees."""
    if _are_names(value):
        if bodies := [item for item in value if item.strip().lower() in BODIES]:
            raise ValueError(f"{name} takes one body a call, not a list that holds {bodies[0]!r}")
        return stars_of(star(value))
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
