"""The symptoms, their follow-up questions, and the cause that the answers point to."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hydrowiz.applications.diagnose.causes import NONE, Diagnosis
from hydrowiz.errors import listed
from hydrowiz.forms.case import Case
from hydrowiz.forms.questions import Question, When
from hydrowiz.forms.readers import Choice
from hydrowiz.forms.view import Key

NOT_SURE = "not sure"
VALVE_BANG = "bang as a valve shuts"
STOP_BANG = "bang as a pump stops"
START_BANG = "bang as a pump starts"
SHAKING = "steady shaking"
KNOCKING = "knocking piston pump"
CREEP = "pressure creeps up"
SHORT_CYCLES = "pump starts every few seconds"
FAILED_VESSEL = "vessel no longer works"
STEAM_BANG = "banging in a steam line"
LIQUEFIED_GAS = "liquefied-gas pump trouble"
LOG_IT = "Log the pressure close to the noise at 100 samples a second or more, and give that file as the trace."


class Symptom(NamedTuple):
    """What a symptom alone points to, and why."""

    cause: str
    why: str
    others: Sequence[str] = ()


SYMPTOMS = {
    VALVE_BANG: Symptom(
        "valve_closure", "The bang comes as a valve shuts, which is when the moving liquid is stopped."
    ),
    STOP_BANG: Symptom("pump_trip", "The bang follows the pump's stop.", ("check_valve_slam",)),
    START_BANG: Symptom("pump_start", "The bang comes as the pump starts, when the liquid is driven into any gap."),
    SHAKING: Symptom(
        "pulsation", "Steady shaking and a blurred gauge come from something that repeats.", ("starved_inlet",)
    ),
    KNOCKING: Symptom(
        "starved_inlet", "A piston pump knocks and falls short of flow when its cylinders do not fill.", ("pulsation",)
    ),
    CREEP: Symptom("thermal", "The pressure creeps up while the line is shut, when no pump is acting on it."),
    SHORT_CYCLES: Symptom(
        "lost_charge", "A tank with no gas stores no water, so every draw starts the pump.", ("cycling",)
    ),
    FAILED_VESSEL: Symptom("lost_charge", "The vessel used to work, and gas leaks out of every vessel in time."),
    STEAM_BANG: Symptom("steam", "Steam drives slugs of its own condensate along the line, or collapses on them."),
}
_GAS_PUMP_TROUBLES = {
    "flow drops suddenly": Symptom(
        "blocked_inlet", "A sudden drop means that something has shut or blocked.", ("vapor_lock",)
    ),
    "noisy with low flow": Symptom(
        "starved_inlet",
        "Noise with low flow, worse in the cold or with butane, means that the liquid boils on its way to the pump."
        " Look at the tank's height, the inlet's size, and any outlet in the tank's side or top.",
        ("blocked_inlet",),
    ),
    "no flow at the start": Symptom(
        "vapor_lock", "No flow at the start, or after a hose was shut, means vapor in the pump.", ("blocked_inlet",)
    ),
    "slow with the bypass open": Symptom(
        "restricted_delivery", "The pump's flow is going round through the bypass instead of out.", ("pump_wear",)
    ),
    "slower month by month": Symptom(
        "pump_wear", "A gradual loss of flow means growing clearances.", ("blocked_inlet",)
    ),
    "chattering bypass": Symptom("bypass_chatter", "A spring valve flutters when it is barely open."),
}
_MEANINGS = {
    VALVE_BANG: "one bang, or a few that fade",
    STOP_BANG: "at once, or seconds later",
    START_BANG: "often after it has stood still",
    SHAKING: "the gauge's needle is a blur",
    KNOCKING: "it is short of flow too",
    CREEP: "in a shut line, or a relief valve weeps",
    SHORT_CYCLES: "on its pressure switch",
    FAILED_VESSEL: "the old trouble has come back",
    LIQUEFIED_GAS: "propane, butane, ammonia or CO2",
    "flow drops suddenly": "it ran well until then",
    "noisy with low flow": "worse in the cold, or with butane",
    "no flow at the start": "or after a hose was shut",
    "slower month by month": "the same fill takes ever longer",
}
_OTHER_NAMES = {
    VALVE_BANG: "a bang as a valve shuts, valve closure, valve, valve bang, water hammer",
    STOP_BANG: "a bang as a pump stops, pump trip, pump stop, pump stops",
    START_BANG: "a bang as a pump starts, pump start",
    SHAKING: "shaking, blurred gauge, pulsation, vibration",
    KNOCKING: "a knocking piston pump, knocking, starved inlet",
    CREEP: "pressure creeps up in a shut line, relief valve weeps, thermal",
    SHORT_CYCLES: "a pump starts every few seconds, short cycling, cycling",
    FAILED_VESSEL: "a vessel that used to work, lost charge",
    STEAM_BANG: "steam",
    LIQUEFIED_GAS: "liquefied gas pump, lpg pump, lpg, transfer",
}


class Test(NamedTuple):
    """A follow-up whose "yes" bears the cause out. A "no" leaves it undecided, with advice on where to look."""

    key: str
    label: str
    help: str
    if_yes: str
    if_no: str
    look_at: str


_TESTS = {
    VALVE_BANG: Test(
        "softer_when_slow",
        "Softer if shut slowly",
        "Shut the valve by hand, taking ten times as long over the last fifth of its travel. Is the bang softer?",
        "It softens when the valve is shut slowly, which confirms it.",
        "It does not soften when the valve is shut slowly, as a surge would.",
        "Look for a loose pipe support, a check valve that shuts at the same time, or a plug that snaps onto its seat.",
    ),
    SHAKING: Test(
        "follows_speed",
        "Follows the speed",
        "Change the pump's speed, or stop it. Does the beat of the shaking change with it?",
        "It follows the pump's speed, which confirms it.",
        "It does not follow the pump's speed, as pulsation would.",
        "Look for a chattering relief or control valve, or a machine nearby that shakes the pipe.",
    ),
    KNOCKING: Test(
        "eases_when_slow",
        "Eases if slowed",
        "Slow the pump, or raise the level in its supply tank. Does the knocking ease?",
        "It eases at a lower speed or a higher level, which confirms it.",
        "It does not ease at a lower speed or a higher level, as a starved inlet would.",
        "Look for a worn or stuck pump valve, a loose bearing, or air drawn in at the packing.",
    ),
    CREEP: Test(
        "follows_heat",
        "Follows the heat",
        "Does the pressure rise as the line warms, and fall again as it cools?",
        "It follows the sun or the heater, which confirms it.",
        "It does not follow the sun or a heater, as swelling liquid would.",
        "Look for a shut valve that passes liquid from a line at a higher pressure.",
    ),
}


class _SymptomChoice(Choice[str]):
    def describe(self) -> str:
        return "a symptom, such as 'bang as a valve shuts' or 'steady shaking'"


def _for(*symptoms: str) -> When:
    return When(f"with the symptom {listed(map(repr, symptoms))}", lambda case: case[SYMPTOM] in symptoms)


def _follow_up(key: str, label: str, help: str, when: When, answers: Sequence[str] = ("yes", "no")) -> Question:
    spellings: Mapping[str, str] = {"unknown": NOT_SURE}
    if "yes" in answers:
        spellings = {**spellings, "true": "yes", "y": "yes", "false": "no", "n": "no"}
    return Question(key, label, Choice((*answers, NOT_SURE), spellings), help, default=NOT_SURE, when=when)


SYMPTOM: Question[str | None] = Question(
    "symptom",
    "Symptom",
    _SymptomChoice(
        (*SYMPTOMS, LIQUEFIED_GAS),
        {other: name for name, others in _OTHER_NAMES.items() for other in others.split(", ")},
        _MEANINGS,
    ),
    "What you hear or see. Leave it empty if you have only a logger's file.",
    optional=True,
    first=True,
)
BANG_COMES: Question[str | None] = _follow_up(
    "bang_comes",
    "The bang comes",
    "Does it come within about a second of the pump's stop, or after a pause?",
    _for(STOP_BANG),
    ("at once", "seconds later"),
)
AT_CHECK_VALVE: Question[str | None] = _follow_up(
    "at_check_valve",
    "At the check valve",
    "Is it one sharp clap from the check valve, rather than a thud along the line?",
    _for(STOP_BANG),
)
CLOSED_LOOP: Question[str | None] = _follow_up(
    "closed_loop",
    "A closed loop",
    "Is this a closed heating or chilled-water loop, or a water heater, rather than a line between shut valves?",
    _for(CREEP),
)
GAS_VALVE_SHOWS: Question[str | None] = _follow_up(
    "gas_valve_shows",
    "The gas valve shows",
    "Isolate the vessel, drain its liquid side, and put a gauge on its gas valve. Compare it with the nameplate.",
    _for(SHORT_CYCLES, FAILED_VESSEL),
    ("low pressure", "liquid", "the right pressure"),
)
TROUBLE: Question[str | None] = Question(
    "trouble",
    "The trouble",
    Choice(_GAS_PUMP_TROUBLES, meanings=_MEANINGS),
    "What the propane, butane, ammonia or carbon dioxide pump does.",
    when=_for(LIQUEFIED_GAS),
)
QUESTIONS = (
    SYMPTOM,
    *(_follow_up(test.key, test.label, test.help, _for(symptom)) for symptom, test in _TESTS.items()),
    BANG_COMES,
    AT_CHECK_VALVE,
    CLOSED_LOOP,
    GAS_VALVE_SHOWS,
    TROUBLE,
)


def by_symptom(case: Case) -> Diagnosis | None:
    """What the symptom and its follow-ups point to; None if no symptom is given."""
    name = case[SYMPTOM]
    if name is None:
        return None
    symptom = _GAS_PUMP_TROUBLES[case.need(TROUBLE)] if name == LIQUEFIED_GAS else SYMPTOMS[name]
    found = Diagnosis(symptom.cause, [symptom.why], symptom.others)
    if name == LIQUEFIED_GAS:
        return found._replace(applications=("transfer",))
    if name == STOP_BANG:
        return _after_a_stop(case, found)
    if name in (SHORT_CYCLES, FAILED_VESSEL):
        return _by_gas_valve(case, found)
    if case[CLOSED_LOOP] == "yes":
        found = found._replace(applications=("expansion", "precharge"), others=("lost_charge",))
    test = _TESTS.get(name)
    answer = case[Key[str](test.key)] if test else None
    if test and answer == "no":
        return Diagnosis(NONE, [test.if_no], (found.cause, *found.others), next_steps=[test.look_at, LOG_IT])
    if test and answer == "yes":
        return found._replace(evidence=[symptom.why, test.if_yes])
    return found


def _after_a_stop(case: Case, found: Diagnosis) -> Diagnosis:
    comes, at_valve = case[BANG_COMES], case[AT_CHECK_VALVE]
    if comes == "at once" and at_valve == "yes":
        why = "It comes at once and from the check valve, so the flow turns before the valve has shut."
        return Diagnosis("check_valve_slam", [*found.evidence, why], ("pump_trip",))
    if comes == "seconds later":
        return found._replace(evidence=[*found.evidence, "The pause is the time that the wave takes to come back."])
    if at_valve == "no":
        return found._replace(evidence=[*found.evidence, "It does not come from the check valve."])
    listen = "To tell this from a slam, stand by the check valve: a slam comes from there, and at once."
    return found._replace(next_steps=[listen])


def _by_gas_valve(case: Case, found: Diagnosis) -> Diagnosis:
    shows = case[GAS_VALVE_SHOWS]
    if shows == "liquid":
        why = "Liquid comes from the gas valve, so the separator is torn. A new charge will not hold."
        return found._replace(evidence=[why], others=(), next_steps=["Replace the separator or the vessel."])
    if shows == "low pressure":
        return found._replace(evidence=["The gas valve shows a low pressure, which confirms it."])
    if shows == NOT_SURE:
        return found
    if case[SYMPTOM] == SHORT_CYCLES:
        why = "The charge is right, so the tank is too small for the pump, or the switch's band is too narrow."
        return Diagnosis("cycling", [why])
    look_at = "Check that the vessel's isolating valve is open, and whether the line's pressure or flow has changed."
    return Diagnosis(NONE, ["The vessel's charge is right."], next_steps=[look_at, LOG_IT])
