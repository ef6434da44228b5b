"""The warnings that hold for any vessel duty."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from hydrowiz.applications.vessel.duty import Duty, VesselBank
from hydrowiz.applications.vessel.pick import Trial
from hydrowiz.applications.vessel.questions import CRYOGENIC, temperature_span
from hydrowiz.core.catalog import BUILT_IN
from hydrowiz.core.result import Notice
from hydrowiz.units import kinds, si

THICKEST = 2160 * si.CENTISTOKE
PLASTIC = si.from_fahrenheit(140)
DERATING = si.from_fahrenheit(200)


def service_warnings(duty: Duty) -> Iterator[Notice]:
    """About the liquid and its temperature."""
    case, show = duty.case, duty.show
    coldest, hottest = temperature_span(case)
    if (viscosity := case.get("viscosity")) and viscosity > THICKEST:
        words = f"At {show(viscosity, kinds.VISCOSITY)} the liquid is past the guide's limit of 10,000 SSU (2,160 cSt)."
        yield Notice("viscous", f"{words} Ask the maker.")
    if si.exceeds(hottest, DERATING):
        words = (
            f"The catalog gives no derating with heat. Have the rating confirmed at {show(hottest, kinds.TEMPERATURE)}."
        )
        yield Notice("derating", words)
    if si.exceeds(hottest, PLASTIC) and any(e.value in ("pvc", "hdpe") for e in case.entries() if "material" in e.key):
        words = f"Plastic pipe is seldom rated above {show(PLASTIC, kinds.TEMPERATURE)}, and is far softer there."
        yield Notice("hot_plastic", f"{words} Check its rating.")
    if coldest < CRYOGENIC:
        words = "Nitrogen would condense at the liquid's temperature. Mount the unit on an uninsulated leg"
        yield Notice("cryogenic", f"{words}, and ask the maker.")
    if case.get("fluid") == "liquid oxygen":
        yield Notice("oxygen_service", "Oxygen service needs an oxygen-cleaned unit. Say so on the order.")
    if duty.separator == "bladder" and (coldest < si.from_celsius(-20) or hottest > si.from_celsius(80)):
        yield Notice("bladder_temperature", "Common rubbers serve from about -20 to 80 °C. Have the bladder confirmed.")


def special_connection(duty: Duty, unit: VesselBank) -> str:
    """The unit's connection in words, if it is not the model's standard one."""
    asked, model = duty.case["connection"], unit.model
    if (model.port and unit.port != model.port) or (asked and model.connection and asked != model.connection):
        return connection_words(duty, unit)
    return ""


def connection_words(duty: Duty, unit: VesselBank) -> str:
    """Size and type, as far as they are known."""
    style = duty.case["connection"] or (unit.model.connection if unit.port == unit.model.port else "")
    return f"{duty.size(unit.port) if unit.port else ''} {style}".strip()


def pick_warnings(duty: Duty, best: Trial, trials: Sequence[Trial]) -> Iterator[Notice]:
    """About the unit that is picked or installed."""
    unit, model, show = best.unit, best.unit.model, duty.show
    if duty.case.given("installed_model") and not duty.case.given("precharge"):
        yield Notice("precharge_assumed", "The ideal precharge is assumed. Measure what the unit holds, and give that.")
    if special := special_connection(duty, unit):
        standard = f"{duty.size(model.port) if model.port else ''} {model.connection}".strip()
        yield Notice("connection_on_request", f"A {special} connection is on request; the standard one is {standard}.")
    if unit.port and not model.port and not duty.case["connection_size"]:
        words = f"{model.title} lists no port, so {duty.size(unit.port)} is assumed. Order it at least that size."
        yield Notice("port_assumed", words)
    if model.catalog == BUILT_IN and model.name == "36":
        words = "The guide prints Model 36 with 50,000 in³ of gas, but its whole housing holds 13,119."
        yield Notice("catalog_misprint", f"{words} It is taken as 5,000 in³, with 3,000 of displacement.")
    if model.rating is None:
        words = f"Specify a rating of at least {duty.level(duty.nameplate())}."
        yield Notice("nominal_size", f"This is a nominal size from no maker's list. {words}")
    relief = duty.case.get("relief_pressure")
    if relief and best.proof and best.proof.peak > relief:
        yield Notice("relief_lifts", f"The peak passes the relief setting, {duty.level(relief)}: the valve will lift.")
    if model.weight:
        weight = unit.number * model.weight
        lighter = [
            (t.unit.number * t.unit.model.weight, t.unit) for t in trials if not t.faults and t.unit.model.weight
        ]
        least, other = min(lighter, key=lambda pair: pair[0], default=(weight, unit))
        if least < weight and other.number > unit.number:
            weights = f"{show(least, kinds.WEIGHT)} against {show(weight, kinds.WEIGHT)}"
            yield Notice("lighter_choice", f"{other.title} also fits, and weighs {weights}.")
    for end in duty.ambients.values():
        charge = duty.charge.at(end)
        at = f"At {show(end, kinds.TEMPERATURE)} ambient"
        if charge.pressure >= duty.seat_pressure > duty.charge.pressure:
            words = f"the precharge rises to {duty.level(charge.pressure)}, and the {duty.separator} sits on its seat"
            yield Notice(
                "ambient_seat", f"{at} {words}{duty.on_seat}. Shade the unit, or reset the charge with the season."
            )
    if stopped := next((t for t in (best, *trials) if any(f.code == "ambient_stop" for f in t.faults)), None):
        yield Notice("ambient_stop", f"{stopped.unit.title} {stopped.faults[-1].message}.")
