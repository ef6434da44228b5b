"""The page of a step's questions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING

from hydrowiz.errors import InputError
from hydrowiz.ui import rows
from hydrowiz.ui.case_editor import REVIEW, CaseEditor
from hydrowiz.ui.rows import Echo, Row
from hydrowiz.ui.screen.editor import Editor
from hydrowiz.ui.screen.lines import (
    ACCENT,
    BAD,
    BOLD,
    DIM,
    DOUBT,
    GOOD,
    PLAIN,
    REVERSE,
    Part,
    ScreenRow,
    Viewport,
    more_note,
    window,
)
from hydrowiz.ui.screen.page import Page

if TYPE_CHECKING:
    from hydrowiz.ui.screen.wizard import Wizard

_TONES = {"read": GOOD, "default": PLAIN, "hint": DIM, "doubt": DOUBT, "fault": BAD}


def step_bar(viewport: Viewport, work: CaseEditor, current: int) -> ScreenRow:
    """The steps: the current one in brackets, and each earlier one marked done or faulty."""
    titles = [step.title for step in rows.steps_of(work)] + ["Review"] * (not work.application.quick)
    faulty = {entry.slot.step for entry in work.case.entries() if entry.fault}
    count = viewport.line((f"Step {current + 1} of {len(titles)}", DIM)) if len(titles) > 1 else []
    parts: list[Part] = []
    for step, title in enumerate(titles):
        mark: Part = "" if step >= current else (" !", BAD) if step in faulty else (" ✓", GOOD)
        parts += [" ", (f"[{title}]", ACCENT)] if step == current else [" ", title, mark]
        parts.append(" ")
    line = viewport.line(*parts[:-1])
    if sum(segment.cell_length for segment in line) >= viewport.width:
        line = viewport.line(" ", (f"[{titles[current]}]", ACCENT))
    short = viewport.line((f"{current + 1} of {len(titles)}", DIM))
    return full if (full := viewport.ends(line, count)) != line else viewport.ends(line, short)


class FormPage(Page):
    """One field has the caret. Each key goes straight into the work, so the echo and the status line follow it."""

    has_side_panel = True

    def __init__(self, wizard: Wizard, work: CaseEditor, *, returning: bool = False) -> None:
        super().__init__(wizard)
        self.work = work
        self.returning = returning  # to the review, after this one answer
        self.hints = "Enter done  Esc back" if returning else "Enter next  Esc back"
        self.top = 0
        self._drawn: tuple[int, Viewport] | None = None  # where the field stood in the last frame
        self._enter_row()

    def _enter_row(self) -> None:
        self.row = rows.row_at(self.work)
        self.work.place = self.row.id
        self.editor = Editor(self.work.answers.get(self.row.id, ""))
        self.refusal = ""

    def refresh(self) -> None:
        """Take up a change that was made from outside, such as of units."""
        if self.row.kind == "question" and (text := self.work.answers.get(self.row.id, "")) != self._meant():
            self.editor = self.editor.respelled(text)
        self.refusal = ""

    def _meant(self) -> str:
        """The text in the field, or the one option that it starts."""
        found = self._completions()
        return found[0] if len(found) == 1 else self.editor.text.strip()

    def _completions(self) -> list[str]:
        return rows.completions(self.work, self.row, self.editor.text)

    def _go(self, place: str) -> None:
        self.work.with_explicit_unit(self.row.id)
        if (
            place != self.row.id
            and self.work.answers.get(self.row.id) == "0"
            and self.work.case.entry(self.row.id).slot.counted
        ):
            self.work.set(self.row.id, "")
            self.work.revealed.discard(self.row.id)
        self.wizard.go(place)

    def press(self, key: str) -> None:
        work, row = self.work, self.row
        if key in ("left", "right") and self._arrows_choose(options := rows.options_of(work, row)):
            self._cycle(found if len(found := self._completions()) > 1 else options, 1 if key == "right" else -1)
        elif self.editor.press(key):
            self.refusal = ""
            if row.kind == "question":
                work.set(row.id, self._meant())
        elif key == "enter":
            self._accept()
        elif key in ("tab", "down"):
            ids = [other.id for other in rows.rows_of(work, row.step)]
            self._go(ids[ids.index(row.id) + 1] if row.id in ids[:-1] else rows.first_of(work, row.step + 1))
        elif key in ("shift+tab", "up"):
            self._go(rows.before(work, row) or row.id)
        elif key == "pagedown":
            self._go(rows.first_of(work, row.step + 1))
        elif key == "escape" and self.returning:
            self._go(REVIEW)
        elif key in ("escape", "pageup") and row.step:
            self._go(rows.first_of(work, row.step - 1))
        elif key == "escape":
            work.with_explicit_unit(row.id)
            self.wizard.leave()

    def _arrows_choose(self, options: Sequence[str]) -> bool:
        """Whether ← and → choose an option. In an answer that is none, they move the caret."""
        text = self.editor.text
        return bool(
            options and (not text or self.refusal or (self.editor.selected and text in options) or self._completions())
        )

    def _cycle(self, options: Sequence[str], stride: int) -> None:
        now = self._meant() or rows.placeholder(self.work, self.row)
        chosen = options[(options.index(now) + stride) % len(options) if now in options else min(stride, 0)]
        self.editor, self.refusal = Editor(chosen), ""
        if self.row.kind == "question":
            self.work.set(self.row.id, chosen)
        elif self.row.kind == "choice":
            self.work.choose(self.row.id, chosen)

    def _accept(self) -> None:
        work, row, place = self.work, self.row, None
        try:
            text = rows.meant(work, row, self.editor.text)
            if row.kind != "question":
                place = rows.take(work, row, text)
            elif fault := rows.fault_of(work, row):
                raise fault
        except InputError as refusal:
            # What is typed next is a new answer: added to 1,200 it would make 1,2001200, which reads.
            self.refusal, self.editor = refusal.message, Editor(self.editor.text, refused=True)
        else:
            self._go(place or rows.after(work, row, returning=self.returning))

    def bar(self, viewport: Viewport) -> ScreenRow:
        return step_bar(viewport, self.work, self.row.step)

    def draw(self, viewport: Viewport) -> list[ScreenRow]:
        body: list[ScreenRow] = [[]] * (viewport.height > 12)
        keep: list[int] = []
        for row in rows.rows_of(self.work, self.row.step):
            start = len(body)
            body += [viewport.line("   ", (row.heading, BOLD))] if row.heading else []
            body += self._row(viewport, row)
            if row.id == self.row.id:
                self.row, keep = row, [start, len(body) - 1]
        advice = self._advice(viewport)[: max(viewport.height - 3, 0)]
        height = max(viewport.height - max(len(advice), min(6, viewport.height // 3)), 1)
        keep = keep or [0]
        self.top = window(len(body), height, self.top, keep)
        self.note = more_note(len(body), height, self.top)
        self._drawn = keep[0] + bool(self.row.heading) - self.top, viewport
        return [*body[self.top : self.top + height], *advice]

    def typed_line(self) -> tuple[int, int, ScreenRow] | None:
        """The field with the caret: its place among the page's lines, the page's width, and its line."""
        if self._drawn is None:
            return None
        place, viewport = self._drawn
        return place, viewport.width, self._row(viewport, self.row)[0]

    def _row(self, viewport: Viewport, row: Row) -> list[ScreenRow]:
        work, here = self.work, row.id == self.row.id
        labels = 24 if viewport.width >= 72 else max(viewport.width // 2 - 5, 6)
        field = (24 if viewport.width >= 100 else 17) if viewport.width >= 72 else max(viewport.width - labels - 7, 4)
        echo, text = rows.echo_of(work, row), work.answers.get(row.id, "")
        if here and self.refusal:
            echo = Echo(self.refusal, "fault")
        elif here and len(self._completions()) > 1:
            echo = Echo("type more, or choose with →", "hint")
        if here:
            inside = self.editor.line(viewport, field, rows.placeholder(work, row))
        else:
            inside = viewport.line((viewport.fit(text or rows.placeholder(work, row), field), BOLD if text else DIM))
        edge = ACCENT if here else DIM
        lead = viewport.line(
            (" > " if here else "   ", ACCENT),
            (viewport.fit(row.label, labels - 1) + " ", BOLD if here else PLAIN),
            ("[", edge),
        )
        line = [*lead, *inside, *viewport.line(("]", edge))]
        start = labels + field + 6 if viewport.width >= 72 else 5
        words, room, style = (
            ("! " if echo.tone == "fault" else "") + echo.words,
            viewport.width - start - 1,
            _TONES[echo.tone],
        )
        # A value or a rule is never cut. A fault is, since it stands in full below.
        echoes = (
            [viewport.fit(words, room).rstrip()] if echo.tone in ("fault", "hint") else viewport.wrap(words, room)[:3]
        )
        if viewport.width >= 72 and echoes:
            line += viewport.line(" ", (echoes.pop(0), style))
        return [line, *(viewport.line(" " * start, (more, style)) for more in echoes if more)]

    def _advice(self, viewport: Viewport) -> list[ScreenRow]:
        work, row = self.work, self.row
        lines: list[ScreenRow] = [[]] * (viewport.height > 12)
        echo = rows.echo_of(work, row)
        fault = rows.fault_of(work, row, solving=False)
        # Half-typed text is often faulty, so while typing the fault only stands beside the field.
        if self.refusal or (echo.tone == "fault" and self.editor.selected):
            lines += viewport.paragraph(f"! {self.refusal or echo.words}", BAD)
        elif echo.tone == "doubt":
            lines += viewport.paragraph(work.case.doubt(work.case.entry(row.id)), DOUBT)
        elif fault and not self.editor.text and not fault.message.startswith("Give"):
            lines += viewport.paragraph(fault.message, DOUBT)
        return [*lines, *self._options(viewport), *viewport.paragraph(row.help)]

    def _options(self, viewport: Viewport) -> list[ScreenRow]:
        """The options that the text could become, on two lines at most, with the one in force marked."""
        options = rows.options_of(self.work, self.row)
        arrows = self._arrows_choose(options)
        if options and self.editor.text and not self.editor.selected:
            options = rows.matching(options, self.editor.text)
        now, room = self._meant() or rows.placeholder(self.work, self.row), min(viewport.width, 100) - 10
        lines: list[list[str]] = [[]]
        for option in options:
            if lines[-1] and sum(len(name) + 3 for name in (*lines[-1], option)) > room:
                lines.append([])
            lines[-1].append(option)
        first = max(min(next((n for n, names in enumerate(lines) if now in names), 0), len(lines) - 2), 0)
        shown: list[ScreenRow] = []
        for number, names in enumerate(lines[first : first + 2] if options else [], first):
            parts: list[Part] = ["   ", ("←→ " if arrows and number == first else "   ", DIM)]
            for name in names:
                parts += [(name, REVERSE if name == now else PLAIN), (" | ", DIM)]
            shown.append(viewport.line(*parts[:-1], (" …" if number == first + 1 < len(lines) - 1 else "", DIM)))
        return shown
