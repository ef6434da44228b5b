"""Liquid properties against temperature."""

from __future__ import annotations

import math
from typing import NamedTuple

from hydrowiz import data
from hydrowiz.units import si


class Properties(NamedTuple):
    """A liquid at one temperature. None means that we do not know."""

    density: float
    isentropic_modulus: float | None = None
    isothermal_modulus: float | None = None
    viscosity: float | None = None
    vapor_pressure: float | None = None


class Liquid:
    """A liquid of which only the specific gravity at 60 °F is known."""

    cryogen = False
    expands = False  # whether its density follows the temperature

    def __init__(self, name: str, gravity: float = 1.0, span: tuple[float, float] = (-459, 1200)) -> None:
        self.name = name
        self.gravity = gravity
        self._span = span

    def span(self) -> tuple[float, float]:
        """The temperatures that the data cover, in K."""
        return si.from_fahrenheit(self._span[0]), si.from_fahrenheit(self._span[1])

    def at(self, temperature: float, gravity: float | None = None) -> Properties:
        """The properties inside `span`. A given `gravity` picks the grade, where the liquid has grades."""
        return Properties(self.gravity * si.WATER_DENSITY)

    def source(self, name: str) -> str:
        """Where the property `name` comes from."""
        return "the Hydropad guide, at 60 °F"


class Tabulated(Liquid):
    """A liquid on its saturation line, from a generated table."""

    expands = True

    def __init__(self, name: str, *, cryogen: bool = False, mix: bool = False) -> None:
        super().__init__(name)
        self.cryogen = cryogen
        self.mix = mix

    def _columns(self) -> tuple[tuple[float, ...], ...]:
        table = f"liquids/{self.name.replace(' ', '_').rstrip('%')}"
        return data.columns(table, *data.lines(table)[0].split(","))

    def span(self) -> tuple[float, float]:
        temperatures = self._columns()[0]
        return temperatures[0], temperatures[-1]

    def at(self, temperature: float, gravity: float | None = None) -> Properties:
        # Cubic in the logarithm: water's density has a maximum, which straight lines would cut off.
        temperatures, *columns = self._columns()
        row = int((temperature - temperatures[0]) / (temperatures[1] - temperatures[0]))
        first = min(max(row - 1, 0), len(temperatures) - 4)
        near = temperatures[first : first + 4]
        a, b, c, d = (math.prod([(temperature - u) / (t - u) for u in near if u != t]) for t in near)
        return Properties(*(y[first] ** a * y[first + 1] ** b * y[first + 2] ** c * y[first + 3] ** d for y in columns))

    def boiling_point(self) -> float:
        """In K, under one standard atmosphere."""
        temperatures, *_, pressures = self._columns()
        return data.interpolate([math.log(p) for p in pressures], temperatures, math.log(101325))

    def source(self, name: str) -> str:
        if self.mix and name.endswith("modulus"):
            return "an estimate on the stiff side"
        return "Raoult's law" if self.mix and name == "vapor_pressure" else "CoolProp table"


class Petroleum(Liquid):
    """An oil product by API MPMS 11.1, with a typical viscosity and vapor pressure.

    `viscosities` are in cSt at 60 and 100 °F; `volatility` is the vapor pressure in psia at 100 °F.
    """

    expands = True

    def __init__(
        self,
        name: str,
        gravity: float,
        constants: tuple[float, float],
        viscosities: tuple[float, float],
        volatility: float,
    ) -> None:
        super().__init__(name, gravity, (-58, 302))
        self.constants = constants
        self.viscosities = viscosities
        self.volatility = volatility

    def at(self, temperature: float, gravity: float | None = None) -> Properties:
        base = si.WATER_DENSITY * (gravity if gravity and 0.611 <= gravity <= 1.164 else self.gravity)
        degrees = si.to_fahrenheit(temperature)
        growth = (self.constants[0] / base**2 + self.constants[1] / base) * (degrees - 60)
        modulus = si.PSI / (1e-5 * math.exp(-1.9947 + 0.00013427 * degrees + (793920 + 2326 * degrees) / base**2))
        cool, warm = si.from_fahrenheit(60), si.from_fahrenheit(100)
        # Walther's equation through two points, and Clausius-Clapeyron through one.
        z_cool, z_warm = (math.log(math.log(nu + 0.7)) for nu in self.viscosities)
        z = z_cool + (z_warm - z_cool) * math.log(temperature / cool) / math.log(warm / cool)
        steepness = 3300 if self.volatility > 1 else 4900
        return Properties(
            density=base * math.exp(-growth * (1 + 0.8 * growth)),
            isentropic_modulus=1.15 * modulus,
            isothermal_modulus=modulus,
            viscosity=(math.exp(math.exp(z)) - 0.7) * si.CENTISTOKE,
            vapor_pressure=self.volatility * si.PSI * math.exp(steepness * (1 / warm - 1 / temperature)),
        )

    def source(self, name: str) -> str:
        return "a typical value" if name in ("viscosity", "vapor_pressure") else "API MPMS 11.1"


_GASOLINE, _JET, _FUEL_OIL = (192.4571, 0.2438), (330.3010, 0.0), (103.8720, 0.2701)
_CRUDE, _LUBRICANT = (341.0957, 0.0), (0.0, 0.34878)

WATER = Tabulated("water")
OTHER = Liquid("other")
LIQUIDS = {
    liquid.name: liquid
    for liquid in (
        WATER,
        Tabulated("sea water", mix=True),
        Petroleum("gasoline", 0.76, _GASOLINE, (0.7, 0.57), 10),
        Petroleum("diesel", 0.85, _FUEL_OIL, (5.0, 3.0), 0.02),
        Petroleum("kerosene", 0.82, _JET, (2.4, 1.65), 0.05),
        Petroleum("jet a", 0.81, _JET, (2.0, 1.4), 0.05),
        Petroleum("jp-4", 0.80, _JET, (1.1, 0.85), 2.6),
        Petroleum("aviation gasoline", 0.69, _GASOLINE, (0.65, 0.53), 6.5),
        Petroleum("fuel oil", 0.90, _FUEL_OIL, (25, 11), 0.01),
        Petroleum("crude oil", 0.86, _CRUDE, (12, 6.5), 6),
        Petroleum("hydraulic oil", 0.87, _LUBRICANT, (175, 51), 0.001),
        *(Tabulated(name) for name in ("ethanol", "methanol", "toluene", "ammonia", "propane", "butane")),
        Tabulated("carbon dioxide"),
        *(
            Tabulated(f"{kind} glycol {share}%", mix=True)
            for kind in ("ethylene", "propylene")
            for share in (20, 30, 40, 50, 60)
        ),
        *(Tabulated(f"liquid {name}", cryogen=True) for name in ("nitrogen", "oxygen", "methane")),
        Liquid("hydrazine", 1.01, (36, 236)),
        Liquid("fuming nitric acid", 1.54, (-40, 181)),
        OTHER,
    )
}
