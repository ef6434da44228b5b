"""From typed inputs to numbers: try each pump on the lines, and hold the design to its rules. In US units."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from hydrowiz.applications.transfer import checks
from hydrowiz.applications.transfer.checks import Finding
from hydrowiz.applications.transfer.inputs import SERVICE_LIMITS, Inputs
from hydrowiz.applications.transfer.lines import Discharge, Inlet, Supply
from hydrowiz.applications.transfer.pumps import DutyRow, PumpModel, duty_rows, pump_models
from hydrowiz.physics import transfer
from hydrowiz.physics.roots import boundary
from hydrowiz.sizing.select import select

SMALL_PUMP = 15  # gpm: the largest nominal flow of the bulletin's low class


class Point(NamedTuple):
    """Where a pump works. `returned` goes back to the supply tank through the bypass."""

    delivered: float = 0.0
    pressure: float = 0.0
    returned: float = 0.0
    most_delivered: float = 0.0  # of a mixture's two deliveries, the larger


class Trial(NamedTuple):
    """How a pump fares at one speed. `pump_findings` are its own; `line_findings` arise in the lines at its flow."""

    model: PumpModel
    speed: float
    setting: float  # of the bypass
    supply: Supply | None
    pump_findings: Sequence[Finding]
    line_findings: Sequence[Finding] = ()
    point: Point = Point()
    duty: DutyRow | None = None

    @property
    def nominal(self) -> float:
        """The flow that the pump displaces: the bulletin's Qn."""
        return self.model.nominal_flow(self.speed)

    @property
    def faults(self) -> list[Finding]:
        """The rules that it breaks."""
        return [finding for finding in (*self.pump_findings, *self.line_findings) if not finding.passed]

    @property
    def fits(self) -> bool:
        """Whether it passes every rule."""
        return not self.faults

    @property
    def pump_suits(self) -> bool:
        """Whether the pump itself passes, so that any fault lies in the lines."""
        return all(finding.passed for finding in self.pump_findings)

    @property
    def codes(self) -> tuple[str, ...]:
        """The construction codes that the duty asks of it."""
        return self.duty.codes if self.duty and self.model.in_duty_table else ()

    @property
    def title(self) -> str:
        """The model with its codes. An H is already in the model's name."""
        return f"{self.model.name} {''.join(code for code in self.codes if code != 'H')}".strip()

    @property
    def motor(self) -> float | None:
        """The standard size that carries the pump at its bypass setting, if one is large enough."""
        power = transfer.shaft_power(self.nominal, self.setting)
        return next((size for size in transfer.MOTORS if size >= power), None)


def operating_point(line: Discharge, model: PumpModel, speed: float, setting: float, vapor: float) -> Point:
    """Where the pump's curve meets the line's, or the bypass setting if it gets there first."""

    def pumped(pressure: float) -> float:
        return model.delivery(speed, line.slip, pressure) * (1 - vapor)

    at_setting = pumped(setting)
    if line.pressure(at_setting) > setting:
        flow = boundary(lambda flow: line.pressure(flow) <= setting, at_setting, 0, 20)
        return Point(flow, setting, at_setting - flow, flow)
    if line.friction(at_setting):
        flow = boundary(lambda flow: flow >= pumped(line.pressure(flow)), at_setting, pumped(0), 18)
    else:
        flow = pumped(line.pressure(0))
    return Point(flow, line.pressure(flow), 0, flow)


class Design:
    """A transfer case with every pump tried on it.

    `trials` has the pumps that work first, smallest first. `best` is the pick, the pump that the user named, or else
    the smallest pump that only the lines hold back. `flow` is the wanted flow, or what the named pump delivers.
    """

    def __init__(self, inputs: Inputs) -> None:
        self.inputs = inputs
        self.inlet = Inlet(inputs, inputs.inlet) if inputs.inlet else None
        self.lines = [Discharge(inputs, fluid) for fluid in inputs.fluids] if inputs.has_discharge else []
        self.limit = min(SERVICE_LIMITS[inputs.service], 50 if inputs.fluid == "co2" else 125)
        self.duties = [row for row in duty_rows(inputs.fluid) if self._covers(row)]
        self._needs = [line.pressure(inputs.flow or 0) for line in self.lines]
        self._points: dict[tuple[float, ...], Point] = {}
        self.trials = self._try_all() if self.lines else []
        self.best = self.trials[0] if self.trials and (inputs.pump_model or self.trials[0].pump_suits) else None
        self.flow = inputs.flow or (self.best.point.delivered if self.best else 0.0)
        self.setting = self.best.setting if self.best else inputs.bypass_setting
        self.supply = self.inlet.at(self.best.nominal if self.best else self.flow) if self.inlet else None
        self.findings = self._all_findings()
        self.faults = [finding for finding in self.findings if not finding.passed]

    def worst_line(self) -> Discharge:
        """Of a mixture's two discharge lines, the one that needs more pressure."""
        return max(self.lines, key=lambda line: line.pressure(self.flow))

    @property
    def pressure(self) -> float:
        """The design pressure: Pd at the wanted flow."""
        return self.worst_line().pressure(self.flow)

    def speed_for_wanted(self, model: PumpModel) -> float:
        """The speed that gives just the wanted flow: Nd = Nr·(Qd/Qr + Fs·Pd)."""
        slip = max(line.slip * max(need, 0) for line, need in zip(self.lines, self._needs, strict=True))
        return model.rated_speed * (self.flow / model.rated_flow + slip)

    def _covers(self, row: DutyRow) -> bool:
        inputs = self.inputs
        return row.coldest <= inputs.coldest <= inputs.hottest <= row.hottest and inputs.run_minutes <= row.longest_run

    def _try_all(self) -> list[Trial]:
        inputs = self.inputs
        models = [model for model in pump_models(inputs.fluids[0]) if inputs.pump_model in (None, model.name)]
        selection = select(
            models, lambda model: self._try(model, inputs.speed or model.rated_speed), lambda trial: (trial.nominal,)
        )
        return sorted(selection.trials, key=_nearness)

    def _try(self, model: PumpModel, speed: float) -> Trial:
        inputs = self.inputs
        supply = self.inlet.at(model.nominal_flow(speed)) if self.inlet else None
        trial = Trial(model, speed, inputs.bypass_setting, supply, self._first_findings(model, speed))
        if not trial.pump_suits and not inputs.pump_model:
            return trial
        trial = trial._replace(point=self._point(trial))
        if model.in_duty_table:
            trial = self._with_duty(trial)
        slipped = max(line.slip for line in self.lines) * trial.point.pressure * model.rated_speed / speed
        return trial._replace(
            pump_findings=[*trial.pump_findings, checks.SLIP.check(100 * min(slipped, 1), 50)],
            line_findings=self._line_findings(trial),
        )

    def _first_findings(self, model: PumpModel, speed: float) -> list[Finding]:
        """The rules that need no operating point. A pump that breaks one is not worth solving for."""
        findings = [checks.RATED_SPEED.check(speed, model.rated_speed)]
        if findings[-1].passed and model.fast_only_for_one_cylinder and self.inputs.cylinders != 1:
            findings.append(checks.SMALL_PUMP_SPEED.check(speed, 1800))
        if findings[-1].passed and self.inputs.flow:
            pairs = zip(self.lines, self._needs, strict=True)
            given = min(model.delivery(speed, line.slip, need) for line, need in pairs)
            findings.append(checks.CAPACITY.check(given, self.inputs.flow, at=max(self._needs)))
        return findings

    def _point(self, trial: Trial) -> Point:
        """The operating point; for a mixture, the worse of each figure. Models of equal rating share it."""
        model, vapor = trial.model, trial.supply.vapor if trial.supply else 0.0
        key = model.rated_flow, trial.speed / model.rated_speed, trial.setting
        if key not in self._points:
            points = [operating_point(line, model, trial.speed, trial.setting, vapor) for line in self.lines]
            self._points[key] = Point(
                delivered=min(point.delivered for point in points),
                pressure=max(point.pressure for point in points),
                returned=max(point.returned for point in points),
                most_delivered=max(point.delivered for point in points),
            )
        return self._points[key]

    def _with_duty(self, trial: Trial) -> Trial:
        """The trial with its row of the duty table, and with the bypass set no higher than that row allows."""
        inputs, model = self.inputs, trial.model
        speed = min(trial.speed, 1800) if model.fast_only_for_one_cylinder else trial.speed
        rows = [row for row in self.duties if speed <= row.max_speed and (model.h_gearing or "H" not in row.codes)]
        # A bypass set at a row's limit holds the pump there, which is worth it only if no row allows more.
        pressures = [trial.point.pressure, max(self._needs)] if inputs.flow else [trial.point.pressure]
        if inputs.bypass_given:
            pressures = [trial.setting]
        for pressure in pressures:
            for row in rows:
                if pressure <= row.max_pressure:
                    finding = checks.DUTY.check(pressure, row.max_pressure, at=trial.speed)
                    trial = trial._replace(setting=min(trial.setting, row.max_pressure), duty=row)
                    return trial._replace(point=self._point(trial), pump_findings=[*trial.pump_findings, finding])
        allowed = max((row.max_pressure for row in rows), default=0)
        refusal = Finding(checks.DUTY, pressures[-1], allowed, passed=False, at=trial.speed)
        return trial._replace(pump_findings=[*trial.pump_findings, refusal])

    def _line_findings(self, trial: Trial) -> list[Finding]:
        point = trial.point
        findings = self._inlet_findings(trial.supply) if trial.supply else []
        if point.delivered:
            findings += self._range_findings(point.delivered, point.most_delivered)
        if not any(fault.rule is checks.CAPACITY for fault in trial.faults):
            delivery = checks.DELIVERY.check(point.delivered, self.inputs.flow or 0)
            findings.append(delivery if point.delivered else delivery._replace(passed=False))
        return findings

    def _inlet_findings(self, supply: Supply) -> list[Finding]:
        assert self.inlet
        findings = []
        if self.inlet.height is not None:
            findings.append(checks.VAPOR.check(100 * supply.vapor, 100 * self.inlet.most_vapor, at=supply.flow))
        if supply.flow > SMALL_PUMP:
            findings.append(checks.INLET_SIZE.check(self.inlet.piping.size, 2))
        return findings

    def _range_findings(self, least: float, most: float) -> list[Finding]:
        findings = []
        for part in self.lines[0].parts:
            findings.append(checks.PART_MAX_FLOW.check(most, part.curve.flows[-1], part=part))
            if part.curve.least and findings[-1].passed:
                findings.append(checks.PART_MIN_FLOW.check(least, part.curve.least, part=part))
        return findings

    def _discharge_findings(self) -> list[Finding]:
        """The rules that the discharge line must meet whatever the pump."""
        static = checks.STATIC_PRESSURE.check(max(line.static_pressure for line in self.lines), self.setting)
        if self.inputs.discharge and static.found == static.limit:
            static = static._replace(passed=False)  # nothing is left to push the liquid through the parts
        findings = [static, checks.SERVICE_PRESSURE.check(self.pressure, self.limit)]
        if all(finding.passed for finding in findings):
            findings.append(checks.UNDER_BYPASS.check(self.pressure, self.setting))
        return [*findings, *(self._range_findings(self.flow, self.flow) if self.inputs.flow else [])]

    def _all_findings(self) -> list[Finding]:
        """How the design stands against every rule, the most telling first. A fault is not told twice."""
        findings = self._discharge_findings() if self.lines else []
        told = {finding.rule.code for finding in findings if not finding.passed}
        if told & {"cannot_fill", "over_bypass", "over_service_limit"}:
            told.add("short")
        if self.best:
            own = (*self.best.pump_findings, *self.best.line_findings)
            findings += [finding for finding in own if finding.rule.code not in told]
        elif self.supply:
            findings += self._inlet_findings(self.supply)
        if self.lines and not self.best and all(finding.passed for finding in findings):
            findings.append(checks.ANY_PUMP.check(0, 1))
        return findings


def _nearness(trial: Trial) -> tuple[int, float]:
    """Pumps that work come first, then those that only the lines hold back, each smallest first; then the rest."""
    if not trial.pump_suits:
        return 2, 0
    return (0 if trial.fits else 1), trial.nominal
