"""What a system's result must say was assumed, and the warnings that its description calls for."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

from hydrowiz.applications.hammer.system.events import Step
from hydrowiz.applications.hammer.system.names import file_of
from hydrowiz.applications.hammer.system.parts import WORST, so_many
from hydrowiz.applications.hammer.system.problem import PumpSet
from hydrowiz.applications.hammer.system.steady import Settled
from hydrowiz.applications.questions import fatigue
from hydrowiz.applications.questions.liquid import liquid_warnings
from hydrowiz.equipment.keys import TEMPERATURE
from hydrowiz.errors import listed, printable
from hydrowiz.forms.case import Case
from hydrowiz.physics.pipes import pipe_ratings
from hydrowiz.results.result import Notice
from hydrowiz.units import kinds

_NAMED = 4


def some(names: Iterable[str]) -> str:
    """The first few names, as prose.

    >>> some("abcdef")
    'a, b, c, d and 2 more'
    """
    every = [printable(name) for name in dict.fromkeys(names)]
    rest = [f"{len(every) - _NAMED:,} more"] if len(every) > _NAMED + 1 else every[_NAMED:]
    return listed([*every[:_NAMED], *rest], "and")


def wave_speeds_are_typed(case: Case, settled: Settled) -> bool:
    """Whether no pipe's wave speed had to be worked out."""
    pipes = settled.parts.pipes.values()
    return "wave_speed" in case.answers or all(f"{pipe.key}.wave_speed" in case.answers for pipe in pipes)


def _with_usual_wall(case: Case, settled: Settled) -> Iterator[str]:
    for pipe in settled.parts.pipes.values() if "wave_speed" not in case.answers else ():
        if pipe.wall.material and not any(
            f"{pipe.key}.{key}" in case.answers for key in ("size", "wall", "wave_speed")
        ):
            yield pipe.wall.material.name


def assumed(
    case: Case, settled: Settled, steps: Sequence[Step], pumps: Mapping[str, PumpSet], usual_high: float | None
) -> Iterator[str]:
    """A sentence for each assumption. `usual_high` is the limit of the pipes that have no rating, if there are any."""
    parts = settled.parts
    if not case.count("events"):
        yield "No events were given, so they are a power failure and, with several pumps, the largest tripping alone."
    if materials := list(_with_usual_wall(case, settled)):
        speeds = [pipe.wall.wave_speed for pipe in parts.pipes.values()]
        span = " to ".join(dict.fromkeys(case.show(end(speeds), kinds.VELOCITY, 3) for end in (min, max)))
        count = so_many(len(materials), "pipe")
        yield f"The usual wall of {some(materials)} is taken for {count}. Waves run at {span}."
    if usual_high:
        limit = case.show(usual_high, kinds.PRESSURE)
        yield f"A pipe with no rating may see {limit}, which is 1.5 × the highest steady pressure. Give its rating."
    if estimated := [
        step.target for step in steps if step.action == "trip" and not pumps[step.target].inertia_is_given
    ]:
        yield f"The inertia of {some(estimated)} is Thorley's estimate."
    if by_duty := [name for name, pump in parts.pumps.items() if _has_usual_curve(case, pump.key)]:
        yield f"The curve of {some(by_duty)} is a parabola from 1.25 × the head at the duty."
    strokes = [step.target for step in steps if step.action in ("close", "open") and step.duration]
    if untyped := [name for name in strokes if name in parts.valves and parts.valves[name].type == WORST]:
        yield f"The type of {some(untyped)} is not known, so each type that it could be is tried."
    if on_pipes := [name for name in strokes if name in parts.pipes]:
        yield f"A gate valve works the downstream end of {some(on_pipes)}."
    if settled.orifices:
        yield "A demand follows the root of its pressure, and runs dry under the atmosphere."
    yield from file_of(case).assumed


def lowered(case: Case, settled: Settled) -> Iterator[str]:
    """Why the weakest of the pipes that bear less than their typed rating does so."""
    walls = {name: pipe.wall for name, pipe in settled.parts.pipes.items() if pipe.wall.rating < 0.99 * pipe.wall.typed}
    if walls:
        name = min(walls, key=lambda name: walls[name].rating)
        wall, temperature = walls[name], case[TEMPERATURE]
        bears, typed = (case.show.plain(case.atmosphere + one, kinds.PRESSURE) for one in (wall.rating, wall.typed))
        assert wall.material
        words = f"Pipe “{printable(name)}” is held to {bears}, not the typed {typed}"
        if wall.rating < 0.99 * wall.typed * pipe_ratings.derating(wall.material, temperature):
            yield f"{words}: its wall and fittings are rated for no more. If they are stronger, give its wall or class."
        else:
            yield f"{words}: {wall.material.name} is weaker at {case.show.plain(temperature, kinds.TEMPERATURE)}."


def _has_usual_curve(case: Case, row: str) -> bool:
    return f"{row}.head" in case.answers and f"{row}.shutoff_head" not in case.answers


def notices(case: Case, settled: Settled, *, is_solved_again: bool) -> Iterator[Notice]:
    """The warnings. `is_solved_again` says that typed rows have changed a file's steady state."""
    file, (heads, flows), parts = file_of(case), settled.steady, settled.parts
    yield from liquid_warnings(case, None)
    yield from (Notice("network_file", words) for words in file.warnings)
    if file.controls:
        words = f"The file has {so_many(file.controls, 'control')} or rules. They set its state at time zero"
        yield Notice("controls_ignored", f"{words}, and are ignored in the events. Add any that matters as an action.")
    if is_solved_again and file.parts.valves:
        words = "The rows change the file's flows, but its control valves keep the losses that they have in the file."
        yield Notice("network_file", f"{words} If one should regulate, make the change in the file.")
    walls = [pipe.wall for pipe in parts.pipes.values()]
    yield from fatigue.fatigue_warnings(case, (wall.material for wall in walls if wall.material))
    if fatigue.cycles_of(case) and any(w.material and w.material.is_plastic and w.rating == math.inf for w in walls):
        yield Notice("fatigue_unknown", "Plastic pipe with no rating is not checked for fatigue. Give its rating.")
    for name, pump in parts.pumps.items():
        is_on_curve = heads[pump.end] >= heads[pump.start] and flows[name] <= 1.5 * pump.duty[0]
        if pump.key and pump.is_running and not is_on_curve:
            flow, duty = (case.show(one, kinds.FLOW) for one in (flows[name], pump.duty[0]))
            words = f"Pump {printable(name)} runs out to {flow}, far past its duty of {duty}."
            yield Notice("off_duty", f"{words} Check its head, or throttle a valve to the flow.")
