"""Say in words which rule a design breaks. Each text is a clause, with no capital and no full stop."""

from __future__ import annotations

from hydrowiz.applications.transfer import checks
from hydrowiz.applications.transfer.checks import Finding
from hydrowiz.applications.transfer.model import SMALL_PUMP, Design
from hydrowiz.applications.transfer.us_units import Say
from hydrowiz.units import kinds

# For each rule: what is wrong with this design, and the same without any one pump's figures.
_CLAUSES = {
    checks.STATIC_PRESSURE: (
        "the tank cannot be filled, since it takes {found} before any liquid flows and the bypass opens at {limit}",
        "",
    ),
    checks.SERVICE_PRESSURE: ("the line needs {found}, which is over the {limit} allowed in this service", ""),
    checks.UNDER_BYPASS: ("the line needs {found}, but the bypass opens at {limit}", ""),
    checks.ANY_PUMP: ("no listed pump gives {wanted} at {needed} in this duty", ""),
    checks.RATED_SPEED: (
        "the pump is rated for {limit}, and would be driven at {found}",
        "they are rated for less than {found}",
    ),
    checks.SMALL_PUMP_SPEED: (
        "the pump may pass {limit} only while it fills single small containers",
        "they may pass {limit} only while they fill single small containers",
    ),
    checks.CAPACITY: (
        "the pump gives {found} at {at_pressure}, and {limit} is wanted",
        "they give less than {limit} at {at_pressure}",
    ),
    checks.DUTY: (
        "the duty table does not allow this pump {run} at {found}, {at_speed} and {temperatures}",
        "the duty table does not allow them {run} at this pressure, speed and temperature",
    ),
    checks.SLIP: (
        "{found} of the pump's flow slips back inside it, and half is the most allowed",
        "more than half of their flow slips back inside them",
    ),
    checks.DELIVERY: ("only {found} reaches the tank", "too little of their flow reaches the tank"),
    checks.PART_MAX_FLOW: (
        "the {part} is too small for {found}, since it takes {limit} at most",
        "the {part} is too small for their flow, since it takes {limit} at most",
    ),
    checks.PART_MIN_FLOW: (
        "the {part} is too large for {found}, since it needs at least {limit}",
        "the {part} is too large for their flow, since it needs at least {limit}",
    ),
    checks.VAPOR: (
        "the inlet starves, since it needs {height} of height at {at_flow} and boiling takes {found} of the flow",
        "the inlet starves at their flow",
    ),
    checks.INLET_SIZE: (
        "a pump over {small_pump} needs an inlet of at least {least_inlet}",
        "pumps over {small_pump} need an inlet of at least {least_inlet}",
    ),
}


class _Figures:
    """The figures that a clause may name. Each is worked out only if the clause asks for it."""

    def __init__(self, design: Design, finding: Finding, say: Say) -> None:
        inputs, kind, part, inlet = design.inputs, finding.rule.kind, finding.part, design.inlet
        digits = 3 if kind is kinds.PERCENT else 4
        self._makers = {
            "found": lambda: say(finding.found, kind, digits),
            "limit": lambda: say(finding.limit, kind, digits),
            "at_flow": lambda: say.flow(finding.at),
            "at_pressure": lambda: say.pressure(finding.at),
            "at_speed": lambda: say.speed(finding.at),
            "part": lambda: f"{say.size(part.size)} {part.kind}" if part else "",
            "height": lambda: say.length(inlet.at(finding.at).required) if inlet else "",
            "wanted": lambda: say.flow(design.flow),
            "needed": lambda: say.pressure(design.pressure),
            "run": lambda: say.run(inputs.run_minutes),
            "temperatures": lambda: say.temperatures(inputs.coldest, inputs.hottest),
            "small_pump": lambda: say.flow(SMALL_PUMP),
            "least_inlet": lambda: say.size(2),
        }

    def __getitem__(self, name: str) -> str:
        return self._makers[name]()


def fault_clause(design: Design, fault: Finding, say: Say) -> str:
    """What is wrong, with its figures."""
    own, _ = _CLAUSES[fault.rule]
    return own.format_map(_Figures(design, fault, say))


def shared_clause(design: Design, fault: Finding, say: Say) -> str:
    """What is wrong with every pump that breaks this rule."""
    _, shared = _CLAUSES[fault.rule]
    return shared.format_map(_Figures(design, fault, say))


def sentence(clause: str) -> str:
    """A clause as a sentence of its own."""
    return f"{clause[0].upper()}{clause[1:]}."
