"""The pressure tank of a well or booster pump that runs on a pressure switch."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from hydrowiz.applications.plotting import plot_of
from hydrowiz.applications.questions import sources, vessel
from hydrowiz.applications.questions.checks import need_above
from hydrowiz.applications.questions.vessel_sketch import vessel_part
from hydrowiz.equipment.conditions import gas_states, worst_over
from hydrowiz.equipment.cures import first_that_works, try_change, what_if
from hydrowiz.equipment.design_volume import needed_volume
from hydrowiz.equipment.outcome import vessel_solution
from hydrowiz.equipment.presentation import DutyWords, Presentation, Retrial
from hydrowiz.equipment.requirement import (
    Requirement,
    Service,
    Trial,
    Verification,
    VesselChoice,
    at_least,
    at_most,
    stop_check,
)
from hydrowiz.equipment.vessels import VesselPicker
from hydrowiz.forms import readers
from hydrowiz.forms.case import Case
from hydrowiz.forms.questions import Application, Default, OneOf, Question, Step
from hydrowiz.forms.readers import Quantity
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.physics.vessels import tanks
from hydrowiz.results.result import (
    Block,
    Calculation,
    CalculationStep,
    Check,
    Cure,
    NextStep,
    Notes,
    Result,
    Solution,
    Value,
)
from hydrowiz.results.sketch import Sketch, SketchPart, joined
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display

UNDER_CUT_IN = 2 * si.PSI
FAST_EXPONENT = 1.4
WORDS = DutyWords(
    "pressure tank",
    ("Drawdown: Boyle's law, as tank makers tabulate it", sources.COOLPROP),
    tolerance="1 psi",
    mounting=(
        "Put it next to the pressure switch, past the pump's check valve, with no valve between tank and switch.",
        "Fit a relief valve: if the switch sticks, the tank sees the pump's shutoff pressure.",
        "For drinking water, order a tank that is approved for it.",
    ),
    reasons={
        "drawdown": "gives {value} between cut-out and cut-in, needs {limit}",
        "starts": "lets the pump start {value} in a fast draw, and the motor allows {limit}",
        "runs_dry": "the precharge, {value}, is not under the cut-in, {limit}, so the tank runs dry",
    },
    rules={
        "hand": "the drawdown",
        "volume": "the drawdown",
        "drawdown": "the drawdown",
        "starts": "the motor's limit on starts",
    },
    gas="air or nitrogen",
    in_gallons=True,
    headline=("drawdown",),
)


class Booster(NamedTuple):
    """The answers, in SI. One of `run_time` and `max_starts` is given."""

    flow: float
    cut_in: float
    cut_out: float
    run_time: float | None
    max_starts: float | None
    charge: Charge
    service: Service

    @property
    def drawdown(self) -> float:
        """The water that the tank must give between cut-out and cut-in."""
        return (
            self.flow * self.run_time if self.run_time else tanks.drawdown_for_starts(self.flow, self.max_starts or 1)
        )

    @property
    def hand_volume(self) -> float:
        """The tank that gives it; 0 if the precharge lets no water in."""
        share = tanks.drawdown_share(self.charge.pressure, self.cut_in, self.cut_out)
        return self.drawdown / share if share else 0.0

    def precharge_check(self, charge: Charge) -> Check:
        """The tank must still hold water when the switch starts the pump."""
        precharge = Value("Precharge", charge.pressure, kinds.PRESSURE)
        cut_in = Value("Cut-in", self.cut_in, kinds.PRESSURE)
        return Check("runs_dry", precharge, cut_in, si.exceeds(self.cut_in, precharge.si))

    def verify(self, choice: VesselChoice, *, fine_grid: bool) -> Verification:
        """The worst over the gas's temperatures."""
        conditions = gas_states(self.service.ranges)
        return worst_over(conditions, lambda condition: self._verify_with(choice, condition.charge(choice.charge)))

    def _verify_with(self, choice: VesselChoice, charge: Charge) -> Verification:
        """A run time goes by a slow draw, as in the makers' tables. A motor's limit on starts holds in a fast one."""
        precharge = charge.pressure
        drawdown = choice.volume * tanks.drawdown_share(precharge, self.cut_in, self.cut_out)
        water = choice.volume * max(1 - precharge / self.cut_out, 0)
        checks = [stop_check(water, choice)]
        if charge != self.charge:  # in service the same check is the requirement's blocker
            checks.append(self.precharge_check(charge))
        whatever_the_size = not all(check.passed for check in checks)
        checks.append(at_least("drawdown", Value("Drawdown", drawdown, kinds.TANK), self.drawdown))
        if self.max_starts and drawdown:
            fast = choice.volume * tanks.drawdown_share(precharge, self.cut_in, self.cut_out, FAST_EXPONENT)
            starts = Value("Most starts, fast draw", tanks.most_starts(self.flow, fast), kinds.STARTS)
            checks.append(at_most("starts", starts, self.max_starts))
        return Verification(self.cut_out, self.cut_in, water, checks, more_units_cannot_help=whatever_the_size)

    def cycle(self, choice: VesselChoice) -> dict[str, Value]:
        """The tank's real drawdown, run time and starts, for a slow draw and for a fast one."""
        figures = {}
        for prefix, draw, exponent in (("", "slow draw", 1.0), ("fast_", "fast draw", FAST_EXPONENT)):
            drawdown = choice.volume * tanks.drawdown_share(choice.charge.pressure, self.cut_in, self.cut_out, exponent)
            figures[f"{prefix}drawdown"] = Value(f"Drawdown, {draw}", drawdown, kinds.TANK)
            figures[f"{prefix}run_time"] = Value(f"Shortest run, {draw}", drawdown / self.flow, kinds.TIME)
            if drawdown:
                starts = tanks.most_starts(self.flow, drawdown)
                figures[f"{prefix}starts"] = Value(f"Most starts, {draw}", starts, kinds.STARTS)
        return figures


def _booster_of(case: Case) -> Booster:
    charge = vessel.charge_of(case, case[CUT_OUT])._replace(exponent=1.0)
    service = vessel.service_of(case)._replace(fluid="water")
    return Booster(case[FLOW], case[CUT_IN], case[CUT_OUT], case[RUN_TIME], case[MAX_STARTS], charge, service)


def _solve(case: Case) -> Solution:
    booster, show = _booster_of(case), case.show
    charged = booster.precharge_check(booster.charge)
    requirement = Requirement(
        booster.service,
        booster.charge,
        booster.cut_out,
        booster.hand_volume,
        blocker=None if charged.passed else charged,
        most_listed=vessel.TANKS_LISTED,
    )
    sizing = VesselPicker(requirement, booster, cancel=case.cancel).pick()
    if (best := sizing.best) and best.verification:
        sizing = sizing.with_verification(best.verification._replace(extra=booster.cycle(best.choice)))
    values = {"drawdown": Value("Drawdown needed", booster.drawdown, kinds.TANK_NEED)}
    if booster.hand_volume:
        values["required_gas_volume"] = Value("Tank volume, by formula", booster.hand_volume, kinds.TANK_NEED)
    cut_outs = [booster.cut_in + (booster.cut_out - booster.cut_in) * factor for factor in (0.5, 0.75, 1, 1.5, 2)]
    duty = Presentation(
        WORDS,
        values,
        f"Drawdown {show(booster.drawdown, kinds.TANK_NEED)}",
        lambda: _working(booster, show),
        performance=lambda found: _performance(found, show),
        notes=_notes(sizing.best, show),
        design_volume=needed_volume(sizing, guess=booster.hand_volume),
        plots=lambda choice: _plots(booster, choice, show) if choice else (),
        what_if=lambda: [what_if(case, "Cut-out", "cut_out", kinds.PRESSURE, cut_outs)],
        cures=lambda: _cures(case, booster),
        service_check=[
            "Let the pump fill the tank with every tap shut, and time it: a much shorter run means lost air."
        ],
        links=[NextStep("Valve surge", "surge", _surge_answers(case))],
        retrial=Retrial(lambda service: booster._replace(service=service)),
    )
    return vessel_solution(case, sizing, duty)


def _performance(found: Verification, show: Display) -> str:
    slow, fast = (show.plain(found.extra[key].si, kinds.TANK) for key in ("drawdown", "fast_drawdown"))
    return f"gives {slow} by the makers' tables, and {fast} in a short cycle"


def _notes(best: Trial | None, show: Display) -> list[str]:
    if not (best and best.fits and best.verification):
        return []
    run_time, starts = (best.verification.extra[key].si for key in ("fast_run_time", "fast_starts"))
    return [
        f"In a short cycle its gas cools, so the motor sees runs down to {show(run_time, kinds.TIME, 2)}, and up to"
        f" {show.digits(starts, kinds.STARTS, 3)} starts an hour."
    ]


def _surge_answers(case: Case) -> dict[str, str]:
    site = case.kept(("flow", "altitude", "atmospheric_pressure"))
    return {"fluid": "water", "line_pressure": case.show.typed(case[CUT_OUT], kinds.PRESSURE, 6), **site}


def _cures(case: Case, booster: Booster) -> Iterator[Cure | None]:
    warmest = max(booster.service.ranges.temperatures)
    if warmest > booster.charge.temperature:
        lower = (booster.cut_in - UNDER_CUT_IN) * booster.charge.temperature / warmest
        precharge = case.show.typed(lower, kinds.PRESSURE, 3)
        lead = f"With a precharge of {precharge}, which stays under the cut-in when warm"
        yield try_change(case, lead, {"precharge": precharge})
    band = booster.cut_out - booster.cut_in
    for factors in ((1.25, 1.6, 2.5), (0.8, 0.6, 0.4, 0.2)):  # more drawdown, then less stretch of the bladder
        ladder = [booster.cut_in + band * factor for factor in factors]
        yield first_that_works(case, "With the cut-out at {}", "cut_out", kinds.PRESSURE, booster.cut_out, ladder)


def _working(booster: Booster, show: Display) -> list[Block]:
    flow, drawdown = show.in_own_unit(booster.flow, kinds.FLOW), show(booster.drawdown, kinds.TANK_NEED)
    if booster.run_time:
        formula, numbers = "flow × run time", f"{flow} × {show(booster.run_time, kinds.MINUTES)}"
    else:
        starts = show.digits(booster.max_starts or 0, kinds.STARTS)
        formula, numbers = "flow / (4 × starts)", f"{flow} × 60 min / (4 × {starts})"
    steps = [CalculationStep("Drawdown", formula, numbers, drawdown)]
    if booster.hand_volume:
        lowest = max(booster.cut_in, booster.charge.pressure)
        pp, p1, p2 = (show.digits(p, kinds.ABSOLUTE) for p in (booster.charge.pressure, lowest, booster.cut_out))
        numbers, volume = f"{drawdown} / ({pp}/{p1} − {pp}/{p2})", show(booster.hand_volume, kinds.TANK_NEED)
        steps.append(CalculationStep("Tank volume", "drawdown / (Pp/P1 − Pp/P2)", numbers, volume))
    title = f"Maker's formula (Pp precharge, P1 cut-in, P2 cut-out; {show.symbol(kinds.ABSOLUTE)})"
    notes = [
        "The pump starts most often when half of its flow is drawn. The gas is taken as ideal, and as keeping its"
        " temperature, as it is in the makers' tables.",
        "In a fast draw the gas cools as it expands (n = 1.4), and the tank gives less. A short cycle leaves the gas"
        " little time to warm, so that is the figure to expect, and the one that is held to the most starts an hour.",
    ]
    return [Calculation(title, steps), Notes("The proof", notes)]


def _plots(booster: Booster, choice: VesselChoice, show: Display) -> list[Block]:
    pressures, curves = [booster.cut_out - (booster.cut_out - booster.cut_in) * step / 20 for step in range(21)], {}
    for name, exponent in (("Slow draw", 1.0), ("Fast draw", FAST_EXPONENT)):
        shares = [tanks.drawdown_share(choice.charge.pressure, p, booster.cut_out, exponent) for p in pressures]
        curves[name] = [share * choice.volume for share in shares], pressures
    axes = ("water drawn", show.shown_kind(kinds.TANK, choice.volume)), ("", kinds.PRESSURE)
    return [plot_of(show, f"Pressure as water is drawn: {choice.title}", *axes, curves, {"Cut-in": booster.cut_in})]


def _sketch(case: CaseView, result: Result | None) -> Sketch:
    switch = joined(case.words(CUT_IN), case.words(CUT_OUT), between=" to ")
    parts = [
        SketchPart("pump", case.words(FLOW), ("flow", "run_time", "max_starts")),
        SketchPart("check_valve"),
        SketchPart("pipe", "rising main"),
        SketchPart("gauge", switch or "switch", ("cut_in", "cut_out", "relief_pressure")),
        vessel_part(case, result, "tank"),
        SketchPart("pipe", "service pipe"),
        SketchPart("outlet", "taps"),
    ]
    return Sketch("", parts)


def _check_cut_out(case: CaseView, cut_out: float) -> None:
    cure = "The switch starts the pump at the cut-in and stops it at the cut-out: swap them, or raise the cut-out."
    need_above(case, cut_out, case[CUT_IN], "the cut-in", cure)


FLOW: Question[float] = Question(
    "flow",
    "Pump's flow",
    Quantity(kinds.FLOW, 1e-7, 10),
    "What the pump delivers, halfway between the cut-in and the cut-out.",
    offered_unit={"metric": "m3/h"},
)
CUT_IN: Question[float] = Question(
    "cut_in",
    "Cut-in",
    readers.pressure(),
    "The pressure at which the switch starts the pump.",
    check=lambda case, cut_in: need_above(case, cut_in, case.atmosphere, "the atmosphere", "Raise it."),
)
CUT_OUT: Question[float] = Question(
    "cut_out", "Cut-out", readers.pressure(), "The pressure at which it stops the pump.", check=_check_cut_out
)
RUN_TIME: Question[float | None] = Question(
    "run_time",
    "Least run time",
    Quantity(kinds.MINUTES, 1, 86_400),
    "The least time that the pump should run each time it starts.",
    default="1 min",
    usual=(15, 1200),
)
MAX_STARTS: Question[float | None] = Question(
    "max_starts",
    "Most starts an hour",
    Quantity(kinds.STARTS, 0.01 / si.HOUR, 1000 / si.HOUR),
    "The most starts in an hour that the motor allows.",
)
_PUMP = (
    FLOW,
    CUT_IN,
    CUT_OUT,
    OneOf(
        "cycle_by",
        "Motor's rule given as",
        "Frequent starts overheat a motor. Give the rule that its maker states.",
        {"run time": (RUN_TIME,), "starts an hour": (MAX_STARTS,)},
    ),
    vessel.relief_question(lambda case: case[CUT_OUT], "the cut-out"),
)
_PRECHARGE = vessel.precharge_question(
    Default("cut-in − 2 psi (0.14 bar)", lambda case: max(case[CUT_IN] - UNDER_CUT_IN, case.atmosphere)),
    vessel.refuse_vacuum,
    "The air's pressure in the empty tank. It must be under the cut-in.",
)
APPLICATION = Application(
    "booster",
    "Booster",
    "A well or booster pump starts too often",
    (Step("Pump", _PUMP), vessel.tank_step(_PRECHARGE)),
    _solve,
    sketch=_sketch,
    group="volume",
)
