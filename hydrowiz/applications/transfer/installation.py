"""What goes around the pump: bypass valve, vapor line, manifold, truck piping, and the notes that apply."""

from __future__ import annotations

from hydrowiz import data
from hydrowiz.applications.transfer.design import Design, Trial
from hydrowiz.applications.transfer.us_units import say
from hydrowiz.core.case import Case
from hydrowiz.core.result import Block, Column, Notes, Table, pairs_table
from hydrowiz.physics.transfer import first_row
from hydrowiz.units import kinds
from hydrowiz.units.sizes import show_size


def truck_piping(design: Design) -> list[tuple[str, str]]:
    """Table 2: each part's least size in inches, for a delivery truck of up to 80 gpm."""
    first = first_row("truck_piping_minimum_sizes", "flow_gpm", design.flow)
    if design.case["service"] != "delivery truck" or first is None:
        return []
    column = f"size_with{'' if design.case['equalizing_line'] else 'out'}_equalizing_line_in"
    rows = data.rows("transfer/truck_piping_minimum_sizes")
    return [(row["part"], row[column]) for row in rows if row["flow_gpm"] == first["flow_gpm"]]


def bypass_valve(design: Design, trial: Trial) -> tuple[str, float] | None:
    """The valve's model and size: Table 1, or on a truck the larger of Tables 1 and 2."""
    row = first_row("bypass_valve_size", "pump_flow_up_to_gpm", trial.nominal)
    if row:
        size = max(float(row["valve_size_in"]), float(dict(truck_piping(design)).get("bypass valve", 0)))
        row = first_row("bypass_valve_size", "valve_size_in", size)
    return (row["model"], float(row["valve_size_in"])) if row else None


def motor_words(case: Case, horsepower: float) -> str:
    """The standard sizes are in hp, so metric shows both."""
    return f"{horsepower:g} hp" + f" ({say(case, horsepower, kinds.POWER, 3)})" * (case.units == "metric")


def equipment(design: Design, trial: Trial) -> Table:
    """The pump and all that is ordered with it."""
    case = design.case

    def size(inches: str | float) -> str:
        return show_size(float(inches), case.units)

    meanings = {row["code"]: row["meaning"] for row in data.rows("transfer/construction_codes")}
    valve = bypass_valve(design, trial)
    equals = [
        t.model.name for t in design.trials[1:] if t.nominal == trial.nominal and not t.faults and not t.line_faults
    ]
    rows = [
        ("Pump", f"{trial.title} at {say(case, trial.speed, kinds.SPEED)}"),
        *((f"Code {code}", meanings[code]) for code in trial.codes or ()),
        ("Equal in rating", ", ".join(equals)),
        ("Motor", motor_words(case, trial.motor) if trial.motor else "ask the maker"),
        (
            "Bypass valve",
            f"{valve[0]}, {size(valve[1])}, set to {say(case, trial.setting, kinds.DIFFERENCE)}"
            if valve
            else "ask the maker",
        ),
    ]
    if case["equalizing_line"] and (row := first_row("equalizing_line_size", "pump_flow_up_to_gpm", trial.nominal)):
        rows.append(
            ("Equalizing line", f"{size(row['long_line_size_in'])}; {size(row['short_line_size_in'])} if it is short")
        )
    if case["cylinders"] and (
        row := first_row("cylinder_manifold_line_size", "cylinders_at_once_up_to", case["cylinders"])
    ):
        large = "; it takes a pump of 100 gpm or more" * (row["needs_high_capacity_pump"] == "yes")
        rows.append(("Cylinder manifold", size(row["line_size_in"]) + large))
    return pairs_table("Equipment", [row for row in rows if row[1]])


def installation(design: Design) -> list[Block]:
    """The notes that apply to this case."""
    case, best = design.case, design.best
    nominal, name = (best.nominal, best.model.name) if best else (design.flow, "")
    metered, truck = bool(design.parts and design.parts.meter), case["service"] == "delivery truck"
    notes = {
        "Set the pump under the tank, and feed it from the bottom. Keep the inlet short, with no dead legs.": True,
        "A pump this small takes a 1 1/4 in excess-flow valve, then a 1 in valve and pipe.": nominal <= 15,
        "Have the maker of the excess-flow or internal valve confirm that it stays open at"
        f" {say(case, nominal, kinds.FLOW)}, and that the line can still shut it. Never give up its protection.": True,
        "Unless the pump or tank valve has one, fit a 40 mesh strainer, one size over the pipe, with a flanged cover."
        " Look there first if the flow drops.": True,
        "Pipe the bypass to the supply tank, not to the pump's inlet. Set it at least 25 psi under any back-up valve,"
        " and put a hand valve of the same size around it to purge vapor.": bool(best),
        "This pump's built-in valve serves as the bypass once it is piped to the tank.": bool(
            best and best.model.series == "E"
        ),
        "Wherever liquid can be shut in, fit a hydrostatic relief valve. Use flexible connectors at the pump.": True,
        "Keep sun and hot pipes off the pump and its lines.": True,
        "Insulate the lines. CO2 does not lubricate, so the inlet must never starve.": case["fluid"] == "co2",
        "The duty limits for ammonia hold while any oil in it is under 110 cSt.": case["fluid"] == "ammonia",
        "Under 7 gpm a 1 1/4 in meter reads poorly. Use a 1 in meter, or fill by weight.": metered and design.flow < 7,
        "Give cylinder filling its own small pump, which must still deliver at 75 psi.": case["service"] == "cylinders",
        "On this pump the port in the gear end cover is usually the best inlet.": name.startswith(
            ("ATC-2L", "ATC-3L", "MC-1044")
        ),
        "This is a slow-speed pump, for a power take-off, gear or belt drive.": name.startswith(("TC", "MCAT")),
        "The meter's vapor line must be as large as the eliminator's outlet. Inspect the back-pressure valve's"
        " diaphragm often.": metered,
        "A truck's tank sits low, so oversize the inlet. Best is a pump on a 3 in flanged internal valve.": truck,
        "Fit a swivel ahead of the hose-end valve, and a tachometer or governor. Keep exhaust heat away.": truck,
        "Keep the take-off's shaft parallel to the pump's, its joints at 15° or less, and include a slip joint.": truck,
        "The road shakes scale loose: put the strainer within easy reach, on flanges or unions.": truck,
    }
    blocks: list[Block] = [Notes("Installation", [note for note, applies in notes.items() if applies])]
    if piping := truck_piping(design):
        rows = [(part.partition(" (")[0].capitalize(), size) for part, size in piping]
        blocks.append(Table("Least sizes on the truck (Table 2)", [Column("Part"), Column("Size, in")], rows))
    return blocks
