"""The highest or lowest pressure that each point of a network may see."""

from __future__ import annotations

import math
from array import array
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import chain
from types import MappingProxyType
from typing import NamedTuple

from hydrowiz.transient.kernel.bounds import Bound
from hydrowiz.transient.kernel.pipes import Mesh
from hydrowiz.transient.mesh import PipeShape

EVEN_STATIONS = 32  # along the longest path, so that a coarse mesh is also read between its points
WATCHED_STRETCHES = 64  # of a long profile. While a run goes on, only the tightest point of each is looked at
_BESIDE = 1e-6  # of a pipe's length. A front keeps its height until it is all but at a reservoir or an air valve
_Place = tuple[float, float, float, float, float, float]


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
        watched: list[_Place] = []
        others: list[_Place] = []
        for number, (name, shape) in enumerate(shapes.items()):
            ends = (end for stretch in self._stretches[name] for end in (stretch.start, stretch.end))
            beside = _BESIDE * shape.length, (1 - _BESIDE) * shape.length
            own = {*shape.profile_distances, *shape.distances, *ends, *beside}
            places = self._places(number, name, sorted(at for at in own if 0 < at < shape.length))
            tightest = self._tightest(places)
            watched += tightest
            count = math.ceil(EVEN_STATIONS * shape.travel_time / longest_time)
            others += self._places(number, name, [shape.length * step / count for step in range(1, count)])
            others += places if len(tightest) < len(places) else ()
        self._watched = len(watched)
        self._numbers = array("d", chain.from_iterable((*watched, *others)))

    def _places(self, number: int, name: str, distances: list[float]) -> list[_Place]:
        """Those of these rising distances along a pipe that have a limit, as `Bound` takes them."""
        tighter, own = min if self._limit.is_upper else max, [math.nan] * len(distances)
        for _, start, end, pressure in self._stretches[name]:
            for index in range(bisect_left(distances, start - 1e-7), bisect_right(distances, end + 1e-7)):
                own[index] = pressure if math.isnan(own[index]) else tighter(own[index], pressure)
        limits = [self._limit.pressure if math.isnan(pressure) else pressure for pressure in own]
        shape, nodes = self._shapes[name], self._limit.nodes
        if shape.start in nodes or shape.end in nodes:
            limits = [
                nodes.get(shape.start, usual) * (1 - at / shape.length)
                + nodes.get(shape.end, usual) * at / shape.length
                for usual, at in zip(limits, distances, strict=True)
            ]
        shares, statics, grades = shape.at(distances)
        places = zip([number] * len(distances), shares, distances, statics, grades, limits, strict=True)
        return [place for place in places if math.isfinite(place[5])]

    def _tightest(self, places: list[_Place]) -> list[_Place]:
        if len(places) <= WATCHED_STRETCHES:
            return places
        found: dict[int, tuple[float, _Place]] = {}
        for place in places:
            stretch, ceiling = int(place[1] * WATCHED_STRETCHES), self._sign * (place[3] + place[5])
            if stretch not in found or ceiling < found[stretch][0]:
                found[stretch] = ceiling, place
        return [place for _, place in found.values()]

    def on(self, mesh: Mesh) -> Bound:
        """The limit at these stations and at the points of a mesh."""
        firsts, distances = mesh.first_points, mesh.columns["distances"]
        points = [
            place
            for number, name in enumerate(self._shapes)
            for place in self._places(number, name, distances[firsts[number] : firsts[number + 1]].tolist())
        ]
        numbers = array("d", chain.from_iterable(points)) + self._numbers
        return Bound(self._sign, numbers, len(points), len(points) + self._watched, self._limit.is_range)
