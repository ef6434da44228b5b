"""What is done to a network, and when. Each action names its device as its `target`, and begins `at` a time in s."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, TypeAlias

from hydrowiz.physics.pipes.valves import ValveCurve


class Close(NamedTuple):
    """A valve travels evenly, in `duration`, until the share `to` of its travel is open.

    It loses what its `curve` says, and the rest of its open loss stays fixed. With no curve it loses its whole open
    loss over the square of that share. The target may also be a pipe. That, like any valve that loses nothing when it
    is open, follows a gate's curve unless it is given another.
    """

    target: str
    duration: float = 0.0
    at: float = 0.0
    to: float = 0.0
    curve: ValveCurve | None = None


class Open(NamedTuple):
    """The same as `Close`, the other way."""

    target: str
    duration: float = 0.0
    at: float = 0.0
    to: float = 1.0
    curve: ValveCurve | None = None


class Draw(NamedTuple):
    """An outflow goes evenly, in `duration`, to the flow `to`. From then on it no longer follows the pressure."""

    target: str
    to: float
    duration: float = 0.0
    at: float = 0.0


class Start(NamedTuple):
    """A pump speeds up evenly, in `duration`, from rest to the share `to` of its full speed."""

    target: str
    duration: float = 0.0
    at: float = 0.0
    to: float = 1.0


class Trip(NamedTuple):
    """A pump loses its power, and falls to half its speed in `duration`. With none it stops at once."""

    target: str
    duration: float = 0.0
    at: float = 0.0


Action: TypeAlias = Close | Open | Draw | Start | Trip


def schedule_of(first: float, actions: Iterable[Action]) -> tuple[list[float], list[float]]:
    """The times and values of a setting that starts at `first`, and that each action takes evenly to its `to`.

    An action that begins while the one before is under way takes over from where that has got to.

    >>> schedule_of(1.0, [Close("valve", duration=4), Open("valve", duration=2, at=1)])
    ([0.0, 0.0, 1, 1, 3], [1.0, 1.0, 0.75, 0.75, 1.0])
    """
    times, values = [0.0], [first]
    for action in sorted(actions, key=lambda action: action.at):
        if not isinstance(action, Trip):
            if action.at < times[-1]:
                values[-1] += (values[-2] - values[-1]) * (times[-1] - action.at) / (times[-1] - times[-2])
                times[-1] = action.at
            times += [action.at, action.at + action.duration]
            values += [values[-1], action.to]
    return times, values
