"""The kinds of quantity, and the unit in which each system shows them."""

from __future__ import annotations

from typing import NamedTuple

SYSTEMS = ("us", "metric")


class Kind(NamedTuple):
    """What a number measures. `name` is how messages speak of it.

    `us` and `metric` are the units of the JSON and of a bare number. A volume with `in_gallons` is shown to US
    readers in gallons however small it is.
    """

    name: str
    dimension: str
    us: str
    metric: str
    rounds_up: bool = False
    in_gallons: bool = False

    def unit(self, system: str) -> str:
        """The unit of `system`, as JSON spells it."""
        return self.us if system == "us" else self.metric


PRESSURE = Kind("a pressure", "pressure", "psig", "barg")
ABSOLUTE = Kind("an absolute pressure", "pressure", "psia", "bara")
DIFFERENCE = Kind("a pressure difference", "pressure", "psi", "bar")
VOLUME = Kind("a volume", "volume", "in3", "L")
NEED = Kind("a volume", "volume", "in3", "L", rounds_up=True)  # a size to buy is never shown too small
TANK = Kind("a volume", "volume", "in3", "L", in_gallons=True)
TANK_NEED = Kind("a volume", "volume", "in3", "L", rounds_up=True, in_gallons=True)
LENGTH = Kind("a length", "length", "ft", "m")
DIAMETER = Kind("a length", "length", "in", "mm")
AREA = Kind("an area", "area", "in2", "mm2")
FLOW = Kind("a flow", "flow", "gpm", "L/min")
VELOCITY = Kind("a velocity", "velocity", "ft/s", "m/s")
ACCELERATION = Kind("an acceleration", "acceleration", "ft/s2", "m/s2")
TEMPERATURE = Kind("a temperature", "temperature", "degF", "degC")
COEFFICIENT = Kind("an expansion coefficient", "coefficient", "1/degF", "1/degC")
ENERGY = Kind("an energy", "energy", "ft*lbf", "J")
POWER = Kind("a power", "power", "hp", "kW")
HEAT_INPUT = Kind("a heat input", "power", "BTU/h", "kW")
SPECIFIC_HEAT = Kind("a specific heat", "specific heat", "BTU/(lb*degF)", "J/(kg*K)")
FORCE = Kind("a force", "force", "lbf", "N")
INERTIA = Kind("a moment of inertia", "inertia", "lb*ft2", "kg*m2")
WEIGHT = Kind("a weight", "weight", "lb", "kg")
TIME = Kind("a time", "time", "s", "s")
MINUTES = Kind("a time", "time", "min", "min")
HOURS = Kind("a time", "time", "h", "h")
YEARS = Kind("a time", "time", "years", "years")
STARTS = Kind("a number of starts an hour", "starts", "1/h", "1/h")  # in SI, starts a second
DAILY = Kind("a number of events a day", "starts", "1/d", "1/d")
SPEED = Kind("a shaft speed", "rate", "rpm", "rpm")
FREQUENCY = Kind("a frequency", "frequency", "Hz", "Hz")
PERCENT = Kind("a percentage", "share", "%", "%")
FRACTION = Kind("a fraction", "share", "", "")
VISCOSITY = Kind("a viscosity", "viscosity", "cSt", "cSt")
SPECIFIC_GRAVITY = Kind("a specific gravity or density", "density", "", "")
NUMBER = Kind("a plain number", "number", "", "")

KINDS = tuple(kind for kind in list(globals().values()) if isinstance(kind, Kind))
