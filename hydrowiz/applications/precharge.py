"""What should the gauge read today?"""

from __future__ import annotations

from hydrowiz.applications.common import charging, sources
from hydrowiz.applications.common.site import SITE
from hydrowiz.core import readers
from hydrowiz.core.case import Case
from hydrowiz.core.questions import Application, Default, NoDefault, Question, Step
from hydrowiz.core.result import Block, Calculation, CalculationStep, Notes, Notice, Result, Sheet, Status, Value
from hydrowiz.errors import InputError
from hydrowiz.physics import nitrogen
from hydrowiz.physics.gas import Charge
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display, figure
from hydrowiz.units.reader import parse, read_quantity, with_unit


class _Tolerance(readers.Reader):
    """A share of the charging pressure, or a pressure difference: the value and its kind."""

    numeric = True

    def read(self, text: str, case: Case) -> tuple[float, kinds.Kind]:
        unit = parse(text, "%")[1]
        kind = kinds.DIFFERENCE if unit and unit.dimension == "pressure" else kinds.PERCENT
        value = read_quantity(text, kind)
        if not 0 <= value <= (0.5 if kind is kinds.PERCENT else 50 * si.BAR):
            raise InputError("out_of_range", "Give a tolerance from 0 to 50%, or a pressure such as 1 psi.")
        return value, kind

    def show(self, value: tuple[float, kinds.Kind], display: Display) -> str:
        return f"±{display(*value)}"

    def with_explicit_unit(self, text: str, system: str) -> str:
        return with_unit(text, "%")

    def measure(self, value: tuple[float, kinds.Kind]) -> tuple[float, kinds.Kind]:
        return value

    def describe(self) -> str:
        return "%, or psi / bar"


def _shop_temperature(case: Case) -> float:
    if "gauge_reading" in case.answers:
        raise NoDefault("A reading means nothing without the shell's temperature.")
    return charging.SHOP


def _solve(case: Case) -> Result:
    show = case.show
    charge, now = Charge(case["precharge"], case["temperature"]), case["charging_temperature"]
    target = charge.at(now).pressure
    amount, kind = case["tolerance"]
    slack = amount * abs(target - case.atmosphere) if kind is kinds.PERCENT else amount
    rating, reading = case["rating"], case["gauge_reading"]
    values = {
        "charging_pressure": Value("The gauge should read", target, kinds.PRESSURE),
        "tolerance": Value("Give or take", slack, kinds.DIFFERENCE),
    }
    should = f"{show(target, kinds.PRESSURE)} at {show(now, kinds.TEMPERATURE)}"
    status: Status = "ok"
    verdict, steps, warnings = f"The gauge should read {should}.", [], []
    if rating and si.exceeds(max(target, charge.pressure), rating):
        status = "fails"
        verdict = f"Do not charge: the pressure would pass the rating, {show(rating, kinds.PRESSURE)}."
        warnings.append(
            Notice("over_rating", "Check the wanted precharge and the nameplate, or charge when it is cooler.")
        )
    elif reading:
        values["adjustment"] = Value("To add (negative: to bleed)", target - reading, kinds.DIFFERENCE)
        action = "good" if not si.exceeds(abs(target - reading), slack) else "add" if reading < target else "bleed"
        change, wanted = show(abs(target - reading), kinds.DIFFERENCE, 3), show(target, kinds.PRESSURE)
        if action == "good":
            verdict = f"The charge is good: the gauge is within {show(slack, kinds.DIFFERENCE, 3)} of {should}."
        else:
            status, verdict = "fails", f"{action.capitalize()} {change} of nitrogen, to {should}."
            nameplate = f"the rating, {show(rating, kinds.PRESSURE)}" if rating else "the nameplate pressure"
            steps = [
                *charging.ISOLATE,
                *(charging.fill_steps(wanted, nameplate) if action == "add" else charging.bleed_steps(wanted)),
            ]
        warnings.append(Notice(action, verdict))
    if target < case.atmosphere:
        warnings.append(Notice("vacuum_precharge", charging.VACUUM))

    def summary(_: int) -> list[Block]:
        table = charging.gauge_table(case, charge, rating - case.atmosphere if rating else None)
        return [table, Notes("Steps", steps, numbered=True)] if steps else [table]

    return Result(
        status,
        verdict,
        verdict.partition(":")[0].rstrip("."),
        values,
        warnings=warnings,
        sheets=[
            Sheet("Result", "summary", summary),
            Sheet("Working", "working", lambda _: _working(case, charge, target)),
        ],
        sources=[f"Charging steps: {sources.FLEXICRAFT}", sources.COOLPROP],
    )


def _working(case: Case, charge: Charge, target: float) -> list[Block]:
    show, now = case.show, case["charging_temperature"]
    z0, z1 = (
        figure(pressure / (nitrogen.density(pressure, temperature) * nitrogen.R * temperature), 5)
        for pressure, temperature in ((charge.pressure, charge.temperature), (target, now))
    )
    numbers = (
        f"{show(charge.pressure, kinds.ABSOLUTE)} × ({z1} × {figure(now)} K) / ({z0} × {figure(charge.temperature)} K)"
    )
    outcome = f"{show(target, kinds.ABSOLUTE)} = {show(target, kinds.PRESSURE)}"
    line = CalculationStep("Charging pressure", "P0·(Z·T)/(Z0·T0)", numbers, outcome)
    return [Calculation("The same mass of real nitrogen in the same volume", [line])]


def _gaseous(case: Case, temperature: float) -> None:
    charging.refuse_condensing(case, case["precharge"], temperature)


_QUESTIONS = (
    Question("precharge", "Wanted precharge", readers.pressure(), "The precharge that the duty needs in service."),
    Question(
        "temperature",
        "Service temperature",
        readers.temperature(),
        "The gas temperature at which that precharge is meant.",
        default="60 F",
        check=_gaseous,
    ),
    Question(
        "charging_temperature",
        "Shell temperature now",
        readers.temperature(),
        "Measure it on the vessel, not in the air.",
        default=Default("20 °C, if there is no reading", _shop_temperature),
        check=_gaseous,
    ),
    Question(
        "gauge_reading",
        "Gauge reading",
        readers.pressure(),
        "What the gauge shows with the vessel isolated and drained. With it you are told to add or bleed.",
        optional=True,
    ),
    Question("tolerance", "Tolerance", _Tolerance(), "Use 1 psi for a surge vessel.", default="2%", more=True),
    Question("rating", "Rating", readers.pressure(), "The nameplate pressure.", optional=True, more=True),
    *SITE,
)
APPLICATION = Application(
    "precharge", "Precharge", "What should the gauge read today?", (Step("Gauge", _QUESTIONS),), _solve, quick=True
)
