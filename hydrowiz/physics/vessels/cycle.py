"""A machine's cycle, as the liquid that it draws from an accumulator and its pump."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple


class CycleStep(NamedTuple):
    """A time for which the machine draws an even flow."""

    duration: float
    flow: float


class Draw(NamedTuple):
    """The liquid that a vessel gives from full, and the time in which it does."""

    volume: float
    duration: float


def mean_flow(steps: Sequence[CycleStep]) -> float:
    """The least that a pump must give."""
    return sum(step.duration * step.flow for step in steps) / sum(step.duration for step in steps)


def deepest_draw(steps: Sequence[CycleStep], pump_flow: float) -> Draw:
    """The furthest that the machine runs ahead of a pump of at least the mean flow, which stops at a full vessel.

    A draw may run on from the end of one cycle into the next, so two are followed.

    >>> deepest_draw([CycleStep(2, 1.0), CycleStep(8, 0.0)], 0.25)
    Draw(volume=1.5, duration=2.0)
    """
    deepest = now = Draw(0.0, 0.0)
    for duration, flow in (*steps, *steps):
        volume = now.volume + (flow - pump_flow) * duration
        now = Draw(volume, now.duration + duration) if volume > 1e-9 * pump_flow * duration else Draw(0.0, 0.0)
        if now.volume > deepest.volume * (1 + 1e-9):
            deepest = now
    return deepest
