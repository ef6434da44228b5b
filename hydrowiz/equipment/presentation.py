"""What a duty has to say about its pick. `outcome.vessel_solution` makes a whole result of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from hydrowiz.equipment.requirement import Requirement, Service, Verification, Verifier, VesselChoice
from hydrowiz.equipment.vessels import Sizing
from hydrowiz.forms.case import Case
from hydrowiz.forms.catalog import USUAL_INTAKE
from hydrowiz.results.result import BillItem, Block, Cure, Detail, NextStep, Notice, Value
from hydrowiz.study.conditions import Ranges
from hydrowiz.units import kinds
from hydrowiz.units.display import Display
from hydrowiz.units.kinds import Kind

Blocks = Callable[[], Sequence[Block]]


class DutyWords(NamedTuple):
    """The words of a duty that are the same in every case.

    `reasons` says, for the code of each of its own checks, why a unit fails it. `{value}`, `{limit}` and `{where}`
    are filled in from the check. The codes in `wording.REASONS` are known already, and may be reworded here.
    `rules` names the same checks for the sentence "... sets the size", as `verdict.RULES` does. Its code "volume"
    names whatever raised the requirement's `min_size` over the hand figure.
    """

    name: str  # as in "surge vessel"
    sources: Sequence[str]
    data_sheet: str = ""  # the maker's
    tolerance: str = "2%"  # of the precharge
    mounting: Sequence[str] = ()
    reasons: Mapping[str, str] = {}
    rules: Mapping[str, str] = {}
    gas: str = "dry nitrogen"
    in_gallons: bool = False  # whether the trade gives this vessel's volume in gallons rather than in³
    orifice: str = "return orifice"
    place: str = "{} along the line"  # for a check that gives a distance and no words
    by_vapor: Sequence[str] = ()  # the codes of the checks that are worst at the highest vapor pressure
    headline: Sequence[str] = ("peak",)  # the codes of the checks that the verdict's figure comes from
    bare: str = ""  # the key of the value that holds the same figure with no vessel


class Retrial(NamedTuple):
    """How a duty proves its unit again, for the search of what it bears.

    `within` gives its verifier for a service with other ranges. A duty whose `flow` may grow also gives `at_flow`,
    which raises InputError for a flow that the line cannot have.
    """

    within: Callable[[Service], Verifier]
    flow: float = 0.0
    at_flow: Callable[[Service, float], Verifier] | None = None


class Presentation(NamedTuple):
    """A duty's account of one case. Whatever is slow to make is a function, which is called only on demand."""

    words: DutyWords
    values: Mapping[str, Value]
    lead: str  # opens the status line
    working: Blocks
    performance: Callable[[Verification], str] | None = None  # finishes the verdict; by default, about the peak
    design_volume: float | None = None  # the gas volume to ask a maker for; by default the requirement's
    warnings: Sequence[Notice] = ()
    plots: Callable[[VesselChoice | None], Sequence[Block]] | None = None
    what_if: Blocks | None = None
    cures: Callable[[], Iterable[Cure | None]] | None = None  # the duty's own, also for a case that passes
    service_check: Sequence[str] = ()  # how to tell in service that the charge is right
    order_notes: Sequence[str] = ()  # further sentences for the maker
    without_orifice: str = ""  # one sentence on what happens if the pick's orifice is left out
    further: Blocks | None = None  # blocks that end the summary
    links: Sequence[NextStep] = ()
    details: Mapping[str, Detail] = {}  # further parts of the design, for `recommended`
    materials: Sequence[BillItem] = ()  # and for the bill of materials
    other_peak: float = 0.0  # at the vessel, in an event besides the one that it is sized for
    enlarged_by: str = "the proof"  # what asks for more than the hand figure
    ranges: Ranges | None = None  # over which a bare line was found safe; a vessel's are those of its Service
    retrial: Retrial | None = None
    notes: Sequence[str] = ()  # what else the verdict rests on
    bare_parts: Callable[[], bool] = lambda: False  # whether the line with no vessel pulls a vacuum and parts


class Account(NamedTuple):
    """All that the tables, the warnings and the paperwork are written from."""

    case: Case
    sizing: Sizing
    duty: Presentation
    show: Display
    shown: dict[object, str]  # values and conditions in words, since many models share them
    recharged: VesselChoice | None = (
        None  # an installed unit with its best precharge, since its own is only as it was found
    )

    @property
    def requirement(self) -> Requirement:
        """What was asked of the vessel."""
        return self.sizing.requirement

    @property
    def service(self) -> Service:
        """The answers about the vessel."""
        return self.sizing.requirement.service

    @property
    def design_volume(self) -> float:
        """The gas volume that the duty needs."""
        if self.duty.design_volume is not None:
            return self.duty.design_volume
        requirement, best = self.requirement, self.sizing.best
        intake = best.choice.stop / best.choice.volume if best else USUAL_INTAKE[self.service.separator]
        return max(requirement.min_size, requirement.min_liquid / intake * requirement.gas_share)

    @property
    def volume_kind(self) -> Kind:
        """The kind in which this duty's volumes are shown."""
        return kinds.TANK if self.duty.words.in_gallons else kinds.VOLUME

    @property
    def need_kind(self) -> Kind:
        """The same, for a volume that must never be shown too small."""
        return kinds.TANK_NEED if self.duty.words.in_gallons else kinds.NEED

    def volume(self, volume: float) -> str:
        """A volume in the display units."""
        return self.show(volume, self.volume_kind)

    def need(self, volume: float) -> str:
        """A volume that is needed, rounded up."""
        return self.show(volume, self.need_kind)

    def to_be_charged(self, choice: VesselChoice) -> VesselChoice | None:
        """The choice with the charge that it should be given, if one is known."""
        if not self.service.installed or choice.liquid_level is not None:
            return choice
        return self.recharged

    def level(self, pressure: float) -> str:
        """A pressure level in the display units."""
        return self.show(pressure, kinds.PRESSURE)
