"""What would mend a design that fails. Each change that is offered has been tried, by solving the changed case."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hydrowiz.applications.transfer import checks
from hydrowiz.applications.transfer.changes import (
    EQUALIZING_LINE,
    Change,
    best_discharge_change,
    best_inlet_change,
    resized,
)
from hydrowiz.applications.transfer.checks import Rule
from hydrowiz.applications.transfer.equipment import pick_of
from hydrowiz.applications.transfer.inputs import MOST_CYLINDERS, read_inputs
from hydrowiz.applications.transfer.model import TransferDesign
from hydrowiz.applications.transfer.nameplate import Nameplate
from hydrowiz.applications.transfer.pumps import MOTOR_SPEEDS, duty_rows
from hydrowiz.applications.transfer.us_units import BulletinDisplay
from hydrowiz.errors import listed
from hydrowiz.forms.case import Case
from hydrowiz.physics.pumps import transfer
from hydrowiz.results.result import Cure
from hydrowiz.units import kinds

_MOST_OFFERED = 4
_MOST_STEPS = 6  # of one change upon another
_LEAST_RAISED_HEIGHT = 1  # ft
_MOST_RAISED_HEIGHT = 12  # ft: a line that needs more is eased before the tank is raised
_LINE_PRESSURE = {checks.STATIC_PRESSURE, checks.SERVICE_PRESSURE, checks.UNDER_BYPASS}
_DUTY = {checks.DUTY, checks.DUTY_PRESSURE, checks.DUTY_BYPASS}
# No change of an answer gets around these.
_BEYOND_HELP = {
    checks.CO2_CYLINDERS: "Ask a maker of high-pressure piston pumps.",
    checks.DUTY_COLDEST: "Ask the maker for a pump that is built for this temperature.",
    checks.DUTY_HOTTEST: "Keep the liquid cooler, or ask the maker for a pump that is built for this temperature.",
}


class _Tried(NamedTuple):
    """A case after some changes, and its design."""

    changes: Sequence[Change]
    case: Case
    design: TransferDesign


def cures(case: Case, design: TransferDesign) -> list[Cure]:
    """Single changes that mend the design; else several together; else advice."""
    if hopeless := [advice for rule, advice in _BEYOND_HELP.items() if rule in _broken(design)]:
        return [Cure(message=advice) for advice in hopeless]
    if checks.SERVICE_PRESSURE in _broken(design) and not design.inputs.discharge:
        limit = BulletinDisplay(case.show).pressure(design.inputs.pressure_limit)
        return [Cure(message=f"Lower the pressure to {limit}. Describe the line's parts to see which loses most.")]
    present, seen = _Tried([], case, design), [case.kept()]
    for _ in range(_MOST_STEPS):
        tried = list(_one_step_on(present, seen))
        if mended := [step for step in tried if not step.design.faults]:
            offered = mended[: 2 if present.changes else _MOST_OFFERED]
            return [_cure(case, step) for step in offered]
        if not tried:
            break
        present = tried[0]
    return [Cure(message=advice) for advice in _advice(case, design)]


def _one_step_on(present: _Tried, seen: list[dict[str, str]]) -> Iterator[_Tried]:
    """Each proposal made on top of the present changes, unless it is refused or was tried before.

    Once a change of some keys has mended the design, other changes of the same keys are passed over.
    """
    enough: list[set[str]] = []
    for change in _proposals(present.case, present.design):
        present.case.stop_if_cancelled()
        if change.keys in enough:
            continue
        changed = present.case.varied(change.answers, change.without)
        if not changed.faults() and changed.kept() not in seen:
            seen.append(changed.kept())
            earlier = [other for other in present.changes if other.keys != change.keys]
            design = TransferDesign(read_inputs(changed))
            if not design.faults:
                enough.append(change.keys)
            yield _Tried([*earlier, change], changed, design)


def _cure(case: Case, mended: _Tried) -> Cure:
    say, best = BulletinDisplay(case.show), mended.design.best
    before, after = case.kept(), mended.case.kept()
    if best:
        outcome = f"pump {best.title} delivers {say.flow(best.point.delivered)} at {say.pressure(best.point.pressure)}"
    else:
        outcome = "the inlet passes"
    message = f"With {listed((change.words for change in mended.changes), 'and')}, {outcome}."
    changes = {key: text for key, text in after.items() if before.get(key) != text}
    if "bypass_setting" in changes and mended.design.setting > transfer.USUAL_BYPASS:
        message += " That bypass setting needs a study and the maker's approval."
    return Cure(changes, [key for key in before if key not in after], pick_of(mended.design, say), message)


def _broken(design: TransferDesign) -> set[Rule]:
    """The rules that the design breaks. If no pump suits it, these include the rules that turned the pumps down."""
    rules = {fault.rule for fault in design.faults}
    if checks.ANY_PUMP in rules:
        rules |= {fault.rule for trial in design.trials for fault in trial.faults}
    return rules


def _proposals(case: Case, design: TransferDesign) -> Iterator[Change]:
    """Changes that bear on the broken rules. The first is the one to build on if none is enough alone."""
    broken, say = _broken(design), BulletinDisplay(case.show)
    if design.inputs.adopted:
        yield Change("the pump left to be picked", {}, ["model"])
    yield from _for_cylinders(design, broken, say)
    yield from _for_the_line(case, design, broken, say)
    yield from _for_the_nameplate(design, broken)
    yield from _for_the_inlet(case, design, broken, say)
    yield from _for_the_duty(design, broken, say)
    yield from _for_the_pump(case, design, broken, say)


def _bypass_at(psi: float, say: BulletinDisplay) -> Change:
    return Change(f"the bypass set to {say.pressure(psi)}", {"bypass_setting": say.typed(psi, kinds.DIFFERENCE)})


def _driven_at(rpm: float, say: BulletinDisplay) -> Change:
    return Change(f"a drive speed of {say.speed(rpm)}", {"speed": f"{rpm:g} rpm"})


def _for_cylinders(design: TransferDesign, broken: set[Rule], say: BulletinDisplay) -> Iterator[Change]:
    if checks.CYLINDER_FLOW in broken:
        most = design.inputs.most_flow
        yield Change(f"a flow of {say.flow(most)}", {"flow": say.typed(most, kinds.FLOW)})
        count = math.ceil(design.flow / transfer.CYLINDER_FLOW)
        if count <= MOST_CYLINDERS:
            yield Change(f"{count} cylinders at once", {"cylinders": str(count)})
    if checks.CYLINDER_BYPASS in broken:
        yield _bypass_at(transfer.CYLINDER_PRESSURE, say)


def _for_the_line(case: Case, design: TransferDesign, broken: set[Rule], say: BulletinDisplay) -> Iterator[Change]:
    inputs = design.inputs
    for fault in design.faults:
        if fault.part and inputs.discharge:
            yield from resized(inputs.discharge, fault.part, say, larger=fault.rule is checks.PART_MAX_FLOW)
    if broken & _LINE_PRESSURE:
        if gain := best_discharge_change(case, design):
            yield gain.change
        if not inputs.equalized:
            yield EQUALIZING_LINE
        if design.pressure <= inputs.pressure_limit:
            yield _bypass_at(min(5 * math.floor(design.pressure / 5) + 5, inputs.pressure_limit), say)
    if checks.SERVICE_PRESSURE in broken and inputs.service == "bulk" and inputs.discharge and inputs.discharge.meter:
        yield Change("the service given as metered", {"service": "metered"})


def _for_the_nameplate(design: TransferDesign, broken: set[Rule]) -> Iterator[Change]:
    plate, best = design.inputs.pump, design.best
    if plate and best and broken & {checks.CODES, checks.AMMONIA_SEAL}:
        kept = [code for code in plate.codes if code != "Z" or design.inputs.fluid != "ammonia"]
        codes = [code for code in ("S", "NS", "SA", "L", "F", "Z") if code in (*kept, *best.codes)]
        rebuilt = Nameplate(plate.model, tuple(codes))
        yield Change(f"the pump built as {rebuilt}", {"pump_model": str(rebuilt)})


def _for_the_inlet(case: Case, design: TransferDesign, broken: set[Rule], say: BulletinDisplay) -> Iterator[Change]:
    inlet, supply = design.inlet, design.supply
    if not inlet or not supply:
        return
    if checks.INLET_SIZE in broken:
        yield Change(f"{say.size(2)} pipe, valves and fittings on the inlet", {"inlet.size": say.size(2)})
    if checks.TANK_HEIGHT in broken or (supply.vapor and broken & {checks.VAPOR, checks.DELIVERY}):
        height = max(max(supply.required, supply.darcy) - inlet.parts.one_third_level, _LEAST_RAISED_HEIGHT)
        words = f"the tank's bottom raised to {say.lift(height)} above the pump"
        raised = Change(words, {"inlet.height": say.lift(height)})
        gain = best_inlet_change(case, design)
        eased = [gain.change] if gain else []
        yield from [*eased, raised] if height > _MOST_RAISED_HEIGHT else [raised, *eased]


def _for_the_duty(design: TransferDesign, broken: set[Rule], say: BulletinDisplay) -> Iterator[Change]:
    inputs = design.inputs
    if checks.FILL_IN_RUN in broken:
        yield Change("the pump picked for a whole fill", {}, ["run_time"])
        yield Change("the tank filled in several runs, with a rest between them", {}, ["tank_volume"])
    if not broken & _DUTY:
        return
    if inputs.bypass_given:
        yield Change("the bypass setting left to its default", {}, ["bypass_setting"])
    if inputs.speed and not inputs.pump:
        yield Change("the drive speed left free", {}, ["speed"])
    run = design.best.run_minutes if design.best else inputs.longest_run(design.flow)
    pressure = max(design.pressure, transfer.CYLINDER_PRESSURE if inputs.cylinders else 0)
    shorter = {
        row.longest_run for row in duty_rows(inputs.fluid) if row.longest_run < run and row.max_pressure >= pressure
    }
    for minutes in sorted(shorter, reverse=True)[:3]:
        yield Change(f"no run longer than {say.minutes(minutes)}", {"run_time": f"{minutes:g} min"})


def _for_the_pump(case: Case, design: TransferDesign, broken: set[Rule], say: BulletinDisplay) -> Iterator[Change]:
    inputs, best = design.inputs, design.best
    if not design.lines or broken & _LINE_PRESSURE:
        return
    too_fast = {checks.OPERATING_PRESSURE, checks.PART_MAX_FLOW, checks.VAPOR, checks.CAPACITY, checks.DELIVERY}
    if best and inputs.flow and broken & too_fast:
        yield _driven_at(math.ceil(design.speed_for_wanted(best.model)), say)
    if checks.SMALL_PUMP_PRESSURE in broken:
        yield _bypass_at(transfer.SMALL_PUMP_PRESSURE, say)
    if checks.OPERATING_PRESSURE in broken:
        yield _bypass_at(inputs.pressure_limit, say)
    if broken & {checks.OPERATING_PRESSURE, checks.SLIP, *_DUTY} and (gain := best_discharge_change(case, design)):
        yield gain.change
    if inputs.pump and best and broken & {checks.RATED_SPEED, checks.SMALL_PUMP_SPEED, checks.DUTY}:
        speeds = dict.fromkeys([best.model.rated_speed, *MOTOR_SPEEDS[60]])
        yield from (_driven_at(speed, say) for speed in speeds if best.model.min_speed <= speed < best.speed)
    if inputs.pump and inputs.flow:
        yield Change("the pump left to be picked", {}, ["pump_model"])
    elif inputs.speed and not inputs.pump:
        yield Change("the drive speed left free", {}, ["speed"])


def _advice(case: Case, design: TransferDesign) -> Iterator[str]:
    """For a design that no changes were found to mend."""
    broken, say = _broken(design), BulletinDisplay(case.show)
    if broken & {*_LINE_PRESSURE, checks.SLIP}:
        if gain := best_discharge_change(case, design):
            yield f"With {gain.change.words}, the line needs {say.pressure(gain.need)}. That alone is not enough."
        else:
            yield "Lower the pressure that the line needs."
    if checks.PART_MAX_FLOW in broken:
        yield "Choose larger parts. Give one that is not in the tables by its maker's Cv."
    if checks.ANY_PUMP in broken and not broken & _DUTY:
        yield "Share the flow between two pumps."
    yield "Refer the duty to the maker."
