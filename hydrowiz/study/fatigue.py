"""The fatigue of plastic pipe as a limit of a study. Its margin is the range of pressure at the worst place."""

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


def following(study: Study, before: Verdict) -> Study:
    """A study whose events take turns with those of a verdict, as a pump's start does with its stop.

    The two make one cycle, so its peaks must stay within the allowed range of the troughs that went `before`.
    """
    if "fatigue" not in study.limits:
        return study
    ceilings = []
    stretches = study.limits["fatigue"].stretches
    envelopes = {pipe: before.envelope(pipe) for pipe in {stretch.pipe for stretch in stretches}}
    for pipe, start, end, allowed in stretches:
        distances, _, lowest = envelopes[pipe]
        places = [start, *(at for at in distances if start < at < end), end]
        ceilings += [Stretch(pipe, at, at, interpolate(distances, lowest, at) + allowed) for at in places]
    limits = {**study.limits, "start_fatigue": Limit(True, math.inf, ceilings)}
    return Study(study.system, study.events, limits, study.ranges, study.installed, study.simulator.cancel)
