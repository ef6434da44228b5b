"""A report as one self-contained HTML file. Imports jinja2."""

from __future__ import annotations

import re
from pathlib import Path

from jinja2 import Environment
from markupsafe import Markup

from hydrowiz.core.result import Plot
from hydrowiz.errors import printable
from hydrowiz.reports.document import STATUS_WORDS, Document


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


def render(document: Document, paper: str) -> bytes:
    """The page, set to print on "letter" or "a4" paper."""

    def harmless(value: object) -> object:
        return printable(value) if type(value) is str else value

    environment = Environment(autoescape=True, trim_blocks=True, finalize=harmless)
    template = environment.from_string((Path(__file__).parent / "report.html").read_text("utf-8"))
    status = STATUS_WORDS[document.result.status]
    return template.render(
        document=document, status=status, paper="A4" if paper == "a4" else "letter", svg=_svg
    ).encode()
