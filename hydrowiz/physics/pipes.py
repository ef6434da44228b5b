"""Pipe dimensions, friction and wave speed."""

from __future__ import annotations

import math
from functools import cache, lru_cache
from typing import NamedTuple

from hydrowiz.units import si
from hydrowiz.units.sizes import DN, SCHEDULES

# Outside diameters in inches (ASME B36.10). From 14 in up they are the nominal size.
_OUTSIDE = dict(
    zip(DN, (0.405, 0.54, 0.675, 0.84, 1.05, 1.315, 1.66, 1.9, 2.375, 2.875, 3.5, 4, 4.5, 5.563, 6.625), strict=False)
) | {8: 8.625, 10: 10.75, 12: 12.75}


class Material(NamedTuple):
    """A pipe wall: typical figures at room temperature. Plastics have their short-term modulus."""

    elastic_modulus: float
    expansion: float  # linear, per K
    roughness: float


def _material(psi: float, per_fahrenheit: float, inches: float) -> Material:
    return Material(psi * si.PSI, per_fahrenheit / si.RANKINE, inches * si.INCH)


MATERIALS = {
    "carbon steel": _material(30e6, 6.5e-6, 0.0018),
    "304 stainless": _material(28e6, 9.6e-6, 0.0018),
    "316 stainless": _material(28e6, 8.9e-6, 0.0018),
    "copper": _material(17e6, 9.3e-6, 0.00006),
    "ductile iron": _material(24e6, 6.2e-6, 0.005),
    "pvc": _material(420e3, 30e-6, 0.00006),
    "hdpe": _material(150e3, 80e-6, 0.00006),
}


class Pipe(NamedTuple):
    """One straight section. `rise` is the height that the liquid gains along it."""

    bore: float
    wall: float
    length: float
    material: Material
    rise: float = 0.0

    @property
    def area(self) -> float:
        """Flow area, in m²."""
        return math.pi / 4 * self.bore**2

    def reynolds(self, flow: float, viscosity: float) -> float:
        """Re = V·D/ν."""
        return flow / self.area * self.bore / viscosity

    def pressure_drop(self, flow: float, density: float, viscosity: float) -> float:
        """Friction, in Pa: dp = f·(L/D)·ρ·V²/2 (Darcy-Weisbach)."""
        factor = friction_factor(self.reynolds(flow, viscosity), self.material.roughness / self.bore)
        return factor * self.length / self.bore * density * (flow / self.area) ** 2 / 2

    def wave_speed(self, density: float, bulk_modulus: float) -> float:
        """a = √((k/ρ) / (1 + k·D/(E·e))), in m/s (Korteweg; a thin wall, free to stretch).

        >>> round(Pipe(0.5, 0.01, 1, Material(2e11, 0, 0)).wave_speed(1000, 2e9))
        1155
        """
        give = 1 + bulk_modulus * self.bore / (self.material.elastic_modulus * self.wall)
        return math.sqrt(bulk_modulus / density / give)


@lru_cache(maxsize=512)
def friction_factor(reynolds: float, relative_roughness: float) -> float:
    """Darcy's factor: 64/Re when laminar, else Colebrook."""
    from fluids.friction import friction_factor as darcy

    return float(darcy(reynolds, relative_roughness))


@cache
def schedule_table(schedule: str) -> dict[float, tuple[float, float]]:
    """Bore and wall, in m, of every nominal size made in `schedule`."""
    from fluids.piping import schedule_lookup

    name = f"{schedule.replace('.', '')}F2619IPS" if schedule.startswith("DR") else schedule
    sizes, _, _, walls = schedule_lookup[name]
    # Its tables are rounded to metric figures. The pipe is made in inches, so those are restored.
    inches = {size: round(wall / 25.4, 3) for size, wall in zip(sizes, walls, strict=True) if size in DN}
    return {s: ((_OUTSIDE.get(s, s) - 2 * wall) * si.INCH, wall * si.INCH) for s, wall in inches.items()}


def schedules_of(size: float) -> list[str]:
    """The schedules in which a nominal size is made."""
    return [schedule for schedule in SCHEDULES if size in schedule_table(schedule)]


def port_bore(size: float) -> float:
    """The bore of a connection of standard weight (Schedule 40 up to 10 in), in m."""
    return schedule_table("STD").get(size, ((size - 0.75) * si.INCH,))[0]


def nominal_size(bore: float) -> float:
    """The nominal size whose standard bore is nearest to `bore`."""
    return min(DN, key=lambda size: abs(port_bore(size) - bore))
