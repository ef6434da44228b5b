"""What a duty asks of a vessel, and how a unit answers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from hydrowiz.applications.common.charging import SHOP, refuse_condensing
from hydrowiz.core.case import Case
from hydrowiz.core.catalog import Model
from hydrowiz.core.result import Block, Notice, Value
from hydrowiz.errors import InputError
from hydrowiz.physics.gas import Charge
from hydrowiz.units import kinds
from hydrowiz.units.sizes import show_size


class VesselBank(NamedTuple):
    """Equal vessels in parallel, each with a connection of the nominal size `port`."""

    model: Model
    number: int
    port: float | None = None

    @property
    def volume(self) -> float:
        """Of them all."""
        return self.number * self.model.gas_volume

    @property
    def stop(self) -> float:
        """The most liquid that they can take in."""
        return self.number * self.model.max_displacement

    @property
    def title(self) -> str:
        """As a sentence names them."""
        return self.model.title if self.number == 1 else f"{self.number} × {self.model.title}"


class Proof(NamedTuple):
    """A unit in service, and why it does not pass, if it does not. Each fault has a code and a few words."""

    peak: float
    lowest: float
    liquid: float
    faults: Sequence[Notice] = ()
    extra: Mapping[str, Value] = {}
    more_units_cannot_help: bool = False  # more units would fail in the same way
    ambient_peak: float | None = None  # at the worse end of the ambient range, if that is above `peak`


class Duty:
    """A vessel duty: its hand figures, its proof, and its own words. Subclasses set the attributes."""

    name: str  # as in "surge vessel"
    form = ""  # the maker's data sheet
    limit: float  # the highest pressure allowed
    seat_pressure: float  # the vessel must hold some liquid at this pressure
    hand_volume: float
    hand_liquid = 0.0
    design_volume: float  # the largest of the hand, warm-gas and proven volumes
    gas_share = 1.0  # of a vessel's volume; the rest is liquid put in with the gas
    pipe_size: float | None = None  # set where the port matters
    port_is_proven = False  # whether the proof can fail a port, so that a larger one is worth a try
    least_port: float | None = None
    blocker: Notice | None = None  # why no size can help
    tolerance = "2%"  # of the precharge
    mounting: Sequence[str] = ()
    on_seat = ""  # what follows when heat holds the separator on its seat, if the proof does not cover that
    left_out = ""  # what the proof does not model
    exact_size = False  # whether a larger vessel could do worse, so that no other may be supplied unchecked

    def __init__(self, case: Case, highest: float, charged_at: float | None = None) -> None:
        self.case = case
        self.show = case.show
        self.limit = highest
        self.separator: str = case["separator"]
        self.charge = Charge(case["precharge"], charged_at or case["gas_temperature"], case.get("polytropic_exponent"))
        self.ambients: dict[str, float] = {key: case[key] for key in ("min_ambient", "max_ambient") if case[key]}
        for key, temperature in {"gas_temperature": case["gas_temperature"], **self.ambients}.items():
            try:
                refuse_condensing(case, highest, min(temperature, self.charge.temperature))
            except InputError as fault:
                raise fault.at(key) from None

    @property
    def rating(self) -> float:
        """The gauge pressure that a vessel's rating must cover."""
        return max(self.limit, self.case.get("relief_pressure") or 0) - self.case.atmosphere

    def nameplate(self, model: Model | None = None) -> float:
        """The pressure level that `model` is rated for; for a nominal size or none, the level to ask a maker for."""
        # However low the duty's pressure, a shell must bear as much as a full vacuum would load it.
        asked = max(self.rating, self.case.atmosphere)
        return self.case.atmosphere + (model.rating if model and model.rating else asked)

    @property
    def real_charge(self) -> Charge:
        """The charge as real nitrogen, whatever gas the proof was told to use."""
        return self.charge._replace(exponent=None)

    @property
    def shop_precharge(self) -> float:
        """The precharge at 20 °C."""
        return self.real_charge.at(SHOP).pressure

    @property
    def temperatures(self) -> list[float]:
        """The gas temperatures at which a unit must pass; the first is that of service."""
        return [self.case["gas_temperature"], *self.ambients.values()]

    def hand_need(self) -> float:
        """The gas volume that the closed forms ask for."""
        return self.hand_volume

    def prove(self, unit: VesselBank, temperature: float, *, fine_grid: bool) -> Proof:
        """The unit in service with its gas at `temperature`. Only the pick is proved on a `fine_grid`."""
        raise NotImplementedError

    def figures(self, unit: VesselBank, proof: Proof) -> Proof:
        """`proof` of the pick, with any figure that was too costly to work out for every model."""
        return proof

    def liquid_of(self, unit: VesselBank, proof: Proof) -> float:
        """The liquid that a unit takes in, for the table of candidates."""
        return proof.liquid

    def port_may_pass(self, unit: VesselBank) -> bool:
        """A quick test that rules out a port without a proof."""
        return True

    def warnings(self, unit: VesselBank | None, proof: Proof | None) -> Iterator[Notice]:
        """The duty's own warnings, about the pick if there is one."""
        return iter(())

    def working(self) -> Sequence[Block]:
        """The hand method, formula by formula."""
        raise NotImplementedError

    def plots(self, unit: VesselBank | None) -> Sequence[Block]:
        """The proof, drawn."""
        return ()

    def service_check(self) -> Sequence[str]:
        """How to tell in service that the charge is right."""
        return ()

    def trials(self) -> Iterator[str]:
        """Cures of the duty's own for a case that fails."""
        return iter(())

    def performance_text(self, proof: Proof) -> str:
        """What the unit achieves, to finish the verdict."""
        return f"holds the peak to {self.level(proof.peak)} (limit {self.level(self.limit)})"

    def claim(self, proof: Proof) -> str:
        """The promise, with the higher peak that the weather can bring."""
        worst = f", and peaks at {self.level(proof.ambient_peak)} in the worst ambient" if proof.ambient_peak else ""
        return self.performance_text(proof) + worst

    def level(self, pressure: float) -> str:
        """A pressure in display units."""
        return self.show(pressure, kinds.PRESSURE)

    def size(self, port: float) -> str:
        """A nominal size in display units."""
        return show_size(port, self.case.units)

    def over_limit(self, peak: float) -> Notice:
        """The fault of a peak that passes the limit."""
        return Notice("peak", f"peaks at {self.level(peak)}, limit {self.level(self.limit)}")

    def on_stop(self, liquid: float, unit: VesselBank) -> Notice:
        """The fault of a separator that runs out of travel."""
        taken, stop = self.show(liquid, kinds.VOLUME), self.show(unit.stop, kinds.VOLUME)
        return Notice("stop", f"reaches its stop: takes in {taken} of {stop}")
