"""Put a transfer design together as a Result."""

from __future__ import annotations

from hydrowiz.applications.common import sources
from hydrowiz.applications.transfer import advice, installation, sheets
from hydrowiz.applications.transfer.design import Design, Trial
from hydrowiz.applications.transfer.us_units import say, value
from hydrowiz.core.case import Case
from hydrowiz.core.result import Block, Candidate, Notice, Pick, Result, Sheet, Value, values_table
from hydrowiz.errors import InputError
from hydrowiz.physics import transfer
from hydrowiz.units import kinds

PRELIMINARY = Notice(
    "preliminary",
    "This is preliminary. A site study, the makers' valve data and the codes (NFPA 58, DOT, ANSI) govern.",
)


def _values(design: Design) -> dict[str, Value]:
    values = {}
    if design.inlet and (supply := design.supply):
        values["inlet_equivalent_length"] = value("Inlet, as straight pipe", design.inlet.length, kinds.LENGTH)
        values["required_height"] = value("Height needed, by the bulletin", supply.required, kinds.LENGTH)
        values["required_height_darcy"] = value("Height needed, by Darcy-Weisbach", supply.darcy, kinds.LENGTH)
        if design.inlet.height is not None:
            values["vapor_fraction"] = Value("Capacity lost to boiling", supply.vapor, kinds.PERCENT)
    if design.lines:
        values["design_pressure"] = value("Pressure at the wanted flow", design.pressure, kinds.DIFFERENCE)
        values["bypass_setting"] = value(
            "Bypass setting", design.best.setting if design.best else design.setting, kinds.DIFFERENCE
        )
    if best := design.best:
        point = best.point
        values["nominal_flow"] = value("Nominal flow", best.nominal, kinds.FLOW)
        values["delivered_flow"] = value("Delivered flow", point.delivered, kinds.FLOW)
        values["bypassed_flow"] = value("Returned by the bypass", point.returned, kinds.FLOW)
        values["operating_pressure"] = value("Operating pressure", point.pressure, kinds.DIFFERENCE)
        values["shaft_power"] = value("Shaft power", transfer.shaft_power(best.nominal, point.pressure), kinds.POWER)
        if best.motor:
            values["motor_power"] = value("Motor", best.motor, kinds.POWER)
        if design.wanted and not (best.supply and best.supply.vapor):
            values["speed_for_flow"] = value(
                "Speed for just the wanted flow", design.speed_for_wanted(best.model), kinds.SPEED
            )
    return values


def _pick(design: Design, best: Trial) -> Pick:
    valve = installation.bypass_valve(design, best)
    details: dict[str, Value | str | bool | list[str] | None] = {
        "codes": list(best.codes or ()),
        "bypass_valve": valve[0] if valve else None,
        "speed": value("Speed", best.speed, kinds.SPEED),
    }
    return Pick(best.model.name, 1, details)


def _words(design: Design, faults: list[Notice]) -> tuple[str, str]:
    """The verdict and the status line."""
    case, best, supply = design.case, design.best, design.supply
    height = say(case, supply.required, kinds.LENGTH) if supply else ""
    parts = [f"Inlet needs {height}"] * bool(supply)
    parts += [f"line {say(case, design.pressure, kinds.DIFFERENCE)}"] if design.lines else []
    if faults:
        verdict = f"The design does not work: {'; '.join(fault.message for fault in faults)}."
        parts.append("does not work")
    elif best:
        valve = installation.bypass_valve(design, best)
        motor = f"a {installation.motor_words(case, best.motor)} motor" if best.motor else "a motor from the maker"
        flow, pressure = say(case, best.point.delivered, kinds.FLOW), say(case, best.point.pressure, kinds.DIFFERENCE)
        verdict = (
            f"Pump {best.title} at {say(case, best.speed, kinds.SPEED)} delivers {flow} at {pressure}, with {motor}"
        )
        verdict += f" and a {valve[0]} bypass valve." if valve else "."
        parts.append(best.title)
    else:
        assert design.inlet
        has = "" if design.inlet.height is None else f", and has {say(case, design.inlet.height, kinds.LENGTH)}"
        verdict = f"At {say(case, design.flow, kinds.FLOW)} the inlet needs {height} of liquid above the pump{has}."
    line = " · ".join(parts)
    return verdict, line[0].upper() + line[1:]


def solve(case: Case) -> Result:
    """Check the lines, and pick a pump if the discharge is given."""
    design = Design(case)
    if not design.inlet and not design.lines:
        cure = "Describe the inlet (inlet.size, inlet.length) or the discharge, or give this."
        raise InputError("missing", f"There is nothing to work out. {cure}", "differential_pressure")
    faults, values = design.faults(), _values(design)
    best = design.best if not faults or case["pump_model"] else None

    def summary(_: int) -> list[Block]:
        return [*([installation.equipment(design, best)] if best else []), values_table("Figures", values, case.show)]

    pump_sheets = [
        Sheet("Pumps", "models", lambda index: sheets.pumps(design, index), follows=True),
        Sheet("Plots", "proof", lambda index: sheets.curves(design, index), follows=True),
    ]
    return Result(
        "fails" if faults else "ok",
        *_words(design, faults),
        values,
        _pick(design, best) if best else None,
        [
            Candidate(trial.model.name, None if reasons else 1, not reasons, reasons)
            for trial in design.trials
            for reasons in [[fault.message for fault in (*trial.faults, *trial.line_faults)]]
        ],
        [
            *(Notice(code, f"{words[0].upper()}{words[1:]}.") for code, words in faults),
            *advice.warnings(design),
            PRELIMINARY,
        ],
        sheets=[
            Sheet("Result", "summary", summary),
            Sheet("Losses", "proof", lambda _: sheets.losses(design)),
            *(pump_sheets if design.trials else []),
            Sheet("Working", "working", lambda _: sheets.working(design)),
            Sheet("Install", "notes", lambda _: installation.installation(design)),
        ],
        sources=[f"{sources.SMITH}, with its misprints corrected", "Saturation properties: CoolProp"],
        cures=(lambda: advice.cures(design, {fault.code for fault in faults})) if faults else None,
    )
