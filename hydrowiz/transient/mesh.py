"""Cut pipes into reaches that a wave crosses in one time step.

Sections need not end where reaches do. A reach takes its share of each section's inertance (ρ·L/A) and friction, so
a line of 200 sections can run on a dozen reaches, and the joints sharpen as the mesh is refined.
"""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterable
from itertools import accumulate
from typing import NamedTuple

from hydrowiz.transient.kernel.cutting import cut
from hydrowiz.transient.kernel.pipes import Mesh
from hydrowiz.transient.network import Liquid, Network, SteadyState
from hydrowiz.units.si import ATMOSPHERE, GRAVITY

_Totals = tuple[float, float, float]  # those of a `Path`


class PipeShape:
    """Running totals along a pipe in its steady flow, at the ends of its sections. They serve every mesh of it.

    `end_grades` are the steady ones, inside any valve that is shut. Where friction does not account for the whole fall
    between them, the rest is the fixed `offset`. It acts as a slope would, so it is counted in with the statics, and
    the pipe's own grades at its end stand that much higher than those of the node there.
    """

    def __init__(self, name: str, network: Network, liquid: Liquid, steady: SteadyState) -> None:
        pipe, density, weight = network.pipes[name], liquid.density, liquid.density * GRAVITY
        self.start, self.end, self.flow, sections = pipe.start, pipe.end, steady.flows[name], pipe.sections
        self.impedances: list[float] = []
        times, self.distances, self.inertances, self.resistances, self.compliance = [0.0], [0.0], [0.0], [0.0], 0.0
        for section in sections:
            impedance, time = density * section.wave_speed / section.area, section.length / section.wave_speed
            self.impedances.append(impedance)
            times.append(times[-1] + time)
            self.distances.append(self.distances[-1] + section.length)
            self.inertances.append(self.inertances[-1] + impedance * time)
            self.resistances.append(self.resistances[-1] + section.resistance(density))
            self.compliance += time / impedance
        self.travel_time = times[-1]
        self.shares = [time / self.travel_time for time in times]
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


def build_mesh(shapes: Collection[PipeShape], step: float, vapor_pressure: float) -> Mesh:
    """A mesh whose time step is near `step`, and keeps the travel time of all the pipes together.

    Each pipe has a whole number of reaches, and at least one. It keeps its impedance, so that the rounding adds no
    reflection and a short pipe is no false cushion. Only its length is out, by less than one reach.

    A step that is too long for every pipe is meant for an event so slow that the liquid moves as one column. The pipes
    then keep their inertia instead.
    """
    counts = [round(shape.travel_time / step) for shape in shapes]
    mesh, fitted = Mesh(list(accumulate([max(count, 1) + 1 for count in counts], initial=0))), sum(counts)
    times = [cut(shape, mesh, pipe, vapor_pressure, 0.0 if fitted else step) for pipe, shape in enumerate(shapes)]
    mesh.step = sum([count * time for count, time in zip(counts, times, strict=True)]) / fitted if fitted else step
    return mesh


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
    ways: dict[str, list[tuple[str, _Totals]]] = defaultdict(list)
    edges = [((s.start, s.end), (s.travel_time, s.inertances[-1], s.compliance)) for s in shapes]
    for (start, end), totals in (*edges, *((link, Path()) for link in links)):
        ways[start].append((end, totals))
        ways[end].append((start, totals))

    def paths_from(source: str) -> dict[str, _Totals]:
        found: dict[str, _Totals] = {}
        waiting = [((0.0, 0.0, 0.0), source)]
        while waiting:
            so_far, node = heapq.heappop(waiting)
            if found.setdefault(node, so_far) is so_far:
                for other, more in ways[node]:
                    if other not in found:
                        heapq.heappush(
                            waiting, ((so_far[0] + more[0], so_far[1] + more[1], so_far[2] + more[2]), other)
                        )
        return found

    # In a loop a pipe can be longer than any quickest way, so each pipe counts by itself too.
    longest, seen = max(totals for _, totals in edges), set[str]()
    for node in ways:
        if node not in seen:
            seen.update(reached := paths_from(node))
            longest = max(longest, *paths_from(max(reached, key=reached.__getitem__)).values())
    return Path(*longest)
