"""Show SI values in a unit system."""

from __future__ import annotations

import math
from functools import cache, lru_cache
from typing import NamedTuple

from hydrowiz.units import kinds, si
from hydrowiz.units.kinds import Kind
from hydrowiz.units.reader import typed_unit
from hydrowiz.units.table import Unit, find_unit

_SIGNS, _RATES = str.maketrans("23*", "²³·"), {"1/h": "per hour", "1/d": "per day"}
# A typed flow unit is shown in one of these spellings if it is the same unit.
_FLOW_SYMBOLS = (
    *("gpm", "gph", "gpd", "MGD", "bpd", "bbl/h", "bbl/min", "ft³/s", "ft³/min", "ft³/h", "imp gpm", "imp gph"),
    *("L/s", "L/min", "L/h", "L/d", "mL/s", "mL/min", "mL/h", "m³/s", "m³/min", "m³/h", "m³/d", "ML/d"),
)
# From this volume up, each system shows a tank in a larger unit.
_LARGE_TANK = {"us": (1000 * si.GALLON, "gal"), "metric": (10.0, "m3")}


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


def rounded_up(number: float) -> float:
    """Up to two significant figures, as a suggested answer is.

    >>> rounded_up(1.21), rounded_up(1200)
    (1.3, 1200.0)
    """
    return float(figure(number, 2, up=True, group=""))


@cache
def _unit(name: str) -> Unit:
    return find_unit(name) or Unit("number", 1.0)


@lru_cache(maxsize=256)
def flow_symbol(text: str) -> str:
    """The usual symbol of the unit in a typed flow, or "" if it has none.

    >>> flow_symbol("30 cubic metres per hour"), flow_symbol("30")
    ('m³/h', '')
    """
    spelling = typed_unit(text, kinds.FLOW)
    if not spelling:
        return ""
    factor = _unit(spelling).factor
    return next((symbol for symbol in _FLOW_SYMBOLS if math.isclose(_unit(symbol).factor, factor)), "")


class Display(NamedTuple):
    """A unit system, and the atmosphere that gauge pressures stand on. Call it to show a value with its unit.

    A call shows a flow in `flow_unit`, if there is one, and a large tank in gallons or m³. The methods `number`,
    `digits` and `symbol` always keep to the system's own unit, which is that of the JSON and of a bare number.
    For a column or an axis in the friendlier unit, pass them the kind that `shown_kind` returns.

    >>> Display("metric")(si.ATMOSPHERE + 100 * si.PSI, kinds.PRESSURE)
    '6.895 barg'
    >>> Display("metric", flow_unit="m³/h")(0.01, kinds.FLOW), Display("metric")(25.0, kinds.VOLUME)
    ('36 m³/h', '25 m³')
    """

    system: str = "us"
    atmosphere: float = si.ATMOSPHERE
    flow_unit: str = ""

    def shown_kind(self, kind: Kind, largest: float = 0.0) -> Kind:
        """`kind`, with the unit in which people are shown values up to `largest`."""
        if kind.dimension == "flow" and self.flow_unit:
            return kind._replace(us=self.flow_unit, metric=self.flow_unit)
        if kind.dimension == "volume":
            least, unit = _LARGE_TANK[self.system]
            if abs(largest) >= least or (kind.in_gallons and self.system == "us"):
                return kind._replace(us=unit, metric=unit)
        return kind

    def figure(self, number: float, digits: int = 4, *, up: bool = False) -> str:
        """A plain number in this system's style. Metric groups with a space, as a comma may be a decimal mark."""
        return figure(number, digits, up=up, group="," if self.system == "us" else " ")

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
        return _RATES.get(name) or name.removeprefix("1").replace("deg", "°").translate(_SIGNS)

    def digits(self, value: float, kind: Kind, digits: int = 4) -> str:
        """The rounded number alone."""
        return self.figure(self.number(value, kind), digits, up=kind.rounds_up)

    def plain(self, value: float, kind: Kind, finer: int = 0) -> str:
        """`value` as a gauge shows it, or with `finer` more digits. A round figure, as people type one, stays whole.

        >>> show, gauge = Display(), lambda psig: si.ATMOSPHERE + psig * si.PSI
        >>> [show.plain(gauge(psig), kinds.PRESSURE) for psig in (53.381, 187.5, 4.99612, -0.00123456, 2104.4)]
        ['53 psig', '187.5 psig', '5 psig', '0 psig', '2,104 psig']
        >>> Display("metric").plain(288.7056, kinds.TEMPERATURE)
        '16 °C'
        """
        kind = self.shown_kind(kind, value)
        number = self.number(value, kind)
        if abs(number - float(f"{number:.4g}")) <= 1e-9 * abs(number):
            return self.in_own_unit(value, kind)
        if kind.dimension not in ("pressure", "temperature"):
            return self.in_own_unit(value, kind, 3 + finer)
        whole_from = 0 if kind is kinds.TEMPERATURE else 10 if self.system == "us" else 100
        places = 0 if abs(number) >= whole_from else 1 if abs(number) >= 1 or self.system == "us" else 2
        return f"{self.figure(round(number, places + finer), 9)} {self.symbol(kind)}"

    def apart(self, value: float, limit: float, kind: Kind) -> tuple[str, str]:
        """A figure and its limit as a gauge shows them, with more digits where it could not tell them apart.

        >>> Display().apart(90.3124 * si.PSI, 90 * si.PSI, kinds.DIFFERENCE)
        ('90.3 psi', '90 psi')
        """
        for finer in range(3):
            # A round figure keeps its digits, so it is by their rounded neighbors that the two are told apart.
            near = {self.plain(limit + share * (value - limit), kind, finer) for share in (math.pi / 1e3, 0.9973)}
            if len(near) > 1 and self.plain(value, kind, finer) != self.plain(limit, kind, finer):
                return self.plain(value, kind, finer), self.plain(limit, kind, finer)
        return self(value, kind), self(limit, kind)

    def typed(self, value: float, kind: Kind, digits: int = 10) -> str:
        """Text that the reader takes back to `value`."""
        return f"{self.number(value, kind):.{digits}g} {kind.unit(self.system)}".strip()

    def after_us(self, value: float, kind: Kind) -> str:
        """What a formula in US units gives, then the same in this system if that reads differently.

        >>> Display("metric").after_us(1.0, kinds.VOLUME)
        '61 020 in³ = 1000 L'
        """
        us = Display("us", self.atmosphere)
        digits = self.figure(us.number(value, kind), up=kind.rounds_up)
        in_us = us.in_own_unit(value, kind).replace(us.digits(value, kind), digits, 1)
        return " = ".join(dict.fromkeys((in_us, self(value, kind))))

    def density(self, value: float) -> str:
        """A density, for a line of working. It has no kind, since questions take it as a specific gravity.

        >>> Display("us").density(999.016), Display("metric").density(999.016)
        ('62.37 lb/ft³', '999 kg/m³')
        """
        if self.system == "us":
            return f"{self.figure(value * si.FOOT**3 / si.POUND)} lb/ft³"
        return f"{self.figure(value)} kg/m³"

    def other(self) -> Display:
        """The other unit system."""
        return Display("metric" if self.system == "us" else "us", self.atmosphere)

    def in_own_unit(self, value: float, kind: Kind, digits: int = 4) -> str:
        """`value` with the kind's own unit, for a line of working whose formula needs that unit."""
        symbol = self.symbol(kind)
        return self.digits(value, kind, digits) + (symbol if symbol in ("", "%") else " " + symbol)

    def __call__(self, value: float, kind: Kind, digits: int = 4) -> str:
        return self.in_own_unit(value, self.shown_kind(kind, value), digits)
