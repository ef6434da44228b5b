"""Put the symptom, the log and the line together."""

from __future__ import annotations

from typing import NamedTuple

from hydrowiz.applications.common.logs import Log, log_of
from hydrowiz.applications.diagnose import reasoning
from hydrowiz.applications.diagnose.causes import Diagnosis
from hydrowiz.applications.diagnose.measurements import Gas, Wave, gas_of, wave_of
from hydrowiz.applications.diagnose.symptoms import by_symptom
from hydrowiz.core.case import Case


class Findings(NamedTuple):
    """The diagnosis and what was measured. `overruled` is the symptom's cause, if the log shows another."""

    diagnosis: Diagnosis
    log: Log | None = None
    wave: Wave | None = None
    gas: Gas | None = None
    overruled: str | None = None


def findings_of(case: Case) -> Findings:
    """Everything that the answers tell."""
    symptom, log = by_symptom(case), log_of(case)
    trace = reasoning.by_trace(case, log) if log else None
    wave, gas = (wave_of(case, log), gas_of(case, log)) if log else (None, None)
    overruled = symptom.cause if symptom and reasoning.disagree(symptom, trace) else None
    diagnosis = reasoning.combined(symptom, trace)
    if gas and gas.is_lost:
        diagnosis = diagnosis._replace(others=["lost_charge", *diagnosis.others])
    elif gas and gas.expected and trace and diagnosis.cause == "lost_charge":
        diagnosis, overruled = trace, "lost_charge"  # the gas was measured, and it is there
    return Findings(reasoning.tidied(diagnosis), log, wave, gas, overruled)
