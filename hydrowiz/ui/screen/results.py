"""The page of results: the card, the models, a tab for each sheet, and the keys that lead on from it."""

from __future__ import annotations

import asyncio
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from threading import Lock
from typing import Any

from rich.segment import Segment
from textual.containers import Container
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Tab, TabbedContent, TabPane

from hydrowiz.errors import Cancelled
from hydrowiz.files.replay import internal_fault
from hydrowiz.forms.compare import letter
from hydrowiz.forms.describe import cures_title, sketch_of
from hydrowiz.results.map import Map
from hydrowiz.results.result import Block, Column, Cure, NextStep, Plot, Table
from hydrowiz.ui import rows
from hydrowiz.ui.screen import dialogs
from hydrowiz.ui.screen.findings import CURE_KEYS, cures_table, short_table, warnings_of
from hydrowiz.ui.screen.grid import Grid
from hydrowiz.ui.screen.host import Host, T
from hydrowiz.ui.screen.keys import Click
from hydrowiz.ui.screen.lines import ACCENT, DIM, TONES, Lines, ScreenRow, StyledText, Viewport, entitle, stride
from hydrowiz.ui.screen.page import WIDE, Action, Page
from hydrowiz.ui.screen.start import may_leave
from hydrowiz.ui.workspace import has_part

LINK_KEYS = "GHIJ"
CURES, COMPARE = "Cures", "Compare"
_PLOT_LINES = 18  # the least for one that stands under another
_TURNS = {"right": 1, "tab": 1, "left": -1, "shift+tab": -1}


class ResultsPage(Page):
    """The outcome is solved before the page is shown. Sheets and cures are worked out by workers, once in view."""

    def __init__(self, host: Host) -> None:
        super().__init__(host)
        assert self.workspace.editor
        self.editor, self.comparison = self.workspace.editor, self.workspace.comparison
        self.outcome = self.editor.outcome
        self.titles = self._titles()
        last = host.screen
        was_open = last.titles[last.tab] if isinstance(last, ResultsPage) and last.editor is self.editor else ""
        is_comparing = COMPARE in self.titles and (was_open == COMPARE if was_open else self.comparison.has_a_new_case)
        self.tab: int = len(self.titles) - 1 if is_comparing else 0
        self._card = Lines(self._draw_card, "card")
        self._plot = Lines(self._draw_plot, "plot")
        self._sheets = [
            Lines(partial(self._draw_sheet, tab), classes="scrolls sheet") for tab in range(len(self.titles))
        ]
        self._grids = {0: Grid("short", wraps=True)}  # by tab
        roles = {sheet.title: sheet.role for sheet in self.outcome.sheets}
        for tab, title in enumerate(self.titles):
            if title == CURES or roles.get(title) == "models":
                self._grids[tab] = Grid("cures" if title == CURES else "models", wraps=title == CURES)
        self._work: dict[object, asyncio.Future[Any]] = {}
        self._one_search = Lock()
        self._cures: Sequence[Cure] | None = None
        self._models: Table | None = None
        self._with_limits = self._is_card_short = False

    def _titles(self) -> list[str]:
        outcome = self.editor.outcome
        titles = [sheet.title for sheet in outcome.sheets if sheet.role != "paper" and sheet.title != CURES]
        return [*titles, *[CURES] * bool(outcome.with_cures().find_cures), *[COMPARE] * bool(self.comparison.kept)]

    def body(self) -> Iterable[Widget]:
        with TabbedContent(initial=f"tab{self.tab}"):
            for tab, title in enumerate(self.titles):
                widgets = [*([self._grids[tab]] if tab in self._grids else []), self._sheets[tab]]
                widgets = widgets if tab else [self._plot, Container(self._card, *widgets)]
                yield TabPane(Content(title), *widgets, id=f"tab{tab}")

    def serves(self) -> bool:
        return self.workspace.editor is self.editor and self._titles() == self.titles

    async def load(self) -> None:
        self.outcome, self._work, self._cures, self._with_limits = self.editor.outcome, {}, None, False
        self._models = short_table(self.outcome)
        for grid in self._grids.values():
            grid.index = 0
        self._fill_grids()

    def _shows_cures(self, tab: int) -> bool:
        """A case that fails has its cures on the first tab, in the place of the models."""
        return self.titles[tab] == CURES or (not tab and bool(self.outcome.find_cures))

    def _fill_grids(self) -> None:
        for tab, grid in self._grids.items():
            grid.display = self._shows_cures(tab) or bool(self._models)
            if self._shows_cures(tab):
                waiting = Table("", [Column("Key"), Column("Cure")], [["", "Searching…"]])
                grid.show(waiting if self._cures is None else cures_table(self._cures))
                entitle(grid, cures_title(self.outcome.result), "its key or Enter applies one")
            elif table := self._models:
                grid.show(table, most=0 if tab else table.shown or 3)
                keys = "Enter use this one · S sort" if len(table.rows) > 1 else ""
                entitle(grid, table.title if tab else table.rest and f"{table.rest}: see Models", keys)

    def _worked_out(self, name: object, job: Callable[[], Callable[[], T]]) -> T | None:
        """What a slow job gives; None while a worker is at it. `job` makes the function that the worker calls."""
        if name not in self._work:
            self._work[name] = self.host.in_background(job())
        found = self._work[name].result() if self._work[name].done() else None
        if isinstance(found, Exception) and not isinstance(found, Cancelled):
            raise found
        return None if isinstance(found, Cancelled) else found

    def _search(self) -> Sequence[Cure]:
        """The cures. A second caller waits for the first, and then finds them kept."""
        outcome = self.outcome.with_cures()
        with self._one_search:
            try:
                return outcome.cures()
            except Cancelled:
                raise
            except Exception as error:  # a fault of ours here must not hide the result
                return [Cure(message=internal_fault(error).errors[0].message)]

    def paint(self) -> None:
        if self._cures is None and self._shows_cures(self.tab):
            self._take_cures(self._worked_out(CURES, lambda: self._search))
        super().paint()
        done = [name for name, future in self._work.items() if future.done()]
        self._card.redraw((self.editor.version, self._with_limits, self.app.size))
        for lines in (self._plot, self._sheets[self.tab]):
            lines.redraw((self.editor.version, self.comparison.version, self._with_limits, done))

    def _take_cures(self, found: Sequence[Cure] | None) -> None:
        if found is not None:
            self._cures = found
            self._fill_grids()

    def _blocks(self, tab: int) -> Sequence[Block] | None:
        if self.titles[tab] == COMPARE:
            return self._worked_out((COMPARE, self.comparison.version), self.comparison.job)
        sheet = next((sheet for sheet in self.outcome.sheets if sheet.title == self.titles[tab] != CURES), None)
        if sheet is None or sheet.role in ("summary", "models"):
            return sheet.build(0) if sheet else ()
        return self._worked_out(tab, lambda: partial(sheet.build, 0))

    def _card_scrolls(self) -> bool:
        """Whether the card heads the sheet, since it has no table under it to keep in view, or no room for one."""
        return not self._grids[0].display or self.app.size.height < 16

    def _draw_card(self, view: Viewport) -> list[ScreenRow]:
        """The card. If it is tall, its notes go to the sheet, to leave the table its room."""
        card = self.outcome.card()
        lines = [] if self._card_scrolls() else view.rendered(card=card)
        self._is_card_short = len(lines) > self.app.size.height // 2 - 3
        return view.rendered(card=card._replace(notes=())) if self._is_card_short else lines

    def _draw_sheet(self, tab: int, view: Viewport) -> list[ScreenRow]:
        outcome, blocks = self.outcome, self._blocks(tab)
        if blocks is None:
            return [view.line(("Working…", DIM))]
        if tab:
            return view.rendered([block for block in blocks if block != self._models])
        assert outcome.case
        card, lines = outcome.card(), warnings_of(outcome, view)
        if self._card_scrolls():
            lines[:0] = view.rendered(card=card)
        elif self._is_card_short:
            lines += view.paragraph(" ".join(card.notes), DIM)
        lines += self._offers(view)
        onward = view.line(("PgDn ", ACCENT), ("The figures", DIM))
        if len(lines) < view.height < len(lines) + 8:  # the sketch would be cut, so it begins the next page
            lines += [onward, *[[]] * (view.height - len(lines) - 2)]
        elif lines and len(lines) == view.height:
            lines[-1] = view.ends(lines[-1], onward)
        sketch = sketch_of(outcome.case, outcome.result)
        blocks = [*([sketch] if sketch and sketch.parts else []), *self.editor.notes(), *blocks]
        return [*lines, *([[]] if lines else []), *view.rendered(blocks)]

    def _offers(self, view: Viewport) -> list[ScreenRow]:
        """The keys that lead on from the result, which a narrow footer has no room to explain."""
        offers = [
            (a.key_names[0], a.help, a.deed) for a in self.own_actions() if a.deed and a.name in ("limits", "tag")
        ]
        offers += [(key, f"Next: {link.title}", partial(self._follow, link)) for key, link in self._links().items()]
        lines: list[ScreenRow] = []
        for key, words, deed in offers:
            offer = view.button(view.line((f"{key} ", ACCENT), f"{words}  "), deed)
            if not lines or Segment.get_line_length(lines[-1] + offer) > view.width:
                lines.append([])
            lines[-1] += offer
        return lines

    def _draw_plot(self, view: Viewport) -> list[ScreenRow]:
        """The plots that decide the result, on a wide terminal."""
        deciding = [sheet.title for sheet in self.outcome.sheets if sheet.deciding or sheet.role == "proof"]
        blocks = self._blocks(self.titles.index(deciding[0])) if deciding else None
        room = view.height
        lines: list[ScreenRow] = []
        for plot in (block for block in blocks or () if isinstance(block, Plot | Map)):
            left = room - len(lines)
            view.height = left if left < 2 * _PLOT_LINES else left // 2 - 1
            if left >= _PLOT_LINES or not lines:
                lines += [*view.rendered([plot]), []]
        return lines

    def on_mount(self) -> None:
        self._plot.set_class(any(sheet.role == "proof" for sheet in self.outcome.sheets), "has-plot")

    def headline(self) -> Sequence[StyledText]:
        card = self.outcome.card()
        subject = card.subject if self.app.size.width >= WIDE else card.subject.partition(" · ")[0]
        return [(card.action, TONES[card.tone]), f" {subject}"] if self.tab and subject else ()

    def notice(self) -> str:
        return self.editor.moved() if not self.tab and self.editor.known else ""

    def about(self) -> list[str]:
        return [self.outcome.result.verdict]

    def _links(self) -> dict[str, NextStep]:
        return dict(zip(LINK_KEYS, self.outcome.result.links, strict=False))

    def own_actions(self) -> Sequence[Action]:
        host, outcome, grid = self.host, self.outcome, self._grids.get(self.tab)
        actions = [
            Action("left right", "tabs", "Change the tab. So do 1 to 9", None, 9),
            Action("up down pagedown", "", "Move in the table, and scroll what is under it"),
            Action("escape", "edit", "Go back to the questions", self._edit, 8),
        ]
        if self.titles[self.tab] == COMPARE:
            for index in range(len(self.comparison.kept)):
                name = f"case {letter(index)}"
                actions.append(
                    Action(letter(index).lower(), name, f"Go back to {name}", partial(self._recall, index), 7)
                )
            actions.append(Action("delete", "clear", "Clear the comparison", self._clear, 7))
        elif grid and self._shows_cures(self.tab):
            actions.append(Action("enter", "", "Apply the cure under the cursor. So do A to F", self._apply))
        elif grid and self._models:
            actions.append(Action("enter", "", "Use this model: the card, plots and order follow it", self._adopt))
            actions.append(Action("s", "", "Sort the models by the next column", self._sort))
        if self.editor.can_undo:
            actions.append(
                Action("u", "undo", "Undo the cure, or the choice of a model", partial(self.take, "ctrl+z"), 7)
            )
        if outcome.find_limits:
            actions.append(Action("l", "limits", "When to recharge, and what the pick bears", self._find_limits, 4))
        if has_part(outcome, "tag"):
            actions.append(Action("t", "tag", "Write the vessel's tag", partial(self.report, "tag"), 3))
        return [
            *actions,
            *(
                Action(key.lower(), "", f"{link.title}: go on to it with these answers", partial(self._follow, link))
                for key, link in self._links().items()
            ),
            Action("k", "compare", "Keep this case, to compare it with a changed one", self._keep, 3),
            Action("n", "new", "Start a new case", partial(self._new, host), 2),
            Action("f5 ctrl+r", "", ""),
            Action("f6 ctrl+d", "report", "Write a report: PDF, HTML or text", self.report, 9),
        ]

    async def press(self, key: str) -> None:
        grid, sheet = self._grids.get(self.tab), self._sheets[self.tab]
        if key in _TURNS:
            self._open_tab((self.tab + _TURNS[key]) % len(self.titles))
        elif key in map(str, range(1, len(self.titles) + 1)):
            self._open_tab(int(key) - 1)
        elif len(key) == 1 and key.upper() in CURE_KEYS and self._shows_cures(self.tab):
            await self._apply(key.upper())
        elif grid and grid.display and len(grid.table.rows) > 1 and key in ("up", "down"):
            grid.steer(key)
        else:
            sheet.scroll_by(stride("pagedown" if key == " " else key, max(sheet.size.height, 1)))

    async def clicked(self, widget: Widget, click: Click) -> None:
        if isinstance(widget, Tab):
            self._open_tab(list(self.query(Tab)).index(widget))
        await super().clicked(widget, click)

    def _open_tab(self, tab: int) -> None:
        self.tab = tab
        self.query_one(TabbedContent).active = f"tab{tab}"

    async def report(self, part: str | None = None) -> None:
        """Write the report. It has the limits if the user has asked for them."""
        await dialogs.report(self.host, part, with_limits=self._with_limits)

    async def _changed(self, words: str) -> None:
        self.workspace.autosave()
        await self.host.show()
        self.host.tell(words)

    def _sort(self) -> None:
        name = self._grids[self.tab].sort_further()
        self.host.tell(f"Sorted by: {name}" if name else "Best first.")

    async def _adopt(self) -> None:
        assert self._models
        candidate = self.outcome.result.candidates[self._models.candidates[self._grids[self.tab].index]]
        if self._grids[self.tab].index == self._models.marked and self.outcome.result.pick:
            return self.host.tell("That one is in use. Choose another with ↑ and ↓.")
        self.editor.adopt(candidate)
        self._open_tab(0)
        return await self._changed("The plots, the order and the report now follow it. U undoes that.")

    async def _apply(self, key: str = "") -> None:
        if self._cures is None:  # Esc ends the wait. The search goes on, since to stop it would cost the result too
            self._take_cures(await self.host.wait_for("Searching for cures", self._search, lambda: None))
        grid, cures = self._grids[self.tab], self._cures or ()
        index = next((n for n, row in enumerate(grid.table.rows) if row[0] == key), -1) if key else grid.index
        if 0 <= index < len(cures) and cures[index].can_be_applied:
            self.editor.apply(cures[index])
            self._open_tab(0)
            await self._changed(f"Applied: {cures[index].message} U undoes it.")

    async def _find_limits(self) -> None:
        self.outcome = await self.host.wait_for("Finding the limits", self.outcome.with_limits, lambda: None)
        self._with_limits = True
        self._open_tab(0)

    async def _follow(self, link: NextStep) -> None:
        await self._changed(f"Answers carried over: {self.workspace.follow(link)}. F5 skips to what is still needed.")

    async def _keep(self) -> None:
        name = self.comparison.keep()
        await self._edit()
        self.host.tell(f"Kept as {name}. Change an answer, then press F5 to compare.")

    async def _recall(self, index: int) -> None:
        self.comparison.go_back_to(index)
        await self._changed(f"Case {letter(index)} is in hand.")

    async def _clear(self) -> None:
        self.comparison.clear()
        await self.host.show()

    async def _edit(self) -> None:
        editor = self.editor
        if not (editor.application.quick and self.workspace.back()):
            editor.place = rows.back_from_results(editor)
        await self.host.show()

    async def _new(self, host: Host) -> None:
        if await may_leave(host):
            self.workspace.browser.is_wanted = False
            await host.show()
