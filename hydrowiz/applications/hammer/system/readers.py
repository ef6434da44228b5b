"""How a pump's curve, an event's target and its `to` are read."""

from __future__ import annotations

import re
from collections.abc import Sequence
from itertools import cycle, pairwise

from hydrowiz.applications.hammer.system import layouts
from hydrowiz.applications.hammer.system.keys import ACTION
from hydrowiz.applications.hammer.system.names import TABLES, Reference, Table
from hydrowiz.errors import InputError, quoted
from hydrowiz.forms.readers import Quantity, Reader
from hydrowiz.forms.view import CaseView
from hydrowiz.units import kinds
from hydrowiz.units.display import Display
from hydrowiz.units.reader import is_bare, is_zero, with_unit

TARGETS: dict[str, tuple[Table, ...]] = {
    "trip": ("pumps",),
    "start": ("pumps",),
    "close": ("valves", "pipes"),
    "open": ("valves", "pipes"),
    "draw": ("nodes",),
    "none": TABLES,
}
DEMAND = Quantity(kinds.FLOW, -100, 100)
_SHARE = Quantity(kinds.FRACTION, 0, 1)
_FLOW_AND_HEAD = Quantity(kinds.FLOW, 0, 100), Quantity(kinds.LENGTH, 0, layouts.HEAD.high)
_BETWEEN = re.compile(r"[;:@]|\bat\b|,\s|(?<=[^\d\s]),")


class Target(Reference):
    """What an action is done to. Its kind follows the action."""

    def tables(self, case: CaseView) -> Sequence[Table]:
        return TARGETS[case[ACTION]]

    def describe(self) -> str:
        return "the name of a pump, valve, pipe or node"


class Curve(Reader[Sequence[tuple[float, float]]]):
    """Points of a pump's curve, each a flow and then a head."""

    EXAMPLE = "0 L/s, 120 m; 70 L/s, 90 m; 105 L/s, 52 m"

    def __init__(self) -> None:
        super().__init__(longest=2000)

    @staticmethod
    def _figures(text: str) -> list[tuple[Quantity, str]]:
        return list(zip(cycle(_FLOW_AND_HEAD), filter(None, map(str.strip, _BETWEEN.split(text)))))

    @staticmethod
    def _is_clear(figures: Sequence[tuple[Quantity, str]]) -> bool:
        """Whether they are pairs. A bare 70,90 could be one figure or two."""
        return bool(figures) and not len(figures) % 2 and not any("," in one and is_bare(one) for _, one in figures)

    def read(self, text: str, case: CaseView) -> Sequence[tuple[float, float]]:
        figures = self._figures(text)
        if not self._is_clear(figures):
            raise InputError("not_a_number", f"Give each point as a flow, a comma, a space and a head: {self.EXAMPLE}.")
        if bare := next((flow for _, flow in figures[::2] if is_bare(flow) and not is_zero(flow)), None):
            raise InputError("bare_number", f"The flow {quoted(bare)} has no unit. Type each like {self.EXAMPLE}.")
        values = [reader.read(figure, case) for reader, figure in figures]
        points = sorted(zip(values[::2], values[1::2], strict=True))
        for (flow, head), (next_flow, next_head) in pairwise(points):
            if next_flow == flow or next_head > head:
                at = case.show(next_flow, kinds.FLOW)
                cure = "Give one head for each flow, and leave out any part that rises."
                raise InputError("contradiction", f"The head must fall as the flow grows, but not so at {at}. {cure}")
        if not any(flow and head for flow, head in points) and (len(points) < 2 or not points[0][1]):
            raise InputError("contradiction", f"This curve delivers nothing. Type one like {self.EXAMPLE}.")
        return points

    def show(self, value: Sequence[tuple[float, float]], display: Display) -> str:
        return "; ".join(f"{display(flow, kinds.FLOW)}, {display(head, kinds.LENGTH)}" for flow, head in value)

    def echo(self, value: Sequence[tuple[float, float]], display: Display) -> str:
        return self.show(value, display)

    def with_explicit_unit(self, text: str, system: str) -> str:
        if not self._is_clear(typed := self._figures(text)):
            return text
        figures = [
            one if reader.kind is kinds.FLOW else reader.with_explicit_unit(one, system) for reader, one in typed
        ]
        return "; ".join(map(", ".join, zip(figures[::2], figures[1::2], strict=True)))

    def describe(self) -> str:
        return "flow, head; flow, head; ..."


class Share(float):
    """A share of a valve's travel, as against a flow."""


class ShareOrFlow(Reader[float]):
    """Where an action ends: the flow of a draw, or the share of a valve's travel that is open.

    A session's answers carry their units, which are added without a look at the action. So a bare number over 1 is a
    flow, and one up to 1 is a share.
    """

    numeric = True

    def read(self, text: str, case: CaseView) -> float:
        if case[ACTION] != "draw":
            try:
                return Share(_SHARE.read(text, case))
            except InputError as fault:
                cure = "Give the share of the travel that is then open, such as 20% or 0.2."
                raise InputError(fault.code, f"{quoted(text)} is no share from 0 to 1. {cure}") from None
        if self._is_share(text) and not is_zero(text):
            raise InputError(
                "ambiguous_unit", f"{quoted(text)} looks like a share, but a draw needs a flow. Add its unit."
            )
        return DEMAND.read(text, case)

    @staticmethod
    def _is_share(text: str) -> bool:
        return is_bare(text) and bool(re.fullmatch(r"0*(?:[.,]\d*)?|1(?:[.,]0{0,2})?", text))

    def show(self, value: float, display: Display) -> str:
        return f"{display(value, kinds.PERCENT)} open" if isinstance(value, Share) else display(value, kinds.FLOW)

    def with_explicit_unit(self, text: str, system: str) -> str:
        return text if self._is_share(text) else with_unit(text, kinds.FLOW.unit(system))

    def describe(self) -> str:
        return f"a share, such as 20%; for a draw, {DEMAND.describe()}"
