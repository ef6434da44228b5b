"""The warnings that hold for any vessel duty."""

from __future__ import annotations

from collections.abc import Iterator

from hydrowiz.equipment.keys import PRECHARGE
from hydrowiz.equipment.presentation import Account
from hydrowiz.equipment.requirement import Service, Trial, VesselChoice
from hydrowiz.equipment.wetted_parts import wetted_warnings, what_suits_words
from hydrowiz.equipment.wording import connection_words, is_on_request
from hydrowiz.forms.catalog import BUILT_IN
from hydrowiz.results.result import Notice
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display
from hydrowiz.units.sizes import show_size

THICKEST = 2160 * si.CENTISTOKE
PLASTIC = si.from_fahrenheit(140)
RATING_MARGIN = 1.1


def service_warnings(service: Service, show: Display) -> Iterator[Notice]:
    """About the liquid and its temperature."""
    if service.viscosity and service.viscosity > THICKEST:
        viscosity = show(service.viscosity, kinds.VISCOSITY)
        yield Notice(
            "viscous", f"At {viscosity} the liquid is past the guide's limit of 10,000 SSU (2,160 cSt). Ask the maker."
        )
    if si.exceeds(service.hottest, PLASTIC) and service.plastic_pipe:
        words = f"Plastic pipe is seldom rated above {show(PLASTIC, kinds.TEMPERATURE)}, and is far softer there."
        yield Notice("hot_plastic", f"{words} Check its rating.")
    past_rubber = service.coldest < si.from_celsius(-20) or service.hottest > si.from_celsius(80)
    if service.separator == "bladder" and past_rubber:
        yield Notice("bladder_temperature", "Common rubbers serve from about -20 to 80 °C. Have the bladder confirmed.")


def is_charge_assumed(account: Account) -> bool:
    """Whether an installed unit is judged with a precharge or a level of ours, since its own was not given."""
    service = account.service
    has_level = service.separator == "none" and account.case.given("liquid_level")
    return bool(service.installed) and not service.precharge_given and not has_level


def pick_warnings(account: Account, best: Trial) -> Iterator[Notice]:
    """About the unit that is picked or installed."""
    service, model = account.service, best.choice.model
    if is_charge_assumed(account):
        what = "level of liquid" if service.separator == "none" else "precharge"
        words = f"No {what} was given, so the unit is judged with the one that we would set."
        yield Notice(
            "precharge_assumed", f"{words} That says nothing of the unit as it stands: measure it, and give that."
        )
    yield from _connection_warnings(account, best.choice)
    if model.catalog == BUILT_IN and model.name == "36":
        words = "The guide prints Model 36 with 50,000 in³ of gas, but its whole housing holds 13,119."
        yield Notice("catalog_misprint", f"{words} It is taken as 5,000 in³, with 3,000 of displacement.")
    if model.rating is None:
        words = f"Specify a rating of at least {account.level(account.requirement.nameplate())}."
        yield Notice("nominal_size", f"This is a nominal size from no maker's list. {words}")
    usual = account.requirement.charge.pressure
    if best.fits and PRECHARGE in account.case and account.case[PRECHARGE] and best.choice.charge.pressure != usual:
        words = f"With the usual precharge, {account.level(usual)}, this unit would not pass in every condition."
        yield Notice("precharge_adjusted", f"{words} Charge it to {account.level(best.choice.charge.pressure)}.")
    relief = service.relief_pressure
    if relief and best.fits and best.verification and si.exceeds(best.verification.peak, relief):
        yield Notice(
            "relief_lifts", f"The peak passes the relief setting, {account.level(relief)}: the valve will lift."
        )
    if not relief and best.verification:
        highest = max(best.verification.peak, account.duty.other_peak)
        yield from _rating_margin(account, best, highest)
    yield from wetted_warnings(service, model)
    if service.installed and any(check.code == "wetted_material" for check in best.faults):
        yield Notice("wetted_material", f"The liquid attacks this unit. {what_suits_words(service)}")
    yield from _lighter_choice(account, best.choice)


def _rating_margin(account: Account, best: Trial, highest: float) -> Iterator[Notice]:
    atmosphere = account.service.atmosphere
    rating = atmosphere + (account.requirement.nameplate(best.choice.model) - atmosphere) * account.service.derating
    if best.fits and si.exceeds(RATING_MARGIN * (highest - atmosphere), rating - atmosphere):
        yield Notice(
            "rating_margin",
            f"The rating, {account.level(rating)}, is less than 10% over the highest pressure reached,"
            f" {account.level(highest)}. That leaves little room to set a relief valve. Give its setting, and the"
            " rating will cover it.",
        )


def _connection_warnings(account: Account, choice: VesselChoice) -> Iterator[Notice]:
    model, units = choice.model, account.case.units
    if is_on_request(account, choice):
        standard = f"{show_size(model.port, units) if model.port else ''} {model.connection}".strip()
        words = f"A {connection_words(account, choice)} connection is on request"
        yield Notice("connection_on_request", f"{words}; the standard one is {standard}.")
    if choice.port and not model.port and not account.service.connection_size:
        cure = "Give its connection size." if account.service.installed else "Order it at least that size."
        yield Notice("port_assumed", f"No port is listed, so {show_size(choice.port, units)} is assumed. {cure}")


def _weight(choice: VesselChoice) -> float:
    return choice.number * (choice.model.weight or 0)


def _lighter_choice(account: Account, choice: VesselChoice) -> Iterator[Notice]:
    fitting = [trial.choice for trial in account.sizing.trials if trial.fits and trial.choice.model.weight]
    lightest = min(fitting, key=_weight, default=choice)
    if _weight(lightest) < _weight(choice) and lightest.number > choice.number:
        weights = " against ".join(account.show(_weight(units), kinds.WEIGHT) for units in (lightest, choice))
        yield Notice("lighter_choice", f"{lightest.title} also fits, and weighs {weights}.")
