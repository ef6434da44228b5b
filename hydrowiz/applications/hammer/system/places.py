"""The network as a graph: what meets at a node, the way between two places, and where protection usually goes."""

from __future__ import annotations

import heapq
import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from hydrowiz.applications.hammer.system.problem import Problem
from hydrowiz.study.system import Event
from hydrowiz.transient import Close, Draw, Extreme, Open, Pipe, Pump, Start, Trip
from hydrowiz.transient.network import nodes_of
from hydrowiz.units.si import GRAVITY

_LEAST_VELOCITY = 0.5  # m/s, that a first guess takes for a pipe that is still
_SHORT_PIPE = 50.0  # m, from a pump to the header that it shares with others


class Surroundings(NamedTuple):
    """The pipes that meet at a node: the widest's bore and wave speed, their impedance, and their flow."""

    bore: float
    wave_speed: float
    impedance: float
    flow: float


class Leg(NamedTuple):
    """A pipe, pump or valve on a way through the network, and the node to which it leads."""

    link: str
    to: str


class Places:
    """A system in its steady state."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.network = problem, problem.state.system.network
        assert self.network.steady
        self.steady, self._density = self.network.steady, problem.state.system.liquid.density
        parts = {**self.network.pipes, **self.network.devices}
        self.ends = {name: ends for name, part in parts.items() if len(ends := nodes_of(part)) == 2}
        self.legs: dict[str, list[Leg]] = defaultdict(list)
        for name, (start, end) in self.ends.items():
            self.legs[start].append(Leg(name, end))
            self.legs[end].append(Leg(name, start))

    def length(self, link: str) -> float:
        """That of a pipe. A pump or a valve has none."""
        return (
            sum(section.length for section in self.network.pipes[link].sections) if link in self.network.pipes else 0.0
        )

    def takes_a_device(self, node: str) -> bool:
        """Whether it is one of the user's nodes, and no tank."""
        return node in self.problem.nodes and node not in self.problem.tanks

    def without_pipes(self) -> list[str]:
        """The user's nodes that lie between pumps and valves alone."""
        return [node for node in self.problem.nodes if self.takes_a_device(node) and not self._pipes_at(node)]

    def surroundings(self, node: str) -> Surroundings:
        """A node between a pump and a valve has those of the nearest that any pipe meets."""
        pipes = next(found for near, _ in self._outward(node) if (found := self._pipes_at(near)))
        sections = [pipe.sections[0] for pipe in pipes]
        widest = max(sections, key=lambda section: section.diameter)
        impedance = self._density / sum(section.area / section.wave_speed for section in sections)
        flows = [abs(self.steady.flows[leg.link]) for leg in self.legs[node]]
        return Surroundings(widest.diameter, widest.wave_speed, impedance, max(*flows, widest.area * _LEAST_VELOCITY))

    def are_twins(self, one: str, other: str) -> bool:
        """Whether two nodes end equal pipes from the same node, with the same flow and pressure."""

        def features(node: str) -> list[object]:
            pipes = [(to, self.length(link)) for link, to in self.legs[node] if self.length(link)]
            return [pipes, *(f"{number:.4g}" for number in (self.steady.pressures[node], *self.surroundings(node)))]

        return features(one) == features(other)

    def _pipes_at(self, node: str) -> list[Pipe]:
        return [self.network.pipes[link] for link, _ in self.legs[node] if link in self.network.pipes]

    def _outward(self, start: str, without: Collection[str] = ()) -> Iterator[tuple[str, Leg | None]]:
        """The nodes from the nearest on, each with the leg that leads back toward the start."""
        seen: set[str] = set()
        waiting: list[tuple[float, str, str, str]] = [(0.0, start, "", "")]
        while waiting:
            distance, node, link, before = heapq.heappop(waiting)
            if node not in seen:
                seen.add(node)
                yield node, Leg(link, before) if link else None
                for leg in self.legs[node]:
                    if leg.link not in without:
                        heapq.heappush(waiting, (distance + self.length(leg.link), leg.to, leg.link, node))

    def way(self, start: str, goals: Collection[str], without: Collection[str] = ()) -> list[Leg]:
        """The shortest way from a node to the nearest of the `goals`; empty if there is none."""
        back: dict[str, Leg | None] = {}
        for node, leg in self._outward(start, without):
            back[node] = leg
            if node in goals:
                legs = []
                while before := back[node]:
                    legs.append(Leg(before.link, node))
                    node = before.to
                return legs[::-1]
        return []

    def nearest_node(self, place: Extreme) -> str:
        """The nearer end of a place's pipe."""
        return self.ends[place.pipe][place.distance > self.length(place.pipe) / 2]

    def site_near(self, node: str, over: float = 0.0) -> str | None:
        """The nearest node at which a device may stand, and whose steady pressure is `over` this one."""
        nodes = (near for near, _ in self._outward(node) if self.takes_a_device(near))
        return next((near for near in nodes if self.steady.pressures[near] > over), None)

    def meeting_point(self, nodes: Sequence[str]) -> list[str]:
        """The first node that the ways from these nodes up to the nearest pump or tank all share, if there is one."""
        sources = {self.ends[name][1] for name in self.problem.pumps}
        ways = [[node, *(leg.to for leg in self.way(node, sources or self.problem.tanks))] for node in nodes]
        shared = (node for node in ways[0] if all(node in way for way in ways)) if ways else ()
        return [node for node in shared if self.takes_a_device(node)][:1]

    def origins(self, event: Event, of_kind: type | tuple[type, ...] = object) -> list[str]:
        """The node at which each action sets off its wave: a pump's header, or the upstream side of a valve."""
        found = []
        for action in (action for action in event.actions if isinstance(action, of_kind)):
            if isinstance(action, Draw):
                found.append(nodes_of(self.network.devices[action.target])[0])
            elif isinstance(action, Trip | Start):
                found.append(self._header(action.target))
            else:
                start, end = self.ends[action.target][:: -1 if self.steady.flows[action.target] < 0 else 1]
                found.append(end if action.target in self.network.pipes else start)
        return list(dict.fromkeys(found))

    def _header(self, pump: str) -> str:
        """Where its own short branch meets another pump's, or else its discharge."""
        link, node = pump, self.ends[pump][1]
        for _ in range(3):
            onward = [leg for leg in self.legs[node] if leg.link != link]
            if len(onward) > 1 and self.takes_a_device(node):
                return node
            if len(onward) != 1 or self.length(onward[0].link) > _SHORT_PIPE:
                break
            link, node = onward[0]
        return self.ends[pump][1]

    def shut_in(self, node: str) -> float:
        """The highest pressure that a node sees in steady flow, or once an event has stopped the flow past it."""
        weight = self.problem.state.system.liquid.density * GRAVITY
        highest = self.steady.pressures[node]
        for event in self.problem.events:
            actions = event.bare[0].actions
            if any(isinstance(action, Close | Draw) for action in actions):
                closed = {name for name in self.ends if not getattr(self._part(name), "is_open", True)}
                closed -= {action.target for action in actions if isinstance(action, Open)}
                closed |= {action.target for action in actions if isinstance(action, Close)}
                highest = max(highest, self._still_grade(node, closed, weight) - weight * self.network.elevations[node])
        return highest

    def dead_head(self, node: str) -> float:
        """The highest steady pressure that any pump or tank can put on a node, whatever is shut downstream of it."""
        weight = self.problem.state.system.liquid.density * GRAVITY
        opened = {one.target for event in self.problem.events for one in event.bare[0].actions if isinstance(one, Open)}
        closed = {name for name in self.ends if not getattr(self._part(name), "is_open", True)} - opened
        grade = self._still_grade(node, closed, weight, outlets_shut=True)
        return max(self.steady.pressures[node], grade - weight * self.network.elevations[node])

    def _part(self, name: str) -> object:
        return self.network.pipes.get(name) or self.network.devices[name]

    def _still_grade(self, node: str, closed: set[str], weight: float, *, outlets_shut: bool = False) -> float:
        """With no flow, a part of the network stands at the grade of its highest tank, or of the pumps that feed it.

        With its `outlets_shut` no tank relieves it, and a pump that stands by counts too.
        """
        pumps = {name: pump for name, pump in self.network.devices.items() if isinstance(pump, Pump)}
        pressures, elevations = self.steady.pressures, self.network.elevations
        grades: dict[str, float] = {}

        def grade(start: str) -> float:
            if start not in grades:
                part = {near for near, _ in self._outward(start, closed | set(pumps))}
                grades.update(dict.fromkeys(part, -math.inf))
                levels = [pressures[tank] + weight * elevations[tank] for tank in part & self.problem.tanks]
                feeding = [pump for pump in pumps.values() if pump.end in part]
                if outlets_shut:  # a pump with a bypass draws from the part that it feeds
                    inlets = [pressures[pump.start] + weight * elevations[pump.start] for pump in feeding]
                    levels += [
                        max(inlet, grade(pump.start)) + max(rise for _, rise in pump.curve)
                        for pump, inlet in zip(feeding, inlets, strict=True)
                    ]
                running = (grade(pump.start) + pump.curve[0][1] for pump in feeding if pump.is_running)
                found = max(levels or running, default=-math.inf)
                grades.update(dict.fromkeys(part, found))
            return grades[start]

        # A pipe is shut at one end, and stays open to the other.
        shut_here = [link for link, _ in self.legs[node] if link in closed and link in self.network.pipes]
        return max(grade(near) for near in (node, *(end for link in shut_here for end in self.ends[link])))
