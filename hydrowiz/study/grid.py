"""The one rule for the grid.

A scenario is run at a time step and at half of it. A figure's error is twice the change between the two, and at least
1% of the swing at its place. It is settled once its room to the limit is more than that, or is under the 1% however the
change is counted. Else the step is halved again, at most three times, and what is still in doubt fails.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from hydrowiz.study.system import Reading
from hydrowiz.transient.mesh import Path

LEAST_ERROR = 0.01  # of the swing
LEAST_ERROR_WITH_JOINTS = 0.03  # of a pressure, where reflections can meet for less than one step of any grid
MOST_HALVINGS = 4  # the first, and three more
LONE_RUN_ERROR = 0.1  # of the swing, in a run that has no coarser one beside it. Only a screen stops at such a run
SHOWN_ERROR = 0.02  # the figures that a verdict shows come from a grid that blurs a crest by no more than this
STEPS_A_PERIOD = 48  # on the first grid
FEWEST_REACHES = 4  # on the longest path, on the first grid; twice as many for waves with corners
USUAL_STEPS, MOST_STEPS = 20_000, 200_000  # of a run on the first grid: that it is planned for, and that it may take
# A network has pipes that no affordable step fits, and runs that take seconds.
MOST_MISFIT = 0.2  # the share of all its pipes' length that the first grid may add or leave out
MOST_LEFT_OUT = 0.03  # on balance. Many equal pipes can lose the same on two grids, and so hide their inertia
# Points moved in a run, for which it may be made finer: to fit the pipes at which its waves set out, to sharpen a
# figure that is shown, and to settle a doubt.
FITTING_WORK, SHOWN_WORK, MOST_WORK = 2e6, 2e7, 1e9
TOUCHING = 10.0  # Pa: a pipe that is a millimetre of head past a limit is not shown as failing


class TimeGrid(NamedTuple):
    """The first time step of a scenario, and the shortest time in which its pressures can swing."""

    first_step: float
    rise_time: float

    def step(self, halvings: int) -> float:
        """The time step, once it has been halved so often."""
        return math.ldexp(self.first_step, -halvings)

    def blur(self, halvings: int) -> float:
        """The share of a swing by which a pointed crest may lie between two steps. Two grids can miss it alike."""
        return min(max(self.step(halvings) / (2 * self.rise_time), LEAST_ERROR), 0.5)


def grid_for(path: Path, compliance: float, action_time: float, has_corners: bool) -> TimeGrid:
    """The grid for an event on a path through the pipes, with devices that add this `compliance`.

    The step divides the path's travel time by a power of two, so that many runs share a mesh. The pressure behind a
    vessel rises over a quarter of its period, unless check valves or joints give its waves corners.
    """
    period = path.period(compliance)
    is_smooth = compliance > 0 and not has_corners
    wanted = max(STEPS_A_PERIOD * path.travel_time / period, FEWEST_REACHES * (1 if is_smooth else 2))
    wanted *= 1 if compliance else 2  # nothing rounds off a bare line's fronts
    affordable = USUAL_STEPS * path.travel_time / (action_time + 4 * period)
    power = min(math.ceil(math.log2(wanted)), math.floor(math.log2(affordable)))
    return TimeGrid(math.ldexp(path.travel_time, -power), period / 4 if is_smooth else path.travel_time)


def fitting_step(travel_times: Sequence[float], longest: float) -> float:
    """The longest step that divides the time `longest` by a power of two, and that the pipes fit well enough.

    Each pipe has a whole number of reaches, and at least one.

    >>> fitting_step([1.0, 0.03, 0.03], longest=1.0)
    0.125
    """
    step, total = longest, sum(travel_times)
    while True:
        misfits = [max(round(time / step), 1) * step - time for time in travel_times]
        if sum(map(abs, misfits)) <= MOST_MISFIT * total and -sum(misfits) <= MOST_LEFT_OUT * total:
            return step
        step /= 2


def judged(fine: Reading, coarse: Reading | None, blur: float) -> tuple[float, float, float]:
    """A device's figure by the same rule as a pressure: its error, its excess, and its least excess."""
    sign = 1 if fine.is_upper else -1
    over, room = sign * (fine.value - fine.limit), max(sign * (fine.limit - fine.first), 1e-3 * fine.limit)
    lasting = LEAST_ERROR * fine.swing
    change = 2 * abs(fine.value - coarse.value) if coarse else blur * fine.swing
    error = max(lasting, change)
    if fine.is_broken:
        return error, max((over + error) / room, 1.0), 1.0
    return error, (over + error) / room, (over + lasting - change) / room
