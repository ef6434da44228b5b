"""The vessel of a main: the least design, and the pick that starts from its gas and its orifice."""

from __future__ import annotations

from functools import cache
from typing import NamedTuple

from hydrowiz.applications.hammer.designer import VOLUME_TOLERANCE, Designer, Fitting, port_area
from hydrowiz.applications.hammer.orifice import AUTO, is_pipe_metric
from hydrowiz.applications.hammer.trip.inputs import TripInputs
from hydrowiz.applications.hammer.trip.pump_events import SLOW_START
from hydrowiz.applications.hammer.trip.questions import LIQUID_LEVEL, PRECHARGE, RETURN_ORIFICE
from hydrowiz.applications.hammer.trip.steady import drains_at_rest
from hydrowiz.applications.hammer.trip.studies import DISCHARGE, Route, start
from hydrowiz.applications.hammer.tuning import LEAST_PRECHARGE, Latitude, Tuner
from hydrowiz.applications.questions import vessel as vessel_answers
from hydrowiz.applications.questions.vessel import INLET_LOSS
from hydrowiz.equipment.conditions import condition_words
from hydrowiz.equipment.requirement import Ports, Requirement, Service, VesselChoice, at_least, at_most
from hydrowiz.equipment.vessels import Sizing, VesselPicker
from hydrowiz.forms.case import Case
from hydrowiz.forms.catalog import Model
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.physics.pipes.hydraulics import nominal_size
from hydrowiz.results.result import Check, Value
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.proof import Study
from hydrowiz.study.search import least_passing
from hydrowiz.units import kinds

RESERVE = 0.2  # of a vessel's volume, that must still be liquid at the lowest level
LARGEST = 5000.0  # m³; where the search for a vessel ends
_FIRST_GAS_SHARE = 0.3  # of a vessel that its gas fills in service, where a search starts
_WORTH_TRYING = 0.95  # of the least design's volume. A size may have a port or a precharge that suits it better


class VesselDesign(NamedTuple):
    """The pick, the least volume at which a vessel like it passes, and the least design of all."""

    sizing: Sizing
    designer: Designer
    design_volume: float
    least: Vessel | None
    sized_by: str = ""  # the code of the margin that sets the least design's size


def designer_of(case: Case, route: Route, study: Study, service: Service) -> Designer:
    """What picks the main's vessel."""
    inputs, orifice = route.inputs, case[RETURN_ORIFICE]
    latitude = Latitude(
        searches_charge=not case[PRECHARGE] and not case[LIQUID_LEVEL],
        searches_orifice=orifice == AUTO,
        avoids_orifice=False,
        is_metric=is_pipe_metric(case),
        atmosphere=case.atmosphere,
        pipe_bore=inputs.main.sections[0].diameter,
        # An orifice that would lose a little more than the pump's rise at half the flow in service.
        likely_resistance=lambda _: 1.2 * inputs.duty_pressure / (inputs.main.flow / 2) ** 2,
    )
    ramp = inputs.pump.start_time if inputs.pump.start_time_is_given else SLOW_START
    filling = None if drains_at_rest(inputs) else route.study([start(ramp)], running=False)
    typed = None if isinstance(orifice, str) else orifice
    fitting = Fitting(DISCHARGE, "inflow", case[INLET_LOSS], typed, route.locate, RESERVE, full_bore_port=True)
    return Designer(Tuner(study, latitude, filling), fitting, service)


def design(case: Case, inputs: TripInputs, designer: Designer, blocker: Check | None) -> VesselDesign:
    """Search, pick and prove. With a `blocker` no size can help, and nothing is searched."""
    service, least, sized_by = designer.service, None, ""
    gas_share = 1 - level if (level := case[LIQUID_LEVEL]) else _FIRST_GAS_SHARE
    charge = vessel_answers.charge_of(case, inputs.max_pressure, precharge=gas_share * inputs.service_pressure)
    if not blocker and not service.installed:
        blocker = _travel_fault(inputs, designer, charge)
    if not blocker and not service.installed:
        least = _least(inputs, designer, charge)
        if (verdict := designer.tuner.screen(least)).passes:
            margins = [margin for margin in verdict.margins.values() if margin.code != "reserve"]
            nearest = max(margins, key=lambda margin: margin.excess)
            charge, sized_by = least.charge, nearest.code if nearest.excess > -0.1 else "reserve"
            designer = designer.trying_first(least.orifice)
        else:
            blocker, least = _why_none_passes(case, designer, least), None
    smallest, ports = (
        _WORTH_TRYING * least.volume if least else 0.0,
        Ports(nominal_size(inputs.main.sections[0].diameter), widen=True),
    )
    requirement = Requirement(service, charge, inputs.max_pressure, smallest, ports=ports, blocker=blocker)
    picker = VesselPicker(requirement, designer, settle=designer.settle, cancel=case.cancel)
    sizing = picker.pick()
    if sizing.best and sizing.best.fits:
        needed = designer.design_volume(picker, sizing.best.choice, guess=least.volume if least else None)
        if least and sizing.best.choice.volume < least.volume:
            least = designer.vessel(sizing.best.choice)
        return VesselDesign(_measured_against(sizing, needed), designer, needed, least, sized_by)
    if service.installed and not blocker:
        least = _least_new_unit(inputs, designer, charge)
    return VesselDesign(sizing, designer, least.volume if least else 0.0, least)


def _unit(designer: Designer, charge: Charge, port: float, count: int = 1) -> Vessel:
    """A cubic metre of vessel like the catalog's best."""
    model = Model("", None, 1.0, designer.service.most_intake)
    return designer.vessel(VesselChoice(model, 1, charge, None, designer.fitting.orifice))._replace(
        port_area=port_area(port, count)
    )


def _travel_fault(inputs: TripInputs, designer: Designer, charge: Charge) -> Check | None:
    """The gas swells from service to rest whatever its volume, and must fit between the stop and the reserve."""
    service, ranges, swell = designer.service, designer.service.ranges, inputs.service_pressure / inputs.rest_pressure
    is_given = not designer.tuner.latitude.searches_charge
    if service.separator == "none":
        least, most = ranges.level_band + 0.001, (1 - RESERVE) / swell - ranges.level_band
    else:
        cold, hot = (
            (1 - end.charge_loss) * end.gas_temperature / ranges.gas_temperature
            for end in (ranges.least_gas, ranges.most_gas)
        )
        gauge_shows = (inputs.main.atmosphere + (0.0 if is_given else LEAST_PRECHARGE)) / inputs.service_pressure
        least, most = max((1 - service.most_intake) / cold, gauge_shows), (1 - RESERVE) / swell / hot
    if least > most:
        allowed = swell * (most + ranges.level_band) / (least + ranges.level_band)
        return at_most("swell", Value("The gas swells by", swell, kinds.NUMBER), allowed)
    given = charge.slow_share(inputs.service_pressure)
    if not is_given or least <= given * (1 + 1e-6) <= most:
        return None
    gas = Value("Gas in service", given, kinds.PERCENT)
    return at_least("little_gas", gas, least) if given < least else at_most("much_gas", gas, most)


def _least(inputs: TripInputs, designer: Designer, charge: Charge) -> Vessel:
    """The least design, with as few units as their ports allow; or if none passes, the largest that was tried."""
    service, pipe_size = designer.service, nominal_size(inputs.main.sections[0].diameter)
    port, volumes = service.connection_size or pipe_size, [model.gas_volume for model in service.products]
    for count in sorted({min(count, service.max_units) for count in (1, 2, 4, 10, 100)} if port < pipe_size else {1}):
        found = _least_like(inputs, designer.tuner, _unit(designer, charge, port, count), 0.5 * min(volumes))
        if found.volume <= count * max(volumes) and designer.tuner.screen(found).passes:
            break
    return found


def _least_new_unit(inputs: TripInputs, installed: Designer, charge: Charge) -> Vessel | None:
    """What the line needs, of which the faults of the installed unit say nothing."""
    tuner = Tuner(installed.study, installed.tuner.latitude._replace(searches_charge=True, searches_orifice=True))
    designer = Designer(
        tuner, installed.fitting._replace(orifice=None), installed.service._replace(connection_size=None)
    )
    charge = charge._replace(pressure=_FIRST_GAS_SHARE * inputs.service_pressure)
    if _travel_fault(inputs, designer, charge):
        return None
    least = _least(inputs, designer, charge)
    return least if tuner.screen(least).passes else None


def _least_like(inputs: TripInputs, tuner: Tuner, like: Vessel, smallest: float) -> Vessel:
    """First the volume whose gas holds the downsurge. If no orifice then holds the return, the volume is raised."""
    charged = [like]

    @cache
    def sized(volume: float) -> Vessel:
        vessel = charged[-1]._replace(volume=volume, stop=like.stop * volume)
        charged.append(tuner.with_most_gas(vessel) if tuner.latitude.searches_charge else vessel)
        return charged[-1]

    def downsurge(volume: float) -> float:
        vessel = sized(volume)
        if tuner.latitude.searches_orifice:  # the lowest pressure may come after the liquid has begun to return
            vessel = vessel._replace(orifice=tuner.likely_orifice(vessel))
        margins = tuner.study.screen((vessel,), codes=("lowest",), first_surge_at=DISCHARGE)
        return margins.excess

    def whole(volume: float) -> float:
        return tuner.screen(tuner.with_orifice(sized(volume), with_care=False)).excess

    # The gas must do about the column's work while its pressure falls through the room that there is.
    room = max(inputs.service_pressure - inputs.min_pressure, 1e3) / inputs.service_pressure
    guess = min(max(5 * inputs.main.kinetic_energy / inputs.service_pressure / room**2, smallest), LARGEST)
    scant = max(0.02 * guess, smallest)
    volume = least_passing(downsurge, scant, LARGEST, guess, VOLUME_TOLERANCE) or LARGEST
    if volume < LARGEST and (volume == scant or whole(volume) > 0):
        floor = smallest if volume == scant else volume
        volume = least_passing(whole, floor, LARGEST, max(volume, 0.1 * guess), 2 * VOLUME_TOLERANCE) or LARGEST
    return tuner.with_orifice(sized(volume), with_care=True)


def _why_none_passes(case: Case, designer: Designer, largest: Vessel) -> Check:
    """The check that even the largest vessel fails."""
    for check, condition in designer.checks(designer.tuner.screen(largest)):
        if not check.passed and check.code not in ("unproven", "stop", "reserve"):
            return check._replace(time=None, condition=condition_words(condition, designer.service.ranges, case.show))
    volume = Value("Volume", LARGEST, kinds.TANK)
    return Check("no_size", volume, volume, False)


def _measured_against(sizing: Sizing, needed: float) -> Sizing:
    """The sizing, with the models that were too small to try held against the volume that the result asks for."""

    def restated(check: Check) -> Check:
        if check.code != "volume":
            return check
        return check._replace(limit=check.limit._replace(si=max(needed, check.limit.si)))

    trials = [trial._replace(faults=[restated(check) for check in trial.faults]) for trial in sizing.trials]
    return sizing._replace(trials=trials)
