"""Run the long sweeps, and write their figures into the manual: `python -m scripts.validate [NAME ...]`.

Each module in `scripts/validation` has a `report()` that returns Markdown. It goes between
`<!-- validation: NAME -->` and `<!-- end -->`, on whichever page holds those marks.
"""

from __future__ import annotations

import pkgutil
import re
import sys
from importlib import import_module
from pathlib import Path

from scripts import validation

DOCS = Path(__file__).parent.parent / "docs"
NAMES = [module.name for module in pkgutil.iter_modules(validation.__path__)]


def marks(name: str) -> re.Pattern[str]:
    """Matches the place of a report in a page."""
    return re.compile(rf"(?<=<!-- validation: {name} -->\n).*?(?=<!-- end -->)", re.DOTALL)


def write(name: str) -> None:
    """Run one sweep, print its report, and put it in the manual."""
    report = import_module(f"scripts.validation.{name}").report().strip() + "\n"
    print(f"## {name}\n\n{report}", flush=True)
    for page in DOCS.glob("*.md"):
        text, found = marks(name).subn(lambda _: report, page.read_text("utf-8"), count=1)
        if found:
            page.write_text(text, "utf-8")


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(NAMES):
        sys.exit(f"There is no sweep named {', '.join(sorted(unknown))}. Choose from {', '.join(NAMES)}.")
    for wanted in sys.argv[1:] or NAMES:
        write(wanted)
