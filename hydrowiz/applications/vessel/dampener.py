"""What the dampeners on a pump's discharge and inlet share: the ripple that a unit leaves."""

from __future__ import annotations

import math
from collections.abc import Sequence

from hydrowiz.applications.common.pump import pump_of
from hydrowiz.applications.vessel.duty import Duty, Proof, VesselBank
from hydrowiz.core.case import Case
from hydrowiz.core.result import Block, CalculationStep, Notice, Plot, Series, Value
from hydrowiz.physics import crank, pulsation
from hydrowiz.physics.gas import GasCurve
from hydrowiz.physics.roots import secant
from hydrowiz.units import kinds, si


class Dampener(Duty):
    """A vessel that evens out a pump's flow about the `mean` pressure, between `low` and the limit."""

    on_seat = ", where it may no longer hold the band"

    def __init__(self, case: Case, mean: float, low: float, high: float, *, suction: bool = False) -> None:
        super().__init__(case, high)
        self.mean, self.low, self.high = mean, low, high
        self.seat_pressure = low
        self.pump = case.derived(pump_of)
        self.wave = crank.waveform(self.pump.cylinders, self.pump.double, suction)
        self.formula_volume = pulsation.gas_volume(self.pump.stored, self.charge.pressure, mean, low, high)
        self.top_share = pulsation.top_share(self.charge.pressure, mean, high)
        self._gas_curves: dict[tuple[float, float], GasCurve] = {}
        self._ripples: dict[tuple[float, GasCurve], crank.Ripple] = {}

    def gas_curve(self, temperature: float, mean: float | None = None) -> GasCurve:
        """The gas at a mean pressure; by default the duty's own."""
        key = temperature, mean or self.mean
        if key not in self._gas_curves:
            self._gas_curves[key] = self.charge.at(temperature).gas_curve(key[1], key[1] * self.high / self.mean)
        return self._gas_curves[key]

    def ripple(self, gas: float, gas_curve: GasCurve) -> crank.Ripple:
        """One turn with the mean flow leaving, for an empty vessel's `gas` volume."""
        key = round(gas, 14), gas_curve
        if key not in self._ripples:
            self._ripples[key] = crank.steady_draw_ripple(self.wave, self.pump.stored, gas, gas_curve)
        return self._ripples[key]

    def least_volume(self, temperature: float, low: float, high: float) -> float:
        """The gas volume at which the ripple just stays between `low` and `high`."""
        gas_curve = self.gas_curve(temperature)

        def excess(x: float) -> float:
            ripple = self.ripple(math.exp(min(max(x, start - 3), start + 12)), gas_curve)
            return math.log(
                max((ripple.peak - self.mean) / (high - self.mean), (self.mean - ripple.lowest) / (self.mean - low))
            )

        start = math.log(
            self.pump.stored
            / 2
            / min(gas_curve.share_at(low) - gas_curve.share, gas_curve.share - gas_curve.share_at(high))
        )
        return math.exp(secant(excess, start, start + 0.1, 1e-4)) * 1.0002

    def judge(self, unit: VesselBank, ripples: Sequence[crank.Ripple], temperature: float, zero: float) -> Proof:
        """The worst of `ripples` against the seat and the stop. Pulsation is a share of the mean above `zero`."""
        gas, gas_curve = unit.volume * self.gas_share, self.gas_curve(temperature)
        peak, lowest = max(ripple.peak for ripple in ripples), min(ripple.lowest for ripple in ripples)
        liquid = gas * max(1 - min(ripple.least_share for ripple in ripples), 0)
        faults, more_units_cannot_help = [], False
        if max(ripple.most_share for ripple in ripples) > 1:
            faults.append(Notice("seat", "empties onto its seat in every cycle"))
            more_units_cannot_help = gas_curve.share >= 1
        if si.exceeds(liquid, unit.stop):
            faults.append(self.on_stop(liquid, unit))
            more_units_cannot_help = gas * (1 - gas_curve.share) >= unit.stop
        swing = Value("Pulsation, ±", (peak - lowest) / 2 / (self.mean - zero), kinds.PERCENT)
        return Proof(peak, lowest, liquid, faults, {"pulsation": swing}, more_units_cannot_help)

    def formula_lines(self) -> list[CalculationStep]:
        """The gas law for V0, with its numbers."""
        show = self.show
        p0, pm, p1, p2 = (
            show.digits(p, kinds.ABSOLUTE) for p in (self.charge.pressure, self.mean, self.low, self.high)
        )
        stored = show.digits(self.pump.stored, kinds.VOLUME)
        return [
            CalculationStep(
                "Gas volume V0",
                "δV·(Pm/P0) / ((Pm/P1)^(1/n) − (Pm/P2)^(1/n))",
                f"{stored} × ({pm}/{p0}) / (({pm}/{p1})^0.7143 − ({pm}/{p2})^0.7143)",
                show(self.formula_volume, kinds.NEED),
            )
        ]

    def turn_plots(self, curves: dict[str, crank.Ripple], limits: dict[str, float], flow_name: str) -> list[Block]:
        """Pressure and flow over one turn of the crank."""
        show, angles = self.show, list(range(crank.POINTS))
        pressures = [
            Series(name, angles, [show.number(p, kinds.PRESSURE) for p in ripple.pressures.tolist()])
            for name, ripple in curves.items()
        ]
        levels = [(name, show.number(level, kinds.PRESSURE)) for name, level in limits.items()]
        mean = show.number(self.pump.flow, kinds.FLOW) or 100
        flows = Series(flow_name, angles, (mean * self.wave.flow).tolist())
        axis = show.symbol(kinds.FLOW) if self.pump.flow else "% of the mean"
        return [
            *(
                [Plot("Pressure at the vessel", "crank angle, degrees", show.symbol(kinds.PRESSURE), pressures, levels)]
                * bool(curves)
            ),
            Plot("The pump's flow", "crank angle, degrees", axis, [flows], [("Mean", mean)]),
        ]
