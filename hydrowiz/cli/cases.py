"""`calc`, `compare` and `report`."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Iterator, Sequence
from itertools import islice
from pathlib import Path

from hydrowiz.api import solve_answers
from hydrowiz.cli.output import INVALID, Output, fault_lines
from hydrowiz.cli.paths import expanded, read_options
from hydrowiz.cli.printing import Wanted, exit_status, printed
from hydrowiz.cli.progress import Progress
from hydrowiz.cli.replaying import case_options, emit, print_csv
from hydrowiz.errors import InputError, quoted
from hydrowiz.files.catalogs import resolve_catalogs
from hydrowiz.files.replay import Options, Replayed, Solver, Task, is_list, tasks
from hydrowiz.files.sessions.saving import LOSES_AN_ANSWER, save_session
from hydrowiz.forms.evaluate import Outcome
from hydrowiz.reports.spreadsheets.batch_results import BatchResults

MOST_COMPARED = 26  # each case has a letter
MOST_REPORTED = 500  # cases, at up to ten pages each


def calc(options: Namespace, output: Output) -> int:
    """One case from KEY=VALUE words."""
    name, *words = options.operands
    pairs = _pairs(words)
    if options.save and is_list(Path(options.save)):
        raise InputError("file", f"--save writes a session, and {quoted(options.save)} names a list. End it in .toml.")
    wanted = Wanted(
        options.format, output.ascii_only, summary=options.format == "csv", full=options.full, limits=options.limits
    )
    with Progress(output) as progress, BatchResults(keeps_rows=wanted.summary) as batch:
        outcome = solve_answers(
            name, pairs, options.units, options.catalog, output.tell, progress.show, read_options(options)
        )
        outcome = outcome.with_cures() if options.cures else outcome
        status = emit([printed(Replayed(outcome), wanted)], wanted, output, batch, progress)
        if wanted.summary:
            print_csv(batch, output)
    if options.save:
        if not outcome.case or any(fault.code in LOSES_AN_ANSWER for fault in outcome.result.errors):
            cure = "Mend its keys and units first."
            raise InputError("file", f"{quoted(options.save)} is not saved, because it would lose an answer. {cure}")
        save_session(Path(options.save), outcome.case, outcome, catalogs=resolve_catalogs(options.catalog))
        output.tell(f"Saved {options.save}")
    return status


def _pairs(words: list[str]) -> list[tuple[str, str]]:
    pairs: list[tuple[str, str]] = []
    for word in words:
        key, equals, text = word.partition("=")
        if not equals and not pairs:
            raise InputError("usage", f"{quoted(word)} is not KEY=VALUE. Give each answer like size=4.")
        if not equals:
            last_key, last_text = pairs[-1]
            cure = f'Put quotes around a value with spaces: {last_key}="{last_text} {word.strip()}".'
            raise InputError("usage", f"{quoted(word)} is not KEY=VALUE. {cure}")
        pairs.append((key, text))
    return pairs


def _solved(found: Sequence[Task], chosen: Options, output: Output) -> Iterator[Replayed]:
    """Cases, solved one by one. Their remarks and faults are told."""
    with Progress(output) as progress:
        progress.expect(len(found))
        for case in map(Solver(chosen, progress.show).solve, found):
            for remark in case.remarks:
                output.tell_once(remark)
            for line in fault_lines(case.outcome):
                output.tell(line)
            yield case
            progress.advance()


def compare(options: Namespace, output: Output) -> int:
    """Cases of one application, side by side, in the units of the first unless others are asked for."""
    from hydrowiz.forms import compare as comparison

    chosen = case_options(options)
    found = list(islice(tasks(expanded(options.operands), chosen), MOST_COMPARED + 1))
    if len(found) > MOST_COMPARED:
        raise InputError(
            "too_large", f"At most {MOST_COMPARED} cases can be compared. For more, use `hydrowiz replay`."
        )
    outcomes: list[Outcome] = []
    for task in found:
        outcomes += [solved.outcome for solved in _solved([task], chosen, output)]
        if case := outcomes[-1].case:
            chosen = chosen._replace(units=case.units)
    status = max(map(exit_status, outcomes))
    readable = [outcome for outcome in outcomes if outcome.case]
    if len(readable) > 1:
        output.show(comparison.compare(readable, [_name_of(outcome) for outcome in readable]))
    elif status < INVALID:
        raise InputError("usage", "There is only one case. Name two or more sessions, a folder of them, or a list.")
    return status


def _name_of(outcome: Outcome) -> str:
    if outcome.row:
        return outcome.tag or f"{outcome.source}, row {outcome.row}"
    return outcome.source or ""


def report(options: Namespace, output: Output) -> int:
    """Write the report of a session or of one row of a list; or one report on a whole folder or list."""
    from hydrowiz.reports.paper.writer import write_report, write_reports

    name = options.operands[0]
    if not options.output:
        raise InputError("usage", "Name the report with -o: OUT.pdf, OUT.html or OUT.txt.")
    if options.row and os.path.isdir(name):
        raise InputError("usage", "--row names a row of a list, and this is a folder. Name one session in it instead.")
    chosen, path = case_options(options, options.row or None), Path(options.output)
    found = list(islice(tasks([name], chosen), MOST_REPORTED + 1))
    if len(found) > MOST_REPORTED:
        cure = "Split them, or get a table of them all with `hydrowiz replay -o results.xlsx`."
        raise InputError("too_large", f"A report holds at most {MOST_REPORTED} cases. {cure}")
    statuses: list[int] = []

    def noted(case: Replayed) -> Replayed:
        statuses.append(exit_status(case.outcome))
        return case

    cases = map(noted, _solved(found, chosen, output))
    if len(found) > 1 or (os.path.isdir(name) and not found[0].fault):
        write_reports(cases, Path(name).resolve().name, path, options.paper, options.part)
    else:
        (case,) = cases
        if case.outcome.result.status == "invalid":
            return statuses[0]
        write_report(case.outcome, path, options.paper, options.part, case.inputs)
    output.tell(f"Wrote {options.output}")
    return max(statuses)
