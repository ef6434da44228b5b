"""The start screen: unfinished work, the applications by their symptoms, the quick checks, and files."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import partial
from pathlib import Path

from textual.containers import Container
from textual.widget import Widget

from hydrowiz.files.disk import working_folder
from hydrowiz.files.sessions.drafts import Draft
from hydrowiz.ui.application_index import GROUPS, listings
from hydrowiz.ui.browsing import EXAMPLES
from hydrowiz.ui.screen.dialogs import Choice, Menu, Prompt, Question
from hydrowiz.ui.screen.host import Host, do
from hydrowiz.ui.screen.lines import Deed, Viewport, entitle
from hydrowiz.ui.screen.page import Action, Page
from hydrowiz.ui.workspace import CONVERT, checkable, converted, draft_words


def beginnings(host: Host) -> list[tuple[str, str, str, Deed]]:
    """The ways to begin, each with its group, its name and a few words."""
    workspace = host.workspace

    async def begin(name: str) -> None:
        if await may_leave(host):
            workspace.begin_named(name)
            await host.show()

    async def check() -> None:
        duties = checkable()
        chosen = await host.ask(Choice(host, "What is its duty?", [(duty.title, duty.symptom) for duty in duties]))
        if chosen and await may_leave(host):
            workspace.begin(duties[chosen[0]], installed=True)
            await host.show()

    def convert() -> object:
        return host.ask(Prompt("Convert", f"{CONVERT}.", "", live=converted))

    return [
        *((GROUPS[app.group], app.title, app.symptom, partial(begin, app.name)) for app in listings()),
        (GROUPS["check"], "Check", "Check an installed unit", check),
        (GROUPS["check"], "Convert", "A quantity in other units", convert),
        ("Files", "Open", "Open or replay saved sessions and line lists", partial(browse, host, working_folder())),
        ("Files", "Examples", "Worked cases of every application", partial(browse, host, EXAMPLES)),
    ]


async def may_leave(host: Host) -> bool:
    """Put the case in hand down, as a draft. If that cannot be written, the user is asked first."""
    workspace, words = host.workspace, "Autosave is off, so the unsaved answers would be lost. Leave them?"
    if workspace.store.trouble and workspace.has_unsaved and not await host.ask(Question(words)):
        return False
    workspace.units = host.units
    workspace.close()
    return True


async def browse(host: Host, place: Path | None = None) -> None:
    """Go to the browser: at `place`, or else as it was left."""
    browser = host.workspace.browser
    if await may_leave(host):
        if place:
            browser.place, browser.is_replayed, browser.cursor = place, False, 0
        browser.is_wanted = True
        await host.show()


class StartPage(Page):
    """All drafts share one row, which names the newest."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        self._is_new = True
        self.drafts, self.entries = self.workspace.store.drafts(), beginnings(host)
        if self.drafts:
            more = f", and {len(self.drafts) - 1} more" if len(self.drafts) > 1 else ""
            self.entries.insert(0, ("Unsaved", "Resume", draft_words(self.drafts[0]) + more, self._resume))
        self.menu = Menu([entry[:3] for entry in self.entries], Viewport(*host.size, host.ascii_only), "pane")

    def body(self) -> Iterable[Widget]:
        entitle(self.menu, "What is the trouble? Choose the line that fits")
        yield Container(self.menu, id="start")

    def serves(self) -> bool:
        return self._is_new

    async def load(self) -> None:
        self._is_new = False  # by the next time, the drafts may have changed

    def own_actions(self) -> Sequence[Action]:
        at = self.menu.highlighted or 0
        discard = Action("delete", "discard", "Discard the unfinished work", partial(self._resume, "delete"), 6)
        return [
            Action("enter", "choose", "Begin", partial(do, self.entries[at][3]), 9),
            Action("up down", "or type a name", "Move in the list. So does typing a name, or its number", None, 2),
            *([discard] if self.drafts and not at else []),
        ]

    def about(self) -> list[str]:
        return ["Each line is a trouble that hydrowiz sizes a cure for. If you do not know the cause, choose Diagnose."]

    async def press(self, key: str) -> None:
        self.menu.steer(key)

    async def _resume(self, key: str = "enter") -> None:
        chosen: tuple[int, str] | None = 0, key
        if len(self.drafts) > 1:
            entries = [_named(draft) for draft in self.drafts]
            chosen = await self.host.ask(Choice(self.host, "Unfinished work", entries, deletes=True))
        try:
            if chosen and chosen[1] == "enter":
                self.workspace.resume(self.drafts[chosen[0]])
            elif chosen:
                draft = self.drafts[chosen[0]]
                if await self.host.ask(Question(f"Discard {draft_words(draft)}?")):
                    self.workspace.discard(draft)
        finally:  # after a refusal too, since the list may be out of date
            await self.host.show()


def _named(draft: Draft) -> tuple[str, str]:
    name, _, words = draft_words(draft).partition(" · ")
    return name, words
