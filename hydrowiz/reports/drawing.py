"""A Plot as a vector drawing, for PDF and HTML alike. Imports reportlab."""

from __future__ import annotations

from functools import cache
from pathlib import Path
from typing import Any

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
_PENS = ({"strokeColor": ACCENT, "strokeWidth": 1.6}, {"strokeColor": HexColor("#6b7682"), "strokeWidth": 0.7})
_LIMIT = {"strokeColor": ALARM, "strokeWidth": 1, "strokeDashArray": [5, 3]}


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
    left, right, bottom, top = 42, width - 12, 28, height - 20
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
    for series, pen in reversed(list(zip(plot.series, _PENS, strict=False))):
        if len(series.xs) > 1:
            points = [at for x, y in zip(series.xs, series.ys, strict=True) for at in (x_at(x), y_at(y))]
            drawing.add(PolyLine(points, strokeLineJoin=1, **pen))

    entries: list[tuple[str, dict[str, Any]]] = [
        (series.name, pen) for series, pen in zip(plot.series, _PENS, strict=False)
    ]
    entries += [(", ".join(f"{name} {figure(level, group='')}" for name, level in plot.limits), _LIMIT)] * bool(
        plot.limits
    )
    x = max(left, 16 + pdfmetrics.stringWidth(plot.y_label, FONT, 7.5))
    for name, pen in entries:
        drawing.add(Line(x, top + 9.5, x + 16, top + 9.5, **pen))
        write(x + 20, top + 7, name)
        x += 34 + pdfmetrics.stringWidth(name, FONT, 7.5)
    return drawing
