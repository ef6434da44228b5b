"""The highest or lowest pressure that each point of a network may see."""

from __future__ import annotations

import math
from array import array
from collections import defaultdict
from collections.abc import Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

from hydrowiz.transient.kernel.bounds import Bound
from hydrowiz.transient.kernel.cutting import places
from hydrowiz.transient.kernel.pipes import Mesh
from hydrowiz.transient.mesh import PipeShape

EVEN_STATIONS = 32  # along the longest path, so that a coarse mesh is also read between its points
WATCHED_STRETCHES = 64  # of a long profile. While a run goes on, only the tightest point of each is looked at
_BESIDE = 1e-6  # of a pipe's length. A front keeps its height until it is all but at a reservoir or an air valve
_FIELDS = 6  # of a place, as `Bound` takes it


class Stretch(NamedTuple):
    """A part of a pipe, between two distances from its start, with a limit of its own."""

    pipe: str
    start: float
    end: float
    pressure: float


class Limit(NamedTuple):
    """`pressure` holds wherever no stretch lies. Where several lie, the tightest counts. Infinity is no limit.

    Some `nodes` may have a finite limit of their own. Along each of their pipes it runs evenly into the usual one.
    An upper limit that `is_range` bounds the difference between each point's highest and lowest pressure.
    """

    is_upper: bool
    pressure: float
    stretches: Sequence[Stretch] = ()
    is_range: bool = False
    nodes: Mapping[str, float] = MappingProxyType({})


class Stations:
    """The places at which a limit is checked on every mesh: profile points, joints, and the ends of its stretches."""

    def __init__(self, limit: Limit, shapes: Mapping[str, PipeShape], longest_time: float) -> None:
        self._limit, self._shapes = limit, shapes
        self._sign = 1.0 if limit.is_upper else -1.0
        self._stretches: dict[str, list[Stretch]] = defaultdict(list)
        for stretch in limit.stretches:
            self._stretches[stretch.pipe].append(stretch)
        watched, others = array("d"), array("d")
        for number, (name, shape) in enumerate(shapes.items()):
            ends = [end for stretch in self._stretches[name] for end in (stretch.start, stretch.end)]
            beside = _BESIDE * shape.length, (1 - _BESIDE) * shape.length
            own = {*shape.profile_distances, *shape.distances, *ends, *beside}
            found = self._places(number, name, sorted([at for at in own if 0 < at < shape.length]))
            if (count := math.ceil(EVEN_STATIONS * shape.travel_time / longest_time)) > 1:
                others += self._places(number, name, [shape.length * step / count for step in range(1, count)])
            if len(found) > _FIELDS * WATCHED_STRETCHES:
                others += found
                found = self._tightest(found)
            watched += found
        self._watched, self._numbers = len(watched) // _FIELDS, watched + others

    def _places(self, number: int, name: str, distances: list[float]) -> array[float]:
        found: array[float] = places(self._shapes[name], number, distances, self._limit, self._stretches[name])
        return found

    def _tightest(self, numbers: array[float]) -> array[float]:
        found: dict[int, tuple[float, int]] = {}
        for start in range(0, len(numbers), _FIELDS):
            stretch = int(numbers[start + 1] * WATCHED_STRETCHES)
            ceiling = self._sign * (numbers[start + 3] + numbers[start + 5])
            if stretch not in found or ceiling < found[stretch][0]:
                found[stretch] = ceiling, start
        return array("d", [number for _, start in found.values() for number in numbers[start : start + _FIELDS]])

    def on(self, mesh: Mesh) -> Bound:
        """The limit at these stations and at the points of a mesh."""
        numbers = array("d")
        for number, name in enumerate(self._shapes):
            numbers += self._places(number, name, mesh.distances_along(number))
        points = len(numbers) // _FIELDS
        return Bound(self._sign, numbers + self._numbers, points, points + self._watched, self._limit.is_range)
