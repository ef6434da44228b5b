"""What a report holds, whatever its format: a calculation, and the papers that go to a maker."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from hydrowiz import __version__
from hydrowiz.equipment.margins import margin_kind, margin_of
from hydrowiz.errors import InputError
from hydrowiz.forms.case import Case
from hydrowiz.forms.compare import deciding_plot
from hydrowiz.forms.describe import cures_title, inputs_blocks, sketch_of
from hydrowiz.forms.evaluate import Outcome
from hydrowiz.forms.project import PROJECT_KEYS
from hydrowiz.results.map import Map
from hydrowiz.results.result import Block, Card, Check, Column, Notes, Result, Sheet, Table, pairs_table
from hydrowiz.units.display import Display

PROGRAM = f"hydrowiz {__version__}"
_DISCLAIMER = "hydrowiz is affiliated with no maker. A qualified engineer must check this sheet before an order."
_SIGNERS = {"submitted_by": "Prepared", "checked_by": "Checked", "approved_by": "Approved"}
_ORDER_OF_ROLES = ("working", "paper", "proof", "models", "notes")
_MOST_MODEL_ROWS = 10


class Field(NamedTuple):
    """A box of the title block. An empty one is filled in by hand."""

    label: str
    text: str


class ReportSection(NamedTuple):
    """Blocks under a heading. The section that opens a part has none."""

    title: str
    blocks: Sequence[Block]


class ReportPart(NamedTuple):
    """A paper that can be issued by itself. It starts on a new page, under its own title block.

    `name` is the word that asks for it alone. Only the calculation has a `card`, which comes first.
    Only the request for quotation has a `contact`, which is a further row of its title block.
    """

    name: str
    title: str
    sections: Sequence[ReportSection]
    card: Card | None = None
    contact: Sequence[Field] = ()


class TitleBlock(NamedTuple):
    """What heads every part: whose it is, which issue it is, and who signs it."""

    subject: Sequence[Field]
    issue: Sequence[Field]
    signers: Sequence[Field]
    reference: str  # the document number and revision in one line, for the foot of each page


class Document(NamedTuple):
    """A report on one case; or a summary, which the reports on its `cases` follow.

    A table of the summary gives as its `candidates` the index in `cases` of each row, or -1 for a row that has none.
    """

    title_block: TitleBlock
    parts: Sequence[ReportPart]
    units: str
    cases: Sequence[Document] = ()

    @property
    def title(self) -> str:
        """The title of the file."""
        return (self.parts or self.cases[0].parts)[0].title


def card_title(card: Card) -> str:
    """What to do and with what, as one line of one color: "FIT Model 16", but "DOES NOT HOLD: Model 15"."""
    return (": " if " " in card.action else " ").join(filter(None, (card.action, card.subject)))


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
        if notice.code not in result.said_in_verdict and notice.message not in result.verdict
    ]
    advice = [cure.message for cure in outcome.cures()] if cures else []
    notes = [Notes(cures_title(result), advice), Notes("Warnings", warnings, warn=True)]
    return [note for note in notes if note.items]


def document(outcome: Outcome, part: str | None = None) -> Document:
    """The whole report, or only the part that is named. The tag comes only by name, since it is not filed."""
    case = outcome.case
    assert case
    details = _details(case)
    parts = [_calculation(case, outcome, details["notes"].text)] if part in (None, "calculation") else []
    parts += [
        _for_the_maker(outcome, sheet, details)
        for sheet in outcome.sheets
        if sheet.role == "paper"
        and sheet.part != "calculation"
        and (sheet.part == part if part else sheet.part != "tag")
    ]
    if not parts:
        raise InputError("no_such_part", _why_no_part(case, outcome, str(part)), "--part")
    return Document(title_block_of(case), parts, case.units)


def _why_no_part(case: Case, outcome: Outcome, part: str) -> str:
    has = dict.fromkeys(["calculation", *(sheet.part for sheet in outcome.sheets if sheet.role == "paper")])
    if part == "summary":
        why = "This is one case, not a folder or a list"
    elif outcome.result.status == "not_needed":
        why = "Nothing needs to be bought in this case"
    elif outcome.result.status == "fails":
        why = "This case fails"
    else:
        why = f"This is a {case.application.name} case" if len(has) > 1 else "This case picks no equipment"
    return f"{why}, so its report has no {part}. Ask for the {' or the '.join(has)}."


def _details(case: Case) -> dict[str, Field]:
    return {entry.key: Field(entry.question.label, entry.text) for entry in case.entries() if entry.key in PROJECT_KEYS}


def title_block_of(case: Case) -> TitleBlock:
    """From the case's answers about its project."""
    details = _details(case)
    number, revision = details["document_number"].text, details["revision"].text
    return TitleBlock(
        subject=[Field("Project", details["name"].text), Field("Customer", details["customer"].text)],
        issue=[
            Field("Document number", number),
            Field("Revision", revision),
            Field("Date", details["date"].text or datetime.date.today().isoformat()),
            Field("Program", PROGRAM),
        ],
        signers=[Field(role, details[key].text) for key, role in _SIGNERS.items()],
        reference=", ".join(filter(None, (number, f"revision {revision}" if revision else ""))),
    )


def _tagged(title: str, outcome: Outcome) -> str:
    return f"{title}: {outcome.tag}" if outcome.tag else title


def _calculation(case: Case, outcome: Outcome, notes: str) -> ReportPart:
    result = outcome.result
    # A sheet is built once, though its plot is looked for before its turn comes.
    sheets = [_built(sheet) for sheet in outcome.sheets if sheet.role == "summary" or _place_of(sheet) is not None]
    others = [sheet for sheet in sheets if sheet.role != "summary"]
    sketch, plot = sketch_of(case, result), deciding_plot(outcome._replace(sheets=sheets))
    maps = [block for sheet in sheets if sheet.deciding for block in sheet.build(0) if isinstance(block, Map)]
    opening: list[Block] = [
        block for block in (maps[0] if maps else sketch if sketch and sketch.parts else None, plot) if block
    ]
    for sheet in sheets:  # a plot's caption goes with it
        opening += [b for a, b in pairwise(sheet.build(0)) if a is plot and isinstance(b, Notes) and not b.title]

    def blocks_of(sheet: Sheet) -> list[Block]:
        blocks = [kept for block in sheet.build(0) if block not in opening for kept in _for_paper(block, result)]
        if blocks and blocks[0].title == sheet.title:
            blocks[0] = blocks[0]._replace(title="")
        return blocks

    summary = [block for sheet in sheets if sheet.role == "summary" for block in blocks_of(sheet)]
    card = (
        outcome.with_limits() if result.pick else outcome
    ).card()  # a system's limits take long, and are on its tags
    on_card = " ".join((*card.lines, *card.notes))
    unsaid = " ".join(words for words in (result.verdict, *result.notes) if words not in on_card)
    verdict = [Notes("", [unsaid])] if unsaid else []
    sections = [
        ReportSection("", opening),
        ReportSection("Result", [*verdict, *remarks(outcome), *summary, *_checks(result.checks, case.show)]),
        ReportSection("Notes", [pairs_table("", [("From the preparer", notes)])] if notes else []),
        ReportSection("Inputs", inputs_blocks(case, result)),
        *(ReportSection(sheet.title, blocks_of(sheet)) for sheet in sorted(others, key=lambda s: _place_of(s) or 0)),
        ReportSection("Sources", [Notes("", [*result.sources, _DISCLAIMER])]),
    ]
    title = _tagged(f"{case.application.title} calculation", outcome)
    return ReportPart("calculation", title, [section for section in sections if section.blocks], card)


def _place_of(sheet: Sheet) -> int | None:
    """Where a sheet stands after the inputs, or None if it is no part of the calculation's body."""
    is_in_body = sheet.role in _ORDER_OF_ROLES and sheet.part == "calculation"
    return _ORDER_OF_ROLES.index(sheet.role) if is_in_body else None


def _built(sheet: Sheet) -> Sheet:
    blocks = sheet.build(0)
    return sheet._replace(build=lambda _: blocks)


def _for_paper(block: Block, result: Result) -> Iterator[Block]:
    """A table without its empty columns. A long table of models keeps only its first rows, which are the best."""
    if not isinstance(block, Table):
        yield block
        return
    block = block._replace(shown=None, rest="")
    if block.candidates and not result.candidates[block.candidates[0]].fits:
        block = block._replace(marked=None)  # on paper, only the pick is marked
    if not block.candidates or len(block.rows) <= _MOST_MODEL_ROWS + 1:
        yield block.trimmed()
    else:
        yield block._replace(rows=block.rows[:_MOST_MODEL_ROWS]).trimmed()
        left_out = "models that fit" if result.candidates[block.candidates[-1]].fits else "reasons"
        words = f"Further {left_out} are left out here. The wizard lists them all."
        yield Notes("", [words])


def _checks(checks: Sequence[Check], show: Display) -> list[Block]:
    rows = []
    for check in sorted(checks, key=lambda check: check.passed):
        name = f"{check.value.label}, {check.where}" if check.where else check.value.label
        name += f", with {check.condition}" if check.condition else ""
        found, limit = _shown_apart(check, show)
        kind = show.shown_kind(check.value.kind, max(abs(check.value.si), abs(check.limit.si)))
        spare = f"{show.in_own_unit(margin_of(check), margin_kind(kind), 3)} to spare"
        outcome = "FAILS" if not check.passed else "passes" if kind.dimension == "temperature" else spare
        rows.append((name, found, f"{check.limit.label.lower()} {limit}", outcome))
    columns = [Column("Check"), Column("Found", True), Column("Required", True), Column("Outcome", True)]
    first_failure = None if all(check.passed for check in checks) else 0
    return [Table("Checks", columns, list(dict.fromkeys(rows)), first_failure)] if rows else []


def _shown_apart(check: Check, show: Display) -> tuple[str, str]:
    """The value and its limit in one unit. A near miss gets the digits that it takes to see it."""
    kind = show.shown_kind(check.value.kind, max(abs(check.value.si), abs(check.limit.si)))
    for digits in (4, 5, 6, 7):
        found, limit = (show.in_own_unit(value.si, kind, digits) for value in (check.value, check.limit))
        if check.passed or found != limit:
            break
    return found, limit


def _for_the_maker(outcome: Outcome, sheet: Sheet, details: Mapping[str, Field]) -> ReportPart:
    blocks = list(sheet.build(0))
    title = outcome.tag if outcome.tag and sheet.title == "Tag" else _tagged(sheet.title, outcome)
    if sheet.part == "quotation":
        contact = [details["address"]._replace(label="Reply to this address"), details["phone"], details["email"]]
        notes = [pairs_table("Notes", [("From the buyer", details["notes"].text)])] if details["notes"].text else []
        return ReportPart(sheet.part, title, [ReportSection("", [*blocks, *notes])], contact=contact)
    return ReportPart(sheet.part, title, [ReportSection("", blocks)])
