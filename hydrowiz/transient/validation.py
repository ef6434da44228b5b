"""Refuse a network that cannot be simulated, and say why."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from hydrowiz.transient.devices import AirValve, Device, GasVessel, Link, Outflow, Pump, Reservoir, Store, Valve
from hydrowiz.transient.network import Liquid, Network, NetworkError, Pipe

_TWO_ENDED = Pipe | Link


def nodes_of(part: Pipe | Device) -> tuple[str, ...]:
    """The nodes that a pipe or a device touches."""
    return (part.start, part.end) if isinstance(part, _TWO_ENDED) else (part.node,)


def check_network(network: Network, liquid: Liquid) -> None:
    """Raise a NetworkError for the first fault that is found."""
    _require(_is_positive(liquid.density) and 0 <= liquid.vapor_pressure < math.inf, "The liquid", "a density")
    if not network.pipes:
        raise NetworkError("The network has no pipe. Add one.")
    names = [*network.elevations, *network.pipes, *network.devices]
    if len(set(names)) < len(names):
        raise NetworkError(f"The name '{Counter(names).most_common(1)[0][0]}' is used twice. Rename one.")
    for name, elevation in network.elevations.items():
        _require(math.isfinite(elevation), f"Node '{name}'", "a finite elevation")
    parts: dict[str, Pipe | Device] = {**network.pipes, **network.devices}
    for name, part in parts.items():
        nodes = nodes_of(part)
        _require(all(node in network.elevations for node in nodes), f"'{name}'", "nodes that the network lists")
        _require(len(set(nodes)) == len(nodes), f"'{name}'", "two different nodes")
        if isinstance(part, Pipe):
            _check_pipe(f"Pipe '{name}'", part)
        else:
            check_device(f"'{name}'", part)
    _check_nodes(network)


def _is_positive(number: float) -> bool:
    return 0 < number < math.inf


def _require(holds: bool, subject: str, what: str) -> None:
    if not holds:
        raise NetworkError(f"{subject} needs {what}.")


def _check_pipe(subject: str, pipe: Pipe) -> None:
    _require(bool(pipe.sections), subject, "at least one section")
    total = 0.0
    for length, diameter, wave_speed, friction in pipe.sections:
        sound = 0 < length < math.inf and 0 < diameter < math.inf and 0 < wave_speed < math.inf
        _require(sound and 0 <= friction < math.inf, subject, "a positive length, diameter and wave speed")
        total += length
    previous = 0.0
    for distance, elevation in pipe.profile:
        if not (previous <= distance <= total * (1 + 1e-9) and math.isfinite(elevation)):
            raise NetworkError(f"{subject} needs profile points that are in order and within its length.")
        previous = distance


def _check_schedule(subject: str, times: Sequence[float], values: Sequence[float]) -> None:
    _require(0 < len(times) == len(values), subject, "one value for each time")
    _require(all(map(math.isfinite, (*times, *values))), subject, "finite times and values")
    _require(all(a <= b for a, b in pairwise((0, *times))), subject, "times that run forward from zero")


def check_device(subject: str, device: Device) -> None:
    """Raise a NetworkError if the device's own numbers make no sense."""
    match device:
        case GasVessel():
            sizes = 0 < device.volume < math.inf and device.max_displacement > 0 and device.port_loss >= 0
            _require(sizes and device.port_area > 0 and device.orifice_area > 0, subject, "positive sizes")
            gas = device.gas
            _require(0 < gas.pressure < math.inf and gas.share > 0 and gas.exponent > 0, subject, "a charge of gas")
        case Reservoir():
            _require(_is_positive(device.pressure), subject, "a positive absolute pressure")
        case Outflow():
            _check_schedule(subject, device.times, device.flows)
            _require(not device.repeats or device.times[-1] > 0, subject, "a period to repeat")
        case Valve():
            _check_schedule(subject, device.times, device.openings)
            sound = _is_positive(device.diameter) and min(device.openings) >= 0 and 0 <= device.fixed_loss < math.inf
            _require(sound, subject, "a positive diameter, and no negative opening or loss")
        case Pump():
            times = [time for time in (device.run_down_time, device.start_time) if time is not None]
            _require(len(times) < 2 and all(0 <= time < math.inf for time in times), subject, "one trip or one start")
            sound = math.isfinite(device.shutoff_rise) and 0 <= device.droop < math.inf and device.max_flow > 0
            _require(sound, subject, "a curve that does not rise with the flow")
        case AirValve():
            sound = _is_positive(device.inlet_diameter) and 0 <= device.outlet_diameter < math.inf
            _require(sound and _is_positive(device.atmosphere), subject, "positive sizes")


def _check_nodes(network: Network) -> None:
    devices = network.devices.values()
    held = [device.node for device in devices if isinstance(device, Reservoir)]
    piped = {node for pipe in network.pipes.values() for node in (pipe.start, pipe.end)}
    for node in network.elevations:
        _require(node in piped or node in held, f"Node '{node}'", "a pipe or a reservoir")
    links = [nodes_of(device) for device in devices if isinstance(device, Link)]
    if any(start in held and end in held for start, end in links):
        raise NetworkError("A valve or pump stands between two reservoirs. Put a pipe on one side of it.")
    groups = {
        "valves or pumps": [node for link in links for node in link if node not in held],
        "reservoirs, vessels or air valves": held + [d.node for d in devices if isinstance(d, Store)],
        "outflows": [device.node for device in devices if isinstance(device, Outflow)],
    }
    for what, nodes in groups.items():
        if len(set(nodes)) < len(nodes):
            node = Counter(nodes).most_common(1)[0][0]
            raise NetworkError(f"Node '{node}' has two {what}. Put a short pipe between them.")
