"""A network seen from above. It is plain data: the terminal draws it in characters, and paper as vectors."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Literal, NamedTuple, TypeAlias

Spot: TypeAlias = tuple[float, float]  # east and north, in any unit
Fault: TypeAlias = Literal["", "high", "low", "both"]
PlaceKind: TypeAlias = Literal["device", "worst", "pump", "valve", "tank", "node"]

FAULT_WORDS: Mapping[Fault, str] = {"": "pipe", "high": "too high", "low": "too low", "both": "too high and too low"}
PLACE_WORDS: Mapping[PlaceKind, str] = {
    "device": "protection",
    "worst": "worst point",
    "pump": "pump",
    "valve": "valve",
    "tank": "tank",
}


class MapLink(NamedTuple):
    """A pipe, or the line through a pump or valve. `fault` says on which side its pressure leaves its bounds."""

    start: Spot
    end: Spot
    fault: Fault = ""


class MapPlace(NamedTuple):
    """Something to show, with its name if there is room."""

    spot: Spot
    kind: PlaceKind
    name: str = ""


class Map(NamedTuple):
    """The places come in the order of their importance. A map that is not `to_scale` may be stretched either way."""

    title: str
    links: Sequence[MapLink]
    places: Sequence[MapPlace]
    to_scale: bool = False

    @property
    def faults(self) -> list[Fault]:
        """Those that any link has, for the legend. The first is that of a sound pipe."""
        found = {link.fault for link in self.links}
        return [fault for fault in FAULT_WORDS if fault in found or not fault]

    def fitted(self, width: float, height: float, row_height: float) -> tuple[Callable[[Spot], Spot], float]:
        """What takes a spot into a frame of this size, whose y runs downward, and the height that it uses.

        A map that is not to scale gives each of its units from north to south a `row_height` at most.

        >>> place, used = Map("", [MapLink((0, 0), (10, 5))], [], to_scale=True).fitted(100, 80, 20)
        >>> place((10, 5)), used
        ((100.0, 0.0), 50.0)
        """
        xs, ys = zip(*(spot for link in self.links for spot in link[:2]), strict=True)
        west, north, wide, high = min(xs), max(ys), max(xs) - min(xs), max(ys) - min(ys)
        across, down = width / (wide or 1e-300), height / (high or 1e-300)
        if self.to_scale:
            across = down = min(across, down)
        else:
            down = min(down, row_height)
        left = (width - across * wide) / 2
        return lambda spot: (left + across * (spot[0] - west), down * (north - spot[1])), down * high
