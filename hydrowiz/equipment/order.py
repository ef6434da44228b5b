"""The least unit to ask a maker for. With its figures rounded as they will be printed, it passes the pick's proof."""

from __future__ import annotations

import math

from hydrowiz.equipment.card import as_on_the_card
from hydrowiz.equipment.design_volume import design_gas_volume, resized
from hydrowiz.equipment.presentation import Account
from hydrowiz.equipment.requirement import VesselChoice
from hydrowiz.equipment.vessels import VesselPicker
from hydrowiz.physics.roots import boundary
from hydrowiz.units import kinds
from hydrowiz.units.display import figure


def intake_share(choice: VesselChoice) -> float:
    """The share of its volume that a unit must take in, rounded up to a tenth of a percent."""
    return math.ceil(round(1000 * choice.stop / choice.volume, 6)) / 1000


def least_unit(account: Account) -> VesselChoice | None:
    """The pick shrunk to the design volume or, where nothing fits, a unit made to order. None if none passes."""
    picker, best = account.sizing.picker, account.sizing.best
    if best:
        # A model that the user has chosen is ordered as it is, since the room that it gives may be why.
        if account.service.adopted or not picker:
            return as_on_the_card(account, best.choice)
        return _least_like(account, picker, best.choice, account.design_volume)
    if not picker or account.requirement.blocker:
        return None
    picker = picker.for_a_unit_made_to_order()
    best = picker.pick().best
    return best and _least_like(account, picker, best.choice, design_gas_volume(picker, best.choice))


def _as_printed(account: Account, choice: VesselChoice) -> VesselChoice:
    """The choice with its precharge rounded, and each unit's volume rounded up, as they are shown."""
    show, volume, charge = account.show, choice.model.gas_volume, choice.charge
    if choice.liquid_level is None:
        precharge = float(figure(show.number(charge.pressure, kinds.PRESSURE), group=""))
        charge = charge._replace(pressure=show.to_si(precharge, kinds.PRESSURE))
    kind = show.shown_kind(account.need_kind, volume)
    printed = show.to_si(float(figure(show.number(volume, kind), up=True, group="")), kind)
    return resized(choice, choice.gas_volume * printed / volume)._replace(charge=charge)


def _least_like(account: Account, picker: VesselPicker, pick: VesselChoice, gas_volume: float) -> VesselChoice:
    """The design volume lies at the edge of passing, so rounding can tip it. It then grows, at most to the pick's."""

    def printed(volume: float) -> VesselChoice:
        return _as_printed(account, resized(pick, volume))

    def passes(volume: float) -> bool:
        return picker.prove(printed(volume), fine_grid=True).fits

    if not 0 < gas_volume < pick.gas_volume:
        return pick
    if not passes(gas_volume):
        gas_volume = boundary(passes, gas_volume, pick.gas_volume, steps=8)
    return printed(gas_volume) if printed(gas_volume).volume < pick.volume else pick
