"""A system's pictures: its maps, the grade lines from the event to the worst point, and pressures against time."""

from __future__ import annotations

from collections.abc import Sequence

from hydrowiz.applications.hammer.system.maps import map_of
from hydrowiz.applications.hammer.system.pieces import Piece, protection_of
from hydrowiz.applications.hammer.system.places import Leg
from hydrowiz.applications.hammer.system.wording import Solved, node_words
from hydrowiz.physics.pipes.profile import Profile
from hydrowiz.results.result import Block, Notes, Plot, Series
from hydrowiz.study.verdict import Margin, Scenario, Verdict
from hydrowiz.transient import Duration
from hydrowiz.units import kinds, si

_STRETCHES = 200  # of a curve, each of which keeps its highest and lowest point
_MOST_NAMES = 8  # along a way


def plots(solved: Solved) -> list[Block]:
    """With the design first, and then as the system stands."""
    design, margin = solved.design, _governing(solved)
    installed = [piece for piece in design.pieces if not piece.is_new]
    title = "With the design" if design.verdict.passes else "With the best that was found"
    blocks: list[Block] = [map_of(solved, title if design.before else "As it stands", design.verdict, design.pieces)]
    if design.before:
        blocks.append(map_of(solved, "As it stands", design.before, installed))
    assert margin.place
    name, places = solved.event_name(margin.scenario), solved.plant.places
    start, legs = _way(solved, margin)
    blocks.append(
        _profile(solved, f"Grade lines in “{name}”", start, legs, design.study.by_event(design.verdict)[name])
    )
    if design.before:
        before = design.study.by_event(design.before)[name]
        blocks.append(_profile(solved, "Grade lines as the system stands", start, legs, before))
    origin, worst = (places.origins(margin.scenario.event) or [start])[0], places.nearest_node(margin.place)
    usual = [*(piece.row.at for piece in solved.new_pieces[:1]), places.site_near(worst) or worst, origin]
    nodes = list(dict.fromkeys([*list(dict.fromkeys(usual))[:2], *(solved.case.get("plot_nodes") or ())]))
    blocks += _histories(solved, margin.scenario, nodes, installed)
    way = [start, *(leg.to for leg in legs)]
    way = way if len(way) <= _MOST_NAMES else [*way[: _MOST_NAMES // 2], "…", *way[-_MOST_NAMES // 2 :]]
    notes = [f"The grade lines run along {' → '.join(way)}, and hold the extremes of every run of the event."]
    if words := solved.condition(margin.scenario):
        notes.append(f"The pressures against time are drawn with {words}.")
    if (design.before or design.verdict).boiled:
        notes.append("Once the liquid has parted, the peaks as its cavities collapse are only rough.")
    return [*blocks, Notes("", notes)]


def _governing(solved: Solved) -> Margin:
    """The pressure that fails; else that which sets a size, or that which comes nearest to its limit."""
    design = solved.design
    margins = [margin for _, margin in solved.judged(design.verdict, design.pieces) if margin.place]
    if not design.verdict.passes:
        return margins[0]
    if design.before:
        name = solved.event_name(next(iter(design.too_small.values()), design.before).worst.scenario)
        margins = [margin for margin in design.study.by_event(design.verdict)[name].margins.values() if margin.place]
    return max(margins, key=lambda margin: margin.excess)


def _way(solved: Solved, margin: Margin) -> tuple[str, list[Leg]]:
    """From where the event begins to the worst point, and on from there to the farthest tank or else the nearest."""
    assert margin.place
    places, pipe, tanks = solved.plant.places, margin.place.pipe, solved.plant.problem.tanks
    near = places.nearest_node(margin.place)
    back = places.way(near, places.origins(margin.scenario.event))
    start = back[-1].to if back else near
    legs = places.way(start, places.ends[pipe])
    legs.append(Leg(pipe, places.ends[pipe][(legs[-1].to if legs else start) == places.ends[pipe][0]]))
    passed = {leg.link for node in (start, *(leg.to for leg in legs[:-1])) for leg in places.legs[node]}
    goals = [[tank] for tank in sorted(tanks)] if len(tanks) <= _MOST_NAMES else [list(tanks)]
    onward = (places.way(legs[-1].to, goal, passed) for goal in goals)
    return start, [*legs, *max(onward, key=lambda way: sum(places.length(leg.link) for leg in way))]


def _profile(solved: Solved, title: str, start: str, legs: Sequence[Leg], verdict: Verdict) -> Plot:
    plant, show = solved.plant, solved.case.show
    places, weight = plant.places, plant.problem.state.system.liquid.density * si.GRAVITY
    steady = plant.events.beginning[verdict.worst.scenario.event].simulator.steady.pressures
    curves: dict[str, list[tuple[float, float]]] = {
        name: [] for name in ("highest", "lowest", "steady", "pipe", "limit")
    }
    so_far, node = 0.0, start
    for link, to in legs:
        if length := places.length(link):
            envelope, is_forward = verdict.envelope(link), places.ends[link][0] == node
            limit = min(plant.problem.nodes[end].high for end in (node, to))
            for distance, high, low in list(zip(*envelope, strict=True))[:: 1 if is_forward else -1]:
                share = distance / length if is_forward else 1 - distance / length
                level = plant.elevation(node) + share * (plant.elevation(to) - plant.elevation(node))
                pressures = high, low, steady[node] + share * (steady[to] - steady[node]), plant.atmosphere, limit
                for points, pressure in zip(curves.values(), pressures, strict=True):
                    points.append((so_far + share * length, level + (pressure - plant.atmosphere) / weight))
        so_far, node = so_far + length, to
    series = [
        Series(name, *([show.number(length, kinds.LENGTH) for length in axis] for axis in zip(*points, strict=True)))
        for name, points in curves.items()
    ]
    unit = show.symbol(kinds.LENGTH)
    return Plot(title, f"distance from {node_words(start)}, {unit}", f"level, {unit}", series)


def _histories(solved: Solved, scenario: Scenario, nodes: Sequence[str], installed: Sequence[Piece]) -> list[Plot]:
    design, show, events = solved.design, solved.case.show, solved.plant.events
    study, protection = design.study, protection_of(design.pieces)
    seconds = events.duration or events.seconds(scenario.event, 2.5 * study.period(protection))
    cases = (
        {"with the design": protection, "as it stands": protection_of(installed)}
        if design.before
        else {"as it stands": protection}
    )
    runs = {
        name: study.run(
            devices,
            scenario,
            Duration(seconds, stop_at_collapse=not events.duration),
            1 if events.is_large else 2,
            nodes,
        )
        for name, devices in cases.items()
    }

    def plot(node: str) -> Plot:
        series, bounds = [], solved.plant.problem.nodes[node]
        for name, run in runs.items():
            kept = Profile(run.times, run.histories[node]).thinned(_STRETCHES)
            series.append(Series(name, kept.chainages, [show.number(p, kinds.PRESSURE) for p in kept.elevations]))
        limits = [
            ("Limit", show.number(bounds.high, kinds.PRESSURE)),
            ("Least", show.number(bounds.low, kinds.PRESSURE)),
        ]
        title = f"Pressure at {node_words(node)} in “{solved.event_name(scenario)}”"
        return Plot(title, "time, s", show.symbol(kinds.PRESSURE), series, limits)

    return [plot(node) for node in nodes]
