"""What several test modules share."""

import contextlib
import csv
import io
import json
from pathlib import Path
from typing import NamedTuple

import openpyxl

from hydrowiz.cli import main
from hydrowiz.files.replay import Solver, tasks

ROOT = Path(__file__).parents[2]
SAMPLES = ROOT / "sample_sessions"
SESSIONS = sorted(SAMPLES.glob("*.toml"))

GUIDE_SURGE = {
    "fluid": "gasoline",
    "specific_gravity": 0.7,
    "velocity": 7.7,
    "size": 8,
    "length": 1200,
    "flow_pressure": 100,
    "line_pressure": 100,
}
NOMINAL = {"conditions": "nominal"}
README_LINE = {"fluid": "water", "size": 4, "length": 2000, "velocity": 6, "line_pressure": 125, "flow_pressure": 95}


def values(result):
    return {key: item["value"] for key, item in result["values"].items()}


def proof(result):
    return {key: item["value"] for key, item in result["recommended"]["proof"].items()}


def pick(result):
    return result["recommended"] and (result["recommended"]["model"], result["recommended"]["count"])


def said(result):
    """The verdict and its notes, of a JSON object or a Result."""
    return " ".join(
        [result["verdict"], *result["notes"]] if isinstance(result, dict) else [result.verdict, *result.notes]
    )


def warnings(result):
    return {notice["code"]: notice["message"] for notice in reversed(result["warnings"])}


def cures(result):
    return [notice["message"] for notice in result["warnings"] if notice["code"] == "cure"]


def faults(result):
    return {fault["field"]: fault["code"] for fault in result["errors"]}


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def cases(self):
        return [json.loads(line) for line in self.out.splitlines()]


def run(*words):
    """The command line, in this process."""
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
    return Ran(status, out.getvalue(), err.getvalue())


def replay(names, options):
    """Every case in these files, solved."""
    return map(Solver(options).solve, tasks(names, options))


def replayed(name, content, *flags):
    """The cases of a file with this content."""
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return run("replay", name, "--format", "json", *flags).cases


def published(name):
    """The rows of a table in tests/support/published."""
    with open(ROOT / "tests" / "support" / "published" / f"{name}.csv", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def workbook(rows, dress=lambda sheet: None):
    """The bytes of an XLSX file."""
    book, out = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    dress(book.active)
    book.save(out)
    return out.getvalue()
