"""The displacement pump, as its discharge and its inlet both describe it: the questions, and their answers."""

from __future__ import annotations

import math

from hydrowiz import data
from hydrowiz.applications.questions.conditions import assumptions_vary
from hydrowiz.applications.questions.keys import SPEED
from hydrowiz.errors import InputError
from hydrowiz.forms.questions import Default, OneOf, Question, Ruled, Step, When
from hydrowiz.forms.readers import Choice, Quantity
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.pumps.pulsation import DisplacementPump, Motion
from hydrowiz.units import kinds, si

PISTON_PUMPS = ("simplex", "duplex", "triplex", "quadruplex", "quintuplex")
PAUSING_PUMPS = ("air diaphragm", "hose")
TYPICAL = "a typical figure, no maker's"
PUMP_KEYS = (
    *("pump", "action", "drive", "bore", "stroke", "flow", "stroke_volume", "speed", "min_speed", "min_stroke"),
    *("discharge_time", "pause", "stored_fraction"),
)
_PUMP_ALIASES = {
    **{str(count): name for count, name in enumerate(PISTON_PUMPS, 1)},
    **dict.fromkeys(("aodd", "air operated", "air operated diaphragm", "double diaphragm"), "air diaphragm"),
    **dict.fromkeys(("peristaltic", "hose pump", "tube"), "hose"),
}
_DRIVE_ALIASES = {"eccentric": "crank", "spring return": "lost motion", "electromagnetic": "solenoid"}


def factors(case: CaseView) -> dict[str, str]:
    """The pump's row of pump_factors.csv. It is empty for a pump with no crank, which the table does not cover."""
    if case[DRIVE] not in ("crank", "lost motion"):
        return {}
    kind = case[PUMP], case[ACTION]
    return next(row for row in data.rows("pump_factors") if (row["pump"], row["action"]) == kind)


def _cylinders(case: CaseView) -> int:
    return PISTON_PUMPS.index(case[PUMP]) + 1 if case[PUMP] in PISTON_PUMPS else 1


def _strokes_per_turn(case: CaseView) -> int:
    return _cylinders(case) * (2 if case[ACTION] == "double" else 1)


def pump_of(case: CaseView) -> DisplacementPump:
    """The pump that the answers describe. Call it through `case.derived`."""
    if flow := case[FLOW]:
        swept = flow / (case.need(SPEED) * _strokes_per_turn(case))
    else:
        swept = case[STROKE_VOLUME] or math.pi / 4 * case.need(BORE) ** 2 * case.need(STROKE)
    return DisplacementPump(
        motion=case.get(DRIVE) or "paused",
        cylinders=_cylinders(case),
        double=case[ACTION] == "double",
        swept=swept,
        stored=case[STORED_FRACTION] * swept,
        speed=case[SPEED],
        min_speed=(slowest := case[MIN_SPEED]) and min(slowest, case.need(SPEED)),
        min_stroke=min(case[MIN_STROKE] or 1.0, 1.0),
        discharge_time=case[DISCHARGE_TIME] or 0.0,
        pause=case[PAUSE] or 0.0,
    )


def usual_stored_fraction(case: CaseView) -> Ruled:
    """The share of a stroke that the pump's own shape of flow stores, at the worst of its speeds and settings."""
    if case[PUMP] in PAUSING_PUMPS:
        return Ruled(case[PAUSE], "equal to the pause")
    if case[DRIVE] == "solenoid":
        delivering = case.need(DISCHARGE_TIME) * (case[MIN_SPEED] or case[SPEED] or 0) * _strokes_per_turn(case)
        return Ruled(max(1 - delivering, 0.001), "the share of the time with no flow")
    at_full_stroke = float(factors(case)["stored_fraction"])
    if case[DRIVE] == "lost motion" and case[MIN_STROKE]:
        from hydrowiz.physics.pumps.pump_flow import lost_motion_fraction

        worst = lost_motion_fraction(_cylinders(case), case.need(ACTION) == "double", min(case.need(MIN_STROKE), 1.0))
        return Ruled(max(worst, at_full_stroke), "worst case of any stroke setting")
    return Ruled(at_full_stroke, "worst case of crank motion")


def _usual_min_stroke(case: CaseView) -> Ruled | None:
    """A lost-motion pump is bought to be turned down, and at a short stroke it starts each delivery with a jolt."""
    return Ruled(0.1, "a turndown of 10 to 1") if case[DRIVE] == "lost motion" and assumptions_vary(case) else None


def _check_min_speed(case: CaseView, slowest: float) -> None:
    if si.exceeds(slowest, case.need(SPEED)):
        speeds = f"{case.show(slowest, kinds.SPEED)} is above the speed, {case.show(case.need(SPEED), kinds.SPEED)}."
        raise InputError("contradiction", f"{speeds} Give the drive's highest speed as the speed, and its lowest here.")


def _check_discharge_time(case: CaseView, time: float) -> None:
    if not (speed := case[SPEED]):
        return
    period, show = 1 / (speed * _strokes_per_turn(case)), case.show
    if not si.exceeds(period, time):
        raise InputError(
            "contradiction",
            f"At {show(speed, kinds.SPEED)} a stroke comes every {show(period, kinds.TIME, 3)}, so a discharge"
            f" of {show(time, kinds.TIME)} would never end. Give a shorter discharge time, or a lower speed.",
        )


def _check_bore(case: CaseView, _: float) -> None:
    if case[PUMP] == "hose":
        cure = "Give its flow and speed, or its volume per stroke."
        raise InputError("not_applicable", f"A hose pump has no piston. {cure}")


def _speed_note(case: CaseView, speed: float) -> str:
    """A pump that makes two strokes a turn is easily given half its speed."""
    if case.peek(PUMP) not in PAUSING_PUMPS:
        return ""
    whole = "turns" if case[PUMP] == "hose" else "cycles"
    return f"strokes, so {case.show.digits(speed / 2, kinds.SPEED)} {whole} a minute"


def _is_solenoid(case: CaseView) -> bool:
    return case.peek(DRIVE) == "solenoid"


def _may_be_metering(case: CaseView) -> bool:
    return case.peek(DRIVE) in ("lost motion", "solenoid")


_HAS_PISTONS = When("to a piston, plunger or metering pump", lambda case: case.peek(PUMP) not in PAUSING_PUMPS)
_SIZE = Quantity(kinds.DIAMETER, 5e-4, 2)
_SPEED = Quantity(kinds.SPEED, 0.1 * si.RPM, 10_000 * si.RPM)
PUMP: Question[str] = Question(
    "pump",
    "Pump",
    Choice((*PISTON_PUMPS, *PAUSING_PUMPS), _PUMP_ALIASES),
    "For a piston, plunger or metering pump, how many cylinders or heads it has, from simplex (one) to quintuplex"
    " (five). Otherwise air diaphragm, or hose (peristaltic).",
)
ACTION: Question[str | None] = Question(
    "action",
    "Action",
    Choice(("single", "double"), {"single acting": "single", "double acting": "double"}),
    "A single-acting cylinder delivers once a turn. A double-acting one delivers in both directions.",
    default="single",
    when=_HAS_PISTONS,
)
DRIVE: Question[Motion | None] = Question(
    "drive",
    "Drive",
    Choice(("crank", "lost motion", "solenoid"), _DRIVE_ALIASES),
    "A crank moves the plunger smoothly. A lost-motion (spring-return) metering pump strikes it partway through"
    " the stroke. A solenoid delivers each stroke in one short pulse.",
    default="crank",
    when=_HAS_PISTONS,
)
_KIND = (PUMP, ACTION, DRIVE)
BORE: Question[float | None] = Question(
    "bore", "Bore", _SIZE, "The plunger's or piston's diameter.", usual=(2e-3, 0.4), check=_check_bore
)
STROKE: Question[float | None] = Question("stroke", "Stroke", _SIZE, "The plunger's full travel.", usual=(1e-3, 0.7))
FLOW: Question[float | None] = Question(
    "flow", "Flow", Quantity(kinds.FLOW, 1e-11, 10), "The whole pump's flow at full speed and full stroke."
)
STROKE_VOLUME: Question[float | None] = Question(
    "stroke_volume",
    "Stroke volume",
    Quantity(kinds.VOLUME, 1e-10, 1),
    "What one cylinder, diaphragm or shoe delivers in one full stroke. An air diaphragm pump's cycle, or a"
    " hose pump's turn, has two strokes.",
)
_SIZE_BY = OneOf(
    "size_by",
    "Size given as",
    "Give whichever the nameplate has.",
    {"bore and stroke": (BORE, STROKE), "flow and speed": (FLOW,), "volume per stroke": (STROKE_VOLUME,)},
)
MIN_SPEED: Question[float | None] = Question(
    "min_speed",
    "Lowest speed",
    _SPEED,
    "The low end of a variable drive or stroke rate. The unit must then pass at every speed from this one up.",
    optional=True,
    check=_check_min_speed,
)
MIN_STROKE: Question[float | None] = Question(
    "min_stroke",
    "Lowest stroke",
    Quantity(kinds.PERCENT, 0.01, 1),
    "The lowest stroke setting of a metering pump, in percent. The unit must then pass at every setting from this"
    " one up.",
    default=Default("10% for a lost-motion drive, and else the full stroke", _usual_min_stroke),
    when=_HAS_PISTONS,
    usual=(0.05, 1.001),
    more=lambda case: not _may_be_metering(case),
)
DISCHARGE_TIME: Question[float | None] = Question(
    "discharge_time",
    "Discharge time",
    Quantity(kinds.TIME, 0.001, 60),
    "How long the solenoid takes to deliver one stroke. The default is typical, and no maker's: ask yours.",
    default=Default(f"0.1 s, {TYPICAL}", lambda case: Ruled(0.1, TYPICAL)),
    when=When("to a solenoid drive", _is_solenoid),
    check=_check_discharge_time,
)
PAUSE: Question[float | None] = Question(
    "pause",
    "Pause",
    Quantity(kinds.PERCENT, 0.01, 0.9),
    "The share of each stroke with no flow, at the changeover or as a shoe lifts. The default is typical, and no"
    " maker's: ask yours.",
    default=Default(f"25%, {TYPICAL}", lambda case: Ruled(0.25, TYPICAL)),
    when=When("to an air diaphragm or hose pump", lambda case: case.peek(PUMP) in PAUSING_PUMPS),
)
STORED_FRACTION: Question[float] = Question(
    "stored_fraction",
    "Stored fraction",
    Quantity(kinds.FRACTION, 0.001, 2),
    "The share of one stroke's volume that the vessel stores in each cycle. The default follows from the shape of"
    " the pump's flow, at the worst of its speeds and settings.",
    default=Default("the worst case of the pump's flow", usual_stored_fraction),
    more=True,
)
_RANGE_AND_SHAPE = (MIN_SPEED, MIN_STROKE, DISCHARGE_TIME, PAUSE, STORED_FRACTION)


def pump_step(*, needs_speed: bool) -> Step:
    """The Pump step. Unless the duty always `needs_speed`, only a flow or a lowest speed calls for it."""

    def is_optional(case: CaseView) -> bool:
        return case.side("size_by") != "flow and speed" and "min_speed" not in case.answers

    speed = Question(
        "speed",
        "Speed",
        _SPEED,
        "Turns of the crank, or strokes of one head, a minute; the highest, if it varies. For an air diaphragm or hose"
        " pump count strokes: a cycle or a turn has two.",
        optional=False if needs_speed else is_optional,
        usual=(5 * si.RPM, 1800 * si.RPM),
        note=_speed_note,
        first=True,
    )
    return Step("Pump", (*_KIND, _SIZE_BY, speed, *_RANGE_AND_SHAPE))
