"""Where new protection should go: the best site for one vessel, or else which pieces help most."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import islice

from hydrowiz.applications.hammer.system.parts import so_many
from hydrowiz.applications.hammer.system.pieces import (
    Piece,
    Plant,
)
from hydrowiz.applications.hammer.system.problem import (
    AirValveRow,
    DeviceRow,
    OneWayTankRow,
    ReliefValveRow,
    VesselRow,
)
from hydrowiz.applications.hammer.system.sizing import HELPS, Design, Sizer, volume_or_infinity
from hydrowiz.applications.hammer.system.vessels import Throttles, VesselSizer, forms_of
from hydrowiz.study import cores
from hydrowiz.study.verdict import Finding, Verdict
from hydrowiz.transient import Close, Draw, Open, Trip

RELIEF_OPENING_TIME = 0.1
MOST_SITES = 8  # of our own choosing
_NEARLY = 0.25  # of the first shortfall: pieces that leave less with likely settings may pass with their best
_HOPELESS = 10.0  # times the volume at the best site
_MOST_WORK = 2e9  # points moved in all, after which no further piece is added: about ten seconds


def failing_origins(plant: Plant, verdict: Verdict) -> tuple[list[str], list[str]]:
    """The nodes at which valves shut, and those at which pumps trip, in the events that fail."""
    failing = [finding.scenario.event for finding in verdict.findings if finding.excess > 0]
    valves, pumps = (
        list(dict.fromkeys(node for form in failing for node in plant.places.origins(form, kind)))
        for kind in ((Close, Draw), Trip)
    )
    return valves, pumps


class Siting:
    """Chooses the nodes and the kinds of device, and leaves their sizes to the `sizer`."""

    def __init__(self, sizer: Sizer) -> None:
        self.sizer, self.plant, self.problem = sizer, sizer.plant, sizer.problem

    def ranked_sites(self, stands: Verdict) -> dict[str, Piece | None]:
        """The least vessel at each site, by its volume.

        In a large network, a site that needs many times the best's volume for the first swing alone is left at that.
        """
        nodes, is_large = self.sites(stands.findings), self.plant.events.is_large
        self.sizer.stage(f"Trying a vessel at {so_many(len(nodes), 'site')}", 0.2, 0.7)
        self.plant.events.sites.find(nodes)
        rows = {node: self.problem.new_vessel._replace(at=node) for node in nodes}
        roots = {node: self.sizer.study_for([row]) for node, row in rows.items()}

        def roughly(node: str) -> Piece | None:
            sizers = (VesselSizer(self.plant, roots[node].beside(()), one) for one in forms_of(self.plant, rows[node]))
            return next(filter(None, (sizer.for_the_first_swing() for sizer in sizers)), None)

        found = dict(zip(nodes, cores.each(roughly, nodes, lambda _: True), strict=True))
        waiting = sorted((node for node in nodes if found[node]), key=lambda node: volume_or_infinity(found[node]))
        while waiting:
            near = [
                node
                for node in waiting
                if not is_large or volume_or_infinity(found[node]) <= _HOPELESS * volume_or_infinity(found[waiting[0]])
            ]
            results = list(cores.each(lambda node: self.sizer.least(rows[node], ()), near, lambda _: True))
            for node, (piece, study) in zip(near, results, strict=True):
                found[node] = piece
                if piece and piece is min((one for one, _ in results), key=volume_or_infinity):
                    roots[node].learn_from(study)
            waiting = [] if any(found[node] for node in near) else waiting[len(near) :]
        found |= {node: None for node in self.problem.sites if node not in found}
        return dict(sorted(found.items(), key=lambda pair: volume_or_infinity(pair[1])))

    def sites(self, findings: Sequence[Finding]) -> list[str]:
        """For a vessel: those that were named; else where the events that fail begin, and the nodes that fare worst."""
        holds = self.plant.is_under_pressure
        if self.problem.sites:
            return list(filter(holds, self.problem.sites))
        places, failing = self.plant.places, [finding for finding in findings if finding.excess > 0]
        failing.sort(key=lambda finding: -self.sizer.study.shortfall([finding]))
        swings: dict[str, float] = {}
        for finding in failing:
            near = (places.site_near(node, self.plant.atmosphere) for node in places.origins(finding.scenario.event))
            for node in filter(None, near):
                low, high = finding.run.pressure_range(node)
                swings[node] = max(swings.get(node, 0.0), (high - low) * places.surroundings(node).flow)
        valves = [node for one in failing for node in places.origins(one.scenario.event, (Close, Open, Draw))]
        for node in filter(holds, places.meeting_point(list(dict.fromkeys(valves)))):
            swings[node] = math.inf
        sides = (filter(holds, self.worst_nodes(failing[:1], is_upper=upper)) for upper in (False, True))
        worst = [node for nodes in sides for node in islice(nodes, 1)]
        origins = sorted(swings, key=lambda node: -swings[node])[: MOST_SITES - len(worst)]
        return list(dict.fromkeys([*origins, *worst]))

    def worst_nodes(self, findings: Sequence[Finding], *, is_upper: bool) -> list[str]:
        """The ends of the pipes that fail on one side, those furthest past their bound first, and then the highest."""
        places, past = self.plant.places, dict[str, float]()
        for finding in findings:
            overshoots = self.sizer.study.overshoots(finding)
            pipes = [
                pipe
                for code, pipes in overshoots.items()
                if self.sizer.study.limits[code].is_upper == is_upper
                for pipe in pipes
            ]
            for node in {node for pipe in pipes for node in places.ends[pipe] if places.takes_a_device(node)}:
                (low, high), bounds = finding.run.pressure_range(node), self.problem.nodes[node]
                over = round(high - bounds.high if is_upper else bounds.low - low)
                past[node] = max(past.get(node, over), over)
        allowed = [node for node in past if not self.problem.sites or node in self.problem.sites]
        return sorted(allowed, key=lambda node: (-past[node], -self.plant.elevation(node), node))

    def at_both_ends(self, stands: Verdict) -> Design | None:
        """Where pumps trip and valves shut, each end needs a piece, though neither may help without the other."""
        places, allowed = self.plant.places, self.problem.sites
        valves, pumps = map(places.meeting_point, failing_origins(self.plant, stands))
        ends = set(filter(self.plant.is_under_pressure, (*pumps, *valves)))
        if len(ends) < 2 or self.problem.max_devices < 2 or (allowed and not ends.issubset(allowed)):
            return None
        self.sizer.stage("Trying a piece at each end", 0.7, 0.8)
        vessel, relief = self.problem.new_vessel, ReliefValveRow("", valves[0], None, None, RELIEF_OPENING_TIME)
        designs = (
            self.sizer.completed(
                [self.sizer.ample(row), self.sizer.ample(vessel._replace(at=pumps[0], throttles="inflow"))]
            )
            for row in (vessel._replace(at=valves[0], throttles="outflow"), relief)
        )
        return next(filter(None, designs), None)

    def at_every_origin(self, stands: Verdict) -> Design | None:
        """A vessel at each valve that shuts and each pump that trips. Added one by one, none may seem to help."""
        (valves, pumps), plant, vessel = failing_origins(self.plant, stands), self.plant, self.problem.new_vessel
        rows = [vessel._replace(at=node, throttles="outflow") for node in valves]
        rows += [vessel._replace(at=node, throttles="inflow") for node in pumps if node not in valves]
        allowed = {node for node in self.problem.sites or self.problem.nodes if plant.places.takes_a_device(node)}
        if not all(row.at in allowed and plant.is_under_pressure(row.at) for row in rows):
            return None
        if not 2 < len(rows) <= self.problem.max_devices or plant.events.is_huge:
            return None
        self.sizer.stage("Trying a vessel wherever a surge begins", 0.9, 1.0)
        return self.sizer.completed([self.sizer.ample(row) for row in rows])

    def with_more_pieces(self, stands: Verdict, typed: Sequence[Piece] = ()) -> Design | None:
        """Keep what helps most and add to it. If that is not enough, see whether another would serve for any piece.

        A piece may help only once another stands beside it, so one is added even if it does no good yet. Those
        that were `typed` always stay.
        """
        most, kept, tried = self.problem.max_devices, list(typed), set[frozenset[tuple[str, str]]]()
        least, best, free = self.sizer.shortfall(kept), kept, most - len(typed)
        for turn in range(2 * free if free > 1 else free):
            rest = kept if len(kept) < most else [*typed, *kept[len(typed) + 1 :]]
            self.sizer.stage(f"Adding piece {len(rest) + 1} of up to {most}", 0.7, 0.9)
            if not (helpers := self._helpers(rest, self.sizer.glance(rest) if rest else stands.findings)):
                break
            for shortfall, piece in helpers[:2]:
                is_ranked = not rest and isinstance(piece.row, VesselRow)
                asked = frozenset((one.kind, one.row.at) for one in (*rest, piece))
                if shortfall <= _NEARLY * self.sizer.shortfall([]) and not is_ranked and asked not in tried:
                    tried.add(asked)
                    if self.plant.events.spent > _MOST_WORK:
                        break
                    if design := self.sizer.completed([*rest, piece]):
                        return design
            kept = [*rest, helpers[0][1]]
            gain, pieces_left = least - helpers[0][0], most - len(kept)
            is_hopeless = self.plant.events.is_huge and helpers[0][0] > 2 * gain * pieces_left
            if helpers[0][0] < (HELPS if len(kept) > len(best) else 1) * least:
                least, best = helpers[0][0], kept
            elif turn >= free:
                break
            if is_hopeless or self.plant.events.spent > _MOST_WORK:
                break
        if self.plant.events.is_huge and not typed and least > self.sizer.shortfall([]) / 2:  # not worth a long proof
            return None
        return self.sizer.best_effort(self._without_idle(best))

    def _candidates(self, findings: Sequence[Finding], kept: Sequence[Piece]) -> list[DeviceRow]:
        """A vessel at each site, and at the worst nodes whatever else could help there."""
        plant, failing = self.plant, [finding for finding in findings if finding.excess > 0]
        rows: list[DeviceRow] = [self.problem.new_vessel._replace(at=node) for node in self.sites(failing or findings)]
        rows += [
            ReliefValveRow("", node, None, None, RELIEF_OPENING_TIME)
            for node in self.worst_nodes(failing, is_upper=True)[:1]
        ]
        for node in self.worst_nodes(failing, is_upper=False)[:2] if plant.bears_air else ():
            if self.problem.nodes[node].low < plant.atmosphere and plant.is_under_pressure(node):
                rows.append(AirValveRow("", node, None, None))
            if plant.least_steady(node) > 1.2 * plant.atmosphere:
                rows.append(OneWayTankRow("", node, None, None))
        taken = {(type(piece.row), piece.row.at) for piece in kept}
        plant.events.sites.find(row.at for row in rows)
        return [row for row in rows if (type(row), row.at) not in taken]

    def _helpers(self, kept: Sequence[Piece], findings: Sequence[Finding]) -> list[tuple[float, Piece]]:
        """Each piece that could be added, with the shortfall that it leaves, the least first."""
        rows = self._candidates(findings, kept)
        for row in rows:
            self.sizer.leads_for([row, *(piece.row for piece in kept)])

        def tried(row: DeviceRow) -> tuple[float, Piece]:
            """An event that both raises and lowers a node may want a vessel that is open the other way, or both."""
            forms = [row]
            if isinstance(row, VesselRow) and not self.plant.events.is_huge:
                other: Throttles = "inflow" if self.plant.events.sites[row.at].rises else "outflow"
                forms += [row._replace(throttles=other), row._replace(throttles="inflow", searches_orifice=False)]
            best = math.inf, self.sizer.ample(row)
            for piece in map(self.sizer.ample, forms):
                if best[0] and (shortfall := self.sizer.shortfall([*kept, piece])) < HELPS * best[0]:
                    best = shortfall, piece._replace(asked=row)
            return best

        return sorted(cores.each(tried, rows, lambda _: True), key=lambda pair: pair[0])

    def _without_idle(self, pieces: Sequence[Piece]) -> list[Piece]:
        """Pieces that fail, less any that later ones have left with little to do."""
        kept = list(pieces)
        for piece in (piece for piece in pieces[:-1] if not piece.row.key):
            others = [other for other in kept if other is not piece]
            kept = others if self.sizer.shortfall(others) * HELPS <= self.sizer.shortfall(kept) else kept
        return kept
