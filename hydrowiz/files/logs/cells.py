"""What one cell of a log holds, and the file's decimal mark."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from enum import Enum

from hydrowiz.errors import InputError, quoted
from hydrowiz.files.logs.stamps import is_stamp
from hydrowiz.units.numbers import Number, split_number, tidy
from hydrowiz.units.table import find_unit

_NO_READING = re.compile(r"[-+]?(nan|inf(inity)?|n/?a|n\.a\.|null|none|err(or)?|bad|#.*|[-–—*?.]*)", re.IGNORECASE)
_PLAIN = re.compile(r"[-+]?\d+(\.\d*)?", re.ASCII)
_GUARDED = re.compile(r"""'(.+)|="(.*)\"""", re.DOTALL)
_DIGIT = re.compile(r"\d")


class Holds(Enum):
    """The kinds of cell. A stamp is a date, a clock time, or both."""

    NUMBER = "number"
    STAMP = "stamp"
    NOTHING = "nothing"
    TEXT = "text"


def cleaned(text: str) -> str:
    """A cell without padding, or the marks that keep a spreadsheet from reading it as a number."""
    text = tidy(text)
    guarded = _GUARDED.fullmatch(text) if text.startswith(("'", "=")) else None
    return (guarded[1] or guarded[2] or "") if guarded else text


def number_in(text: str) -> Number | None:
    """The number in a clean cell that holds one, alone or with its unit."""
    try:
        number = split_number(text)
    except InputError:
        return None
    return number if number.digits and (not number.rest or find_unit(number.rest)) else None


def holds(text: str) -> Holds:
    """The kind of a clean cell.

    >>> [holds(text).value for text in ("5,2 bar", "12:00:01.5", "NaN", "PT-101")]
    ['number', 'stamp', 'nothing', 'text']
    """
    if _PLAIN.fullmatch(text):
        return Holds.NUMBER
    if _NO_READING.fullmatch(text):
        return Holds.NOTHING
    if len(text) > 60:
        return Holds.TEXT
    if is_stamp(text):
        return Holds.STAMP
    return Holds.NUMBER if number_in(text) else Holds.TEXT


def has_digits(text: str) -> bool:
    """Whether a cell might have been meant as a number or a time."""
    return bool(_DIGIT.search(text)) and not text.startswith("#")


def proven_mark(texts: Iterable[str]) -> str:
    """The decimal mark that the first telling cell proves, or nothing. 1,200 proves neither."""
    return next((number.mark for text in texts if (number := number_in(text)) and number.mark), "")


class NumberReader:
    """Reads a column's cells under one decimal mark and one unit.

    Until a cell proves the mark, 1,200 is refused. So is 1.200 if `doubts_points`, as in a file of semicolons.
    """

    def __init__(self, mark: str, unit: str, *, doubts_points: bool) -> None:
        self.mark = mark
        self.unit = find_unit(unit) if unit else None
        self.doubts_points = doubts_points

    def read(self, text: str) -> float:
        """The cell's number, or NaN if it has no digits. Raises InputError for a cell that could be misread."""
        if self.mark == "." and _PLAIN.fullmatch(text):
            return float(text)
        text = cleaned(text)
        if not has_digits(text):
            return math.nan
        number = number_in(text)
        if number is None:
            raise InputError("not_a_number", f"{quoted(text)} is not a number. Correct it, or empty the cell.")
        if number.rest and find_unit(number.rest) != self.unit:
            raise InputError("wrong_unit", f"{quoted(text)} is not in its column's unit. Keep a column to one unit.")
        if number.thousands is not None:
            return self._either_way(number, number.thousands)
        if number.mark and self.mark and number.mark != self.mark:
            cure = "Keep the file to one decimal mark."
            raise InputError("ambiguous_number", f"{quoted(text)} does not have the decimal mark {self.mark!r}. {cure}")
        self.mark = self.mark or number.mark
        return number.value

    def _either_way(self, number: Number, thousands: float) -> float:
        if self.mark:
            return number.value if self.mark in number.digits else thousands
        if "." in number.digits and not self.doubts_points:
            return number.value
        readings = f"{quoted(number.digits)} could be {thousands:g} or {number.value:.4f}"
        raise InputError("ambiguous_number", f"{readings}. Give decimal_mark as comma or point.", "decimal_mark")
