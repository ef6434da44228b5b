"""The surge duty: every unit is simulated on the user's line."""

from __future__ import annotations

import math
from functools import cached_property

from hydrowiz.applications.common import vessel
from hydrowiz.applications.common.piping import pipes_of
from hydrowiz.applications.surge.hand import HandCalculation
from hydrowiz.applications.surge.questions import closing_time_of, rise_pressure, shut_in_of
from hydrowiz.core.case import Case
from hydrowiz.core.result import Value
from hydrowiz.physics.closure import ValveClosure
from hydrowiz.physics.gas import GasCurve
from hydrowiz.physics.line import Pipeline
from hydrowiz.physics.pipes import nominal_size, port_bore
from hydrowiz.physics.transient import Run, Vessel, first_jolt
from hydrowiz.sizing.requirement import Choice, Ports, Requirement, Search, Verification, peak_check, stop_check
from hydrowiz.sizing.vessels import Sizing, VesselPicker, first_port_that_passes
from hydrowiz.units import kinds

CLOSE_LEVEL = 2
_BOILS = "it can fall to vapor pressure on the rebound"


def line_of(case: Case, hand: HandCalculation) -> Pipeline:
    """The line, with its friction scaled so that the steady state gives the flow pressure."""
    wanted = max(case["line_pressure"] - case.derived(rise_pressure) - hand.start, 0)
    scale = wanted / sum(section.loss for section in hand.sections)
    return Pipeline(
        [section._replace(loss=section.loss * scale) for section in hand.sections],
        density=case.density(),
        flow=hand.flow,
        flow_pressure=hand.start,
        shut_in=max(shut_in_of(case), hand.start),
        vapor_pressure=case["vapor_pressure"],
        holds_flow=case["source"] == "displacement pump",
    )


class Surge:
    """A vessel at a closing valve."""

    def __init__(self, case: Case) -> None:
        self.case, self.show = case, case.show
        self.limit: float = case["max_pressure"]
        self.charge = vessel.charge_of(case, self.limit)
        self.service = vessel.service_of(case)
        self.hand = HandCalculation(case)
        self.line = line_of(case, self.hand)
        self.closure = ValveClosure(self.line, closing_time_of(case))
        self.bore = case.derived(pipes_of)[0].bore
        self.pipe_size = nominal_size(self.bore)
        self._loss: float = case["inlet_loss"] * case.density() / 2
        self._gas_curves: dict[tuple[float, bool], GasCurve] = {}

    def level(self, pressure: float) -> str:
        """A pressure in display units."""
        return self.show(pressure, kinds.PRESSURE)

    @cached_property
    def bare(self) -> Run:
        """The line without a vessel."""
        return self.closure.run(None, CLOSE_LEVEL)

    @cached_property
    def instant_peak(self) -> float:
        """The bare line's first peak if the valve shuts at once."""
        return ValveClosure(self.line, 0).run(None, CLOSE_LEVEL).peak

    def highest_along(self, run: Run) -> tuple[float, float]:
        """The highest pressure anywhere in the line, and its distance from the valve."""
        distances, pressures = self.line.along(run.highest_levels())
        return max(zip(pressures, distances, strict=True))

    def judge_bare(self, closure: ValveClosure) -> tuple[float, str]:
        """The highest pressure that was found anywhere in the bare line, and why it needs a vessel, if it does."""
        line, peak = self.line, closure.run(None, CLOSE_LEVEL).peak
        if closure.closing_time <= 2 * line.travel_time:
            rise = max(self.hand.rise, self.hand.joukowsky)
            if line.shut_in + rise > self.limit:
                return peak, f"the shut-in pressure plus the larger rise is {self.level(line.shut_in + rise)}"
            if line.shut_in - rise <= line.vapor_pressure:
                return peak, _BOILS
        if (
            peak > self.limit
            or not closure.refine_until_decided(None, lambda run: run.peak, line.shut_in, self.limit, CLOSE_LEVEL)[1]
        ):
            return peak, "the simulation cannot rule out that it passes the limit"
        run = closure.ringing(CLOSE_LEVEL)
        highest, distance = self.highest_along(run)
        if highest > self.limit:
            place = f"{self.show(distance, kinds.LENGTH)} upstream" if distance else "reflected waves meet later, and"
            return highest, f"{place} it reaches about {self.show(highest, kinds.PRESSURE, 3)}"
        # Sharp fronts can meet for less than a step of the grid, which then misses up to a quarter of the rise.
        doubt = min(0.25 * (highest - line.shut_in), 2 * (highest - peak)) if not line.uniform else 0
        if closure.closing_time < line.travel_time / 2 and highest + doubt > self.limit:
            return highest, "reflected waves meet later, and come too near the limit to be sure"
        boils = run.boiled or min(line.along(run.lowest_levels())[1]) <= line.vapor_pressure
        return max(peak, highest), _BOILS * boils

    def safe_bare(self, closure: ValveClosure) -> bool:
        """Whether the line without a vessel stays under the limit and above the vapor pressure, all along it."""
        return not self.judge_bare(closure)[1]

    def gas_curve(self, temperature: float, *, adiabatic: bool = True) -> GasCurve:
        """The gas at `temperature`, once the line is flowing."""
        key = temperature, adiabatic or bool(self.charge.exponent)
        if key not in self._gas_curves:
            charge = self.charge.at(temperature)
            working = max(self.hand.start, charge.pressure)
            self._gas_curves[key] = charge.gas_curve(working, max(self.limit, 1.05 * working), adiabatic=adiabatic)
        return self._gas_curves[key]

    def vessel(self, unit: Choice, temperature: float | None = None, *, adiabatic: bool = True) -> Vessel:
        """The unit as the simulation sees it. Rounding lets equal totals share their runs."""
        assert unit.port
        area = unit.number * math.pi / 4 * port_bore(unit.port) ** 2
        gas_curve = self.gas_curve(temperature or self.charge.temperature, adiabatic=adiabatic)
        return Vessel(round(unit.volume, 12), gas_curve, self._loss / area**2, round(unit.stop, 12))

    def least_volume(self) -> float | None:
        """The least gas volume above which all peaks pass with a full-bore port, at every gas temperature."""
        port = self._loss / (math.pi / 4 * self.bore**2) ** 2
        bare_passes = self.bare.peak <= self.limit
        volumes = [
            self.closure.least_volume(self.gas_curve(t), port, self.limit, bare_passes)
            for t in self.service.temperatures
        ]
        return None if None in volumes else max(volume or 0 for volume in volumes)

    def pick(self, min_size: float) -> Sizing:
        """The best unit, or the check of the installed one."""
        ports = Ports(self.pipe_size, widen=True)
        requirement = Requirement(self.service, self.charge, self.limit, min_size, self.hand.liquid, ports=ports)
        sizing = VesselPicker(requirement, self, settle=self._settle_port, cancel=self.case.cancel).pick()
        if (best := sizing.best) and best.verification:
            return sizing.with_verification(self._with_rebound(best.choice, best.verification))
        return sizing

    def _settle_port(self, search: Search) -> Choice:
        """A port whose first jolt passes the limit is not worth a simulation."""
        *narrower, widest = search.ports
        if not self.closure.closing_time:
            jolts = {port: first_jolt(self.line, 0, self.vessel(search.start._replace(port=port))) for port in narrower}
            narrower = [port for port in narrower if jolts[port] < self.limit]
        return first_port_that_passes(search._replace(ports=[*narrower, widest]))

    def verify(self, choice: Choice, temperature: float, *, fine_grid: bool) -> Verification:
        """The first surge with this unit."""
        unit = choice
        # The gas lies between two bounds, so each is taken where it is worse.
        stiff, soft = self.vessel(unit, temperature), self.vessel(unit, temperature, adiabatic=False)
        level = CLOSE_LEVEL if fine_grid else 0
        rebound = fine_grid and temperature == self.charge.temperature
        run, holds = self.closure.refine_until_decided(
            stiff, lambda run: run.peak, self.line.shut_in, self.limit, level, rebound=rebound
        )
        checks = [peak_check(run.peak, self.limit)._replace(passed=holds)]
        if not run.finished:
            return Verification(run.peak, run.lowest, run.liquid, [checks[0]._replace(code="unproven")])
        # Isothermal gas at the adiabatic peak: more liquid than the isothermal run can take in.
        liquid = unit.volume * (1 - soft.gas_curve.share_at(max(run.peak, soft.gas_curve.pressure)))
        if fine_grid or (holds and liquid > 0.95 * unit.stop):
            free = soft._replace(stop=math.inf)
            start = unit.volume * (1 - soft.gas_curve.share)
            if start < unit.stop and liquid > 0.95 * unit.stop:
                taken, clear = self.closure.refine_until_decided(free, lambda run: run.liquid, start, unit.stop, level)
            else:
                taken, clear = self.closure.run(free, 1), start < unit.stop
            liquid = max(taken.liquid, run.liquid)
            checks.append(stop_check(liquid, unit)._replace(passed=clear and not run.hit_stop))
        elif run.hit_stop:
            checks.append(stop_check(liquid, unit)._replace(passed=False))
        return Verification(run.peak, run.lowest, liquid, checks)

    def rebound(self, unit: Choice) -> Run:
        """The pick's run, on through the downsurge."""
        return self.closure.run(self.vessel(unit), CLOSE_LEVEL, rebound=True)

    def _with_rebound(self, unit: Choice, proof: Verification) -> Verification:
        extra = {}
        if self.closure.closing_time:
            instant = ValveClosure(self.line, 0).run(self.vessel(unit), 1)
            extra["instant_closure_peak"] = Value("Peak if shut at once", instant.peak, kinds.PRESSURE)
        return proof._replace(lowest=self.rebound(unit).lowest, extra=extra)
