"""The conditions in which a design must hold. What we assumed varies over its range; what the user gave is exact."""

from __future__ import annotations

from typing import NamedTuple

from hydrowiz.physics.gas import nitrogen
from hydrowiz.physics.gas.charge import Charge

USUAL_CHARGE_LOSS = 0.05


class Condition(NamedTuple):
    """One point inside the `Ranges`."""

    gas_temperature: float
    charge_loss: float = 0.0  # the share of the gas that has leaked away
    level_change: float = 0.0  # the share of an air vessel's volume by which its liquid stands above the set level
    adiabatic: bool = True  # else the gas keeps its temperature through a swing
    wave_speed: float = 1.0  # times the computed one
    orifice_loss: float = 1.0  # times the computed one

    def charge(self, as_set: Charge) -> Charge:
        """What has become of a charge here: it has lost some gas, and has come to this temperature.

        >>> Condition(330.0, charge_loss=0.5).charge(Charge(10e5, 300.0, exponent=1.4)).pressure
        550000.0
        """
        if not self.charge_loss or as_set.exponent:
            return as_set._replace(pressure=as_set.pressure * (1 - self.charge_loss)).at(self.gas_temperature)
        density = nitrogen.density(as_set.pressure, as_set.temperature) * (1 - self.charge_loss)
        return Charge(nitrogen.pressure(density, self.gas_temperature), self.gas_temperature)


class Ranges(NamedTuple):
    """How far each assumption may be out. A range of zero is exact."""

    gas_temperature: float  # the nominal one
    coldest: float  # of the gas
    hottest: float
    charge_loss: float = 0.0
    level_band: float = 0.0  # the share of an air vessel's volume, either side of its level
    wave_speed: float = 0.0  # this and the next two are shares, either side of the nominal figure
    pump_speed: float = 0.0
    orifice_loss: float = 0.0
    vapor_pressure: float = 0.0  # the highest that the liquid may have

    @property
    def nominal(self) -> Condition:
        """The point at which every assumption is right."""
        return Condition(self.gas_temperature)

    @property
    def least_gas(self) -> Condition:
        """The coldest gas, after its loss."""
        return Condition(self.coldest, self.charge_loss)

    @property
    def most_gas(self) -> Condition:
        """The hottest gas, with all of its charge."""
        return Condition(self.hottest)

    @property
    def temperatures(self) -> tuple[float, ...]:
        """The gas's nominal temperature, then each end of its range that differs from it."""
        return tuple(dict.fromkeys((self.gas_temperature, self.coldest, self.hottest)))

    @property
    def gas_corners(self) -> tuple[Condition, ...]:
        """The coldest and the hottest gas, each with and without its loss."""
        others = Condition(self.hottest, self.charge_loss), Condition(self.coldest)
        return tuple(dict.fromkeys((self.least_gas, self.most_gas, *others)))
