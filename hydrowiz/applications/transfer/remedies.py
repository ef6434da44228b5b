"""What would mend a design that fails, as answers to change."""

from __future__ import annotations

import math
from collections.abc import Iterator

from hydrowiz.applications.transfer.changes import Change, best_discharge_change, best_inlet_change
from hydrowiz.applications.transfer.equipment import pick_of
from hydrowiz.applications.transfer.model import Design
from hydrowiz.applications.transfer.us_units import Say
from hydrowiz.core.case import Case
from hydrowiz.core.result import Remedy


def remedies(case: Case, design: Design) -> list[Remedy]:
    """What would help, best first."""
    found = [*_for_pressure(case, design), *_for_inlet(case, design), *_for_pump(case, design)]
    return found or [Remedy(message="Refer the duty to the maker.")]


def _codes(design: Design) -> set[str]:
    return {fault.rule.code for fault in design.faults}


def _remedy(case: Case, change: Change, message: str) -> Remedy:
    inputs = change.applied_to(case)
    changed = Design(inputs) if inputs else None
    pick = pick_of(changed, Say(case.show)) if changed and not changed.faults else None
    return Remedy(change.answers, change.without, pick, message)


def _lower_pressure(case: Case, design: Design) -> Remedy:
    if gain := best_discharge_change(case, design):
        need = Say(case.show).pressure(gain.need)
        return _remedy(case, gain.change, f"With {gain.change.words}, the line needs {need}.")
    return Remedy(message="Lower the differential pressure.")


def _for_pressure(case: Case, design: Design) -> Iterator[Remedy]:
    if _codes(design) & {"cannot_fill", "over_service_limit", "over_bypass"}:
        yield _lower_pressure(case, design)
        if design.pressure <= design.limit and design.inputs.fluid != "co2":
            approval = ", but only after a study and with the maker's approval" if design.pressure > 75 else ""
            yield Remedy(message=f"A bypass set above {Say(case.show).pressure(design.pressure)} would do{approval}.")


def _for_inlet(case: Case, design: Design) -> Iterator[Remedy]:
    say, supply, codes = Say(case.show), design.supply, _codes(design)
    if supply and supply.vapor and codes & {"starved_inlet", "short"}:
        raised = Change("", {"inlet.height": say.lift(supply.required)})
        yield _remedy(case, raised, f"Raise the tank by {say.lift(supply.shortfall)}.")
        if gain := best_inlet_change(case, design):
            message = f"With {gain.change.words}, the inlet needs {say.length(gain.need)} of height."
            yield _remedy(case, gain.change, message)
    if "inlet_small" in codes:
        message = f"Use {say.size(2)} pipe, valves and fittings on the inlet, or larger."
        yield _remedy(case, Change("", {"inlet.size": say.size(2)}), message)


def _for_pump(case: Case, design: Design) -> Iterator[Remedy]:
    best, inputs, codes = design.best, design.inputs, _codes(design)
    rejected_for = set() if best else {fault.rule.code for trial in design.trials for fault in trial.faults}
    if best and inputs.flow and codes & {"part_too_small", "starved_inlet", "short"}:
        speed = math.ceil(design.speed_for_wanted(best.model))
        slower = Change("", {"speed": f"{speed} rpm", "pump_model": best.model.name})
        message = f"At {Say(case.show).speed(speed)} the {best.model.name} gives just the wanted flow."
        if (remedy := _remedy(case, slower, message)).pick:
            yield remedy
    if codes & {"part_too_small", "meter_too_large"}:
        yield Remedy(message="Choose parts whose range covers the flow.")
    if "duty" in codes | rejected_for:
        yield Remedy(message="Lower the speed, the pressure or the length of a run, or refer the duty to the maker.")
    if inputs.pump_model and codes & {"short", "slip", "speed"}:
        yield _remedy(case, Change("", {}, ["pump_model"]), "Leave the pump to check empty, to have one picked.")
    if "no_pump" in codes:
        two_pumps = Remedy(message="Share the flow between two pumps.")
        yield _lower_pressure(case, design) if "slip" in rejected_for else two_pumps
