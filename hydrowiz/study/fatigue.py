"""The fatigue of plastic pipe as a limit of a study. Its margin is the range of pressure at the worst place."""

from __future__ import annotations

import math
from collections.abc import Sequence

from hydrowiz.transient import Limit, Stretch


def fatigue_limits(stretches: Sequence[Stretch]) -> dict[str, Limit]:
    """What to add to a study's limits for these parts of its pipes, each with the range that it may see."""
    return {"fatigue": Limit(True, math.inf, stretches, is_range=True)} if stretches else {}
