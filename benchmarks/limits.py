"""What a vessel's limits cost beside its design, and a maintenance round beside the proofs of its vessels."""

from __future__ import annotations

import random
import statistics
import tempfile
import time
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import count, islice
from pathlib import Path

from benchmarks.measure import Figure, best_times
from hydrowiz.files.replay import Options, Solver, tasks
from hydrowiz.files.sessions.saving import session_text
from hydrowiz.forms.evaluate import Outcome
from hydrowiz.results.result import Value
from tests.support import limits_rerun, random_lines, random_mains, random_pumps
from tests.support.helpers import solved

FIRST_SEED = 20_000  # nothing was tuned on these
Answers = Mapping[str, object]
_DRAWS = {
    "surge": (random_lines.hilly_line, "us"),
    "trip": (random_mains.random_main, "metric"),
    "pulsation": (random_pumps.one_speed, "us"),
    "accumulator": (limits_rerun.random_accumulator, "us"),
}


def designs(application: str) -> Iterator[tuple[Answers, Outcome]]:
    """The seeded cases that get a vessel with a precharge."""
    draw, units = _DRAWS[application]
    for answers in map(draw, count(FIRST_SEED)):
        outcome = solved(application, answers, units)
        if outcome.result.pick and outcome.result.pick.details["precharge"]:
            yield answers, outcome


def design_and_limits(application: str, answers: Answers) -> tuple[float, float]:
    """The best times of each, in ms of the processor, over all its threads."""
    rounds = []
    for _ in range(2):
        start = time.process_time()
        outcome = solved(application, answers, _DRAWS[application][1])
        designed = time.process_time()
        outcome.with_limits()
        rounds.append((1e3 * (designed - start), 1e3 * (time.process_time() - designed)))
    return min(design for design, _ in rounds), min(limits for _, limits in rounds)


def write_round(folder: Path, vessels: Mapping[str, int]) -> list[str]:
    """Sessions, and `round.csv`, in which each has from 75% to 105% of its gas. Returns the sessions' names."""
    dice, names, rows = random.Random(FIRST_SEED), [], ["application,session,charging_temperature,gauge_reading"]
    for application, number in vessels.items():
        for _, outcome in islice(designs(application), number):
            assert outcome.case and outcome.result.pick
            charge, at = (outcome.result.pick.details[key] for key in ("precharge", "precharge_temperature"))
            assert isinstance(charge, Value) and isinstance(at, Value)
            path = folder / f"vessel {len(names)}.toml"
            path.write_text(session_text(outcome.case, outcome), "utf-8")
            names.append(str(path))
            rows.append(f"precharge,{path.name},{at.si:.2f} K,{charge.si * dice.uniform(0.75, 1.05) / 1e5:.4f} bara")
    (folder / "round.csv").write_text("\n".join(rows), "utf-8")
    return names


def replay(names: list[str]) -> None:
    """Solve every case of these files."""
    for case in map(Solver(Options()).solve, tasks(names, Options())):
        assert case.outcome.result.status != "invalid", case.outcome.result.errors


def run() -> Iterator[Figure]:
    """The limits of 20 designs of each duty, and a round of 100 vessels."""
    for application in _DRAWS:
        times = [design_and_limits(application, answers) for answers, _ in islice(designs(application), 20)]
        design, limits = (statistics.mean(column) for column in zip(*times, strict=True))
        yield Figure(f"Limits of a design, mean of 20 for {application}", limits, "ms", design, 3)
        design, limits = max(times, key=lambda pair: pair[1] / pair[0])
        yield Figure("The costliest of them, beside its own design", limits, "ms", design, 3)
    with tempfile.TemporaryDirectory() as folder:
        sessions = write_round(Path(folder), {"surge": 40, "trip": 20, "pulsation": 20, "accumulator": 20})
        proofs, round_ = best_times([partial(replay, sessions), partial(replay, [f"{folder}/round.csv"])], 1)
    yield Figure("A round of 100 vessels, against the replay that proves them", round_, "ms", proofs, 1.2)
