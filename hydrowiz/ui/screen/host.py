"""The app as its pages see it: one queue of keys, dialogs that return an answer, and slow work on other threads."""

from __future__ import annotations

import asyncio
import inspect
import os
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, Generic, TypeVar, cast

from textual.app import App, ComposeResult
from textual.containers import Vertical
from textual.driver import Driver
from textual.screen import ModalScreen

from hydrowiz.errors import Cancelled, InputError
from hydrowiz.ui import solving
from hydrowiz.ui.opening import Unopenable
from hydrowiz.ui.screen.keys import LONGEST_PASTE, Input, Paste
from hydrowiz.ui.screen.lines import Deed, Lines, entitle
from hydrowiz.ui.screen.repaint import Repainter
from hydrowiz.ui.screen.terminal import Burst
from hydrowiz.ui.workspace import Workspace

T = TypeVar("T")
IMPATIENT_AFTER = 1.0  # s of waiting, after which Esc drops the keys that are queued


class Listener:
    """A screen that takes keys from the queue."""

    takes_lines = False  # whether the field with the caret is for text that may have line breaks

    async def take(self, event: Input) -> None:
        """Act on a key, a paste or the mouse."""

    def paint(self) -> None:
        """Show what the keys so far have done."""


class Dialog(Listener, Generic[T]):
    """A screen over a page. It is closed once it has an `answer`, which is None if the user backed out."""

    is_done = False
    answer: T | None = None

    def finish(self, answer: T | None = None) -> None:
        """Close the dialog."""
        self.is_done, self.answer = True, answer


class Waiting(Listener, ModalScreen[None], inherit_bindings=False):
    """What the user is waiting for, and how far it is."""

    words = ""

    def compose(self) -> ComposeResult:
        from textual.widgets import ProgressBar

        self.bar = ProgressBar(1, show_eta=False, show_percentage=False)
        with Vertical(classes="dialog") as box:
            entitle(box, note="Esc cancels")
            yield Lines(lambda view: [view.line(view.fit(f"{self.words}…", view.width))], "waiting")
            yield self.bar

    def report(self, words: str, share: float) -> None:
        """Show how far the work is."""
        self.words = words
        self.query_one(Lines).redraw(words)
        self.bar.update(progress=share)


class Host(App[None], inherit_bindings=False):
    """`message` stands at the foot of the page until the next key, with whether it is bad news."""

    AUTO_FOCUS = None
    ENABLE_COMMAND_PALETTE = False  # it has our key, and not Textual's own

    def __init__(self, workspace: Workspace, ascii_only: bool, driver: type[Driver], *, is_themed: bool) -> None:
        styles = [Path(__file__).with_name(f"{name}.tcss") for name in ("wizard", "terminal")]
        super().__init__(driver, [*styles[: 1 if is_themed else 2]], ansi_color=not is_themed)
        self.workspace, self.ascii_only = workspace, ascii_only
        # GNU screen erases to the default color, and a VT100 cannot erase part of a line.
        erases = not os.environ.get("TERM", "").startswith(("screen", "vt")) and "STY" not in os.environ
        self.repainter = Repainter(ascii_only=ascii_only, erases=erases)
        self.animation_level = "none"
        self.message = "", False
        self.is_done = self.is_idle = False
        self.waiting_since: float | None = None
        self._inputs: deque[Input | Deed] = deque()
        self._arrived, self._given_up = asyncio.Event(), asyncio.Event()

    @property
    def units(self) -> str:
        """The system in force."""
        return (self.workspace.editor or self.workspace).units

    async def show(self) -> None:
        """Show the page for wherever the case in hand stands; with none, the start or the browser."""
        raise NotImplementedError

    def actions(self) -> Sequence[Any]:
        """The actions that every page has."""
        raise NotImplementedError

    def tell(self, words: str, *, bad: bool = False) -> None:
        """Show a message until the next key."""
        self.message = words, bad

    def finish(self) -> None:
        """Quit, and stop the work that would hold up the end."""
        self.is_done = True
        self._given_up.set()
        self.workspace.stop()
        self.exit()

    def on_burst(self, burst: Burst) -> None:
        """Queue keys. They wait behind a slow job, so a burst means what the same keys mean typed slowly."""
        keys = burst.keys
        text = "".join(
            "\n" if key == "enter" else key if isinstance(key, str) and len(key) == 1 else "\0" for key in keys
        )
        first, _, rest = text.partition("\n")
        # Some terminals do not mark a paste. Lines of text that arrive all at once at an address or notes are one.
        if "\0" not in text and len(first) > 3 and rest.strip() and self.is_idle and self._listener.takes_lines:
            keys = [Paste(text)]
        for key in keys:
            waited = -1.0 if self.waiting_since is None else time.monotonic() - self.waiting_since
            # Esc and F10 jump the queue only once the screen says that there is a wait, lest they undo a quick save.
            is_first, is_late = waited >= solving.SLOW_AFTER and not self._inputs, waited >= IMPATIENT_AFTER
            if (key == "ctrl+c" and waited >= 0) or (key in ("f10", "ctrl+x") and is_first and is_late):
                self.finish()
            elif key == "escape" and (is_first or is_late):
                self._inputs.clear()
                self._given_up.set()
            else:
                self.queue(key)

    def queue(self, event: Input | Deed, *, first: bool = False) -> None:
        """Have a key taken, or a deed done, after those that are waiting or `first` of all."""
        self._inputs.insert(0 if first else len(self._inputs), event)
        self.is_idle = False
        self._arrived.set()

    @property
    def _listener(self) -> Listener:
        return self.screen if isinstance(self.screen, Listener) else Listener()

    def repaint(self) -> None:
        """Bring the screen up to date, unless keys are being taken, after which that is done anyway."""
        if self.is_idle and not self.is_done:
            self._listener.paint()

    async def serve(self, is_over: Callable[[], bool]) -> None:
        """Take keys from the queue, one after the other."""
        while not is_over() and not self.is_done:
            if not self._inputs:
                self.is_idle = True
                self._arrived.clear()
                self.repaint()
                await self._arrived.wait()
                continue
            event, self.message = self._inputs.popleft(), ("", False)
            try:
                if isinstance(event, Paste) and len(event.text) > LONGEST_PASTE:
                    raise InputError("too_large", f"Nothing was pasted: the limit is {LONGEST_PASTE:,} characters.")
                if event in ("f10", "ctrl+x", "ctrl+c"):
                    self.finish()
                else:
                    await (do(event) if callable(event) else self._listener.take(event))
            except (InputError, Unopenable) as fault:
                self.tell(str(fault), bad=True)
            except OSError as error:  # such as a working folder that has been deleted
                self.tell(f"That cannot be done: {error.strerror or error}.", bad=True)
            except Cancelled:
                self.tell("Stopped.")

    def on_resize(self) -> None:
        self.repainter.forget()
        if self.screen_stack:
            self.screen.refresh()

    async def ask(self, dialog: Dialog[T]) -> T | None:
        """Put a dialog over the page, give it the keys until it is done, and return its answer."""
        self._listener.paint()
        await self.push_screen(cast("ModalScreen[None]", dialog))
        await self.serve(lambda: dialog.is_done)
        if self.is_done:
            raise Cancelled
        await self.pop_screen()
        return dialog.answer

    def in_background(self, job: Callable[[], object]) -> asyncio.Future[Any]:
        """Run a job on another thread, and then repaint. The future gets what it returns or raises."""
        future = asyncio.get_running_loop().create_future()

        def guarded() -> None:
            try:
                outcome = job()
            except Exception as error:
                outcome = error
            with suppress(RuntimeError):  # the loop has closed
                future.get_loop().call_soon_threadsafe(future.set_result, outcome)

        future.add_done_callback(lambda _: self.call_later(self.repaint))
        self.run_worker(guarded, thread=True, description="job")
        return future

    async def wait_for(
        self, words: str, job: Callable[[], T], stop: Deed, progress: Callable[[], tuple[str, float]] | None = None
    ) -> T:
        """Run a slow job while keys queue, and show its `progress`. Esc calls `stop`, and raises Cancelled here."""
        readings, dialog = self.workspace.editor and self.workspace.editor.readings, None
        self._given_up.clear()
        self.waiting_since, result = time.monotonic(), self.in_background(job)
        given_up = asyncio.ensure_future(self._given_up.wait())
        try:
            while not (
                await asyncio.wait([result, given_up], timeout=solving.SLOW_AFTER, return_when="FIRST_COMPLETED")
            )[0]:
                if dialog is None:
                    await self.push_screen(dialog := Waiting())
                said, share = progress() if progress else (readings.progress, readings.share) if readings else ("", 0)
                dialog.report(said or words, share if said else 0)
        finally:
            self.waiting_since = None
            given_up.cancel()
            if not result.done():
                stop()
        if dialog and not self.is_done:
            await self.pop_screen()
        if not result.done() or self._given_up.is_set():
            raise Cancelled
        if isinstance(outcome := result.result(), Exception):
            raise outcome
        return cast("T", outcome)


async def do(deed: Deed) -> None:
    """Call a function, and wait for it if it is asynchronous."""
    if inspect.isawaitable(outcome := deed()):
        await outcome
