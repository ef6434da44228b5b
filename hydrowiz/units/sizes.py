"""Nominal pipe sizes, as people type them. Outside diameters and tubes are in pipe_names.py."""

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
NPS_OF_DN = {dn: float(size) for size, dn in DN.items()}
_EITHER = (20, 32, 40)
UNSETTLED = " (ambiguous)"  # keeps such a size refused when the units change
SIZE_WORDS = re.compile(r"(?:(dn|nb|nw)|(nps))?[ .-]*(.*?) ?(?:(dn)|(nps)|nb)?", re.IGNORECASE)


@lru_cache(maxsize=512)
def read_size(text: str, system: str = "us") -> float:
    """The nominal size in inches (NPS).

    >>> read_size("1½"), read_size("DN40"), read_size("100")
    (1.5, 1.5, 4.0)
    """
    if (bare := text.removesuffix(UNSETTLED)) != text and is_either(bare):
        text, system = bare, "metric"
    match = SIZE_WORDS.fullmatch(tidy(text))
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
        if size in NPS_OF_DN:
            return NPS_OF_DN[int(size)]
    elif match[2] or match[5] or unit:
        if size in DN:
            return size
    elif system == "metric" and size in _EITHER:
        raise InputError("ambiguous_size", f"{quoted(text)} could be DN{size:g} or NPS {size:g}. Type one of these.")
    elif size in DN or size in NPS_OF_DN:
        return size if size in DN else NPS_OF_DN[int(size)]
    raise unknown


def with_explicit_size(text: str, system: str) -> str:
    """`text`, spelled so that it means the same in both unit systems."""
    if not is_either(text):
        return text
    return f"NPS {text.strip()}" if system == "us" else text.strip() + UNSETTLED


def is_either(text: str) -> bool:
    """Whether `text` is a bare number that is both a DN and an NPS."""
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
