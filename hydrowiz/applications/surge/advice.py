"""Surge warnings, cures and what-if tables."""

from __future__ import annotations

from collections.abc import Iterator

from hydrowiz.applications.common.liquid import liquid_warnings
from hydrowiz.applications.surge.duty import Surge
from hydrowiz.applications.surge.questions import EFFECTIVE_SHARE, USUAL_VELOCITY
from hydrowiz.core.result import Block, Notes, Notice, Remedy
from hydrowiz.physics.closure import ValveClosure
from hydrowiz.physics.roots import boundary
from hydrowiz.physics.transient import Run
from hydrowiz.sizing.remedies import first_that_works, higher_limit, try_change, what_if
from hydrowiz.sizing.requirement import Requirement, Trial
from hydrowiz.units import kinds, si
from hydrowiz.units.display import figure

_SHORTEST = 9.8 * si.FOOT
_TIMES = ("valve_stroke_time", "closing_time")


def warnings(duty: Surge, best: Trial | None) -> Iterator[Notice]:
    """What a user should know about this line, and about the pick on it."""
    case, show, line, hand = duty.case, duty.show, duty.line, duty.hand
    proof = best.verification if best else None
    if best and proof and not proof.faults:
        run = duty.rebound(best.choice)
        if run.boiled:
            yield Notice("rebound_vapor", _rebound_words(duty, run))
        highest, distance = duty.highest_along(run)
        if highest > duty.limit + 0.01 * (duty.limit - line.shut_in) and distance > 0:
            place = f"{show(distance, kinds.LENGTH)} from the valve the line reaches {duty.level(highest)}"
            yield Notice(
                "line_over_limit", f"The limit holds at the vessel, but {place}. Check the pipe's rating there."
            )
    if time := duty.closure.closing_time:
        instant = proof.extra.get("instant_closure_peak") if proof else None
        peak = instant.si if instant else duty.instant_peak
        rule = " (0.2 × the stroke time, a rule of thumb)" if case.given("valve_stroke_time") else ""
        words = f"This relies on a closing time of {show(time, kinds.TIME)}{rule}"
        yield Notice("closing_time", f"{words}. Shut at once, the line peaks at {duty.level(peak)}.")
    friction = sum(section.loss for section in hand.sections)
    if friction > 2 * line.loss and friction > line.loss + 5 * si.PSI:
        piping, given = show(friction, kinds.DIFFERENCE, 3), show(line.loss, kinds.DIFFERENCE, 3)
        yield Notice(
            "friction_mismatch",
            f"The piping loses about {piping}, but the pressures given allow {given}. If the source is really at"
            " a higher pressure, so is the surge: check the line pressure.",
        )
    if case["source"] == "displacement pump":
        yield Notice("displacement_pump", "Behind a displacement pump only the relief valve protects a shut line.")
    fastest = max(hand.flow / section.area for section in hand.sections)
    if fastest > USUAL_VELOCITY[1] and not (case["velocity"] and hand.velocity > USUAL_VELOCITY[1]):
        yield Notice(
            "unusual", f"{show(fastest, kinds.VELOCITY)} in the pipe is unusual. Check the flow and the sizes."
        )
    if not case["velocity"] and hand.velocity < USUAL_VELOCITY[0]:
        speed = show(hand.velocity, kinds.VELOCITY, 2)
        yield Notice("unusual", f"The liquid runs at only {speed}. Check the flow and the pipe size, and their units.")
    if si.exceeds(_SHORTEST, length := sum(section.length for section in hand.sections)):
        yield Notice("unusual", f"The line is only {show(length, kinds.LENGTH)} long. Give all of it, to the source.")
    if si.exceeds(hand.start - duty.charge.pressure, 5 * si.PSI):
        gap = show(hand.start - duty.charge.pressure, kinds.DIFFERENCE)
        yield Notice(
            "precharge_low", f"The precharge is {gap} under the flow pressure; the guide allows 5 psi at most."
        )
    elif duty.charge.pressure > hand.start:
        words = (
            f"The precharge is above the flow pressure, so the {duty.service.separator} sits on its seat until a surge."
        )
        yield Notice("precharge_high", words)
    yield from liquid_warnings(case, line.lowest_steady())


def _bare_room(duty: Surge) -> float:
    """How far the bare line may swing about its shut-in pressure."""
    line = duty.line
    return min(duty.limit - line.shut_in, line.shut_in - line.vapor_pressure - max(line.heads))


def _closure_words(time: float) -> str:
    """Both times, rounded up: an actuator is set by its stroke, which is the longer."""
    closing = float(figure(time, 3, up=True, group=""))
    stroke = figure(closing / EFFECTIVE_SHARE, 3, up=True, group="")
    return f"a valve stroke of {stroke} s (a closing time of {closing:g} s)"


def _rebound_words(duty: Surge, run: Run) -> str:
    line = duty.line
    # After an even closure the line swings by at most Michaud's 2·ρ·L·V/t about the shut-in pressure.
    room = line.shut_in - max(duty.charge.pressure, line.vapor_pressure + max(line.heads))
    cure = "a lower precharge if the maker allows it"
    bare_room = _bare_room(duty)
    if max(room, bare_room) > 0:
        time = 2 * line.inertance * line.flow / max(room, bare_room)
        needless = ", which needs no vessel" if bare_room >= room else ""
        cure = f"{_closure_words(1.02 * time)} or more{needless}; or {cure}"
    empties = f"the {duty.service.separator} empties and " if run.lowest < duty.charge.pressure else ""
    return f"On the rebound {empties}the line falls to vapor pressure; the cavity may slam shut. The cure is {cure}."


def remedies(duty: Surge, requirement: Requirement) -> Iterator[Remedy | None]:
    """A higher limit, a slower valve, or a precharge nearer the shut-in pressure."""
    line = duty.line
    yield higher_limit(duty.case, requirement, line.shut_in)
    slow = 2 * line.inertance * line.flow / (duty.limit - line.shut_in)
    start = duty.closure.closing_time
    ladder = [time for factor in (0.3, 0.6, 1.1, 2, 5, 15) if start < (time := slow * factor) <= 3600]
    yield first_that_works(
        duty.case, lambda time: f"With {_closure_words(time)}", "closing_time", kinds.TIME, start, ladder, _TIMES
    )
    for share in (0.5, 0.9) if line.shut_in - duty.charge.pressure > 10 * si.PSI else ():
        precharge = duty.show.typed(
            duty.charge.pressure + share * (line.shut_in - duty.charge.pressure), kinds.PRESSURE, 3
        )
        lead = f"With a precharge of {precharge}, nearer the shut-in pressure"
        if remedy := try_change(duty.case, lead, {"precharge": precharge}):
            yield remedy
            break


def explore(duty: Surge) -> list[Block]:
    """The pick across closing times and limits, and the valve that would make the vessel needless."""
    case, line = duty.case, duty.line

    room = _bare_room(duty)
    slow = max(2 * line.inertance * line.flow / (room if room > 0 else duty.limit - line.shut_in), 2 * line.travel_time)
    times = sorted({0.0, duty.closure.closing_time, *(float(f"{slow * share:.2g}") for share in (0.2, 0.5, 0.8, 1.2))})
    limits = [line.shut_in + (duty.limit - line.shut_in) * factor for factor in (0.5, 1, 1.5, 2, 3, 5)]
    blocks: list[Block] = [
        what_if(
            case,
            "Closing time",
            "closing_time",
            kinds.TIME,
            times,
            _TIMES,
            ("Unprotected,\nsimulated", "simulated_unprotected_pressure"),
        ),
        what_if(case, "Limit", "max_pressure", kinds.PRESSURE, limits),
    ]
    if not duty.safe_bare(ValveClosure(line, 0)) and duty.safe_bare(ValveClosure(line, 1.5 * slow)):
        least = boundary(lambda time: duty.safe_bare(ValveClosure(line, time)), 0, 1.5 * slow, 8) * 1.02
        blocks.insert(0, Notes("", [f"By simulation, no vessel is needed from {_closure_words(least)} up."]))
    return blocks
