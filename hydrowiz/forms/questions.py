"""The closed set of things that an application can ask."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Generic, Literal, NamedTuple, TypeAlias

from hydrowiz.forms.readers import Reader
from hydrowiz.forms.view import CaseView, T
from hydrowiz.results.result import Result, Solution
from hydrowiz.results.sketch import Sketch

Test: TypeAlias = Callable[[CaseView], bool]


class NoDefault(Exception):
    """Raised by a rule that cannot serve this case. The message says why, and the question becomes required."""


class Ruled(NamedTuple):
    """What a rule returns when its words depend on the case."""

    value: Any
    words: str


class Default(NamedTuple):
    """A rule, in words and as a function of the case."""

    words: str
    rule: Callable[[CaseView], Any]


class When(NamedTuple):
    """When a question applies. `words` finish the sentence "It applies only ..."."""

    words: str
    test: Test


class Question(NamedTuple, Generic[T]):
    """One value, or a list if its reader is `Many`.

    `case[question]` is a `T`. Declare it with `| None` if the question is optional, or does not always apply.

    `default` is a rule, or text that is read like an answer in US units. `check` raises InputError for a value
    that contradicts other answers. A value outside `usual` gets a warning, as does one that differs from its rule's
    by more than the factor `near`. `more` hides a rare question behind "More". `note` adds to the echo.
    `installed` marks each question that can name a unit to check; "Check an installed unit" requires one of them.
    `first` puts a question that need not be answered on the wizard's first screen, among those that must.
    `assumed` holds, by unit system, an answer that the wizard fills in for a new case, and shows as assumed.
    `offered_unit` holds likewise the unit that the wizard adds to a bare number, where that is not the system's own.
    """

    key: str
    label: str
    reader: Reader[T]
    help: str
    default: Default | str | None = None
    optional: bool | Test = False
    when: When | None = None
    check: Callable[[CaseView, Any], None] | None = None
    usual: tuple[float, float] | None = None
    near: float | None = None
    more: bool | Test = False
    note: Callable[[CaseView, Any], str] | None = None
    installed: bool = False
    first: bool = False
    assumed: Mapping[str, str] = {}
    offered_unit: Mapping[str, str] = {}


class OneOf(NamedTuple):
    """Either-or. The side that holds an answer is the one in force; with none, the empty side or else the first.

    `key` names the choice itself, which is never saved.
    """

    key: str
    label: str
    help: str
    sides: Mapping[str, Sequence[Item]]
    more: bool = False


class Group(NamedTuple):
    """Questions that share a key prefix, a condition, or both."""

    prefix: str
    items: Sequence[Item]
    when: When | None = None


class Repeat(NamedTuple):
    """From `least` to `limit` numbered copies of `items`, keyed `key.1.…`. An application may have several Repeats.

    If it is `flat`, the first copy's keys may also stand alone. `help` says when to add a copy. `columns` are the
    keys that the cells of a pasted row fill, in order, when the rows come without a header.

    A Repeat of required quantities that may be very long can have `passes_checks`. Given each question's values in all
    the copies, it says whether they pass the questions' own checks, so that they need not be read one by one.
    """

    key: str
    label: str
    items: Sequence[Item]
    limit: int = 200
    least: int = 1
    flat: bool = True
    help: str = ""
    columns: Sequence[str] = ()
    passes_checks: Callable[[Mapping[str, Sequence[float]]], bool] | None = None
    first: bool = False  # whether its table is on the wizard's first screen even while it is empty


class Counts(NamedTuple):
    """How many of each thing in `labels`, keyed `key.name`. `total` sums them up in words as they are added."""

    key: str
    label: str
    help: str
    labels: Mapping[str, str]
    check: Callable[[CaseView, str], None]
    total: Callable[[CaseView], str]


Item: TypeAlias = Question | OneOf | Group | Repeat | Counts


class Step(NamedTuple):
    """A screen of related questions."""

    title: str
    items: Sequence[Item]


class Application(NamedTuple):
    """All that the faces know about a duty.

    `preview` gives the live status line something to say before the case is complete. `quick` marks a check that
    needs no review. `density` is the liquid's, in an application that has no `specific_gravity`.

    `sketch` draws the system. It is called on every key, with a case that may be half typed and the result if there
    is one, so it reads answers with `Case.peek` and `Case.words`. `group` is its place on the start screen: finding a
    "cause", curing a "shock", serving a "pump", holding a "volume", or a quick "check".
    """

    name: str
    title: str
    symptom: str
    steps: Sequence[Step]
    solve: Callable[[Any], Solution]  # it takes the whole Case, to vary it and solve it again
    preview: Callable[[CaseView], str] | None = None
    quick: bool = False
    density: Callable[[CaseView], float] | None = None
    sketch: Callable[[CaseView, Result | None], Sketch] | None = None
    group: Literal["cause", "shock", "pump", "volume", "check"] = "volume"
