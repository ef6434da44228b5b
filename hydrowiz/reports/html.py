"""A report as one self-contained HTML file. Imports jinja2."""

from __future__ import annotations

import re
from pathlib import Path
from typing import assert_never

from jinja2 import Environment
from markupsafe import Markup

from hydrowiz.core.result import Block, Calculation, Notes, Plot, Table
from hydrowiz.core.sketch import Sketch
from hydrowiz.errors import printable
from hydrowiz.reports.document import STATUS_WORDS, Document
from hydrowiz.reports.terminal_sketch import sketch_text


def _svg(plot: Plot) -> Markup:
    from reportlab.graphics import renderSVG

    from hydrowiz.reports.drawing import draw

    text = renderSVG.drawToString(draw(plot, 520, 200))
    # Keep the drawing alone: no XML prolog, placeholder titles, namespaces or repeated ids.
    text = re.sub(
        r"<title>.*?</title>|<desc>.*?</desc>|<clipPath.*?</clipPath>", "", text[text.index("<svg") :], flags=re.DOTALL
    )
    text = re.sub(r'(<(?:svg|g)\b[^>]*?) id="\w+"', r"\1", text).replace(' style="clip-path: url(#clip)"', "")
    opening = Markup('<svg viewBox="0 0 520 200" role="img" aria-label="{}">').format(printable(plot.title))
    return opening + Markup(text[text.index(">") + 1 :])


def _kind(block: Block) -> str:
    """Which part of the template draws the block."""
    match block:
        case Table() | Calculation() | Plot() | Sketch() | Notes():
            return type(block).__name__
        case _:
            assert_never(block)


def render(document: Document, paper: str) -> bytes:
    """The page, set to print on "letter" or "a4" paper."""

    def harmless(value: object) -> object:
        return printable(value) if type(value) is str else value

    environment = Environment(autoescape=True, trim_blocks=True, finalize=harmless)
    template = environment.from_string((Path(__file__).parent / "report.html").read_text("utf-8"))
    status = STATUS_WORDS[document.result.status]
    return template.render(
        document=document,
        status=status,
        paper="A4" if paper == "a4" else "letter",
        svg=_svg,
        kind=_kind,
        sketch=sketch_text,
    ).encode()
