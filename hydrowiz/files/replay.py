"""Turn files and folders into outcomes. A bad case never stops the others.

There are two stages, so that several processes can share the second: `tasks` finds the cases, and a `Solver`
solves them.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, NamedTuple

from hydrowiz.errors import Cancelled, InputError
from hydrowiz.files.catalogs import load_catalog
from hydrowiz.files.disk import AS_SAVED, ReadOptions
from hydrowiz.files.inputs import InputFiles, files_named
from hydrowiz.files.sessions.reader import Session, read_session
from hydrowiz.files.sessions.saving import changes, stored_result
from hydrowiz.forms.case import Entry
from hydrowiz.forms.catalog import Catalog
from hydrowiz.forms.evaluate import Outcome, evaluate, invalid
from hydrowiz.forms.record import Record
from hydrowiz.results.result import Notice, Result, Value

if TYPE_CHECKING:
    from hydrowiz.files.lists.rows import ListRow
    from hydrowiz.files.tables.cells import Cell

LIST_SUFFIXES = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".txt", ".ods", ".xlsb")
INTERNAL = "internal"
UNCHANGED = "unchanged"
_NO_PICK = {"ok": "passes", "not_needed": "no vessel needed", "fails": "does not hold", "invalid": "invalid"}


class Options(NamedTuple):
    """What the command line says about every case."""

    units: str | None = None
    catalogs: Sequence[str] = ()
    application: str | None = None
    row: str | None = None  # only this row of a list
    reading: ReadOptions = AS_SAVED


class Task(NamedTuple):
    """A case to solve, as plain data: the session `name`, a `row` of that list, or the `fault` that refuses the file.

    `remarks` are what the user should hear about the files up to this case.
    """

    name: str
    row: ListRow | None = None
    fault: InputError | None = None
    remarks: Sequence[str] = ()


class Replayed(NamedTuple):
    """An outcome, with the stored result of its session or the cells of its row. `inputs` are the files behind it."""

    outcome: Outcome
    stored: Record | None = None
    stored_units: str = "us"
    cells: dict[str, Cell] | None = None
    inputs: Sequence[str] = ()
    remarks: Sequence[str] = ()


def pick_words(stored: Record) -> str:
    """What a stored result says to buy, or else how it came out.

    >>> pick_words({"status": "ok", "model": "14", "count": 3}), pick_words({"status": "fails"})
    ('3 × Model 14', 'does not hold')
    """
    if not stored.get("model"):
        return _NO_PICK.get(stored["status"], "")
    count = f"{stored['count']} × " if (stored.get("count") or 1) != 1 else ""
    model = stored["model"] if " " in stored["model"] else f"Model {stored['model']}"  # a bladder goes by its volume
    return f"{count}{model}{'' if stored['status'] == 'ok' else ', ' + _NO_PICK['fails']}"


def change_words(case: Replayed) -> str:
    """What has moved since the session was saved, in a line: "unchanged", "Model 16 → 17", or a figure."""
    assert case.stored
    now = stored_result(case.outcome, case.stored_units)
    old, new = pick_words(case.stored), pick_words(now)
    if old != new:
        return f"{old} → {new.removeprefix('Model ') if old.startswith('Model ') else new}"
    moved = list(changes(case.stored, now))
    if not moved:
        return UNCHANGED
    name, _, figures = moved[0].partition(": ")
    key, result = name.rpartition(".")[2], case.outcome.result
    value = {**result.values, **({**result.pick.proof, **result.pick.details} if result.pick else {})}.get(key)
    label = value.label.lower() if isinstance(value, Value) else key.replace("_", " ")
    others = f", and {len(moved) - 1} more" if len(moved) > 1 else ""
    return f"{'same pick; ' if result.pick else ''}{label} {figures.replace(' -> ', ' → ').replace('*', '·')}{others}"


def is_list(path: Path) -> bool:
    """Whether the file is a line list by its name."""
    return path.suffix.lower() in LIST_SUFFIXES


def tasks(names: Iterable[str], options: Options, expect: Callable[[int], None] = lambda _: None) -> Iterator[Task]:
    """Every case in these sessions, lists and folders of sessions. `expect` hears of cases before they come."""
    names = list(names)
    expect(len(names))
    for name in names:
        remarks: list[str] = []
        try:
            if Path(name).is_dir():
                sessions = _sessions_in(name)
                expect(len(sessions) - 1)
                yield from map(Task, sessions)
            elif is_list(Path(name)):
                yield from _rows_of(name, options, expect, remarks)
            else:
                yield Task(name)
        except (InputError, OSError) as error:
            yield Task(name, fault=_as_fault(error), remarks=remarks)


def _as_fault(error: InputError | OSError) -> InputError:
    return error if isinstance(error, InputError) else InputError("file", f"It cannot be read: {error.strerror}.")


def _sessions_in(folder: str) -> list[str]:
    found = sorted(
        path
        for path in Path(folder).rglob("*")
        if path.suffix.lower() == ".toml"
        and not any(part.startswith(".") for part in path.relative_to(folder).parts)
        and not path.is_dir()
    )
    if not found:
        raise InputError("file", "The folder holds no .toml sessions. Name a line list by its own file name.")
    return list(map(str, found))


def _rows_of(name: str, options: Options, expect: Callable[[int], None], remarks: list[str]) -> Iterator[Task]:
    from hydrowiz.files.lists.reader import LineList

    load_catalog(options.catalogs, remarks.append, options.reading)  # a bad one refuses the list once, not row by row
    rows = LineList(
        Path(name), options.units, options.application, lambda s: remarks.append(f"{name}: {s}"), options.reading
    )
    expect(len(rows) - 1)
    # Each task is held until the next is read, so that the last one can carry the remarks about the rows under it.
    held: Task | None = None
    for row in rows if options.row is None else [rows.find(options.row)]:
        if held:
            yield held
        held = Task(name, row, remarks=tuple(remarks))
        remarks.clear()
    if held is None:
        raise InputError("file", "No row under the header holds a case. Add a row for each line.")
    yield held._replace(remarks=(*held.remarks, *remarks))


class Solver:
    """Solves tasks. `reading` hears what long work is under way, and the share of it that is done."""

    def __init__(
        self, options: Options, reading: Callable[[str, float], None] | None = None, cancel: Event | None = None
    ) -> None:
        self._options, self._reading, self._cancel = options, reading, cancel
        self._catalog: Catalog | None = None  # that of the command line, which all rows share

    def solve(self, task: Task) -> Replayed:
        """The task's outcome. Nothing that goes wrong in it is raised, though Cancelled is."""
        remarks = list(task.remarks)
        try:
            if task.fault:
                raise task.fault
            replayed = self._row(task.name, task.row) if task.row else self._session(task.name, remarks)
        except (InputError, OSError) as error:
            replayed = Replayed(Outcome(invalid([_as_fault(error)]), source=task.name))
        inputs = (task.name, *self._options.catalogs, *replayed.inputs, *files_named(replayed.outcome.case))
        return replayed._replace(remarks=remarks, inputs=inputs)

    def _files_beside(self, name: str) -> InputFiles:
        return InputFiles(Path(name).parent, self._reading, encoding=self._options.reading.encoding)

    def _session(self, name: str, remarks: list[str]) -> Replayed:
        session = read_session(
            Path(name), lambda sentence: remarks.append(f"{name}: {sentence}"), self._options.reading.encoding
        )
        faults, catalog = list(session.faults), Catalog()
        try:
            catalog = load_catalog(self._options.catalogs or session.catalogs, remarks.append, self._options.reading)
        except InputError as fault:
            faults.append(fault)
        outcome = _guarded(
            lambda: evaluate(
                session.application,
                session.answers,
                units=self._options.units or session.units,
                bare_units=session.units,
                is_system_stated=session.names_units,
                catalog=catalog,
                faults=faults,
                files=self._files_beside(name),
                origins=session.origins,
                cancel=self._cancel,
            )
        )
        outcome = _with_notices(outcome, session)._replace(source=name)
        return Replayed(outcome, session.stored, session.units, inputs=session.catalogs)

    def _row(self, name: str, row: ListRow) -> Replayed:
        options = self._options
        self._catalog = catalog = self._catalog or load_catalog(options.catalogs, options=options.reading)
        files, units = self._files_beside(name), options.units or "us"

        def solve() -> Outcome:
            if not (application := row.application):
                return Outcome(invalid(row.faults), tag=row.tag or None)
            given = row.answers
            return evaluate(
                application, given, units=units, catalog=catalog, faults=row.faults, files=files, cancel=self._cancel
            )

        outcome = _located(row, _guarded(solve))
        source = f"{name}[{row.sheet}]" if row.sheet else name
        return Replayed(outcome._replace(source=source, row=row.number), cells=row.cells)


def _guarded(solve: Callable[[], Outcome]) -> Outcome:
    try:
        return solve()
    except Cancelled:
        raise
    except Exception as error:  # a fault of ours in one case must not cost a plant its other results
        show_where()
        return Outcome(internal_fault(error))


def show_where() -> None:
    """With HYDROWIZ_DEBUG set, print the traceback of the exception that is being handled."""
    if os.environ.get("HYDROWIZ_DEBUG"):
        from traceback import print_exc

        print_exc()


def internal_fault(error: Exception) -> Result:
    """The result of a case that broke the program."""
    words = f"hydrowiz failed on this case ({type(error).__name__}: {error}). Please report it, with the input."
    return invalid([InputError(INTERNAL, words)])


def _with_notices(outcome: Outcome, session: Session) -> Outcome:
    """The outcome with the warnings about its file."""
    case, result = outcome.case, outcome.result
    if not case or result.status == "invalid":
        return outcome
    notices = list(session.notices)
    if not session.names_units and (bare := [entry.key for entry in case.entries() if _depends_on_units(entry)]):
        words = f"The file does not name its `units`, so these numbers are read in US units: {', '.join(bare)}."
        notices.append(Notice("units_assumed", words))
    return outcome._replace(result=result._replace(warnings=[*notices, *result.warnings]))


def _depends_on_units(entry: Entry) -> bool:
    spelled = entry.question.reader.with_explicit_unit
    return spelled(entry.text, "us") != spelled(entry.text, "metric")


def _located(row: ListRow, outcome: Outcome) -> Outcome:
    """The outcome with the row's own warnings, or with each fault laid on its cell."""
    result = outcome.result
    if not result.errors:
        return outcome._replace(result=result._replace(warnings=[*row.notices, *result.warnings]))
    return outcome._replace(result=result._replace(errors=[row.located(fault) for fault in result.errors]))
