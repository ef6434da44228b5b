"""From typed surge inputs to numbers: the bare line's verdict, and the pick if one is needed."""

from __future__ import annotations

import math
from collections.abc import Iterable
from threading import Event
from typing import NamedTuple

from hydrowiz.applications.hammer.designer import Designer
from hydrowiz.applications.hammer.surge import figures
from hydrowiz.applications.hammer.surge.hand import HandCalculation
from hydrowiz.applications.hammer.surge.inputs import SurgeInputs
from hydrowiz.applications.hammer.surge.line import AT_VALVE, INSTANT, Closure
from hydrowiz.applications.hammer.surge.studies import designer_of, fatigue_at_rest, first_peak, nominal, study_of
from hydrowiz.equipment.requirement import Ports, Requirement, Verification, VesselChoice
from hydrowiz.equipment.vessels import Sizing, VesselPicker
from hydrowiz.physics.pipes.hydraulics import nominal_size
from hydrowiz.results.result import Check, Value
from hydrowiz.study.conditions import Condition
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.proof import Study
from hydrowiz.study.search import least_passing
from hydrowiz.study.system import Protection
from hydrowiz.study.verdict import Scenario, Verdict
from hydrowiz.units import kinds


class SurgePlant(NamedTuple):
    """A surge case that can be simulated. `closure` is the worst of its own; `slammed` is the line shut at once."""

    inputs: SurgeInputs
    hand: HandCalculation
    study: Study
    designer: Designer
    closure: Closure
    closing_time: float
    slammed: Study | None
    cancel: Event | None

    @property
    def round_trip(self) -> float:
        """That of a wave, at its nominal speed."""
        return 2 * self.study.simulator.path.travel_time

    def protection(self, choice: VesselChoice | None) -> Protection:
        """A choice as the study takes it."""
        return (self.designer.vessel(choice),) if choice else ()

    def peak_if_slammed(self, protection: Protection, condition: Condition) -> float:
        """The highest pressure anywhere through the whole event, if the valve shuts at once."""
        assert self.slammed
        return self.slammed.run(protection, Scenario(INSTANT.event, condition)).highest.pressure

    def peak_force(self, protection: Protection, conditions: Iterable[Condition]) -> float:
        """On the case's leg, with any of its closures."""
        study, line, leg = self.study, self.inputs.line, self.inputs.leg_length
        assert leg
        fronts = {c.event: figures.effective_closing_time(study, line, c) for c in self.inputs.closures}
        scenarios = [Scenario(event, condition) for condition in conditions for event in fronts]
        return max(figures.peak_force(study, line, protection, one, leg, fronts[one.event]) for one in scenarios)


def plant_of(inputs: SurgeInputs, hand: HandCalculation, cancel: Event | None) -> SurgePlant:
    """The case's study, with what goes with it."""
    study = study_of(inputs, inputs.closures, cancel)
    closure = next(closure for closure in inputs.closures if closure.event == study.events[0])
    closing_time = figures.effective_closing_time(study, inputs.line, closure)
    slammed = study_of(inputs, [INSTANT], cancel) if closing_time else None
    return SurgePlant(inputs, hand, study, designer_of(inputs, study), closure, closing_time, slammed, cancel)


class BareLine(NamedTuple):
    """The line without a vessel.

    `verdict` is missing where the first peak or the guide's rise already calls for a vessel. `by_hand` is the check of
    that rise, if it is what calls for one.
    """

    first_peak: float
    verdict: Verdict | None = None
    by_hand: Check | None = None

    @property
    def is_safe(self) -> bool:
        """Whether it needs no vessel."""
        return self.verdict is not None and self.verdict.passes


class SurgePick(NamedTuple):
    """The sizing, with the volumes and the verdicts that explain it."""

    sizing: Sizing
    proven_volume: float | None
    design_volume: float
    verdict: Verdict | None = None  # on the best trial
    without_orifice: Verdict | None = None
    lands_on_seat: bool = False


def requirement_of(inputs: SurgeInputs, hand: HandCalculation, blocker: Check | None = None) -> Requirement:
    """What a unit must be before it is worth simulating."""
    ports = Ports(nominal_size(inputs.line.sections[0].bore), widen=True)
    return Requirement(
        inputs.service, inputs.charge, inputs.max_pressure, hand.volume, hand.liquid, ports=ports, blocker=blocker
    )


def blocker_of(inputs: SurgeInputs) -> Check | None:
    """What is wrong with the line even before or after the surge, so that no vessel cures it."""
    line = inputs.line
    if inputs.lowest_steady <= line.vapor_pressure:
        lowest = Value("Lowest steady pressure", max(inputs.lowest_steady, 0.0), kinds.ABSOLUTE)
        return Check("boils_steadily", lowest, Value("Vapor pressure", line.vapor_pressure, kinds.ABSOLUTE), False)
    distance, at_rest = line.lowest_point()
    if at_rest >= inputs.max_pressure:
        value, limit = (
            Value(label, p, kinds.PRESSURE) for label, p in (("At rest", at_rest), ("Limit", inputs.max_pressure))
        )
        return Check("line_over_limit", value, limit, False, distance=distance)
    return fatigue_at_rest(inputs)


def judge_bare(plant: SurgePlant) -> BareLine:
    """The bare line with each of the closures."""
    peak = first_peak(plant.study, (), nominal(plant.study))
    if peak > plant.inputs.max_pressure:
        return BareLine(peak)
    if check := guides_rise(plant, plant.closing_time):
        return BareLine(peak, by_hand=check)
    return BareLine(peak, plant.study.prove(()))


def guides_rise(plant: SurgePlant, closing_time: float) -> Check | None:
    """The proof may add to what the hand method asks, but never take from it. So its rise must fit the bounds too."""
    inputs, line, hand = plant.inputs, plant.inputs.line, plant.hand
    if not hand.rise_applies or closing_time > plant.round_trip:
        return None
    if (high := line.shut_in + hand.rise) > inputs.max_pressure:
        value, limit = high, inputs.max_pressure
    elif (low := line.shut_in - hand.rise) <= line.vapor_pressure and not line.has_check_valve:
        value, limit = low, line.vapor_pressure
    else:
        return None
    return Check(
        "guides_rise", Value("By formula", value, kinds.PRESSURE), Value("Bound", limit, kinds.PRESSURE), False
    )


def blocked_sizing(inputs: SurgeInputs, hand: HandCalculation, blocker: Check) -> Sizing:
    """Every model, failed by the blocker. Nothing is simulated, not even an installed unit."""
    requirement = requirement_of(inputs._replace(service=inputs.service._replace(installed=None)), hand, blocker)
    return VesselPicker(requirement, _Unused()).pick()


class _Unused:
    """The verifier of a picker that a blocker keeps from asking."""

    def verify(self, choice: VesselChoice, *, fine_grid: bool) -> Verification:
        raise AssertionError


def pick(plant: SurgePlant) -> SurgePick:
    """The best unit, or the check of the installed one."""
    hand, proven = plant.hand, proven_gas_volume(plant)
    needed = max(hand.volume, proven or 0.0)
    designer = _with_known_orifice(plant, 1.05 * needed)
    picker = VesselPicker(requirement_of(plant.inputs, hand), designer, settle=designer.settle, cancel=plant.cancel)
    sizing = picker.pick()
    best = sizing.best
    if best is None or best.verification is None:
        return SurgePick(sizing, proven, needed)
    vessel, verdict = designer.vessel(best.choice), designer.proof(best.choice)
    extra = {**best.verification.extra, **_further_figures(plant, vessel, verdict)}
    found = SurgePick(sizing.with_verification(best.verification._replace(extra=extra)), proven, needed, verdict)
    if not best.fits:
        return found
    return found._replace(
        design_volume=designer.design_volume(picker, best.choice),
        without_orifice=_without_orifice(plant.study, vessel),
        lands_on_seat=designer.tuner.landing(vessel) > 0,
    )


def _without_orifice(study: Study, vessel: Vessel) -> Verdict | None:
    return study.prove((vessel._replace(orifice=None),), to_the_end=True) if vessel.orifice else None


def _with_known_orifice(plant: SurgePlant, volume: float) -> Designer:
    """A designer that first tries the orifice that suits about the least volume.

    The widest that suits the pick would leave no smaller vessel passing, and so overstate the volume that is needed.
    """
    designer, inputs, tuner = plant.designer, plant.inputs, plant.designer.tuner
    if inputs.service.installed or not inputs.searches_orifice or not volume:
        return designer
    stop = inputs.service.most_intake * volume
    plain = Vessel(AT_VALVE, volume, inputs.charge, stop, inputs.line.sections[0].area, inputs.inlet_loss)
    least = tuner.with_orifice(plain, with_care=False)
    return designer.trying_first(least.orifice if tuner.screen(least).passes else None)


def _further_figures(plant: SurgePlant, vessel: Vessel, verdict: Verdict) -> dict[str, Value]:
    study, highest, found = plant.study, verdict.margins["peak"].scenario, {}
    if plant.inputs.line.has_check_valve and not verdict.boiled:
        locked_in = figures.locked_in_pressure(study, (vessel,), highest)
        found["locked_in_pressure"] = Value("Locked in by the check valve", locked_in, kinds.PRESSURE)
    elif vessel.orifice and (seconds := figures.recovery_time(study, vessel)):
        found["recovery_time"] = Value("Time to drain back", seconds, kinds.TIME)
    if plant.inputs.leg_length:
        force = plant.peak_force((vessel,), {margin.scenario.condition for margin in verdict.margins.values()})
        found["peak_force"] = Value("Force on a leg", force, kinds.FORCE)
    if plant.slammed:
        conditions = {highest.condition, vessel.likely_worst(study.setting)["peak"]}
        peak = max(plant.peak_if_slammed((vessel,), condition) for condition in conditions)
        found["instant_closure_peak"] = Value("Peak if shut at once", peak, kinds.PRESSURE)
    return found


def proven_gas_volume(plant: SurgePlant) -> float | None:
    """The least gas volume with which the first peak at the vessel passes, at the usual precharge and a full-bore port.

    None means that no volume will do.
    """
    inputs, study, line = plant.inputs, plant.study, plant.inputs.line
    room, charge = inputs.max_pressure - line.shut_in, inputs.charge
    like = Vessel(AT_VALVE, 1.0, charge, math.inf, line.sections[0].area, inputs.inlet_loss)
    conditions = {
        gas._replace(wave_speed=1 + study.ranges.wave_speed) for gas in (study.ranges.least_gas, study.ranges.most_gas)
    }

    def excess(volume: float) -> float:
        vessel = like._replace(volume=volume)
        peak = max(first_peak(study, (vessel,), Scenario(study.events[0], at), halvings=1) for at in conditions)
        return (peak - inputs.max_pressure) / room

    # The volume that could take the column's whole energy between the shut-in pressure and the limit.
    squeeze = charge.pressure * (1 / line.shut_in - 1 / inputs.max_pressure) / 1.4
    guess = study.simulator.path.inertance * line.flow**2 / (room * squeeze)
    least = least_passing(excess, guess / 400, 1000 * guess, guess, 0.004)
    return 0.0 if least == guess / 400 else least
