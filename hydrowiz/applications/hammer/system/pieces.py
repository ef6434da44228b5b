"""A piece of protection, and the least size of one that is no vessel."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple, TypeAlias, assert_never

from hydrowiz import transient
from hydrowiz.applications.hammer.system.places import Places
from hydrowiz.applications.hammer.system.problem import (
    AirValveRow,
    DeviceRow,
    OneWayTankRow,
    Problem,
    ReliefValveRow,
    SurgeTankRow,
    VesselRow,
)
from hydrowiz.equipment.vessels import Sizing
from hydrowiz.study.devices.air_valve import FittedAirValve
from hydrowiz.study.devices.one_way_tank import FittedOneWayTank
from hydrowiz.study.devices.relief_valve import FittedReliefValve
from hydrowiz.study.devices.surge_tank import FittedSurgeTank
from hydrowiz.study.event_set import EventSet
from hydrowiz.study.network_study import NetworkStudy
from hydrowiz.study.search import least_passing
from hydrowiz.study.system import Protection, Protector
from hydrowiz.units import si
from hydrowiz.units.display import figure

PlainRow: TypeAlias = AirValveRow | ReliefValveRow | SurgeTankRow | OneWayTankRow
KINDS = {
    VesselRow: "vessel",
    AirValveRow: "air valve",
    ReliefValveRow: "relief valve",
    SurgeTankRow: "surge tank",
    OneWayTankRow: "one-way tank",
}
OVER_SHUT_IN = 1.1  # a relief valve's setting, as a gauge pressure
_AIR_INLETS = (1, 2, 3, 4, 6, 8, 10, 12, 16)  # in inches, or in units of 25 mm
_AIR_OUTLETS = (0.1, 0.04, 0.02)  # of the inlet's bore: a narrower one shuts more gently
_TANK_HEIGHTS = (3.0, 6.0, 12.0, 1.5)  # m of liquid in a one-way tank
_WIDEST_TANK = 30.0  # m
_TOLERANCE = 0.02


class Piece(NamedTuple):
    """A device with its size. It `is_new` unless it is installed. A vessel that has been picked has its `sizing`.

    `asked` is the row before anything was found for it. A vessel that `is_rough` holds only the first swing.
    """

    row: DeviceRow
    protector: Protector
    is_new: bool = True
    sizing: Sizing | None = None
    asked: DeviceRow | None = None
    is_rough: bool = False

    @property
    def kind(self) -> str:
        """As the user types it."""
        return KINDS[type(self.row)]


def protection_of(pieces: Sequence[Piece]) -> Protection:
    """The pieces as a study takes them."""
    return tuple(piece.protector for piece in pieces)


class Plant(NamedTuple):
    """What every part of the search works on."""

    problem: Problem
    events: EventSet
    places: Places
    atmosphere: float
    bears_air: bool  # whether the liquid may be opened to the air

    def steady(self, node: str) -> float:
        """The pressure at a node as the system usually runs."""
        return self.events.main.simulator.steady.pressures[node]

    def is_under_pressure(self, node: str) -> bool:
        """Whether its steady pressure is over the atmosphere, as that of a new vessel or air valve must be."""
        return self.steady(node) > self.atmosphere

    def design_pressure(self, node: str) -> float:
        """What a device at a node must bear: the limit there, and the pumps against a shut valve."""
        return max(self.problem.nodes[node].high, self.places.dead_head(node))

    def least_steady(self, node: str) -> float:
        """The lowest from which any event begins."""
        return min(study.simulator.steady.pressures[node] for study in self.events.beginning.values())

    def elevation(self, node: str) -> float:
        """The height of a node."""
        return self.places.network.elevations[node]


def piece_of(plant: Plant, row: PlainRow, *, is_new: bool = True) -> Piece:
    """The device of a row that has all its figures."""
    air, floor = plant.atmosphere, plant.elevation(row.at)
    protector: Protector
    match row:
        case AirValveRow(_, at, inlet, outlet):
            assert inlet and outlet is not None
            stays_open = plant.events.sites[at].rest_pressure < air
            protector = FittedAirValve(transient.AirValve(at, inlet, outlet, air, stays_open=stays_open))
        case ReliefValveRow(_, at, setting, cv, opening_time):
            assert setting and cv
            protector = FittedReliefValve(transient.ReliefValve(at, setting, cv, opening_time, air))
        case SurgeTankRow(_, at, diameter, orifice, top):
            assert diameter
            area = math.pi / 4 * orifice**2 if orifice else math.inf
            rim = math.inf if top is None else top - floor
            protector = FittedSurgeTank(transient.SurgeTank(at, diameter, area, air), rim)
        case OneWayTankRow(_, at, diameter, level):
            assert diameter and level is not None
            protector = FittedOneWayTank(transient.OneWayTank(at, diameter, level - floor, air))
        case _:
            assert_never(row)
    return Piece(row, protector, is_new)


def scaled(plant: Plant, piece: Piece, share: float) -> Piece:
    """A device that is no vessel, with this share of its size."""
    row = piece.row
    assert not isinstance(row, VesselRow)
    if isinstance(row, AirValveRow):
        return piece_of(plant, row._replace(inlet=share * (row.inlet or 0)))
    if isinstance(row, ReliefValveRow):
        return piece_of(plant, row._replace(cv=share * (row.cv or 0)))
    return piece_of(plant, row._replace(diameter=share * (row.diameter or 0)))


class Sizes(NamedTuple):
    """The sizes in which a device can be had. `rows` gives the forms of the next size up that is made, best first."""

    least: float
    guess: float
    most: float
    rows: Callable[[float], Sequence[PlainRow]]


def _up(number: float, digits: int, unit: float = 1.0) -> float:
    return unit * float(figure(number / unit, digits, up=True, group=""))


def sizes_of(plant: Plant, row: PlainRow) -> Sizes:
    """For a row as it was typed, whose figures stay as they are."""
    around, is_metric = plant.places.surroundings(row.at), plant.problem.metric_drills
    length, gauge = (1.0, 0.01 * si.BAR) if is_metric else (si.FOOT, 0.1 * si.PSI)
    if isinstance(row, AirValveRow):
        inlets = [size * (0.025 if is_metric else si.INCH) for size in _AIR_INLETS]
        inlets = [inlet for inlet in inlets if inlet <= 1.05 * around.bore] or inlets[:1]

        def air_valves(size: float) -> list[PlainRow]:
            inlet = next((inlet for inlet in inlets if inlet >= size), inlets[-1])
            outlets = [share * inlet for share in _AIR_OUTLETS] if row.outlet is None else [row.outlet]
            return [row._replace(inlet=max(inlet, outlet), outlet=outlet) for outlet in outlets]

        return Sizes(inlets[0], around.bore / 5, inlets[-1], air_valves)
    if isinstance(row, ReliefValveRow):
        shut_in = max(plant.places.shut_in(row.at) - plant.atmosphere, 0.1 * si.BAR)
        setting = row.set_pressure or plant.atmosphere + gauge * math.ceil(OVER_SHUT_IN * shut_in / gauge - 1e-6)
        # The Cv that would pass the whole flow at its setting.
        whole = around.flow / si.GPM / math.sqrt((setting - plant.atmosphere) / si.PSI)
        return Sizes(whole / 200, whole / 2, 20 * whole, lambda cv: [row._replace(set_pressure=setting, cv=_up(cv, 3))])
    if isinstance(row, SurgeTankRow):
        return Sizes(
            around.bore, 5 * around.bore, _WIDEST_TANK, lambda size: [row._replace(diameter=_up(size, 2, length))]
        )
    head = (plant.least_steady(row.at) - plant.atmosphere) / (plant.problem.state.system.liquid.density * si.GRAVITY)
    heights = [height for height in _TANK_HEIGHTS if height < 0.9 * head] or [0.5 * head]
    levels = [plant.elevation(row.at) + height for height in heights] if row.level is None else [row.level]

    def tanks(size: float) -> list[PlainRow]:
        return [row._replace(diameter=_up(size, 2, length), level=level) for level in levels]

    return Sizes(around.bore, 5 * around.bore, _WIDEST_TANK / 3, tanks)


def least_plain(plant: Plant, study: NetworkStudy, row: PlainRow, slack: float = 1.0) -> Piece | None:
    """The least size that passes the study's screen, times the `slack`; None if none does."""
    sizes = sizes_of(plant, row)

    @cache
    def best(size: float) -> tuple[float, Piece]:
        tried = []
        for form in sizes.rows(size):
            piece = piece_of(plant, form)
            tried.append((study.screen((piece.protector,)).excess, piece))
            if tried[-1][0] <= 0:
                break
        return min(tried, key=lambda pair: pair[0])

    least = least_passing(lambda size: best(size)[0], sizes.least, sizes.most, sizes.guess, _TOLERANCE)
    if least is None:
        return None
    excess, roomier = best(min(slack * least, sizes.most))
    return roomier if excess <= 0 else best(least)[1]
