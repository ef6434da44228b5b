"""Nominal pipe sizes, as people type them. Outside diameters and tubes are in pipe_names.py."""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from hydrowiz.errors import InputError, quoted
from hydrowiz.units.numbers import split_number, tidy
from hydrowiz.units.reader import is_bare
from hydrowiz.units.table import find_unit

_SMALL = {0.125: 6, 0.25: 8, 0.375: 10, 0.5: 15, 0.75: 20, 1: 25, 1.25: 32, 1.5: 40, 2: 50, 2.5: 65, 3: 80, 3.5: 90}
DN: dict[float, int] = _SMALL | {size: 25 * size for size in (4, 5, 6, *range(8, 50, 2))}
NPS_OF_DN = {dn: float(size) for size, dn in DN.items()}
_EITHER = (20, 32, 40)
UNSETTLED = " (ambiguous)"  # keeps such a size refused when the units change
_SIZE_WORDS = re.compile(r"(?:(dn|nb|nw)|(nps))?[ .-]*(.*?) ?(?:(dn)|(nps)|nb)?", re.IGNORECASE)


def read_named_size(text: str, system: str, advice: str = "") -> tuple[Literal["bare", "nps", "dn", "mm"], float]:
    """What the spelling of tidy `text` says that its number is, and that number.

    A number that could be a DN or an NPS is refused, with the `advice` after its cure.
    """
    bare = text.removesuffix(UNSETTLED)
    match = _SIZE_WORDS.fullmatch(bare if is_either(bare) else text)
    assert match
    number = split_number("." + match[3] if re.match(r"(?i)(nps ?)?\.\d", text) else match[3])
    unit = find_unit(number.rest)
    if text.startswith("-") or (number.rest and unit not in (find_unit("in"), find_unit("mm"))):
        raise InputError("unknown_size", f"{quoted(text)} is no pipe size.")
    if match[1] or match[4] or unit == find_unit("mm"):
        return "dn" if match[1] or match[4] else "mm", number.value
    if number.value in _EITHER and not (match[2] or match[5] or unit) and (system == "metric" or bare != text):
        size = f"{number.value:g}"
        cure = f"could be DN{size} or NPS {size}. Type one of these{advice.format(size)}."
        raise InputError("ambiguous_size", f"{quoted(bare)} {cure}")
    if match[2] and is_either(match[3]):
        return "bare", number.value  # a bare 20, 32 or 40 is saved like this, and must keep its warning
    return "nps" if match[2] or match[5] or unit else "bare", number.value


@lru_cache(maxsize=512)
def read_size(text: str, system: str = "us") -> float:
    """The nominal size in inches (NPS).

    >>> read_size("1½"), read_size("DN40"), read_size("100")
    (1.5, 1.5, 4.0)
    """
    try:
        form, size = read_named_size(tidy(text), system)
        if form in ("nps", "bare") and size in DN:
            return size
        if form != "nps" and size in NPS_OF_DN:
            return NPS_OF_DN[int(size)]
    except InputError as fault:
        if fault.code == "ambiguous_size":
            raise
    raise InputError("unknown_size", f"{quoted(text)} is no pipe size. Type one like 1 1/2, 8 or DN200.")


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
