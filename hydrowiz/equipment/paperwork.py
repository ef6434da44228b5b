"""From a pick to an order: the request for quotation and the purchase specification."""

from __future__ import annotations

from collections.abc import Sequence

from hydrowiz.equipment import wording
from hydrowiz.equipment.card import as_on_the_card
from hydrowiz.equipment.installation import gas_supply
from hydrowiz.equipment.installed import keys_of_installed_unit
from hydrowiz.equipment.margins import Tried, margin_blocks
from hydrowiz.equipment.order import least_unit
from hydrowiz.equipment.presentation import Account
from hydrowiz.equipment.quotation import (
    VACUUM_CLAUSE,
    bears_vacuum,
    design_pressure_words,
    intake_words,
    port_words,
    quotation,
    temperature_range,
)
from hydrowiz.equipment.requirement import Trial, VesselChoice
from hydrowiz.equipment.wetted_parts import housing_words, wetted_words
from hydrowiz.forms.evaluate import outcome_of
from hydrowiz.results.result import Block, Notes, Sheet

_STAMPS = {
    "none": "No code stamp is asked for. The supplier shall say if the law at the site requires one.",
    "ASME": "Each unit shall bear the ASME code stamp, and come with its data report.",
    "PED": "Each unit shall conform to the Pressure Equipment Directive, 2014/68/EU. If its category calls for it, it"
    " shall bear the CE mark and come with its declaration of conformity.",
    "Canadian registration": "The design shall hold a Canadian registration number for the province of use.",
}


def paper_sheets(account: Account) -> list[Sheet]:
    """The request for quotation and, for a unit that passes, the specification.

    An installed unit is as it was found, so its paper is for the new unit that the case would get without it.
    """
    best = account.sizing.best

    def request(_: int) -> Sequence[Block]:
        return _for_a_new_unit(account, "quotation") if account.service.installed else quotation(account)

    def clauses(_: int) -> Sequence[Block]:
        assert best
        return _for_a_new_unit(account, "specification") if account.service.installed else specification(account, best)

    sheets = [Sheet("Request for quotation", "paper", request, part="quotation")]
    if best and best.verification and len(best.verification.tried) > 1:
        sheets.append(Sheet("Conditions", "paper", lambda _: _conditions(account, best)))
    if best and best.fits:
        sheets.append(Sheet("Purchase specification", "paper", clauses, part="specification"))
    return sheets


def _conditions(account: Account, best: Trial) -> list[Block]:
    assert best.verification
    governing = best.verification.governing
    tried = [
        Tried(condition, checks, [check.code for check, worst in governing if worst == condition])
        for condition, checks in best.verification.tried
    ]
    return margin_blocks(account.show, tried)


def _for_a_new_unit(account: Account, part: str) -> Sequence[Block]:
    outcome = outcome_of(account.case.varied({}, keys_of_installed_unit(account.case)))
    for sheet in outcome.sheets:
        if sheet.role == "paper" and sheet.part == part:
            return [Notes("", ["This is for a new unit in place of the installed one."]), *sheet.build(0)]
    return [Notes("", [f"There is no new unit to order. {outcome.result.verdict}"])]


def specification(account: Account, best: Trial) -> list[Block]:
    """A purchase specification with this case's figures."""
    service, requirement, choice = account.service, account.requirement, best.choice
    liquid = service.fluid if service.fluid and service.fluid != "other" else "the buyer's liquid"
    housing = housing_words(service, choice.model)
    needed = design_pressure_words(account)
    rating = account.level(requirement.nameplate(choice.model)) if choice.model.rating else needed
    clauses = [
        *_supply_clauses(account, choice),
        *account.duty.order_notes,
        f"Each unit shall be rated for at least {rating}. The duty needs {needed} at {temperature_range(account)}.",
    ]
    precharged = choice.liquid_level is None
    if bears_vacuum(account, best):
        clauses.append(VACUUM_CLAUSE)
    clauses += [
        f"The housing shall be of {housing}. The wetted parts shall be: {wetted_words(service, choice.model)}. The"
        f" supplier shall confirm in writing that they suit {liquid}.",
        *_connection_clauses(account, choice),
        *_charge_clauses(account, choice),
        f"By our calculation the unit {wording.performance_words(account, best)}. The supplier shall confirm this.",
    ]
    clauses += wording.special_build(service).values()
    marks = "rating and precharge" if precharged else "rating and volume"
    clauses += [
        _STAMPS[service.code_stamp],
        f"Each unit shall be pressure-tested, and carry a nameplate with model, serial number, {marks}.",
        "Deliver a dimensioned drawing, the test certificate, and instructions for charging.",
    ]
    return [Notes("Requirements", clauses, numbered=True)]


def _supply_clauses(account: Account, choice: VesselChoice) -> list[str]:
    model, separator = choice.model, account.service.separator
    name = account.duty.words.name + ("s" if choice.number > 1 else "")
    volume, needed = account.volume(model.gas_volume), account.need((least_unit(account) or choice).volume)
    offer = f"{model.title}, or an equal that meets every clause here."
    if separator == "none":
        return [
            f"Supply {choice.number} {name} with {model.gas} directly on the liquid: {offer}",
            f"Each unit shall hold at least {volume}. The duty needs {needed} in all.",
        ]
    return [
        f"Supply {choice.number} gas-charged {name} with a {separator} between gas and liquid: {offer}",
        f"Each unit shall hold at least {volume} when empty of process liquid, and take in at least"
        f" {intake_words(choice)} of its volume without harm."
        f" The duty needs {needed} in all.",
    ]


def _connection_clauses(account: Account, choice: VesselChoice) -> list[str]:
    if wording.connection_words(account, choice):
        clauses = [f"The liquid connection shall be {port_words(account, choice)}. No bore inside shall be narrower."]
    else:
        no_narrower = ", which shall be no narrower than the pipe" if account.service.has_pipe else ""
        clauses = [f"The supplier shall state the liquid connection{no_narrower}."]
    if choice.return_orifice:
        words = (
            f"Supply one {account.duty.words.orifice} of {wording.orifice_words(account, choice)} bore, with the check"
            f" valve that lets the liquid pass it freely the other way. {account.duty.without_orifice}"
        )
        clauses.append(words.strip())
    return clauses


def _charge_clauses(account: Account, choice: VesselChoice) -> list[str]:
    if choice.liquid_level is not None:
        return [
            f"Each unit shall have a level gauge, level switches and {gas_supply(choice.model)} that keep it"
            f" {wording.level_words(account, choice)}."
        ]
    clauses = [
        f"Each unit shall be charged with {account.duty.words.gas} to"
        f" {wording.precharge_words(account, as_on_the_card(account, choice))},"
        " and have a charging valve and a gauge on its gas side."
    ]
    if choice.gas_share < 1:
        fill = account.need(choice.model.gas_volume * (1 - choice.gas_share))
        clauses.append(f"Each bladder shall hold {fill} of liquid with its gas.")
    return clauses
