"""Try one pump at one speed on the lines: its operating point, its row of the duty table, and its rules."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from hydrowiz.applications.transfer import checks
from hydrowiz.applications.transfer.checks import RuleFinding
from hydrowiz.applications.transfer.inputs import TransferInputs
from hydrowiz.applications.transfer.lines import Discharge, Inlet, Supply
from hydrowiz.applications.transfer.nameplate import Nameplate
from hydrowiz.applications.transfer.pumps import UNDER_LOAD, DutyRow, PumpModel, duty_rows, supply_frequency
from hydrowiz.physics.pumps import transfer
from hydrowiz.physics.roots import boundary


class Point(NamedTuple):
    """Where a pump works, in gpm and psi. `returned` goes back to the supply tank through the bypass."""

    delivered: float = 0.0
    pressure: float = 0.0
    returned: float = 0.0
    most_delivered: float = 0.0  # of a mixture's two deliveries, the larger


class PumpTrial(NamedTuple):
    """How a pump fares at one speed. `pump_findings` are its own; `line_findings` arise in the lines at its flow."""

    model: PumpModel
    speed: float  # a motor's synchronous speed, unless it was given
    loaded_speed: float  # at which it delivers
    setting: float  # of the bypass
    run_minutes: float  # the longest unbroken run
    supply: Supply | None
    nameplate: Nameplate | None  # of a pump that the user named
    pump_findings: Sequence[RuleFinding]
    line_findings: Sequence[RuleFinding] = ()
    point: Point = Point()
    duty: DutyRow | None = None

    @property
    def nominal(self) -> float:
        """The flow that the pump displaces: the bulletin's Qn."""
        return self.model.nominal_flow(self.speed)

    @property
    def liquid_share(self) -> float:
        """The share of its capacity that boiling at the inlet leaves."""
        return 1 - self.supply.vapor if self.supply else 1

    @property
    def is_small(self) -> bool:
        """Whether it is in the bulletin's low class at this speed."""
        return self.nominal <= transfer.SMALL_PUMP

    @property
    def hertz(self) -> int | None:
        """The frequency of the supply, if a motor coupled to the pump would give just this speed."""
        return None if self.model.slow_speed else supply_frequency(self.speed)

    @property
    def faults(self) -> list[RuleFinding]:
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
        return str(self.nameplate or Nameplate(self.model, tuple(code for code in self.codes if code != "H")))

    @property
    def motor(self) -> float | None:
        """The standard size that carries the pump at its bypass setting, if one is large enough."""
        power = transfer.shaft_power(self.nominal, self.setting)
        return next((size for size in transfer.MOTORS if size >= power), None)


def operating_point(line: Discharge, trial: PumpTrial, most_flow: float) -> Point:
    """Where the pump's curve meets the line's, or the bypass setting if it gets there first.

    Cylinders take no more than `most_flow`. A pump that gives more raises its pressure until it slips the rest, or
    until the bypass opens.
    """
    setting = trial.setting

    def pumped(pressure: float) -> float:
        return trial.model.delivery(trial.loaded_speed, line.slip, pressure) * trial.liquid_share

    at_setting = pumped(setting)
    if line.pressure(at_setting) > setting:
        flow, pressure = line.flow_at(setting), setting
    else:
        flow = pumped(line.pressure(0))
        if line.friction(flow):
            flow = boundary(lambda flow: flow >= pumped(line.pressure(flow)), at_setting, flow, 16)
        pressure = min(line.pressure(flow), setting)
    if flow > most_flow:
        flow = most_flow
        pressure = boundary(lambda pressure: pumped(pressure) <= most_flow, pressure, setting, 24)
    return Point(flow, pressure, max(at_setting - flow, 0) if pressure == setting else 0, flow)


class TransferSystem:
    """The lines of a case and the rows of the duty table that cover it, ready to try pumps on."""

    def __init__(self, inputs: TransferInputs) -> None:
        self.inputs = inputs
        self.inlet = Inlet(inputs, inputs.inlet) if inputs.inlet else None
        self.lines = [Discharge(inputs, fluid) for fluid in inputs.fluids] if inputs.has_discharge else []
        self.duties = [
            row
            for row in duty_rows(inputs.fluid)
            if row.coldest <= inputs.coldest <= inputs.hottest <= row.hottest and inputs.run_minutes <= row.longest_run
        ]
        self._needs = [line.pressure(inputs.flow or 0) for line in self.lines]

    def try_pump(self, model: PumpModel, speed: float) -> PumpTrial:
        """How this pump fares at this speed. A given speed is exact under load, and so is that of a gear or a belt."""
        inputs, findings = self.inputs, []
        loaded = speed if inputs.speed or model.slow_speed else UNDER_LOAD * speed
        for finding in self._first_findings(model, speed, loaded):
            findings.append(finding)
            if not finding.passed:
                break
        supply = self.inlet.at(model.nominal_flow(speed)) if self.inlet else None
        trial = PumpTrial(
            model, speed, loaded, inputs.bypass_setting, inputs.run_minutes, supply, inputs.pump, findings
        )
        if not trial.pump_suits and not inputs.pump and model.name != inputs.adopted:
            return trial
        trial = self._with_duty(self._set_to(trial, inputs.bypass_setting))
        return trial._replace(
            pump_findings=[*trial.pump_findings, *self._working_findings(trial)],
            line_findings=self._line_findings(trial),
        )

    def _first_findings(self, model: PumpModel, speed: float, loaded: float) -> Iterator[RuleFinding]:
        """The rules that need no operating point. A pump that breaks one is not worth solving for."""
        inputs = self.inputs
        yield checks.RATED_SPEED.check(speed, model.rated_speed)
        if model.fast_only_for_one_cylinder and inputs.cylinders != 1:
            yield checks.SMALL_PUMP_SPEED.check(speed, 1800)
        if model.slow_speed and inputs.service != "delivery truck" and not inputs.pump:
            yield checks.SLOW_DRIVE.check(inputs.speed or 0, model.min_speed)
        if inputs.flow:
            pairs = zip(self.lines, self._needs, strict=True)
            given = min(model.delivery(loaded, line.slip, need) for line, need in pairs)
            yield checks.CAPACITY.check(given, inputs.flow, at=max(self._needs))

    def _set_to(self, trial: PumpTrial, setting: float) -> PumpTrial:
        """The trial with its bypass at `setting`. For a mixture, each figure is the worse of two."""
        trial = trial._replace(setting=setting)
        points = (operating_point(line, trial, self.inputs.most_flow) for line in self.lines)
        delivered, pressures, returned, _ = zip(*points, strict=True)
        point = Point(min(delivered), max(pressures), max(returned), max(delivered))
        return trial._replace(point=point, run_minutes=self.inputs.longest_run(point.delivered))

    def _rows_for(self, trial: PumpTrial) -> list[DutyRow]:
        """The rows that allow this pump's speed and gears. A series outside the table is held to every row's limits."""
        model = trial.model
        if not model.in_duty_table:
            return self.duties
        speed = min(trial.speed, 1800) if model.fast_only_for_one_cylinder else trial.speed
        return [row for row in self.duties if speed <= row.max_speed and (model.h_gearing or "H" not in row.codes)]

    def _with_duty(self, trial: PumpTrial) -> PumpTrial:
        """The trial with its row of the duty table, and with the bypass set no higher than that row allows."""
        inputs, rows, plate = self.inputs, self._rows_for(trial), trial.nameplate
        # Lowering the bypass to a row's limit caps the pump's pressure, so do that only if no row allows more.
        pressures = [trial.point.pressure, max(self._needs)] if inputs.flow else [trial.point.pressure]
        if inputs.bypass_is_fixed:
            pressures = [trial.setting]
        options = [(pressure, row) for pressure in pressures for row in rows if pressure <= row.max_pressure + 1e-9]
        if plate and trial.model.in_duty_table:
            options.sort(key=lambda option: bool(plate.lacks(option[1].codes)))
        for pressure, row in options:
            held = self._set_to(trial, row.max_pressure) if row.max_pressure < trial.setting else trial
            if held.run_minutes <= row.longest_run:
                finding = checks.DUTY.check(pressure, row.max_pressure)
                return held._replace(duty=row, pump_findings=[*trial.pump_findings, finding])
        allowed = max((row.max_pressure for row in rows if trial.run_minutes <= row.longest_run), default=0)
        refusal = RuleFinding(checks.DUTY, pressures[-1], allowed, passed=False)
        return trial._replace(pump_findings=[*trial.pump_findings, refusal])

    def _working_findings(self, trial: PumpTrial) -> Iterator[RuleFinding]:
        """The pump's own rules at its operating point."""
        inputs, model, plate = self.inputs, trial.model, trial.nameplate
        slip = max(line.slip for line in self.lines)
        yield checks.SLIP.check(100 * min(slip * trial.point.pressure * model.rated_speed / trial.loaded_speed, 1), 50)
        if trial.is_small:  # a shut valve drives the pump to its bypass setting
            yield checks.SMALL_PUMP_PRESSURE.check(trial.setting, transfer.SMALL_PUMP_PRESSURE)
        if inputs.cylinders:
            flow = model.delivery(trial.loaded_speed, slip, transfer.CYLINDER_PRESSURE)
            yield RuleFinding(checks.CYLINDER_DELIVERY, flow, 0, passed=flow > 0, at=transfer.CYLINDER_PRESSURE)
        if plate:
            yield checks.CODES.check(len(plate.lacks(trial.codes)), 0)
            if inputs.fluid == "ammonia":
                yield checks.AMMONIA_SEAL.check(plate.codes.count("Z"), 0)

    def _line_findings(self, trial: PumpTrial) -> list[RuleFinding]:
        point = trial.point
        findings = self.inlet_findings(trial.supply) if trial.supply else []
        findings.append(checks.OPERATING_PRESSURE.check(point.pressure, self.inputs.pressure_limit))
        if point.delivered:
            findings += self.range_findings(point.delivered, point.most_delivered)
        if not any(fault.rule is checks.CAPACITY for fault in trial.faults):
            delivery = checks.DELIVERY.check(point.delivered, self.inputs.flow or 0)
            findings.append(delivery if point.delivered else delivery._replace(passed=False))
        return findings

    def inlet_findings(self, supply: Supply) -> list[RuleFinding]:
        """The rules of the inlet line at one flow."""
        assert self.inlet
        findings = []
        if self.inlet.parts.height is not None:
            findings.append(checks.TANK_HEIGHT.check(self.inlet.parts.height, 0))
            findings.append(checks.VAPOR.check(100 * supply.vapor, 100 * self.inlet.most_vapor, at=supply.flow))
        if supply.flow > transfer.SMALL_PUMP:
            findings.append(checks.INLET_SIZE.check(self.inlet.piping.size, 2))
        return findings

    def range_findings(self, least: float, most: float) -> list[RuleFinding]:
        """Whether each part of the discharge is inside its table, for a line that carries from `least` to `most`."""
        findings = []
        for part in self.lines[0].parts:
            findings.append(checks.PART_MAX_FLOW.check(most / part.branches, part.curve.flows[-1], part=part))
            if part.curve.least and findings[-1].passed:
                findings.append(checks.PART_MIN_FLOW.check(least / part.branches, part.curve.least, part=part))
        return findings
