"""Put a duty's pick and its own words together as a Solution."""

from __future__ import annotations

from collections.abc import Sequence

from hydrowiz.equipment import sheets, upkeep, verdict, wording
from hydrowiz.equipment.bearing import Bearing
from hydrowiz.equipment.card import vessel_card
from hydrowiz.equipment.conditions import NO_DESIGN, ranges_words
from hydrowiz.equipment.cures import cures
from hydrowiz.equipment.installation import installation, placing
from hydrowiz.equipment.keys import CONDITIONS, MODEL, SEPARATOR, VAPOR_PRESSURE
from hydrowiz.equipment.paperwork import paper_sheets
from hydrowiz.equipment.presentation import Account, Presentation
from hydrowiz.equipment.requirement import CRYOGENIC, Trial, VesselChoice
from hydrowiz.equipment.vessels import Sizing, pick_by_hand
from hydrowiz.equipment.warnings import is_charge_assumed, pick_warnings, service_warnings
from hydrowiz.equipment.wetted_parts import housing_and_wetted_words, wetted_parts
from hydrowiz.forms.case import Case
from hydrowiz.forms.evaluate import solve
from hydrowiz.results.result import (
    BillItem,
    Block,
    Candidate,
    Card,
    Check,
    Detail,
    Fallback,
    NextStep,
    Notes,
    Notice,
    Pick,
    Result,
    Sheet,
    Solution,
    Value,
    values_table,
)
from hydrowiz.study.conditions import USUAL_CHARGE_LOSS, Ranges
from hydrowiz.units import kinds, si

_ONLY_SCREENED = "Choose this model to have it proven. Its precharge and its limits then stand here."


def no_vessel_needed(case: Case, duty: Presentation, why: str) -> Solution:
    """The solution for a line that is safe without a vessel."""
    words = f"No vessel is needed: {why}."
    notes = list(duty.notes)
    if ranges := duty.ranges:
        of_the_line = Ranges(0, 0, 0, wave_speed=ranges.wave_speed, pump_speed=ranges.pump_speed)
        of_the_line = of_the_line._replace(vapor_pressure=ranges.vapor_pressure)
        if covered := ranges_words(of_the_line, case.get(VAPOR_PRESSURE), case.show):
            notes.append(f"That holds with {covered}.")
    if name := case.get(MODEL):
        notes.append(f"So the model that you chose, {name}, is not used.")
    result = Result(
        "not_needed",
        _qualified(case, words),
        f"{duty.lead} · no vessel needed",
        duty.values,
        warnings=list(duty.warnings),
        links=list(duty.links),
        sources=duty.words.sources,
        notes=notes,
    )
    card = Card("NO VESSEL NEEDED", lines=[_qualified(case, f"{why[0].upper()}{why[1:]}.")])
    tabs = [Sheet("Result", "summary", lambda _: [values_table("Figures", duty.values, case.show), *_further(duty)])]
    if plots := duty.plots:
        tabs.append(Sheet("Plots", "proof", lambda _: plots(None), deciding=True))
    cures = duty.cures
    find = (lambda: [cure for cure in cures() if cure]) if cures else None
    return Solution(result, [*tabs, *_working_sheets(duty)], find, card=lambda: card)


def vessel_solution(case: Case, sizing: Sizing, duty: Presentation) -> Solution:
    """The solution for a pick, or for the check of an installed unit."""
    account, best = Account(case, sizing, duty, case.show, {}, _recharged(case, sizing)), sizing.best
    values = dict(duty.values)
    if sizing.requirement.blocker is None:
        values["design_gas_volume"] = Value("Gas volume needed", account.design_volume, account.need_kind)
    if account.recharged:
        values["best_precharge"] = Value("Best precharge", account.recharged.charge.pressure, kinds.PRESSURE)
    account = account._replace(duty=duty._replace(values=values))
    hand_figure = duty.values.get("required_gas_volume")
    by_hand = pick_by_hand(sizing.requirement, hand_figure.si) if hand_figure else None
    passes = best is not None and best.fits
    words, notes = verdict.verdict(account)
    result = Result(
        "ok" if passes else "fails",
        _qualified(case, words),
        verdict.status_line(account),
        account.duty.values,
        pick_of(account, best) if best else None,
        [_candidate(account, trial) for trial in sizing.trials],
        _warnings(account, by_hand),
        checks=_checks(account, sizing.trials[0]) if best or account.service.adopted else (),
        links=[*duty.links, *_gauge_links(account)],
        sources=duty.words.sources,
        said_in_verdict=[blocker.code] if (blocker := sizing.requirement.blocker) else [],
        notes=notes,
    )
    bearing = Bearing(account, duty.retrial) if best and duty.retrial else None
    return Solution(
        result,
        _sheets(account, by_hand, result, bearing),
        lambda: cures(account),
        _bladder_instead(account),
        limits=bearing.added_to if bearing else None,
        card=lambda: vessel_card(account),
        unit=bearing,
    )


def _bladder_instead(account: Account) -> Fallback | None:
    """A bellows is only our default. Where none suits a duty that some vessel can do, a bladder is tried."""
    case = account.case
    if account.sizing.best or any(trial.fits for trial in account.sizing.trials):
        return None
    if account.requirement.blocker or not case.catalog.built_in:
        return None
    if account.service.separator != "bellows" or case.given(SEPARATOR) or account.service.coldest < CRYOGENIC:
        return None
    return Fallback("separator", "bladder", "no bellows suits", verdict.why_no_bellows(account))


def _qualified(case: Case, words: str) -> str:
    return f"{words} {NO_DESIGN}" if case.get(CONDITIONS) == "nominal" else words


def _recharged(case: Case, sizing: Sizing) -> VesselChoice | None:
    """An installed unit with the charge that it should have: the duty's own, unless only the one found passes."""
    service, as_found = sizing.requirement.service, sizing.trials[0].choice
    if not service.installed or as_found.liquid_level is not None:
        return None
    if not service.precharge_given:
        return as_found
    # A charge that is yet to be given should bear the usual loss, as a design's does, if the unit has room for that.
    may_leak = case.get(CONDITIONS) == "service" and not case.given("charge_loss")
    for loss in [{"charge_loss": f"{USUAL_CHARGE_LOSS:.0%}"}] * may_leak + [{}]:
        if (ideal := solve(case.varied(loss, ("precharge",)))).status == "ok":
            break
    if sizing.trials[0].fits and ideal.status != "ok":
        return as_found
    if not ideal.pick:
        return None
    precharge, fill = ideal.pick.details["precharge"], ideal.pick.details.get("liquid_fill")
    assert isinstance(precharge, Value)
    gas_share = 1 - fill.si / as_found.volume if isinstance(fill, Value) else 1.0
    return as_found._replace(charge=as_found.charge._replace(pressure=precharge.si), gas_share=gas_share)


def _checks(account: Account, trial: Trial) -> list[Check]:
    """Each check at its worst, those that fail first."""
    passed = [check for check in trial.verification.checks if check.passed] if trial.verification else []
    return [wording.with_condition(account, trial, check) for check in (*trial.faults, *passed)]


def _candidate(account: Account, trial: Trial) -> Candidate:
    name = trial.choice.model.name
    if trial.fits:
        answers = {} if account.service.installed else {"model": name, "count": str(trial.choice.number)}
        return Candidate(name, trial.choice.number, True, answers=answers)
    return Candidate(name, None, False, wording.reasons(account, trial), *wording.shared_reason(account, trial))


def _warnings(account: Account, by_hand: VesselChoice | None) -> list[Notice]:
    best, blocker, warnings = account.sizing.best, account.requirement.blocker, []
    if blocker:
        warnings.append(Notice(blocker.code, f"No size helps: {wording.check_words(account, blocker)}."))
    unproven = any(check.code == "unproven" for trial in account.sizing.trials for check in trial.faults)
    if unproven and not (best and best.fits):
        warnings.append(Notice("unproven", "The simulation did not finish within its bound, so nothing is proven."))
    is_our_pick = not account.service.installed and not account.service.adopted
    if best and by_hand and is_our_pick and by_hand.title != best.choice.title:
        warnings.append(Notice("pick_enlarged", verdict.why_enlarged(account, by_hand, best.choice)))
    said_by_duty = {notice.code for notice in account.duty.warnings}
    shared = [notice for notice in service_warnings(account.service, account.show) if notice.code not in said_by_duty]
    warnings += [*account.duty.warnings, *shared]
    return [*warnings, *pick_warnings(account, best)] if best else warnings


def _further(duty: Presentation) -> Sequence[Block]:
    return duty.further() if duty.further else ()


def _working_sheets(duty: Presentation, bearing: Bearing | None = None) -> list[Sheet]:
    def what_if(_: int) -> list[Block]:
        return [*(upkeep.what_if(bearing) if bearing else ()), *(duty.what_if() if duty.what_if else ())]

    tabs = [Sheet("Working", "working", lambda _: duty.working())]
    if bearing or duty.what_if:
        tabs.append(Sheet("What if", "explore", what_if))
    return tabs


def _sheets(account: Account, by_hand: VesselChoice | None, result: Result, bearing: Bearing | None) -> list[Sheet]:
    trials, best, plots = account.sizing.trials, account.sizing.best, account.duty.plots

    def plots_of(index: int) -> Sequence[Block]:
        return plots(None if account.requirement.blocker else trials[index].choice) if plots else ()

    def install(index: int) -> list[Block]:
        # A model that does not fit is not to be installed, so the pick's instructions stay.
        if index and trials[index].fits:
            return [placing(account, trials[index].choice), Notes("Charging", [_ONLY_SCREENED])]
        return installation(account, trials[0].choice, bearing)

    tabs = [
        Sheet("Result", "summary", lambda _: [*sheets.summary(account, by_hand), *_further(account.duty)]),
        Sheet("Models", "models", lambda index: sheets.models(account, result.candidates, index)),
        Sheet("Plots", "proof", plots_of, deciding=True),
        *_working_sheets(account.duty, bearing),
    ]
    if best:
        tabs.append(Sheet("Install", "notes", install))
    tags = [Sheet("Tag", "paper", lambda _: upkeep.tag(bearing), part="tag")] if bearing else []
    return [*tabs, *paper_sheets(account), *tags]


def pick_of(account: Account, best: Trial) -> Pick:
    """What to buy, or the installed unit, as plain data."""
    choice, found = best.choice, best.verification
    assert found
    figures = {
        "peak_pressure": Value("Peak pressure", found.peak, kinds.PRESSURE),
        "min_pressure": Value("Lowest pressure", found.lowest, kinds.PRESSURE),
        "displacement": Value("Liquid taken in", found.liquid, kinds.VOLUME),
    }
    if account.case.given("min_ambient") or account.case.given("max_ambient"):
        figures["ambient_peak_pressure"] = figures["peak_pressure"]._replace(label="Peak in the worst ambient")
    materials = () if account.service.installed else [*_materials(account, choice), *account.duty.materials]
    proof = {**figures, **found.extra}
    governing = [wording.with_condition(account, best, check) for check, _ in found.governing]
    return Pick(choice.model.name, choice.number, _details(account, best), proof, choice.title, materials, governing)


def _details(account: Account, best: Trial) -> dict[str, Detail]:
    choice, model, service = best.choice, best.choice.model, account.service
    details: dict[str, Detail]
    if choice.liquid_level is None:
        details = {
            "precharge": Value("Precharge", choice.charge.pressure, kinds.PRESSURE),
            "precharge_temperature": Value("Precharge is stated at", choice.charge.temperature, kinds.TEMPERATURE),
            "precharge_at_20c": Value("Precharge at 20 °C", wording.shop_precharge(choice), kinds.PRESSURE),
        }
    else:
        details = {"precharge": None, "liquid_level": Value("Liquid in service", choice.liquid_level, kinds.PERCENT)}
        details["gas"] = model.gas
    bore = choice.return_orifice
    details |= {
        "proven": best.fits,
        "rating": Value("Rating", account.requirement.nameplate(model), kinds.PRESSURE),
        "gas_volume": Value("Gas volume", choice.gas_volume, kinds.VOLUME),
        "separator": service.separator,
        "housing": service.housing,
        "wetted_materials": list(dict.fromkeys(part.material for part in wetted_parts(service, model))),
        "connection": service.connection or model.connection or None,
        "connection_size": f"{choice.port:g}" if choice.port else None,
        "connection_on_request": wording.is_on_request(account, choice),
        "return_orifice": Value(account.duty.words.orifice.capitalize(), bore, kinds.DIAMETER) if bore else None,
    }
    if special := wording.special_build(service):
        details["special_build"] = list(special)
    if is_charge_assumed(account):
        details["precharge_assumed"] = True
    if "best_precharge" in account.duty.values:
        details["best_precharge"] = account.duty.values["best_precharge"]
    if choice.gas_share < 1:
        details["liquid_fill"] = Value("Liquid fill", choice.volume - choice.gas_volume, kinds.VOLUME)
    if model.weight:
        details["weight"] = Value("Weight", choice.number * model.weight, kinds.WEIGHT)
    return details | dict(account.duty.details)


def _materials(account: Account, choice: VesselChoice) -> list[BillItem]:
    """The lines of the bill of materials: the units, and their orifice."""
    service, model = account.service, choice.model
    connection = (f"NPS {choice.port:g}" if choice.port else "", service.connection or model.connection)
    build = (
        "no separator" if service.separator == "none" else service.separator,
        account.level(account.requirement.nameplate(model)),
        *housing_and_wetted_words(service, model),
        " ".join(filter(None, connection)),
        "connection on request" if wording.is_on_request(account, choice) else "",
        *wording.special_build(service),
    )
    charge = (
        account.level(choice.charge.pressure)
        if choice.liquid_level is None
        else f"{wording.level_percent(choice)} full"
    )
    lines = [BillItem(model.name, choice.number, ", ".join(filter(None, build)), charge)]
    if choice.return_orifice:
        bore = f"{wording.orifice_words(account, choice)} bore, with its check valve"
        lines.append(BillItem(account.duty.words.orifice.capitalize(), 1, bore))
    return lines


def _gauge_links(account: Account) -> list[NextStep]:
    best, show = account.sizing.best, account.show
    choice = account.to_be_charged(best.choice) if best else None
    if not choice or choice.liquid_level is not None:
        return []
    charge = choice.charge
    answers = {
        "precharge": show.typed(charge.pressure, kinds.PRESSURE, 6),
        "temperature": show.typed(charge.temperature, kinds.TEMPERATURE, 6),
        "rating": show.typed(account.requirement.nameplate(choice.model), kinds.PRESSURE, 6),
        "tolerance": account.duty.words.tolerance,
    }
    if si.exceeds(account.service.atmosphere, charge.pressure):  # only a pump's inlet is ever charged to a vacuum
        answers["suction_unit"] = "yes"
    site = account.case.kept(("altitude", "atmospheric_pressure", "tag"))
    return [NextStep("Gauge check", "precharge", answers | site)]
