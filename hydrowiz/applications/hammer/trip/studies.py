"""The studies of a main: its trips and its start. The engine's pipes are the stretches between its air valves."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections.abc import Sequence
from itertools import pairwise
from threading import Event as Flag

from hydrowiz import transient
from hydrowiz.applications.hammer.trip.inputs import RatedSection, TripInputs
from hydrowiz.applications.hammer.trip.rising_main import Place, RisingMain
from hydrowiz.applications.hammer.trip.steady import last_checked_chainage, stays_open, where
from hydrowiz.physics.pipes.profile import Profile
from hydrowiz.study.conditions import Ranges
from hydrowiz.study.devices.air_valve import FittedAirValve
from hydrowiz.study.fatigue import fatigue_limits
from hydrowiz.study.proof import Study
from hydrowiz.study.system import Event, Limits, Site, System
from hydrowiz.transient import Envelope, Extreme, Limit, Stretch
from hydrowiz.units.display import Display

PUMP, DISCHARGE = "pump", "discharge"


def trip(inputs: TripInputs, inertia: float) -> Event:
    """The power fails on a pump set of this inertia."""
    return Event(f"trip with {inertia} kg·m²", (transient.Trip(PUMP, inputs.pump.run_down(inertia)),))


def start(ramp: float) -> Event:
    """The pump starts into the still, full line."""
    return Event(f"start in {ramp} s", (transient.Start(PUMP, ramp),))


def bare_trips(inputs: TripInputs) -> list[Event]:
    """An estimated inertia is good to a factor of two, and more of it can raise the peak."""
    factors = (1,) if inputs.pump.inertia_is_given else (0.5, 1, 2)
    return [trip(inputs, factor * inputs.pump.inertia) for factor in factors]


def vessel_trips(inputs: TripInputs) -> list[Event]:
    """An estimated inertia must not shrink the vessel, but a pump that runs down can swing a small vessel harder."""
    factors = (1,) if inputs.pump.inertia_is_given else (0, 2, 1)
    return [trip(inputs, factor * inputs.pump.inertia) for factor in factors]


class Route:
    """A main as the engine's pipes and nodes, and the way back from those to its chainages.

    A trip must stay above the `troughs`, which leave a plastic pipe room for the peaks of the start.
    """

    def __init__(
        self, inputs: TripInputs, ranges: Ranges, show: Display, cancel: Flag | None, troughs: Sequence[Stretch] = ()
    ) -> None:
        self.inputs, self._ranges, self._show, self._cancel = inputs, ranges, show, cancel
        self.troughs = troughs
        main, chainages = inputs.main, inputs.main.profile.chainages
        self._cuts = [chainages[0], *(valve.chainage for valve in inputs.air_valves), chainages[-1]]
        self._nodes = [DISCHARGE, *(f"summit {number}" for number in range(len(inputs.air_valves))), "outlet"]
        self._scale = main.length / main.profile.span  # of pipe, for each metre of chainage
        self.pipes = {
            f"pipe {number}": _pipe(main, ends, cuts)
            for number, (ends, cuts) in enumerate(zip(pairwise(self._nodes), pairwise(self._cuts), strict=True))
        }
        self._starts = dict(zip(self.pipes, self._cuts, strict=False))

    def study(self, events: Sequence[Event], *, running: bool = True) -> Study:
        """Events that begin with the pump `running`, or at rest. A start may take the line anywhere but to boiling."""
        inputs, main = self.inputs, self.inputs.main
        flow = main.flow if running else inputs.rest_flow
        pressures = {node: main.pressure_at(cut, flow) for node, cut in zip(self._nodes, self._cuts, strict=True)}
        elevations = {node: main.profile.elevation_at(cut) for node, cut in zip(self._nodes, self._cuts, strict=True)}
        # A line that boils at rest on a hot day fails for that, and is still simulated.
        vapor = min(max(self._ranges.vapor_pressure, main.vapor_pressure), 0.999 * min(pressures.values()))
        # The sump's node lies under its surface, deep enough that a volatile liquid does not boil there.
        pressures["sump"], elevations["sump"] = main.atmosphere + vapor, main.suction_level - vapor / main.weight
        shutoff = main.weight * inputs.pump.shutoff_head
        curve = (0.0, shutoff), (main.flow, shutoff - inputs.droop * main.flow**2)
        devices: dict[str, transient.Device] = {
            "suction": transient.Reservoir("sump", pressures["sump"]),
            PUMP: transient.Pump("sump", DISCHARGE, curve, is_running=running),
            "delivery": transient.Reservoir("outlet", pressures["outlet"]),
        }
        steady = transient.SteadyState(pressures, dict.fromkeys((PUMP, *self.pipes), flow))
        site = Site(inputs.rest_pressure, rises=False) if running else Site(inputs.service_pressure, rises=True)
        network = transient.Network(elevations, self.pipes, devices, steady)
        system = System(network, transient.Liquid(main.density, vapor), {DISCHARGE: site})
        valves = tuple(
            FittedAirValve(
                transient.AirValve(
                    node, valve.inlet, valve.outlet, main.atmosphere, stays_open=stays_open(inputs, valve)
                )
            )
            for node, valve in zip(self._nodes[1:], inputs.air_valves, strict=False)
        )
        limits = self._limits(max(inputs.min_pressure, vapor) if running else vapor)
        if running and self.troughs:
            limits = {**limits, "fatigue_trough": Limit(False, -math.inf, self.troughs)}
        return Study(system, events, limits, self._ranges, valves, self._cancel)

    def _limits(self, least: float) -> Limits:
        """The outlet is exempt from the lowest pressure, but for its edge and any point of the profile past that."""
        inputs, chainages = self.inputs, self.inputs.main.profile.chainages
        edge = last_checked_chainage(inputs.main.profile)
        points = [edge, *chainages[bisect_right(chainages, edge) : -1]]
        outlet = self._stretches(edge, chainages[-1], -math.inf)
        outlet += [stretch for point in points for stretch in self._stretches(point, point, least)]
        limits = {"lowest": Limit(False, least, outlet), "peak": Limit(True, inputs.max_pressure)}
        if weak := self._rated(inputs.weak_sections):
            limits["section_rating"] = Limit(True, math.inf, weak)
        return limits | fatigue_limits(self._rated(inputs.fatigue_sections))

    def _rated(self, sections: Sequence[RatedSection]) -> list[Stretch]:
        return [part for section in sections for part in self._stretches(section.start, section.end, section.rating)]

    def _stretches(self, start: float, end: float, pressure: float) -> list[Stretch]:
        return [
            Stretch(name, (max(start, first) - first) * self._scale, (min(end, last) - first) * self._scale, pressure)
            for name, (first, last) in zip(self.pipes, pairwise(self._cuts), strict=True)
            if start <= last and first <= end
        ]

    def place(self, extreme: Extreme) -> Place:
        """A pressure of the engine's, at its chainage."""
        return Place(extreme.pressure, self.chainage(extreme.pipe, extreme.distance), extreme.time)

    def chainage(self, pipe: str, distance: float) -> float:
        """That of a point of one of the engine's pipes."""
        return self._starts[pipe] + distance / self._scale

    def locate(self, extreme: Extreme) -> tuple[str, float]:
        """Its place in words, and its distance from the pump."""
        place = self.place(extreme)
        return where(self.inputs, place, self._show), self.inputs.main.distance_at(place.chainage)

    def grade_lines(self, envelopes: Sequence[Envelope]) -> tuple[Profile, Profile]:
        """The highest and the lowest grade line, as levels on the profile's datum, from each pipe's envelope."""
        main = self.inputs.main
        points = [
            (at, level + high / main.weight, level + low / main.weight)
            for first, envelope in zip(self._cuts, envelopes, strict=False)
            for distance, high, low in zip(*envelope, strict=True)
            for at in [first + distance / self._scale]
            for level in [main.profile.elevation_at(at) - main.atmosphere / main.weight]
        ]
        chainages, highest, lowest = zip(*points, strict=True)
        return Profile(chainages, highest), Profile(chainages, lowest)


def _pipe(main: RisingMain, ends: tuple[str, str], cuts: tuple[float, float]) -> transient.Pipe:
    """The part of the main between two chainages."""
    scale = main.length / main.profile.span
    sections = [
        section._replace(length=overlap * scale)
        for section, (start, end) in zip(main.sections, pairwise(main.joints()), strict=True)
        if (overlap := min(end, cuts[1]) - max(start, cuts[0])) > 1e-9
    ]
    ground = main.profile.between(*cuts)
    inner = zip(ground.chainages[1:-1], ground.elevations[1:-1], strict=True)
    return transient.Pipe(*ends, sections, [((chainage - cuts[0]) * scale, elevation) for chainage, elevation in inner])
