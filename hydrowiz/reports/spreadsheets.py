"""Rows as CSV or XLSX, in which text stays text."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from hydrowiz.errors import InputError, printable, quoted
from hydrowiz.files.disk import write_atomic

Datum = str | int | float | None
_PLAIN_NUMBER = re.compile(r"-\d+([.,]\d+)?", re.ASCII)


class Page(NamedTuple):
    """A sheet. In a workbook, `text_columns` keep what is typed in them and `choices` offers a list."""

    name: str
    heads: Sequence[str]
    rows: Iterable[Sequence[Datum]]
    text_columns: Sequence[str] = ()
    choices: Mapping[str, Sequence[str]] = {}


def _guarded(datum: Datum) -> Datum:
    if not isinstance(datum, str):
        return datum
    text = printable(datum)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) and not _PLAIN_NUMBER.fullmatch(text) else text


def csv_text(rows: Iterable[Sequence[Datum]]) -> str:
    """Comma-separated, with a point for the decimal mark. An apostrophe keeps text from being read as a formula."""
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows([_guarded(datum) for datum in row] for row in rows)
    return out.getvalue()


def csv_bytes(rows: Iterable[Sequence[Datum]]) -> bytes:
    """UTF-8, with the byte-order mark that Excel needs if any letter is not ASCII."""
    text = csv_text(rows)
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def xlsx_bytes(pages: Iterable[Page]) -> bytes:
    """A workbook with a sheet for each page."""
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    book, bold = Workbook(write_only=True), Font(bold=True)

    def cell(sheet: Any, datum: str, font: Any = None) -> Any:
        text = printable(datum)[:32_767]
        if not font and not text.startswith(("=", "#", "+", "-", "@")):
            return text or None
        made = WriteOnlyCell(sheet, text)
        made.data_type = "s"
        if font:
            made.font = font
        else:
            made.quotePrefix = True
        return made

    for page in pages:
        sheet = book.create_sheet(page.name)
        sheet.freeze_panes = "A2"
        for number, head in enumerate(page.heads, 1):
            letter = get_column_letter(number)
            prose = head.endswith(
                ("verdict", "warnings", "errors", "defaults", "Meaning", "(precharge)", "Build", "Default", "Takes")
            )
            sheet.column_dimensions[letter].width = 50 if prose else min(max(len(head) + 3, 12), 36)
            if head in page.text_columns:
                sheet.column_dimensions[letter].number_format = "@"
            if len(options := ",".join(page.choices.get(head, ()))) in range(1, 250):
                rule = DataValidation(
                    type="list", formula1=f'"{options}"', allow_blank=True, sqref=f"{letter}2:{letter}5000"
                )
                sheet.data_validations.append(rule)
        sheet.append([cell(sheet, head, bold) for head in page.heads])
        for row in page.rows:
            sheet.append([cell(sheet, datum) if isinstance(datum, str) else datum for datum in row])
    out = io.BytesIO()
    book.save(out)
    return out.getvalue()


def check_name(path: Path) -> None:
    """Refuse a name that is not that of a spreadsheet, before any work is done."""
    if path.suffix.lower() not in (".csv", ".xlsx"):
        raise InputError("file", f"{quoted(path.name)} names no table format. End it in .csv or .xlsx.")
    if not path.parent.is_dir():
        raise InputError("file", f"There is no folder {quoted(str(path.parent))}. Make it, or choose another place.")


def write_pages(path: Path, pages: Sequence[Page]) -> None:
    """All pages as .xlsx, or the first as .csv."""
    first = pages[0]
    write_atomic(path, xlsx_bytes(pages) if path.suffix.lower() == ".xlsx" else csv_bytes([first.heads, *first.rows]))
