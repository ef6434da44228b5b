"""What is ordered with the pump: its motor and bypass valve, the vapor line, the manifold and a truck's piping."""

from __future__ import annotations

from typing import NamedTuple

from hydrowiz import data
from hydrowiz.applications.transfer.model import TransferDesign
from hydrowiz.applications.transfer.pumps import code_meanings
from hydrowiz.applications.transfer.trials import PumpTrial
from hydrowiz.applications.transfer.us_units import BulletinDisplay, value
from hydrowiz.physics.pumps import transfer
from hydrowiz.physics.pumps.transfer import first_row
from hydrowiz.results.result import BillItem, Detail, Pick, Table, pairs_table
from hydrowiz.units import kinds, si


class BypassValve(NamedTuple):
    """A valve of Table 1. Its size is nominal, in inches."""

    model: str
    size: float


def truck_piping(design: TransferDesign) -> dict[str, str]:
    """Table 2: each part's least size in inches, for a delivery truck of up to 80 gpm. Otherwise it is empty."""
    if design.inputs.service != "delivery truck":
        return {}
    first = first_row("truck_piping_minimum_sizes", "flow_gpm", design.flow)
    column = "size_with_equalizing_line_in" if design.inputs.equalized else "size_without_equalizing_line_in"
    rows = data.rows("transfer/truck_piping_minimum_sizes")
    return {row["part"]: row[column] for row in rows if first and row["flow_gpm"] == first["flow_gpm"]}


def bypass_valve(design: TransferDesign, trial: PumpTrial) -> BypassValve | None:
    """The valve that passes the pump's whole flow: by Table 1, or on a truck the larger of Tables 1 and 2."""
    row = first_row("bypass_valve_size", "pump_flow_up_to_gpm", trial.nominal)
    if row:
        size = max(float(row["valve_size_in"]), float(truck_piping(design).get("bypass valve", 0)))
        row = first_row("bypass_valve_size", "valve_size_in", size)
    return BypassValve(row["model"], float(row["valve_size_in"])) if row else None


def equal_pumps(design: TransferDesign, trial: PumpTrial) -> list[str]:
    """The other pumps that work with the same nominal flow. A speed is named where it differs."""
    equals = [other for other in design.trials if other is not trial and other.fits and other.nominal == trial.nominal]
    return [other.title + ("" if other.speed == trial.speed else f" at {other.speed:.0f} rpm") for other in equals]


def special_needs(design: TransferDesign, trial: PumpTrial, say: BulletinDisplay) -> dict[str, str]:
    """What the maker must build or approve beyond the codes, each under its name for programs."""
    inputs, needs = design.inputs, {}
    if inputs.tank_pressures[0] < si.ATMOSPHERE:
        needs["vacuum"] = "a build for a supply tank that falls under the atmosphere's pressure when it is cold"
    if inputs.coldest <= transfer.VERY_COLD:
        needs["very_cold"] = f"a build for liquid at {say.temperature(inputs.coldest)}"
    if trial.setting > transfer.USUAL_BYPASS:
        needs["high_bypass"] = f"approval of a bypass set over the usual {say.pressure(transfer.USUAL_BYPASS)}"
    return needs


def equalizing_line(design: TransferDesign, trial: PumpTrial, say: BulletinDisplay) -> str:
    """The size of the vapor line that the design relies on; empty if it has none."""
    if not design.inputs.equalized:
        return ""
    if not (row := first_row("equalizing_line_size", "pump_flow_up_to_gpm", trial.nominal)):
        return "of a size that the maker states"
    long, short = say.size(float(row["long_line_size_in"])), say.size(float(row["short_line_size_in"]))
    return long if long == short else f"{long}, or {short} if it is short"


def least_height(design: TransferDesign, trial: PumpTrial) -> float | None:
    """The height at which the tank must be set, if the case leaves that open: the safer of the two figures."""
    if not design.inlet or design.inlet.height is not None or not trial.supply:
        return None
    return max(trial.supply.required, trial.supply.darcy)


def pick_of(design: TransferDesign, say: BulletinDisplay) -> Pick | None:
    """The pump to buy, or the one that the user named. A design that fails has no pump to buy."""
    best, named = design.best, design.inputs.pump
    if not best or (design.faults and not named):
        return None
    valve = bypass_valve(design, best)
    details: dict[str, Detail] = {
        "codes": list(best.codes),
        "bypass_valve": valve.model if valve else None,
        "speed": value("Speed", best.speed, kinds.SPEED),
        "supply_frequency": value("Supply", best.hertz, kinds.FREQUENCY) if best.hertz else None,
        "loaded_speed": value("Speed under load", best.loaded_speed, kinds.SPEED),
        "special_build": list(special_needs(design, best, say)),
        "equalizing_line": design.inputs.equalized,
    }
    if height := least_height(design, best):
        details["tank_height"] = value("Tank's bottom above the pump, at least", height, kinds.LENGTH)
    build = [" ".join(best.codes)] if best.codes else []
    build += special_needs(design, best, say).values()
    build += [f"bypass valve {valve.model}"] if valve else []
    build += [f"{best.motor:g} hp motor"] if best.motor else []
    note = f"{say.speed(best.speed)}, bypass at {say.pressure(best.setting)}"
    materials = [BillItem(best.model.name, 1, ", ".join(build), note)]
    return Pick(best.model.name, 1, details, title=best.title, materials=() if named else materials)


def equipment_table(design: TransferDesign, trial: PumpTrial, say: BulletinDisplay) -> Table:
    """The pump and all that is ordered with it."""
    inputs, valve = design.inputs, bypass_valve(design, trial)
    rows = [("Pump", f"{trial.title} at {say.speed(trial.speed)}")]
    rows += [(f"Needs code {code}", code_meanings()[code]) for code in trial.codes]
    rows += [("Needs from the maker", words) for words in special_needs(design, trial, say).values()]
    if equals := equal_pumps(design, trial):
        rows.append(("Equal in rating", ", ".join(equals)))
    supply = f", on a {trial.hertz} Hz supply" if trial.hertz else ""
    if trial.loaded_speed < trial.speed:
        supply += f"; {say.speed(trial.loaded_speed)} under load"
    rows.append(("Motor", (say.motor(trial.motor) if trial.motor else "ask the maker for its size") + supply))
    which = f"{valve.model}, {say.size(valve.size)}" if valve else "ask the maker for its size"
    rows.append(("Bypass valve", f"{which}, set to {say.pressure(trial.setting)}"))
    if line := equalizing_line(design, trial, say):
        rows.append(("Equalizing line", line))
    if height := least_height(design, trial):
        rows.append(("Tank's bottom above the pump", f"at least {say.lift(height)}"))
    if inputs.cylinders and (
        row := first_row("cylinder_manifold_line_size", "cylinders_at_once_up_to", inputs.cylinders)
    ):
        pump = f", meant for a pump of {say.flow(100)} or more" if row["needs_high_capacity_pump"] == "yes" else ""
        rows.append(("Cylinder manifold", say.size(float(row["line_size_in"])) + pump))
    return pairs_table("Equipment", rows)
