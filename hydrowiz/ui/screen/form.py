"""The page of a step's questions."""

from __future__ import annotations

from collections.abc import Sequence

from hydrowiz.core.case import Unanswered
from hydrowiz.errors import InputError
from hydrowiz.ui import rows
from hydrowiz.ui.case_editor import REVIEW, CaseEditor
from hydrowiz.ui.rows import Echo, Row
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
from hydrowiz.ui.screen.page import Navigation, Page
from hydrowiz.ui.screen.text_field import TextField

_TONES = {"read": GOOD, "default": PLAIN, "hint": DIM, "doubt": DOUBT, "fault": BAD}


def step_bar(viewport: Viewport, editor: CaseEditor, current: int) -> ScreenRow:
    """The steps: the current one in brackets, and each earlier one marked done or faulty."""
    titles = [step.title for step in rows.steps_of(editor)] + ["Review"] * (not editor.application.quick)
    faulty = {entry.slot.step for entry in editor.case.entries() if entry.fault}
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

    def __init__(self, navigation: Navigation, editor: CaseEditor, *, returning: bool = False) -> None:
        super().__init__(navigation)
        self.editor = editor
        self.returning = returning  # to the review, after this one answer
        self.hints = "Enter done  Esc back" if returning else "Enter next  Esc back"
        self.top = 0
        self._enter_row()

    def _enter_row(self) -> None:
        self.row = rows.row_at(self.editor)
        self.editor.place = self.row.id
        self.field = TextField(self.editor.answers.get(self.row.id, ""))
        self.refusal = ""

    def refresh(self) -> None:
        """Take up a change that was made from outside, such as of units."""
        if self.row.kind == "question" and (text := self.editor.answers.get(self.row.id, "")) != self._meant():
            self.field = self.field.respelled(text)
        self.refusal = ""

    def about(self) -> list[str]:
        key = f" In files its key is {self.row.id}." if self.row.kind == "question" else ""
        return [f"{self.row.label}: {self.row.help}{key}"]

    def _meant(self) -> str:
        """The text in the field, or the one option that it starts."""
        found = self._completions()
        return found[0] if len(found) == 1 else self.field.text.strip()

    def _completions(self) -> list[str]:
        return rows.completions(self.editor, self.row, self.field.text)

    def _go(self, place: str) -> None:
        self.editor.with_explicit_unit(self.row.id)
        if (
            place != self.row.id
            and self.editor.answers.get(self.row.id) == "0"
            and self.editor.case.entry(self.row.id).slot.counted
        ):
            self.editor.set(self.row.id, "")
            self.editor.revealed.discard(self.row.id)
        self.navigation.go(place)

    def press(self, key: str) -> None:
        editor, row = self.editor, self.row
        if key in ("left", "right") and self._arrows_choose(options := rows.options_of(editor, row)):
            self._cycle(found if len(found := self._completions()) > 1 else options, 1 if key == "right" else -1)
        elif self.field.press(key):
            self.refusal = ""
            if row.kind == "question":
                editor.set(row.id, self._meant())
        elif key == "enter":
            self._accept()
        elif key in ("tab", "down"):
            ids = [other.id for other in rows.rows_of(editor, row.step)]
            self._go(ids[ids.index(row.id) + 1] if row.id in ids[:-1] else rows.first_of(editor, row.step + 1))
        elif key in ("shift+tab", "up"):
            self._go(rows.before(editor, row) or row.id)
        elif key == "pagedown":
            self._go(rows.first_of(editor, row.step + 1))
        elif key == "escape" and self.returning:
            self._go(REVIEW)
        elif key in ("escape", "pageup") and row.step:
            self._go(rows.first_of(editor, row.step - 1))
        elif key == "escape":
            editor.with_explicit_unit(row.id)
            self.navigation.leave()

    def _arrows_choose(self, options: Sequence[str]) -> bool:
        """Whether ← and → choose an option. In an answer that is none, they move the caret."""
        text = self.field.text
        return bool(
            options and (not text or self.refusal or (self.field.selected and text in options) or self._completions())
        )

    def _cycle(self, options: Sequence[str], stride: int) -> None:
        now = self._meant() or rows.placeholder(self.editor, self.row)
        chosen = options[(options.index(now) + stride) % len(options) if now in options else min(stride, 0)]
        self.field, self.refusal = TextField(chosen), ""
        if self.row.kind == "question":
            self.editor.set(self.row.id, chosen)
        elif self.row.kind == "choice":
            self.editor.choose(self.row.id, chosen)

    def _accept(self) -> None:
        editor, row, place = self.editor, self.row, None
        try:
            text = rows.meant(editor, row, self.field.text)
            if row.kind != "question":
                place = rows.take(editor, row, text)
            elif fault := rows.fault_of(editor, row, from_solve=False):
                raise fault
        except InputError as refusal:
            # What is typed next is a new answer: added to 1,200 it would make 1,2001200, which reads.
            self.refusal, self.field = refusal.message, TextField(self.field.text, refused=True)
        else:
            self._go(place or rows.after(editor, row, returning=self.returning))

    def bar(self, viewport: Viewport) -> ScreenRow:
        return step_bar(viewport, self.editor, self.row.step)

    def draw(self, viewport: Viewport) -> list[ScreenRow]:
        body: list[ScreenRow] = [[]] * (viewport.height > 12)
        keep: list[int] = []
        for row in rows.rows_of(self.editor, self.row.step):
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
        return [*body[self.top : self.top + height], *advice]

    def _row(self, viewport: Viewport, row: Row) -> list[ScreenRow]:
        editor, here = self.editor, row.id == self.row.id
        labels = 24 if viewport.width >= 72 else max(viewport.width // 2 - 5, 6)
        field_width = (
            (24 if viewport.width >= 100 else 17) if viewport.width >= 72 else max(viewport.width - labels - 7, 4)
        )
        echo, text = rows.echo_of(editor, row), editor.answers.get(row.id, "")
        if here and self.refusal:
            echo = Echo(self.refusal, "fault")
        elif here and len(self._completions()) > 1:
            echo = Echo("type more, or choose with →", "hint")
        if here:
            inside = self.field.line(viewport, field_width, rows.placeholder(editor, row))
        else:
            inside = viewport.line(
                (viewport.fit(text or rows.placeholder(editor, row), field_width), BOLD if text else DIM)
            )
        edge = ACCENT if here else DIM
        lead = viewport.line(
            (" > " if here else "   ", ACCENT),
            (viewport.fit(row.label, labels - 1) + " ", BOLD if here else PLAIN),
            ("[", edge),
        )
        line = [*lead, *inside, *viewport.line(("]", edge))]
        start = labels + field_width + 6 if viewport.width >= 72 else 5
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
        editor, row = self.editor, self.row
        lines: list[ScreenRow] = [[]] * (viewport.height > 12)
        echo = rows.echo_of(editor, row)
        fault = rows.fault_of(editor, row)
        # Half-typed text is often faulty, so while typing the fault only stands beside the field.
        if self.refusal or (echo.tone == "fault" and self.field.selected):
            lines += viewport.paragraph(f"! {self.refusal or echo.words}", BAD)
        elif echo.tone == "doubt":
            lines += viewport.paragraph(editor.case.doubt(editor.case.entry(row.id)), DOUBT)
        elif fault and not self.field.text and not isinstance(fault, Unanswered):
            lines += viewport.paragraph(fault.message, DOUBT)
        return [*lines, *self._options(viewport), *viewport.paragraph(row.help)]

    def _options(self, viewport: Viewport) -> list[ScreenRow]:
        """The options that the text could become, on two lines at most, with the one in force marked."""
        options = rows.options_of(self.editor, self.row)
        arrows = self._arrows_choose(options)
        if options and self.field.text and not self.field.selected:
            options = rows.matching(options, self.field.text)
        now, room = self._meant() or rows.placeholder(self.editor, self.row), min(viewport.width, 100) - 10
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
