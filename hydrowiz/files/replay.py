"""Turn files and folders into outcomes. A bad case never stops the others."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from hydrowiz.core.catalog import Catalog
from hydrowiz.core.evaluate import Outcome, evaluate, invalid
from hydrowiz.core.origins import Origins
from hydrowiz.core.questions import Application
from hydrowiz.core.record import Record
from hydrowiz.core.result import Notice, Result
from hydrowiz.errors import InputError, RowError, quoted
from hydrowiz.files.catalogs import load_catalog
from hydrowiz.files.inputs import InputFiles
from hydrowiz.files.sessions import Session, read_session

if TYPE_CHECKING:
    from hydrowiz.files.cells import Cell
    from hydrowiz.files.line_lists import Row

LIST_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".txt")
INTERNAL = "internal"


class Options(NamedTuple):
    """The command line's say. `tell` takes remarks about a file; `expect` learns how many cases are coming."""

    units: str | None = None
    catalogs: Sequence[str] = ()
    application: str | None = None
    tell: Callable[[str], None] = lambda _: None
    expect: Callable[[int], None] = lambda _: None
    row: str | None = None  # only this row of a list
    reading: Callable[[str, float], None] | None = None  # hears how much of a file that an answer names is read


class Replayed(NamedTuple):
    """An outcome, with the stored result of its session or the cells of its row."""

    outcome: Outcome
    stored: Record | None = None
    stored_units: str = "us"
    cells: dict[str, Cell] | None = None


def is_list(path: Path) -> bool:
    """Whether the file is a line list by its name."""
    return path.suffix.lower() in LIST_SUFFIXES


def replay(names: Iterable[str], options: Options) -> Iterator[Replayed]:
    """Every case in these sessions, lists and folders of sessions."""
    for name in names:
        try:
            if Path(name).is_dir():
                yield from _folder(name, options)
            elif is_list(Path(name)):
                yield from _list(name, options)
            else:
                options.expect(1)
                yield _session(name, options)
        except InputError as fault:
            yield Replayed(Outcome(invalid([fault]), source=name))
        except OSError as error:
            yield Replayed(Outcome(invalid([InputError("file", f"Cannot read it: {error.strerror}.")]), source=name))


def _folder(name: str, options: Options) -> Iterator[Replayed]:
    found = sorted(
        path
        for path in Path(name).rglob("*")
        if path.suffix.lower() == ".toml" and not any(part.startswith(".") for part in path.relative_to(name).parts)
    )
    if not found:
        raise InputError("file", "The folder holds no .toml sessions. Name a line list by its own file name.")
    options.expect(len(found))
    return replay(map(str, found), options._replace(expect=lambda _: None))


def _guarded(
    application: Application,
    answers: list[tuple[str, str]],
    units: str,
    bare: str,
    catalog: Catalog,
    faults: list[InputError],
    files: InputFiles,
    origins: Origins | None = None,
) -> Outcome:
    try:
        return evaluate(
            application,
            answers,
            units=units,
            bare_units=bare,
            catalog=catalog,
            faults=faults,
            files=files,
            origins=origins,
        )
    except Exception as error:  # a fault of ours in one case must not cost a plant its other results
        return Outcome(internal_fault(error))


def internal_fault(error: Exception) -> Result:
    """The result of a case that broke the program."""
    words = f"hydrowiz failed on this case ({type(error).__name__}: {error}). Please report it, with the input."
    return invalid([InputError(INTERNAL, words)])


def _session(name: str, options: Options) -> Replayed:
    session = read_session(Path(name))
    faults, catalog = list(session.faults), Catalog()
    try:
        catalog = load_catalog(options.catalogs or session.catalogs)
    except InputError as fault:
        faults.append(fault)
    files = InputFiles(Path(name).parent, options.reading)
    outcome = _guarded(
        session.application,
        session.answers,
        options.units or session.units,
        session.units,
        catalog,
        faults,
        files,
        session.origins,
    )
    return Replayed(_with_units_notice(outcome, session)._replace(source=name), session.stored, session.units)


def _with_units_notice(outcome: Outcome, session: Session) -> Outcome:
    case, result = outcome.case, outcome.result
    if session.names_units or not case or result.status == "invalid":
        return outcome
    bare = [
        e.key
        for e in case.entries()
        if e.question.reader.with_explicit_unit(e.text, "us") != e.question.reader.with_explicit_unit(e.text, "metric")
    ]
    notice = Notice(
        "units_assumed", f"The file has no `units`, so these bare numbers are read as US: {', '.join(bare)}."
    )
    return outcome._replace(result=result._replace(warnings=[notice, *result.warnings])) if bare else outcome


def _list(name: str, options: Options) -> Iterator[Replayed]:
    from hydrowiz.files.line_lists import LineList

    rows = LineList(Path(name), options.units, options.application, lambda words: options.tell(f"{name}: {words}"))
    catalog = load_catalog(options.catalogs)
    files = InputFiles(Path(name).parent, options.reading)
    options.expect(len(rows))
    for row in rows if options.row is None else [rows.find(options.row)]:
        source = f"{name}[{row.sheet}]" if row.sheet else name
        yield Replayed(
            _row(row, options.units or "us", catalog, files)._replace(source=source, row=row.number), cells=row.cells
        )


def _row(row: Row, units: str, catalog: Catalog, files: InputFiles) -> Outcome:
    if row.application:
        outcome = _guarded(row.application, row.answers, units, units, catalog, row.faults, files)
    else:
        outcome = Outcome(invalid(row.faults), tag=dict(row.answers).get("tag") or None)
    if row.unused and not outcome.result.errors:
        words = f"Not used, being no key of {outcome.application}: {', '.join(map(quoted, row.unused))}."
        notice = Notice("unused_column", f"{words} If one is meant as an answer, rename its column.")
        return outcome._replace(result=outcome.result._replace(warnings=[notice, *outcome.result.warnings]))
    located = [
        RowError(fault.code, f"{head.place(row.number)}: {fault.message}", fault.field)
        if (head := row.places.get(fault.field or ""))
        else fault
        for fault in outcome.result.errors
    ]
    return outcome._replace(result=outcome.result._replace(errors=located)) if located else outcome
