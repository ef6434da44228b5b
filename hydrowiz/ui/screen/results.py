"""The page of results: the verdict, and a tab for each sheet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from hydrowiz.core.evaluate import Outcome
from hydrowiz.core.result import Block, Notes, Remedy
from hydrowiz.errors import Cancelled
from hydrowiz.files.replay import internal_fault
from hydrowiz.reports.document import remarks
from hydrowiz.ui import rows
from hydrowiz.ui.case_editor import REVIEW, CaseEditor
from hydrowiz.ui.screen.lines import ACCENT, DIM, Part, ScreenRow, Viewport, candidate_of, more_note, window
from hydrowiz.ui.screen.page import Navigation, Page, scrolled


class _View(NamedTuple):
    """All that a sheet's lines depend on. They are filed under it, so a stale sheet is never shown."""

    version: int
    tab: int
    candidate: int
    area: Viewport
    with_remedies: bool


class ResultsPage(Page):
    """The outcome is solved before the page is shown. Slow sheets and remedies are worked out by the workers."""

    function_hints = "F2 save  F3 units  F6 report"
    shows_status = False

    def __init__(self, navigation: Navigation, editor: CaseEditor) -> None:
        super().__init__(navigation)
        self.editor = editor
        self.tab = self.selected = self.top = 0
        self._follow = False  # whether to bring the selected row into view
        self._page = 10
        self._built: dict[_View, list[ScreenRow]] = {}
        self._wanted: _View | None = None
        self.refresh()

    def refresh(self) -> None:
        self.outcome, self._version = self.editor.outcome, self.editor.version
        self.sheets = [sheet for sheet in self.outcome.sheets if sheet.role != "paper"]
        self.tab = min(self.tab, len(self.sheets) - 1)
        self.selected = min(self.selected, max(len(self.outcome.result.candidates) - 1, 0))
        self._remedies = RemedySearch(self.outcome)
        if self.outcome.find_remedies:
            self.navigation.defer("remedies", self._remedies.run)

    @property
    def _choosing(self) -> bool:
        return self.sheets[self.tab].follows and len(self.outcome.result.candidates) > 1

    def press(self, key: str) -> None:
        result = self.outcome.result
        turn = {"right": 1, "tab": 1, "enter": 1, "left": -1, "shift+tab": -1}.get(key)
        if turn or (key in "123456789" and int(key) <= len(self.sheets)):
            self.tab = (self.tab + turn) % len(self.sheets) if turn else int(key) - 1
            self.top, self._follow = 0, True
        elif key in ("up", "down") and self._choosing:
            self.selected, self._follow = min(scrolled(key, self.selected, 0), len(result.candidates) - 1), True
        elif key == "escape":
            if not self.workspace.back():
                self.navigation.go(rows.first_of(self.editor, 0) if self.editor.application.quick else REVIEW)
            else:
                self.navigation.show_current()
        elif key.lower() == "g" and result.links:
            self.workspace.follow(result.links[0])
            self.navigation.show_current()
        elif key.lower() == "n":
            self.navigation.leave()
        else:
            self.top, self._follow = scrolled("pagedown" if key == " " else key, self.top, self._page), False

    def bar(self, viewport: Viewport) -> ScreenRow:
        parts: list[Part] = []
        for index, sheet in enumerate(self.sheets):
            parts += [" ", (f"[{sheet.title}]", ACCENT) if index == self.tab else f" {sheet.title} "]
        if sum(len(sheet.title) + 3 for sheet in self.sheets) > viewport.width:
            parts = [" ", (f"[{self.sheets[self.tab].title}]", ACCENT), f" {self.tab + 1} of {len(self.sheets)}"]
        result = self.outcome.result
        chosen = f"Selected: {result.candidates[self.selected].model}" if self._choosing else ""
        return viewport.ends(viewport.line(*parts), viewport.line((chosen, DIM)))

    def local_hints(self) -> str:
        """The keys of this page, which stand where the status line does on others."""
        link = next(iter(self.outcome.result.links), None)
        moves = "↑↓ model  PgUp/PgDn scroll" if self._choosing else "↑↓ scroll"
        return f"←→ tabs  {moves}  {f'G {link.title.lower()}  ' if link else ''}N new case"

    def draw(self, viewport: Viewport) -> list[ScreenRow]:
        result = self.outcome.result
        head = viewport.rendered(verdict=result)[: max(viewport.height // 3, 1) if self.tab else None]
        head += [[]] * (viewport.height > 12)
        area = viewport._replace(height=max(viewport.height - len(head), 1))
        lines = self._lines(area)
        marked = [n for n, line in enumerate(lines) if candidate_of(line) == self.selected] if self._follow else []
        self._page = area.height + 1 if self.sheets[self.tab].role == "proof" else max(area.height - 1, 1)
        keep = [0 if not self.selected else max(marked[0] - 1, 0), marked[-1] + 1] if marked else []
        top = window(len(lines), area.height, self.top, keep)
        self.top = top if len(lines) > 1 else self.top
        self.note = more_note(len(lines), area.height, top)
        return [*head, *lines[top : top + area.height]]

    def _lines(self, area: Viewport) -> list[ScreenRow]:
        outcome, sheet, search = self.outcome, self.sheets[self.tab], self._remedies
        is_summary = sheet.role == "summary"
        view = _View(self._version, self.tab, self.selected if sheet.follows else 0, area, is_summary and search.done)

        def blocks() -> Sequence[Block]:
            above = [*search.notes(), *remarks(outcome, cures=False)] if is_summary else []
            return [*above, *sheet.build(view.candidate)] or [Notes("", ["There is nothing to show here."])]

        def build() -> None:
            try:
                lines = area.rendered(blocks())
            except Cancelled:
                return
            except Exception as error:  # a fault of ours in one sheet must not end the wizard
                lines = area.paragraph(internal_fault(error).errors[0].message)
            self._built = dict(list(self._built.items())[-30:]) | {view: lines}

        if view not in self._built and self._wanted != view:
            self._wanted = view
            if sheet.role in ("models", "summary"):
                build()
            else:
                self.navigation.defer("sheet", build)
        return self._built.get(view, [area.line("   ", ("Working…", DIM))])


class RemedySearch:
    """The search for an outcome's remedies, which a worker runs while the page is already shown."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self.done = outcome.find_remedies is None
        self.found: Sequence[Remedy] = ()

    def run(self) -> None:
        """Search. Raises Cancelled."""
        try:
            self.found = self._outcome.remedies()
        except Cancelled:
            raise
        except Exception as error:  # a fault of ours here must not hide the result
            self.found = [Remedy(message=internal_fault(error).errors[0].message)]
        self.done = True

    def notes(self) -> list[Notes]:
        """What would help, as far as it is known."""
        items = [remedy.message for remedy in self.found] if self.done else ["Searching…"]
        return [Notes("What would help", items)] if items else []
