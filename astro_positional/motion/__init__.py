"""The distances and motions of stars."""

from ._fit import MotionFit, fit_motion
from ._kinematics import (
    Approach,
    closest_approach,
    distance_to_parallax,
    doppler_velocity,
    parallax_to_distance,
    space_velocity,
    tangential_velocity,
    total_proper_motion,
)

__all__ = [
    "Approach",
    "MotionFit",
    "closest_approach",
    "distance_to_parallax",
    "doppler_velocity",
    "fit_motion",
    "parallax_to_distance",
    "space_velocity",
    "tangential_velocity",
    "total_proper_motion",
]
