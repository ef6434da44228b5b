"""The Textual app: which page is shown, the actions of every page, and a clean end."""

from __future__ import annotations

import asyncio
import gc
import os
import signal
import sys
import threading
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from typing import cast

from rich.terminal_theme import TerminalTheme
from textual.reactive import Reactive
from textual.screen import Screen

from hydrowiz.errors import Cancelled
from hydrowiz.forms.describe import label_of
from hydrowiz.ui import rows
from hydrowiz.ui.case_editor import RESULTS, REVIEW
from hydrowiz.ui.console import ending_signals
from hydrowiz.ui.screen import dialogs
from hydrowiz.ui.screen.host import Host, do
from hydrowiz.ui.screen.lines import Viewport
from hydrowiz.ui.screen.page import Action, Page
from hydrowiz.ui.screen.start import StartPage, beginnings, browse
from hydrowiz.ui.screen.terminal import TerminalGone
from hydrowiz.ui.workspace import Workspace

if sys.platform == "win32":
    from hydrowiz.ui.screen.windows_driver import CarefulDriver
else:
    from hydrowiz.ui.screen.driver import CarefulDriver

EXIT_DEADLINE = 1.0  # s after a hang-up, by when the process ends even if the terminal blocks its last write
SWITCH_INTERVAL = 0.0005  # s for which a solve in pure Python may keep the screen's thread waiting
_SLOW_IMPORTS = ("hydrowiz.ui.screen.questions", "fluids.piping", "fluids.friction", "hydrowiz.ui.screen.results")
# The theme's shades of the eight named colors, in which cards and plots are drawn. All are among a terminal's 256.
_SHADES = [(28, 28, 28), (255, 135, 135), (135, 215, 135), (255, 215, 135), (135, 175, 255), (215, 175, 255)]
_SHADES += [(95, 215, 255), (218, 218, 218)]


def _warm_up() -> None:
    for name in _SLOW_IMPORTS:
        import_module(name)
    # Each key leaves a solve behind as garbage. With the modules set aside, it is cheap to look for that often.
    gc.freeze()
    gc.set_threshold(5000, 1, 1)
    gc.enable()


class WizardApp(Host, inherit_bindings=False):
    """A page's module is imported when the page is first wanted, which keeps the first paint early."""

    ansi_theme_dark = Reactive(TerminalTheme(_SHADES[0], _SHADES[-1], _SHADES), init=False)

    def __init__(self, workspace: Workspace, ascii_only: bool = False, *, is_themed: bool = True) -> None:
        super().__init__(workspace, ascii_only, CarefulDriver, is_themed=is_themed)
        self.failure: Exception | None = None
        self.theme = "textual-dark" if is_themed else "ansi-dark"

    def get_default_screen(self) -> Screen[None]:
        """The start page at once, where that is wanted, which is quicker than putting it over an empty screen."""
        return Screen() if self.workspace.editor or self.workspace.browser.is_wanted else StartPage(self)

    def on_mount(self) -> None:
        loop = asyncio.get_running_loop()
        if not self.is_headless:
            sys.setswitchinterval(SWITCH_INTERVAL)
            for number in (*ending_signals(), signal.SIGINT):
                if sys.platform == "win32":
                    signal.signal(number, lambda *_: loop.call_soon_threadsafe(self.on_terminal_gone))
                else:
                    loop.add_signal_handler(number, self.on_terminal_gone)
            # Heavy imports wait until after the first paint, but are done before the first pipe is typed.
            self.set_timer(0.3, lambda: self.in_background(_warm_up))
        self.queue(self.show, first=True)
        self._serving = asyncio.create_task(self._serve_to_the_end())

    async def _serve_to_the_end(self) -> None:
        try:
            await self.serve(lambda: False)
        except Exception as error:
            self._handle_exception(error)

    async def _turn_to(self, module: str, name: str) -> Page:
        kind, page = getattr(import_module(f"{__package__}.{module}"), name), self.screen
        with self.batch_update():
            if not (isinstance(page, kind) and page.serves()):
                page = kind(self)
                await (self.switch_screen(page) if len(self.screen_stack) > 1 else self.push_screen(page))
        await page.load()
        return cast("Page", page)

    async def show(self) -> None:
        editor = self.workspace.editor
        if editor is None:
            is_browsing = self.workspace.browser.is_wanted
            await (self._turn_to("browser", "BrowserPage") if is_browsing else self._turn_to("start", "StartPage"))
            return
        self.workspace.autosave()
        is_held_back = False
        if editor.place == RESULTS:
            try:
                _ = editor.known or await self.wait_for("Solving", editor.solving.run, editor.stop)
                editor.place = rows.first_open(editor) or RESULTS
                is_held_back = editor.place != RESULTS
            except Cancelled:
                if self.is_done:
                    raise
                editor.place = rows.back_from_results(editor)
        if editor.place == RESULTS:
            await self._turn_to("results", "ResultsPage")
        else:
            page = await self._turn_to("questions", "QuestionsPage")
            page.explain() if is_held_back else None

    def actions(self) -> Sequence[Action]:
        editor = self.workspace.editor
        # Consoles steal function keys, so each has a twin. Ctrl+A, B, Q and S belong to screen, tmux and flow control.
        of_a_case = [
            Action("f5 ctrl+r", "result", "The result, or the first question that is still open", self._results, 9),
            Action("f2 ctrl+o", "save", "Save the session, finished or not", partial(dialogs.save, self), 6),
            Action("f6 ctrl+d", "report", "Write a report: PDF, HTML or text", self._report),
            Action("ctrl+z", "undo", "Undo a cure, a choice of model, a paste or a removal", self._undo),
        ]
        if editor and not editor.application.quick:
            words = "Review every answer, and each default that was taken"
            of_a_case.append(Action("f8 ctrl+n", "review", words, partial(self._go, REVIEW), 2))
        return [
            *(of_a_case if editor else []),
            Action("f3 ctrl+t", "units", "US or metric units", self._switch_units, 3),
            Action(
                "f4 ctrl+k", "catalogs", "Use your own catalogs", partial(dialogs.catalogs, self), 0 if editor else 1
            ),
            Action("f7 ctrl+f", "open", "Open or replay sessions and lists", partial(browse, self), 1),
            Action("ctrl+p", "find", "Find any command, application or question", self._find, 6),
            Action("f1 ctrl+g", "help", "Explain the words and the keys of this screen. So does ?", self._help, 11),
            Action("?", "", "", self._help),
            Action("f10 ctrl+x ctrl+c", "quit", "Quit. Unsaved answers are kept", self.finish, 10),
            Action("ctrl+l", "", "Draw the screen again", self.on_resize),
        ]

    async def _go(self, place: str, *, guided: bool | None = None) -> None:
        editor = self.workspace.editor
        assert editor
        editor.with_explicit_unit(editor.place)
        editor.place, editor.guided = place, editor.guided if guided is None else guided
        await self.show()

    async def _results(self) -> None:
        await self._go(RESULTS)

    async def _report(self) -> None:
        await self._results()
        if self.workspace.editor and self.workspace.editor.place == RESULTS:
            await dialogs.report(self)

    async def _undo(self) -> None:
        assert self.workspace.editor
        self.workspace.editor.undo()
        await self.show()
        self.tell("Undone.")

    async def _switch_units(self) -> None:
        if editor := self.workspace.editor:
            editor.switch_units()
            await self.show()
        else:
            self.workspace.units = "metric" if self.workspace.units == "us" else "us"

    async def _help(self) -> None:
        await self.ask(dialogs.Help(cast("Page", self.screen)))

    async def _find(self) -> None:
        from hydrowiz.ui.screen.palette import Entry, Palette

        commands: dict[str, Entry] = {}  # by name, since a page may have its own key for one of the app's
        for action in cast("Page", self.screen).actions():
            if action.help and action.deed:
                name, _, words = (f"{action.name}: " * bool(action.name) + action.help).partition(": ")
                commands.setdefault(name, Entry(name[0].upper() + name[1:], words, action.key_names[0], action.deed))
        entries = list(commands.values())
        entries += [Entry(name, words, group, deed) for group, name, words, deed in beginnings(self) if name != "Open"]
        if editor := self.workspace.editor:
            case, steps = editor.case, rows.steps_of(editor)
            for key, slot in list(case.layout.questions.items())[:2000]:
                if slot.step < len(steps) and not slot.counted and case.applies(slot):
                    entry, go = case.entry(key), partial(self._go, key, guided=True)
                    entries.append(Entry(label_of(case, entry), entry.question.help, steps[slot.step].title, go))
        if deed := await self.ask(Palette(entries, Viewport(*self.size, self.ascii_only))):
            await do(deed)

    def on_terminal_gone(self, _: TerminalGone | None = None) -> None:
        self.workspace.cut_off = True
        self.workspace.autosave()
        deadline = threading.Timer(EXIT_DEADLINE, os._exit, [1])
        deadline.daemon = True
        deadline.start()
        self.finish()

    def _handle_exception(self, error: Exception) -> None:
        """Leave the terminal in order, and let the command line report the fault without a traceback."""
        self.failure = self.failure or (None if self.is_done else error)
        self.finish()
