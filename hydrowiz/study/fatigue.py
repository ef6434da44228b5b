"""The fatigue of plastic pipe as limits of a study. Its margin is the range of pressure at the worst place."""

from __future__ import annotations

import math
from collections.abc import Sequence

from hydrowiz.data import interpolate
from hydrowiz.study.proof import Study
from hydrowiz.study.verdict import Verdict
from hydrowiz.transient import Limit, Stretch


def fatigue_limits(stretches: Sequence[Stretch]) -> dict[str, Limit]:
    """What to add to a study's limits for these parts of its pipes, each with the range that it may see."""
    return {"fatigue": Limit(True, math.inf, stretches, is_range=True)} if stretches else {}


def following(start: Study, stop: Verdict) -> Study:
    """The study of a pump's start, which makes one cycle with its `stop`: it may peak only a range over that trough."""
    if "fatigue" not in start.limits:
        return start
    limits = {**start.limits, "start_fatigue": Limit(True, math.inf, a_range_from(start, stop, 1))}
    return Study(start.system, start.events, limits, start.ranges, start.installed, start.simulator.cancel)


def a_range_from(study: Study, verdict: Verdict, share: float) -> list[Stretch]:
    """Bounds at the points of each plastic pipe: this share of its range over the verdict's lowest pressure there.

    With a `share` under zero they lie under its highest pressure.
    """
    stretches, bounds = study.limits["fatigue"].stretches, []
    envelopes = {pipe: verdict.envelope(pipe) for pipe in {stretch.pipe for stretch in stretches}}
    for pipe, start, end, allowed in stretches:
        distances, highest, lowest = envelopes[pipe]
        for at in (start, *(at for at in distances if start < at < end), end):
            reached = interpolate(distances, lowest if share > 0 else highest, at)
            bounds.append(Stretch(pipe, at, at, reached + share * allowed))
    return bounds
