"""The wizard as line-by-line prompts, for serial consoles, screen readers and piped answers."""

from __future__ import annotations

import io
import signal
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import partial
from itertools import count
from pathlib import Path

from rich.console import Console, RenderableType

from hydrowiz.errors import InputError, quoted
from hydrowiz.files.replay import is_list
from hydrowiz.forms.compare import letter
from hydrowiz.forms.describe import cures_title, sketch_of
from hydrowiz.forms.evaluate import Outcome
from hydrowiz.forms.readers import Lines
from hydrowiz.reports.document import remarks
from hydrowiz.reports.terminal.blocks import Painter, show
from hydrowiz.reports.terminal.charset import for_terminal
from hydrowiz.results.result import Column, Cure, NextStep, Notes, Table
from hydrowiz.ui import console, pasting, paths, rows
from hydrowiz.ui.application_index import listings
from hydrowiz.ui.case_editor import RESULTS, REVIEW, CaseEditor
from hydrowiz.ui.opening import Unopenable
from hydrowiz.ui.review import answers_of
from hydrowiz.ui.rows import FormRow
from hydrowiz.ui.workspace import (
    CONVERT,
    REPORTS,
    WHICH_ROW,
    Workspace,
    checkable,
    converted,
    draft_words,
    has_part,
    report_objection,
)

COMMANDS = (
    "Enter takes the [default]. ? help, < back, - clear, :steps :results :review :save :units :catalog :undo :quit"
)
_Entry = tuple[str, str, Callable[[], object]]  # of a menu: a name, what it means, and what it does


class _Quit(Exception):
    """End of input, or the user's wish."""


class Prompts:
    """One conversation."""

    def __init__(self, workspace: Workspace, ascii_only: bool) -> None:
        self.workspace = workspace
        self.console = Console(file=sys.stdout, color_system=None, force_terminal=False, legacy_windows=False)
        self.painter = Painter(min(self.console.width, 100), ascii_only)
        self.console.width = self.painter.width
        self.typing = bool(sys.stdin) and sys.stdin.isatty()
        self._step: int | None = None  # whose title was printed last
        self._returning = False
        self._trouble = ""

    @property
    def editor(self) -> CaseEditor:
        """The work in hand."""
        assert self.workspace.editor
        return self.workspace.editor

    def say(self, *lines: str) -> None:
        """Print lines, wrapped."""
        self._show(self.painter.text(line) for line in lines)

    def _show(self, renderables: Iterable[RenderableType]) -> None:
        show(renderables, self.console)

    def ask(self, prompt: str, default: str = "", *, lines: bool = False, table: bool = False) -> str:
        """One line of input. Piped answers are echoed, so that the transcript reads like a session.

        At a terminal, a paste is one answer where the question takes `lines`, or takes a `table` and the line has tabs.
        """
        if self.workspace.store.trouble != self._trouble:
            self._trouble = self.workspace.store.trouble
            self.say(self._trouble)
        print(
            for_terminal(f"{prompt} [{default}]: " if default else f"{prompt}: ", self.painter.ascii_only),
            end="",
            flush=True,
        )
        line = sys.stdin.readline(100_000) if sys.stdin else ""
        if not line:
            print()
            raise _Quit
        if self.typing and ((lines and line.strip()) or (table and "\t" in line)):
            line += console.rest_of_paste()
        line = line.replace("\x1b[200~", "").replace("\x1b[201~", "").replace("\r\n", "\n").strip().lstrip("\ufeff")
        if not self.typing:
            print(for_terminal(line, self.painter.ascii_only))
        if line.lower() in (":q", ":quit"):
            raise _Quit
        return line

    def _agrees(self, question: str) -> bool:
        return self.ask(f"{question} (y/n)", "n").lower() in ("y", "yes")

    def converse(self) -> None:
        """Ask until the user quits."""
        self.say(f"hydrowiz. {COMMANDS}")
        if self.typing and (draft := self.workspace.offered()) and self._agrees(f"Resume {draft_words(draft)}?"):
            self.workspace.resume(draft)
        while True:
            try:
                if self.workspace.editor is None:
                    self._start()
                elif self.editor.place == RESULTS:
                    self._results()
                elif self.editor.place == REVIEW:
                    self._review()
                else:
                    self._question(rows.row_at(self.editor))
            except (InputError, Unopenable) as fault:
                self.say(f"  ! {fault}")
            self.workspace.autosave()

    def _menu(self, prompt: str, entries: Sequence[_Entry], *, listing: bool = True) -> None:
        if listing:
            self.say(*(f"{number:3} {name:12} {words}".rstrip() for number, (name, words, _) in enumerate(entries, 1)))
        text = self.ask(prompt)
        names = [name.lower() for name, _, _ in entries]
        found = rows.matching(names, text) if text else []
        if text.isdecimal() and 1 <= int(text) <= len(entries):
            entries[int(text) - 1][2]()
        elif found and (len(set(found)) == 1 or found[0] == text.lower()):
            entries[names.index(found[0])][2]()
        elif text and not self._command(text):
            raise InputError("unknown_choice", f"{quoted(text)} is not offered. Type a number or a name from the list.")

    def _start(self) -> None:
        workspace, self._step = self.workspace, None
        entries: list[_Entry] = [
            (found.name, found.symptom, partial(workspace.begin_named, found.name)) for found in listings()
        ]
        checks = [(found.name, found.symptom, partial(workspace.begin, found, installed=True)) for found in checkable()]
        entries.append(("check", "Check an installed unit", partial(self._menu, "Its duty", checks)))
        entries.append(("convert", "A quantity in other units", lambda: self.say(converted(self.ask(CONVERT)))))
        entries.append(("open", "Open a session, or a row of a list", self._open))
        entries += [
            ("resume", f"Unfinished: {draft_words(d)}", partial(workspace.resume, d)) for d in workspace.store.drafts()
        ]
        entries += [("recent", str(path), partial(workspace.open, path)) for path in workspace.store.recent()[:5]]
        self._menu("Choose", entries)

    def _open(self) -> None:
        path = paths.typed_path(self.ask("File"))
        self.workspace.open(path, self.ask(WHICH_ROW) if is_list(path) else "")

    def _command(self, text: str) -> bool:
        """Act on a command that is good at any prompt; False if `text` is none."""
        workspace = self.workspace
        name = next(
            iter(rows.matching(["results", "review", "save", "steps", "units", "catalog", "undo"], text[1:])), ""
        )
        if not text.startswith(":"):
            return False
        if name == "catalog":
            workspace.use_catalogs(self.ask("Catalog files, joined by ; (builtin keeps the built-in one)"))
        elif not name or workspace.editor is None:
            self.say(COMMANDS)
        elif name == "save":
            self._save()
        elif name == "steps":
            self._go(rows.turn_to(self.editor, 0))
        elif name == "undo":
            self.editor.undo()
            self.say("  Undone.")
        elif name == "units":
            self.editor.switch_units()
            self.say(f"  Units: {self.editor.units}")
        else:
            self._go(REVIEW if name == "review" else rows.first_open(self.editor) or RESULTS)
        return True

    def _go(self, place: str) -> None:
        self.editor.place, self._returning = place, False

    def _question(self, row: FormRow) -> None:
        editor, steps = self.editor, rows.steps_of(self.editor)
        editor.place = row.id
        if row.step != self._step:
            self._step = row.step
            title = f"step {row.step + 1} of {len(steps)}: {steps[row.step].title}"
            needed = "the needed answers (:steps asks them all)"
            self.say("", f"{editor.application.title}, {needed if row.step == rows.NEEDED else title}")
        options, hint = rows.options_of(editor, row), "; ".join(rows.prompt_hints(editor, row))
        label = f"{row.heading}: {row.label}" if row.heading else row.label
        if explained := rows.explained_options(editor, row):
            self.say(*(f"{number:4} {words}" for number, words in enumerate(explained.values(), 1)))
            hint = "a number from the list"
        target = rows.paste_target(editor, row)
        takes_lines = row.kind == "question" and isinstance(editor.case.entry(row.id).question.reader, Lines)
        default = " ".join(rows.as_written(editor, row.id).split("\n")) or rows.placeholder(editor, row)
        text = self.ask(f"{label} ({hint})" if hint else label, default, lines=takes_lines, table=bool(target))
        if target and pasting.is_several(text):
            self.say(f"  {pasting.paste_rows(editor, target, text)} :undo takes it back.")
            editor.place = target.repeat.key
        elif "\n" in text:
            self._answer(row, text)
        elif text == "?":
            self.say(f"  {row.help}", *([f"  Choose from: {'; '.join(options)}"] if options else []), f"  {COMMANDS}")
        elif text == "<":
            if place := rows.before(editor, row):
                self._go(place)
            else:
                self.workspace.back()
        elif not self._command(text):
            self._answer(row, text)

    def _answer(self, row: FormRow, text: str) -> None:
        editor, place = self.editor, None
        had = editor.status_line() if editor.complete else ""
        text = rows.meant(editor, row, text)
        if text and row.kind == "question":
            editor.set(row.id, "" if text == "-" else text)
            editor.with_explicit_unit(row.id)
        if moved := rows.move_to_other_side(editor, row, text):
            row = moved
            self.say(f"  Taken as: {row.label.lower()}")
        if row.kind != "question":
            place = rows.take(editor, row, text)
        else:
            editor.solving.run()
            if (fault := rows.fault_of(editor, row)) and not editor.another_may_serve(row.id):
                raise InputError(fault.code, fault.message)
            if row.id in editor.answers:
                self.say(f"  = {rows.echo_of(editor, row).words}")
        if editor.complete and editor.status_line() != had:
            self.say(f"  So far: {editor.status_line()}")
        editor.place = place or rows.after(editor, row, returning=self._returning)

    def _review(self) -> None:
        editor, self._step = self.editor, None
        answers = answers_of(editor)
        lines = [
            [str(n), a.label, a.value, f"! {a.origin}" if a.faulty else a.origin] for n, a in enumerate(answers, 1)
        ]
        self.say("")
        self._show(
            self.painter.blocks([Table("Review", [Column(head) for head in ("No.", "Answer", "Value", "From")], lines)])
        )
        text = self.ask("A number to change, or Enter for the results")
        if text.isdecimal() and 1 <= int(text) <= len(answers):
            editor.place, self._returning = answers[int(text) - 1].key, True
            editor.revealed.add(editor.place)
        elif text == "<":
            self._go(rows.step_before(editor, len(rows.steps_of(editor))) or REVIEW)
        elif not text:
            self._go(rows.first_open(editor) or RESULTS)
        elif not self._command(text):
            raise InputError("unknown_choice", f"{quoted(text)} is no number from the list.")

    def _results(self) -> None:
        editor, workspace, self._step = self.editor, self.workspace, None
        editor.solving.run()
        if place := rows.first_open(editor):
            return self._go(place)
        outcome, version = editor.outcome, editor.version
        assert outcome.case
        self.painter = self.painter._replace(units=editor.units)
        sketch = sketch_of(outcome.case, outcome.result)
        blocks = [*([sketch] if sketch and sketch.parts else []), *remarks(outcome, cures=False), *editor.notes()]
        self.say("", *filter(None, [editor.moved()]))
        self._show([self.painter.card(outcome.card()), *self.painter.blocks([*blocks, *outcome.sheets[0].build(0)])])
        cures: dict[str, Cure] = {}
        self._list_cures(outcome, cures)
        if workspace.comparison.has_a_new_case:
            self.say("")
            self._compare()
        while workspace.editor is editor and (editor.place, editor.version) == (RESULTS, version):
            entries = self._next_steps(cures)
            try:
                self.say("", "Next: " + ", ".join(name for name, _, _ in entries))
                self._menu("Choose", entries, listing=False)
            except InputError as fault:
                self.say(f"  ! {fault}")
        return None

    def _list_cures(self, outcome: Outcome, cures: dict[str, Cure]) -> None:
        """Print the cures, and put those that can be applied in `cures` under their names."""
        names = (f"cure {letter(number).lower()}" for number in count())
        items = []
        for cure in outcome.cures():
            cures |= {(name := next(names)): cure} if cure.can_be_applied else {}
            items.append(f"{cure.message} ({name})" if cure.can_be_applied else cure.message)
        if items or outcome.find_cures:
            self._show(self.painter.blocks([Notes(cures_title(outcome.result), items or ["None was found."])]))

    def _next_steps(self, cures: dict[str, Cure]) -> list[_Entry]:
        editor, workspace, outcome = self.editor, self.workspace, self.editor.outcome

        def sheet(index: int) -> None:
            self._show(self.painter.blocks(outcome.sheets[index].build(0)))

        def quit_now() -> None:
            raise _Quit

        steps: dict[str, Callable[[], object]] = {
            shown.title.lower(): partial(sheet, index)
            for index, shown in enumerate(outcome.sheets)
            if shown.role != "paper"
        }
        if outcome.find_other_ways:
            steps["cures"] = partial(self._list_cures, outcome.with_cures(), cures)
        if outcome.find_limits:
            steps["limits"] = lambda: self._show([self.painter.card(outcome.with_limits().card())])
        if has_part(outcome, "tag"):
            steps["tag"] = partial(self._report, "tag")
        steps |= {link.title.lower(): partial(self._follow, link) for link in outcome.result.links}
        steps |= {"save": self._save, "report": self._report, "edit": partial(self._go, REVIEW)}
        steps |= {"new": lambda: workspace.back() or workspace.close(), "quit": quit_now}
        steps |= {name: partial(editor.apply, cure) for name, cure in cures.items()}
        if editor.can_undo:
            steps["undo"] = editor.undo
        if any(candidate.answers for candidate in outcome.result.candidates):
            steps["choose a model"] = self._select
        steps["keep to compare"] = self._keep
        if workspace.comparison.kept:
            steps |= {"compare": self._compare, "clear the comparison": workspace.comparison.clear}
        return [(name, "", act) for name, act in steps.items()]

    def _follow(self, link: NextStep) -> None:
        self.say(f"  Answers carried over: {self.workspace.follow(link)}. :results skips to what is still needed.")

    def _select(self) -> None:
        candidates = {candidate.model.lower(): candidate for candidate in self.editor.outcome.result.candidates[::-1]}
        if text := self.ask("The model to order in place of the pick"):
            if text.lower() not in candidates:
                raise InputError("unknown_choice", f"{quoted(text)} is not among the models. 'models' lists them.")
            self.editor.adopt(candidates[text.lower()])

    def _keep(self) -> None:
        self.say(f"  Kept as {self.workspace.comparison.keep()}. Change an answer, and the results compare the cases.")
        self._go(REVIEW)

    def _compare(self) -> None:
        self._show(self.painter.blocks(self.workspace.comparison.job()()))

    def _write(
        self,
        prompt: str,
        suggestion: str,
        suffixes: Sequence[str],
        objection: Callable[[Path], str],
        write: Callable[[Path], None],
    ) -> None:
        while (text := self.ask(prompt, suggestion)) != "<":
            try:
                path = paths.target(text or suggestion, suffixes)
            except InputError as fault:
                self.say(f"  ! {fault}")
                continue
            if (words := objection(path)) and not self._agrees(f"{words} Overwrite it?"):
                continue
            try:
                write(path)
            except InputError as fault:
                self.say(f"  ! {fault}")
                suggestion = paths.elsewhere(path)
            else:
                return self.say(f"  Saved {path}")
        return None

    def _save(self) -> None:
        workspace = self.workspace
        self._write("Save as", workspace.suggestion(".toml"), (".toml",), workspace.objection, workspace.save)

    def _report(self, part: str | None = None) -> None:
        write = partial(self.workspace.write_report, outcome=self.editor.outcome, part=part)
        prompt = f"{(part or 'report').capitalize()} (.pdf, .html or .txt)"
        self._write(prompt, self.workspace.suggestion(".pdf", part), REPORTS, report_objection, write)


def run(workspace: Workspace, ascii_only: bool) -> None:
    """Converse until the user quits, the input ends or the line drops."""

    def hang_up(*_: object) -> None:
        workspace.cut_off = True
        raise _Quit

    for number in console.ending_signals():
        signal.signal(number, hang_up)
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(encoding="utf-8", errors=console.LATIN_1_KEYS)
    prompts = Prompts(workspace, ascii_only)
    with suppress(_Quit, KeyboardInterrupt, OSError):
        prompts.converse()
    if prompts.typing and not sys.stdin.isatty():
        workspace.cut_off = True  # the line dropped without a signal
    if not prompts.typing and workspace.editor and workspace.editor.place == RESULTS:
        workspace.close(keep=False)  # a script that got its result has nothing to resume
