"""The cells and sheets that every tabular file is read into, and the limits on them."""

from __future__ import annotations

from typing import NamedTuple

from hydrowiz.errors import InputError

MEGABYTES = 50
HEAD_ROWS = 200  # how far down the header is looked for


class Cell(NamedTuple):
    """`number` is set for a workbook's own numbers, whose decimal mark is beyond doubt. `fault` makes it unusable."""

    text: str
    number: float | None = None
    fault: str = ""
    is_date: bool = False


EMPTY = Cell("")


class Grid(NamedTuple):
    """One sheet: each row that is not empty, with its number in the file."""

    rows: list[tuple[int, list[Cell]]]
    delimiter: str = ""
    name: str = ""


def column_letter(index: int) -> str:
    """A column as a spreadsheet names it.

    >>> column_letter(0), column_letter(27)
    ('A', 'AB')
    """
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(65 + index % 26)


def too_many(limit: int, what: str) -> InputError:
    """The refusal of a file with too many rows."""
    return InputError("too_large", f"The file is over the limit of {limit:,} rows for {what}. Split it.")
