"""From surge answers to a result."""

from __future__ import annotations

from collections.abc import Sequence

from hydrowiz.applications.common import sources
from hydrowiz.applications.surge import advice
from hydrowiz.applications.surge.duty import Surge
from hydrowiz.applications.surge.plots import plots
from hydrowiz.core.case import Case
from hydrowiz.core.result import Block, Notes, Notice, Solution, Value
from hydrowiz.sizing.outcome import no_vessel_needed, vessel_solution
from hydrowiz.sizing.presentation import DutyWords, Presentation
from hydrowiz.sizing.warnings import seat_warnings
from hydrowiz.units import kinds

WORDS = DutyWords(
    "surge vessel",
    (sources.FLEXICRAFT, sources.COOLPROP, sources.FLUIDS),
    data_sheet="F-801",
    tolerance="1 psi",
    mounting=("Put it upstream of the valve, within 6 ft (1.8 m) of it.",),
)


def solve(case: Case) -> Solution:
    """The hand method, the bare line, and the pick if one is needed."""
    duty = Surge(case)
    line, time = duty.line, duty.closure.closing_time
    values = duty.hand.values() | {
        "simulated_unprotected_pressure": Value("Unprotected peak, simulated", duty.bare.peak, kinds.PRESSURE),
        "shut_in_pressure": Value("Shut-in pressure", line.shut_in, kinds.PRESSURE),
        "critical_time": Value("Round trip of a wave, 2L/a", 2 * line.travel_time, kinds.TIME),
    }
    if time:
        values["effective_closing_time"] = Value("Closing time", time, kinds.TIME)
        values["instant_closure_peak"] = Value("Unprotected peak if shut at once", duty.instant_peak, kinds.PRESSURE)
    highest, trouble = duty.judge_bare(duty.closure)
    peak = highest if time else max(highest, values["unprotected_pressure"].si)
    told = Presentation(
        WORDS,
        values,
        f"Unprotected {duty.level(peak)}",
        lambda: _working(duty),
        plots=lambda choice: plots(duty, choice),
        what_if=lambda: advice.explore(duty),
        service_check=_service_check(duty),
    )
    if not duty.service.installed and not trouble:
        why = f"the bare line peaks at {duty.level(peak)} (limit {duty.level(duty.limit)}) and does not boil"
        return no_vessel_needed(case, told._replace(warnings=list(advice.warnings(duty, None))), why)
    proven = duty.least_volume()
    if proven is not None:
        values["proven_gas_volume"] = Value("Gas volume, by the proof", proven, kinds.NEED)
    sizing = duty.pick(max(duty.hand.volume, proven or 0))
    warnings = list(advice.warnings(duty, sizing.best))
    if sizing.best:
        warnings += seat_warnings(duty.service, sizing.best.choice, duty.hand.start, duty.show)
    if trouble and duty.bare.peak <= duty.limit:
        words = f"Without a vessel the first peak at the valve is within the limit, but {trouble}."
        warnings.insert(0, Notice("bare_line", words))
    told = told._replace(warnings=warnings, remedies=lambda: advice.remedies(duty, sizing.requirement))
    solution = vessel_solution(case, sizing, told)
    if line.lowest_steady() <= line.vapor_pressure:
        doubt = "But the liquid boils even in steady flow, and the proof takes the line as full. Mend that first."
        return solution._replace(result=solution.result._replace(verdict=f"{solution.result.verdict} {doubt}"))
    return solution


def _working(duty: Surge) -> Sequence[Block]:
    exponent = duty.charge.exponent
    gas = (
        f"an ideal gas at the exponent {exponent:g}"
        if exponent
        else "real nitrogen: adiabatic for the pressure, isothermal for the liquid taken in"
    )
    time = duty.closure.closing_time
    closes = f"falls evenly to zero in {duty.show(time, kinds.TIME)}" if time else "stops at once"
    notes = [
        f"The line is simulated by the method of characteristics. The flow {closes}, the line comes"
        f" to rest at {duty.level(duty.line.shut_in)}, and the gas is {gas}.",
        "The hand method takes the gas as nearly isothermal, and leaves out the work that the source does while"
        " the line packs. That is why the proof often asks for more.",
        "Left out: branches, a pump trip, check-valve slam, unsteady friction and dissolved gas.",
    ]
    return [duty.hand.working(), Notes("The proof", notes)]


def _service_check(duty: Surge) -> Sequence[str]:
    return (
        f"With the line flowing, the gauge should read about {duty.level(duty.hand.start)}: 3 to 5 psi (0.2 to"
        " 0.35 bar) over the isolated reading. It must not be more than 5 psi over the precharge at installation.",
        "If it does not rise, there is too much gas. With the line flowing, bleed until the gauge stops falling,"
        " reseal, and check again. Stop at once if the gauge does not fall.",
    )
