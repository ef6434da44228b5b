"""The inlet and the discharge line, in US units."""

from __future__ import annotations

from typing import NamedTuple

from hydrowiz.applications.transfer.us_units import fluids_of, temperatures_of, us
from hydrowiz.core.case import Case
from hydrowiz.physics import transfer
from hydrowiz.physics.transfer import Curve
from hydrowiz.units.sizes import show_size

FITTINGS = {
    "elbow_90": "Elbow, 90°",
    "elbow_45": "Elbow, 45°",
    "gate_ball_or_plug_valve": "Ball, gate, plug valve",
    "globe_valve": "Globe valve",
    "angle_valve": "Angle valve",
    "swing_check_valve": "Swing check valve",
    "tee_branch": "Tee, through the branch",
    "tee_run": "Tee, straight through",
    "reducer_one_size": "Reducer, one size",
    "strainer_line_size": "Strainer, line size",
    "strainer_one_size_larger": "Strainer, a size larger",
    "strainer_smith_w": "Strainer, Smith type W",
    "excess_flow_valve_2in": "Excess-flow valve, 2 in",
    "excess_flow_valve_3in": "Excess-flow valve, 3 in",
    "excess_flow_valve_4in": "Excess-flow valve, 4 in",
    "internal_valve_2in_threaded": "Internal, 2 in threaded",
    "internal_valve_3in_threaded": "Internal, 3 in threaded",
    "internal_valve_3in_flanged": "Internal, 3 in flanged",
}


class Run(NamedTuple):
    """A pipe with its fittings."""

    size: float
    length: float
    fittings: tuple[tuple[str, int], ...]

    def lengths(self) -> dict[str, float]:
        """The equivalent length of the straight pipe and of each kind of fitting."""
        fittings = {name: count * (transfer.equivalent_length(name, self.size) or 0) for name, count in self.fittings}
        return {"pipe": self.length} | fittings

    @property
    def equivalent_length(self) -> float:
        """Of it all."""
        return sum(self.lengths().values())

    def offered_in(self, size: float) -> bool:
        """Whether Table 4 has all its fittings in another size."""
        return all(transfer.equivalent_length(name, size) is not None for name, _ in self.fittings)


def run_of(side: Case) -> Run:
    """The pipe of the inlet or the discharge, from a view of that side."""
    counts = ((name, side[f"fittings.{name}"]) for name in FITTINGS)
    return Run(side["size"], us(side, "length"), tuple((name, count) for name, count in counts if count))


class Supply(NamedTuple):
    """An inlet line at one flow, in ft. `vapor` is the share of the capacity that boiling takes."""

    flow: float
    gradient: float
    required: float
    darcy_gradient: float
    darcy: float
    vapor: float


class Inlet:
    """The line from the tank's bottom to the pump, checked at the lowest temperature."""

    def __init__(self, case: Case) -> None:
        self.run = run_of(case.within("inlet."))
        self.length = self.run.equivalent_length
        self.height = None if case["inlet.height"] is None else us(case, "inlet.height")
        self.liquids = [transfer.saturated(fluid, temperatures_of(case)[0]) for fluid in fluids_of(case)]
        self.most_vapor = 0.0 if case["fluid"] == "co2" else 0.1

    def at(self, flow: float) -> Supply:
        """The heights that `flow` needs, and what a shortfall costs."""
        gradient, allowance = transfer.table_head_loss(self.run.size, flow), transfer.pump_allowance(flow)
        darcy = max(transfer.darcy_head_loss(self.run.size, flow, liquid) for liquid in self.liquids)
        required = round(self.length * gradient + allowance, 9)
        shortfall = 0.0 if self.height is None else required - self.height
        vapor = max(transfer.vapor_fraction(liquid, shortfall) for liquid in self.liquids)
        return Supply(flow, gradient, required, darcy, self.length * darcy + allowance, vapor)


class Parts(NamedTuple):
    """What the discharge line is made of. A size of 0 means that there is no such part."""

    meter: float
    valves: tuple[float, ...]
    hose: float
    hose_length: float
    filler: str | None
    filler_size: float
    run: Run | None
    rise: float
    drawn: float
    equalized: bool


def parts_of(case: Case) -> Parts:
    """From the answers."""
    side = case.within("discharge.")
    return Parts(
        side["meter"] or 0,
        tuple(side["globe_valves"] or ()),
        side["hose_size"] or 0,
        us(side, "hose_length"),
        side["filler"],
        side["filler_size"] or 0,
        run_of(side) if side["size"] else None,
        us(side, "rise"),
        us(side, "load_drawn"),
        case["equalizing_line"],
    )


class Discharge:
    """The pressure that the line needs against flow, for one fluid at the highest temperature.

    With no `parts` it is the given differential pressure, whatever the flow.
    """

    def __init__(self, case: Case, fluid: str, parts: Parts | None) -> None:
        temperature = temperatures_of(case)[1]
        self.fluid = fluid
        self.liquid = transfer.saturated(fluid, temperature)
        self.slip = transfer.slip_factor(fluid, temperature)
        self.multiplier = transfer.loss_multiplier(fluid)
        self.curves: list[tuple[str, Curve]] = []
        self.run = parts.run if parts else None
        self._length = self.run.equivalent_length if self.run else 0.0
        self.fixed = {"Differential pressure, as given": us(case, "differential_pressure")} if parts is None else {}
        if parts is None:
            return

        def size(inches: float) -> str:
            return show_size(inches, case.units)

        if parts.meter:
            self.curves.append((f"{size(parts.meter)} meter", transfer.meter_curve(parts.meter)))
        self.curves += [(f"{size(valve)} globe valve", transfer.valve_curve(valve)) for valve in parts.valves]
        if parts.hose:
            self.curves.append((f"{size(parts.hose)} hose", transfer.hose_curve(parts.hose, parts.hose_length)))
        if parts.filler:
            curve = transfer.filler_curve(parts.filler, parts.filler_size)
            self.curves.append((f"{size(parts.filler_size)} {parts.filler} filler", curve))
        if parts.rise:
            self.fixed["Rise"] = self.liquid.weight * parts.rise
        if not parts.equalized:
            self.fixed["Back pressure"] = transfer.back_pressure(fluid, temperature, dip_tube=parts.filler != "modern")
            if parts.drawn:
                self.fixed["Supply tank's fall"] = transfer.supply_fall(fluid, temperature, parts.drawn)

    def _pipe(self, flow: float) -> float:
        assert self.run
        return self.liquid.weight * self._length * transfer.darcy_head_loss(self.run.size, flow, self.liquid)

    def terms(self, flow: float) -> list[tuple[str, float]]:
        """Each part with its share of the pressure."""
        terms = [(name, self.multiplier * curve.drop(flow)) for name, curve in self.curves]
        return [*terms, *([("Pipe and fittings", self._pipe(flow))] if self.run else []), *self.fixed.items()]

    def pressure(self, flow: float) -> float:
        """Pd."""
        return round(sum(drop for _, drop in self.terms(flow)), 9)
