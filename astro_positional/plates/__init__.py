"""Astrometry of a plate or an image against reference stars."""

from ._plate import Plate
from ._projection import from_standard_coordinates, standard_coordinates
from ._solve import solve_plate

__all__ = ["Plate", "from_standard_coordinates", "solve_plate", "standard_coordinates"]
