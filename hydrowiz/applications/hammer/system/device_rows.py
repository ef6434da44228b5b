"""The rows of the table of devices, as typed data that suits the system's steady state."""

from __future__ import annotations

from hydrowiz.applications.hammer.orifice import AUTO
from hydrowiz.applications.hammer.system import questions as asked
from hydrowiz.applications.hammer.system.problem import (
    AirValveRow,
    DeviceRow,
    OneWayTankRow,
    ReliefValveRow,
    SurgeTankRow,
    VesselRow,
)
from hydrowiz.applications.hammer.system.steady import Settled
from hydrowiz.applications.hammer.system.tables import key_of
from hydrowiz.applications.questions import vessel
from hydrowiz.applications.questions.checks import need_above, need_under
from hydrowiz.applications.questions.keys import FLUID
from hydrowiz.applications.questions.liquid import VISCOSITY
from hydrowiz.equipment.requirement import Installed, Service
from hydrowiz.errors import InputError, quoted
from hydrowiz.forms.case import Case
from hydrowiz.forms.catalog import NAMEPLATE, USUAL_INTAKE, Model
from hydrowiz.forms.view import Keyed
from hydrowiz.study.conditions import Ranges
from hydrowiz.units import kinds, si


def _service_of(case: Case, separator: str, ranges: Ranges, settled: Settled) -> Service:
    """The surroundings of a new vessel with this separator."""
    wetted = case[vessel.WETTED_MATERIAL]
    return Service(
        [vessel.with_its_gas(case, model) for model in case.catalog.models(separator)],
        separator,
        ranges,
        *vessel.temperature_span(case),
        housing=case[vessel.HOUSING],
        atmosphere=case.atmosphere,
        connection=case[vessel.CONNECTION],
        code_stamp=case[vessel.CODE_STAMP],
        max_units=case[vessel.MAX_UNITS],
        fluid=case[FLUID],
        viscosity=case[VISCOSITY],
        has_pipe=True,
        plastic_pipe=any(pipe.wall.material and pipe.wall.material.is_plastic for pipe in settled.parts.pipes.values()),
        wetted=tuple(wetted or ()),
    )


def _air_service(case: Case, service: Service) -> Service | None:
    products = [vessel.with_its_gas(case, model) for model in case.catalog.models("none")]
    return (
        service._replace(products=products, separator="none") if products and not case.given(asked.SEPARATOR) else None
    )


def new_vessel(case: Case, ranges: Ranges, settled: Settled) -> VesselRow:
    """What to try at a site."""
    service = _service_of(case, case[asked.SEPARATOR], ranges, settled)
    return VesselRow("", "", service, air_service=_air_service(case, service))


def refuse_tank(settled: Settled, node: str, field: str) -> None:
    """Refuse a place for a device at which it could do nothing."""
    if settled.parts.nodes[node].level is not None:
        words = f"{quoted(node)} is a tank or a main, whose pressure no device can change. Name another node."
        raise InputError("contradiction", words, field)


def devices_of(case: Case, ranges: Ranges, settled: Settled) -> list[DeviceRow]:
    """Every device that the user has, or wants sized."""
    return [_device(case, row, ranges, settled) for row in case.copies("devices")]


def _device(case: Case, row: Case, ranges: Ranges, settled: Settled) -> DeviceRow:
    key, at, kind = key_of(row), row[asked.NODE], row[asked.KIND]
    refuse_tank(settled, at, f"{key}.at")
    head, elevation = settled.steady.heads[at], settled.parts.nodes[at].elevation
    pressure, there = case.atmosphere + case.density() * si.GRAVITY * (head - elevation), f"at {quoted(at)} in service"
    orifice = row[asked.ORIFICE]
    bore, checked = None if isinstance(orifice, str) else orifice, ""

    def typed(question: Keyed[float | None]) -> bool:
        nonlocal checked
        checked = f"{key}.{question.key}"
        return row[question] is not None

    try:
        if kind == asked.AIR_VALVE:
            checked = f"{key}.at"
            need_above(case, pressure, case.atmosphere, "the atmosphere", f"An air valve would stand open {there}.")
            return AirValveRow(key, at, row[asked.INLET], row[asked.OUTLET])
        if kind == asked.RELIEF_VALVE:
            if typed(asked.SET_PRESSURE):
                need_above(
                    case, row.need(asked.SET_PRESSURE), pressure, f"the pressure {there}", "It would never shut."
                )
            return ReliefValveRow(key, at, row[asked.SET_PRESSURE], row[asked.CV], row.need(asked.OPENING_TIME))
        if kind == asked.SURGE_TANK:
            if typed(asked.TOP):
                need_above(case, row.need(asked.TOP), head, f"the level {there}", "It would overflow.", kinds.LENGTH)
            return SurgeTankRow(key, at, row[asked.DIAMETER], bore, row[asked.TOP])
        if kind == asked.ONE_WAY_TANK:
            if typed(asked.TANK_LEVEL):
                level, cure = row.need(asked.TANK_LEVEL), "Give it on the elevations' datum."
                need_above(case, level, elevation, "the node's elevation", cure, kinds.LENGTH)
                if level >= head:
                    shown = case.show(head, kinds.LENGTH)
                    raise InputError(
                        "contradiction", f"The head {there} is {shown}, so the tank would drain. Lower it."
                    )
            return OneWayTankRow(key, at, row[asked.DIAMETER], row[asked.TANK_LEVEL])
        service = _vessel_service(case, row, ranges, settled)
        if not service.installed:
            checked, cure = f"{key}.at", f"That is the pressure {there}. Put the vessel at another node."
            need_above(case, pressure, case.atmosphere, "the atmosphere", cure)
        if typed(asked.PRECHARGE) and row[asked.ROW_SEPARATOR] == "none":
            need_under(case, row.need(asked.PRECHARGE), pressure, f"the pressure {there}", "Its air would escape.")
    except InputError as fault:
        raise fault.at(checked) from None
    return VesselRow(
        *(key, at, service, row[asked.PRECHARGE], row[asked.LIQUID_LEVEL], bore),
        searches_orifice=orifice == AUTO or (orifice is None and not service.installed),
        throttles=row[asked.THROTTLES],
        air_service=None if service.installed or row.given(asked.ROW_SEPARATOR) else _air_service(case, service),
    )


def _vessel_service(case: Case, row: Case, ranges: Ranges, settled: Settled) -> Service:
    separator = row.need(asked.ROW_SEPARATOR)
    service = _service_of(case, separator, ranges, settled)._replace(
        connection_size=row[asked.CONNECTION_SIZE], precharge_given=row[asked.PRECHARGE] is not None
    )
    if volume := row[asked.VOLUME]:
        plate = Model(NAMEPLATE, None, volume, USUAL_INTAKE[separator] * volume, separator=separator, catalog=NAMEPLATE)
        model = vessel.with_its_gas(case, plate)
    elif name := row[asked.MODEL]:
        model = next(model for model in service.products if model.name == name)
    else:
        return service
    as_found = ranges if case.given("charge_loss") else ranges._replace(charge_loss=0.0)
    return service._replace(installed=Installed(model, row.need(asked.COUNT)), ranges=as_found)
