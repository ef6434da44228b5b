"""A main's trips and starts on the transient engine."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise
from threading import Event as Flag
from typing import NamedTuple

from hydrowiz import transient
from hydrowiz.applications.trip.grids import Cutter, Grid, trough
from hydrowiz.applications.trip.inputs import TripInputs
from hydrowiz.applications.trip.rising_main import AirValveSite, Place, RisingMain
from hydrowiz.physics.profile import Profile
from hydrowiz.transient import GasVessel, Simulator, StopRule, Transient

PUMP, DISCHARGE, VESSEL = "pump", "discharge", "vessel"
_OUTLET_SHARE = 0.01  # of the line's length that counts as the outlet
_TOO_LITTLE_TO_VENT = 100.0  # Pa over the atmosphere, at an air valve with the line at rest
_VACUUM_DOUBT = 0.2  # the share by which grids differ on the vacuum that the slam of an air valve brings
_STRETCHES = 48  # the engine is given the highest and lowest point in each; `Survey` then checks every point


class Event(NamedTuple):
    """What a run found. One that `boiled` ended there, so its peaks say nothing of what would follow."""

    pump_peak: float
    pump_lowest: float
    peak: Place
    lowest: Place
    section_peaks: Sequence[Place]  # one for each of the inputs' `weak_sections`
    least_gas: float
    most_gas: float
    hit_stop: bool
    boiled: bool
    finished: bool
    let_air_in: bool

    def worse(self, other: Event) -> Event:
        """The worse of two events in each figure."""
        return Event(
            pump_peak=max(self.pump_peak, other.pump_peak),
            pump_lowest=min(self.pump_lowest, other.pump_lowest),
            peak=max(self.peak, other.peak, key=_pressure),
            lowest=min(self.lowest, other.lowest, key=_pressure),
            section_peaks=[
                max(pair, key=_pressure) for pair in zip(self.section_peaks, other.section_peaks, strict=True)
            ],
            least_gas=min(self.least_gas, other.least_gas),
            most_gas=max(self.most_gas, other.most_gas),
            hit_stop=self.hit_stop or other.hit_stop,
            boiled=self.boiled or other.boiled,
            finished=self.finished and other.finished,
            let_air_in=self.let_air_in or other.let_air_in,
        )

    def with_grid_error(self, coarse: Event, approach: float) -> Event:
        """This event, each figure made worse by what a still finer grid would add to it.

        The error falls in step with the reach, so with a third of the `coarse` run's reach, half of their difference
        is still to come. A figure that improves on the finer grid is left as it is. So is a lowest pressure past the
        chainage `approach`, on the climb to the outlet, where it differs only because the grids' last nodes do.
        """
        if self.boiled or coarse.boiled:
            return self

        def raised(fine: float, rough: float) -> float:
            return fine + max(fine - rough, 0) / 2

        def lowered(fine: float, rough: float) -> float:
            return fine - max(rough - fine, 0) / 2

        lowest = self.lowest
        if lowest.chainage < approach:
            lowest = lowest._replace(pressure=lowered(lowest.pressure, coarse.lowest.pressure))
        return self._replace(
            peak=self.peak._replace(pressure=raised(self.peak.pressure, coarse.peak.pressure)),
            lowest=lowest,
            least_gas=lowered(self.least_gas, coarse.least_gas),
            most_gas=raised(self.most_gas, coarse.most_gas),
        )


def _pressure(place: Place) -> float:
    return place.pressure


class GradeLines(NamedTuple):
    """The highest and the lowest grade line of a run."""

    highest: Profile
    lowest: Profile


class Events:
    """Runs one main again and again. The engine's pipes are the stretches between its air valves."""

    def __init__(self, inputs: TripInputs, cancel: Flag | None = None) -> None:
        self.inputs = inputs
        self.main = main = inputs.main
        self._cancel = cancel
        self._is_thinned = len(main.profile.chainages) > 2 * _STRETCHES
        self.outline = main.profile.thinned(_STRETCHES) if self._is_thinned else main.profile
        valves = inputs.air_valves
        self._cuts = [main.profile.chainages[0], *(valve.chainage for valve in valves), main.profile.chainages[-1]]
        self._nodes = [DISCHARGE, *(f"summit {number}" for number in range(len(valves))), "outlet"]
        self._pipes = {
            f"pipe {number}": _pipe(main, self.outline, ends, cuts)
            for number, (ends, cuts) in enumerate(zip(pairwise(self._nodes), pairwise(self._cuts), strict=True))
        }
        self._starts = {name: main.distance_at(cut) for name, cut in zip(self._pipes, self._cuts, strict=False)}
        self._cutter = Cutter(inputs)
        self._travel_time = main.travel_time
        self._chainage_scale = main.profile.span / main.length
        self._simulators: dict[tuple[float | None, float | None], Simulator] = {}

    def trip(
        self,
        until: StopRule,
        grid: Grid,
        run_down: float,
        vessel: GasVessel | None = None,
        probes: Sequence[str] = (),
    ) -> Transient:
        """The power fails, and the pump falls to half its speed in `run_down`."""
        return self._run(self._simulator(run_down, None), until, grid, run_down, vessel, probes)

    def start(self, until: StopRule, grid: Grid, ramp: float, vessel: GasVessel | None = None) -> Transient:
        """The pump starts into the still, full line, and reaches its full speed in `ramp`."""
        return self._run(self._simulator(None, ramp), until, grid, ramp, vessel, ())

    def approach(self, grid: Grid, vessel: GasVessel | None) -> float:
        """The chainage at which the last reach of such a run begins, or a little before."""
        return self._cuts[-1] - 1.05 * self.main.profile.span / self._reaches(grid, vessel)

    def _reaches(self, grid: Grid, vessel: GasVessel | None) -> int:
        if vessel is None:
            return self._cutter.reaches(grid.reaches)
        enough = math.ceil(grid.steps_per_swing * self._travel_time / self.swing_time(vessel))
        return self._cutter.reaches(min(max(enough, grid.fewest_reaches), grid.reaches))

    def swing_time(self, vessel: GasVessel | None) -> float:
        """About how long one swing takes: the rigid column's period on the gas at rest, or the pipe's own."""
        ring = 4 * self._travel_time
        if vessel is None:
            return ring
        at_rest = self.inputs.rest_pressure
        gas = vessel.volume * min(vessel.gas.share_at(at_rest), 1.0)
        return math.hypot(ring, 2 * math.pi * math.sqrt(self.inputs.inertance * gas / vessel.gas.exponent / at_rest))

    def _run(
        self,
        simulator: Simulator,
        until: StopRule,
        grid: Grid,
        pump_time: float,
        vessel: GasVessel | None,
        probes: Sequence[str],
    ) -> Transient:
        reaches = self._reaches(grid, vessel)
        # Where the event is so slow that the column is rigid, the waves are slowed too. Powers of two share meshes.
        slowest = max(self.swing_time(vessel), pump_time) / grid.most_steps_per_swing
        least_step = 2.0 ** math.floor(math.log2(slowest))
        return simulator.run(
            until,
            added={VESSEL: vessel} if vessel else None,
            reaches=reaches,
            least_step=least_step if least_step * reaches > self._travel_time else 0.0,
            max_steps=100 * grid.most_steps_per_swing + 100_000,
            probes=probes,
            ahead_of_fronts=True,
        )

    def _simulator(self, run_down: float | None, ramp: float | None) -> Simulator:
        if (run_down, ramp) not in self._simulators:
            liquid = transient.Liquid(self.main.density, self.main.vapor_pressure)
            self._simulators[run_down, ramp] = Simulator(self._network(run_down, ramp), liquid, self._cancel)
        return self._simulators[run_down, ramp]

    def _network(self, run_down: float | None, ramp: float | None) -> transient.Network:
        main, inputs = self.main, self.inputs
        flow = main.flow if ramp is None else inputs.rest_flow
        pressures = {node: main.pressure_at(cut, flow) for node, cut in zip(self._nodes, self._cuts, strict=True)}
        elevations = {node: main.profile.elevation_at(cut) for node, cut in zip(self._nodes, self._cuts, strict=True)}
        # The sump's node lies under its surface, deep enough that a volatile liquid does not boil there.
        pressures["sump"] = main.atmosphere + main.vapor_pressure
        elevations["sump"] = main.suction_level - main.vapor_pressure / main.weight
        shutoff = main.weight * inputs.pump.shutoff_head
        devices: dict[str, transient.Device] = {
            "suction": transient.Reservoir("sump", pressures["sump"]),
            PUMP: transient.Pump("sump", DISCHARGE, shutoff, inputs.droop, run_down_time=run_down, start_time=ramp),
            "delivery": transient.Reservoir("outlet", pressures["outlet"], exempt=True),
        }
        for node, valve in zip(self._nodes[1:], inputs.air_valves, strict=False):
            devices[f"air valve at {node}"] = transient.AirValve(
                node, valve.inlet, valve.outlet, main.atmosphere, stays_open=stays_open(inputs, valve)
            )
        guess = transient.SteadyState(pressures, dict.fromkeys((PUMP, *self._pipes), flow))
        return transient.Network(elevations, self._pipes, devices, guess)

    def read(self, run: Transient, *, with_vessel: bool, every_point: bool = False) -> Event:
        """The figures of a run. A long profile is checked at its summits and low points, or at `every_point`."""
        peak, lowest = self._place(run.highest), self._place(run.lowest)
        weak, section_peaks = self.inputs.weak_sections, []
        if weak or (every_point and self._is_thinned):
            lines = self.grade_lines(run)
            highs, lows = self.inputs.survey.under(lines.highest), self.inputs.survey.under(lines.lowest)
            section_peaks = [highs.highest(section.start, section.end) for section in weak]
            peak = max(peak, highs.highest()._replace(time=peak.time), key=_pressure)
            lowest = min(lowest, lows.lowest()._replace(time=lowest.time), key=_pressure)
        vessel = run.vessel(VESSEL) if with_vessel else None
        pump_lowest, pump_peak = run.pressure_range(DISCHARGE)
        vapor = self.main.vapor_pressure
        doubt = _VACUUM_DOUBT * max(self.main.atmosphere - lowest.pressure, 0.0) if run.let_air_in else 0.0
        return Event(
            pump_peak,
            pump_lowest,
            peak,
            lowest._replace(pressure=max(lowest.pressure - doubt, vapor)),
            section_peaks,
            vessel.least_gas if vessel else 0.0,
            vessel.most_gas if vessel else 0.0,
            vessel.hit_stop if vessel else False,
            run.boiled or lowest.pressure <= vapor,
            run.finished,
            run.let_air_in,
        )

    def with_trough(self, event: Event, run: Transient, run_down: float, grid: Grid) -> Event:
        """The event of a vessel's trip, its lowest pressure less what may lie between two steps of a fine `grid`."""
        inputs = self.inputs
        # The check valve shuts no sooner than it would against a pressure that the vessel held level.
        closing_time = run_down * (math.sqrt(inputs.pump.shutoff_head / self.main.duty_head) - 1)
        doubt = trough(
            grid,
            inputs.service_pressure - event.pump_lowest,
            (self._cuts[-1] - event.lowest.chainage) / self.main.profile.span,
            closing_time / run.step if run_down else None,
            is_scattered=self._cutter.scatters_waves,
        )
        vapor = self.main.vapor_pressure
        lowest = max(event.lowest.pressure - doubt, vapor)
        return event._replace(lowest=event.lowest._replace(pressure=lowest), boiled=event.boiled or lowest <= vapor)

    def _place(self, extreme: transient.Extreme) -> Place:
        distance = self._starts[extreme.pipe] + extreme.distance
        return Place(extreme.pressure, self._cuts[0] + distance * self._chainage_scale, extreme.time)

    def grade_lines(self, run: Transient) -> GradeLines:
        """The envelope of a run, as levels on the profile's datum."""
        import numpy as np

        main = self.main
        chainages: list[float] = []
        highest: list[float] = []
        lowest: list[float] = []
        for name, cuts in zip(self._pipes, pairwise(self._cuts), strict=True):
            envelope, ground = run.envelope(name), _stretch(main, self.outline, cuts)
            along = cuts[0] + np.array(envelope.distances) * self._chainage_scale
            level = np.interp(along, ground.chainages, ground.elevations) - main.atmosphere / main.weight
            chainages += along.tolist()
            highest += (level + np.array(envelope.highest) / main.weight).tolist()
            lowest += (level + np.array(envelope.lowest) / main.weight).tolist()
        return GradeLines(Profile(chainages, highest), Profile(chainages, lowest))


def stays_open(inputs: TripInputs, valve: AirValveSite) -> bool:
    """Whether an air valve stands so high that the line at rest cannot drive its air out again."""
    main = inputs.main
    return main.pressure_at(valve.chainage, inputs.rest_flow) < main.atmosphere + _TOO_LITTLE_TO_VENT


def last_checked_chainage(profile: Profile) -> float:
    """Where the outlet begins. Past it the lowest pressure is checked only at the profile's own points."""
    return profile.chainages[-1] - profile.span * _OUTLET_SHARE


def _stretch(main: RisingMain, outline: Profile, cuts: tuple[float, float]) -> Profile:
    """The outline between two chainages, with the true elevation at each of them."""
    stretch = outline.between(*cuts)
    first, last = (main.profile.elevation_at(cut) for cut in cuts)
    return stretch._replace(elevations=[first, *stretch.elevations[1:-1], last])


def _pipe(main: RisingMain, outline: Profile, ends: tuple[str, str], cuts: tuple[float, float]) -> transient.Pipe:
    """The part of the main between two chainages. Its joints, and the outlet's edge, are checked too.

    So is the pipe right beside an air valve, which a front takes under the valve's own pressure for an instant.
    """
    scale, joints = main.length / main.profile.span, main.joints()
    sections = [
        section._replace(length=overlap * scale)
        for section, (start, end) in zip(main.sections, pairwise(joints), strict=True)
        if (overlap := min(end, cuts[1]) - max(start, cuts[0])) > 1e-9
    ]
    ground = _stretch(main, outline, cuts)
    outlet, beside = last_checked_chainage(main.profile), 1e-6 * main.profile.span
    valves = [cut for cut in cuts if joints[0] < cut < joints[-1]]
    checked = (*joints, outlet, *(valve + side for valve in valves for side in (-beside, beside)))
    inner = sorted({*ground.chainages[1:-1], *(chainage for chainage in checked if cuts[0] < chainage < cuts[1])})
    points = [((at - cuts[0]) * scale, ground.elevation_at(at)) for at in inner]
    return transient.Pipe(*ends, sections, points, max(cuts[1] - outlet, 0.0) * scale)
