"""The full-screen wizard, made of Textual's screens and widgets.

Textual hands a key to the widget that has the focus, and moves the focus later, so a burst of keys that crosses a
dialog would be typed into the wrong field. Here no widget has the focus. All keys pass through the one queue of
`host`, and each has taken effect before the next is looked at.
"""

from __future__ import annotations

import gc
import os

from hydrowiz.ui.workspace import Workspace


def run(workspace: Workspace, ascii_only: bool) -> None:
    """Take the terminal until the user quits."""
    terminal = os.environ.get("TERM", "")
    has_256 = "256color" in terminal or any(map(os.environ.get, ("COLORTERM", "WT_SESSION")))
    if terminal.startswith("vt"):
        os.environ["NO_COLOR"] = "1"
    is_themed = has_256 and "NO_COLOR" not in os.environ and os.environ.get("HYDROWIZ_THEME") != "terminal"
    # Textual reads these as it is imported. One of 256 colors takes half the bytes of a true color.
    os.environ |= {"TEXTUAL_DISABLE_KITTY_KEY": "1", "TEXTUAL_COLOR_SYSTEM": "256" if is_themed else "standard"}
    os.environ.setdefault("TEXTUAL_FPS", "240")
    gc.disable()  # until the first page is up, since all that is made before it stays
    from hydrowiz.ui.screen.app import WizardApp

    app = WizardApp(workspace, ascii_only, is_themed=is_themed)
    # Consoles that know no mouse may print the request for one.
    app.run(mouse=not terminal.startswith(("vt", "linux")) and os.environ.get("HYDROWIZ_MOUSE") != "0")
    if app.failure:
        raise app.failure
