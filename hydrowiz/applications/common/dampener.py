"""What the dampeners on a pump's discharge and inlet share: the ripple that a unit leaves."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from hydrowiz.applications.common.pump import Pump
from hydrowiz.core.result import Block, CalculationStep, Check, Plot, Series, Value
from hydrowiz.physics import crank, pulsation
from hydrowiz.physics.gas import Charge, GasCurve
from hydrowiz.physics.roots import NoConvergence, boundary, secant
from hydrowiz.sizing.requirement import Choice, Verification, stop_check
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

ON_SEAT = ", where it may no longer hold the band"
SEAT_REASON = "empties onto its seat in every cycle"


class Band(NamedTuple):
    """The mean pressure, and the ends of the swing that is allowed about it."""

    low: float
    mean: float
    high: float


class Dampener:
    """A charge of gas that evens out a pump's flow within a band."""

    def __init__(self, pump: Pump, charge: Charge, band: Band, *, suction: bool = False) -> None:
        self.pump, self.charge, self.band = pump, charge, band
        self.wave = crank.waveform(pump.cylinders, pump.double, suction)
        self.formula_volume = pulsation.gas_volume(pump.stored, charge.pressure, band.mean, band.low, band.high)
        self.top_share = pulsation.top_share(charge.pressure, band.mean, band.high)
        self.formula_liquid = self.formula_volume * max(1 - self.top_share, 0)
        self._gas_curves: dict[tuple[float, float], GasCurve] = {}
        self._ripples: dict[tuple[float, GasCurve], crank.Ripple] = {}

    def gas_curve(self, temperature: float, mean: float | None = None) -> GasCurve:
        """The gas at a mean pressure; by default the band's own."""
        mean = mean or self.band.mean
        if (temperature, mean) not in self._gas_curves:
            top = mean * self.band.high / self.band.mean
            self._gas_curves[temperature, mean] = self.charge.at(temperature).gas_curve(mean, top)
        return self._gas_curves[temperature, mean]

    def ripple(self, gas: float, gas_curve: GasCurve) -> crank.Ripple:
        """One turn with the mean flow leaving, for an empty vessel's `gas` volume."""
        key = round(gas, 14), gas_curve
        if key not in self._ripples:
            self._ripples[key] = crank.steady_draw_ripple(self.wave, self.pump.stored, gas, gas_curve)
        return self._ripples[key]

    def least_volume(self, temperature: float, low: float, high: float) -> float:
        """The gas volume at which the ripple just stays between `low` and `high`."""
        gas_curve, mean = self.gas_curve(temperature), self.band.mean
        room = min(gas_curve.share_at(low) - gas_curve.share, gas_curve.share - gas_curve.share_at(high))
        start = math.log(self.pump.stored / 2 / room)

        def excess(log_volume: float) -> float:
            ripple = self.ripple(math.exp(min(max(log_volume, start - 3), start + 12)), gas_curve)
            return math.log(max((ripple.peak - mean) / (high - mean), (mean - ripple.lowest) / (mean - low)))

        try:
            root = secant(excess, start, start + 0.1, 1e-4)
        except NoConvergence:
            root = boundary(lambda log_volume: excess(log_volume) <= 0, start - 3, start + 12, 18)
        return math.exp(root) * 1.0002

    def judge(self, choice: Choice, ripples: Sequence[crank.Ripple], temperature: float, zero: float) -> Verification:
        """The worst of `ripples` against the seat and the stop. Pulsation is a share of the mean above `zero`."""
        gas, working_share = choice.gas_volume, self.gas_curve(temperature).share
        peak, lowest = max(ripple.peak for ripple in ripples), min(ripple.lowest for ripple in ripples)
        liquid = gas * max(1 - min(ripple.least_share for ripple in ripples), 0)
        checks = [seat_check(max(ripple.most_share for ripple in ripples)), stop_check(liquid, choice)]
        swing = Value("Pulsation, ±", (peak - lowest) / 2 / (self.band.mean - zero), kinds.PERCENT)
        stuck = working_share >= 1 or gas * (1 - working_share) >= choice.stop
        return Verification(peak, lowest, liquid, checks, {"pulsation": swing}, more_units_cannot_help=stuck)

    def excuse_warm_seat(self, verification: Verification, temperature: float) -> Verification:
        """An empty vessel on a hot day is the precharge's fault and not the size's, so it gets a warning instead."""
        seated = any(check.code.startswith("seat") for check in verification.faults)
        return verification._replace(checks=()) if seated and temperature != self.charge.temperature else verification


def seat_check(most_share: float, code: str = "seat") -> Check:
    """The gas must never fill the whole vessel."""
    filled = Value("Most of the vessel that the gas fills", most_share, kinds.PERCENT)
    return Check(code, filled, Value("Limit", 1.0, kinds.PERCENT), most_share <= 1)


def formula_step(dampener: Dampener, show: Display) -> CalculationStep:
    """The gas law for V0, with its numbers."""
    p0, p1, pm, p2 = (show.digits(pressure, kinds.ABSOLUTE) for pressure in (dampener.charge.pressure, *dampener.band))
    stored = show.digits(dampener.pump.stored, kinds.VOLUME)
    return CalculationStep(
        "Gas volume V0",
        "δV·(Pm/P0) / ((Pm/P1)^(1/n) − (Pm/P2)^(1/n))",
        f"{stored} × ({pm}/{p0}) / (({pm}/{p1})^0.7143 − ({pm}/{p2})^0.7143)",
        show(dampener.formula_volume, kinds.NEED),
    )


def turn_plots(
    dampener: Dampener, show: Display, curves: dict[str, crank.Ripple], limits: dict[str, float], flow_name: str
) -> list[Block]:
    """Pressure and flow over one turn of the crank."""
    angles, across = list(range(crank.POINTS)), "crank angle, degrees"
    pressures = [
        Series(name, angles, [show.number(pressure, kinds.PRESSURE) for pressure in ripple.pressures.tolist()])
        for name, ripple in curves.items()
    ]
    levels = [(name, show.number(level, kinds.PRESSURE)) for name, level in limits.items()]
    mean = show.number(dampener.pump.flow, kinds.FLOW) or 100
    flows = Series(flow_name, angles, (mean * dampener.wave.flow).tolist())
    axis = show.symbol(kinds.FLOW) if dampener.pump.flow else "% of the mean"
    flow_plot = Plot("The pump's flow", across, axis, [flows], [("Mean", mean)])
    if not curves:
        return [flow_plot]
    return [Plot("Pressure at the vessel", across, show.symbol(kinds.PRESSURE), pressures, levels), flow_plot]
