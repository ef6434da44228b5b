"""What sizing a tank costs."""

from __future__ import annotations

import random
from collections.abc import Iterator

from benchmarks import plain_moc
from benchmarks.measure import Figure, best_times, pick, sample

NAMES = ("expansion_us", "expansion_metric", "booster_us", "booster_metric")


def _long_cycle() -> None:
    """Size an accumulator for a seeded cycle of 50 steps, half of them rests, in all conditions."""
    draw, answers = random.Random(1), {"min_pressure": "140 barg", "max_pressure": "200 barg", "separator": "bladder"}
    for number in range(1, 51):
        answers[f"cycle.{number}.duration"] = f"{draw.uniform(0.3, 3):.2f} s"
        answers[f"cycle.{number}.flow"] = f"{draw.uniform(5, 120) if number % 2 else 0:.1f} L/min"
    pick("accumulator", answers, "metric", must_fit=True)


def run() -> Iterator[Figure]:
    """Each sample tank against one plain run of the baseline."""
    baseline, cycle, *times = best_times([plain_moc.first_peak, _long_cycle, *map(sample, NAMES)], 60)
    for name, time in zip(NAMES, times, strict=True):
        yield Figure(f"Tank, `{name}`", time, "ms", baseline, 0.25)
    yield Figure("Accumulator, a cycle of 50 steps", cycle, "ms", baseline, 4)
