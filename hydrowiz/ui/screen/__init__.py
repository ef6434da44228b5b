"""The full-screen wizard.

Textual owns the terminal, the event loop and the painting. What is on the screen is a stack of pages, each a plain
object that takes keys and returns lines. All keys pass through one queue and take effect at once, so a burst
cannot be reordered by a change of focus, and only the cells that changed are sent.
"""

from __future__ import annotations

import os

from hydrowiz.ui.workspace import Workspace


def run(workspace: Workspace, ascii_only: bool) -> None:
    """Take the terminal until the user quits."""
    # Textual reads these as it is imported.
    os.environ["TEXTUAL_DISABLE_KITTY_KEY"] = "1"
    os.environ.setdefault("TEXTUAL_FPS", "120")
    if os.environ.get("TERM", "").startswith("vt"):
        os.environ["NO_COLOR"] = "1"
    from hydrowiz.ui.screen.app import WizardApp

    app = WizardApp(workspace, ascii_only)
    # Consoles that know no mouse may print the request for one.
    is_console = os.environ.get("TERM", "").startswith(("vt", "linux"))
    app.run(mouse=not is_console and os.environ.get("HYDROWIZ_MOUSE") != "0")
    if app.failure:
        raise app.failure
