"""Large PDF reports, each beside one of a quarter of the size. Their time must grow no faster than their size."""

from __future__ import annotations

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import HYDROWIZ, Figure, best_times, quietly

_CASE = "fluid=water size=4 length=500 initial_temperature=60 max_temperature=120 initial_pressure=50 max_pressure=150"


def _report_command(folder: Path, lines: int, models: int) -> list[str]:
    """Save a thermal case with that many lines of notes and, if there are any, models in its catalog."""
    session, catalog = (str(folder / f"{lines}-{models}.{ending}") for ending in ("toml", "csv"))
    quietly(*HYDROWIZ, "calc", "thermal", *_CASE.split(), "notes=" + "\n".join("x" * lines), "--save", session)
    rows = [f"V{number},{100 + number % 900},{100 + 3 * number},{50 + number}" for number in range(models)]
    Path(catalog).write_text("\n".join(["model,rating_psi,gas_volume_in3,max_displacement_in3", *rows]), "utf-8")
    return [*HYDROWIZ, "report", session, "-o", str(folder / "report.pdf"), *(["--catalog", catalog] if models else [])]


def run() -> Iterator[Figure]:
    """Long notes, and a large catalog."""
    with tempfile.TemporaryDirectory() as folder:
        for what, sizes in (
            ("PDF with 5,000 lines of notes, against 1,250", ((5000, 0), (1250, 0))),
            ("PDF from a catalog of 10,000 models, against 2,500", ((1, 10_000), (1, 2500))),
        ):
            jobs = [partial(quietly, *_report_command(Path(folder), *size)) for size in sizes]
            large, small = best_times(jobs, rounds=1)
            yield Figure(what, large, "ms", small, ratio=4)
