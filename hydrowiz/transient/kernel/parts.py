"""What all the moving parts of a run have in common, and the arrays that they work on."""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import Any

import cython

# Compiled code sees an array as a bare pointer, so whoever takes one must also keep the array itself.
Floats = list[float]
Integers = list[int]
MANY = 64  # numbers, from which plain Python works on an array with numpy. Fewer it keeps in a list, which is quicker


def floats(values: Any) -> Floats:
    """The numbers of an array("d"), as the inner loops read them."""
    if cython.compiled:
        return values.data.as_doubles  # type: ignore[no-any-return]
    else:
        return values  # type: ignore[no-any-return]


def integers(values: Any) -> Integers:
    """The same for an array("q")."""
    if cython.compiled:
        return values.data.as_longlongs  # type: ignore[no-any-return]
    else:
        return values  # type: ignore[no-any-return]


class Part:
    """Anything that moves. A step has three stages: `begin`, any number of trials of `solve`, and `commit`."""

    def zeros(self, size: int) -> Floats:
        """A new array, which lives as long as this part."""
        return self.keep(_ZERO * size)

    def aligned(self, size: int) -> Floats:
        """The same, but number 1 starts a line of the processor's cache. The pass over the points begins there."""
        if cython.compiled:
            values = self.zeros(size + 8)
            return cython.address(values[7 - cython.cast(cython.size_t, values) // 8 % 8])  # type: ignore[no-any-return]
        else:
            return self.zeros(size)

    def keep(self, values: Any) -> Floats:
        """An array("d"), which from now on is this part's own, and lives as long as it does."""
        self.arrays: Any = values, getattr(self, "arrays", None)
        if not cython.compiled:  # noqa: SIM102 (Cython leaves out the whole of a branch with just this test)
            if len(values) < MANY:
                return list(values)
        return floats(values)

    def advance(self, time: float, span: float) -> None:
        """Take a whole step of `span` seconds, which ends at `time`."""
        self.begin(time, span)
        self.solve()
        self.commit(time)

    def begin(self, time: float, span: float) -> None:
        """Prepare for the step."""

    def solve(self) -> float:
        """Make a trial, and return by how many Pa it differs from the one before."""
        return 0.0

    def commit(self, time: float) -> None:
        """Keep the last trial."""

    def reading(self) -> float:
        """The value that a probe records."""
        return 0.0

    def record(self) -> Any:
        """What it has been through, as plain data."""
        return None

    def action_time(self) -> float:
        """When its last timed action is over."""
        return 0.0

    def start_period(self) -> float:
        """Forget its recent past, and return the liquid that it will take in for each Pa, in m³."""
        return 0.0

    def is_unsettled(self) -> bool:
        """Whether the period that has just ended says nothing of the next, as while a vessel is still draining."""
        return False

    def jolt_to_come(self) -> float:
        """The jump of pressure that it will still cause, however quiet the pipes are by then."""
        return 0.0


class Both(Part):
    """Two parts as one. Without the GIL no list can be walked, so many parts are held as a tree of these."""

    def __init__(self, first: Part, second: Part) -> None:
        self.first = first
        self.second = second

    def advance(self, time: float, span: float) -> None:
        self.first.advance(time, span)
        self.second.advance(time, span)

    def begin(self, time: float, span: float) -> None:
        self.first.begin(time, span)
        self.second.begin(time, span)

    def solve(self) -> float:
        change = self.first.solve()
        return max(change, self.second.solve())

    def commit(self, time: float) -> None:
        self.first.commit(time)
        self.second.commit(time)

    def start_period(self) -> float:
        return self.first.start_period() + self.second.start_period()

    def is_unsettled(self) -> bool:
        return self.first.is_unsettled() or self.second.is_unsettled()

    def jolt_to_come(self) -> float:
        return self.first.jolt_to_come() + self.second.jolt_to_come()


def together(parts: list[Any]) -> Part:
    """Any number of parts as one, which moves them in their order."""
    if len(parts) > 1:
        half = len(parts) // 2
        return Both(together(parts[:half]), together(parts[half:]))
    only: Part = parts[0] if parts else Part()
    return only


class Schedule(Part):
    """A value against time: points joined by straight lines, and level beyond the ends. Time may only run forward.

    A time that is given twice makes a jump.
    """

    def __init__(self, times: Sequence[float], values: Sequence[float]) -> None:
        self.count = len(times)
        self.times = self.keep(array("d", times))
        self.values = self.keep(array("d", values))
        self.passed = 0  # points

    def at(self, time: float) -> float:
        """The value at `time`."""
        while self.passed < self.count and time >= self.times[self.passed]:
            self.passed += 1
        after = self.passed
        if after == 0 or after == self.count:
            return self.values[max(after - 1, 0)]
        share = (time - self.times[after - 1]) / (self.times[after] - self.times[after - 1])
        return self.values[after - 1] + share * (self.values[after] - self.values[after - 1])

    def action_time(self) -> float:
        return self.times[self.count - 1]


class Probe(Part):
    """Keeps the readings of a part. It holds `size` of them at a time, and must then be emptied."""

    def __init__(self, part: Part, size: int) -> None:
        self.part = part
        self.newest = self.zeros(size)
        self.count = 0
        self.readings = [self.part.reading()]

    def commit(self, time: float) -> None:
        self.newest[self.count] = self.part.reading()
        self.count += 1

    def empty(self) -> None:
        """Move the newest readings to `readings`."""
        for index in range(self.count):
            self.readings.append(self.newest[index])
        self.count = 0


_ZERO = array("d", [0.0])
