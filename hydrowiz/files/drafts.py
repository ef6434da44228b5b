"""Autosaves, and the list of recent sessions.

Each wizard writes its own draft and holds a lock beside it while it lives. The system frees the lock however the
process ends, so an unlocked draft is one to offer, and two wizards never touch each other's.
"""

from __future__ import annotations

import fcntl
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from hydrowiz.errors import InputError
from hydrowiz.files.disk import write_atomic

FORMAT = 1
RECENT = 8


class Draft(NamedTuple):
    """Unfinished work that no wizard holds."""

    path: Path
    saved_at: float
    state: dict[str, Any]


def _lock(draft: Path) -> int | None:
    """The descriptor that holds the draft's lock; None if another wizard has it."""
    descriptor = os.open(draft.with_suffix(".lock"), os.O_RDWR | os.O_CREAT, 0o600)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        os.close(descriptor)
        return None
    except OSError:
        pass  # a file system without locks: autosave still works
    return descriptor


class Store:
    """One wizard's hold on the state folder. `trouble` says why autosave is off, if it is."""

    def __init__(self) -> None:
        import platformdirs

        self.folder = Path(platformdirs.user_state_dir("hydrowiz"))
        self.trouble = ""
        self._held: tuple[Path, int] | None = None
        try:
            (self.folder / "drafts").mkdir(mode=0o700, parents=True, exist_ok=True)
            writable = os.access(self.folder / "drafts", os.W_OK)
        except OSError:
            writable = False
        if not writable:
            self._give_up()

    def _give_up(self) -> None:
        self.trouble = f"Autosave is off: cannot write in {self.folder}"

    def write(self, state: dict[str, Any]) -> None:
        """Autosave. A failure only sets `trouble`, and the next answer tries again."""
        try:
            if self._held is None:
                self.take(self.folder / "drafts" / f"{os.urandom(8).hex()}.json")
            if self._held:
                write_atomic(self._held[0], json.dumps({"format": FORMAT, **state}).encode(), durable=False)
                self.trouble = ""
        except (OSError, InputError):
            self._give_up()

    def take(self, draft: Path) -> bool:
        """Make `draft` this wizard's own, unless another has just done so."""
        self.release()
        try:
            descriptor = _lock(draft)
        except OSError:
            self._give_up()
            return draft.exists()
        self._held = None if descriptor is None else (draft, descriptor)
        return descriptor is not None

    def release(self) -> None:
        """Leave the draft for a later start."""
        if self._held:
            os.close(self._held[1])
            self._held = None

    def discard(self) -> None:
        """Delete the draft that this wizard holds."""
        if self._held:
            with suppress(OSError):
                self._held[0].unlink(missing_ok=True)
                self._held[0].with_suffix(".lock").unlink()
            self.release()

    def drafts(self) -> list[Draft]:
        """The drafts to offer, newest first."""
        found = []
        with suppress(OSError):
            for path in (self.folder / "drafts").glob("*.json"):
                with suppress(OSError, ValueError):
                    if (descriptor := _lock(path)) is not None:
                        os.close(descriptor)
                        state = json.loads(path.read_bytes())
                        if isinstance(state, dict) and state.get("format") == FORMAT:
                            found.append(Draft(path, path.stat().st_mtime, state))
        return sorted(found, key=lambda draft: -draft.saved_at)

    def recent(self) -> list[Path]:
        """Sessions that were opened or saved lately, and still exist."""
        try:
            return [
                Path(name) for name in json.loads((self.folder / "recent.json").read_bytes()) if os.path.isfile(name)
            ]
        except (OSError, ValueError, TypeError):
            return []

    def remember(self, path: Path) -> None:
        """Put a session at the top of the recent ones."""
        names = dict.fromkeys(map(str, (path.absolute(), *self.recent())))
        with suppress(InputError):
            write_atomic(self.folder / "recent.json", json.dumps(list(names)[:RECENT]).encode(), durable=False)
