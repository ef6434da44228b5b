"""Find, for every model, the fewest units that pass; then rank them."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from hydrowiz.applications.vessel.duty import Duty, Proof, VesselBank
from hydrowiz.applications.vessel.questions import HOUSINGS, housing_suits, temperature_span
from hydrowiz.core.catalog import Model
from hydrowiz.core.result import Notice
from hydrowiz.units import kinds, si
from hydrowiz.units.sizes import DN

_PORTS = [size for size in DN if size != 3.5]  # nobody stocks that one


class Trial(NamedTuple):
    """How a model fared. It fits if it has no faults."""

    unit: VesselBank
    faults: Sequence[Notice]
    proof: Proof | None = None
    confirmed: bool = False


def rank(unit: VesselBank) -> tuple[float, ...]:
    """Fewest units, then least weight, then least volume."""
    return unit.number, unit.number * (unit.model.weight or math.inf), unit.volume


class Picker:
    """The pick for one duty."""

    def __init__(self, duty: Duty) -> None:
        self.duty = duty
        self.case = case = duty.case
        self.models = case.catalog.models(duty.separator)
        self.max_units: int = case["max_units"]
        self.asked_port: float | None = case["connection_size"]
        self.rating = duty.rating
        self.temperatures = duty.temperatures
        self._common = [*self._housing_faults(), *([duty.blocker] if duty.blocker else [])]
        self._words = duty.level(self.rating + case.atmosphere), duty.show(duty.design_volume, kinds.NEED)

    def _housing_faults(self) -> Iterator[Notice]:
        housing = self.case["housing"]
        if not housing_suits(self.case, housing):
            (low, high), (coldest, hottest) = HOUSINGS[housing], temperature_span(self.case)
            end, reached = (low, coldest) if coldest < low else (high, hottest)
            limit, need = (self.duty.show(t, kinds.TEMPERATURE) for t in (end, reached))
            yield Notice("housing", f"a {housing} housing serves to {limit}, not {need}")

    def trials(self) -> list[Trial]:
        """Every model: those that fit first, best first, with the best one proved closely."""
        trials = [self._try(model, fine_grid=False) for model in self.models]
        while True:
            trials.sort(key=lambda trial: (1,) if trial.faults else (0, *rank(trial.unit)))
            if not trials or trials[0].faults or trials[0].confirmed:
                return trials
            trials[0] = self._try(trials[0].unit.model, fine_grid=True)

    def installed(self) -> Trial:
        """The unit that the user has. It is proved even if it fails by hand, to show what it will reach."""
        model = next(model for model in self.models if model.name == self.case["installed_model"])
        unit = VesselBank(model, self.case["installed_count"], self._port(model, fitted=True))
        proof = self._prove(unit, fine_grid=True)
        return Trial(unit, [*self._plain_faults(unit), *self._size_faults(unit), *proof.faults], proof, True)

    def by_hand(self) -> VesselBank | None:
        """What the hand method alone would pick."""
        units = [
            VesselBank(model, number)
            for model in self.models
            if (number := self._least_number(model, self.duty.hand_volume)) <= self.max_units
            and (model.rating is None or not si.exceeds(self.rating, model.rating))
            and self._takes_port(model)
        ]
        return min(units, key=rank, default=None)

    def _least_number(self, model: Model, volume: float) -> int:
        need = max(volume / self.duty.gas_share / model.gas_volume, self.duty.hand_liquid / model.max_displacement)
        return max(math.ceil(need - 1e-9), 1)

    def _try(self, model: Model, *, fine_grid: bool) -> Trial:
        least = self._least_number(model, self.duty.design_volume)
        unit = VesselBank(model, min(least, self.max_units), self._port(model))
        faults = self._plain_faults(unit)
        if least > self.max_units:
            faults += self._size_faults(unit)
        if faults:
            return Trial(unit, faults)
        for number in self._numbers(least):
            trial = self._with_best_port(unit._replace(number=number), fine_grid)
            if trial.proof and trial.proof.more_units_cannot_help:
                break
            if not trial.faults:
                # Long strides may have skipped a smaller count that passes.
                while trial.unit.number > max(least + 10, 1):
                    fewer = self._with_best_port(unit._replace(number=trial.unit.number - 1), fine_grid)
                    if fewer.faults:
                        break
                    trial = fewer
                return trial
        return trial

    def _numbers(self, least: int) -> list[int]:
        near = range(least, min(least + 10, self.max_units) + 1)
        return sorted({*near, *range(least + 10, self.max_units, 8), self.max_units})

    def _plain_faults(self, unit: VesselBank) -> list[Notice]:
        duty, model, faults = self.duty, unit.model, list(self._common)
        if unit.port and duty.least_port and unit.port < duty.least_port:
            words = f"its {duty.size(unit.port)} port is narrower than the {duty.size(duty.least_port)} pipe"
            faults.append(Notice("port", words))
        if model.rating is not None and si.exceeds(self.rating, model.rating):
            rated = duty.level(model.rating + duty.show.atmosphere)
            faults.append(Notice("rating", f"rated {rated}, needs {self._words[0]}"))
        if not self._takes_port(model):
            port = duty.size(max(self.asked_port or 0, duty.least_port or 0))
            faults.append(Notice("port", f"its {duty.show(model.width, kinds.DIAMETER)} housing takes no {port} port"))
        return faults

    def _size_faults(self, unit: VesselBank) -> list[Notice]:
        duty = self.duty
        units = f"{unit.number} units hold" if unit.number > 1 else "it holds"
        if si.exceeds(duty.design_volume, gas := unit.volume * duty.gas_share):
            return [Notice("volume", f"{units} {duty.show(gas, kinds.VOLUME)} of gas, needs {self._words[1]}")]
        if si.exceeds(duty.hand_liquid, unit.stop):
            held, need = duty.show(unit.stop, kinds.VOLUME), duty.show(duty.hand_liquid, kinds.NEED)
            return [Notice("stop", f"{units} {held} of liquid, needs {need}")]
        return []

    def _takes_port(self, model: Model) -> bool:
        port = max(self.asked_port or 0, self.duty.least_port or 0)
        return port <= (model.port or 0) or model.diameter is None or port <= _largest(model.diameter / 2)

    def _port(self, model: Model, *, fitted: bool = False) -> float | None:
        duty = self.duty
        if self.asked_port:
            return self.asked_port
        if duty.least_port and not (fitted and model.port):
            return max(model.port or 0, duty.least_port)
        if model.port or not duty.pipe_size:
            return model.port
        return min(duty.pipe_size, _largest(model.width / 4))

    def _with_best_port(self, unit: VesselBank, fine_grid: bool) -> Trial:
        """The unit with its own port or, if only that fails it, the smallest larger one that passes."""
        duty = self.duty
        ports = [unit.port]
        if duty.port_is_proven and not self.asked_port and unit.port and duty.pipe_size:
            top = min(duty.pipe_size, _largest(unit.model.width / 2))
            ports += [port for port in _PORTS if unit.port < port <= top]
        widest = unit._replace(port=ports[-1])
        for port in ports[:-1]:
            narrower = unit._replace(port=port)
            if duty.port_may_pass(narrower):
                proof = self._prove(narrower, fine_grid)
                if not proof.faults:
                    return Trial(narrower, (), proof, fine_grid)
                if self._prove(widest, fine_grid=False).faults:
                    break
        proof = self._prove(widest, fine_grid)
        return Trial(widest, proof.faults, proof, fine_grid)

    def _prove(self, unit: VesselBank, fine_grid: bool) -> Proof:
        service, *ends = self.temperatures
        proof = self.duty.prove(unit, service, fine_grid=fine_grid)
        for end in () if proof.faults else ends:
            # An empty vessel on a hot day is the precharge's fault, not the size's: that gets a warning instead.
            there = self.duty.prove(unit, end, fine_grid=fine_grid)
            if there.faults and all(fault.code != "seat" for fault in there.faults):
                words = f"at {self.duty.show(end, kinds.TEMPERATURE)} ambient"
                faults = [Notice(f"ambient_{code}", f"{words} {text}") for code, text in there.faults]
                return proof._replace(faults=faults, more_units_cannot_help=there.more_units_cannot_help)
            if si.exceeds(there.peak, proof.ambient_peak or proof.peak):
                proof = proof._replace(ambient_peak=there.peak)
        return proof


@lru_cache(maxsize=256)
def _largest(width: float) -> float:
    """The largest nominal size that is no wider than `width`."""
    return max((size for size in _PORTS if size * si.INCH <= width * 1.001), default=_PORTS[0])
