"""From a transfer design's numbers to its result, in words and blocks."""

from __future__ import annotations

from hydrowiz.applications.questions import sources
from hydrowiz.applications.transfer import checks, sheets
from hydrowiz.applications.transfer.checks import RuleFinding
from hydrowiz.applications.transfer.cures import cures
from hydrowiz.applications.transfer.equipment import bypass_valve, equipment_table, least_height, pick_of, special_needs
from hydrowiz.applications.transfer.inputs import read_inputs
from hydrowiz.applications.transfer.installation import installation
from hydrowiz.applications.transfer.model import TransferDesign
from hydrowiz.applications.transfer.quotation import quotation
from hydrowiz.applications.transfer.trials import PumpTrial
from hydrowiz.applications.transfer.us_units import BulletinDisplay, value
from hydrowiz.applications.transfer.warnings import warnings
from hydrowiz.applications.transfer.wording import fault_clause, sentence
from hydrowiz.applications.transfer.working import working
from hydrowiz.errors import InputError, listed
from hydrowiz.forms.case import Case
from hydrowiz.physics.pumps import transfer
from hydrowiz.results.result import Block, Candidate, Card, Notice, Result, Sheet, Solution, Value, pairs_table
from hydrowiz.units import kinds

_IN_VERDICT = 2  # how many faults the verdict names


def solve(case: Case) -> Solution:
    """Check the lines, and pick a pump if the discharge is given."""
    inputs, say = read_inputs(case), BulletinDisplay(case.show)
    if not inputs.inlet and not inputs.has_discharge:
        cure = "Describe the inlet (inlet.size, inlet.length) or the discharge, or give this pressure."
        raise InputError("missing", f"There is nothing to work out. {cure}", "differential_pressure")
    design = TransferDesign(inputs)
    faults = [
        Notice(fault.rule.code, sentence(fault_clause(design, design.best, fault, say))) for fault in design.faults
    ]
    untold = {fault.rule.code for fault in _faults_to_report(design)[_IN_VERDICT:]}
    result = Result(
        status="fails" if design.faults else "ok",
        verdict=(verdict := _verdict(design, say)),
        notes=_notes(design, say),
        card=_card(design, verdict),
        status_line=_status_line(design, say),
        values=_values(design),
        pick=pick_of(design, say),
        candidates=[_candidate(design, trial, say) for trial in design.trials],
        warnings=[*faults, *warnings(design, say)],
        said_in_verdict=[fault.code for fault in faults if fault.code not in untold],
        checks=[finding.as_check() for finding in design.findings],
        sources=[f"{sources.SMITH}, with its misprints corrected", "Saturation properties: CoolProp"],
    )
    return Solution(result, _sheets(case, design, result), (lambda: cures(case, design)) if design.faults else None)


def _values(design: TransferDesign) -> dict[str, Value]:
    values = {}
    if design.inlet and (supply := design.supply):
        values["inlet_equivalent_length"] = value("Inlet, as straight pipe", design.inlet.length, kinds.LENGTH)
        values["required_height"] = value("Height needed", supply.required, kinds.LENGTH)
        values["required_height_darcy"] = value("Height needed, by Darcy-Weisbach", supply.darcy, kinds.LENGTH)
        if design.inlet.height is not None:
            values["vapor_fraction"] = Value("Capacity lost to boiling", supply.vapor, kinds.PERCENT)
    if design.lines:
        values["design_pressure"] = value("Pressure at the wanted flow", design.pressure, kinds.DIFFERENCE)
        values["bypass_setting"] = value("Bypass setting", design.setting, kinds.DIFFERENCE)
    if best := design.best:
        point = best.point
        values["nominal_flow"] = value("Nominal flow", best.nominal, kinds.FLOW)
        values["delivered_flow"] = value("Delivered flow", point.delivered, kinds.FLOW)
        values["bypassed_flow"] = value("Returned by the bypass", point.returned, kinds.FLOW)
        values["operating_pressure"] = value("Operating pressure", point.pressure, kinds.DIFFERENCE)
        values["shaft_power"] = value("Shaft power", transfer.shaft_power(best.nominal, point.pressure), kinds.POWER)
        if best.motor:
            values["motor_power"] = value("Motor", best.motor, kinds.POWER)
        if design.inputs.flow and best.liquid_share == 1:
            speed = design.speed_for_wanted(best.model)
            values["speed_for_flow"] = value("Speed for just the wanted flow", speed, kinds.SPEED)
    if minutes := design.fill_minutes:
        values["fill_time"] = value("Time to fill to 80%", 60 * minutes, kinds.TIME)
    return values


def _faults_to_report(design: TransferDesign) -> list[RuleFinding]:
    """The faults worth telling. That no pump suits goes without saying once the reason is known."""
    return [fault for fault in design.faults if fault.rule is not checks.ANY_PUMP] or design.faults


def _verdict(design: TransferDesign, say: BulletinDisplay) -> str:
    if design.faults:
        clauses = "; ".join(
            fault_clause(design, design.best, fault, say) for fault in _faults_to_report(design)[:_IN_VERDICT]
        )
        more = " The warnings give its other faults." if _faults_to_report(design)[_IN_VERDICT:] else ""
        return f"The design does not work: {clauses}.{more}"
    if best := design.best:
        delivers = f"delivers {say.flow(best.point.delivered)} at {say.pressure(best.point.pressure)}"
        return f"Pump {best.title} {delivers}.{_conditions(design, best, say)}"
    assert design.inlet and design.supply
    has = "" if design.inlet.height is None else f", and it has {say.length(design.inlet.height)}"
    needs = say.length(design.supply.required)
    return f"At {say.flow(design.flow)} the inlet needs {needs} of liquid above the pump{has}."


def _notes(design: TransferDesign, say: BulletinDisplay) -> list[str]:
    """How the pump is driven and guarded, and how long a fill takes."""
    if design.faults or not (best := design.best):
        return []
    valve = bypass_valve(design, best)
    motor = f"a {say.motor(best.motor)} motor" if best.motor else "a motor from the maker"
    bypass = f" and a {valve.model} bypass valve" if valve else ""
    supply = f" ({best.hertz} Hz)" if best.hertz and not design.inputs.speed else ""
    fill = [f"A fill takes {say.minutes(design.fill_minutes)}."] if design.fill_minutes else []
    return [f"Run it at {say.speed(best.speed)}{supply}, with {motor}{bypass}.", *fill]


def _card(design: TransferDesign, verdict: str) -> Card:
    if design.faults:
        return Card("DOES NOT WORK", lines=[verdict], tone="bad")
    return Card("FIT", f"pump {design.best.title}", [verdict]) if design.best else Card("THE INLET", lines=[verdict])


def _conditions(design: TransferDesign, best: PumpTrial, say: BulletinDisplay) -> str:
    """What else the design holds only with, as a sentence after a space."""
    needs = ["an equalizing line"] if design.inputs.equalized else []
    if height := least_height(design, best):
        needs.append(f"the tank's bottom {say.lift(height)} above the pump")
    needs += special_needs(design, best, say).values()
    return f" It needs {listed(needs, 'and')}." if needs else ""


def _status_line(design: TransferDesign, say: BulletinDisplay) -> str:
    parts = []
    if design.supply:
        parts.append(f"Inlet needs {say.length(design.supply.required)}")
    if design.lines:
        parts.append(f"{'line' if parts else 'Line'} {say.pressure(design.pressure)}")
    if design.faults:
        parts.append("does not work")
    elif design.best:
        parts.append(design.best.title)
    return " · ".join(parts)


def _candidate(design: TransferDesign, trial: PumpTrial, say: BulletinDisplay) -> Candidate:
    faults = trial.faults
    if not faults:
        return Candidate(trial.model.name, 1, fits=True, answers={} if trial.nameplate else {"model": trial.model.name})
    reasons = [fault_clause(design, trial, fault, say) for fault in faults]
    shared = fault_clause(design, None, faults[0], say, shared=True)
    return Candidate(trial.model.name, None, False, reasons, faults[0].rule.code, shared)


def _sheets(case: Case, design: TransferDesign, result: Result) -> list[Sheet]:
    say = BulletinDisplay(case.show)

    def summary(_: int) -> list[Block]:
        shown = {key: (item.label, case.show(item.si, item.kind)) for key, item in result.values.items()}
        if design.fill_minutes:
            shown["fill_time"] = result.values["fill_time"].label, say.minutes(design.fill_minutes)
        figures = pairs_table("Figures", list(shown.values()))
        return [equipment_table(design, design.best, say), figures] if design.best and result.pick else [figures]

    def install(index: int) -> list[Block]:
        is_suitable = design.trials and (design.trials[index].pump_suits or design.inputs.pump)
        return installation(design, design.trials[index] if is_suitable else None, say)

    found = [Sheet("Result", "summary", summary), Sheet("Losses", "proof", lambda _: sheets.losses(case, design))]
    if design.trials:
        found += [
            Sheet("Pumps", "models", lambda index: sheets.pumps(design, result.candidates, index, say)),
            Sheet("Plots", "proof", lambda index: sheets.curves(design, index, say), deciding=True),
        ]
    found.append(Sheet("Working", "working", lambda _: working(design, say)))
    found.append(Sheet("Install", "notes", install))
    if (best := design.best) and not design.faults:
        found.append(Sheet("Request for quotation", "paper", lambda _: quotation(case, design, best), part="quotation"))
    return found
