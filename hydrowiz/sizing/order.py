"""The least unit to ask a maker for. Its figures are typed back in, just as they will be printed, and must pass."""

from __future__ import annotations

import math
from collections.abc import Mapping

from hydrowiz.core.catalog import USUAL_INTAKE, Model
from hydrowiz.core.evaluate import solve
from hydrowiz.core.result import Detail, Value
from hydrowiz.sizing.design_volume import resized
from hydrowiz.sizing.presentation import Account
from hydrowiz.sizing.requirement import Choice
from hydrowiz.sizing.wording import level_share
from hydrowiz.units import kinds
from hydrowiz.units.display import figure

_ALLOWANCES = (1, 1.002, 1.01, 1.03, 1.06, 1.1, 1.2, 1.35, 1.5, 1.75, 2)
_LARGER = 1.1  # a maker's nearest size is seldom exactly the one that was asked for
_GROWTH, _MOST_TRIES = 1.4, 14


def intake_share(choice: Choice) -> float:
    """The share of its volume that a unit must take in, rounded up to a tenth of a percent."""
    return math.ceil(round(1000 * choice.stop / choice.volume, 6)) / 1000


def least_unit(account: Account) -> Choice | None:
    """The pick shrunk to the design volume or, where nothing fits, a unit made to order. None if none passes."""
    best = account.sizing.best
    return _least_like(account, best.choice) if best else _made_to_order(account)


def _as_printed(account: Account, choice: Choice) -> Choice:
    """The choice with each unit's volume rounded up as it is shown."""
    show, volume = account.show, choice.model.gas_volume
    kind = show.shown_kind(account.need_kind, volume)
    printed = show.to_si(float(figure(show.number(volume, kind), up=True, group="")), kind)
    return resized(choice, choice.gas_volume * printed / volume)


def _nameplate(account: Account, volume: float) -> dict[str, str]:
    show = account.show
    return {
        "installed_gas_volume": show.typed(volume, kinds.VOLUME),
        "installed_rating": show.typed(1.0001 * account.requirement.nameplate(), kinds.PRESSURE),
    }


def _passes(account: Account, choice: Choice, larger: float = 1.0) -> bool:
    """Whether the choice, with a volume that much `larger`, passes as the installed unit."""
    show, volume = account.show, larger * choice.model.gas_volume
    answers = _nameplate(account, volume) | {"installed_count": str(choice.number)}
    if choice.liquid_level is None:
        answers["installed_max_displacement"] = show.typed(intake_share(choice) * volume, kinds.VOLUME)
        answers["precharge"] = show.typed(choice.charge.pressure, kinds.PRESSURE, 4)
    else:
        answers["liquid_level"] = level_share(choice)
    if choice.port:
        answers["connection_size"] = f"NPS {choice.port:g}"
    if "return_orifice" in account.case:
        bore = choice.return_orifice
        answers["return_orifice"] = show.typed(bore, kinds.DIAMETER) if bore else "none"
    return solve(account.case.varied(answers)).status == "ok"


def _least_like(account: Account, pick: Choice) -> Choice:
    """The design volume lies at the edge of passing, so rounding or a simulation's grid can tip it.

    A little is then added, but never more than the pick has.
    """
    for allowance in _ALLOWANCES if account.design_volume else ():
        choice = _as_printed(account, resized(pick, allowance * account.design_volume))
        if choice.volume >= pick.volume:
            break
        if _passes(account, choice) and _passes(account, choice, _LARGER):
            return choice
    return pick


def _made_to_order(account: Account) -> Choice | None:
    """The first single unit, from the design volume up, that passes."""
    case, requirement, separator = account.case, account.requirement, account.service.separator
    volume = account.design_volume / requirement.gas_share
    if requirement.blocker or not volume:
        return None
    searched = {"return_orifice": "auto"} if "return_orifice" in case and not case.given("return_orifice") else {}
    for _ in range(_MOST_TRIES):
        model = Model("", None, volume, USUAL_INTAKE[separator] * volume, separator=separator)
        choice = _as_printed(account, Choice(model, 1, requirement.charge, gas_share=requirement.gas_share))
        result = solve(case.varied(_nameplate(account, choice.volume) | searched))
        if result.status == "ok" and result.pick:
            choice = _as_checked(choice, result.pick.details)
            if _passes(account, choice) and _passes(account, choice, _LARGER):
                return choice
        volume *= _GROWTH
    return None


def _as_checked(choice: Choice, details: Mapping[str, Detail]) -> Choice:
    """The choice with the port, orifice and charge that its check settled on."""
    figures = {key: item.si for key, item in details.items() if isinstance(item, Value)}
    port = details["connection_size"]
    return choice._replace(
        charge=choice.charge._replace(pressure=figures.get("precharge", choice.charge.pressure)),
        port=float(port) if isinstance(port, str) else None,
        return_orifice=figures.get("return_orifice"),
        liquid_level=figures.get("liquid_level"),
    )
