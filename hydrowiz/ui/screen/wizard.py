"""The wizard as a state machine: keys in, frames out. It knows nothing of Textual."""

from __future__ import annotations

import re
import time
from collections import deque
from collections.abc import Callable, Sequence
from functools import partial

from hydrowiz.errors import InputError
from hydrowiz.ui.opening import Unopenable
from hydrowiz.ui.screen import dialogs
from hydrowiz.ui.screen.form import FormPage
from hydrowiz.ui.screen.frame import Frame
from hydrowiz.ui.screen.keys import LONGEST_PASTE, Click, Input, Paste, Wheel
from hydrowiz.ui.screen.lines import ScreenRow, Viewport
from hydrowiz.ui.screen.navigator import Navigator
from hydrowiz.ui.screen.page import Defer
from hydrowiz.ui.screen.results import ResultsPage
from hydrowiz.ui.solving import Solving
from hydrowiz.ui.workspace import Workspace

# Consoles steal function keys, so each has a twin. Ctrl+A, B, Q and S belong to screen, tmux and flow control.
TWINS = {"ctrl+g": "f1", "ctrl+o": "f2", "ctrl+t": "f3", "ctrl+k": "f4", "ctrl+r": "f5", "ctrl+p": "f6", "ctrl+y": "f9"}
TWINS |= {"ctrl+x": "f10", "ctrl+c": "f10"}
IMPATIENT_AFTER = 1.0  # s of waiting, after which Esc drops the keys that are queued


class Wizard:
    """`defer` runs the slow jobs. Without it they run at once, and every frame is up to date."""

    def __init__(self, workspace: Workspace, ascii_only: bool = False, defer: Defer = lambda _, job: job()) -> None:
        self.workspace = workspace
        self.ascii_only = ascii_only
        self.done = False
        self.navigator = Navigator(workspace, defer)
        self.solving: Solving | None = None  # the last solve that was handed to the worker
        self._held: deque[Input] = deque()  # keys that came while the user waits for a job
        self._frame = Frame(self.navigator)
        self.navigator.show_current()
        self.catch_up()

    def press_all(self, keys: Sequence[Input]) -> None:
        """Act on keys that arrived together.

        Some terminals do not mark a paste. Lines of text that arrive all at once at an address or notes are one.
        """
        text = "".join(
            key if isinstance(key, str) and len(key) == 1 else "\n" if key == "enter" else "\0" for key in keys
        )
        first, _, rest = text.partition("\n")
        page = self.navigator.pages[-1]
        if "\0" not in text and len(first) > 3 and rest.strip() and isinstance(page, FormPage) and page.takes_lines:
            keys = [Paste(text)]
        for key in keys:
            self.press(key)

    def press(self, key: Input) -> None:
        """Act on one key. While a job is waited for, keys queue: a burst means what the same keys mean typed slowly."""
        self.catch_up()
        wait, name = self.navigator.wait, TWINS.get(key, key) if isinstance(key, str) else key
        waited = time.monotonic() - wait.started if wait else -1.0
        # Esc and F10 jump the queue only once the screen says that there is a wait: they must not undo a quick save.
        is_first = wait and wait.is_slow and not self._held
        if wait and name == "f10" and (key == "ctrl+c" or (is_first and waited >= IMPATIENT_AFTER)):
            self.done = True
        elif name == "escape" and (is_first or waited >= IMPATIENT_AFTER):
            self._held.clear()
            self.navigator.cancel_wait()
        else:
            self._held.append(name)
            self.catch_up()

    def catch_up(self) -> None:
        """Act on a job that has finished, and on the keys that queued behind it."""
        navigator = self.navigator
        while not self.done:
            if navigator.wait and (finish := navigator.wait.finish):
                navigator.wait = None
                self._guarded(finish)
            elif self._held and not navigator.wait:
                navigator.message = None
                self._guarded(partial(self._act, self._held.popleft()))
            else:
                return

    def _guarded(self, action: Callable[[], object]) -> None:
        try:
            action()
        except (InputError, Unopenable) as fault:
            self.navigator.tell(str(fault), bad=True)
        except OSError as error:  # such as a working folder that has been deleted
            self.navigator.tell(f"That cannot be done: {error.strerror or error}.", bad=True)

    def _act(self, event: Input) -> None:
        page = self.navigator.pages[-1]
        match event:
            case Paste(text) if len(text) > LONGEST_PASTE:
                raise InputError("too_large", f"Nothing was pasted: the limit is {LONGEST_PASTE:,} characters.")
            case Paste(text):
                page.paste(text)
            case Wheel(direction):
                page.wheel(direction)
            case Click(x, y):
                if key := self._frame.key_at(x, y):
                    self._key(key)
                else:
                    self._frame.click(x, y)
            case _:
                self._key(event)

    def _key(self, key: str) -> None:
        pages, editor = self.navigator.pages, self.workspace.editor
        if key == "f10":
            self.done = True
        elif key == "ctrl+z" and editor and len(pages) == 1:
            editor.undo()
            self.navigator.tell("Undone.")
            self.navigator.show_current()
        elif not re.fullmatch(r"f\d+", key):
            pages[-1].press(key)
        elif len(pages) == 1:
            self._function(key)
        elif key == "f1" and isinstance(pages[-1], dialogs.Help):
            self.navigator.dismiss()

    def _function(self, key: str) -> None:
        navigator, workspace, editor = self.navigator, self.workspace, self.workspace.editor
        page = navigator.pages[0]
        if key == "f1":
            navigator.ask(dialogs.Help(navigator, page.about()))
        elif key == "f3" and editor is None:
            workspace.units = "metric" if workspace.units == "us" else "us"
        elif key == "f4":
            dialogs.catalogs(navigator)
        elif editor is None:
            return
        elif key == "f2":
            dialogs.save(navigator)
        elif key == "f3":
            editor.switch_units()
            navigator.take_up_change()
        elif key == "f5" and not isinstance(page, ResultsPage):
            navigator.show_results()
        elif key == "f6" and isinstance(page, ResultsPage):
            dialogs.report(navigator)
        elif key == "f6":
            navigator.show_results(then=partial(dialogs.report, navigator))
        elif key == "f9" and (draft := workspace.offered()):
            workspace.resume(draft)
            navigator.show_current()

    def start_solving(self) -> None:
        """Hand the answers as they stand to the worker, if their outcome is not known and it does not have them."""
        editor = self.workspace.editor
        if editor and not editor.known and not editor.stopped and editor.solving is not self.solving:
            self.solving = editor.solving
            self.navigator.defer("solve", self.solving.run)

    @property
    def busy(self) -> bool:
        """Whether the screen shows less than it will once the worker is done."""
        editor = self.workspace.editor
        return bool(self.navigator.wait or (editor and not editor.known and not editor.stopped))

    def frame(self, width: int, height: int) -> list[ScreenRow]:
        """The whole screen."""
        self.catch_up()
        self.start_solving()
        editor = self.workspace.editor
        return self._frame.draw(Viewport(width, height, self.ascii_only, editor.units if editor else None))
