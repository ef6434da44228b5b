"""A pipe's size, velocity and pressure drop."""

from __future__ import annotations

from typing import NamedTuple

from hydrowiz.applications.lines import line_faults, pipe_notes
from hydrowiz.applications.questions import liquid, piping, ratings, sources
from hydrowiz.applications.questions.pipe_sections import PipeSection, sections_of
from hydrowiz.forms.case import Case
from hydrowiz.forms.questions import Application, Question, Step
from hydrowiz.forms.readers import Quantity
from hydrowiz.physics.pipes.hydraulics import StraightPipe, friction_factor
from hydrowiz.physics.pipes.pipe_sizes import find_pipe, schedule_name
from hydrowiz.results.result import (
    Block,
    Calculation,
    CalculationStep,
    Column,
    Result,
    Sheet,
    Solution,
    Table,
    Value,
    values_table,
)
from hydrowiz.units import kinds
from hydrowiz.units.display import Display


class PipeInputs(NamedTuple):
    """The answers, in SI. `rating` is an absolute pressure, or 0 if the pipe is too hot to have one."""

    section: PipeSection
    flow: float | None
    density: float
    viscosity: float
    rating: float

    @property
    def pipe(self) -> StraightPipe:
        """The pipe that is asked about."""
        return self.section.pipe


def _inputs(case: Case) -> PipeInputs:
    (section,) = case.derived(sections_of)
    (rating,) = case.derived(ratings.section_ratings)
    return PipeInputs(section, case[FLOW], case.density(), case[liquid.VISCOSITY], rating and case.atmosphere + rating)


def _values(inputs: PipeInputs, pipe: StraightPipe) -> dict[str, Value]:
    """The figures of the case's own pipe, or of one of a neighboring size."""
    values = {
        "inside_diameter": Value("Bore", pipe.bore, kinds.DIAMETER),
        "wall": Value("Wall", pipe.wall, kinds.DIAMETER),
        "area": Value("Area", pipe.area, kinds.AREA),
        "volume": Value("Volume", pipe.area * pipe.length, kinds.VOLUME),
    }
    if flow := inputs.flow:
        drop = pipe.pressure_drop(flow, inputs.density, inputs.viscosity)
        values["velocity"] = Value("Velocity", flow / pipe.area, kinds.VELOCITY)
        values["reynolds"] = Value("Reynolds", pipe.reynolds(flow, inputs.viscosity), kinds.NUMBER)
        values["pressure_drop"] = Value("Drop", drop, kinds.DIFFERENCE)
    return values


def _neighbors(inputs: PipeInputs, show: Display) -> list[Block]:
    """The figures, beside those of the two sizes on either side if the pipe has a standard size."""
    own = _values(inputs, inputs.pipe)
    section, material = inputs.section, inputs.pipe.material.name
    series = section.standard.series
    names = [size.name(show.system) for size in series]
    if section.size is None or section.size.name(show.system) not in names:
        return [values_table("Figures", own, show)]
    index = names.index(section.size.name(show.system))
    first = max(index - 2, 0)
    rows = []
    for size in series[first : index + 3]:
        found = find_pipe(size, section.schedule, material).dimensions
        values = _values(inputs, inputs.pipe._replace(bore=found.bore, wall=found.wall))
        rows.append([size.name(show.system), *(show.digits(value.si, value.kind) for value in values.values())])
    columns = [Column(f"{v.label}\n{show.symbol(v.kind)}", True, key in ("area", "wall")) for key, v in own.items()]
    wall = schedule_name(section.schedule) if section.schedule else section.standard.dimensions.standard
    title = f"Nearby sizes of {wall} {material}, {show(inputs.pipe.length, kinds.LENGTH)} long"
    return [Table(title, [Column("Size"), *columns], rows, index - first)]


def _darcy_weisbach(inputs: PipeInputs, values: dict[str, Value], show: Display) -> Calculation:
    pipe = inputs.pipe
    shown = {key: show(value.si, value.kind) for key, value in values.items()}
    lines = [CalculationStep("Area A", "π/4·D²", f"π/4 × ({shown['inside_diameter']})²", shown["area"])]
    if inputs.flow:
        roughness = pipe.material.roughness / pipe.bore
        factor = show.figure(friction_factor(values["reynolds"].si, roughness))
        viscosity, density = show(inputs.viscosity, kinds.VISCOSITY), show.density(inputs.density)
        slenderness, velocity = show.figure(pipe.length / pipe.bore), shown["velocity"]
        lines += [
            CalculationStep(
                "Velocity V", "Q/A", f"{show(inputs.flow, kinds.FLOW)} / {shown['area']}", shown["velocity"]
            ),
            CalculationStep(
                "Reynolds",
                "V·D/ν",
                f"{shown['velocity']} × {shown['inside_diameter']} / {viscosity}",
                shown["reynolds"],
            ),
            CalculationStep(
                "Friction factor f",
                "f(Re; roughness/D): Colebrook, or 64/Re if laminar",
                f"f({shown['reynolds']}; {show.figure(roughness)})",
                factor,
            ),
            CalculationStep(
                "Pressure drop",
                "f·(L/D)·ρ·V²/2",
                f"{factor} × {slenderness} × {density} × ({velocity})²/2",
                shown["pressure_drop"],
            ),
        ]
    return Calculation("Darcy-Weisbach", lines)


def _summary(inputs: PipeInputs, values: dict[str, Value], show: Display) -> str:
    shown = {key: show(value.si, value.kind) for key, value in values.items()}
    length = show(inputs.pipe.length, kinds.LENGTH)
    if not inputs.flow:
        return f"The bore is {shown['inside_diameter']}, and {length} holds {shown['volume']}"
    flow = show(inputs.flow, kinds.FLOW)
    return f"{flow} runs at {shown['velocity']}, and loses {shown['pressure_drop']} in {length}"


def _solve(case: Case) -> Solution:
    inputs, show = _inputs(case), case.show
    values = _values(inputs, inputs.pipe)
    summary = _summary(inputs, values, show)
    values["outside_diameter"] = Value("Outside", inputs.section.standard.dimensions.outside, kinds.DIAMETER)
    warnings = pipe_notes.pipe_warnings(case)
    if inputs.rating:
        values["rating"] = Value("Rating", inputs.rating, kinds.PRESSURE)
    if inputs.flow:
        warnings += liquid.liquid_warnings(case, None)
    solution = Solution(
        Result("ok", f"{summary}.", summary, values, warnings=warnings, sources=[sources.FLUIDS, sources.COOLPROP]),
        [
            Sheet("Result", "summary", lambda _: [*_neighbors(inputs, show), *pipe_notes.pipe_blocks(case)]),
            Sheet("Working", "working", lambda _: [_darcy_weisbach(inputs, values, show)]),
        ],
    )
    fault = line_faults.line_fault(case, ratings.line_rating(case), case.atmosphere)
    return fault.decides(case, solution) if fault else solution


FLOW: Question[float | None] = Question(
    "flow",
    "Flow",
    Quantity(kinds.FLOW, 1e-10, 100),
    "For the velocity and the pressure drop.",
    optional=True,
    first=True,
    offered_unit={"metric": "m3/h"},
)
_QUESTIONS = (
    piping.MATERIAL,
    piping.BORE,
    piping.LENGTH._replace(help="The pipe's length.", default="100 ft", assumed={"metric": "100 m"}, first=True),
    FLOW,
    liquid.fluid_question("water"),
    liquid.TEMPERATURE,
    liquid.ROOM_TEMPERATURE,
    piping.RATING._replace(help="A flange class or a PN, to see what it allows at this temperature."),
    piping.LINED,
    piping.ROUGHNESS._replace(label="Roughness"),
    liquid.GRAVITY,
    liquid.VISCOSITY,
)
APPLICATION = Application(
    "pipe",
    "Pipe",
    "Bore, velocity and pressure drop of a pipe",
    (Step("Pipe", _QUESTIONS),),
    _solve,
    quick=True,
    group="check",
)
