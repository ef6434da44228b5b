"""The spelling of a pipe's size, schedule and rating. What they mean for a material is in physics/pipe_sizes.py."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import Literal, NamedTuple

from hydrowiz.errors import InputError, quoted
from hydrowiz.units import kinds, si, sizes
from hydrowiz.units.numbers import split_number, tidy
from hydrowiz.units.reader import is_bare, read_quantity
from hydrowiz.units.table import find_unit

STEEL_SCHEDULES = (
    *("40", "80", "STD", "XS", "XXS", "5", "10", "20", "30", "60", "100", "120", "140", "160"),
    *("5S", "10S", "40S", "80S"),
)
_SCHEDULE_WORDS = {"STANDARD": "STD", "EXTRASTRONG": "XS", "XH": "XS", "XXH": "XXS", "CLASSB": "class B"}
_DECIMAL = r"(\d{1,3}(?:\.\d)?)"
# Each spelling, in capitals and without spaces, with the name that it stands for.
_SCHEDULE_FORMS = (
    (rf"S?DR{_DECIMAL}", "DR{}"),
    (rf"(?:AWWA)?(?:C90[05]|CIOD|DIPS)S?DR{_DECIMAL}", "CIOD DR{}"),
    (rf"S?DR{_DECIMAL}(?:C90[05]|CIOD|DIPS)", "CIOD DR{}"),
    (rf"PN{_DECIMAL}", "PN{}"),
    (r"(?:TYPE)?([KLM])", "type {}"),
    (r"(?:CLASS)?(K\d{1,2}|C\d{2}|C100)", "{}"),
    (r"(?:(?:PRESSURE)?CLASS|CL|PC)?(200|250|300|350)", "class {}"),
    (r"(?:(?:PRESSURE)?CLASS|CL|PC)(\d{2,4})", "class {}"),
)
_TUBE = re.compile(r"(?:od ?|[ø⌀] ?)?(.+?)(?: ?od)? ?[x×*] ?(.+?)(?: wall| wt)?", re.IGNORECASE)
_OUTSIDE = re.compile(r"(?:o\.?d\.?|d[ae]?|[ø⌀]) ?(\d.*)|(\d.*?) ?o\.?d\.?", re.IGNORECASE)
_FLANGE_CLASS = re.compile(r"(?:ANSI|ASME)?(?:CLASS|CL|#)(\d{2,4})#?|(?:ANSI|ASME)(\d{2,4})#?|(\d{2,4})(?:#|LBS?)")


class TypedSize(NamedTuple):
    """A size before its material is known. `wall` belongs to a tube, and is in the unit of `number`."""

    form: Literal["bare", "nps", "dn", "mm", "outside", "tube in", "tube mm", "tube"]
    number: float
    wall: float = 0.0


class RatingClass(NamedTuple):
    """A rating that is given by its name, such as class 150 or PN16."""

    series: Literal["class", "PN"]
    number: float

    def __str__(self) -> str:
        return f"PN{self.number:g}" if self.series == "PN" else f"class {self.number:g}"


@lru_cache(maxsize=512)
def read_typed_size(text: str, system: str = "us") -> TypedSize:
    """The number in a size, and what its spelling says that the number is.

    >>> read_typed_size("OD110"), read_typed_size("1/2 x 0.049 in")
    (TypedSize(form='outside', number=110.0, wall=0.0), TypedSize(form='tube in', number=0.5, wall=0.049))
    """
    plain = tidy(text)
    try:
        if tube := _TUBE.fullmatch(plain):
            return _read_tube(tube[1], tube[2], system)
        if outside := _OUTSIDE.fullmatch(plain):
            return TypedSize(
                "outside", round(read_quantity(outside[1] or outside[2], kinds.DIAMETER, "metric") * 1e3, 6)
            )
        return TypedSize(*sizes.read_named_size(plain, system, ", or {} mm for metric plastic"))
    except InputError as error:
        if error.code == "ambiguous_size":
            raise
        cure = "Type one like 1 1/2, DN200 or 25.4x1.65 mm."
        raise InputError("unknown_size", f"{quoted(text)} is no pipe size. {cure}") from None


def _read_tube(outside: str, wall: str, system: str) -> TypedSize:
    first, second = split_number(outside), split_number(wall)
    if second.value <= 0:
        raise InputError("unknown_size", "A tube has a wall.")
    spelling = first.rest or second.rest or _likely_tube_unit(first.value, second.value, system)
    if not spelling:
        return TypedSize("tube", first.value, second.value)
    in_inches = find_unit(spelling) == find_unit("in")
    across, thickness = (
        read_quantity(f"{part.value} {part.rest or spelling}", kinds.DIAMETER) / (si.INCH if in_inches else 1e-3)
        for part in (first, second)
    )
    return TypedSize("tube in" if in_inches else "tube mm", round(across, 9), round(thickness, 9))


def _likely_tube_unit(outside: float, wall: float, system: str) -> str:
    """The only unit in which a tube typed without one makes sense, or "" if both do."""
    if wall < 0.2 or (system == "us" and (wall < 0.4 or outside < 4)):
        return "in"
    if wall >= 0.4 and (system == "metric" or wall > 2.5 or outside > 48):
        return "mm"
    return ""


def with_explicit_form(text: str, system: str) -> str:
    """A pipe's size, spelled so that it means the same in both unit systems."""
    tube = _TUBE.fullmatch(tidy(text))
    if tube and is_bare(tube[1]) and is_bare(tube[2]):
        outside, wall = split_number(tube[1]).value, split_number(tube[2]).value
        units = {name: _likely_tube_unit(outside, wall, name) for name in kinds.SYSTEMS}
        return text if units["us"] == units["metric"] else f"{text.strip()} {units[system]}".strip()
    return sizes.with_explicit_size(text, system)


def _squeezed(text: str) -> str:
    return re.sub(r"[\s_-]", "", tidy(text).upper()).replace(",", ".").removesuffix(".0")


@lru_cache(maxsize=256)
def read_schedule(text: str) -> str:
    """The name of a wall: a schedule, a dimension ratio, a PN, a type of copper tube or a class of iron pipe.

    >>> [read_schedule(text) for text in ("Sch. 10s", "SDR 11", "C900 DR18", "L", "Class 350")]
    ['10S', 'DR11', 'CIOD DR18', 'type L', 'class 350']
    """
    name = re.sub(r"^(SCHEDULE|SCHED|SCH|S(?=\d))\.?", "", _squeezed(text))
    name = _SCHEDULE_WORDS.get(name, name)
    if name in STEEL_SCHEDULES or name == "class B":
        return name
    for pattern, form in _SCHEDULE_FORMS:
        if match := re.fullmatch(pattern, name):
            return form.format(match[1])
    cure = "Type one like 40, XS, 10S, SDR 11, PN16, type L, K9 or class 350."
    raise InputError("unknown_schedule", f"{quoted(text)} is no schedule. {cure}")


@lru_cache(maxsize=256)
def read_rating_class(text: str) -> RatingClass | None:
    """The flange class or PN that `text` names, if it names one.

    >>> [str(read_rating_class(text)) for text in ("150#", "ANSI 300", "PN 16", "150 psi")]
    ['class 150', 'class 300', 'PN16', 'None']
    """
    name = re.sub(r"(?<=[A-Z])\.|(RF|FF|RTJ)$", "", _squeezed(text))
    if nominal := re.fullmatch(rf"PN{_DECIMAL}", name):
        return RatingClass("PN", float(nominal[1]))
    if flange := _FLANGE_CLASS.fullmatch(name):
        return RatingClass("class", float(flange[1] or flange[2] or flange[3]))
    return None
