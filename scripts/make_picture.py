"""Draw the README's picture from the real wizard: `python -m scripts.make_picture`."""

from __future__ import annotations

import io
import os
import re
import tempfile
from pathlib import Path

from rich.console import Console
from rich.segment import Segment, Segments
from rich.terminal_theme import MONOKAI

from hydrowiz.ui.screen.wizard import Wizard
from hydrowiz.ui.workspace import Workspace

ROOT = Path(__file__).parent.parent


def main() -> None:
    """The pressures step of the README's line, with the live result beside it."""
    with tempfile.TemporaryDirectory() as folder:
        os.environ["XDG_STATE_HOME"] = folder
        workspace = Workspace()
        workspace.open(ROOT / "sample_sessions" / "surge_us.toml")
        wizard = Wizard(workspace)
        wizard.navigator.go("max_pressure")
        frame = wizard.frame(140, 24)
    console = Console(file=io.StringIO(), width=140, record=True, color_system="standard")
    console.print(Segments([segment for line in frame for segment in (*line, Segment.line())]), end="")
    picture = console.export_svg(title="hydrowiz", theme=MONOKAI, unique_id="wizard")
    # Rich links a web font; the picture should need nothing but itself.
    picture = re.sub(r"@font-face \{.*?\}\s*", "", picture, flags=re.DOTALL).replace(
        "Fira Code,", "DejaVu Sans Mono, Menlo, Consolas,"
    )
    (ROOT / "docs" / "wizard.svg").write_text(
        re.sub(r" +\n", "\n", picture).replace("<svg ", '<svg xml:space="preserve" ', 1), "utf-8"
    )


if __name__ == "__main__":
    main()
