"""A pipe's size, velocity and pressure drop."""

from __future__ import annotations

from hydrowiz.applications.lines import line_faults, pipe_notes
from hydrowiz.applications.questions import liquid, piping, ratings, sources
from hydrowiz.applications.questions.pipe_sections import PipeSection, sections_of
from hydrowiz.forms.case import Case
from hydrowiz.forms.questions import Application, Question, Step
from hydrowiz.forms.readers import Quantity
from hydrowiz.physics.pipes.hydraulics import StraightPipe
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


def _values(case: Case, pipe: StraightPipe) -> dict[str, Value]:
    """The figures of the case's own pipe, or of one of a neighboring size."""
    values = {
        "inside_diameter": Value("Bore", pipe.bore, kinds.DIAMETER),
        "wall": Value("Wall", pipe.wall, kinds.DIAMETER),
        "area": Value("Area", pipe.area, kinds.AREA),
        "volume": Value("Volume", pipe.area * pipe.length, kinds.VOLUME),
    }
    if flow := case[FLOW]:
        drop = pipe.pressure_drop(flow, case.density(), case[liquid.VISCOSITY])
        values["velocity"] = Value("Velocity", flow / pipe.area, kinds.VELOCITY)
        values["reynolds"] = Value("Reynolds", pipe.reynolds(flow, case[liquid.VISCOSITY]), kinds.NUMBER)
        values["pressure_drop"] = Value("Drop", drop, kinds.DIFFERENCE)
    return values


def _neighbors(case: Case, section: PipeSection) -> list[Block]:
    """The figures, beside those of the two sizes on either side if the pipe has a standard size."""
    own, show, material = _values(case, section.pipe), case.show, section.pipe.material.name
    series = section.standard.series
    names = [size.name(show.system) for size in series]
    if section.size is None or section.size.name(show.system) not in names:
        return [values_table("Figures", own, show)]
    index = names.index(section.size.name(show.system))
    first = max(index - 2, 0)
    rows = []
    for size in series[first : index + 3]:
        found = find_pipe(size, section.schedule, material).dimensions
        values = _values(case, section.pipe._replace(bore=found.bore, wall=found.wall))
        rows.append([size.name(show.system), *(show.digits(value.si, value.kind) for value in values.values())])
    columns = [Column(f"{v.label}\n{show.symbol(v.kind)}", True, key in ("area", "wall")) for key, v in own.items()]
    wall = schedule_name(section.schedule) if section.schedule else section.standard.dimensions.standard
    title = f"Nearby sizes of {wall} {material}, {show(section.pipe.length, kinds.LENGTH)} long"
    return [Table(title, [Column("Size"), *columns], rows, index - first)]


def _darcy_weisbach(case: Case, pipe: StraightPipe, shown: dict[str, str]) -> Calculation:
    show, bore, area = case.show, shown["inside_diameter"], shown["area"]
    steps = [("Area A", "π/4·D²", f"π/4 × ({bore})²", area)]
    if flow := case[FLOW]:
        roughness, viscosity = pipe.material.roughness / pipe.bore, case[liquid.VISCOSITY]
        factor = show.figure(pipe.friction_factor(flow, viscosity))
        velocity, reynolds = shown["velocity"], shown["reynolds"]
        colebrook = "f(Re; roughness/D): Colebrook, or 64/Re if laminar"
        drop = f"{factor} × {show.figure(pipe.length / pipe.bore)} × {show.density(case.density())} × ({velocity})²/2"
        steps += [
            ("Velocity V", "Q/A", f"{show(flow, kinds.FLOW)} / {area}", velocity),
            ("Reynolds", "V·D/ν", f"{velocity} × {bore} / {show(viscosity, kinds.VISCOSITY)}", reynolds),
            ("Friction factor f", colebrook, f"f({reynolds}; {show.figure(roughness)})", factor),
            ("Pressure drop", "f·(L/D)·ρ·V²/2", drop, shown["pressure_drop"]),
        ]
    return Calculation("Darcy-Weisbach", [CalculationStep(*step) for step in steps])


def _solve(case: Case) -> Solution:
    (section,), (rating,), show = case.derived(sections_of), case.derived(ratings.section_ratings), case.show
    values, warnings = _values(case, section.pipe), pipe_notes.pipe_warnings(case)
    shown = {key: show(value.si, value.kind) for key, value in values.items()}
    length = show(section.pipe.length, kinds.LENGTH)
    summary = f"The bore is {shown['inside_diameter']}, and {length} holds {shown['volume']}"
    if flow := case[FLOW]:
        runs = f"{show(flow, kinds.FLOW)} runs at {shown['velocity']}"
        summary = f"{runs}, and loses {shown['pressure_drop']} in {length}"
        warnings += liquid.liquid_warnings(case, None)
    values["outside_diameter"] = Value("Outside", section.standard.dimensions.outside, kinds.DIAMETER)
    if rating:  # a pipe may be too hot to have one
        values["rating"] = Value("Rating", case.atmosphere + rating, kinds.PRESSURE)
    solution = Solution(
        Result("ok", f"{summary}.", summary, values, warnings=warnings, sources=[sources.FLUIDS, sources.COOLPROP]),
        [
            Sheet("Result", "summary", lambda _: [*_neighbors(case, section), *pipe_notes.pipe_blocks(case)]),
            Sheet("Working", "working", lambda _: [_darcy_weisbach(case, section.pipe, shown)]),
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
