"""Read one block of a log's rows.

numpy reads a regular block at once. A block with anything unusual in it, such as a note or a word in place of a
reading, is read again cell by cell, which is slower but can name the row at fault.
"""

from __future__ import annotations

import math
import re
import warnings
from typing import Any, NamedTuple

import numpy as np

from hydrowiz.errors import InputError, quoted
from hydrowiz.files.logs import stamps
from hydrowiz.files.logs.cells import CellKind, has_digits, holds, number_in, out_of_range
from hydrowiz.files.logs.columns import Plan, Settings
from hydrowiz.files.logs.layout import LogColumn, LogLayout, split_heading
from hydrowiz.files.tables.cells import Cell
from hydrowiz.files.tables.marks import Marks, proven_marks
from hydrowiz.files.tables.separators import SPACES, split_line
from hydrowiz.files.tables.streams import Block, Source, cleaned
from hydrowiz.physics.signals.trace import Floats, Indexes
from hydrowiz.units.table import find_unit

_PLAIN = re.compile(r"[-+]?\d+(\.\d*)?", re.ASCII)


class Readings(NamedTuple):
    """A block's rows. A missing reading is NaN. `seconds` is None if the log has no times."""

    rows: Indexes
    values: Floats
    seconds: Floats | None
    dates: Indexes | None


class BlockReader:
    """Reads the planned columns from each block in turn, and counts the rows that it leaves out."""

    def __init__(self, source: Source, layout: LogLayout, plan: Plan, settings: Settings) -> None:
        self.delimiter = source.delimiter
        self.width = layout.width
        self.plan = plan
        self.left_out = 0  # rows with a reading but no time, or the other way round
        self.out_of_range: dict[str, str] = {}  # a warning's code -> the first row that is past that end of the range
        self.zone: float | None = None  # of the first row; later rows are put on its clock
        timing = plan.timing
        self.has_dates = any(stamps.has_date(cell) for column in timing.stamps for cell in column.cells[:3])
        numbers = [plan.pressure, *(column for column in layout.columns if column.holds is CellKind.NUMBER)]
        given = {"comma": ",", "point": "."}.get(settings.decimal_mark or "", "")
        proven = (proven_marks(map(Cell, column.cells)) for column in numbers)
        self.marks = Marks(
            given or min(next(filter(None, proven), ()), default="") or _mark_by_size(plan), self.delimiter
        )
        self.fields = [("value", "f8"), *((f"stamp{n}", f"S{stamps.WIDTH}") for n in range(len(timing.stamps)))]
        self.fields += [("number", "f8")] if timing.number else []
        self.positions = [column.position for column in (plan.pressure, *timing.columns)]

    def read(self, block: Block) -> Readings:
        """The block's readings."""
        return self._read_at_once(block) or self._read_cell_by_cell(block)

    def _read_at_once(self, block: Block) -> Readings | None:
        text, delimiter, mark = block.text, self.delimiter, "".join(self.marks.seen)
        if (not mark and self.marks.doubts_points) or (mark == "," and delimiter == ","):
            return None
        if mark == ",":  # exchange the marks, so that a stray point is still refused
            text = text.replace(".", "\0").replace(",", ".").replace("\0", ",")
        lines = text.split("\n")
        if delimiter in (",", SPACES) and not self._is_regular(text, lines):
            return None
        table = self._table(lines)
        if table is None and self.plan.timing.columns:  # the times then show that each row is a reading
            table = self._table(lines, {self.plan.pressure.position: _number_or_gap})
        if table is None:
            return None
        rows = np.arange(block.first_row, block.first_row + len(lines))
        if len(table) < len(lines):
            rows = rows[[bool(line.strip()) for line in lines]]
        if len(table) != len(rows) or not len(rows):
            return None
        parts = [table[name] for name, _ in self.fields if name.startswith("stamp")]
        for part in parts[1:]:
            parts[0] = np.char.add(np.char.add(np.char.strip(parts[0]), b" "), np.char.strip(part))
        texts = parts[0].astype(f"S{stamps.WIDTH}") if parts else None
        seconds, dates = self._seconds(texts, table["number"] if self.plan.timing.number else None)
        if seconds is not None and not np.isfinite(seconds).all():
            return None
        if (overloads := table["value"] > 1e20).any():  # instruments write 9.9e37
            self.out_of_range.setdefault("clipped", f"Row {rows[overloads.argmax()]} reads as an overload")
        return Readings(rows, table["value"], seconds, dates)

    def _is_regular(self, text: str, lines: list[str]) -> bool:
        """Whether no cell can have slipped into another's column."""
        if self.delimiter == SPACES:
            return len(text.split()) == self.width * len(lines)
        filled = len(lines) - lines.count("")
        spare = text.count(",") - (self.width - 1) * filled
        return spare <= 0 or spare == text.count(",\n") + text.endswith(",") == filled

    def _table(self, lines: list[str], converters: Any = None) -> np.ndarray | None:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")  # numpy warns of a block of empty lines
                return np.loadtxt(
                    lines,
                    dtype=self.fields,
                    delimiter=None if self.delimiter == SPACES else self.delimiter,
                    usecols=self.positions,
                    comments=None,
                    quotechar='"',
                    converters=converters,
                    encoding=None,
                    ndmin=1,
                )
        except ValueError:
            return None

    def _seconds(self, texts: np.ndarray | None, numbers: Floats | None) -> tuple[Floats | None, Indexes | None]:
        scale = self.plan.timing.scale
        if texts is None:
            return (None if numbers is None else numbers * scale), None
        read = stamps.read_stamps(texts)
        if self.zone is None:
            self.zone = float(read.zones[0])
        seconds = read.seconds - (read.zones - self.zone)
        if self.has_dates:
            seconds[read.dates == 0] = np.nan
        return (seconds if numbers is None else seconds + numbers * scale), read.dates if self.has_dates else None

    def _read_cell_by_cell(self, block: Block) -> Readings:
        timing, last = self.plan.timing, max(self.positions)
        rows, values, numbers, texts = [], [], [], []
        for row, line in enumerate(block.text.split("\n"), block.first_row):
            cells = split_line(line, self.delimiter)
            if not "".join(cells).strip() or line.startswith(("# ", "//")):
                continue
            if timing.columns and len(cells) <= self.plan.pressure.position:
                if line[:1].isdigit():  # not a remark, but a row that was cut short
                    self.left_out += 1
                continue
            cells += [""] * (last + 1 - len(cells))
            if self._is_note(row, cells):
                continue
            rows.append(row)
            values.append(self._number(row, cells, self.plan.pressure))
            if math.isnan(values[-1]) and (code := out_of_range(word := cleaned(cells[self.plan.pressure.position]))):
                self.out_of_range.setdefault(code, f"Row {row} reads {quoted(word)}")
            if timing.number:
                numbers.append(self._number(row, cells, timing.number))
            if timing.stamps:
                texts.append(" ".join(cleaned(cells[column.position]) for column in timing.stamps))
        if not rows:
            return Readings(np.array([], int), np.array([]), None, None)
        encoded = np.array([text.encode("latin-1", "replace") for text in texts], f"S{stamps.WIDTH}") if texts else None
        seconds, dates = self._seconds(encoded, np.array(numbers) if numbers else None)
        if seconds is not None and (unread := ~np.isfinite(seconds)).any():
            at = int(np.argmax(unread))
            what = quoted(texts[at]) if texts else "This"
            raise InputError("not_a_time", f"Row {rows[at]}: {what} is not a time like the others. Correct the row.")
        return Readings(np.array(rows), np.array(values), seconds, dates)

    def _is_note(self, row: int, cells: list[str]) -> bool:
        """Whether the row is no reading: a remark, a total, or a header that is repeated."""
        pressure, columns = cells[self.plan.pressure.position].strip(), self.plan.timing.columns
        is_timed = all(_may_be_time(cells[column.position], column) for column in columns)
        if is_timed and columns:
            self._refuse_slipped(row, cells)
            return not pressure and holds(cleaned(cells[columns[-1].position])) is CellKind.TEXT and len(columns) == 1
        if holds(pressure := cleaned(pressure)) is CellKind.TEXT:
            unit = split_heading(pressure)[1]
            found = find_unit(unit) if unit else None
            if found and found.dimension == "pressure" and found != find_unit(self.plan.pressure.unit):
                raise InputError("wrong_unit", f"Row {row}: the unit changes to {quoted(unit)}. Split the log there.")
            is_remark = (
                unit or pressure == self.plan.pressure.heading or (" " in pressure and not out_of_range(pressure))
            )
            return bool(columns or is_remark)
        if not columns:
            self._refuse_slipped(row, cells)
        elif has_digits(pressure) and not any(holds(cleaned(cell)) is CellKind.TEXT for cell in cells):
            self.left_out += 1
        return bool(columns)

    def _refuse_slipped(self, row: int, cells: list[str]) -> None:
        if self.delimiter == "," and any(cell.strip().isdigit() for cell in cells[self.width : self.width + 1]):
            message = f"Row {row} has {len(cells)} cells and the header has {self.width}."
            raise InputError("ragged_row", f"{message} If its commas are decimal marks, export it with semicolons.")
        if self.delimiter == SPACES and len(cells) != self.width and cells[self.plan.pressure.position]:
            message = f"Row {row} has {len(cells)} cells and the others have {self.width}."
            raise InputError("ragged_row", f"{message} Export the log as CSV, so that an empty cell keeps its place.")

    def _number(self, row: int, cells: list[str], column: LogColumn) -> float:
        """The cell's number, or NaN if it has no digits. Raises InputError for a cell that could be misread."""
        if "." in self.marks.seen and _PLAIN.fullmatch(cells[column.position]):
            return float(cells[column.position])
        text, place = cleaned(cells[column.position]), f"Row {row}, column {quoted(column.title)}:"
        if not has_digits(text) or out_of_range(text):
            return math.nan
        number, cell = number_in(text), f"{place} {quoted(text)}"
        if number is None:
            raise InputError("not_a_number", f"{cell} is not a number. Correct it, or empty the cell.")
        if number.rest and find_unit(number.rest) != find_unit(column.unit):
            raise InputError("wrong_unit", f"{cell} is not in its column's unit. Keep a column to one unit.")
        self.marks.seen.update(number.mark)
        if len(self.marks.seen) > 1:
            cure = "Keep the file to one decimal mark."
            raise InputError("ambiguous_number", f"{cell} does not have the others' decimal mark. {cure}")
        try:
            return self.marks.value(number)
        except InputError as fault:
            cure = "Or give decimal_mark as comma or point."
            raise InputError(fault.code, f"{place} {fault.message} {cure}", "decimal_mark") from None


def _may_be_time(text: str, column: LogColumn) -> bool:
    """Whether a cell starts as a time does. One that then proves to be none is an error, not a note."""
    if text[:1].isdigit() or column.holds is CellKind.TEXT:  # the column of AM and PM is text
        return True
    text = cleaned(text)
    return text[:1].isdigit() or holds(text) is column.holds


def _number_or_gap(text: str) -> float:
    """A plain number, or NaN for what a logger writes for "no reading". Raises ValueError for anything else."""
    try:
        return float(text)
    except ValueError:
        if holds(text) is not CellKind.NOTHING or out_of_range(text):
            raise
        return math.nan


def _mark_by_size(plan: Plan) -> str:
    """The mark in readings such as 5,250 bar, which as thousands would be more than any line holds."""
    if plan.unit.factor < 1e5:
        return ""
    first = next((cell for cell in plan.pressure.cells if "," in cell or "." in cell), "")
    return "," if "," in first else "." if first else ""
