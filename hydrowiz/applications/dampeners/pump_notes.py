"""What a result says about its displacement pump: figures, working, warnings, and its part of the sketch."""

from __future__ import annotations

from collections.abc import Iterator

from hydrowiz.applications.dampeners import pump as pump_questions
from hydrowiz.applications.dampeners.pump import pump_of, usual_stored_fraction
from hydrowiz.applications.questions.keys import SPEED
from hydrowiz.forms.case import Case
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.pumps.pulsation import DisplacementPump
from hydrowiz.results.result import CalculationStep, Notice, Value
from hydrowiz.results.sketch import SketchPart, joined
from hydrowiz.units import kinds
from hydrowiz.units.display import Display
from hydrowiz.units.kinds import Kind

STROKE_RATE = kinds.SPEED._replace(us="spm", metric="spm")
FLOW_SHAPES = {
    "crank": "The pump's flow is built from crank motion",
    "lost motion": "The pump's flow is that of a crank over the last part of its travel, at each stroke setting",
    "solenoid": "The pump delivers each stroke evenly within the discharge time, and then nothing",
    "paused": "The pump delivers evenly, but for a pause in each stroke",
}


def speed_kind(pump: DisplacementPump) -> Kind:
    """How the pump's speed is shown: a pump with no crank counts strokes a minute."""
    return kinds.SPEED if pump.has_crank else STROKE_RATE


def pump_values(case: Case) -> dict[str, Value]:
    """The pump's figures, with its flows where the speed is known."""
    from hydrowiz.physics.pumps.pump_flow import peak_flow

    pump = case.derived(pump_of)
    values = {
        "stroke_volume": Value("Volume of one stroke", pump.swept, kinds.VOLUME),
        "stored_volume": Value("Stored each cycle", pump.stored, kinds.VOLUME),
    }
    if pump.speed:
        values["mean_flow"] = Value("Mean flow: size the line for it", pump.flow, kinds.FLOW)
        values["peak_flow"] = Value("Peak flow, between pump and vessel", peak_flow(pump), kinds.FLOW)
        if pump.has_range:
            values["least_flow"] = Value("Mean flow at the lowest setting", pump.least_flow, kinds.FLOW)
    return values


def pump_working(case: Case) -> list[CalculationStep]:
    """From the pump to the volume stored."""
    pump, show = case.derived(pump_of), case.show
    if case[pump_questions.FLOW]:
        strokes = f"{show(case.need(SPEED), speed_kind(pump))} × {pump.strokes_per_turn}"
        formula, numbers = (
            "flow/(speed × strokes in a turn)",
            f"{show(case.need(pump_questions.FLOW), kinds.FLOW)} / ({strokes})",
        )
    elif case[pump_questions.BORE]:
        bore, stroke = (show(case.need(key), kinds.DIAMETER) for key in (pump_questions.BORE, pump_questions.STROKE))
        formula, numbers = "π/4·b²·s", f"π/4 × ({bore})² × {stroke}"
    else:
        formula, numbers = "given", ""
    swept, fraction = show(pump.swept, kinds.VOLUME), show.figure(case[pump_questions.STORED_FRACTION])
    steps = [CalculationStep("Swept volume Dv", formula, numbers, swept)]
    if pump.motion == "solenoid" and pump.speed and not case.given(pump_questions.STORED_FRACTION):
        rate = show.figure(pump.slowest * pump.strokes_per_turn)
        numbers = f"1 − {show(pump.discharge_time, kinds.TIME)} × {rate}/s"
        steps.append(CalculationStep("Stored fraction", "1 − discharge time × lowest stroke rate", numbers, fraction))
    stored = show(pump.stored, kinds.VOLUME)
    return [*steps, CalculationStep("Stored volume δV", "stored fraction × Dv", f"{fraction} × {swept}", stored)]


def pump_warnings(case: Case) -> Iterator[Notice]:
    """Warn of a stored fraction that is too low to believe, and of what was assumed about the pump."""
    pump, show = case.derived(pump_of), case.show
    if case.given(pump_questions.STORED_FRACTION) and (floor := _floor_passed(case, pump)):
        words = f"A stored fraction of {show.figure(case[pump_questions.STORED_FRACTION])} is under {floor}"
        yield Notice("stored_fraction_low", f"{words}, so the vessel may be too small.")
    for key, name in ((pump_questions.DISCHARGE_TIME, "discharge time"), (pump_questions.PAUSE, "pause")):
        if case[key] and not case.given(key):
            words = f"The {name} of {case.words(key)} is a typical figure, and no maker's. Ask the pump's maker for it."
            yield Notice("typical_pump", words)


def _floor_passed(case: Case, pump: DisplacementPump) -> str:
    """The least believable stored fraction in words, if the one given is under it."""
    from hydrowiz.physics.pumps.crank import crank_flow, stored_share

    given, usual = case[pump_questions.STORED_FRACTION], usual_stored_fraction(case).value
    if not pump.has_crank or (pump.motion == "lost motion" and pump.min_stroke < 1):
        return f"the {case.show.figure(usual, 3)} that this pump's flow stores" if given < 0.95 * usual else ""
    sine_wave = stored_share(crank_flow(pump.cylinders, pump.double, rod_ratio=0))
    if given >= max(sine_wave - 5e-4, usual / 2):
        return ""
    if sine_wave > usual / 2:
        return f"even the sine-wave value, {case.show.figure(sine_wave, 3)}"
    return "half of the default"


def setting_words(pump: DisplacementPump, speed: float, stroke: float, show: Display) -> str:
    """An operating point, such as "at 250 rpm and 40% stroke". It names only what varies, and so may be empty."""
    parts = [show(speed, speed_kind(pump))] if pump.has_speed_range or speed != pump.speed else []
    if pump.min_stroke < 1:
        parts.append(f"{stroke:.0%} stroke")
    return f"at {' and '.join(parts)}" if parts else ""


def range_notes(pump: DisplacementPump, show: Display) -> list[str]:
    """A sentence on the pump's range, if it has one."""
    parts = []
    if pump.speed and pump.has_speed_range:
        parts.append(f"{show.digits(pump.slowest, kinds.SPEED)} to {show(pump.speed, speed_kind(pump))}")
    if pump.min_stroke < 1:
        parts.append(f"{show.digits(pump.min_stroke, kinds.PERCENT)} to 100% stroke")
    return [f"It holds from {' and '.join(parts)}."] if parts else []


def pump_part(case: CaseView, mark: str = "") -> SketchPart:
    """The pump in a sketch."""
    name, drive = case.words(pump_questions.PUMP), case.words(pump_questions.DRIVE)
    if name in pump_questions.PAUSING_PUMPS or not name:
        name = f"{name} pump".strip()
    elif drive and drive != "crank":
        name = drive if name == "simplex" else f"{name} {drive}"
    fastest, slowest = case.peek(SPEED), case.peek(pump_questions.MIN_SPEED)
    speed = case.show(fastest, kinds.SPEED if drive in ("crank", "lost motion") else STROKE_RATE) if fastest else ""
    if speed and slowest:
        speed = f"{case.show.digits(slowest, kinds.SPEED)} to {speed}"
    return SketchPart("pump", joined(name, speed, between=", "), (*pump_questions.PUMP_KEYS, "size_by"), mark)
