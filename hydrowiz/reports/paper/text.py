"""A report as plain text. Imports Rich."""

from __future__ import annotations

import io
from collections.abc import Iterator

from rich.console import Console, RenderableType

from hydrowiz.reports.document import Document, ReportPart
from hydrowiz.reports.terminal.blocks import Painter, show
from hydrowiz.results.result import Column, Table, pairs_table

_WIDTH, _PLOT_HEIGHT = 96, 20
_BLANK = "_" * 20


def render(document: Document) -> bytes:
    """The parts, one after the other."""
    out = io.StringIO()
    console = Console(file=out, width=_WIDTH, color_system=None, force_terminal=False, legacy_windows=False)
    for own in (document, *document.cases):
        for part in own.parts:
            out.write("\n\n" if out.tell() else "")
            show(_part(own, part, Painter(_WIDTH, plot_height=_PLOT_HEIGHT, units=own.units)), console)
    return out.getvalue().encode()


def _part(document: Document, part: ReportPart, painter: Painter) -> Iterator[RenderableType]:
    block, rule = document.title_block, "=" * _WIDTH
    facts = [(field.label, field.text or _BLANK) for field in (*block.subject, *part.contact, *block.issue)]
    signatures = [
        (f"\n{field.label}", f"\n{field.text or _BLANK}", f"\nSignature {_BLANK}", f"\nDate {_BLANK[:12]}")
        for field in block.signers
    ]
    columns = [Column(""), Column(""), Column("", number=True), Column("", number=True)]
    yield painter.text(f"{rule}\n{part.title}\n{rule}")
    if part.name != "tag":
        yield from painter.blocks([pairs_table("", facts)])
        yield from painter.blocks([Table("", columns, signatures)])
        yield painter.text(f"{rule}\n")
    if part.card:
        yield from (painter.card(part.card), painter.text(""))
    for index, section in enumerate(part.sections):
        if index:
            yield painter.text("")
        if section.title:
            yield painter.text(f"{section.title.upper()}\n{'-' * _WIDTH}")
        yield from painter.blocks(section.blocks)
