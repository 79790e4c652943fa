"""How wrong each approximation is: over its whole range, and for the caller's own stars."""

from ._compare import Comparison, compare
from ._measure import validate

__all__ = ["Comparison", "compare", "validate"]
