"""When a run is over. These are parameters only; `kernel.stopping` applies them."""

from __future__ import annotations

import math
from typing import NamedTuple, TypeAlias


class Duration(NamedTuple):
    """Run for `seconds`. Peaks after a vapor cavity collapses depend on the mesh, so a run can also end there."""

    seconds: float
    stop_at_collapse: bool = False


class FirstSurge(NamedTuple):
    """Run until the first rise at `node` is over. The node would come to rest at `rest_pressure`."""

    node: str
    rest_pressure: float


class SwingDied(NamedTuple):
    """Run until no later swing can leave the bounds, or until the liquid boils.

    Once every valve and pump has finished its move, the run is watched one natural period at a time. It ends when the
    vessels have stopped filling or draining, and either the last period's swing would stay inside the bounds at
    twice its size, or no new high or low has been set for two periods of the vessels and ten of the bare pipes.
    An air valve must have shut by then, unless the bounds leave room for the slam with which it will.

    With `give_up`, a run that has left the bounds, or has driven a vessel onto its stop, ends with that swing.
    """

    min_pressure: float = 0.0
    max_pressure: float = math.inf
    give_up: bool = False


StopRule: TypeAlias = Duration | FirstSurge | SwingDied
