"""How finely a main's runs are computed, and what a grid may miss."""

from __future__ import annotations

from itertools import accumulate, pairwise
from typing import NamedTuple

from hydrowiz.applications.trip.inputs import TripInputs

_REFLECTS = 1.1  # the ratio of impedances from which a line's joints count
_ON_A_NODE = 0.1  # of a reach: a joint this near a node reflects as sharply as one that is on it
_MOST_JOINTS = 4  # that there is hope of putting on nodes all at once


class Grid(NamedTuple):
    """How finely a run is computed. A swing that is slow beside the waves makes do with fewer reaches."""

    reaches: int
    fewest_reaches: int
    steps_per_swing: int  # that the reaches are chosen to give
    most_steps_per_swing: int  # past which the waves are slowed


ROUGH = Grid(12, 3, 120, 200)  # for sizes that are listed but not picked
COARSE = Grid(24, 10, 400, 1600)  # for searches
FINE = Grid(72, 30, 1200, 6000)  # for what is recommended
FINEST = Grid(216, 90, 3600, 18_000)  # for a size that the fine grid fails by a hair


def trough(grid: Grid, fall: float, to_outlet: float, closing_steps: float | None, *, is_scattered: bool) -> float:
    """By how much a vessel's downsurge may go under the lowest pressure that a fine grid finds, in Pa.

    The downsurge ends in a point, when a front comes back. The front of a pump that stops at once keeps to the time
    steps, so next to nothing is missed unless a joint or an air valve scatters it. A pump that runs down, and whose
    check valve shuts within a few `closing_steps`, sends a front that falls between two.

    What is missed is a share of the `fall` at the pump, and dwindles over the last few percent of the line. The
    figures cover the errors on 300 seeded mains, against runs on 1,000 reaches.
    """
    fineness, percent = grid.reaches / FINE.reaches, max(100 * to_outlet, 1.0)
    doubt = min((0.002 if is_scattered else 0.0003) * fall, 250 * percent) / fineness
    if closing_steps is None:
        return doubt
    sharpness = 2 / max(closing_steps, 2)
    return max(doubt, sharpness * min(0.005 * fall / fineness, 800 * percent))


class Cutter:
    """Chooses the number of reaches. Joints and air valves reflect waves, and must stand where they should."""

    def __init__(self, inputs: TripInputs) -> None:
        sections = inputs.main.sections
        impedances = [section.wave_speed / section.area for section in sections]
        times = list(accumulate(section.length / section.wave_speed for section in sections))
        is_stepped = max(impedances) > _REFLECTS * min(impedances)
        self.scatters_waves = is_stepped or bool(inputs.air_valves)
        self._valves = len(inputs.air_valves)
        changes = (before != after for before, after in pairwise(impedances))
        self._joints = [time / times[-1] for time, is_change in zip(times, changes, strict=False) if is_change]
        self._counts: dict[int, int] = {}

    def reaches(self, wanted: int) -> int:
        """The fewest from `wanted` up that put a node on every joint. If none do, twice as many as wanted."""
        if not self.scatters_waves:
            return wanted
        if self._valves or len(self._joints) > _MOST_JOINTS:
            return wanted * (3 if self._valves > 8 else 2)
        if wanted not in self._counts:
            fitting = (count for count in range(wanted, 2 * wanted) if self._has_nodes_on_joints(count))
            self._counts[wanted] = next(fitting, 2 * wanted)
        return self._counts[wanted]

    def _has_nodes_on_joints(self, count: int) -> bool:
        return all(abs(share * count - round(share * count)) <= _ON_A_NODE for share in self._joints)
