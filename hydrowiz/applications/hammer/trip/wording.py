"""A solved trip as values, warnings and sentences."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hydrowiz.applications.hammer.advice import SEWAGE_VESSEL, line_advice
from hydrowiz.applications.hammer.checks import fatigue_figures
from hydrowiz.applications.hammer.trip import steady
from hydrowiz.applications.hammer.trip.model import TripPlant
from hydrowiz.applications.hammer.trip.rising_main import AirValveSite
from hydrowiz.applications.hammer.trip.studies import DISCHARGE
from hydrowiz.applications.lines.pipe_notes import pipe_warnings
from hydrowiz.applications.questions import ratings
from hydrowiz.applications.questions.liquid import has_rags, liquid_warnings
from hydrowiz.errors import listed
from hydrowiz.results.result import BillItem, Check, Notice, Value
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.units import kinds

INERTIA_NEEDED = kinds.INERTIA._replace(rounds_up=True)
_FAST_VENT = 0.25  # an air valve's outlet, as a share of its inlet's bore


def _level(plant: TripPlant, pressure: float) -> str:
    return plant.case.show.plain(pressure, kinds.PRESSURE)


def gas_in_service(plant: TripPlant, vessel: Vessel) -> float:
    """The gas in a vessel while the pump runs, in the nominal condition."""
    return vessel.volume * min(vessel.charge.slow_share(plant.inputs.service_pressure), 1)


def reverse_velocity_allowed(plant: TripPlant) -> float:
    """A little under the exact figure, so that it still passes once it has been rounded for print."""
    return 0.995 * max(plant.max_reverse_velocity, 0.0)


def values(plant: TripPlant) -> dict[str, Value]:
    """The steady state, the closed forms, the bare line, and what follows from the design."""
    inputs, main, bare = plant.inputs, plant.inputs.main, plant.nominal
    lowest = main.vapor_pressure if bare.boiled else bare.margins["lowest"].value
    found = {
        "velocity": Value("Velocity at the pump", main.velocity, kinds.VELOCITY),
        "wave_speed": Value("Wave speed at the pump", main.sections[0].wave_speed, kinds.VELOCITY),
        "critical_time": Value("A wave's round trip", 2 * main.travel_time, kinds.TIME),
        "duty_head": Value("Duty head", main.duty_head, kinds.LENGTH),
        "shaft_power": Value("Shaft power", inputs.pump.shaft_power, kinds.POWER),
        "run_down_time": Value("Time to half speed", inputs.pump.run_down(inputs.pump.inertia), kinds.TIME),
        "steady_pressure": Value("At the pump, in service", inputs.service_pressure, kinds.PRESSURE),
        "static_pressure": Value("At the pump, at rest", inputs.rest_pressure, kinds.PRESSURE),
        "joukowsky_fall": Value("Joukowsky's fall", main.joukowsky_fall, kinds.DIFFERENCE),
        "kinetic_energy": Value("The column's energy", main.kinetic_energy, kinds.ENERGY),
        "unprotected_min_pressure": Value("Bare line, lowest", lowest, kinds.PRESSURE),
    }
    if not bare.boiled:
        pump_lowest, pump_peak = bare.pressure_range(DISCHARGE)
        found |= {
            "unprotected_peak_pressure": Value("Bare line, highest", bare.margins["peak"].value, kinds.PRESSURE),
            "unprotected_pump_min_pressure": Value("Bare line, lowest at the pump", pump_lowest, kinds.PRESSURE),
            "unprotected_pump_peak_pressure": Value("Bare line, highest at the pump", pump_peak, kinds.PRESSURE),
        }
    if plant.design and (least := plant.design.least):
        found["least_steady_gas_volume"] = Value(
            "Gas in service, smallest design", gas_in_service(plant, least), kinds.TANK_NEED
        )
    if plant.vessel:
        gas = gas_in_service(plant, plant.vessel)
        found["steady_gas_volume"] = Value("Gas in service, this vessel", gas, kinds.TANK)
    if plant.flywheel:
        found["flywheel_inertia"] = Value("Inertia that needs no vessel", plant.flywheel, INERTIA_NEEDED)
    if plant.start:
        found["start_time"] = Value("Shortest start", plant.start.least_ramp or plant.start.ramp, kinds.TIME)
    if plant.start and not plant.start.verdict.boiled:
        peak = plant.start.verdict.margins["peak"].value
        found["start_peak_pressure"] = Value("Peak at the pump's start", peak, kinds.PRESSURE)
    if plant.check_valve:
        slowing = plant.check_valve.deceleration
        found["deceleration"] = Value("Deceleration at the check valve", slowing, kinds.ACCELERATION)
    if plant.check_valve or plant.design:
        found["max_reverse_velocity"] = Value(
            "Check valve must shut by", reverse_velocity_allowed(plant), kinds.VELOCITY
        )
    if inputs.reverse_velocity is not None:
        slam = main.density * main.sections[0].wave_speed * inputs.reverse_velocity
        found["slam_pressure_rise"] = Value("The check valve's slam", slam, kinds.DIFFERENCE)
    return found | _fatigue_values(plant)


def _fatigue_values(plant: TripPlant) -> dict[str, Value]:
    """Those of the design, or else of the bare line, in the trip."""
    if not plant.inputs.fatigue_sections:
        return {}
    best = plant.design.sizing.best if plant.design else None
    return fatigue_figures(plant.designer.proof(best.choice) if best else plant.bare)


def lead(plant: TripPlant) -> str:
    """The bare line in a few words."""
    if plant.bare.boiled:
        return "Bare line parts"
    margins = (plant.bare if plant.bare.passes else plant.nominal).margins
    lowest = plant.case.show.digits(margins["lowest"].value, kinds.PRESSURE, 3)
    return f"Bare line {lowest} to {_level(plant, margins['peak'].value)}"


def _extreme(plant: TripPlant, checks: Sequence[Check], code: str) -> tuple[str, str, str]:
    """A pressure, its bound and its place."""
    check = next(check for check in checks if check.code == code)
    return *plant.case.show.apart(check.value.si, check.limit.si, kinds.PRESSURE), check.where


def _range_words(plant: TripPlant, checks: Sequence[Check]) -> str:
    return f"between {_extreme(plant, checks, 'lowest')[0]} and {_extreme(plant, checks, 'peak')[0]}"


def notes(plant: TripPlant, checks: Sequence[Check]) -> list[str]:
    """Where the extremes lie, and what else the verdict counts on."""
    (_, least, low_place), (peak, limit, high_place) = (_extreme(plant, checks, code) for code in ("lowest", "peak"))
    found = [f"The line is lowest {low_place} (least {least}), and peaks at {peak} {high_place} (limit {limit})."]
    if plant.design is None and not plant.inputs.pump.inertia_is_given:
        found.append("That is with half to twice the estimated inertia.")
    return [*found, *_counting_on(plant)]


def working_air_valves(plant: TripPlant) -> Sequence[AirValveSite]:
    """The air valves that the result counts on. They cannot open unless the line may fall under the atmosphere."""
    return plant.inputs.air_valves if plant.inputs.min_pressure < plant.inputs.main.atmosphere else ()


def air_valve_bores(plant: TripPlant, valve: AirValveSite) -> str:
    """What sets one air valve apart on an order."""
    inlet, outlet = (plant.case.show(bore, kinds.DIAMETER, 3) for bore in (valve.inlet, valve.outlet))
    return f"inlet {inlet}, outlet {outlet}"


def air_valve_notes(plant: TripPlant) -> list[str]:
    """A sentence for each air valve that the vessel's size depends on."""
    profile, show = plant.inputs.main.profile, plant.case.show
    return [
        f"The vessel's size depends on an air valve {steady.at_chainage(profile, valve.chainage, show)}"
        f" ({air_valve_bores(plant, valve)}). It must be fitted and kept working."
        for valve in working_air_valves(plant)
    ]


def needed_ramp(plant: TripPlant) -> str:
    """The start ramp that is part of the design; empty if the pump may start as it was given."""
    is_needed = plant.start and plant.start.ramp > plant.inputs.pump.start_time
    return plant.case.show(plant.start.ramp, kinds.TIME) if plant.start and is_needed else ""


def _counting_on(plant: TripPlant) -> list[str]:
    """A sentence on the other parts of the design, if it has any."""
    places = [plant.case.show(valve.chainage, kinds.LENGTH, 5) for valve in working_air_valves(plant)]
    parts = [f"the air valve{'s' if len(places) > 1 else ''} at {listed(places, 'and')}"] if places else []
    parts += [f"a start ramp of at least {ramp}"] if (ramp := needed_ramp(plant)) else []
    return [f"It counts on {' and '.join(parts)}."] if parts else []


def other_parts(plant: TripPlant) -> list[BillItem]:
    """What must be bought or set besides the vessel."""
    show = plant.case.show
    parts = [
        BillItem("Air valve", 1, air_valve_bores(plant, valve), f"at {show(valve.chainage, kinds.LENGTH, 5)}")
        for valve in working_air_valves(plant)
    ]
    return [*parts, BillItem("Soft starter or drive", 1, "", f"ramp {ramp}")] if (ramp := needed_ramp(plant)) else parts


def _check_valve_type(plant: TripPlant) -> str:
    if has_rags(plant.case):
        return "a quick check valve with a clear bore for rags, such as a spring-assisted flap"
    return "a spring-loaded nozzle check valve"


def air_valve_caution(plant: TripPlant) -> str:
    """What to bear in mind before the line relies on air valves."""
    if has_rags(plant.case):
        return "The air valves must be made for sewage, and be flushed often."
    return "Drinking water should not rely on air valves."


def pump_notes(plant: TripPlant) -> list[str]:
    """What the design asks of the pump's check valve and its starter."""
    reverse = plant.case.show(reverse_velocity_allowed(plant), kinds.VELOCITY, 3)
    notes = [
        f"The vessel turns the flow at the pump round within a fraction of a second, so fit {_check_valve_type(plant)}."
        f" It must shut before the flow runs back at {reverse}."
    ]
    return (
        [*notes, f"The pump must take at least {ramp} to reach its speed."] if (ramp := needed_ramp(plant)) else notes
    )


def performance(plant: TripPlant, checks: Sequence[Check]) -> str:
    """What a vessel that passes achieves, to finish the verdict."""
    return f"holds a trip {_range_words(plant, checks)}{_helped_by(plant)}"


def _helped_by(plant: TripPlant) -> str:
    parts = ["air valves"] * bool(working_air_valves(plant)) + ["a start ramp"] * bool(needed_ramp(plant))
    return f", given {' and '.join(parts)}" if parts else ""


def why_not_needed(plant: TripPlant, checks: Sequence[Check]) -> str:
    """What the bare line does, to finish the verdict."""
    return f"in a trip the line stays {_range_words(plant, checks)}{_helped_by(plant)}"


def warnings(plant: TripPlant) -> Iterator[Notice]:
    """The duty's own warnings."""
    case, inputs = plant.case, plant.inputs
    yield from liquid_warnings(case, None)
    yield from pipe_warnings(case)
    yield from line_advice(case)
    yield from (Notice("profile_file", words) for words in inputs.main.profile.notices)
    if plant.bare.boiled:
        place = next(check.where for check, _ in plant.designer.checks(plant.bare) if check.code == "boils")
        words = f"Without a vessel the line pulls a vacuum and parts {place}. No peak is given for its return"
        yield Notice("column_separation", f"{words}, which can be far above Joukowsky's figure.")
    if plant.design is None and not inputs.pump.inertia_is_given:
        words = "The verdict rests on an estimated inertia, and some modern motors are lighter than half of it."
        yield Notice("inertia_estimated", f"{words} Confirm it with the pump's maker.")
    if over := ratings.limit_warning(
        case, ratings.line_rating(case, heights=[0.0] * len(inputs.main.sections)), inputs.max_pressure
    ):
        yield over
    yield from _slam_warning(plant)
    yield from _air_warnings(plant)


def _slam_warning(plant: TripPlant) -> Iterator[Notice]:
    if plant.is_safe and plant.check_valve and plant.slam_limit > plant.inputs.limit_at_pump:
        words = f"Even the quickest check valve may slam to {_level(plant, plant.slam_limit)}, over the pipe's rating."
        yield Notice("over_rating", f"{words} That draws on the code's allowance for a rare event.")
    if plant.vessel and plant.check_valve and plant.inputs.reverse_velocity is None:
        show = plant.case.show
        slowing = show(plant.check_valve.deceleration, kinds.ACCELERATION, 3)
        yield Notice(
            "check_valve_slam",
            f"With a vessel the flow at the check valve slows at about {slowing}. Choose {_check_valve_type(plant)}."
            " It must shut before the flow runs back at"
            f" {show(reverse_velocity_allowed(plant), kinds.VELOCITY, 3)}.",
        )


def _air_warnings(plant: TripPlant) -> Iterator[Notice]:
    case, inputs = plant.case, plant.inputs
    if not inputs.air_valves:
        return
    if inputs.min_pressure >= case.atmosphere:
        words = "Air valves open only under the atmosphere, so with this lowest pressure they play no part."
        yield Notice("air_valves_idle", f"{words} Lower it to let them work.")
    else:
        words = "The result counts on air valves, which can stick and which let dirt in."
        others = " Check any other vessel, even a larger one, as an installed unit." if plant.vessel else ""
        yield Notice("air_valves", f"{words} {air_valve_caution(plant)}{others}")
    if any(valve.outlet > _FAST_VENT * valve.inlet for valve in inputs.air_valves):
        words = "An air valve that vents fast lets the columns slam together, which is worse than having none."
        yield Notice("air_valve_slam", f"{words} Make its outlet about a tenth of its inlet's bore.")
    if steady.drains_at_rest(inputs):
        words = "An air valve stands at or above the delivery level, so air stays in the line whenever the pump stops."
        yield Notice("line_drains", f"{words} A start into that air is not simulated: refill the line slowly.")


def service_check(plant: TripPlant) -> list[str]:
    """How to tell in service that the vessel holds its gas."""
    if plant.vessel is None:
        return []
    gas = plant.case.show(gas_in_service(plant, plant.vessel), kinds.TANK, 3)
    running = _level(plant, plant.inputs.service_pressure)
    return [
        f"With the pump running at {running} there must be {gas} of gas in all. Check that by the level or the weight.",
        "Test it with a trip at part flow first, and log the pressure at the pump.",
    ]


def order_notes(plant: TripPlant) -> list[str]:
    """What a maker must know besides the unit's own figures."""
    port = "The port shall pass the full flow outward freely: the vessel feeds the line as soon as the pump stops."
    sewage = [SEWAGE_VESSEL] if has_rags(plant.case) else []
    return [port, *sewage, *air_valve_notes(plant), *pump_notes(plant)] if plant.vessel else []
