"""What a pick costs."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks import plain_moc
from benchmarks.measure import Figure, best_times
from hydrowiz import applications
from hydrowiz.core.evaluate import evaluate
from hydrowiz.files.sessions import read_session
from hydrowiz.physics import nitrogen, pipes
from tests.support import peer

SAMPLES = Path(__file__).parent.parent / "sample_sessions"


def pick(application: str, answers: list[tuple[str, str]], units: str = "us") -> str:
    """Read the answers, try every model, prove the pick and run its rebound, with nothing kept from the last case."""
    nitrogen.density.cache_clear()
    pipes.friction_factor.cache_clear()
    status = evaluate(applications.find(application), answers, units=units).result.status
    assert status != "invalid", answers
    return status


def spread() -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Lines from 10 ft to 20 miles, of 1 to 200 sections, closing in up to 60 s: small, large, and barely moving."""
    lengths, counts, times = (10, 100, 1200, 10_000, 105_600), (1, 5, 200), (0, 0.5, 5, 60)
    flows = ((("3", "2.5"), 6), (("6", "8"), 6), (("6", "8"), 0.9))
    for feet, count, time, (sizes, velocity) in itertools.product(lengths, counts, times, flows):
        answers = {
            "fluid": "water",
            "closing_time": str(time),
            "velocity": str(min(velocity, 2) if feet > 5000 else velocity),
        }
        answers["line_pressure"] = "700" if feet > 50_000 else "130"
        for number in range(1, count + 1):
            answers |= {f"pipes.{number}.size": sizes[number % 2], f"pipes.{number}.length": str(feet / count)}
        yield f"{feet:,} ft, {count} sections, {time:g} s", list(answers.items())


def _sample(name: str) -> partial[str]:
    session = read_session(SAMPLES / f"{name}.toml")
    return partial(pick, session.application.name, session.answers, session.units)


def run() -> Iterator[Figure]:
    """A surge pick against one plain run, and the other duties against a surge pick."""
    peak, steps = plain_moc.first_peak()
    assert abs(peak / 149.7 - 1) < 0.01
    others = ("transfer_us", "transfer_metric", "suction_us", "pulsation_metric", "accumulator_us")
    rthym = partial(peer.first_peak, gas_volume=50_000, seconds=steps * 1200 / 4200 / 40)
    jobs = [plain_moc.first_peak, rthym, *map(_sample, ("guide_surge", "surge_us", *others))]
    baseline, compiled, guide, friction, *rest = best_times(jobs, 60)
    yield Figure(f"rthym-moc (C++), the baseline's one run of {steps} steps", compiled, "ms", baseline)
    yield Figure("Surge pick, the guide's example", guide, "ms", baseline, 1)
    yield Figure("Surge pick, `surge_us`", friction, "ms", baseline, 1)
    for name, time in zip(others, rest, strict=True):
        yield Figure(f"`{name}`, against the guide's surge pick", time, "ms", guide, 1)

    lines = list(spread())
    times = best_times([partial(pick, "surge", answers) for _, answers in lines], 3)
    slowest = [line for _, line in sorted(zip(times, lines, strict=True), reverse=True)[:8]]
    baseline, *times = best_times(
        [plain_moc.first_peak, *(partial(pick, "surge", answers) for _, answers in slowest)], 25
    )
    worst, (name, _) = max(zip(times, slowest, strict=True))
    yield Figure(f"Surge pick, worst of {len(lines)} lines ({name})", worst, "ms", baseline, 4)
