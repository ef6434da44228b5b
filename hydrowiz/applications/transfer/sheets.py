"""The tables and the plot of a transfer result."""

from __future__ import annotations

from collections.abc import Sequence

from hydrowiz.applications.transfer.changes import best_discharge_change, best_inlet_change
from hydrowiz.applications.transfer.inputs import FITTINGS
from hydrowiz.applications.transfer.lines import Inlet, Loss, Supply
from hydrowiz.applications.transfer.model import TransferDesign
from hydrowiz.applications.transfer.us_units import BulletinDisplay
from hydrowiz.forms.case import Case
from hydrowiz.physics.pumps import transfer
from hydrowiz.results.result import Block, Candidate, Column, Notes, Plot, Series, Table, model_tables
from hydrowiz.units import kinds

_LOSS_NAMES = {
    "given pressure": "Differential pressure, as given",
    "cylinder valve": "Cylinder's valve, assumed",
    "rise": "Rise to the receiving tank",
    "back pressure": "Back pressure in the receiving tank",
    "supply fall": "Fall of pressure in the supply tank",
}


def _share(part: float, whole: float) -> str:
    return f"{part / whole:.0%}" if whole > 0 else ""


def losses(case: Case, design: TransferDesign) -> list[Block]:
    """Each side as a table of parts, with the change that would help most."""
    say = BulletinDisplay(case.show)
    blocks: list[Block] = []
    if design.inlet and design.supply:
        blocks.append(_inlet_table(design.inlet, design.supply, say))
        if gain := best_inlet_change(case, design):
            words = f"What helps most: with {gain.change.words}, the inlet needs {say.length(gain.need)} of height."
            blocks.append(Notes("", [words]))
    if design.lines:
        blocks.append(_discharge_table(design, say))
        if gain := best_discharge_change(case, design):
            words = f"What helps most: with {gain.change.words}, the line needs {say.pressure(gain.need)}."
            blocks.append(Notes("", [words]))
    return blocks


def _inlet_table(inlet: Inlet, supply: Supply, say: BulletinDisplay) -> Table:
    def row(name: str, head: float, length: float | None = None) -> list[str]:
        as_pipe = "" if length is None else say.length(length)
        return [name, as_pipe, say(head, kinds.LENGTH, 3), _share(head, supply.required)]

    piping = inlet.piping
    names = {
        key: f"{n} × {FITTINGS[key]}{' (assumed)' * (key in piping.assumed)}" for key, n in piping.fittings.items()
    }
    rows = [row(names.get(key, "Straight pipe"), feet * supply.gradient, feet) for key, feet in piping.lengths.items()]
    rows += [
        row(f"Part with a Cv of {cv:.4g}", head) for cv, head in zip(inlet.parts.cvs, supply.cv_heads, strict=True)
    ]
    rows.append(row("The pump's own need", transfer.pump_allowance(supply.flow)))
    rows.append(row("In all", supply.required, inlet.length))
    columns = [Column("Part"), Column("As pipe", True), Column("Head", True), Column("Share", True)]
    return Table(f"Inlet at {say.flow(supply.flow)}", columns, rows)


def loss_name(loss: Loss, say: BulletinDisplay) -> str:
    """What a term of the discharge pressure is called in tables."""
    if loss.cv:
        name = f"Part with a Cv of {loss.cv:.4g}"
    else:
        name = f"{say.size(loss.size)} {loss.kind}" if loss.size else _LOSS_NAMES[loss.kind]
    return f"{name}, one of {loss.branches}" if loss.branches > 1 else name


def _discharge_table(design: TransferDesign, say: BulletinDisplay) -> Table:
    line, total = design.worst_line(), design.pressure
    terms = [*((loss_name(loss, say), loss.psi) for loss in line.losses(design.flow)), ("In all", total)]
    rows = [[name, say.pressure(psi), _share(psi, total)] for name, psi in terms]
    title = f"Discharge at {say.flow(design.flow)} of {line.fluid}"
    return Table(title, [Column("Part"), Column("Loss", True), Column("Share", True)], rows)


def pumps(design: TransferDesign, candidates: Sequence[Candidate], selected: int, say: BulletinDisplay) -> list[Block]:
    """The pumps that work, and why the rest do not."""
    flow = say.symbol(kinds.FLOW)
    columns = [
        Column("Pump"),
        Column("Speed\nrpm", True),
        Column(f"Nominal\n{flow}", True),
        Column(f"Delivers\n{flow}", True),
        Column(f"At\n{say.symbol(kinds.DIFFERENCE)}", True),
        Column(f"Bypassed\n{flow}", True, 2),
        Column(f"Motor\n{say.symbol(kinds.POWER)}", True, 1),
    ]
    rows = [
        [
            trial.title,
            say.digits(trial.speed, kinds.SPEED),
            say.digits(trial.nominal, kinds.FLOW),
            say.digits(trial.point.delivered, kinds.FLOW),
            say.digits(trial.point.pressure, kinds.DIFFERENCE),
            say.digits(trial.point.returned, kinds.FLOW),
            say.digits(trial.motor, kinds.POWER) if trial.motor else "",
        ]
        for trial in design.trials
        if trial.fits
    ]
    fitting = Table("Pumps that work, smallest first", columns, rows)
    return model_tables(fitting, "Pumps that do not work", candidates, selected)


def curves(design: TransferDesign, selected: int, say: BulletinDisplay) -> list[Block]:
    """The curve of the selected pump over the line's."""
    trial, line = design.trials[selected], design.worst_line()
    top = 1.3 * max(trial.setting, design.pressure)
    flows = [1.1 * max(trial.nominal, design.flow) * step / 80 for step in range(81)]
    pressures = [top * step / 20 for step in range(21)]
    pumped = [(trial.liquid_share * trial.model.delivery(trial.loaded_speed, line.slip, psi), psi) for psi in pressures]
    most = design.inputs.most_flow
    needed = [(flow, psi) for flow in flows if flow < most and (psi := line.pressure(flow)) <= top]
    if most <= flows[-1] and line.pressure(most) <= top:  # the cylinders take no more, whatever the pressure
        needed += [(most, line.pressure(most)), (most, top)]

    def series(name: str, points: list[tuple[float, float]]) -> Series:
        xs = [say.number(flow, kinds.FLOW) for flow, _ in points]
        return Series(name, xs, [say.number(psi, kinds.DIFFERENCE) for _, psi in points])

    drawn = [series(f"{trial.model.name} at {say.speed(trial.speed)}", pumped), series("The line", needed)]
    largest = max(design.trials, key=lambda other: other.nominal)
    if trial.nominal < largest.nominal < design.flow:  # no pump is large enough, so show how far the best falls short
        delivered = [(largest.model.delivery(largest.loaded_speed, line.slip, psi), psi) for psi in pressures]
        drawn.append(series(f"{largest.model.name}, the largest", delivered))
    limits = {"Bypass": trial.setting}
    if design.inputs.pressure_limit < trial.setting:
        limits["Service limit"] = design.inputs.pressure_limit
    levels = [(name, say.number(psi, kinds.DIFFERENCE)) for name, psi in limits.items()]
    return [Plot("Operating point", f"flow, {say.symbol(kinds.FLOW)}", say.symbol(kinds.DIFFERENCE), drawn, levels)]
