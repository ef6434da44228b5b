"""From a system's answers to its design, and the checks that need no simulation."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hydrowiz.applications.hammer.system.pieces import Piece, Plant
from hydrowiz.applications.hammer.system.places import Places
from hydrowiz.applications.hammer.system.problem import AirValveRow, Problem
from hydrowiz.applications.questions.keys import FLUID
from hydrowiz.equipment.keys import SPECIFIC_GRAVITY
from hydrowiz.equipment.requirement import at_least, at_most
from hydrowiz.forms.case import Case
from hydrowiz.physics.liquids import bears_air
from hydrowiz.results.result import Check, Value
from hydrowiz.study.event_set import EventSet, Incident
from hydrowiz.transient import Trip
from hydrowiz.units import kinds

_HALF_A_STAGE = 40  # runs


class Progress:
    """Tells the face how far a search is. Nobody knows how many runs a stage will take, so each moves it on by less."""

    def __init__(self, case: Case) -> None:
        self._case, self._words, self._start, self._end, self._share, self._runs = case, "", 0.0, 0.0, 0.0, 0

    def stage(self, words: str, start: float, end: float) -> None:
        """Begin a stage, which lies between two shares of the whole. With no `words` the search is over."""
        self._words, self._start, self._end, self._runs = words, max(start, self._share), max(end, self._share), -1
        self.on_run()

    def on_run(self) -> None:
        """Note that a run has ended."""
        self._runs += 1
        if self._words:
            self._share = self._start + (self._end - self._start) * self._runs / (self._runs + _HALF_A_STAGE)
            self._case.progress(self._words, self._share)


def plant_of(case: Case, problem: Problem, progress: Progress) -> Plant:
    """The problem, ready to be studied."""
    places, incidents = Places(problem), []
    for event in problem.events:
        discharges = frozenset(places.ends[one.target][1] for one in event.bare[0].actions if isinstance(one, Trip))
        incidents.append(Incident(event.name, event.bare, event.with_vessel, *event.state, discharges))
    events = EventSet(*problem.state, incidents, problem.ranges, problem.duration, case.cancel, progress.on_run)
    takes_air = bears_air(case[FLUID], case[SPECIFIC_GRAVITY])
    return Plant(problem, events, places, case.atmosphere, takes_air)


def other_checks(plant: Plant, pieces: Sequence[Piece]) -> Iterator[Check]:
    """The slam of each known check valve whose pump trips, and any air valve on a liquid that must not meet air."""
    problem, density = plant.problem, plant.problem.state.system.liquid.density
    tripped = {
        action.target for event in problem.events for action in event.bare[0].actions if isinstance(action, Trip)
    }
    for name, pump in problem.pumps.items():
        if name in tripped and pump.reverse_velocity is not None:
            node = plant.places.ends[name][1]
            speed = plant.places.surroundings(node).wave_speed * (1 + problem.ranges.wave_speed)
            peak = plant.steady(node) + density * speed * pump.reverse_velocity
            value = Value("Peak of the check valve's slam", peak, kinds.PRESSURE)
            yield at_most("slam", value, problem.nodes[node].high, f"pump {problem.labels[name].name}")
    lows = [problem.nodes[piece.row.at].low for piece in pieces if isinstance(piece.row, AirValveRow)]
    if lows and not plant.bears_air:
        yield at_least("air_in_liquid", Value("Lowest pressure allowed", min(lows), kinds.PRESSURE), plant.atmosphere)
