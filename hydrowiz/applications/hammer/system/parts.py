"""The nodes, pipes, pumps and valves of a system under the user's names, whether they were typed or read from a file.

Everything is in SI. Levels and heads are heights of the liquid, so a file can be read before its liquid is known.
A part's `key` is that of its row, such as "pipes.2". It is empty for one that is only in a file.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from hydrowiz.physics.pipes.pipe_materials import PipeMaterial
from hydrowiz.units import si

MOST_PIPES = 20_000
WORST, LINEAR = "worst", "linear"
USUAL_SHUTOFF = 1.25  # times a pump's head at its duty
USUAL_SPEED, USUAL_EFFICIENCY = 1480 * si.RPM, 0.75
STILL = 0.01  # m/s. The loss of a pipe that is slower than this says nothing of its friction in a surge
SURGE_VELOCITY = 1.0  # m/s, at which the friction of a still pipe is taken


def area_of(bore: float) -> float:
    """Of a circle."""
    return math.pi / 4 * bore**2


class Node(NamedTuple):
    """A tank or a main has a `level`, on the elevations' datum. The level of one with a finite `area` moves."""

    elevation: float = 0.0
    level: float | None = None
    demand: float = 0.0
    area: float = math.inf
    key: str = ""


class Wall(NamedTuple):
    """What a pipe's wall gives. Its `rating` is over the atmosphere; one that is not stated is only its strength.

    `typed` is the figure on the face of a typed pressure or PN, which the wall or the heat may have lowered.
    """

    wave_speed: float = 0.0
    material: PipeMaterial | None = None
    rating: float = math.inf
    is_stated: bool = False
    typed: float = 0.0


class Pipe(NamedTuple):
    """With no `friction_factor`, it has one from its `roughness` and its flow.

    A file's pipe also has the factor that gives its whole steady loss, where that is too great for friction alone.
    """

    start: str
    end: str
    length: float
    bore: float
    roughness: float = 0.0
    friction_factor: float | None = None
    steady_factor: float | None = None
    check_valve: bool = False
    is_open: bool = True
    wall: Wall = Wall()
    key: str = ""


class Pump(NamedTuple):
    """Its `curve` has points of (flow, head) from no flow up, and `duty` is the point that it was chosen for.

    One that `is_isolated` passes nothing while it is at rest. `speed` is in turns a second.
    """

    start: str
    end: str
    curve: Sequence[tuple[float, float]]
    duty: tuple[float, float]
    is_running: bool = True
    is_isolated: bool = False
    speed: float = USUAL_SPEED
    efficiency: float = USUAL_EFFICIENCY
    inertia: float | None = None
    reverse_velocity: float | None = None
    key: str = ""


class Valve(NamedTuple):
    """It loses `loss` velocity heads when it is open, unless it is throttled to a `flow`."""

    start: str
    end: str
    bore: float
    loss: float
    flow: float | None = None
    type: str = WORST
    is_open: bool = True
    key: str = ""


class Flows(NamedTuple):
    """A steady state: the level to which the liquid would rise at each node, and the flow in each link."""

    heads: Mapping[str, float]
    flows: Mapping[str, float]


class Parts(NamedTuple):
    """A whole system. No two of its links, which are its pipes, pumps and valves, share a name."""

    nodes: Mapping[str, Node] = {}
    pipes: Mapping[str, Pipe] = {}
    pumps: Mapping[str, Pump] = {}
    valves: Mapping[str, Valve] = {}

    def links(self) -> dict[str, Pipe | Pump | Valve]:
        """All that joins two nodes."""
        return {**self.pipes, **self.pumps, **self.valves}

    def tanks(self) -> list[str]:
        """The nodes that hold a level."""
        return [name for name, node in self.nodes.items() if node.level is not None]


class NetworkFile(NamedTuple):
    """What a file holds, with its steady state at time zero. `warnings` and `assumed` are sentences."""

    parts: Parts = Parts()
    steady: Flows = Flows({}, {})
    coordinates: Mapping[str, tuple[float, float]] = {}
    controls: int = 0  # and rules
    is_metric: bool = False
    warnings: Sequence[str] = ()
    assumed: Sequence[str] = ()

    @property
    def summary(self) -> str:
        """Its size in a few words."""
        return counted(self.parts)


def counted(parts: Parts) -> str:
    """How many parts there are of each kind.

    >>> counted(Parts({"a": Node(), "b": Node()}, {"main": Pipe("a", "b", 10, 0.1)}))
    '2 nodes, 1 pipe'
    """
    return ", ".join(so_many(len(table), name[:-1]) for name, table in zip(parts._fields, parts, strict=True) if table)


def so_many(count: int, noun: str) -> str:
    """A count with its noun."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def parabola(flow: float, head: float, shutoff_head: float | None = None) -> list[tuple[float, float]]:
    """The curve of a pump of which only the duty is known."""
    return [(0.0, shutoff_head or USUAL_SHUTOFF * head), (flow, head)]


def from_no_flow(points: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
    """A curve that begins at no flow, to which its first two points are carried back along a parabola.

    >>> from_no_flow([(1, 99), (2, 96)])[0]
    (0.0, 100.0)
    """
    if len(points) == 1:
        return parabola(*points[0])
    (flow, head), (next_flow, next_head) = points[:2]
    shutoff = head + (head - next_head) * flow**2 / (next_flow**2 - flow**2)
    return [(0.0, shutoff), *points] if flow else list(points)
