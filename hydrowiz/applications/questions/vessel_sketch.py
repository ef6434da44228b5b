"""The vessel as a part of a duty's sketch."""

from __future__ import annotations

from hydrowiz.equipment.drill_sizes import drill_words
from hydrowiz.equipment.installed import INSTALLED_KEYS
from hydrowiz.equipment.keys import ADOPTION_KEYS
from hydrowiz.forms.view import CaseView
from hydrowiz.results.result import Result, Value
from hydrowiz.results.sketch import SketchPart

_KEYS = (
    *ADOPTION_KEYS,
    *INSTALLED_KEYS,
    *("separator", "precharge", "housing", "connection", "connection_size", "wetted_material", "code_stamp"),
    *("return_orifice", "inlet_loss", "polytropic_exponent"),
    *("max_units", "gas_temperature", "min_ambient", "max_ambient", "altitude", "atmospheric_pressure"),
    *("conditions", "charge_loss", "level_band"),
)


def vessel_part(case: CaseView, result: Result | None, name: str = "vessel") -> SketchPart:
    """The pick with its precharge, or just the `name` while there is none."""
    if result and result.status == "not_needed":
        return SketchPart("vessel", "not needed", _KEYS)
    if not result or not result.pick:
        return SketchPart("vessel", name, _KEYS)
    precharge = result.pick.details.get("precharge")
    charge = f", {case.show(precharge.si, precharge.kind)}" if isinstance(precharge, Value) else ""
    orifice = result.pick.details.get("return_orifice")
    note = f"{orifice.label.lower()} {drill_words(orifice.si, case.show)}" if isinstance(orifice, Value) else ""
    return SketchPart("vessel", result.pick.title + charge, _KEYS, note=note)
