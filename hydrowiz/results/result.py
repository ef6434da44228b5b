"""The closed set of things that an application can answer. Faces render these, and never name an application."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

from hydrowiz.errors import InputError
from hydrowiz.results.map import Map
from hydrowiz.results.sketch import Sketch
from hydrowiz.units.display import Display
from hydrowiz.units.kinds import Kind

Status: TypeAlias = Literal["ok", "not_needed", "fails", "invalid"]
STATUS_WORDS: Mapping[Status, str] = {"ok": "OK", "not_needed": "NOT NEEDED", "fails": "FAILS", "invalid": "INVALID"}
SHORT_LIST = 5  # models


class Value(NamedTuple):
    """A number in SI."""

    label: str
    si: float
    kind: Kind


class Notice(NamedTuple):
    """A warning. The code is for programs."""

    code: str
    message: str


Detail: TypeAlias = "Value | str | bool | float | Sequence[Detail] | Mapping[str, Detail] | None"


class Check(NamedTuple):
    """A value held against its limit. Sentences are made from checks; nothing reads a sentence to learn the outcome.

    `where` names the place, such as "at the valve". A check on a line may give the `distance` along it, in m, and the
    `time` into the event, in s. `condition` is the one in which the value is worst, such as "the gas at 32 °F", and is
    empty for the nominal one.
    """

    code: str
    value: Value
    limit: Value
    passed: bool
    where: str = ""
    distance: float | None = None
    time: float | None = None
    condition: str = ""


class BillItem(NamedTuple):
    """A line of the bill of materials. Lines with the same `item` and `build` are added up over a list of cases.

    `build` is what sets two orders of one item apart. `note` stands beside the case's tag, as a precharge does.
    """

    item: str
    number: int
    build: str = ""
    note: str = ""


class Pick(NamedTuple):
    """What to buy. `details` and `proof` go to JSON under their keys.

    `title` names it in a sentence ("2 × Model 18"). `materials` is empty for a unit that is only being checked.
    `governing` holds the checks that were tried over a range of conditions, each in the one that governs it.
    """

    model: str
    number: int
    details: Mapping[str, Detail]
    proof: Mapping[str, Value] = {}
    title: str = ""
    materials: Sequence[BillItem] = ()
    governing: Sequence[Check] = ()


class Candidate(NamedTuple):
    """A model that was tried. Those that fit come first, best first.

    Models that fail with the same `code` share a row of the table, which gives their `shared_reason`: the reason
    without any one model's figures, such as "rated under 200 psig". Setting the `answers` adopts it.
    """

    model: str
    number: int | None
    fits: bool
    reasons: Sequence[str] = ()
    code: str = ""
    shared_reason: str = ""
    answers: Mapping[str, str] = {}


class Cure(NamedTuple):
    """A change that would mend a case: answers to set, keys to take out, and the pick that it then gets.

    `Case.varied(changes, without)` is the mended case. With neither, the `message` is only advice.
    """

    changes: Mapping[str, str] = {}
    without: Sequence[str] = ()
    pick: Pick | None = None
    message: str = ""

    @property
    def can_be_applied(self) -> bool:
        """Whether it changes any answer."""
        return bool(self.changes or self.without)


class Column(NamedTuple):
    """A table's column. On a narrow screen those with the highest `spare` are dropped first; 0 always stays."""

    head: str
    number: bool = False
    spare: int = 0


class Table(NamedTuple):
    """Rows of text. `marked` is the index of the row to point at.

    In a table of models, `candidates` gives the index in `Result.candidates` that each row stands for. Where
    there is little room only the first `shown` rows stand, over the `rest`: a few words on all the others.
    """

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    marked: int | None = None
    candidates: Sequence[int] = ()
    shown: int | None = None
    rest: str = ""

    def trimmed(self) -> Table:
        """Without the columns that no row fills."""
        kept = [n for n in range(len(self.columns)) if not self.rows or any(row[n] for row in self.rows)] or [0]
        return self._replace(columns=[self.columns[n] for n in kept], rows=[[r[n] for n in kept] for r in self.rows])


class CalculationStep(NamedTuple):
    """One step of a working: the formula, the same with its numbers put in, and what comes out."""

    name: str
    formula: str
    numbers: str
    outcome: str


class Calculation(NamedTuple):
    """A calculation that a reviewer can follow."""

    title: str
    lines: Sequence[CalculationStep]


class Series(NamedTuple):
    """A curve, in display units."""

    name: str
    xs: Sequence[float]
    ys: Sequence[float]


class Plot(NamedTuple):
    """Any number of curves and level limits, with no drawing. The first series matters most."""

    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    limits: Sequence[tuple[str, float]] = ()


class Notes(NamedTuple):
    """Sentences; `numbered` if they are steps. Those that `warn` are set apart by a sign and a color."""

    title: str
    items: Sequence[str]
    numbered: bool = False
    warn: bool = False


Block: TypeAlias = Table | Calculation | Plot | Sketch | Map | Notes


class Sheet(NamedTuple):
    """Blocks that are computed on demand, for the candidate at an index.

    `role` says where it shows. "summary" goes with the verdict; "models" lists the candidates; "proof" holds
    plots; these three are in `replay` too. "working" and "notes" are in the wizard and reports; "explore" is only
    in the wizard; "paper" is a page of its own, only in reports.

    `deciding` marks the sheet whose first plot decides the result; reports put that plot on their first page, and
    comparisons lay it over the other cases'. `part` says which part of a report a "paper" sheet belongs to.
    """

    title: str
    role: Literal["summary", "models", "proof", "working", "notes", "explore", "paper"]
    build: Callable[[int], Sequence[Block]]
    deciding: bool = False
    part: Literal["calculation", "quotation", "specification", "tag"] = "calculation"


class NextStep(NamedTuple):
    """An application to continue with, and the answers to carry over to it, under their full keys.

    `measured` names the answers that come from a measurement, each with its source, such as a log's file name.
    """

    title: str
    application: str
    answers: Mapping[str, str]
    measured: Mapping[str, str] = {}


class Bar(NamedTuple):
    """A figure on a card. It fills this `share` of the room, and has its `limit` marked at that share."""

    label: str
    share: float
    words: str
    passes: bool
    limit: float | None = None


class Card(NamedTuple):
    """A result as a fitter can act on it.

    `action` says in capitals what to do, as in FIT or ADD GAS, and `subject` with what. `lines` are short sentences.
    The `notes` stand under the bars, and matter less. `footer` says in which conditions it holds.
    """

    action: str
    subject: str = ""
    lines: Sequence[str] = ()
    bars: Sequence[Bar] = ()
    footer: str = ""
    tone: Literal["good", "act", "bad"] = "good"
    notes: Sequence[str] = ()


class Result(NamedTuple):
    """The outcome of a case, as plain data that can be compared, and sent to another process.

    `verdict` is a short sentence or two, and `notes` say what else it rests on. `status_line` is the verdict in one
    short line. `recommendation` is an answer that is no model, such as a likely cause; JSON gives it as `recommended`
    when there is no pick. `said_in_verdict` holds the codes of warnings that only repeat the verdict: programs get
    them, and people are spared them. With no `card` of its own, a result gets one that holds its verdict. JSON gives
    each item of `extra` at its top level.
    """

    status: Status
    verdict: str
    status_line: str = ""
    values: Mapping[str, Value] = {}
    pick: Pick | None = None
    candidates: Sequence[Candidate] = ()
    warnings: Sequence[Notice] = ()
    errors: Sequence[InputError] = ()
    checks: Sequence[Check] = ()
    links: Sequence[NextStep] = ()
    sources: Sequence[str] = ()
    recommendation: Mapping[str, Detail] = {}
    said_in_verdict: Sequence[str] = ()
    notes: Sequence[str] = ()
    bears: Sequence[str] = ()  # sentences on the limits, once they have been found
    card: Card | None = None
    extra: Mapping[str, Detail] = {}
    materials: Sequence[BillItem] = ()  # of a design that is no single pick


class Fallback(NamedTuple):
    """A second default for `key`, for a case that fails with the first. `why` becomes a note."""

    key: str
    value: object
    rule: str
    why: str


class Solution(NamedTuple):
    """What an application returns: the result, and what is worked out only when somebody asks for it.

    The first sheet is the summary. `cures` searches for what would mend a case that fails, or for what else would
    serve one that passes; that may be slow. If the case passes with the `fallback`, that is its solution. `limits`
    searches for what its vessels bear, and adds that to a result. `card` is for one that takes work to make.
    """

    result: Result
    sheets: Sequence[Sheet] = ()
    cures: Callable[[], Sequence[Cure]] | None = None
    fallback: Fallback | None = None
    limits: Callable[[Result], Result] | None = None
    card: Callable[[], Card] | None = None
    unit: object = None  # the vessel, or a system's by their nodes, for an application that judges it further


def values_table(title: str, values: Mapping[str, Value], show: Display) -> Table:
    """Values, a row each."""
    return pairs_table(title, [(value.label, show(value.si, value.kind)) for value in values.values()])


def pairs_table(title: str, rows: Sequence[Sequence[str]]) -> Table:
    """Names and what they stand at, without a header."""
    return Table(title, (Column(""), Column("")), rows)


def model_tables(fitting: Table, title: str, candidates: Sequence[Candidate], selected: int) -> list[Block]:
    """The table of the models that fit, then the others under `title`, with one row for each reason.

    `fitting` has a row for each candidate that fits, in their order unless it says otherwise. `selected` is an
    index into `candidates`; a rejected model that is selected gets a row of its own, with its own figures.
    """
    groups: dict[object, list[Candidate]] = {}
    firsts: dict[object, int] = {}
    for index, candidate in enumerate(candidates):
        if not candidate.fits:
            shared = (candidate.code, candidate.shared_reason) if candidate.code else tuple(candidate.reasons)
            key = "selected" if index == selected else shared
            groups.setdefault(key, []).append(candidate)
            firsts.setdefault(key, index)
    rejected = Table(
        title,
        [fitting.columns[0], Column("Why not")],
        [[_some_models(group), _shared_reason(group)] for group in groups.values()],
        list(groups).index("selected") if "selected" in groups else None,
        list(firsts.values()),
        shown=SHORT_LIST,
    )
    order = fitting.candidates or range(len(fitting.rows))
    shown = min(fitting.shown or SHORT_LIST, len(order))
    counts = {"more fit": len(order) - shown, "do not fit": sum(map(len, groups.values()))}
    rest = " · ".join(f"{count:,} {words}" for words, count in counts.items() if count)
    marked = order.index(selected) if selected in order else None
    fitting = fitting._replace(marked=marked, candidates=order, shown=shown, rest=rest)
    return [table for table in (fitting, rejected) if table.rows]


def _some_models(group: Sequence[Candidate], most: int = 40) -> str:
    names = ", ".join(candidate.model for candidate in group[:most])
    return f"{names} and {len(group) - most:,} more" if len(group) > most else names


def _shared_reason(group: Sequence[Candidate]) -> str:
    first = group[0]
    reasons = "; ".join(first.reasons)
    if all(candidate.reasons == first.reasons for candidate in group):
        return reasons
    return first.shared_reason or f"for example {first.model}: {reasons}"
