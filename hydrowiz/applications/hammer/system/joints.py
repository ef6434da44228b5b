"""What is joined to what: the parts of a system that nothing feeds, and the pipes between a tank and its pump."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence

from hydrowiz.applications.hammer.system.parts import Parts, Pipe, Pump, Valve
from hydrowiz.errors import InputError, quoted

Link = Pipe | Pump | Valve


def _ways(links: Iterable[Link], *, with_the_flow: bool = False) -> Mapping[str, Sequence[str]]:
    """The neighbors of each node; `with_the_flow`, only those that no check valve bars."""
    ways = defaultdict(list)
    for link in links:
        ways[link.start].append(link.end)
        if not (with_the_flow and (isinstance(link, Pump) or (isinstance(link, Pipe) and link.check_valve))):
            ways[link.end].append(link.start)
    return ways


def _reached(starts: Iterable[str], ways: Mapping[str, Sequence[str]], stops: Collection[str] = ()) -> set[str]:
    waiting = list(starts)
    found = set(waiting)
    while waiting:
        node = waiting.pop()
        for other in () if node in stops else ways.get(node, ()):
            if other not in found:
                found.add(other)
                waiting.append(other)
    return found


def _passes(link: Link) -> bool:
    return not link.is_isolated if isinstance(link, Pump) else link.is_open


def stranded(parts: Parts) -> tuple[str, str] | None:
    """The first node that cannot have a steady pressure, and why, with the cure."""
    links, tanks = parts.links().values(), parts.tanks()
    ways = _ways(links)
    for name in parts.nodes:
        if name not in ways:
            return name, f"No pipe, pump or valve joins node {quoted(name)}. Join it to the system, or remove it."
    joined = _reached(tanks, ways)
    sources = (*tanks, *(name for name, node in parts.nodes.items() if node.demand < 0))
    fed = _reached(sources, _ways(filter(_passes, links), with_the_flow=True))
    for name, node in parts.nodes.items():
        if name not in joined:
            cure = "Join it to the rest, or give one of its nodes a level or a pressure."
            return name, f"The part of the system around node {quoted(name)} has no tank to set its pressure. {cure}"
        if node.demand > 0 and name not in fed:
            cure = "Open the way to it, check the direction of the pumps and check valves, or remove the demand."
            return name, f"Node {quoted(name)} has a demand, but is cut off from every tank. {cure}"
    return None


def refuse_stranded(parts: Parts) -> None:
    """Refuse a system with such a node."""
    if found := stranded(parts):
        raise InputError("unsolvable", found[1], parts.nodes[found[0]].key or "network_file")


def suction_nodes(parts: Parts) -> set[str]:
    """The nodes between a tank and its pump. Pipes that also serve a demand, or that a pump feeds, are no such part."""
    ways = _ways(filter(_passes, (*parts.pipes.values(), *parts.valves.values())))
    tanks, seen, found = set(parts.tanks()), set[str](), set[str]()
    discharges = {pump.end for pump in parts.pumps.values()}
    for pump in parts.pumps.values():
        if pump.start not in seen:
            side = _reached([pump.start], ways, stops=tanks)
            seen |= side - tanks
            if side & tanks and not any(node in discharges or parts.nodes[node].demand for node in side - tanks):
                found |= side - tanks
    return found
