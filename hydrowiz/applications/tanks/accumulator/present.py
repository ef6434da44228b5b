"""From an accumulator's case to its solution."""

from __future__ import annotations

from hydrowiz.applications.questions import sources
from hydrowiz.applications.tanks.accumulator.inputs import AccumulatorInputs, inputs_of
from hydrowiz.applications.tanks.accumulator.model import DeliveryProof
from hydrowiz.applications.tanks.accumulator.plots import plots
from hydrowiz.applications.tanks.accumulator.questions import FLOW_NEEDED
from hydrowiz.applications.tanks.accumulator.working import working
from hydrowiz.equipment.cures import first_that_works, higher_limit, what_if
from hydrowiz.equipment.design_volume import needed_volume
from hydrowiz.equipment.outcome import no_vessel_needed, vessel_solution
from hydrowiz.equipment.presentation import DutyWords, Presentation, Retrial
from hydrowiz.equipment.requirement import Requirement, Verification
from hydrowiz.equipment.vessels import VesselPicker
from hydrowiz.forms.case import Case
from hydrowiz.physics.vessels.cycle import mean_flow
from hydrowiz.results.result import Block, Cure, Notes, Solution, Value
from hydrowiz.units import kinds

WORDS = DutyWords(
    "accumulator",
    (f"Catalog and charging: {sources.FLEXICRAFT}", sources.COOLPROP),
    mounting=("Fit a relief valve, a shut-off valve and a drain, so that it can be emptied before any work.",),
    reasons={
        "delivery": "delivers {value} of {limit}",
        "ambient_seat": "with the gas at its hottest the precharge rises to {value}, so no liquid is stored",
    },
    rules={"volume": "the delivery with real nitrogen", "delivery": "the delivery"},
    headline=("delivery",),
)
_PUMPS = (1.02, 1.1, 1.25, 1.5, 2, 3, 5)  # times the mean flow
_POWER_NOTE = "The power is the pump's flow × the maximum pressure. Its motor needs about a fifth more, for the losses."


def solve(case: Case) -> Solution:
    """The hand method, and the pick by the proof."""
    circuit, show = inputs_of(case), case.show
    duty = Presentation(
        WORDS, _cycle_values(case, circuit), "", lambda: working(circuit, show), what_if=lambda: _what_if(case, circuit)
    )
    if not circuit.delivered:
        return no_vessel_needed(case, duty._replace(lead="No draw"), "the pump alone serves every step of the cycle")
    proof = DeliveryProof(circuit)
    least = proof.least_volume(circuit.charge, *proof.other_charges)
    size = max(circuit.hand_volume, least or 0)
    requirement = Requirement(
        circuit.service,
        circuit.charge,
        circuit.high,
        size,
        circuit.hand_liquid,
        blocker=proof.blocker(),
        other_charges=[proof.charging(charge) for charge in proof.other_charges],
    )
    sizing = VesselPicker(requirement, proof, cancel=case.cancel).pick()
    values = {
        **duty.values,
        "required_gas_volume": Value("Gas volume, by formula", circuit.hand_volume, kinds.NEED),
        "displacement": Value("Liquid taken in, by formula", circuit.hand_liquid, kinds.VOLUME),
    }
    best = sizing.best
    if proven := proof.least_volume(best.choice.charge) if best else least:
        values["proven_gas_volume"] = Value("Gas volume, in service", proven, kinds.NEED)
    duty = duty._replace(
        values=values,
        performance=lambda found: _performance(case, circuit, found),
        retrial=Retrial(lambda service: DeliveryProof(circuit._replace(service=service))),
        order_notes=_order_notes(case, circuit),
        notes=_notes(case, circuit),
        design_volume=needed_volume(sizing, guess=proven),
        plots=lambda choice: plots(proof, choice, show) if choice else (),
        cures=lambda: [] if best and best.fits else _cures(case, circuit, requirement),
    )
    return vessel_solution(case, sizing, duty)


def _cycle_values(case: Case, circuit: AccumulatorInputs) -> dict[str, Value]:
    if not (cycle := circuit.cycle):
        return {}
    return {
        "cycle_time": Value("Time of a cycle", sum(step.duration for step in cycle.steps), kinds.TIME),
        "mean_flow": Value("Mean flow", mean_flow(cycle.steps), kinds.FLOW),
        "pump_flow": Value("Pump flow", cycle.pump_flow, kinds.FLOW),
        "pump_power": Value("Hydraulic power", cycle.pump_flow * (circuit.high - case.atmosphere), kinds.POWER),
        "delivered_volume": Value("Deepest draw", circuit.delivered, kinds.VOLUME),
    }


def _performance(case: Case, circuit: AccumulatorInputs, found: Verification) -> str:
    lowest, least = case.show.apart(found.lowest, circuit.low, kinds.PRESSURE)
    if circuit.cycle:
        return f"holds the cycle above {lowest} (minimum {least})"
    return f"still holds {lowest} after delivering {case.show.plain(circuit.delivered, kinds.VOLUME)} (minimum {least})"


def _notes(case: Case, circuit: AccumulatorInputs) -> list[str]:
    if not circuit.cycle:
        return []
    flow, draw = case.show.plain(circuit.cycle.pump_flow, kinds.FLOW), case.show.plain(circuit.delivered, kinds.VOLUME)
    return [f"It needs a pump of at least {flow}, which leaves it a deepest draw of {draw}."]


def _order_notes(case: Case, circuit: AccumulatorInputs) -> list[str]:
    if not (cycle := circuit.cycle):
        return []
    outflow = case.show(max(step.flow for step in cycle.steps) - cycle.pump_flow, FLOW_NEEDED, 3)
    seconds = case.show(sum(step.duration for step in cycle.steps), kinds.TIME)
    return [f"The unit shall give up to {outflow} through its port, and bear a cycle of pressure every {seconds}."]


def _pump_flows(circuit: AccumulatorInputs) -> list[float]:
    """From just over the mean to the highest flow of the cycle, which needs no vessel."""
    assert circuit.cycle
    mean, most = mean_flow(circuit.cycle.steps), max(step.flow for step in circuit.cycle.steps)
    flows = [*(mean * by for by in _PUMPS if mean * by < most), circuit.cycle.pump_flow, most]
    return sorted({float(f"{flow:.9g}"): flow for flow in flows}.values())


def _what_if(case: Case, circuit: AccumulatorInputs) -> list[Block]:
    limits = [circuit.low + (circuit.high - circuit.low) * factor for factor in (0.5, 0.75, 1, 1.5, 2)]
    by_limit = what_if(case, "Max pressure", "max_pressure", kinds.PRESSURE, limits)
    if not circuit.cycle:
        return [by_limit]
    kind, power = case.show.shown_kind(kinds.FLOW), ("Power", "pump_power")
    by_pump = what_if(case, "Pump flow", "pump_flow", kind, _pump_flows(circuit), beside=power)
    return [by_pump, Notes("", [_POWER_NOTE]), by_limit]


def _cures(case: Case, circuit: AccumulatorInputs, requirement: Requirement) -> list[Cure | None]:
    """A wider range of pressure delivers more, and a narrower one keeps the separator off its stop."""
    ladder = [circuit.low + (circuit.high - circuit.low) * factor for factor in (0.8, 0.6, 0.4, 0.2)]
    narrower = first_that_works(case, "Charged only to {}", "max_pressure", kinds.PRESSURE, circuit.high, ladder)
    found = [higher_limit(case, requirement, circuit.low), narrower]
    if cycle := circuit.cycle:
        kind, larger = case.show.shown_kind(kinds.FLOW), [f for f in _pump_flows(circuit) if f > cycle.pump_flow]
        found.append(first_that_works(case, "With a pump of {}", "pump_flow", kind, cycle.pump_flow, larger))
    return found
