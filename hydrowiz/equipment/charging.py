"""How to charge a vessel, after the Hydropad guide."""

from __future__ import annotations

from hydrowiz.errors import InputError
from hydrowiz.forms.case import Case
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.gas import nitrogen
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.results.result import Card, Column, Table
from hydrowiz.units import kinds, si

SHOP = si.from_celsius(20)
ISOLATE = (
    "Isolate the vessel from the line.",
    "Vent its liquid side to zero gauge pressure at a safe place: trapped liquid falsifies the reading.",
)
RESEAL = "Close the nut clockwise to 50-70 in·lb (5.6-7.9 N·m), and take off the chuck."
_SHUT = "Shut the gas valve, take off the kit, and check the valve for leaks."
# What a gauge check comes to, by its code. With no reading it has none.
CARDS = {
    "": Card("CHARGE"),
    "good": Card("CHARGE IS GOOD"),
    "add": Card("ADD GAS", tone="act"),
    "bleed": Card("BLEED GAS", tone="act"),
    "unprotected": Card("UNPROTECTED", tone="bad"),
    "over_rating": Card("DO NOT CHARGE", tone="bad"),
    "no_precharge": Card("CANNOT BE JUDGED", tone="bad"),
}
VACUUM = (
    "A gauge pressure under zero cannot be reached by filling or bleeding. Have the maker set it, or draw the gas side"
    " down with a vacuum pump if the maker allows that."
)


def fill_steps(target: str, nameplate: str, *, gas: str = "dry nitrogen", hydropad: bool = True) -> list[str]:
    """Adding gas to an isolated, vented unit. Only a `hydropad` is known to have the guide's charging valve."""
    if not hydropad:
        return [
            f"Connect {gas}, never oxygen, through a regulator set under {nameplate}.",
            "Fit the maker's charging kit to the gas valve.",
            f"Fill slowly to {target}, and let the gas settle before the last reading.",
            _SHUT,
        ]
    return [
        f"Connect nitrogen, never oxygen, through a regulator set under {nameplate}.",
        "Fit the charging chuck (on a Hydropad: cc300, with a 1/8 in tube fitting).",
        "Open the 3/4 in swivel nut counter-clockwise, at most 3/4 of a turn past the first resistance.",
        f"Fill slowly to {target}, and let the gas settle before the last reading.",
        RESEAL,
    ]


def bleed_steps(target: str, *, hydropad: bool = True) -> list[str]:
    """Letting gas out of an isolated, vented unit."""
    if not hydropad:
        return [f"Fit the maker's charging kit, and bleed slowly to {target}.", _SHUT]
    return [f"Ease the 3/4 in swivel nut counter-clockwise until the gauge falls to {target}.", RESEAL]


def refuse_condensing(case: CaseView, pressure: float, temperature: float) -> None:
    """Refuse a gas state within 20 K of saturation, or beyond the nitrogen tables."""
    least = nitrogen.saturation_temperature(pressure) + 20
    state = f"{case.show(pressure, kinds.PRESSURE)} and {case.show(temperature, kinds.TEMPERATURE)}"
    if temperature < least:
        cure = f"Keep the gas above {case.show(least, kinds.TEMPERATURE)}, on an uninsulated leg."
        raise InputError("out_of_range", f"At {state} nitrogen is too near condensing. {cure}")
    if pressure > nitrogen.pressure(nitrogen.DENSEST, temperature):
        raise InputError("out_of_range", f"Nitrogen at {state} is denser than the tables cover. Keep the gas warmer.")


def gauge_table(case: Case, charge: Charge, rating: float | None) -> Table:
    """What the gauge should read at each likely temperature of the shell."""
    show = case.show
    degrees = range(0, 121, 20) if case.units == "us" else range(-10, 51, 10)
    readings = [charge.at(show.to_si(degree, kinds.TEMPERATURE)).pressure for degree in degrees]
    over = [rating is not None and si.exceeds(reading - case.atmosphere, rating) for reading in readings]
    cells = [
        "over" if bad else show.digits(reading, kinds.PRESSURE) for reading, bad in zip(readings, over, strict=True)
    ]
    return Table(
        "Gauge reading by shell temperature" + (" (over: past the rating, do not charge)" if any(over) else ""),
        [Column(f"Shell, {show.symbol(kinds.TEMPERATURE)}"), *(Column(str(degree), True) for degree in degrees)],
        [[f"Gauge, {show.symbol(kinds.PRESSURE)}", *cells]],
    )
