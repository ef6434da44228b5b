"""The passes over many points and many nodes, for where there is no C compiler."""

from __future__ import annotations

from typing import Any


def sweep_with_numpy(*arrays: Any) -> bool:
    """The same as `pipes.sweep`, on whole arrays at once."""
    import numpy as np

    grades, flows, impedances, resistances, boiling, new_grades, new_flows, highs, lows = map(np.frombuffer, arrays)
    forward, backward = grades[:-2] + impedances[:-2] * flows[:-2], grades[2:] - impedances[1:-1] * flows[2:]
    behind = impedances[:-2] + resistances[:-2] * abs(flows[:-2])
    new_flows[1:-1] = (forward - backward) / (behind + (impedances[1:-1] + resistances[1:-1] * abs(flows[2:])))
    new_grades[1:-1] = grade = forward - behind * new_flows[1:-1]
    np.maximum(highs[1:-1], grade, out=highs[1:-1])
    np.minimum(lows[1:-1], grade, out=lows[1:-1])
    return bool((grade < boiling[1:-1]).any())


class NodePasses:
    """The same as the passes of `junctions.Junctions`, on its own arrays. It has a view of each, by the same name."""

    def __init__(self, junctions: Any) -> None:
        import numpy as np

        self.junctions, self.waves, firsts = junctions, junctions.waves, np.array(junctions.waves.mesh.firsts)
        self.nodes = np.array(junctions.end_nodes)
        self.toward = np.tile([-1, 1], junctions.pipe_count)  # 1 where the pipe's flow runs toward its end
        self.points = np.column_stack([firsts[:-1], firsts[1:] - 1]).ravel()
        self.sources = self.points - self.toward
        self.is_last = self.toward > 0
        self.end_offsets = np.repeat(junctions.offsets, 2) * self.is_last
        reaches = np.minimum(self.points, self.sources)
        self.impedances = np.array(self.waves.impedances)[reaches]
        self.resistances = np.array(self.waves.mesh.resistances)[reaches]

    def __getattr__(self, name: str) -> Any:
        import numpy as np

        return vars(self).setdefault(name, np.frombuffer(getattr(self.junctions, name)))

    def begin(self, span: float) -> None:
        """Gather the waves, and balance the plain nodes."""
        import numpy as np

        waves, count = self.waves, len(self.grades)
        grades, flows, gaps = (np.frombuffer(one)[self.sources] for one in (waves.grades, waves.flows, waves.gaps))
        flows = self.toward * (flows + gaps * self.is_last)
        self.end_waves[:] = grades + self.impedances * flows - self.end_offsets
        self.end_admittances[:] = 1.0 / (self.impedances + self.resistances * abs(flows))
        self.admittances[:] = self.give + np.bincount(self.nodes, self.end_admittances, count)
        brought = np.bincount(self.nodes, self.end_admittances * self.end_waves, count)
        self.inflows[:] = self.give * self.grades + brought
        grade = (self.inflows - self.demands - self.cavities / span) / self.admittances
        half = 0.5 * self.orifices / self.admittances
        grade -= 2.0 * half * (np.sqrt(half * half + np.maximum(grade - self.outsides, 0.0)) - half)
        is_plain = self.has_node == 0.0
        np.copyto(self.grades, np.maximum(grade, self.boiling), where=is_plain)
        for node in np.flatnonzero(is_plain & ((grade <= self.boiling) | (self.cavities > 0.0))):
            self.junctions.balance(node, span)

    def commit(self, time: float) -> None:
        """Keep the extremes, and scatter the grades."""
        import numpy as np

        waves, grades = self.waves, self.grades
        for extremes, times, is_new in (
            (self.highest, self.highest_times, grades > self.highest + 0.01),
            (self.lowest, self.lowest_times, grades < self.lowest - 0.01),
        ):
            np.copyto(extremes, grades, where=is_new)
            np.copyto(times, time, where=is_new)
        self.highs[:] = grades if waves.was_folded else np.maximum(self.highs, grades)
        self.lows[:] = grades if waves.was_folded else np.minimum(self.lows, grades)
        flows = self.toward * self.end_admittances * (self.end_waves - grades[self.nodes])
        np.frombuffer(waves.new_flows)[self.points] = flows
        for points, values in ((waves.new_grades, grades), (waves.highs, self.highs), (waves.lows, self.lows)):
            np.frombuffer(points)[self.points] = values[self.nodes] + self.end_offsets
