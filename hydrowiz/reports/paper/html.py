"""A report as one self-contained HTML file. Imports jinja2."""

from __future__ import annotations

import re
from collections.abc import Sequence
from pathlib import Path

from jinja2 import Environment

from hydrowiz.errors import printable
from hydrowiz.reports.document import PROGRAM, Document, card_title
from hydrowiz.reports.paper.card_drawing import TONES, draw_bars
from hydrowiz.reports.paper.map_drawing import draw_map
from hydrowiz.reports.paper.plot_drawing import draw_plot
from hydrowiz.reports.paper.shapes import Drawing, Point
from hydrowiz.reports.paper.sketch_drawing import draw_sketch
from hydrowiz.results.map import Map
from hydrowiz.results.result import Plot
from hydrowiz.results.sketch import Sketch

_DRAWING_WIDTH = 520
_INSIDE_A_NUMBER = re.compile(r"(?<=\d) (?=\d{3}(?!\d))")  # as in 31 490


def _coordinates(points: Sequence[Point]) -> str:
    return ", ".join(f"{x:.2f},{y:.2f}" for x, y in points)  # a bare space would be taken for one inside a number


def render(document: Document, paper: str) -> bytes:
    """The page, set to print on "letter" or "a4" paper."""

    def harmless(value: object) -> object:
        if isinstance(value, float):
            return round(value, 2)
        return _INSIDE_A_NUMBER.sub("\N{NO-BREAK SPACE}", printable(value)) if type(value) is str else value

    def draw(block: Plot | Sketch | Map, units: str) -> Drawing:
        if isinstance(block, Plot):
            return draw_plot(block, _DRAWING_WIDTH, units, printable)
        if isinstance(block, Map):
            return draw_map(block, _DRAWING_WIDTH, printable)
        return draw_sketch(block, _DRAWING_WIDTH, printable)

    environment = Environment(autoescape=True, trim_blocks=True, finalize=harmless)
    template = environment.from_string((Path(__file__).parent / "report.html").read_text("utf-8"))
    return template.render(
        report=document,
        program=PROGRAM,
        card_title=card_title,
        tones=TONES,
        bars=lambda bars: draw_bars(bars, _DRAWING_WIDTH, printable),
        paper="A4" if paper == "a4" else "letter",
        kind=lambda block: type(block).__name__,
        draw=draw,
        coordinates=_coordinates,
    ).encode()
