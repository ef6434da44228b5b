"""The table of the conditions in which a design was tried, with its margin in each."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from hydrowiz.results.result import Block, Check, Column, Notes, Table
from hydrowiz.study.conditions import Condition
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

_TITLE = "The conditions, and the margin in each"
_LONGEST_EVENT = 14  # letters; if any name is longer, the events are numbered
_MOST_ACROSS = 4  # conditions that stand side by side
_LEGEND = "Each figure has its margin to the limit in brackets. A * marks the worst of its kind."


class Tried(NamedTuple):
    """One condition, its checks, and the codes of those that it `governs`. `event` is named where there are several."""

    condition: Condition
    checks: Sequence[Check]
    governs: Collection[str]
    event: str = ""


def margin_of(check: Check) -> float:
    """The room between a figure and its limit; under zero if the figure is past it."""
    room = check.limit.si - check.value.si
    if check.limit.label in ("At most", "At least"):  # such a check may fail within its limit, for the grid's error
        return room if check.limit.label == "At most" else -room
    return abs(room) if check.passed else -abs(room)


def margin_kind(kind: kinds.Kind) -> kinds.Kind:
    """That of the difference between two figures of a kind."""
    return kinds.DIFFERENCE if kind in (kinds.PRESSURE, kinds.ABSOLUTE) else kind


def margin_blocks(
    show: Display, tried: Sequence[Tried], notes: Sequence[str] = (), *, has_gas: bool = True
) -> list[Block]:
    """A row for each condition. Of what may vary, only that which does has a column, and the gas's temperature."""
    names = dict.fromkeys(row.event for row in tried)
    numbers = {name: str(n) for n, name in enumerate(names, 1)} if max(map(len, names)) > _LONGEST_EVENT else {}
    notes = [*notes, *(f"Event {number} is {name}." for name, number in numbers.items())]
    settings = [
        {"Event": numbers.get(row.event, row.event), **_settings(show, row.condition, has_gas)} for row in tried
    ]
    heads = [
        head
        for head, first in settings[0].items()
        if any(cells[head] != first for cells in settings) or (first and head in ("Event", _gas_head(show)))
    ]
    figures = [_figures(show, tried, code) for code in dict.fromkeys(c.code for row in tried for c in row.checks)]
    grid = [[head, *(cells[head] for cells in settings)] for head in heads] + figures
    if len(tried) <= _MOST_ACROSS < len(figures):  # a few conditions with many checks are turned on their side
        columns = [Column(""), *(Column(f"Condition {n}", True) for n in range(1, len(tried) + 1))]
        rows = [[_in_one_line(head), *cells] for head, *cells in grid]
    else:
        columns = [Column(line[0], line[0] != "Event") for line in grid]
        rows = [list(cells) for cells in zip(*(line[1:] for line in grid), strict=True)]
    return [Table(_TITLE, columns, rows), Notes("", [" ".join((_LEGEND, *notes))])]


def _figures(show: Display, tried: Sequence[Tried], code: str) -> list[str]:
    """The head of a check's column, and its cells."""
    found = {n: check for n, row in enumerate(tried) for check in row.checks if check.code == code}
    first = next(iter(found.values()))
    kind = show.shown_kind(first.value.kind, first.limit.si)
    figures = _aligned([show.number(check.value.si, kind) for check in found.values()])
    margins = _aligned([show.number(margin_of(check), margin_kind(kind)) for check in found.values()])
    cells = [""] * len(tried)
    for (n, check), figure, margin in zip(found.items(), figures, margins, strict=True):
        cells[n] = f"{'* ' * (code in tried[n].governs)}{'fails ' * (not check.passed)}{figure} ({margin})"
    return [f"{_in_two_lines(first.value.label)}\n{show.symbol(kind)}", *cells]


def _aligned(numbers: Sequence[float]) -> list[str]:
    """All with the decimals that give the largest four figures."""
    places = min(max(3 - math.floor(math.log10(max(map(abs, numbers)) or 1)), 0), 3)
    return [f"{number:.{places}f}" for number in numbers]


def _in_one_line(head: str) -> str:
    """The last line of a head is its unit."""
    *words, unit = head.split("\n")
    return ", ".join(filter(None, (" ".join(words), unit)))


def _gas_head(show: Display) -> str:
    return f"Gas\n{show.symbol(kinds.TEMPERATURE)}"


def _settings(show: Display, condition: Condition, has_gas: bool) -> dict[str, str]:
    def change(share: float) -> str:
        return f"{round(100 * share, 2):+g}" if share else "0"

    of_the_line = {"Wave\nspeed\n%": change(condition.wave_speed - 1)}
    if not has_gas:
        return of_the_line
    return {
        _gas_head(show): show.digits(condition.gas_temperature, kinds.TEMPERATURE),
        "Gas\nlost\n%": f"{round(100 * condition.charge_loss, 2):g}",
        "Level\n%": change(condition.level_change),
        "Gas law": "adiabatic" if condition.adiabatic else "isothermal",
        **of_the_line,
        "Orifice\nloss\n%": change(condition.orifice_loss - 1),
    }


def _in_two_lines(label: str) -> str:
    r"""A head broken at the space nearest its middle.

    >>> _in_two_lines("Liquid at the lowest level")
    'Liquid at the\nlowest level'
    """
    spaces = [index for index, letter in enumerate(label) if letter == " "]
    at = min(spaces, key=lambda index: abs(2 * index - len(label)), default=0)
    return f"{label[:at]}\n{label[at + 1 :]}" if at else label
