"""What a report holds, whatever its format."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from hydrowiz import __version__
from hydrowiz.core.describe import inputs_table
from hydrowiz.core.evaluate import Outcome
from hydrowiz.core.project import PROJECT_KEYS
from hydrowiz.core.result import Block, Column, Notes, Result, Table, pairs_table

STATUS_WORDS = {"ok": "OK", "not_needed": "NOT NEEDED", "fails": "FAILS", "invalid": "INVALID"}
_DISCLAIMER = "hydrowiz is affiliated with no maker. A qualified engineer must check this sheet before an order."


class Part(NamedTuple):
    """A section of a report."""

    title: str
    blocks: Sequence[Block]
    own_page: bool = False


class Document(NamedTuple):
    """A report on one case."""

    title: str
    result: Result
    parts: list[Part]
    footer: str


def heading(outcome: Outcome) -> str:
    """The application, the tag and the source."""
    source = f"{outcome.source}, row {outcome.row}" if outcome.row else outcome.source
    return (
        " · ".join(filter(None, (outcome.case.application.title if outcome.case else "", outcome.tag, source)))
        or "hydrowiz"
    )


def remarks(outcome: Outcome, *, cures: bool = True) -> list[Block]:
    """What would help, and the warnings that the verdict does not already give."""
    result = outcome.result
    warnings = [
        notice.message
        for notice in result.warnings
        if notice.code not in result.said_in_verdict and notice.message != result.verdict
    ]
    remedies = [remedy.message for remedy in outcome.remedies()] if cures else []
    notes = [Notes("What would help", remedies), Notes("Warnings", warnings)]
    return [note for note in notes if note.items]


def document(outcome: Outcome) -> Document:
    """The calculation sheet, then any pages that go to a maker."""
    case, result = outcome.case, outcome.result
    assert case
    details = [
        (entry.question.label, entry.text) for entry in case.entries() if entry.key in PROJECT_KEYS and entry.text
    ]
    summary, *others = outcome.sheets
    signatures = Table(
        "",
        [Column(""), Column("Name"), Column("Signature"), Column("Date")],
        [[f"\u00a0\n{cell}" for cell in (role, "_" * 22, "_" * 26, "_" * 14)] for role in ("Prepared", "Checked")],
    )
    order = {"working": 0, "proof": 1, "models": 2, "notes": 3}
    body = sorted((s for s in others if s.role in order), key=lambda sheet: order[sheet.role])
    parts = [
        Part("Project", [pairs_table("", details)] if details else []),
        Part("Result", [*remarks(outcome), *summary.build(0)]),
        Part("Inputs", [inputs_table(case)._replace(title="")]),
        *(Part(sheet.title, [b.trimmed() if isinstance(b, Table) else b for b in sheet.build(0)]) for sheet in body),
        Part("Sources", [Notes("", [*result.sources, _DISCLAIMER])]),
        Part("Sign-off", [signatures]),
        *(Part(sheet.title, sheet.build(0), own_page=True) for sheet in others if sheet.role == "paper"),
    ]
    title = f"{case.application.title} calculation" + (f": {outcome.tag}" if outcome.tag else "")
    return Document(title, result, [part for part in parts if part.blocks], f"hydrowiz {__version__}")
