"""Show SI values in a unit system."""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

from hydrowiz.units import kinds, si
from hydrowiz.units.kinds import Kind
from hydrowiz.units.table import Unit, find_unit

_SYMBOLS = {
    "in3": "in³",
    "in2": "in²",
    "mm2": "mm²",
    "degF": "°F",
    "degC": "°C",
    "1/degF": "/°F",
    "1/degC": "/°C",
    "ft*lbf": "ft·lbf",
}


def figure(value: float, digits: int = 4, *, up: bool = False, group: str = ",") -> str:
    """`value` to `digits` significant figures, without trailing zeros.

    >>> figure(30502.5), figure(30502.5, up=True), figure(0.123456), figure(9.6e-6)
    ('30,500', '30,510', '0.1235', '9.6e-6')
    """
    if abs(value) < 1e-11:
        return "0"
    power = math.floor(math.log10(abs(value)))
    if not -5 < power < 9:
        mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
        return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"
    places = digits - 1 - power
    value = math.ceil(value * 10**places - 1e-6) / 10**places if up else round(value, places)
    text = f"{value:,.{max(places, 0)}f}"
    if places > 0:
        text = text.rstrip("0").rstrip(".")
    return text if group == "," else text.replace(",", group if abs(value) >= 1e4 else "")


@cache
def _unit(name: str) -> Unit:
    return find_unit(name) or Unit("number", 1.0)


class Display(NamedTuple):
    """A unit system, and the atmosphere that gauge pressures stand on. Call it to show a value.

    >>> Display("metric")(si.ATMOSPHERE + 100 * si.PSI, kinds.PRESSURE)
    '6.895 barg'
    """

    system: str = "us"
    atmosphere: float = si.ATMOSPHERE

    def number(self, value: float, kind: Kind) -> float:
        """`value` in this system's unit, cleared only of the conversion's floating-point noise."""
        unit = _unit(kind.unit(self.system))
        zero = self.atmosphere / unit.factor if kind is kinds.PRESSURE else unit.offset
        number = value / unit.factor - zero
        return round(number, 10) + 0.0 if zero else float(f"{number:.14g}")

    def to_si(self, number: float, kind: Kind) -> float:
        """The inverse of `number`."""
        unit = _unit(kind.unit(self.system))
        return (number + unit.offset) * unit.factor + (self.atmosphere if kind is kinds.PRESSURE else 0)

    def symbol(self, kind: Kind) -> str:
        """The unit as people write it."""
        name = kind.unit(self.system)
        return _SYMBOLS.get(name, name)

    def digits(self, value: float, kind: Kind, digits: int = 4) -> str:
        """The rounded number alone. Metric groups with a space, as a comma would read as a decimal mark."""
        return figure(self.number(value, kind), digits, up=kind.rounds_up, group="," if self.system == "us" else " ")

    def typed(self, value: float, kind: Kind, digits: int = 10) -> str:
        """Text that the reader takes back to `value`."""
        return f"{self.number(value, kind):.{digits}g} {kind.unit(self.system)}".strip()

    def after_us(self, value: float, kind: Kind) -> str:
        """What a formula in US units gives, then the same in this system if that reads differently."""
        return " = ".join(dict.fromkeys((self._replace(system="us")(value, kind), self(value, kind))))

    def other(self) -> Display:
        """The other unit system."""
        return Display("metric" if self.system == "us" else "us", self.atmosphere)

    def __call__(self, value: float, kind: Kind, digits: int = 4) -> str:
        symbol = self.symbol(kind)
        return self.digits(value, kind, digits) + (symbol if symbol in ("", "%") else " " + symbol)
