"""One report on many cases: a summary with the bill of materials, and then each case's own papers."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import PurePath

from hydrowiz.errors import InputError
from hydrowiz.files.replay import Replayed
from hydrowiz.forms.evaluate import Outcome
from hydrowiz.forms.record import record
from hydrowiz.reports.document import (
    Document,
    Field,
    ReportPart,
    ReportSection,
    TitleBlock,
    card_title,
    document,
    title_block_of,
)
from hydrowiz.reports.spreadsheets.batch_results import BatchResults, summary_of
from hydrowiz.results.result import Block, Column, Notes, Table, pairs_table

_COUNTED = {
    "ok": "Cases that hold",
    "not_needed": "Cases that need no vessel",
    "fails": "Cases that do not hold",
    "invalid": "Cases that could not be read",
}


def plant_document(cases: Iterable[Replayed], name: str, part: str | None = None) -> Document:
    """Each case's whole report, or the part that is named if it has that. Tags come without the summary."""
    papers: list[Document] = []
    blocks: list[TitleBlock] = []
    rows, places, faults, units = [], [], [], Counter[str]()
    with BatchResults(keeps_rows=False) as batch:
        for case in cases:
            outcome = case.outcome
            batch.add(summary_of(case, record(outcome, cures=False, candidates=False)))
            if outcome.result.status == "invalid" or not outcome.case:
                faults.append([_name_of(outcome), "\n".join(map(_fault_words, outcome.result.errors))])
                continue
            units[outcome.case.units] += 1
            blocks.append(title_block_of(outcome.case))
            has_part = part in (None, "calculation", *(sheet.part for sheet in outcome.sheets))
            places.append(len(papers) if has_part else -1)
            papers += [document(outcome, part)] if has_part else []
            rows.append(_row(outcome))
        materials = [list(map(str, row)) for row in batch.materials().rows]
        counts = [(words, str(batch.statuses[status])) for status, words in _COUNTED.items() if batch.statuses[status]]
    if not rows or not (papers or part == "summary"):
        why = f"has a {part}" if rows else "could be read"
        raise InputError("no_such_part", f"No case {why}, so there is nothing to report.")
    heads = "Tag", "Application", "What to do", "Warnings"
    sections = [
        ReportSection("", [pairs_table("", counts)]),
        ReportSection("Cases that could not be read", _table(("Case", "Why"), faults)),
        ReportSection("The cases", [Table("", [Column(h, h == "Warnings") for h in heads], rows, None, places)]),
        ReportSection("Bill of materials", _bill(materials)),
    ]
    summary = ReportPart("summary", f"Summary: {name}", [section for section in sections if section.blocks])
    return Document(_shared(blocks), [] if part == "tag" else [summary], units.most_common(1)[0][0], papers)


def _name_of(outcome: Outcome) -> str:
    return outcome.tag or (f"row {outcome.row}" if outcome.row else PurePath(outcome.source or "").name)


def _fault_words(fault: InputError) -> str:
    return f"{fault.field}: {fault.message}" if fault.field else fault.message


def _row(outcome: Outcome) -> list[str]:
    assert outcome.case
    card, result = outcome.card(), outcome.result
    words = card_title(card)
    if result.status == "fails" or not (card.subject or card.bars):
        words += f"\n{result.verdict}"
    elif card.bars:
        words += f" ({card.bars[-1].words})"
    warnings = sum(notice.code not in result.said_in_verdict for notice in result.warnings)
    return [_name_of(outcome), outcome.case.application.title, words, str(warnings or "")]


def _table(heads: Sequence[str], rows: Sequence[Sequence[str]]) -> list[Block]:
    return [Table("", [Column(head, head == "Quantity") for head in heads], rows)] if rows else []


def _bill(materials: Sequence[Sequence[str]]) -> list[Block]:
    table = _table(("Item", "Build", "Quantity", "Tags (precharge)"), materials)
    return [*table, Notes("", ["Installed units and cases that do not hold are left out."])] if table else []


def _shared(blocks: Sequence[TitleBlock]) -> TitleBlock:
    """A box is filled only with what every case has in it."""

    def common(rows: Iterable[Sequence[Field]]) -> list[Field]:
        return [same[0] if len(set(same)) == 1 else same[0]._replace(text="") for same in zip(*rows, strict=True)]

    subject, issue, signers, references = zip(*blocks, strict=True)
    return TitleBlock(common(subject), common(issue), common(signers), references[0] * (len(set(references)) == 1))
