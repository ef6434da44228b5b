"""Try each pump on the line: delivery, duty codes, operating point, bypass and motor. In US units."""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

from hydrowiz import data
from hydrowiz.applications.transfer.lines import Discharge, Inlet, Supply, parts_of
from hydrowiz.applications.transfer.questions import SERVICE_LIMITS, has_discharge, has_inlet
from hydrowiz.applications.transfer.us_units import fluids_of, rpm, say, temperatures_of, us
from hydrowiz.core.case import Case
from hydrowiz.core.result import Notice
from hydrowiz.physics import transfer
from hydrowiz.physics.roots import boundary
from hydrowiz.units import kinds, si


class PumpModel(NamedTuple):
    """A row of pump_models.csv."""

    name: str
    series: str
    fluids: str
    flow: float
    speed: float
    min_speed: float
    h_gearing: bool


class Point(NamedTuple):
    """Where a pump works. `returned` goes back to the supply tank through the bypass."""

    delivered: float
    pressure: float
    returned: float
    most: float = 0.0  # of a mixture's two deliveries, the larger


class Trial(NamedTuple):
    """How a pump fares. `faults` are the pump's own; `line_faults` arise in the lines at its flow."""

    model: PumpModel
    speed: float
    nominal: float
    point: Point
    setting: float
    codes: list[str] | None  # None if the duty table does not cover the pump
    supply: Supply | None
    faults: list[Notice]
    line_faults: list[Notice]

    @property
    def motor(self) -> float | None:
        """The standard size that carries the pump at its bypass setting."""
        return next(
            (size for size in transfer.MOTORS if size >= transfer.shaft_power(self.nominal, self.setting)), None
        )

    @property
    def title(self) -> str:
        """The model with its codes; an H is already in the model's name."""
        return f"{self.model.name} {''.join(code for code in self.codes or () if code != 'H')}".strip()


@cache
def pump_models() -> list[PumpModel]:
    """Every pump of the bulletin."""
    return [
        PumpModel(
            row["model"],
            row["series"],
            row["fluids"],
            float(row["rated_flow_gpm"]),
            float(row["rated_speed_rpm"]),
            float(row["min_speed_rpm"]),
            row["h_gearing"] == "yes",
        )
        for row in data.rows("transfer/pump_models")
    ]


class Design:
    """A transfer case, and every pump tried on it: those that work first, smallest first."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.wanted = us(case, "flow")
        self.inlet = Inlet(case) if has_inlet(case) else None
        self.parts = parts_of(case) if case.side("discharge_by") == "parts" else None
        self.lines = [Discharge(case, fluid, self.parts) for fluid in fluids_of(case)] if has_discharge(case) else []
        self.setting = us(case, "bypass_setting")
        self.limit = min(SERVICE_LIMITS[case["service"]], 50 if case["fluid"] == "co2" else math.inf)
        self.minutes: float = case["run_time"] / si.MINUTE
        self._speed = us(case, "speed")
        self._duties = self._duty_rows()
        self._points: dict[tuple[float, ...], Point] = {}
        self._supplies: dict[float, Supply] = {}
        self._needs = [line.pressure(self.wanted) for line in self.lines]
        models = [model for model in pump_models() if fluids_of(case)[0] in model.fluids and self.lines]
        self.trials = [self._try(model) for model in models if case["pump_model"] in (None, model.name)]
        self.trials.sort(key=lambda t: (bool(t.faults), bool(t.faults or t.line_faults), 0 if t.faults else t.nominal))
        first = self.trials[0] if self.trials else None
        self.best = first if first and (case["pump_model"] or not first.faults) else None
        self.flow = self.wanted or (self.best.point.delivered if self.best else 0)
        self.supply = self.best.supply if self.best else self.inlet.at(self.flow) if self.inlet else None

    def worst_line(self, flow: float) -> Discharge:
        """Of a mixture's two, the one that needs more."""
        return max(self.lines, key=lambda line: line.pressure(flow))

    @property
    def pressure(self) -> float:
        """Pd at the wanted flow."""
        return self.worst_line(self.flow).pressure(self.flow)

    def speed_for_wanted(self, model: PumpModel) -> float:
        """Nd = Nr·(Qd/Qr + Fs·Pd)."""
        slip = max(line.slip * max(need, 0) for line, need in zip(self.lines, self._needs, strict=True))
        return model.speed * (self.wanted / model.flow + slip)

    def faults(self) -> list[Notice]:
        """Why the design does not work, worst first."""
        faults = []
        if self.lines:
            pressure = self._psi(self.pressure)
            setting = self.best.setting if self.best else self.setting
            fixed = max(sum(line.fixed.values()) for line in self.lines)
            if fixed > setting or (fixed == setting and self.parts):
                words = (
                    f"the tank cannot be filled: it takes {self._psi(fixed)} before any flow, and the bypass opens at"
                )
                faults.append(Notice("cannot_fill", f"{words} {self._psi(setting)}"))
            if self.pressure > self.limit:
                words = f"the line needs {pressure}, over the {self._psi(self.limit)} allowed in this service"
                faults.append(Notice("over_service_limit", words))
            elif self.pressure > setting and not faults:
                faults.append(
                    Notice("over_bypass", f"the line needs {pressure}, but the bypass opens at {self._psi(setting)}")
                )
            faults += self._range_faults(self.wanted, self.wanted) if self.wanted else []
        if self.best:
            known = {fault.code for fault in faults}
            hidden = {"short"} if known & {"cannot_fill", "over_bypass", "over_service_limit"} else set()
            faults += [
                fault for fault in (*self.best.faults, *self.best.line_faults) if fault.code not in known | hidden
            ]
        elif self.supply:
            faults += self._inlet_faults(self.supply)
        if self.lines and not self.best and not faults:
            faults.append(
                Notice("no_pump", f"no listed pump gives {self._gpm(self.wanted)} at {pressure} in this duty")
            )
        return faults

    def _psi(self, pressure: float) -> str:
        return say(self.case, pressure, kinds.DIFFERENCE)

    def _gpm(self, flow: float) -> str:
        return say(self.case, flow, kinds.FLOW)

    def within_duty_table(self, trial: Trial) -> bool:
        """Whether any row, at any speed, allows this run and these temperatures at the pump's bypass setting."""
        return any(
            max(trial.point.pressure, trial.setting * self.case.given("bypass_setting")) <= top
            for _, top, _ in self._duties
        )

    def _duty_rows(self) -> list[tuple[float, float, list[str]]]:
        """Highest speed, highest pressure and codes of the rows that suit the run and the temperatures."""
        group = self.case["fluid"] if self.case["fluid"] in ("ammonia", "co2") else "lpg"
        coldest, hottest = temperatures_of(self.case)
        rows = [
            (float(row["speed_to_rpm"]), float(row["max_differential_psi"]), row["required_codes"].split())
            for row in data.rows("transfer/duty_limits")
            if row["fluid_group"] == group
            and float(row["min_temperature_f"]) <= coldest <= hottest <= float(row["max_temperature_f"])
            and round(self.minutes, 6) <= float(row["max_run_min"] or math.inf)
        ]
        return sorted(rows, key=lambda row: len(row[2]))

    def _point(self, rated: float, ratio: float, setting: float, vapor: float) -> Point:
        key = rated, ratio, setting, vapor
        if key not in self._points:
            points = [self._meet(line, *key) for line in self.lines]
            delivered, pressures, returned, _ = zip(*points, strict=True)
            self._points[key] = Point(min(delivered), max(pressures), max(returned), max(delivered))
        return self._points[key]

    @staticmethod
    def _meet(line: Discharge, rated: float, ratio: float, setting: float, vapor: float) -> Point:
        def pumped(pressure: float) -> float:
            return transfer.delivery(rated, ratio, line.slip, pressure) * (1 - vapor)

        most = pumped(setting)
        if line.pressure(most) > setting:
            flow = boundary(lambda flow: line.pressure(flow) <= setting, most, 0, 20)
            return Point(flow, setting, most - flow)
        if not line.curves and not line.run:
            return Point(pumped(line.pressure(0)), line.pressure(0), 0)
        flow = boundary(lambda flow: flow >= pumped(line.pressure(flow)), most, pumped(0), 18)
        return Point(flow, line.pressure(flow), 0)

    def _try(self, model: PumpModel) -> Trial:
        case = self.case
        speed = self._speed or model.speed
        ratio = speed / model.speed
        nominal = round(model.flow * ratio, 9)
        if self.inlet and nominal not in self._supplies:
            self._supplies[nominal] = self.inlet.at(nominal)
        supply = self._supplies.get(nominal)
        faults = []
        small = model.name.startswith(("MC-1", "GC-1")) and model.speed == 3600 and speed > 1800
        if speed > model.speed:
            faults.append(Notice("speed", f"rated {rpm(case, model.speed)}, driven at {rpm(case, speed)}"))
        elif small and case["cylinders"] != 1:
            faults.append(Notice("speed", "over 1,800 rpm only for filling single small containers"))
        elif self.wanted:
            given = min(
                transfer.delivery(model.flow, ratio, line.slip, need)
                for line, need in zip(self.lines, self._needs, strict=True)
            )
            if si.exceeds(self.wanted, given):
                words = f"gives {self._gpm(given)} at {self._psi(max(self._needs))}, needs {self._gpm(self.wanted)}"
                faults.append(Notice("short", words))
        if faults and not case["pump_model"]:
            return Trial(model, speed, nominal, Point(0, 0, 0), self.setting, None, supply, faults, [])

        vapor = supply.vapor if supply else 0
        point, setting, codes = self._point(model.flow, ratio, self.setting, vapor), self.setting, None
        if model.series in ("MC", "ATC", "SQ"):
            rows = [
                (top, needs)
                for fastest, top, needs in self._duties
                if (1800 if small else speed) <= fastest and (model.h_gearing or "H" not in needs)
            ]
            # A bypass set at a row's limit holds the pump there, which is worth it only if no row allows more.
            floors = (
                [self.setting]
                if case.given("bypass_setting")
                else [point.pressure, *([max(self._needs)] * bool(self.wanted))]
            )
            row = next((row for floor in floors for row in rows if floor <= row[0]), None)
            if row:
                setting, codes = min(self.setting, row[0]), row[1]
                point = self._point(model.flow, ratio, setting, vapor)
            else:
                run = "continuous duty" if math.isinf(self.minutes) else f"a {self.minutes:.4g} min run"
                words = f"no duty row allows {run} at {self._psi(floors[-1])}, {rpm(case, speed)} and this temperature"
                faults.append(Notice("duty", words))
        slipped = max(line.slip for line in self.lines) * point.pressure / ratio
        if slipped > 0.5:
            faults.append(Notice("slip", f"slips {min(slipped, 1):.0%} of its flow; half is the most allowed"))

        line_faults = self._inlet_faults(supply) if supply else []
        line_faults += self._range_faults(point.delivered, point.most) if point.delivered else []
        if point.delivered < self.wanted * (1 - 1e-4) or not point.delivered:
            words = f"only {self._gpm(point.delivered)} reaches the tank"
            line_faults += [Notice("short", words)] * all(fault.code != "short" for fault in faults)
        return Trial(model, speed, nominal, point, setting, codes, supply, faults, line_faults)

    def _inlet_faults(self, supply: Supply) -> list[Notice]:
        assert self.inlet
        faults = []
        if supply.vapor > self.inlet.most_vapor:
            needs = f"{say(self.case, supply.required, kinds.LENGTH)} of height at {self._gpm(supply.flow)}"
            words = f"the inlet starves: it needs {needs}, and boiling takes {supply.vapor:.1%}"
            faults.append(Notice("starved_inlet", words))
        if si.exceeds(supply.flow, 15) and self.inlet.run.size < 2:
            faults.append(Notice("inlet_small", "a pump over 15 gpm needs an inlet of at least 2 in"))
        return faults

    def _range_faults(self, flow: float, most: float) -> list[Notice]:
        faults = []
        for name, curve in self.lines[0].curves:
            if most > curve.flows[-1] * (1 + 1e-4):
                words = f"the {name} is too small for {self._gpm(most)} (at most {self._gpm(curve.flows[-1])})"
                faults.append(Notice("part_too_small", words))
            elif flow < curve.least * (1 - 1e-4):
                words = f"the {name} is too large for {self._gpm(flow)} (at least {self._gpm(curve.least)})"
                faults.append(Notice("meter_too_large", words))
        return faults
