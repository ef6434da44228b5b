"""What one solved case adds to a command's output, as plain data that a worker process can send back."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from typing import NamedTuple

from hydrowiz.cli.output import FAILS, FAULT_OF_OURS, INVALID, OK, fault_lines, rendered
from hydrowiz.files.replay import INTERNAL, Options, Replayed, Solver, Task, change_words, internal_fault, show_where
from hydrowiz.files.sessions.saving import changes, stored_result
from hydrowiz.forms.evaluate import Outcome
from hydrowiz.forms.record import Record, record
from hydrowiz.reports.spreadsheets.batch_results import Summary, summary_of
from hydrowiz.reports.terminal.charset import for_terminal


class Wanted(NamedTuple):
    """What to make of each case. `style` is "table", "json", or anything else for nothing on stdout."""

    style: str
    ascii_only: bool
    check: bool = False
    summary: bool = False
    full: bool = True
    limits: bool = False


class Printed(NamedTuple):
    """What one case adds to the output. Many cases may have the same `remarks`, which are told once."""

    status: int
    remarks: Sequence[str]
    faults: Sequence[str]
    text: str
    summary: Summary | None


def exit_status(outcome: Outcome) -> int:
    """The exit status that a case calls for."""
    if any(fault.code == INTERNAL for fault in outcome.result.errors):
        return FAULT_OF_OURS
    return {"fails": FAILS, "invalid": INVALID}.get(outcome.result.status, OK)


def printed(case: Replayed, wanted: Wanted) -> Printed:
    """The output of a case."""
    try:
        return _printed(case, wanted)
    except Exception as error:  # cures and tables are worked out only here, and must not cost the other cases either
        show_where()
        return _printed(case._replace(outcome=case.outcome._replace(result=internal_fault(error))), wanted)


def _printed(case: Replayed, wanted: Wanted) -> Printed:
    outcome, remarks = case.outcome.with_limits() if wanted.limits else case.outcome, list(case.remarks)
    data = record(outcome, cures=not wanted.check, candidates=wanted.style == "json")
    status, text = exit_status(outcome), ""
    if wanted.check and status < INVALID:
        status, arrow = _check(case, data, remarks), "->" if wanted.ascii_only else "→"
        if wanted.style == "table" and status < INVALID:
            text = for_terminal(f"{outcome.source}: {change_words(case).replace('→', arrow)}", wanted.ascii_only) + "\n"
    elif wanted.style == "table" and status < INVALID:
        text = rendered(outcome, wanted.ascii_only, full=wanted.full)
    if wanted.style == "json":
        text = json.dumps(data, allow_nan=False) + "\n"
    return Printed(status, remarks, fault_lines(outcome), text, summary_of(case, data) if wanted.summary else None)


def _check(case: Replayed, data: Record, remarks: list[str]) -> int:
    """Add to `data` what has moved from the stored result."""
    if case.stored is None:
        cure = "Only a session has one, not a list." if case.outcome.row else "Open it in the wizard and save it."
        message = f"There is no stored result to check. {cure}"
        remarks.append(f"{case.outcome.source}: {message}")
        data["errors"].append({"field": "result", "code": "no_stored_result", "message": message})
        return INVALID
    data["changes"] = list(changes(case.stored, stored_result(case.outcome, case.stored_units)))
    return FAILS if data["changes"] else OK


class CaseWork:
    """Solves a task and makes its output. A copy in another process reads files alike, but shows no progress."""

    def __init__(self, options: Options, wanted: Wanted, reading: Callable[[str, float], None] | None = None) -> None:
        self._options, self._wanted = options, wanted
        self._solver = Solver(options, reading)

    def __call__(self, task: Task) -> Printed:
        return printed(self._solver.solve(task), self._wanted)

    def __reduce__(self) -> tuple[type[CaseWork], tuple[Options, Wanted]]:
        return CaseWork, (self._options, self._wanted)
