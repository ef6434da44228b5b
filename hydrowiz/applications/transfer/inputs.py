"""The answers of a transfer case, read once into typed inputs.

The units are the bulletin's: gpm, psi, ft, nominal inches, °F, rpm and minutes.
"""

from __future__ import annotations

import math
from typing import NamedTuple

from hydrowiz.applications.transfer import keys
from hydrowiz.applications.transfer.nameplate import Nameplate
from hydrowiz.applications.transfer.us_units import US
from hydrowiz.forms.case import Blocked, Case
from hydrowiz.forms.view import CaseView, Keyed
from hydrowiz.physics.pumps import transfer
from hydrowiz.units import si

SERVICE_LIMITS = {"bulk": 40, "delivery truck": 125, "metered": 75, "cylinders": 75}  # psi
MOST_CYLINDERS = 15
FITTINGS = {
    "elbow_90": "Elbow, 90°",
    "elbow_45": "Elbow, 45°",
    "gate_ball_or_plug_valve": "Ball, gate, plug valve",
    "globe_valve": "Globe valve",
    "angle_valve": "Angle valve",
    "swing_check_valve": "Swing check valve",
    "tee_branch": "Tee, through the branch",
    "tee_run": "Tee, straight through",
    "reducer_one_size": "Reducer, one size",
    "strainer_line_size": "Strainer, line size",
    "strainer_one_size_larger": "Strainer, a size larger",
    "strainer_smith_w": "Strainer, Smith type W",
    "excess_flow_valve_2in": "Excess-flow valve, 2 in",
    "excess_flow_valve_3in": "Excess-flow valve, 3 in",
    "excess_flow_valve_4in": "Excess-flow valve, 4 in",
    "internal_valve_2in_threaded": "Internal, 2 in threaded",
    "internal_valve_3in_threaded": "Internal, 3 in threaded",
    "internal_valve_3in_flanged": "Internal, 3 in flanged",
}


class FittedPipe(NamedTuple):
    """A pipe of one size, and how many of each fitting it has. Some of those may only be `assumed`.

    `lengths` has the length of straight pipe that loses as much as each kind of fitting, and the "pipe" itself.
    """

    size: float
    fittings: dict[str, int]
    lengths: dict[str, float]
    assumed: tuple[str, ...] = ()

    @property
    def equivalent_length(self) -> float:
        """Of the pipe and its fittings together."""
        return sum(self.lengths.values())


class InletParts(NamedTuple):
    """The line from the supply tank to the pump."""

    piping: FittedPipe
    cvs: tuple[float, ...]
    height: float | None  # of the tank's bottom over the pump, if it is known
    one_third_level: float  # over the tank's bottom; 0 unless the user counts on it


class DischargeParts(NamedTuple):
    """The line from the pump to the receiving tank. A part that is not fitted is None."""

    meter: float | None
    valves: tuple[float, ...]
    hose: float | None
    hose_length: float
    filler: str | None
    filler_size: float | None
    dip_tube: bool
    dip_tube_assumed: bool
    cvs: tuple[float, ...]
    piping: FittedPipe | None
    rise: float
    percent_drawn: float


class TransferInputs(NamedTuple):
    """A transfer case. At most one of `discharge` and `differential_pressure` is given."""

    fluid: str
    coldest: float
    hottest: float
    service: str
    flow: float | None
    equalized: bool
    speed: float | None
    hertz: int | None  # of the supply, if it is known
    run_minutes: float
    run_given: bool
    tank_gallons: float | None  # of the receiving tank, or of each cylinder
    pump: Nameplate | None
    adopted: str | None  # the model that is to be ordered, whichever is the smallest
    bypass_setting: float
    bypass_given: bool
    cylinders: int | None  # None unless the service is cylinders
    inlet: InletParts | None
    discharge: DischargeParts | None
    differential_pressure: float | None

    @property
    def fluids(self) -> tuple[str, ...]:
        """The pure fluids to run."""
        return pure_fluids(self.fluid)

    @property
    def tank_pressures(self) -> tuple[float, float]:
        """The lowest and the highest vapor pressure, in Pa."""
        ends = [transfer.saturated(fluid, degrees) for fluid in self.fluids for degrees in (self.coldest, self.hottest)]
        return min(end.vapor_pressure for end in ends) * si.PSI, max(end.vapor_pressure for end in ends) * si.PSI

    @property
    def has_discharge(self) -> bool:
        """Whether the discharge is known, so that a pump is picked."""
        return self.discharge is not None or self.differential_pressure is not None

    @property
    def pressure_limit(self) -> float:
        """The highest pressure at which a pump may work in this service."""
        limit = SERVICE_LIMITS[self.service]
        return min(limit, 50) if self.fluid == "co2" else limit

    @property
    def most_flow(self) -> float:
        """The most that the cylinders take together. A tank has no such limit."""
        return transfer.CYLINDER_FLOW * self.cylinders if self.cylinders else math.inf

    @property
    def bypass_is_fixed(self) -> bool:
        """Whether the bypass may not be lowered to suit a duty: the user set it, or cylinders need it."""
        return self.bypass_given or self.cylinders is not None

    def fill_minutes(self, flow: float) -> float | None:
        """How long this flow takes to fill the tank, or all the cylinders, if their volume is known."""
        if not self.tank_gallons or not flow:
            return None
        return transfer.FILLED_SHARE * self.tank_gallons * (self.cylinders or 1) / flow

    def longest_run(self, flow: float) -> float:
        """The longest unbroken run. Unless the user gave it, it lasts at least one fill at this flow."""
        return self.run_minutes if self.run_given else max(self.run_minutes, self.fill_minutes(flow) or 0)


def pure_fluids(fluid: str) -> tuple[str, ...]:
    """The fluids to run for `fluid`. For a mixture, each result is the worse of propane's and butane's."""
    return ("propane", "butane") if fluid == "lpg" else (fluid,)


def has_inlet(case: CaseView) -> bool:
    """Whether the inlet line is described."""
    return case.side("inlet_by") != "leave out"


def has_discharge(case: CaseView) -> bool:
    """Whether the discharge is described, by its parts or by a pressure."""
    return case.side("discharge_by") != "leave out"


def in_us_units(case: CaseView, key: Keyed[float | None]) -> float | None:
    """A quantity in US units, or None if it has no value."""
    value, reader = case[key], case.entry(key.key).question.reader
    assert reader and reader.kind
    return None if value is None else US.number(value, reader.kind)


def read_temperatures(case: CaseView) -> tuple[float, float]:
    """The lowest and the highest temperature."""
    answers = (in_us_units(case, key) for key in (keys.TEMPERATURE, keys.MIN_TEMPERATURE, keys.MAX_TEMPERATURE))
    given = [degrees for degrees in answers if degrees is not None]
    if not given:
        raise Blocked("temperature")
    return min(given), max(given)


def read_piping(side: CaseView) -> FittedPipe:
    """The pipe of the inlet or the discharge, from a view of that side."""
    counts = {name: count for name in FITTINGS if (count := side[keys.fitting(name)])}
    assumed = _usual_fittings(side) if side.scope == "inlet." else ()
    size, counts = side.need(keys.SIZE), counts | dict.fromkeys(assumed, 1)
    lengths = {name: count * (transfer.equivalent_length(name, size) or 0) for name, count in counts.items()}
    return FittedPipe(size, counts, {"pipe": in_us_units(side, keys.LENGTH) or 0.0} | lengths, assumed)


def _usual_fittings(inlet: CaseView) -> tuple[str, ...]:
    """The tank's valve and the strainer, which lose the most, unless a count of their kind is typed, even as 0."""
    typed = [name for name in FITTINGS if inlet.given(keys.fitting(name))]
    usual = []
    if not any(name.startswith(("excess_flow_valve", "internal_valve")) for name in typed):
        usual.append(f"excess_flow_valve_{min(max(math.ceil(inlet.need(keys.SIZE)), 2), 4)}in")
    has_its_own = inlet[keys.fitting("internal_valve_3in_flanged")]
    if not has_its_own and not any(name.startswith("strainer") for name in typed):
        usual.append("strainer_line_size")
    return tuple(usual)


def kind_of_fitting(name: str) -> str:
    """What an assumed fitting is called in a sentence."""
    return "strainer" if name.startswith("strainer") else "tank valve"


def _read_inlet(case: Case) -> InletParts:
    side = case.within("inlet.")
    return InletParts(
        piping=read_piping(side),
        cvs=tuple(side.get(keys.CV) or ()),
        height=in_us_units(side, keys.HEIGHT),
        one_third_level=in_us_units(side, keys.ONE_THIRD_LEVEL) or 0.0,
    )


def _read_discharge(case: Case) -> DischargeParts:
    side = case.within("discharge.")
    return DischargeParts(
        meter=side[keys.METER],
        valves=tuple(side.get(keys.GLOBE_VALVES) or ()),
        hose=side[keys.HOSE_SIZE],
        hose_length=in_us_units(side, keys.HOSE_LENGTH) or 0.0,
        filler=side[keys.FILLER],
        filler_size=side[keys.FILLER_SIZE],
        dip_tube=side[keys.FILLER] == "original" or side[keys.FILL_STYLE] == "dip tube",
        dip_tube_assumed=side[keys.FILL_STYLE] is not None and not side.given(keys.FILL_STYLE),
        cvs=tuple(side.get(keys.CV) or ()),
        piping=read_piping(side) if side[keys.SIZE] else None,
        rise=in_us_units(side, keys.RISE) or 0.0,
        percent_drawn=in_us_units(side, keys.LOAD_DRAWN) or 0.0,
    )


def read_inputs(case: Case) -> TransferInputs:
    """Every answer of a case that has no faults."""
    coldest, hottest = read_temperatures(case)
    return TransferInputs(
        fluid=case[keys.FLUID],
        coldest=coldest,
        hottest=hottest,
        service=case[keys.SERVICE],
        flow=in_us_units(case, keys.FLOW),
        equalized=case[keys.EQUALIZING_LINE],
        speed=in_us_units(case, keys.SPEED),
        hertz=int(supply.removesuffix(" Hz")) if (supply := case[keys.SUPPLY_FREQUENCY]) else None,
        run_minutes=round(case[keys.RUN_TIME] / si.MINUTE, 6),
        run_given=case.given(keys.RUN_TIME),
        tank_gallons=in_us_units(case, keys.TANK_VOLUME),
        pump=case[keys.PUMP_MODEL],
        adopted=case[keys.MODEL],
        bypass_setting=in_us_units(case, keys.BYPASS_SETTING) or 0.0,
        bypass_given=case.given(keys.BYPASS_SETTING),
        cylinders=case[keys.CYLINDERS],
        inlet=_read_inlet(case) if has_inlet(case) else None,
        discharge=_read_discharge(case) if case.side("discharge_by") == "parts" else None,
        differential_pressure=in_us_units(case, keys.DIFFERENTIAL_PRESSURE),
    )
