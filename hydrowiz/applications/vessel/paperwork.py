"""From a pick to an order and a start-up: quotation request, specification, installation and charging."""

from __future__ import annotations

from hydrowiz.applications.common.charging import ISOLATE, VACUUM, fill_steps, gauge_table
from hydrowiz.applications.vessel.duty import Duty, VesselBank
from hydrowiz.applications.vessel.pick import Trial
from hydrowiz.applications.vessel.questions import temperature_span
from hydrowiz.applications.vessel.sheets import precharge_words, unit_rows
from hydrowiz.applications.vessel.warnings import connection_words
from hydrowiz.core.catalog import BUILT_IN
from hydrowiz.core.describe import label_of, shown
from hydrowiz.core.project import PROJECT_KEYS
from hydrowiz.core.result import Block, Column, Notes, Table, pairs_table
from hydrowiz.units import kinds
from hydrowiz.units.reader import read_quantity

# These steer the search or the proof, and mean nothing to a maker.
_OURS = ("max_units", "polytropic_exponent", "inlet_loss", "installed_model", "installed_count", "acceleration_factor")
_QUOTED = ("Model", "Precharge", "Connection", "Liquid fill", "Liquid taken in")
_EXACT = "A unit of another gas volume, even a larger one, may resonate with the line. Refer it to us first."
_VACUUM = "The pressure can fall under the atmosphere's. Each unit shall bear a full vacuum on its liquid side."
_BLADDER = (
    "Choose a separator that suits the liquid: rubber (nitrile, EPDM, FPM, butyl or silicone), PTFE or stainless.",
    "Under 10 bar, air may replace nitrogen if it cannot react with the liquid; never with a flammable one.",
    "If the circuit is washed out, choose a bladder that comes out, or clean at more than the process pressure.",
)


def _separator_notes(duty: Duty, unit: VesselBank) -> tuple[str, ...]:
    if duty.separator == "bladder":
        return _BLADDER
    if unit.model.catalog == BUILT_IN:
        return ("The bellows and inlet are 316L. Confirm that it suits the liquid; other alloys are on request.",)
    return ("Confirm with the maker that the wetted parts suit the liquid.",)


def installation(duty: Duty, unit: VesselBank) -> list[Block]:
    """Where the unit goes, and a checklist with its own pressures."""
    rating, atmosphere = duty.nameplate(unit.model), duty.case.atmosphere
    nameplate = f"the nameplate pressure, {duty.level(rating)}"
    slack = kinds.PERCENT if "%" in duty.tolerance else kinds.DIFFERENCE
    tolerance = duty.show(read_quantity(duty.tolerance, slack), slack, 2)
    fill = duty.show(unit.model.gas_volume * (1 - duty.gas_share), kinds.NEED)
    steps = [
        *ISOLATE,
        *([f"Put {fill} of a liquid that suits the bladder in with the gas of each unit."] * (duty.gas_share < 1)),
        "Measure the shell's temperature, and find its pressure in the table below.",
        *([VACUUM] * (min(duty.charge.pressure, duty.shop_precharge) < atmosphere)),
        *fill_steps(f"that pressure ({precharge_words(duty)}; within ±{tolerance})", nameplate),
        f"Shut the vent and open the line slowly. Line pressure can ruin an undercharged {duty.separator}.",
        *duty.service_check(),
    ]
    upright = "Mount it upright, above its connection. Sideways or inverted needs the maker's instructions."
    return [
        Notes(f"Installation of {unit.title}", [*duty.mounting, upright, *_separator_notes(duty, unit)]),
        Notes("Charging and commissioning", steps, numbered=True),
        gauge_table(duty.case, duty.real_charge, rating - atmosphere),
    ]


def quotation(duty: Duty, best: Trial | None) -> list[Block]:
    """Every field of the maker's data sheet. A field with no answer is left blank, to be filled in by hand."""
    case = duty.case
    entries = [entry for entry in case.entries() if entry.key not in _OURS]
    customer = [(e.question.label, e.text) for e in entries if e.key in PROJECT_KEYS]
    wanted = ("connection", "connection_size", "relief_pressure", "min_ambient", "max_ambient")
    service = [
        (label_of(case, entry), shown(case, entry))
        for entry in entries
        if entry.key not in PROJECT_KEYS and (entry.value is not None or entry.key in wanted)
    ]
    needs = {"Gas volume": duty.design_volume} if duty.blocker is None else {}
    if needs and duty.gas_share < 1:
        needs["Volume with the liquid fill"] = duty.design_volume / duty.gas_share
    asked = [(f"{name}, at least", f"{duty.show(volume, kinds.NEED)} in all") for name, volume in needs.items()]
    asked.append(("Rating, at least", duty.level(duty.nameplate())))
    if best and not best.faults:
        asked += [row for row in unit_rows(duty, best) if row[0] in _QUOTED]
        asked += [("Size", _EXACT)] * duty.exact_size
    half = (len(service) + 1) // 2
    two_up = [[*left, *right] for left, right in zip(service[:half], [*service[half:], ("", "")], strict=False)]
    sheet = f" (the fields of data sheet {duty.form})" if duty.form else ""
    return [
        pairs_table("From", customer),
        pairs_table(f"Please quote: {duty.name}", asked),
        Table(f"Service data{sheet}", [Column("Field"), Column("Value")] * 2, two_up),
    ]


def specification(duty: Duty, best: Trial) -> list[Block]:
    """A purchase specification with this case's figures."""
    case, show, unit, model = duty.case, duty.show, best.unit, best.unit.model
    assert best.proof
    span = " to ".join(dict.fromkeys(show(t, kinds.TEMPERATURE) for t in temperature_span(case)))
    fluid = case.get("fluid")
    liquid = fluid if fluid and fluid != "other" else "the liquid of the service data"
    stamp = {
        "none": "No code stamp is asked for. The supplier shall say if the law at the site requires one.",
        "ASME": "Each unit shall bear the ASME code stamp, and come with its data report.",
        "Canadian registration": "The design shall hold a Canadian registration number for the province of use.",
    }[case["code_stamp"]]
    connection = connection_words(duty, unit)
    fill = show(model.gas_volume * (1 - duty.gas_share), kinds.NEED)
    clauses = [
        f"Supply {unit.number} gas-charged {duty.name}{'s' * (unit.number > 1)} with a {duty.separator} between gas"
        f" and liquid: {model.title}, or an equal that meets every clause here.",
        f"Each unit shall hold at least {show(model.gas_volume, kinds.NEED)} when empty of process liquid, and take in"
        f" at least {show(model.max_displacement, kinds.NEED)} without harm. The duty needs"
        f" {show(duty.design_volume, kinds.NEED)} of gas in all.",
        *([_EXACT] * duty.exact_size),
        f"Each unit shall be rated for at least {duty.level(duty.nameplate(model))}. The duty needs"
        f" {duty.level(duty.nameplate())} at {span}.",
        *([_VACUUM] * (min(best.proof.lowest, duty.charge.pressure) < case.atmosphere)),
        f"The housing shall be of {case['housing']}{' steel' * (case['housing'] == 'stainless')}. Every wetted part"
        f" shall suit {liquid}, and the supplier shall confirm this in writing.",
        f"The liquid connection shall be {connection}, with no narrower bore inside."
        if connection
        else "The supplier shall state the liquid connection, which shall be no narrower than the pipe.",
        f"Each unit shall be charged with dry nitrogen to {precharge_words(duty)}, and have a charging valve and a"
        " gauge on its gas side.",
        *([f"Each bladder shall hold {fill} of liquid with its gas."] * (duty.gas_share < 1)),
        f"By our calculation the unit {duty.claim(best.proof)}. The supplier shall confirm this.",
        *(["Each unit shall be cleaned and sealed for oxygen service."] * (fluid == "liquid oxygen")),
        stamp,
        "Each unit shall be pressure-tested, and carry a nameplate with model, serial number, rating and precharge.",
        "Deliver a dimensioned drawing, the test certificate, and instructions for charging.",
    ]
    return [Notes("Requirements", clauses, numbered=True)]
