"""The verdict on a vessel, and the status line."""

from __future__ import annotations

from hydrowiz.sizing import wording
from hydrowiz.sizing.presentation import Account
from hydrowiz.sizing.requirement import Choice, Trial
from hydrowiz.units import kinds


def verdict(account: Account) -> str:
    """What to buy and what it achieves, or why nothing will do."""
    best, blocker = account.sizing.best, account.requirement.blocker
    if not best:
        return f"No vessel can do this: {wording.check_words(account, blocker)}." if blocker else _nothing_fits(account)
    subject = _subject(account, best.choice)
    if not best.fits:
        return f"The installed {subject} does not pass: {'; '.join(wording.reasons(account, best))}."
    opening = "The installed " if account.service.installed else ""
    return f"{opening}{subject} {wording.performance_words(account, best)}."


def _subject(account: Account, choice: Choice) -> str:
    """The unit with all that sets it apart from the catalog's, and its charge."""
    extras = []
    if wording.is_on_request(account, choice):
        extras.append(f"a {wording.connection_words(account, choice)} connection (on request)")
    if choice.return_orifice:
        extras.append(f"a {wording.orifice_words(account, choice)} {account.duty.words.orifice}")
    name = f"{choice.title} with {' and '.join(extras)}" if extras else choice.title
    if choice.liquid_level is not None:
        return f"{name}, kept {choice.liquid_level:.0%} full of liquid,"
    assumed = account.service.installed and not account.service.precharge_given
    return f"{name}, {'if ' if assumed else ''}precharged to {account.level(choice.charge.pressure)},"


def _nothing_fits(account: Account) -> str:
    requirement = account.requirement

    def distance(trial: Trial) -> tuple[bool, float, float]:
        under_rated = max(requirement.rating - (trial.choice.model.rating or requirement.rating), 0)
        return trial.verification is None, under_rated, -trial.choice.volume

    nearest = min(account.sizing.trials, key=distance)
    need = f"{account.show(account.design_volume, kinds.NEED)} of gas at " if account.design_volume else ""
    rating = account.level(requirement.rating + account.service.atmosphere)
    return (
        f"Nothing in the catalog fits. The duty needs {need}a rating of {rating};"
        f" for the nearest, {nearest.choice.model.title}: {wording.reasons(account, nearest)[0]}."
    )


def status_line(account: Account) -> str:
    """The result in one short line."""
    best = account.sizing.best
    outcome = best.choice.title if best else "nothing fits"
    if best and account.service.installed:
        outcome += " passes" if best.fits else " fails"
    sized = account.requirement.blocker is None and account.design_volume
    needs = f"needs {account.show(account.design_volume, kinds.NEED)}" if sized else ""
    return " · ".join(part for part in (account.duty.lead, needs, outcome) if part)


def why_enlarged(account: Account, by_hand: Choice, pick: Choice) -> str:
    """Why the pick is not the hand method's."""
    need = account.show(account.design_volume, kinds.NEED)
    if pick.gas_share < 1:
        need += f" of gas, or {account.show(account.design_volume / pick.gas_share, kinds.NEED)} with the liquid fill"
    if by_hand.gas_volume >= account.design_volume:
        why = "that does not pass the proof"
    else:
        why = f"{account.duty.enlarged_by} needs {need}"
    return f"The hand method alone would pick {by_hand.title}, but {why}: hence {pick.title}."
