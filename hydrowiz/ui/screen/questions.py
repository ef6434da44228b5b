"""The page of a case's questions, or of their review, with the live result beside or under them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial

from rich.segment import Segment
from rich.style import Style
from textual.containers import Container
from textual.widget import Widget

from hydrowiz.forms import readers
from hydrowiz.reports.terminal.terminal_sketch import sketch_runs
from hydrowiz.results.result import Column, Table
from hydrowiz.ui import pasting, rows, solving
from hydrowiz.ui.case_editor import RESULTS, REVIEW
from hydrowiz.ui.review import answers_of
from hydrowiz.ui.screen.findings import short_table, warnings_of
from hydrowiz.ui.screen.form import Form
from hydrowiz.ui.screen.form_lines import ADVICE_LINES, FormLines
from hydrowiz.ui.screen.grid import Grid
from hydrowiz.ui.screen.host import Host
from hydrowiz.ui.screen.lines import (
    BAD,
    BOLD,
    DIM,
    DOUBT,
    GOOD,
    PLAIN,
    Lines,
    ScreenRow,
    Viewport,
    entitle,
    window,
)
from hydrowiz.ui.screen.page import Action, Page
from hydrowiz.ui.screen.start import may_leave
from hydrowiz.ui.workspace import draft_words

SKETCH_HEIGHT = 5
SKETCH_FROM = 60, 23  # the least window that has room for it
ECHO_FIRST = 0.02  # s in which an echo gets out before the solve takes the processor


class QuestionsPage(Page):
    """`form` is None while the review is shown."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        assert self.workspace.editor
        self.editor = self.workspace.editor
        self.editor.folds = True
        self.form = None if self.editor.place == REVIEW else Form(self.editor)
        self._offer = self.workspace.offered()
        self._steps, self._fields = Lines(self._draw_steps, "steps"), Lines(self._draw_form, "form", "pane")
        self._live, self._side = Lines(self._draw_live, "live", "pane"), Lines(self._draw_side, "side")
        self._review = Grid("review", wraps=True)
        self._top, self._has_sketch = 0, False
        self._handed_over: object = None  # the last solve that a worker was given
        self._last_side: list[ScreenRow] = []

    def body(self) -> Iterable[Widget]:
        entitle(self._live, "The result so far")
        yield from (self._steps, Container(self._side, self._fields, self._review, self._live, id="body"))

    def serves(self) -> bool:
        return self.workspace.editor is self.editor

    async def load(self) -> None:
        if self.form and self.form.row.id == self.editor.place and self.form.row == rows.row_at(self.editor):
            self.form.respell()
        else:
            self._move()

    def _move(self, *, returning: bool = False) -> None:
        editor, last = self.editor, self.form
        self.form = None
        if editor.place != REVIEW:
            self.form = Form(editor, returning=returning or bool(last and last.returning))
            self._top = self._top if last and last.row.step == self.form.row.step else 0
        else:
            answers = answers_of(editor)
            lines = [["", "Go to the first open question" if editor.faults() else "Show the results", "", ""]]
            for above, answer in zip([None, *answers], answers, strict=False):
                step = "" if above and above.step == answer.step else answer.step
                lines.append([step, answer.label, answer.value[:80], "! " * answer.faulty + answer.origin])
            looks = {n: BAD if a.faulty else BOLD if a.given else PLAIN for n, a in enumerate(answers, 1)}
            self._review.show(
                Table("", [Column("Step", spare=1), *map(Column, ("Answer", "Value", "From"))], lines), looks
            )
            came_from = last.row.id if last and last.returning else ""
            self._review.point_at(next((n for n, answer in enumerate(answers, 1) if answer.key == came_from), 0))
        self.workspace.autosave()

    async def go(self, place: str | None, *, returning: bool = False) -> None:
        """Move the caret to a row, or go to the review or the results."""
        if place:
            self.editor.with_explicit_unit(self.form.row.id if self.form else "")
            self.editor.place = place
            await self.host.show() if place == RESULTS else self._move(returning=returning)

    def explain(self) -> None:
        """Say what is wrong with the answer that keeps the user from the results. To be unanswered is no error."""
        fault = (self.form and rows.fault_of(self.editor, self.form.row)) or self.editor.faults()[0]
        if self.form and not rows.is_unanswered(fault):
            self.form.refusal = fault.message
        else:
            self.host.tell(fault.message)

    @property
    def _step(self) -> int:
        return self.form.row.step if self.form else len(rows.steps_of(self.editor))

    @property
    def _shown(self) -> Sequence[rows.FormRow]:
        return self.form.rows if self.form else ()

    @property
    def takes_lines(self) -> bool:  # type: ignore[override]
        return bool(self.form and isinstance(self.form.reader, readers.Lines))

    def own_actions(self) -> Sequence[Action]:
        form, step = self.form, self._step
        is_typing = form and form.field.text and not form.field.selected
        actions = [
            Action(
                "enter",
                "go" if not form else "open" if form.row.kind == "copy" else "next",
                "Take the answer, or the default of an empty field",
                None,
                8,
            ),
            Action("escape", "back", "The step before. Nothing is lost", self._back, 5),
            Action("pageup", "", "The step before", lambda: self.go(rows.step_before(self.editor, step))),
            Action("pagedown", "all steps" if step < 0 else "step", "The next step", partial(self._turn, step + 1), 7),
            Action("up down tab", "", "Move between fields, or in a list that is drawn down the screen"),
            Action("left right", "", "Choose among a field's options, or move in its text"),
            Action("ctrl+u ctrl+w", "", "Clear the field, or its last word"),
        ]
        if not form:
            del actions[2:]
        elif form.row.kind == "copy":
            actions.append(Action("delete", "remove", "Remove this line of the table", self._remove, 8))
        if self._offer and self.editor.is_blank:
            actions.append(Action("f9 ctrl+y", "resume", "Resume unfinished work", self._resume, 6))
        return [*actions, *([Action("?", "", "", partial(self.press, "?"))] if is_typing else [])]

    def about(self) -> list[str]:
        if not self.form:
            return ["Every answer, and each default that was taken. Enter on one goes to its question and back."]
        row = self.form.row
        units = "Type any unit: 6.9 bar, 790 kPa abs, 12 ft 6 in, 15 C, DN40. A bare number takes the unit shown."
        return [f"{row.label}: {row.help}{f' In files its key is {row.id}.' * (row.kind == 'question')}", units]

    def notice(self) -> str:
        offer = self._offer if self.editor.is_blank else None
        return super().notice() or (f"F9 or Ctrl+Y resumes {draft_words(offer)}" if offer else "")

    async def press(self, key: str) -> None:
        if self.form:
            await self.go(self.form.press(key))
        elif key == "enter" and self._review.index:
            self.editor.revealed.add(place := answers_of(self.editor)[self._review.index - 1].key)
            self.editor.guided = True
            await self.go(place, returning=True)
        elif key == "enter":
            await self.go(RESULTS)
        else:
            self._review.steer(key)

    def paste(self, text: str) -> None:
        if not self.form:
            super().paste(text)
        elif (target := rows.paste_target(self.editor, self.form.row)) and pasting.is_several(text):
            self.host.tell(f"{pasting.paste_rows(self.editor, target, text)} Ctrl+Z undoes it.")
            self.editor.place = target.repeat.key
            self._move()
        else:
            self.form.insert(text)
            self.workspace.autosave()

    async def _turn(self, step: int) -> None:
        await self.go(rows.turn_to(self.editor, step))

    async def _back(self) -> None:
        if place := self.form.back() if self.form else rows.step_before(self.editor, self._step):
            await self.go(place)
        else:
            self.editor.with_explicit_unit(self.editor.place)
            if self.workspace.back() or await may_leave(self.host):
                await self.host.show()

    async def _remove(self) -> None:
        repeat, _, number = self.editor.place.partition(".")
        self.editor.remove_copy(repeat, int(number))
        self.host.tell("Removed. Ctrl+Z undoes it.")
        lines = [row.id for row in rows.rows_of(self.editor, self._step)]
        await self.go(self.editor.place if self.editor.place in lines else repeat)

    async def _resume(self) -> None:
        if draft := self.workspace.offered():
            self.workspace.resume(draft)
            await self.host.show()

    def paint(self) -> None:
        super().paint()
        editor, form, (width, height) = self.editor, self.form, self.app.size
        is_new = not editor.known and not editor.stopped and editor.solving is not self._handed_over
        if is_new:
            self._handed_over = editor.solving
            self.set_timer(ECHO_FIRST, partial(self._solve, editor.solving))
        self._fields.display, self._review.display = bool(form), not form
        is_listing = form and (
            rows.explained_options(editor, form.row) or sum(r.kind == "copy" for r in self._shown) > 3
        )
        wanted = len(self._shown) if self._step < 0 else 6  # lines for the fields, before the sketch gets any
        self._has_sketch = (
            bool(form and editor.application.sketch and self._step < len(editor.application.steps))
            and width >= SKETCH_FROM[0]
            and height >= max(SKETCH_FROM[1], 16 + (20 if is_listing else wanted))
        )
        self._live.styles.height = SKETCH_HEIGHT + 3 if self._has_sketch else 3 if height > 12 else 1
        self.set_class(height <= 12, "low") if self.has_class("low") != (height <= 12) else None
        self._steps.redraw((self._step, [fault.field for fault in editor.faults()[:100]]))
        self._fields.echo()
        if not is_new:  # else they follow the echo
            self._live.redraw()
            self._side.redraw((editor.version, bool(editor.known), self._stale_mark()))

    def _solve(self, solve: solving.Solving) -> None:
        if solve is self._handed_over:
            self.editor.readings.on_progress = partial(self.host.call_later, self.host.repaint)
            self._live.redraw()
            self.host.in_background(solve.run)
            self.set_timer(solving.SLOW_AFTER, lambda: None if solve.outcome else self.host.repaint())

    @property
    def _has_result(self) -> bool:
        latest = self.editor.latest
        return bool(latest and latest.status != "invalid" and not self.editor.still_required)

    def _stale_mark(self) -> str:
        """Why the result on the screen is not that of the answers on the screen, if it is not."""
        editor = self.editor
        if editor.known or editor.stopped:
            return "Stopped. F5 solves" if editor.stopped else ""
        return f"{editor.readings.progress or 'Solving'}…" if editor.solving.is_slow else ""

    def _draw_steps(self, view: Viewport) -> list[ScreenRow]:
        editor, questions = self.editor, self.editor.case.layout.questions
        titles = dict(enumerate(step.title for step in rows.steps_of(editor)))
        if not editor.application.quick:
            titles = {rows.NEEDED: "Needed", **titles, len(titles): "Review"}
        faults = (fault for fault in editor.faults() if fault.field in questions)
        faulty = {questions[str(fault.field)].step for fault in faults}
        tabs = []
        for step, title in titles.items():
            mark = "!" if step < self._step and step in faulty else ""
            look = self._steps.look("chosen") if step == self._step else PLAIN
            tab = view.line((f" {title}{' ' * (not mark)}", look), (mark, BAD))
            tabs.append(view.button(tab, partial(self._turn, step)))
        at = list(titles).index(self._step)
        while len(tabs) > 1 and sum(map(Segment.get_line_length, tabs)) > view.width - (len(tabs) < len(titles)):
            tabs, at = (tabs[1:], at - 1) if at >= len(tabs) / 2 else (tabs[:-1], at)  # the farthest gives way
        return [[*(piece for tab in tabs for piece in tab), *view.line("…" * (len(tabs) < len(titles)))]]

    def _draw_form(self, view: Viewport) -> list[ScreenRow]:
        if not self.form or self.workspace.editor is not self.editor:
            return []
        drawing = FormLines(self.form, view, self._fields.look, self.go)
        lines, keep = drawing.fields(self.form.rows)
        advice = drawing.advice()[: max(view.height - 3, 0)]
        height = max(view.height - max(len(advice), min(ADVICE_LINES, view.height // 3)), 1)
        self._top = top = window(len(lines), height, self._top, keep)
        more = " ".join(note for note, is_so in (("↑ more", top), ("↓ more", top + height < len(lines))) if is_so)
        steps = rows.steps_of(self.editor)
        title = (
            "The needed answers"
            if self._step < 0
            else f"Step {self._step + 1} of {len(steps)}: {steps[self._step].title}"
        )
        entitle(self._fields, title, more)
        shown = [*lines[top : top + height], *([[]] if len(lines) < height else []), *advice]
        room = view.height - max(len(shown), len(lines) + 2 * ADVICE_LINES) - 1
        defaults = drawing.defaults()[:room] if self._step < 0 and room > 4 else []
        return [*shown, *[[]] * (view.height - len(shown) - len(defaults)), *defaults]

    def _draw_live(self, view: Viewport) -> list[ScreenRow]:
        editor, latest = self.editor, self.editor.latest
        words = editor.status_line()
        style = PLAIN if not latest or not self._has_result else BAD if latest.status == "fails" else GOOD + BOLD
        if mark := self._stale_mark():
            words, style = f"{mark} (before the change: {words})" if self._has_result else mark, DOUBT
        lines = self._sketch(view) if self._has_sketch else []
        return [*(lines + [[]] * SKETCH_HEIGHT)[: view.height - 1], view.line((view.fit(words, view.width), style))]

    def _sketch(self, view: Viewport) -> list[ScreenRow]:
        """The system, with the part that the question is about in brackets."""
        sketch = self.editor.sketch()
        if sketch is None or not sketch.parts:
            return []
        key, questions = self.editor.place, self.editor.case.layout.questions
        if key in self.editor.case.layout.choices:  # a choice is no answer, so it stands for its side's first question
            key = next((r.id for r in self._shown if r.id in questions and key in dict(questions[r.id].sides)), key)
        lines = sketch_runs(sketch, min(view.width, 110), ascii_only=view.ascii_only, current=key, height=SKETCH_HEIGHT)
        return [[Segment(text, Style.parse(style) if style else PLAIN) for text, style in runs] for runs in lines]

    def _draw_side(self, view: Viewport) -> list[ScreenRow]:
        """On a wide terminal, the whole result. The last one stays while the next is being worked out."""
        if (outcome := self.editor.known) and self._has_result:
            table = short_table(outcome)
            blocks = (
                [table._replace(rows=table.rows[: table.shown], marked=None)]
                if table
                else outcome.sheets[0].build(0)[:2]
            )
            self._last_side = [
                *view.rendered(card=outcome.card()),
                *warnings_of(outcome, view),
                [],
                *view.rendered(blocks),
            ]
        elif outcome:
            self._last_side = [[], *view.paragraph("The result appears here, and follows each key.", DIM, "  ")]
        return [*view.paragraph(self._stale_mark(), DOUBT), *self._last_side]
