"""Turn the cells of a line list's row into the answers of a case."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Sequence
from functools import cache, lru_cache, partial
from typing import NamedTuple

from hydrowiz import applications
from hydrowiz.errors import InputError, RowError, quoted
from hydrowiz.files.lists.headers import Answers, Unknown, Vocabulary
from hydrowiz.files.tables.cells import Cell, column_letter
from hydrowiz.files.tables.headers import Head, HeadedTable, cell_at, column_cure, is_total
from hydrowiz.files.tables.marks import Marks
from hydrowiz.files.tables.plant_names import (
    LIMITS,
    is_ambient,
    is_no_answer,
    pipe_rating,
    reads_as_a_limit,
    without_remark,
)
from hydrowiz.forms.evaluate import evaluate
from hydrowiz.forms.keys import normal
from hydrowiz.forms.project import PROJECT_KEYS
from hydrowiz.forms.questions import Application
from hydrowiz.forms.readers import Many, PipeSize, Quantity
from hydrowiz.results.result import Notice
from hydrowiz.units import kinds
from hydrowiz.units.reader import is_bare, read_quantity, with_unit
from hydrowiz.units.table import find_unit

UNUSED_COLUMN = "unused_column"
# A column with one of these words, or with a unit, was perhaps meant as an answer.
_WORDS_OF_AN_ANSWER = re.compile(
    r"press|mawp|maop|limit|rating|temp|gravity|density|visc|material|length|flow|\b(sg|sch|units)\b"
)
# The dimensions that a list may give beside a size, each with the fraction by which it may be rounded.
_DIMENSIONS = {"wall": 0.02, "inside_diameter": 0.005, "outside_diameter": 0.005}
_BARE_TUBE = re.compile(r"[\d.,/ -]+[x×*][\d., ]+", re.IGNORECASE)  # outside diameter by wall, with no unit


class SourceColumn(NamedTuple):
    """The column behind an answer. It `may_be_other` than we take it for if the row could do without it."""

    head: Head
    may_be_other: bool = False
    is_usual_name: bool = False


class ListRow(NamedTuple):
    """One case of a list, as plain data. `places` names the column behind each key; `cells` are the row as it came."""

    number: int
    application_name: str  # empty if the row names none that is known
    answers: list[tuple[str, str]]
    faults: list[InputError]
    places: dict[str, SourceColumn]
    cells: dict[str, Cell]
    notices: Sequence[Notice] = ()
    sheet: str = ""

    @property
    def application(self) -> Application | None:
        """The row's application, if it is known."""
        return applications.find(self.application_name) if self.application_name else None

    @property
    def tag(self) -> str:
        """The row's tag, or nothing."""
        return dict(self.answers).get("tag", "")

    def located(self, fault: InputError) -> InputError:
        """The fault, with the cell that it comes from."""
        place = self.places.get(fault.field or "")
        if place is None:
            return fault
        cure = f" {column_cure(place.head)}" if place.may_be_other else ""
        return RowError(fault.code, f"{place.head.place(self.number)}: {fault.message}{cure}", fault.field)


class ListContext(NamedTuple):
    """What holds for a whole list. `units` is that of bare numbers whose header names none.

    `tell` takes sentences for the user. `told` holds each header with each topic on which it has had one.
    """

    vocabulary: Vocabulary
    marks: Marks
    units: str | None
    application: str | None
    tell: Callable[[str], None]
    told: set[tuple[str, str]]


class RowReader:
    """Reads the rows under one header."""

    def __init__(self, sheet: HeadedTable, reading: ListContext) -> None:
        self.sheet, self.reading = sheet, reading
        self.heads = _named_heads(sheet)
        self._application_head = next((head for head in self.heads if head.key == "application"), None)
        self._numeric = [head for head in self.heads if reading.vocabulary.is_number(head.key)]
        others = [head for head in self.heads if head is not self._application_head]
        self._meanings = cache(partial(reading.vocabulary.meanings, heads=others))

    def read(self, number: int, cells: list[Cell]) -> ListRow | None:
        """The row's case; None for a heading or a total."""
        named = cell_at(cells, self._application_head).text if self._application_head else ""
        if why := _why_no_case(cells, named):
            self.reading.tell(f"Row {number} {why}, and is skipped.")
            return None
        name, fault = "", self.sheet.overflow(number, cells)
        try:
            name = applications.find(named or self.reading.application or "").name
        except InputError as unknown:
            fault = fault or unknown
        marks = self.reading.marks
        kept = {head.text: cell_at(cells, head) for head in self.heads}
        kept |= {head.text: marks.portable(cell) for head in self._numeric if (cell := kept[head.text]).text}
        if fault:
            tag = [("tag", kept[head.text].text) for head in self.heads if head.key == "tag"]
            places = {"application": SourceColumn(self._application_head)} if self._application_head else {}
            return ListRow(number, "", tag, [fault], places, kept)
        return self._with_answers(ListRow(number, name, [], [], {}, kept), cells)

    def _with_answers(self, row: ListRow, cells: list[Cell]) -> ListRow:
        """Every filled cell under a key or a usual name is read, or is a fault of the row."""
        given: dict[str, str] = {}  # by full key
        unused = []
        for column in self._meanings(row.application_name):
            head, cell = column.head, cell_at(cells, column.head)
            if isinstance(column, Unknown):
                if cell.text and head.key and self._passes_through(row, column, cell.text):
                    unused.append(quoted(head.text))
                continue
            if column.field in given and column.alias and column.alias.is_loose:
                self._tell_of(head, f"gives way to the column {quoted(row.places[column.field].head.text)}", "unused")
                continue
            is_needless = column.alias or column.question.optional or column.question.default is not None
            place = SourceColumn(head, bool(cell.text and is_needless), bool(column.alias))
            if cell.text or not column.alias:
                row.places.setdefault(column.field, place)
            try:
                answer = self._answer(cell, column) if cell.text else ""
            except InputError as fault:
                row.faults.append(fault.at(column.field))
                answer = "?"  # given but unreadable, so its default must not step in
            if not answer or given.get(column.field) == answer:
                continue
            if column.field in given:
                words = f"The column {quoted(row.places[column.field].head.text)} gives {column.key} too. Keep one."
                row.faults.append(InputError("conflict", words, column.field))
            else:
                row.answers.append((column.key, answer))
            given[column.field], row.places[column.field] = answer, place
            if column.alias:
                self._tell_of(head, f"is read as {column.key}", topic=column.key)
        self._drop_repeated_dimensions(row, given)
        if not unused:
            return row
        cure = 'If it is meant as an answer, say which with --column "HEADER=KEY"; if not, pass --ignore HEADER.'
        words = f"A column that is no key of {row.application_name} is not used: {', '.join(unused)}. {cure}"
        return row._replace(notices=[Notice(UNUSED_COLUMN, words)])

    def _drop_repeated_dimensions(self, row: ListRow, given: dict[str, str]) -> None:
        """A plant's list often has the wall or a diameter beside the size. One that agrees with it adds nothing."""
        for field, answer in given.items():
            scope, dot, key = field.rpartition(".")
            if key in _DIMENSIONS and row.places[field].is_usual_name and f"{scope}{dot}size" in given:
                pipe = tuple((name, given.get(f"{scope}{dot}{name}", "")) for name in ("size", "schedule", "material"))
                if _is_dimension_of(pipe, key, answer, self.reading.units or "us"):
                    row.answers[:] = [pair for pair in row.answers if pair[0] not in (key, field)]

    def _passes_through(self, row: ListRow, column: Unknown, text: str) -> bool:
        """Refuse a filled cell that may hold a limit or a misspelled key. True if it only looks like an answer."""
        head = column.head
        if column.meant or (not is_no_answer(text) and reads_as_a_limit(head.text, text)):
            limit = f"It reads as a limit, but is no key of {row.application_name}."
            words = f"Did you mean '{column.meant}'? Correct the header." if column.meant else limit
            row.faults.append(InputError("unknown_key", words, head.key))
            row.places[head.key] = SourceColumn(head, may_be_other=True)
            return False
        self._tell_of(head, f"is no key of {row.application_name}, so it passes through unused", topic="unused")
        return not is_no_answer(text) and bool(
            find_unit(head.unit) or _WORDS_OF_AN_ANSWER.search(head.key.replace("_", " "))
        )

    def _tell_of(self, head: Head, words: str, topic: str) -> None:
        if (head.text, topic) not in self.reading.told:
            self.reading.told.add((head.text, topic))
            self.reading.tell(f"The column {quoted(head.text)} {words}.")

    def _answer(self, cell: Cell, column: Answers) -> str:
        """The cell as it would be typed, with its unit. It is empty if the default is to apply."""
        head, question = column.head, column.question
        if cell.fault:
            raise InputError("bad_cell", cell.fault)
        if column.key in PROJECT_KEYS:
            return cell.text
        if cell.is_date:
            cure = "Excel turns a size such as 1/2 into a date. Format the column as text, and type the value again."
            raise InputError("bad_cell", f"The cell holds the date {cell.text}. {cure}")
        if question.reader.kind is kinds.TEMPERATURE and is_ambient(cell.text):
            if question.default is None or question.key not in ("temperature", "gas_temperature"):
                raise InputError("not_a_number", f"{quoted(cell.text)} does not say how warm. Type the temperature.")
            self._tell_of(head, f"holds {quoted(cell.text)}, which takes the default temperature", topic="ambient")
            return ""
        if is_no_answer(cell.text):
            if question.key in LIMITS:
                cure = "Type the limit, or empty the cell to take the default."
                raise InputError("not_a_number", f"{quoted(cell.text)} under a limit could mean no limit. {cure}")
            self._tell_of(head, f"holds {quoted(cell.text)}, which is read as an empty cell", topic="dash")
            return ""
        if isinstance(question.reader, Many):
            return "; ".join(with_unit(part, head.unit) for part in Many.split(cell.text))
        if not question.reader.numeric:
            return f"SDR {cell.text}" if head.unit == "SDR" and is_bare(cell.text) else cell.text
        text = self.reading.marks.plain(cell._replace(text=without_remark(cell.text)))
        # A vessel's own rating, as `precharge` asks for it, is a plain pressure.
        if question.key == "rating" and (column.alias or type(question.reader) is not Quantity):
            return pipe_rating(text, head.unit)
        if is_bare(text):
            return self._with_unit(text, column)
        if isinstance(question.reader, PipeSize) and _BARE_TUBE.fullmatch(text):
            return self._tube_with_unit(text, column)
        return text

    def _with_unit(self, number: str, column: Answers) -> str:
        head, reader = column.head, column.question.reader
        if head.unit:
            return with_unit(number, head.unit)
        if self.reading.units:
            return number
        if isinstance(reader, Quantity) and reader.kind.us != reader.kind.metric:
            if number != "0" or reader.kind is kinds.TEMPERATURE:
                example = quoted(f"{head.text} ({reader.kind.us})")
                cure = f"Put the unit in the header, as in {example}, or in the cell. Or pass --units."
                raise InputError("missing_unit", f"{quoted(number)} has no unit. {cure}")
        elif isinstance(reader, PipeSize) and reader.with_explicit_unit(number, "us") != number:
            raise InputError(
                "ambiguous_size", f"{quoted(number)} could be DN{number} or NPS {number}. Type one of these."
            )
        return number

    def _tube_with_unit(self, tube: str, column: Answers) -> str:
        if find_unit(column.head.unit):
            return f"{tube} {column.head.unit}"
        spelled = column.question.reader.with_explicit_unit(tube, self.reading.units or "us")
        if spelled != tube and not self.reading.units:
            raise InputError("ambiguous_size", f"{quoted(tube)} could be in mm or in inches. Add the unit.")
        return spelled


@lru_cache(maxsize=1024)
def _is_dimension_of(pipe: tuple[tuple[str, str], ...], key: str, text: str, units: str) -> bool:
    """Whether a standard pipe has this wall or diameter, as nearly as a list rounds it."""
    own = evaluate(applications.find("pipe"), list(pipe), units=units).result.values.get(key)
    try:
        return own is not None and math.isclose(
            read_quantity(text, kinds.DIAMETER, units), own.si, rel_tol=_DIMENSIONS[key]
        )
    except InputError:
        return False


def _named_heads(sheet: HeadedTable) -> list[Head]:
    """The columns that are read, each with a name of its own. Those of earlier results are left out."""
    filled = {position for _, cells in sheet.rows for position, cell in enumerate(cells) if cell.text}
    beyond = [] if sheet.grid.delimiter else sorted(position for position in filled if position >= sheet.width)
    heads: dict[str, Head] = {}
    for head in (*sheet.heads, *(Head(position, "", "", "") for position in beyond)):
        if head.key.startswith("result.") or not (head.text or head.position in filled):
            continue
        if not head.text or head.text in heads:
            head = head._replace(text=f"{head.text or 'column'} {column_letter(head.position)}")
        heads[head.text] = head
    return list(heads.values())


def _why_no_case(cells: list[Cell], application: str) -> str:
    first = cells[0].text
    is_alone = first and not any(cell.text for cell in cells[1:])
    if is_alone and normal(application) not in applications.NAMES and not first[0].isdigit():
        return f"holds only {quoted(first)}"
    return "is a total" if not application and is_total(cells) else ""
