"""The plots of a dampener: one cycle, the pump's range, and the line from end to end."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from hydrowiz.applications.dampeners.dampener import Dampener, UnitSwing
from hydrowiz.applications.dampeners.line_proof import Found
from hydrowiz.applications.dampeners.pump_notes import speed_kind
from hydrowiz.equipment.conditions import condition_words
from hydrowiz.equipment.requirement import VesselChoice
from hydrowiz.physics.gas.charge import GasCurve
from hydrowiz.physics.pumps import pump_flow
from hydrowiz.physics.pumps.crank import Array
from hydrowiz.physics.pumps.ripple import SteadyDraw
from hydrowiz.results.result import Block, Column, Notes, Plot, Series, Table
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display

_MOST_POINTS = 720


class DampenerPlots:
    """Draws any choice. Pulsation is a share of the mean pressure above `zero`, and `levels` are drawn as limits."""

    def __init__(self, dampener: Dampener, show: Display, zero: float, levels: Mapping[str, float]) -> None:
        self.dampener, self.show, self.zero = dampener, show, zero
        self._counted = "line" if dampener.has_pipes else "port"
        self.levels = [(name, show.number(level, kinds.PRESSURE)) for name, level in levels.items()]

    def _pressures(self, name: str, xs: Sequence[float], pressures: Array) -> Series:
        return Series(name, xs, [self.show.number(max(p, 0.0), kinds.PRESSURE) for p in pressures.tolist()])

    def _over_a_cycle(self, count: int) -> tuple[str, list[float]]:
        """The axis of one turn or stroke, and `count` even steps along it."""
        if self.dampener.pump.has_crank:
            return "crank angle, degrees", [360 * step / count for step in range(count)]
        return "% of one stroke", [100 * step / count for step in range(count)]

    def of_unit(self, choice: VesselChoice, *, pulsation_limit: float | None = None) -> list[Block]:
        """In the condition with the widest swing. The plot that decides comes first: the range, or else one cycle."""
        dampener, line = self.dampener, self.dampener.line
        condition, gas_curve, swing = dampener.widest_swing(choice)
        blocks: list[Block] = []
        if dampener.pump.has_speed_range:
            blocks.append(self._against_speed(choice, gas_curve, swing, pulsation_limit))
        if dampener.pump.min_stroke < 1:
            blocks.append(self._against_stroke(choice, gas_curve, swing, pulsation_limit))
        blocks.append(self._one_cycle(choice, gas_curve, swing))
        if line and dampener.has_pipes and swing.findings:
            distances, highest, lowest = line.along(swing.findings)
            xs = [self.show.number(distance, kinds.LENGTH) for distance in distances.tolist()]
            curves = [self._pressures("Highest", xs, highest), self._pressures("Lowest", xs, lowest)]
            across, axis = f"from the vessel, {self.show.symbol(kinds.LENGTH)}", self.show.symbol(kinds.PRESSURE)
            blocks.append(Plot("Pressure along the line, heights aside", across, axis, curves))
            blocks.append(self.harmonics_table(line.worst_harmonic(swing.findings.subject)))
        if words := condition_words(condition, dampener.ranges, self.show):
            blocks.append(Notes("", [f"These are drawn with {words}, where the pressure swings most."]))
        return blocks

    def _one_cycle(self, choice: VesselChoice, gas_curve: GasCurve, swing: UnitSwing) -> Plot:
        steady = self.dampener.draws[0].pressures(choice.gas_volume, gas_curve)
        across, xs = self._over_a_cycle(len(steady))
        curves = [self._pressures(f"{choice.title}, steady draw", xs, np.array(steady))]
        title = "Pressure at the vessel"
        if (line := self.dampener.line) and swing.findings:
            worst = swing.findings.widest
            cycle = self.dampener.band.mean + line.circuit.in_time(worst.cycles.amplitudes[worst.row]).astype(float)
            if self.dampener.pump.has_crank:
                cycle = np.tile(cycle, line.circuit.spectrum.cycles)
            cycle = cycle[:: -(-len(cycle) // _MOST_POINTS)]
            curves.insert(
                0,
                self._pressures(f"{choice.title}, with the {self._counted}", self._over_a_cycle(len(cycle))[1], cycle),
            )
            title = f"{title} {self.dampener.where(worst)}".strip()
        return Plot(title, across, self.show.symbol(kinds.PRESSURE), curves, self.levels)

    def _percent(self, peaks: Array, lows: Array) -> list[float]:
        """The larger of the swings up and down, since either can break the band."""
        mean = self.dampener.band.mean
        shares = np.maximum(peaks - mean, mean - np.maximum(lows, 0)) / (mean - self.zero)
        return [100 * share for share in shares.tolist()]

    def _range_plot(self, across: str, curves: Mapping[str, Sequence[Array]], limit: float | None) -> Plot:
        """Each curve is its places along the axis, and the peak and the lowest pressure at each."""
        name = across.split(",")[0]
        if limit is None:
            series = [self._pressures(title, xs.tolist(), lows) for title, (xs, _, lows) in curves.items()]
            return Plot(
                f"Lowest pressure against {name}", across, self.show.symbol(kinds.PRESSURE), series, self.levels
            )
        series = [Series(title, xs.tolist(), self._percent(peaks, lows)) for title, (xs, peaks, lows) in curves.items()]
        return Plot(f"Pulsation against {name}", across, "± %", series, [("Band", 100 * limit)])

    def _against_speed(self, choice: VesselChoice, gas_curve: GasCurve, swing: UnitSwing, limit: float | None) -> Plot:
        dampener, pump, curves = self.dampener, self.dampener.pump, {}
        assert pump.speed
        if dampener.line and swing.findings:
            worst = [swing.findings.peak.speed, swing.findings.lowest.speed]
            speeds, *ends = dampener.line.sweep.curve(swing.findings.subject, worst)
            curves[f"{choice.title}, with the {self._counted}"] = [speeds / si.RPM, *ends]
        speeds, held = np.linspace(pump.slowest, pump.speed, 9), dampener.waves[0].held
        ripples = [swing.steady] * len(speeds)
        if pump.motion == "solenoid":  # the only pump whose stored volume changes with its speed
            idle = [1 - pump.delivering_share(speed) for speed in speeds.tolist()]
            ripples = [SteadyDraw(held * share / idle[0]).ripple(choice.gas_volume, gas_curve) for share in idle]
        curves[f"{choice.title}, steady draw"] = [speeds / si.RPM, *np.array(ripples).T[:2]]
        return self._range_plot(f"speed, {self.show.symbol(speed_kind(pump))}", curves, limit)

    def _against_stroke(self, choice: VesselChoice, gas_curve: GasCurve, swing: UnitSwing, limit: float | None) -> Plot:
        dampener, curves = self.dampener, {}
        strokes = pump_flow.stroke_settings(dampener.pump.min_stroke)
        if (line := dampener.line) and swing.findings:
            speed = swing.findings.widest.speed
            points = line.circuit.points(np.full(len(strokes), speed), np.arange(len(strokes)))
            cycles = line.sweep.solve(swing.findings.subject, points)
            name = f"{choice.title}, with the {self._counted} at {self.show(speed, speed_kind(dampener.pump))}"
            curves[name] = [100 * strokes[::-1], cycles.peak[::-1], cycles.lowest[::-1]]
        held = [wave.held for wave in dampener.waves]
        if len(held) == 1:
            held = [held[0] * stroke for stroke in strokes.tolist()]
        ripples = [SteadyDraw(liquid).ripple(choice.gas_volume, gas_curve) for liquid in reversed(held)]
        curves[f"{choice.title}, steady draw"] = [100 * strokes[::-1], *np.array(ripples).T[:2]]
        return self._range_plot("stroke setting, %", curves, limit)

    def flow(self, name: str) -> Plot:
        """The pump's flow over one cycle: at full stroke, and at the shortest if that has another shape."""
        pump, show, waves = self.dampener.pump, self.show, self.dampener.waves
        kind = show.shown_kind(kinds.FLOW)
        mean = show.number(pump.flow, kind) or 100
        if not pump.has_crank and pump.speed:
            waves = pump_flow.waveforms(pump._replace(min_speed=None))
        across, xs = self._over_a_cycle(len(waves[0].flow))
        curves = [Series(name, xs, (mean * waves[0].flow).tolist())]
        if len(waves) > 1:
            shortest = waves[-1]
            curves.append(
                Series(f"At {shortest.stroke:.0%} stroke", xs, (mean * shortest.stroke * shortest.flow).tolist())
            )
        axis = show.symbol(kind) if pump.flow else "% of the mean"
        return Plot("The pump's flow", across, axis, curves, [("Mean", mean)])

    def harmonics_table(self, found: Found) -> Table:
        """The harmonics that come nearest to the API 674 limit, peak to peak."""
        show, harmonics = self.show, found.harmonics()[:6]
        rows = [
            [
                show(harmonic.frequency, kinds.FREQUENCY),
                *(show(swing, kinds.DIFFERENCE, 3) for swing in (harmonic.at_vessel, harmonic.swing)),
                show(harmonic.distance, kinds.LENGTH, 3),
                show(harmonic.allowed, kinds.DIFFERENCE, 3),
                "over" if harmonic.swing > harmonic.allowed else "",
            ]
            for harmonic in sorted(harmonics)
            if harmonic.swing > 1e-4 * harmonics[0].swing
        ]
        heads = ("Harmonic", "At the vessel", "On the line", "Where", "API 674 limit")
        title = f"The harmonics nearest to the limit, peak to peak {self.dampener.where(found)}".strip()
        return Table(title, [*(Column(head, True) for head in heads), Column("")], rows)
