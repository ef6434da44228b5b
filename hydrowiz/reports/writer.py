"""Write a report in the format that its file name asks for."""

from __future__ import annotations

import io
from pathlib import Path

from hydrowiz.core.evaluate import Outcome
from hydrowiz.errors import InputError, quoted
from hydrowiz.files.disk import write_atomic
from hydrowiz.reports.document import Document, document


def _text(report: Document) -> bytes:
    from rich.console import Console

    from hydrowiz.reports.terminal import Painter, show

    out, painter = io.StringIO(), Painter(96, False, 20)
    console = Console(file=out, width=painter.width, color_system=None, force_terminal=False)
    show(
        [painter.text(report.title), painter.text(report.footer), painter.text(""), painter.verdict(report.result)],
        console,
    )
    for part in report.parts:
        rule = ("=" if part.own_page else "-") * painter.width
        show([painter.text(f"\n{part.title.upper()}\n{rule}"), *painter.blocks(part.blocks)], console)
    return out.getvalue().encode()


def write_report(outcome: Outcome, path: Path, paper: str | None = None) -> None:
    """Write .html, .pdf or .txt. The paper is Letter for US units and A4 for metric, unless it is named."""
    assert outcome.case
    suffix = path.suffix.lower()
    paper = paper or ("letter" if outcome.case.units == "us" else "a4")
    if suffix == ".pdf":
        from hydrowiz.reports import pdf

        content = pdf.render(document(outcome), paper)
    elif suffix in (".html", ".htm"):
        from hydrowiz.reports import html

        content = html.render(document(outcome), paper)
    elif suffix == ".txt":
        content = _text(document(outcome))
    else:
        raise InputError("file", f"{quoted(path.name)} names no report format. End it in .pdf, .html or .txt.")
    write_atomic(path, content)
