"""Move a whole network on by one time step."""

from __future__ import annotations

import math

from hydrowiz.transient.kernel import nodes, pipes, stores


class Stepper:
    """The first step is the instant after time zero: a valve may have shut, but no vessel has taken in anything.

    A front that sets out then reaches every node exactly on a step, and the node shows the pressure just behind it.
    With `ahead_of_fronts` the pipes do not learn of that first instant, and a node shows the pressure just ahead.
    """

    def __init__(self, parts: list[stores.Part], step: float, vapor_pressure: float, ahead_of_fronts: bool) -> None:
        self.step = step
        self.ahead_of_fronts = ahead_of_fronts
        self.vapor_pressure = vapor_pressure
        self.steps = 0
        self.time = 0.0
        self.has_boiled = False
        self.has_collapsed = False
        self.probes: list[stores.Part] = []
        self.probe_every = 0
        self.times: list[float] = []
        self.sort_parts(parts)

    def sort_parts(self, parts: list[stores.Part]) -> None:
        """Sort the parts by what a step does with them, and sum up the pipes."""
        self.pipes: list[pipes.Reaches] = []
        self.free_nodes: list[nodes.Node] = []
        self.links: list[nodes.Link] = []
        self.cushions: list[stores.Cushion] = []
        self.pockets: list[stores.AirPocket] = []
        self.action_time = 0.0
        for part in parts:
            self.action_time = max(self.action_time, part.action_time())
            if isinstance(part, pipes.Reaches):
                self.pipes.append(part)
            elif isinstance(part, nodes.Link):
                self.links.append(part)
            elif isinstance(part, stores.Cushion):
                self.cushions.append(part)
            elif isinstance(part, stores.AirPocket):
                self.pockets.append(part)
            elif isinstance(part, nodes.Node) and not part.is_held:
                self.free_nodes.append(part)
        self.reaches = 0
        self.inertance = 0.0
        self.compliance = 0.0
        for pipe in self.pipes:
            self.reaches += pipe.count
            for reach in range(pipe.count):
                self.inertance += pipe.impedances[reach] * self.step
                self.compliance += self.step / pipe.impedances[reach]

    def record(self, probes: list[stores.Part], every: int) -> None:
        """Read these parts now, in the steady state, and then at `every` so many steps."""
        self.probes = probes
        self.probe_every = max(every, 1)
        self.read_probes()

    def read_probes(self) -> None:
        """Add a reading to each probe's history."""
        self.times.append(self.time)
        for probe in self.probes:
            probe.readings.append(probe.reading())

    def advance(self) -> None:
        """Take one step."""
        time = self.steps * self.step
        span = time - self.time
        for pipe in self.pipes:
            pipe.advance()
        for node in self.free_nodes:
            node.begin(time, span)
            if not node.is_linked:
                node.balance(0.0)
        for link in self.links:
            link.move_to(time)
            link.solve()
        for node in self.free_nodes:
            node.commit(time)
            self.has_boiled |= node.cavity > 0.0
            self.has_collapsed |= node.has_collapsed
        if self.steps > 0 or not self.ahead_of_fronts:
            for pipe in self.pipes:
                pipe.finish(time)
                self.has_boiled |= pipe.has_boiled
        self.time = time
        if self.probe_every and self.steps % self.probe_every == 0:
            self.read_probes()
        self.steps += 1

    def is_finite(self) -> bool:
        """Whether every pressure is still a number."""
        total = 0.0
        for pipe in self.pipes:
            for node in range(pipe.count + 1):
                total += pipe.grades[node]
        return math.isfinite(total)
