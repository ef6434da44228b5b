"""What one command costs."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from functools import partial

from benchmarks.measure import HYDROWIZ, SAMPLES, Figure, best_times, quietly, time_and_memory


def run() -> Iterator[Figure]:
    """`replay` of one session against the imports that it cannot do without."""
    imports = partial(quietly, sys.executable, "-c", "from pydantic import BaseModel; import rich.table, fluids")
    replay = (*HYDROWIZ, "replay", str(SAMPLES / "guide_surge.toml"))
    baseline, table, json = best_times(
        [imports, partial(quietly, *replay), partial(quietly, *replay, "--format", "json")], 21
    )
    yield Figure("`replay` of one session, with tables and plots", table, "ms", baseline, 1.5)
    yield Figure("`replay` of one session as JSON", json, "ms", baseline, 1.5)
    yield Figure("`replay` of one session, resident", time_and_memory(*replay)[1], "MB", most=80)
