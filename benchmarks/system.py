"""What the design of a whole system costs. The public networks are in the folder that HYDROWIZ_NETWORKS names."""

from __future__ import annotations

import os
import statistics
import sys
import tomllib
from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path

from benchmarks import plain_moc
from benchmarks.measure import HYDROWIZ, Figure, best_times, time_and_memory
from hydrowiz.api import solve_answers
from tests.support.random_systems import random_rack, random_station

SEEDS = range(9000, 9020)  # nothing was tuned on these
RACK = Path(__file__).parent.parent / "sample_sessions" / "system_rack.toml"


def design(answers: Mapping[str, object], units: str = "metric") -> None:
    """Read the answers, search, and prove what was found."""
    assert solve_answers("system", answers, units, ()).result.status != "invalid", answers


def on_one_core(answers: Mapping[str, object]) -> None:
    """The same, with the other cores out of reach."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {min(cores)})
    try:
        design(answers)
    finally:
        os.sched_setaffinity(0, cores)


def typed_systems() -> Iterator[Figure]:
    """The sample rack, and seeded systems with tight limits."""
    sample = tomllib.loads(RACK.read_text("utf-8"))
    baseline, time = best_times([plain_moc.first_peak, partial(design, sample["answers"], sample["units"])], 5)
    yield Figure("System design, the sample rack", time, "ms", baseline, 100)
    for name, make, target in (("racks", random_rack, 100), ("stations", random_station, None)):
        times = best_times([partial(design, make(seed)) for seed in SEEDS], 0)
        yield Figure(f"System design, median of {len(SEEDS)} {name}", statistics.median(times), "ms", baseline, target)
        yield Figure("The slowest of them", max(times), "ms", baseline)


def public_networks(folder: Path) -> Iterator[Figure]:
    """A design on Net3, and the proof of Net6 through its eleven usual events."""
    net3 = {"network_file": str(folder / "Net3.inp"), "material": "ductile iron", "exempt": "10"}
    baseline, time = best_times([plain_moc.first_peak, partial(design, net3)], 1)
    yield Figure("System design, a power failure on Net3", time, "ms", baseline, 1500)
    net6 = {"network_file": str(folder / "Net6.inp"), "material": "ductile iron", "duration": "60 s", "max_devices": 0}
    words = (f"{key}={value}" for key, value in net6.items())
    seconds, megabytes = time_and_memory(*HYDROWIZ, "calc", "system", *words)
    yield Figure("One minute of Net6 proven in 11 events, as a command", 1e3 * seconds, "ms", baseline, 2000)
    yield Figure("Its memory", megabytes, "MB", most=500)
    if hasattr(os, "sched_setaffinity") and len(os.sched_getaffinity(0)) > 1:
        for name, answers in (("Net3's design", net3), ("Net6's proof", net6)):
            one, every = best_times([partial(on_one_core, answers), partial(design, answers)], 1)
            yield Figure(f"{name} on all cores, against one", every, "ms", one, 1 / 1.6)


def run() -> Iterator[Figure]:
    """Whole designs against one plain run."""
    yield from typed_systems()
    if folder := os.environ.get("HYDROWIZ_NETWORKS"):
        yield from public_networks(Path(folder))
    else:
        print("Set HYDROWIZ_NETWORKS to a folder with Net3.inp and Net6.inp to time those too.", file=sys.stderr)
