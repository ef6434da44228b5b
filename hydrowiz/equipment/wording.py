"""Checks and choices in words. Prose is made from the data here, and is never read back."""

from __future__ import annotations

from hydrowiz.equipment.charging import SHOP
from hydrowiz.equipment.conditions import condition_words, ranges_words
from hydrowiz.equipment.drill_sizes import drill_words
from hydrowiz.equipment.keys import VAPOR_PRESSURE
from hydrowiz.equipment.presentation import Account
from hydrowiz.equipment.requirement import CRYOGENIC, HOT_DAY, Service, Trial, VesselChoice
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.results.result import Check
from hydrowiz.units import kinds, si
from hydrowiz.units.sizes import show_size

REASONS = {
    "rating": "rated {value}{when_hot}, needs {limit}",
    "charge_rating": "its precharge rises to {value} on a hot day, past its rating of {limit}",
    "relief_lifts": "peaks at {value}, which would lift the relief valve, set at {limit}",
    "housing": "a {housing} housing serves to {limit}, not {value}",
    "wetted_material": "{fluid} attacks its{where}",
    "wetted_heat": "its{where} serves to about {limit}, not {value}",
    "narrow_port": "its {value} port is narrower than the {limit} pipe",
    "wide_port": "its {value} housing takes no {limit} port",
    "volume": "{units_hold} {value} of gas, needs {limit}",
    "displacement": "{units_hold} {value} of liquid, needs {limit}",
    "peak": "peaks at {value}{where}, limit {limit}",
    "lowest": "falls to {value}{where}, least allowed {limit}",
    "stop": "reaches its stop: takes in {value} of {limit}",
    "seat": "empties onto its seat",
    "reserve": "keeps only {value} of its volume as liquid, needs {limit}",
    "over_rating": "the line works at {value}, which leaves no room under the {limit} that{where} allows",
    "pipe_material": "{fluid} would ruin{where}",
    "unproven": "the simulation did not finish",
}
# The same without any one model's figures, for a row that several models share.
_SHARED_REASONS = {
    "rating": "rated under {limit}{when_hot}",
    "wide_port": "too small for a {limit} port",
    "volume": "too small: {units_hold} less than {limit} of gas",
    "displacement": "too small: {units_hold} less than {limit} of liquid",
}


def where_words(account: Account, check: Check) -> str:
    """Where and when a check was worst, with a leading space; empty if the check does not say."""
    places = [check.where] if check.where else []
    if check.distance is not None and not check.where:
        places.append(account.duty.words.place.format(account.show.plain(check.distance, kinds.LENGTH)))
    if check.time is not None:
        places.append(f"after {account.show(check.time, kinds.TIME, 2)}")
    return "".join(f" {place}" for place in places)


def _figures(account: Account, check: Check) -> tuple[str, str]:
    """A check's value and its limit, as a gauge shows them."""
    value, limit, show = check.value, check.limit, account.show
    if check.code in ("narrow_port", "wide_port") and value.kind is kinds.NUMBER:
        return show_size(value.si, account.case.units), show_size(limit.si, account.case.units)
    in_trade = {kinds.VOLUME: account.volume_kind, kinds.NEED: account.need_kind}
    kind, limit_kind = (in_trade.get(one.kind, one.kind) for one in (value, limit))
    if kind == limit_kind:
        return show.apart(value.si, limit.si, kind)
    return show(value.si, kind), show(limit.si, limit_kind)


def _when_hot(account: Account) -> str:
    service = account.service
    return (
        f" at {account.show.plain(service.hottest, kinds.TEMPERATURE)}" if si.exceeds(service.hottest, HOT_DAY) else ""
    )


def check_words(account: Account, check: Check, number: int = 1, template: str = "") -> str:
    """Why `number` units fail this check, in the words of its code unless a `template` is given."""
    template = template or account.duty.words.reasons.get(check.code) or REASONS[check.code]
    value, limit = _figures(account, check)
    words = template.format(
        value=value,
        limit=limit,
        where=where_words(account, check) if "{where}" in template else "",
        when_hot=_when_hot(account) if "{when_hot}" in template else "",
        fluid=account.service.fluid,
        housing=account.service.housing,
        units_hold=f"{number} units hold" if number > 1 else "it holds",
    )
    words += ", which is too near to be sure" if _fails_by_doubt(check) else ""
    return f"{words}, with {check.condition}" if check.condition else words


def _fails_by_doubt(check: Check) -> bool:
    """A simulated figure fails if it is inside its bound by less than the error of the grid."""
    if check.code in ("peak", "stop", "fatigue"):
        return check.value.si < check.limit.si
    return check.code == "lowest" and check.value.si > check.limit.si


def with_condition(account: Account, trial: Trial | None, check: Check) -> Check:
    """A check of this trial, or of none, with the words for the condition that governs it."""
    if check.condition:
        return check
    ranges, governing = account.service.ranges, trial.verification.governing if trial and trial.verification else ()
    condition = next((condition for governed, condition in governing if governed == check), ranges.nominal)
    warm = check.code in account.duty.words.by_vapor and ranges.vapor_pressure > account.case[VAPOR_PRESSURE]
    if (key := (condition, warm)) not in account.shown:
        account.shown[key] = condition_words(condition, ranges, account.show, warm_liquid=warm)
    return check._replace(condition=account.shown[key]) if account.shown[key] else check


def reasons(account: Account, trial: Trial) -> list[str]:
    """Why a trial does not fit; nothing if it does. Faults in a row that share a condition name it once."""
    words, said = [], ""
    for fault in trial.faults:
        check = with_condition(account, trial, fault)
        words.append(check_words(account, fault if check.condition == said else check, trial.choice.number))
        said = check.condition
    return words


def shared_reason(account: Account, trial: Trial) -> tuple[str, str]:
    """The code of a trial's first fault, and words for it that hold for every model with that fault, if any do."""
    check = trial.faults[0]
    template = _SHARED_REASONS.get(check.code)
    return check.code, check_words(account, check, trial.choice.number, template) if template else ""


def achievement(account: Account, trial: Trial) -> str:
    """What the unit achieves at its worst, to follow its name."""
    verification = trial.verification
    assert verification
    if account.duty.performance:
        return account.duty.performance(verification)
    peak, limit = account.show.apart(verification.peak, account.requirement.max_pressure, kinds.PRESSURE)
    return f"holds the peak to {peak} (limit {limit})"


def performance_words(account: Account, trial: Trial) -> str:
    """The same, with the condition that is worst for it."""
    headline, words = headline_check(account, trial), achievement(account, trial)
    condition = headline and with_condition(account, trial, headline).condition
    return f"{words} at worst, with {condition}" if condition else words


def headline_check(account: Account, trial: Trial) -> Check | None:
    """The check of the figure that the verdict quotes."""
    checks = trial.verification.checks if trial.verification else ()
    return next((check for check in checks if check.code in account.duty.words.headline), None)


def covered_words(account: Account, choice: VesselChoice) -> str:
    """The ranges over which a unit was tried."""
    ranges = account.service.ranges
    ranges = ranges if choice.return_orifice else ranges._replace(orifice_loss=0.0)
    return ranges_words(ranges, account.case.get(VAPOR_PRESSURE), account.show)


def special_build(service: Service) -> dict[str, str]:
    """What the liquid asks of a unit beyond its size and materials, by a short name and as a clause of an order."""
    needs = {}
    if service.coldest < CRYOGENIC:
        needs["on an uninsulated leg"] = (
            "Each unit shall stand on an uninsulated leg, long enough that its nitrogen stays at the air's temperature"
            " and cannot condense."
        )
    if service.fluid == "liquid oxygen":
        needs["cleaned for oxygen"] = "Each unit shall be cleaned and sealed for oxygen service."
    return needs


def real_charge(choice: VesselChoice) -> Charge:
    """The charge as real nitrogen, whatever gas the proof was told to use."""
    return choice.charge._replace(exponent=None)


def shop_precharge(choice: VesselChoice) -> float:
    """The precharge at 20 °C."""
    return real_charge(choice).at(SHOP).pressure


def precharge_words(account: Account, choice: VesselChoice) -> str:
    """The precharge in service and at 20 °C."""
    in_service, in_shop = (account.show(t, kinds.TEMPERATURE) for t in (choice.charge.temperature, SHOP))
    words = f"{account.level(choice.charge.pressure)} at {in_service}"
    return words if in_service == in_shop else f"{words}; {account.level(shop_precharge(choice))} at {in_shop}"


def level_percent(choice: VesselChoice) -> str:
    """The share that is liquid in service. In a nearly full vessel a whole percent would be much of the air."""
    assert choice.liquid_level is not None
    return f"{round(100 * choice.liquid_level, 1):g}%"


def level_words(account: Account, choice: VesselChoice) -> str:
    """The liquid that a vessel without a separator holds in service."""
    assert choice.liquid_level is not None
    liquid = account.volume(choice.liquid_level * choice.model.gas_volume)
    return f"{level_percent(choice)} full of liquid in service ({liquid}{' each' if choice.number > 1 else ''})"


def orifice_words(account: Account, choice: VesselChoice) -> str:
    """The orifice's bore, if the choice has one."""
    return drill_words(choice.return_orifice, account.show) if choice.return_orifice else ""


def connection_words(account: Account, choice: VesselChoice) -> str:
    """The connection's size and type, as far as they are known."""
    style = account.service.connection or (choice.model.connection if choice.port == choice.model.port else "")
    return f"{show_size(choice.port, account.case.units) if choice.port else ''} {style}".strip()


def is_on_request(account: Account, choice: VesselChoice) -> bool:
    """Whether the connection is other than the model's standard one."""
    asked, model = account.service.connection, choice.model
    other_size = bool(model.port) and choice.port != model.port
    other_type = bool(asked and model.connection) and asked != model.connection
    return other_size or other_type
