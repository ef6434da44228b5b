"""Hold the envelopes of a run against a limit, at every point of its mesh and at stations between them."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from hydrowiz.transient.kernel import parts, pipes

if TYPE_CHECKING:
    from hydrowiz.transient.kernel.parts import Floats

FIELDS = 6  # of a place: its pipe, its share of that pipe's travel time, distance, static, steady grade and limit
UNMOVED = 1.0  # Pa: a pressure that stays this near the steady one has not moved
TOUCHING = 10.0  # Pa: a steady line that is a millimetre of head past a limit only touches it


class Bound(parts.Part):
    """One limit on one mesh. `sign` is 1 for a highest pressure, and −1 for a lowest.

    `places` are first the mesh's own points, then up to number `watched` the stations that matter most, then the rest.
    Inside this class every grade is multiplied by the sign, so that more is always worse. A bound that `is_range`
    is on the distance between the two sides of the envelope.
    """

    def __init__(self, sign: float, places: Any, points: int, watched: int, is_range: bool) -> None:
        self.sign = sign
        self.is_range = is_range
        self.places = self.keep(places)
        self.points = points
        self.watched = watched
        self.count = len(places) // FIELDS

    def ceiling(self, place: int) -> float:
        """The grade that a place may reach, or its range."""
        if self.is_range:
            return self.places[FIELDS * place + 5]
        return self.sign * (self.places[FIELDS * place + 5] + self.places[FIELDS * place + 3])

    def steady(self, place: int) -> float:
        """What is held against the ceiling at a place, before anything moves."""
        return 0.0 if self.is_range else self.sign * self.places[FIELDS * place + 4]

    def reached(self, place: int, mesh: pipes.Mesh, envelope: Floats, sign: float) -> float:
        """What one side of an envelope, on any mesh, gives at a place.

        An envelope can fall off a cliff between two points, as it does beside a reservoir. So the curve beyond the
        worse point is carried on too, and the worse of that and the straight line counts.
        """
        pipe = int(self.places[FIELDS * place])
        side = 0 if sign > 0.0 else mesh.size
        first = side + mesh.firsts[pipe]
        last = side + mesh.firsts[pipe + 1] - 1
        position = self.places[FIELDS * place + 1] * (last - first)
        near = int(position + 1e-9)
        near = min(first + near, last - 1)
        away = position - (near - first)
        steady = sign * self.places[FIELDS * place + 4]
        moved = envelope[near] + envelope[near + 1] - sign * (mesh.grades[near - side] + mesh.grades[near + 1 - side])
        if moved < UNMOVED:
            return steady  # which is known exactly
        direction = 1
        if envelope[near + 1] > envelope[near]:
            near += 1
            away = 1.0 - away
            direction = -1
        worse = envelope[near]
        fall = worse - envelope[near + direction]
        if 1e-9 < away < 1.0 - 1e-9 and first <= near - direction <= last:
            slope = envelope[near - direction] - worse
            bend = 0.0
            if first <= near - 2 * direction <= last:
                # A cliff on either side would pass for a bend, so the gentler of the two counts.
                bend = max(min(fall - slope, 2.0 * slope + worse - envelope[near - 2 * direction]), 0.0)
            fall = min(fall, max(slope + 0.5 * (1.0 + away) * bend, 0.0))
        return max(worse - away * fall, steady)

    def figure(self, place: int, mesh: pipes.Mesh, envelope: Floats) -> float:
        """What is held against the ceiling at a place."""
        grade = self.reached(place, mesh, envelope, self.sign)
        return grade + self.reached(place, mesh, envelope, -self.sign) if self.is_range else grade

    def excess(self, mesh: pipes.Mesh, envelope: Floats, count: int) -> float:
        """By how many Pa an envelope is past the limit, at the worst of the first `count` places."""
        worst = -1e300
        for place in range(count):
            worst = max(worst, self.figure(place, mesh, envelope) - self.ceiling(place))
        return worst

    def judge(
        self, fine: pipes.Waves, coarse: pipes.Waves | None, least: float, blur: float
    ) -> tuple[int, float, float, float, float]:
        """The place nearest to the limit, its pressure and error, and the excess anywhere at worst and at best.

        The error at a place is twice the change from the `coarse` run, and at least the share `blur` of the swing
        there. No finer grid brings it under the share `least`, or under what is feared after a jolt. A place that
        has not moved toward the limit has no error. An excess is a share of the room that the steady line had.
        """
        nearest = 0
        nearest_over = -1e300
        pressure = nearest_error = 0.0
        at_worst = at_best = -1.0
        hope = (blur - least) * fine.swing()  # a coarse grid may misjudge a quiet place by its share of any swing
        for place in range(self.count):
            grade = self.figure(place, fine.mesh, fine.whole)
            over = grade - self.ceiling(place)
            steady = self.steady(place)
            error = 0.0
            if grade - steady > UNMOVED or over > TOUCHING:
                swing = grade if self.is_range else grade + self.reached(place, fine.mesh, fine.whole, -self.sign)
                lasting = min(least * swing, grade - steady)
                change = blur * swing
                if fine.doubt > 0.0:
                    lasting = max(lasting, self.figure(place, fine.mesh, fine.feared) - grade)
                if coarse is not None:
                    change = 2.0 * abs(grade - self.figure(place, coarse.mesh, coarse.whole))
                error = max(lasting, change, min(blur * swing, grade - steady))
                room = max(self.ceiling(place) - steady, UNMOVED)
                at_worst = max(at_worst, (over + error) / room)
                at_best = max(at_best, (over + lasting - max(change, hope)) / room)
            # Of equals a point of the mesh counts before a station, and then the one nearest its pipe's end.
            if over > nearest_over + (-0.01 if place < self.points else UNMOVED):
                nearest = place
                nearest_over = over
                pressure = grade if self.is_range else self.sign * grade - self.places[FIELDS * place + 3]
                nearest_error = error
        return nearest, pressure, nearest_error, at_worst, at_best

    def place(self, place: int) -> tuple[int, float, float, float]:
        """The number of a place's pipe, its share of that pipe's travel time, its distance, and its limit."""
        start = FIELDS * place
        return int(self.places[start]), self.places[start + 1], self.places[start + 2], self.places[start + 5]

    def worst_by_pipe(self, waves: pipes.Waves) -> list[float]:
        """By how many Pa each pipe is past the limit, at its worst place."""
        worst = [float("-inf")] * (len(waves.mesh.first_points) - 1)
        for place in range(self.count):
            pipe = int(self.places[FIELDS * place])
            grade = self.figure(place, waves.mesh, waves.whole)
            over = grade - self.ceiling(place)
            if over <= TOUCHING and grade - self.steady(place) <= UNMOVED:
                over = min(over, 0.0)
            worst[pipe] = max(worst[pipe], over)
        return worst

    def along(self, waves: pipes.Waves, pipe: int) -> list[tuple[float, float, float]]:
        """The distance, and the highest and lowest pressure, of each watched place on a pipe."""
        found = []
        for place in range(self.watched):
            if self.places[FIELDS * place] == pipe:
                static = self.places[FIELDS * place + 3]
                highest = self.reached(place, waves.mesh, waves.whole, 1.0) - static
                lowest = -self.reached(place, waves.mesh, waves.whole, -1.0) - static
                found.append((self.places[FIELDS * place + 2], highest, lowest))
        return sorted(found)


class Bounds(parts.Part):
    """Any number of bounds as a chain, which a run can follow without the GIL."""

    def __init__(self, bounds: list[Bound]) -> None:
        self.first = bounds[0]
        self.rest = Bounds(bounds[1:]) if len(bounds) > 1 else None

    def excess(self, mesh: pipes.Mesh, envelope: Floats, at_stations: bool) -> float:
        """By how many Pa an envelope is past the worst of them, at the mesh's points or at the watched stations too."""
        own = self.first.excess(mesh, envelope, self.first.watched if at_stations else self.first.points)
        return own if self.rest is None else max(own, self.rest.excess(mesh, envelope, at_stations))
