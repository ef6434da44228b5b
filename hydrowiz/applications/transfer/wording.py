"""Say in words which rule a design breaks. Each text is a clause, with no capital and no full stop."""

from __future__ import annotations

import re
from collections.abc import Callable

from hydrowiz.applications.transfer import checks
from hydrowiz.applications.transfer.checks import RuleFinding
from hydrowiz.applications.transfer.model import TransferDesign
from hydrowiz.applications.transfer.trials import PumpTrial
from hydrowiz.applications.transfer.us_units import BulletinDisplay
from hydrowiz.errors import listed
from hydrowiz.physics.pumps import transfer
from hydrowiz.units import kinds

# For each rule: what is wrong with this design, and the same without any one pump's figures.
_CLAUSES = {
    checks.STATIC_PRESSURE: (
        "the tank cannot be filled, since it takes {found} before any liquid flows and the bypass opens at {limit}",
        "",
    ),
    checks.SERVICE_PRESSURE: ("the line needs {found}, which is over the {limit} allowed in this service", ""),
    checks.UNDER_BYPASS: ("the line needs {found}, but the bypass opens at {limit}", ""),
    checks.CO2_CYLINDERS: ("filling CO2 cylinders takes a high-pressure piston pump, and none of these is one", ""),
    checks.CYLINDER_FLOW: ("a cylinder takes {cylinder_flow} at most, so {cylinders} cannot take {found}", ""),
    checks.CYLINDER_BYPASS: ("filling cylinders takes up to {limit}, but the bypass opens at {found}", ""),
    checks.DUTY_COLDEST: ("the duty table allows no pump on this liquid under {limit}, and it gets to {found}", ""),
    checks.DUTY_HOTTEST: ("the duty table allows no pump on this liquid over {limit}, and it gets to {found}", ""),
    checks.DUTY_PRESSURE: ("for {run} the duty table allows no pump more than {limit}, and the line needs {found}", ""),
    checks.DUTY_BYPASS: (
        "for {run} the duty table allows no pump more than {limit}, and the bypass opens at {found}",
        "",
    ),
    checks.FILL_IN_RUN: ("one fill takes {fill}, but the pump is picked for {run}", ""),
    checks.ANY_PUMP: ("no listed pump gives {wanted} at {needed} in this duty", ""),
    checks.RATED_SPEED: (
        "the pump is rated for {limit}, and would be driven at {found}",
        "they are rated for less than {found}",
    ),
    checks.SMALL_PUMP_SPEED: (
        "the pump may pass {limit} only while it fills single small containers",
        "they may pass {limit} only while they fill single small containers",
    ),
    checks.SLOW_DRIVE: (
        "this slow-speed pump is picked only for a delivery truck, or for a drive speed in its range",
        "slow-speed pumps are picked only for a delivery truck, or for a drive speed in their range",
    ),
    checks.SMALL_PUMP_PRESSURE: (
        "the bypass lets the pump reach {found}, and one of {small_pump} or less may not pass {limit}",
        "pumps of {small_pump} or less may not pass {limit}",
    ),
    checks.CYLINDER_DELIVERY: (
        "at {speed} the pump gives nothing at the {at_pressure} that a cylinder may need",
        "they give nothing at the {at_pressure} that a cylinder may need",
    ),
    checks.CODES: ("this duty needs {lacking}, which the nameplate does not show", ""),
    checks.AMMONIA_SEAL: ("a seal of code Z must never be used with ammonia", ""),
    checks.OPERATING_PRESSURE: (
        "the {pump} would drive the line to {found}, which is over the {limit} allowed in this service",
        "they would drive the line over the {limit} allowed in this service",
    ),
    checks.TANK_HEIGHT: (
        "the pump stands {depth} above the tank's bottom, and it cannot lift a boiling liquid",
        "the pump stands above the tank's bottom",
    ),
    checks.CAPACITY: (
        "the pump gives {found} at {at_pressure}, and {limit} is wanted",
        "they give less than {limit} at {at_pressure}",
    ),
    checks.DUTY: (
        "the duty table does not allow this pump {run} at {found}, {speed} and {temperatures}",
        "the duty table does not allow them so long a run at their speed and pressure",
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


def fault_clause(
    design: TransferDesign, trial: PumpTrial | None, fault: RuleFinding, say: BulletinDisplay, *, shared: bool = False
) -> str:
    """What is wrong with the design or with one pump's trial; if `shared`, with every pump that breaks this rule."""
    inputs, kind, part, inlet = design.inputs, fault.rule.kind, fault.part, design.inlet
    digits = 3 if kind is kinds.PERCENT else 4
    lacking = trial.nameplate.lacks(trial.codes) if trial and trial.nameplate else []
    figures: dict[str, Callable[[], str]] = {  # each is worked out only if the clause names it
        "found": lambda: say(fault.found, kind, digits),
        "limit": lambda: say(fault.limit, kind, digits),
        "at_flow": lambda: say.flow(fault.at),
        "at_pressure": lambda: say.pressure(fault.at),
        "depth": lambda: say.length(-fault.found),
        "pump": lambda: trial.model.name if trial else "pump",
        "speed": lambda: say.speed(trial.speed) if trial else "",
        "lacking": lambda: f"{'codes' if len(lacking) > 1 else 'code'} {listed(lacking, 'and')}",
        "cylinders": lambda: "one" if inputs.cylinders == 1 else f"{inputs.cylinders} of them",
        "cylinder_flow": lambda: say.flow(transfer.CYLINDER_FLOW),
        "part": lambda: f"{say.size(part.size)} {part.kind}" if part else "",
        "height": lambda: say.length(inlet.at(fault.at).required) if inlet else "",
        "wanted": lambda: say.flow(design.flow),
        "needed": lambda: say.pressure(design.pressure),
        "run": lambda: say.run(trial.run_minutes if trial else inputs.run_minutes),
        "fill": lambda: say.minutes(fault.found / 60),
        "temperatures": lambda: say.temperatures(inputs.coldest, inputs.hottest),
        "small_pump": lambda: say.flow(transfer.SMALL_PUMP),
        "least_inlet": lambda: say.size(2),
    }
    return re.sub(r"{(\w+)}", lambda name: figures[name[1]](), _CLAUSES[fault.rule][shared])


def sentence(clause: str) -> str:
    """A clause as a sentence of its own."""
    return f"{clause[0].upper()}{clause[1:]}."
