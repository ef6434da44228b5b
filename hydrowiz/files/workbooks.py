"""Read XLSX workbooks. Imports openpyxl."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries

from hydrowiz.errors import InputError
from hydrowiz.files.cells import EMPTY, HEAD_ROWS, MEGABYTES, Cell, Grid, too_many
from hydrowiz.files.disk import MEGABYTE
from hydrowiz.units.table import find_unit

_MOST_CELLS = 10_000_000


def read_workbook(content: bytes, limit: int, what: str) -> list[Grid]:
    """Every visible sheet."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            if sum(part.file_size for part in archive.infolist()) > MEGABYTES * MEGABYTE:
                raise InputError("too_large", f"Unpacked, the workbook is over the limit of {MEGABYTES} MB. Split it.")
            for name in archive.namelist():
                if (
                    "worksheets/" in name
                    and len(re.findall(rb"</(?:\w+:)?(?:v|is)></(?:\w+:)?c></(?:\w+:)?row>", archive.read(name)))
                    > limit + HEAD_ROWS
                ):
                    raise too_many(limit, what)
            book = load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return [
                _grid(sheet, archive.read(sheet._worksheet_path), content)
                for sheet in book.worksheets
                if sheet.sheet_state == "visible"
            ]
    except InputError:
        raise
    except Exception as error:  # openpyxl lets every kind of error out of a damaged file
        message = f"This workbook cannot be read ({type(error).__name__}). Open it and save it again as .xlsx."
        raise InputError("file", message) from None


def _grid(sheet: Any, xml: bytes, content: bytes) -> Grid:
    formulas: set[tuple[int, int]] = set()
    if re.search(rb"<(?:\w+:)?f[ >/]", xml):
        raw = load_workbook(io.BytesIO(content), read_only=True)[sheet.title]
        raw.reset_dimensions()
        formulas = {(cell.row, cell.column) for row in raw.iter_rows() for cell in row if cell.data_type == "f"}
    sheet.reset_dimensions()
    rows: dict[int, list[Cell]] = {}
    total = 0
    for number, row in enumerate(sheet.iter_rows(), 1):
        if (total := total + len(row)) > _MOST_CELLS:
            raise InputError("too_large", f"A sheet is over the limit of {_MOST_CELLS:,} cells. Delete unused columns.")
        cells = [_cell(cell, (number, column) in formulas) for column, cell in enumerate(row, 1)]
        while cells and cells[-1] is EMPTY:
            cells.pop()
        if cells:
            rows[number] = cells
    width, height = max(map(len, rows.values()), default=0), max(rows, default=0)
    for merged in re.findall(rb"""mergeCell ref=["']([A-Z]+\d+:[A-Z]+\d+)""", xml):
        left, top, right, bottom = range_boundaries(merged.decode())
        # Text merged across from the first column is a title or a heading, not a value of each column.
        if len(rows.get(top, ())) < left or (len(rows[top]) == left == 1 and top == bottom):
            continue
        for number in (n for n in range(top, min(bottom, height) + 1) if n in rows):
            cells, end = rows[number], min(right, width)
            cells += [EMPTY] * (end - len(cells))
            cells[left - 1 : end] = [rows[top][left - 1]] * (end - left + 1)
    return Grid(sorted(rows.items()), name=sheet.title)


def _cell(cell: Any, is_formula: bool) -> Cell:
    value = cell.value
    if value is None:
        unsaved = is_formula and cell.data_type not in ("s", "str")
        return Cell("=", fault="The formula has no stored value. Open the workbook and save it.") if unsaved else EMPTY
    if cell.data_type == "e":
        return Cell(str(value), fault=f"The cell holds the error {value}. Mend its formula.")
    if isinstance(value, bool):
        return Cell("yes" if value else "no")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Cell(str(value).removesuffix(" 00:00:00"), is_date=True)
    if not isinstance(value, int | float):
        return Cell(text) if (text := str(value).strip()) else EMPTY
    style = cell.number_format or ""
    if "%" in re.sub(r'"[^"]*"|\\.', "", style):
        return Cell(f"{value * 100:.12g}%", value)
    # A format such as 0.0 "bar" shows the user a unit, so the cell has that unit.
    shown = "".join(a or b for a, b in re.findall(r'"([^"]*)"|\\(.)', style.partition(";")[0])).strip()
    return Cell(f"{value:.15g} {shown}" if shown and find_unit(shown) else f"{value:.15g}", value)
