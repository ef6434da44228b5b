"""A gas vessel in service: its gas is colder or warmer, some has leaked away, and its orifice's loss is in doubt."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from hydrowiz.physics.gas.charge import Charge, GasCurve
from hydrowiz.study.conditions import Condition
from hydrowiz.study.system import Reading, Setting
from hydrowiz.transient import GasVessel, VesselRecord

_JUST_OFF_ITS_SEAT = 0.995  # of the pressure at rest


class Vessel(NamedTuple):
    """Equal units as one. They take in `stop` of liquid at most, and must keep the share `reserve` of it.

    An air vessel has a `level`, the share that its compressor keeps liquid in service whatever the weather. Its
    `charge` is then the same air spread through the whole vessel. A charge that is `as_found` has no loss to come.
    """

    node: str
    volume: float
    charge: Charge
    stop: float
    port_area: float
    port_loss: float
    orifice: float | None = None  # its bore
    throttles: Literal["outflow", "inflow"] = "outflow"
    reserve: float = 0.0
    level: float | None = None
    as_found: bool = False

    @property
    def kind(self) -> tuple[bool, ...]:
        return self.level is None, not self.orifice, not self.charge.exponent, self.as_found

    def least_gas(self, setting: Setting) -> Condition:
        """The condition in which it holds least gas at any pressure."""
        ranges = setting.ranges._replace(charge_loss=0.0) if self.as_found else setting.ranges
        return ranges.least_gas if self.level is None else ranges.nominal._replace(level_change=ranges.level_band)

    def most_gas(self, setting: Setting) -> Condition:
        """And most. Temperature and loss only change how much gas there seems to be, so these two span them both."""
        ranges = setting.ranges
        return ranges.most_gas if self.level is None else ranges.nominal._replace(level_change=-ranges.level_band)

    def gas_between(self, share: float, setting: Setting) -> Condition:
        """The condition that lies this share of the way from the least gas to the most."""
        least, most = self.least_gas(setting), self.most_gas(setting)
        temperature, loss, level = (one + share * (other - one) for one, other in zip(least[:3], most[:3], strict=True))
        if least.gas_temperature < temperature < most.gas_temperature:
            temperature = round(temperature, 1)
        return Condition(temperature, round(loss, 4), round(level, 4))

    def at_corners(self, condition: Condition, setting: Setting) -> Sequence[Condition]:
        doubt = setting.ranges.orifice_loss
        return [
            self._with_gas(condition, gas)._replace(adiabatic=adiabatic, orifice_loss=loss)
            for gas in (self.least_gas(setting), self.most_gas(setting))
            for adiabatic in ((condition.adiabatic,) if self.charge.exponent else (True, False))
            for loss in ((1 - doubt, 1 + doubt) if self.orifice else (condition.orifice_loss,))
        ]

    def _with_gas(self, condition: Condition, gas: Condition) -> Condition:
        """The condition with as much gas as there is in `gas`. What bears only on other vessels stays as it is."""
        if self.level is None:
            loss = (condition if self.as_found else gas).charge_loss
            return condition._replace(gas_temperature=gas.gas_temperature, charge_loss=loss)
        return condition._replace(level_change=gas.level_change)

    def inside(self, setting: Setting) -> Sequence[Condition]:
        """The nominal gas, and that which leaves the vessel just off its seat at rest, where it lands most readily."""
        ranges, found = setting.ranges, [setting.ranges.nominal]
        seat = _JUST_OFF_ITS_SEAT * setting.sites[self.node].rest_pressure
        least, most = (self.charge_in(end(setting)).pressure for end in (self.least_gas, self.most_gas))
        if least < seat < most and self.level is None:
            found.append(self.gas_between((seat - least) / (most - least), setting))
        return [self.felt(gas._replace(adiabatic=False, orifice_loss=1 - ranges.orifice_loss)) for gas in found]

    def across(self, condition: Condition, setting: Setting) -> Sequence[Condition]:
        return [self._with_gas(condition, self.gas_between(share, setting)) for share in (0, 0.25, 0.5, 0.75, 1)]

    def likely_worst(self, setting: Setting) -> Mapping[str, Condition]:
        least, most, ranges = self.least_gas(setting), self.most_gas(setting), setting.ranges
        fast, slow = 1 + ranges.wave_speed, 1 - ranges.wave_speed
        free, tight = 1 - ranges.orifice_loss, 1 + ranges.orifice_loss
        return {
            "peak": Condition(*least[:3], True, fast, free),
            "reserve": Condition(*most[:3], False, fast, free),
            "stop": Condition(*least[:3], False, fast, free),
            "lowest": Condition(*least[:3], True, slow, tight),
        }

    def felt(self, condition: Condition) -> Condition:
        if not self.orifice and condition.orifice_loss != 1:
            condition = condition._replace(orifice_loss=1.0)
        return condition._replace(adiabatic=True) if self.charge.exponent else condition

    def charge_in(self, condition: Condition) -> Charge:
        """The gas of the empty vessel."""
        if self.level is None:
            return (condition._replace(charge_loss=0.0) if self.as_found else condition).charge(self.charge)
        air = max(1 - self.level - condition.level_change, 1e-4) / (1 - self.level)
        return self.charge._replace(pressure=air * self.charge.pressure)

    def gas(self, condition: Condition, setting: Setting) -> GasCurve:
        """The gas once it has come slowly to the steady pressure."""
        if (key := (self.node, self.charge, self.level, self.as_found, condition[:4])) not in setting.kept:
            charge = self.charge_in(condition)
            working = max(setting.steady_pressures[self.node], charge.pressure)
            # Every charge that has come to one pressure and temperature follows the same curve, but for its share.
            if (shared := (working, *charge[1:], condition.adiabatic)) not in setting.kept:
                far = min(max(setting.highest_pressure, 1.05 * working), 4 * working)
                setting.kept[shared] = charge.gas_curve(working, far, adiabatic=condition.adiabatic)
            setting.kept[key] = setting.kept[shared]._replace(share=charge.slow_share(working))
        curve: GasCurve = setting.kept[key]
        return curve

    def device(self, condition: Condition, setting: Setting) -> GasVessel:
        """Soft gas takes in most liquid. It is run with no stop, to show how far past the stop it would go."""
        area = math.pi / 4 * self.orifice**2 / math.sqrt(condition.orifice_loss) if self.orifice else math.inf
        stop = self.stop if condition.adiabatic else math.inf
        gas = self.gas(condition, setting)
        return GasVessel(self.node, self.volume, gas, stop, self.port_area, self.port_loss, area, self.throttles)

    def compliance(self, setting: Setting) -> float:
        rest = max(setting.sites[self.node].rest_pressure, self.charge.pressure)
        return self.volume * self.charge.pressure / (1.2 * rest * rest)

    def readings(self, record: VesselRecord) -> Sequence[Reading]:
        volume, swing = self.volume, record.most_gas - record.least_gas
        first, most, least = volume - record.first_gas, volume - record.least_gas, volume - record.most_gas
        stop = Reading("stop", most, self.stop, True, first, swing, record.hit_stop)
        if not self.reserve:
            return (stop,)
        return stop, Reading("reserve", least / volume, self.reserve, False, first / volume, swing / volume)
