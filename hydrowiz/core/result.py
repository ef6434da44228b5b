"""The closed set of things that an application can answer. Faces render these, and never name an application."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

from hydrowiz.errors import InputError
from hydrowiz.units.display import Display
from hydrowiz.units.kinds import Kind

Status: TypeAlias = Literal["ok", "not_needed", "fails", "invalid"]


class Value(NamedTuple):
    """A number in SI."""

    label: str
    si: float
    kind: Kind


class Notice(NamedTuple):
    """A warning. The code is for programs."""

    code: str
    message: str


class Pick(NamedTuple):
    """What to buy. `details` and `proof` go to JSON under their keys."""

    model: str
    number: int
    details: Mapping[str, Value | str | bool | list[str] | None]
    proof: Mapping[str, Value] = {}


class Candidate(NamedTuple):
    """A model that was tried. Those that fit come first, best first."""

    model: str
    number: int | None
    fits: bool
    reasons: Sequence[str] = ()


class Column(NamedTuple):
    """A table's column. On a narrow screen those with the highest `spare` are dropped first; 0 always stays."""

    head: str
    number: bool = False
    spare: int = 0


class Table(NamedTuple):
    """Rows of text. `marked` is the index of the row to point at."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[str]]
    marked: int | None = None

    def trimmed(self) -> Table:
        """Without the columns that no row fills."""
        kept = [n for n in range(len(self.columns)) if not self.rows or any(row[n] for row in self.rows)]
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
    """Curves and level limits, with no drawing. The first series matters most."""

    title: str
    x_label: str
    y_label: str
    series: Sequence[Series]
    limits: Sequence[tuple[str, float]] = ()


class Notes(NamedTuple):
    """Sentences; `numbered` if they are steps."""

    title: str
    items: Sequence[str]
    numbered: bool = False


Block: TypeAlias = Table | Calculation | Plot | Notes


class Sheet(NamedTuple):
    """Blocks that are computed on demand, for the candidate at an index.

    `role` says where it shows. "summary" goes with the verdict; "models" lists the candidates; "proof" holds
    plots; these three are in `replay` too. "working" and "notes" are in the wizard and reports; "explore" is only
    in the wizard; "paper" is a page of its own, only in reports. `follows` means that it changes with the candidate.
    """

    title: str
    role: Literal["summary", "models", "proof", "working", "notes", "explore", "paper"]
    build: Callable[[int], Sequence[Block]]
    follows: bool = False


class Link(NamedTuple):
    """Another application, with answers filled in from this result."""

    title: str
    application: str
    answers: Mapping[str, str]


class Result(NamedTuple):
    """The outcome of a case. `verdict` is a sentence; `status_line` is the same in one short line.

    `cures` searches for what would mend a case that fails. It is slow, so it runs on demand.
    """

    status: Status
    verdict: str
    status_line: str = ""
    values: Mapping[str, Value] = {}
    pick: Pick | None = None
    candidates: Sequence[Candidate] = ()
    warnings: Sequence[Notice] = ()
    errors: Sequence[InputError] = ()
    sheets: Sequence[Sheet] = ()
    sources: Sequence[str] = ()
    link: Link | None = None
    cures: Callable[[], Sequence[str]] | None = None

    def notices(self) -> list[Notice]:
        """The cures, then the warnings."""
        return [*(Notice("cure", cure) for cure in (self.cures() if self.cures else ())), *self.warnings]


def values_table(title: str, values: Mapping[str, Value], show: Display) -> Table:
    """Values, a row each."""
    return pairs_table(title, [(value.label, show(value.si, value.kind)) for value in values.values()])


def pairs_table(title: str, rows: Sequence[Sequence[str]]) -> Table:
    """Names and what they stand at, without a header."""
    return Table(title, (Column(""), Column("")), rows)


def candidate_tables(fitting: Table, title: str, rejected: Sequence[Sequence[str]], selected: int) -> list[Block]:
    """Those that fit, then each other one's name and why not, under `title`. `selected` counts through both."""
    past = selected - len(fitting.rows)
    tables = [
        fitting._replace(marked=selected if past < 0 else None),
        Table(title, [fitting.columns[0], Column("Why not")], rejected, past if past >= 0 else None),
    ]
    return [table for table in tables if table.rows]
