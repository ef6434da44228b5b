"""The working of a surge case: the hand method, the pipes, and what the simulation did."""

from __future__ import annotations

from functools import partial

from hydrowiz.applications.hammer import simulated
from hydrowiz.applications.hammer.checks import GRID_RULE
from hydrowiz.applications.hammer.surge.hand import HandCalculation
from hydrowiz.applications.hammer.surge.inputs import SurgeInputs
from hydrowiz.applications.hammer.surge.line import AT_VALVE
from hydrowiz.applications.hammer.surge.model import SurgePlant
from hydrowiz.applications.hammer.surge.studies import locate, nominal
from hydrowiz.applications.hammer.surge.wording import closure_words
from hydrowiz.applications.lines.pipe_notes import pipe_blocks
from hydrowiz.applications.lines.wave_working import section_blocks
from hydrowiz.applications.questions.fatigue import fatigue_blocks
from hydrowiz.equipment.requirement import Trial
from hydrowiz.forms.case import Case
from hydrowiz.physics.pipes.rigid_column import GasState, when_still
from hydrowiz.results.result import Block, Calculation, CalculationStep, Column, Notes, Table, pairs_table
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.proof import Study
from hydrowiz.study.system import name_of
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display

_MOST_TERMS = 6
_SOURCES = {
    "tank": "a tank, which holds its pressure",
    "centrifugal pump": "a centrifugal pump, whose pressure follows a parabola from the running point to no flow",
    "displacement pump": "a displacement pump, which holds its flow until its relief valve opens",
}
_FORCES = (
    "A force is the rate of change of momentum of the liquid in the leg, wherever that leg lies. No dynamic load factor"
    " is applied. For a support's design it can be as much as 2."
)
_LEFT_OUT = (
    "Left out: unsteady friction, dissolved gas, the creep of plastic walls, branches, and the line past the valve."
    " A pump's power failure is a separate case, which the trip application covers."
)


def working(
    case: Case, inputs: SurgeInputs, hand: HandCalculation, plant: SurgePlant | None = None, best: Trial | None = None
) -> list[Block]:
    """`plant` is missing for a line that could not be simulated."""
    show, line = case.show, inputs.line
    waves = [(section.wave_speed, section.friction_factor) for section in line.sections]
    blocks: list[Block] = [
        *pipe_blocks(case),
        *fatigue_blocks(case),
        *section_blocks(case, line.flow, "The sections, from the valve back", waves),
        _guides_method(show, inputs, hand),
        _joukowsky(show, inputs, hand),
    ]
    if plant is None:
        return blocks
    blocks += [_ends(case, plant), *_valve_losses(show, inputs)]
    vessel = plant.designer.vessel(best.choice) if best and best.verification else None
    if vessel:
        blocks.append(simulated.vessel_block(show, vessel, kinds.VOLUME, "nitrogen"))
    verdict = simulated.whole_proof(plant.study, (vessel,) if vessel else ())
    blocks += simulated.condition_blocks(
        show, verdict, partial(locate, inputs), lambda event: event.name, has_gas=vessel is not None
    )
    return [*blocks, *(_rigid_column(show, plant, vessel) if vessel else ()), Notes("The method", _notes(case, plant))]


def _guides_method(show: Display, inputs: SurgeInputs, hand: HandCalculation) -> Calculation:
    """The formulas that have customary constants keep their own units, so that they can be laid beside the guide."""
    line, number = inputs.line, show.figure
    gravity, start, limit = (
        number(hand.gravity),
        number(line.flow_pressure / si.PSI),
        number(inputs.max_pressure / si.PSI),
    )
    terms = [
        f"0.97 × {gravity} × {number(section.area / si.FOOT**2)} × {number(section.length / si.FOOT)}"
        f" × {number(line.flow / section.area / si.FOOT)}²"
        for section in line.sections[:_MOST_TERMS]
    ]
    if len(line.sections) > _MOST_TERMS:
        terms.append(f"{len(line.sections) - _MOST_TERMS} more")
    steps = [
        CalculationStep(
            "Pressure rise" if hand.rise_applies else "Pressure rise (does not apply to plastic pipe)",
            "60·V·G",
            f"60 × {number(hand.velocity / si.FOOT)} × {gravity}",
            show.after_us(hand.rise, kinds.DIFFERENCE),
        ),
        CalculationStep(
            "Unprotected peak",
            "flow pressure + rise",
            f"{show(line.flow_pressure, kinds.PRESSURE)} + {show(hand.rise, kinds.DIFFERENCE)}",
            show(hand.unprotected_peak, kinds.PRESSURE),
        ),
        CalculationStep(
            "Kinetic energy K", "Σ 0.97·G·A·L·V²", " + ".join(terms), show.after_us(hand.energy, kinds.ENERGY)
        ),
        CalculationStep(
            "Pressure factor Y",
            "144·[((Pm/P0)^((n−1)/n) − 1)/(n−1) − (1 − (P0/Pm)^(1/n))]",
            f"144 × [(({limit}/{start})^0.01478 − 1)/0.015 − (1 − ({start}/{limit})^0.9852)]",
            number(hand.factor),
        ),
        CalculationStep(
            "Gas volume C",
            "1728·K/(P0·Y)",
            f"1728 × {number(hand.energy / si.FOOT_POUND)} / ({start} × {number(hand.factor)})",
            show.after_us(hand.volume, kinds.NEED),
        ),
        CalculationStep(
            "Liquid taken in",
            "C·(1 − (P0/Pm)^(1/n))",
            f"{show(hand.volume, kinds.NEED)} × (1 − ({show(line.flow_pressure, kinds.ABSOLUTE)}"
            f" / {show(inputs.max_pressure, kinds.ABSOLUTE)})^0.9852)",
            show(hand.liquid, kinds.VOLUME),
        ),
    ]
    return Calculation(
        "The maker's formula, from data sheet F-801. Its constants need ft, ft/s and psia; n = 1.015", steps
    )


def _joukowsky(show: Display, inputs: SurgeInputs, hand: HandCalculation) -> Calculation:
    speeds = " × ".join(show(speed, kinds.VELOCITY) for speed in (hand.wave_speed, hand.velocity))
    numbers, rise = f"{show.density(inputs.line.density)} × {speeds}", show(hand.joukowsky, kinds.DIFFERENCE)
    return Calculation("The bare line, shut at once", [CalculationStep("Joukowsky's rise", "ρ·a·V", numbers, rise)])


def _ends(case: Case, plant: SurgePlant) -> Table:
    show, inputs, line = case.show, plant.inputs, plant.inputs.line
    closure = closure_words(show, plant.closure)
    if len(inputs.closures) > 1:
        closure += ", and each other type of valve over the same time"
    rows = [
        *simulated.liquid_rows(case, plant.study),
        ("Steady flow", show(line.flow, kinds.FLOW, 5)),
        ("At the valve, flowing", show(line.flow_pressure, kinds.PRESSURE, 5)),
        ("At the valve, at rest", show(line.shut_in, kinds.PRESSURE, 5)),
        ("Fed by", _SOURCES[line.source]),
        ("Reverse flow", "stopped by a check valve at the source" if line.has_check_valve else "free"),
        ("Closure", closure),
    ]
    if plant.closure.curve:
        past = show(line.outlet_pressure, kinds.PRESSURE)
        rows.append(("Past the valve", f"{past}, behind a fixed loss that takes the rest of the steady drop"))
    return pairs_table("The line as it was simulated", rows)


def _valve_losses(show: Display, inputs: SurgeInputs) -> list[Block]:
    rows = [
        [
            closure.name or "the maker's",
            "; ".join(
                f"{show.figure(100 * travel, 3)}%: {show.figure(opening**-2) if opening else 'shut'}"
                for travel, opening in zip(*closure.curve, strict=True)
            ),
        ]
        for closure in inputs.closures
        if closure.curve
    ]
    columns = [Column("Valve"), Column("Share of the stroke: K in velocity heads. Between the points 1/√K is linear")]
    return [Table("The valve's loss as it shuts", columns, rows)] if rows else []


def _rigid_column(show: Display, plant: SurgePlant, vessel: Vessel) -> list[Block]:
    """The energy balance of the first surge, beside a simulation of the same event: a valve that shuts at once."""
    line, study, at_once = plant.inputs.line, plant.study, plant.slammed or plant.study
    curve, inertance = vessel.gas(study.ranges.nominal, study.setting), study.simulator.path.inertance
    # A displacement pump keeps the flow up until its relief valve opens. A centrifugal pump's curve acts as a loss.
    drop = line.loss if line.source == "displacement pump" else line.shut_in - line.flow_pressure
    start = max(line.shut_in - drop, curve.pressure)
    gas = GasState(vessel.volume * curve.share_at(start), start, curve.exponent)
    port = vessel.device(study.ranges.nominal, study.setting).resistances(line.density)[0]
    resistance = drop / line.flow**2 + port
    still = when_still(inertance, line.flow, resistance, gas, line.shut_in, inward=True)

    def gas_peak(of: Study) -> float:
        least = of.run((vessel,), nominal(of), of.first_surge(AT_VALVE), 3).record(name_of(0)).least_gas
        return curve.pressure_at(least / vessel.volume)

    peak, energy = gas_peak(at_once), show(inertance * line.flow**2 / 2, kinds.ENERGY)
    formula = simulated.balance_words(show, energy, resistance * line.flow**2, gas, line.shut_in, kinds.VOLUME)
    steps = [
        CalculationStep("Peak, by energy", formula, "", show(still.pressure, kinds.PRESSURE)),
        CalculationStep("Peak, simulated", "with the valve shut at once", "", show(peak, kinds.PRESSURE)),
    ]
    if plant.slammed:
        own = show(gas_peak(study), kinds.PRESSURE)
        steps.append(CalculationStep("Peak, simulated", f"with {closure_words(show, plant.closure)}", "", own))
    why = simulated.agreement_words(study, still.pressure - start, peak - start, still)
    return [
        Calculation("A check of the simulation: the gas in the first surge, in the nominal condition", steps),
        Notes("", [why]),
    ]


def _notes(case: Case, plant: SurgePlant) -> list[str]:
    show, inputs = case.show, plant.inputs
    return [
        "The line is simulated by the method of characteristics, with a friction factor that does not change.",
        f"A design passes if every point of the line stays between {show(inputs.min_pressure, kinds.PRESSURE)} and"
        f" {show(inputs.max_pressure, kinds.PRESSURE)} until the swing has died, and the vessel stays off its stop.",
        GRID_RULE,
        "The maker's formula takes the gas as nearly isothermal, and leaves out the work that the source does while the"
        " line packs. That is why the simulation often asks for more.",
        *([_FORCES] if inputs.leg_length else []),
        _LEFT_OUT,
    ]
