"""Find a system's protection: what to fit, where, and how large."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

from hydrowiz.applications.hammer.system.parts import so_many
from hydrowiz.applications.hammer.system.pieces import (
    Piece,
    Plant,
    least_plain,
    piece_of,
    protection_of,
    scaled,
    sizes_of,
)
from hydrowiz.applications.hammer.system.problem import (
    AirValveRow,
    DeviceRow,
    OneWayTankRow,
    ReliefValveRow,
    SurgeTankRow,
    VesselRow,
)
from hydrowiz.applications.hammer.system.vessels import AMPLE, Throttles, VesselSizer, forms_of, resized
from hydrowiz.study import cores
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.network_study import NetworkStudy
from hydrowiz.study.search import least_passing
from hydrowiz.study.system import Event, Protector, name_of
from hydrowiz.study.verdict import Finding, Verdict
from hydrowiz.transient import Close, Draw, Open, Trip
from hydrowiz.units.display import rounded_up

Stage = Callable[[str, float, float], None]  # is told what begins, and between which shares of the whole it lies
RELIEF_OPENING_TIME = 0.1
MOST_SITES = 8  # of our own choosing
_MOST_PROOFS = 6  # each that fails shows the screens a scenario that governs, and the search goes on
_SLACK = 1.5  # left in a piece while others are still to be shrunk
_HELPS = 0.9  # of the shortfall, that a further piece may leave at most
_NEARLY = 0.25  # of the first shortfall: pieces that leave less with likely settings may pass with their best
_HOPELESS = 10.0  # times the volume at the best site
_MOST_WORK = 2e9  # points moved in all, after which no further piece is added: about ten seconds
_FREEBOARD = 0.5  # m, at least, over a surge tank's highest level


class Design(NamedTuple):
    """What was found. The `verdict` is on the `pieces`; if it fails, they are the best that was found.

    `before` is the system as it stood, if anything was added to it. `sites` holds the least vessel at each that was
    tried, the best first. `too_small` holds, by the number of a new piece, how a smaller one fails.
    """

    study: NetworkStudy
    pieces: Sequence[Piece]
    verdict: Verdict
    before: Verdict | None = None
    sites: Mapping[str, Piece | None] = {}
    too_small: Mapping[int, Verdict] = {}


def volume_of(piece: Piece) -> float:
    """That of a vessel."""
    assert isinstance(piece.protector, Vessel)
    return piece.protector.volume


def _as_tried(piece: Piece) -> DeviceRow:
    """A piece's row with no size. A vessel keeps its direction and its separator."""
    return piece.row if isinstance(piece.row, VesselRow) else piece.asked or piece.row


def _volume(piece: Piece | None) -> float:
    return volume_of(piece) if piece else math.inf


class Search:
    """The steps of one search."""

    def __init__(self, plant: Plant, stage: Stage) -> None:
        self.plant, self.problem, self._stage = plant, plant.problem, stage
        self.study = NetworkStudy(plant.events)
        self.installed = [self._as_installed(row) for row in self.problem.devices if row.is_installed]
        self._leads: dict[object, list[Event]] = {}
        self._studies: dict[object, NetworkStudy] = {}

    def design(self) -> Design:
        """Prove the system as it stands. Else size what has no size; else try a vessel at each site; else add more."""
        self._stage("Trying the system as it stands", 0.0, 0.2)
        stands = self.as_it_stands()
        unsized = [row for row in self.problem.devices if not row.is_installed]
        if stands.passes:
            return Design(self.study, self.installed, stands)
        sites: dict[str, Piece | None] = {}
        if unsized:
            self._stage("Sizing the devices", 0.2, 0.7)
            pieces = [self._ample(row) for row in unsized]
            found = self._completed(pieces) or self._best_effort(pieces)
        elif self.installed or not self.problem.max_devices:
            found = self._recharged()
        else:
            sites = self._ranked_sites(stands)
            proven = (self._proven([piece]) for piece in list(sites.values())[:2] if piece and not piece.is_rough)
            found = next(filter(None, proven), None) or self._at_both_ends(stands)
            found = found or self._with_more_pieces(stands)
        if found is None:
            self._stage("Proving what fails", 0.8, 1.0)
            return Design(self.study, self.installed, self._whole_verdict(self.installed), None, sites)
        if sites and found.verdict.passes and len(found.pieces) == 1 and (only := found.pieces[0]).sizing:
            sites[only.row.at] = min(only, sites.get(only.row.at), key=_volume)  # its own tuning may have done better
            sites = dict(sorted(sites.items(), key=lambda pair: _volume(pair[1])))
        return found._replace(before=stands if any(piece.is_new for piece in found.pieces) else None, sites=sites)

    def as_it_stands(self) -> Verdict:
        """Its proof, if it passes in the nominal condition. Else that one point, which is enough to fail it."""
        protection = protection_of(self.installed)
        nominal = self.study.survey(protection, list(chain(*self._forms(()))))
        nominal = nominal if nominal.passes else self.study.sharpened(protection, nominal)
        return self._whole_verdict(self.installed) if nominal.passes else nominal

    def excess_as_it_stands(self) -> float:
        """That of a proof which stops at the first failure."""
        return self.study.prove(protection_of(self.installed)).excess

    def _whole_verdict(self, pieces: Sequence[Piece]) -> Verdict:
        return self.study.prove(protection_of(pieces), to_the_end=True)

    def _as_installed(self, row: DeviceRow) -> Piece:
        if not isinstance(row, VesselRow):
            return piece_of(self.plant, row, is_new=False)
        piece = VesselSizer(self.plant, self.study, row).as_it_is()
        assert piece
        return piece

    def _recharged(self) -> Design | None:
        """An installed vessel whose charge was not given is taken to have the best."""
        pieces = list(self.installed)
        for index, (row, *_) in enumerate(pieces):
            if isinstance(row, VesselRow) and row.precharge is None and row.liquid_level is None:
                others = protection_of([*pieces[:index], *pieces[index + 1 :]])
                sizer = VesselSizer(self.plant, self._study_for([row]).beside(others), row)
                pieces[index] = sizer.picked(pieces[index]) or pieces[index]
        return None if pieces == self.installed else Design(self.study, pieces, self._whole_verdict(pieces))

    def _forms(self, rows: Sequence[DeviceRow]) -> tuple[Sequence[Event], ...]:
        """Those of each event, with these devices besides the installed ones."""
        every = (*rows, *(piece.row for piece in self.installed))
        return self.plant.events.forms([row.at for row in every if isinstance(row, VesselRow)])

    def _leads_for(self, rows: Sequence[DeviceRow]) -> list[Event]:
        """The form of each event that is worst for the system as it stands, the worst of all first."""
        if (each := self._forms(rows)) not in self._leads:
            survey = self.study.survey(protection_of(self.installed), list(chain(*each)))
            badness = {one.scenario.event: (self.study.shortfall([one]), one.excess) for one in survey.findings}
            worst = [max(forms, key=badness.__getitem__) for forms in each]
            self._leads[each] = sorted(worst, key=badness.__getitem__, reverse=True)
        return self._leads[each]

    def _study_for(self, rows: Sequence[DeviceRow]) -> NetworkStudy:
        """The study that screens such devices."""
        if (each := self._forms(rows)) not in self._studies:
            self._studies[each] = NetworkStudy(self.plant.events, lead=self._leads_for(rows)[0])
        return self._studies[each]

    def _least(self, row: DeviceRow, others: Sequence[Piece], slack: float = 1.0) -> tuple[Piece | None, NetworkStudy]:
        """The least of a device that passes every event beside the `others`, and the study that has found it."""
        rows = [row, *(piece.row for piece in others)]
        study, leads = self._study_for(rows).beside(protection_of([*others, *self.installed])), self._leads_for(rows)

        def attempts() -> Iterator[Callable[[], Piece | None]]:
            if isinstance(row, VesselRow):
                yield from (
                    partial(VesselSizer(self.plant, study, one).least, slack) for one in forms_of(self.plant, row)
                )
            else:
                yield lambda: least_plain(self.plant, study, row, slack)

        for attempt in attempts():
            for _ in range(_MOST_PROOFS):
                if (piece := attempt()) is None:
                    break
                if study.review((piece.protector,), leads):
                    return piece._replace(asked=row), study
        return None, study

    def _ranked_sites(self, stands: Verdict) -> dict[str, Piece | None]:
        """The least vessel at each site, by its volume.

        In a large network, a site that needs many times the best's volume for the first swing alone is left at that.
        """
        nodes, is_large = self.sites(stands.findings), self.plant.events.is_large
        self._stage(f"Trying a vessel at {so_many(len(nodes), 'site')}", 0.2, 0.7)
        self.plant.events.sites.find(nodes)
        rows = {node: self.problem.new_vessel._replace(at=node) for node in nodes}
        roots = {node: self._study_for([row]) for node, row in rows.items()}

        def roughly(node: str) -> Piece | None:
            sizers = (VesselSizer(self.plant, roots[node].beside(()), one) for one in forms_of(self.plant, rows[node]))
            return next(filter(None, (sizer.for_the_first_swing() for sizer in sizers)), None)

        found = dict(zip(nodes, cores.each(roughly, nodes, lambda _: True), strict=True))
        waiting = sorted((node for node in nodes if found[node]), key=lambda node: _volume(found[node]))
        while waiting:
            near = [
                node
                for node in waiting
                if not is_large or _volume(found[node]) <= _HOPELESS * _volume(found[waiting[0]])
            ]
            results = list(cores.each(lambda node: self._least(rows[node], ()), near, lambda _: True))
            for node, (piece, study) in zip(near, results, strict=True):
                found[node] = piece
                if piece and piece is min((one for one, _ in results), key=_volume):
                    roots[node].learn_from(study)
            waiting = [] if any(found[node] for node in near) else waiting[len(near) :]
        return dict(sorted(found.items(), key=lambda pair: _volume(pair[1])))

    def sites(self, findings: Sequence[Finding]) -> list[str]:
        """Those that were named; else where the events that fail begin, and the nodes that fare worst."""
        if self.problem.sites:
            return list(self.problem.sites)
        places, failing = self.plant.places, [finding for finding in findings if finding.excess > 0]
        failing.sort(key=lambda finding: -self.study.shortfall([finding]))
        swings: dict[str, float] = {}
        for finding in failing:
            for node in filter(None, map(places.site_near, places.origins(finding.scenario.event))):
                low, high = finding.run.pressure_range(node)
                swings[node] = max(swings.get(node, 0.0), (high - low) * places.surroundings(node).flow)
        valves = [node for one in failing for node in places.origins(one.scenario.event, (Close, Open, Draw))]
        for node in places.meeting_point(list(dict.fromkeys(valves))):
            swings[node] = math.inf
        worst = [nodes[0] for upper in (False, True) if (nodes := self.worst_nodes(failing[:1], is_upper=upper))]
        origins = sorted(swings, key=lambda node: -swings[node])[: MOST_SITES - len(worst)]
        return list(dict.fromkeys([*origins, *worst]))

    def worst_nodes(self, findings: Sequence[Finding], *, is_upper: bool) -> list[str]:
        """The ends of the pipes that fail on one side, those furthest past their bound first, and then the highest."""
        places, past = self.plant.places, dict[str, float]()
        for finding in findings:
            overshoots = self.study.overshoots(finding)
            pipes = [
                pipe
                for code, pipes in overshoots.items()
                if self.study.limits[code].is_upper == is_upper
                for pipe in pipes
            ]
            for node in {node for pipe in pipes for node in places.ends[pipe] if places.takes_a_device(node)}:
                (low, high), bounds = finding.run.pressure_range(node), self.problem.nodes[node]
                over = round(high - bounds.high if is_upper else bounds.low - low)
                past[node] = max(past.get(node, over), over)
        allowed = [node for node in past if not self.problem.sites or node in self.problem.sites]
        return sorted(allowed, key=lambda node: (-past[node], -self.plant.elevation(node), node))

    def _ample(self, row: DeviceRow, share: float = 1.0) -> Piece:
        """A device that is surely large enough to do what one at its node can, or this share of that."""
        if isinstance(row, VesselRow):
            sizer = VesselSizer(self.plant, self.study, row)
            return sizer.sized(share * AMPLE / 2 * sizer.guess())._replace(asked=row)
        sizes = sizes_of(self.plant, row)
        size = max(share * min(4 * sizes.guess, sizes.most), sizes.least)
        return piece_of(self.plant, sizes.rows(size)[0])._replace(asked=row)

    def _shrunk(self, pieces: Sequence[Piece]) -> list[Piece] | None:
        """Each piece at its least. At first all but the last keep some slack, or the last would have to be huge."""
        pieces, last = list(pieces), len(pieces) - 1
        for index, slack in [
            *((index, _SLACK) for index in range(last)),
            *((index, 1.0) for index in range(last, -1, -1)),
        ]:
            asked, others = pieces[index].asked or pieces[index].row, [*pieces[:index], *pieces[index + 1 :]]
            least, study = self._least(asked, others, slack)
            if least:
                pieces[index] = least
                self._study_for([piece.row for piece in pieces]).learn_from(study)
            elif slack == 1 and index == last and not self._passes_review(pieces):
                return None
        return pieces

    def _passes_review(self, pieces: Sequence[Piece]) -> bool:
        rows = [piece.row for piece in pieces]
        return self._study_for(rows).review(protection_of([*pieces, *self.installed]), self._leads_for(rows))

    def _completed(self, pieces: Sequence[Piece]) -> Design | None:
        """Ample pieces, shrunk and proven."""
        shrunk = self._shrunk(pieces)
        for piece in shrunk or ():  # one of our own choosing goes if the others can do without it
            others = [other for other in shrunk or () if other.row != piece.row]
            if others and not piece.row.key and self._can_do_alone(others):
                shrunk = self._shrunk(others) or shrunk
        return self._proven(shrunk) if shrunk else None

    def _can_do_alone(self, pieces: Sequence[Piece]) -> bool:
        return self._passes_review(pieces) or self._passes_review([self._ample(one.asked or one.row) for one in pieces])

    def _proven(self, pieces: Sequence[Piece]) -> Design | None:
        """Each vessel becomes a model of the catalog, and the whole is proven as it would be ordered."""
        self._stage("Proving the design", 0.7, 1.0)
        study = self._study_for([piece.row for piece in pieces])
        for _ in range(_MOST_PROOFS):
            ordered = [*pieces, *self.installed]
            for index, piece in enumerate(pieces):
                if isinstance(piece.row, VesselRow):
                    beside = study.beside(protection_of([*ordered[:index], *ordered[index + 1 :]]))
                    ordered[index] = VesselSizer(self.plant, beside, piece.row).picked(piece) or piece
            is_ordered = all(piece.sizing for piece in ordered if isinstance(piece.row, VesselRow))
            if is_ordered and (verdict := study.prove(protection_of(ordered))).passes:
                too_small = {
                    n: found for n in range(len(pieces)) if (found := self._too_small(study, ordered, n, pieces[n]))
                }
                return self._with_tops(Design(study, ordered, verdict, too_small=too_small))
            if is_ordered and len(pieces) == 1 and isinstance(pieces[0].row, VesselRow):
                continue  # the picker goes on from what the proof has shown
            again = self._shrunk(pieces)
            if len(pieces) > 1 and (not again or not study.screen(protection_of([*again, *self.installed])).passes):
                # More than one is too small, so that none can make up for the others.
                again = self._shrunk([self._ample(_as_tried(one))._replace(asked=one.asked) for one in pieces])
            if not again or (again == pieces and not (is_ordered and any(one.sizing for one in ordered))):
                return None
            pieces = again
        return None

    def _too_small(self, study: NetworkStudy, ordered: Sequence[Piece], number: int, least: Piece) -> Verdict | None:
        """How the design fails with one piece a little under its `least`."""
        piece, beside = ordered[number], study.beside(protection_of([*ordered[:number], *ordered[number + 1 :]]))
        leads = self._leads_for([one.row for one in ordered if one.is_new])
        for share in (0.8, 0.5, 0.2, 0.02):
            if isinstance(vessel := piece.protector, Vessel):
                smaller: Protector = resized(vessel, share * volume_of(least))
            else:
                smaller = scaled(self.plant, piece, share).protector
            if beside.screen((smaller,)).passes:
                beside.review((smaller,), leads)
            if not (verdict := beside.screen((smaller,))).passes:
                return Verdict([verdict.worst])
        return None

    def _with_tops(self, design: Design) -> Design:
        """A new surge tank with no rim gets one over the highest level that it reaches."""
        pieces = list(design.pieces)
        for index, (row, _, is_new, *_) in enumerate(pieces):
            if is_new and isinstance(row, SurgeTankRow) and row.top is None:
                records = [finding.run.record(name_of(index)) for finding in design.verdict.findings]
                highest, lowest = max(one.highest_level for one in records), min(one.lowest_level for one in records)
                height = rounded_up(highest + max(_FREEBOARD, 0.1 * (highest - lowest)))
                pieces[index] = piece_of(self.plant, row._replace(top=self.plant.elevation(row.at) + height))
        if pieces == design.pieces:
            return design
        return design._replace(pieces=pieces, verdict=design.study.prove(protection_of(pieces), to_the_end=True))

    def _glance(self, pieces: Sequence[Piece]) -> list[Finding]:
        """The worst form of each event, roughly; in a huge network, of the worst event alone."""
        leads = self._leads_for([piece.row for piece in pieces])[: 1 if self.plant.events.is_huge else None]
        return self.study.glance(protection_of([*pieces, *self.installed]), leads)

    def _shortfall(self, pieces: Sequence[Piece]) -> float:
        return self.study.shortfall(self._glance(pieces))

    def _candidates(self, findings: Sequence[Finding], kept: Sequence[Piece]) -> list[DeviceRow]:
        """A vessel at each site, and at the worst nodes whatever else could help there."""
        plant, failing = self.plant, [finding for finding in findings if finding.excess > 0]
        rows: list[DeviceRow] = [self.problem.new_vessel._replace(at=node) for node in self.sites(failing or findings)]
        rows += [
            ReliefValveRow("", node, None, None, RELIEF_OPENING_TIME)
            for node in self.worst_nodes(failing, is_upper=True)[:1]
        ]
        for node in self.worst_nodes(failing, is_upper=False)[:2] if plant.bears_air else ():
            if self.problem.nodes[node].low < plant.atmosphere:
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
            self._leads_for([row, *(piece.row for piece in kept)])

        def tried(row: DeviceRow) -> tuple[float, Piece]:
            """An event that both raises and lowers a node may want a vessel that is open the other way, or both."""
            forms = [row]
            if isinstance(row, VesselRow) and not self.plant.events.is_huge:
                other: Throttles = "inflow" if self.plant.events.sites[row.at].rises else "outflow"
                forms += [row._replace(throttles=other), row._replace(throttles="inflow", searches_orifice=False)]
            best = math.inf, self._ample(row)
            for piece in map(self._ample, forms):
                if best[0] and (shortfall := self._shortfall([*kept, piece])) < _HELPS * best[0]:
                    best = shortfall, piece._replace(asked=row)
            return best

        return sorted(cores.each(tried, rows, lambda _: True), key=lambda pair: pair[0])

    def _at_both_ends(self, stands: Verdict) -> Design | None:
        """Where pumps trip and valves shut, each end needs a piece, though neither may help without the other."""
        places, allowed = self.plant.places, self.problem.sites
        failing = [finding.scenario.event for finding in stands.findings if finding.excess > 0]
        pumps, valves = (
            places.meeting_point(list(dict.fromkeys(node for form in failing for node in places.origins(form, kind))))
            for kind in (Trip, (Close, Draw))
        )
        ends = {*pumps, *valves}
        if len(ends) < 2 or self.problem.max_devices < 2 or (allowed and not ends.issubset(allowed)):
            return None
        self._stage("Trying a piece at each end", 0.7, 0.8)
        vessel, relief = self.problem.new_vessel, ReliefValveRow("", valves[0], None, None, RELIEF_OPENING_TIME)
        designs = (
            self._completed([self._ample(row), self._ample(vessel._replace(at=pumps[0], throttles="inflow"))])
            for row in (vessel._replace(at=valves[0], throttles="outflow"), relief)
        )
        return next(filter(None, designs), None)

    def _with_more_pieces(self, stands: Verdict) -> Design | None:
        """Keep what helps most and add to it. If that is not enough, see whether another would serve for any piece.

        A piece may help only once another stands beside it, so one is added even if it does no good yet.
        """
        most, kept, tried = self.problem.max_devices, list[Piece](), set[frozenset[tuple[str, str]]]()
        least, best = self._shortfall(kept), list[Piece]()
        for turn in range(2 * most if most > 1 else 1):
            self._stage(f"Adding piece {min(turn + 1, most)} of up to {most}", 0.7, 0.9)
            rest = kept if len(kept) < most else kept[1:]
            if not (helpers := self._helpers(rest, self._glance(rest) if rest else stands.findings)):
                break
            for shortfall, piece in helpers[:2]:
                is_ranked = not rest and isinstance(piece.row, VesselRow)
                asked = frozenset((one.kind, one.row.at) for one in (*rest, piece))
                if shortfall <= _NEARLY * self._shortfall([]) and not is_ranked and asked not in tried:
                    tried.add(asked)
                    if design := self._completed([*rest, piece]):
                        return design
            kept = [*rest, helpers[0][1]]
            gain, pieces_left = least - helpers[0][0], most - len(kept)
            is_hopeless = self.plant.events.is_huge and helpers[0][0] > 2 * gain * pieces_left
            if helpers[0][0] < (_HELPS if len(kept) > len(best) else 1) * least:
                least, best = helpers[0][0], kept
            elif turn >= most:
                break
            if is_hopeless or self.plant.events.spent > _MOST_WORK:
                break
        if self.plant.events.is_huge and least > self._shortfall([]) / 2:  # not worth the long proof that it fails
            return None
        return self._best_effort(self._without_idle(best))

    def _without_idle(self, pieces: Sequence[Piece]) -> list[Piece]:
        """Pieces that fail, less any that later ones have left with little to do."""
        kept = list(pieces)
        for piece in pieces[:-1]:
            others = [other for other in kept if other is not piece]
            kept = others if self._shortfall(others) * _HELPS <= self._shortfall(kept) else kept
        return kept

    def _best_effort(self, ample: Sequence[Piece]) -> Design | None:
        """Pieces that do not pass, each no larger than it need be to help nearly as much."""
        if not ample:
            return None
        self._stage("Proving the best that was found", 0.9, 1.0)
        pieces = list(ample)
        for index, piece in enumerate(ample):
            asked, enough = (
                piece.row if isinstance(piece.row, VesselRow) else piece.asked or piece.row,
                self._shortfall(pieces) / _HELPS + 1.0,
            )

            def excess(share: float, index: int = index, asked: DeviceRow = asked, enough: float = enough) -> float:
                trial = [*pieces[:index], self._ample(asked, share), *pieces[index + 1 :]]
                return min(self._shortfall(trial) / enough - 1, 1.0)

            pieces[index] = self._ample(asked, least_passing(excess, 0.01, 1.0, 0.3, 0.5) or 1.0)
        for index, piece in enumerate(pieces):
            if isinstance(piece.row, VesselRow):
                if not (ordered := VesselSizer(self.plant, self.study, piece.row).as_it_is(piece)):
                    return None
                pieces[index] = ordered
        pieces += self.installed
        return self._with_tops(Design(self.study, pieces, self._whole_verdict(pieces)))
