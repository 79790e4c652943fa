"""Time a workload beside its peers, in one run, and say how far apart the results are."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np
from astropy.coordinates import angular_separation

from astro_positional.theories.iau import clear_caches

WORKLOADS = {}


@dataclass
class Case:
    """``ours`` and ``peer`` each take what ``fresh`` returns, which is made anew and not timed.

    ``difference`` takes their two results. ``target`` is the ratio to reach with our caches warm,
    ``cold_target`` with them empty. ``also`` maps further peers' names to their functions. One that
    does only a part of the work is given as (function, factor), and its time is scaled up.
    """

    peer_name: str
    ours: Callable
    peer: Callable
    difference: Callable
    unit: str
    target: float | None = None
    cold_target: float | None = None
    fresh: Callable = tuple
    also: dict = field(default_factory=dict)


def workload(name):
    """Register a function that builds a `Case`."""

    def register(build):
        WORKLOADS[name] = build
        return build

    return register


def best_time(function, fresh=tuple, cold=False, budget_s=1.5, most=15):
    """The shortest of several runs, at least two, and the last result."""
    times = []
    while len(times) < 2 or (sum(times) < budget_s and len(times) < most):
        arguments = fresh()
        if cold:
            clear_caches()
        start = time.perf_counter()
        result = function(*arguments)
        times.append(time.perf_counter() - start)
    return min(times), result


def measure(case):
    """Our times with cold and warm caches, the peers', and the largest difference."""
    cold, _ = best_time(case.ours, case.fresh, cold=True)
    warm, ours = best_time(case.ours, case.fresh)
    peer, theirs = best_time(case.peer, case.fresh)
    also = {}
    for name, other in case.also.items():
        function, factor = other if isinstance(other, tuple) else (other, 1)
        also[name] = best_time(function, case.fresh)[0] * factor
    return cold, warm, peer, float(case.difference(ours, theirs)), also


def largest_angle_mas(first, second):
    """The largest separation of two (longitude, latitude) pairs in degrees."""
    angles = (np.radians(np.asarray(angle, dtype=float)) for angle in (*first, *second))
    return np.degrees(np.max(angular_separation(*angles))) * 3.6e6
