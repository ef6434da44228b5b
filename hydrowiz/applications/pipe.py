"""A pipe's size, velocity and pressure drop."""

from __future__ import annotations

from hydrowiz.applications.common import liquid, piping, sources
from hydrowiz.core.case import Case
from hydrowiz.core.questions import Application, Question, Step
from hydrowiz.core.readers import Quantity
from hydrowiz.core.result import Block, Calculation, CalculationStep, Column, Result, Sheet, Table, Value, values_table
from hydrowiz.physics.pipes import Pipe, friction_factor, schedule_table
from hydrowiz.units import kinds
from hydrowiz.units.display import figure
from hydrowiz.units.sizes import show_size


def _values(case: Case, pipe: Pipe) -> dict[str, Value]:
    values = {
        "inside_diameter": Value("Bore", pipe.bore, kinds.DIAMETER),
        "wall": Value("Wall", pipe.wall, kinds.DIAMETER),
        "area": Value("Area", pipe.area, kinds.AREA),
        "volume": Value("Volume", pipe.area * pipe.length, kinds.VOLUME),
    }
    if flow := case["flow"]:
        drop = pipe.pressure_drop(flow, case.density(), case["viscosity"])
        values["velocity"] = Value("Velocity", flow / pipe.area, kinds.VELOCITY)
        values["reynolds"] = Value("Reynolds", pipe.reynolds(flow, case["viscosity"]), kinds.NUMBER)
        values["pressure_drop"] = Value("Drop", drop, kinds.DIFFERENCE)
    return values


def _neighbors(case: Case, pipe: Pipe) -> list[Block]:
    show, own = case.show, _values(case, pipe)
    if not case["size"]:
        return [values_table("Figures", own, show)]
    table = schedule_table(case["schedule"])
    index = list(table).index(case["size"])
    sizes = list(table)[max(index - 2, 0) : index + 3]
    rows = [
        [
            show_size(size, case.units),
            *(show.digits(v.si, v.kind) for v in _values(case, pipe._replace(bore=bore, wall=wall)).values()),
        ]
        for size in sizes
        for bore, wall in [table[size]]
    ]
    columns = [Column(f"{v.label}\n{show.symbol(v.kind)}", True, key in ("area", "wall")) for key, v in own.items()]
    title = f"Sch {case['schedule']}, {show(pipe.length, kinds.LENGTH)} long"
    return [Table(title, [Column("Size"), *columns], rows, sizes.index(case["size"]))]


def _working(case: Case, pipe: Pipe, values: dict[str, Value]) -> list[Block]:
    def out(key: str) -> str:
        return case.show(values[key].si, values[key].kind)

    lines = [CalculationStep("Area A", "π/4·D²", f"π/4 × ({out('inside_diameter')})²", out("area"))]
    if case["flow"]:
        roughness = pipe.material.roughness / pipe.bore
        factor = figure(friction_factor(values["reynolds"].si, roughness))
        viscosity, density = case.show(case["viscosity"], kinds.VISCOSITY), f"{figure(case.density())} kg/m³"
        drop = f"{factor} × {figure(pipe.length / pipe.bore)} × {density} × ({figure(values['velocity'].si)} m/s)²/2"
        lines += [
            CalculationStep(
                "Velocity V", "Q/A", f"{case.show(case['flow'], kinds.FLOW)} / {out('area')}", out("velocity")
            ),
            CalculationStep(
                "Reynolds", "V·D/ν", f"{out('velocity')} × {out('inside_diameter')} / {viscosity}", out("reynolds")
            ),
            CalculationStep(
                "Friction factor f",
                "f(Re; roughness/D): Colebrook, or 64/Re if laminar",
                f"f({out('reynolds')}; {figure(roughness)})",
                factor,
            ),
            CalculationStep("Pressure drop", "f·(L/D)·ρ·V²/2", drop, out("pressure_drop")),
        ]
    return [Calculation("Darcy-Weisbach", lines)]


def _solve(case: Case) -> Result:
    show, pipe = case.show, piping.pipe_of(case)
    values, length = _values(case, pipe), case.show(pipe.length, kinds.LENGTH)
    words = (
        f"The bore is {show(pipe.bore, kinds.DIAMETER)}, and {length} holds {show(values['volume'].si, kinds.VOLUME)}"
    )
    if case["flow"]:
        velocity, drop = show(values["velocity"].si, kinds.VELOCITY), show(values["pressure_drop"].si, kinds.DIFFERENCE)
        words = f"{show(case['flow'], kinds.FLOW)} runs at {velocity}, and loses {drop} in {length}"
    return Result(
        "ok",
        f"{words}.",
        words,
        values,
        warnings=list(liquid.liquid_warnings(case, None)) if case["flow"] else [],
        sheets=[
            Sheet("Result", "summary", lambda _: _neighbors(case, pipe)),
            Sheet("Working", "working", lambda _: _working(case, pipe, values)),
        ],
        sources=[sources.FLUIDS, sources.COOLPROP],
    )


_QUESTIONS = (
    piping.BORE,
    piping.LENGTH._replace(help="The pipe's length.", default="100 ft"),
    Question(
        "flow", "Flow", Quantity(kinds.FLOW, 1e-10, 100), "For the velocity and the pressure drop.", optional=True
    ),
    liquid.fluid_question("water"),
    liquid.TEMPERATURE,
    piping.MATERIAL._replace(more=True),
    liquid.GRAVITY,
    liquid.VISCOSITY,
)
APPLICATION = Application(
    "pipe", "Pipe", "Bore, velocity and pressure drop of a pipe", (Step("Pipe", _QUESTIONS),), _solve, quick=True
)
