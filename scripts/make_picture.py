"""Draw the manual's pictures from the real wizard: `python -m scripts.make_picture [NAME ...]`."""

from __future__ import annotations

import os
import re
import sys
import tempfile
from pathlib import Path

from tests.support.terminal import PAGE_DOWN, VALVE
from tests.support.user import User

ROOT = Path(__file__).parent.parent
RACK = "header\r\rclass 150\r3\r8\r1300\r4\r30\r550\r12\r160\r2\rdiesel\r\r"  # a loading rack, to its result
# A picture's name in docs/ -> an application or a session to start with, the keys to type, and the terminal's size.
PICTURES: dict[str, tuple[str | Path, str, tuple[int, int]]] = {
    "wizard": ("surge", VALVE, (132, 26)),
    "valve-questions": ("surge", VALVE[:-2], (80, 24)),
    "valve-result": ("surge", VALVE, (80, 24)),
    "trip-result": (ROOT / "sample_sessions" / "trip_metric.toml", "", (132, 36)),
    "system-questions": ("system", RACK[:-2], (132, 30)),
    "system-result": ("system", RACK, (132, 30)),
    "system-tables": ("system", RACK + "g" + 3 * PAGE_DOWN, (80, 30)),
}


def picture(start: str | Path, keys: str, size: tuple[int, int]) -> str:
    """The screen after these keys, as SVG."""
    user = User(start, is_themed=True, size=size)
    user.type(keys)

    async def export() -> str:
        return user.app.export_screenshot(title="hydrowiz", simplify=True)

    svg = user.run(export())
    user.leave()
    # Rich links a web font; the picture should need nothing but itself.
    svg = re.sub(r"@font-face \{.*?\}\s*", "", svg, flags=re.DOTALL)
    svg = re.sub(r"terminal-\d+", "wizard", svg).replace("Fira Code,", "DejaVu Sans Mono, Menlo, Consolas,")
    return re.sub(r" +\n", "\n", svg).replace("<svg ", '<svg xml:space="preserve" ', 1)


def main(names: list[str]) -> None:
    """Write the pictures that are named, or all."""
    os.environ |= {"TERM": "xterm-256color"}
    for name in names or PICTURES:
        with tempfile.TemporaryDirectory() as os.environ["XDG_STATE_HOME"]:
            (ROOT / "docs" / f"{name}.svg").write_text(picture(*PICTURES[name]), "utf-8")


if __name__ == "__main__":
    main(sys.argv[1:])
