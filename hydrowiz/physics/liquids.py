"""Liquid properties against temperature."""

from __future__ import annotations

import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

from hydrowiz import data
from hydrowiz.units import si

TYPICAL = "a typical value"
_BTU_PER_POUND_DEGREE = si.BTU / si.POUND / si.RANKINE
_ESTIMATED_MODULI = dict.fromkeys(("isentropic_modulus", "isothermal_modulus"), "an estimate on the stiff side")
_SOLUTION_SOURCES = _ESTIMATED_MODULI | {"vapor_pressure": "Raoult's law"}


class Properties(NamedTuple):
    """A liquid at one temperature. None means that we do not know."""

    density: float
    isentropic_modulus: float | None = None
    isothermal_modulus: float | None = None
    viscosity: float | None = None
    vapor_pressure: float | None = None
    specific_heat: float | None = None


class LiquidData:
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


class Tabulated(LiquidData):
    """A liquid on its saturation line, from a generated table.

    `origin` names what generated the table, and `exceptions` the properties that come from elsewhere. A
    liquid may share the table of another that it is `like`.
    """

    expands = True

    def __init__(
        self,
        name: str,
        origin: str = "CoolProp table",
        exceptions: Mapping[str, str] | None = None,
        *,
        cryogen: bool = False,
        like: str = "",
    ) -> None:
        super().__init__(name)
        self._table = f"liquids/{(like or name).replace(' ', '_').rstrip('%')}"
        self.cryogen = cryogen
        self.origin = origin
        self.exceptions = exceptions or {}

    def _columns(self) -> tuple[tuple[float, ...], ...]:
        return data.columns(self._table, *data.lines(self._table)[0].split(","))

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
        temperatures, *_, pressures, _ = self._columns()
        return data.interpolate([math.log(p) for p in pressures], temperatures, math.log(101325))

    def source(self, name: str) -> str:
        return self.exceptions.get(name, self.origin)


class TypicalFigures(NamedTuple):
    """A solution at 20 °C, in SI but for its `viscosities`, which are in cP at 20 and 40 °C."""

    density: float
    expansion: float
    sound_speed: float
    viscosities: tuple[float, float]
    vapor_pressure: float
    specific_heat: float


class Typical(LiquidData):
    """A solution of which only typical figures at 20 °C are known, with how they change as it warms."""

    expands = True

    def __init__(self, name: str, celsius: tuple[float, float], figures: TypicalFigures) -> None:
        super().__init__(name, span=(1.8 * celsius[0] + 32, 1.8 * celsius[1] + 32))
        self.figures = figures

    def at(self, temperature: float, gravity: float | None = None) -> Properties:
        figures, cool, warm = self.figures, si.from_celsius(20), si.from_celsius(40)
        density = figures.density * math.exp(-figures.expansion * (temperature - cool))
        # The logarithms of the viscosity (Andrade) and of the vapor pressure (Clausius-Clapeyron) go as 1/T.
        warming = 1 / cool - 1 / temperature
        thick, thin = figures.viscosities
        return Properties(
            density=density,
            isentropic_modulus=density * figures.sound_speed**2,
            isothermal_modulus=density * figures.sound_speed**2,
            viscosity=1e-3 * thick * (thin / thick) ** (warming / (1 / cool - 1 / warm)) / density,
            vapor_pressure=figures.vapor_pressure * math.exp(5400 * warming),
            specific_heat=figures.specific_heat,
        )

    def source(self, name: str) -> str:
        return _ESTIMATED_MODULI.get(name, TYPICAL)


class Petroleum(LiquidData):
    """An oil product by API MPMS 11.1, with a typical viscosity and vapor pressure.

    `expansion` gives the coefficient per °F from the density at 60 °F. `viscosities` are in cSt at 60 and 100 °F;
    `volatility` is the vapor pressure in psia at 100 °F.
    """

    expands = True

    def __init__(
        self,
        name: str,
        gravity: float,
        expansion: Callable[[float], float],
        viscosities: tuple[float, float],
        volatility: float,
    ) -> None:
        super().__init__(name, gravity, (-58, 302))
        self.expansion = expansion
        self.viscosities = viscosities
        self.volatility = volatility

    def at(self, temperature: float, gravity: float | None = None) -> Properties:
        base = si.WATER_DENSITY * (gravity if gravity and 0.611 <= gravity <= 1.164 else self.gravity)
        degrees = si.to_fahrenheit(temperature)
        growth = self.expansion(base) * (degrees - 60)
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
            # Cragoe's correlation, in BTU/(lb·°F).
            specific_heat=(0.388 + 0.00045 * degrees) / math.sqrt(base / si.WATER_DENSITY) * _BTU_PER_POUND_DEGREE,
        )

    def source(self, name: str) -> str:
        return TYPICAL if name in ("viscosity", "vapor_pressure", "specific_heat") else "API MPMS 11.1"


def _refined(density: float) -> float:
    """A refined product's expansion per °F. Its density in kg/m³ picks the group, whatever its name.

    The constants here and in the next two functions are those of API MPMS 11.1: K0/ρ² + K1/ρ + K2.

    >>> round(_refined(0.76 * si.WATER_DENSITY), 7)
    0.000655
    """
    if density < 770.352:  # gasolines
        return 192.4571 / density**2 + 0.2438 / density
    if density < 787.5195:  # the transition between them and jet fuels
        return 1489.067 / density**2 - 0.0018684
    if density < 838.3127:  # jet fuels
        return 330.3010 / density**2
    return 103.8720 / density**2 + 0.2701 / density  # fuel oils


def _crude(density: float) -> float:
    return 341.0957 / density**2


def _lubricant(density: float) -> float:
    return 0.34878 / density


def bears_air(liquid: str, gravity: float | None) -> bool:
    """Whether compressed air may lie on the liquid. One that is not listed must at least be as heavy as water.

    >>> bears_air("sea water", 1.03), bears_air("gasoline", 0.76), bears_air("other", 0.8), bears_air("other", 1.02)
    (True, False, False, True)
    """
    if liquid == OTHER.name:
        return (gravity or 0.0) >= 0.95
    return any(word in liquid for word in ("water", "sewage", "glycol", "brine", "hypochlorite", "caustic", "ferric"))


WATER = Tabulated("water")
OTHER = LiquidData("other")
SEWAGES = ("sewage", "wastewater")  # water with rags in it
LIQUIDS = {
    liquid.name: liquid
    for liquid in (
        WATER,
        Tabulated("sea water", exceptions=_SOLUTION_SOURCES),
        *(Tabulated(name, "CoolProp table of water", like="water") for name in SEWAGES),
        Petroleum("gasoline", 0.76, _refined, (0.7, 0.57), 10),
        Petroleum("diesel", 0.85, _refined, (5.0, 3.0), 0.02),
        Petroleum("kerosene", 0.82, _refined, (2.4, 1.65), 0.05),
        Petroleum("jet a", 0.81, _refined, (2.0, 1.4), 0.05),
        Petroleum("jp-4", 0.80, _refined, (1.1, 0.85), 2.6),
        Petroleum("aviation gasoline", 0.69, _refined, (0.65, 0.53), 6.5),
        Petroleum("fuel oil", 0.90, _refined, (25, 11), 0.01),
        Petroleum("crude oil", 0.86, _crude, (12, 6.5), 6),
        Petroleum("hydraulic oil", 0.87, _lubricant, (175, 51), 0.001),
        *(Tabulated(name) for name in ("ethanol", "methanol", "toluene", "ammonia", "propane", "butane")),
        Tabulated("carbon dioxide"),
        *(
            Tabulated(f"{kind} glycol {share}%", exceptions=_SOLUTION_SOURCES)
            for kind in ("ethylene", "propylene")
            for share in (20, 30, 40, 50, 60)
        ),
        *(Tabulated(f"liquid {name}", cryogen=True) for name in ("nitrogen", "oxygen", "methane")),
        Tabulated("acetone", exceptions={"viscosity": "thermo table"}),
        *(
            Tabulated(name, "thermo table", dict.fromkeys(_ESTIMATED_MODULI, TYPICAL))
            for name in ("isopropanol", "mek")
        ),
        *(Tabulated(name) for name in ("xylene", "hexane", "heptane", "benzene")),
        *(
            Tabulated(name, exceptions=_SOLUTION_SOURCES)
            for name in ("sodium chloride brine 20%", "calcium chloride brine 25%")
        ),
        Tabulated("heat transfer oil", "CoolProp table of Therminol 66", _ESTIMATED_MODULI),
        Typical("sodium hypochlorite 12.5%", (-10, 50), TypicalFigures(1210, 5.2e-4, 1800, (2.6, 1.7), 1900, 3400)),
        Typical("caustic soda 25%", (-10, 100), TypicalFigures(1274, 5.1e-4, 2100, (7.4, 3.8), 1550, 3570)),
        Typical("caustic soda 50%", (12, 100), TypicalFigures(1525, 4.8e-4, 2550, (79, 24), 200, 3240)),
        Typical("sulfuric acid 93%", (-20, 100), TypicalFigures(1828, 5.7e-4, 1480, (23, 11.8), 0.5, 1580)),
        Typical("sulfuric acid 98%", (0, 100), TypicalFigures(1836, 5.4e-4, 1350, (25.5, 13), 0.1, 1460)),
        Typical("hydrochloric acid 32%", (-20, 60), TypicalFigures(1159, 5.5e-4, 1560, (1.8, 1.33), 3800, 2550)),
        Typical("ferric chloride 40%", (-10, 60), TypicalFigures(1417, 5.0e-4, 1650, (9.4, 4.9), 1500, 2700)),
        LiquidData("hydrazine", 1.01, (36, 236)),
        LiquidData("fuming nitric acid", 1.54, (-40, 181)),
        OTHER,
    )
}
