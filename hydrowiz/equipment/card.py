"""The card of a vessel: what to fit, how to charge it, and what it does to the line."""

from __future__ import annotations

from hydrowiz.equipment import verdict, wording
from hydrowiz.equipment.conditions import NO_DESIGN, held_words
from hydrowiz.equipment.keys import CONDITIONS
from hydrowiz.equipment.presentation import Account
from hydrowiz.equipment.requirement import Trial, VesselChoice
from hydrowiz.equipment.warnings import is_charge_assumed
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.results.result import Bar, Card
from hydrowiz.units import kinds
from hydrowiz.units.kinds import Kind
from hydrowiz.units.reader import read_quantity

_ROOM_OVER_THE_FORMULA = 1.1  # whose volume moves with the precharge, and is no part of the proof


def vessel_card(account: Account) -> Card:
    """The card of a pick, of an installed unit, or of a duty that nothing suits."""
    best, words = account.sizing.best, verdict.verdict(account)[0]
    if best is None:
        action = "DOES NOT FIT" if account.service.adopted else "NOTHING FITS"
        return Card("NO VESSEL WILL DO" if account.requirement.blocker else action, "", [words], tone="bad")
    choice, service = best.choice, account.service
    if not best.fits:
        return Card("DOES NOT HOLD", choice.title, [words], tone="bad")
    bars, footer = _bars(account, best), held_words(service.ranges, account.show)
    sized_by = verdict.what_sets_the_size(account, best)
    achieved = [] if bars else [f"It {wording.achievement(account, best)}."]
    achieved += [NO_DESIGN] if account.case.get(CONDITIONS) == "nominal" else []
    if service.installed:
        lines = [f"Its charge was not given, and is assumed. {_orders(account, best)}"] * is_charge_assumed(account)
        return Card("KEEP", f"the installed {choice.title}", [*lines, *achieved], bars, footer)
    rating = account.show.plain(account.requirement.nameplate(choice.model), kinds.PRESSURE)
    if not choice.model.rating:
        least = account.show.number(account.requirement.nameplate(), kinds.PRESSURE)
        rating = f"rated {account.show.figure(least, 3, up=True)} {account.show.symbol(kinds.PRESSURE)} or more"
    port = wording.connection_words(account, choice) + (" on request" if wording.is_on_request(account, choice) else "")
    subject = " · ".join(filter(None, (f"{choice.number} × {choice.model.title}", rating, port)))
    return Card("FIT", subject, [_orders(account, best), *achieved], bars, footer, notes=[sized_by] if sized_by else [])


def _orders(account: Account, best: Trial) -> str:
    choice = best.choice
    if choice.liquid_level is None:
        orders = [f"Charge to {_charge_words(account, best)}."]
    else:
        orders = [f"Keep it {wording.level_percent(choice)} full of liquid."]
    if choice.gas_share < 1:
        orders.append(
            f"Put {account.need(choice.model.gas_volume * (1 - choice.gas_share))} of liquid in with the gas."
        )
    if choice.return_orifice:
        orders.append(f"Fit the {wording.orifice_words(account, choice)} {account.duty.words.orifice}.")
    return " ".join(orders)


def _charge_words(account: Account, best: Trial) -> str:
    show, charge = account.show, printed_charge(account, best)
    return f"{show(charge.pressure, kinds.PRESSURE)} at {show(charge.temperature, kinds.TEMPERATURE)}"


def printed_charge(account: Account, best: Trial) -> Charge:
    """The precharge as a gauge shows it. It has more digits only where the unit does not pass with it so rounded."""
    show, charge = account.show, best.choice.charge

    def rounded(value: float, kind: Kind, finer: int) -> float:
        return read_quantity(show.plain(value, kind, finer), kind, atmosphere=lambda: show.atmosphere)

    for finer in range(2):
        printed = charge._replace(
            pressure=rounded(charge.pressure, kinds.PRESSURE, finer),
            temperature=rounded(charge.temperature, kinds.TEMPERATURE, finer),
        )
        is_exact = abs(printed.at(charge.temperature).pressure / charge.pressure - 1) < 1e-9
        if is_exact or _does_as_well(account, best, printed):
            return printed
    return charge


def as_on_the_card(account: Account, choice: VesselChoice) -> VesselChoice:
    """The design with the precharge that its card prints, so that all the paper gives one figure."""
    best = account.sizing.best
    if best and best.fits and choice == best.choice and choice.liquid_level is None:
        return choice._replace(charge=printed_charge(account, best))
    return choice


def _does_as_well(account: Account, best: Trial, charge: Charge) -> bool:
    """Whether the unit passes with this charge too, and what the card says of it stays true."""
    picker = account.sizing.picker
    if picker is None or best.verification is None or charge.pressure <= 0:
        return False
    if best.choice.gas_volume < _ROOM_OVER_THE_FORMULA * account.requirement.min_size:
        return False
    trial = picker.prove(best.choice._replace(charge=charge), fine_grid=True)
    if not (trial.fits and trial.verification):
        return False
    found = trial.verification._replace(extra={**best.verification.extra, **trial.verification.extra})
    is_alike = wording.achievement(account, trial._replace(verification=found)) == wording.achievement(account, best)
    return is_alike or bool(_bars(account, best))


def _bars(account: Account, best: Trial) -> list[Bar]:
    """The verdict's figure with no vessel and with this one, against its limit."""
    duty, show, check = account.duty, account.show, wording.headline_check(account, best)
    bare = duty.values.get(duty.words.bare)
    if check is None or bare is None:
        return []
    held, limit, kind = check.value.si, check.limit.si, check.value.kind
    is_upper, parts = check.code == "peak", duty.bare_parts()
    if not parts and (bare.si <= limit if is_upper else bare.si >= limit):
        return []  # the line needs its vessel for another reason, and these bars would hide that
    start = min(held, show.atmosphere) if is_upper else 0.0
    span = max(bare.si, held, limit) - start
    without = show.plain(bare.si, kind)
    if parts or bare.si <= 0:
        without = f"{without}, then vacuum" if is_upper else "pulls a vacuum and parts"
    figure, bound = show.apart(held, limit, kind)
    words = f"{figure}, limit {bound}" if is_upper else f"{figure} at least, needs {bound}"
    return [
        Bar("Without", (bare.si - start) / span, without, False, (limit - start) / span),
        Bar("With", (held - start) / span, words, True, (limit - start) / span),
    ]
