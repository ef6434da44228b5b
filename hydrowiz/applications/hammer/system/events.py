"""A system's events: the rows that make each, the state from which it begins, and the forms in which it must pass."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from hydrowiz import transient
from hydrowiz.applications.hammer.system import questions
from hydrowiz.applications.hammer.system.parts import LINEAR, WORST, Parts, Valve
from hydrowiz.applications.hammer.system.problem import PumpSet
from hydrowiz.applications.hammer.system.steady import Hydraulics, Settled
from hydrowiz.applications.hammer.system.tables import WIDE_OPEN, key_of
from hydrowiz.errors import InputError, quoted
from hydrowiz.forms.case import Case
from hydrowiz.physics.pipes.valves import VALVE_CURVES, ValveCurve
from hydrowiz.physics.pumps import pump_trip
from hydrowiz.study.system import Event

MOST_LONE_TRIPS = 10
SHUTOFF_POWER = 0.5  # of that at its duty: what a centrifugal pump takes at no flow
# An estimated inertia is good to a factor of two. It must not shrink a vessel, so there it may be none at all.
BARE_INERTIAS = {1.0: "", 0.5: "half the estimated inertia", 2.0: "twice the estimated inertia"}
VESSEL_INERTIAS = {1.0: "", 0.0: "a pump that stops at once", 2.0: "twice the estimated inertia"}


class Step(NamedTuple):
    """One action, under the user's names. `key` is that of its row."""

    action: str
    target: str
    at: float = 0.0
    duration: float = 0.0
    to: float = 0.0
    key: str = ""


def pump_sets(settled: Settled, weight: float) -> dict[str, PumpSet]:
    """Each pump's drive, with the power that it takes in this state; for one at rest, at its duty."""
    sets, (heads, flows) = {}, settled.steady
    for name, pump in settled.parts.pumps.items():
        rated, working = pump.duty[0] * pump.duty[1], flows[name] * (heads[pump.end] - heads[pump.start])
        power = weight * (max(working, SHUTOFF_POWER * rated) if pump.is_running else rated) / pump.efficiency
        inertia = pump_trip.thorley_inertia(power, pump.speed) if pump.inertia is None else pump.inertia
        sets[name] = PumpSet(pump.key, pump.speed, power, inertia, pump.inertia is not None, pump.reverse_velocity)
    return sets


def steps_of(case: Case, parts: Parts, pumps: Mapping[str, PumpSet]) -> dict[str, list[Step]]:
    """The steps of each event, by its name."""
    events: dict[str, list[Step]] = {}
    for row in case.copies("events"):
        steps = events.setdefault(row[questions.EVENT_NAME], [])
        if (action := row[questions.ACTION]) != "none":
            duration, to = row[questions.ACTION_TIME] or 0.0, float(row[questions.END] or 0.0)
            steps.append(Step(action, row.need(questions.TARGET), row[questions.AT], duration, to, key_of(row)))
    return events or _usual_events(parts, pumps)


def _usual_events(parts: Parts, pumps: Mapping[str, PumpSet]) -> dict[str, list[Step]]:
    running = [name for name, pump in parts.pumps.items() if pump.is_running]
    if not running:
        cure = "Add an event, such as the closing of a valve."
        raise InputError("missing", f"No pump is running, so there is no usual event. {cure}", "events")
    largest = sorted(running, key=lambda name: -pumps[name].shaft_power)[:MOST_LONE_TRIPS] if len(running) > 1 else []
    alone = {f"{name} trips": [Step("trip", name)] for name in running if name in largest}
    return {"power failure": [Step("trip", name) for name in running], **alone}


def set_aside(parts: Parts, steps: Sequence[Step]) -> frozenset[str]:
    """The running pumps and open links that an event needs at rest or shut when it begins. Idle steps are refused."""
    aside, settings, done = set(), dict[tuple[bool, str], float](), set()
    for step in sorted(steps, key=lambda step: step.at):
        target, name, field = (step.action == "draw", step.target), quoted(step.target), f"{step.key}.target"
        setting = settings.get(target, _setting(parts, step))
        if target not in settings and step.action in ("start", "open") and setting:
            aside.add(step.target)
        elif step.action == "draw" and parts.nodes[step.target].level is not None:
            raise InputError(
                "contradiction", f"{name} is a tank, which gives whatever is drawn. Name another node.", field
            )
        elif step.action == "draw" and setting == step.to == 0:
            raise InputError("missing", f"Nothing is drawn at {name}. Give the flow that it goes to.", f"{step.key}.to")
        elif step.action in ("trip", "close") and not setting:
            state, cure = ("not running", "running") if step.action == "trip" else ("shut already", "open")
            raise InputError("contradiction", f"{name} is {state}. Set it {cure}, or remove this action.", field)
        elif step.action in ("trip", "start") and (
            (step.action, step.target) in done or (step.action == "start" and setting)
        ):
            raise InputError("conflict", f"{name} can {step.action} only once in an event. Remove one row.", field)
        elif (step.action == "close" and step.to > setting) or (step.action == "open" and step.to < setting):
            cure = "`to` is the share that is open afterward: check it, and the order of the stages."
            raise InputError("contradiction", f"{name} is {setting:.0%} open by then. {cure}", f"{step.key}.to")
        done.add((step.action, step.target))
        settings[target] = {"trip": 0.0, "start": 1.0}.get(step.action, step.to)
    return frozenset(aside)


def _setting(parts: Parts, step: Step) -> float:
    if step.action == "draw":
        return parts.nodes[step.target].demand
    if step.target in parts.pumps:
        return float(parts.pumps[step.target].is_running)
    return float((parts.valves.get(step.target) or parts.pipes[step.target]).is_open)


def without(parts: Parts, aside: frozenset[str]) -> Parts:
    """The system with these pumps at rest, and these valves and pipes shut."""
    return parts._replace(
        pipes={name: pipe._replace(is_open=False) if name in aside else pipe for name, pipe in parts.pipes.items()},
        pumps={name: pump._replace(is_running=False) if name in aside else pump for name, pump in parts.pumps.items()},
        valves={name: one._replace(is_open=False) if name in aside else one for name, one in parts.valves.items()},
    )


def _possible_types(valve: Valve) -> list[str]:
    """A valve that loses less than an open globe valve does is none."""
    return [
        name for name, curve in VALVE_CURVES.items() if curve.openings[0] ** -2 <= 1.001 * max(valve.loss, WIDE_OPEN)
    ]


def _curve(valve: Valve | None, assumed: str) -> ValveCurve | None:
    if valve is None:
        return VALVE_CURVES["gate"]
    if valve.type == WORST:
        return VALVE_CURVES[assumed if assumed in _possible_types(valve) else "gate"]
    return None if valve.type == LINEAR else VALVE_CURVES[valve.type]


class Forms:
    """Makes the engine's events from the user's steps."""

    def __init__(self, hydraulics: Hydraulics, parts: Parts, pumps: Mapping[str, PumpSet], *, in_service: bool) -> None:
        self._hydraulics, self._parts, self._pumps, self._in_service = hydraulics, parts, pumps, in_service

    def of(self, name: str, steps: Sequence[Step], inertias: Mapping[float, str]) -> tuple[Event, ...]:
        """The event with each type that its valves may be of, and each of the `inertias` that its pumps may have."""
        strokes = (s for s in steps if s.action in ("close", "open") and (s.duration or 0 < s.to < 1))
        valves = [self._parts.valves[step.target] for step in strokes if step.target in self._parts.valves]
        types = dict.fromkeys(kind for valve in valves if valve.type == WORST for kind in _possible_types(valve))
        is_estimated = any(step.action == "trip" and not self._pumps[step.target].inertia_is_given for step in steps)
        forms = []
        for factor, inertia_words in inertias.items() if is_estimated and self._in_service else [(1.0, "")]:
            for kind in types or [""]:
                words = " and ".join(filter(None, (kind and f"a {kind} valve", inertia_words)))
                forms.append(Event(name, tuple(self._actions(steps, kind, factor)), words))
        return tuple(forms)

    def _actions(self, steps: Sequence[Step], assumed_type: str, inertia_factor: float) -> Iterator[transient.Action]:
        links = self._hydraulics.links
        for action, target, at, duration, to, _ in steps:
            if action == "draw":
                yield transient.Draw(self._hydraulics.at_node("demand", target), to, duration, at)
            elif action == "start":
                yield transient.Start(links[target], duration, at)
            elif action == "trip":
                pump = self._pumps[target]
                inertia = pump.inertia * (1.0 if pump.inertia_is_given else inertia_factor)
                yield transient.Trip(links[target], pump_trip.run_down_time(inertia, pump.speed, pump.shaft_power), at)
            else:
                move = transient.Close if action == "close" else transient.Open
                yield move(links[target], duration, at, to, _curve(self._parts.valves.get(target), assumed_type))
