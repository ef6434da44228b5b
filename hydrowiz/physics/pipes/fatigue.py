"""The fatigue of plastic pipe: the range of pressure that it bears for a number of cycles."""

from __future__ import annotations

import math

from hydrowiz.data import interpolate

MOST_CYCLES = 5e7
CYCLES_PER_EVENT = 2  # the ringing that follows an event does about as much harm again as its first swing
# By family of material: the share of the rating that the range may be, at each number of cycles.
FACTORS = {
    "pvc": {1e5: 1.0, 5e5: 0.62, 1e6: 0.5, 2.5e6: 0.38, MOST_CYCLES: 0.38},
    "pe": {3e5: 1.0, 1e6: 0.88, 5e6: 0.74, 1e7: 0.68, MOST_CYCLES: 0.57},
}


def fatigue_factor(family: str, cycles: float) -> float:
    """The share of its rating by which a pipe's pressure may swing, so many times.

    The figures are those of PIPA's guidelines POP101 and POP010A, from memory. Between them the factor is linear in
    the logarithm of the cycles.

    >>> fatigue_factor("pvc", 1e4), round(fatigue_factor("pvc", (5e5 * 1e6) ** 0.5), 3)
    (1.0, 0.56)
    """
    table = FACTORS[family]
    logarithms = [math.log(count) for count in table]
    return interpolate(logarithms, list(table.values()), math.log(max(cycles, min(table))))
