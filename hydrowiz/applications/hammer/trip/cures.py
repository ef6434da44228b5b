"""What would mend a trip case, and what could stand in for its vessel."""

from __future__ import annotations

from collections.abc import Iterator

from hydrowiz.applications.hammer.advice import STRONGER_PIPE
from hydrowiz.applications.hammer.orifice import AUTO, NONE
from hydrowiz.applications.hammer.relief_cure import least_relief, relief_cure, with_valve
from hydrowiz.applications.hammer.trip import steady
from hydrowiz.applications.hammer.trip.keys import DELIVERY_LEVEL, DELIVERY_PRESSURE
from hydrowiz.applications.hammer.trip.model import TripPlant
from hydrowiz.applications.hammer.trip.pump_events import QUICKEST_CHECK_VALVE, startup
from hydrowiz.applications.hammer.trip.questions import LIQUID_LEVEL, RETURN_ORIFICE, air_inlet
from hydrowiz.applications.hammer.trip.studies import DISCHARGE
from hydrowiz.applications.hammer.trip.wording import INERTIA_NEEDED, air_valve_caution, reverse_velocity_allowed
from hydrowiz.equipment.cures import higher_limit, try_change
from hydrowiz.equipment.installed import keys_of_installed_unit
from hydrowiz.equipment.keys import SEPARATOR
from hydrowiz.errors import listed
from hydrowiz.forms.evaluate import solve
from hydrowiz.physics.pipes.profile import Profile
from hydrowiz.physics.pumps.pump_trip import thorley_inertia
from hydrowiz.results.result import Cure, Value
from hydrowiz.study.fatigue import following
from hydrowiz.study.verdict import Scenario
from hydrowiz.transient import Duration
from hydrowiz.units import kinds

AIR_VALVE_VACUUM = 0.3e5  # allowed with air valves: the 0.2 bar that draws the air in, and some for the pipe beside
_MOST_AIR_VALVES = 4
_HEAVIEST_OFFERED = 20  # times a set's own inertia. Its motor then takes some ten seconds to start, which few bear
_STRETCHES = 48  # of a long profile, whose highest and lowest points are looked at
_KNEE = 1.0  # m by which a summit stands above the straight line between the ground on either side


def cures(plant: TripPlant) -> Iterator[Cure | None]:
    """For a case that fails."""
    assert plant.design
    case, sizing = plant.case, plant.design.sizing
    codes = {check.code for check in sizing.trials[0].faults}
    if codes & {"start_over_limit", "start_boils", "start_fatigue", "stop_when_filled"} and plant.start:
        yield _slower_start(plant)
        yield STRONGER_PIPE if "start_fatigue" in codes else None
        return
    if "air_in_liquid" in codes:
        yield try_change(case, "Without the air valves", {}, ("air_valves",))
        return
    if codes & {"slam", "no_check_valve"}:
        yield _quicker_check_valve(plant)
        stronger = Cure(message="Use a stronger pipe and check valve at the pump, or lower the pressure in service.")
        yield higher_limit(case, sizing.requirement, plant.inputs.service_pressure) or stronger
        return
    if plant.designer.service.installed and not sizing.requirement.blocker:
        yield _refit(plant)
        yield flywheel(plant)
        yield relief_valve(plant)
        return
    if case.given(RETURN_ORIFICE):
        yield try_change(case, "With the orifice left to be sized", {}, ("return_orifice",))
    if case.given(LIQUID_LEVEL):
        yield try_change(case, "With the level left to be found", {}, ("liquid_level",))
    if codes & {"reserve", "no_size", "swell", "volume"} and case[SEPARATOR] != "none":
        yield try_change(case, "With a vessel that has no separator", {"separator": "none"}, ("precharge",))
    if codes & {"low_at_rest", "lowest", "boils", "volume"}:
        found = [air_valves(plant), _higher_delivery(plant), _lower_bound(plant)]
        yield from found
        if "low_at_rest" in codes and not any(found):
            yield Cure(message="Raise the delivery level, allow a lower pressure, or fit an air valve on the summit.")
    if codes & {"peak", "section_rating"}:
        yield higher_limit(case, sizing.requirement, plant.inputs.service_pressure)
    if codes & {"fatigue", "fatigue_trough"}:
        yield STRONGER_PIPE
    yield flywheel(plant)
    yield relief_valve(plant)


def alternatives(plant: TripPlant) -> Iterator[Cure | None]:
    """For a case that passes: what could stand in for a new vessel, or make it smaller."""
    if not plant.designer.service.installed:
        yield flywheel(plant)
        yield air_valves(plant)
        yield relief_valve(plant)


def relief_valve(plant: TripPlant) -> Cure | None:
    """One at the pump, for a line that bears the fall of a trip but not its return. The start must pass with it too."""
    inputs, show = plant.inputs, plant.case.show
    if plant.design and plant.design.sizing.requirement.blocker:
        return None
    highest = max(inputs.service_pressure, inputs.rest_pressure)
    if not (relief := least_relief(plant.bare_study, DISCHARGE, highest, inputs.main.sections[0].diameter, show)):
        return None
    ramp = ""
    if at_rest := plant.designer.tuner.filling:
        start = startup(inputs, with_valve(following(at_rest, relief.verdict), relief.valve), ())
        if not start.verdict.passes:
            return None
        if start.ramp > inputs.pump.start_time:
            ramp = f" The pump must then take at least {show(start.ramp, kinds.TIME)} to start."
    return relief_cure(relief, "just past the pump's check valve", show, ramp)


def _refit(plant: TripPlant) -> Cure | None:
    """The installed unit with the best orifice, and with the best charge too if that is not enough."""
    case, show = plant.case, plant.case.show
    charge_keys = tuple(key for key in ("precharge", "liquid_level") if case.given(key))
    for without in dict.fromkeys(((), charge_keys)):
        found = try_change(case, "", {"return_orifice": AUTO}, without)
        if found is None or found.pick is None:
            continue
        details, changes, parts = found.pick.details, {}, []
        for key, words in (("precharge", "a precharge of {}"), ("liquid_level", "{} of liquid in service")):
            if without and isinstance(value := details.get(key), Value):
                changes[key] = show.typed(value.si, value.kind, 5)
                parts.append(words.format(show(value.si, value.kind)))
        if isinstance(bore := details["return_orifice"], Value):
            changes["return_orifice"] = show.typed(bore.si, bore.kind, 6)
            parts.append(f"an inflow orifice of {show(bore.si, bore.kind)}")
        elif case[RETURN_ORIFICE] != NONE:
            changes["return_orifice"] = NONE
            parts.append("no orifice")
        if changes and set(changes) != {"precharge"}:  # every duty offers a plain recharge
            return try_change(case, f"With {listed(parts, 'and')}", changes, without)
    return None


def _higher_delivery(plant: TripPlant) -> Cure | None:
    case, inputs, main = plant.case, plant.inputs, plant.inputs.main
    lacking = max(inputs.min_pressure - steady.lowest_at_rest(inputs).pressure, 0) / main.weight
    rises = [lacking + margin for margin in (2, 5, 12)]
    if case.given(DELIVERY_LEVEL):
        start, key, kind, words = main.delivery_level, "delivery_level", kinds.LENGTH, "With the delivery level at {}"
        ladder = [start + rise for rise in rises]
    else:
        start, key, kind = case.need(DELIVERY_PRESSURE), "delivery_pressure", kinds.PRESSURE
        words, ladder = "With a delivery pressure of {}", [start + rise * main.weight for rise in rises]
    # The least change that works would need a huge vessel, so the first rung that works is offered as it is.
    for value in ladder:
        typed = case.show.typed(value, kind, 4)
        if found := try_change(case, words.format(case.show(value, kind)), {key: typed}):
            return found
    return None


def _lower_bound(plant: TripPlant) -> Cure | None:
    case, inputs = plant.case, plant.inputs
    start = min(steady.lowest_at_rest(inputs).pressure, inputs.min_pressure)
    for vacuum in (0.2e5, 0.5e5):
        least = round((start - case.atmosphere - vacuum) / 1e4) * 1e4 + case.atmosphere
        lead = f"If the line can stand {case.show(least, kinds.PRESSURE, 3)}"
        if least > max(2 * inputs.main.vapor_pressure, 0.2e5) and (
            found := try_change(case, lead, {"min_pressure": case.show.typed(least, kinds.PRESSURE, 3)})
        ):
            return found
    return None


def flywheel(plant: TripPlant) -> Cure | None:
    """The inertia at which the line needs no vessel, if a motor could start it."""
    show, pump = plant.case.show, plant.inputs.pump
    own, usual = pump.inertia, thorley_inertia(pump.shaft_power, pump.speed)
    if plant.flywheel is None or plant.flywheel > _HEAVIEST_OFFERED * max(own, usual):
        return None
    whole = show(plant.flywheel, INERTIA_NEEDED, 3)
    times = f" ({show.figure(plant.flywheel / own, 2)} times its own)" if own else ""
    words = f"With a flywheel that brings the pump set's inertia to {whole}{times}, no vessel is needed."
    changes = {"inertia": show.typed(plant.flywheel, kinds.INERTIA, 6)}
    if (bare := solve(plant.case.varied(changes, keys_of_installed_unit(plant.case)))).status != "not_needed":
        return None
    ramp = bare.values.get("start_time")
    if ramp and ramp.si > plant.inputs.pump.start_time:
        words += f" The pump must then take at least {show(ramp.si, kinds.TIME)} to start."
    return Cure(changes, keys_of_installed_unit(plant.case), message=f"{words} Check that the motor can start it.")


def air_valves(plant: TripPlant) -> Cure | None:
    """Air valves on the summits that govern, with the vacuum that they need in order to open."""
    case, show, main = plant.case, plant.case.show, plant.inputs.main
    summits = _governing_summits(plant) if plant.bears_air else []
    if not summits or main.vapor_pressure > case.atmosphere - 2 * AIR_VALVE_VACUUM:
        return None
    least = min(plant.inputs.min_pressure, case.atmosphere - AIR_VALVE_VACUUM)
    changes = {"min_pressure": show.typed(least, kinds.PRESSURE, 3)}
    for number, chainage in enumerate(summits, start=len(plant.inputs.air_valves) + 1):
        changes[f"air_valves.{number}.chainage"] = show.typed(chainage, kinds.LENGTH, 8)
    places = listed((show(chainage, kinds.LENGTH) for chainage in summits), "and")
    bores = f"inlet {show(air_inlet(case), kinds.DIAMETER, 3)}, outlet {show(air_inlet(case) / 10, kinds.DIAMETER, 3)}"
    valves = "an air valve" if len(summits) == 1 else "air valves"
    lead = f"With {valves} ({bores}) at {places} and a lowest pressure of {show(least, kinds.PRESSURE, 3)}"
    found = try_change(case, lead, changes)
    if found is None or (found.pick and plant.is_safe and not _is_smaller(plant, found)):
        return None
    return found._replace(message=f"{found.message} {air_valve_caution(plant)}")


def _is_smaller(plant: TripPlant, cure: Cure) -> bool:
    volume = cure.pick.details["gas_volume"] if cure.pick else None
    return plant.vessel is not None and isinstance(volume, Value) and volume.si < 0.999 * plant.vessel.volume


def _governing_summits(plant: TripPlant) -> list[float]:
    """The summits that a vessel of a quarter the gas, or the line at rest, would leave under the atmosphere."""
    inputs, outline, study = plant.inputs, plant.inputs.main.profile.thinned(_STRETCHES), plant.designer.study
    grade = steady.grade_at_rest(inputs)
    if plant.vessel and plant.is_safe:
        smaller = (plant.vessel._replace(volume=plant.vessel.volume / 4, stop=plant.vessel.stop / 4),)
        scenario = Scenario(study.events[0], study.ranges.nominal)
        run = study.run(smaller, scenario, study.first_surge(DISCHARGE))
        if run.has_cavity:  # it ended there, before the other summits had their turn
            run = study.run(smaller, scenario, Duration(run.duration + study.period(smaller) / 4))
        _, grade = plant.route.grade_lines([run.envelope(pipe) for pipe in plant.route.pipes])
    else:
        grade = grade._replace(elevations=[level - 2 for level in grade.elevations])
    heads = {
        chainage: grade.elevation_at(chainage) - elevation
        for chainage, elevation in zip(outline.chainages, outline.elevations, strict=True)
        if _is_summit(outline, chainage) and grade.elevation_at(chainage) < elevation
    }
    chosen: list[float] = []
    for chainage in sorted(heads, key=heads.__getitem__):
        others = (*chosen, *(valve.chainage for valve in inputs.air_valves))
        if len(chosen) < _MOST_AIR_VALVES and all(abs(chainage - other) > outline.span / 12 for other in others):
            chosen.append(chainage)
    return sorted(chosen)


def _is_summit(outline: Profile, chainage: float) -> bool:
    """Whether a point is a summit, or a knee at which the pipe's climb eases."""
    reach = min(outline.span / 10, chainage - outline.chainages[0], outline.chainages[-1] - chainage)
    beside = (outline.elevation_at(chainage - reach) + outline.elevation_at(chainage + reach)) / 2
    return reach > outline.span / 200 and outline.elevation_at(chainage) - beside > _KNEE / 2


def _slower_start(plant: TripPlant) -> Cure | None:
    """The ramp that cures a start that is too hard. A slow start may take a smaller vessel, with a ramp of its own."""
    case, least = plant.case, plant.start.least_ramp if plant.start else None

    def with_ramp(seconds: float) -> Cure | None:
        ramp = case.show.typed(seconds, kinds.TIME)
        return try_change(case, f"With a start ramp of {ramp}", {"start_time": ramp})

    if least and (found := with_ramp(least)):
        return found
    left_open = try_change(case, "With the start's ramp left to be found", {}, ("start_time",))
    if not left_open:
        return Cure(message="No ramp of up to ten minutes helps. Start the pump against a shut valve.")
    ramp = left_open.pick.details["start_time"] if left_open.pick else None
    return (with_ramp(ramp.si) if isinstance(ramp, Value) else None) or left_open


def _quicker_check_valve(plant: TripPlant) -> Cure | None:
    """The reverse velocity at which the slam would stay under the limit, if any valve is so quick."""
    if (allowed := reverse_velocity_allowed(plant)) < QUICKEST_CHECK_VALVE:
        return None
    velocity = plant.case.show.typed(allowed, kinds.VELOCITY, 3)
    lead = f"With a check valve that shuts before the flow runs back at {velocity}"
    return try_change(plant.case, lead, {"reverse_velocity": velocity})
