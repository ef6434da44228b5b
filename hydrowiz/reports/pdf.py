"""A report as PDF. Imports reportlab."""

from __future__ import annotations

import io
from collections.abc import Iterator, Sequence
from typing import Any, assert_never
from xml.sax.saxutils import escape

from reportlab import platypus
from reportlab.lib import pagesizes
from reportlab.lib.colors import HexColor
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics

from hydrowiz.core.result import Block, Calculation, Notes, Plot, Table
from hydrowiz.core.sketch import Sketch
from hydrowiz.errors import printable
from hydrowiz.reports.document import STATUS_WORDS, Document
from hydrowiz.reports.drawing import ACCENT, ALARM, BOLD, FONT, INK, RULE, draw, register_fonts
from hydrowiz.reports.terminal_sketch import sketch_text

MARGIN, SIZE, PAD = 48, 8.2, 4
_TINT = HexColor("#eaf2f8")
_BODY = ParagraphStyle("body", fontName=FONT, fontSize=SIZE, leading=11, textColor=INK)
_RIGHT = ParagraphStyle("right", _BODY, alignment=2)
_ITEM = ParagraphStyle("item", _BODY, leftIndent=18, bulletFontName=FONT, bulletFontSize=SIZE, spaceAfter=2.5)
_TITLE = ParagraphStyle("title", _BODY, fontName=BOLD, fontSize=16, leading=21, spaceAfter=8)
_PART = ParagraphStyle(
    "part", _BODY, fontName=BOLD, fontSize=11.5, leading=15, textColor=ACCENT, spaceBefore=12, spaceAfter=2
)
_BLOCK = ParagraphStyle("block", _BODY, fontName=BOLD, fontSize=9, spaceBefore=7, spaceAfter=3)
_VERDICT = ParagraphStyle(
    "verdict", _BODY, fontSize=10, leading=14, backColor=_TINT, borderPadding=6, spaceBefore=8, spaceAfter=10
)


def _markup(text: str) -> str:
    """Text as text. A letter that the font lacks shows as its code, not as a blank."""
    glyphs = pdfmetrics.getFont(FONT).face.charToGlyph
    known = "".join(
        char if ord(char) in glyphs or char.isspace() else f"[U+{ord(char):04X}]" for char in printable(text)
    )
    return escape(known).replace("\n", "<br/>")


def _say(text: str, style: Any = _BODY, *, bold: bool = False, **options: Any) -> Any:
    return platypus.Paragraph(f"<b>{_markup(text)}</b>" if bold else _markup(text), style, **options)


def _grid(rows: Sequence[Sequence[Any]], widths: Sequence[float], headed: bool, marked: int | None = None) -> Any:
    style: list[tuple[Any, ...]] = [
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("FONTNAME", (0, 0), (-1, -1), FONT),
        ("LINEBELOW", (0, 0), (-1, -1), 0.3, RULE),
        *(
            (f"{side}PADDING", (0, 0), (-1, -1), pad)
            for side, pad in (("LEFT", PAD), ("RIGHT", PAD), ("TOP", 1.5), ("BOTTOM", 2))
        ),
        *([("LINEBELOW", (0, 0), (-1, 0), 0.7, INK)] if headed else []),
        *([("BACKGROUND", (0, marked + headed), (-1, marked + headed), _TINT)] if marked is not None else []),
    ]
    tall = any(len(getattr(cell, "text", "")) > 1500 for row in rows for cell in row)
    return platypus.Table(rows, widths, style=style, repeatRows=int(headed), hAlign="LEFT", splitInRow=int(tall))


def _table(table: Table, width: float) -> Any:
    heads = [column.head for column in table.columns]
    widths = [
        max(
            pdfmetrics.stringWidth(line, FONT if row else BOLD, SIZE)
            for row, cell in enumerate(column)
            for line in cell.split("\n")
        )
        + 2 * PAD
        + 2
        for column in zip(heads, *table.rows, strict=True)
    ]
    if not any(heads):
        widths = [max(widths[0], 150), width]
    while sum(widths) > width:  # the widest column wraps
        widths[widths.index(max(widths))] -= max(sum(widths) - width, 0.1) if max(widths) > 2 * width else 2
    styles = [_RIGHT if column.number else _BODY for column in table.columns]
    rows = [[_say(head, style, bold=True) for head, style in zip(heads, styles, strict=True)]] * any(heads)
    rows += [[_say(cell, style) for cell, style in zip(row, styles, strict=True)] for row in table.rows]
    return _grid(rows, widths, any(heads), table.marked)


def _calculation(calculation: Calculation, width: float) -> Any:
    rows = [
        [
            _say(line.name),
            _say(f"{line.formula}\n= {line.numbers}" if line.numbers else line.formula),
            _say(line.outcome.replace(" = ", "\n= "), _RIGHT, bold=True),
        ]
        for line in calculation.lines
    ]
    return _grid(rows, [0.19 * width, 0.6 * width, 0.21 * width], False)


def _body(block: Block, width: float) -> list[Any]:
    match block:
        case Table():
            return [_table(block, width)]
        case Plot():
            return [draw(block, width)]
        case Calculation():
            return [_calculation(block, width)]
        case Sketch():
            return [platypus.Preformatted(sketch_text(block), ParagraphStyle("sketch", _BODY, fontName="Courier"))]
        case Notes():
            items = enumerate(block.items, 1)
            return [_say(item, _ITEM, bulletText=f"{n}." if block.numbered else "•") for n, item in items]
        case _:
            assert_never(block)


def _story(document: Document, width: float) -> Iterator[Any]:
    result = document.result
    color = (ALARM if result.status == "fails" else ACCENT).hexval()
    yield _say(document.title, _TITLE)
    yield platypus.Paragraph(
        f'<font color="{color}"><b>{STATUS_WORDS[result.status]}</b></font>&nbsp; {_markup(result.verdict)}', _VERDICT
    )
    for part in document.parts:
        if part.own_page:
            yield platypus.PageBreak()
        titles = [_say(part.title, _TITLE if part.own_page else _PART)]
        for block in part.blocks:
            titles.append(_say(block.title, _BLOCK) if block.title else platypus.Spacer(1, 4))
            first, *rest = _body(block, width)
            # A heading stays with what it heads. A long table may split, so it only asks for room to start.
            if isinstance(block, Table) and first.wrap(width, 1e6)[1] > 200:
                yield from (platypus.CondPageBreak(110), *titles, first)
            else:
                yield platypus.KeepTogether([*titles, first])
            yield from rest
            titles = []


def render(document: Document, paper: str) -> bytes:
    """The PDF, on "letter" or "a4" paper."""
    register_fonts()
    size = pagesizes.A4 if paper == "a4" else pagesizes.LETTER
    title = " ".join(printable(document.title).split())

    pages = 0

    def footer(canvas: Any, template: Any) -> None:
        canvas.setFont(FONT, 7)
        canvas.setFillColor(INK)
        canvas.drawString(MARGIN + 6, 28, f"{title[:80]} · {document.footer}")
        canvas.drawRightString(size[0] - MARGIN - 6, 28, f"Page {template.page} of {pages}")

    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), MARGIN)
    for _ in range(2):  # the first pass counts the pages, so that whoever signs can see that none is missing
        out = io.BytesIO()
        template = platypus.SimpleDocTemplate(
            out, pagesize=size, title=title, creator=document.footer, author="", initialFontName=FONT, **margins
        )
        template.build(list(_story(document, template.width - 12)), onFirstPage=footer, onLaterPages=footer)
        pages = template.page
    return out.getvalue()
