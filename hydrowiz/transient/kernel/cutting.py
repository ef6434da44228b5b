"""Read a `mesh.PipeShape` at many places: at the points of a mesh, and wherever a limit is checked."""

from __future__ import annotations

import math
from array import array
from bisect import bisect_left, bisect_right
from typing import Any

from hydrowiz.transient.kernel import parts, pipes

UNBOUNDED = float("inf")


def along(xs: list[float], ys: list[float], place: float) -> float:
    """Linear interpolation. `xs` must rise."""
    lower = 0
    upper = len(xs) - 1
    while upper - lower > 1:
        middle = (lower + upper) // 2
        before = xs[middle]
        if before < place:
            lower = middle
        else:
            upper = middle
    before, after, low, high = xs[lower], xs[upper], ys[lower], ys[upper]
    return low + min((place - before) / (after - before), 1.0) * (high - low) if after > before else low


def cut(shape: Any, mesh: pipes.Mesh, pipe: int, vapor_pressure: float, column_step: float) -> float:
    """Fill in a pipe's part of a mesh, and return the time that a wave takes over each of its reaches.

    With a `column_step` the reaches keep their inertia at that time step, and not their impedance.
    """
    first = mesh.firsts[pipe]
    last = mesh.firsts[pipe + 1] - 1
    shares, distances, flow = shape.shares, shape.distances, shape.flow
    inertances, resistances, grades = shape.inertances, shape.resistances, shape.grades
    profile_distances, profile_statics = shape.profile_distances, shape.profile_statics
    inertance = resistance = inverses = 0.0
    for point in range(first, last + 1):
        share = (point - first + 0.0) / (last - first)
        mesh.distances[point] = along(shares, distances, share)
        mesh.grades[point] = along(distances, grades, mesh.distances[point])
        mesh.boiling[point] = along(profile_distances, profile_statics, mesh.distances[point]) + vapor_pressure
        mesh.flows[point] = flow
        if point > first:
            mesh.impedances[point - 1] = along(shares, inertances, share) - inertance
            mesh.resistances[point - 1] = along(shares, resistances, share) - resistance
            inertance += mesh.impedances[point - 1]
            resistance += mesh.resistances[point - 1]
            inverses += 1.0 / mesh.impedances[point - 1]
    # Blending sections would lose some of their compliance. This time restores it.
    crossing_time = math.sqrt(shape.compliance / inverses)
    for point in range(first, last):
        mesh.impedances[point] /= column_step or crossing_time
    mesh.impedances[last] = 1.0
    mesh.boiling[first] = mesh.boiling[last] = -UNBOUNDED
    mesh.end_impedances[2 * pipe] = shape.impedances[0]
    mesh.end_impedances[2 * pipe + 1] = shape.impedances[len(shape.impedances) - 1]
    return crossing_time


def places(shape: Any, pipe: int, wanted: list[float], limit: Any, stretches: list[Any]) -> Any:
    """Those of some rising distances along a pipe that have a limit, in an array as `Bound` takes them."""
    count = len(wanted)
    found = _PLACE * count
    numbers = parts.floats(found)
    sign = 1.0 if limit.is_upper else -1.0
    # Until a place is filled in, its first number says whether a stretch covers it, and its last holds their limit.
    for _, start, end, pressure in stretches:
        for index in range(bisect_left(wanted, start - 1e-7), bisect_right(wanted, end + 1e-7)):
            if numbers[6 * index] == 0.0 or sign * pressure < sign * numbers[6 * index + 5]:
                numbers[6 * index] = 1.0
                numbers[6 * index + 5] = pressure
    usual, length, shares, distances, grades = limit.pressure, shape.length, shape.shares, shape.distances, shape.grades
    profile_distances, profile_statics = shape.profile_distances, shape.profile_statics
    at_start, at_end = limit.nodes.get(shape.start), limit.nodes.get(shape.end)
    size = 0
    for index in range(count):
        distance = wanted[index]
        pressure = numbers[6 * index + 5] if numbers[6 * index] else usual
        if at_start is not None or at_end is not None:
            near = pressure if at_start is None else at_start
            pressure = near * (1 - distance / length) + (pressure if at_end is None else at_end) * distance / length
        if abs(pressure) < UNBOUNDED:
            numbers[size] = pipe
            numbers[size + 1] = along(distances, shares, distance)
            numbers[size + 2] = distance
            numbers[size + 3] = along(profile_distances, profile_statics, distance)
            numbers[size + 4] = along(distances, grades, distance)
            numbers[size + 5] = pressure
            size += 6
    return found[:size]


_PLACE = array("d", [0.0] * 6)
