"""The card of a vessel: what to fit, how to charge it, and what it does to the line."""

from __future__ import annotations

from hydrowiz.equipment import verdict, wording
from hydrowiz.equipment.conditions import NO_DESIGN, held_words
from hydrowiz.equipment.keys import CONDITIONS
from hydrowiz.equipment.presentation import Account
from hydrowiz.equipment.requirement import Trial, VesselChoice
from hydrowiz.results.result import Bar, Card
from hydrowiz.units import kinds
from hydrowiz.units.reader import read_quantity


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
        assumed = choice.liquid_level is None and not service.precharge_given
        lines = [f"It holds only if it is charged to {_charge_words(account, best)}."] if assumed else []
        return Card("KEEP", f"the installed {choice.title}", [*lines, *achieved], bars, footer)
    rating = account.show.plain(account.requirement.nameplate(choice.model), kinds.PRESSURE)
    rating = rating if choice.model.rating else f"rated {account.level(account.requirement.nameplate())} or more"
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
        orders.append(f"Its {account.duty.words.orifice} is {wording.orifice_words(account, choice)}.")
    return " ".join(orders)


def _charge_words(account: Account, best: Trial) -> str:
    """The precharge as a gauge shows it. It has more digits only where the unit does not pass with it so rounded."""
    show, charge, picker = account.show, best.choice.charge, account.sizing.picker
    for finer in range(2) if picker else ():
        level, warmth = (
            show.plain(charge.pressure, kinds.PRESSURE, finer),
            show.plain(charge.temperature, kinds.TEMPERATURE, finer),
        )
        printed = charge._replace(
            pressure=read_quantity(level, kinds.PRESSURE, atmosphere=lambda: show.atmosphere),
            temperature=read_quantity(warmth, kinds.TEMPERATURE),
        )
        is_exact = abs(printed.at(charge.temperature).pressure / charge.pressure - 1) < 1e-9
        if is_exact or _passes(account, best.choice._replace(charge=printed)):
            return f"{level} at {warmth}"
    return f"{account.level(charge.pressure)} at {show(charge.temperature, kinds.TEMPERATURE)}"


def _passes(account: Account, choice: VesselChoice) -> bool:
    picker = account.sizing.picker
    return picker is not None and choice.charge.pressure > 0 and picker.prove(choice, fine_grid=True).fits


def _bars(account: Account, best: Trial) -> list[Bar]:
    """The verdict's figure with no vessel and with this one, against its limit."""
    duty, show, check = account.duty, account.show, wording.headline_check(account, best)
    bare = duty.values.get(duty.words.bare)
    if check is None or bare is None:
        return []
    held, limit, kind = check.value.si, check.limit.si, check.value.kind
    is_upper = check.code == "peak"
    start = min(bare.si, limit, show.atmosphere) if is_upper else min(bare.si, 0.0)
    span = max(bare.si, held, limit) - start
    without = show.plain(bare.si, kind)
    if duty.bare_parts:
        without = f"{without}, then vacuum" if is_upper else "pulls a vacuum and parts"
    figure, bound = show.apart(held, limit, kind)
    words = f"{figure}, limit {bound}" if is_upper else f"{figure} at least, needs {bound}"
    is_inside = not duty.bare_parts and (bare.si <= limit if is_upper else bare.si >= limit)
    return [
        Bar("Without", (bare.si - start) / span, without, is_inside, (limit - start) / span),
        Bar("With", (held - start) / span, words, True, (limit - start) / span),
    ]
