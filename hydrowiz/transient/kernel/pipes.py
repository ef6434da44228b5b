"""The waves in one pipe, and the highest and lowest pressure along it."""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from typing import cast

from hydrowiz.transient.kernel import IS_COMPILED, nodes, stores


def new_array(values: Iterable[float]) -> list[float]:
    """Numbers as the kernel wants them. Compiled code needs packed doubles; plain Python is faster with a list."""
    return cast("list[float]", array("d", values)) if IS_COMPILED else list(values)


_ZERO = new_array([0.0])


def interpolate_along(xs: list[float], ys: list[float], places: list[float]) -> list[float]:
    """Linear interpolation at each of `places`. Both they and `xs` must rise."""
    found = _ZERO * len(places)
    values = found
    upper = 1
    for index in range(len(places)):
        while upper < len(xs) - 1 and xs[upper] < places[index]:
            upper += 1
        width = xs[upper] - xs[upper - 1]
        share = min((places[index] - xs[upper - 1]) / width, 1.0) if width > 0.0 else 0.0
        values[index] = ys[upper - 1] + share * (ys[upper] - ys[upper - 1])
    return found


class Reaches(stores.Part):
    """A pipe as `count` reaches between `count + 1` nodes.

    Each reach carries a wave each way, and at its far end grade = wave ∓ impedance·flow. Friction is added to that
    impedance as resistance·|old flow|, which is stable however large it is. The flows into and out of a node differ
    only while it holds a vapor cavity.
    """

    def __init__(
        self,
        name: str,
        start: nodes.Node,
        end: nodes.Node,
        flow: float,
        impedances: list[float],
        resistances: list[float],
        distances: list[float],
        statics: list[float],
        friction_so_far: list[float],
    ) -> None:
        stores.Part.__init__(self, name)
        self.start = start
        self.end = end
        self.count = len(impedances)
        self.impedances = impedances
        self.resistances = resistances
        self.distances = distances
        self.statics = statics
        self.vapor_pressure = self.start.vapor_grade - self.start.static
        self.has_boiled = False
        self.last_low_node = self.count  # the last whose lowest pressure counts
        self.leg_length = 0.0
        self.peak_force = 0.0
        self.highest = -1e300  # the pressure at any node, so far
        self.lowest = 1e300
        self.highest_time = 0.0
        self.lowest_time = 0.0
        self.allocate(self.count + 1)
        self.set_steady(flow, friction_so_far)

    def allocate(self, size: int) -> None:
        """Make the arrays that a run changes."""
        self.grades = _ZERO * size
        self.flows_in = _ZERO * size
        self.flows_out = _ZERO * size
        self.cavities = _ZERO * size
        self.highs = _ZERO * size
        self.lows = _ZERO * size
        self.recent_highs = _ZERO * size
        self.recent_lows = _ZERO * size

    def set_steady(self, flow: float, friction_so_far: list[float]) -> None:
        """Fill the pipe with a steady flow."""
        for node in range(self.count + 1):
            self.grades[node] = self.start.grade - friction_so_far[node] * flow * abs(flow)
            self.flows_in[node] = flow
            self.flows_out[node] = flow
            self.highs[node] = self.grades[node]
            self.lows[node] = self.grades[node]
            self.recent_highs[node] = self.grades[node]
            self.recent_lows[node] = self.grades[node]

    def set_profile(self, shares: list[float], distances: list[float], statics: list[float]) -> None:
        """Give it the points to check, ends included, each with its share of the pipe's travel time."""
        self.point_shares = shares
        self.point_distances = distances
        self.point_statics = statics

    def spare_outlet(self, length: float) -> None:
        """Leave the nodes within this length of the end out of the lowest pressure."""
        edge = (self.distances[self.count] - length) * (1.0 + 1e-9)
        while self.last_low_node > 0 and self.distances[self.last_low_node] > edge:
            self.last_low_node -= 1

    def watch_force(self, leg_length: float, density: float) -> None:
        """Have `finish` track the force on a leg of this length, wherever it lies."""
        self.leg_length = min(leg_length, self.distances[self.count])
        self.density = density
        self.mean_flows = _ZERO * self.count
        self.momentum_gains = _ZERO * (self.count + 1)
        for reach in range(self.count):
            self.mean_flows[reach] = self.flows_out[reach]

    def reading(self) -> float:
        return self.flows_out[0]

    def advance(self) -> None:
        """Move the inner nodes on by one step, and send the end nodes their waves."""
        impedance = self.impedances[0]
        self.start_wave = self.grades[1] - impedance * self.flows_in[1]
        self.start_impedance = impedance + self.resistances[0] * abs(self.flows_in[1])
        forward = self.grades[0] + impedance * self.flows_out[0]
        forward_impedance = impedance + self.resistances[0] * abs(self.flows_out[0])
        vapor_pressure = self.vapor_pressure
        highest = -1e300
        lowest = 1e300
        for node in range(1, self.count):
            static = self.statics[node]
            impedance = self.impedances[node]
            resistance = self.resistances[node]
            backward = self.grades[node + 1] - impedance * self.flows_in[node + 1]
            backward_impedance = impedance + resistance * abs(self.flows_in[node + 1])
            next_forward = self.grades[node] + impedance * self.flows_out[node]
            next_impedance = impedance + resistance * abs(self.flows_out[node])
            flow = (forward - backward) / (forward_impedance + backward_impedance)
            grade = forward - forward_impedance * flow
            if grade - static < vapor_pressure or (self.has_boiled and self.cavities[node] > 0.0):
                grade = self.cavity_grade(node, grade, 1.0 / forward_impedance + 1.0 / backward_impedance)
                self.flows_in[node] = (forward - grade) / forward_impedance
                self.flows_out[node] = (grade - backward) / backward_impedance
            else:
                self.flows_in[node] = flow
                self.flows_out[node] = flow
            self.grades[node] = grade
            self.recent_highs[node] = max(self.recent_highs[node], grade)
            self.recent_lows[node] = min(self.recent_lows[node], grade)
            highest = max(highest, grade - static)
            if node <= self.last_low_node:
                lowest = min(lowest, grade - static)
            forward = next_forward
            forward_impedance = next_impedance
        self.step_highest = highest
        self.step_lowest = lowest
        self.end_wave = forward
        self.end_impedance = forward_impedance
        self.start.receive(self.start_wave, self.start_impedance)
        self.end.receive(forward, forward_impedance)

    def cavity_grade(self, node: int, full_grade: float, admittance: float) -> float:
        """Grow or fill a node's cavity, and return its grade. `full_grade` is what it would be with no cavity."""
        vapor_grade = self.vapor_pressure + self.statics[node]
        volume = self.cavities[node] + (vapor_grade - full_grade) * admittance * self.start.step
        if volume > 0.0:
            self.cavities[node] = volume
            self.has_boiled = True
            return vapor_grade
        grade = full_grade - self.cavities[node] / self.start.step / admittance
        self.cavities[node] = 0.0
        return grade

    def finish(self, time: float) -> None:
        """Take the grades that the end nodes settled on."""
        last = self.count
        self.grades[0] = self.start.grade
        self.grades[last] = self.end.grade
        self.flows_out[0] = (self.start.grade - self.start_wave) / self.start_impedance
        self.flows_in[last] = (self.end_wave - self.end.grade) / self.end_impedance
        self.note_end(0, self.start.is_exempt)
        self.note_end(last, self.end.is_exempt)
        if self.step_highest > self.highest + 0.01:  # a high that only repeats keeps its first time
            self.highest = self.step_highest
            self.highest_time = time
        if self.step_lowest < self.lowest - 0.01:
            self.lowest = self.step_lowest
            self.lowest_time = time
        if self.leg_length > 0.0:
            self.note_force()

    def note_end(self, node: int, is_exempt: bool) -> None:
        """Widen the envelope and this step's range of pressure to hold an end node's grade."""
        self.recent_highs[node] = max(self.recent_highs[node], self.grades[node])
        self.recent_lows[node] = min(self.recent_lows[node], self.grades[node])
        if not is_exempt:
            self.step_highest = max(self.step_highest, self.grades[node] - self.statics[node])
            self.step_lowest = min(self.step_lowest, self.grades[node] - self.statics[node])

    def note_force(self) -> None:
        """Find the leg whose liquid gained or lost most momentum in this step. The worst has one end at a node."""
        for reach in range(self.count):
            mean = 0.5 * (self.flows_out[reach] + self.flows_in[reach + 1])
            gain = (mean - self.mean_flows[reach]) * (self.distances[reach + 1] - self.distances[reach])
            self.momentum_gains[reach + 1] = self.momentum_gains[reach] + gain
            self.mean_flows[reach] = mean
        most = 0.0
        ahead = 1
        behind = 1
        for node in range(self.count + 1):
            place = min(self.distances[node] + self.leg_length, self.distances[self.count])
            while self.distances[ahead] < place:
                ahead += 1
            most = max(most, abs(self.momentum_gain_at(place, ahead) - self.momentum_gains[node]))
            place = max(self.distances[node] - self.leg_length, 0.0)
            while self.distances[behind] < place:
                behind += 1
            most = max(most, abs(self.momentum_gains[node] - self.momentum_gain_at(place, behind)))
        self.peak_force = max(self.peak_force, self.density * most / self.start.step)

    def momentum_gain_at(self, place: float, upper: int) -> float:
        """The running total of `note_force` at a place in the reach before the node `upper`."""
        share = (self.distances[upper] - place) / (self.distances[upper] - self.distances[upper - 1])
        return self.momentum_gains[upper] - share * (self.momentum_gains[upper] - self.momentum_gains[upper - 1])

    def start_period(self) -> None:
        """Add the recent envelope to that of the earlier periods, and start it anew."""
        for node in range(self.count + 1):
            self.highs[node] = max(self.highs[node], self.recent_highs[node])
            self.lows[node] = min(self.lows[node], self.recent_lows[node])
            self.recent_highs[node] = self.grades[node]
            self.recent_lows[node] = self.grades[node]

    def bound(self, node: int, sign: float, widening: float) -> float:
        """A node's highest grade if `sign` is 1, and minus its lowest if `sign` is −1.

        With a `widening` it is that of the recent envelope, widened on each side by that share of its range.
        """
        recent = self.recent_highs[node] if sign > 0.0 else -self.recent_lows[node]
        if widening > 0.0:
            return recent + widening * (self.recent_highs[node] - self.recent_lows[node])
        return max(recent, self.highs[node] if sign > 0.0 else -self.lows[node])

    def bound_at_point(self, point: int, sign: float, widening: float) -> float:
        """The same, as a pressure, at a point of the profile.

        An envelope can fall off a cliff between two nodes, as it does beside a reservoir. So the curve beyond the
        worse node is carried on too, and the worse of that and the straight line counts.
        """
        place = self.point_shares[point] * self.count
        near = min(int(place), self.count - 1)
        away = place - near
        direction = 1
        if self.bound(near + 1, sign, widening) > self.bound(near, sign, widening):
            near += 1
            away = 1.0 - away
            direction = -1
        worse = self.bound(near, sign, widening)
        fall = worse - self.bound(near + direction, sign, widening)
        if away < 1.0 and 0 <= near - direction <= self.count:
            slope = self.bound(near - direction, sign, widening) - worse
            bend = 0.0
            if 0 <= near - 2 * direction <= self.count:
                # A cliff on either side would pass for a bend, so the gentler of the two counts.
                slope_before = self.bound(near - 2 * direction, sign, widening) - worse - slope
                bend = max(min(fall - slope, slope - slope_before), 0.0)
            fall = min(fall, max(slope + 0.5 * (1.0 + away) * bend, 0.0))
        return worse - away * fall - sign * self.point_statics[point]

    def worst(self, sign: float, widening: float) -> float:
        """The highest pressure (`sign` 1), or minus the lowest. It leaves the place in `worst_distance`."""
        worst = -1e300
        first = 1 if self.start.is_exempt else 0
        last = self.count - 1 if self.end.is_exempt else self.count
        for node in range(first, (last if sign > 0.0 else min(last, self.last_low_node)) + 1):
            value = self.bound(node, sign, widening) - sign * self.statics[node]
            if value >= worst - 0.01:  # of equals, the one nearest the pipe's end
                worst = max(value, worst)
                self.worst_distance = self.distances[node]
        for point in range(1, len(self.point_shares) - 1):
            value = self.bound_at_point(point, sign, widening)
            if value > worst + 0.01:
                worst = value
                self.worst_distance = self.point_distances[point]
        return worst

    def bend_at(self, node: int, sign: float) -> float:
        """By how much `bound` at an inner node exceeds the mean of its neighbours', doubled."""
        return 2.0 * self.bound(node, sign, 0.0) - self.bound(node - 1, sign, 0.0) - self.bound(node + 1, sign, 0.0)

    def extreme(self, sign: float) -> tuple[float, str, float, float]:
        """The highest (`sign` 1) or lowest pressure, the pipe's name, the distance along it, and the time.

        An envelope that bends the same way at both ends of a reach is taken as a parabola, whose tip may lie inside.
        """
        worst = self.worst(sign, 0.0)
        for node in range(1, self.count - 1 if sign > 0.0 else min(self.count - 1, self.last_low_node)):
            bend = min(self.bend_at(node, sign), self.bend_at(node + 1, sign))
            here = self.bound(node, sign, 0.0) - sign * self.statics[node]
            rise = self.bound(node + 1, sign, 0.0) - sign * self.statics[node + 1] - here
            if 2.0 * abs(rise) < bend:
                tip = 0.5 + rise / bend
                if here + 0.5 * bend * tip * tip > worst + 0.01:
                    worst = here + 0.5 * bend * tip * tip
                    self.worst_distance = self.distances[node] + tip * (self.distances[node + 1] - self.distances[node])
        return sign * worst, self.name, self.worst_distance, self.highest_time if sign > 0.0 else self.lowest_time

    def envelope_points(self) -> list[tuple[float, float, float]]:
        """The distance, highest and lowest pressure of every node and every point of the profile."""
        points = []
        for node in range(self.count + 1):
            static = self.statics[node]
            high = self.bound(node, 1.0, 0.0) - static
            points.append((self.distances[node], high, -self.bound(node, -1.0, 0.0) - static))
        for point in range(1, len(self.point_shares) - 1):
            high = self.bound_at_point(point, 1.0, 0.0)
            points.append((self.point_distances[point], high, -self.bound_at_point(point, -1.0, 0.0)))
        return points
