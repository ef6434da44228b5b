"""The map of a system: from its file's coordinates, or laid out as a tree."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence

from hydrowiz.applications.hammer.system.pieces import Piece
from hydrowiz.applications.hammer.system.places import Places
from hydrowiz.applications.hammer.system.wording import Solved
from hydrowiz.results.map import Fault, Map, MapLink, MapPlace, PlaceKind, Spot
from hydrowiz.study.verdict import Verdict

_MOST_NAMED = 30  # nodes, and pumps, valves or tanks; a larger system would hide under its names


def _laid_out(places: Places) -> dict[str, Spot]:
    """Each node a step east of the one that feeds it, and midway between those that it feeds."""
    flows, spots, row = places.steady.flows, dict[str, Spot](), 0.0

    def outflow(node: str) -> float:
        return sum(flows.get(link, 0.0) * (1 if places.ends[link][0] == node else -1) for link, _ in places.legs[node])

    for root in sorted(places.network.elevations, key=lambda node: (node not in places.problem.tanks, -outflow(node))):
        if root in spots:
            continue
        east, children, waiting = {root: 0.0}, dict[str, list[str]](), deque([root])
        while waiting:
            children[node := waiting.popleft()] = []
            for link, other in places.legs[node]:
                if other not in east:
                    east[other] = east[node] + (2 if places.length(link) else 1.3)
                    children[node].append(other)
                    waiting.append(other)
        stack, order = [root], []
        while stack:
            order.append(stack.pop())
            stack += reversed(children[order[-1]])
        for leaf in (node for node in order if not children[node]):
            spots[leaf], row = (east[leaf], row), row - 1
        for node in reversed(order):
            if children[node]:
                spots[node] = east[node], (spots[children[node][0]][1] + spots[children[node][-1]][1]) / 2
    return spots


def spots_of(places: Places) -> tuple[dict[str, Spot], bool]:
    """Where each node stands, and whether that is to scale. One that its file does not place stands by a neighbor."""
    nodes = places.network.elevations
    spots = {node: spot for node, spot in places.problem.coordinates.items() if node in nodes}
    if len(set(spots.values())) < max(len(nodes) / 2, 2):
        return _laid_out(places), False
    step = 0.03 * max(max(axis) - min(axis) for axis in zip(*spots.values(), strict=True))
    waiting = deque(spots)
    while waiting:
        x, y = spots[node := waiting.popleft()]
        for number, other in enumerate(other for _, other in places.legs[node] if other not in spots):
            spots[other] = x + step, y + step * number
            waiting.append(other)
    return (spots, True) if len(spots) == len(nodes) else (_laid_out(places), False)


def failing_pipes(solved: Solved, verdict: Verdict) -> dict[str, Fault]:
    """The pipes that leave their bounds in any run, or that a margin names though it fails only by its error."""
    high, low = set[str](), set[str]()
    for finding in (finding for finding in verdict.findings if finding.excess > 0):
        for code, pipes in solved.design.study.overshoots(finding).items():
            (high if solved.design.study.limits[code].is_upper else low).update(pipes)
        for margin in finding.margins:
            if margin.place and margin.excess > 0 and not finding.boiled:
                (high if margin.is_upper else low).add(margin.place.pipe)
    return {pipe: "low" if pipe not in high else "both" if pipe in low else "high" for pipe in high | low}


def map_of(solved: Solved, title: str, verdict: Verdict, pieces: Sequence[Piece]) -> Map:
    """The system with these pieces, and with what fails in the verdict on them."""
    faults, worst = failing_pipes(solved, verdict), []
    if not verdict.passes and (place := solved.judged(verdict, pieces)[0].margin.place):
        worst = [(place.pipe, place.distance / solved.plant.places.length(place.pipe), solved.name_at(place))]
    return drawn(solved.plant.places, title, faults, worst, pieces)


def drawn(
    places: Places,
    title: str,
    faults: dict[str, Fault],
    worst: Sequence[tuple[str, float, str]],
    pieces: Sequence[Piece] = (),
) -> Map:
    """`worst` holds points to mark: each a link, a share of its length, and a name."""
    problem, (spots, to_scale) = places.problem, spots_of(places)
    side_by_side: dict[frozenset[str], list[str]] = {}
    for link, ends in places.ends.items():
        side_by_side.setdefault(frozenset(ends), []).append(link)

    def along(link: str, share: float) -> Spot:
        """Links between the same two nodes bow apart."""
        (x0, y0), (x1, y1) = (spots[end] for end in places.ends[link])
        others = [link] if to_scale else side_by_side[frozenset(places.ends[link])]
        bow = ((len(others) - 1) / 2 - others.index(link)) * (1 - abs(2 * share - 1))
        return x0 + share * (x1 - x0), y0 + share * (y1 - y0) + bow

    links = [
        MapLink(along(link, start), along(link, end), faults.get(link, ""))
        for link in places.ends
        for start, end in (((0, 1),) if to_scale else ((0, 0.5), (0.5, 1)))
    ]
    marked = [MapPlace(spots[piece.row.at], "device", f"{piece.row.at}: {piece.kind}") for piece in pieces]
    marked += [MapPlace(along(link, share), "worst", name) for link, share, name in worst]
    named = {piece.row.at for piece in pieces} | {name for _, _, name in worst}
    groups: dict[PlaceKind, list[tuple[Spot, str]]] = {
        "pump": [(along(link, 0.5), name) for link, (kind, name) in problem.labels.items() if kind == "pump"],
        "tank": [(spots[node], node) for node in problem.nodes if node in problem.tanks],
        "valve": [(along(link, 0.5), name) for link, (kind, name) in problem.labels.items() if kind == "valve"],
        "node": [(spots[node], node) for node in problem.nodes if node not in problem.tanks and node not in named],
    }
    for kind, group in groups.items():
        marked += [MapPlace(spot, kind, name) for spot, name in group if len(group) <= _MOST_NAMED]
    return Map(title, links, marked, to_scale)
