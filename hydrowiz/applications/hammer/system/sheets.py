"""A system's figures by node, by event and by site: as tables, and for JSON."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from hydrowiz.applications.hammer.system.model import pipeless_faults
from hydrowiz.applications.hammer.system.problem import Problem, VesselRow
from hydrowiz.applications.hammer.system.sizing import volume_of
from hydrowiz.applications.hammer.system.wording import Solved
from hydrowiz.results.result import Block, Column, Detail, Notes, Table, Value
from hydrowiz.study.verdict import Verdict
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

_MOST_NODES = 40  # in the table


class NodeFigures(NamedTuple):
    """The pressures at a node. It has no extremes if nothing was simulated."""

    steady: float
    lowest: float | None = None
    highest: float | None = None


class EventFigures(NamedTuple):
    """The highest pressure of an event, and the lowest that comes nearest to its bound, each with its place's name."""

    passes: bool
    peak: float
    peak_at: str
    lowest: float
    lowest_at: str


def node_figures(solved: Solved) -> dict[str, NodeFigures]:
    """Over all events."""
    verdict = solved.design.verdict
    return {n: NodeFigures(solved.plant.steady(n), *verdict.pressure_range(n)) for n in solved.plant.problem.nodes}


def event_figures(solved: Solved, verdict: Verdict) -> dict[str, EventFigures]:
    """Of each event in a verdict."""
    found = {}
    for name, own in solved.design.study.by_event(verdict).items():
        margins = [margin for finding in own.findings for margin in finding.margins if margin.place]
        peak = max((margin for margin in margins if margin.code == "peak"), key=lambda margin: margin.value)
        lowest = own.margins["lowest"]
        assert peak.place
        assert lowest.place
        # A stronger pipe may see more than the one that comes nearest to its limit.
        top, node = max((own.pressure_range(node)[1], node) for node in solved.plant.problem.nodes)
        highest = (top, node) if top > peak.value + 1 else (peak.value, solved.name_at(peak.place))
        least = lowest.value, solved.name_at(lowest.place)
        if any(check.code == "lowest" for check in pipeless_faults(solved.plant, own)):
            least = min(least, *((own.pressure_range(node)[0], node) for node in solved.plant.places.without_pipes()))
        found[name] = EventFigures(_passes(solved, own), *highest, *least)
    return found


def _passes(solved: Solved, verdict: Verdict) -> bool:
    return verdict.passes and not pipeless_faults(solved.plant, verdict)


def _pressure(label: str, pressure: float | None) -> Value | None:
    return None if pressure is None else Value(label, pressure, kinds.PRESSURE)


def nodes_record(nodes: Mapping[str, NodeFigures]) -> dict[str, Detail]:
    """For JSON."""
    return {
        name: {
            "steady_pressure": _pressure("Steady", node.steady),
            "peak_pressure": _pressure("Highest", node.highest),
            "min_pressure": _pressure("Lowest", node.lowest),
        }
        for name, node in nodes.items()
    }


def events_record(events: Mapping[str, EventFigures]) -> dict[str, Detail]:
    """For JSON."""
    return {
        name: {
            "passes": event.passes,
            "peak_pressure": _pressure("Highest", event.peak),
            "peak_at": event.peak_at,
            "min_pressure": _pressure("Lowest", event.lowest),
            "min_at": event.lowest_at,
        }
        for name, event in events.items()
    }


def sites_record(solved: Solved) -> dict[str, Detail]:
    """For JSON."""
    return {
        node: {"gas_volume": Value("Needs", volume_of(piece), kinds.NEED) if piece else None}
        for node, piece in solved.design.sites.items()
    }


def events_table(solved: Solved, events: Mapping[str, EventFigures]) -> Table:
    """Each event, with how it fares as the system stands."""
    show, design = solved.case.show, solved.design
    before = design.study.by_event(design.before) if design.before else {}
    after = design.study.by_event(design.verdict)
    unit = show.symbol(kinds.PRESSURE)

    def outcome(verdict: Verdict) -> str:
        return "passes" if _passes(solved, verdict) else "VACUUM" if verdict.boiled else "FAILS"

    columns = [
        Column("Event"),
        Column("As it\nstands", False, 1 if before else 0),
        Column("With the\ndesign" if design.verdict.passes else "With the\nbest"),
        Column(f"Highest\n{unit}", True),
        Column("at", False, 2),
        Column(f"Lowest\n{unit}", True),
        Column("at", False, 3),
    ]
    rows = [
        [
            name,
            *((outcome(before[name]), outcome(after[name])) if before else (outcome(after[name]), "")),
            *(show.digits(event.peak, kinds.PRESSURE, 3), event.peak_at),
            *(_to_hundredths(show, event.lowest), event.lowest_at),
        ]
        for name, event in events.items()
    ]
    return Table("Events", columns, rows).trimmed()


def _to_hundredths(show: Display, pressure: float) -> str:
    """A pressure near the atmosphere's would else get four figures of noise."""
    return show.figure(round(show.number(pressure, kinds.PRESSURE), 2) + 0.0, 3)


def sites_table(solved: Solved) -> Table:
    """The sites by the volume that a vessel needs at each."""
    show, sites, rows = solved.case.show, solved.design.sites, []
    for node, piece in sites.items():
        if piece and isinstance(piece.row, VesselRow):
            kind = {"none": "no separator"}.get(piece.row.service.separator, piece.row.service.separator)
            need = show(volume_of(piece), kinds.TANK_NEED, 2)
            if show.system == "us" and piece.row.service.separator != "bellows":  # whose sizes are named in liters
                need += f" ({show.other()(volume_of(piece), kinds.TANK_NEED, 2)})"
            rows.append([node, need, f"{kind}; for the first swing alone" if piece.is_rough else kind])
        else:
            rows.append([node, "", "no one vessel will do here"])
    chosen = [piece.row.at for piece in solved.new_pieces]
    marked = list(sites).index(chosen[0]) if len(chosen) == 1 and sites.get(chosen[0]) else None
    if marked is not None and (sizing := solved.new_pieces[0].sizing):
        choice, least = sizing.trials[0].choice, sites[chosen[0]]
        if least and choice.volume > 1.02 * volume_of(least):
            rows[marked][2] = f"{choice.title} is the next size that passes"
    return Table("One vessel, at each site", [Column("Site"), Column("Needs", True), Column("")], rows, marked)


def nodes_blocks(problem: Problem, show: Display, nodes: Mapping[str, NodeFigures]) -> list[Block]:
    """Each node against its bounds. Of a large system, those that come nearest to them."""

    def room(name: str) -> float:
        (steady, lowest, highest), (low, high) = nodes[name], problem.nodes[name]
        return min((steady if lowest is None else lowest) - low, high - (steady if highest is None else highest))

    is_cut = len(nodes) > _MOST_NODES
    names = sorted(nodes, key=room)[:_MOST_NODES] if is_cut else list(nodes)
    unit, heads = show.symbol(kinds.PRESSURE), ("Steady", "Lowest", "Least\nallowed", "Highest", "Most\nallowed")
    rows = []
    for name in names:
        (steady, lowest, highest), (low, high) = nodes[name], problem.nodes[name]
        cells = [
            "" if p is None else f"{round(show.number(p, kinds.PRESSURE), 2) + 0.0:.2f}"
            for p in (steady, lowest, low, highest, high)
        ]
        cells[2] = "" if name in problem.tanks else "no boiling" if name in problem.exempt else cells[2]
        rows.append([name, *cells, "OUTSIDE" if room(name) < -10 else ""])
    columns = [Column("Node"), *(Column(f"{head}\n{unit}", True) for head in heads), Column("")]
    table = Table("Pressures at the nodes", columns, rows).trimmed()
    words = f"These are the {_MOST_NODES} of {len(nodes):,} nodes that come nearest to a bound. The JSON has them all."
    return [table, Notes("", [words])] if is_cut else [table]
