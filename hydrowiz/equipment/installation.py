"""Where a unit goes, and how it is charged and started."""

from __future__ import annotations

from hydrowiz.equipment import upkeep, wording
from hydrowiz.equipment.bearing import Bearing
from hydrowiz.equipment.card import as_on_the_card
from hydrowiz.equipment.charging import ISOLATE, VACUUM, bleed_steps, fill_steps
from hydrowiz.equipment.keys import SPECIFIC_GRAVITY
from hydrowiz.equipment.presentation import Account
from hydrowiz.equipment.requirement import VesselChoice
from hydrowiz.equipment.wetted_parts import wetted_words
from hydrowiz.forms.catalog import BUILT_IN, Model
from hydrowiz.physics.liquids import OTHER, bears_air
from hydrowiz.results.result import Block, Notes
from hydrowiz.units import kinds

_UPRIGHT = "Mount it upright, above its connection. Sideways or inverted needs the maker's instructions."
_AIR_WILL_DO = "Under 145 psig (10 barg), air may replace nitrogen, unless it reacts with the liquid."
_NO_CHARGE = "No precharge is known at which this unit would serve. Ask its maker."
_WASHING = "If the circuit is washed out, choose a bladder that comes out, or clean at more than the process pressure."


def gas_supply(model: Model) -> str:
    """What makes up the gas of a vessel with no separator."""
    return "a compressor" if model.gas == "air" else "a regulated nitrogen supply"


def placing(account: Account, choice: VesselChoice) -> Notes:
    """Where and how the unit is fitted."""
    notes = [*account.duty.words.mounting, _UPRIGHT, *wording.special_build(account.service).values()]
    if choice.return_orifice:
        orifice = f"{wording.orifice_words(account, choice)} {account.duty.words.orifice}"
        shared = ", which all the units share" if choice.number > 1 else ""
        notes.append(f"Fit the {orifice} in the branch to the vessel{shared}. {account.duty.without_orifice}".strip())
    return Notes(f"Installation of {choice.title}", [*notes, *_separator_notes(account, choice)])


def installation(account: Account, choice: VesselChoice, bearing: Bearing | None = None) -> list[Block]:
    """Where a proven unit goes, and a checklist with its own pressures. With its `bearing`, also its limits."""
    limits = [upkeep.limits_table(bearing)] if bearing and bearing.unit else []
    if choice.liquid_level is not None:
        steps = [
            "Open the line slowly, and let the pump bring the vessel to its working pressure.",
            f"Add or vent {choice.model.gas} until the vessel is {wording.level_words(account, choice)}.",
            "Set the level switches to hold that level, and to raise an alarm if it is lost.",
            *account.duty.service_check,
        ]
        return [placing(account, choice), Notes("Commissioning", steps, numbered=True), *limits]
    charged = bearing.target if bearing else account.to_be_charged(choice)
    if charged is None:
        return [placing(account, choice), Notes("Charging", [_NO_CHARGE])]
    return [
        placing(account, choice),
        Notes("Charging and commissioning", _commissioning(account, charged), numbered=True),
        upkeep.readings_table(bearing)
        if bearing
        else upkeep.charging_table(account.show, charged, account.service.ranges),
        *limits,
    ]


def _separator_notes(account: Account, choice: VesselChoice) -> tuple[str, ...]:
    service = account.service
    wetted = f"Wetted parts: {wetted_words(service, choice.model)}. Have the maker confirm that they suit the liquid."
    if service.separator == "none":
        gas, supply = choice.model.gas, gas_supply(choice.model)
        made_up = f"The {gas} dissolves in the liquid that it lies on, so {supply} and level switches must make it up."
        if gas == "air":
            return wetted, made_up, "Never put air on a flammable liquid."
        return wetted, made_up, "This liquid may burn or react: use only nitrogen, and vent it to a safe place."
    # A duty that names air as its gas is a water tank, to which the notes for process plants do not apply.
    if service.separator != "bladder" or "air" in account.duty.words.gas:
        return (wetted,)
    takes_air = bears_air(service.fluid or OTHER.name, account.case.get(SPECIFIC_GRAVITY))
    return (wetted, _AIR_WILL_DO, _WASHING) if takes_air else (wetted, _WASHING)


def charging_steps(account: Account, choice: VesselChoice, target: str, *, bleeds: bool = False) -> list[str]:
    """Bringing an isolated, vented unit to the `target`."""
    nameplate = f"the nameplate pressure, {account.level(account.requirement.nameplate(choice.model))}"
    is_hydropad = choice.model.catalog == BUILT_IN and account.service.separator == "bellows"
    if bleeds:
        return bleed_steps(target, hydropad=is_hydropad)
    return fill_steps(target, nameplate, gas=account.duty.words.gas, hydropad=is_hydropad)


def _commissioning(account: Account, choice: VesselChoice) -> list[str]:
    show, service, steps = account.show, account.service, list(ISOLATE)
    if choice.gas_share < 1:
        fill = show(choice.model.gas_volume * (1 - choice.gas_share), kinds.NEED)
        steps.append(f"Put {fill} of a liquid that suits the bladder in with the gas of each unit.")
    steps.append("Measure the shell's temperature, and find the pressure to charge to in the table below.")
    if min(choice.charge.pressure, wording.shop_precharge(choice)) < service.atmosphere:
        steps.append(VACUUM)
    target = f"that pressure ({wording.precharge_words(account, as_on_the_card(account, choice))})"
    return [
        *steps,
        *charging_steps(account, choice, target),
        f"Shut the vent and open the line slowly. Line pressure can ruin an undercharged {service.separator}.",
        *account.duty.service_check,
    ]
