"""A report as PDF: pages of drawings, painted by reportlab."""

from __future__ import annotations

import io
from collections.abc import Sequence
from itertools import accumulate
from typing import Any

from reportlab.lib import pagesizes
from reportlab.pdfgen.canvas import Canvas

from hydrowiz.errors import printable
from hydrowiz.reports.document import PROGRAM, Document, ReportPart
from hydrowiz.reports.paper.lettering import GRAY, RULE, Style, settable
from hydrowiz.reports.paper.pdf_layout import part_strips
from hydrowiz.reports.paper.shapes import Drawing, Label, Pen, Polyline
from hydrowiz.reports.paper.strips import Strip, paginate
from hydrowiz.results.result import Block, Column, Table

_SIDE, _TOP, _BOTTOM = 50, 40, 52  # margins, in points
_FOOTER = Style(7, color=GRAY)
_SHARE_LEFT_OF_ANCHOR = {"start": 0.0, "middle": 0.5, "end": 1.0}


def render(document: Document, paper: str) -> bytes:
    """The PDF, on "letter" or "a4" paper."""
    page_width, page_height = pagesizes.A4 if paper == "a4" else pagesizes.LETTER
    width = page_width - 2 * _SIDE
    pages = _pages(document, width, page_height - _TOP - _BOTTOM)
    out = io.BytesIO()
    canvas = Canvas(out, pagesize=(page_width, page_height), initialFontName=_FOOTER.font, lang="en")
    canvas.setTitle(_one_line(document.title))
    canvas.setCreator(PROGRAM)
    canvas.setAuthor("")
    canvas.setSubject(_one_line(document.title_block.reference))
    for number, (own, part, strips) in enumerate(pages, 1):
        top = page_height - _TOP
        for place, strip in enumerate(strips):
            top -= strip.gap
            if strip.bookmark:
                key = f"{number}.{place}"
                canvas.bookmarkHorizontalAbsolute(key, top)
                canvas.addOutlineEntry(_one_line(strip.bookmark), key, level=0 if strip.bookmark == part.title else 1)
            _paint(canvas, strip.drawing, top)
            top -= strip.drawing.height
        _paint(canvas, _footer(own, part, f"Page {number} of {len(pages)}", width), _BOTTOM - 12)
        canvas.showPage()
    canvas.save()
    return out.getvalue()


def _pages(document: Document, width: float, height: float) -> list[tuple[Document, ReportPart, list[Strip]]]:
    """Every page. A summary is set twice: the second time with the page on which each of its cases begins."""
    cases = [_pages(case, width, height) for case in document.cases]
    own: list[tuple[Document, ReportPart, list[Strip]]] = []
    for _ in range(2 if cases else 1):
        firsts = list(accumulate(map(len, cases), initial=len(own) + 1))
        parts = [_with_pages(part, firsts) for part in document.parts] if cases else document.parts
        own = [(document, p, page) for p in parts for page in paginate(part_strips(document, p, width), height)]
    return [*own, *(page for case in cases for page in case)]


def _with_pages(summary: ReportPart, firsts: Sequence[int]) -> ReportPart:
    def paged(block: Block) -> Block:
        if not isinstance(block, Table) or not block.candidates:
            return block
        pages = [str(firsts[case]) if case >= 0 else "" for case in block.candidates]
        rows = [[*cells, page] for cells, page in zip(block.rows, pages, strict=True)]
        return block._replace(columns=[*block.columns, Column("Page", True)], rows=rows)

    return summary._replace(sections=[one._replace(blocks=list(map(paged, one.blocks))) for one in summary.sections])


def _one_line(text: str) -> str:
    return " ".join(printable(text).split())


def _footer(document: Document, part: ReportPart, page: str, width: float) -> Drawing:
    """Enough to tell which paper a loose page belongs to, and that no page is missing."""
    right = f"{PROGRAM} · {page}"
    room = width - _FOOTER.width(right) - 24
    reference = _FOOTER.shorten(settable(document.title_block.reference), room / 2)
    title = _FOOTER.shorten(settable(part.title), room - _FOOTER.width(reference))
    left = f"{title} · {reference}" if reference else title
    labels = [Label(0, 10, left, _FOOTER), Label(width, 10, right, _FOOTER, "end")]
    return Drawing(width, 12, [Polyline([(0, 0), (width, 0)], Pen(RULE, 0.4))], labels)


def _paint(canvas: Any, drawing: Drawing, top: float) -> None:
    """Paint a drawing with its top edge `top` points above the foot of the page."""
    for path in drawing.paths:
        outline = canvas.beginPath()
        for index, (x, y) in enumerate(path.points):
            (outline.lineTo if index else outline.moveTo)(round(_SIDE + x, 2), round(top - y, 2))
        if path.fill:
            outline.close()
            canvas.setFillColor(path.fill)
        if path.pen:
            canvas.setStrokeColor(path.pen.color)
            canvas.setLineWidth(path.pen.width)
            canvas.setDash(list(path.pen.dashes))
            canvas.setLineJoin(1)  # round, so that a sharp peak is drawn no higher than it is
        canvas.drawPath(outline, stroke=path.pen is not None, fill=path.fill is not None)
    for label in drawing.labels:
        if label.text:
            back = _SHARE_LEFT_OF_ANCHOR[label.anchor] * label.style.width(label.text)
            x, y = _SIDE + label.x, top - label.y
            text = canvas.beginText(x - back, y)
            if label.upright:
                text.setTextTransform(0, 1, -1, 0, x, y - back)
            text.setFont(label.style.font, label.style.size)
            text.setFillColor(label.style.color)
            text.textLine(label.text)
            canvas.drawText(text)
