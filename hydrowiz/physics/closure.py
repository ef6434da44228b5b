"""Choose grids for a closure, and refine them until a question about it is settled."""

from __future__ import annotations

import math
from collections.abc import Callable

from hydrowiz.physics.gas import GasCurve
from hydrowiz.physics.line import Grid, Pipeline
from hydrowiz.physics.transient import Run, Vessel, simulate

STEPS = 24  # through the first surge on the coarsest grid; each level doubles it
FINEST = 3
MAX_STEPS = 4000
RINGING = 10  # round trips of a wave for which a bare line of unequal sections is followed once the valve is shut


class ValveClosure:
    """One valve closure on one line. Runs are kept, since many models share a volume."""

    def __init__(self, line: Pipeline, closing_time: float) -> None:
        self.line = line
        self.closing_time = closing_time
        self._runs: dict[tuple[Vessel | None, int, bool], Run] = {}
        self._travel = math.sqrt(line.inertance * line.compliance)
        # Friction against the Joukowsky rise: the number of crossings that the line takes to pack.
        self._packing = (line.shut_in - line.flow_pressure) * self._travel / (line.inertance * line.flow)

    def duration(self, vessel: Vessel | None) -> float:
        """About how long the first surge takes."""
        line = self.line
        time = self.closing_time + self._travel * (4 + self._packing)
        if vessel:
            gas_curve = vessel.gas_curve
            share = gas_curve.share_at(max(line.shut_in, gas_curve.pressure))
            compliance = vessel.volume * share / (gas_curve.exponent * max(line.shut_in, gas_curve.pressure))
            time += math.pi / 2 * math.sqrt(line.inertance * compliance)
            time += 1.5 * vessel.volume * (gas_curve.share - share) / line.flow
        return time

    def grid(self, vessel: Vessel | None, level: int) -> Grid:
        """A grid that takes about STEPS·2^level steps through the first surge."""
        step = self.duration(vessel) / STEPS
        reaches = self._travel / step
        if reaches > 0.5 and not self.line.uniform:
            reaches *= 1.5
        reaches *= 2**level
        if reaches < 0.6:
            return self.line.grid(1, step / 2**level)
        return self.line.grid(math.ceil(reaches))

    def run(self, vessel: Vessel | None, level: int, *, rebound: bool = False) -> Run:
        """The closure on the grid of `level`. A run that meets the bound on its steps is tried on coarser ones."""
        known = self._runs.get((vessel, level, True)) or self._runs.get((vessel, level, rebound))
        if known:
            return known
        for coarser in range(level, level - 6, -2):
            steps = min(12 * STEPS * 2**level, MAX_STEPS)
            run = simulate(self.line, self.grid(vessel, coarser), self.closing_time, vessel, steps, rebound=rebound)
            if run.finished:
                break
        self._runs[vessel, level, rebound] = run
        return run

    def ringing(self, level: int) -> Run:
        """The bare line, on past its first surge.

        Each change of section reflects part of a wave, and the parts meet again later at well over the first peak.
        A uniform line has no such parts, and a closure that is slow for its line leaves little to reflect.
        """
        crossings = self.closing_time / self._travel + 2 * RINGING
        most = 32 if len(self.line.times) <= 33 else 20  # with more sections than reaches, only their blend is seen
        reaches = min(int(math.sqrt(20_000 / crossings)), most)
        if self.line.uniform or reaches < 8 or self._packing > RINGING:
            return self.run(None, level, rebound=True)
        grid = self.line.grid(reaches)
        return simulate(
            self.line, grid, self.closing_time, None, MAX_STEPS, rebound=True, until=crossings * self._travel
        )

    def trace(self, vessel: Vessel | None, until: float) -> Run:
        """A run to `until` seconds, fine enough to plot."""
        for level in range(2, -4, -1):
            grid = self.grid(vessel, level)
            if until / grid.step <= min(MAX_STEPS, 30_000 / len(grid.vapor_pressures)):
                break
        return simulate(self.line, grid, self.closing_time, vessel, MAX_STEPS, until=until)

    def refine_until_decided(
        self,
        vessel: Vessel | None,
        figure: Callable[[Run], float],
        zero: float,
        limit: float,
        least_level: int,
        *,
        rebound: bool = False,
    ) -> tuple[Run, bool]:
        """Refine until `figure` is clearly on one side of `limit`: the last run, and whether it is under.

        The doubt is a share of the span from `zero` to `limit`, plus 1.5 × the change from the last grid. One
        that is still in doubt on the finest grid counts as over.
        """
        before = figure(self.run(vessel, least_level - 1)) if least_level else None
        for level in range(least_level, FINEST + 1):
            run = self.run(vessel, level, rebound=rebound and level == least_level)
            value = figure(run)
            doubt = (limit - zero) * (0.12, 0.02, 0.004, 0.0005)[level] + (
                0 if before is None else 1.5 * abs(value - before)
            )
            if not run.finished or abs(value - limit) > doubt:
                break
            before = value
        return run, run.finished and value + doubt < limit

    def least_volume(self, gas_curve: GasCurve, port: float, limit: float, bare_passes: bool) -> float | None:
        """The least gas volume above which every peak stays within `limit`; None if there is none."""
        line = self.line
        rest = max(line.shut_in, gas_curve.pressure)
        if limit <= rest:
            return None

        def excess(x: float, level: int = 1) -> float:
            run = self.run(Vessel(math.exp(x), gas_curve, port), level)
            return math.log(max(run.peak - rest, 1e-6 * (limit - rest)) / (limit - rest)) if run.finished else 1.0

        # Start from the volume that could take the column's whole energy between the shut-in pressure and the limit.
        work = (limit - rest) / 2 * (gas_curve.share_at(rest) - gas_curve.share_at(limit))
        x = start = math.log(line.inertance * line.flow**2 / 2 / work)
        good: tuple[float, float] | None = None
        bad: tuple[float, float] | None = None
        previous: tuple[float, float] | None = None
        for _ in range(24):
            y = excess(x)
            if y <= 0:
                good = x, y
            else:
                bad = x, y
            if good and (good[1] > -0.002 or (bad and good[0] - bad[0] < 0.004)) and (bad or not bare_passes):
                break
            # The rise falls about as the square root of the volume.
            slope = (y - previous[1]) / (x - previous[0]) if previous else -0.5
            previous = x, y
            move = -(y + 0.001) / min(slope, -0.05)
            if good and bad:
                inside = bad[0] < x + move < good[0] and abs(move) > 1e-4
                x = x + move if inside else (good[0] + bad[0]) / 2
            elif good:
                # Short strides where a small vessel may make a hump that the bare line does not have.
                x += max(min(move, -0.01), -0.9 if bare_passes else -2.0)
                if x < start - (6 if bare_passes else 14):
                    return 0.0 if bare_passes else math.exp(good[0])
            elif x > start + 7:
                return None
            else:
                x += min(max(move, 0.004), 2.0)
        # A finer grid finds a slightly higher peak, which the square-root rule turns into volume.
        return math.exp(good[0] + min(2 * max(excess(good[0], 2) + 0.001, 0), 0.1)) if good else None
