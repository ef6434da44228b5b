"""The wizard as a state machine: keys in, frames out. It knows nothing of Textual."""

from __future__ import annotations

import re
from collections.abc import Callable

from rich.segment import Segment

from hydrowiz.errors import InputError
from hydrowiz.reports.document import remarks
from hydrowiz.ui import rows
from hydrowiz.ui.case_editor import RESULTS, REVIEW
from hydrowiz.ui.opening import Unopenable
from hydrowiz.ui.screen import dialogs
from hydrowiz.ui.screen.form import FormPage
from hydrowiz.ui.screen.lines import ACCENT, BAD, BOLD, DIM, DOUBT, GOOD, PLAIN, Part, ScreenRow, Viewport
from hydrowiz.ui.screen.page import Page
from hydrowiz.ui.screen.results import ResultsPage
from hydrowiz.ui.screen.review import ReviewPage
from hydrowiz.ui.screen.start import StartPage
from hydrowiz.ui.workspace import Workspace, draft_words

# Consoles steal function keys, so each has a twin. Ctrl+A, B, Q and S belong to screen, tmux and flow control.
TWINS = {"ctrl+g": "f1", "ctrl+o": "f2", "ctrl+t": "f3", "ctrl+k": "f4", "ctrl+r": "f5", "ctrl+p": "f6", "ctrl+y": "f9"}
TWINS |= {"ctrl+x": "f10", "ctrl+c": "f10"}
SMALLEST = 30, 8
SIDE_PANEL_FROM = 130  # columns


class Wizard:
    """`defer` runs a slow job, and has the screen repainted after it."""

    def __init__(
        self,
        workspace: Workspace,
        ascii_only: bool = False,
        defer: Callable[[Callable[[], object]], object] = lambda job: job(),
    ) -> None:
        self.workspace, self.ascii_only, self.defer = workspace, ascii_only, defer
        self.done = False
        self.message = ""
        self.pages: list[Page] = []
        self._offer = workspace.offered()
        self.resettle()

    def resettle(self) -> None:
        """Show the page for wherever the desk's work stands."""
        work = self.workspace.work
        if work is None:
            self.pages = [StartPage(self)]
        elif work.place == RESULTS:
            self.show_results()
        else:
            self.go(work.place)

    def go(self, place: str, *, returning: bool = False) -> None:
        """Move to a row, the review or the results."""
        work, last = self.workspace.work, self.pages[0] if self.pages else None
        assert work
        came_from, work.place = work.place, place
        page: Page
        if place == RESULTS:
            page = ResultsPage(self, work)
        elif place == REVIEW:
            page = ReviewPage(self, work, came_from if isinstance(last, FormPage) and last.returning else "")
        else:
            page = form = FormPage(self, work, returning=returning or (isinstance(last, FormPage) and last.returning))
            form.top = last.top if isinstance(last, FormPage) and last.row.step == form.row.step else 0
        self.pages = [page]
        self.workspace.autosave()

    def show_results(self) -> None:
        """The results, or else the first open question with what is wrong there."""
        work = self.workspace.work
        assert work
        work.with_explicit_unit(work.place)
        self.go(rows.first_open(work) or RESULTS)
        if isinstance(page := self.pages[0], FormPage):
            fault = rows.fault_of(work, page.row) or work.outcome.result.errors[0]
            page.refusal = fault.message

    def leave(self) -> None:
        """Back to the result that led here, or to the start. Unsaved work stays as a draft, or else stays open."""
        work = self.workspace.work
        assert work

        def close() -> None:
            self.workspace.units = work.units
            self.workspace.close()
            self.resettle()

        if self.workspace.back():
            self.resettle()
        elif self.workspace.store.trouble and work.unsaved and work.answers:
            dialogs.confirm(self, "Autosave is off, so the unsaved answers would be lost. Leave them?", close)
        else:
            close()

    def ask(self, page: Page) -> None:
        """Put a dialog over the page."""
        self.pages.append(page)

    def dismiss(self) -> None:
        """Close the top dialog."""
        if len(self.pages) > 1:
            self.pages.pop()

    def take_up_change(self) -> None:
        """Bring the page up to date after a change of units or catalog."""
        page = self.pages[0]
        if isinstance(page, ResultsPage) and not page.work.complete:
            self.show_results()
        elif isinstance(page, FormPage | ResultsPage):
            page.refresh()

    def press(self, key: str) -> None:
        """Act on one key, at once and in full, so that a burst means what the same keys mean typed slowly."""
        if self.done:
            return
        key, self.message = TWINS.get(key, key), ""
        try:
            if re.fullmatch(r"f\d+", key):
                self._function(key)
            else:
                self.pages[-1].press(key)
        except (InputError, Unopenable) as fault:
            self.message = f"! {fault}"

    def _function(self, key: str) -> None:
        workspace, work, page = self.workspace, self.workspace.work, self.pages[-1]
        if key == "f10":
            self.done = True
        elif len(self.pages) > 1:
            if key == "f1" and isinstance(page, dialogs.Help):
                self.dismiss()
        elif key == "f1":
            self.ask(dialogs.Help(self, self._about(page)))
        elif key == "f3" and work is None:
            workspace.units = "metric" if workspace.units == "us" else "us"
        elif key == "f4":
            dialogs.catalogs(self)
        elif work is None:
            return
        elif key == "f2":
            dialogs.save(self)
        elif key == "f3":
            work.switch_units()
            self.take_up_change()
        elif key in ("f5", "f6"):
            if not isinstance(page, ResultsPage):
                self.show_results()
            if key == "f6" and work.place == RESULTS:
                dialogs.report(self)
        elif key == "f9" and (draft := workspace.offered()):
            workspace.resume(draft)
            self.resettle()

    @staticmethod
    def _about(page: Page) -> list[str]:
        if not isinstance(page, FormPage):
            return []
        row = page.row
        return [f"{row.label}: {row.help}" + f" In files its key is {row.id}." * (row.kind == "question")]

    def echo(self, frame: list[ScreenRow]) -> list[ScreenRow] | None:
        """`frame` with only the typed line brought up to date, if the rest must wait for a pick."""
        page = self.pages[-1]
        if not isinstance(page, FormPage) or page.work.solved or page.work.case.faults():
            return None
        if (found := page.typed_line()) is None or (y := found[0] + 2) >= len(frame):
            return None
        _, width, line = found
        beside = list(Segment.divide(frame[y], [width, 10_000]))[1:]
        rest = [segment for part in beside for segment in part]
        return [*frame[:y], [*Segment.adjust_line_length(line, width, PLAIN), *rest], *frame[y + 1 :]]

    def frame(self, width: int, height: int) -> list[ScreenRow]:
        """The whole screen."""
        viewport, page = Viewport(width, height, self.ascii_only), self.pages[-1]
        if width < SMALLEST[0] or height < SMALLEST[1]:
            lines = viewport.paragraph("Too small: enlarge the window. Nothing is lost. Ctrl+C quits.", indent=0)
            return (lines + [[]] * height)[:height]
        area = viewport._replace(height=height - 5)
        if page.has_side_panel and width >= SIDE_PANEL_FROM:
            left = area._replace(width=max(80, min(100, width - 62)))
            body = _beside(page.draw(left), self._side_panel(area._replace(width=width - left.width - 1)), left)
        else:
            body = page.draw(area)
        body = (body + [[]] * height)[: area.height]
        return [
            self._title(viewport),
            page.bar(viewport),
            *body,
            viewport.rule(page.note),
            self._strip(viewport, page),
            self._hints(viewport, page),
        ]

    def _title(self, viewport: Viewport) -> ScreenRow:
        work = self.workspace.work
        units = {"us": "US", "metric": "Metric"}[work.units if work else self.workspace.units]
        if work is None:
            return viewport.ends(viewport.line(" ", ("hydrowiz", ACCENT)), viewport.line(units))
        names = [
            work.application.title + " check" * bool(work.required_keys),
            viewport.fit(work.answers.get("tag", ""), viewport.width // 4).rstrip(),
        ]
        saved = "unsaved" if work.unsaved else "saved" if work.path else ""
        state = [units, saved, "autosave off" * bool(self.workspace.store.trouble)]
        left = viewport.line(" ", ("hydrowiz", ACCENT), (" · " + " · ".join(filter(None, names)), BOLD))
        return viewport.ends(left, viewport.line(" · ".join(filter(None, state))))

    def _strip(self, viewport: Viewport, page: Page) -> ScreenRow:
        work, trouble = self.workspace.work, self.workspace.store.trouble
        if self.message:
            words, style = self.message, BAD if self.message.startswith("!") else GOOD
        elif trouble and not (work and work.answers):
            words, style = trouble, DOUBT
        elif self._offer and work and not work.answers and self._offer.state["application"] == work.application.name:
            words, style = f"F9 or Ctrl+Y resumes {draft_words(self._offer)}", DOUBT
        elif isinstance(page, ResultsPage) and not page.tab and page.work.moved():
            words, style = page.work.moved(), DOUBT
        elif isinstance(page, ResultsPage | StartPage):
            return _keys(viewport, page.local_hints())
        elif work and page.shows_strip:
            words, style = (
                work.status_line(),
                {"fails": BAD, "invalid": PLAIN}.get(work.outcome.result.status, GOOD + BOLD),
            )
        else:
            return []
        return viewport.line(" ", (viewport.fit(words, viewport.width - 2).rstrip(), style))

    def _hints(self, viewport: Viewport, page: Page) -> ScreenRow:
        if len(self.pages) > 1:
            return _keys(viewport, page.hints)
        middle = {StartPage: "F3 units  F4 catalogs", ResultsPage: "F2 save  F3 units  F6 report"}.get(type(page))
        choices = (
            f"{page.hints}  F1 help  {middle or 'F2 save  F3 units  F5 results'}  F10 quit",
            f"{page.hints}  F1 help  F2 save  F3 units  F10 quit",
            f"{page.hints}  F1 help  F10 quit",
            "F1 help  F10 quit",
        )
        return _keys(viewport, next((hints for hints in choices if len(hints) < viewport.width), choices[-1]))

    def _side_panel(self, viewport: Viewport) -> list[ScreenRow]:
        """On a wide terminal, the result beside the questions."""
        work = self.workspace.work
        assert work
        result = work.outcome.result
        if not work.complete:
            return [[], *viewport.paragraph("The result appears here, and follows each key.", DIM, 1)]
        return [
            [],
            *viewport.rendered(verdict=result),
            [],
            *viewport.rendered([*remarks(work.outcome, cures=False), *work.outcome.sheets[0].build(0)[:2]]),
        ]


def _keys(viewport: Viewport, hints: str) -> ScreenRow:
    parts: list[Part] = [" "]
    while len(hints) >= viewport.width and "  " in hints:
        hints = hints.rpartition("  ")[0]
    for hint in hints.split("  "):
        key, _, words = hint.partition(" ")
        parts += [(key, ACCENT), f" {words}  "]
    return viewport.line(*parts)


def _beside(left: list[ScreenRow], right: list[ScreenRow], viewport: Viewport) -> list[ScreenRow]:
    return [
        [*Segment.adjust_line_length(one, viewport.width, PLAIN), *viewport.line(("│", DIM)), *other]
        for one, other, _ in zip(
            left + [[]] * viewport.height, right + [[]] * viewport.height, range(viewport.height), strict=False
        )
    ]
