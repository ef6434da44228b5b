"""Small pages that stand over another: a prompt, a question, and the help."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from hydrowiz.errors import InputError
from hydrowiz.files.replay import is_list
from hydrowiz.ui.opening import Unopenable
from hydrowiz.ui.screen.editor import Editor
from hydrowiz.ui.screen.lines import ACCENT, BAD, BOLD, GOOD, ScreenRow, Viewport, more_note, window
from hydrowiz.ui.screen.page import Page, scrolled
from hydrowiz.ui.workspace import REPORTS, WHICH_ROW, report_objection

if TYPE_CHECKING:
    from hydrowiz.ui.screen.wizard import Wizard

_KEYS = (
    ("Enter", "Take the answer, or the default of an empty field, and go on"),
    ("↑ ↓ Tab", "Move between fields, whatever they hold"),
    ("← →", "Choose among a field's options, or move in its text"),
    ("Esc PgUp PgDn", "The step before, and the step after. Nothing is lost"),
    ("Ctrl+U Ctrl+W", "Clear the field, or its last word"),
    ("F1  Ctrl+G", "This help"),
    ("F2  Ctrl+O", "Save the session, finished or not"),
    ("F3  Ctrl+T", "US or metric units"),
    ("F4  Ctrl+K", "Use your own catalogs"),
    ("F5  Ctrl+R", "The results, or the first question that is still open"),
    ("F6  Ctrl+P", "Write a report: PDF, HTML or text"),
    ("F9  Ctrl+Y", "Resume unfinished work, when it is offered"),
    ("F10 Ctrl+X", "Quit, as Ctrl+C does. Unsaved answers are kept"),
    ("Ctrl+L", "Redraw the screen"),
)


class Prompt(Page):
    """One line of text. `act` may raise InputError, which keeps the prompt open; `live` echoes as one types."""

    hints = "Enter done  Esc cancel"

    def __init__(
        self,
        wizard: Wizard,
        title: str,
        words: str,
        text: str,
        act: Callable[[str], None],
        live: Callable[[str], str] | None = None,
    ) -> None:
        super().__init__(wizard)
        self.title, self.words, self.act, self.live = title, words, act, live
        self.editor = Editor(text)
        self.fault = ""

    def press(self, key: str) -> None:
        if self.editor.press(key):
            self.fault = ""
        elif key == "escape":
            self.wizard.dismiss()
        elif key == "enter":
            try:
                self.act(self.editor.text)
            except (InputError, Unopenable) as fault:
                self.fault = str(fault)
            self.editor = Editor(self.editor.text, refused=bool(self.fault))

    def bar(self, viewport: Viewport) -> ScreenRow:
        return viewport.line(" ", (f"[{self.title}]", ACCENT))

    def draw(self, viewport: Viewport) -> list[ScreenRow]:
        field = [
            *viewport.line((" > [", ACCENT)),
            *self.editor.line(viewport, max(min(viewport.width, 100) - 7, 4)),
            *viewport.line(("]", ACCENT)),
        ]
        said = (
            viewport.paragraph(f"! {self.fault}", BAD)
            if self.fault
            else viewport.paragraph(self.live(self.editor.text), GOOD)
            if self.live
            else []
        )
        return [[], field, [], *said, *[[]] * bool(said), *viewport.paragraph(self.words)]


class _Question(Page):
    hints = "Y yes  N no"

    def __init__(self, wizard: Wizard, words: str, act: Callable[[], None]) -> None:
        super().__init__(wizard)
        self.words, self.act = words, act

    def press(self, key: str) -> None:
        if key.lower() in ("y", "n", "escape"):
            self.wizard.dismiss()
        if key.lower() == "y":
            self.act()

    def draw(self, viewport: Viewport) -> list[ScreenRow]:
        return [[], *viewport.paragraph(f"{self.words} (y/n)", BOLD)]


class Help(Page):
    """The keys, under the help of the question in hand."""

    def __init__(self, wizard: Wizard, about: Sequence[str]) -> None:
        super().__init__(wizard)
        self.about, self.top = about, 0

    def press(self, key: str) -> None:
        self.top = scrolled(key, self.top, 10)
        if key in ("escape", "enter", "q"):
            self.wizard.dismiss()

    def bar(self, viewport: Viewport) -> ScreenRow:
        return viewport.line(" ", ("[Help]", ACCENT))

    def draw(self, viewport: Viewport) -> list[ScreenRow]:
        lines = [line for words in self.about for line in viewport.paragraph(words)] + [[]]
        lines += [
            viewport.line("   ", (viewport.fit("" if n else keys, 15), BOLD), part)
            for keys, words in _KEYS
            for n, part in enumerate(viewport.wrap(words, viewport.width - 18))
        ]
        lines += [
            [],
            *viewport.paragraph(
                "Type any unit: 6.9 bar, 790 kPa abs, 12 ft 6 in, 15 C, DN40. A bare number takes the unit shown."
            ),
        ]
        self.top = window(len(lines), viewport.height, self.top)
        self.note = more_note(len(lines), viewport.height, self.top)
        return lines[self.top : self.top + viewport.height]


def confirm(wizard: Wizard, words: str, act: Callable[[], None]) -> None:
    """Ask before doing `act`."""
    wizard.ask(_Question(wizard, words, act))


def _write_file(
    wizard: Wizard,
    title: str,
    words: str,
    suffixes: Sequence[str],
    objection: Callable[[Path], str],
    write: Callable[[Path], None],
) -> None:
    workspace = wizard.workspace

    def go_ahead(path: Path) -> None:
        try:
            write(path)
        except InputError as fault:
            prompt.fault, prompt.editor = fault.message, Editor(workspace.elsewhere(path))
        else:
            wizard.dismiss()
            wizard.message = f"Saved {path}"

    def named(text: str) -> None:
        path = workspace.target(text, suffixes)
        if reason := objection(path):
            confirm(wizard, f"{reason} Overwrite it?", partial(go_ahead, path))
        else:
            go_ahead(path)

    wizard.ask(prompt := Prompt(wizard, title, words, workspace.suggestion(suffixes[0]), named))


def save(wizard: Wizard) -> None:
    """Ask where to save the session."""
    words = "The session's file. If one is there already, it is kept as .bak."
    _write_file(wizard, "Save as", words, (".toml",), wizard.workspace.objection, wizard.workspace.save)


def report(wizard: Wizard) -> None:
    """Ask where to write the report."""
    words = "End the name in .pdf, .html or .txt. The paper is Letter with US units, and A4 with metric."
    _write_file(wizard, "Report", words, REPORTS, report_objection, wizard.workspace.report)


def open_file(wizard: Wizard) -> None:
    """Ask which session to open."""

    def go_ahead(path: Path, row: str) -> None:
        wizard.workspace.open(path, row)
        wizard.resettle()

    def named(text: str) -> None:
        path = Path(text.strip()).expanduser()
        if is_list(path) and path.exists():
            wizard.ask(Prompt(wizard, "Which row?", f"{WHICH_ROW}.", "", partial(go_ahead, path)))
        else:
            go_ahead(path, "")

    wizard.ask(Prompt(wizard, "Open", "A saved session (.toml), or a line list (.csv, .xlsx).", "", named))


def catalogs(wizard: Wizard) -> None:
    """Ask which catalogs to pick from."""
    workspace = wizard.workspace

    def named(text: str) -> None:
        workspace.use_catalogs(text)
        wizard.dismiss()
        wizard.take_up_change()
        wizard.message = f"Catalog: {'; '.join(Path(name).name for name in workspace.catalogs) or 'builtin'}"

    words = (
        "Your own CSV or XLSX catalogs, joined by semicolons. Add 'builtin' to rank them beside the built-in models."
    )
    wizard.ask(
        Prompt(
            wizard,
            "Catalogs",
            words,
            "; ".join(workspace.work.catalogs if workspace.work else workspace.catalogs),
            named,
        )
    )
