"""A CSV, TSV or XLSX file as rows of cells."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Callable, Sequence
from itertools import islice
from pathlib import Path

from hydrowiz.errors import InputError
from hydrowiz.files import disk
from hydrowiz.files.cells import EMPTY, HEAD_ROWS, MEGABYTES, Cell, Grid, column_letter, too_many


def read_grids(path: Path, score: Callable[[Sequence[str]], int], limit: int, what: str) -> list[Grid]:
    """Every sheet of the file. `score` counts the known headers in a row, which settles a text file's delimiter."""
    content = disk.read_bytes(path, MEGABYTES, what)
    if content.startswith(b"PK\x03\x04"):
        from hydrowiz.files.workbooks import read_workbook

        return read_workbook(content, limit, what)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("file", "This is an old .xls workbook, or one with a password. Save it as a plain .xlsx.")
    text = disk.decode(content)
    delimiter = max(",;\t|", key=lambda mark: _best_score(text[:500_000], mark, score))
    csv.field_size_limit(MEGABYTES * disk.MEGABYTE)
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    raw: list[tuple[int, list[str]]] = []
    line = 0
    for number, cells in enumerate(reader, 1):
        if reader.line_num > line + 1:
            _refuse_swallowed_rows(number, cells, delimiter)
        line = reader.line_num
        if "".join(cells).strip():
            raw.append((number, cells))
        if len(raw) > limit + HEAD_ROWS:
            raise too_many(limit, what)
    return [Grid([(number, [_cell(text) for text in cells]) for number, cells in raw], delimiter)]


def _best_score(text: str, delimiter: str, score: Callable[[Sequence[str]], int]) -> int:
    try:
        rows = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        return max(map(score, islice(rows, HEAD_ROWS)), default=0)
    except csv.Error:
        return 0


def _refuse_swallowed_rows(number: int, cells: list[str], delimiter: str) -> None:
    """A quote that is never closed turns the rows under it into one cell's text."""
    for index, text in enumerate(cells):
        lines = text.split("\n")
        if (
            len(lines) > 1
            and lines[1].count(delimiter) >= max(index, 3)
            and (lines[-1] == "" or text.count(delimiter) >= len(cells) - 1)
        ):
            place = f"Row {number}, column {column_letter(index)}"
            raise InputError("syntax", f"{place} opens a quote that runs into the rows below. Close or remove it.")


def _cell(text: str) -> Cell:
    text = text.strip().strip("\ufeff\u200b")
    if not text:
        return EMPTY
    # Undo the two ways in which a CSV keeps a spreadsheet from reading text as a formula or a number.
    guarded = re.fullmatch(r"""'([-=+@].*)|="(.*)\"""", text, re.DOTALL) if text[0] in "'=" else None
    return Cell(guarded[1] or guarded[2] or "") if guarded else Cell(text)
