"""Find the reference stars that do not belong.

Clipping at a few standard deviations fails on the usual plate: among ten stars no residual can
reach three times the scatter that it inflates, and two misidentified stars hide each other. So
the stars are ranked by a fit that a minority cannot pull, and each is then tested against the
scatter of the better ones alone.
"""

import itertools
import math

import numpy as np

from ._model import Form

_TRIALS = 400  # with 45% of the stars bad, all the trials fail less than once in 10¹⁰ plates
_JUDGES = 500  # stars enough to rank the trials
_FALSE_ALARM = 0.005


def inliers(form: Form, pixels: np.ndarray, standard: np.ndarray, bent: bool) -> np.ndarray:
    """Which stars to keep. ``bent`` allows for a tangent point that is not yet known."""
    keep = np.isfinite(standard[0])
    index = np.flatnonzero(keep)
    values = standard[:, index].T
    design, count = form.design(pixels[:, index]).swapaxes(0, 1), index.size
    fewest = max(form.constants // 2, count // 2) + 1
    if count <= fewest:
        return keep
    fitted = design @ _robust_fit(design, values, fewest)
    # The bending is about the cube of the field. Allowing for it when it is lost in the noise
    # would only blunt the test.
    noise = np.median(np.hypot(*(values - fitted).T))
    floor = max(1e-8 * form.field, 1e-14)  # rounding is no evidence against a star
    if bent and count > form.constants // 2 + 4 and form.field**3 > noise / 2:
        design = form.design(pixels[:, index], fitted.T).swapaxes(0, 1)
        fitted = design @ _robust_fit(design, values, fewest)
    elif bent:
        floor += form.field**3 / 10  # nor is bending that the stars are too few to fit
    misses, unknowns = values - fitted, design.shape[-1]
    order = np.argsort((misses**2).sum(axis=-1), kind="stable")
    design, misses = design[order], misses[order]

    # The sum of squares of the best m stars, for every m at once, from running normal equations.
    normal = np.cumsum(design.swapaxes(1, 2) @ design, axis=0)[fewest - 1 :]
    right = np.cumsum(design.swapaxes(1, 2) @ misses[..., None], axis=0)[fewest - 1 :]
    explained = right.swapaxes(1, 2) @ np.linalg.pinv(normal, 1e-13, hermitian=True) @ right
    squares = np.cumsum((misses**2).sum(axis=-1))[fewest - 1 :] - explained[:, 0, 0]
    kept = np.arange(fewest, count)
    odds = _chance(squares[:-1], squares[1:], 2 * kept - unknowns, floor)
    # The star tested was picked as the worst of many, and the deeper the cut, the more choices.
    alarms = np.flatnonzero(odds * (kept + 1) * (count - kept) ** 3 < _FALSE_ALARM)
    if alarms.size:
        keep[index[order[kept[alarms[0]] :]]] = False
    return keep


def _chance(
    without: np.ndarray, with_: np.ndarray, freedom: np.ndarray, floor: float
) -> np.ndarray:
    """The probability that noise alone makes a star add so much to the sum of squares.

    This is the F test, which for the star's two degrees of freedom has a closed form. The
    scatter is taken to be at least ``floor``.
    """
    least = freedom * floor**2
    ratio = (np.maximum(without, 0) + least) / (np.maximum(with_, 0) + least)
    return np.minimum(ratio, 1) ** (freedom / 2)


def _robust_fit(design: np.ndarray, values: np.ndarray, majority: int) -> np.ndarray:
    """The constants that best fit the closest ``majority`` of the stars: least trimmed squares."""
    count, _, unknowns = design.shape
    size = unknowns // 2
    rng = np.random.default_rng(0)  # the same stars must always give the same answer
    if math.comb(count, size) <= _TRIALS:
        subsets = np.array(list(itertools.combinations(range(count), size)))
    else:
        subsets = rng.integers(count, size=(_TRIALS, size))  # one with a star twice just fits badly
    systems = design[subsets].reshape(-1, unknowns, unknowns)
    # The trace of damping lets a subset that fixes nothing through, to lose among the trials.
    normal = systems.swapaxes(1, 2) @ systems
    normal += 1e-13 * np.trace(normal, axis1=1, axis2=2)[:, None, None] * np.eye(unknowns)
    right = systems.swapaxes(1, 2) @ values[subsets].reshape(-1, unknowns, 1)
    trials = np.linalg.solve(normal, right)[..., 0]
    judges = rng.permutation(count)[:_JUDGES]
    squares = ((design[judges] @ trials.T - values[judges, :, None]) ** 2).sum(axis=1)
    closest = np.sort(squares, axis=0)[: majority * len(judges) // count]
    best = trials[closest.sum(axis=0).argmin()]
    for _ in range(3):
        core = np.argsort(((design @ best - values) ** 2).sum(axis=-1))[:majority]
        best = np.linalg.lstsq(design[core].reshape(-1, unknowns), values[core].ravel(), None)[0]
    return best
