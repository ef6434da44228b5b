"""The page of results: the verdict, and a tab for each sheet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from hydrowiz.core.result import Block, Notes
from hydrowiz.files.replay import internal_fault
from hydrowiz.reports.document import remarks
from hydrowiz.ui import rows
from hydrowiz.ui.case_editor import REVIEW, CaseEditor
from hydrowiz.ui.screen.lines import ACCENT, DIM, Part, ScreenRow, Viewport, more_note, text_of, window
from hydrowiz.ui.screen.page import Page, scrolled

if TYPE_CHECKING:
    from hydrowiz.ui.screen.wizard import Wizard

_View = tuple[int, int, int, Viewport]  # the work's version, the tab, the candidate, and the area


class ResultsPage(Page):
    """Sheets are built off the UI thread. Each is filed under all that it depends on, so a stale one is never shown."""

    def __init__(self, wizard: Wizard, work: CaseEditor) -> None:
        super().__init__(wizard)
        self.work = work
        self.tab = self.selected = self.top = 0
        self._follow = False  # whether to bring the selected row into view
        self._page = 10
        self._built: dict[_View, list[ScreenRow]] = {}
        self._wanted: _View | None = None
        self.shows_strip = False
        self.sheets = [sheet for sheet in work.outcome.sheets if sheet.role != "paper"]

    def refresh(self) -> None:
        """Take up a change of units or catalog."""
        self.sheets = [sheet for sheet in self.work.outcome.sheets if sheet.role != "paper"]
        self.tab = min(self.tab, len(self.sheets) - 1)
        self.selected = min(self.selected, max(len(self.work.outcome.result.candidates) - 1, 0))
        self._built = {}

    @property
    def _choosing(self) -> bool:
        return self.sheets[self.tab].follows and len(self.work.outcome.result.candidates) > 1

    def press(self, key: str) -> None:
        result = self.work.outcome.result
        turn = {"right": 1, "tab": 1, "enter": 1, "left": -1, "shift+tab": -1}.get(key)
        if turn or (key in "123456789" and int(key) <= len(self.sheets)):
            self.tab = (self.tab + turn) % len(self.sheets) if turn else int(key) - 1
            self.top, self._follow = 0, True
        elif key in ("up", "down") and self._choosing:
            self.selected, self._follow = min(scrolled(key, self.selected, 0), len(result.candidates) - 1), True
        elif key == "escape":
            if not self.workspace.back():
                self.wizard.go(rows.first_of(self.work, 0) if self.work.application.quick else REVIEW)
            else:
                self.wizard.resettle()
        elif key.lower() == "g" and result.links:
            self.workspace.follow(result.links[0])
            self.wizard.resettle()
        elif key.lower() == "n":
            self.wizard.leave()
        else:
            self.top, self._follow = scrolled("pagedown" if key == " " else key, self.top, self._page), False

    def bar(self, viewport: Viewport) -> ScreenRow:
        parts: list[Part] = []
        for index, sheet in enumerate(self.sheets):
            parts += [" ", (f"[{sheet.title}]", ACCENT) if index == self.tab else f" {sheet.title} "]
        if sum(len(sheet.title) + 3 for sheet in self.sheets) > viewport.width:
            parts = [" ", (f"[{self.sheets[self.tab].title}]", ACCENT), f" {self.tab + 1} of {len(self.sheets)}"]
        result = self.work.outcome.result
        chosen = f"Selected: {result.candidates[self.selected].model}" if self._choosing else ""
        return viewport.ends(viewport.line(*parts), viewport.line((chosen, DIM)))

    def local_hints(self) -> str:
        """The keys of this page, which stand where the status line does on others."""
        link = next(iter(self.work.outcome.result.links), None)
        moves = "↑↓ model  PgUp/PgDn scroll" if self._choosing else "↑↓ scroll"
        return f"←→ tabs  {moves}  {f'G {link.title.lower()}  ' if link else ''}N new case"

    def draw(self, viewport: Viewport) -> list[ScreenRow]:
        result = self.work.outcome.result
        head = viewport.rendered(verdict=result)[: max(viewport.height // 3, 1) if self.tab else None]
        head += [[]] * (viewport.height > 12)
        area = viewport._replace(height=max(viewport.height - len(head), 1))
        lines = self._lines(area)
        marked = [n for n, line in enumerate(lines) if text_of(line).startswith(" > ")] if self._follow else []
        self._page = area.height + 1 if self.sheets[self.tab].role == "proof" else max(area.height - 1, 1)
        keep = [0 if not self.selected else max(marked[0] - 1, 0), marked[0] + 1] if marked else []
        top = window(len(lines), area.height, self.top, keep)
        self.top = top if len(lines) > 1 else self.top
        self.note = more_note(len(lines), area.height, top)
        return [*head, *lines[top : top + area.height]]

    def _lines(self, area: Viewport) -> list[ScreenRow]:
        outcome, sheet = self.work.outcome, self.sheets[self.tab]
        view = self.work.version, self.tab, self.selected * sheet.follows, area

        def blocks(*, cures: bool) -> Sequence[Block]:
            return [*(remarks(outcome, cures=cures) if sheet.role == "summary" else ()), *sheet.build(view[2])]

        def build() -> None:
            if self._wanted == view and view not in self._built:  # else the user has moved on
                try:
                    lines = area.rendered(blocks(cures=True) or [Notes("", ["There is nothing to show here."])])
                except Exception as error:  # a fault of ours in one sheet must not end the wizard
                    lines = area.paragraph(internal_fault(error).errors[0].message)
                self._built = dict(list(self._built.items())[-30:]) | {view: lines}

        if view not in self._built and self._wanted != view:
            self._wanted = view
            if sheet.role == "models" or (sheet.role == "summary" and not outcome.find_remedies):
                build()
            else:
                self.wizard.defer(build)
        if view in self._built:
            return self._built[view]
        if sheet.role == "summary":
            return area.rendered([Notes("What would help", ["Searching…"]), *blocks(cures=False)])
        return [area.line("   ", ("Working…", DIM))]
