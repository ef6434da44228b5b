"""Cut pipes into reaches that a wave crosses in one time step.

Sections need not end where reaches do. A reach takes its share of each section's inertance (ρ·L/A) and friction, so
a line of 200 sections can run on a dozen reaches, and the joints sharpen as the mesh is refined.
"""

from __future__ import annotations

import heapq
import math
from array import array
from collections import defaultdict
from collections.abc import Iterable
from itertools import accumulate, pairwise
from typing import NamedTuple

from hydrowiz.transient.kernel.parts import interpolate_along
from hydrowiz.transient.kernel.pipes import Mesh
from hydrowiz.transient.network import Liquid, Network, SteadyState
from hydrowiz.units.si import ATMOSPHERE, GRAVITY


class PipeShape:
    """Running totals along a pipe in its steady flow, at the ends of its sections. They serve every mesh of it.

    `end_grades` are the steady ones, inside any valve that is shut. Where friction does not account for the whole fall
    between them, the rest is the fixed `offset`. It acts as a slope would, so it is counted in with the statics, and
    the pipe's own grades at its end stand that much higher than those of the node there.
    """

    def __init__(self, name: str, network: Network, liquid: Liquid, steady: SteadyState) -> None:
        pipe, density, weight = network.pipes[name], liquid.density, liquid.density * GRAVITY
        self.start, self.end, self.flow, sections = pipe.start, pipe.end, steady.flows[name], pipe.sections
        if not pipe.is_open or (pipe.check_valve and self.flow < 0):
            self.flow = 0.0
        self.impedances = [density * section.wave_speed / section.area for section in sections]
        times = [section.length / section.wave_speed for section in sections]
        self.travel_time = sum(times)
        self.shares = [time / self.travel_time for time in accumulate(times, initial=0.0)]
        self.distances = list(accumulate([section.length for section in sections], initial=0.0))
        self.inertances = list(accumulate([z * t for z, t in zip(self.impedances, times, strict=True)], initial=0.0))
        self.compliance = sum([time / impedance for impedance, time in zip(self.impedances, times, strict=True)])
        self.resistances = list(accumulate([section.resistance(density) for section in sections], initial=0.0))
        self.length = self.distances[-1]

        points = [(0.0, network.elevations[pipe.start]), *pipe.profile, (self.length, network.elevations[pipe.end])]
        self.profile_distances = [distance for distance, _ in points]
        statics = [weight * elevation for _, elevation in points]
        first, last = steady.pressures[pipe.start] + statics[0], steady.pressures[pipe.end] + statics[-1]
        self.valve_side = int(self.flow >= 0)  # 1 at its end, and 0 at its start
        if not pipe.is_open:
            self.valve_side = int(first >= min(last, max(statics) + ATMOSPHERE))
            first = last = first if self.valve_side else last
        elif pipe.check_valve and not self.flow:
            first = max(first, last)
        self.end_grades = first, last
        self.grades = [first - resistance * self.flow * abs(self.flow) for resistance in self.resistances]
        self.offset = self.grades[-1] - last
        self.profile_statics = [
            static + self.offset * distance / self.length
            for static, distance in zip(statics, self.profile_distances, strict=True)
        ]

    def at(self, distances: list[float]) -> tuple[list[float], list[float], list[float]]:
        """At each of these rising distances, the share of the travel time, the static and the steady grade."""
        return (
            interpolate_along(self.distances, self.shares, distances),
            interpolate_along(self.profile_distances, self.profile_statics, distances),
            interpolate_along(self.distances, self.grades, distances),
        )

    def cut(self, reaches: int, vapor_pressure: float) -> tuple[float, dict[str, list[float]]]:
        """The time that a wave takes over each of so many reaches, and the pipe's part of each of the mesh's arrays."""
        cuts = [point / reaches for point in range(reaches + 1)]
        inertances = [b - a for a, b in pairwise(interpolate_along(self.shares, self.inertances, cuts))]
        # Blending sections would lose some of their compliance. This time restores it.
        crossing_time = math.sqrt(self.compliance / sum([1 / inertance for inertance in inertances]))
        distances = interpolate_along(self.shares, self.distances, cuts)
        _, statics, grades = self.at(distances)
        return crossing_time, {
            "impedances": [*(inertance / crossing_time for inertance in inertances), 1.0],
            "resistances": [*(b - a for a, b in pairwise(interpolate_along(self.shares, self.resistances, cuts))), 0.0],
            "end_impedances": [self.impedances[0], self.impedances[-1]],
            "distances": distances,
            "boiling": [-math.inf, *(static + vapor_pressure for static in statics[1:-1]), -math.inf],
            "grades": grades,
            "flows": [self.flow] * (reaches + 1),
        }


def build_mesh(shapes: Iterable[PipeShape], step: float, vapor_pressure: float) -> Mesh:
    """A mesh whose time step is near `step`, and keeps the travel time of all the pipes together.

    Each pipe has a whole number of reaches, and at least one. It keeps its impedance, so that the rounding adds no
    reflection and a short pipe is no false cushion. Only its length is out, by less than one reach.

    A step that is too long for every pipe is meant for an event so slow that the liquid moves as one column. The pipes
    then keep their inertia instead.
    """
    columns: dict[str, array[float]] = defaultdict(lambda: array("d"))
    firsts, time, fitted = [0], 0.0, 0
    times: list[float] = []
    for shape in shapes:
        reaches = round(shape.travel_time / step)
        crossing_time, own = shape.cut(max(reaches, 1), vapor_pressure)
        time, fitted = time + reaches * crossing_time, fitted + reaches
        for name, values in own.items():
            columns[name].fromlist(values)
        firsts.append(len(columns["flows"]))
        times += [crossing_time] * len(own["flows"])
    if not fitted:
        columns["impedances"] = array(
            "d", [z * own / step for z, own in zip(columns["impedances"], times, strict=True)]
        )
    return Mesh(time / fitted if fitted else step, firsts, dict(columns))


class Path(NamedTuple):
    """Totals along a way through the pipes."""

    travel_time: float = 0.0
    inertance: float = 0.0
    compliance: float = 0.0

    def period(self, added_compliance: float) -> float:
        """That of its liquid, swinging on the pipes and on whatever adds this compliance."""
        return 2 * math.pi * math.sqrt(self.inertance * (self.compliance + added_compliance))


def longest_path(shapes: Iterable[PipeShape], links: Iterable[tuple[str, ...]]) -> Path:
    """The quickest way between the two nodes that are farthest apart for a wave, found from one of them."""
    ways: dict[str, list[tuple[str, Path]]] = defaultdict(list)
    edges = [((s.start, s.end), Path(s.travel_time, s.inertances[-1], s.compliance)) for s in shapes]
    for (start, end), path in (*edges, *((link, Path()) for link in links)):
        ways[start].append((end, path))
        ways[end].append((start, path))

    def paths_from(source: str) -> dict[str, Path]:
        found: dict[str, Path] = {}
        waiting = [(Path(), source)]
        while waiting:
            so_far, node = heapq.heappop(waiting)
            if found.setdefault(node, so_far) is so_far:
                for other, path in ways[node]:
                    if other not in found:
                        heapq.heappush(waiting, (Path(*(a + b for a, b in zip(so_far, path, strict=True))), other))
        return found

    # In a loop a pipe can be longer than any quickest way, so each pipe counts by itself too.
    longest, left = max(path for _, path in edges), dict.fromkeys(ways)
    while left:
        reached = paths_from(next(iter(left)))
        longest = max(longest, *paths_from(max(reached, key=reached.__getitem__)).values())
        left = {node: None for node in left if node not in reached}
    return longest
