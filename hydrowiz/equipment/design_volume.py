"""The gas volume to ask a maker for: the least at which a unit like the pick passes every rule."""

from __future__ import annotations

import math

from hydrowiz.equipment.requirement import Charging, Requirement, VesselChoice
from hydrowiz.equipment.vessels import Sizing, VesselPicker
from hydrowiz.physics.roots import last_passing

_STEP = 1.15  # short enough not to stride over a band of sizes that resonate with the line
_SMALLEST = 1e-3  # of the pick; where the search ends if no hand figure ends it sooner


def resized(choice: VesselChoice, gas_volume: float) -> VesselChoice:
    """The choice with another gas volume, but the same count, share of displacement, port, orifice and charge."""
    model, scale = choice.model, gas_volume / choice.gas_volume
    return choice._replace(
        model=model._replace(gas_volume=model.gas_volume * scale, max_displacement=model.max_displacement * scale)
    )


def least_by_hand(requirement: Requirement, pick: VesselChoice) -> float:
    """The gas volume under which a unit like the pick fails before any proof; at most the pick's own."""
    needs = [Charging(requirement.charge, requirement.min_size, requirement.min_liquid)]
    needs += [other for other in requirement.other_charges if other.charge == pick.charge]
    floor = max(max(need.min_size, pick.gas_volume * need.min_liquid / pick.stop) for need in needs)
    return min(floor or _SMALLEST * pick.gas_volume, pick.gas_volume)


def design_gas_volume(
    picker: VesselPicker, pick: VesselChoice, *, guess: float | None = None, tolerance: float = 0.002
) -> float:
    """The least gas volume, at or above the hand figures, from which every size up to the `pick` passes.

    The search walks down from the pick in short steps until a size fails, and then halves the gap until it is
    within the share `tolerance`. A `guess` skips the walk: give one only where every size between a passing one and
    the pick passes too. Whatever is returned has passed on the fine grid, so a poor guess costs only time.
    """
    floor, most, step = least_by_hand(picker.requirement, pick), pick.gas_volume, math.log1p(tolerance)
    first = min(max(most if guess is None else guess, floor), most)
    start = math.ceil(math.log(most / first) / step)  # rungs count down from the pick, and this one is `first` itself
    top = start + math.ceil(math.log(first / floor) / step)

    def volume(rung: int) -> float:
        return min(max(first * math.exp((start - rung) * step), floor), most)

    def passes(rung: int) -> bool:
        return picker.prove(resized(pick, volume(rung)), fine_grid=True).fits

    if guess is None:
        stride = int(math.log(_STEP) / step)
        return volume(last_passing(passes, top, stride, stride, growth=1))
    return volume(last_passing(passes, top, start, growth=4))


def needed_volume(sizing: Sizing, *, guess: float | None) -> float | None:
    """The design gas volume of the pick or of an installed unit that passes; None if there is neither."""
    picker, best = sizing.picker, sizing.best
    if not picker or not best or not best.fits:
        return None
    if passes_only_with_another_charge(picker, best.choice):
        return best.choice.gas_volume
    return design_gas_volume(picker, best.choice, guess=guess)


def passes_only_with_another_charge(picker: VesselPicker, pick: VesselChoice) -> bool:
    """Whether the pick needs another precharge than the duty's usual one, though a larger unit would not.

    The design volume is then the pick's own. If it were shrunk, this duty would seem to need less gas than an easier
    one that keeps the usual precharge.
    """
    usual = pick._replace(charge=picker.requirement.charge, gas_share=picker.requirement.gas_share)
    return usual.charge != pick.charge and not picker.prove(usual, fine_grid=False).more_units_cannot_help
