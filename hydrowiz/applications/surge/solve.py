"""From surge answers to a result."""

from __future__ import annotations

from hydrowiz.applications.surge.advice import explore
from hydrowiz.applications.surge.duty import Surge
from hydrowiz.applications.vessel.outcome import not_needed, vessel_result
from hydrowiz.core.case import Case
from hydrowiz.core.result import Notice, Result, Value
from hydrowiz.units import kinds


def solve(case: Case) -> Result:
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
    lead = f"Unprotected {duty.level(peak)}"
    if not case.given("installed_model") and not trouble:
        why = f"the bare line peaks at {duty.level(peak)} (limit {duty.level(duty.limit)}) and does not boil"
        return not_needed(duty, values, lead, why, lambda: explore(duty), plots=True)
    proven = duty.least_volume()
    if proven is not None:
        values["proven_gas_volume"] = Value("Gas volume, by the proof", proven, kinds.NEED)
        duty.design_volume = max(duty.hand_volume, proven)
    result = vessel_result(duty, values, lead, lambda: explore(duty))
    if trouble and duty.bare.peak <= duty.limit:
        words = f"Without a vessel the first peak at the valve is within the limit, but {trouble}."
        result = result._replace(warnings=[Notice("bare_line", words), *result.warnings])
    if line.lowest_steady() <= line.vapor_pressure:
        doubt = "But the liquid boils even in steady flow, and the proof takes the line as full. Mend that first."
        return result._replace(verdict=f"{result.verdict} {doubt}")
    return result
