"""Smith Pumps' bulletin AL-36 for liquefied gases: its tables and formulas, in its own units.

Unlike the rest of `physics`, this module works in US gpm, psi, ft, nominal inches, °F, rpm and hp, so that it can
be laid beside the printed pages. Fluids are propane, butane, ammonia and co2.
"""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

from hydrowiz import data
from hydrowiz.data import columns, interpolate
from hydrowiz.physics.pipes.hydraulics import friction_factor

MOTORS = (0.5, 0.75, 1, 1.5, 2, 3, 5, 7.5, 10, 15, 20, 25, 30, 40)
PIPE_SIZES = (0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6)
METER_SIZES = (1.25, 1.5, 2)
VALVE_SIZES = (0.5, 0.75, 1, 1.25, 1.5, 2)
FILLER_SIZES = (0.75, 1.25, 2)
HOSE_SIZES = (0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4)
LARGEST_TABLED_HOSE = 2
SMALLEST_TABLED_PIPE = 1.5

SMALL_PUMP = 15  # gpm: the largest nominal flow of the bulletin's low class
SMALL_PUMP_PRESSURE = 75  # psi: the most that such a pump may work at
USUAL_BYPASS = 75  # psi, for LPG and ammonia
CYLINDER_FLOW = 10  # gpm: the most that one cylinder takes
CYLINDER_PRESSURE = 75  # psi: what a pump that fills cylinders must be able to reach
FILLED_SHARE = 0.8  # of a tank's volume
VERY_COLD = -35  # °F: near enough to -40 to need a special build

_WATER_DENSITY = 62.37  # lb/ft³ at 60 °F
_SHARES_DRAWN = (0, 25, 50, 75, 100)


class Saturated(NamedTuple):
    """A liquid at its boiling point. `boiling` is b: the shift in vapor pressure per volume of vapor made."""

    vapor_pressure: float  # psia
    density: float  # lb/ft³
    viscosity: float  # cP
    boiling: float  # psi

    @property
    def weight(self) -> float:
        """Psi per ft of head."""
        return self.density / 144


@lru_cache(maxsize=64)
def saturated(fluid: str, temperature: float) -> Saturated:
    """The liquid's properties.

    >>> round(saturated("propane", 70).weight, 3)  # CoolProp's
    0.216
    """
    names = ("temperature_f", "vapor_pressure_psia", "liquid_density_lb_ft3", "liquid_viscosity_cp", "b_psi")
    temperatures, *rest = columns("transfer/saturation_properties", *names, fluid=fluid)
    return Saturated(*(interpolate(temperatures, column, temperature) for column in rest))


def slip_table(fluid: str) -> tuple[tuple[float, ...], ...]:
    """Temperatures and slip factors. The temperatures bound the whole method."""
    return columns("transfer/slip_factor", "temperature_f", "slip_factor_per_psi", fluid=fluid)


def slip_factor(fluid: str, temperature: float) -> float:
    """Fs, per psi."""
    temperatures, factors = slip_table(fluid)
    return interpolate(temperatures, factors, temperature)


def filler_sizes(style: str) -> list[float]:
    """The sizes that Table 10 covers."""
    return sorted(set(columns("transfer/filler_valve_pressure_drop", "valve_size_in", style=style)[0]))


def equivalent_length(fitting: str, size: float) -> float | None:
    """Table 4, in ft of this pipe; None if the pairing is not offered. Under 1.5 in it scales with the bore."""
    if fitting == "excess_flow_valve_4in" and size > 4:  # the same loss is a length that goes as the bore to the fifth
        return (equivalent_length(fitting, 4) or 0) * (bore(size) / bore(4)) ** 5
    found = columns(
        "transfer/fitting_equivalent_length", "equivalent_length_ft", fitting=fitting, pipe_size_in=max(size, 1.5)
    )
    return found[0][0] * min(bore(size) / bore(1.5), 1) if found else None


def bore(size: float) -> float:
    """Of Schedule 80 pipe, in inches."""
    return columns("transfer/schedule_80_pipe_bore", "inside_diameter_in", pipe_size_in=size)[0][0]


def head_loss_table(size: float) -> tuple[tuple[float, ...], ...]:
    """Table 3: flows, and head losses in ft per ft."""
    return columns("transfer/pipe_head_loss", "flow_gpm", "head_loss_ft_per_ft", pipe_size_in=size)


def table_head_loss(size: float, flow: float) -> float:
    """j by Table 3. Outside a size's rows the nearest one is scaled by flow squared.

    >>> table_head_loss(3, 100)
    0.025
    """
    flows, losses = head_loss_table(size)
    nearest = min(max(flow, flows[0]), flows[-1])
    return interpolate(flows, losses, nearest) * (flow / nearest) ** 2


def darcy_head_loss(size: float, flow: float, liquid: Saturated) -> float:
    """j = f·(12/d)·v²/64.35, with Colebrook's f at a roughness of 0.0018 in.

    >>> round(darcy_head_loss(3, 100, saturated("propane", 70)), 4)  # as fluids and CoolProp give it
    0.0278
    """
    return _darcy_gradient(bore(size), 0.0018, flow, liquid)


def smooth_hose_drop(size: float, length: float, flow: float, liquid: Saturated) -> float:
    """The loss in psi of a hose that is larger than Table 9's: Darcy-Weisbach for a smooth bore of its nominal size.

    >>> round(smooth_hose_drop(2, 50, 100, saturated("propane", 70)), 1)  # as fluids and CoolProp give it
    1.3
    """
    return liquid.weight * length * _darcy_gradient(size, 0, flow, liquid)


def _darcy_gradient(diameter: float, roughness: float, flow: float, liquid: Saturated) -> float:
    if flow <= 0:
        return 0.0
    velocity = 0.4085 * flow / diameter**2
    reynolds = 124 * diameter * velocity * liquid.density / liquid.viscosity
    return friction_factor(reynolds, roughness / diameter) * (12 / diameter) * velocity**2 / 64.35


def cv_drop(cv: float, flow: float, liquid: Saturated) -> float:
    """The loss in psi of a part with the maker's flow coefficient: G·(Q/Cv)², for a specific gravity G.

    >>> round(cv_drop(10, 40, saturated("propane", 60)), 1)
    8.1
    """
    return liquid.density / _WATER_DENSITY * (flow / cv) ** 2


def cylinder_valve_drop(flow: float) -> float:
    """The loss in psi, on propane, of a cylinder's valve of which nothing is known: 40 psi at 10 gpm."""
    return 40 * (flow / 10) ** 2


def pump_allowance(flow: float) -> float:
    """The height that the pump itself needs, in ft.

    >>> pump_allowance(50), pump_allowance(200)
    (0.0, 2.0)
    """
    return flow / 100 if flow > 50 else 0.0


def vapor_fraction(liquid: Saturated, shortfall: float) -> float:
    """The capacity that boiling takes at a starved inlet: x = k·h/(1 + k·h), with k = w/b.

    >>> round(vapor_fraction(saturated("propane", 70), 3), 3)
    0.04
    """
    boiled = liquid.weight / liquid.boiling * max(shortfall, 0)
    return boiled / (1 + boiled)


class Curve(NamedTuple):
    """A part's loss on propane against flow (Tables 7 to 10), and the flows at which it may run."""

    flows: tuple[float, ...]
    drops: tuple[float, ...]
    least: float = 0.0

    def drop(self, flow: float) -> float:
        """Past the last row the part is too small; the square law then only gives a figure to show."""
        return interpolate(self.flows, self.drops, flow) * max(flow / self.flows[-1], 1) ** 2


def meter_curve(size: float) -> Curve:
    """Table 7."""
    flows, drops, least = columns(
        "transfer/meter_pressure_drop", "flow_gpm", "pressure_drop_psi", "rated_min_gpm", meter_size_in=size
    )
    return Curve(flows, drops, least[0])


def valve_curve(size: float) -> Curve:
    """Table 8."""
    flows, drops = columns("transfer/globe_valve_pressure_drop", "flow_gpm", "pressure_drop_psi", valve_size_in=size)
    return Curve(flows, drops)


def hose_curve(size: float, length: float) -> Curve:
    """Table 9, for this length."""
    flows, drops = columns("transfer/hose_pressure_drop", "flow_gpm", "pressure_drop_psi_per_50ft", hose_size_in=size)
    return Curve(flows, tuple(drop * length / 50 for drop in drops))


def filler_curve(style: str, size: float) -> Curve:
    """Table 10."""
    table = "transfer/filler_valve_pressure_drop"
    flows, drops = columns(table, "flow_gpm", "pressure_drop_psi", style=style, valve_size_in=size)
    return Curve(flows, drops)


def loss_multiplier(fluid: str) -> float:
    """m: this fluid's loss in a part over propane's."""
    return columns("transfer/fluid_loss_multiplier", "pressure_drop_multiplier", fluid=fluid)[0][0]


def back_pressure(fluid: str, temperature: float, *, dip_tube: bool) -> float:
    """What squeezed vapor adds in a tank with no equalizing line: Table 11, else 1.1·b + 0.5, × 4 for a dip tube.

    >>> back_pressure("propane", 100, dip_tube=True)
    124.4
    """
    column = "dip_tube_fill_psi" if dip_tube else "vapor_space_fill_psi"
    table = columns("transfer/tank_filling_back_pressure", "temperature_f", column, fluid=fluid)
    if table and table[0][0] <= temperature <= table[0][-1]:
        return interpolate(table[0], table[1], temperature)
    return (1.1 * saturated(fluid, temperature).boiling + 0.5) * (4 if dip_tube else 1)


def supply_fall(fluid: str, temperature: float, percent_drawn: float) -> float:
    """What the supply tank loses by boiling as it empties: Table 14, else g·b.

    >>> supply_fall("propane", 100, 25)
    8.4
    """
    falls = [g * saturated(fluid, temperature).boiling for g in (0, 0.29, 0.65, 1.2, 2.7)]
    if fluid == "propane" and 40 <= temperature <= 100:
        for index, share in enumerate(_SHARES_DRAWN[1:], 1):
            table = columns(
                "transfer/supply_tank_pressure_fall", "temperature_f", "pressure_fall_psi", unloaded_pct=share
            )
            falls[index] = interpolate(table[0], table[1], temperature)
    return interpolate(_SHARES_DRAWN, falls, percent_drawn)


def delivery(rated_flow: float, speed_ratio: float, slip: float, pressure: float) -> float:
    """Qd = Qr·(Nd/Nr − Fs·Pd), never under zero. The bulletin misprints its bracket.

    >>> round(delivery(100, 1, 0.0042, 75), 1)
    68.5
    """
    return max(rated_flow * (speed_ratio - slip * max(pressure, 0)), 0)


def shaft_power(nominal_flow: float, pressure: float) -> float:
    """HP = 8.5e-4·Qn·(10 + Pd).

    >>> round(shaft_power(100, 75), 3)
    7.225
    """
    return 8.5e-4 * nominal_flow * (10 + max(pressure, 0))


def first_row(table: str, column: str, least: float) -> dict[str, str] | None:
    """The first row whose `column` is at or above `least`."""
    return next((row for row in data.rows(f"transfer/{table}") if float(row[column]) >= least), None)
