"""A text file or a workbook as its first rows, and then as a stream of blocks."""

from __future__ import annotations

import codecs
import csv
import datetime
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple, TextIO, TypeAlias

from hydrowiz.errors import InputError
from hydrowiz.files import disk
from hydrowiz.files.logs.cells import Holds, cleaned, has_digits, holds

MOST_ROWS = 10_000_000
MOST_MEGABYTES = 2048
HEAD_ROWS = 400  # the readings must start within these
SPACES = " "  # the delimiter of columns that are lined up with any number of spaces
_DELIMITERS = ("\t", ";", "|", ",", SPACES)
_NO_DELIMITER = "\x1f"  # one that no text has, for a file of one column
_BLOCK_LETTERS = 1 << 20
_BLOCK_ROWS = 5000
_LONGEST_LINE = 100_000

Row: TypeAlias = tuple[int, list[str]]  # its number in the file, and its cells


class Block(NamedTuple):
    """Whole lines of text, the row number of the first, and the share of the file that is read with them."""

    text: str
    first_row: int
    share: float


def too_many_rows() -> InputError:
    """The refusal of a log that is past the limit."""
    return InputError("too_large", f"The log is over the limit of {MOST_ROWS:,} rows. Export the part that matters.")


def split_line(line: str, delimiter: str) -> list[str]:
    """The cells of one line. A quote that is not closed ends with the line, so it cannot swallow the rows below."""
    if '"' not in line:
        return line.split() if delimiter == SPACES else line.split(delimiter)
    try:
        return next(csv.reader([line.strip(" ")], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [line]


class TextSource:
    """A CSV, TSV or other delimited text file."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = path.name
        self.size = path.stat().st_size
        with open(path, "rb") as file:
            self.encoding = _encoding_of(file.read(_LONGEST_LINE))
        with self._open() as file:
            lines = [line.lstrip("\ufeff").rstrip("\n\x1a\0") for line in islice(_lines_of(file), HEAD_ROWS)]
        if any("\0" in line for line in lines):
            raise InputError("file", "This is not a text file. Export the log from its program as CSV or XLSX.")
        self.delimiter = _delimiter_of([line for line in lines if line.strip()])
        self.head = list(self._head_rows(lines))

    def _open(self) -> TextIO:
        errors = disk.LENIENT if self.encoding == "utf-8-sig" else "replace"
        return open(self.path, encoding=self.encoding, errors=errors)

    def _head_rows(self, lines: list[str]) -> Iterator[Row]:
        """The rows that are not empty. A heading in quotes may run over two lines."""
        joined = 0
        for number, line in enumerate(lines, 1):
            if number == joined:
                continue
            if line.count('"') % 2 and number < len(lines) and lines[number].count('"') % 2:
                line, joined = f"{line} {lines[number]}", number + 1
            cells = [cleaned(cell) for cell in split_line(line, self.delimiter)]
            if any(cells):
                yield number, cells

    def refuse_if_too_long(self) -> None:
        """Count the lines of a large file, which is far quicker than finding out by reading them."""
        if self.size < 2 * MOST_ROWS:
            return
        lines = 0
        with open(self.path, "rb") as file:
            while content := file.read(_BLOCK_LETTERS):
                lines += content.count(b"\n")
                if lines > MOST_ROWS + HEAD_ROWS:
                    raise too_many_rows()
                if lines / file.tell() * self.size < MOST_ROWS / 2:
                    return  # at this rate it is far under the limit, and the reader counts its rows anyway

    def blocks(self, first_row: int) -> Iterator[Block]:
        """The text from the row of this number on."""
        with self._open() as file:
            for _ in range(first_row - 1):
                file.readline()
            while text := file.read(_BLOCK_LETTERS):
                text = (text + next(_lines_of(file), "")).rstrip("\x1a\0").removesuffix("\n")
                yield Block(text, first_row, min(file.buffer.tell() / self.size, 1.0))
                first_row += text.count("\n") + 1


def _lines_of(file: TextIO) -> Iterator[str]:
    while line := file.readline(_LONGEST_LINE):
        if len(line) == _LONGEST_LINE and line.strip("\0"):
            limit = f"A line is over the limit of {_LONGEST_LINE:,} characters"
            raise InputError("too_large", f"{limit}. A log needs one reading a row: export it as CSV.")
        yield line


def _encoding_of(start: bytes) -> str:
    if start.startswith((b"\xff\xfe\0\0", b"\0\0\xfe\xff")):
        return "utf-32"
    if start.startswith((b"\xff\xfe", b"\xfe\xff")):
        return "utf-16"
    if start[:200].count(0) > len(start[:200]) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(start)
    except UnicodeDecodeError:
        return disk.named_encoding() or "utf-8-sig"
    return "utf-8-sig"


def _delimiter_of(lines: list[str]) -> str:
    """The delimiter that leaves the fewest broken numbers in the last of these lines."""
    sample = [line for line in lines if has_digits(line)][-30:]

    def broken_share(delimiter: str) -> float:
        rows = [[cleaned(cell) for cell in split_line(line, delimiter)] for line in sample]
        if delimiter != _NO_DELIMITER and 2 * sum(len(row) > 1 for row in rows) <= len(rows):
            return 2.0
        cells = [cell for row in rows for cell in row if has_digits(cell)]
        return sum(len(cell) for cell in cells if holds(cell) is Holds.TEXT) / max(sum(map(len, cells)), 1)

    shares = {delimiter: broken_share(delimiter) for delimiter in (*_DELIMITERS, _NO_DELIMITER)}
    for delimiter in ("\t", ";", "|"):
        if shares[delimiter] < 0.9:
            return delimiter  # no number has these in it
    if shares[_NO_DELIMITER] == 0 and _has_one_heading(lines):
        return _NO_DELIMITER  # 5,25 or 5.25 bar is one reading
    return "," if shares[","] <= shares[SPACES] + 0.2 and shares[","] < 0.9 else min(shares, key=shares.__getitem__)


def _has_one_heading(lines: list[str]) -> bool:
    words = [line for line in lines if holds(cleaned(line.strip('"'))) is Holds.TEXT]
    return bool(words) and "," not in words[-1]


class SheetSource:
    """One sheet of a workbook, as the same text that a file of tabs would hold."""

    delimiter = "\t"

    def __init__(self, sheet: Any) -> None:
        self.sheet = sheet
        self.name: str = sheet.title
        self.rows = sheet.max_row or 0
        sheet.reset_dimensions()  # some programs write a wrong size
        with _workbook_faults():
            rows = enumerate(islice(sheet.iter_rows(values_only=True), HEAD_ROWS), 1)
            self.head = [(n, cells) for n, row in rows if any(cells := [cleaned(_text_of(value)) for value in row])]

    def refuse_if_too_long(self) -> None:
        """A sheet cannot hold as many rows as the limit."""

    def blocks(self, first_row: int) -> Iterator[Block]:
        """The text from the row of this number on."""
        rows = self.sheet.iter_rows(min_row=first_row, values_only=True)
        while True:
            with _workbook_faults():
                lines = ["\t".join(map(_text_of, row)) for row in islice(rows, _BLOCK_ROWS)]
            if not lines:
                return
            end = first_row + len(lines)
            yield Block("\n".join(lines), first_row, end / max(self.rows, end + _BLOCK_ROWS))
            first_row = end


def _text_of(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        text = repr(value)
        return f"{text}0" if text[-4:-3] == "." and "e" not in text else text  # 1.200 could be read two ways
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat(timespec="microseconds").removesuffix("T00:00:00.000000")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    return re.sub(r'[\t\n\r"]|_x000D_', " ", str(value))


@contextmanager
def _workbook_faults() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            yield
    except InputError:
        raise
    except Exception as error:  # openpyxl lets every kind of error out of a damaged file
        message = f"This workbook cannot be read ({type(error).__name__}). Open it and save it again as .xlsx or CSV."
        raise InputError("file", message) from None


Source: TypeAlias = TextSource | SheetSource


@contextmanager
def open_sources(path: Path) -> Iterator[list[Source]]:
    """The one source of a text file, or each visible sheet of a workbook."""
    too_large = InputError("too_large", f"The log is over the limit of {MOST_MEGABYTES:,} MB. Export a part of it.")
    if path.stat().st_size > MOST_MEGABYTES * disk.MEGABYTE:
        raise too_large
    with open(path, "rb") as file:
        start = file.read(4)
        if start == b"\xd0\xcf\x11\xe0":
            raise InputError("file", "This is an old .xls workbook, or one with a password. Save it as a plain .xlsx.")
        if start != b"PK\x03\x04":
            yield [TextSource(path)]
            return
        from openpyxl import load_workbook

        with _workbook_faults():
            if sum(part.file_size for part in zipfile.ZipFile(file).infolist()) > MOST_MEGABYTES * disk.MEGABYTE:
                raise too_large
            book = load_workbook(file, read_only=True, data_only=True)
        yield [SheetSource(sheet) for sheet in book.worksheets if sheet.sheet_state == "visible"]
