"""`replay`: recompute sessions, lists and folders."""

from __future__ import annotations

import os
from argparse import Namespace
from collections.abc import Collection, Iterable
from contextlib import ExitStack
from pathlib import Path

from hydrowiz.cli.jobs import in_order
from hydrowiz.cli.output import FAULT_OF_OURS, OK, Output, WorkerDied
from hydrowiz.cli.paths import expanded, read_options
from hydrowiz.cli.printing import CaseWork, Printed, Wanted
from hydrowiz.cli.progress import Progress
from hydrowiz.errors import InputError
from hydrowiz.files.catalogs import resolve_catalogs
from hydrowiz.files.replay import Options, is_list, tasks
from hydrowiz.reports.spreadsheets import writing
from hydrowiz.reports.spreadsheets.batch_results import BatchResults

_LARGE_LIST = 500_000  # bytes


def replay_files(options: Namespace, output: Output) -> int:
    """In a table, a list or a folder gets a line for each case, and a session that is named is shown in full."""
    names = expanded(options.operands)
    _check_targets(options, [*names, *options.catalog])
    has_many = any(is_list(Path(name)) or os.path.isdir(name) for name in names)
    is_brief = options.format == "table" and not options.check and bool(has_many or options.output)
    keeps_rows = bool(options.output) or options.format == "csv"
    wanted = Wanted(
        "" if is_brief else options.format,
        output.ascii_only,
        check=options.check,
        limits=options.limits,
        summary=is_brief or keeps_rows or bool(options.bom),
    )
    chosen = case_options(options)
    with BatchResults(keeps_rows=keeps_rows, keeps_lines=is_brief and not options.output) as batch:
        try:
            with Progress(output) as progress, ExitStack() as cleanup:
                cases = in_order(
                    CaseWork(chosen, wanted, progress.show),
                    tasks(names, chosen, progress.expect),
                    jobs=options.jobs,
                    left=progress.left,
                    is_large=any(map(_is_large_list, names)),
                    cleanup=cleanup,
                )
                status = emit(cases, wanted, output, batch, progress)
        except WorkerDied:
            output.tell(
                "hydrowiz: A worker process was killed, perhaps for lack of memory. The run has stopped, and no file"
                " is written. Run it again, or use --jobs 1."
            )
            return FAULT_OF_OURS
        _write_targets(options, batch, output)
        if options.format == "csv":
            print_csv(batch, output)
        elif is_brief and batch.has_cases:
            output.show(batch.tables())
            output.say(f"\n{_count_line(batch, has_file=bool(options.output))}")
    return status


def case_options(options: Namespace, row: str | None = None) -> Options:
    """What the flags say about every case. With a `row`, only that row of a list is read."""
    return Options(options.units, resolve_catalogs(options.catalog), options.application, row, read_options(options))


def emit(cases: Iterable[Printed], wanted: Wanted, output: Output, batch: BatchResults, progress: Progress) -> int:
    """Print each case and add it to `batch`. Returns the exit status."""
    worst, gap = OK, ""
    for case in cases:
        for remark in case.remarks:
            output.tell_once(remark)
        for fault in case.faults:
            output.tell(fault)
        if case.text:
            output.write(gap + case.text)
            gap = "\n" if wanted.style == "table" and not wanted.check else ""
        if case.summary:
            batch.add(case.summary)
        worst = max(worst, case.status)
        progress.advance()
    return worst


def print_csv(batch: BatchResults, output: Output) -> None:
    """The table of results, on stdout."""
    for text in writing.csv_pieces(batch.results()):
        output.data(text)


def _is_large_list(name: str) -> bool:
    return is_list(Path(name)) and os.path.isfile(name) and os.path.getsize(name) > _LARGE_LIST


def _check_targets(options: Namespace, inputs: Collection[str]) -> None:
    """Refuse a file that cannot be written: before the work, and again once all its inputs are known."""
    for target in filter(None, (options.output, options.bom)):
        writing.check_name(Path(target), inputs)
    if options.output and options.bom and os.path.realpath(options.output) == os.path.realpath(options.bom):
        raise InputError("file", "-o and --bom name the same file. Give each its own name.")


def _write_targets(options: Namespace, batch: BatchResults, output: Output) -> None:
    if not batch.has_cases:
        return  # a list that could not be read at all must not replace good results
    _check_targets(options, batch.inputs)
    if options.output:
        writing.write_pages(Path(options.output), [batch.results(), batch.materials()], batch.inputs)
        output.tell(f"Wrote {options.output}")
    if options.bom:
        writing.write_pages(Path(options.bom), [batch.materials()], batch.inputs)
        output.tell(f"Wrote {options.bom}")


def _count_line(batch: BatchResults, *, has_file: bool) -> str:
    counts = ", ".join(f"{count} {status.replace('_', ' ')}" for status, count in batch.statuses.most_common())
    if not batch.warned:
        return counts
    advice = "" if has_file else ". Add -o results.xlsx to read them in full."
    return f"{counts}; {batch.warned} with warnings{advice}"
