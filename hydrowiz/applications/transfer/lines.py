"""What the inlet and the discharge line need at a given flow, in US units."""

from __future__ import annotations

from typing import Literal, NamedTuple

from hydrowiz.applications.transfer.inputs import DischargeParts, InletParts, Inputs, Piping
from hydrowiz.physics import transfer
from hydrowiz.physics.transfer import Curve


class Supply(NamedTuple):
    """An inlet line at one flow. Heights are in ft, and gradients in ft of head per ft of pipe."""

    flow: float
    gradient: float
    required: float
    darcy_gradient: float
    darcy: float  # the required height by Darcy-Weisbach
    shortfall: float
    vapor: float  # the share of the pump's capacity that boiling takes


class Inlet:
    """The line from the tank's bottom to the pump, checked at the lowest temperature."""

    def __init__(self, inputs: Inputs, parts: InletParts) -> None:
        self.parts = parts
        self.piping = parts.piping
        self.length = parts.piping.equivalent_length
        self.height = parts.height
        self.liquids = [transfer.saturated(fluid, inputs.coldest) for fluid in inputs.fluids]
        self.most_vapor = 0.0 if inputs.fluid == "co2" else 0.1
        self._supplies: dict[float, Supply] = {}

    def at(self, flow: float) -> Supply:
        """The heights that `flow` needs, and what a shortfall costs."""
        if flow not in self._supplies:
            self._supplies[flow] = self._work_out(flow)
        return self._supplies[flow]

    def _work_out(self, flow: float) -> Supply:
        size = self.piping.size
        darcy = max(transfer.darcy_head_loss(size, flow, liquid) for liquid in self.liquids)
        gradient = transfer.table_head_loss(size, flow)
        others = transfer.pump_allowance(flow)
        required = round(self.length * gradient + others, 9)
        shortfall = 0.0 if self.height is None else max(round(required - self.height, 9), 0.0)
        vapor = max(transfer.vapor_fraction(liquid, shortfall) for liquid in self.liquids)
        return Supply(flow, gradient, required, darcy, self.length * darcy + others, shortfall, vapor)


class Part(NamedTuple):
    """A part of the discharge line whose loss on propane is in one of the bulletin's tables."""

    kind: str  # such as "hose" or "modern filler"
    size: float
    curve: Curve


class Loss(NamedTuple):
    """One term of the discharge pressure, in psi. `size` is the part's nominal size, if it has one."""

    kind: str
    psi: float
    size: float | None = None


StaticTerm = Literal["given pressure", "rise", "back pressure", "supply fall"]


class Discharge:
    """The pressure that the discharge line needs against flow, for one fluid at the highest temperature."""

    def __init__(self, inputs: Inputs, fluid: str) -> None:
        self.fluid = fluid
        self.liquid = transfer.saturated(fluid, inputs.hottest)
        self.slip = transfer.slip_factor(fluid, inputs.hottest)
        self.multiplier = transfer.loss_multiplier(fluid)
        self.parts: list[Part] = []
        self.piping: Piping | None = None
        self.static: dict[StaticTerm, float] = {}  # the terms that do not depend on the flow
        if inputs.discharge:
            self.parts = _tabled_parts(inputs.discharge)
            self.piping = inputs.discharge.piping
            self.static = self._static_terms(inputs, inputs.discharge)
        else:
            self.static = {"given pressure": inputs.differential_pressure or 0.0}
        self.pipe_length = self.piping.equivalent_length if self.piping else 0.0
        self.static_pressure = sum(self.static.values())

    def _static_terms(self, inputs: Inputs, parts: DischargeParts) -> dict[StaticTerm, float]:
        terms: dict[StaticTerm, float] = {}
        if parts.rise:
            terms["rise"] = self.liquid.weight * parts.rise
        if not inputs.equalized:
            terms["back pressure"] = transfer.back_pressure(
                self.fluid, inputs.hottest, dip_tube=parts.filler != "modern"
            )
            if parts.percent_drawn:
                terms["supply fall"] = transfer.supply_fall(self.fluid, inputs.hottest, parts.percent_drawn)
        return terms

    def friction(self, flow: float) -> list[Loss]:
        """The terms that grow with the flow. Those of `parts` come first."""
        losses = [Loss(part.kind, self.multiplier * part.curve.drop(flow), part.size) for part in self.parts]
        if self.piping:
            head = self.pipe_length * transfer.darcy_head_loss(self.piping.size, flow, self.liquid)
            losses.append(Loss("pipe and fittings", self.liquid.weight * head, self.piping.size))
        return losses

    def losses(self, flow: float) -> list[Loss]:
        """Every term of the pressure."""
        return [*self.friction(flow), *(Loss(name, psi) for name, psi in self.static.items())]

    def pressure(self, flow: float) -> float:
        """The differential pressure that this flow needs: the bulletin's Pd."""
        return round(self.static_pressure + sum(loss.psi for loss in self.friction(flow)), 9)


def _tabled_parts(line: DischargeParts) -> list[Part]:
    parts = [Part("meter", line.meter, transfer.meter_curve(line.meter))] if line.meter else []
    parts += [Part("globe valve", size, transfer.valve_curve(size)) for size in line.valves]
    if line.hose:
        parts.append(Part("hose", line.hose, transfer.hose_curve(line.hose, line.hose_length)))
    if line.filler and line.filler_size:
        curve = transfer.filler_curve(line.filler, line.filler_size)
        parts.append(Part(f"{line.filler} filler", line.filler_size, curve))
    return parts
