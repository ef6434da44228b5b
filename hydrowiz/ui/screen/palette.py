"""Textual's command palette, made to take its keys from our queue."""

from __future__ import annotations

import asyncio
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple, cast

from rich.text import Text
from textual.command import Command, CommandInput, CommandList, CommandPalette, Hit, Hits, Provider, SearchIcon
from textual.worker import WorkerError

from hydrowiz.ui.rows import matching
from hydrowiz.ui.screen.host import Dialog
from hydrowiz.ui.screen.keys import Click, Input, Paste, Wheel
from hydrowiz.ui.screen.lines import ACCENT, DIM, Deed, Viewport, stride
from hydrowiz.ui.screen.text_field import TextField

_MOST_SHOWN = 40


class Entry(NamedTuple):
    """Something to find: a command with its key, an application, or a question with its step."""

    name: str
    words: str
    where: str
    deed: Deed


class _Entries(Provider):
    """Those whose words begin with what is typed, and first those that have it in their name."""

    async def discover(self) -> Hits:
        async for hit in self.search(""):
            yield hit

    async def search(self, query: str) -> Hits:
        palette = cast("Palette", self.app.screen)
        view = palette.view
        by_name = {entry.name: entry for entry in reversed(palette.entries)}
        by_words = {f"{entry.name} {entry.words}": entry for entry in palette.entries}
        found = [by_name[name] for name in matching(list(by_name)[::-1], query)] if query else []
        found += [entry for words in matching(list(by_words), query) if (entry := by_words[words]) not in found]
        room = min(view.width, 100) - 9
        for number, entry in enumerate(found[:_MOST_SHOWN]):
            name = view.safe(entry.name[: room - 12]).ljust(23) + " "  # a long name takes room from the words
            words = view.fit(entry.words, room - 10 - len(name))
            text = Text.assemble(name, (words, DIM), (view.fit(entry.where, 9).rstrip().rjust(10), ACCENT))
            yield Hit(1 / (number + 1), text, entry.deed)
        palette.searched = query


class Palette(Dialog[Deed], CommandPalette):
    """Its answer is what the user chose to do."""

    def __init__(self, entries: Sequence[Entry], view: Viewport) -> None:
        super().__init__([_Entries], placeholder="Find a command, an application or a question")
        self.entries, self.view, self.field = entries, view, TextField()
        self.searched: str | None = None  # the text that the list was last made for

    def on_mount(self) -> None:
        self.query_one(SearchIcon).icon = ">"
        self.query_one(CommandInput).cursor_blink = False

    def paint(self) -> None:
        typed = self.query_one(CommandInput)
        typed.value, typed.cursor_position = self.view.safe(self.field.text), self.field.caret

    async def take(self, event: Input) -> None:
        if event in ("escape", "ctrl+p"):
            self.finish()
        elif isinstance(event, Paste):
            self.field.insert(" ".join(event.text.split())[:100])
        elif not isinstance(event, str) or not self.field.press(event):
            await self._choose(event)

    async def _choose(self, event: Input) -> None:
        """Act on the list, once it is that of the text as it stands."""
        self.paint()
        while self.searched != self.query_one(CommandInput).value.strip() and self.is_running:
            await asyncio.sleep(0.005)
        for worker in [worker for worker in self.workers if worker.node is self]:
            with suppress(WorkerError):
                await worker.wait()
        found = self.query_one(CommandList)
        if isinstance(event, Click) and "option" in (meta := self.get_style_at(*event).meta):
            found.highlighted, event = meta["option"], "enter"
        if isinstance(chosen := found.highlighted_option, Command):
            step = event.direction if isinstance(event, Wheel) else stride(str(event), 8)
            found.highlighted = max(min((found.highlighted or 0) + step, found.option_count - 1), 0)
            if event == "enter":
                self.finish(chosen.hit.command)
