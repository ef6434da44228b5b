"""When a run is over. These are parameters only; `kernel.stopping` applies them."""

from __future__ import annotations

import math
from typing import NamedTuple, TypeAlias


class Duration(NamedTuple):
    """Run for `seconds`. Peaks after a vapor cavity collapses depend on the mesh, so a run can also end there."""

    seconds: float
    stop_at_collapse: bool = False


class FirstSurge(NamedTuple):
    """Run until the first rise at `node` is over, or else the first fall. It would come to rest at `rest_pressure`."""

    node: str
    rest_pressure: float
    rises: bool = True


class SwingDied(NamedTuple):
    """Run until no later swing can break the simulator's limits, or until the liquid boils.

    Once every action is over, the run is watched one natural period at a time. That is the period of the longest path
    through the pipes, on all the gas. The run ends when the vessels have stopped filling or draining, and either the
    last period's swing would stay inside the limits at twice its size, or no new high or low has been set for two
    periods of the vessels and ten of the bare pipes. An air valve must have shut by then, unless the limits leave room
    for the slam with which it will.

    A run that has broken a limit by the share `give_up` of its swing, or has driven a vessel onto its stop, ends there.
    Any run is over after `longest` seconds.
    """

    give_up: float = math.inf
    longest: float = math.inf


StopRule: TypeAlias = Duration | FirstSurge | SwingDied
