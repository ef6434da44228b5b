"""The accumulator's hand method, with its figures."""

from __future__ import annotations

from hydrowiz.applications.tanks.accumulator.cycle import Cycle
from hydrowiz.applications.tanks.accumulator.inputs import AccumulatorInputs
from hydrowiz.errors import listed
from hydrowiz.results.result import Block, Calculation, CalculationStep, Column, Notes, Table
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

_PROOF = "The same is repeated for each unit with real nitrogen, which is stiffer at high pressure, in every condition."


def working(circuit: AccumulatorInputs, show: Display) -> list[Block]:
    """The cycle if there is one, the gas law, and what the proof adds."""
    if not (cycle := circuit.cycle):
        return [_by_hand(circuit, show, []), Notes("The proof", [_PROOF])]
    if not circuit.delivered:
        return [_steps(cycle, show)]
    seconds, slowest = (show.digits(time, kinds.TIME) for time in (cycle.draw.duration, max(cycle.time_constants)))
    exponent = CalculationStep(
        "Exponent n, for the deepest draw's time t",
        "1 + 0.4·(τ/t)·(1 − exp(−t/τ))",
        f"1 + 0.4 × ({slowest}/{seconds}) × (1 − exp(−{seconds}/{slowest}))",
        f"{circuit.exponent:.4g}",
    )
    each = listed([show(time, kinds.TIME) for time in cycle.time_constants], "and")
    notes = [
        "Real nitrogen trades heat with its shell: dT/dt = (T_shell − T)/τ − (T/c_v)·(∂p/∂T)·dv/dt.",
        f"The cycle is run from a full, settled vessel until it is steady, with τ of {each}, in every condition. In no"
        " turn of it may the pressure fall under the minimum, or the vessel run empty.",
    ]
    return [_steps(cycle, show), _by_hand(circuit, show, [exponent]), Notes("The proof", notes)]


def _steps(cycle: Cycle, show: Display) -> Table:
    flow_kind = show.shown_kind(kinds.FLOW)
    figures = {"Duration": kinds.TIME, "Flow": flow_kind, "Drawn": kinds.VOLUME, "Less the pump's": kinds.VOLUME}
    rows = []
    for number, (seconds, flow) in enumerate(cycle.steps, 1):
        values = seconds, flow, flow * seconds, (flow - cycle.pump_flow) * seconds
        rows.append([str(number), *map(show.digits, values, figures.values())])
    columns = [Column(f"{name}\n{show.symbol(kind)}", True) for name, kind in figures.items()]
    return Table("The cycle", [Column("Step", True), *columns], rows)


def _by_hand(circuit: AccumulatorInputs, show: Display, before: list[CalculationStep]) -> Calculation:
    p0, p1, p2 = (show.digits(p, kinds.ABSOLUTE) for p in (circuit.charge.pressure, circuit.low, circuit.high))
    n = f"{circuit.exponent:.4g}"
    step = CalculationStep(
        "Gas volume V0",
        "ΔV / ((P0/P2)·((P2/P1)^(1/n) − 1))",
        f"{show.digits(circuit.delivered, kinds.VOLUME)} / (({p0}/{p2}) × (({p2}/{p1})^(1/{n}) − 1))",
        show.in_own_unit(circuit.hand_volume, kinds.NEED),
    )
    title = f"Maker's formula (P0 precharge, P1 min and P2 max pressure, {show.symbol(kinds.ABSOLUTE)}; n gas exponent)"
    return Calculation(title, [*before, step])
