"""Surge (water hammer) at a closing valve."""

from __future__ import annotations

from hydrowiz.applications.surge.questions import STEPS, velocity_of
from hydrowiz.core.case import Case
from hydrowiz.core.questions import Application
from hydrowiz.core.result import Solution
from hydrowiz.physics.surge import pressure_rise
from hydrowiz.units import kinds


def _solve(case: Case) -> Solution:
    from hydrowiz.applications.surge.solve import solve

    return solve(case)


def _preview(case: Case) -> str:
    rise = pressure_rise(velocity_of(case), case["specific_gravity"])
    return f"A sudden stop adds {case.show(rise, kinds.DIFFERENCE)}"


APPLICATION = Application("surge", "Surge", "Pipes bang when a valve shuts", STEPS, _solve, _preview)
