"""What would mend a system that fails, and what could stand in for its new devices. Each is proven like the result."""

from __future__ import annotations

import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from hydrowiz.applications.hammer.advice import STRONGER_PIPE
from hydrowiz.applications.hammer.system import inputs, orders
from hydrowiz.applications.hammer.system.assumptions import some
from hydrowiz.applications.hammer.system.model import Progress, designed, plant_of
from hydrowiz.applications.hammer.system.orders import Order
from hydrowiz.applications.hammer.system.problem import Problem
from hydrowiz.applications.hammer.system.questions import EXEMPT, MIN_PRESSURE
from hydrowiz.applications.hammer.system.search import Search
from hydrowiz.applications.hammer.system.siting import failing_origins
from hydrowiz.applications.hammer.system.wording import Solved, node_words, pieces_words, sentence
from hydrowiz.equipment.assumptions import narrower_ranges
from hydrowiz.errors import InputError, listed
from hydrowiz.forms.case import Case
from hydrowiz.results.result import Cure, Result
from hydrowiz.study.search import least_passing
from hydrowiz.transient import Close, Draw, Open, Start, Trip
from hydrowiz.units import kinds, si
from hydrowiz.units.display import rounded_up

_LONGEST_STROKE, _LONGEST_RAMP = 120.0, 120.0  # s
_HEAVIEST_FLYWHEEL, _MOST_FLYWHEELS = 100.0, 6  # times a set's own inertia; and on so many pumps
_AIR_VALVE_VACUUM, _BORNE_VACUUM = 0.3 * si.BAR, 0.5 * si.BAR
_MOST_PIPES, _MOST_PIPES_TO_REDESIGN = 1000, 60  # past which a cure would take many times as long as the result


class _Lever(NamedTuple):
    """A figure of some `events` that makes them gentler as it grows from `least` to `most`."""

    events: Collection[str]
    least: float
    most: float
    changes: Callable[[float], dict[str, str]]
    words: Callable[[float], str]


def cures(solved: Solved, ordered: Sequence[Order], result: Result) -> list[Cure]:
    """For a case that passes, what else would serve. For one that fails, what would mend it."""
    fails, count = result.status == "fails", len(solved.plant.places.network.pipes)
    if not fails and not solved.new_pieces:
        return []
    found = list(_gentler_events(solved, fails=fails)) if count <= _MOST_PIPES else []
    if count <= _MOST_PIPES_TO_REDESIGN:
        found += _other_devices(solved, ordered)
        found += _more_latitude(solved) if fails else _milder_conditions(solved, ordered)
    faults = {check.code for check in result.checks if not check.passed}
    if "fatigue_cycle" in faults:
        found.append(_gentler_start(solved))
    if faults & {"fatigue", "fatigue_cycle"}:
        found.append(STRONGER_PIPE)
    if "slam" in faults:
        found.append(Cure(message="Fit a check valve that shuts sooner, such as a spring-loaded nozzle check."))
    if fails and not any(found):
        words = "If the pipes can stand it, widen min_pressure or max_pressure, or name the nodes that fail in exempt."
        found.append(Cure(message=f"{words} Or name other sites, or allow more devices."))
    return [cure for cure in found if cure]


def steady_cures(case: Case, problem: Problem, pressures: Mapping[str, float]) -> list[Cure]:
    """For nodes that are out of bounds before any event."""
    vapor, found = problem.state.system.liquid.vapor_pressure, []
    if low := [node for node in problem.outside if vapor < pressures[node] < problem.nodes[node].low]:
        names = "; ".join(dict.fromkeys((*(case[EXEMPT] or ()), *low)))
        words = (
            f"If the liquid must only not boil at {some(map(node_words, low))}, exempt {'them' if low[1:] else 'it'}."
        )
        found.append(Cure({EXEMPT.key: names}, message=words))
    if any(pressures[node] <= vapor for node in problem.outside):
        found.append(Cure(message="A line that boils cannot run full. Check the elevations, the levels and the pumps."))
    if any(pressures[node] > problem.nodes[node].high for node in problem.outside):
        found.append(Cure(message="Use stronger pipe where the pressure is too high, or lower it. Check the ratings."))
    return found


def _problem(case: Case) -> Problem | None:
    """That of a changed case; None if the change makes no sense."""
    try:
        problem = None if case.faults() else inputs.problem_of(case)
    except InputError:
        return None
    return problem if problem and not problem.outside else None


def _designed(case: Case, changes: Mapping[str, str], without: Sequence[str] = ()) -> Solved | None:
    """The changed case, if it passes."""
    problem = _problem(varied := case.varied(changes, without))
    solved = Solved(varied, *designed(varied, problem)) if problem else None
    return solved if solved and not orders.faults_of(solved, orders.orders_of(solved)) else None


def _outcome(solved: Solved) -> str:
    if not solved.new_pieces:
        return "the installed protection passes" if solved.design.pieces else "no protection is needed"
    return f"{pieces_words(solved.new_pieces)} would do"


def _tried(case: Case, lead: str, changes: Mapping[str, str], without: Sequence[str] = ()) -> Cure | None:
    found = _designed(case, changes, without)
    return found and Cure(changes, without, message=f"{lead}, {_outcome(found)}.")


def _levers(solved: Solved, failing: Collection[str]) -> Iterator[_Lever]:
    """Slower valves, a start ramp, and flywheels, each for the events that fail and that it bears on."""
    problem, show, tables = solved.plant.problem, solved.case.show, inputs.in_tables(solved.case)
    events = [event for event in problem.events if event.name in failing]
    for of_kind, longest, words in (
        ((Close, Open, Draw), _LONGEST_STROKE, "a stroke of {} at {}"),
        ((Start,), _LONGEST_RAMP, "a start ramp of {} for {}"),
    ):
        # Of a stroke in stages, only the last is slowed.
        rows = {
            (event.name, action.target): (row, action.duration)
            for event in events
            for row, action in sorted(zip(event.rows, event.bare[0].actions, strict=False), key=lambda pair: pair[1].at)
            if isinstance(action, of_kind)
        }
        if rows:
            yield _slower(solved, rows, longest, words)
    tripping = {event.name: [a.target for a in event.bare[0].actions if isinstance(a, Trip)] for event in events}
    pumps = {name: problem.pumps[name] for names in tripping.values() for name in names}
    if not 0 < len(pumps) <= _MOST_FLYWHEELS or not all(pump.inertia for pump in pumps.values()):
        return

    def inertia(name: str, times: float) -> float:
        return show.to_si(rounded_up(show.number(times * pumps[name].inertia, kinds.INERTIA)), kinds.INERTIA)

    def changes(times: float) -> dict[str, str]:
        found, count = {}, tables.count("pumps")
        for name, pump in pumps.items():
            if not (row := pump.key):
                count += 1
                row = f"pumps.{count}"
                found[f"{row}.name"] = problem.labels[name].name
            found[f"{row}.inertia"] = show.typed(inertia(name, times), kinds.INERTIA)
        return found

    def flywheels(times: float) -> str:
        sizes = listed(dict.fromkeys(show(inertia(name, times), kinds.INERTIA) for name in pumps), "and")
        names = some(problem.labels[name].name for name in pumps)
        return f"a flywheel that brings the inertia of {names} to {sizes} ({show.figure(times, 2)} times the set's own)"

    yield _Lever([name for name, names in tripping.items() if names], 1.0, _HEAVIEST_FLYWHEEL, changes, flywheels)


def _slower(solved: Solved, rows: Mapping[tuple[str, str], tuple[str, float]], longest: float, words: str) -> _Lever:
    show, labels = solved.case.show, solved.plant.problem.labels
    return _Lever(
        {event for event, _ in rows},
        max(min(duration for _, duration in rows.values()), 0.1),
        longest,
        lambda time: {f"{row}.duration": show.typed(max(time, own), kinds.TIME) for row, own in rows.values()},
        lambda time: words.format(show(time, kinds.TIME), some(labels[target].name for _, target in rows)),
    )


def _least_setting(solved: Solved, lever: _Lever) -> float | None:
    """The least, to two digits, at which its events pass with nothing but what is installed."""

    @cache
    def excess(setting: float) -> float:
        changes = inputs.as_asked(solved.case, lever.changes(setting))
        if not changes or not (problem := _problem(varied := solved.case.varied(changes))):
            return math.inf
        problem = problem._replace(events=[event for event in problem.events if event.name in lever.events])
        return Search(plant_of(varied, problem, Progress(varied)), lambda *_: None).excess_as_it_stands()

    if lever.least >= lever.most or excess(lever.most) > 0:
        return None
    guess = math.sqrt(lever.least * lever.most)
    least = least_passing(lambda setting: min(excess(rounded_up(setting)), 1.0), lever.least, lever.most, guess, 0.1)
    return least and rounded_up(least)


def _gentler_events(solved: Solved, *, fails: bool) -> Iterator[Cure | None]:
    """Each lever alone, if it bears on all that fails. Else all that help, together."""
    design, case = solved.design, solved.case
    failing = {name for name, own in design.study.by_event(design.before or design.verdict).items() if not own.passes}
    settings = [(lever, found) for lever in _levers(solved, failing) if (found := _least_setting(solved, lever))]
    groups = [[pair] for pair in settings if failing <= set(pair[0].events)] or [settings]
    for group in filter(None, groups):
        is_whole = failing <= {name for lever, _ in group for name in lever.events}
        if is_whole or (fails and len(solved.plant.places.network.pipes) <= _MOST_PIPES_TO_REDESIGN):
            changes = {key: text for lever, setting in group for key, text in lever.changes(setting).items()}
            lead = "With " + listed([lever.words(setting) for lever, setting in group], "and")
            yield _tried(case, lead, inputs.as_asked(case, changes))


def _gentler_start(solved: Solved) -> Cure | None:
    """The first of a few ramps that leaves a design room for its cycle of fatigue."""
    events = solved.plant.problem.events
    starts = [event.name for event in events if all(isinstance(action, Start) for action in event.bare[0].actions)]
    tries = (
        _tried(solved.case, f"With {lever.words(ramp)}", inputs.as_asked(solved.case, lever.changes(ramp)))
        for lever in _levers(solved, starts)
        for ramp in (5.0, 15.0, 45.0, _LONGEST_RAMP)
        if ramp > lever.least
    )
    return next(filter(None, tries), None)


def _other_devices(solved: Solved, ordered: Sequence[Order]) -> Iterator[Cure | None]:
    """A relief valve, air valves, a one-way tank or a further vessel, sized beside what is installed."""
    case, plant, design = solved.case, solved.plant, solved.design
    stands, siting = design.before or design.verdict, Search(plant, lambda *_: None).siting
    failing = [finding for finding in stands.findings if finding.excess > 0]
    high, low = (siting.worst_nodes(failing, is_upper=is_upper) for is_upper in (True, False))
    installed, have = [order for order in ordered if not order.piece.is_new], {p.kind for p in solved.new_pieces}

    def sized(kind: str, nodes: Sequence[str], limit: Mapping[str, str], caution: str = "") -> Cure | None:
        rows = orders.as_rows(installed)
        for number, node in enumerate(nodes, len(installed) + 1):
            rows |= {f"devices.{number}.kind": kind, f"devices.{number}.at": node}
        found = _designed(case, {**limit, **rows}, ("devices",)) if nodes and have != {kind} else None
        if not found or not found.new_pieces:
            return None
        every = orders.orders_of(found)
        new = listed([f"{pieces_words([one.piece])} ({one.line})" for one in every if one.piece.is_new], "and")
        words = (
            f"with {new}{''.join(f' and a lowest pressure of {text}' for text in limit.values())}, the system passes"
        )
        return Cure({**limit, **orders.as_rows(every)}, ("devices",), message=f"{sentence(words)} {caution}".strip())

    origins = list(dict.fromkeys(node for one in failing for node in plant.places.origins(one.scenario.event)))
    rising = [node for node in origins if plant.places.takes_a_device(node) and plant.events.sites[node].rises]
    shared = plant.places.meeting_point(rising)
    for nodes in (
        dict.fromkeys((tuple(shared), tuple(rising[: plant.problem.max_devices]), tuple(high[:1]))) if high else ()
    ):
        if cure := sized("relief valve", nodes, {}, "" if plant.bears_air else "Lead its outlet to a closed drain."):
            yield cure
            break
    if low and plant.bears_air and not rising:
        vacuum = plant.atmosphere - _AIR_VALVE_VACUUM
        limit = {MIN_PRESSURE.key: case.show.typed(vacuum, kinds.PRESSURE, 3)} if case[MIN_PRESSURE] > vacuum else {}
        caution = "Drinking water should not rely on air valves."
        yield sized("air valve", low[:1], limit, caution) or sized(
            "air valve", low[:3] if low[1:] else (), limit, caution
        )
        yield sized("one-way tank", low[:1], {})
    if installed and not design.verdict.passes:
        yield next(filter(None, (sized("vessel", [node], {}) for node in siting.sites(failing)[:2])), None)


def _more_latitude(solved: Solved) -> Iterator[Cure | None]:
    """For a case that fails: what the search was not allowed to do."""
    case, problem = solved.case, solved.plant.problem
    if problem.devices:
        yield _tried(case, "In place of the devices that are listed", {}, ("devices",))
        return
    if problem.sites:
        yield _tried(case, "With the sites left open", {}, ("sites",))
    origins = sum(map(len, failing_origins(solved.plant, solved.design.before or solved.design.verdict)))
    if len(solved.new_pieces) == problem.max_devices or origins > problem.max_devices:
        more = str(problem.max_devices + 3)
        yield _tried(case, f"With max_devices raised to {more}", {"max_devices": more})
    vacuum, lowest = solved.plant.atmosphere - _BORNE_VACUUM, solved.design.verdict.margins["lowest"]
    if lowest.excess > 0 and case[MIN_PRESSURE] > vacuum > 2 * problem.state.system.liquid.vapor_pressure:
        least = case.show.typed(vacuum, kinds.PRESSURE, 2)
        yield _tried(case, f"If the pipes can stand {least}", {MIN_PRESSURE.key: least})


def _milder_conditions(solved: Solved, ordered: Sequence[Order]) -> Iterator[Cure]:
    """Each assumption that costs a size."""

    def volume(design: Solved) -> float:
        return sum(piece.sizing.trials[0].choice.volume for piece in design.new_pieces if piece.sizing)

    account = next((order.account for order in ordered if order.piece.is_new and order.account), None)
    for lead, changes in narrower_ranges(account) if account else ():
        found = _designed(solved.case, changes)
        if found and len(found.new_pieces) <= len(solved.new_pieces) and volume(found) < 0.95 * volume(solved):
            yield Cure(changes, message=f"{lead}, {_outcome(found)}.")
