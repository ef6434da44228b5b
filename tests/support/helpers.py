"""What several test modules share."""

import contextlib
import csv
import io
import json
from pathlib import Path
from typing import NamedTuple

import openpyxl

from hydrowiz.api import solve_answers
from hydrowiz.cli import main
from hydrowiz.files.replay import Solver, tasks
from hydrowiz.forms.evaluate import solve
from hydrowiz.forms.record import record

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


def water_line(size, length, velocity, line_pressure, **more):
    """The answers of one pipe of water, for `surge`."""
    return {
        "fluid": "water",
        "size": size,
        "length": length,
        "velocity": velocity,
        "line_pressure": line_pressure,
    } | more


def solved(application, answers, units="us"):
    """The whole outcome of a case."""
    return solve_answers(application, answers, units, ())


def without_cures(application, answers, units="us"):
    """The JSON of a case, without the search for cures."""
    return record(solved(application, answers, units), cures=False)


def seeded(application, draw, count, status="ok", first_seed=1, units="us"):
    """The seed, answers and JSON of the first `count` cases of `draw` that have this status."""
    for seed in range(first_seed, first_seed + 50 * count + 100):
        if (result := without_cures(application, answers := draw(seed), units))["status"] == status:
            yield seed, answers, result
            if not (count := count - 1):
                return
    raise AssertionError(f"Too few of the cases are {status}.")


def blocks(outcome, title, index=0):
    return next(sheet for sheet in outcome.sheets if sheet.title == title).build(index)


def applied(outcome, cure):
    """The result of the case with this cure."""
    return solve(outcome.case.varied(cure.changes, cure.without))


def assert_cured(outcome, cures):
    """Each of these cures mends the case, and there is one."""
    statuses = {cure.message: applied(outcome, cure).status for cure in cures}
    assert statuses and set(statuses.values()) <= {"ok", "not_needed"}, statuses


def values(result):
    return {key: item["value"] for key, item in result["values"].items()}


def proof(result):
    return {key: item["value"] for key, item in result["recommended"]["proof"].items()}


def pick(result):
    return result["recommended"] and (result["recommended"]["model"], result["recommended"]["count"])


def limits_of(answers, result):
    """The lowest and the highest pressure allowed: as typed, or else the result's defaults."""
    known = {key: default["value"] for key, default in result["defaults"].items()} | answers
    return float(known["min_pressure"]), float(known["max_pressure"])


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


def as_words(answers):
    return [f"{key}={value}" for key, value in answers.items()]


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
