"""The `convert` command's arithmetic."""

from __future__ import annotations

from hydrowiz.errors import InputError, quoted
from hydrowiz.units import kinds, si
from hydrowiz.units.reader import parse, read_quantity
from hydrowiz.units.table import Unit, find_unit

_LEVELS = ("gauge", "abs", "vac")


def convert(text: str, target: str | None, system: str | None = None) -> tuple[float, str]:
    """`text` in the unit `target`, and that unit. With no target, the unit is that of `system`, or the other one.

    Two pressures that name no reference convert by their factor alone. A head is of water at 60 °F.

    >>> round(convert("150 psig", "bara")[0], 3)
    11.356
    """
    number, source = parse(text)
    if source is None:
        raise InputError("missing_unit", f"{quoted(text)} has no unit. Type it like '150 psig'.")
    target = target.strip() if target else _usual_unit(source, system)
    unit = find_unit(target)
    if unit is None:
        raise InputError("unknown_unit", f"{quoted(target)} is no unit that hydrowiz knows. Try psig, bara, gpm or m.")
    if "pressure" in (source.dimension, unit.dimension):
        return _pressure(text, source, unit, target)
    if unit.dimension == source.dimension:
        value = (number + source.offset) * source.factor
    else:
        value = read_quantity(text, _kind(unit, target))
    if unit.dimension == "temperature" and value < 0:
        raise InputError("out_of_range", f"{quoted(text)} is under absolute zero. Check its sign and unit.")
    return round(value / unit.factor - unit.offset, 10 if unit.offset else 300), target


def _kind(unit: Unit, name: str) -> kinds.Kind:
    for kind in kinds.KINDS:
        if kind.dimension == unit.dimension:
            return kind
    raise InputError("wrong_unit", f"Nothing else converts to or from {quoted(name)} without a liquid's density.")


def _usual_unit(source: Unit, system: str | None) -> str:
    kind = _kind(source, "that unit") if source.dimension != "saybolt" else kinds.VISCOSITY
    if kind is kinds.PRESSURE and source.reference not in ("gauge", "vac"):
        kind = kinds.ABSOLUTE if "abs" in source.reference else kinds.DIFFERENCE
    if kind is kinds.LENGTH and source.factor < 0.1:
        kind = kinds.DIAMETER
    if not kind.us:
        raise InputError("missing_unit", "Name the unit to convert to, after the quantity.")
    if system is None:
        system = (
            "us" if float(f"{source.factor:.0e}") == source.factor or source == find_unit(kind.metric) else "metric"
        )
    return kind.unit(system)


def _pressure(text: str, source: Unit, unit: Unit, target: str) -> tuple[float, str]:
    if unit.dimension not in ("pressure", "length"):
        raise InputError("wrong_unit", f"{quoted(text)} is a pressure, and {quoted(target)} is no unit of one.")
    level = source.reference in _LEVELS or unit.reference in _LEVELS
    value = read_quantity(text, kinds.PRESSURE if level else kinds.DIFFERENCE, density=lambda: si.WATER_DENSITY)
    if level and unit.reference in ("unclear", "difference"):
        raise InputError("ambiguous_unit", f"Say which {quoted(target)} is meant: a level needs abs, g or vac.")
    if level and "abs" not in unit.reference:
        value = round((value - si.ATMOSPHERE) * (-1 if unit.reference == "vac" else 1), 8)
        if source.reference != "gauge" and not unit.reference:
            target += "(g)"
    return value / unit.factor / (si.WATER_DENSITY * si.GRAVITY if unit.dimension == "length" else 1), target
