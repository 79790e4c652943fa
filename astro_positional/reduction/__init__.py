"""From the catalogue place to the observed place, step by step, and back."""

from ._functions import catalog_place, reduce_place
from ._result import Reduction

__all__ = ["Reduction", "catalog_place", "reduce_place"]
