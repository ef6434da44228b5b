"""Size a system's pieces where they stand, make each vessel a model of the catalog, and prove the whole."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain
from typing import NamedTuple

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
    DeviceRow,
    SurgeTankRow,
    VesselRow,
)
from hydrowiz.applications.hammer.system.vessels import AMPLE, VesselSizer, forms_of, resized
from hydrowiz.study.devices.vessel import Vessel
from hydrowiz.study.network_study import NetworkStudy
from hydrowiz.study.search import least_passing
from hydrowiz.study.system import Event, Protector, name_of
from hydrowiz.study.verdict import Finding, Verdict
from hydrowiz.units.display import rounded_up

Stage = Callable[[str, float, float], None]  # is told what begins, and between which shares of the whole it lies
_MOST_PROOFS = 6  # each that fails shows the screens a scenario that governs, and the search goes on
_SLACK = 1.5  # left in a piece while others are still to be shrunk
HELPS = 0.9  # of the shortfall, that a further piece may leave at most
_EVEN_SHARES = (0.5, 0.7, 1.0, 1.4, 2.0)  # of the mean volume of vessels that are to be made equal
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


def volume_or_infinity(piece: Piece | None) -> float:
    """That of a vessel, if there is one, for ranking sites."""
    return volume_of(piece) if piece else math.inf


class Sizer:
    """It keeps what its screens have learned, for each set of forms that the events take."""

    def __init__(self, plant: Plant, stage: Stage) -> None:
        self.plant, self.problem, self.stage = plant, plant.problem, stage
        self.study = NetworkStudy(plant.events)
        self.installed = [self._as_installed(row) for row in self.problem.devices if row.is_installed]
        self._leads: dict[object, list[Event]] = {}
        self._studies: dict[object, NetworkStudy] = {}

    def whole_verdict(self, pieces: Sequence[Piece]) -> Verdict:
        return self.study.prove(protection_of(pieces), to_the_end=True)

    def _as_installed(self, row: DeviceRow) -> Piece:
        if not isinstance(row, VesselRow):
            return piece_of(self.plant, row, is_new=False)
        piece = VesselSizer(self.plant, self.study, row).as_it_is()
        assert piece
        return piece

    def recharged(self) -> Design | None:
        """An installed vessel whose charge was not given is taken to have the best."""
        pieces = list(self.installed)
        for index, (row, *_) in enumerate(pieces):
            if isinstance(row, VesselRow) and row.precharge is None and row.liquid_level is None:
                others = protection_of([*pieces[:index], *pieces[index + 1 :]])
                sizer = VesselSizer(self.plant, self.study_for([row]).beside(others), row)
                pieces[index] = sizer.picked(pieces[index]) or pieces[index]
        return None if pieces == self.installed else Design(self.study, pieces, self.whole_verdict(pieces))

    def forms(self, rows: Sequence[DeviceRow]) -> tuple[Sequence[Event], ...]:
        """Those of each event, with these devices besides the installed ones."""
        every = (*rows, *(piece.row for piece in self.installed))
        return self.plant.events.forms([row.at for row in every if isinstance(row, VesselRow)])

    def leads_for(self, rows: Sequence[DeviceRow]) -> list[Event]:
        """The form of each event that is worst for the system as it stands, the worst of all first."""
        if (each := self.forms(rows)) not in self._leads:
            survey = self.study.survey(protection_of(self.installed), list(chain(*each)))
            badness = {one.scenario.event: (self.study.shortfall([one]), one.excess) for one in survey.findings}
            worst = [max(forms, key=badness.__getitem__) for forms in each]
            self._leads[each] = sorted(worst, key=badness.__getitem__, reverse=True)
        return self._leads[each]

    def study_for(self, rows: Sequence[DeviceRow]) -> NetworkStudy:
        """The study that screens such devices."""
        if (each := self.forms(rows)) not in self._studies:
            self._studies[each] = NetworkStudy(self.plant.events, lead=self.leads_for(rows)[0])
        return self._studies[each]

    def least(self, row: DeviceRow, others: Sequence[Piece], slack: float = 1.0) -> tuple[Piece | None, NetworkStudy]:
        """The least of a device that passes every event beside the `others`, and the study that has found it."""
        rows = [row, *(piece.row for piece in others)]
        study, leads = self.study_for(rows).beside(protection_of([*others, *self.installed])), self.leads_for(rows)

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

    def ample(self, row: DeviceRow, share: float = 1.0) -> Piece:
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
            least, study = self.least(asked, others, slack)
            if least:
                pieces[index] = least
                self.study_for([piece.row for piece in pieces]).learn_from(study)
            elif slack == 1 and index == last and not self._passes_review(pieces):
                return None
        return pieces

    def _passes_review(self, pieces: Sequence[Piece]) -> bool:
        rows = [piece.row for piece in pieces]
        return self.study_for(rows).review(protection_of([*pieces, *self.installed]), self.leads_for(rows))

    def completed(self, pieces: Sequence[Piece]) -> Design | None:
        """Ample pieces, shrunk and proven."""
        shrunk = self._shrunk(pieces)
        for piece in shrunk or ():  # one of our own choosing goes if the others can do without it
            others = [other for other in shrunk or () if other.row != piece.row]
            if others and not piece.row.key and self._can_do_alone(others):
                shrunk = self._shrunk(others) or shrunk
        return self.proven(shrunk) if shrunk else None

    def _can_do_alone(self, pieces: Sequence[Piece]) -> bool:
        return self._passes_review(pieces) or self._passes_review([self.ample(one.asked or one.row) for one in pieces])

    def proven(self, pieces: Sequence[Piece]) -> Design | None:
        """Each vessel becomes a model of the catalog, and the whole is proven as it would be ordered."""
        self.stage("Proving the design", 0.7, 1.0)
        study = self.study_for([piece.row for piece in pieces])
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
                again = self._shrunk([self.ample(_as_tried(one))._replace(asked=one.asked) for one in pieces])
            if not again or (again == pieces and not (is_ordered and any(one.sizing for one in ordered))):
                return None
            pieces = again
        return None

    def evened(self, design: Design) -> Design:
        """Vessels on equal arms become equal, at the least size that passes up to the largest of theirs."""
        vessels = {n: piece for n, piece in enumerate(design.pieces) if piece.is_new and piece.sizing}
        are_twins = self.plant.places.are_twins
        groups = [[n for n in vessels if are_twins(vessels[n].row.at, one.row.at)] for one in vessels.values()]
        twins = {n: vessels[n] for n in max(groups, key=len, default=[])}
        if len({piece.sizing.trials[0].choice for piece in twins.values() if piece.sizing}) < 2:
            return design
        volumes = [volume_of(piece) for piece in twins.values()]
        mean, study = sum(volumes) / len(volumes), design.study
        for volume in sorted({min(share * mean, max(volumes)) for share in (*_EVEN_SHARES, math.inf)}):
            for row, vessel, *_ in twins.values():
                assert isinstance(row, VesselRow)
                assert isinstance(vessel, Vessel)
                pieces = list(design.pieces)
                for number, twin in twins.items():
                    sizer = VesselSizer(self.plant, study, row._replace(at=twin.row.at))
                    pieces[number] = sizer.as_it_is(Piece(sizer.row, resized(vessel, volume))) or twin
                protection = protection_of(pieces)
                if study.screen(protection).passes and (verdict := study.prove(protection)).passes:
                    smaller = {n: self._too_small(study, pieces, n, one) for n, one in enumerate(pieces) if one.is_new}
                    too_small = {number: found for number, found in smaller.items() if found}
                    return design._replace(pieces=pieces, verdict=verdict, too_small=too_small)
        return design

    def _too_small(self, study: NetworkStudy, ordered: Sequence[Piece], number: int, least: Piece) -> Verdict | None:
        """How the design fails with one piece a little under its `least`."""
        piece, beside = ordered[number], study.beside(protection_of([*ordered[:number], *ordered[number + 1 :]]))
        leads = self.leads_for([one.row for one in ordered if one.is_new])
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

    def glance(self, pieces: Sequence[Piece]) -> list[Finding]:
        """The worst form of each event, roughly; in a huge network, of the worst event alone."""
        leads = self.leads_for([piece.row for piece in pieces])[: 1 if self.plant.events.is_huge else None]
        return self.study.glance(protection_of([*pieces, *self.installed]), leads)

    def shortfall(self, pieces: Sequence[Piece]) -> float:
        return self.study.shortfall(self.glance(pieces))

    def best_effort(self, ample: Sequence[Piece]) -> Design | None:
        """Pieces that do not pass, each no larger than it need be to help nearly as much."""
        if not ample:
            return None
        self.stage("Proving the best that was found", 0.9, 1.0)
        pieces = list(ample)
        for index, piece in enumerate(ample):
            asked, enough = _as_tried(piece), self.shortfall(pieces) / HELPS + 1.0

            def excess(share: float, index: int = index, asked: DeviceRow = asked, enough: float = enough) -> float:
                trial = [*pieces[:index], self.ample(asked, share), *pieces[index + 1 :]]
                return min(self.shortfall(trial) / enough - 1, 1.0)

            pieces[index] = self.ample(asked, least_passing(excess, 0.01, 1.0, 0.3, 0.5) or 1.0)
        for index, piece in enumerate(pieces):
            if isinstance(piece.row, VesselRow):
                if not (ordered := VesselSizer(self.plant, self.study, piece.row).as_it_is(piece)):
                    return None
                pieces[index] = ordered
        pieces += self.installed
        return self._with_tops(Design(self.study, pieces, self.whole_verdict(pieces)))
