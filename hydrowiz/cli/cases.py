"""`calc`, `replay` and `report`."""

from __future__ import annotations

import json
import os
import sys
from argparse import Namespace
from collections.abc import Iterable
from pathlib import Path

from hydrowiz.api import solve_answers
from hydrowiz.cli.output import FAILS, FAULT_OF_OURS, INVALID, OK, Output
from hydrowiz.cli.progress import Progress
from hydrowiz.core.evaluate import Outcome
from hydrowiz.core.record import Record, record
from hydrowiz.errors import InputError, quoted
from hydrowiz.files.catalogs import resolve_catalogs
from hydrowiz.files.replay import INTERNAL, Options, Replayed, internal_fault, is_list, replay
from hydrowiz.files.saving import LOSES_AN_ANSWER, changes, save_session, stored_result
from hydrowiz.reports import spreadsheets
from hydrowiz.reports.batch_results import BatchResults


def _status(outcome: Outcome) -> int:
    if any(fault.code == INTERNAL for fault in outcome.result.errors):
        return FAULT_OF_OURS
    return {"fails": FAILS, "invalid": INVALID}.get(outcome.result.status, OK)


def calc(options: Namespace, output: Output) -> int:
    """One case from KEY=VALUE words."""
    name, *words = options.operands
    pairs: list[tuple[str, str]] = []
    for word in words:
        key, equals, text = word.partition("=")
        if not equals:
            cure = (
                f'Put quotes around a value with spaces: {pairs[-1][0]}="{pairs[-1][1]} {word.strip()}".'
                if pairs
                else ""
            )
            raise InputError("usage", f"{quoted(word)} is not KEY=VALUE. {cure}".strip())
        pairs.append((key, text))
    if options.save and is_list(Path(options.save)):
        raise InputError("file", f"--save writes a session, and {quoted(options.save)} names a list. End it in .toml.")
    outcome = solve_answers(name, pairs, options.units or "us", options.catalog)
    status = _emit([Replayed(outcome)], options.format, output)
    if options.save:
        if not outcome.case or any(fault.code in LOSES_AN_ANSWER for fault in outcome.result.errors):
            raise InputError(
                "file", f"{quoted(options.save)} is not saved, as it would lose an answer. Mend the keys first."
            )
        save_session(Path(options.save), outcome.case, outcome, catalogs=resolve_catalogs(options.catalog))
        output.tell(f"Saved {options.save}")
    return status


def _emit(
    cases: Iterable[Replayed],
    style: str,
    output: Output,
    *,
    check: bool = False,
    batch_results: BatchResults | None = None,
) -> int:
    """Print each case, in `style` or not at all, and add it to `batch_results`. Returns the exit code."""
    worst = OK
    batch_results = batch_results or (BatchResults() if style == "csv" else None)
    for number, case in enumerate(cases):
        try:
            data = record(case.outcome, cures=not check, candidates=style == "json")
        except Exception as error:  # the search for a cure runs here, and must not cost the other cases either
            case = case._replace(outcome=case.outcome._replace(result=internal_fault(error)))
            data = record(case.outcome)
        outcome, status = case.outcome, _status(case.outcome)
        output.faults(outcome)
        if check and status < INVALID:
            status = _check(case, data, output, style == "table")
        elif style == "table" and status < INVALID:
            sys.stdout.write("\n" * bool(number))
            output.show(outcome)
        if style == "json":
            print(json.dumps(data, allow_nan=False))
        if batch_results:
            batch_results.add(case, data)
        worst = max(worst, status)
    if batch_results and style == "csv":
        page = batch_results.results()
        output.data(spreadsheets.csv_text([page.heads, *page.rows]))
    return worst


def _check(case: Replayed, data: Record, output: Output, aloud: bool) -> int:
    source = case.outcome.source
    if case.stored is None:
        cure = "A list holds none: check sessions." if case.outcome.row else "Open it in the wizard and save it."
        message = f"There is no stored result to check. {cure}"
        output.tell_once(f"{source}: {message}")
        data["errors"].append({"field": "result", "code": "no_stored_result", "message": message})
        return INVALID
    data["changes"] = moved = list(changes(case.stored, stored_result(case.outcome, case.stored_units)))
    if aloud:
        output.say("\n  ".join([f"{source}: {'changed' if moved else 'unchanged'}", *moved]))
    return FAILS if moved else OK


def _refuse_overwrite(target: str, sources: Iterable[str]) -> None:
    if os.path.exists(target) and any(os.path.exists(name) and os.path.samefile(name, target) for name in sources):
        raise InputError("file", f"{quoted(target)} is also an input. Choose another name for the output.")


def replay_files(options: Namespace, output: Output) -> int:
    """Recompute sessions, lists and folders. A list or folder gets a line a case; a named session, all of it."""
    for target in filter(None, (options.output, options.bom)):
        spreadsheets.check_name(Path(target))
        _refuse_overwrite(target, [*options.operands, *options.catalog])
    many = any(is_list(Path(name)) or os.path.isdir(name) for name in options.operands)
    brief = options.format == "table" and not options.check and (many or options.output)
    batch_results = BatchResults() if brief or options.output or options.bom else None
    with Progress(output, quiet=options.format == "json" or options.check) as progress:
        chosen = Options(
            options.units, resolve_catalogs(options.catalog), options.application, output.tell, progress.expect
        )
        cases = progress.track(replay(options.operands, chosen))
        status = _emit(cases, "" if brief else options.format, output, check=options.check, batch_results=batch_results)
    if batch_results is None:
        return status
    if brief:
        output.show(batch_results.tables(cases=not options.output))
        spelled = "" if options.output else ", which -o OUT spells out"
        counts = ", ".join(f"{count} {name.replace('_', ' ')}" for name, count in batch_results.statuses.most_common())
        output.say(f"\n{counts}" + f"; {batch_results.warned} with warnings{spelled}" * bool(batch_results.warned))
    for target, pages in (
        (options.output, [batch_results.results(), batch_results.materials()]),
        (options.bom, [batch_results.materials()]),
    ):
        if target and batch_results.has_cases:
            spreadsheets.write_pages(Path(target), pages)
            output.tell(f"Wrote {target}")
    return status


def report(options: Namespace, output: Output) -> int:
    """Write the report of one session, or of one row of a list."""
    from hydrowiz.reports.writer import write_report

    name = options.operands[0]
    if not options.output:
        raise InputError("usage", "Name the report with -o: OUT.pdf, OUT.html or OUT.txt.")
    if os.path.isdir(name):
        raise InputError("usage", "A report is of one case. Name a session, or a list with --row.")
    _refuse_overwrite(options.output, [name])
    chosen = Options(
        options.units, resolve_catalogs(options.catalog), options.application, output.tell, row=options.row or ""
    )
    outcome = next(replay([name], chosen)).outcome
    output.faults(outcome)
    if outcome.result.status != "invalid":
        write_report(outcome, Path(options.output), options.paper)
        output.tell(f"Wrote {options.output}")
    return _status(outcome)
