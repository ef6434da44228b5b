"""Share work among the cores. A run holds no GIL, so threads will do."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

WORTH_A_THREAD = 400_000  # points moved in a run
Item = TypeVar("Item")
Found = TypeVar("Found")
_WORKER = "hydrowiz study"


def count() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def each(
    find: Callable[[Item], Found], items: Sequence[Item], is_slow: Callable[[Found | None], bool]
) -> Iterator[Found]:
    """What `find` makes of each item, in order. The cores share them if they are slow, or if the first proves so.

    Work that is itself one of several items is not shared out again.
    """
    is_shared = is_slow(None)
    if items and not is_shared:
        yield (first := find(items[0]))
        items, is_shared = items[1:], is_slow(first)
    if not is_shared or min(count(), len(items)) < 2 or threading.current_thread().name.startswith(_WORKER):
        yield from map(find, items)
        return
    from concurrent.futures import ThreadPoolExecutor

    pool = ThreadPoolExecutor(min(count(), len(items)), _WORKER)
    try:
        yield from pool.map(find, items)
    finally:
        pool.shutdown(cancel_futures=True)
