"""From a system's answers to its design, and the checks that need no simulation."""

from __future__ import annotations

import math
from collections.abc import Iterator

from hydrowiz.applications.hammer.system.pieces import Plant
from hydrowiz.applications.hammer.system.places import Places
from hydrowiz.applications.hammer.system.problem import AirValveRow, OneWayTankRow, Problem, SurgeTankRow
from hydrowiz.applications.hammer.system.search import Search
from hydrowiz.applications.hammer.system.sizing import Design
from hydrowiz.applications.hammer.system.wording import node_words, piece_words
from hydrowiz.applications.questions.keys import FLUID
from hydrowiz.data import interpolate
from hydrowiz.equipment.keys import SPECIFIC_GRAVITY
from hydrowiz.equipment.requirement import at_least, at_most
from hydrowiz.forms.case import Case
from hydrowiz.physics.liquids import bears_air
from hydrowiz.results.result import Check, Value
from hydrowiz.study.event_set import EventSet, Incident
from hydrowiz.study.fatigue import a_range_from
from hydrowiz.study.grid import LEAST_ERROR
from hydrowiz.study.verdict import Verdict
from hydrowiz.transient import Limit, Start, Trip
from hydrowiz.units import kinds

_HALF_A_STAGE = 40  # runs
_TROUGH_RANGE = 0.97  # of the range that fatigue allows. The rest is for the start, which a new design changes
_MOST_REDESIGNS = 3
_TOUCHING = 10.0  # Pa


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


def designed(case: Case, problem: Problem) -> tuple[Plant, Design]:
    """If a design leaves a plastic pipe too wide a range from a pump's start to its stop, the stop is held higher."""
    progress = Progress(case)

    def search(problem: Problem) -> tuple[Plant, Design]:
        plant = plant_of(case, problem, progress)
        return plant, Search(plant, progress.stage).design()

    plant, design = search(problem)
    for _ in range(_MOST_REDESIGNS):
        start, cycle = _events_with(plant, design, Start), _cycle_check(plant, design)
        if not start or not cycle or cycle.passed or not design.verdict.passes:
            break
        troughs = Limit(False, -math.inf, a_range_from(design.study, start, -_TROUGH_RANGE))
        state = problem.state._replace(limits={**problem.state.limits, "fatigue_trough": troughs})
        events = [one._replace(state=state) if one.state is problem.state else one for one in problem.events]
        again = search(problem._replace(state=state, events=events))
        if not again[1].verdict.passes:
            break
        plant, design = again
    progress.stage("", 1.0, 1.0)
    return plant, design


def _events_with(plant: Plant, design: Design, kind: type) -> Verdict | None:
    """The verdict on the events that have such an action."""
    findings = [one for one in design.verdict.findings if any(isinstance(a, kind) for a in one.scenario.event.actions)]
    return Verdict(findings) if findings else None


def _cycle_check(plant: Plant, design: Design) -> Check | None:
    """A pump's start and its stop are one cycle of fatigue: the highest of the one, less the lowest of the other."""
    start, stop = (_events_with(plant, design, kind) for kind in (Start, Trip))
    if "fatigue" not in design.study.limits or not start or not stop or design.verdict.boiled:
        return None
    ranges = []
    for pipe, _, _, allowed in design.study.limits["fatigue"].stretches:
        (distances, highest, _), low = start.envelope(pipe), stop.envelope(pipe)
        widest = max(
            high - interpolate(low.distances, low.lowest, at) for at, high in zip(distances, highest, strict=True)
        )
        ranges.append((widest / allowed, widest, allowed, pipe))
    share, widest, allowed, pipe = max(ranges)
    value = Value("Range of pressure, start to stop", widest, kinds.DIFFERENCE)
    check = at_most("fatigue_cycle", value, allowed, f"in pipe {plant.problem.labels[pipe].name}")
    return check._replace(passed=share <= 1 - LEAST_ERROR)


def pipeless_faults(plant: Plant, verdict: Verdict) -> list[Check]:
    """A study watches the pipes. Of the nodes that have none, this is the one furthest past each of its bounds."""
    worst: dict[str, tuple[float, Check]] = {}
    nodes = plant.places.without_pipes()
    for finding in (one for one in verdict.findings if not one.boiled):
        event = finding.scenario.event
        spared = plant.events.beginning[event].limits["lowest"].nodes
        for node in nodes:
            (lowest, peak), (low, high) = finding.run.pressure_range(node), plant.problem.nodes[node]
            low, where = spared.get(node, low), f"at {node_words(node)} in “{plant.events.name_of[event]}”"
            for past, check in (
                (peak - high, at_most("peak", Value("Highest pressure", peak, kinds.PRESSURE), high, where)),
                (low - lowest, at_least("lowest", Value("Lowest pressure", lowest, kinds.PRESSURE), low, where)),
            ):
                if past > worst.get(check.code, (_TOUCHING,))[0]:
                    worst[check.code] = past, check._replace(passed=False)
    return [check for _, check in worst.values()]


def other_checks(plant: Plant, design: Design) -> Iterator[Check]:
    """Nodes with no pipe, a cycle of fatigue, each known check valve's slam, and air on a liquid that bears none."""
    yield from pipeless_faults(plant, design.verdict)
    if cycle := _cycle_check(plant, design):
        yield cycle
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
    lows = [problem.nodes[piece.row.at].low for piece in design.pieces if isinstance(piece.row, AirValveRow)]
    if lows and not plant.bears_air:
        yield at_least("air_in_liquid", Value("Lowest pressure allowed", min(lows), kinds.PRESSURE), plant.atmosphere)
    for piece in design.pieces if not plant.bears_air else ():
        if isinstance(piece.row, SurgeTankRow | OneWayTankRow):
            value = Value("Pressure over an open tank", plant.atmosphere, kinds.PRESSURE)
            yield at_least("open_tank", value, plant.atmosphere, f"the {piece_words(piece)}")._replace(passed=False)
