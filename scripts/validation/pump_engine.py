"""The harmonic solution of a pump's line, against the transient engine run to a steady cycle."""

from __future__ import annotations

import itertools
import statistics

from tests.support import random_pumps
from tests.support.helpers import NOMINAL
from tests.support.pump_reference import System

DISCHARGES, INLETS = 60, 20


def report() -> str:
    """A row for each side of the pump."""
    rows = []
    for name, count, draw in (
        ("pulsation", DISCHARGES, random_pumps.one_speed),
        ("suction", INLETS, random_pumps.inlet),
    ):
        systems = (System(name, draw(seed) | NOMINAL) for seed in itertools.count())
        picks = itertools.islice((system for system in systems if system.result.status == "ok"), count)
        misses = [random_pumps.against_engine(system)[0] for system in picks]
        median, over = statistics.median(map(abs, misses)), sum(abs(miss) > 0.05 for miss in misses)
        rows.append(f"| `{name}` | {count} | {median:.1%} | {min(misses):+.1%} to {max(misses):+.1%} | {over} |")
    method = (
        "Seeded pumps of every kind were given a unit, and each was then run in the transient engine until its cycle"
        " was steady. There the port is a short pipe, friction and the port's loss follow their square laws, and the"
        " gas is ideal. The engine has no damping at the wall, so that is left out of both."
        " The pump's flow has the same shape in both, written twice (`tests/support/pump_reference.py`)."
        " The difference is that of the peak, the low or the whole swing, whichever is largest, as a share of the"
        " engine's swing."
    )
    head = ["| Duty | Cases | Median difference | Range | Over 5% |", "|---|---|---|---|---|"]
    return "\n".join([method, "", *head, *rows])
