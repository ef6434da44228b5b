"""The lowest and highest pressure that each node and pipe of a system may see."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Mapping

from hydrowiz.applications.hammer.system.parts import Parts, Wall
from hydrowiz.applications.hammer.system.problem import Bounds
from hydrowiz.applications.hammer.system.questions import MAX_PRESSURE, MIN_PRESSURE
from hydrowiz.applications.questions import fatigue
from hydrowiz.applications.questions.checks import scaled
from hydrowiz.forms.case import Case
from hydrowiz.physics.pipes import pipe_ratings
from hydrowiz.study.fatigue import fatigue_limits
from hydrowiz.study.system import Limits
from hydrowiz.transient import Limit, Stretch
from hydrowiz.units import si

_MOUTH = 0.01  # of a pipe's length, next to a tank. The pressure there is the tank's, and no device can raise it


class SystemBounds:
    """The limits of one system. `highest` is its highest steady pressure, and `links` gives the engine's names."""

    def __init__(self, case: Case, parts: Parts, links: Mapping[str, str], highest: float, vapor: float) -> None:
        self._case, self._parts, self._links, self._vapor = case, parts, links, vapor
        self.low, self._typed = max(case[MIN_PRESSURE], vapor), case[MAX_PRESSURE]
        self.usual_high = self._typed or scaled(case, 1.5, highest)
        self.highs = {name: self._high(pipe.wall) for name, pipe in parts.pipes.items()}

    def _high(self, wall: Wall) -> float:
        """Only a user who types a limit draws on the codes' allowance for a rare event."""
        if wall.material and self._typed:
            return min(
                self._typed, self._case.atmosphere + wall.rating * pipe_ratings.allowance(wall.material, "surge")
            )
        rating = self._case.atmosphere + wall.rating
        return rating if wall.is_stated else min(rating, self.usual_high)

    def at_nodes(self, exempt: Collection[str]) -> dict[str, Bounds]:
        """A node is held to the weakest of its pipes. A tank must only not boil."""
        highs: dict[str, float] = {}
        for name, pipe in self._parts.pipes.items():
            for end in (pipe.start, pipe.end):
                highs[end] = min(self.highs[name], highs.get(end, math.inf))
        top = max(self.highs.values())
        return {
            name: Bounds(self._vapor if name in exempt or node.level is not None else self.low, highs.get(name, top))
            for name, node in self._parts.nodes.items()
        }

    def limits(self, exempt: Collection[str]) -> Limits:
        """The engine's limits, if the liquid must only not boil at the nodes that are `exempt`."""
        pipes, links, top = self._parts.pipes, self._links, max(self.highs.values())
        top = self._typed or top
        weak = [Stretch(links[name], 0.0, pipes[name].length, high) for name, high in self.highs.items() if high < top]
        limits = {
            "lowest": Limit(False, self.low, list(self._near_tanks(exempt)), nodes=dict.fromkeys(exempt, self._vapor)),
            "peak": Limit(True, top, () if self._typed else weak),
        }
        if self._typed and (weak := [stretch for stretch in weak if si.exceeds(top, stretch.pressure)]):
            limits["section_rating"] = Limit(True, math.inf, weak)
        return limits | dict(fatigue_limits(list(self._fatigue_ranges())))

    def _near_tanks(self, exempt: Collection[str]) -> Iterator[Stretch]:
        nodes = self._parts.nodes
        for name, pipe in self._parts.pipes.items():
            for tank, other, mouth in ((pipe.start, pipe.end, 0.0), (pipe.end, pipe.start, pipe.length)):
                if nodes[tank].level is not None and other in exempt:
                    yield Stretch(self._links[name], 0.0, pipe.length, self._vapor)
                elif nodes[tank].level is not None:
                    edge = abs(mouth - _MOUTH * pipe.length)
                    yield Stretch(self._links[name], min(mouth, edge), max(mouth, edge), -math.inf)
                    yield Stretch(self._links[name], edge, edge, self.low)

    def _fatigue_ranges(self) -> Iterator[Stretch]:
        for name, pipe in self._parts.pipes.items() if fatigue.cycles_of(self._case) else ():
            material, rating = pipe.wall.material, pipe.wall.rating
            if material and rating < math.inf and (allowed := fatigue.allowed_range(self._case, material, rating)):
                yield Stretch(self._links[name], 0.0, pipe.length, allowed)
