"""The sessions in a folder and the rows of a list, and what a replay makes of them."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from threading import Event
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from hydrowiz.data.shipped import shipped
from hydrowiz.errors import Cancelled, InputError
from hydrowiz.files.disk import working_folder
from hydrowiz.files.replay import UNCHANGED, Options, Solver, Task, change_words, is_list, pick_words, tasks
from hydrowiz.files.sessions.reader import read_session

if TYPE_CHECKING:
    from hydrowiz.files.lists.rows import ListRow

EXAMPLES = shipped("sample_sessions")
T = TypeVar("T")


class Item(NamedTuple):
    """A folder, a list, a session, or a `row` of a list. `words` are its pick, or its `fault`, or what has changed."""

    name: str
    path: Path
    what: str
    tag: str = ""
    words: str = ""
    row: ListRow | None = None
    is_faulty: bool = False
    has_changed: bool = False

    @property
    def holds_cases(self) -> bool:
        """Whether it is a folder or a list."""
        return self.what in ("folder", "list")


class Browser:
    """`place` is a folder or a list, or None for the recent sessions. Its slow methods may run on another thread."""

    def __init__(self, options: Options) -> None:
        self.options = options
        self.place: Path | None = working_folder()
        self.is_wanted = False  # whether it is shown while no case is in hand
        self.items: list[Item] = []
        self.is_replayed = False
        self.cursor = 0

    def look(self, place: Path | None, recent: Iterable[Path], stop: Event) -> list[Item]:
        """What a place holds. Nothing is solved."""
        if place is None:
            found: Iterable[Item] = (self._session(path, os.path.join(path.parent.name, path.name)) for path in recent)
        elif place.is_dir():
            found = self._in_folder(place)
        else:
            found = (self._of_task(task, place) for task in tasks([str(place)], self.options))
        return list(_until(stop, found))

    def _in_folder(self, folder: Path) -> Iterator[Item]:
        paths = sorted((path for path in folder.iterdir() if path.name[0] != "."), key=lambda path: path.name.lower())
        yield Item(f"..{os.sep}", folder.parent, "folder")
        yield from (Item(path.name + os.sep, path, "folder") for path in paths if os.path.isdir(path))
        yield from (self._session(path, path.name) for path in paths if _is_session(path))
        yield from (Item(path.name, path, "list") for path in paths if is_list(path) and path.suffix != ".txt")

    def _session(self, path: Path, name: str) -> Item:
        try:
            session = read_session(path, encoding=self.options.reading.encoding)
        except InputError as fault:
            return Item(name, path, "", words=str(fault), is_faulty=True)
        stored = session.stored or {}
        words = pick_words(stored) if stored.get("model") else str(stored.get("verdict") or "")
        words = str(session.faults[0]) if session.faults else words
        tag = dict(session.answers).get("tag", "")
        return Item(name, path, session.application.name, tag, words, is_faulty=bool(session.faults))

    def _of_task(self, task: Task, place: Path) -> Item:
        path, row = Path(task.name), task.row
        if row:
            name, words = f"{row.sheet} row {row.number}".strip(), str(row.located(row.faults[0])) if row.faults else ""
            return Item(name, path, row.application_name, row.tag, words, row, bool(words))
        if task.fault:
            return Item(path.name, path, "", words=str(task.fault), is_faulty=True)
        return self._session(path, str(path.relative_to(place) if path.is_relative_to(place) else path))

    def replay(self, places: list[Path], stop: Event, progress: Callable[[str, float], None]) -> None:
        """Solve each case in these places again. `items` grows as they are done."""
        todo = list(_until(stop, tasks(map(str, places), self.options)))
        solver, items = Solver(self.options, cancel=stop), self.items
        for number, task in enumerate(todo):
            item = self._of_task(task, self.place or working_folder())
            progress(f"Replaying {item.name}, {number + 1:,} of {len(todo):,}", number / len(todo))
            case = solver.solve(task)
            result, card = case.outcome.result, case.outcome.card()
            if result.errors:
                items.append(item._replace(words=str(result.errors[0]), is_faulty=True))
            elif case.stored:
                items.append(item._replace(words=(words := change_words(case)), has_changed=words != UNCHANGED))
            else:
                items.append(item._replace(words=f"{card.action} {card.subject or result.status_line}"))


def _is_session(path: Path) -> bool:
    return path.suffix.lower() == ".toml" and os.path.isfile(path)


def _until(stop: Event, items: Iterable[T]) -> Iterator[T]:
    for item in items:
        if stop.is_set():
            raise Cancelled
        yield item
