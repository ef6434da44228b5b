"""Put a duty's pick together as a Result."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache

from hydrowiz.applications.common import sources
from hydrowiz.applications.vessel import paperwork, sheets
from hydrowiz.applications.vessel.cures import cures
from hydrowiz.applications.vessel.duty import Duty, VesselBank
from hydrowiz.applications.vessel.pick import Picker, Trial
from hydrowiz.applications.vessel.warnings import pick_warnings, service_warnings, special_connection
from hydrowiz.core.result import Block, Candidate, Link, Notice, Pick, Result, Sheet, Status, Value, values_table
from hydrowiz.units import kinds

Blocks = Callable[[], Sequence[Block]]
_SOURCES = (sources.FLEXICRAFT, sources.COOLPROP, sources.FLUIDS)


def _shared_sheets(duty: Duty, what_if: Blocks | None) -> list[Sheet]:
    return [
        Sheet("Working", "working", lambda _: duty.working()),
        *([Sheet("What if", "explore", lambda _: what_if())] if what_if else []),
    ]


def not_needed(
    duty: Duty, values: Mapping[str, Value], lead: str, why: str, what_if: Blocks | None = None, *, plots: bool = False
) -> Result:
    """The result for a line that is safe without a vessel."""
    return Result(
        "not_needed",
        f"No vessel is needed: {why}.",
        f"{lead} · no vessel needed",
        values,
        warnings=list(duty.warnings(None, None)),
        sheets=[
            Sheet("Result", "summary", lambda _: [values_table("Figures", values, duty.show)]),
            *([Sheet("Plots", "proof", lambda _: duty.plots(None))] if plots else []),
            *_shared_sheets(duty, what_if),
        ],
        sources=_SOURCES,
    )


def vessel_result(duty: Duty, values: Mapping[str, Value], lead: str, what_if: Blocks | None = None) -> Result:
    """Pick a vessel, or check the installed one. `lead` opens the status line."""
    case, picker = duty.case, Picker(duty)
    installed = case.given("installed_model")
    trials = [picker.installed()] if installed else picker.trials()
    best = trials[0] if installed or not trials[0].faults else None
    if best and best.proof:
        best = trials[0] = best._replace(proof=duty.figures(best.unit, best.proof))
    status: Status = "ok" if best and not best.faults else "fails"
    by_hand = picker.by_hand()
    sized = duty.blocker is None
    if sized:
        values = {**values, "design_gas_volume": Value("Gas volume needed", duty.design_volume, kinds.NEED)}

    warnings = [*duty.warnings(best.unit if best else None, best.proof if best else None), *service_warnings(duty)]
    if best:
        warnings += pick_warnings(duty, best, trials)
    if best and by_hand and not installed and by_hand[:2] != best.unit[:2]:
        warnings.insert(0, _why_enlarged(duty, by_hand, best.unit))
    codes = {fault.code for trial in trials for fault in trial.faults}
    if status == "fails" and "unproven" in codes:
        warnings.insert(0, Notice("unproven", "The simulation did not finish within its bound, so nothing is proven."))
    if duty.blocker:
        warnings.insert(0, Notice(duty.blocker.code, f"No size helps: {duty.blocker.message}."))

    def unit_at(index: int) -> VesselBank | None:
        return trials[index].unit if sized else None

    words = "nothing fits" if not best else best.unit.title + ((" fails" if best.faults else " passes") * installed)
    needs = f"needs {duty.show(duty.design_volume, kinds.NEED)}" if sized else ""
    return Result(
        status,
        _verdict(duty, best, trials, installed),
        " · ".join(part for part in (lead, needs, words) if part),
        values,
        _pick(duty, best) if best else None,
        [
            Candidate(t.unit.model.name, None if t.faults else t.unit.number, not t.faults, _reasons(t.faults))
            for t in trials
        ],
        warnings,
        sheets=[
            Sheet("Result", "summary", lambda _: sheets.summary(duty, values, best, by_hand)),
            Sheet("Models", "models", lambda index: sheets.candidates(duty, trials, index), follows=True),
            Sheet("Plots", "proof", lambda index: duty.plots(unit_at(index)), follows=True),
            *_shared_sheets(duty, what_if),
            *([Sheet("Install", "notes", lambda _: paperwork.installation(duty, best.unit))] if best else []),
            Sheet("Request for quotation", "paper", lambda _: paperwork.quotation(duty, best)),
            *(
                [Sheet("Purchase specification", "paper", lambda _: paperwork.specification(duty, best))]
                if best and status == "ok"
                else []
            ),
        ],
        sources=_SOURCES,
        link=_gauge_link(duty, best.unit) if best else None,
        cures=cache(lambda: cures(duty, codes)) if status == "fails" else None,
    )


def _reasons(faults: Sequence[Notice]) -> list[str]:
    return [fault.message for fault in faults]


def _why_enlarged(duty: Duty, by_hand: VesselBank, unit: VesselBank) -> Notice:
    need = duty.show(duty.design_volume, kinds.NEED)
    if duty.gas_share < 1:
        need += f" of gas, or {duty.show(duty.design_volume / duty.gas_share, kinds.NEED)} with the liquid fill"
    if by_hand.volume * duty.gas_share >= duty.design_volume:
        why = "that does not pass the proof"
    elif duty.design_volume == duty.hand_need():
        why = f"gas that warms with the line needs {need}"
    else:
        why = f"the proof needs {need}"
    return Notice("pick_enlarged", f"The hand method alone would pick {by_hand.title}, but {why}: hence {unit.title}.")


def _verdict(duty: Duty, best: Trial | None, trials: Sequence[Trial], installed: bool) -> str:
    if duty.blocker and not best:
        return f"No vessel can do this: {duty.blocker.message}."
    if not best or not best.proof:
        need, rating = duty.show(duty.design_volume, kinds.NEED), duty.level(duty.rating + duty.case.atmosphere)
        nearest = min(
            trials,
            key=lambda t: (t.proof is None, max(duty.rating - (t.unit.model.rating or duty.rating), 0), -t.unit.volume),
        )
        return (
            f"Nothing in the catalog fits. The duty needs {need} of gas at a rating of {rating};"
            f" for the nearest, {nearest.unit.model.title}: {nearest.faults[0].message}."
        )
    unit = best.unit
    special = special_connection(duty, unit)
    name = f"{unit.title}{f' with a {special} connection (on request)' if special else ''}"
    assumed = "if " * (installed and not duty.case.given("precharge"))
    subject = f"{name}, {assumed}precharged to {duty.level(duty.charge.pressure)},"
    if best.faults:
        return f"The installed {subject} does not pass: {'; '.join(_reasons(best.faults))}."
    return f"{'The installed ' * installed}{subject} {duty.claim(best.proof)}."


def _pick(duty: Duty, best: Trial) -> Pick:
    unit, model, proof, case = best.unit, best.unit.model, best.proof, duty.case
    assert proof
    details: dict[str, Value | str | bool | list[str] | None] = {
        "precharge": Value("Precharge", duty.charge.pressure, kinds.PRESSURE),
        "precharge_temperature": Value("Precharge is stated at", duty.charge.temperature, kinds.TEMPERATURE),
        "precharge_at_20c": Value("Precharge at 20 °C", duty.shop_precharge, kinds.PRESSURE),
        "proven": not best.faults,
        "rating": Value("Rating", duty.nameplate(model), kinds.PRESSURE),
        "gas_volume": Value("Gas volume", unit.volume * duty.gas_share, kinds.VOLUME),
        "separator": duty.separator,
        "housing": case["housing"],
        "connection": case["connection"] or model.connection or None,
        "connection_size": f"{unit.port:g}" if unit.port else None,
        "connection_on_request": bool(special_connection(duty, unit)),
    }
    if duty.gas_share < 1:
        details["liquid_fill"] = Value("Liquid fill", unit.volume * (1 - duty.gas_share), kinds.VOLUME)
    if model.weight:
        details["weight"] = Value("Weight", unit.number * model.weight, kinds.WEIGHT)
    figures = {
        "peak_pressure": Value("Peak pressure", proof.peak, kinds.PRESSURE),
        "min_pressure": Value("Lowest pressure", proof.lowest, kinds.PRESSURE),
        "displacement": Value("Liquid taken in", proof.liquid, kinds.VOLUME),
    }
    if proof.ambient_peak:
        figures["ambient_peak_pressure"] = Value("Peak in the worst ambient", proof.ambient_peak, kinds.PRESSURE)
    return Pick(model.name, unit.number, details, {**figures, **proof.extra})


def _gauge_link(duty: Duty, unit: VesselBank) -> Link:
    show, case = duty.show, duty.case
    answers = {
        "precharge": show.typed(duty.charge.pressure, kinds.PRESSURE, 6),
        "temperature": show.typed(duty.charge.temperature, kinds.TEMPERATURE, 6),
        "rating": show.typed(duty.nameplate(unit.model), kinds.PRESSURE, 6),
        "tolerance": duty.tolerance,
    }
    site = case.kept(("altitude", "atmospheric_pressure", "tag"))
    return Link("Gauge check", "precharge", answers | site)
