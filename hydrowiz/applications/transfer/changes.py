"""Single changes to a line's parts that lower what it needs, each as the answers that it would alter."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from hydrowiz.applications.transfer.inputs import FITTINGS, DischargeParts, Inputs, Piping, read_inputs
from hydrowiz.applications.transfer.lines import Discharge, Inlet
from hydrowiz.applications.transfer.model import Design
from hydrowiz.applications.transfer.us_units import Say
from hydrowiz.core.case import Case
from hydrowiz.physics import transfer

# A fitting, and one that does its job with less loss.
_GENTLER = {
    "globe_valve": "gate_ball_or_plug_valve",
    "angle_valve": "gate_ball_or_plug_valve",
    "strainer_line_size": "strainer_one_size_larger",
    "excess_flow_valve_2in": "internal_valve_2in_threaded",
    "excess_flow_valve_3in": "internal_valve_3in_flanged",
    "internal_valve_3in_threaded": "internal_valve_3in_flanged",
}


class Change(NamedTuple):
    """Answers to set and keys to take out. `words` finish the phrase "With ..."."""

    words: str
    answers: Mapping[str, str]
    without: Sequence[str] = ()

    def applied_to(self, case: Case) -> Inputs | None:
        """The inputs after the change, or None if the answers would then be refused."""
        changed = case.varied(self.answers, self.without)
        return None if changed.faults() else read_inputs(changed)


class Gain(NamedTuple):
    """A change, and the height or pressure that the line needs after it."""

    change: Change
    need: float


def next_size(size: float | None, sizes: Sequence[float]) -> float | None:
    """The first of `sizes` that is larger than a part's, if there is such a part and such a size."""
    return next((larger for larger in sizes if larger > size), None) if size else None


def _wider_pipe(side: str, piping: Piping, say: Say) -> Iterator[Change]:
    if size := next_size(piping.size, transfer.PIPE_SIZES):
        yield Change(f"{say.size(size)} {side} pipe", {f"{side}.size": say.size(size)})


def inlet_changes(piping: Piping, say: Say) -> Iterator[Change]:
    """A wider pipe, and each fitting that has a gentler kind."""
    yield from _wider_pipe("inlet", piping, say)
    for name, count in piping.fittings.items():
        if gentler := _GENTLER.get(name):
            yield Change(
                f"'{FITTINGS[gentler]}' in place of '{FITTINGS[name]}'",
                {f"inlet.fittings.{gentler}": str(count + piping.fittings.get(gentler, 0))},
                [f"inlet.fittings.{name}"],
            )


def discharge_changes(parts: DischargeParts, equalized: bool, say: Say) -> Iterator[Change]:
    """An equalizing line, a better filler, and each part in its next size."""
    if not equalized:
        yield Change("an equalizing line", {"equalizing_line": "yes"})
    if parts.filler == "original":
        yield Change("a modern filler", {"discharge.filler": "modern"})
    if size := next_size(parts.filler_size, [1.25]):
        yield Change(f"a {say.size(size)} filler", {"discharge.filler_size": say.size(size)})
    if size := next_size(parts.hose, transfer.HOSE_SIZES):
        yield Change(f"a {say.size(size)} hose", {"discharge.hose_size": say.size(size)})
    if size := next_size(parts.meter, transfer.METER_SIZES):
        yield Change(f"a {say.size(size)} meter", {"discharge.meter": say.size(size)})
    if size := next_size(min(parts.valves, default=None), transfer.VALVE_SIZES):
        valves = "; ".join(say.size(max(valve, size)) for valve in parts.valves)
        yield Change(f"valves of at least {say.size(size)}", {"discharge.globe_valves": valves})
    if parts.piping:
        yield from _wider_pipe("discharge", parts.piping, say)


def best_inlet_change(case: Case, design: Design) -> Gain | None:
    """The one change of pipe or fitting that lowers the required height most."""
    if not design.inlet or not design.supply:
        return None
    gains = []
    for change in inlet_changes(design.inlet.piping, Say(case.show)):
        if (inputs := change.applied_to(case)) and inputs.inlet:
            gains.append(Gain(change, Inlet(inputs, inputs.inlet).at(design.supply.flow).required))
    return _greatest(gains, design.supply.required)


def best_discharge_change(case: Case, design: Design) -> Gain | None:
    """The one change of part that lowers the pressure most."""
    if not design.inputs.discharge:
        return None
    gains = []
    for change in discharge_changes(design.inputs.discharge, design.inputs.equalized, Say(case.show)):
        if inputs := change.applied_to(case):
            gains.append(Gain(change, max(Discharge(inputs, fluid).pressure(design.flow) for fluid in inputs.fluids)))
    return _greatest(gains, design.pressure)


def _greatest(gains: Sequence[Gain], present_need: float) -> Gain | None:
    return min((gain for gain in gains if gain.need < present_need), key=lambda gain: gain.need, default=None)
