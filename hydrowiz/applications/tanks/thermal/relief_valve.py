"""The thermal relief valve that could stand in for the vessel."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from hydrowiz.applications.questions.keys import RELIEF_PRESSURE
from hydrowiz.applications.questions.liquid import VISCOSITY, liquid_of, properties_at
from hydrowiz.applications.tanks.thermal import questions
from hydrowiz.applications.tanks.thermal.questions import from_line, mean_expansion
from hydrowiz.equipment.keys import SPECIFIC_GRAVITY, VAPOR_PRESSURE
from hydrowiz.errors import listed
from hydrowiz.forms.case import Case
from hydrowiz.physics.pipes import relief
from hydrowiz.results.result import Block, Calculation, CalculationStep, Cure, Notes, Notice, Value
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display

_FLASHES = "The liquid flashes as it is let out, so this area is too small: have a two-phase calculation made."


class ReliefValve(NamedTuple):
    """What goes into the valve's size, and what comes out. `setting` is a pressure level."""

    expansion: float
    heat_input: float
    density: float
    specific_heat: float
    setting: float
    flow: float
    area: float
    flashes: bool
    small_valve_covers: bool
    holds_limit: bool  # whether it opens before the line passes its limit


class Unsized(NamedTuple):
    """Why there is no size, in a sentence. It is `for_want_of_an_answer` if the user could supply what is missing."""

    why: str
    for_want_of_an_answer: bool = True


def relief_valve_of(case: Case) -> ReliefValve | Unsized:
    """The valve, set at the relief setting or else at the limit."""
    liquid, gravity = liquid_of(case), case.get(SPECIFIC_GRAVITY)
    expansion = (
        case[questions.EXPANSION_COEFFICIENT] if from_line(case) else mean_expansion(case) if liquid.expands else None
    )
    wanted = {
        "heat input": case[questions.HEAT_INPUT],
        "specific heat": case[questions.SPECIFIC_HEAT],
        "specific gravity": gravity,
        "fluid": expansion,
    }
    if missing := [f"the {name}" for name, value in wanted.items() if value is None]:
        return Unsized(f"No relief valve is sized. To have one, give {listed(missing, 'and')}.")
    assert expansion is not None and gravity is not None
    setting = case[RELIEF_PRESSURE] or case[questions.MAX_PRESSURE]
    if expansion <= 0:
        return Unsized("The liquid does not expand over this range, so no relief valve is sized.", False)
    if not si.exceeds(setting, case.atmosphere):
        return Unsized("No relief valve is sized, since it would be set under the atmosphere's pressure.", False)
    density = gravity * si.WATER_DENSITY
    liquid_figures = expansion, case.need(questions.HEAT_INPUT), density, case.need(questions.SPECIFIC_HEAT)
    flow = relief.relief_flow(*liquid_figures)
    area = relief.relief_area(flow, density, setting - case.atmosphere)
    flashes = liquid.cryogen or (case.get(VAPOR_PRESSURE) or 0) > case.atmosphere
    viscosity = case.get(VISCOSITY) or properties_at(case, case[questions.INITIAL_TEMPERATURE]).viscosity
    covered = not flashes and relief.small_valve_covers(flow, area, viscosity)
    holds_limit = not si.exceeds(setting, case[questions.MAX_PRESSURE])
    return ReliefValve(*liquid_figures, setting, flow, area, flashes, covered, holds_limit)


def values(valve: ReliefValve | Unsized) -> dict[str, Value]:
    """The valve's figures, under their JSON keys."""
    if isinstance(valve, Unsized):
        return {}
    return {
        "relief_flow": Value("Relief valve: flow", valve.flow, kinds.FLOW),
        "relief_area": Value("Relief valve: orifice, for a liquid", valve.area, kinds.AREA),
    }


def warnings(valve: ReliefValve | Unsized) -> Iterator[Notice]:
    """Of a valve that could not be sized, or whose size does not hold."""
    if isinstance(valve, Unsized):
        if valve.for_want_of_an_answer:
            yield Notice("relief_unsized", valve.why)
    elif valve.flashes:
        yield Notice("relief_flashes", f"The relief valve is sized for a liquid. {_FLASHES}")


def _size_words(valve: ReliefValve, show: Display) -> str:
    flow, setting = show(valve.flow, kinds.FLOW, 3), show(valve.setting, kinds.PRESSURE)
    if not valve.holds_limit:
        cure = "Set it at the limit or under, or leave its setting empty to have it sized there."
        return f"Set at {setting}, it opens only over the line's limit, so alone it would not protect the line. {cure}"
    if valve.flashes:
        return f"Set at {setting}, it must pass the {flow} by which the liquid grows, and the vapor that flashes off."
    covers = "The usual ¾ × 1 in valve covers that." if valve.small_valve_covers else "A ¾ × 1 in valve is too small."
    return f"Set at {setting}, it must pass {flow} through {show(valve.area, kinds.AREA, 3)}. {covers}"


def summary(valve: ReliefValve | Unsized, show: Display) -> list[Block]:
    """The valve, beside the result."""
    if isinstance(valve, Unsized):
        return [] if valve.for_want_of_an_answer else [Notes("A relief valve instead", [valve.why])]
    notes = [_size_words(valve, show), "Unlike a vessel, it loses liquid each time, so lead it to a safe place."]
    return [Notes("A relief valve instead", notes)]


def cure(valve: ReliefValve | Unsized, show: Display) -> Cure:
    """The valve as the cure for a case that no vessel serves."""
    advice = "Fit a thermal relief valve between the block valves."
    return Cure(message=advice if isinstance(valve, Unsized) else f"{advice} {_size_words(valve, show)}")


def working(valve: ReliefValve | Unsized, show: Display) -> list[Block]:
    """The flow and the orifice, with their numbers."""
    if isinstance(valve, Unsized):
        return []
    flow = (
        f"{show(valve.expansion, kinds.COEFFICIENT)} × {show(valve.heat_input, kinds.HEAT_INPUT)}"
        f" / ({show.density(valve.density)} × {show(valve.specific_heat, kinds.SPECIFIC_HEAT)})"
    )
    drop = (1 + relief.OVERPRESSURE) * (valve.setting - show.atmosphere)
    gravity, passed = show.figure(valve.density / si.WATER_DENSITY), show.digits(valve.flow, kinds.FLOW)
    if show.system == "us":
        formula = "Q/(38·Kd)·√(G/ΔP), in gpm and psi"
        area = f"{passed} / (38 × 0.65) × √({gravity} / {show.digits(drop, kinds.DIFFERENCE)})"
    else:
        formula = "11.78·Q/Kd·√(G/ΔP), in L/min and kPa"
        area = f"11.78 × {passed} / 0.65 × √({gravity} / {show.figure(drop / 1e3)})"
    steps = [
        CalculationStep("Flow Q", "eL·φ/(ρ·cp)", flow, show.in_own_unit(valve.flow, kinds.FLOW)),
        CalculationStep("Orifice", formula, area, show(valve.area, kinds.AREA)),
    ]
    return [Calculation("A relief valve instead (API 521 and 520; 10% overpressure, open to the air)", steps)]
