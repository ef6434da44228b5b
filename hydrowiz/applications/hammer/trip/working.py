"""The closed forms that a reviewer can check, beside what the simulation gave."""

from __future__ import annotations

from itertools import zip_longest

from hydrowiz.applications.hammer import simulated
from hydrowiz.applications.hammer.checks import GRID_RULE
from hydrowiz.applications.hammer.trip.keys import EFFICIENCY
from hydrowiz.applications.hammer.trip.model import TripPlant
from hydrowiz.applications.hammer.trip.studies import trip
from hydrowiz.applications.hammer.trip.vessel_design import RESERVE
from hydrowiz.applications.lines.pipe_notes import pipe_blocks
from hydrowiz.applications.lines.wave_working import section_blocks
from hydrowiz.applications.questions.fatigue import fatigue_blocks
from hydrowiz.errors import listed
from hydrowiz.physics.pipes.rigid_column import GasState, when_still
from hydrowiz.results.result import Block, Calculation, CalculationStep, Column, Notes, Table, pairs_table
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.system import Event, name_of
from hydrowiz.study.verdict import Scenario
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

_MOST_POINTS, _POINTS_IN_A_ROW, _SHORT_STACK = 400, 4, 6

_METHOD = (
    "The trip is simulated by the method of characteristics, with a friction factor that does not change. The pump"
    " follows a parabola through its shutoff and duty heads, and its check valve shuts the moment that the flow stops."
    " The line can draw on the sump through the stopped pump.",
    "Every point of the line must stay within its bounds until the swing has died. The last 1% of the line, at the"
    f" outlet, is spared the lowest. A vessel must keep {RESERVE:.0%} of its volume as liquid.",
    GRID_RULE,
    "Left out: reverse rotation, axial pumps, pumps that keep running, the suction line, unsteady friction, dissolved"
    " gas, and the creep of plastic walls.",
)


def working(plant: TripPlant) -> list[Block]:
    """The main and its pump, what was simulated, a check of that, and the profile."""
    case, show, main, vessel = plant.case, plant.case.show, plant.inputs.main, plant.vessel
    waves = [(section.wave_speed, section.friction_factor) for section in main.sections]
    blocks = [
        *pipe_blocks(case),
        *fatigue_blocks(case),
        *section_blocks(case, main.flow, "The sections, from the pump on", waves),
        Calculation("The pump", _pump_steps(plant)),
        Calculation("The column", _column_steps(plant)),
        _main_block(plant),
    ]
    if vessel:
        gas = "nitrogen" if vessel.level is None else "gas, with the properties of nitrogen"
        blocks.append(simulated.vessel_block(show, vessel, kinds.TANK, gas))
    verdict = simulated.whole_proof(plant.designer.study, (vessel,)) if vessel else plant.bare
    blocks += simulated.condition_blocks(
        show, verdict, plant.route.locate, lambda event: _stop_name(show, event), has_gas=vessel is not None
    )
    if vessel and not verdict.boiled:
        blocks += _rigid_column(plant, vessel)
    if steps := _check_valve_steps(plant):
        blocks.append(Calculation("The check valve", steps))
    return [*blocks, Notes("The method", _METHOD), *_profile_blocks(plant)]


def stop_words(show: Display, event: Event) -> str:
    """How the pump stops in a trip, to follow the words "the pump"."""
    half_speed = event.actions[0].duration
    return f"falling to half speed in {show(half_speed, kinds.TIME)}" if half_speed else "stopping at once"


def _stop_name(show: Display, event: Event) -> str:
    half_speed = event.actions[0].duration
    return f"T {show(half_speed, kinds.TIME)}" if half_speed else "at once"


def _main_block(plant: TripPlant) -> Table:
    case, show, inputs, main = plant.case, plant.case.show, plant.inputs, plant.inputs.main
    study = plant.designer.study if plant.vessel else plant.bare_study
    stop = f"Simulated with the pump {listed([stop_words(show, event) for event in study.events], 'and')}."
    if not inputs.pump.inertia_is_given:
        stop += " Its inertia is only an estimate, good to a factor of two, so the design must pass with each."
    rows = [
        *simulated.liquid_rows(case, study),
        ("Steady flow", show(main.flow, kinds.FLOW, 5)),
        ("Level of the sump", show(main.suction_level, kinds.LENGTH, 6)),
        ("Level at the outlet", show(main.delivery_level, kinds.LENGTH, 6)),
        ("Head at no flow", show(inputs.pump.shutoff_head, kinds.LENGTH)),
        ("The pump's stop", f"{stop} With T its time to half speed, its speed falls as T/(T + t)."),
    ]
    for valve in inputs.air_valves:
        inlet, outlet = (show(bore, kinds.DIAMETER) for bore in (valve.inlet, valve.outlet))
        rows.append((f"Air valve at {show(valve.chainage, kinds.LENGTH, 6)}", f"{inlet} in, {outlet} out"))
    return pairs_table("The main as it was simulated", rows)


def _profile_blocks(plant: TripPlant) -> list[Block]:
    show, whole = plant.case.show, plant.inputs.main.profile
    profile = whole if len(whole.chainages) <= _MOST_POINTS else whole.thinned(_MOST_POINTS // 2)
    points = [
        [show.digits(length, kinds.LENGTH, 6) for length in point]
        for point in zip(profile.chainages, profile.elevations, strict=True)
    ]
    depth = max(-(-len(points) // _POINTS_IN_A_ROW), _SHORT_STACK)
    stacks = [points[first : first + depth] for first in range(0, len(points), depth)]
    rows = [[cell for point in row for cell in point] for row in zip_longest(*stacks, fillvalue=["", ""])]
    unit = show.symbol(kinds.LENGTH)
    columns = [Column(f"Distance\n{unit}", True), Column(f"Elevation\n{unit}", True)] * len(stacks)
    notes = [f"The elevations are those of the file's column {whole.column}."] if whole.column else []
    if profile is not whole:
        notes.append(
            f"All {show.figure(len(whole.chainages), 9)} points were checked. These are the highest and the lowest in"
            f" each of {_MOST_POINTS // 2} equal stretches."
        )
    return [Table("The profile", columns, rows), *([Notes("", [" ".join(notes)])] if notes else [])]


def _pump_steps(plant: TripPlant) -> list[CalculationStep]:
    case, show, main, pump = plant.case, plant.case.show, plant.inputs.main, plant.inputs.pump
    delivery, suction, friction, head = (
        show(length, kinds.LENGTH)
        for length in (main.delivery_level, main.suction_level, main.friction_head, main.duty_head)
    )
    power, inertia = show(pump.shaft_power, kinds.POWER), show(pump.inertia, kinds.INERTIA)
    efficiency = show(case[EFFICIENCY], kinds.PERCENT)
    steps = [
        CalculationStep(
            "Duty head, H", "delivery − suction + Σ f·(L/D)·V²/2g", f"{delivery} − {suction} + {friction}", head
        ),
        CalculationStep(
            "Shaft power, P",
            "ρ·g·Q·H/η",
            f"{show.density(main.density)} × g × {show(main.flow, kinds.FLOW)} × {head} / {efficiency}",
            power,
        ),
    ]
    if not pump.inertia_is_given:
        kilowatts, thousands = show.figure(pump.shaft_power / 1000), show.figure(pump.speed * 60 / 1000)
        formula = "0.03768·(P/N³)^0.9556 + 0.0043·(P/N)^1.48, in kW and 1000 rpm"
        numbers = f"0.03768 × ({kilowatts}/{thousands}³)^0.9556 + 0.0043 × ({kilowatts}/{thousands})^1.48"
        estimate = " = ".join(dict.fromkeys((Display("metric")(pump.inertia, kinds.INERTIA), inertia)))
        steps.append(CalculationStep("Inertia, I", formula, numbers, estimate))
    numbers = f"{inertia} × (2π × {show(pump.speed, kinds.SPEED)})² / {power}"
    half_speed = show(pump.run_down(pump.inertia), kinds.TIME)
    return [*steps, CalculationStep("Time to half speed, T", "I·ω²/P", numbers, half_speed)]


def _column_steps(plant: TripPlant) -> list[CalculationStep]:
    show, main = plant.case.show, plant.inputs.main
    wave, velocity = (show(speed, kinds.VELOCITY) for speed in (main.sections[0].wave_speed, main.velocity))
    only = main.sections[0] if len(main.sections) == 1 else None
    length, sums = show(main.length, kinds.LENGTH), f"the sum over {len(main.sections)} sections"
    return [
        CalculationStep(
            "Joukowsky's fall",
            "ρ·a·V",
            f"{show.density(main.density)} × {wave} × {velocity}",
            show(main.joukowsky_fall, kinds.DIFFERENCE),
        ),
        CalculationStep(
            "Round trip", "2·Σ L/a", f"2 × {length} / {wave}" if only else sums, show(2 * main.travel_time, kinds.TIME)
        ),
        CalculationStep(
            "Kinetic energy, K",
            "Σ ρ·A·L·V²/2",
            f"{show.density(main.density)} × {show(only.area, kinds.AREA)} × {length} × ({velocity})² / 2"
            if only
            else sums,
            show(main.kinetic_energy, kinds.ENERGY),
        ),
    ]


def _rigid_column(plant: TripPlant, vessel: Vessel) -> list[Block]:
    """The energy balance of the first swing, beside a simulation of the same event: a pump that stops at once."""
    show, inputs, main, study = plant.case.show, plant.inputs, plant.inputs.main, plant.designer.study
    nominal, rest = study.ranges.nominal, inputs.rest_pressure
    curve = vessel.gas(nominal, study.setting)
    gas = GasState(vessel.volume * curve.share, curve.pressure, curve.exponent)
    friction = main.weight * main.friction_head / main.flow**2
    inward, outward = (friction + loss for loss in vessel.device(nominal, study.setting).resistances(main.density))
    lowest = when_still(main.inertance, main.flow, outward, gas, rest, inward=False)
    if lowest.volume > vessel.volume:
        return [Notes("", ["No closed form checks this case, since the vessel would run empty of liquid."])]
    highest = min(when_still(main.inertance, 0.0, inward, lowest, rest, inward=True), gas)  # by their volumes
    record = study.run((vessel,), Scenario(trip(inputs, 0.0), nominal), halvings=3).record(name_of(0))
    low, high = (curve.pressure_at(volume / vessel.volume) for volume in (record.most_gas, record.least_gas))
    energy = show(main.kinetic_energy, kinds.ENERGY)
    fall = simulated.balance_words(show, energy, outward * main.flow**2, gas, rest, kinds.TANK)
    loss = show(inward * main.flow**2, kinds.DIFFERENCE)
    back = f"the same, from rest at the lowest p until the integral is zero again, with h = {loss}; or the steady p"
    figures = (
        ("Lowest, by energy", fall, lowest.pressure),
        ("Lowest, simulated", "with the pump stopping at once", low),
        ("Highest, by energy", back, highest.pressure),
        ("Highest, simulated", "with the pump stopping at once", high),
    )
    steps = [CalculationStep(name, how, "", show(pressure, kinds.PRESSURE)) for name, how, pressure in figures]
    why = simulated.agreement_words(study, highest.pressure - lowest.pressure, high - low, highest)
    if inputs.air_valves:
        why += " The balance leaves out the air valves, which take over part of the vessel's work."
    if lowest.pressure < main.atmosphere + main.weight * (main.suction_level - main.profile.elevations[0]):
        why += " It also leaves out the liquid that the sump feeds through the stopped pump."
    title = "A check of the simulation: the gas in the first swing, in the nominal condition"
    return [Calculation(title, steps), Notes("", [why])]


def _check_valve_steps(plant: TripPlant) -> list[CalculationStep]:
    show, main, steps = plant.case.show, plant.inputs.main, []
    if duty := plant.check_valve:
        numbers = f"{show(main.velocity, kinds.VELOCITY)} / {show(duty.closing_time, kinds.TIME)}"
        slowing = show(duty.deceleration, kinds.ACCELERATION)
        steps.append(CalculationStep("Deceleration", "V / the time in which the pump's flow stops", numbers, slowing))
    if (reverse := plant.inputs.reverse_velocity) is not None:
        speeds = " × ".join(show(speed, kinds.VELOCITY) for speed in (main.sections[0].wave_speed, reverse))
        slam = show(main.density * main.sections[0].wave_speed * reverse, kinds.DIFFERENCE)
        steps.append(
            CalculationStep("Slam", "ρ·a × the reverse velocity", f"{show.density(main.density)} × {speeds}", slam)
        )
    return steps
