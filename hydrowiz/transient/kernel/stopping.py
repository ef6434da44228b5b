"""Watch a run, and say when it is over. `rules` describes each rule."""

from __future__ import annotations

import math
from threading import Event

from hydrowiz.errors import Cancelled
from hydrowiz.transient.kernel import nodes, stepper, stores

WORK_BETWEEN_CHECKS = 20_000  # nodes moved between two looks at the cancel flag
QUIET_RINGS = 10  # natural periods of the bare pipes without a new high or low
MOST_RINGS = 40  # after which late reflections are no longer waited for


def run(state: stepper.Stepper, watcher: Watcher, max_steps: int, cancel: Event | None) -> bool:
    """Step until the watcher ends the run. Returns False if `max_steps` came first."""
    work = WORK_BETWEEN_CHECKS
    while state.steps < max_steps:
        if work >= WORK_BETWEEN_CHECKS:
            work = 0
            # In compiled code this call is also where other threads get their turn.
            if cancel is not None and cancel.is_set():
                raise Cancelled
            if not state.is_finite():
                return False
        work += state.reaches + 10
        state.advance()
        if watcher.is_over():
            return True
    return False


class Watcher:
    """Is asked after every step whether the run is over."""

    def __init__(self, state: stepper.Stepper) -> None:
        self.state = state

    def is_over(self) -> bool:
        """Whether the run can end here."""
        raise NotImplementedError


class ClockWatcher(Watcher):
    """Applies `Duration`."""

    def __init__(self, state: stepper.Stepper, seconds: float, stop_at_collapse: bool) -> None:
        Watcher.__init__(self, state)
        self.seconds = seconds
        self.stop_at_collapse = stop_at_collapse

    def is_over(self) -> bool:
        if self.state.time >= self.seconds - 1e-6 * self.state.step:
            return True
        if self.stop_at_collapse:
            for node in self.state.free_nodes:
                if 0.0 < node.cavity < 1.5 * (node.previous_cavity - node.cavity):
                    return True  # it will be gone within the next step or two
        return self.stop_at_collapse and self.state.has_collapsed


class FirstSurgeWatcher(Watcher):
    """Applies `FirstSurge`. The crest is the node's highest pressure or, if it has a vessel, its least gas."""

    def __init__(self, state: stepper.Stepper, node: nodes.Node, rest_pressure: float) -> None:
        Watcher.__init__(self, state)
        self.node = node
        self.rest_pressure = rest_pressure
        self.cushion = node.store if isinstance(node.store, stores.Cushion) else None
        self.round_trip = 2.0 * self.state.reaches * self.state.step
        self.crest_time = 0.0
        self.crest = -1e300

    def is_over(self) -> bool:
        time = self.state.time
        level = self.node.grade if self.cushion is None else -self.cushion.gas
        if level > self.crest + 1e-9 * abs(level):
            self.crest = level
            self.crest_time = time
        if time < self.state.action_time:
            return False
        if self.node.cavity > 0.0:
            return True
        waited = time - max(self.crest_time, self.state.action_time)
        is_falling = self.node.grade - self.node.static < self.rest_pressure
        if waited < self.round_trip * (0.999 if is_falling else 2.0):
            return False
        if self.cushion is None or self.cushion.hit_stop:
            return True
        # However the waves come and go, the surge is not over until the vessel has filled to the pressure at rest.
        return self.cushion.gas_pressure(self.cushion.least_gas) >= 0.998 * self.rest_pressure


class SwingWatcher(Watcher):
    """Applies `SwingDied`."""

    def __init__(self, state: stepper.Stepper, min_pressure: float, max_pressure: float, give_up: bool) -> None:
        Watcher.__init__(self, state)
        self.min_pressure = min_pressure
        self.max_pressure = max_pressure
        self.give_up = give_up
        self.ring = 2.0 * math.pi * math.sqrt(self.state.inertance * self.state.compliance)
        self.next_look = 0
        self.period_end = self.state.action_time
        self.periods = -1  # that have ended since the action did
        self.level_periods = 0  # in a row, through which no vessel was filling or draining
        self.quiet_periods = 0  # in a row, that set no new high or low
        self.quiet_since = 0.0
        self.highest = -1e300
        self.lowest = 1e300

    def is_over(self) -> bool:
        if self.state.has_boiled:
            return True
        if self.give_up and self.state.steps >= self.next_look:
            self.next_look = self.state.steps + max(self.state.reaches // 2, 4)
            if self.has_failed():
                return True
        if self.state.time < self.period_end:
            return False
        self.periods += 1
        if self.has_died():
            return True
        self.start_period()
        return False

    def worst(self, sign: float, widening: float) -> float:
        """`Reaches.worst`, over every pipe."""
        worst = -1e300
        for pipe in self.state.pipes:
            worst = max(worst, pipe.worst(sign, widening))
        return worst

    def has_failed(self) -> bool:
        """Whether a bound is broken, and the swing that broke it has turned."""
        is_filling = False
        is_draining = False
        for cushion in self.state.cushions:
            if cushion.hit_stop:
                return True
            is_filling |= cushion.inflow > 0.0
            is_draining |= cushion.inflow < 0.0
        for pipe in self.state.pipes:
            if (pipe.highest > self.max_pressure and not is_filling) or (
                pipe.lowest < self.min_pressure and not is_draining
            ):
                return True
        return False

    def has_died(self) -> bool:
        """Judge the period that has just ended."""
        time = self.state.time
        highest = self.worst(1.0, 0.0)
        lowest = -self.worst(-1.0, 0.0)
        if lowest <= self.state.vapor_pressure:
            return True
        if self.give_up and self.periods > 0 and (highest > self.max_pressure or lowest < self.min_pressure):
            return True
        self.quiet_periods += 1
        if self.periods == 0 or max(highest - self.highest, self.lowest - lowest) > 0.001 * (highest - lowest):
            self.quiet_periods = 0
            self.quiet_since = time
            self.highest = highest
            self.lowest = lowest
        self.level_periods = self.level_periods + 1 if self.periods > 0 and not self.is_drifting() else 0
        if self.level_periods < 2:
            return False
        # A run that has already left a bound is watched until no later swing can go further.
        ceiling = max(self.max_pressure, highest)
        floor = min(max(self.min_pressure, self.state.vapor_pressure), lowest)
        slam = self.slam_to_come()
        if self.worst(1.0, 0.5) + slam <= ceiling and -self.worst(-1.0, 0.5) - slam >= floor:
            return True
        if slam > 0.0 and (self.worst(1.0, 1e-9) + slam > ceiling or -self.worst(-1.0, 1e-9) - slam < floor):
            return False
        if self.quiet_periods >= 2 and time - self.quiet_since >= QUIET_RINGS * self.ring:
            return True
        return self.periods >= 6 and time - self.state.action_time >= MOST_RINGS * self.ring

    def slam_to_come(self) -> float:
        """What the air valves that are still venting may add to any pressure as they shut. An echo doubles a slam."""
        slam = 0.0
        for pocket in self.state.pockets:
            slam += 2.0 * pocket.slam_to_come()
        return slam

    def is_drifting(self) -> bool:
        """Whether a vessel spent the period mostly filling or mostly draining, as it does behind an orifice, or an air
        valve is unsettled.
        """
        for pocket in self.state.pockets:
            if pocket.is_unsettled():
                return True
        for cushion in self.state.cushions:
            moved = abs(cushion.gas - cushion.recent_start)
            is_one_way = moved > 0.9 * (cushion.recent_most - cushion.recent_least)
            if is_one_way and moved > 1e-4 * (cushion.most_gas - cushion.least_gas) + 1e-9 * cushion.volume:
                return True
        return False

    def start_period(self) -> None:
        """Watch the next natural period: that of all the liquid, swinging on the pipes and the gas together."""
        compliance = self.state.compliance
        for cushion in self.state.cushions:
            if cushion.recent_least < cushion.volume or self.periods == 0:
                compliance += 1.0 / cushion.slope
            cushion.start_period()
        for pocket in self.state.pockets:
            if not pocket.stays_open:
                compliance += pocket.gas / pocket.pressure
            pocket.start_period()
        for pipe in self.state.pipes:
            pipe.start_period()
        self.period_end = self.state.time + 2.0 * math.pi * math.sqrt(self.state.inertance * compliance)
