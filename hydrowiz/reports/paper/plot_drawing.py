"""A Plot as a vector drawing. Curves differ in weight, dashes and markers too, so a photocopy tells them apart."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from hydrowiz.reports.axes import drawable, spans, thinned, tick_label, ticks_within
from hydrowiz.reports.paper.lettering import ACCENT, ALARM, INK, RULE, WHITE, Style
from hydrowiz.reports.paper.shapes import Drawing, Label, Pen, Point, Polyline, Spell, arc, box, moved
from hydrowiz.results.result import Plot, Series

_PENS = (
    Pen(ACCENT, 1.7),
    Pen("#56616d", 0.9),
    Pen("#b45f06", 1.1, (7, 2)),
    Pen("#2e7d32", 1.2, (1.5, 1.8)),
    Pen("#6a3d9a", 1.1, (6, 2, 1.5, 2)),
    Pen(INK, 0.8, (3, 3)),
    Pen("#00838f", 1.6, (1.5, 4)),
)
_PENS_AFTER_BUSY = (Pen("#4f93c0", 1.1), Pen(INK, 0.9, (3, 1.5)))  # as for a noisy log and its simulation
_MARKERS: tuple[Sequence[Point], ...] = (
    arc(0, 0, 2.4, steps=16),
    box(-2.1, -2.1, 2.1, 2.1),
    [(0, -2.9), (2.7, 2), (-2.7, 2)],
    [(0, -3), (2.6, 0), (0, 3), (-2.6, 0)],
    [(0, 2.9), (2.7, -2), (-2.7, -2)],
)
_LIMIT = Pen(ALARM, 0.9, (9, 3))
_TEXT, _LIMIT_TEXT = Style(7.5), Style(7.5, color=ALARM)
_LINE_HEIGHT, _SAMPLE = 10, 24  # of a label, and the length of a curve's sample in the legend
_FRAME_HEIGHT, _WIDEST_LIMIT = 150, 110
_COLUMN = 0.25  # points within this width are thinned to their extremes
_BUSY_LENGTH = 4  # a curve that is this many times as long as the frame is wide is drawn thin, and under the others
_MARKERS_ON_A_CURVE = 5


class _Frame(NamedTuple):
    """The rectangle that the curves are drawn in, and the ranges that it stands for."""

    left: float
    top: float
    right: float
    bottom: float
    x_span: tuple[float, float]
    y_span: tuple[float, float]

    def across(self, x: float) -> float:
        return self.left + (self.right - self.left) * (x - self.x_span[0]) / (self.x_span[1] - self.x_span[0])

    def down(self, y: float) -> float:
        return self.bottom - (self.bottom - self.top) * (y - self.y_span[0]) / (self.y_span[1] - self.y_span[0])


class _DrawnCurve(NamedTuple):
    """A series as it is drawn. `marker` is empty if it needs none."""

    points: Sequence[Point]
    pen: Pen
    marker: Sequence[Polyline]
    busy: bool


def draw_plot(plot: Plot, width: float, units: str, spell: Spell) -> Drawing:
    """The legend, then the curves in their frame, with each limit named at its right."""
    plot = drawable(plot)
    x_span, y_span = spans(plot)
    x_span = x_span[0] - (x_span[1] - x_span[0]) / 100, x_span[1]  # so that a jump at the start is not on the frame
    limits = [(level, _limit_words(spell(name), tick_label(level, units, 4))) for name, level in plot.limits]
    left = 20 + max((_TEXT.width(tick_label(tick, units)) for tick in ticks_within(y_span, 6)), default=0)
    right = width - max([14, *(6 + _LIMIT_TEXT.width(words) for _, words in limits)])
    names = [_TEXT.shorten(spell(series.name), width - left - _SAMPLE - 4) for series in plot.series]
    places = _legend_places(names, left, width)
    top = max((y for _, y in places), default=0) + 9
    frame = _Frame(left, top, right, top + _FRAME_HEIGHT, x_span, y_span)

    paths, labels = _axes(frame, units)
    labels += [
        Label((left + right) / 2, frame.bottom + 22, spell(plot.x_label), _TEXT, "middle"),
        Label(8, (top + frame.bottom) / 2, spell(plot.y_label), _TEXT, "middle", upright=True),
        *_limit_labels(frame, limits),
    ]
    paths += [Polyline([(left, frame.down(level)), (right, frame.down(level))], _LIMIT) for level, _ in limits]
    curves = [_curve(frame, series, index, len(plot.series)) for index, series in enumerate(plot.series)]
    if len(curves) == 2 and curves[0].busy:
        curves = [curve._replace(pen=pen) for curve, pen in zip(curves, _PENS_AFTER_BUSY, strict=True)]
    in_turn = [*(curve for curve in curves if curve.busy), *(curve for curve in reversed(curves) if not curve.busy)]
    paths += [Polyline(curve.points, curve.pen) for curve in in_turn]
    for index, (curve, name, (x, y)) in enumerate(zip(curves, names, places, strict=True)):
        paths.append(Polyline([(x, y), (x + _SAMPLE, y)], curve.pen))
        for place in [(x + _SAMPLE / 2, y), *_marker_places(curve.points, (index + 0.5) / len(curves))]:
            paths += moved(curve.marker, *place)
        labels.append(Label(x + _SAMPLE + 4, y + 2.6, name, _TEXT))
    return Drawing(width, frame.bottom + 27, paths, labels)


def _limit_words(name: str, level: str) -> str:
    return f"{_LIMIT_TEXT.shorten(name, _WIDEST_LIMIT)} {level}"


def _legend_places(names: Sequence[str], left: float, right: float) -> list[Point]:
    places, x, y = [], left, 6.0
    for name in names:
        length = _SAMPLE + 4 + _TEXT.width(name)
        if x > left and x + length > right:
            x, y = left, y + _LINE_HEIGHT
        places.append((x, y))
        x += length + 14
    return places


def _axes(frame: _Frame, units: str) -> tuple[list[Polyline], list[Label]]:
    paths, labels, grid = [], [], Pen(RULE, 0.4)
    for tick in ticks_within(frame.x_span, 8):
        x = frame.across(tick)
        paths.append(Polyline([(x, frame.top), (x, frame.bottom)], grid))
        labels.append(Label(x, frame.bottom + 10, tick_label(tick, units), _TEXT, "middle"))
    for tick in ticks_within(frame.y_span, 6):
        y = frame.down(tick)
        paths.append(Polyline([(frame.left, y), (frame.right, y)], grid))
        labels.append(Label(frame.left - 4, y + 2.6, tick_label(tick, units), _TEXT, "end"))
    return [*paths, Polyline(box(frame.left, frame.top, frame.right, frame.bottom), Pen(INK, 0.5))], labels


def _limit_labels(frame: _Frame, limits: Sequence[tuple[float, str]]) -> Iterator[Label]:
    """Each beside its line, and pushed down where it would run into the one above."""
    baseline = -math.inf
    for level, words in sorted(limits, reverse=True):
        baseline = max(frame.down(level) + 2.6, baseline + _LINE_HEIGHT - 1)
        yield Label(frame.right + 4, baseline, words, _LIMIT_TEXT)


def _curve(frame: _Frame, series: Series, index: int, count: int) -> _DrawnCurve:
    points = thinned(zip(map(frame.across, series.xs), map(frame.down, series.ys), strict=True), _COLUMN)
    busy = sum(math.dist(*pair) for pair in pairwise(points)) > _BUSY_LENGTH * (frame.right - frame.left)
    pen = _PENS[index % len(_PENS)]
    if busy:
        pen = pen._replace(width=pen.width / 2, dashes=())
    has_markers = len(set(points)) == 1 or (index > 0 and count > 2)
    marker = Polyline(_MARKERS[(index - 1) % len(_MARKERS)], Pen(pen.color, 0.8), WHITE if index else pen.color)
    return _DrawnCurve(points, pen, [marker] if has_markers else [], busy)


def _marker_places(points: Sequence[Point], offset: float) -> Iterator[Point]:
    """Places at even steps along a curve. `offset` is a share of a step, and keeps curves' markers apart."""
    step = sum(math.dist(*pair) for pair in pairwise(points)) / _MARKERS_ON_A_CURVE
    if not step:
        yield points[0]
        return
    ahead = offset * step
    for start, end in pairwise(points):
        length = math.dist(start, end)
        while ahead < length:
            share = ahead / length
            yield start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])
            ahead += step
        ahead -= length
