"""Lead on to the application that cures the cause, with the answers and the measurements carried over."""

from __future__ import annotations

from collections.abc import Mapping

from hydrowiz.applications.diagnose.causes import CAUSES
from hydrowiz.applications.diagnose.model import Findings
from hydrowiz.applications.diagnose.questions import CHECK_VALVE, has_line
from hydrowiz.applications.measured.logs import Log
from hydrowiz.applications.measured.trace import TRACE_KEYS
from hydrowiz.applications.questions import piping
from hydrowiz.applications.questions.keys import FLUID
from hydrowiz.forms.case import Case
from hydrowiz.physics.signals.findings import Swing
from hydrowiz.results.result import NextStep
from hydrowiz.units import kinds, si

_SITE = ("altitude", "atmospheric_pressure")
_LIQUID = ("fluid", "temperature", "specific_gravity", "bulk_modulus", "viscosity", "vapor_pressure")
_WALLS = ("elastic_modulus", "roughness")
_LIQUEFIED_GASES = ("propane", "butane", "ammonia", "carbon dioxide")
_WITH_THE_LOG = (*_LIQUID, *_SITE, *TRACE_KEYS, "wave_speed", "pipes")
# What to call the step to each application, and which answers it shares.
_TARGETS = {
    "surge": ("Surge", _WITH_THE_LOG),
    "trip": ("Pump trip", _WITH_THE_LOG),
    "pulsation": ("Pulsation", (*_LIQUID, *_SITE, "pipes")),
    "suction": ("Suction", (*_LIQUID, *_SITE, "pipes")),
    "thermal": ("Thermal", ("fluid", "specific_gravity", *_SITE, "pipes")),
    "expansion": ("Expansion", ("fluid", *_SITE)),
    "booster": ("Booster", _SITE),
    "precharge": ("Precharge", ("precharge", *_SITE)),
    "transfer": ("Transfer", ()),
}


def links_of(case: Case, findings: Findings) -> list[NextStep]:
    """A link for each cure of the likely cause, then for the first cure of each other cause."""
    diagnosis = findings.diagnosis
    names = [*diagnosis.cured_by]
    if "transfer" not in names:
        names += [name for code in diagnosis.others for name in CAUSES[code].applications[:1]]
    return [_link(case, findings, name) for name in dict.fromkeys(names)]


def _link(case: Case, findings: Findings, name: str) -> NextStep:
    (title, keys), kept = _TARGETS[name], case.kept()
    numbers = range(1, len(case.copies("pipes")) + 1) if "pipes" in keys else ()
    answers = {f"pipes.{n}.{key}": kept[key] for n in numbers for key in _WALLS if key in kept} | case.carried(*keys)
    answers = {key: text for key, text in answers.items() if name != "suction" or not key.endswith(".rise")}
    if name == "transfer":
        answers |= {"fluid": case[FLUID]} if case[FLUID] in _LIQUEFIED_GASES else {}
    elif "fluid" in keys:
        answers.setdefault("fluid", case[FLUID])
    log = findings.log
    measured = _measured(case, findings, log, name) if log else {}
    return NextStep(title, name, answers | measured, dict.fromkeys(measured, log.name) if log else {})


def _measured(case: Case, findings: Findings, log: Log, name: str) -> dict[str, str]:
    survey, worst = log.survey, log.survey.worst
    levels: Mapping[str, float] = {}
    if name == "surge" and worst and worst.direction > 0 and findings.diagnosis.cause != "pump_start":
        return _for_surge(case, findings, log, worst)
    if name == "trip" and worst and worst.direction < 0:
        return _of_wave(case, findings, worst, as_flow=True)
    if name == "pulsation" and survey.ripple:
        levels = {"pressure": survey.ripple.mean}
    elif name == "thermal" and survey.climb:
        levels = {"initial_pressure": survey.climb.low}
    elif name == "expansion" and survey.climb:
        levels = {"fill_pressure": survey.climb.low}
    elif name == "booster" and survey.cycling:
        levels = {"cut_in": survey.cycling.low, "cut_out": survey.cycling.high}
    return {key: _pressure_text(case, log.level(level)) for key, level in levels.items()}


def _pressure_text(case: Case, pressure: float) -> str:
    return case.show.typed(pressure, kinds.PRESSURE, 4)


def _for_surge(case: Case, findings: Findings, log: Log, swing: Swing) -> dict[str, str]:
    flowing, settled = log.level(swing.steady), log.level(swing.settled)
    answers = {"flow_pressure": _pressure_text(case, flowing)}
    if not case[CHECK_VALVE]:
        # The line settles at the source's pressure less the rise. Noise must not put that under the flowing pressure.
        rise = sum(pipe.rise for pipe in case.derived(piping.pipes_of)) if has_line(case) else 0.0
        margin = 1e-3 * flowing if rise else 0.0  # so that rounding cannot either
        answers["line_pressure"] = _pressure_text(
            case, max(settled, flowing + margin) + case.density() * si.GRAVITY * rise
        )
    return answers | _of_wave(case, findings, swing, as_flow=False)


def _of_wave(case: Case, findings: Findings, swing: Swing, *, as_flow: bool) -> dict[str, str]:
    """The wave speed and the flow, but only where sizing on them is safe.

    A slow wave from air that may be vented, or a jump that was cut short, would make the vessel too small.
    """
    wave, show, answers = findings.wave, case.show, {}
    if wave is None or not wave.is_as_computed:
        return {}
    speeds = [stretch.wave_speed for stretch in wave.line]
    if max(speeds) < 1.15 * min(speeds):  # one speed will stand for every section
        answers["wave_speed"] = show.typed(wave.speed, kinds.VELOCITY, 4)
    if wave.velocity and swing.jump_is_whole:
        if as_flow:
            answers["flow"] = show.typed(wave.velocity * wave.line[0].area, kinds.FLOW, 4)
        else:
            answers["velocity"] = show.typed(wave.velocity, kinds.VELOCITY, 4)
    return answers
