"""The tables, plot and working of a transfer result."""

from __future__ import annotations

from hydrowiz.applications.transfer import advice
from hydrowiz.applications.transfer.design import Design
from hydrowiz.applications.transfer.lines import FITTINGS
from hydrowiz.applications.transfer.us_units import US, say
from hydrowiz.core.result import (
    Block,
    Calculation,
    CalculationStep,
    Column,
    Notes,
    Plot,
    Series,
    Table,
    candidate_tables,
)
from hydrowiz.physics import transfer
from hydrowiz.units import kinds
from hydrowiz.units.display import figure
from hydrowiz.units.kinds import Kind


def _share(part: float, whole: float) -> str:
    return f"{part / whole:.0%}" if whole > 0 else ""


def _helps_most(change: str | None) -> list[Block]:
    return [Notes("", [f"What helps most: {change[0].lower()}{change[1:]}"])] if change else []


def losses(design: Design) -> list[Block]:
    """Each side as a table of parts, with the change that would help most."""
    case = design.case
    blocks: list[Block] = []
    if design.inlet and (supply := design.supply):
        counts = dict(design.inlet.run.fittings)
        parts = [
            (
                f"{counts[name]} × {FITTINGS[name]}" if name in counts else "Straight pipe",
                length,
                length * supply.gradient,
            )
            for name, length in design.inlet.run.lengths().items()
        ]
        parts += [
            ("The pump's own need", 0, transfer.pump_allowance(supply.flow)),
            ("In all", design.inlet.length, supply.required),
        ]
        rows = [
            [
                name,
                say(case, length, kinds.LENGTH) * bool(length),
                say(case, head, kinds.LENGTH, 3),
                _share(head, supply.required),
            ]
            for name, length, head in parts
        ]
        columns = [Column("Part"), Column("As pipe", True), Column("Head", True), Column("Share", True)]
        blocks.append(Table(f"Inlet at {say(case, supply.flow, kinds.FLOW)}", columns, rows))
        blocks += _helps_most(advice.inlet_change(design))
    if design.lines:
        line, total = design.worst_line(design.flow), design.pressure
        terms = [*line.terms(design.flow), ("In all", total)]
        rows = [[name, say(case, drop, kinds.DIFFERENCE), _share(drop, total)] for name, drop in terms]
        title = f"Discharge at {say(case, design.flow, kinds.FLOW)} of {line.fluid}"
        blocks.append(Table(title, [Column("Part"), Column("Loss", True), Column("Share", True)], rows))
        blocks += _helps_most(advice.discharge_change(design))
    return blocks


def pumps(design: Design, selected: int) -> list[Block]:
    """The pumps that work, and why the rest do not."""
    show = design.case.show

    def digits(number: float, kind: Kind) -> str:
        return show.digits(US.to_si(number, kind), kind)

    flow = show.symbol(kinds.FLOW)
    columns = [
        Column("Pump"),
        Column("Speed\nrpm", True),
        Column(f"Nominal\n{flow}", True),
        Column(f"Delivers\n{flow}", True),
        Column(f"At\n{show.symbol(kinds.DIFFERENCE)}", True),
        Column(f"Bypassed\n{flow}", True, 2),
        Column(f"Motor\n{show.symbol(kinds.POWER)}", True, 1),
    ]
    rows = [
        [
            t.title,
            digits(t.speed, kinds.SPEED),
            digits(t.nominal, kinds.FLOW),
            digits(t.point.delivered, kinds.FLOW),
            digits(t.point.pressure, kinds.DIFFERENCE),
            digits(t.point.returned, kinds.FLOW),
            digits(t.motor, kinds.POWER) if t.motor else "",
        ]
        for t in design.trials
        if not t.faults and not t.line_faults
    ]
    rejected = [
        [t.model.name, "; ".join(f.message for f in (*t.faults, *t.line_faults))] for t in design.trials[len(rows) :]
    ]
    fitting = Table("Pumps that work, smallest first", columns, rows)
    return candidate_tables(fitting, "Pumps that do not work", rejected, selected)


def curves(design: Design, selected: int) -> list[Block]:
    """The pump's curve over the line's."""
    show, trial, line = design.case.show, design.trials[selected], design.worst_line(design.flow)
    top = 1.3 * max(trial.setting, design.pressure)
    flows = [1.1 * max(trial.nominal, design.flow) * step / 80 for step in range(81)]
    pressures = [top * step / 20 for step in range(21)]
    kept = 1 - (trial.supply.vapor if trial.supply else 0)
    pumped = [
        kept * transfer.delivery(trial.model.flow, trial.speed / trial.model.speed, line.slip, p) for p in pressures
    ]
    needed = [(flow, pressure) for flow in flows if (pressure := line.pressure(flow)) <= top]

    def series(name: str, points: list[tuple[float, float]]) -> Series:
        return Series(
            name,
            [show.number(US.to_si(flow, kinds.FLOW), kinds.FLOW) for flow, _ in points],
            [show.number(US.to_si(pressure, kinds.DIFFERENCE), kinds.DIFFERENCE) for _, pressure in points],
        )

    plot = Plot(
        "Operating point",
        f"flow, {show.symbol(kinds.FLOW)}",
        show.symbol(kinds.DIFFERENCE),
        [
            series(f"{trial.model.name} at {trial.speed:.0f} rpm", list(zip(pumped, pressures, strict=True))),
            series("The line", needed),
        ],
        [("Bypass", show.number(US.to_si(trial.setting, kinds.DIFFERENCE), kinds.DIFFERENCE))],
    )
    return [plot]


def working(design: Design) -> list[Block]:
    """The bulletin's formulas, in its own units."""
    case = design.case

    def out(number: float, kind: Kind) -> str:
        return case.show.after_us(US.to_si(number, kind), kind)

    blocks: list[Block] = []
    if (inlet := design.inlet) and (supply := design.supply):
        length, allowance = figure(inlet.length), figure(transfer.pump_allowance(supply.flow))
        lengths = " + ".join(figure(part) for part in inlet.run.lengths().values())
        lines = [
            CalculationStep(
                "Equivalent length L", "pipe + Σ count × Table 4", lengths, out(inlet.length, kinds.LENGTH)
            ),
            CalculationStep(
                "Required height",
                "L·j + Hp, j from Table 3",
                f"{length} × {figure(supply.gradient)} + {allowance}",
                out(supply.required, kinds.LENGTH),
            ),
            CalculationStep(
                "Cross-check",
                "L·j + Hp, j by Darcy-Weisbach",
                f"{length} × {figure(supply.darcy_gradient)} + {allowance}",
                out(supply.darcy, kinds.LENGTH),
            ),
        ]
        if supply.vapor and inlet.height is not None:
            per_foot = max(liquid.weight / liquid.boiling for liquid in inlet.liquids)
            product = f"{figure(per_foot)} × {figure(supply.required - inlet.height)}"
            lines.append(
                CalculationStep(
                    "Vapor", "k·h/(1 + k·h), k = w/b", f"{product} / (1 + {product})", f"{supply.vapor:.1%}"
                )
            )
        blocks.append(Calculation(f"Inlet (ft, at {figure(supply.flow)} gpm and the lowest temperature)", lines))
    if not design.lines:
        return blocks
    line = design.worst_line(design.flow)
    bracket = " + ".join(figure(curve.drop(design.flow)) for _, curve in line.curves)
    terms = [f"{line.multiplier:g} × ({bracket})"] * bool(bracket) + [
        figure(drop) for _, drop in line.terms(design.flow)[len(line.curves) :]
    ]
    formula = (
        "m·(meter + valves + hose + filler) + pipe + rise + back pressure + supply fall" if design.parts else "given"
    )
    lines = [
        CalculationStep(
            "Design pressure Pd",
            formula,
            " + ".join(terms) * bool(design.parts),
            out(design.pressure, kinds.DIFFERENCE),
        )
    ]
    if best := design.best:
        rated, ratio, nominal = (
            figure(best.model.flow),
            f"{best.speed:.0f}/{best.model.speed:.0f}",
            figure(best.nominal),
        )
        slip, pressure = max(line.slip for line in design.lines), best.point.pressure
        pumped = transfer.delivery(best.model.flow, best.speed / best.model.speed, slip, pressure)
        lines += [
            CalculationStep("Nominal flow Qn", "Qr·Nd/Nr", f"{rated} × {ratio}", out(best.nominal, kinds.FLOW)),
            CalculationStep(
                "Pumped at the operating point",
                "Qr·(Nd/Nr − Fs·Pd)",
                f"{rated} × ({ratio} − {figure(slip)} × {figure(pressure)})",
                out(pumped, kinds.FLOW),
            ),
            *(
                CalculationStep(
                    name,
                    "8.5e-4·Qn·(10 + Pd)",
                    f"8.5e-4 × {nominal} × (10 + {figure(at)})",
                    out(transfer.shaft_power(best.nominal, at), kinds.POWER),
                )
                for name, at in (("Shaft power", pressure), ("Power with the hose shut", best.setting))
            ),
        ]
    return [*blocks, Calculation("Discharge and pump (psi and gpm, at the highest temperature)", lines)]
