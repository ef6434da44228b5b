"""What sizing a tank costs."""

from __future__ import annotations

import random
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks import plain_moc
from benchmarks.measure import Figure, best_times
from hydrowiz.applications import find
from hydrowiz.files.sessions.reader import Session, read_session
from hydrowiz.forms.evaluate import evaluate
from hydrowiz.physics.gas import nitrogen

SAMPLES = Path(__file__).parent.parent / "sample_sessions"
NAMES = ("expansion_us", "expansion_metric", "booster_us", "booster_metric")


def _size(session: Session) -> None:
    """Read the answers, pick the tank and find its design volume, with nothing kept from the last case."""
    nitrogen.density.cache_clear()
    assert evaluate(session.application, session.answers, units=session.units).result.status == "ok"


def _long_cycle() -> None:
    """Size an accumulator for a seeded cycle of 50 steps, half of them rests, in all conditions."""
    draw, answers = random.Random(1), {"min_pressure": "140 barg", "max_pressure": "200 barg", "separator": "bladder"}
    for number in range(1, 51):
        answers[f"cycle.{number}.duration"] = f"{draw.uniform(0.3, 3):.2f} s"
        answers[f"cycle.{number}.flow"] = f"{draw.uniform(5, 120) if number % 2 else 0:.1f} L/min"
    nitrogen.density.cache_clear()
    assert evaluate(find("accumulator"), answers, units="metric").result.status == "ok"


def run() -> Iterator[Figure]:
    """Each sample tank against one plain run of the baseline."""
    jobs = [partial(_size, read_session(SAMPLES / f"{name}.toml")) for name in NAMES]
    baseline, cycle, *times = best_times([plain_moc.first_peak, _long_cycle, *jobs], 60)
    for name, time in zip(NAMES, times, strict=True):
        yield Figure(f"Tank, `{name}`", time, "ms", baseline, 0.25)
    yield Figure("Accumulator, a cycle of 50 steps", cycle, "ms", baseline, 4)
