"""From answers to a result."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hydrowiz.core.answers import key_answers
from hydrowiz.core.case import Case
from hydrowiz.core.catalog import Catalog
from hydrowiz.core.questions import Application
from hydrowiz.core.result import Notice, Result
from hydrowiz.errors import InputError


class Outcome(NamedTuple):
    """A result with its case and where it came from. A file that could not be read has no case."""

    result: Result
    case: Case | None = None
    source: str | None = None
    row: int | None = None
    tag: str | None = None

    @property
    def application(self) -> str | None:
        """The application's name, if it is known."""
        return self.case.application.name if self.case else None


def invalid(faults: Sequence[InputError]) -> Result:
    """The result of bad input."""
    count = f"{len(faults)} faults" if len(faults) > 1 else "1 fault"
    return Result("invalid", f"The input has {count}.", errors=faults)


def solve(case: Case, faults: Sequence[InputError] = ()) -> Result:
    """The result of `case`. With any fault, of its own or among `faults`, it is `invalid` and lists them all."""
    known = {fault.field for fault in faults}
    gaps = tuple(f"{fault.field}." for fault in faults if fault.code == "gap")
    own = [fault for fault in case.faults() if fault.field not in known and not str(fault.field).startswith(gaps)]
    if faults or own:
        return invalid([*faults, *own])
    try:
        result = case.application.solve(case)
    except InputError as fault:
        return invalid([fault])
    return result._replace(warnings=[*(Notice("unusual", words) for words in case.unusual()), *result.warnings])


def evaluate(
    application: Application,
    answers: Mapping[str, str] | list[tuple[str, str]],
    *,
    units: str = "us",
    bare_units: str | None = None,
    catalog: Catalog | None = None,
    faults: Sequence[InputError] = (),
) -> Outcome:
    """Solve answers whose keys are as a user wrote them."""
    try:
        keyed = key_answers(application, answers)
    except InputError as fault:
        return Outcome(invalid([*faults, fault]), Case(application, {}, units=units))
    case = Case(
        application, keyed.answers, units=units, bare_units=bare_units, sections=keyed.sections, catalog=catalog
    )
    return Outcome(solve(case, [*faults, *keyed.faults]), case, tag=keyed.answers.get("tag"))
