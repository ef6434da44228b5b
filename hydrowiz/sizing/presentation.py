"""What a duty has to say about its pick. `outcome.vessel_result` makes a whole result of it."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import NamedTuple

from hydrowiz.core.case import Case
from hydrowiz.core.result import Block, Link, Notice, Remedy, Value
from hydrowiz.sizing.requirement import Choice, Requirement, Service, Verification
from hydrowiz.sizing.vessels import Sizing
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

Blocks = Callable[[], Sequence[Block]]


class DutyWords(NamedTuple):
    """The words of a duty that are the same in every case.

    `reasons` says, for the code of each of its own checks, why a unit fails it. `{value}`, `{limit}` and `{where}`
    are filled in from the check. The codes in `wording.REASONS` are known already, and may be reworded here.
    """

    name: str  # as in "surge vessel"
    sources: Sequence[str]
    data_sheet: str = ""  # the maker's
    tolerance: str = "2%"  # of the precharge
    mounting: Sequence[str] = ()
    reasons: Mapping[str, str] = {}
    orifice: str = "return orifice"
    place: str = "{} along the line"  # for a check that gives a distance and no words


class Presentation(NamedTuple):
    """A duty's account of one case. Whatever is slow to make is a function, which is called only on demand."""

    words: DutyWords
    values: Mapping[str, Value]
    lead: str  # opens the status line
    working: Blocks
    performance: Callable[[Verification], str] | None = None  # finishes the verdict; by default, about the peak
    design_volume: float | None = None  # the gas volume to ask a maker for; by default the requirement's
    warnings: Sequence[Notice] = ()
    plots: Callable[[Choice | None], Sequence[Block]] | None = None
    what_if: Blocks | None = None
    remedies: Callable[[], Iterable[Remedy | None]] | None = None  # the duty's own, for a case that fails
    service_check: Sequence[str] = ()  # how to tell in service that the charge is right
    order_notes: Sequence[str] = ()  # further sentences for the maker
    without_orifice: str = ""  # one sentence on what happens if the pick's orifice is left out
    links: Sequence[Link] = ()
    enlarged_by: str = "the proof"  # what asks for more than the hand figure


class Account(NamedTuple):
    """All that the tables, the warnings and the paperwork are written from."""

    case: Case
    sizing: Sizing
    duty: Presentation

    @property
    def requirement(self) -> Requirement:
        """What was asked of the vessel."""
        return self.sizing.requirement

    @property
    def service(self) -> Service:
        """The answers about the vessel."""
        return self.sizing.requirement.service

    @property
    def show(self) -> Display:
        """Shows a value in the display units."""
        return self.case.show

    @property
    def design_volume(self) -> float:
        """The gas volume that the duty needs."""
        return self.requirement.min_size if self.duty.design_volume is None else self.duty.design_volume

    def level(self, pressure: float) -> str:
        """A pressure level in the display units."""
        return self.show(pressure, kinds.PRESSURE)
