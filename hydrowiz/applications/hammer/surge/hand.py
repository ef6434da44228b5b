"""The guide's hand method for surge."""

from __future__ import annotations

from typing import NamedTuple

from hydrowiz.applications.hammer.surge.inputs import SurgeInputs
from hydrowiz.physics.vessels import surge
from hydrowiz.results.result import Value
from hydrowiz.units import kinds, si


class HandCalculation(NamedTuple):
    """The hand figures of a case.

    The guide's factor of 60 stands for a stiff wall. In plastic the wave is about a third as fast, so its rise does not
    apply there.
    """

    gravity: float
    flow: float
    velocity: float
    rise: float
    rise_applies: bool
    unprotected_peak: float
    wave_speed: float
    joukowsky: float
    energy: float
    factor: float
    volume: float
    liquid: float

    def values(self) -> dict[str, Value]:
        """The hand figures under their JSON keys."""
        aside = "" if self.rise_applies else " (not for plastic)"
        return {
            "flow": Value("Flow", self.flow, kinds.FLOW),
            "velocity": Value("Velocity at the valve", self.velocity, kinds.VELOCITY),
            "pressure_rise": Value(f"Rise by the maker's formula, 60·V·G{aside}", self.rise, kinds.DIFFERENCE),
            "joukowsky_rise": Value("Rise by Joukowsky", self.joukowsky, kinds.DIFFERENCE),
            "wave_speed": Value("Wave speed", self.wave_speed, kinds.VELOCITY),
            "unprotected_pressure": Value(
                f"Unprotected peak, by formula{aside}", self.unprotected_peak, kinds.PRESSURE
            ),
            "kinetic_energy": Value("Kinetic energy", self.energy, kinds.ENERGY),
            "pressure_factor": Value("Pressure factor Y", self.factor, kinds.NUMBER),
            "required_gas_volume": Value("Gas volume, by formula", self.volume, kinds.NEED),
            "displacement": Value("Liquid taken in, by formula", self.liquid, kinds.VOLUME),
        }


def hand_calculation(inputs: SurgeInputs) -> HandCalculation:
    """Data sheet F-801, with Joukowsky's rise beside the guide's."""
    line, at_valve = inputs.line, inputs.line.sections[0]
    gravity, velocity = line.density / si.WATER_DENSITY, line.flow / at_valve.area
    rise = surge.pressure_rise(velocity, gravity)
    energy = sum(surge.kinetic_energy(gravity, s.area, s.length, line.flow / s.area) for s in line.sections)
    factor = surge.pressure_factor(line.flow_pressure, inputs.max_pressure)
    volume = surge.gas_volume(energy, line.flow_pressure, factor)
    return HandCalculation(
        gravity=gravity,
        flow=line.flow,
        velocity=velocity,
        rise=rise,
        rise_applies=not inputs.has_plastic,
        unprotected_peak=line.flow_pressure + rise,
        wave_speed=at_valve.wave_speed,
        joukowsky=surge.joukowsky_rise(line.density, at_valve.wave_speed, velocity),
        energy=energy,
        factor=factor,
        volume=volume,
        liquid=volume * surge.displaced_share(line.flow_pressure, inputs.max_pressure),
    )
