"""What every page offers the wizard."""

from __future__ import annotations

from typing import TYPE_CHECKING

from hydrowiz.ui.screen.lines import ScreenRow, Viewport

if TYPE_CHECKING:
    from hydrowiz.ui.screen.wizard import Wizard


class Page:
    """Takes keys, and draws the area between the title and the foot."""

    hints = "Esc back"
    note = ""  # for the rule under the page; set by `draw`
    has_side_panel = False
    shows_strip = True

    def __init__(self, wizard: Wizard) -> None:
        self.wizard = wizard
        self.workspace = wizard.workspace

    def press(self, key: str) -> None:
        """Act on a key."""
        raise NotImplementedError

    def bar(self, viewport: Viewport) -> ScreenRow:
        """The line under the title."""
        return []

    def draw(self, viewport: Viewport) -> list[ScreenRow]:
        """At most `pen.height` lines."""
        raise NotImplementedError


def scrolled(key: str, top: int, page: int) -> int:
    """Where a key moves a view or a selection that stands at `top`."""
    moves = {"up": -1, "down": 1, "pageup": -page, "pagedown": page, "home": -(10**6), "end": 10**6}
    return max(top + moves.get(key, 0), 0)
