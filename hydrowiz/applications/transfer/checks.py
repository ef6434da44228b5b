"""The rules that a transfer design is held to, as data. wording.py makes sentences of them."""

from __future__ import annotations

from typing import NamedTuple

from hydrowiz.applications.transfer.lines import Part
from hydrowiz.applications.transfer.us_units import value
from hydrowiz.core.result import Check
from hydrowiz.units import kinds
from hydrowiz.units.kinds import Kind

_TOLERANCE = 1e-4  # an operating point is found by bisection, so a flow may miss its limit by this share


class Rule(NamedTuple):
    """A limit on one quantity. `code` is the warning that a design gets if it breaks the rule."""

    code: str
    quantity: str
    kind: Kind
    is_minimum: bool = False

    def check(self, found: float, limit: float, *, at: float = 0.0, part: Part | None = None) -> Finding:
        """Hold a value against its limit. Both are in US units."""
        slack = abs(limit) * (_TOLERANCE if self.kind is kinds.FLOW else 1e-9)
        passed = found >= limit - slack if self.is_minimum else found <= limit + slack
        return Finding(self, found, limit, passed, at, part)


class Finding(NamedTuple):
    """How a design stands against one rule, in US units.

    `at` is the flow, pressure or speed at which the rule was tried, if that matters; `part` is the part it is about.
    """

    rule: Rule
    found: float
    limit: float
    passed: bool
    at: float = 0.0
    part: Part | None = None

    def as_check(self) -> Check:
        """The same in SI, for the result."""
        rule = self.rule
        found, limit = value(rule.quantity, self.found, rule.kind), value("Limit", self.limit, rule.kind)
        return Check(rule.code, found, limit, self.passed, f"at the {self.part.kind}" if self.part else "")


# The line, whatever the pump.
STATIC_PRESSURE = Rule("cannot_fill", "Pressure before any flow", kinds.DIFFERENCE)
SERVICE_PRESSURE = Rule("over_service_limit", "Pressure at the wanted flow", kinds.DIFFERENCE)
UNDER_BYPASS = Rule("over_bypass", "Pressure under the bypass setting", kinds.DIFFERENCE)
ANY_PUMP = Rule("no_pump", "Pumps that suit", kinds.NUMBER, is_minimum=True)

# The pump itself.
RATED_SPEED = Rule("speed", "Speed", kinds.SPEED)
SMALL_PUMP_SPEED = Rule("speed", "Speed, unless single cylinders are filled", kinds.SPEED)
CAPACITY = Rule("short", "Flow at the design pressure", kinds.FLOW, is_minimum=True)
DUTY = Rule("duty", "Pressure in the duty table", kinds.DIFFERENCE)
SLIP = Rule("slip", "Slip", kinds.PERCENT)

# The lines, at the flow of one pump.
DELIVERY = Rule("short", "Delivered flow", kinds.FLOW, is_minimum=True)
PART_MAX_FLOW = Rule("part_too_small", "Highest flow", kinds.FLOW)
PART_MIN_FLOW = Rule("meter_too_large", "Lowest flow", kinds.FLOW, is_minimum=True)
VAPOR = Rule("starved_inlet", "Capacity lost to boiling", kinds.PERCENT)
INLET_SIZE = Rule("inlet_small", "Inlet size", kinds.DIAMETER, is_minimum=True)
