"""Search for the change that would mend a case, and tabulate what other answers would bring."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence

from hydrowiz.core.case import Case
from hydrowiz.core.evaluate import solve
from hydrowiz.core.result import Column, Remedy, Result, Table
from hydrowiz.sizing.installed import has_installed_unit, keys_of_installed_unit
from hydrowiz.sizing.presentation import Account
from hydrowiz.sizing.requirement import Requirement
from hydrowiz.units import kinds
from hydrowiz.units.display import figure
from hydrowiz.units.kinds import Kind

_RATINGS_TRIED = 3
_NO_REMEDY = "No single change that was tried helps. Ask a maker for a special unit, or fit a relief valve."


def try_change(case: Case, lead: str, changes: Mapping[str, str], without: Sequence[str] = ()) -> Remedy | None:
    """The remedy, if the changed case works. Its message is `lead`, a comma, and what the case then takes."""
    varied = case.varied(changes, without)
    result = solve(varied)
    if result.status == "not_needed":
        outcome = "no vessel is needed"
    elif result.status == "ok" and result.pick:
        outcome = "the unit passes" if has_installed_unit(varied) else f"{result.pick.title} fits"
    else:
        return None
    return Remedy(changes, tuple(key for key in without if key not in changes), result.pick, f"{lead}, {outcome}.")


def first_that_works(
    case: Case,
    lead: str | Callable[[float], str],
    key: str,
    kind: Kind,
    start: float,
    ladder: Iterable[float],
    without: Sequence[str] = (),
) -> Remedy | None:
    """The value of `key` nearest to `start` that works, found along `ladder`.

    `lead` opens the message: a text with `{}` where the value goes, or a function of the value.
    """
    show = case.show

    def attempt(value: float) -> Remedy | None:
        rounded = show.to_si(float(figure(show.number(value, kind), 3, up=value > start, group="")), kind)
        words = lead.format(show(rounded, kind)) if isinstance(lead, str) else lead(rounded)
        return try_change(case, words, {key: show.typed(rounded, kind)}, without)

    bad = start
    for good in ladder:
        if found := attempt(good):
            for _ in range(4):
                middle = (bad + good) / 2
                nearer = attempt(middle)
                found, bad, good = (nearer, bad, middle) if nearer else (found, middle, good)
            return found
        bad = good
    return None


def higher_limit(case: Case, requirement: Requirement, normal: float) -> Remedy | None:
    """The least `max_pressure` that works, for a duty whose pressure is `normal` at rest."""
    limit, service = requirement.max_pressure, requirement.service
    rungs = {normal + (limit - normal) * factor for factor in (1.25, 1.6, 2.5, 4, 8, 20, 60)}
    # The largest models have the lowest ratings, so a limit just at a rating may work where a higher one does not.
    largest = sorted(service.products, key=lambda model: -model.gas_volume)[:4]
    ratings = {model.rating + service.atmosphere for model in largest if model.rating}
    ladder = sorted(rungs | {rating for rating in ratings if rating > limit})
    return first_that_works(case, "If the line can stand a limit of {}", "max_pressure", kinds.PRESSURE, limit, ladder)


def remedies(account: Account) -> list[Remedy]:
    """What would help a case that fails: the duty's own remedies, and those that any vessel has."""
    case, service = account.case, account.service
    found: list[Remedy | None] = []
    if service.installed:
        found += [_recharge(account), try_change(case, "In its place", {}, keys_of_installed_unit(case))]
    if account.duty.remedies:
        found += account.duty.remedies()
    found.append(_lower_limit(account))
    if service.precharge_given and not service.installed:
        found.append(try_change(case, "With the default precharge", {}, ("precharge",)))
    if not service.installed:
        found += [try_change(case, lead, changes) for lead, changes in _other_products(account).items()]
    if service.connection_size:
        found.append(try_change(case, "With the connection size left open", {}, ("connection_size",)))
    if service.wetted and not service.installed:
        found.append(try_change(case, "With the wetted material left open", {}, ("wetted_material",)))
    ratings = [model.rating for model in service.products if model.rating]
    if len(ratings) == len(service.products) and account.requirement.rating > max(ratings):
        top = account.level(max(ratings) + service.atmosphere)
        words = f"No model is rated over {top}: lower the limit and the relief setting, or use another catalog."
        found.append(Remedy(message=words))
    changes_first = sorted(filter(None, found), key=lambda remedy: not remedy.can_be_applied)
    return changes_first or [Remedy(message=_NO_REMEDY)]


def _recharge(account: Account) -> Remedy | None:
    """An installed unit may need no more than its best precharge."""
    if not account.service.precharge_given or account.recharged is None:
        return None
    best = account.recharged.charge.pressure
    precharge = account.show.typed(best, kinds.PRESSURE, 6)
    return try_change(account.case, f"Recharged to {account.level(best)}", {"precharge": precharge})


def _lower_limit(account: Account) -> Remedy | None:
    """A limit just over a rating shuts out the models of that rating, which are often the larger ones."""
    case = account.case
    if case.get("max_pressure") is None:
        return None
    ratings = {check.value.si for trial in account.sizing.trials for check in trial.faults if check.code == "rating"}
    for rating in sorted(ratings, reverse=True)[:_RATINGS_TRIED]:
        rated = "its rating" if account.service.installed else "which more models are rated for"
        lead = f"With the limit lowered to {account.level(rating)}, {rated}"
        if remedy := try_change(case, lead, {"max_pressure": case.show.typed(rating, kinds.PRESSURE)}):
            return remedy
    return None


def _other_products(account: Account) -> dict[str, dict[str, str]]:
    """The changes of product that are worth a try, under the words that open each remedy."""
    service, changes = account.service, {}
    if any(check.code == "housing" for trial in account.sizing.trials for check in trial.faults):
        changes["With a stainless housing"] = {"housing": "stainless"}
    if service.separator == "bellows" and account.case.catalog.built_in:
        changes["With a bladder"] = {"separator": "bladder"}
    if service.separator == "bladder":
        changes["With a bellows"] = {"separator": "bellows"}
    if service.max_units < 100:
        changes["With more units in parallel"] = {"max_units": "100"}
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
        varied = case.varied({key: show.typed(value, kind, 3)}, without)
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
