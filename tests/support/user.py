"""The whole wizard with no terminal, driven by the bytes that a terminal would send."""

import asyncio
import contextvars
import time
from pathlib import Path

from textual.strip import Strip

from hydrowiz import applications
from hydrowiz.ui.screen.app import WizardApp
from hydrowiz.ui.screen.keys import Decoder
from hydrowiz.ui.screen.repaint import IN_ASCII
from hydrowiz.ui.screen.terminal import Burst
from hydrowiz.ui.workspace import Workspace

PRESENT = []  # the users whose wizards are running


class User:
    """`start` is an application's name or a session's path. An impatient user does not wait for the workers."""

    def __init__(self, start=None, units=None, *, ascii_only=False, is_themed=False, is_patient=True, size=(80, 24)):
        self.workspace, self.is_patient, self.size = Workspace(units), is_patient, size
        if isinstance(start, Path):
            self.workspace.open(start)
        elif start:
            self.workspace.begin(applications.find(start))
        self._loop, self._context = asyncio.new_event_loop(), contextvars.copy_context()
        self.app = self._context.run(WizardApp, self.workspace, ascii_only, is_themed=is_themed)
        self._running = self.app.run_test(size=size)
        self._pilot = self.run(self._running.__aenter__())
        PRESENT.append(self)
        self.type("")

    def run(self, coroutine):
        return self._loop.run_until_complete(self._loop.create_task(coroutine, context=self._context))

    def type(self, text, size=None):
        """The screen after these keys, which are all queued before the first is taken."""
        decoder = Decoder()
        return self.send([[key] for key in decoder.feed(text.encode()) + decoder.flush()], size)

    def send(self, bursts, size=None):
        lines = [strip.text for strip in self.run(self._send(bursts, size or self.size))]
        assert "hydrowiz failed" not in "".join(lines), "\n".join(lines)
        if self.app.ascii_only:
            lines = [line.translate(IN_ASCII) for line in lines]
        return "".join(f"{line.rstrip()}\n" for line in lines)

    async def _send(self, bursts, size):
        if size != self.app.size:
            await self._pilot.resize_terminal(*size)
        for keys in bursts:
            self.app.on_burst(Burst(keys))
        calm, deadline = 0, time.monotonic() + 120
        while calm < 3 and not self.app.is_done:
            assert time.monotonic() < deadline, "the wizard never came to rest"
            calm = 0 if self._is_busy() else calm + 1
            if not calm:
                await asyncio.sleep(0.002)
            await self._pilot._wait_for_screen()
            self.app.screen._on_timer_update()
        if self.app.failure:
            raise self.app.failure
        if self.app.is_done:
            return []
        update = self.app.screen._compositor.render_update(True, self.app._background_screens)
        return [Strip.join(line) for line in update.strips]

    def _is_busy(self):
        app, editor, screen = self.app, self.workspace.editor, self.app.screen
        if screen._layout_required or screen._dirty_widgets:
            return True
        if not self.is_patient:
            return not app.is_idle and not (app.waiting_since and type(screen).__name__ == "Waiting")
        is_solving = editor and not editor.known and not editor.stopped and not screen.is_modal
        return not app.is_idle or is_solving or any(w.group != "_loader" and not w.is_finished for w in app.workers)

    def go(self, key):
        """Go to a question among the steps, as the palette does."""
        self.app.queue(lambda: self.app._go(key, guided=True))
        return self.type("")

    @property
    def answers(self):
        return self.workspace.editor.answers

    def leave(self):
        PRESENT.remove(self)
        self._context.run(self.app.finish)
        self.run(self._end())
        self._loop.close()

    async def _end(self):
        await self._running.__aexit__(None, None, None)
        for task in asyncio.all_tasks() - {asyncio.current_task()}:
            task.cancel()
        await asyncio.sleep(0)
