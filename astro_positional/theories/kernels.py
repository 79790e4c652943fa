"""Two NumPy calls done faster, for the per-instant and the per-star work alike."""

import numpy as np

from ..formulas._accuracy import extremes
from ..formulas._types import Real


def interpolate(
    x: Real,
    knots: np.ndarray,
    values: np.ndarray,
    left: float | None = None,
    right: float | None = None,
) -> Real:
    """`numpy.interp`, ten times faster for a block that lies between two neighbouring knots."""
    if not isinstance(x, float) and np.size(x) > 1000:
        first, last = extremes(x)
        i = int(knots.searchsorted(first, "right"))
        if 0 < i < len(knots) and last < knots[i]:
            line = x - knots[i - 1]
            line *= (values[i] - values[i - 1]) / (knots[i] - knots[i - 1])
            line += values[i - 1]
            return line
    return np.interp(x, knots, values, left, right)


def matmul(small: np.ndarray, wide: np.ndarray, out: np.ndarray | None = None) -> np.ndarray:
    """``small @ wide``, in strips too small for BLAS to start its own threads.

    Those gain nothing here, stall on a busy machine, and would escape `thread_count`.
    """
    step = 250_000 // small.size
    if wide.shape[1] <= step:
        return np.matmul(small, wide, out=out)
    if out is None:
        out = np.empty((len(small), wide.shape[1]))
    for start in range(0, wide.shape[1], step):
        np.matmul(small, wide[:, start : start + step], out=out[:, start : start + step])
    return out
