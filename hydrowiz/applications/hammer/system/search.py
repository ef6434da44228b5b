"""Find a system's protection: what to fit, where, and how large."""

from __future__ import annotations

from itertools import chain

from hydrowiz.applications.hammer.system.pieces import (
    Piece,
    Plant,
    protection_of,
)
from hydrowiz.applications.hammer.system.siting import Siting
from hydrowiz.applications.hammer.system.sizing import Design, Sizer, Stage, volume_or_infinity
from hydrowiz.study.verdict import Verdict


class Search:
    """The steps of one search."""

    def __init__(self, plant: Plant, stage: Stage) -> None:
        self.problem, self.sizer = plant.problem, Sizer(plant, stage)
        self.siting = Siting(self.sizer)

    def design(self) -> Design:
        """Prove the system as it stands. Else size what has no size; else try a vessel at each site; else add more."""
        self.sizer.stage("Trying the system as it stands", 0.0, 0.2)
        stands = self.as_it_stands()
        unsized = [row for row in self.problem.devices if not row.is_installed]
        if stands.passes:
            return Design(self.sizer.study, self.sizer.installed, stands)
        sites: dict[str, Piece | None] = {}
        if unsized:
            self.sizer.stage("Sizing the devices", 0.2, 0.7)
            pieces = [self.sizer.ample(row) for row in unsized]
            found = self.sizer.completed(pieces) or self.siting.with_more_pieces(stands, pieces)
        elif self.sizer.installed or not self.problem.max_devices:
            found = self.sizer.recharged()
        else:
            sites = self.siting.ranked_sites(stands)
            proven = (self.sizer.proven([piece]) for piece in list(sites.values())[:2] if piece and not piece.is_rough)
            found = next(filter(None, proven), None) or self.siting.at_both_ends(stands)
            found = found or self.siting.with_more_pieces(stands)
            if not (found and found.verdict.passes):
                found = self.siting.at_every_origin(stands) or found
            found = self.sizer.evened(found) if found and found.verdict.passes else found
        if found is None:
            self.sizer.stage("Proving what fails", 0.8, 1.0)
            return Design(
                self.sizer.study, self.sizer.installed, self.sizer.whole_verdict(self.sizer.installed), None, sites
            )
        if sites and found.verdict.passes and len(found.pieces) == 1 and (only := found.pieces[0]).sizing:
            sites[only.row.at] = min(
                only, sites.get(only.row.at), key=volume_or_infinity
            )  # its own tuning may have done better
            sites = dict(sorted(sites.items(), key=lambda pair: volume_or_infinity(pair[1])))
        return found._replace(before=stands if any(piece.is_new for piece in found.pieces) else None, sites=sites)

    def as_it_stands(self) -> Verdict:
        """Its proof, if it passes in the nominal condition. Else that one point, which is enough to fail it."""
        protection = protection_of(self.sizer.installed)
        nominal = self.sizer.study.survey(protection, list(chain(*self.sizer.forms(()))))
        nominal = nominal if nominal.passes else self.sizer.study.sharpened(protection, nominal)
        return self.sizer.whole_verdict(self.sizer.installed) if nominal.passes else nominal

    def excess_as_it_stands(self) -> float:
        """That of a proof which stops at the first failure."""
        return self.sizer.study.prove(protection_of(self.sizer.installed)).excess
