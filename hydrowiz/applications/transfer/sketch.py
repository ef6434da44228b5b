"""The transfer system from tank to tank, drawn from answers that may be half typed."""

from __future__ import annotations

from hydrowiz.applications.transfer.inputs import has_discharge, has_inlet
from hydrowiz.applications.transfer.keys import CYLINDERS, DIFFERENTIAL_PRESSURE, FLUID, PUMP_MODEL, SPEED
from hydrowiz.forms.view import CaseView
from hydrowiz.results.result import Result, Value
from hydrowiz.results.sketch import Sketch, SketchPart, joined

_SUPPLY_KEYS = ("fluid", "temperature_by", "temperature", "min_temperature", "max_temperature", "discharge.load_drawn")
_RECEIVER_KEYS = ("service", "equalizing_line", "cylinders", "tank_volume", "discharge.rise", "discharge.fill_style")
_PIPE_KEYS = ("discharge_by", "differential_pressure", "discharge.size", "discharge.length", "discharge.fittings")
_METER_KEYS = ("discharge.meter",)
_HOSE_KEYS = ("discharge.hose_size", "discharge.hose_length")
_VALVE_KEYS = ("discharge.globe_valves", "discharge.cv", "discharge.filler", "discharge.filler_size")


def sketch(case: CaseView, result: Result | None) -> Sketch:
    """The supply tank, the inlet, the pump with its bypass, the discharge line and what is filled."""
    supply = SketchPart("tank", case.words(FLUID), _SUPPLY_KEYS)
    setting = _shown(case, result, "bypass_setting")
    bypass = SketchPart("relief_valve", joined("bypass", setting, between=", "), ("bypass_setting",))
    parts = [supply, _inlet(case, result), _pump(case, result), bypass]
    return Sketch("", [*parts, *_discharge(case), _receiver(case, result)])


def _shown(case: CaseView, result: Result | None, key: str) -> str:
    found = result.values.get(key) if result else None
    return case.show(found.si, found.kind, 3) if found else ""


def _inlet(case: CaseView, result: Result | None) -> SketchPart:
    keys = ("inlet_by", "inlet")
    if not has_inlet(case):
        return SketchPart("pipe", keys=keys)
    boils = result and "vapor_fraction" in result.values and result.values["vapor_fraction"].si > 0
    needs = _shown(case, result, "required_height")
    label = joined(case.words("inlet.length"), case.words("inlet.size"))
    return SketchPart("pipe", label, keys, mark=f"boils; needs {needs} of height" if boils else "")


def _pump(case: CaseView, result: Result | None) -> SketchPart:
    pick = result.pick if result else None
    speed = pick.details["speed"] if pick else None
    label = pick.title if pick else case.words(PUMP_MODEL) or "pump"
    note = case.show(speed.si, speed.kind) if isinstance(speed, Value) else case.words(SPEED)
    return SketchPart(
        "pump", label, ("flow", "speed", "supply_frequency", "run_time", "pump_model", "model"), note=note
    )


def _discharge(case: CaseView) -> list[SketchPart]:
    """The pipe, then each part that is given. The pipe stands for the parts that are not."""
    if not has_discharge(case):
        return [SketchPart("pipe", keys=_PIPE_KEYS)]
    hose = joined(case.words("discharge.hose_length"), case.words("discharge.hose_size"))
    optional = [
        SketchPart("meter", "meter", _METER_KEYS),
        SketchPart("hose", hose, _HOSE_KEYS),
        SketchPart("valve", keys=_VALVE_KEYS),
    ]
    given = [part for part in optional if any(case.peek(key) for key in part.keys)]
    absent_keys = [key for part in optional if part not in given for key in part.keys]
    pipe = joined(case.words("discharge.length"), case.words("discharge.size"), case.words(DIFFERENTIAL_PRESSURE))
    return [SketchPart("pipe", pipe, (*_PIPE_KEYS, *absent_keys)), *given]


def _receiver(case: CaseView, result: Result | None) -> SketchPart:
    cylinders = case.peek(CYLINDERS)
    label = "tank" if not cylinders else "cylinder" if cylinders == 1 else f"{cylinders} cylinders"
    delivered = _shown(case, result, "delivered_flow") if result and result.pick else ""
    return SketchPart("tank", label, _RECEIVER_KEYS, note=delivered)
