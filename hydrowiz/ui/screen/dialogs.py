"""The modal screens: a prompt, a question, a menu and the help; and the prompts for files."""

from __future__ import annotations

import re
from collections.abc import Awaitable, Callable, Iterable, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from rich.text import Text
from textual.app import ComposeResult
from textual.screen import ModalScreen
from textual.widgets import OptionList

from hydrowiz.data.shipped import shipped
from hydrowiz.errors import InputError
from hydrowiz.ui import paths, rows
from hydrowiz.ui.case_editor import RESULTS
from hydrowiz.ui.screen.host import Dialog, Host
from hydrowiz.ui.screen.lines import ACCENT, BAD, BOLD, DIM, GOOD, Lines, ScreenRow, Viewport, entitle, stride
from hydrowiz.ui.screen.page import Page, Panel
from hydrowiz.ui.screen.text_field import TextField
from hydrowiz.ui.workspace import REPORTS, report_objection

T = TypeVar("T")


class Box(Dialog[T], Panel, ModalScreen[None], inherit_bindings=False):
    """A dialog of text in a frame. Esc closes it."""

    def __init__(self, title: str, keys: str, classes: str = "") -> None:
        super().__init__()
        self.titles, self.lines = (title, keys), Lines(self.draw, classes=f"dialog {classes}")

    def compose(self) -> ComposeResult:
        entitle(self.lines, *self.titles)
        yield self.lines

    def draw(self, view: Viewport) -> list[ScreenRow]:
        """What stands in the frame."""
        raise NotImplementedError

    def paint(self) -> None:
        self.lines.redraw()


class Prompt(Box[None]):
    """One line of text. `act` may raise InputError, which keeps the prompt open; `live` echoes as one types.

    With `suffixes` it asks for a file, and Tab completes the name.
    """

    def __init__(
        self,
        title: str,
        words: str,
        text: str,
        act: Callable[[str], Awaitable[None]] | None = None,
        live: Callable[[str], str] | None = None,
        suffixes: Sequence[str] = (),
    ) -> None:
        super().__init__(title, "Esc close" if live else "Enter done  Esc cancel")
        self.words, self.act, self.live, self.suffixes = words, act, live, suffixes
        self.field, self.fault = TextField(text), ""

    def paste(self, text: str) -> None:
        self.fault = "Nothing was pasted: this field takes one line." if re.search("[\n\t]", text.strip()) else ""
        if not self.fault:
            self.field.insert(text.strip("\n\t"))

    async def press(self, key: str) -> None:
        if key == "tab" and self.suffixes:
            self.field.complete(paths.completed(self.field.text, Path(), self.suffixes))
        elif self.field.press(key):
            self.fault = ""
        elif key == "escape":
            self.finish()
        elif key == "enter":
            try:
                await self.act(self.field.text) if self.act else None
            except InputError as fault:
                self.fault = str(fault)
            self.field = TextField(self.field.text, refused=bool(self.fault))

    def draw(self, view: Viewport) -> list[ScreenRow]:
        if self.fault:
            said = view.paragraph(self.fault, BAD, ("! ", BAD))
        elif self.live:
            said = view.paragraph(self.live(self.field.text), GOOD)
        else:
            names = [] if self.field.selected else paths.names_starting(self.field.text, Path(), self.suffixes)
            said = view.paragraph("  ".join(names[:30]), lead=("Tab ", DIM))[:2]
        field = self.field.line(view, max(view.width, 4), look=self.lines.look("caret-field"))
        return [field, *(said or [[]]), *view.paragraph(self.words, DIM)]


class Question(Box[bool]):
    """Yes or no."""

    def __init__(self, words: str) -> None:
        super().__init__("", "Y yes  N no")
        self.words = words

    async def press(self, key: str) -> None:
        if key.lower() in ("y", "n", "escape"):
            self.finish(key.lower() == "y")

    def draw(self, view: Viewport) -> list[ScreenRow]:
        return view.paragraph(f"{self.words} (y/n)", BOLD)


class Menu(OptionList, can_focus=False):
    """Arrows choose; so does typing the start of a name, or its number. An entry is a group, a name and some words."""

    def __init__(self, entries: Sequence[tuple[str, str, str]], view: Viewport, classes: str = "") -> None:
        self.names, self._typed = [name.lower() for _, name, _ in entries], ""
        self._numbered = [n for n, (_, name, _) in enumerate(entries) if name != "Resume"][:9]
        groups = max(len(group) for group, _, _ in entries) + 1 if view.width >= 72 else 0
        prompts = []
        for n, (group, name, words) in enumerate(entries):
            lead = view.fit("" if n and entries[n - 1][0] == group else group, groups) if groups > 1 else ""
            number = f"{self._numbered.index(n) + 1} " if n in self._numbered else "  "
            prompts.append(Text.assemble((lead, "cyan"), (number, DIM), (f"{name:13} ", BOLD), view.safe(words)))
        super().__init__(*prompts, classes=classes)
        self.highlighted = 0

    def steer(self, key: str) -> int:
        """Move as a key says, and return the entry that is chosen now."""
        at, typed, self._typed = self.highlighted or 0, self._typed + key.lower(), ""
        if key in map(str, range(1, len(self._numbered) + 1)):
            at = self._numbered[int(key) - 1]
        elif len(key) > 1:
            at += stride(key, 8)
        else:  # the start of a name, or else of any word in one; failing both, a new name that starts with this key
            starts = [(lead, text) for text in (typed, typed[-1]) for lead in ("^", " ")]
            found = (
                (n, text) for lead, text in starts for n, name in enumerate(self.names) if lead + text in f"^{name}"
            )
            at, self._typed = next(found, (at, ""))
        self.highlighted = at = max(min(at, len(self.names) - 1), 0)
        return at


class Choice(Dialog[tuple[int, str]], Panel, ModalScreen[None], inherit_bindings=False):
    """A menu. Its answer is the entry, and the key that took it: Enter, or Del where that is allowed."""

    def __init__(self, host: Host, title: str, entries: Sequence[tuple[str, str]], *, deletes: bool = False) -> None:
        super().__init__()
        self.heading, self.deletes = title, deletes
        self.menu = Menu([("", *entry) for entry in entries], Viewport(*host.size, host.ascii_only), "dialog")

    def compose(self) -> ComposeResult:
        entitle(self.menu, self.heading, f"Enter choose  {'Del discard  ' * self.deletes}Esc back")
        yield self.menu

    async def press(self, key: str) -> None:
        at = self.menu.steer(key)
        if key in ("enter", "escape") or (key == "delete" and self.deletes):
            self.finish(None if key == "escape" else (at, key))


def explained(text: str) -> Iterable[tuple[str, str]]:
    """The terms of the glossary that `text` uses, each with its meaning."""
    table = shipped("docs/glossary.md").read_text("utf-8").partition("|---|\n")[2].partition("\n\n")[0]
    for terms, meaning in re.findall(r"^\| (.+?) \| (.+) \|$", table, re.MULTILINE):
        if re.search(rf"\b({'|'.join(map(re.escape, terms.split(', ')))})(s|d|es)?\b", text, re.IGNORECASE):
            yield terms, re.sub(r"[`*\[]|\]\(.*?\)", "", meaning)


class Help(Box[None]):
    """The help of the question in hand, the words on the page, and its keys."""

    def __init__(self, page: Page) -> None:
        super().__init__("Help", "↑↓ scroll  Esc close", "scrolls tall")
        shown = (getattr(w, "text", "") for w in page.query("Lines, Grid") if w.region and w.id != "footer")
        self.lead, self.words = page.about(), list(explained(" ".join(shown)))
        self.keys = [(" ".join(action.key_names[:3]), action.help) for action in page.actions() if action.help]

    async def press(self, key: str) -> None:
        self.lines.scroll_by(stride(key, self.lines.size.height - 1))
        if key in ("escape", "enter", "q", "?", "f1", "ctrl+g"):
            self.finish()

    def draw(self, view: Viewport) -> list[ScreenRow]:
        lines = [line for words in self.lead for line in (*view.paragraph(words), [])]
        for title, pairs in (("Words on this screen", self.words), ("Keys", self.keys)):
            lines += [view.line((title, ACCENT))] if pairs else []
            for name, words in pairs:
                is_long = len(name) > 18
                lines += [view.line((name, BOLD))] if is_long else []
                lines += view.paragraph(words, lead=(f"{'' if is_long else name:18} ", BOLD))
            lines += [[]] if pairs else []
        return lines[:-1]


async def _write_file(
    host: Host,
    prompt: Prompt,
    objection: Callable[[Path], str],
    write: Callable[[Path], object],
) -> None:
    editor = host.workspace.editor
    assert editor

    async def named(text: str) -> None:
        path = paths.target(text, prompt.suffixes)
        if (reason := objection(path)) and not await host.ask(Question(f"{reason} Overwrite it?")):
            return
        await host.wait_for("Solving", editor.solving.run, editor.stop)
        try:
            await host.wait_for(f"Writing {path.name}", partial(write, path), editor.stop)
        except InputError:
            prompt.field = TextField(paths.elsewhere(path))
            raise
        prompt.finish()
        host.tell(f"Saved {path}")

    prompt.act = named
    await host.ask(prompt)
    if editor.stopped and editor.place == RESULTS:  # the user cancelled the writing, and the result went with it
        editor.place = rows.back_from_results(editor)
        await host.show()


async def save(host: Host) -> None:
    """Ask where to save the session."""
    workspace, words = host.workspace, "The session's file. If one is there already, it is kept as .bak."
    prompt = Prompt("Save as", words, workspace.suggestion(".toml"), suffixes=(".toml",))
    await _write_file(host, prompt, workspace.objection, workspace.save)


async def report(host: Host, part: str | None = None, *, with_limits: bool = False) -> None:
    """Ask where to write the report, or a part of it."""
    workspace = host.workspace

    def write(path: Path) -> None:
        assert workspace.editor
        outcome = workspace.editor.outcome
        workspace.write_report(path, outcome.with_limits() if with_limits else outcome, part)

    words = "End the name in .pdf, .html or .txt. The paper is Letter with US units, and A4 with metric."
    prompt = Prompt((part or "report").capitalize(), words, workspace.suggestion(".pdf", part), suffixes=REPORTS)
    await _write_file(host, prompt, report_objection, write)


async def catalogs(host: Host) -> None:
    """Ask which catalogs to pick from."""
    workspace = host.workspace

    async def named(text: str) -> None:
        workspace.use_catalogs(text)
        prompt.finish()
        host.tell(f"Catalog: {'; '.join(Path(name).name for name in workspace.catalogs) or 'builtin'}")

    words = "Your own CSV or XLSX catalogs, joined by semicolons. Add 'builtin' to keep the built-in models too."
    in_use = "; ".join((workspace.editor or workspace).catalogs)
    await host.ask(prompt := Prompt("Catalogs", words, in_use, named, suffixes=(".csv", ".xlsx")))
    await host.show()
