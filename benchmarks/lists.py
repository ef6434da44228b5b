"""What a long line list costs."""

from __future__ import annotations

import csv
import random
import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import HYDROWIZ, Figure, time_and_memory
from hydrowiz.cli.jobs import cores
from hydrowiz.core.evaluate import evaluate
from hydrowiz.files.line_lists import MAX_ROWS, LineList
from hydrowiz.files.list_rows import Row
from scripts.make_plant_list import AREAS, HEADS, csv_text

LONG = 5000


def _picks(rows: list[Row]) -> float:
    """Seconds for the picks alone, with the search for a cure where one fails."""
    start = time.perf_counter()
    for row in rows:
        assert row.application
        evaluate(row.application, row.answers).notices()
    return time.perf_counter() - start


def _replay(path: Path, suffix: str = "csv", jobs: int = 1) -> tuple[float, float]:
    """Seconds, and the resident MB of the largest process."""
    return time_and_memory(*HYDROWIZ, "replay", str(path), "-o", f"{path.parent}/out.{suffix}", "--jobs", str(jobs))


def write_longest_list(path: Path) -> None:
    """As many rows as a list may have, in the plant list's columns. They are pipe checks, which are quick to solve.

    Every length and flow is different, so that equal cells cannot share their memory.
    """
    dice = random.Random(1)
    with open(path, "w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, HEADS)
        writer.writeheader()
        for number in range(MAX_ROWS):
            writer.writerow(
                {
                    "tag": f"L-{number}",
                    "application": "pipe",
                    "Area": dice.choice(AREAS),
                    "fluid": "water",
                    "size": dice.choice(("DN50", "DN80", "DN100")),
                    "length (m)": f"{dice.uniform(10, 900):.4f}",
                    "flow (m3/h)": f"{dice.uniform(2, 20):.4f}",
                    "temperature (°C)": dice.randrange(5, 60),
                }
            )


def run() -> Iterator[Figure]:
    """1,000 mixed rows against their picks, a longer list on one core and on two, and the longest list's memory."""
    with tempfile.TemporaryDirectory() as folder:
        lists = {count: Path(folder, f"{count}.csv") for count in (1, 1000, LONG)}
        for count, path in lists.items():
            path.write_text(csv_text(count), encoding="utf-8")
        rows = list(LineList(lists[1000], None))
        _picks(rows[:100])
        rounds = [
            (_picks(rows), *(_replay(lists[count], suffix)[0] for suffix in ("csv", "xlsx") for count in (1, 1000)))
            for _ in range(3)
        ]
        picks, one, thousand, one_sheet, workbook = map(min, zip(*rounds, strict=True))
        yield Figure("1,000 mixed rows to CSV, less start-up, against their picks", thousand - one, "s", picks, 1.2)
        yield Figure("The same to XLSX", workbook - one_sheet, "s", picks, 1.2)

        alone = _replay(lists[LONG])[0]  # one run with its busy moments, so against the mean
        usual = statistics.mean(times[2] for times in rounds)
        yield Figure(f"{LONG:,} mixed rows to CSV, against 1,000", alone, "s", usual, 1.1 * LONG / 1000)
        if cores() > 1:
            shared = _replay(lists[LONG], jobs=2)[0]
            yield Figure(f"{LONG:,} mixed rows on two cores, against one", shared, "s", alone, 1 / 1.6)

        write_longest_list(longest := Path(folder, "longest.csv"))
        megabytes = _replay(longest, jobs=2)[1]
        yield Figure(f"{MAX_ROWS:,} pipe rows to CSV, resident in the largest process", megabytes, "MB", most=200)
