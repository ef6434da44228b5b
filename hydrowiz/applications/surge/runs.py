"""Run one closure of one line, with any vessel, on a grid of a chosen fineness."""

from __future__ import annotations

import math
from threading import Event

from hydrowiz.applications.surge.line import AT_VALVE, VESSEL, Closure, Line, network_of
from hydrowiz.transient import FirstSurge, GasVessel, Liquid, Pipe, Simulator, StopRule, Transient

# A grid's level counts from 0, and each level halves the time step.
FINE, FINEST = 2, 3
STEPS_A_PERIOD = 48  # at level 0, through one natural period of the line with its vessel
LONGEST_RUN = 1200  # steps that a run at level 0 is expected to take, at most
MAX_STEPS = 40 * LONGEST_RUN  # at level 0; a run that takes more proves nothing


class ClosureRuns:
    """Chooses a grid for each run, to suit the vessel."""

    def __init__(self, line: Line, pipe: Pipe, closure: Closure, cancel: Event | None) -> None:
        self.line = line
        self.closure = closure
        liquid = Liquid(line.density, line.vapor_pressure)
        self.simulator = Simulator(network_of(line, pipe, closure), liquid, cancel)
        self.round_trip = 2 * self.simulator.travel_time
        self.is_uniform = line.is_uniform
        self._is_plain = self.is_uniform and not pipe.profile
        # Friction against the Joukowsky rise gives the time that a long line takes to pack.
        self._packing_time = (line.shut_in - line.flow_pressure) * self.simulator.compliance / line.flow
        self._first_peaks: dict[tuple[GasVessel | None, int], float] = {}
        self._grids: dict[GasVessel | None, tuple[float, float]] = {}

    def period(self, vessel: GasVessel | None) -> float:
        """The natural period of the line with this vessel at the shut-in pressure, or a little more."""
        return self._times(vessel)[0]

    def duration(self, vessel: GasVessel | None) -> float:
        """About how long the closure, the filling of the vessel and its draining take, with one swing after them."""
        return self._times(vessel)[1]

    def _times(self, vessel: GasVessel | None) -> tuple[float, float]:
        line, simulator = self.line, self.simulator
        cushion = filling = 0.0  # the gas's compliance at rest, and the time to fill it from the flow pressure to there
        if vessel:
            gas, rest = vessel.gas, max(line.shut_in, vessel.gas.pressure)
            share = gas.share_at(rest)
            cushion = vessel.volume * share / (gas.exponent * rest)
            filling = vessel.volume * (gas.share - share) / line.flow
        period = 2 * math.pi * math.sqrt(simulator.inertance * (simulator.compliance + cushion))
        duration = self.closure.time + 2 * (self._packing_time + filling) + period
        if vessel and not line.has_check_valve:
            # A loss k·q² lets a surplus volume V out of a cushion of compliance C in 2·√(k·C·V).
            surplus = line.flow * period / (2 * math.pi)
            duration += 2 * math.sqrt(vessel.resistances(line.density)[1] * cushion * surplus)
        return period, duration

    def grid(self, vessel: GasVessel | None, level: int) -> tuple[int, float]:
        """The reaches, and the least step.

        A line that is very short for its event would take too many steps even on one reach. Its wave is then slowed,
        which keeps the liquid's inertia but softens any sudden stop. `ClosureRuns.is_slowed` tells of that.
        """
        if vessel not in self._grids:
            travel, (period, duration) = self.simulator.travel_time, self._times(vessel)
            wanted = max(STEPS_A_PERIOD * travel / period, 1 if self._is_plain and not self.line.has_check_valve else 3)
            if vessel is None and not self._is_plain:
                wanted *= 2  # a bare line's waves are sharp, and meet again wherever it changes
            longest = LONGEST_RUN * (2 if vessel is None else 1)
            self._grids[vessel] = math.ceil(wanted), (duration + 3 * period) / longest
        reaches, least_step = self._grids[vessel]
        reaches, least_step = reaches * 2**level, least_step / 2**level
        affordable = self.simulator.travel_time / least_step
        if affordable >= 0.75:
            return min(reaches, round(affordable)), 0.0
        return 1, self.simulator.travel_time * 2 ** math.ceil(-math.log2(affordable) - 0.5)

    def is_slowed(self, run: Transient) -> bool:
        """Whether the run's wave took longer over the line than the true one does."""
        return run.step > 1.5 * math.sqrt(self.simulator.inertance * self.simulator.compliance)

    def run(self, rule: StopRule, vessel: GasVessel | None, level: int, *probes: str) -> Transient:
        """The closure until the rule ends it, with the histories of the parts that `probes` names."""
        reaches, least_step = self.grid(vessel, level)
        return self.simulator.run(
            rule,
            added={VESSEL: vessel} if vessel else None,
            reaches=reaches,
            least_step=least_step,
            max_steps=MAX_STEPS * 2**level,
            probes=probes,
        )

    @property
    def first_surge(self) -> FirstSurge:
        """The rule that ends a run with the first surge."""
        return FirstSurge(AT_VALVE, self.line.shut_in)

    def first_peak(self, vessel: GasVessel | None, level: int) -> float:
        """The highest pressure at the valve through the first surge."""
        if (vessel, level) not in self._first_peaks:
            run = self.run(self.first_surge, vessel, level)
            jolt = self.first_jolt(vessel) if self.is_sudden(run) else 0.0
            self._first_peaks[vessel, level] = max(run.pressure_range(AT_VALVE)[1], jolt)
        return self._first_peaks[vessel, level]

    def is_sudden(self, run: Transient) -> bool:
        """Whether the valve shuts too quickly for the run's grid to follow."""
        return self.closure.time < 4 * run.step

    def first_jolt(self, vessel: GasVessel | None) -> float:
        """The pressure as a quick valve shuts, with the flow turning into the port and the gas not yet risen.

        A merged or slowed reach softens that instant, so it is also worked out on the true pipe. Through a closure
        the wave reaches some way back along the line, and only the liquid that it has reached is being stopped.
        """
        line = self.line
        impedance = self._impedance_within(self.closure.time / 2)
        bare = line.flow_pressure + impedance * line.flow
        if vessel is None:
            return bare
        drive, port = max(bare - vessel.gas.pressure, 0.0), vessel.resistances(line.density)[0]
        return bare - impedance * 2 * drive / (impedance + math.sqrt(impedance**2 + 4 * port * drive))

    def _impedance_within(self, seconds: float) -> float:
        """The inertance that a wave passes in this time, over that time: ρ·a/A, or Michaud's 2·ρ·L/(A·t)."""
        if not seconds:
            return self.line.impedance
        inertance, left = 0.0, seconds
        for section in self.line.sections:
            reached = min(section.length, left * section.wave_speed)
            inertance += self.line.density * reached / section.area
            left -= reached / section.wave_speed
            if reached < section.length:
                break
        return inertance / seconds
