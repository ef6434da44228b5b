"""What the inlet and the discharge line need at a given flow, in US units."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from hydrowiz.applications.transfer.inputs import DischargeParts, InletParts, TransferInputs
from hydrowiz.physics.pumps import transfer
from hydrowiz.physics.pumps.transfer import Curve
from hydrowiz.physics.roots import boundary

_MOST_FLOW = 1024  # gpm: more than any listed pump gives at any speed that can be typed


class Supply(NamedTuple):
    """An inlet line at one flow. Heights are in ft, and gradients in ft of head per ft of pipe."""

    flow: float
    gradient: float
    cv_heads: tuple[float, ...]  # what each part that is given by its Cv loses
    required: float
    darcy_gradient: float
    darcy: float  # the required height by Darcy-Weisbach
    shortfall: float
    vapor: float  # the share of the pump's capacity that boiling takes


class Inlet:
    """The line from the tank's bottom to the pump, checked at the lowest temperature."""

    def __init__(self, inputs: TransferInputs, parts: InletParts) -> None:
        self.parts = parts
        self.piping = parts.piping
        self.length = parts.piping.equivalent_length
        self.height = None if parts.height is None else parts.height + parts.one_third_level  # that feeds the pump
        self.in_table_3 = parts.piping.size >= transfer.SMALLEST_TABLED_PIPE
        self.liquids = [transfer.saturated(fluid, inputs.coldest) for fluid in inputs.fluids]
        self.most_vapor = 0.0 if inputs.fluid == "co2" else 0.1

    def at(self, flow: float) -> Supply:
        """The heights that `flow` needs, and what a shortfall costs."""
        size = self.piping.size
        darcy = max(transfer.darcy_head_loss(size, flow, liquid) for liquid in self.liquids)
        gradient = transfer.table_head_loss(size, flow) if self.in_table_3 else darcy
        liquid = self.liquids[0]  # as a head, the loss at a Cv is the same for every liquid
        cv_heads = tuple(transfer.cv_drop(cv, flow, liquid) / liquid.weight for cv in self.parts.cvs)
        others = sum(cv_heads) + transfer.pump_allowance(flow)
        required = round(self.length * gradient + others, 9)
        shortfall = 0.0 if self.height is None else max(round(required - self.height, 9), 0.0)
        vapor = max(transfer.vapor_fraction(liquid, shortfall) for liquid in self.liquids)
        return Supply(flow, gradient, cv_heads, required, darcy, self.length * darcy + others, shortfall, vapor)


class LinePart(NamedTuple):
    """A part of the discharge line whose loss on propane is in one of the bulletin's tables."""

    kind: str  # such as "hose" or "modern filler"
    size: float
    curve: Curve
    branches: int = 1  # how many of it share the flow, one for each cylinder


class Loss(NamedTuple):
    """One term of the discharge pressure, in psi. A part has a nominal `size`, or the maker's `cv`, or neither."""

    kind: str
    psi: float
    size: float | None = None
    cv: float | None = None
    branches: int = 1
    from_propane: bool = False  # whether it is a loss on propane times the fluid's multiplier


class Discharge:
    """The pressure that the discharge line needs against flow, for one fluid at the highest temperature."""

    def __init__(self, inputs: TransferInputs, fluid: str) -> None:
        self.fluid = fluid
        self.liquid = transfer.saturated(fluid, inputs.hottest)
        self.slip = transfer.slip_factor(fluid, inputs.hottest)
        self.multiplier = transfer.loss_multiplier(fluid)
        self.branches = inputs.cylinders or 1
        self.given = given = inputs.discharge
        self.parts = _tabled_parts(given, self.branches) if given else []
        self.assumes_cylinder_valve = bool(inputs.cylinders and given and not given.filler and not given.cvs)
        self.static = dict(self._static_terms(inputs))
        self.static_pressure = sum(self.static.values())

    def _static_terms(self, inputs: TransferInputs) -> Iterator[tuple[str, float]]:
        """The terms that do not depend on the flow."""
        if not (parts := inputs.discharge):
            yield "given pressure", inputs.differential_pressure or 0.0
            return
        if parts.rise:
            yield "rise", self.liquid.weight * parts.rise
        if not inputs.equalized:
            yield "back pressure", transfer.back_pressure(self.fluid, inputs.hottest, dip_tube=parts.dip_tube)
            if parts.percent_drawn:
                yield "supply fall", transfer.supply_fall(self.fluid, inputs.hottest, parts.percent_drawn)

    def friction(self, flow: float) -> list[Loss]:
        """The terms that grow with the flow. Each cylinder's hose and valves carry only its own share of it."""
        if not self.given:
            return []
        losses = []
        for part in self.parts:
            psi = self.multiplier * part.curve.drop(flow / part.branches)
            losses.append(Loss(part.kind, psi, part.size, branches=part.branches, from_propane=True))
        share, hose = flow / self.branches, self.given.hose
        if self.assumes_cylinder_valve:
            psi = self.multiplier * transfer.cylinder_valve_drop(share)
            losses.append(Loss("cylinder valve", psi, branches=self.branches, from_propane=True))
        if hose and hose > transfer.LARGEST_TABLED_HOSE:
            psi = transfer.smooth_hose_drop(hose, self.given.hose_length, share, self.liquid)
            losses.append(Loss("hose", psi, hose, branches=self.branches))
        for cv in self.given.cvs:
            losses.append(Loss("G·(Q/Cv)²", transfer.cv_drop(cv, share, self.liquid), cv=cv, branches=self.branches))
        if piping := self.given.piping:
            head = piping.equivalent_length * transfer.darcy_head_loss(piping.size, flow, self.liquid)
            losses.append(Loss("pipe and fittings", self.liquid.weight * head, piping.size))
        return losses

    def losses(self, flow: float) -> list[Loss]:
        """Every term of the pressure."""
        return [*self.friction(flow), *(Loss(name, psi) for name, psi in self.static.items())]

    def pressure(self, flow: float) -> float:
        """The differential pressure that this flow needs: the bulletin's Pd."""
        return round(self.static_pressure + sum(loss.psi for loss in self.friction(flow)), 9)

    def flow_at(self, pressure: float) -> float:
        """The flow at which the line needs this pressure; 0 if it needs more before anything flows."""
        return boundary(lambda flow: self.pressure(flow) <= pressure, _MOST_FLOW, 0, 24)


def _tabled_parts(line: DischargeParts, branches: int) -> list[LinePart]:
    parts = [LinePart("meter", line.meter, transfer.meter_curve(line.meter))] if line.meter else []
    parts += [LinePart("globe valve", size, transfer.valve_curve(size), branches) for size in line.valves]
    if line.hose and line.hose <= transfer.LARGEST_TABLED_HOSE:
        parts.append(LinePart("hose", line.hose, transfer.hose_curve(line.hose, line.hose_length), branches))
    if line.filler and line.filler_size:
        curve = transfer.filler_curve(line.filler, line.filler_size)
        parts.append(LinePart(f"{line.filler} filler", line.filler_size, curve, branches))
    return parts
