"""The bytes that turn one frame into the next.

Textual repaints a changed line from its first column. With the sketch on the screen, that is over the budget of 400
bytes a key, so between whole repaints only the cells that differ are sent.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import groupby

from rich.cells import cell_len
from rich.color import ColorSystem
from rich.segment import Segment
from rich.style import Style

from hydrowiz.ui.screen.lines import PLAIN, ScreenRow, text_of

_Cell = tuple[str, Style]
_BLANK = " ", PLAIN
_ERASE_REST = "\x1b[K"
_LONGEST_GAP = 6  # unchanged cells that are cheaper to send again than to jump over


def changes(before: Sequence[ScreenRow], after: Sequence[ScreenRow], width: int, *, color: bool) -> str:
    """What to write to a terminal that shows `before`, so that it shows `after`."""
    pieces = []
    for y, (old_line, new_line) in enumerate(zip(before, after, strict=True)):
        if old_line == new_line:
            continue
        if not all(map(_has_one_cell_a_character, (old_line, new_line))):
            # Terminals disagree on the width of some characters, so a column in such a line is not to be trusted.
            clipped = Segment.adjust_line_length(new_line, width, pad=False)
            runs = [(text, style or PLAIN) for text, style, _ in clipped]
            pieces += [_move(0, y), _ERASE_REST, _painted(runs, color)]
            continue
        old, new = _cells(old_line, width), _cells(new_line, width)
        used = max((x + 1 for x, cell in enumerate(new) if cell != _BLANK), default=0)
        for start, end in _differing(old, new):
            pieces += [_move(min(start, used), y), _painted(new[start : min(end, used)], color)]
            if end > used:
                pieces.append(_ERASE_REST)
                break
    return "".join(pieces)


def _has_one_cell_a_character(line: ScreenRow) -> bool:
    return all(char < "\u0300" or cell_len(char) == 1 for char in text_of(line))


def _cells(line: ScreenRow, width: int) -> list[_Cell]:
    """A space shows no style but reverse video, so any other is dropped and never counts as a change."""
    cells = [
        (char, style) if style and (char != " " or style.reverse) else (char, PLAIN)
        for text, style, _ in line
        for char in text
    ]
    return (cells + [_BLANK] * width)[:width]


def _differing(old: Sequence[_Cell], new: Sequence[_Cell]) -> Iterator[tuple[int, int]]:
    """The runs of columns to send, each as its first and the one after its last."""
    columns = [x for x, (one, other) in enumerate(zip(old, new, strict=True)) if one != other]
    start = 0
    for index, x in enumerate(columns):
        if index + 1 == len(columns) or columns[index + 1] - x - 1 > _LONGEST_GAP:
            yield columns[start], x + 1
            start = index + 1


def _move(x: int, y: int) -> str:
    return f"\x1b[{y + 1};{x + 1}H"


def _painted(cells: Sequence[_Cell], color: bool) -> str:
    joined: list[_Cell] = []
    for text, style in cells:  # a plain space joins the run before it, which saves switching the style off and on
        follows = joined and (text, style) == _BLANK and not joined[-1][1].reverse
        joined.append((text, joined[-1][1] if follows else style))
    return "".join(
        (style if color else style.without_color).render(
            "".join(text for text, _ in run), color_system=ColorSystem.STANDARD
        )
        for style, run in groupby(joined, key=lambda cell: cell[1])
    )
