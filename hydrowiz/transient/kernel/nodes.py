"""Where pipes end: nodes, and the valves and pumps that link two of them."""

from __future__ import annotations

import math

from hydrowiz.transient.kernel import stores

UNBOUNDED = math.inf
FLOW_TOLERANCE = 0.02  # Pa: a link's flow is settled once a further change would move the pressure by less


class Schedule(stores.Part):
    """A value against time, read at times that only run forward unless it `repeats`."""

    def __init__(self, name: str, times: list[float], values: list[float], repeats: bool) -> None:
        stores.Part.__init__(self, name)
        self.times = times
        self.values = values
        self.period = times[len(times) - 1] if repeats else 0.0
        self.end_time = UNBOUNDED if repeats else times[len(times) - 1]
        self.value = values[0]
        self.rewind()

    def rewind(self) -> None:
        """Go back to the level stretch before the first time."""
        self.index = 0
        self.from_time = 0.0
        self.from_value = self.values[0]
        self.until_time = self.times[0]
        self.rate = 0.0

    def move_to(self, time: float) -> None:
        """Set `value` to that at `time`."""
        if self.period > 0.0:
            time = math.fmod(time, self.period)
            if time < self.from_time:
                self.rewind()
        while time >= self.until_time:
            self.from_time = self.times[self.index]
            self.from_value = self.values[self.index]
            self.index += 1
            self.rate = 0.0
            self.until_time = self.times[self.index] if self.index < len(self.times) else UNBOUNDED
            if self.from_time < self.until_time < UNBOUNDED:
                self.rate = (self.values[self.index] - self.from_value) / (self.until_time - self.from_time)
        self.value = self.from_value + self.rate * (time - self.from_time)

    def reading(self) -> float:
        return self.value

    def action_time(self) -> float:
        return self.end_time


class Node(stores.Part):
    """A meeting of pipe ends, which may hold a store, a scheduled draw and a vapor cavity.

    In each step the pipes together offer the grade `offered`, less `impedance` times whatever leaves the node.
    """

    def __init__(self, name: str, pressure: float, static: float, vapor_pressure: float, step: float) -> None:
        stores.Part.__init__(self, name)
        self.static = static
        self.step = step
        self.grade = pressure + static
        self.highest = self.grade
        self.lowest = self.grade
        self.vapor_grade = vapor_pressure + static
        self.is_held = False
        self.is_exempt = False
        self.is_linked = False
        self.store: stores.Store | None = None
        self.draw: Schedule | None = None
        self.cavity = 0.0
        self.new_cavity = 0.0
        self.previous_cavity = 0.0
        self.has_collapsed = False
        self.admittance_sum = 0.0
        self.flow_sum = 0.0
        self.offered = self.grade
        self.impedance = 0.0
        self.stiffness = 0.0  # how the grade falls with the flow that a link takes, at the last trial

    def hold(self, exempt: bool) -> None:
        """Make it a reservoir."""
        self.is_held = True
        self.is_exempt = exempt

    def reading(self) -> float:
        return self.grade - self.static

    def receive(self, wave: float, impedance: float) -> None:
        """Take the wave from one pipe end, which would deliver (wave − grade)/impedance."""
        admittance = 1.0 / impedance
        self.admittance_sum += admittance
        self.flow_sum += wave * admittance

    def begin(self, time: float, span: float) -> None:
        """Combine the waves received."""
        self.impedance = 1.0 / self.admittance_sum
        demand = self.cavity / self.step  # a cavity must be filled before the pressure can rise
        if self.draw is not None:
            self.draw.move_to(time)
            demand += self.draw.value
        self.offered = (self.flow_sum - demand) * self.impedance
        self.admittance_sum = 0.0
        self.flow_sum = 0.0
        if self.store is not None:
            self.store.begin(span, self.impedance)

    def balance(self, outflow: float) -> None:
        """Find the grade if a link takes `outflow`."""
        if self.is_held:
            return
        offered = self.offered - self.impedance * outflow
        self.grade = offered
        self.stiffness = self.impedance
        self.new_cavity = 0.0
        if self.store is not None:
            self.store.solve(offered, self.impedance)
            self.grade -= self.impedance * self.store.inflow
            self.stiffness *= 1.0 - self.impedance * self.store.admittance
        if self.grade < self.vapor_grade:
            shortfall = (self.vapor_grade - offered) / self.impedance
            if self.store is not None:
                self.store.solve(self.vapor_grade, 1e-6 * self.impedance)
                shortfall += self.store.inflow
            self.new_cavity = max(shortfall, 0.0) * self.step
            self.grade = self.vapor_grade
            self.stiffness = 0.0

    def commit(self, time: float) -> None:
        """Keep the last trial."""
        if self.cavity > 0.0 and self.new_cavity == 0.0:
            self.has_collapsed = True
        self.previous_cavity = self.cavity
        self.cavity = self.new_cavity
        self.highest = max(self.highest, self.grade)
        self.lowest = min(self.lowest, self.grade)
        if self.store is not None:
            self.store.commit(time)


class Link(stores.Part):
    """The grade falls from `start` to `end` by resistance·q·|q| − rise, with the flow q held between two limits."""

    def __init__(self, name: str, start: Node, end: Node, flow: float) -> None:
        stores.Part.__init__(self, name)
        self.start = start
        self.end = end
        self.start.is_linked = True
        self.end.is_linked = True
        self.flow = flow
        self.rise = 0.0
        self.resistance = 0.0
        self.least_flow = -UNBOUNDED
        self.most_flow = UNBOUNDED

    def reading(self) -> float:
        return self.flow

    def move_to(self, time: float) -> None:
        """Set the rise, the resistance and the limits to those at `time`."""

    def solve(self) -> None:
        """Find the flow that suits both nodes. Each trial follows their tangents, within a shrinking bracket."""
        impedance = self.start.impedance + self.end.impedance
        flow = min(max(self.flow, self.least_flow), self.most_flow)
        too_little = -UNBOUNDED
        too_much = UNBOUNDED
        for _ in range(80):
            self.flow = flow
            self.start.balance(flow)
            self.end.balance(-flow)
            if self.least_flow == self.most_flow:
                return
            if flow == 0.0 == self.least_flow and self.start.grade + self.rise <= self.end.grade:
                return  # a check valve that stays shut, as it does for most of a run
            stiffness = max(self.start.stiffness + self.end.stiffness, 1e-9 * impedance)
            drive = self.start.grade - self.end.grade + self.rise + stiffness * flow
            better = 2.0 * drive / (stiffness + math.sqrt(stiffness * stiffness + 4.0 * self.resistance * abs(drive)))
            better = min(max(better, self.least_flow), self.most_flow)
            if min(abs(better - flow), too_much - too_little) * impedance < FLOW_TOLERANCE:
                return
            if better > flow:
                too_little = flow
            else:
                too_much = flow
            flow = better if too_little < better < too_much else 0.5 * (too_little + too_much)


class MovingValve(Link):
    """A valve whose opening, 1/√K, follows a schedule."""

    def set_travel(self, openings: Schedule, one_velocity_head: float, fixed_loss: float) -> None:
        """Give it the schedule, the resistance of one velocity head, and the velocity heads lost in series."""
        self.openings = openings
        self.one_velocity_head = one_velocity_head
        self.fixed_loss = fixed_loss

    def move_to(self, time: float) -> None:
        self.openings.move_to(time)
        opening = self.openings.value
        if opening > 1e-12:
            self.resistance = self.one_velocity_head * (self.fixed_loss + 1.0 / (opening * opening))
            self.least_flow = -UNBOUNDED
            self.most_flow = UNBOUNDED
        else:
            self.least_flow = 0.0
            self.most_flow = 0.0

    def action_time(self) -> float:
        return self.openings.end_time


class RunningPump(Link):
    """A pump at full speed, running down, or starting."""

    def set_curve(self, shutoff_rise: float, droop: float, check_valve: bool, max_flow: float) -> None:
        """Give it its curve at full speed."""
        self.shutoff_rise = shutoff_rise
        self.rise = shutoff_rise
        self.resistance = droop
        self.least_flow = 0.0 if check_valve else -UNBOUNDED
        self.most_flow = max_flow

    def set_drive(self, run_down_time: float | None, start_time: float | None) -> None:
        """Say whether it trips or starts at time zero."""
        self.trips = run_down_time is not None
        self.starts = start_time is not None
        self.ramp_time = run_down_time or start_time or 0.0

    def move_to(self, time: float) -> None:
        speed = 1.0
        if self.trips:
            speed = self.ramp_time / (self.ramp_time + time) if self.ramp_time > 0.0 else 0.0
        elif self.starts and time < self.ramp_time:
            speed = time / self.ramp_time
        self.rise = self.shutoff_rise * speed * speed

    def action_time(self) -> float:
        # A run-down never ends, but after four time constants only 4% of the pump's rise is left.
        return 4.0 * self.ramp_time if self.trips else self.ramp_time
