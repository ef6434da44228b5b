"""The verdict on a vessel, and the status line."""

from __future__ import annotations

from collections.abc import Sequence

from hydrowiz.equipment import wording
from hydrowiz.equipment.presentation import Account
from hydrowiz.equipment.requirement import Trial, VesselChoice
from hydrowiz.equipment.warnings import is_charge_assumed
from hydrowiz.equipment.wetted_parts import what_suits_words
from hydrowiz.results.result import Check

_REAL_GAS_LEEWAY = 1.01  # real nitrogen alone moves a hand figure by about this much
_PLAIN_RULES = ("rating", "charge_rating", "wide_port", "narrow_port", "wetted_material", "wetted_heat")
RULES = {
    "rating": "the rating",
    "charge_rating": "the rating",
    "relief_lifts": "the relief valve's setting",
    "wide_port": "the width of the port",
    "narrow_port": "the width of the port",
    "wetted_material": "the wetted material",
    "wetted_heat": "the wetted material",
    "displacement": "the liquid to be taken in",
    "stop": "the liquid to be taken in",
    "seat": "staying off the seat",
    "peak": "the pressure limit",
    "lowest": "the lowest pressure allowed",
    "fatigue": "the pipe's fatigue",
    "reserve": "the reserve of liquid",
}


def verdict(account: Account) -> tuple[str, list[str]]:
    """What to buy and what it achieves, or why nothing will do; and the notes that go with that."""
    best, blocker = account.sizing.best, account.requirement.blocker
    if not best and blocker:
        why, notes = _failure(account, None, [blocker])
        return f"No vessel can do this: {why}.", notes
    if not best and account.service.adopted:
        chosen = account.sizing.trials[0]
        why, notes = _failure(account, chosen, chosen.faults)
        return f"{chosen.choice.title} does not fit: {why}.", notes
    if not best:
        return _nothing_fits(account)
    subject = _subject(account, best.choice)
    if not best.fits:
        why, notes = _failure(account, best, best.faults)
        return f"{subject} does not pass: {why}.", notes
    words = f"{subject} {wording.achievement(account, best)}."
    return f"{words} {what_sets_the_size(account, best)}".strip(), list(account.duty.notes)


def _failure(account: Account, trial: Trial | None, faults: Sequence[Check]) -> tuple[str, list[str]]:
    """The first fault in few words, and sentences on its condition and on the other faults."""
    number, first = trial.choice.number if trial else 1, wording.with_condition(account, trial, faults[0])
    notes = [f"That is with {first.condition}."] if first.condition else []
    if trial and len(faults) > 1:
        notes.append(f"Also: {'; '.join(wording.reasons(account, trial)[1:])}.")
    return wording.check_words(account, first._replace(condition="", time=None), number), notes


def _next_smaller(account: Account, best: Trial) -> Trial | None:
    """The failed trial that tells why nothing smaller was picked."""
    pick = best.choice
    smaller = [
        trial
        for trial in account.sizing.trials
        if trial.choice.model.gas_volume < pick.model.gas_volume and (trial.with_fewer or not trial.fits)
    ]
    # A model that a plain rule shuts out matters only if it would have been large enough.
    shut_out = [trial for trial in smaller if not trial.fits and trial.faults[0].code in _PLAIN_RULES]
    others = [trial.with_fewer or trial for trial in smaller if trial.fits or trial.faults[0].code not in _PLAIN_RULES]
    rival = best.with_fewer or max(others, key=lambda trial: trial.choice.model.gas_volume, default=None)
    if pick.number == 1 and not (rival and rival.choice.model.gas_volume >= account.design_volume):
        enough = (
            trial for trial in shut_out if trial.choice.model.gas_volume * pick.gas_share >= account.design_volume
        )
        return max(enough, key=lambda trial: trial.choice.model.gas_volume, default=rival)
    return rival


def what_sets_the_size(account: Account, best: Trial) -> str:
    """A sentence on why nothing smaller was picked; empty if the user named the unit."""
    if account.service.installed or account.service.adopted:
        return ""
    rival, rules = _next_smaller(account, best), {**RULES, **account.duty.words.rules}
    if rival is None or not rival.faults:
        is_smallest = all(model.gas_volume >= best.choice.volume for model in account.service.products)
        if is_smallest:
            return "No smaller size is offered."
        check = None
    else:
        check = rival.faults[0]
    hand = account.duty.values.get("required_gas_volume")
    if check and check.code != "volume":
        rule = rules.get(check.code, "the proof")
    elif hand and account.design_volume <= _REAL_GAS_LEEWAY * hand.si:
        rule = rules.get("hand", "the maker's formula")
    else:
        rule = rules.get("volume", account.duty.enlarged_by)
    return f"{rule[0].upper()}{rule[1:]} sets the size."


def _subject(account: Account, choice: VesselChoice) -> str:
    """The unit, with what sets it apart from the catalog's. The card gives the sizes of those parts."""
    extras = ["a connection on request"] if wording.is_on_request(account, choice) else []
    extras += [f"its {account.duty.words.orifice}"] if choice.return_orifice else []
    name = f"{choice.title} with {' and '.join(extras)}" if extras else choice.title
    if not account.service.installed:
        return name
    return f"The installed {name}{', with the usual charge,' if is_charge_assumed(account) else ''}"


def _attack(account: Account) -> str:
    """How the liquid rules out every model, if it does."""
    trials = account.sizing.trials
    attacks = [check for trial in trials for check in trial.faults if check.code == "wetted_material"]
    if len(attacks) < len(trials):
        return ""
    return f"{account.service.fluid} attacks the wetted parts, which are of {attacks[0].where}"


def why_no_bellows(account: Account) -> str:
    """The note on a bladder which was picked since no bellows suits."""
    nearest = account.sizing.trials[0]
    why = _attack(account) or f"for the nearest, {nearest.choice.model.title}: {wording.reasons(account, nearest)[0]}"
    return f"It is a bladder because no bellows suits{':' if _attack(account) else ';'} {why}."


def _nothing_fits(account: Account) -> tuple[str, list[str]]:
    if attacked := _attack(account):
        return f"Nothing in the catalog fits: {attacked}. {what_suits_words(account.service)}", []
    nearest = account.sizing.trials[0]
    need = f"{account.need(account.design_volume)} of gas at " if account.design_volume else ""
    rating = account.level(account.requirement.rating + account.service.atmosphere)
    return f"Nothing in the catalog fits. The duty needs {need}a rating of {rating}.", [
        f"For the nearest, {nearest.choice.model.title}: {wording.reasons(account, nearest)[0]}."
    ]


def status_line(account: Account) -> str:
    """The result in one short line."""
    best = account.sizing.best
    outcome = best.choice.title if best else "nothing fits"
    if account.service.adopted and not best:
        outcome = f"{account.sizing.trials[0].choice.title} does not fit"
    if best and account.service.installed:
        outcome += " passes" if best.fits else " fails"
    # An installed unit that is large enough and still fails has another fault, which the volume would only hide.
    misleads = best and not best.fits and best.choice.gas_volume >= account.design_volume
    sized = account.requirement.blocker is None and account.design_volume and not misleads
    needs = f"needs {account.need(account.design_volume)}" if sized else ""
    return " · ".join(part for part in (account.duty.lead, needs, outcome) if part)


def why_enlarged(account: Account, by_hand: VesselChoice, pick: VesselChoice) -> str:
    """Why the pick is not the hand method's."""
    need = account.need(account.design_volume)
    if pick.gas_share < 1:
        need += f" of gas, or {account.need(account.design_volume / pick.gas_share)} with the liquid fill"
    if by_hand.gas_volume >= account.design_volume:
        why = "that does not pass the proof"
    else:
        why = f"{account.duty.enlarged_by} needs {need}"
    has_less = any(one.fits and one.choice.gas_volume < account.design_volume for one in account.sizing.trials)
    others = " Models that fit with less gas have another port or charge." if has_less else ""
    return f"The maker's formula alone would pick {by_hand.title}, but {why}: hence {pick.title}.{others}"
