"""Read line lists: a row is a case, and a column is a key."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from hydrowiz import applications
from hydrowiz.core.keys import normal, one_edit_apart
from hydrowiz.core.layout import layout_of
from hydrowiz.core.project import PROJECT_KEYS
from hydrowiz.core.questions import Application, Question
from hydrowiz.core.readers import Many, PipeSize, Quantity
from hydrowiz.errors import InputError, quoted
from hydrowiz.files.cells import Cell, column_letter, too_many
from hydrowiz.files.columns import (
    Head,
    Marks,
    Sheet,
    cell_at,
    find_sheets,
    is_total,
    refuse_repeats,
    scorer,
    split_head,
)
from hydrowiz.files.grids import read_grids
from hydrowiz.units import kinds
from hydrowiz.units.reader import is_bare, with_unit
from hydrowiz.units.table import find_unit

MAX_ROWS = 100_000
_OWN_SHEETS = ("Keys", "Bill of materials")  # of templates and results
# A column with one of these words, or with a unit, was perhaps meant as an answer.
_TELLING = re.compile(r"press|mawp|maop|pmax|limit|temp|gravity|density|visc|material|length|flow|\b(sg|sch|units)\b")


class Row(NamedTuple):
    """One case of a list. `places` names the cell behind each key; `cells` are the row as it came."""

    number: int
    application: Application | None
    answers: list[tuple[str, str]]
    faults: list[InputError]
    places: dict[str, Head]
    cells: dict[str, Cell]
    unused: Sequence[str] = ()  # the headers of cells that look like answers, but are none
    sheet: str = ""


@cache
def _keys_of(name: str) -> dict[str, str]:
    """An application's keys under their own spellings, and under the labels that the wizard shows."""
    layout = layout_of(applications.find(name))
    keys = layout.spellings()
    labels = [normal(question.label).rstrip(",_±") for key in keys if (question := layout.question(key))]
    unique = {label: key for label, key in zip(labels, keys, strict=True) if labels.count(label) == 1}
    return {label: key for label, key in unique.items() if "." not in key and key not in PROJECT_KEYS} | {
        k: k for k in keys
    }


def _key_in(name: str, key: str) -> str | None:
    if key in _keys_of(name):
        return _keys_of(name)[key]
    key = key.removeprefix("project.")
    return key if layout_of(applications.find(name)).question(key) else None


@lru_cache(maxsize=4096)
def _known(key: str) -> bool:
    return key == "application" or any(_key_in(name, key) for name in applications.NAMES)


class LineList:
    """A list's rows. `units` is that of bare numbers whose header names none; `tell` takes remarks for stderr."""

    def __init__(
        self,
        path: Path,
        units: str | None,
        application: str | None = None,
        tell: Callable[[str], None] = lambda _: None,
    ) -> None:
        self.units, self.application, self.tell = units, application, tell
        self._told: set[str] = set()
        grids = read_grids(path, scorer(_known), MAX_ROWS, "a list")
        self.sheets = [sheet for grid in grids for sheet in find_sheets(grid, _known)]
        for head in (head for sheet in self.sheets for head in sheet.heads):
            if one_edit_apart(head.key, "application"):
                raise InputError("unknown_key", "Did you mean 'application'? Correct the header.", head.key)
        if not application:
            named = [sheet.grid for sheet in self.sheets if any(head.key == "application" for head in sheet.heads)]
            if self.sheets and not named:
                raise InputError(
                    "missing", "No column names the application. Add one, or pass --application.", "application"
                )
            self.sheets = [sheet for sheet in self.sheets if any(sheet.grid is grid for grid in named)]
        for grid in grids if self.sheets else ():
            if grid.rows and grid.name not in _OWN_SHEETS and all(sheet.grid is not grid for sheet in self.sheets):
                tell(f"sheet {quoted(grid.name)} has no header with an application column, and is skipped")
        if not self.sheets:
            raise InputError("file", "No header row was found. `hydrowiz template APPLICATION -o list.csv` writes one.")
        if len(self) > MAX_ROWS:
            raise too_many(MAX_ROWS, "a list")
        if not len(self):
            raise InputError("file", "There are no rows under the header. Add a row for each line.")
        for sheet in self.sheets:
            refuse_repeats(head for head in sheet.heads if _known(head.key))
        self.marks = Marks(self.sheets, _is_numeric)

    def __len__(self) -> int:
        return sum(len(sheet.rows) for sheet in self.sheets)

    def __iter__(self) -> Iterator[Row]:
        for sheet in self.sheets:
            reader = _SheetReader(self, sheet)
            for number, cells in sheet.rows:
                if row := reader.row(number, cells):
                    yield row._replace(sheet=sheet.grid.name) if len(self.sheets) > 1 else row

    def find(self, wanted: str) -> Row:
        """The row with this number or tag. A list of one row needs neither."""
        rows = list(self)
        found = [row for row in rows if wanted.strip() == str(row.number)]
        found = found or [
            row for row in rows if not wanted or normal(dict(row.answers).get("tag", "")) == normal(wanted)
        ]
        if len(found) != 1:
            how = f"{len(found) or 'No'} rows are {quoted(wanted)}" if wanted else f"The list has {len(rows)} rows"
            flag = "" if wanted else " with --row,"
            raise InputError("which_row", f"{how}. Name one{flag} by its number in the spreadsheet, or its tag.")
        return found[0]

    def passes_through(self, head: Head, application: str) -> None:
        """Name, once, a column that a row holds but does not use."""
        if head.text not in self._told:
            self._told.add(head.text)
            self.tell(f"column {quoted(head.text)} is no key of {application}, and passes through unused")


class _SheetReader:
    def __init__(self, owner: LineList, sheet: Sheet) -> None:
        self.owner, self.sheet = owner, sheet
        widest = max((len(cells) for _, cells in sheet.rows), default=0) if not sheet.grid.delimiter else 0
        heads = [*sheet.heads, *(Head(position, "", "", "") for position in range(sheet.width, widest))]
        self.heads: list[Head] = []
        for head in heads:
            if head.key.startswith("result.") or not (head.text or any(cell_at(c, head).text for _, c in sheet.rows)):
                continue
            unnamed = not head.text or any(other.text == head.text for other in self.heads)
            self.heads.append(
                head._replace(text=f"{head.text or 'column'} {column_letter(head.position)}") if unnamed else head
            )
        self.kind = next((head for head in self.heads if head.key == "application"), None)
        self.marks = owner.marks
        self.numeric = [head for head in self.heads if _is_numeric(head.key)]
        self.plan = cache(self._plan)

    def _plan(self, name: str) -> list[tuple[Head, str | None, Question | None]]:
        """Each column's key and question in this application. A key with no question is what a slip was meant to be."""
        layout = layout_of(applications.find(name))
        plan: list[tuple[Head, str | None, Question | None]] = []
        for head in self.heads:
            if key := _key_in(name, head.key):
                plan.append((head, key, layout.question(key)))
            elif head is not self.kind:
                plan.append((head, None if _known(head.key) else _meant(name, head), None))
        return plan

    def row(self, number: int, cells: list[Cell]) -> Row | None:
        kept = {head.text: cell_at(cells, head) for head in self.heads}
        named = cell_at(cells, self.kind).text if self.kind else ""
        filled = [cell.text for cell in cells if cell.text]
        if (
            len(filled) == 1
            and normal(named) not in applications.NAMES
            and cells[0].text
            and not cells[0].text[0].isdigit()
        ):
            self.owner.tell(f"row {number} holds only {quoted(filled[0])}, and is skipped")
            return None
        if not named and is_total(cells):
            self.owner.tell(f"row {number} is a total, and is skipped")
            return None
        given = kept
        kept = kept | {head.text: self.marks.portable(cell) for head in self.numeric if (cell := kept[head.text]).text}
        tag = [("tag", kept[head.text].text) for head in self.heads if head.key == "tag"]
        if fault := self.sheet.overflow(number, cells):
            return Row(number, None, tag, [fault], {}, kept)
        places = {"application": self.kind} if self.kind else {}
        try:
            application = applications.find(named or self.owner.application or "")
        except InputError as unknown:
            return Row(number, None, tag, [unknown], places, kept)

        answers, faults, unused, layout = [], [], [], layout_of(application)
        for head, key, question in self.plan(application.name):
            cell = given[head.text]
            if key and question:
                field = layout.flat.get(key, key)
                places[field] = head
                try:
                    answers += [(key, self._text(cell, head, question))] if cell.text else []
                except InputError as fault:
                    faults.append(fault.at(field))
                    answers.append((key, "?"))  # given, but unreadable: its default must not step in
            elif key and cell.text:
                places[head.key] = head
                faults.append(InputError("unknown_key", f"Did you mean '{key}'? Correct the header.", head.key))
            elif cell.text:
                self.owner.passes_through(head, application.name)
                if find_unit(head.unit) or _TELLING.search(head.key.replace("_", " ")):
                    unused.append(head.text)
        return Row(number, application, answers, faults, places, kept, unused)

    def _text(self, cell: Cell, head: Head, question: Question) -> str:
        reader = question.reader
        if cell.fault:
            raise InputError("bad_cell", cell.fault)
        if cell.is_date and question.key not in PROJECT_KEYS:
            cure = "Excel turns a size such as 1/2 into one. Format the column as text, and retype it."
            raise InputError("bad_cell", f"The cell holds a date, {cell.text}. {cure}")
        if isinstance(reader, Many):
            return "; ".join(with_unit(part, head.unit) for part in Many.split(cell.text))
        if not reader.numeric:
            return cell.text
        text = self.marks.plain(cell)
        if not is_bare(text):
            return text
        if head.unit:
            return with_unit(text, head.unit)
        if self.owner.units:
            return reader.with_explicit_unit(text, self.owner.units)
        if isinstance(reader, Quantity) and reader.kind.us != reader.kind.metric:
            if text != "0" or reader.kind is kinds.TEMPERATURE:
                cure = f"Put it in the header, as '{head.key} ({reader.kind.us})', or in the cell, or pass --units."
                raise InputError("missing_unit", f"{quoted(text)} has no unit. {cure}")
        elif isinstance(reader, PipeSize) and reader.with_explicit_unit(text, "us") != text:
            raise InputError("ambiguous_size", f"{quoted(text)} could be DN{text} or NPS {text}. Type one of these.")
        return text


@cache
def _is_numeric(key: str) -> bool:
    questions = (layout_of(applications.find(name)).question(_key_in(name, key) or "") for name in applications.NAMES)
    return any(question and question.reader.numeric for question in questions)


def _meant(name: str, head: Head) -> str | None:
    """The key that a header misses by one slip, with or without a unit after it."""
    layout = layout_of(applications.find(name))
    keys = [key for key in layout.spellings() if len(key) >= 6 and key not in PROJECT_KEYS]
    if number := re.search(r"\d+", head.key):
        for repeat in layout.repeats.values():
            keys += [f"{repeat.key}.{number[0]}.{key}" for key in layout.keys_within(repeat)]

    def near(spelling: str) -> str | None:
        squeezed = re.sub("[._]", "", spelling)
        return next((k for k in keys if one_edit_apart(spelling, k) or squeezed == re.sub("[._]", "", k)), None)

    return near(split_head(head.text, lambda spelling: near(spelling) is not None)[0])
