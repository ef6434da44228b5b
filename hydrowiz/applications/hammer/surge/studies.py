"""The study of a surge line, and the designer of its vessel."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from itertools import accumulate
from threading import Event as Flag

from hydrowiz.applications.hammer.designer import Designer, Fitting
from hydrowiz.applications.hammer.surge.inputs import SurgeInputs
from hydrowiz.applications.hammer.surge.line import AT_VALVE, Closure, network_of
from hydrowiz.applications.hammer.tuning import Latitude, Tuner
from hydrowiz.data import interpolate
from hydrowiz.equipment.requirement import at_most
from hydrowiz.results.result import Check, Value
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.fatigue import fatigue_limits
from hydrowiz.study.proof import Study
from hydrowiz.study.system import Event, Protection, Site, System
from hydrowiz.study.verdict import Scenario
from hydrowiz.transient import Extreme, Limit, Liquid
from hydrowiz.units import kinds


def study_of(inputs: SurgeInputs, closures: Sequence[Closure], cancel: Flag | None) -> Study:
    """The line through each of these closures, that with the highest bare peak first."""
    line = inputs.line
    liquid, sites = Liquid(line.density, line.vapor_pressure), {AT_VALVE: Site(line.shut_in, rises=True)}
    limits = {"peak": Limit(True, inputs.max_pressure), "lowest": Limit(False, inputs.min_pressure)}
    if inputs.weak_stretches:
        limits["section_rating"] = Limit(True, math.inf, inputs.weak_stretches)
    limits |= fatigue_limits(inputs.fatigue_stretches)
    events = [closure.event for closure in closures]
    study = Study(System(network_of(line, closures), liquid, sites), events, limits, inputs.service.ranges, (), cancel)
    if len(events) == 1:
        return study
    return study.of(sorted(events, key=lambda event: -first_peak(study, (), nominal(study, event), halvings=0)))


def fatigue_at_rest(inputs: SurgeInputs) -> Check | None:
    """The fault of a plastic pipe whose pressure moves further between flowing and shut in than its fatigue allows."""
    line = inputs.line
    distances = [distance for distance, _ in line.joints()]
    losses = list(accumulate([section.loss for section in line.sections], initial=0.0))
    for stretch in inputs.fatigue_stretches:
        distance = line.length - stretch.end
        shift = line.shut_in - line.flow_pressure - interpolate(distances, losses, distance)
        if shift >= stretch.pressure:
            value = Value("From flowing to shut in", shift, kinds.DIFFERENCE)
            return at_most("fatigue", value, stretch.pressure, "between flowing and shut in")._replace(passed=False)
    return None


def nominal(study: Study, event: Event | None = None) -> Scenario:
    """An event in the nominal condition; by default the worst event."""
    return Scenario(event or study.events[0], study.ranges.nominal)


def first_peak(study: Study, protection: Protection, scenario: Scenario, halvings: int = 3) -> float:
    """The highest pressure at the valve through the first surge."""
    return study.run(protection, scenario, study.first_surge(AT_VALVE), halvings).pressure_range(AT_VALVE)[1]


def locate(inputs: SurgeInputs, place: Extreme) -> tuple[str, float]:
    """Words for either end of the line, and the distance from the valve."""
    length = inputs.line.length
    if (distance := length - place.distance) < 1e-4 * length:
        return "at the valve", 0.0
    source = "at the tank" if inputs.line.source == "tank" else "at the pump"
    return source if distance > 0.995 * length else "", distance


def designer_of(inputs: SurgeInputs, study: Study) -> Designer:
    """What picks the line's vessel."""
    service = inputs.service
    latitude = Latitude(
        searches_charge=not service.precharge_given and not service.installed,  # which is charged by the usual rule
        searches_orifice=inputs.searches_orifice,
        avoids_orifice=service.separator == "bladder",
        is_metric=inputs.metric_drills,
        atmosphere=service.atmosphere,
        pipe_bore=inputs.line.sections[0].bore,
        likely_resistance=partial(_likely_resistance, inputs, study),
    )
    fitting = Fitting(AT_VALVE, "outflow", inputs.inlet_loss, inputs.return_orifice, partial(locate, inputs))
    return Designer(Tuner(study, latitude), fitting, service)


def _likely_resistance(inputs: SurgeInputs, study: Study, vessel: Vessel) -> float:
    """The loss k·q² behind which a rigid column keeps the warmest gas off its seat, or else lands it gently.

    A column of inertance I drains a cushion of compliance C by I/(2·k) past its level at rest, which it passes at the
    flow √(I/(2·C))/k. With a check valve nothing drains, and the best hole is the one that absorbs the line's waves.
    """
    line, inertance, setting = inputs.line, study.simulator.path.inertance, study.setting
    room_above = inputs.max_pressure - line.shut_in
    if line.has_check_valve:
        return line.impedance**2 / room_above
    gentle_flow = min(room_above, max(line.shut_in - inputs.min_pressure, 1e3)) / 3 / line.impedance
    under_rest = line.shut_in - vessel.charge_in(vessel.most_gas(setting)).pressure
    resistance = max(
        math.sqrt(inertance / (2 * vessel.compliance(setting))) / gentle_flow, -under_rest / gentle_flow**2
    )
    if under_rest > 0:
        resistance = min(resistance, inertance / (2 * vessel.volume * under_rest / line.shut_in))
    return resistance / (1 - study.ranges.orifice_loss)
