"""Files that lie at the top of the repository, and that an install copies into the package."""

from __future__ import annotations

from pathlib import Path

_PACKAGE = Path(__file__).absolute().parents[1]


def shipped(name: str) -> Path:
    """Where the file or folder `name` of the repository is. setup.py lists those that are copied."""
    copy = _PACKAGE / "shipped" / name
    return copy if copy.exists() else _PACKAGE.parent / name
