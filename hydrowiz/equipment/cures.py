"""Search for the change that would mend a case, and tabulate what other answers would bring."""

from __future__ import annotations

import math
from collections import ChainMap
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache

from hydrowiz.equipment.assumptions import narrower_ranges
from hydrowiz.equipment.installed import has_installed_unit, keys_of_installed_unit
from hydrowiz.equipment.keys import ADOPTION_KEYS, MAX_PRESSURE, SEPARATOR
from hydrowiz.equipment.presentation import Account
from hydrowiz.equipment.requirement import Requirement, VesselChoice
from hydrowiz.forms.case import Case
from hydrowiz.forms.evaluate import solve
from hydrowiz.physics.roots import boundary
from hydrowiz.results.result import Column, Cure, Result, Table, Value
from hydrowiz.units import kinds, si
from hydrowiz.units.display import figure
from hydrowiz.units.kinds import Kind

_RATINGS_TRIED = 3
_FEW_UNITS = 2
_MOST_UNITS = 10  # that anyone would put in parallel on our advice
_NO_CURE = "No single change that was tried helps. Ask a maker for a special unit, or fit a relief valve."


def try_change(
    case: Case, lead: str, changes: Mapping[str, str], without: Sequence[str] = (), *, fits: str = "fits"
) -> Cure | None:
    """The cure, if the changed case works. Its message is `lead`, a comma, and what the case then takes.

    The changed case gets a pick of its own, so an adopted model is given up unless the `changes` name it.
    """
    without = (*without, *(key for key in ADOPTION_KEYS if key in case.answers))
    varied = case.varied(changes, without)
    result = solve(varied)
    if "max_pressure" in changes and any(notice.code == "over_rating" for notice in result.warnings):
        return None
    if result.status == "not_needed":
        outcome = "no vessel is needed"
    elif result.status == "ok" and result.pick:
        outcome = "the unit passes" if has_installed_unit(varied) else f"{result.pick.title} {fits}"
    else:
        return None
    return Cure(changes, tuple(key for key in without if key not in changes), result.pick, f"{lead}, {outcome}.")


def first_that_works(
    case: Case,
    lead: str | Callable[[float], str],
    key: str,
    kind: Kind,
    start: float,
    ladder: Iterable[float],
    without: Sequence[str] = (),
    *,
    ceiling: float = math.inf,
) -> Cure | None:
    """The value of `key` nearest to `start` that works, found along `ladder`.

    `lead` opens the message: a text with `{}` where the value goes, or a function of the value.
    """
    show = case.show

    @cache
    def attempt(value: float) -> Cure | None:
        rounded = show.to_si(float(figure(show.number(value, kind), 3, up=value > start, group="")), kind)
        rounded = min(rounded, ceiling)
        words = lead.format(show(rounded, kind)) if isinstance(lead, str) else lead(rounded)
        return try_change(case, words, {key: show.typed(rounded, kind)}, without)

    def needs_few_units(value: float) -> bool:
        cure = attempt(value)
        return cure is not None and (not cure.pick or has_installed_unit(case) or cure.pick.number <= _FEW_UNITS)

    # A value that only just works takes many units in parallel, and is offered only if no other works.
    previous, with_many_units = start, None
    for value in ladder:
        if needs_few_units(value):
            return attempt(boundary(needs_few_units, previous, value, steps=4))
        previous, with_many_units = value, with_many_units or attempt(value)
    return with_many_units


def higher_limit(case: Case, requirement: Requirement, normal: float, ceiling: float = math.inf) -> Cure | None:
    """The least `max_pressure` that works, for a duty whose pressure is `normal` at rest.

    It is never over the `ceiling`, which is the line's rating, nor over the relief valve's setting.
    """
    limit, service = requirement.max_pressure, requirement.service
    rungs = {normal + (limit - normal) * factor for factor in (1.25, 1.6, 2.5, 4, 8, 20, 60)}
    # The largest models have the lowest ratings, so a limit just at a rating may work where a higher one does not.
    largest = sorted(service.products, key=lambda model: -model.gas_volume)[:4]
    rungs |= {model.rating * service.derating + service.atmosphere for model in largest if model.rating}
    ceiling = min(ceiling, service.relief_pressure or math.inf)
    ladder = sorted(rung for rung in {min(rung, ceiling) for rung in rungs} if rung > limit)
    lead = "If the line can stand a limit of {}"
    return first_that_works(case, lead, "max_pressure", kinds.PRESSURE, limit, ladder, ceiling=ceiling)


def cures(account: Account) -> list[Cure]:
    """What would mend a case that fails, or what else would serve one that passes."""
    best = account.sizing.best
    if best and best.fits:
        return _alternatives(account, best.choice)
    return _other_choices(account) or _cures_for_failure(account)


def _other_choices(account: Account) -> list[Cure]:
    """For an adopted model that does not fit: another count of it, and the pick."""
    case, adopted, found = account.case, account.service.adopted, []
    if adopted and adopted.number:
        found.append(try_change(case, "With the count left open", {"model": adopted.model.name}))
    if adopted:
        found.append(try_change(case, "With the model left open", {}))
    return [cure for cure in found if cure]


def _alternatives(account: Account, pick: VesselChoice) -> list[Cure]:
    """The duty's own cures, a bladder, and each assumption that costs a size."""
    case, service = account.case, account.service
    found = list(account.duty.cures()) if account.duty.cures else []
    if not service.installed:
        if service.separator == "bellows" and case.catalog.built_in:
            found.append(try_change(case, "With a bladder", {"separator": "bladder"}))
        for lead, changes in narrower_ranges(account):
            cure = try_change(case, lead, changes, fits="would do")
            found.append(cure if cure and _is_less(cure, pick) else None)
    return [cure for cure in found if cure and not (cure.pick and cure.pick.title == pick.title)]


def _is_less(cure: Cure, pick: VesselChoice) -> bool:
    gas = cure.pick.details["gas_volume"] if cure.pick else None
    return not isinstance(gas, Value) or si.exceeds(pick.gas_volume, 1.05 * gas.si)


def _cures_for_failure(account: Account) -> list[Cure]:
    case, service = account.case, account.service
    found: list[Cure | None] = []
    if service.installed:
        new_unit = try_change(case, "In its place", {}, keys_of_installed_unit(case), fits="fits, as a new design")
        found += [_recharge(account), new_unit]
    if account.duty.cures:
        found += account.duty.cures()
    found += [*_milder_conditions(account), _lower_limit(account), _higher_relief(account)]
    if service.precharge_given and not service.installed:
        found.append(try_change(case, "With the precharge left open", {}, ("precharge",)))
    if not service.installed:
        found += [try_change(case, lead, changes) for lead, changes in _other_products(account).items()]
    if service.connection_size:
        found.append(try_change(case, "With the connection size left open", {}, ("connection_size",)))
    if service.wetted and not service.installed:
        found.append(try_change(case, "With the wetted material left open", {}, ("wetted_material",)))
    ratings = [model.rating for model in service.products if model.rating]
    if not service.installed and len(ratings) == len(service.products) and account.requirement.rating > max(ratings):
        top = account.level(max(ratings) + service.atmosphere)
        words = f"No model is rated over {top}: lower the limit and the relief setting, or use another catalog."
        found.append(Cure(message=words))
    changes_first = sorted(filter(None, found), key=lambda cure: not cure.can_be_applied)
    return changes_first or [Cure(message=_NO_CURE)]


def _milder_conditions(account: Account) -> list[Cure | None]:
    """Each narrower range that mends the case; if none does alone, all of them together."""
    narrower = dict(narrower_ranges(account))
    found = [try_change(account.case, lead, changes) for lead, changes in narrower.items()]
    if any(found) or len(narrower) < 2:
        return found
    first, *others = narrower
    lead = ", and ".join([first, *(words[0].lower() + words[1:] for words in others)])
    return [try_change(account.case, lead, dict(ChainMap(*narrower.values())))]


def _higher_relief(account: Account) -> Cure | None:
    """A relief valve that would lift may be set higher, as far as the limit."""
    if not account.requirement.keeps_relief_shut:
        return None
    if not any(check.code == "relief_lifts" for trial in account.sizing.trials for check in trial.faults):
        return None
    limit = account.requirement.max_pressure
    changes = {"relief_pressure": account.show.typed(limit, kinds.PRESSURE, 6)}
    return try_change(account.case, f"With the relief valve set at the limit, {account.level(limit)}", changes)


def _recharge(account: Account) -> Cure | None:
    """An installed unit may need no more than its best precharge."""
    if not account.service.precharge_given or account.recharged is None:
        return None
    best = account.recharged.charge.pressure
    precharge = account.show.typed(best, kinds.PRESSURE, 6)
    return try_change(account.case, f"Recharged to {account.level(best)}", {"precharge": precharge})


def _lower_limit(account: Account) -> Cure | None:
    """A limit just over a rating shuts out the models of that rating, which are often the larger ones."""
    case = account.case
    if case.get(MAX_PRESSURE) is None:
        return None
    ratings = {check.value.si for trial in account.sizing.trials for check in trial.faults if check.code == "rating"}
    for rating in sorted(ratings, reverse=True)[:_RATINGS_TRIED]:
        rated = "its rating" if account.service.installed else "which more models are rated for"
        lead = f"With the limit lowered to {account.level(rating)}, {rated}"
        if cure := try_change(case, lead, {"max_pressure": case.show.typed(rating, kinds.PRESSURE)}):
            return cure
    return None


def _other_products(account: Account) -> dict[str, dict[str, str]]:
    """The changes of product that are worth a try, under the words that open each cure."""
    service, changes = account.service, {}
    if any(check.code == "housing" for trial in account.sizing.trials for check in trial.faults):
        changes["With a stainless housing"] = {"housing": "stainless"}
    if service.separator == "bellows" and account.case.given(SEPARATOR) and account.case.catalog.built_in:
        changes["With a bladder"] = {"separator": "bladder"}
    if service.separator == "bladder":
        changes["With a bellows"] = {"separator": "bellows"}
    if service.max_units < _MOST_UNITS:
        changes["With more units in parallel"] = {"max_units": str(_MOST_UNITS)}
    return changes


def _pick_words(result: Result) -> str:
    if result.status == "not_needed":
        return "no vessel needed"
    if not result.pick:
        return "nothing fits"
    return result.pick.title if result.status == "ok" else "fails"


def what_if(
    case: Case,
    title: str,
    key: str,
    kind: Kind,
    values: Iterable[float],
    without: Sequence[str] = (),
    beside: tuple[str, str] | None = None,
) -> Table:
    """The pick and its peak for each of `values` of `key`; `beside` is the heading and key of a value to add."""
    show, rows = case.show, []
    for value in values:
        varied = case.varied({key: show.typed(value, kind, 3)}, (*without, *ADOPTION_KEYS))
        result = solve(varied)
        if result.status == "invalid":
            continue
        need = result.values.get("design_gas_volume") if result.status != "not_needed" else None
        peak = result.pick.proof.get("peak_pressure") if result.pick else None
        added = [result.values[beside[1]]] if beside else []
        rows.append(
            [
                show(varied[key], kind),
                *(show(item.si, item.kind) for item in added),
                show(need.si, need.kind) if need else "",
                _pick_words(result),
                show(peak.si, peak.kind) if peak else "",
            ]
        )
    columns = [Column(title, True), *([Column(beside[0], True)] if beside else []), Column("Needs", True)]
    return Table(f"What if: {title.lower()}", [*columns, Column("Pick"), Column("Peak", True)], rows)
