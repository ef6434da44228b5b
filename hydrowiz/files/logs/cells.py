"""What one cell of a log holds."""

from __future__ import annotations

import re
from enum import Enum

from hydrowiz.errors import InputError
from hydrowiz.files.logs.stamps import is_stamp
from hydrowiz.units.numbers import Number, split_number
from hydrowiz.units.table import find_unit

_NO_READING = re.compile(r"[-+]?(nan|inf(inity)?|n/?a|n\.a\.|null|none|err(or)?|bad|#.*|[-–—*?.]*)", re.IGNORECASE)
_OUT_OF_RANGE = re.compile(
    r"(?P<clipped_floor>-(over|ol|inf)\w*|under.*|lo(w|lo)?|<.+)|(?P<clipped>\+?(over|ovr|ovf|inf).*|o\.?l\.?|hi(gh|hi)?|\+{2,}|>.+)",
    re.IGNORECASE,
)
_DIGIT = re.compile(r"\d")


class CellKind(Enum):
    """The kinds of cell. A stamp is a date, a clock time, or both."""

    NUMBER = "number"
    STAMP = "stamp"
    NOTHING = "nothing"
    TEXT = "text"


def number_in(text: str) -> Number | None:
    """The number in a clean cell that holds one, alone or with its unit."""
    try:
        number = split_number(text)
    except InputError:
        return None
    return number if number.digits and (not number.rest or find_unit(number.rest)) else None


def holds(text: str) -> CellKind:
    """The kind of a clean cell.

    >>> [holds(text).value for text in ("5,2 bar", "12:00:01.5", "NaN", "PT-101")]
    ['number', 'stamp', 'nothing', 'text']
    """
    if _NO_READING.fullmatch(text):
        return CellKind.NOTHING
    if len(text) > 60:
        return CellKind.TEXT
    if is_stamp(text):
        return CellKind.STAMP
    return CellKind.NUMBER if number_in(text) else CellKind.TEXT


def out_of_range(text: str) -> str:
    """The warning's code if a cell says that the reading is past an end of the sensor's range, or else nothing.

    >>> [out_of_range(text) for text in ("OVER", ">300", "Under range", "NaN")]
    ['clipped', 'clipped', 'clipped_floor', '']
    """
    match = _OUT_OF_RANGE.fullmatch(text)
    return "" if match is None else "clipped" if match["clipped"] else "clipped_floor"


def has_digits(text: str) -> bool:
    """Whether a cell might have been meant as a number or a time."""
    return bool(_DIGIT.search(text)) and not text.startswith("#")
