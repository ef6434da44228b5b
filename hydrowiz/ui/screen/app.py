"""The Textual app: it feeds keys to the wizard, paints what changed, and sees to a clean end."""

from __future__ import annotations

import asyncio
import os
import signal
import threading
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from queue import SimpleQueue

from textual import events
from textual.app import App, ComposeResult
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from hydrowiz.ui.screen.driver import Burst, CarefulDriver, TerminalGone
from hydrowiz.ui.screen.lines import ScreenRow, changed_span
from hydrowiz.ui.screen.wizard import Wizard
from hydrowiz.ui.workspace import Workspace

LAST_CALL = 1.0  # s after a hang-up, by when the process ends even if the terminal blocks its last write
ECHO_FIRST = 0.008  # s in which an echo gets out before the pick takes the processor
_WARM = ("fluids.piping", "fluids.friction", "hydrowiz.applications.surge.solve", "hydrowiz.reports.terminal")


class Canvas(Widget):
    """Shows lines, and repaints only the part of each that changed."""

    def __init__(self) -> None:
        super().__init__()
        self.lines: list[ScreenRow] = []

    def show(self, lines: list[ScreenRow], *, whole: bool = False) -> None:
        """Take the next frame."""
        old, self.lines = self.lines, lines
        if whole or len(old) != len(lines):
            self.refresh()
            return
        for y, (before, after) in enumerate(zip(old, lines, strict=True)):
            if before != after:
                start, end = changed_span(before, after)
                self.refresh(Region(start, y, end - start, 1))

    def render_line(self, y: int) -> Strip:
        return Strip(self.lines[y] if y < len(self.lines) else []).adjust_cell_length(self.size.width)


class WizardApp(App[None], inherit_bindings=False):
    """One canvas, and no focus to lose."""

    CSS_PATH = "wizard.tcss"
    ENABLE_COMMAND_PALETTE = False

    def __init__(self, workspace: Workspace, ascii_only: bool = False) -> None:
        super().__init__(driver_class=CarefulDriver, ansi_color=True)
        self.wizard = Wizard(workspace, ascii_only, self._defer)
        self.canvas = Canvas()
        self.failure: Exception | None = None
        self._jobs: SimpleQueue[Callable[[], object]] = SimpleQueue()

    def compose(self) -> ComposeResult:
        yield self.canvas

    def on_mount(self) -> None:
        loop = asyncio.get_running_loop()
        if not self.is_headless:
            for number in (signal.SIGHUP, signal.SIGTERM, signal.SIGINT):
                loop.add_signal_handler(number, self.on_terminal_gone)
        self._paint()
        threading.Thread(target=self._work, args=(loop,), daemon=True).start()
        # Heavy imports wait until after the first paint, but are done before the first pipe is typed.
        self.set_timer(0.15, lambda: self._defer(lambda: [import_module(name) for name in _WARM]))

    def _defer(self, job: Callable[[], object]) -> None:
        self._jobs.put(job)

    def _work(self, loop: asyncio.AbstractEventLoop) -> None:
        """Run slow jobs off the UI thread, and repaint after each."""
        with suppress(RuntimeError):  # the loop has closed
            while True:
                self._jobs.get()()
                loop.call_soon_threadsafe(self.call_later, self._paint)

    def _paint(self, *, whole: bool = False) -> None:
        self.canvas.show(self.wizard.frame(*self.size), whole=whole)

    def on_resize(self, event: events.Resize) -> None:
        self.canvas.show(self.wizard.frame(*event.size), whole=True)

    def on_key(self, event: events.Key) -> None:
        """Keys from Textual's Pilot. Those of a real terminal come as a Burst."""
        self.on_burst(Burst([event.character if event.is_printable and event.character else event.key]))

    def on_burst(self, burst: Burst) -> None:
        for key in burst.keys:
            self.wizard.press(key)
        if self.wizard.done:
            self.exit()
        elif all(len(key) == 1 or key == "backspace" for key in burst.keys) and (
            echo := self.wizard.echo(self.canvas.lines)
        ):
            # The echo does not wait for the pick. The rest follows at once, and no cell is painted twice.
            self.canvas.show(echo)
            self.set_timer(ECHO_FIRST, self._paint)
        else:
            self._paint(whole="ctrl+l" in burst.keys)

    def on_terminal_gone(self, _: TerminalGone | None = None) -> None:
        self.wizard.workspace.cut_off = True
        self.wizard.workspace.autosave()
        last_call = threading.Timer(LAST_CALL, os._exit, [1])
        last_call.daemon = True
        last_call.start()
        self.exit()

    def _handle_exception(self, error: Exception) -> None:
        """Leave the terminal in order, and let the command line report the fault without a traceback."""
        self.failure = error
        self.exit()
