"""The request for quotation for the pump, its motor and its bypass valve. A maker needs no other page to answer it."""

from __future__ import annotations

from hydrowiz.applications.transfer.equipment import (
    bypass_valve,
    equal_pumps,
    equalizing_line,
    least_height,
    special_needs,
)
from hydrowiz.applications.transfer.model import TransferDesign
from hydrowiz.applications.transfer.pumps import code_meanings
from hydrowiz.applications.transfer.trials import PumpTrial
from hydrowiz.applications.transfer.us_units import BulletinDisplay
from hydrowiz.forms.case import Case
from hydrowiz.physics.pumps import transfer
from hydrowiz.results.result import Block, Notes, pairs_table
from hydrowiz.units import kinds, si

_LIQUIDS = {
    "propane": "propane",
    "butane": "butane",
    "lpg": "LPG, a mixture of propane and butane",
    "ammonia": "anhydrous ammonia",
    "co2": "liquid carbon dioxide",
}
_SERVICES = {
    "bulk": "loading and unloading in bulk",
    "metered": "metered delivery",
    "cylinders": "filling cylinders",
    "delivery truck": "on a delivery truck",
}
_BLANK = "____________ (the buyer fills this in)"
Rows = list[tuple[str, str]]


def quotation(case: Case, design: TransferDesign, trial: PumpTrial) -> list[Block]:
    """The duty, the three items, and what the supplier shall confirm."""
    say = BulletinDisplay(case.show)
    return [
        pairs_table("Service data", _service(design, trial, say)),
        pairs_table("Please quote item 1: one positive-displacement pump", _pump(design, trial, say)),
        pairs_table("Item 2: one motor or drive", _motor(trial, say)),
        pairs_table("Item 3: one bypass valve", _bypass(design, trial, say)),
        Notes("The supplier shall", _demands(design, trial, say), numbered=True),
    ]


def _service(design: TransferDesign, trial: PumpTrial, say: BulletinDisplay) -> Rows:
    inputs, inlet = design.inputs, design.inlet
    pressures = dict.fromkeys(say.show(pressure, kinds.PRESSURE) for pressure in inputs.tank_pressures)
    height = _BLANK
    if inlet and inlet.parts.height is not None:
        height = say.length(inlet.parts.height)
    elif least := least_height(design, trial):
        height = f"to be {say.lift(least)} or more"
    return [
        ("Liquid", f"{_LIQUIDS[inputs.fluid]}, at its boiling point"),
        ("Temperature", say.temperatures(inputs.coldest, inputs.hottest)),
        ("Supply tank's pressure", " to ".join(pressures)),
        ("Supply tank's relief setting", _BLANK),
        ("Tank's bottom above the pump", height),
        ("Inlet pipe", f"{say.size(inlet.piping.size)}, Schedule 80" if inlet else _BLANK),
        ("Equalizing line", equalizing_line(design, trial, say) or "none"),
        ("Service", _SERVICES[inputs.service]),
        ("Duty", say.run(trial.run_minutes) + ("" if trial.run_minutes == float("inf") else " at most, unbroken")),
        ("Flow needed", f"{say.flow(design.flow)} at a differential of {say.pressure(design.pressure)}"),
    ]


def _pump(design: TransferDesign, trial: PumpTrial, say: BulletinDisplay) -> Rows:
    outlet = say.show(design.inputs.tank_pressures[1] + trial.setting * si.PSI, kinds.PRESSURE)
    rows = [("Model", f"Smith {trial.title}, or an equal that meets every line here")]
    rows += [(f"Code {code}", code_meanings()[code]) for code in trial.codes]
    if equals := equal_pumps(design, trial):
        rows.append(("Equal in rating", ", ".join(equals)))
    return [
        *rows,
        ("Displacement", f"{say.flow(trial.nominal)} at {say.speed(trial.speed)}"),
        ("Expected to work at", f"{say.flow(trial.point.delivered)} and {say.pressure(trial.point.pressure)}"),
        ("Highest differential", f"{say.pressure(trial.setting)}, with the discharge shut"),
        ("Highest outlet pressure", f"{outlet}, with the discharge shut and the tank at its warmest"),
        ("Casing rating, at least", f"the tank's relief setting plus {say.pressure(trial.setting)}"),
        ("Ports", "the supplier states their size and type"),
    ]


def _motor(trial: PumpTrial, say: BulletinDisplay) -> Rows:
    power = say(transfer.shaft_power(trial.nominal, trial.setting), kinds.POWER, 3)
    drive = "power take-off, gear or belt" if trial.model.slow_speed else "direct, or as the supplier advises"
    return [
        ("Size", say.motor(trial.motor) if trial.motor else "the supplier states it"),
        ("Shaft power", f"{power} at the bypass setting"),
        ("Pump speed", say.speed(trial.speed) + (f", on a {trial.hertz} Hz supply" if trial.hertz else "")),
        ("Drive", drive),
        ("Voltage and phases", _BLANK),
        ("Hazardous area class", _BLANK),
    ]


def _bypass(design: TransferDesign, trial: PumpTrial, say: BulletinDisplay) -> Rows:
    valve = bypass_valve(design, trial)
    return [
        ("Model", f"Smith {valve.model}, {say.size(valve.size)}, or an equal" if valve else "the supplier states it"),
        ("Setting", f"a differential of {say.pressure(trial.setting)}"),
        ("Capacity", f"{say.flow(trial.nominal)}, which is the pump's whole flow"),
        ("Returns to", "the supply tank"),
    ]


def _demands(design: TransferDesign, trial: PumpTrial, say: BulletinDisplay) -> list[str]:
    inputs = design.inputs
    demands = [
        "Confirm the flow, the power and the length of run for this duty, at the motor's real speed.",
        "State the height of liquid that the pump needs at its inlet.",
        f"Confirm in writing that every wetted part and seal suits {_LIQUIDS[inputs.fluid]}, at these temperatures.",
    ]
    if inputs.fluid == "ammonia":
        demands.append("Use no copper or brass in wetted parts, and no seal of code Z.")
    demands += [f"Provide {words}." for words in special_needs(design, trial, say).values()]
    return [
        *demands,
        "State the codes and listings that the equipment meets, such as NFPA 58 and UL 51 for LPG.",
        "Send a dimensioned drawing and the pump's curve, with the price and the time of delivery.",
    ]
