"""The designs of `system` for seeded racks and stations, rerun in a plain solver through every event and condition.

`python -m scripts.validation.systems FIRST_SEED COUNT` prints each case.
"""

from __future__ import annotations

import itertools
import sys
from collections.abc import Iterator
from typing import NamedTuple

from tests.support import random_systems

FIRST_SEED, COUNT = 31000, 50  # nothing was tuned on these


class Trial(NamedTuple):
    """A case that `fails` has no design to rerun, and so no room."""

    seed: int
    status: str
    room: random_systems.Room | None


def trials(first_seed: int, count: int) -> Iterator[Trial]:
    """Cases until so many have a design. One that is said to need none is rerun too."""
    for seed in itertools.count(first_seed):
        answers = random_systems.random_system(seed)
        result = random_systems.result_of(answers)
        status = result["status"]
        assert status != "invalid", (seed, result["errors"])
        yield Trial(seed, status, None if status == "fails" else random_systems.least_room(answers, result))
        count -= status == "ok"
        if not count:
            return


def table(found: list[Trial]) -> str:
    """A row for the racks, and one for the stations."""
    rows = [
        "| Seeded systems | With a design | Need none | No design found | Outside a bound | Least room |",
        "|---|---|---|---|---|---|",
    ]
    for parity, name in enumerate(("Loading racks", "Pump stations")):
        own = [trial for trial in found if trial.seed % 2 == parity]
        counts = [str(sum(trial.status == status for trial in own)) for status in ("ok", "not_needed", "fails")]
        rooms = {trial.seed: trial.room.share for trial in own if trial.room}
        outside = [str(seed) for seed, share in rooms.items() if share < 0]
        missed = f"{len(outside)} (seeds {', '.join(outside)})" if outside else "0"
        rows.append(f"| {' | '.join((name, *counts, missed))} | {min(rooms.values(), default=0):.1%} |")
    return "\n".join(rows)


def report() -> str:
    """One table."""
    return table(list(trials(FIRST_SEED, COUNT)))


if __name__ == "__main__":
    seen = []
    for trial in trials(*map(int, sys.argv[1:])):
        print(*trial, flush=True)
        seen.append(trial)
    print(table(seen))
