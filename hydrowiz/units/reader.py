"""The quantity reader that every face shares."""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache

from hydrowiz.errors import InputError, quoted
from hydrowiz.units import kinds, si
from hydrowiz.units.kinds import Kind
from hydrowiz.units.numbers import Number, ambiguous, split_number, tidy
from hydrowiz.units.table import Unit, find_unit

# Whoever uses these units writes 1,200 for twelve hundred.
_COMMA_GROUPS = {
    ("length", si.FOOT),
    ("pressure", si.PSI),
    ("flow", si.GPM),
    ("volume", si.GALLON),
    ("volume", si.CUBIC_INCH),
    ("power", si.BTU / si.HOUR),
    ("force", si.POUND_FORCE),
}
_FEET_AND_INCHES = re.compile(r"(\d+) ?(?:ft\.?|feet|foot|['’′])[ ,-]*(\d.*)", re.IGNORECASE | re.ASCII)
_NUMBERS_IN_FRONT = re.compile(r"(?:[\d\s.,+±/−-]|(?<=\d)(?:[eE]|\s?[x×*]\s?)(?=[-+]?\d))*")
_ZERO = re.compile(r"[-+]?0+(?:[.,]0*)?")
_SAME_IN_BOTH_SYSTEMS = (
    "time",
    "rate",
    "frequency",
    "starts",
    "share",
    "viscosity",
    "dynamic viscosity",
    "saybolt",
    "density",
)
_STANDS_FOR = {"length": "pressure", "mass flow": "flow", "dynamic viscosity": "viscosity", "saybolt": "viscosity"}
_NAMES = {kind.dimension: kind.name for kind in reversed(kinds.KINDS)} | {
    "dynamic viscosity": "a dynamic viscosity",
    "saybolt": "a viscosity",
    "mass flow": "a mass flow",
}


@lru_cache(maxsize=4096)
def parse(text: str, bare_unit: str = "") -> tuple[float, Unit | None]:
    """The number and unit in `text`. A number with no unit takes `bare_unit`."""
    text = tidy(text)
    if compound := _FEET_AND_INCHES.fullmatch(text):
        inches = split_number(compound[2])
        if find_unit(inches.rest) == find_unit("in") and inches.value < 12:
            return float(compound[1]) + inches.value / 12, find_unit("ft")
    number = split_number(text)
    spelling = number.rest or bare_unit
    unit = find_unit(spelling) if spelling else None
    if spelling and unit is None:
        raise InputError("unknown_unit", f"In {quoted(text)}, {quoted(spelling)} is no unit that hydrowiz knows.")
    if text.startswith(("±", "+-", "+/-")) and unit and unit.dimension not in ("share", "pressure"):
        raise InputError("not_a_number", f"{quoted(text)} is a range, not one value.")
    return _settled(number, unit, spelling), unit


def _settled(number: Number, unit: Unit | None, spelling: str) -> float:
    if number.thousands is None or "." in number.digits:
        return number.value
    if unit and (unit.dimension, unit.factor) in _COMMA_GROUPS:
        return number.thousands
    raise ambiguous(number, spelling)


def with_unit(text: str, unit: str) -> str:
    """`text`, with `unit` added if it is a bare number.

    >>> with_unit("1,5", "m"), with_unit("3 ft", "m")
    ('1,5 m', '3 ft')
    """
    return f"{text.strip()} {unit}" if unit and is_bare(text) else text


@lru_cache(maxsize=1024)
def is_bare(text: str) -> bool:
    """Whether `text` is a number and nothing more."""
    try:
        return not split_number(tidy(text)).rest
    except InputError:
        return False


def is_zero(text: str) -> bool:
    """Whether `text` is a bare zero, which most units read alike."""
    return bool(_ZERO.fullmatch(text))


def unit_after(text: str) -> str:
    """What follows a number, a station such as 1+250, or a tube's size such as 6x1."""
    return _NUMBERS_IN_FRONT.sub("", text, count=1)


def is_metric(text: str) -> bool:
    """Whether `text` ends in a metric unit: a power of ten of the SI one, or that a minute, an hour, a day or a kgf.

    >>> [is_metric(text) for text in ("60 m3/h", "7 kg/cm2", "20 °C", "6x1 mm", "60 gpm", "1 atm", "5 s", "60")]
    [True, True, True, True, False, False, False, False]
    """
    unit = find_unit(unit_after(text))
    if unit is None or unit.dimension in _SAME_IN_BOTH_SYSTEMS:
        return False
    powers = (math.log10(unit.factor * scale) for scale in (1, 60, 3600, 86_400, 1 / si.GRAVITY))
    return any(abs(power - round(power)) < 1e-9 for power in powers)


def stray_bare_numbers(column: Sequence[str], bare_unit: str) -> Iterator[tuple[int, str]]:
    """The index and the refusal of each bare number in a column whose other cells carry another unit than it would get.

    >>> [index for index, _ in stray_bare_numbers(["0", "48 m", "52", "55 m"], "ft")]
    [2]
    """
    own = find_unit(bare_unit)
    endings = dict.fromkeys(text.lstrip("-.0123456789") for text in column)  # few, however long the column
    spellings = (unit_after(ending) for ending in endings)
    other = next((s for s in spellings if own and (unit := find_unit(s)) and unit.factor != own.factor), None)
    for index, text in enumerate(column if other else ()):
        if text and not unit_after(text) and not is_zero(text):
            doubt = f"{quoted(text)} could be {text} {bare_unit} or, like others in its column, {text} {other}."
            yield index, f"{doubt} Type its unit."


def typed_unit(text: str, kind: Kind) -> str:
    """The unit in `text` as the user spelled it, or "" if it has no unit of this kind.

    >>> typed_unit("30 m3/h", kinds.FLOW), typed_unit("30", kinds.FLOW), typed_unit("30 kg/h", kinds.FLOW)
    ('m3/h', '', '')
    """
    try:
        spelling = split_number(tidy(text)).rest
    except InputError:
        return ""
    unit = find_unit(spelling) if spelling else None
    return spelling if unit and unit.dimension == kind.dimension else ""


def read_quantity(
    text: str,
    kind: Kind,
    system: str = "us",
    *,
    atmosphere: Callable[[], float] = lambda: si.ATMOSPHERE,
    density: Callable[[], float] | None = None,
) -> float:
    """The SI value of `text`; a pressure level comes back absolute.

    The atmosphere, and the liquid's density for a head, a mass flow or cP, are asked for only when needed.

    >>> round(read_quantity("790 kPa abs", kinds.PRESSURE))
    790000
    >>> round(read_quantity("12 ft 6 in", kinds.LENGTH), 3)
    3.81
    """
    try:
        number, unit = parse(text, kind.unit(system))
    except InputError as error:
        if error.code not in ("unknown_unit", "not_a_number"):
            raise
        raise InputError(error.code, f"{error.message} {_wanted(kind)}") from None
    if unit is None:
        return number
    value = (number + unit.offset) * unit.factor
    if unit.dimension == kind.dimension:
        if kind.dimension == "pressure":
            return _pressure(text, value, unit, kind, atmosphere)
        if not unit.reference:
            return value
    elif _STANDS_FOR.get(unit.dimension) == kind.dimension:
        if unit.dimension == "saybolt":
            return _from_saybolt(text, value)
        if density and unit.dimension == "length":
            return _pressure(text, value * density() * si.GRAVITY, unit, kind, atmosphere)
        if density:
            return value / density()
        if unit.dimension != "length":
            raise InputError("wrong_unit", f"{quoted(text)} takes a liquid's density to convert. {_wanted(kind)}")
    found = "a head" if unit.dimension == "length" and unit.reference else _NAMES[unit.dimension]
    raise InputError("wrong_unit", f"{quoted(text)} is {found}. {_wanted(kind)}")


def _wanted(kind: Kind) -> str:
    if not kind.us:
        return f"Give {kind.name}."
    units = kind.us if kind.us == kind.metric else f"{kind.us} or {kind.metric}"
    return f"Give {kind.name}, such as a number of {units}."


def _pressure(text: str, value: float, unit: Unit, kind: Kind, atmosphere: Callable[[], float]) -> float:
    reference = unit.reference
    if kind is kinds.DIFFERENCE:
        if reference in ("gauge", "abs", "vac"):
            raise InputError("wrong_unit", f"{quoted(text)} is a pressure level. {_wanted(kind)}")
        return value
    if reference == "difference":
        raise InputError("wrong_unit", f"{quoted(text)} is a pressure difference. {_wanted(kind)}")
    if text.lstrip().startswith(("±", "+-", "+/-")):
        raise InputError("not_a_number", f"{quoted(text)} is a range, not one value. {_wanted(kind)}")
    if reference == "unclear" and kind is kinds.PRESSURE:
        raise InputError("ambiguous_unit", f"{quoted(text)} could be absolute, gauge or vacuum. Add abs, g or vac.")
    if reference == "vac":
        value = atmosphere() - abs(value)
    elif reference == "gauge" or (not reference and kind is kinds.PRESSURE):
        value += atmosphere()
    if value < 0:
        raise InputError("out_of_range", f"{quoted(text)} is under a full vacuum. Check its sign and unit.")
    return value


def _from_saybolt(text: str, seconds: float) -> float:
    """Kinematic viscosity from Saybolt Universal seconds at 100 °F, by bisection on ASTM D2161's equation."""
    if not 31 <= seconds <= 1e9:
        raise InputError("out_of_range", f"{quoted(text)} is off the Saybolt scale, which starts at 31 SSU. Use cSt.")
    low, high = 0.1, seconds
    for _ in range(60):
        nu = math.sqrt(low * high)
        saybolt = 4.6324 * nu + (1 + 0.03264 * nu) / (1e-5 * (3930.2 + 262.7 * nu + 23.97 * nu**2 + nu**3))
        low, high = (nu, high) if saybolt < seconds else (low, nu)
    return low * si.CENTISTOKE
