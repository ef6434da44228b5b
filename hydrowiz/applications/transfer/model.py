"""From typed inputs to numbers: pick a pump for the lines, and hold the whole design to its rules. In US units."""

from __future__ import annotations

from collections.abc import Iterator

from hydrowiz.applications.transfer import checks
from hydrowiz.applications.transfer.checks import RuleFinding
from hydrowiz.applications.transfer.inputs import TransferInputs
from hydrowiz.applications.transfer.lines import Discharge
from hydrowiz.applications.transfer.pumps import MOTOR_SPEEDS, PumpModel, duty_rows, pump_models
from hydrowiz.applications.transfer.trials import PumpTrial, TransferSystem
from hydrowiz.physics.pumps import transfer

# Each of these faults explains why a pump delivers too little, so the shortfall is not reported as well.
_EXPLAIN_A_SHORTFALL = {"cannot_fill", "over_bypass", "over_service_limit", "over_cylinder_flow"}


class TransferDesign:
    """A transfer case with every pump tried on it.

    `trials` has one entry for each model: those that work first, smallest first. An adopted model leads, and stands
    alone if it fails. `best` is the pick, the pump that the user named, or else the smallest pump that only the lines
    hold back. `flow` is the wanted flow, or what the named pump delivers.
    """

    def __init__(self, inputs: TransferInputs) -> None:
        self.inputs = inputs
        self.system = TransferSystem(inputs)
        self.inlet, self.lines = self.system.inlet, self.system.lines
        self.flow, self.setting = inputs.flow or 0.0, inputs.bypass_setting  # until the pump is known
        self.trials = self._try_all() if self.lines else []
        is_named = inputs.pump or inputs.adopted
        self.best = self.trials[0] if self.trials and (is_named or self.trials[0].pump_suits) else None
        if self.best:
            self.flow, self.setting = inputs.flow or self.best.point.delivered, self.best.setting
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

    @property
    def fill_minutes(self) -> float | None:
        """How long the receiving tank takes to fill: with the pump if there is one, else at the wanted flow."""
        return self.inputs.fill_minutes(self.best.point.delivered if self.best else self.flow)

    def speed_for_wanted(self, model: PumpModel) -> float:
        """The speed that gives just the wanted flow: Nd = Nr·(Qd/Qr + Fs·Pd)."""
        slip = max(line.slip * max(line.pressure(self.flow), 0) for line in self.lines)
        return model.rated_speed * (self.flow / model.rated_flow + slip)

    def _rounds(self) -> Iterator[list[tuple[PumpModel, float]]]:
        """The pumps and speeds to try. Each round is needed only if no pump of the rounds before it works."""
        inputs = self.inputs
        models = [inputs.pump.model] if inputs.pump else pump_models(inputs.fluids[0])
        yield [(model, inputs.speed or model.fastest_on(inputs.hertz)) for model in models]
        if inputs.speed or inputs.pump:
            return
        if all(finding.passed for finding in (*self._line_findings(), *self._duty_findings())):  # else no speed helps
            for hertz in [inputs.hertz] if inputs.hertz else MOTOR_SPEEDS:
                for speed in MOTOR_SPEEDS[hertz]:
                    yield [(model, speed) for model in models if model.may_be_slowed_to(speed)]

    def _try_all(self) -> list[PumpTrial]:
        tried: list[PumpTrial] = []
        for runs in self._rounds():
            trials = [self.system.try_pump(model, speed) for model, speed in runs]
            tried += sorted(trials, key=lambda trial: trial.nominal if trial.pump_suits else 0)
            if any(trial.fits for trial in trials):
                break
        nearest: dict[str, PumpTrial] = {}
        for trial in sorted(tried, key=lambda trial: (not trial.fits, not trial.pump_suits)):
            nearest.setdefault(trial.model.name, trial)
        if adopted := nearest.pop(self.inputs.adopted or "", None):
            return [adopted, *nearest.values()] if adopted.fits else [adopted]
        return list(nearest.values())

    def _all_findings(self) -> list[RuleFinding]:
        """How the design stands against every rule, the most telling first. A fault is not told twice."""
        findings = self._line_findings()
        only_the_duty_is_at_fault = all(finding.passed for finding in findings)
        if self.lines:
            findings += self._duty_findings()
        told = {finding.rule.code for finding in findings if not finding.passed}
        if told & _EXPLAIN_A_SHORTFALL:
            told.add("short")
        if self.inputs.run_given and (fill := self.fill_minutes):
            findings.append(checks.FILL_IN_RUN.check(60 * fill, 60 * self.inputs.run_minutes))
        if self.best:
            own = (*self.best.pump_findings, *self.best.line_findings)
            return [*findings, *(finding for finding in own if finding.rule.code not in told)]
        if self.supply:
            findings += self.system.inlet_findings(self.supply)
        if self.lines and only_the_duty_is_at_fault:
            findings.append(checks.ANY_PUMP.check(0, 1))
        return findings

    def _line_findings(self) -> list[RuleFinding]:
        """The rules that the discharge line and what it fills must meet, whatever the pump."""
        inputs, findings = self.inputs, []
        if inputs.cylinders and inputs.fluid == "co2":
            findings.append(checks.CO2_CYLINDERS.check(inputs.cylinders, 0))
        elif inputs.cylinders:
            findings.append(checks.CYLINDER_FLOW.check(self.flow, inputs.most_flow))
            if self.lines:
                findings.append(checks.CYLINDER_BYPASS.check(inputs.bypass_setting, transfer.CYLINDER_PRESSURE))
        if not self.lines:
            return findings
        static = checks.STATIC_PRESSURE.check(max(line.static_pressure for line in self.lines), self.setting)
        if inputs.discharge and static.found == static.limit:
            static = static._replace(passed=False)  # nothing is left to push the liquid through the parts
        findings += [static, service := checks.SERVICE_PRESSURE.check(self.pressure, inputs.pressure_limit)]
        if static.passed and service.passed:
            findings.append(checks.UNDER_BYPASS.check(self.pressure, self.setting))
        return [*findings, *(self.system.range_findings(self.flow, self.flow) if inputs.flow else [])]

    def _duty_findings(self) -> list[RuleFinding]:
        """Whether the duty table allows this duty to any pump at all."""
        inputs, rows = self.inputs, duty_rows(self.inputs.fluid)
        findings = [
            checks.DUTY_COLDEST.check(inputs.coldest, min(row.coldest for row in rows)),
            checks.DUTY_HOTTEST.check(inputs.hottest, max(row.hottest for row in rows)),
        ]
        if all(finding.passed for finding in findings) and self.pressure <= inputs.pressure_limit:
            allowed = max(row.max_pressure for row in self.system.duties)
            findings.append(checks.DUTY_PRESSURE.check(self.pressure, allowed))
            if findings[-1].passed and inputs.bypass_is_fixed:
                findings.append(checks.DUTY_BYPASS.check(inputs.bypass_setting, allowed))
        return findings
