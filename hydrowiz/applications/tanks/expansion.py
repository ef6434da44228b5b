"""The expansion tank of a closed heating or chilled-water loop, or of a water heater."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from hydrowiz.applications.lines import line_faults
from hydrowiz.applications.lines.pipe_notes import pipe_blocks, pipe_warnings
from hydrowiz.applications.plotting import plot_of
from hydrowiz.applications.questions import liquid, piping, ratings, sources, vessel
from hydrowiz.applications.questions.checks import need_above, need_at_least, need_under, scaled
from hydrowiz.applications.questions.liquid import properties_at
from hydrowiz.applications.questions.vessel_sketch import vessel_part
from hydrowiz.equipment.conditions import gas_states, worst_over
from hydrowiz.equipment.cures import first_that_works, what_if
from hydrowiz.equipment.design_volume import needed_volume
from hydrowiz.equipment.outcome import vessel_solution
from hydrowiz.equipment.presentation import DutyWords, Presentation, Retrial
from hydrowiz.equipment.requirement import (
    Requirement,
    Service,
    Trial,
    Verification,
    VesselChoice,
    lowest_check,
    peak_check,
    stop_check,
)
from hydrowiz.equipment.vessels import VesselPicker
from hydrowiz.errors import InputError
from hydrowiz.forms import readers
from hydrowiz.forms.case import Case
from hydrowiz.forms.questions import Application, Default, NoDefault, OneOf, Question, Ruled, Step
from hydrowiz.forms.readers import Quantity
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.physics.liquids import LIQUIDS
from hydrowiz.physics.pipes.pipe_materials import MATERIALS
from hydrowiz.physics.vessels import tanks
from hydrowiz.results.result import (
    Block,
    Calculation,
    CalculationStep,
    Cure,
    Notes,
    Notice,
    Result,
    Solution,
    Value,
)
from hydrowiz.results.sketch import Sketch, SketchPart, joined
from hydrowiz.study.conditions import Condition
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display

FILL_MARGIN = 0.2 * si.BAR  # over the static head, so that the top of the loop draws no air
LEAST_PRECHARGE = 0.7 * si.BAR  # so that a low loop's pump and vents still work
UNDER_RELIEF = 0.5 * si.BAR
LEAST_SPAN = 0.1 * si.BAR  # between the fill pressure and the limit
DENSEST_WATER = si.from_celsius(4)
WARM_MEMBRANE = si.from_celsius(70)
STEEL = MATERIALS["carbon steel"].expansion
_LIQUIDS = [name for name in LIQUIDS if name == "water" or " glycol " in name]
WORDS = DutyWords(
    "expansion tank",
    ("The sizing formulas of ASHRAE and EN 12828, as commonly quoted; not checked against either", sources.COOLPROP),
    tolerance="1 psi",
    mounting=(
        "Connect it on the suction side of the circulating pump, on the cool return.",
        "Any valve between it and the loop must be locked open. The tank does not replace the safety valve.",
    ),
    reasons={"lowest": "lets the cold loop fall to {value}, and its top needs {limit}"},
    rules={"hand": "the ASHRAE formula", "volume": "EN 12828"},
    gas="air or nitrogen",
    in_gallons=True,
)


class Loop(NamedTuple):
    """The answers, in SI. `static_pressure` just fills the loop to its top."""

    volume: float
    cold_density: float
    hot_density: float
    warming: float
    fill_pressure: float
    static_pressure: float | None
    max_pressure: float
    keeps_reserve: bool  # as EN 12828 does, whose tank is always the larger
    fill_is_given: bool
    charge: Charge
    service: Service

    @property
    def expansion(self) -> float:
        """The share by which the liquid grows."""
        return max(self.cold_density / self.hot_density - 1, 0)

    @property
    def acceptance(self) -> float:
        """The liquid that heat pushes into the tank."""
        return max(tanks.acceptance_volume(self.volume, self.expansion, STEEL, self.warming), 0)

    @property
    def reserve(self) -> float:
        """The liquid that EN 12828 keeps in the cold tank."""
        return tanks.reserve_volume(self.volume)

    @property
    def filled_share(self) -> float:
        """The share of the tank that the fill pressure alone fills, if the precharge is under it."""
        return max(1 - self.charge.pressure / self.fill_pressure, 0)

    @property
    def hot_share(self) -> float:
        """The share of the tank that is liquid at the limit: 1 − P0/P2."""
        return 1 - self.charge.pressure / self.max_pressure

    @property
    def ashrae_volume(self) -> float:
        """The tank by ASHRAE's formula for a diaphragm tank."""
        return self.acceptance / (self.hot_share - self.filled_share)

    @property
    def en_volume(self) -> float:
        """The tank by EN 12828. What the fill pressure has put in already counts toward the reserve."""
        growth = self.volume * self.expansion
        return max((growth + self.reserve) / self.hot_share, growth / (self.hot_share - self.filled_share))

    def cold_liquid(self, choice: VesselChoice) -> float:
        """What the tank holds once the cold loop is filled. A given fill pressure is never raised for a reserve."""
        reserve = self.reserve if self.keeps_reserve and not self.fill_is_given else 0
        return max(self.filled_share * choice.volume, reserve)

    def pressure(self, choice: VesselChoice, liquid_in: float, temperature: float) -> float:
        """The loop's pressure at the tank. An empty tank leaves the loop at its fill pressure."""
        if not liquid_in:
            return self.fill_pressure
        return choice.charge.at(temperature).pressure / max(1 - liquid_in / choice.volume, 1e-3)

    def verify(self, choice: VesselChoice, *, fine_grid: bool) -> Verification:
        """The worst over the gas's temperatures."""
        found = worst_over(gas_states(self.service.ranges), lambda condition: self._verify_in(choice, condition))
        return found._replace(lowest=found.extra["cold_fill_pressure"].si)

    def as_filled(self, best: Trial | None) -> Loop:
        """The loop once it is filled for this tank. Whatever becomes of the charge, it is kept at that pressure."""
        if not best or not best.fits or not best.verification:
            return self
        return self._replace(fill_pressure=best.verification.lowest, fill_is_given=True)

    def _verify_in(self, choice: VesselChoice, condition: Condition) -> Verification:
        """A loop whose tank has lost gas is topped up to its fill pressure, so the tank then holds more liquid."""
        choice, temperature = (
            choice._replace(charge=choice.charge.times(1 - condition.charge_loss)),
            condition.gas_temperature,
        )
        cold_liquid = self._replace(charge=choice.charge).cold_liquid(choice)
        hot_liquid = cold_liquid + self.acceptance
        cold, hot = (self.pressure(choice, liquid_in, temperature) for liquid_in in (cold_liquid, hot_liquid))
        checks = [peak_check(hot, self.max_pressure), stop_check(hot_liquid, choice)]
        if self.static_pressure:
            checks.append(lowest_check(cold, self.static_pressure))
        extra = {"cold_fill_pressure": Value("Fill the cold loop to", cold, kinds.PRESSURE)}
        drains = bool(self.static_pressure) and not checks[-1].passed
        return Verification(hot, cold, hot_liquid, checks, extra, more_units_cannot_help=drains)


def _vapor_pressure(case: CaseView) -> float:
    return properties_at(case, case[MAX_TEMPERATURE]).vapor_pressure or 0.0


def _cold_density(case: CaseView) -> float:
    """The loop is fullest where its liquid is densest, which for water is at 4 °C."""
    cold = case[FILL_TEMPERATURE]
    passes_densest = case[FLUID] == "water" and cold < DENSEST_WATER < case[MAX_TEMPERATURE]
    return properties_at(case, DENSEST_WATER if passes_densest else cold).density


def _static_pressure(case: CaseView) -> float | None:
    height = case[STATIC_HEIGHT]
    return None if height is None else case.atmosphere + _cold_density(case) * si.GRAVITY * height


def _fill_pressure(case: CaseView) -> float:
    """Call it through `case.derived`."""
    static = _static_pressure(case)
    if static is None:
        return case.need(FILL_PRESSURE)
    least = 0.0 if "precharge" in case.answers else case.atmosphere + LEAST_PRECHARGE
    return max(static + FILL_MARGIN + max(_vapor_pressure(case) - case.atmosphere, 0), least)


def _loop_of(case: Case) -> Loop:
    in_pipes = sum(pipe.area * pipe.length for pipe in case.derived(piping.pipes_of))
    return Loop(
        volume=(case[SYSTEM_VOLUME] or 0) + in_pipes,
        cold_density=_cold_density(case),
        hot_density=properties_at(case, case[MAX_TEMPERATURE]).density,
        warming=case[MAX_TEMPERATURE] - case[FILL_TEMPERATURE],
        fill_pressure=case.derived(_fill_pressure),
        static_pressure=_static_pressure(case),
        max_pressure=case[MAX_PRESSURE],
        keeps_reserve=case[STANDARD] != "ashrae",
        fill_is_given=case.given(FILL_PRESSURE),
        charge=vessel.charge_of(case, case[MAX_PRESSURE])._replace(exponent=1.0),
        service=vessel.service_of(case),
    )


def _solve(case: Case) -> Solution:
    loop, show, rating = _loop_of(case), case.show, ratings.line_rating(case)
    sized = loop.hot_share > loop.filled_share  # only an installed tank can be charged past the limit
    hand_volume = (loop.en_volume if loop.keeps_reserve else loop.ashrae_volume) if sized else 0.0
    # A tank that is there already, on a loop whose fill is known, is judged by the pressure that it reaches.
    is_as_found = loop.service.installed and loop.fill_is_given and not case[STANDARD]
    least_size = 0.0 if is_as_found else hand_volume
    blocker = line_faults.failed_check(case, rating, loop.fill_pressure)
    requirement = Requirement(
        loop.service, loop.charge, loop.max_pressure, least_size, blocker=blocker, most_listed=vessel.TANKS_LISTED
    )
    sizing = VesselPicker(requirement, loop, cancel=case.cancel).pick()
    values = {
        "system_volume": Value("Liquid in the loop", loop.volume, kinds.TANK),
        "fill_pressure": Value(
            "Fill pressure" if loop.fill_is_given else "Least fill pressure", loop.fill_pressure, kinds.PRESSURE
        ),
        "acceptance_volume": Value("Pushed into the tank", loop.acceptance, kinds.TANK),
    }
    if sized:
        values["required_gas_volume"] = Value("Tank, by ASHRAE", loop.ashrae_volume, kinds.TANK_NEED)
        values["en_12828_volume"] = Value("Tank, by EN 12828", loop.en_volume, kinds.TANK_NEED)
    settings = [scaled(case, factor, case[RELIEF_PRESSURE]) for factor in (0.8, 1, 4 / 3, 5 / 3, 2)]
    limit = show(loop.max_pressure, kinds.PRESSURE)
    duty = Presentation(
        WORDS,
        values,
        f"Grows {show(loop.acceptance, kinds.TANK)}",
        lambda: [*(_working(loop, show) if sized else ()), *pipe_blocks(case)],
        performance=lambda found: (
            "reaches {} when hot (limit {})".format(*show.apart(found.peak, loop.max_pressure, kinds.PRESSURE))
            + f" if the cold loop is filled to {show(found.lowest, kinds.PRESSURE, 3)}"
        ),
        design_volume=needed_volume(sizing, guess=hand_volume),
        warnings=[*_warnings(case, loop), *vessel.rating_warnings(case, rating, blocker), *pipe_warnings(case)],
        plots=lambda choice: _plots(case, loop, choice) if choice else (),
        what_if=lambda: [what_if(case, "Safety valve", "relief_pressure", kinds.PRESSURE, settings, ("max_pressure",))],
        cures=lambda: _cures(case, loop),
        service_check=[
            _filling_step(None if loop.service.installed else sizing.best, show),
            f"With the loop at its hottest, the gauge at the tank must stay under {limit}.",
        ],
        retrial=Retrial(lambda service: loop.as_filled(sizing.best)._replace(service=service)),
        enlarged_by="EN 12828" if loop.keeps_reserve else "the proof",
    )
    return line_faults.with_line(case, vessel_solution(case, sizing, duty), rating, loop.fill_pressure)


def _filling_step(best: Trial | None, show: Display) -> str:
    step = "Vent the loop, and fill it cold to the pressure that the result gives"
    if not best or not best.verification:
        return f"{step}."
    return f"{step}: {show(best.verification.lowest, kinds.PRESSURE, 3)} for the {best.choice.title}."


def _warnings(case: Case, loop: Loop) -> Iterator[Notice]:
    show = case.show
    if si.exceeds(case[MAX_TEMPERATURE], WARM_MEMBRANE):
        yield Notice(
            "bladder_temperature",
            f"A membrane ages fast above {show(WARM_MEMBRANE, kinds.TEMPERATURE)}, and the loop reaches"
            f" {show(case[MAX_TEMPERATURE], kinds.TEMPERATURE)}. Keep the tank on a cool, unlagged leg, or put a"
            " cooling vessel before it.",
        )
    fill = show(loop.fill_pressure, kinds.PRESSURE, 3)
    if loop.filled_share > 0.05:
        words = f"The precharge is under the fill pressure, {fill}, so {loop.filled_share:.0%} of the tank is full"
        yield Notice("precharge_low", f"{words} before the loop warms.")
    elif loop.charge.pressure > 1.05 * loop.fill_pressure and (loop.fill_is_given or not loop.keeps_reserve):
        words = f"The precharge is over the fill pressure, {fill}, so the cold tank is empty"
        yield Notice("precharge_high", f"{words}, and the least leak lets the pressure fall.")


def _cures(case: Case, loop: Loop) -> Iterator[Cure | None]:
    span = loop.max_pressure - loop.fill_pressure
    if loop.service.ranges.temperatures[1:]:
        ladder = [loop.charge.pressure + factor * span for factor in (0.1, 0.2, 0.4, 0.6)]
        yield first_that_works(
            case, "With a precharge of {}", "precharge", kinds.PRESSURE, loop.charge.pressure, ladder
        )
    relief = case[RELIEF_PRESSURE]
    ladder = [scaled(case, factor, relief) for factor in (1.2, 1.5, 2, 3)]
    lead = "If the loop can stand a safety valve set at {}"
    yield first_that_works(case, lead, "relief_pressure", kinds.PRESSURE, relief, ladder, ("max_pressure",))


def _working(loop: Loop, show: Display) -> list[Block]:
    volume, acceptance, reserve = (show(part, kinds.TANK) for part in (loop.volume, loop.acceptance, loop.reserve))
    p0, p1, p2 = (show.digits(p, kinds.ABSOLUTE) for p in (loop.charge.pressure, loop.fill_pressure, loop.max_pressure))
    expansion = show.figure(loop.expansion)
    cold, hot = (show.figure(density / si.WATER_DENSITY, 5) for density in (loop.cold_density, loop.hot_density))
    warming = show.figure(loop.warming * 1.8 if show.system == "us" else loop.warming)
    formula, numbers = (
        ("P0/P1 − P0/P2", f"{p0}/{p1} − {p0}/{p2}") if loop.filled_share else ("1 − P0/P2", f"1 − {p0}/{p2}")
    )
    if loop.en_volume * loop.filled_share > loop.reserve:
        by_en = f"V·e / ({formula})", f"{volume} × {expansion} / ({numbers})"
    else:
        by_en = "(V·e + reserve) / (1 − P0/P2)", f"({volume} × {expansion} + {reserve}) / (1 − {p0}/{p2})"
    growth = f"{volume} × ({expansion} − 3 × {show.digits(STEEL, kinds.COEFFICIENT)} × {warming})"
    by_ashrae = f"acceptance / ({formula})", f"{acceptance} / ({numbers})"
    steps = [
        CalculationStep("Expansion e", "G(cold)/G(hot) − 1, in specific gravities", f"{cold}/{hot} − 1", expansion),
        CalculationStep("Acceptance", "V·(e − 3·α·ΔT)", growth, acceptance),
        CalculationStep("Tank, by ASHRAE", *by_ashrae, show(loop.ashrae_volume, kinds.TANK_NEED)),
        CalculationStep("Tank, by EN 12828", *by_en, show(loop.en_volume, kinds.TANK_NEED)),
    ]
    note = (
        "Each tank is followed from the cold fill to the hottest loop by Boyle's law, with its gas at room temperature."
        " The loop's walls are taken as steel, and its stretch under pressure is not credited."
    )
    title = f"Maker's formula (P0 precharge, P1 fill pressure, P2 limit; {show.symbol(kinds.ABSOLUTE)})"
    return [Calculation(title, steps), Notes("The proof", [note])]


def _plots(case: Case, loop: Loop, choice: VesselChoice) -> list[Block]:
    cold = case[FILL_TEMPERATURE]

    def pressure(temperature: float) -> float:
        expansion = loop.cold_density / properties_at(case, temperature).density - 1
        pushed_in = max(tanks.acceptance_volume(loop.volume, expansion, STEEL, temperature - cold), 0)
        return loop.pressure(choice, loop.cold_liquid(choice) + pushed_in, choice.charge.temperature)

    degrees = [cold + loop.warming * step / 30 for step in range(31)]
    axes, curve = (("loop temperature", kinds.TEMPERATURE), ("", kinds.PRESSURE)), (degrees, map(pressure, degrees))
    return [
        plot_of(case.show, "Pressure as the loop warms", *axes, {choice.title: curve}, {"Limit": loop.max_pressure})
    ]


def _sketch(case: CaseView, result: Result | None) -> Sketch:
    warming = joined(case.words(FILL_TEMPERATURE), case.words(MAX_TEMPERATURE), between=" to ")
    height = case.words(STATIC_HEIGHT)
    loop = joined(case.words(SYSTEM_VOLUME), f"{height} high" if height else case.words(FILL_PRESSURE))
    parts = [
        SketchPart("pipe", "return"),
        vessel_part(case, result, "tank"),
        SketchPart("pump"),
        SketchPart("heat", warming, ("fill_temperature", "max_temperature")),
        SketchPart("pipe", "supply"),
        SketchPart("relief_valve", case.words(RELIEF_PRESSURE), ("relief_pressure", "max_pressure")),
        SketchPart(
            "pipe", loop or "loop", ("fluid", "system_volume", "pipes", "static_height", "fill_pressure", "standard")
        ),
    ]
    return Sketch("", parts)


def _check_max_temperature(case: CaseView, temperature: float) -> None:
    liquid.check_temperature(case, temperature)
    cure = "Give the coldest as the fill temperature. A chilled loop is at its hottest when it stands."
    need_above(case, temperature, case[FILL_TEMPERATURE], "the fill temperature", cure, kinds.TEMPERATURE)


def _check_fill_pressure(case: CaseView, pressure: float) -> None:
    need_at_least(case, pressure, case.atmosphere, "the atmosphere", "The loop would draw air: raise it.")
    cure = "The loop could boil: raise it, or lower the temperature."
    need_at_least(case, pressure, _vapor_pressure(case), "the vapor pressure when hot", cure)


def _under_relief(case: CaseView, relief: float) -> float:
    return min(scaled(case, 0.9, relief), relief - UNDER_RELIEF)


def _check_relief(case: CaseView, relief: float) -> None:
    fill = case.derived(_fill_pressure)
    cure = "The valve would never shut: raise its setting."
    if "max_pressure" in case.answers:
        need_above(case, relief, fill, "the fill pressure", cure)
    elif si.exceeds(least_limit := fill + LEAST_SPAN, _under_relief(case, relief)):
        least = max(scaled(case, 1 / 0.9, least_limit), least_limit + UNDER_RELIEF)
        setting, filled, wanted = (case.show(p, kinds.PRESSURE, 3) for p in (relief, fill, least))
        raise InputError(
            "contradiction",
            f"{setting} is too near the fill pressure, {filled}, to leave the liquid room to expand. Use a valve set"
            f" above {wanted}, or put the tank and the valve higher in the loop.",
        )


def _max_pressure(case: CaseView) -> Ruled:
    usual, words = _under_relief(case, case[RELIEF_PRESSURE]), "the safety valve's setting less its margin"
    return ratings.capped_limit(ratings.line_rating(case), case.derived(_fill_pressure), lambda: usual, words)


def _check_limit(case: CaseView, limit: float) -> None:
    need_above(case, limit, case.derived(_fill_pressure), "the fill pressure", "Raise it.")
    need_under(case, limit, case[RELIEF_PRESSURE], "the safety valve's setting", "The valve would weep: lower it.")


def _check_precharge(case: CaseView, precharge: float) -> None:
    vessel.refuse_vacuum(case, precharge)
    if not vessel.has_installed_unit(case):
        need_under(case, precharge, case[MAX_PRESSURE], "the limit", "The tank would take nothing in: lower it.")


def _no_volume_of_its_own(case: CaseView) -> None:
    if case.side("pipes_by") == "leave out":
        raise NoDefault


FLUID: Question[str] = Question(
    "fluid",
    "Fluid",
    readers.Choice(_LIQUIDS, {f"{name[-3:]} {name[:-4]}": name for name in _LIQUIDS if name.endswith("%")}),
    "Water, or a glycol mix by its share of the mass. For any other liquid, use the application thermal.",
    default="water",
)
SYSTEM_VOLUME: Question[float | None] = Question(
    "system_volume",
    "System volume",
    Quantity(kinds.TANK._replace(us="gal"), 1e-4, 1e5),
    "All the liquid in the loop: boiler, radiators, buffer tank, and any pipes that you do not describe below.",
    default=Default("none, if the pipes are described", _no_volume_of_its_own),
)
FILL_TEMPERATURE: Question[float] = Question(
    "fill_temperature",
    "Fill temperature",
    readers.temperature(),
    "The coldest that the liquid gets. For a chilled loop, that is when it runs.",
    default=Default("10 °C", lambda case: si.from_celsius(10)),
    check=liquid.check_temperature,
)
MAX_TEMPERATURE: Question[float] = Question(
    "max_temperature",
    "Max temperature",
    readers.temperature(),
    "The hottest that the liquid gets. For a chilled loop, that is when it stands.",
    check=_check_max_temperature,
)
_LOOP = (
    FLUID,
    SYSTEM_VOLUME,
    OneOf(
        "pipes_by",
        "Pipes",
        "Describe the pipes only if their volume is not in the system volume. The two add up.",
        {"leave out": (), "describe the pipes": (piping.pipes_question("in any order", piping.IDLE_RISE),)},
        more=True,
    ),
    FILL_TEMPERATURE,
    MAX_TEMPERATURE,
)
STATIC_HEIGHT: Question[float | None] = Question(
    "static_height",
    "Static height",
    Quantity(kinds.LENGTH, 0, 1000),
    "The height of the loop's highest point above the tank.",
    note=lambda case, _: f"fill to at least {case.show(case.derived(_fill_pressure), kinds.PRESSURE, 3)}",
)
FILL_PRESSURE: Question[float | None] = Question(
    "fill_pressure",
    "Fill pressure",
    readers.pressure(),
    "The pressure at the tank when the loop is cold. For a water heater, the supply's highest.",
    check=_check_fill_pressure,
)
RELIEF_PRESSURE: Question[float] = Question(
    "relief_pressure",
    "Safety valve setting",
    readers.pressure(),
    "The safety valve's setting, taken at the tank's level.",
    check=_check_relief,
)
MAX_PRESSURE: Question[float] = Question(
    "max_pressure",
    "Max pressure",
    readers.pressure(),
    "The highest pressure allowed at the tank when the loop is hot.",
    default=Default("the setting less 10%, and at least 0.5 bar less", _max_pressure),
    check=_check_limit,
)
STANDARD: Question[str | None] = Question(
    "standard",
    "Standard",
    readers.Choice(("ashrae", "en 12828"), {"en": "en 12828", "din en 12828": "en 12828"}),
    "Whose formula sets the size. Left empty, the larger does, which is that of EN 12828 with its reserve.",
    optional=True,
)
_PRESSURES = (
    OneOf(
        "fill_by",
        "Cold pressure from",
        "The cold loop must stay full to its top. Give its height, or the pressure that you fill it to.",
        {"static height": (STATIC_HEIGHT,), "fill pressure": (FILL_PRESSURE,)},
    ),
    RELIEF_PRESSURE,
    ratings.limit_question(
        MAX_PRESSURE, lambda case: (ratings.line_rating(case), case.derived(_fill_pressure)), "steady"
    ),
    STANDARD,
)
_PRECHARGE = vessel.precharge_question(
    Default(
        "the fill pressure, and at least 0.7 barg (10 psig)",
        lambda case: max(case.derived(_fill_pressure), case.atmosphere + LEAST_PRECHARGE),
    ),
    _check_precharge,
    "The gas's pressure in the empty tank. The fill pressure is the static head plus 0.2 bar, plus the gauge vapor"
    " pressure of a loop above 100 °C.",
)
APPLICATION = Application(
    "expansion",
    "Expansion",
    "A heating or chilled loop's safety valve weeps",
    (Step("Loop", _LOOP), Step("Pressures", _PRESSURES), vessel.tank_step(_PRECHARGE)),
    _solve,
    density=_cold_density,
    sketch=_sketch,
    group="volume",
)
