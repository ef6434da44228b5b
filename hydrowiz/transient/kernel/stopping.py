"""Watch a run, and say when it is over. `rules` describes each rule."""

from __future__ import annotations

import math

from hydrowiz.transient.kernel import bounds, nodes, stepper

TURN = 2.0 * math.pi
LOOKS = 8  # in a natural period, to see whether a run has failed
QUIET_RINGS = 10  # natural periods of the bare pipes without a new high or low
MOST_RINGS = 40  # after which late reflections are no longer waited for


class ClockWatcher(stepper.Watcher):
    """Applies `Duration`."""

    def __init__(self, state: stepper.Stepper, seconds: float, stop_at_collapse: bool) -> None:
        stepper.Watcher.__init__(self)
        self.state = state
        self.seconds = seconds
        self.stop_at_collapse = stop_at_collapse

    def is_over(self, time: float) -> bool:
        return time >= self.seconds - 1e-6 * self.state.waves.step or (
            self.stop_at_collapse and self.state.waves.is_collapsing
        )


class FirstSurgeWatcher(stepper.Watcher):
    """Applies `FirstSurge`. The crest is that of the gas at the node or, if there is none, of the node itself."""

    def __init__(self, state: stepper.Stepper, node: nodes.Node, rest: float, sign: float, round_trip: float) -> None:
        stepper.Watcher.__init__(self)
        self.state = state
        self.node = node
        self.rest_pressure = rest
        self.sign = sign
        self.round_trip = round_trip
        self.crest_time = 0.0
        self.crest = -1e300

    def is_over(self, time: float) -> bool:
        grade = self.node.grade
        if self.node.store is not None and self.node.store.holding > -1e300:
            grade = self.node.store.holding
        past_rest = self.sign * (grade - self.node.static - self.rest_pressure)
        if past_rest > self.crest + 1e-7 * self.rest_pressure:
            self.crest = past_rest
            self.crest_time = time
        if self.state.waves.has_boiled:
            return time >= self.state.action_time or self.sign < 0.0
        waited = time - max(self.crest_time, self.state.action_time)
        # However the waves come and go, the surge is not over until the node has reached its pressure at rest.
        return (
            waited >= self.round_trip * (0.999 if past_rest < 0.0 else 2.0) and self.crest > -0.002 * self.rest_pressure
        )


class SwingWatcher(stepper.Watcher):
    """Applies `SwingDied`. The `inertance` and `compliance` are those of the longest path through the pipes."""

    def __init__(
        self,
        state: stepper.Stepper,
        limits: bounds.Bounds,
        give_up: float,
        longest: float,
        inertance: float,
        compliance: float,
    ) -> None:
        stepper.Watcher.__init__(self)
        self.state = state
        self.waves = self.state.waves
        self.limits = limits
        self.give_up = give_up
        self.longest = longest
        self.inertance = inertance
        self.compliance = compliance
        self.widened = self.waves.zeros(2 * self.waves.size)
        self.before = self.waves.zeros(2 * self.waves.size)  # the whole envelope, when it last grew
        self.ring = TURN * math.sqrt(inertance * compliance)
        self.period = 0.0
        self.next_look = 0.0
        self.excess = -1e300  # at the last look
        self.periods = -1  # that have ended since the action did
        self.settled_periods = 0  # in a row, through which no device was unsettled
        self.quiet_periods = 0  # in a row, that set no new high or low
        self.quiet_since = 0.0
        self.start_period(0.0)
        self.period_end = self.state.action_time

    def is_over(self, time: float) -> bool:
        if self.waves.has_boiled or time >= self.longest:
            return True
        if self.waves.has_turned and self.excess_at_turn == -1e300:
            self.waves.fold()
            self.excess_at_turn = self.limits.excess(self.waves.mesh, self.waves.whole, True)
        if time >= self.next_look and self.give_up < 1e300:
            self.next_look = time + self.period / LOOKS
            self.gave_up = self.waves.hit_stop or self.has_failed()
            if self.gave_up:
                return True
        if time < self.period_end:
            return False
        self.periods += 1
        self.waves.fold()
        if self.has_died(time):
            return True
        self.start_period(time)
        return False

    def has_failed(self) -> bool:
        """Whether a limit is broken beyond doubt, and the swing that broke it has turned."""
        self.waves.fold()
        before = self.excess
        self.excess = self.limits.excess(self.waves.mesh, self.waves.whole, False)
        return self.excess == before and self.excess > self.give_up * self.waves.swing()

    def has_died(self, time: float) -> bool:
        """Judge the period that has just ended."""
        self.quiet_periods += 1
        if self.has_grown():
            self.quiet_periods = 0
            self.quiet_since = time
        is_settled = self.periods > 0 and not self.state.devices.is_unsettled()
        self.settled_periods = self.settled_periods + 1 if is_settled else 0
        if self.settled_periods < 2:
            return False
        # A run that has already broken a limit is watched until no later swing can go further.
        allowed = max(self.limits.excess(self.waves.mesh, self.waves.whole, True), 0.0)
        jolt = self.state.devices.jolt_to_come()
        if self.widened_excess(0.5) + jolt <= allowed:
            return True
        if jolt > 0.0 and self.widened_excess(0.0) + jolt > allowed:
            return False
        if self.quiet_periods >= 2 and time - self.quiet_since >= QUIET_RINGS * self.ring:
            return True
        return self.periods >= 6 and time - self.state.action_time >= MOST_RINGS * self.ring

    def has_grown(self) -> bool:
        """Whether any point has set a new high or low, by a thousandth of the swing, since this last said so."""
        growth = 0.0
        for index in range(2 * self.waves.size):
            growth = max(growth, abs(self.waves.whole[index] - self.before[index]))
        if growth <= 0.001 * self.waves.swing():
            return False
        for index in range(2 * self.waves.size):
            self.before[index] = self.waves.whole[index]
        return True

    def widened_excess(self, share: float) -> float:
        """The excess of the recent envelope, if it were wider on each side by this share of its range."""
        size = self.waves.size
        for point in range(size):
            more = share * (self.waves.recent[point] + self.waves.recent[size + point])
            self.widened[point] = self.waves.recent[point] + more
            self.widened[size + point] = self.waves.recent[size + point] + more
        return self.limits.excess(self.waves.mesh, self.widened, True)

    def start_period(self, time: float) -> None:
        """Watch the next natural period: that of the liquid, swinging on the pipes and the gas together."""
        self.waves.start_period()
        self.period = TURN * math.sqrt(self.inertance * (self.compliance + self.state.devices.start_period()))
        self.period_end = time + self.period
