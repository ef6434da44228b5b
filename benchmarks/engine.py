"""What a whole pick costs, with and without a compiler."""

from __future__ import annotations

import itertools
import json
import os
import subprocess
import sys
from collections.abc import Iterator
from functools import partial

from benchmarks import kernel, plain_moc
from benchmarks.measure import Figure, best_times, pick, sample
from hydrowiz import calc
from tests.support import random_lines

TARGETS = {  # in baseline runs
    "guide_surge": 6,
    "surge_us": 6,
    "surge_metric": 6,
    "transfer_us": 1.8,
    "suction_us": 3.6,
    "pulsation_metric": 2,
    "thermal_us": 1.6,
    "accumulator_us": 1,
}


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


def worst_of_spread() -> tuple[str, float, float]:
    """The name of the slowest of the lines, its time, and the baseline's beside it."""
    lines = list(spread())
    times = best_times([partial(pick, "surge", answers) for _, answers in lines], 0)
    slowest = [line for _, line in sorted(zip(times, lines, strict=True), reverse=True)[:6]]
    jobs = [plain_moc.first_peak, *(partial(pick, "surge", answers) for _, answers in slowest)]
    baseline, *times = best_times(jobs, 3)
    worst, (name, _) = max(zip(times, slowest, strict=True))
    return name, worst, baseline


def hard_cases() -> list[dict[str, str]]:
    """Seeded hilly lines, and lines that nothing fits, whose cures must be searched for."""
    water = {"fluid": "water", "size": "16", "length": "7000", "velocity": "8", "line_pressure": "100"}
    creeping = water | {"size": "4", "velocity": "0.007", "line_pressure": "400", "flow_pressure": "100"}
    tight = water | {"size": "4", "length": "2000", "velocity": "6", "line_pressure": "125", "max_pressure": "126"}
    hilly = map(random_lines.hilly_line, range(9000, 9100))
    return [water, water | {"valve_stroke_time": "5"}, creeping, tight, *hilly]


def run() -> Iterator[Figure]:
    """A design in all conditions against one plain run."""
    assert abs(plain_moc.first_peak()[0] / 149.7 - 1) < 0.01
    baseline, *times = best_times([plain_moc.first_peak, *map(sample, TARGETS)], 15)
    for (name, target), time in zip(TARGETS.items(), times, strict=True):
        yield Figure(f"A whole pick, `{name}`", time, "ms", baseline, target)

    name, worst, baseline = worst_of_spread()
    yield Figure(f"Surge pick, worst of 180 lines ({name})", worst, "ms", baseline, 40)
    cases = hard_cases()
    times = sorted(best_times([partial(calc, "surge", case) for case in cases], 0))
    yield Figure(f"Surge with its cures, median of {len(cases)} hard cases", times[len(times) // 2], "ms")
    yield Figure("The slowest of them", times[-1], "ms", most=1000)

    command = [sys.executable, "-m", "benchmarks.engine"]
    printed = subprocess.check_output(command, env=os.environ | {"HYDROWIZ_KERNEL": "plain"})
    yield from (Figure(f"With no compiler: {what}", time, "ms", base) for what, time, base in json.loads(printed))


def _plain_figures() -> list[tuple[str, float, float]]:
    """What `run` asks of a second process, which has the plain kernel."""
    jobs = {
        "a bare line of 40 points, 600 steps": kernel.ours(1, step := 1 / 14, 600 * step),
        "a whole pick, `guide_surge`": sample("guide_surge"),
    }
    baseline, *times = best_times([plain_moc.first_peak, *jobs.values()], 1)
    return [(name, time, baseline) for name, time in zip(jobs, times, strict=True)]


if __name__ == "__main__":
    print(json.dumps(_plain_figures()))
