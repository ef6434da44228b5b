"""A Plot as a vector drawing, for PDF and HTML alike. Imports reportlab."""

from __future__ import annotations

from functools import cache
from itertools import cycle
from pathlib import Path
from typing import Any, NamedTuple

from reportlab.graphics.shapes import Drawing, Line, PolyLine, Rect, String
from reportlab.lib.colors import HexColor
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from hydrowiz.core.result import Plot
from hydrowiz.errors import printable
from hydrowiz.reports.axes import spans, ticks_within
from hydrowiz.units.display import figure

FONT, BOLD = "DejaVuSans", "DejaVuSans-Bold"
INK, RULE, ACCENT, ALARM = (HexColor(code) for code in ("#1c2733", "#d5dbe1", "#0b5d8f", "#b3261e"))
# Dashes as well as colors, so that a photocopy still tells the curves apart.
_PENS: tuple[dict[str, Any], ...] = (
    {"strokeColor": ACCENT, "strokeWidth": 1.6},
    {"strokeColor": HexColor("#6b7682"), "strokeWidth": 0.7},
    {"strokeColor": HexColor("#b45f06"), "strokeWidth": 1.1, "strokeDashArray": [7, 2]},
    {"strokeColor": HexColor("#2e7d32"), "strokeWidth": 1.1, "strokeDashArray": [1.5, 1.5]},
    {"strokeColor": HexColor("#6a3d9a"), "strokeWidth": 1.1, "strokeDashArray": [6, 2, 1.5, 2]},
    {"strokeColor": INK, "strokeWidth": 0.8, "strokeDashArray": [3, 3]},
    {"strokeColor": HexColor("#00838f"), "strokeWidth": 1.6, "strokeDashArray": [1.5, 4]},
)
_LIMIT: dict[str, Any] = {"strokeColor": ALARM, "strokeWidth": 1, "strokeDashArray": [5, 3]}


@cache
def register_fonts() -> None:
    """DejaVu Sans ships with the package, so that accented, Greek and Cyrillic names print on any machine."""
    for name in (FONT, BOLD):
        pdfmetrics.registerFont(TTFont(name, str(Path(__file__).parent / "fonts" / f"{name}.ttf")))
    pdfmetrics.registerFontFamily(FONT, normal=FONT, bold=BOLD)


def draw(plot: Plot, width: float, height: float = 190) -> Any:
    """Axes, grid, limits, curves and legend."""
    register_fonts()
    drawing = Drawing(width, height)
    legend = _legend(plot, max(42, 16 + pdfmetrics.stringWidth(plot.y_label, FONT, 7.5)), width)
    left, right, bottom, top = 42, width - 12, 28, height - 20 - max((key.drop for key in legend), default=0)
    x_span, y_span = spans(plot)

    def x_at(x: float) -> float:
        return round(left + (right - left) * (x - x_span[0]) / (x_span[1] - x_span[0]), 2)

    def y_at(y: float) -> float:
        return round(bottom + (top - bottom) * (y - y_span[0]) / (y_span[1] - y_span[0]), 2)

    def write(x: float, y: float, words: str, anchor: str = "start") -> None:
        drawing.add(String(x, y, printable(words), fontName=FONT, fontSize=7.5, fillColor=INK, textAnchor=anchor))

    for tick in ticks_within(x_span, 8):
        drawing.add(Line(x_at(tick), bottom, x_at(tick), top, strokeColor=RULE, strokeWidth=0.4))
        write(x_at(tick), bottom - 10, figure(tick, 6, group=""), "middle")
    for tick in ticks_within(y_span, 6):
        drawing.add(Line(left, y_at(tick), right, y_at(tick), strokeColor=RULE, strokeWidth=0.4))
        write(left - 4, y_at(tick) - 2.5, figure(tick, 6, group=""), "end")
    drawing.add(Rect(left, bottom, right - left, top - bottom, fillColor=None, strokeColor=INK, strokeWidth=0.5))
    write((left + right) / 2, 3, plot.x_label, "middle")
    write(2, top + 7, plot.y_label)
    for _, level in plot.limits:
        drawing.add(Line(left, y_at(level), right, y_at(level), **_LIMIT))
    for series, pen in reversed(list(zip(plot.series, cycle(_PENS), strict=False))):
        if len(series.xs) > 1:
            points = [at for x, y in zip(series.xs, series.ys, strict=True) for at in (x_at(x), y_at(y))]
            drawing.add(PolyLine(points, strokeLineJoin=1, **pen))

    for key in legend:
        drawing.add(Line(key.x, height - 10.5 - key.drop, key.x + 16, height - 10.5 - key.drop, **key.pen))
        write(key.x + 20, height - 13 - key.drop, key.name)
    return drawing


class _Key(NamedTuple):
    """An entry of the legend, `drop` points under its first row."""

    name: str
    pen: dict[str, Any]
    x: float
    drop: float


def _legend(plot: Plot, left: float, right: float) -> list[_Key]:
    entries = [(series.name, pen) for series, pen in zip(plot.series, cycle(_PENS), strict=False)]
    if plot.limits:
        entries.append((", ".join(f"{name} {figure(level, group='')}" for name, level in plot.limits), _LIMIT))
    keys, x, drop = [], left, 0.0
    for name, pen in entries:
        length = 20 + pdfmetrics.stringWidth(name, FONT, 7.5)
        if x > left and x + length > right:
            x, drop = left, drop + 10
        keys.append(_Key(name, pen, x, drop))
        x += length + 14
    return keys
