"""The page of all answers."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hydrowiz.ui import rows
from hydrowiz.ui.case_editor import CaseEditor
from hydrowiz.ui.review import answers_of
from hydrowiz.ui.screen.form import step_bar
from hydrowiz.ui.screen.lines import ACCENT, BAD, BOLD, DIM, PLAIN, REVERSE, ScreenRow, Viewport, more_note, window
from hydrowiz.ui.screen.page import Page, scrolled

if TYPE_CHECKING:
    from hydrowiz.ui.screen.wizard import Wizard


class ReviewPage(Page):
    """Line 0 leads to the results; each other one jumps to its question and back."""

    hints = "Enter go  ↑↓ choose  Esc back"
    has_side_panel = True

    def __init__(self, wizard: Wizard, work: CaseEditor, at: str = "") -> None:
        super().__init__(wizard)
        self.work = work
        self.index = next((n for n, answer in enumerate(answers_of(work), 1) if answer.key == at), 0)
        self.top = 0

    def press(self, key: str) -> None:
        answers = answers_of(self.work)
        self.index = min(scrolled({"tab": "down", "shift+tab": "up"}.get(key, key), self.index, 10), len(answers))
        if key == "enter" and self.index:
            self.work.revealed.add(answers[self.index - 1].key)
            self.wizard.go(answers[self.index - 1].key, returning=True)
        elif key == "enter":
            self.wizard.show_results()
        elif key == "escape":
            self.wizard.go(rows.first_of(self.work, len(rows.steps_of(self.work)) - 1))

    def bar(self, viewport: Viewport) -> ScreenRow:
        return step_bar(viewport, self.work, len(rows.steps_of(self.work)))

    def draw(self, viewport: Viewport) -> list[ScreenRow]:
        lead = "Show the results" if self.work.complete else "Go to the first open question"
        lines = [viewport.line((" > " if not self.index else "   ", ACCENT), (lead, ACCENT if self.index else REVERSE))]
        steps, labels = (10, 25) if viewport.width >= 72 else (0, viewport.width // 3)
        step, keep = "", [0]
        for number, answer in enumerate(answers_of(self.work), 1):
            here, given = number == self.index, answer.origin == "given"
            start = 3 + steps + labels + max(15, len(value := viewport.fit(answer.value, 40).rstrip()) + 1)
            origins = viewport.wrap("! " * answer.faulty + answer.origin, viewport.width - start - 1)
            style = BAD if answer.faulty else PLAIN if given else DIM
            keep = [len(lines), len(lines) + len(origins) - 1] if here else keep
            lines.append(
                viewport.line(
                    (" > " if here else "   ", ACCENT),
                    (viewport.fit(answer.step * (answer.step != step), steps) * bool(steps), ACCENT),
                    (viewport.fit(answer.label, labels - 1), REVERSE if here else PLAIN),
                    (" " + value.ljust(14) + " ", BOLD if given else PLAIN),
                    (origins[0], style),
                )
            )
            lines += [viewport.line(" " * start, (words, style)) for words in origins[1:]]
            step = answer.step
        self.top = window(len(lines), viewport.height, self.top, keep)
        self.note = more_note(len(lines), viewport.height, self.top)
        return lines[self.top : self.top + viewport.height]
