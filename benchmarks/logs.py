"""What reading and diagnosing a long pressure log costs."""

from __future__ import annotations

import csv
import os
import tempfile
from collections.abc import Iterator
from itertools import count
from pathlib import Path

import numpy as np

import hydrowiz
from benchmarks.measure import HYDROWIZ, Figure, best_times, time_and_memory

MILLION = 1_000_000
_RATE = 100  # samples a second
_EVENT_ROWS = 100_000  # a valve shuts once in this many rows


def write_log(path: Path, rows: int, *, dated: bool = False) -> Path:
    """A noisy line at 6 bar, on which a valve shuts every 1,000 s."""
    random = np.random.default_rng(0)
    with open(path, "w", encoding="utf-8") as file:
        file.write("Time,Pressure (bar)\n" if dated else "Time (s),Pressure (bar)\n")
        for first in range(0, rows, _EVENT_ROWS):
            since = np.maximum(np.arange(_EVENT_ROWS) - _EVENT_ROWS // 2, 0) / _RATE
            swing = random.uniform(2, 4) * np.exp(-since / 8) * np.sign(np.sin(since * 4))
            pressures = (6 + swing + random.normal(0, 0.05, _EVENT_ROWS)).tolist()
            milliseconds = (first + np.arange(_EVENT_ROWS)) * (1000 // _RATE)
            if dated:
                times = np.datetime_as_string(np.datetime64("2025-03-14T22:30:00.000") + milliseconds).tolist()
            else:
                times = [f"{time:.2f}" for time in (milliseconds / 1000).tolist()]
            file.writelines(f"{time},{pressure:.3f}\n" for time, pressure in zip(times, pressures, strict=True))
    return path


def csv_pass(path: Path, *, dated: bool = False) -> None:
    """The baseline. It keeps nothing, and of a dated log it converts only the pressure."""
    with open(path, newline="", encoding="utf-8") as file:
        rows = csv.reader(file)
        next(rows)
        if dated:
            for _, pressure in rows:
                float(pressure)
        else:
            for time, pressure in rows:
                float(time), float(pressure)


_touches = count(1)


def diagnose(path: Path, rows: int) -> None:
    """Read and diagnose the log afresh. A file whose time has not changed would come from memory."""
    os.utime(path, ns=(0, next(_touches) * 10**9))
    result = hydrowiz.calc("diagnose", {"trace": str(path)})
    assert result["recommended"]["cause"] == "valve_closure"
    assert result["values"]["event_count"]["value"] == rows // _EVENT_ROWS


def run() -> Iterator[Figure]:
    """A million rows against one pass of the csv module, and ten million against one million."""
    with tempfile.TemporaryDirectory() as folder:
        plain = write_log(Path(folder, "plain.csv"), MILLION)
        dated = write_log(Path(folder, "dated.csv"), MILLION, dated=True)
        ours, theirs = best_times([lambda: diagnose(plain, MILLION), lambda: csv_pass(plain)], 5)
        yield Figure("A log of a million rows, read and diagnosed, against a csv pass", ours, "ms", theirs, 1.5)
        ours, theirs = best_times([lambda: diagnose(dated, MILLION), lambda: csv_pass(dated, dated=True)], 5)
        yield Figure("The same with dates", ours, "ms", theirs, 3)
        long = write_log(Path(folder, "long.csv"), 10 * MILLION)
        megabytes = time_and_memory(*HYDROWIZ, "calc", "diagnose", f"trace={long}")[1]

        def ten_times() -> None:  # as long a run as the other, so that both meet the same share of busy moments
            for _ in range(10):
                diagnose(plain, MILLION)

        ours, ten = best_times([lambda: diagnose(long, 10 * MILLION), ten_times], 2)
        yield Figure("A log of ten million rows, against one million", ours, "ms", ten / 10, 11)
        yield Figure("A log of ten million rows, resident", megabytes, "MB", most=400)
