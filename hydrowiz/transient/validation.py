"""Refuse a network or an event that cannot be simulated, and say why."""

from __future__ import annotations

import math
from collections import Counter
from itertools import pairwise

from hydrowiz.transient.devices.ends import Outflow, Reservoir
from hydrowiz.transient.devices.pump import Pump
from hydrowiz.transient.devices.valve import Valve
from hydrowiz.transient.events import Action, Close, Draw, Open, Start, Trip
from hydrowiz.transient.network import Device, Liquid, Network, NetworkError, Pipe, is_positive, nodes_of, require

_TARGETS = {Close: Valve, Open: Valve, Draw: Outflow, Start: Pump, Trip: Pump}


def check_network(network: Network, liquid: Liquid) -> None:
    """Raise a NetworkError for the first fault that is found."""
    require(is_positive(liquid.density) and 0 <= liquid.vapor_pressure < math.inf, "the liquid", "a density")
    if not network.pipes:
        raise NetworkError("The network has no pipe. Add one.")
    names = [*network.elevations, *network.pipes, *network.devices]
    if len(set(names)) < len(names):
        raise NetworkError(f"The name '{Counter(names).most_common(1)[0][0]}' is used twice. Rename one.")
    parts: dict[str, Pipe | Device] = {**network.pipes, **network.devices}
    for name, part in parts.items():
        nodes = nodes_of(part)
        require(all(node in network.elevations for node in nodes), name, "nodes that the network lists")
        require(len(set(nodes)) == len(nodes), name, "two different nodes")
        if isinstance(part, Pipe):
            _check_pipe(name, part)
        else:
            part.check(name)
    held = Counter(device.node for device in network.devices.values() if isinstance(device, Reservoir))
    joined = {node for part in parts.values() if not hasattr(part, "node") for node in nodes_of(part)}
    for node, elevation in network.elevations.items():
        require(math.isfinite(elevation), node, "a finite elevation")
        is_joined = (node in joined or node in held) and held[node] < 2
        require(is_joined, node, "a pipe, pump, valve or reservoir, and only one reservoir")
    for name, device in network.devices.items():
        is_free = isinstance(device, Reservoir) or getattr(device, "node", None) not in held
        require(is_free, name, "a node that is no reservoir")
    if network.steady:
        for node in network.elevations:
            require(math.isfinite(network.steady.pressures.get(node, math.nan)), node, "a steady pressure")
        for name, part in parts.items():
            flow = network.steady.flows.get(name, math.nan)
            require(hasattr(part, "node") or math.isfinite(flow), name, "a steady flow")


def _check_pipe(name: str, pipe: Pipe) -> None:
    require(bool(pipe.sections), name, "at least one section")
    for *sizes, friction in pipe.sections:
        require(
            all(map(is_positive, sizes)) and 0 <= friction < math.inf, name, "a positive length, bore and wave speed"
        )
    distances = [0.0, *(distance for distance, _ in pipe.profile), sum(s.length for s in pipe.sections) * (1 + 1e-9)]
    is_sound = all(a <= b for a, b in pairwise(distances)) and math.isfinite(sum(z for _, z in pipe.profile))
    require(is_sound, name, "profile points that are in order and within its length")


def check_action(action: Action, network: Network) -> None:
    """Raise a NetworkError if the action has no such target, or its numbers make no sense."""
    kind = _TARGETS[type(action)]
    is_pipe = kind is Valve and action.target in network.pipes
    if not is_pipe and not isinstance(network.devices.get(action.target), kind):
        raise NetworkError(f"There is no {kind.__name__.lower()} '{action.target}' to act on.")
    require(0 <= action.at <= action.at + action.duration < math.inf, action.target, "times that run forward from zero")
    to = getattr(action, "to", 0.0)
    require(
        math.isfinite(to) and (kind is Outflow or 0 <= to <= 1), action.target, "a finite setting, within its travel"
    )
