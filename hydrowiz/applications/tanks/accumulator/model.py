"""The proof of an accumulator with real nitrogen."""

from __future__ import annotations

from functools import cached_property, partial

from hydrowiz.applications.tanks.accumulator.cycle import CycleCurve
from hydrowiz.applications.tanks.accumulator.inputs import AccumulatorInputs
from hydrowiz.equipment.conditions import worst_over
from hydrowiz.equipment.requirement import CLEARANCE, Charging, Verification, VesselChoice, at_least, stop_check
from hydrowiz.physics.gas.charge import Charge, GasCurve
from hydrowiz.results.result import Check, Value
from hydrowiz.study.conditions import Condition
from hydrowiz.units import kinds


def _seat_share(curve: GasCurve | CycleCurve) -> float:
    return curve.seat_share() if isinstance(curve, CycleCurve) else 1.0


class DeliveryProof:
    """The delivery or the cycle, at each corner of the gas's temperature and loss."""

    def __init__(self, circuit: AccumulatorInputs) -> None:
        self.circuit, self._conditions = circuit, circuit.service.ranges.gas_corners
        self._gas_curves: dict[tuple[Charge, Condition], GasCurve | CycleCurve] = {}

    def gas_curve(self, charge: Charge, condition: Condition) -> GasCurve | CycleCurve:
        """The gas as it delivers from the maximum pressure."""
        if (charge, condition) not in self._gas_curves:
            circuit, gas = self.circuit, condition.charge(charge)
            curve: GasCurve | CycleCurve
            if circuit.cycle:
                curve = CycleCurve(circuit.high, gas.slow_share(circuit.high), circuit.cycle.response(gas.temperature))
            else:
                curve = gas.gas_curve(circuit.high, circuit.low, adiabatic=circuit.exponent > 1)
            self._gas_curves[charge, condition] = curve
        return self._gas_curves[charge, condition]

    @cached_property
    def other_charges(self) -> list[Charge]:
        """The most gas that stays off the seat when hot, and the least that stays off the stop when cold."""
        circuit = self.circuit
        if circuit.service.precharge_given:
            return []
        curves = [self.gas_curve(circuit.charge, condition) for condition in self._conditions]
        off_seat = (1 - CLEARANCE) / circuit.service.ranges.most_gas.charge(circuit.charge).slow_share(circuit.low)
        off_stop = (1 + CLEARANCE) * (1 - circuit.service.least_intake) / min(curve.share for curve in curves)
        charges = [circuit.charge.times(amount) for amount in dict.fromkeys((off_seat, max(off_seat, off_stop)))]
        return [charge for charge in charges if circuit.service.atmosphere <= charge.pressure <= circuit.low]

    def usable(self, gas_curve: GasCurve | CycleCurve) -> float:
        """The share of the vessel that comes out above the minimum pressure."""
        return max(min(gas_curve.share_at(self.circuit.low), _seat_share(gas_curve)) - gas_curve.share, 0)

    def least_volume(self, *charges: Charge) -> float | None:
        """The gas volume that delivers in every condition, with the best of these charges; None if none does."""
        usable = max(min(self.usable(self.gas_curve(charge, at)) for at in self._conditions) for charge in charges)
        return self.circuit.delivered / usable * (1 + 1e-6) if usable else None

    def charging(self, charge: Charge) -> Charging:
        """What the hand method asks of a unit with this charge."""
        circuit = self.circuit._replace(charge=charge)
        return Charging(charge, circuit.hand_volume, circuit.hand_liquid)

    def blocker(self) -> Check | None:
        """A warm day that lifts the precharge past the maximum pressure, where no size can help."""
        circuit, ranges = self.circuit, self.circuit.service.ranges
        if self.least_volume(circuit.charge, *self.other_charges) or circuit.charge.pressure >= circuit.high:
            return None
        warm = Value("Precharge when warm", ranges.most_gas.charge(circuit.charge).pressure, kinds.PRESSURE)
        return Check("ambient_seat", warm, Value("Limit", circuit.high, kinds.PRESSURE), False)

    def verify(self, choice: VesselChoice, *, fine_grid: bool) -> Verification:
        """The least that the unit delivers, and the most that it holds."""
        return worst_over(self._conditions, partial(self._verify_in, choice), worse={"delivered_volume": min})

    def _verify_in(self, choice: VesselChoice, condition: Condition) -> Verification:
        circuit, gas_curve = self.circuit, self.gas_curve(choice.charge, condition)
        usable = Value("Delivers down to the minimum", choice.volume * self.usable(gas_curve), kinds.VOLUME)
        held = choice.volume * max(1 - gas_curve.share, 0)
        stop = stop_check(held, choice)
        return Verification(
            circuit.high,
            gas_curve.pressure_at(min(gas_curve.share + circuit.delivered / choice.volume, _seat_share(gas_curve))),
            held,
            [at_least("delivery", usable, circuit.delivered), stop],
            {"delivered_volume": usable},
            more_units_cannot_help=not stop.passed or not usable.si,
        )
