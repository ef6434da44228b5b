"""The picker's side of a study: it verifies a choice, and settles the port, precharge and orifice of each size."""

from __future__ import annotations

import math
from typing import Literal, NamedTuple

from hydrowiz.applications.hammer.checks import Locate, governing_checks, line_figures
from hydrowiz.applications.hammer.tuning import Tuner
from hydrowiz.equipment.design_volume import least_by_hand, resized
from hydrowiz.equipment.requirement import Search, Service, Verification, VesselChoice
from hydrowiz.equipment.vessels import VesselPicker
from hydrowiz.physics.pipes.hydraulics import nominal_size, port_bore
from hydrowiz.results.result import Check, Value
from hydrowiz.study.conditions import Condition
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.search import least_passing
from hydrowiz.study.system import name_of
from hydrowiz.study.verdict import BOILED, Verdict
from hydrowiz.units import kinds

_MOST_PROOFS = 5  # of one size. Each that fails shows the screen a condition that governs, and the search goes on
VOLUME_TOLERANCE = 0.01


class Fitting(NamedTuple):
    """How a duty fits its vessel to the line. `orifice` is one that was typed."""

    node: str
    throttles: Literal["outflow", "inflow"]
    port_loss: float
    orifice: float | None
    locate: Locate
    reserve: float = 0.0
    full_bore_port: bool = False  # whether a size that lists no port gets the pipe's, and not the narrowest that passes


def port_area(size: float | None, units: int) -> float:
    """Of all the units together, for a nominal size."""
    return units * math.pi / 4 * port_bore(size) ** 2 if size else math.inf


class Designer:
    """The pick is proven. Every other model in the list is only screened."""

    def __init__(self, tuner: Tuner, fitting: Fitting, service: Service) -> None:
        self.tuner, self.study, self.fitting, self.service = tuner, tuner.study, fitting, service

    def trying_first(self, orifice: float | None) -> Designer:
        """The same, but it tries a bore that is known to suit the line before it searches for one."""
        tuner = Tuner(self.study, self.tuner.latitude, self.tuner.filling, known=orifice)
        return Designer(tuner, self.fitting, self.service)

    def within(self, service: Service) -> Designer:
        """The same line, to be tried over the ranges of another service."""
        study, filling = self.study.of(self.study.events, service.ranges), self.tuner.filling
        tuner = Tuner(study, self.tuner.latitude, filling and filling.of(filling.events, service.ranges))
        return Designer(tuner, self.fitting, service)

    def vessel(self, choice: VesselChoice) -> Vessel:
        """All the units as one. The rounding lets equal totals share their runs."""
        node, throttles, port_loss, _, _, reserve, _ = self.fitting
        level = choice.liquid_level
        if level is None and self.service.separator == "none":
            level = round(1 - choice.charge.pressure / self.study.setting.steady_pressures[node], 9)
        volume, stop, area = round(choice.volume, 12), round(choice.stop, 12), port_area(choice.port, choice.number)
        return Vessel(
            node, volume, choice.charge, stop, area, port_loss, choice.return_orifice, throttles, reserve, level
        )

    def proof(self, choice: VesselChoice) -> Verdict:
        """An installed unit is followed to the end even if it fails, to show what it will reach."""
        is_installed = self.service.installed is not None and choice.model == self.service.installed.model
        return self.study.prove((self.vessel(choice),), to_the_end=is_installed)

    def checks(self, verdict: Verdict) -> list[tuple[Check, Condition]]:
        """A verdict's worst margins as checks, each with its condition."""
        return governing_checks(verdict, self.fitting.locate)

    def verify(self, choice: VesselChoice, *, fine_grid: bool) -> Verification:
        """The worst figure of each kind."""
        vessel, setting = self.vessel(choice), self.study.setting
        verdict = self.proof(choice) if fine_grid else self.study.screen((vessel,))
        governing = self.checks(verdict)
        if fine_grid and verdict.passes and (filled := self.tuner.when_filled(vessel)):
            other = self.checks(filled)
            governing += [(check._replace(code="stop_when_filled"), at) for check, at in other if not check.passed]
        checks, extra = [check for check, _ in governing], line_figures(verdict)
        if choice.return_orifice and choice.return_orifice > 1.0001 * (
            widest := math.sqrt(4 / math.pi * vessel.port_area)
        ):
            bore, port = Value("Orifice", choice.return_orifice, kinds.DIAMETER), Value("Port", widest, kinds.DIAMETER)
            checks.insert(0, Check("wide_orifice", bore, port, False))
        if vessel.reserve:
            records = [finding.run.record(name_of(0)) for finding in verdict.findings]
            least, most = min(record.least_gas for record in records), max(record.most_gas for record in records)
            extra["min_gas_volume"] = Value("Gas, when most compressed", least, kinds.TANK)
            extra["max_gas_volume"] = Value("Gas, when most expanded", most, kinds.TANK)
        lowest, peak = verdict.pressure_range(vessel.node)
        is_stuck = not verdict.finished
        if not verdict.passes and not self.tuner.latitude.searches_charge:
            gas = vessel.charge_in(vessel.least_gas(setting))
            is_stuck |= 1 - gas.slow_share(setting.sites[vessel.node].rest_pressure) >= vessel.stop / vessel.volume
        return Verification(peak, lowest, verdict.margins["stop"].value, checks, extra, is_stuck, governing=governing)

    def settle(self, search: Search) -> VesselChoice:
        """The narrowest port with which the size passes, with its precharge and orifice; else what came nearest.

        A narrow port damps the swing, and can pass where a wide one fails. So ports are tried for as long as they help.
        """
        ports = search.ports
        failed: list[tuple[float, int, VesselChoice]] = []
        if self.fitting.full_bore_port and not search.start.model.port and not self.service.connection_size:
            ports = (nominal_size(self.tuner.latitude.pipe_bore),)
        for port in ports:
            plain = search.start._replace(port=port, return_orifice=self.fitting.orifice)
            tried: list[Vessel] = []
            while len(tried) < _MOST_PROOFS:
                vessel = self.tuner.tuned(self.vessel(plain), with_care=search.fine_grid and len(tried) < 2)
                choice = plain._replace(charge=vessel.charge, return_orifice=vessel.orifice, liquid_level=vessel.level)
                if vessel in tried or not self.tuner.screen(vessel).passes:
                    break
                if search.prove(choice).fits:
                    return choice
                tried.append(vessel)
            failed.append((self.tuner.screen(vessel).excess, len(failed), choice))
            if 0 < min(failed)[0] < failed[-1][0] < BOILED / 2:
                break
        return min(failed)[2]

    def design_volume(self, picker: VesselPicker, pick: VesselChoice, guess: float | None = None) -> float:
        """The least volume, from the hand figures up, that is proven with the pick's port, precharge and orifice."""
        most = pick.gas_volume
        floor = max(least_by_hand(picker.requirement, pick), 1e-3 * most)

        def excess(volume: float) -> float:
            return self.tuner.excess(self.vessel(resized(pick, volume)), with_care=True)

        guess = guess or most
        for _ in range(_MOST_PROOFS):
            least = least_passing(excess, floor, most, guess, VOLUME_TOLERANCE) or most
            if least == most or picker.prove(resized(pick, least), fine_grid=True).fits:
                return least
            floor = guess = min(least * (1 + VOLUME_TOLERANCE), most)
        return most
