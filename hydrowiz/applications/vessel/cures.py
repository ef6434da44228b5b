"""Search for the change that would mend a case, and tabulate what other choices would bring."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from hydrowiz.applications.vessel.duty import Duty
from hydrowiz.core.case import Case
from hydrowiz.core.evaluate import solve
from hydrowiz.core.result import Column, Result, Table
from hydrowiz.units import kinds
from hydrowiz.units.display import figure
from hydrowiz.units.kinds import Kind

WORKS = ("ok", "not_needed")


def outcome_words(result: Result) -> str:
    """The pick of a varied case."""
    if result.status == "ok" and result.pick:
        return result.status_line.rpartition(" · ")[2].removesuffix(" passes")
    return {"not_needed": "no vessel needed", "invalid": "not possible"}.get(result.status, "nothing fits")


def try_change(case: Case, changes: Mapping[str, str], without: Sequence[str] = ()) -> str | None:
    """What the changed case would take, if it works."""
    result = solve(case.varied(changes, without))
    if result.status not in WORKS:
        return None
    return "the unit passes" if case.given("installed_model") and "installed_model" not in without else _takes(result)


def _takes(result: Result) -> str:
    return f"{outcome_words(result)} fits" if result.status == "ok" else "no vessel is needed"


class Found(NamedTuple):
    """A value that works: as it is shown, what it brings, and in SI."""

    shown: str
    outcome: str
    value: float


def first_that_works(
    case: Case, key: str, kind: Kind, start: float, ladder: Iterable[float], without: Sequence[str] = ()
) -> Found | None:
    """The value of `key` nearest to `start` that works, found along `ladder`."""

    def attempt(value: float) -> Found | None:
        number = float(figure(case.show.number(value, kind), 3, up=value > start, group=""))
        rounded = case.show.to_si(number, kind)
        words = try_change(case, {key: case.show.typed(rounded, kind)}, without)
        return Found(case.show(rounded, kind), words, rounded) if words else None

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


def higher_limit(duty: Duty, normal: float) -> Iterator[str]:
    """The least `max_pressure` that works, for a duty whose pressure is `normal` at rest."""
    rungs = {normal + (duty.limit - normal) * factor for factor in (1.25, 1.6, 2.5, 4, 8, 20, 60)}
    # The largest models have the lowest ratings, so a limit just at a rating may work where a higher one does not.
    models = sorted(duty.case.catalog.models(duty.separator), key=lambda model: -model.gas_volume)
    ratings = {model.rating + duty.case.atmosphere for model in models[:4] if model.rating}
    ladder = sorted(rungs | {rating for rating in ratings if rating > duty.limit})
    if found := first_that_works(duty.case, "max_pressure", kinds.PRESSURE, duty.limit, ladder):
        yield f"If the line can stand a limit of {found.shown}, {found.outcome}."


def cures(duty: Duty, codes: set[str]) -> list[str]:
    """What would help a case that fails, whose faults have `codes`."""
    case = duty.case
    found = []
    if case.given("installed_model") and (words := try_change(case, {}, ("installed_model", "installed_count"))):
        found.append(f"In its place, {words}.")
    found += duty.trials()
    if case.given("precharge") and (words := try_change(case, {}, ("precharge",))):
        found.append(f"With the default precharge, {words}.")
    changes: list[tuple[bool, dict[str, str], str]] = [
        ("housing" in codes, {"housing": "stainless"}, "With a stainless housing"),
        (duty.separator == "bellows" and case.catalog.built_in, {"separator": "bladder"}, "With a bladder"),
        (duty.separator == "bladder", {"separator": "bellows"}, "With a bellows"),
        (case["max_units"] < 100, {"max_units": "100"}, "With more units in parallel"),
    ]
    for worth_trying, change, lead in () if case.given("installed_model") else changes:
        if worth_trying and (words := try_change(case, change)):
            found.append(f"{lead}, {words}.")
    if case.given("connection_size") and (words := try_change(case, {}, ("connection_size",))):
        found.append(f"With the connection size left open, {words}.")
    ratings = [model.rating for model in case.catalog.models(duty.separator) if model.rating]
    if ratings and duty.rating > max(ratings):
        top = duty.level(max(ratings) + case.atmosphere)
        found.append(f"No model is rated over {top}: lower the limit and the relief setting, or use another catalog.")
    return found or ["No single change that was tried helps. Ask a maker for a special unit, or fit a relief valve."]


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
    rows = []
    for value in values:
        text = case.show.typed(value, kind, 3)
        varied = case.varied({key: text}, without)
        result = solve(varied)
        if result.status == "invalid":
            continue
        need = result.values.get("design_gas_volume") if result.status != "not_needed" else None
        peak = result.pick.proof.get("peak_pressure") if result.pick else None
        added = [result.values[beside[1]]] if beside else []
        rows.append(
            [
                case.show(varied[key], kind),
                *(case.show(item.si, item.kind) for item in added),
                case.show(need.si, need.kind) if need else "",
                "fails" if result.pick and result.status == "fails" else outcome_words(result),
                case.show(peak.si, peak.kind) if peak else "",
            ]
        )
    columns = [Column(title, True), *([Column(beside[0], True)] if beside else []), Column("Needs", True)]
    return Table(f"What if: {title.lower()}", [*columns, Column("Pick"), Column("Peak", True)], rows)
