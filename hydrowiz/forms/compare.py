"""Cases of one application side by side: what differs in their answers, their results and their curves."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from hydrowiz.errors import InputError, listed
from hydrowiz.forms.describe import label_of, shown
from hydrowiz.forms.evaluate import Outcome
from hydrowiz.forms.project import PROJECT_KEYS
from hydrowiz.results.result import STATUS_WORDS, Block, Column, Notes, Plot, Table, Value

SIDE_BY_SIDE = 4  # as many cases as fit across 80 columns
_MOST_ROWS = 40
_NOTHING = "-"


class ComparedCell(NamedTuple):
    """One case's entry in a row. `exact` tells apart two values that round to the same `words`."""

    label: str
    words: str
    exact: object = None


def letter(index: int) -> str:
    """The name of a case's column.

    >>> letter(0), letter(26)
    ('A', '27')
    """
    return chr(ord("A") + index) if index < 26 else str(index + 1)


def compare(outcomes: Sequence[Outcome], names: Sequence[str]) -> list[Block]:
    """The blocks of a comparison. `names` say what each case is, such as its file's name.

    Every case must be of one application, and solved with the same display units.
    """
    cases = [outcome.case for outcome in outcomes if outcome.case]
    if len(cases) < len(outcomes) or len(cases) < 2:
        raise InputError("usage", "A comparison needs two or more cases that can be read.")
    if len(applications := dict.fromkeys(case.application.name for case in cases)) > 1:
        raise InputError(
            "conflict", f"These cases are {listed(applications, 'and')}. Compare cases of one application."
        )
    if len({case.units for case in cases}) > 1:
        raise InputError("conflict", "These cases are shown in different units. Choose us or metric for all.")

    answers = _rows([dict(_answers(outcome)) for outcome in outcomes], only_differing=True)
    if len(answers) > _MOST_ROWS:
        answers[_MOST_ROWS:] = [[f"and {len(answers) - _MOST_ROWS:,} more", *[""] * len(cases)]]
    results = [
        *_rows([dict(_headline(outcome)) for outcome in outcomes], only_differing=False),
        *_rows([dict(_figures(outcome)) for outcome in outcomes], only_differing=True),
    ]
    verdicts = [
        [letter(n), name, outcome.result.verdict] for n, (name, outcome) in enumerate(zip(names, outcomes, strict=True))
    ]
    return [
        *(_tables("What differs", answers) or [Notes("What differs", ["Nothing: the answers are the same."])]),
        *_tables("Results", results),
        *_curves(outcomes),
        Table("The cases", [Column(""), Column("Case"), Column("Verdict")], verdicts),
    ]


def _answers(outcome: Outcome) -> Iterator[tuple[str, ComparedCell]]:
    case = outcome.case
    assert case
    for entry in case.entries():
        if entry.key not in PROJECT_KEYS and (entry.text or entry.value is not None):
            exact = f"{entry.value:.9g}" if isinstance(entry.value, float) else None
            yield entry.key, ComparedCell(label_of(case, entry), shown(case, entry), exact)
    own = dict.fromkeys(model.catalog for model in case.catalog.own)
    yield "catalogs", ComparedCell("Catalog", "; ".join([*own, "builtin"] if case.catalog.built_in else own))


def _headline(outcome: Outcome) -> Iterator[tuple[str, ComparedCell]]:
    """What is shown whether or not it differs: the status, the pick, and what the pick reaches."""
    result = outcome.result
    yield "status", ComparedCell("Status", STATUS_WORDS[result.status])
    if result.pick:
        yield "pick", ComparedCell("Pick", result.pick.title or result.pick.model)
        yield from _values(outcome, result.pick.proof, "proof.")
    elif result.recommendation:
        yield "pick", ComparedCell("Result", result.status_line)


def _figures(outcome: Outcome) -> Iterator[tuple[str, ComparedCell]]:
    if outcome.result.pick:
        yield from _values(outcome, outcome.result.pick.details, "pick.")
    yield from _values(outcome, outcome.result.values, "")


def _values(outcome: Outcome, items: Mapping[str, object], prefix: str) -> Iterator[tuple[str, ComparedCell]]:
    assert outcome.case
    for key, item in items.items():
        if isinstance(item, Value):
            yield prefix + key, ComparedCell(item.label, outcome.case.show(item.si, item.kind))


def _rows(cases: Sequence[Mapping[str, ComparedCell]], *, only_differing: bool) -> list[list[str]]:
    """A row for each key that any case has: its label, then each case's words."""
    rows = []
    for key in dict.fromkeys(key for cells in cases for key in cells):
        found = [cells.get(key) for cells in cases]
        if not only_differing or len({cell and (cell.exact or cell.words) for cell in found}) > 1:
            label = max((cell.label for cell in found if cell), key=len)
            rows.append([label, *(cell.words if cell else _NOTHING for cell in found)])
    return rows


def _tables(title: str, rows: Sequence[Sequence[str]]) -> list[Block]:
    """The rows, with as many cases in a table as fit side by side."""
    count = len(rows[0]) - 1 if rows else 0
    return [
        Table(
            title if not first else f"{title}, continued",
            [Column(""), *(Column(letter(n)) for n in range(first, min(first + SIDE_BY_SIDE, count)))],
            [[row[0], *row[1 + first : 1 + first + SIDE_BY_SIDE]] for row in rows],
        )
        for first in range(0, count, SIDE_BY_SIDE)
    ]


def deciding_plot(outcome: Outcome) -> Plot | None:
    """The plot that decides the result; if no sheet claims to, the first of the proof."""
    sheets = [sheet for sheet in outcome.sheets if sheet.deciding or sheet.role == "proof"]
    blocks = (block for sheet in sorted(sheets, key=lambda sheet: not sheet.deciding) for block in sheet.build(0))
    return next((block for block in blocks if isinstance(block, Plot) and block.series), None)


def _curves(outcomes: Sequence[Outcome]) -> list[Block]:
    """Each case's main curve. Those on the same axes share a plot, as they all do unless one is of another kind."""
    by_axes: dict[tuple[str, str], dict[str, Plot]] = {}
    for index, outcome in enumerate(outcomes):
        if plot := deciding_plot(outcome):
            by_axes.setdefault((plot.x_label, plot.y_label), {})[letter(index)] = plot
    return [_overlay(plots) for plots in by_axes.values()]


def _overlay(plots: Mapping[str, Plot]) -> Plot:
    holders: dict[tuple[str, float], list[str]] = {}  # a limit -> the cases that have it
    for name, plot in plots.items():
        for limit in plot.limits:
            holders.setdefault(limit, []).append(name)
    return next(iter(plots.values()))._replace(
        series=[plot.series[0]._replace(name=f"{name}: {plot.series[0].name}") for name, plot in plots.items()],
        limits=[
            (words if len(names) == len(plots) else f"{words} {'/'.join(names)}", level)
            for (words, level), names in holders.items()
        ],
    )
