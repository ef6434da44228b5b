"""What should the gauge read today?"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from hydrowiz.applications.questions import sources
from hydrowiz.applications.questions.checks import scaled
from hydrowiz.applications.questions.site import ALTITUDE, ATMOSPHERE, usual_atmosphere
from hydrowiz.equipment import charging
from hydrowiz.errors import InputError
from hydrowiz.forms import readers
from hydrowiz.forms.case import Case
from hydrowiz.forms.evaluate import solve
from hydrowiz.forms.questions import Application, Default, NoDefault, OneOf, Question, Ruled, Step
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.gas import nitrogen
from hydrowiz.physics.gas.charge import Charge
from hydrowiz.results.result import (
    Block,
    Calculation,
    CalculationStep,
    Cure,
    Notes,
    Notice,
    Result,
    Sheet,
    Solution,
    Status,
    Value,
)
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display
from hydrowiz.units.reader import parse, read_quantity, with_unit

if TYPE_CHECKING:
    from hydrowiz.equipment.bearing import SavedVessel


class _Tolerance(readers.Reader[tuple[float, kinds.Kind]]):
    """A share of the charging pressure, or a pressure difference: the value and its kind."""

    numeric = True

    def read(self, text: str, case: CaseView) -> tuple[float, kinds.Kind]:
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


_HOT_DAY = si.from_celsius(40)
_ONLY_THE_FIGURE = "This only compares two figures. To learn whether the unit protects its line, give its session."


def _shop_temperature(case: CaseView) -> float:
    if "gauge_reading" in case.answers:
        raise NoDefault("A reading means nothing without the shell's temperature.")
    return charging.SHOP


class GaugeCheck(NamedTuple):
    """The answers, in SI, and the pressure that the gauge should show on a shell at `shell_temperature`."""

    charge: Charge
    shell_temperature: float
    target: float
    tolerance: float
    rating: float | None
    reading: float | None
    lacks_target: bool  # a reading is held against a wanted precharge that no ordinary vessel has

    @property
    def warmest(self) -> float:
        """The temperature up to which the rating must cover the charge: at least that of a hot day."""
        return max(self.charge.temperature, self.shell_temperature, _HOT_DAY)


class ChargeFinding(NamedTuple):
    """What the check comes to."""

    status: Status
    verdict: str
    status_line: str
    warning: Notice | None = None
    steps: Sequence[str] = ()


def _gauge_check_of(case: Case) -> GaugeCheck:
    charge, now = Charge(case[PRECHARGE], case[TEMPERATURE]), case[CHARGING_TEMPERATURE]
    target = charge.at(now).pressure
    amount, kind = case[TOLERANCE]
    tolerance = amount * abs(target - case.atmosphere) if kind is kinds.PERCENT else amount
    reading, is_empty = case[GAUGE_READING], not si.exceeds(charge.pressure, case.atmosphere)
    lacks_target = reading is not None and is_empty and not case[SUCTION_UNIT]
    return GaugeCheck(charge, now, target, tolerance, case[RATING], reading, lacks_target)


def _finding(check: GaugeCheck, show: Display) -> ChargeFinding:
    wanted = show(check.target, kinds.PRESSURE)
    should = f"{wanted} at {show(check.shell_temperature, kinds.TEMPERATURE)}"
    rating = f"the rating, {show(check.rating, kinds.PRESSURE)}" if check.rating else "the nameplate pressure"
    if check.rating and si.exceeds(check.charge.at(check.warmest).pressure, check.rating):
        cure = Notice("over_rating", "Check the wanted precharge and the nameplate.")
        verdict = f"Do not charge: at {show(check.warmest, kinds.TEMPERATURE)} the pressure would pass {rating}."
        return ChargeFinding("fails", verdict, "Do not charge", cure)
    if check.lacks_target:
        verdict = (
            f"The reading cannot be judged: a wanted precharge of {show(check.charge.pressure, kinds.PRESSURE)} is a"
            " vessel that has lost its gas. Give the precharge on its nameplate as the wanted one."
        )
        cure = Notice(
            "no_precharge", "If the unit is on a pump's inlet and is meant to hold so little, set suction_unit."
        )
        return ChargeFinding("fails", verdict, "Give the nameplate's precharge", cure)
    if check.reading is None:
        return ChargeFinding("ok", f"The gauge should read {should}.", f"The gauge should read {should}")
    if not si.exceeds(abs(check.target - check.reading), check.tolerance):
        verdict = f"The charge is good: the gauge is within {show(check.tolerance, kinds.DIFFERENCE, 3)} of {should}."
        return ChargeFinding("ok", verdict, "The charge is good", Notice("good", verdict))
    action = "add" if check.reading < check.target else "bleed"
    change = show(abs(check.target - check.reading), kinds.DIFFERENCE, 3)
    line = f"{action.capitalize()} {change} of nitrogen, to {should}"
    steps = charging.fill_steps(wanted, rating) if action == "add" else charging.bleed_steps(wanted)
    return ChargeFinding("fails", f"{line}.", line, Notice(action, f"{line}."), [*charging.ISOLATE, *steps])


def _solve(case: Case) -> Solution:
    if saved := case[SESSION]:
        from hydrowiz.applications.checks import precharge_round

        return precharge_round.solve(case, saved, case[CHARGING_TEMPERATURE], case[GAUGE_READING])
    check = _gauge_check_of(case)
    finding = _finding(check, case.show)
    values = {
        "charging_pressure": Value("The gauge should read", check.target, kinds.PRESSURE),
        "tolerance": Value("Give or take", check.tolerance, kinds.DIFFERENCE),
    }
    warnings = [finding.warning] if finding.warning else []
    if check.reading is not None and finding.warning and finding.warning.code in ("good", "add", "bleed"):
        values["adjustment"] = Value("To add (negative: to bleed)", check.target - check.reading, kinds.DIFFERENCE)
    if check.target < case.atmosphere and not check.lacks_target:
        warnings.append(Notice("vacuum_precharge", charging.VACUUM))

    def summary(_: int) -> list[Block]:
        if check.lacks_target:
            return []
        table = charging.gauge_table(case, check.charge, check.rating - case.atmosphere if check.rating else None)
        return [table, Notes("Steps", finding.steps, numbered=True)] if finding.steps else [table]

    credits = [f"Charging steps: {sources.FLEXICRAFT}", sources.COOLPROP]
    code = finding.warning.code if finding.warning else ""
    return Solution(
        Result(
            finding.status,
            finding.verdict,
            finding.status_line,
            values,
            warnings=warnings,
            sources=credits,
            said_in_verdict=[code] if "adjustment" in values else [],
            notes=[_ONLY_THE_FIGURE] if code == "good" else [],
            card=charging.CARDS[code]._replace(lines=[finding.verdict]),
        ),
        [Sheet("Result", "summary", summary), Sheet("Working", "working", lambda _: _working(check, case.show))],
        (lambda: _lower_precharge(case, check)) if finding.warning and finding.warning.code == "over_rating" else None,
    )


def _lower_precharge(case: Case, check: GaugeCheck) -> list[Cure]:
    assert check.rating
    most = Charge(check.rating, check.warmest).at(check.charge.temperature).pressure
    changes = {"precharge": case.show.typed(scaled(case, 0.99, most), kinds.PRESSURE, 3)}
    if solve(case.varied(changes, ["gauge_reading"])).status != "ok":
        return []
    words = f"A precharge of {changes['precharge']} stays under the rating. Check that the duty still passes with it."
    return [Cure(changes, message=words)]


def _working(check: GaugeCheck, show: Display) -> list[Block]:
    charge, target, now = check.charge, check.target, check.shell_temperature
    z0, z1 = (
        show.figure(pressure / (nitrogen.density(pressure, temperature) * nitrogen.R * temperature), 5)
        for pressure, temperature in ((charge.pressure, charge.temperature), (target, now))
    )
    t0, t1 = (
        f"{show.figure(1.8 * kelvins)} °R" if show.system == "us" else f"{show.figure(kelvins)} K"
        for kelvins in (charge.temperature, now)
    )
    numbers = f"{show(charge.pressure, kinds.ABSOLUTE)} × ({z1} × {t1}) / ({z0} × {t0})"
    outcome = f"{show(target, kinds.ABSOLUTE)} = {show(target, kinds.PRESSURE)}"
    step = CalculationStep("Charging pressure", "P0·(Z·T)/(Z0·T0)", numbers, outcome)
    return [Calculation("The same mass of real nitrogen in the same volume", [step])]


def _gaseous(case: CaseView, temperature: float) -> None:
    saved = case[SESSION]
    charging.refuse_condensing(
        case, saved.bearing.best.choice.charge.pressure if saved else case[PRECHARGE], temperature
    )


def _atmosphere(case: CaseView) -> Ruled:
    """A vessel's gauge stands on the atmosphere of its own session."""
    if not case.given(ALTITUDE) and (saved := case[SESSION]):
        return Ruled(saved.bearing.account.service.atmosphere, "the session's")
    return usual_atmosphere(case)


PRECHARGE: Question[float] = Question(
    "precharge", "Wanted precharge", readers.pressure(), "The precharge that the duty needs in service."
)
TEMPERATURE: Question[float] = Question(
    "temperature",
    "Service temperature",
    readers.temperature(),
    "The gas temperature at which that precharge is meant.",
    default="60 F",
    check=_gaseous,
)
CHARGING_TEMPERATURE: Question[float] = Question(
    "charging_temperature",
    "Shell temperature now",
    readers.temperature(),
    "Measure it on the vessel, not in the air.",
    default=Default("20 °C, if there is no reading", _shop_temperature),
    check=_gaseous,
)
GAUGE_READING: Question[float | None] = Question(
    "gauge_reading",
    "Gauge reading",
    readers.pressure(),
    "What the gauge shows with the vessel isolated and drained. With it you are told to add or bleed.",
    optional=True,
)
TOLERANCE: Question[tuple[float, kinds.Kind]] = Question(
    "tolerance", "Tolerance", _Tolerance(), "Use 1 psi for a surge vessel.", default="2%", more=True
)
RATING: Question[float | None] = Question(
    "rating", "Rating", readers.pressure(), "The nameplate pressure.", optional=True, more=True
)
SUCTION_UNIT: Question[bool] = Question(
    "suction_unit",
    "On a pump's inlet",
    readers.Flag(),
    "Only a dampener on a pump's inlet is meant to hold a precharge at or under the atmosphere's pressure.",
    default="no",
    more=True,
)
NODE: Question[str | None] = Question(
    "node", "Vessel's node", readers.Reader(), "Where it stands, in a system with several.", optional=True, more=True
)
SESSION: Question[SavedVessel | None] = Question(
    "session",
    "Vessel's session",
    readers.File("session", (".toml",), lambda case: {"units": case.units, "node": case[NODE] or ""}),
    "The saved case of this vessel. The reading is then judged by that unit's own proof, today and through the year.",
)
_JUDGED_BY = OneOf(
    "judged_by",
    "Judge it by",
    "The precharge that you want, or the saved case of the vessel, which tells whether it still protects its line.",
    {"a wanted precharge": (PRECHARGE, TEMPERATURE, TOLERANCE, RATING, SUCTION_UNIT), "its session": (SESSION, NODE)},
)
_QUESTIONS = (
    _JUDGED_BY,
    CHARGING_TEMPERATURE._replace(first=True),
    GAUGE_READING._replace(first=True),
    ALTITUDE,
    ATMOSPHERE._replace(default=Default("14.7 psia, or by the altitude or the session", _atmosphere)),
)
APPLICATION = Application(
    "precharge",
    "Precharge",
    "What should the gauge read today?",
    (Step("Gauge", _QUESTIONS),),
    _solve,
    quick=True,
    group="check",
)
