"""How a part of a report is set in a PDF: its title block, its verdict, and each kind of block."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import zip_longest
from typing import assert_never

from hydrowiz.reports.columns import fitted_widths
from hydrowiz.reports.document import Document, Field, ReportPart, TitleBlock, card_title
from hydrowiz.reports.paper import lettering
from hydrowiz.reports.paper.card_drawing import TONES, draw_bars
from hydrowiz.reports.paper.lettering import ACCENT, GRAY, INK, RULE, TINT, Style, settable
from hydrowiz.reports.paper.map_drawing import draw_map
from hydrowiz.reports.paper.plot_drawing import draw_plot
from hydrowiz.reports.paper.shapes import Drawing, Pen, Polyline, arc, box
from hydrowiz.reports.paper.sketch_drawing import draw_sketch
from hydrowiz.reports.paper.strips import PAD, RowStyle, Strip, TextCell, height_of, kept_together, row
from hydrowiz.results.map import Map
from hydrowiz.results.result import Block, Calculation, Card, Notes, Plot, Table
from hydrowiz.results.sketch import Sketch

_BODY, _BOLD, _CAPTION = Style(), Style(bold=True), Style(6.5, color=GRAY)
_TITLE, _SECTION, _HEADING = Style(14, bold=True), Style(11.5, bold=True, color=ACCENT), Style(8.8, bold=True)
_ROW, _HEAD_ROW = RowStyle(rule=Pen(RULE, 0.4)), RowStyle(rule=Pen(INK, 0.7))
_BOXED = RowStyle(leading=10, pad=2, frame=Pen(INK, 0.6))
_NAME_COLUMN = 150  # the least width of the names in a table of names and values
_LONG_LIST = 8  # rows of names and values, from which they are set in two halves if they fit
_SHORT_BLOCK = 130  # a block no taller than this is not split between pages
_MOST_SPREAD = 26  # added to each column of a table of figures that has room to spare
_SMALLEST_TYPE = 6.4


def part_strips(document: Document, part: ReportPart, width: float) -> list[Strip]:
    """The whole of one part. Notes with no title stay on a page with what they follow."""
    is_tag = part.name == "tag"
    first, *rest = (_tag_head if is_tag else _title_block)(part, document.title_block, width)
    strips = [first._replace(bookmark=part.title), *rest, *(_spaced(_card(part.card, width), 9) if part.card else ())]
    for section in part.sections:
        if section.blocks and isinstance(section.blocks[0], Notes) and section is part.sections[-1]:
            strips[-1] = strips[-1]._replace(keep_with_next=True)  # so that the sources get no page of their own
        if section.title:
            look = RowStyle(leading=15, rule=Pen(ACCENT, 0.5))
            strips += (
                strip._replace(keep_with_next=True, bookmark=section.title)
                for strip in _spaced(row([TextCell([(section.title, _SECTION)], width)], look), 10)
            )
        for block in section.blocks:
            if isinstance(block, Notes) and not block.title:
                strips[-1] = strips[-1]._replace(keep_with_next=True)
            on_tag = _tag_table(block, width) if is_tag and isinstance(block, Table) else []
            if body := on_tag or _body(block, width, document.units):
                strips += _spaced(_under_heading(block.title, body, width), 6 if block.title else 4)
    return strips


def _spaced(strips: Sequence[Strip], gap: float) -> list[Strip]:
    return [strips[0]._replace(gap=gap), *strips[1:]]


def _under_heading(words: str, body: Sequence[Strip], width: float) -> list[Strip]:
    """A short block stays whole. A long one leaves no strip alone on a page, and says on the next what it is."""
    title = []
    if words:
        title = row([TextCell([(words, _HEADING)], width)], RowStyle())
        again = f"{_HEADING.shorten(settable(words), width - 80)} (continued)"
        (continued,) = row([TextCell([(again, _HEADING)], width)], RowStyle())
        body = [strip._replace(header=[continued.drawing, *strip.header]) for strip in body]
    if len(body) <= 5 or height_of(body) <= _SHORT_BLOCK:
        return kept_together([*title, *body])
    return [*kept_together([*title, *body[:3]]), *body[3:-2], *kept_together(body[-2:])]


def _title_block(part: ReportPart, block: TitleBlock, width: float) -> list[Strip]:
    def boxes(fields: Sequence[Field], shares: Sequence[float]) -> list[Strip]:
        cells = [
            TextCell([(field.label, _CAPTION), (field.text, _BODY)], share * width)
            for field, share in zip(fields, shares, strict=True)
        ]
        return row(cells, _BOXED)

    signatures = [
        TextCell([(field.label, _CAPTION), (f"{field.text}\n", _BODY), ("Signature and date", _CAPTION)], width / 3)
        for field in block.signers
    ]
    style = _TITLE if _TITLE.width(settable(part.title)) < 2 * width else _HEADING
    return [
        *row([TextCell([(part.title, style)], width)], _BOXED._replace(leading=1.3 * style.size, pad=4)),
        *boxes(block.subject, (2 / 3, 1 / 3)),
        *(boxes(part.contact, (4 / 9, 2 / 9, 1 / 3)) if part.contact else []),
        *boxes(block.issue, (1 / 3, 1 / 9, 2 / 9, 1 / 3)),
        *row(signatures, _BOXED),
    ]


def _card(card: Card, width: float) -> list[Strip]:
    color, tint = TONES[card.tone]

    def text(words: str, style: Style, look: RowStyle) -> list[Strip]:
        return row([TextCell([], PAD), TextCell([(words, style)], width - 2 * PAD), TextCell([], PAD)], look)

    title = card_title(card)
    strips = text(title, Style(11.5, bold=True, color=lettering.WHITE), RowStyle(leading=15, pad=4, fill=color))
    if card.lines:
        strips += text("\n".join(card.lines), Style(9.4), RowStyle(leading=13, pad=4, fill=tint))
    if card.bars:
        bars = draw_bars(card.bars, width, settable)
        strips.append(Strip(bars._replace(paths=[Polyline(box(0, 0, width, bars.height), None, tint), *bars.paths])))
    if small := "\n".join(filter(None, (" ".join(card.notes), card.footer[:1].upper() + card.footer[1:]))):
        strips += text(small, _BODY, RowStyle(pad=3, fill=tint))
    return strips


def _tag_head(part: ReportPart, block: TitleBlock, width: float) -> list[Strip]:
    """A place to punch, and the name in type that can be read at arm's length."""
    hole = Drawing(width, 30, [Polyline(arc(width / 2, 10, 8.5), Pen(GRAY, 0.8, (2, 2)))], [])
    style = Style(24 if Style(24, bold=True).width(settable(part.title)) < width - 20 else 13, True, lettering.WHITE)
    facts = " · ".join(field.text for field in (*block.subject, *block.issue) if field.text)
    return [
        Strip(hole),
        *row([TextCell([(part.title, style)], width)], RowStyle(leading=1.3 * style.size, pad=6, fill=INK)),
        *row([TextCell([(facts, Style(color=GRAY))], width)], RowStyle(pad=3)),
    ]


def _tag_table(table: Table, width: float) -> list[Strip]:
    """Names with their facts are set large. Any other table fills the width, with boxes for its empty rows."""
    heads = [column.head.replace("\n", ", ") for column in table.columns]
    if not any(heads):
        look, name, fact = RowStyle(leading=18, pad=2.5, rule=Pen(INK, 0.6)), Style(11), Style(14, bold=True)
        cells = [[TextCell([(a, name)], 0.3 * width), TextCell([(b, fact)], 0.7 * width)] for a, b in table.rows]
        return [strip for pair in cells for strip in row(pair, look)]
    strips = []
    for index, texts in enumerate([heads, *table.rows]):
        look = (_ROW if any(texts) else _BOXED)._replace(leading=13) if index else _HEAD_ROW
        style = Style(10.5) if index else _BOLD
        strips += row([TextCell([(text, style)], width / len(heads)) for text in texts], look)
    return strips


def _body(block: Block, width: float, units: str) -> list[Strip]:
    match block:
        case Table():
            return _side_by_side(block, width) or _table(block, width)
        case Calculation():
            return _calculation(block, width)
        case Plot():
            return [Strip(draw_plot(block, width, units, settable))]
        case Sketch():
            return [Strip(draw_sketch(block, width, settable))]
        case Map():
            return [Strip(draw_map(block, width, settable))]
        case Notes():
            return _notes(block, width)
        case _:
            assert_never(block)


def _notes(notes: Notes, width: float) -> list[Strip]:
    if not notes.title and len(notes.items) == 1:
        return row([TextCell([(notes.items[0], _BODY)], width)], RowStyle())
    indent = 2 * PAD + 1 + _BODY.width(f"{len(notes.items)}." if notes.numbered else "•")
    strips = []
    for number, item in enumerate(notes.items, 1):
        lead = TextCell([(f"{number}." if notes.numbered else "•", _BODY)], indent, right=True)
        strips += row([lead, TextCell([(item, _BODY)], width - indent)], RowStyle(pad=1.2))
    return strips


def _calculation(calculation: Calculation, width: float) -> list[Strip]:
    strips = []
    for step in calculation.lines:
        working = f"{step.formula}\n= {step.numbers}" if step.numbers else step.formula
        cells = [
            TextCell([(step.name, _BODY)], 0.22 * width),
            TextCell([(working, _BODY)], 0.59 * width),
            TextCell([(step.outcome.replace(" = ", "\n= "), _BOLD)], 0.19 * width, right=True),
        ]
        strips += row(cells, _ROW)
    return strips


def _side_by_side(table: Table, width: float) -> list[Strip]:
    """A long list of names and short values, in two halves. Any other table gives no strips."""
    is_pairs = [column.head for column in table.columns] == ["", ""] and table.marked is None
    if not is_pairs or len(table.rows) < _LONG_LIST:
        return []
    names, values = (max(_BODY.width(settable(text)) for text in column) for column in zip(*table.rows, strict=True))
    name_width = max(names + 2 * PAD + 2, _NAME_COLUMN)
    widths = [name_width, width / 2 - name_width] * 2
    if values + 2 * PAD > widths[1]:
        return []
    half = (len(table.rows) + 1) // 2
    strips = []
    for left, right in zip_longest(table.rows[:half], table.rows[half:], fillvalue=("", "")):
        strips += row(
            [TextCell([(text, _BODY)], room) for text, room in zip((*left, *right), widths, strict=True)], _ROW
        )
    return strips


def _table(table: Table, width: float) -> list[Strip]:
    if not table.rows:
        return []
    size, widths = _fitted(table, width)
    all_figures = all(column.number for column in table.columns)

    def strips_of(texts: Sequence[str], bold: bool, look: RowStyle) -> list[Strip]:
        cells = [
            TextCell([(text, Style(size, bold))], room, column.number and (index > 0 or all_figures))
            for index, (text, room, column) in enumerate(zip(texts, widths, table.columns, strict=True))
        ]
        return row(cells, look)

    heads = [column.head for column in table.columns]
    strips = strips_of(heads, True, _HEAD_ROW) if any(heads) else []
    header = [strips[0].drawing] if len(strips) == 1 else []
    for index, texts in enumerate(table.rows):
        marked = index == table.marked
        look = _ROW._replace(fill=TINT) if marked else _ROW
        strips += (strip._replace(header=header) for strip in strips_of(texts, marked, look))
    return strips


def _fitted(table: Table, width: float) -> tuple[float, list[float]]:
    """The size of type and the width of each column. Words wrap before the type shrinks, and figures wrap last."""
    bold_rows = [[column.head for column in table.columns]]
    bold_rows += [] if table.marked is None else [list(row) for row in table.rows[table.marked :][:1]]

    def widest(rows: Sequence[Sequence[str]], index: int, style: Style) -> float:
        return max(style.width(line) for text in {row[index] for row in rows} for line in settable(text).split("\n"))

    texts = [max(widest(table.rows, n, _BODY), widest(bold_rows, n, _BOLD)) for n in range(len(table.columns))]
    numbers = [column.number for column in table.columns]
    least = sum(text if number else min(text, 70) for text, number in zip(texts, numbers, strict=True))
    padding = 2 * PAD + 2
    size = min(_BODY.size, max(_BODY.size * (width - padding * len(texts)) / max(least, 1), _SMALLEST_TYPE))
    widths = [text * size / _BODY.size + padding for text in texts]
    if len(widths) == 2 and not any(bold_rows[0]):
        widths[0] = max(widths[0], _NAME_COLUMN)
    spare = width - sum(widths)
    if spare < 0:
        return size, fitted_widths(widths, numbers, width, least=40)
    spread = min(spare / len(widths), _MOST_SPREAD if any(bold_rows[0]) else 0)
    widths = [room + spread for room in widths]
    if not numbers[-1]:
        widths[-1] += width - sum(widths)
    return size, widths
