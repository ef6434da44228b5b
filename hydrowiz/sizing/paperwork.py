"""From a pick to an order: the request for quotation and the purchase specification."""

from __future__ import annotations

from hydrowiz.core.describe import label_of, shown
from hydrowiz.core.project import PROJECT_KEYS
from hydrowiz.core.result import Block, Column, Notes, Table, pairs_table
from hydrowiz.sizing import wording
from hydrowiz.sizing.presentation import Account
from hydrowiz.sizing.requirement import Choice, Trial
from hydrowiz.sizing.sheets import unit_rows
from hydrowiz.units import kinds

# These steer the search or the proof, and mean nothing to a maker.
_OURS = ("max_units", "polytropic_exponent", "inlet_loss", "installed_model", "installed_count", "acceleration_factor")
_QUOTED = ("Model", "Precharge", "Level", "Connection", "Liquid fill", "Liquid taken in")
_VACUUM = "The pressure can fall under the atmosphere's. Each unit shall bear a full vacuum on its liquid side."
_STAMPS = {
    "none": "No code stamp is asked for. The supplier shall say if the law at the site requires one.",
    "ASME": "Each unit shall bear the ASME code stamp, and come with its data report.",
    "Canadian registration": "The design shall hold a Canadian registration number for the province of use.",
}


def quotation(account: Account) -> list[Block]:
    """Every field of the maker's data sheet. A field with no answer is left blank, to be filled in by hand."""
    case, words = account.case, account.duty.words
    entries = [entry for entry in case.entries() if entry.key not in _OURS]
    customer = [(entry.question.label, entry.text) for entry in entries if entry.key in PROJECT_KEYS]
    wanted = ("connection", "connection_size", "relief_pressure", "min_ambient", "max_ambient")
    fields = [
        (label_of(case, entry), shown(case, entry))
        for entry in entries
        if entry.key not in PROJECT_KEYS and (entry.value is not None or entry.key in wanted)
    ]
    half = (len(fields) + 1) // 2
    two_up = [[*left, *right] for left, right in zip(fields[:half], [*fields[half:], ("", "")], strict=False)]
    sheet = f" (the fields of data sheet {words.data_sheet})" if words.data_sheet else ""
    return [
        pairs_table("From", customer),
        pairs_table(f"Please quote: {words.name}", _asked_for(account)),
        Table(f"Service data{sheet}", [Column("Field"), Column("Value")] * 2, two_up),
    ]


def _asked_for(account: Account) -> list[tuple[str, str]]:
    requirement, best, rows = account.requirement, account.sizing.best, []
    if requirement.blocker is None:
        rows.append(("Gas volume, at least", f"{account.show(account.design_volume, kinds.NEED)} in all"))
        if requirement.gas_share < 1:
            whole = account.show(account.design_volume / requirement.gas_share, kinds.NEED)
            rows.append(("Volume with the liquid fill, at least", f"{whole} in all"))
    rows.append(("Rating, at least", account.level(requirement.nameplate())))
    if best and best.fits:
        rows += [(label, text) for label, text in unit_rows(account, best).items() if label in _QUOTED]
        if best.choice.return_orifice:
            orifice = f"{wording.orifice_words(account, best.choice)}. {account.duty.without_orifice}"
            rows.append((account.duty.words.orifice.capitalize(), orifice.strip()))
        rows += [("Note", note) for note in account.duty.order_notes]
    return rows


def specification(account: Account, best: Trial) -> list[Block]:
    """A purchase specification with this case's figures."""
    service, requirement, show, choice = account.service, account.requirement, account.show, best.choice
    assert best.verification
    span = " to ".join(dict.fromkeys(show(t, kinds.TEMPERATURE) for t in (service.coldest, service.hottest)))
    liquid = service.fluid if service.fluid and service.fluid != "other" else "the liquid of the service data"
    housing = "stainless steel" if service.housing == "stainless" else service.housing
    clauses = [
        *_supply_clauses(account, choice),
        *account.duty.order_notes,
        f"Each unit shall be rated for at least {account.level(requirement.nameplate(choice.model))}. The duty needs"
        f" {account.level(requirement.nameplate())} at {span}.",
    ]
    precharged = choice.liquid_level is None
    if best.verification.lowest < service.atmosphere or (precharged and choice.charge.pressure < service.atmosphere):
        clauses.append(_VACUUM)
    clauses += [
        f"The housing shall be of {housing}. Every wetted part shall suit {liquid}, and the supplier shall confirm"
        " this in writing.",
        *_connection_clauses(account, choice),
        *_charge_clauses(account, choice),
        f"By our calculation the unit {wording.performance_words(account, best)}. The supplier shall confirm this.",
    ]
    if service.fluid == "liquid oxygen":
        clauses.append("Each unit shall be cleaned and sealed for oxygen service.")
    marks = "rating and precharge" if precharged else "rating and volume"
    clauses += [
        _STAMPS[service.code_stamp],
        f"Each unit shall be pressure-tested, and carry a nameplate with model, serial number, {marks}.",
        "Deliver a dimensioned drawing, the test certificate, and instructions for charging.",
    ]
    return [Notes("Requirements", clauses, numbered=True)]


def _supply_clauses(account: Account, choice: Choice) -> list[str]:
    show, model, separator = account.show, choice.model, account.service.separator
    name = account.duty.words.name + ("s" if choice.number > 1 else "")
    volume, needed = show(model.gas_volume, kinds.NEED), show(account.design_volume, kinds.NEED)
    offer = f"{model.title}, or an equal that meets every clause here."
    if separator == "none":
        return [
            f"Supply {choice.number} {name} with air directly on the liquid: {offer}",
            f"Each unit shall hold at least {volume}. The duty needs {needed} in all.",
        ]
    return [
        f"Supply {choice.number} gas-charged {name} with a {separator} between gas and liquid: {offer}",
        f"Each unit shall hold at least {volume} when empty of process liquid, and take in at least"
        f" {show(model.max_displacement, kinds.NEED)} without harm. The duty needs {needed} of gas in all.",
    ]


def _connection_clauses(account: Account, choice: Choice) -> list[str]:
    if connection := wording.connection_words(account, choice):
        clauses = [f"The liquid connection shall be {connection}, with no narrower bore inside."]
    else:
        clauses = ["The supplier shall state the liquid connection, which shall be no narrower than the pipe."]
    if choice.return_orifice:
        words = (
            f"Supply one {account.duty.words.orifice} of {wording.orifice_words(account, choice)} bore, with the check"
            f" valve that lets the liquid pass it freely the other way. {account.duty.without_orifice}"
        )
        clauses.append(words.strip())
    return clauses


def _charge_clauses(account: Account, choice: Choice) -> list[str]:
    if choice.liquid_level is not None:
        return [
            f"Each unit shall have a level gauge, level switches and a compressor that keep it"
            f" {wording.level_words(account, choice)}."
        ]
    clauses = [
        f"Each unit shall be charged with dry nitrogen to {wording.precharge_words(account, choice)}, and have a"
        " charging valve and a gauge on its gas side."
    ]
    if choice.gas_share < 1:
        fill = account.show(choice.model.gas_volume * (1 - choice.gas_share), kinds.NEED)
        clauses.append(f"Each bladder shall hold {fill} of liquid with its gas.")
    return clauses
