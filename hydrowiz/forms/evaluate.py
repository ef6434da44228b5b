"""From answers to a result."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from functools import cache
from threading import Event
from typing import NamedTuple

from hydrowiz.errors import InputError
from hydrowiz.forms.answers import key_answers
from hydrowiz.forms.bare_numbers import unsure_numbers
from hydrowiz.forms.case import Case, Files
from hydrowiz.forms.catalog import Catalog
from hydrowiz.forms.origins import Origins
from hydrowiz.forms.questions import Application
from hydrowiz.results.result import Block, Card, Column, Cure, Notes, Notice, Result, Sheet, Solution, Table

_PLAIN_CARDS = {
    "ok": Card("RESULT"),
    "not_needed": Card("NO VESSEL NEEDED"),
    "fails": Card("DOES NOT HOLD", tone="bad"),
    "invalid": Card("MEND THE INPUT", tone="bad"),
}


class Outcome(NamedTuple):
    """A solution with its case and where it came from. A file that could not be read has no case.

    `find_cures` may be slow the first time, and remembers its answer. A case that passes has it as
    `find_other_ways` instead, so that nobody pays for cures that they did not ask for.
    """

    result: Result
    case: Case | None = None
    source: str | None = None
    row: int | None = None
    tag: str | None = None
    sheets: Sequence[Sheet] = ()
    find_cures: Callable[[], Sequence[Cure]] | None = None
    find_other_ways: Callable[[], Sequence[Cure]] | None = None
    find_limits: Callable[[Result], Result] | None = None
    make_card: Callable[[], Card] | None = None
    unit: object = None

    def with_limits(self) -> Outcome:
        """The same, with what its pick bears. That may be slow the first time."""
        return self._replace(result=self.find_limits(self.result)) if self.find_limits else self

    def card(self) -> Card:
        """What to do, with the limits if they have been found, and the notes."""
        result = self.result
        card = self.make_card() if self.make_card else result.card
        card = card or _PLAIN_CARDS[result.status]._replace(lines=[result.verdict])
        return card._replace(lines=[*card.lines, *result.bears], notes=[*card.notes, *result.notes])

    def with_cures(self) -> Outcome:
        """The same, with its cures even if it passes."""
        return self._replace(find_cures=self.find_cures or self.find_other_ways)

    def cures(self) -> Sequence[Cure]:
        """What would mend the case."""
        return self.find_cures() if self.find_cures and self.result.status != "invalid" else ()

    def notices(self) -> list[Notice]:
        """The cures in words, then the warnings."""
        return [*(Notice("cure", cure.message) for cure in self.cures()), *self.result.warnings]

    @property
    def application(self) -> str | None:
        """The application's name, if it is known."""
        return self.case.application.name if self.case else None


def invalid(faults: Sequence[InputError]) -> Result:
    """The result of bad input."""
    count = f"{len(faults)} faults" if len(faults) > 1 else "1 fault"
    return Result("invalid", f"The input has {count}.", errors=faults)


def outcome_of(case: Case, faults: Sequence[InputError] = ()) -> Outcome:
    """Solve `case`. With any fault, of its own or among `faults`, the result is `invalid` and lists them all."""
    case.stop_if_cancelled()
    tag = case.answers.get("tag")
    known = {fault.field for fault in faults}
    gaps = tuple(f"{fault.field}." for fault in faults if fault.code == "gap")
    own = [fault for fault in case.faults() if fault.field not in known and not str(fault.field).startswith(gaps)]
    if faults or own:
        return Outcome(invalid([*faults, *own]), case, tag=tag)
    try:
        case, (result, sheets, cures, _, limits, card, unit) = _solved(case)
    except InputError as fault:
        return Outcome(invalid([fault]), case, tag=tag)
    doubts = [Notice("file_changed", words) for words in case.changed_files()]
    doubts += [Notice("unusual", words) for words in case.unusual()]
    result = result._replace(warnings=[*doubts, *result.warnings])
    outcome = Outcome(
        result,
        case,
        tag=tag,
        sheets=sheets,
        find_limits=limits,
        make_card=card and cache(card),
        unit=unit,
    )
    if cures is None:
        return outcome
    find = cache(cures)
    if result.status == "fails":
        return outcome._replace(find_cures=find)
    return outcome._replace(sheets=[*sheets, Sheet("Cures", "explore", lambda _: _table(find()))], find_other_ways=find)


def _solved(case: Case) -> tuple[Case, Solution]:
    """The solution and its case. If only the fallback passes, that case has the fallback as its default."""
    solution = case.application.solve(case)
    if not (fallback := solution.fallback):
        return case, solution
    other = case.varied({})
    entry = other.entry(fallback.key)
    entry.value, entry.rule = fallback.value, fallback.rule
    if other.faults() or (second := other.application.solve(other)).result.status != "ok":
        return case, solution
    return other, second._replace(result=second.result._replace(notes=[fallback.why, *second.result.notes]))


def _table(cures: Sequence[Cure]) -> list[Block]:
    rows = [[r.message, ", ".join(f"{key} = {text}" for key, text in r.changes.items())] for r in cures]
    if not rows:
        return [Notes("", ["No other way was found, and no assumption costs a size."])]
    return [Table("Other ways, each proven like the result", [Column("Cure"), Column("Answers")], rows).trimmed()]


def solve(case: Case) -> Result:
    """The result of `case` alone, as a search for cures needs it."""
    return outcome_of(case).result


def evaluate(
    application: Application,
    answers: Mapping[str, str] | list[tuple[str, str]],
    *,
    units: str = "us",
    bare_units: str | None = None,
    is_system_stated: bool = True,
    catalog: Catalog | None = None,
    faults: Sequence[InputError] = (),
    files: Files | None = None,
    origins: Origins | None = None,
    cancel: Event | None = None,
) -> Outcome:
    """Solve answers whose keys are as a user wrote them."""
    try:
        keyed = key_answers(application, answers)
    except InputError as fault:
        return Outcome(invalid([*faults, fault]), Case(application, {}, units=units))
    case = Case(
        application,
        keyed.answers,
        units=units,
        bare_units=bare_units,
        counts=keyed.counts,
        catalog=catalog,
        files=files,
        origins=origins,
        cancel=cancel,
    )
    unsure = unsure_numbers(case.layout, keyed.answers, case.bare_units if is_system_stated else None)
    return outcome_of(case, [*faults, *keyed.faults, *unsure])
