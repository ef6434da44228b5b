"""A straight pipe: its friction and its wave speed."""

from __future__ import annotations

import math
from functools import lru_cache
from typing import NamedTuple

from hydrowiz.physics.pipes import pipe_tables
from hydrowiz.physics.pipes.pipe_materials import PipeMaterial
from hydrowiz.units import si
from hydrowiz.units.sizes import DN


class StraightPipe(NamedTuple):
    """One straight section. `rise` is the height that the liquid gains along it."""

    bore: float
    wall: float
    length: float
    material: PipeMaterial
    rise: float = 0.0

    @property
    def area(self) -> float:
        """Flow area, in m²."""
        return math.pi / 4 * self.bore**2

    def reynolds(self, flow: float, viscosity: float) -> float:
        """Re = V·D/ν.

        >>> round(StraightPipe(0.1, 0.005, 1, PipeMaterial(2e11, 0, 0)).reynolds(math.pi / 400, 1e-6))  # at 1 m/s
        100000
        """
        return flow / self.area * self.bore / viscosity

    def friction_factor(self, flow: float, viscosity: float) -> float:
        """Darcy's, at this flow."""
        return friction_factor(self.reynolds(flow, viscosity), self.material.roughness / self.bore)

    def pressure_drop(self, flow: float, density: float, viscosity: float) -> float:
        """Friction, in Pa: dp = f·(L/D)·ρ·V²/2 (Darcy-Weisbach).

        >>> pipe = StraightPipe(0.05, 0.005, 10, PipeMaterial(2e11, 0, 0))
        >>> round(pipe.pressure_drop(1e-4, 1000, 1e-3))  # 128·μ·L·Q/(π·D⁴)
        6519
        """
        return self.friction_factor(flow, viscosity) * self.length / self.bore * density * (flow / self.area) ** 2 / 2

    def wave_speed(self, density: float, bulk_modulus: float) -> float:
        """a = √((k/ρ) / (1 + k·D/(E·e))), in m/s (Korteweg; a thin wall, free to stretch).

        >>> round(StraightPipe(0.5, 0.01, 1, PipeMaterial(2e11, 0, 0)).wave_speed(1000, 2e9))
        1155
        """
        give = 1 + bulk_modulus * self.bore / (self.material.elastic_modulus * self.wall)
        return math.sqrt(bulk_modulus / density / give)


class FlowingPipe(NamedTuple):
    """A pipe in steady flow. `loss` is its friction, in Pa; `rise` is the height that the liquid gains."""

    length: float
    bore: float
    area: float
    wave_speed: float
    friction_factor: float
    loss: float
    rise: float


@lru_cache(maxsize=512)
def friction_factor(reynolds: float, relative_roughness: float) -> float:
    """Darcy's factor, from the fluids library: 64/Re when laminar, else Colebrook's equation.

    >>> round(friction_factor(1000, 0), 6), round(friction_factor(1e5, 1e-4), 4)
    (0.064, 0.0185)
    """
    from fluids import friction

    return float(friction.friction_factor(reynolds, relative_roughness))


def port_bore(size: float) -> float:
    """The bore of a connection of standard weight (Schedule 40 up to 10 in), in m."""
    standard = pipe_tables.steel("STD").get(size)
    return standard.bore if standard else (size - 0.75) * si.INCH


def nominal_size(bore: float) -> float:
    """The nominal size whose standard bore is nearest to `bore`."""
    return min(DN, key=lambda size: abs(port_bore(size) - bore))
