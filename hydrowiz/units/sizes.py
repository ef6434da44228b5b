"""Nominal pipe sizes and schedules, as people type them."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache

from hydrowiz.errors import InputError, quoted
from hydrowiz.units.numbers import split_number, tidy
from hydrowiz.units.reader import is_bare
from hydrowiz.units.table import find_unit

_SMALL = {0.125: 6, 0.25: 8, 0.375: 10, 0.5: 15, 0.75: 20, 1: 25, 1.25: 32, 1.5: 40, 2: 50, 2.5: 65, 3: 80, 3.5: 90}
DN: dict[float, int] = _SMALL | {size: 25 * size for size in (4, 5, 6, *range(8, 50, 2))}
_NPS = {dn: float(size) for size, dn in DN.items()}
_EITHER = (20, 32, 40)
_UNSETTLED = " (ambiguous)"  # keeps such a size refused when the units change
_PREFIX = re.compile(r"(?:(dn|nb|nw)|(nps))?[ .-]*(.*?) ?(?:(dn)|(nps)|nb)?", re.IGNORECASE)
_SCHEDULE_WORDS = {"STANDARD": "STD", "EXTRASTRONG": "XS", "XH": "XS", "XXH": "XXS"}
SCHEDULES = (
    *("40", "80", "STD", "XS", "XXS", "5", "10", "20", "30", "60", "100", "120", "140", "160"),
    *("5S", "10S", "40S", "80S", "DR7", "DR7.3", "DR9", "DR11", "DR13.5", "DR17", "DR21", "DR26", "DR32.5"),
)


@lru_cache(maxsize=512)
def read_size(text: str, system: str = "us") -> float:
    """The nominal size in inches (NPS).

    >>> read_size("1½"), read_size("DN40"), read_size("100")
    (1.5, 1.5, 4.0)
    """
    if (bare := text.removesuffix(_UNSETTLED)) != text and _is_either(bare):
        text, system = bare, "metric"
    match = _PREFIX.fullmatch(tidy(text))
    unknown = InputError("unknown_size", f"{quoted(text)} is no pipe size. Type one like 1 1/2, 8 or DN200.")
    if match is None or text.lstrip().startswith(("-", "−")):
        raise unknown
    try:
        number = split_number("." + match[3] if re.match(r"(?i)(nps ?)?\.\d", text.strip()) else match[3])
    except InputError:
        raise unknown from None
    size, unit = number.value, find_unit(number.rest) if number.rest else None
    if number.rest and unit not in (find_unit("in"), find_unit("mm")):
        raise unknown
    if match[1] or match[4] or unit == find_unit("mm"):
        if size in _NPS:
            return _NPS[int(size)]
    elif match[2] or match[5] or unit:
        if size in DN:
            return size
    elif system == "metric" and size in _EITHER:
        raise InputError("ambiguous_size", f"{quoted(text)} could be DN{size:g} or NPS {size:g}. Type one of these.")
    elif size in DN or size in _NPS:
        return size if size in DN else _NPS[int(size)]
    raise unknown


def with_explicit_size(text: str, system: str) -> str:
    """`text`, spelled so that it means the same in both unit systems."""
    if not _is_either(text):
        return text
    return f"NPS {text.strip()}" if system == "us" else text.strip() + _UNSETTLED


def _is_either(text: str) -> bool:
    return is_bare(text) and split_number(tidy(text)).value in _EITHER


def inches(size: float) -> str:
    """A nominal size as a mixed fraction.

    >>> inches(1.25)
    '1 1/4'
    """
    whole, part = divmod(Fraction(size), 1)
    return " ".join(str(piece) for piece in (whole, part) if piece)


def show_size(size: float, system: str) -> str:
    """A nominal size with its unit."""
    return f"{inches(size)} in" if system == "us" else f"DN{DN[size]}"


@lru_cache(maxsize=256)
def read_schedule(text: str) -> str:
    """The name of a wall schedule, or of a plastic pipe's dimension ratio.

    >>> read_schedule("Sch. 10s"), read_schedule("SDR 11")
    ('10S', 'DR11')
    """
    name = re.sub(r"^(SCHEDULE|SCHED|SCH|S(?=-?\d))\.?|[\s_-]|\.0$", "", tidy(text).upper()).replace("SDR", "DR")
    name = _SCHEDULE_WORDS.get(name, name.replace(",", "."))
    if name not in SCHEDULES:
        raise InputError("unknown_schedule", f"{quoted(text)} is no schedule. Type one like 40, 80, STD, XS or 10S.")
    return name
