"""What a user should know about a surge line, and about the unit on it."""

from __future__ import annotations

from collections.abc import Iterator

from hydrowiz.applications.hammer.advice import line_advice
from hydrowiz.applications.hammer.surge.hand import HandCalculation
from hydrowiz.applications.hammer.surge.inputs import SurgeInputs
from hydrowiz.applications.hammer.surge.keys import VELOCITY
from hydrowiz.applications.hammer.surge.line import AT_VALVE
from hydrowiz.applications.hammer.surge.model import BareLine, SurgePick, SurgePlant
from hydrowiz.applications.hammer.surge.questions import USUAL_VELOCITY, VALVE_CV
from hydrowiz.applications.hammer.surge.wording import checks_of, closure_words, failure_words, spot_words
from hydrowiz.applications.lines.pipe_notes import pipe_warnings
from hydrowiz.applications.questions.liquid import liquid_warnings
from hydrowiz.forms.case import Case
from hydrowiz.physics.pipes.valves import open_loss
from hydrowiz.results.result import Notice
from hydrowiz.study.system import name_of
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display

_SHORTEST = 9.8 * si.FOOT
_SLOW_RECOVERY = 60.0  # s


def line_warnings(case: Case, inputs: SurgeInputs, hand: HandCalculation) -> Iterator[Notice]:
    """About the answers themselves, whatever the result."""
    show, line = case.show, inputs.line
    friction = inputs.piping_friction
    if friction > 2 * line.loss and friction > line.loss + 5 * si.PSI:
        piping, given = show(friction, kinds.DIFFERENCE, 3), show(line.loss, kinds.DIFFERENCE, 3)
        yield Notice(
            "friction_mismatch",
            f"The piping loses about {piping}, but the pressures given allow {given}. If the source is really at"
            " a higher pressure, so is the surge: check the line pressure.",
        )
    if coefficients := case[VALVE_CV]:
        loss = open_loss(coefficients[0], line.flow, line.density)
        if loss > max(line.flow_pressure - line.outlet_pressure, 0) or coefficients[0] == 100:
            words = f"With a Cv of {coefficients[0]:g} the open valve alone loses {show(loss, kinds.DIFFERENCE, 3)}."
            yield Notice("unusual", f"{words} Check that the list holds Cv values, and not percentages.")
    if line.source == "displacement pump":
        yield Notice("displacement_pump", "Behind a displacement pump only the relief valve protects a shut line.")
    velocity_given = case.given(VELOCITY)
    fastest = max(line.flow / section.area for section in line.sections)
    if fastest > USUAL_VELOCITY[1] and not (velocity_given and hand.velocity > USUAL_VELOCITY[1]):
        speed = show(fastest, kinds.VELOCITY)
        yield Notice("unusual", f"{speed} in the pipe is unusual. Check the flow and the sizes.")
    if not velocity_given and hand.velocity < USUAL_VELOCITY[0]:
        speed = show(hand.velocity, kinds.VELOCITY, 2)
        yield Notice("unusual", f"The liquid runs at only {speed}. Check the flow and the pipe size, and their units.")
    if si.exceeds(_SHORTEST, line.length):
        length = show(line.length, kinds.LENGTH)
        yield Notice("unusual", f"The line is only {length} long. Give all of it, to the source.")
    yield from liquid_warnings(case, inputs.lowest_steady)
    yield from pipe_warnings(case)
    yield from line_advice(case)


def closure_warning(show: Display, plant: SurgePlant, instant_peak: float) -> Notice:
    """A result that relies on a slow valve says so, and what happens if the valve slams."""
    words = f"This relies on {closure_words(show, plant.closure)}"
    if len(plant.inputs.closures) > 1:
        words += ", the worst of the four types"
    if plant.closure.curve:
        words += f". That valve cuts the flow in its last {show(plant.closing_time, kinds.TIME, 2)}"
    return Notice("closing_time", f"{words}. Shut at once, the line peaks at {show(instant_peak, kinds.PRESSURE)}.")


def locked_in_warning(show: Display, pressure: float) -> Notice:
    """What the check valve leaves behind."""
    words = f"The check valve locks about {show(pressure, kinds.PRESSURE, 3)} into the line"
    return Notice("locked_in", f"{words}. That pressure stays until the valve opens again.")


def bare_line_warning(show: Display, inputs: SurgeInputs, bare: BareLine) -> Iterator[Notice]:
    """Why a vessel is needed, if the first peak does not show it."""
    lead = "Without a vessel the first peak at the valve is within the limit, but"
    if bare.by_hand and bare.by_hand.value.si > inputs.max_pressure:
        peak = show(bare.by_hand.value.si, kinds.PRESSURE)
        yield Notice("bare_line", f"{lead} the maker's formula gives {peak}.")
    elif bare.by_hand:
        yield Notice("bare_line", f"{lead} by the maker's formula the line can pull a vacuum on the rebound.")
    elif bare.verdict and not bare.verdict.passes:
        yield Notice("bare_line", f"{lead} the line {failure_words(show, inputs, bare.verdict)}.")


def unit_warnings(show: Display, inputs: SurgeInputs, pick: SurgePick) -> Iterator[Notice]:
    """About the pick, or the installed unit."""
    best, verdict, separator = pick.sizing.best, pick.verdict, inputs.service.separator
    if best is None or verdict is None or best.verification is None:
        return
    if verdict.boiled:
        empties = f"the {separator} empties and " if verdict.worst.run.record(name_of(0)).landing_flow else ""
        words = f"On the rebound {empties}the line pulls a vacuum and parts. The gap may then slam shut."
        yield Notice("rebound_vapor", words)
    if verdict.pressure_range(AT_VALVE)[1] <= inputs.max_pressure < verdict.margins["peak"].value:
        reached = spot_words(show, checks_of(show, inputs, verdict)["peak"])
        yield Notice("line_over_limit", f"The limit holds at the vessel, but the line reaches {reached}.")
    if pick.lands_on_seat:
        even = ", even with its orifice" if best.choice.return_orifice else ""
        words = f"The {separator} may land on its seat on the rebound{even}. The line stays within its bounds"
        yield Notice("lands_on_seat", f"{words}, but ask the maker whether the unit bears that often.")
    extra = best.verification.extra
    if (recovery := extra.get("recovery_time")) and recovery.si > _SLOW_RECOVERY:
        words = f"The vessel takes {show(recovery.si, kinds.TIME, 3)} to drain back through its orifice."
        yield Notice("slow_recovery", f"{words} Until then it has less room for another surge.")
    if locked_in := extra.get("locked_in_pressure"):
        yield locked_in_warning(show, locked_in.si)


def precharge_warnings(show: Display, inputs: SurgeInputs, precharge: float) -> Iterator[Notice]:
    """About a precharge that departs from the guide's rule. The proof has run it as it is."""
    separator, gap = inputs.service.separator, inputs.line.flow_pressure - precharge
    if si.exceeds(gap, 5 * si.PSI) and separator == "bellows":
        words = f"The precharge is {show(gap, kinds.DIFFERENCE)} under the flow pressure"
        yield Notice(
            "precharge_low", f"{words}. The maker's guide allows a bellows 5 psi at most, so have them confirm it."
        )
    elif gap < 0:
        words = f"The precharge is above the flow pressure, so the {separator} sits on its seat"
        yield Notice("precharge_high", f"{words} until a surge.")
