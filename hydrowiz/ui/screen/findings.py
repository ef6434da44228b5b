"""The parts of a result that the wizard sets apart: its warnings, its table of models, and its cures."""

from __future__ import annotations

from collections.abc import Sequence

from hydrowiz.forms.evaluate import Outcome
from hydrowiz.reports.document import remarks
from hydrowiz.results.result import Column, Cure, Notes, Table
from hydrowiz.ui.screen.lines import BOLD, DOUBT, ScreenRow, Viewport

CURE_KEYS = "ABCDEF"


def warnings_of(outcome: Outcome, view: Viewport) -> list[ScreenRow]:
    """Each warning, in its color and behind its sign."""
    items = (words for notes in remarks(outcome, cures=False) if isinstance(notes, Notes) for words in notes.items)
    return [line for words in items for line in view.paragraph(words, DOUBT, ("! ", DOUBT + BOLD))]


def short_table(outcome: Outcome) -> Table | None:
    """The models that fit, if any does."""
    candidates = outcome.result.candidates
    blocks = (block for sheet in outcome.sheets if sheet.role == "models" for block in sheet.build(0))
    tables = (block for block in blocks if isinstance(block, Table))
    return next((table for table in tables if any(candidates[index].fits for index in table.candidates)), None)


def cures_table(cures: Sequence[Cure]) -> Table:
    """A row for each cure, with the key that applies it. Mere advice has none."""
    keys = iter(CURE_KEYS)
    rows = [[next(keys, "") if cure.can_be_applied else "-", cure.message] for cure in cures]
    return Table("", [Column("Key"), Column("Cure")], rows or [["-", "None was found."]])
