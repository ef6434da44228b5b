"""The colors of a result's card, and its bars as a vector drawing."""

from __future__ import annotations

from collections.abc import Sequence

from hydrowiz.reports.paper.lettering import ALARM, ALARM_TINT, GOOD, GOOD_TINT, INK, WHITE, Style
from hydrowiz.reports.paper.shapes import Drawing, Label, Pen, Polyline, Spell, box
from hydrowiz.results.result import Bar

TONES = {"good": (GOOD, GOOD_TINT), "act": ("#8a5200", "#fdf3e1"), "bad": (ALARM, ALARM_TINT)}  # ink and ground
_TEXT, _ROW_HEIGHT, _INSET = Style(8.8), 14, 8


def draw_bars(bars: Sequence[Bar], width: float, spell: Spell) -> Drawing:
    """A bar that fails is hollow past its limit, so that a photocopy shows it."""
    names = [_TEXT.shorten(spell(bar.label), width / 5) for bar in bars]
    figures = [_TEXT.shorten(spell(bar.words), width / 2) for bar in bars]
    left = _INSET + max(map(_TEXT.width, names)) + 8
    length = width - left - max(map(_TEXT.width, figures)) - 8 - _INSET
    paths, labels = [], []
    for row, (bar, name, words) in enumerate(zip(bars, names, figures, strict=True)):
        top, color = row * _ROW_HEIGHT + 3, GOOD if bar.passes else ALARM
        end, limit = (left + length * min(max(share, 0.004), 1) for share in (bar.share, bar.limit or 1))
        paths.append(Polyline(box(left, top, end, top + 8), Pen(color, 0.8), WHITE))
        paths.append(Polyline(box(left, top, end if bar.passes else min(end, limit), top + 8), None, color))
        if bar.limit is not None:
            paths.append(Polyline([(limit, top - 3), (limit, top + 11)], Pen(INK, 1.2)))
        labels += [Label(_INSET, top + 7.2, name, _TEXT), Label(left + length + 8, top + 7.2, words, _TEXT)]
    return Drawing(width, len(bars) * _ROW_HEIGHT + 2, paths, labels)
