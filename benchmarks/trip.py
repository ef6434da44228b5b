"""What the design of a pumped main's vessel costs."""

from __future__ import annotations

import math
import os
import statistics
import tempfile
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path

from benchmarks import plain_moc
from benchmarks.measure import Figure, best_times, pick
from tests.support.random_mains import main_with_air_valves, random_main
from tests.support.trip_cases import MAINS, answers_of

FIRST_SEED = 9000  # nothing was tuned on these


def design(answers: Mapping[str, object]) -> None:
    """Read the answers, search every size, prove the pick, and study its start, with nothing kept from before."""
    if "profile_file" in answers:
        os.utime(str(answers["profile_file"]))  # a file that has changed is read again
    pick("trip", answers, "metric")


def rolling_ground(points: int) -> Iterator[tuple[float, float]]:
    """The chainages and elevations of line C, with waves in its ground."""
    for number in range(points):
        chainage = 3000 * number / (points - 1)
        slope = min(chainage / 100, 15) + max(chainage - 1500, 0) * 40 / 1500
        yield round(chainage, 2), round(slope - 3 * math.sin(chainage * math.pi / 500) ** 2, 2)


def typed(points: int) -> dict[str, object]:
    """That line, with so many points among its answers."""
    profile = [{"chainage": chainage, "elevation": elevation} for chainage, elevation in rolling_ground(points)]
    return answers_of(MAINS["C"], max_pressure=9, profile=profile)


def surveyed(folder: Path, points: int) -> dict[str, object]:
    """The same from a file."""
    rows = ["chainage (m),elevation (m)", *(f"{along:.2f},{height:.2f}" for along, height in rolling_ground(points))]
    path = folder / f"survey of {points}.csv"
    path.write_text("\n".join(rows), "utf-8")
    answers = answers_of(MAINS["C"], max_pressure=9, profile_file=str(path))
    del answers["profile"]
    return answers


def run() -> Iterator[Figure]:
    """Whole designs against one plain run, and a long profile against a short one."""
    line_c = partial(design, answers_of(MAINS["C"], max_pressure=9, connection_size="DN200"))
    baseline, time = best_times([plain_moc.first_peak, line_c], 10)
    yield Figure("Trip design, line C", time, "ms", baseline, 15)

    for name, make, count in (("mains", random_main, 100), ("mains with air valves", main_with_air_valves, 30)):
        jobs = {seed: partial(design, make(seed)) for seed in range(FIRST_SEED, FIRST_SEED + count)}
        times = dict(zip(jobs, best_times(list(jobs.values()), 0), strict=True))
        slowest = sorted(jobs, key=times.__getitem__)[-3:]
        baseline, *again = best_times([plain_moc.first_peak, *(jobs[seed] for seed in slowest)], 1)
        yield Figure(f"Trip design, median of {count} {name}", statistics.median(times.values()), "ms", baseline)
        worst, seed = max(zip(again, slowest, strict=True))
        yield Figure(f"The slowest of them (seed {seed})", worst, "ms", baseline, 150)

    with tempfile.TemporaryDirectory() as folder:
        short, long = best_times([partial(design, surveyed(Path(folder), points)) for points in (100, 10_000)], 4)
    yield Figure("Trip design from a file of 10,000 points, against one of 100", long, "ms", short, 2)
    short, long = best_times([partial(design, typed(points)) for points in (100, 10_000)], 4)
    yield Figure("The same with the points typed or pasted", long, "ms", short, 2)
