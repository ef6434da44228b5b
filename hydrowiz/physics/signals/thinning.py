"""Thin a log for a plot."""

from __future__ import annotations

from hydrowiz.physics.signals.trace import Floats


def thinned(times: Floats, values: Floats, most: int = 1200) -> tuple[list[float], list[float]]:
    """At most about `most` points, with the highest and the lowest of each stretch, so that no peak is lost.

    >>> import numpy as np
    >>> thinned(np.arange(8.0), np.array([1, 9, 1, 0, 1, 1, -5, 2.0]), 4)[1]
    [1.0, 9.0, 0.0, -5.0, 2.0]
    """
    if len(values) <= most:
        return times.tolist(), values.tolist()
    length = -(-2 * len(values) // most)
    parts = ((start, values[start : start + length]) for start in range(0, len(values), length))
    ends = (start + int(place) for start, part in parts for place in (part.argmax(), part.argmin()))
    kept = sorted({0, len(values) - 1, *ends})
    return times[kept].tolist(), values[kept].tolist()
