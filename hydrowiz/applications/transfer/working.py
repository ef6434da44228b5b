"""The working of a transfer result, formula by formula.

It is in the report's units. A formula whose constants are customary keeps its own units, and its result is converted.
"""

from __future__ import annotations

from collections.abc import Iterator

from hydrowiz.applications.transfer.lines import Inlet, Supply
from hydrowiz.applications.transfer.model import TransferDesign
from hydrowiz.applications.transfer.trials import PumpTrial
from hydrowiz.applications.transfer.us_units import GALLONS, US, BulletinDisplay
from hydrowiz.physics.pumps import transfer
from hydrowiz.results.result import Block, Calculation, CalculationStep
from hydrowiz.units import kinds


def working(design: TransferDesign, say: BulletinDisplay) -> list[Block]:
    """The inlet, the discharge line and the pump."""
    inputs = design.inputs
    blocks: list[Block] = []
    if design.inlet and design.supply:
        title = f"Inlet, at {say.flow(design.supply.flow)} and {say.temperature(inputs.coldest)}"
        blocks.append(Calculation(title, list(_inlet_steps(design.inlet, design.supply, say))))
    if design.lines:
        title = f"Discharge, at {say.flow(design.flow)} and {say.temperature(inputs.hottest)}"
        blocks.append(Calculation(title, list(_discharge_steps(design, say))))
    if design.best:
        title = f"Pump {design.best.title}, at its operating point"
        blocks.append(Calculation(title, list(_pump_steps(design, design.best, say))))
    return blocks


def _inlet_steps(inlet: Inlet, supply: Supply, say: BulletinDisplay) -> Iterator[CalculationStep]:
    figure = say.show.figure
    lengths = " + ".join(say.digits(length, kinds.LENGTH) for length in inlet.piping.lengths.values())
    formula = "pipe + Σ count × length in AL-36 Table 4"
    yield CalculationStep("Equivalent length L", formula, lengths, say.length(inlet.length))
    allowance = transfer.pump_allowance(supply.flow)
    if allowance:
        converted = say.show.after_us(US.to_si(allowance, kinds.LENGTH), kinds.LENGTH)
        yield CalculationStep("Pump's own need Hp", "Q/100, in ft from gpm", f"{figure(supply.flow)} / 100", converted)
    terms, heads = "L·j + Hp", [allowance]
    if supply.cv_heads:
        squares = " + ".join(f"({figure(supply.flow)}/{figure(cv)})²" for cv in inlet.parts.cvs)
        head = say.show.after_us(US.to_si(sum(supply.cv_heads), kinds.LENGTH), kinds.LENGTH)
        yield CalculationStep("Parts with a Cv, Hc", "2.309·Σ(Q/Cv)², in ft from gpm", f"2.309 × ({squares})", head)
        terms, heads = "L·j + Hp + Hc", [allowance, sum(supply.cv_heads)]
    length = say.digits(inlet.length, kinds.LENGTH)
    others = " + ".join(say.digits(head, kinds.LENGTH) for head in heads)
    ways = [("Required height", "by Darcy-Weisbach", supply.darcy_gradient, supply.darcy)]
    if inlet.in_table_3:
        ways = [
            ("Required height", "from AL-36 Table 3", supply.gradient, supply.required),
            ("Cross-check", "by Darcy-Weisbach", supply.darcy_gradient, supply.darcy),
        ]
    for name, source, gradient, height in ways:
        numbers = f"{length} × {figure(gradient)} + {others}"
        yield CalculationStep(name, f"{terms}, with j {source}", numbers, say.length(height))
    if supply.vapor:
        per_foot = max(liquid.weight / liquid.boiling for liquid in inlet.liquids)
        product = f"{figure(per_foot / say.number(1, kinds.LENGTH))} × {say.digits(supply.shortfall, kinds.LENGTH)}"
        formula = "k·h/(1 + k·h), for a shortfall h"
        yield CalculationStep("Lost to boiling x", formula, f"{product} / (1 + {product})", f"{supply.vapor:.1%}")


def _discharge_steps(design: TransferDesign, say: BulletinDisplay) -> Iterator[CalculationStep]:
    if not design.inputs.discharge:
        yield CalculationStep("Design pressure Pd", "given", "", say.pressure(design.pressure))
        return
    line = design.worst_line()
    losses = line.losses(design.flow)
    tabled = [loss for loss in losses if loss.from_propane]
    others = [loss for loss in losses if not loss.from_propane]
    if line.branches > 1:
        shared = f"{say.digits(design.flow, kinds.FLOW)} / {line.branches}"
        yield CalculationStep("Flow in each hose", "Q / cylinders", shared, say.flow(design.flow / line.branches))
    names = [loss.kind for loss in others]
    numbers = [say.digits(loss.psi, kinds.DIFFERENCE) for loss in others]
    if tabled:
        on_propane = " + ".join(say.digits(loss.psi / line.multiplier, kinds.DIFFERENCE) for loss in tabled)
        names.insert(0, f"m·({' + '.join(loss.kind for loss in tabled)})")
        numbers.insert(0, f"{line.multiplier:g} × ({on_propane})")
    formula = " + ".join(names) or "no parts are given"
    yield CalculationStep("Design pressure Pd", formula, " + ".join(numbers), say.pressure(design.pressure))


def _pump_steps(design: TransferDesign, best: PumpTrial, say: BulletinDisplay) -> Iterator[CalculationStep]:
    figure, model, pressure = say.show.figure, best.model, max(best.point.pressure, 0)
    rated, ratio = say.digits(model.rated_flow, kinds.FLOW), f"{figure(best.speed)}/{figure(model.rated_speed)}"
    yield CalculationStep("Nominal flow Qn", "Qr·Nd/Nr", f"{rated} × {ratio}", say.flow(best.nominal))
    slip = max(line.slip for line in design.lines)
    slipped = f"{figure(slip / say.number(1, kinds.DIFFERENCE))} × {say.digits(pressure, kinds.DIFFERENCE)}"
    loaded = f"{figure(best.loaded_speed)}/{figure(model.rated_speed)}"
    formula, numbers = "Qr·(Nd/Nr − Fs·Pd)", f"{rated} × ({loaded} − {slipped})"
    pumped = model.delivery(best.loaded_speed, slip, pressure)
    if best.supply and best.supply.vapor:
        formula, numbers = f"{formula}·(1 − x)", f"{numbers} × (1 − {figure(best.supply.vapor)})"
        pumped *= 1 - best.supply.vapor
    yield CalculationStep("Pumped flow Qd, under load", formula, numbers, say.flow(pumped))
    for name, symbol, psi in (("Shaft power", "Pd", pressure), ("Power at the bypass setting", "Ps", best.setting)):
        power = US.to_si(transfer.shaft_power(best.nominal, psi), kinds.POWER)
        yield CalculationStep(
            name,
            f"8.5e-4·Qn·(10 + {symbol}), in hp from gpm and psi",
            f"8.5e-4 × {figure(best.nominal)} × (10 + {figure(psi)})",
            say.show.after_us(power, kinds.POWER),
        )
    inputs, minutes = design.inputs, design.fill_minutes
    if inputs.tank_gallons and minutes:
        gallons = inputs.tank_gallons * (inputs.cylinders or 1)
        volume = say.show.in_own_unit(US.to_si(gallons, GALLONS), GALLONS)
        flow = say.show.in_own_unit(US.to_si(best.point.delivered, kinds.FLOW), kinds.FLOW)
        yield CalculationStep(
            "Fill time", "0.8 × volume / delivered flow", f"0.8 × {volume} / {flow}", say.minutes(minutes)
        )
