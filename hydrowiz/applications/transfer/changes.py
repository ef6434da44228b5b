"""Single changes to a line's parts that lower what it needs, each as the answers that it would alter."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from hydrowiz.applications.transfer.inputs import FITTINGS, DischargeParts, FittedPipe, kind_of_fitting, read_inputs
from hydrowiz.applications.transfer.lines import LinePart
from hydrowiz.applications.transfer.model import TransferDesign
from hydrowiz.applications.transfer.trials import TransferSystem
from hydrowiz.applications.transfer.us_units import BulletinDisplay
from hydrowiz.errors import listed
from hydrowiz.forms.case import Case
from hydrowiz.physics.pumps import transfer

# A fitting, and one that does its job with less loss.
_GENTLER = {
    "globe_valve": "gate_ball_or_plug_valve",
    "angle_valve": "gate_ball_or_plug_valve",
    "strainer_line_size": "strainer_one_size_larger",
    "excess_flow_valve_2in": "internal_valve_2in_threaded",
    "excess_flow_valve_3in": "internal_valve_3in_flanged",
    "internal_valve_3in_threaded": "internal_valve_3in_flanged",
}
_DONE_BY_A_FLANGED_VALVE = ("excess_flow_valve_3in", "globe_valve", "strainer_line_size")
_SIZES: dict[str, Sequence[float]] = {
    "filler": transfer.FILLER_SIZES,
    "hose": transfer.HOSE_SIZES,
    "meter": transfer.METER_SIZES,
    "globe valve": transfer.VALVE_SIZES,
}


class Change(NamedTuple):
    """Answers to set and keys to take out. `words` finish the phrase "With ..."."""

    words: str
    answers: Mapping[str, str]
    without: Sequence[str] = ()

    @property
    def keys(self) -> set[str]:
        """The keys that it touches."""
        return {*self.answers, *self.without}


EQUALIZING_LINE = Change("an equalizing line", {"equalizing_line": "yes"})


class Gain(NamedTuple):
    """A change, and the height or pressure that the line needs after it."""

    change: Change
    need: float


def next_size(size: float | None, sizes: Sequence[float]) -> float | None:
    """The first of `sizes` that is larger than a part's, if there is such a part and such a size."""
    return next((larger for larger in sizes if larger > size), None) if size else None


def _wider_pipe(side: str, piping: FittedPipe, say: BulletinDisplay) -> Iterator[Change]:
    if size := next_size(piping.size, transfer.PIPE_SIZES):
        to_match = f", and a {listed(map(kind_of_fitting, piping.assumed), 'and')} to match" if piping.assumed else ""
        yield Change(f"{say.size(size)} {side} pipe{to_match}", {f"{side}.size": say.size(size)})


def inlet_changes(piping: FittedPipe, say: BulletinDisplay) -> Iterator[Change]:
    """A wider pipe, and each fitting that has a gentler kind."""
    yield from _wider_pipe("inlet", piping, say)
    if all(name in piping.fittings for name in _DONE_BY_A_FLANGED_VALVE):
        left = {f"inlet.fittings.{name}": piping.fittings[name] - 1 for name in _DONE_BY_A_FLANGED_VALVE}
        yield Change(
            f"a {say.size(3)} flanged internal valve in place of the excess-flow valve, a globe valve and the strainer",
            {"inlet.fittings.internal_valve_3in_flanged": "1"} | {key: str(n) for key, n in left.items() if n},
            [key for key, count in left.items() if not count],
        )
    for name, count in piping.fittings.items():
        if gentler := _GENTLER.get(name):
            yield Change(
                f"'{FITTINGS[gentler]}' in place of '{FITTINGS[name]}'",
                {f"inlet.fittings.{gentler}": str(count + piping.fittings.get(gentler, 0))},
                [f"inlet.fittings.{name}"],
            )


def discharge_changes(parts: DischargeParts, equalized: bool, say: BulletinDisplay) -> Iterator[Change]:
    """An equalizing line, a better filler, and each part in its next size."""
    if not equalized:
        yield EQUALIZING_LINE
    if parts.filler == "original":
        yield Change("a modern filler", {"discharge.filler": "modern"})
    smallest = {
        "filler": parts.filler_size,
        "hose": parts.hose,
        "meter": parts.meter,
        "globe valve": min(parts.valves, default=None),
    }
    for kind, size in smallest.items():
        if larger := next_size(size, _SIZES[kind]):
            yield _in_size(parts, kind, larger, say)
    if parts.piping:
        yield from _wider_pipe("discharge", parts.piping, say)


def resized(parts: DischargeParts, part: LinePart, say: BulletinDisplay, *, larger: bool) -> Iterator[Change]:
    """A part in its next size up or down, if there is one."""
    kind = "filler" if parts.filler and part.kind == f"{parts.filler} filler" else part.kind
    smaller = max((size for size in _SIZES[kind] if size < part.size), default=None)
    if size := next_size(part.size, _SIZES[kind]) if larger else smaller:
        yield _in_size(parts, kind, size, say)


def _in_size(parts: DischargeParts, kind: str, size: float, say: BulletinDisplay) -> Change:
    if kind == "globe valve":
        valves = "; ".join(say.size(max(valve, size)) for valve in parts.valves)
        return Change(f"valves of at least {say.size(size)}", {"discharge.globe_valves": valves})
    key = {"filler": "discharge.filler_size", "hose": "discharge.hose_size", "meter": "discharge.meter"}[kind]
    return Change(f"a {say.size(size)} {kind}", {key: say.size(size)})


def best_inlet_change(case: Case, design: TransferDesign) -> Gain | None:
    """The one change of pipe or fitting that lowers the required height most."""
    assert design.inlet and design.supply
    flow, changes = design.supply.flow, inlet_changes(design.inlet.piping, BulletinDisplay(case.show))
    return _greatest(case, design, changes, lambda system: system.inlet.at(flow).required if system.inlet else math.inf)


def best_discharge_change(case: Case, design: TransferDesign) -> Gain | None:
    """The one change of part that lowers the pressure most."""
    parts, say = design.inputs.discharge, BulletinDisplay(case.show)
    changes = discharge_changes(parts, design.inputs.equalized, say) if parts else ()
    return _greatest(case, design, changes, lambda system: max(line.pressure(design.flow) for line in system.lines))


def _greatest(
    case: Case, design: TransferDesign, changes: Iterable[Change], need: Callable[[TransferSystem], float]
) -> Gain | None:
    """Of the changes that are not refused, the one that lowers the `need` most, if any lowers it."""
    cases = ((change, case.varied(change.answers, change.without)) for change in changes)
    gains = [Gain(change, need(TransferSystem(read_inputs(other)))) for change, other in cases if not other.faults()]
    return min((gain for gain in gains if gain.need < need(design.system)), key=lambda gain: gain.need, default=None)
