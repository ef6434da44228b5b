"""What a long line list costs."""

from __future__ import annotations

import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.measure import HYDROWIZ, Figure, time_and_memory
from hydrowiz.core.evaluate import evaluate
from hydrowiz.files.line_lists import LineList, Row
from scripts.make_plant_list import csv_text


def _picks(rows: list[Row]) -> float:
    """Seconds for the picks alone, with the search for a cure where one fails."""
    start = time.perf_counter()
    for row in rows:
        assert row.application
        evaluate(row.application, row.answers).notices()
    return time.perf_counter() - start


def run() -> Iterator[Figure]:
    """1,000 mixed rows against their picks plus start-up, and 10,000 against 1,000."""
    with tempfile.TemporaryDirectory() as folder:

        def replay(count: int, suffix: str = "csv") -> tuple[float, float]:
            path = Path(folder, f"{count}.csv")
            path.write_text(csv_text(count), encoding="utf-8")
            return time_and_memory(*HYDROWIZ, "replay", str(path), "-o", f"{folder}/out.{suffix}")

        replay(1000)
        rows = list(LineList(Path(folder, "1000.csv"), None))
        _picks(rows[:100])
        rounds = [
            (_picks(rows), *(replay(count, suffix)[0] for suffix in ("csv", "xlsx") for count in (1, 1000)))
            for _ in range(9)
        ]
        picks, one, thousand, one_sheet, workbook = map(min, zip(*rounds, strict=True))
        yield Figure("1,000 mixed rows to CSV, less start-up, against their picks", thousand - one, "s", picks, 1.2)
        yield Figure("The same to XLSX", workbook - one_sheet, "s", picks, 1.2)
        seconds, megabytes = replay(10_000)  # one run with its busy moments, so against the mean
        usual = statistics.mean(times[2] for times in rounds)
        yield Figure("10,000 rows to CSV, against 1,000", seconds, "s", usual, 11)
        yield Figure("10,000 rows, resident", megabytes, "MB", most=250)
