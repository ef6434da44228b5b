"""The thermal relief valve that could stand in for the vessel."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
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

_TITLE = "A relief valve instead"
_FIT_ONE = "Fit a thermal relief valve between the block valves."
_FLASHES = "The liquid flashes as it is let out, so this area is too small: have a two-phase calculation made."


class ReliefValve(NamedTuple):
    """What a result says of the valve. `cure` offers it for a case that no vessel serves."""

    values: Mapping[str, Value] = {}
    warnings: Sequence[Notice] = ()
    summary: Sequence[Block] = ()
    working: Sequence[Block] = ()
    cure: Cure = Cure(message=_FIT_ONE)


def relief_valve_of(case: Case) -> ReliefValve:
    """The valve, set at the relief setting or else at the limit."""
    liquid, gravity, show = liquid_of(case), case.get(SPECIFIC_GRAVITY), case.show
    expansion = (
        case[questions.EXPANSION_COEFFICIENT] if from_line(case) else mean_expansion(case) if liquid.expands else None
    )
    heat, specific_heat = case[questions.HEAT_INPUT], case[questions.SPECIFIC_HEAT]
    if heat is None or specific_heat is None or gravity is None or expansion is None:
        wanted = {"heat input": heat, "specific heat": specific_heat, "specific gravity": gravity, "fluid": expansion}
        missing = listed((f"the {name}" for name, value in wanted.items() if value is None), "and")
        return ReliefValve(
            warnings=[Notice("relief_unsized", f"No relief valve is sized. To have one, give {missing}.")]
        )
    setting, density = case[RELIEF_PRESSURE] or case[questions.MAX_PRESSURE], gravity * si.WATER_DENSITY
    if expansion <= 0 or not si.exceeds(setting, case.atmosphere):
        too_low = "No relief valve is sized, since it would be set under the atmosphere's pressure."
        shrinks = "The liquid does not expand over this range, so no relief valve is sized."
        return ReliefValve(summary=[Notes(_TITLE, [shrinks if expansion <= 0 else too_low])])
    flow = relief.relief_flow(expansion, heat, density, specific_heat)
    area = relief.relief_area(flow, density, setting - case.atmosphere)
    flashes = liquid.cryogen or (case.get(VAPOR_PRESSURE) or 0) > case.atmosphere
    words = f"Set at {show(setting, kinds.PRESSURE)}, {_what_it_does(case, setting, flow, area, flashes=flashes)}"
    numbers = f"{show(expansion, kinds.COEFFICIENT)} × {show(heat, kinds.HEAT_INPUT)}"
    numbers += f" / ({show.density(density)} × {show(specific_heat, kinds.SPECIFIC_HEAT)})"
    steps = [
        CalculationStep("Flow Q", "eL·φ/(ρ·cp)", numbers, show.in_own_unit(flow, kinds.FLOW)),
        CalculationStep("Orifice", *_orifice_formula(flow, gravity, setting, show), show(area, kinds.AREA)),
    ]
    return ReliefValve(
        {
            "relief_flow": Value("Relief valve: flow", flow, kinds.FLOW),
            "relief_area": Value("Relief valve: orifice, for a liquid", area, kinds.AREA),
        },
        [Notice("relief_flashes", f"The relief valve is sized for a liquid. {_FLASHES}")] if flashes else [],
        [Notes(_TITLE, [words, "Unlike a vessel, it loses liquid each time, so lead it to a safe place."])],
        [Calculation(f"{_TITLE} (API 521 and 520; 10% overpressure, open to the air)", steps)],
        Cure(message=f"{_FIT_ONE} {words}"),
    )


def _what_it_does(case: Case, setting: float, flow: float, area: float, *, flashes: bool) -> str:
    passed = case.show(flow, kinds.FLOW, 3)
    if si.exceeds(setting, case[questions.MAX_PRESSURE]):
        cure = "Set it at the limit or under, or leave its setting empty to have it sized there."
        return f"it opens only over the line's limit, so alone it would not protect the line. {cure}"
    if flashes:
        return f"it must pass the {passed} by which the liquid grows, and the vapor that flashes off."
    viscosity = case.get(VISCOSITY) or properties_at(case, case[questions.INITIAL_TEMPERATURE]).viscosity
    is_covered = relief.small_valve_covers(flow, area, viscosity)
    covers = "The usual ¾ × 1 in valve covers that." if is_covered else "A ¾ × 1 in valve is too small."
    return f"it must pass {passed} through {case.show(area, kinds.AREA, 3)}. {covers}"


def _orifice_formula(flow: float, gravity: float, setting: float, show: Display) -> tuple[str, str]:
    """API 520's formula in the display units, and the same with its numbers."""
    drop, passed = (1 + relief.OVERPRESSURE) * (setting - show.atmosphere), show.digits(flow, kinds.FLOW)
    root = f"√({show.figure(gravity)} / {show.figure(drop / (si.PSI if show.system == 'us' else 1e3))})"
    if show.system == "us":
        return "Q/(38·Kd)·√(G/ΔP), in gpm and psi", f"{passed} / (38 × 0.65) × {root}"
    return "11.78·Q/Kd·√(G/ΔP), in L/min and kPa", f"11.78 × {passed} / 0.65 × {root}"
