"""Cut pipes into reaches that a wave crosses in one time step.

Sections need not end where reaches do. A reach takes its share of each section's inertance (ρ·L/A) and friction, so
a line of 200 sections can run on a dozen reaches, and the joints sharpen as the mesh is refined.
"""

from __future__ import annotations

import math
from collections.abc import Mapping
from itertools import accumulate, pairwise
from typing import NamedTuple

from hydrowiz.transient.kernel.pipes import interpolate_along, new_array
from hydrowiz.transient.network import Liquid, Pipe
from hydrowiz.units.si import GRAVITY


class PipeMesh(NamedTuple):
    """One pipe's reaches, and the nodes at their ends, as the kernel's arrays."""

    impedances: list[float]  # of each reach, in Pa per m³/s
    resistances: list[float]  # of each reach, in Pa per (m³/s)²
    distances: list[float]  # of each node, from the pipe's start
    statics: list[float]  # ρ·g·z of each node
    friction_so_far: list[float]  # the resistance from the pipe's start to each node


class Mesh(NamedTuple):
    """Every pipe's reaches at one time step."""

    step: float
    pipes: Mapping[str, PipeMesh]


class PipeShape:
    """Running totals along a pipe, against the share of its travel time. They serve every mesh of it."""

    def __init__(self, pipe: Pipe, elevations: Mapping[str, float], liquid: Liquid) -> None:
        density, sections = liquid.density, pipe.sections
        areas = [section.area for section in sections]
        times = list(accumulate([section.length / section.wave_speed for section in sections], initial=0.0))
        inertances = [density * section.length / area for section, area in zip(sections, areas, strict=True)]
        self.travel_time = times[-1]
        self.inertance = sum(inertances)
        self.compliance = sum((b - a) ** 2 / mass for (a, b), mass in zip(pairwise(times), inertances, strict=True))
        self._shares = new_array([time / self.travel_time for time in times])
        self._distances = new_array(accumulate([section.length for section in sections], initial=0.0))
        self._inertances = new_array(accumulate(inertances, initial=0.0))
        self._resistances = new_array(accumulate([section.resistance(density) for section in sections], initial=0.0))
        self.length = self._distances[-1]

        points = [(0.0, elevations[pipe.start]), *pipe.profile, (self.length, elevations[pipe.end])]
        self.point_distances = new_array([distance for distance, _ in points])
        self.point_statics = new_array([density * GRAVITY * elevation for _, elevation in points])
        self.point_shares = interpolate_along(self._distances, self._shares, self.point_distances)

    def inertances(self, reaches: int) -> list[float]:
        """Of each reach."""
        totals = interpolate_along(self._shares, self._inertances, _cuts(reaches))
        return [after - before for before, after in pairwise(totals)]

    def cut(self, inertances: list[float], crossing_time: float) -> PipeMesh:
        """Reaches with these inertances, whose impedances are those of a wave that crosses each in this time."""
        cuts = _cuts(len(inertances))
        friction = interpolate_along(self._shares, self._resistances, cuts)
        return PipeMesh(
            impedances=new_array([inertance / crossing_time for inertance in inertances]),
            resistances=new_array([after - before for before, after in pairwise(friction)]),
            distances=interpolate_along(self._shares, self._distances, cuts),
            statics=interpolate_along(self.point_shares, self.point_statics, cuts),
            friction_so_far=friction,
        )


def _cuts(reaches: int) -> list[float]:
    return new_array([node / reaches for node in range(reaches + 1)])


def build_mesh(shapes: Mapping[str, PipeShape], reaches: int, least_step: float = 0.0) -> Mesh:
    """About `reaches` reaches in all, and at least one in each pipe.

    A `least_step` that is longer than a reach's own slows the waves to match. The liquid keeps its inertia, so slow
    events stay true, but sharp fronts are softened.
    """
    if len(shapes) == 1:
        ((name, shape),) = shapes.items()
        inertances = shape.inertances(reaches)
        # Blending sections would lose some of their compliance. This step restores it.
        step = max(least_step, math.sqrt(shape.compliance / sum([1 / inertance for inertance in inertances])))
        return Mesh(step, {name: shape.cut(inertances, step)})

    times = [shape.travel_time for shape in shapes.values()]
    choices = [_counts(times, total) for total in range(reaches, reaches + reaches // 4 + 1)]
    counts = min(choices, key=lambda counts: _misfit(times, counts))
    step = max(least_step, sum(times) / sum(counts))
    pipes = {}
    for (name, shape), count in zip(shapes.items(), counts, strict=True):
        # A pipe that nearly fits keeps its impedance, so that rounding adds no reflection. Any other keeps its inertia.
        own = shape.travel_time / count
        pipes[name] = shape.cut(shape.inertances(count), own if abs(own / step - 1) < 0.25 else step)
    return Mesh(step, pipes)


def _counts(times: list[float], total: int) -> list[int]:
    step = sum(times) / total
    return [max(round(time / step), 1) for time in times]


def _misfit(times: list[float], counts: list[int]) -> float:
    """By how much the pipes' travel times must be rounded, in all."""
    step = sum(times) / sum(counts)
    return round(sum(abs(time - count * step) for time, count in zip(times, counts, strict=True)) / sum(times), 9)
