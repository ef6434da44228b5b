"""The accumulator's answers, read once into typed data."""

from __future__ import annotations

from typing import NamedTuple

from hydrowiz.applications.questions import vessel
from hydrowiz.applications.tanks.accumulator import questions
from hydrowiz.applications.tanks.accumulator.cycle import Cycle
from hydrowiz.equipment.requirement import Service
from hydrowiz.errors import InputError
from hydrowiz.forms.case import Case
from hydrowiz.physics.gas import nitrogen
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.physics.vessels import accumulator


class AccumulatorInputs(NamedTuple):
    """The answers, in SI. The vessel is charged slowly to `high`, then delivers down to `low`.

    On a `cycle`, what is `delivered` is the deepest draw. The `exponent` is that of the hand method.
    """

    delivered: float
    low: float
    high: float
    exponent: float
    charge: Charge
    service: Service
    cycle: Cycle | None = None

    @property
    def hand_volume(self) -> float:
        """The gas volume by the ideal gas law."""
        return accumulator.gas_volume(self.delivered, self.charge.pressure, self.low, self.high, self.exponent)

    @property
    def hand_liquid(self) -> float:
        """What that volume holds at the highest pressure."""
        return self.hand_volume * max(1 - self.charge.pressure / self.high, 0)


def inputs_of(case: Case) -> AccumulatorInputs:
    """The answers of a case that has no fault of any one question."""
    low, high, cycle = case[questions.MIN_PRESSURE], case[questions.MAX_PRESSURE], None
    charge, service = vessel.charge_of(case, high), vessel.service_of(case)
    if steps := case.derived(questions.steps_of):
        if not any(step.flow for step in steps):
            words = "No step of the cycle draws any liquid. Give the flow or the volume of each step that does."
            raise InputError("contradiction", words, "cycle.1.flow")
        cycle = Cycle(steps, case.need(questions.PUMP_FLOW), case[questions.TIME_CONSTANT], high, low)
        delivered, exponent = cycle.draw.volume, accumulator.exponent(cycle.draw.duration, max(cycle.time_constants))
    else:
        delivered, exponent = case.need(questions.DELIVERED_VOLUME), 1.4 if case[questions.DISCHARGE] == "fast" else 1.0
    if delivered and (cycle or exponent > 1):
        _refuse_cold_discharge(low, service.ranges.coldest * (low / high) ** 0.3)
    return AccumulatorInputs(delivered, low, high, exponent, charge, service, cycle)


def _refuse_cold_discharge(pressure: float, temperature: float) -> None:
    if temperature < nitrogen.saturation_temperature(pressure) + 20:
        words = (
            "So deep and fast a discharge would chill the nitrogen to near condensing. Narrow the range of pressure."
        )
        raise InputError("out_of_range", words, "min_pressure")
