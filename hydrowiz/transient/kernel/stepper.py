"""Move a whole network on, step by step."""

from __future__ import annotations

from threading import Event

import cython

from hydrowiz.errors import Cancelled
from hydrowiz.transient.kernel import junctions, parts

WORK_BETWEEN_CHECKS = 2_000_000 if cython.compiled else 10_000  # points moved between two looks at the cancel flag
MOST_READINGS = 4096  # that a probe takes before it is emptied


class Watcher:
    """Is asked after every step whether the run is over."""

    def __init__(self) -> None:
        self.gave_up = False
        self.excess_at_turn = -1e300  # by how many Pa a limit was broken when a vessel's flow first turned back

    def is_over(self, time: float) -> bool:
        """Whether the run can end here."""
        return False


class Stepper:
    """`joints` are the nodes that are not plain, and their clusters. `devices` are all that stands at them.

    The first step is the instant after time zero: a valve may have shut, but no vessel has taken in anything. The
    pipes do not learn of that instant, so a point is read just ahead of a front that sets out then. A pressure that
    creeps to its extreme until such a front ends the creep is thus read to its very end.
    """

    def __init__(self, all_nodes: junctions.Junctions, joints: list[parts.Part], devices: list[parts.Part]) -> None:
        self.junctions = all_nodes
        self.waves = self.junctions.waves
        self.joints = parts.together(joints)
        self.devices = parts.together(devices)
        self.observers: parts.Part | None = None
        self.probes: list[parts.Probe] = []
        self.steps = 0
        self.time = 0.0
        self.action_time = 0.0
        for device in devices:
            self.action_time = max(self.action_time, cython.cast(parts.Part, device).action_time())

    def observe(self, probed: list[parts.Part], others: list[parts.Part]) -> None:
        """From now on keep the readings of some parts, and let others look at each new state."""
        self.probes = [parts.Probe(part, MOST_READINGS) for part in probed]
        self.observers = parts.together([*self.probes, *others])

    def reading(self, part: parts.Part) -> float:
        """What a probe of the part would read now."""
        return part.reading()

    def run(self, watcher: Watcher, most_steps: int, cancel: Event | None) -> bool:
        """Step until the watcher ends the run. Returns False if `most_steps` came first."""
        stretch = min(WORK_BETWEEN_CHECKS // (self.waves.size + 30) + 1, MOST_READINGS if self.probes else most_steps)
        is_over = False
        while not is_over and self.steps < most_steps and self.waves.is_finite():
            if cancel is not None and cancel.is_set():
                raise Cancelled
            last = min(self.steps + stretch, most_steps)
            with cython.nogil:
                while not is_over and self.steps < last:
                    self.advance()
                    is_over = watcher.is_over(self.time)
            for probe in self.probes:
                probe.empty()
        self.waves.fold()
        return is_over

    def advance(self) -> None:
        """Take one step."""
        self.time = self.steps * self.waves.step
        span = self.waves.step if self.steps else 0.0
        if self.steps:
            self.waves.move()
        self.junctions.begin(self.time, span)
        self.joints.advance(self.time, span)
        self.junctions.commit(self.time)
        if self.steps:
            self.waves.swap()
        if self.observers is not None:
            self.observers.commit(self.time)
        self.steps += 1
