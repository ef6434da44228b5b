"""The events of a whole network, and what every study of it shares: its steady states, its grid and its sites."""

from __future__ import annotations

import math
import statistics
from collections.abc import Callable, Collection, Iterable, Sequence
from threading import Event as Flag
from typing import NamedTuple
from weakref import WeakSet

from hydrowiz.study import cores
from hydrowiz.study import grid as grids
from hydrowiz.study.conditions import Ranges
from hydrowiz.study.proof import Study
from hydrowiz.study.system import Event, Limits, Site, System
from hydrowiz.transient import Duration, Reservoir, Simulator, Transient
from hydrowiz.transient.network import nodes_of

_A_SWING = 0.3  # of a node's greatest swing: the first that is so large tells whether the event raises it


class Incident(NamedTuple):
    """One event in each *form* that it may take, since a valve's type or a pump's inertia was only assumed.

    The first form is the nominal one, and all begin from the steady state of the `system`. An estimated inertia must
    not shrink a vessel that takes over from the pumps. So with one at each of their `discharges`, the forms
    `with_vessel` take the place of the `bare` ones.
    """

    name: str
    bare: Sequence[Event]
    with_vessel: Sequence[Event]
    system: System
    limits: Limits
    discharges: frozenset[str] = frozenset()


class EventSet:
    """Every run lasts the `duration`, if there is one. `on_run` is called after each, from any thread.

    The `main` study is that of the system as it usually runs, and no verdict comes from it.
    """

    def __init__(
        self,
        system: System,
        limits: Limits,
        incidents: Sequence[Incident],
        ranges: Ranges,
        duration: float | None = None,
        cancel: Flag | None = None,
        on_run: Callable[[], None] = lambda: None,
    ) -> None:
        self.incidents, self.duration, self._on_run = incidents, duration, on_run
        self.spent, self._noted = 0.0, WeakSet[Transient]()
        self.sites = _Sites(self)
        self.main = Study(system._replace(sites=self.sites), (), limits, ranges, (), cancel)
        studies = {id(system): self.main}
        self.name_of: dict[Event, str] = {}
        self.beginning: dict[Event, Study] = {}
        for incident in incidents:
            if id(incident.system) not in studies:
                studies[id(incident.system)] = Study(incident.system, (), incident.limits, ranges, (), cancel)
            for form in (*incident.bare, *incident.with_vessel):
                self.name_of[form], self.beginning[form] = incident.name, studies[id(incident.system)]
        simulator = self.main.simulator
        times = [shape.travel_time for shape in simulator.shapes.values()]
        self.fitting_step = grids.fitting_step(times, simulator.path.travel_time)
        self.period = simulator.path.period(0.0)
        devices = system.network.devices.values()
        self.has_open_tanks = any(isinstance(one, Reservoir) and math.isfinite(one.area) for one in devices)
        self._travel_time = sum(times)
        work = self.work(self.fitting_step, duration or 4 * self.period)
        self.is_large, self.is_huge = work > cores.WORTH_A_THREAD, work > grids.SHOWN_WORK
        self.shortest_origin = {form: _shortest_origin(simulator, form) for form in self.name_of}

    def note(self, run: Transient) -> None:
        """Count a run's work as `spent`, once."""
        if run not in self._noted:
            self._noted.add(run)
            self.spent += self.work(run.step, run.duration)
            self._on_run()

    def work(self, step: float, seconds: float) -> float:
        """The points that a run moves. A node costs as much as ten."""
        return (self._travel_time / step + 10 * len(self.main.system.network.elevations)) * seconds / step

    def forms(self, vessels: Collection[str]) -> tuple[Sequence[Event], ...]:
        """Those of each event, with vessels at these nodes."""
        return tuple(one.with_vessel if one.discharges.issubset(vessels) else one.bare for one in self.incidents)

    def seconds(self, form: Event, after: float) -> float:
        """Until so long `after` its last action, and no longer than the duration."""
        return min(form.length + after, self.duration or math.inf)


def _shortest_origin(simulator: Simulator, form: Event) -> float:
    """The travel time of the shortest pipe at which an action sets off its wave."""
    network = simulator.network
    nodes = {
        node for one in form.actions for node in nodes_of(network.devices.get(one.target) or network.pipes[one.target])
    }
    times = (shape.travel_time for shape in simulator.shapes.values() if shape.start in nodes or shape.end in nodes)
    return min(times, default=math.inf)


class _Sites(dict[str, Site]):
    """What the event that moves a node most does to it, with no protection. It is found when it is first asked for."""

    def __init__(self, events: EventSet) -> None:
        self._events = events

    def __missing__(self, node: str) -> Site:
        self.find([node])
        return self[node]

    def find(self, nodes: Iterable[str]) -> None:
        """Look at several nodes in the same runs."""
        events, main = self._events, self._events.main
        if not (unknown := [node for node in dict.fromkeys(nodes) if node not in self]):
            return

        def histories(form: Event) -> dict[str, list[float]]:
            step = min(main.grid((), form).first_step, events.fitting_step)
            until = Duration(events.seconds(form, 3 * events.period))
            return events.beginning[form].simulator.run(form.actions, until, step=step, probes=unknown).histories

        forms = [incident.bare[0] for incident in events.incidents]
        forms = [form for form in forms if events.beginning[form] is main] or forms
        runs = list(cores.each(histories, forms, lambda _: events.is_large))
        for node in unknown:
            pressures = max((run[node] for run in runs), key=lambda history: max(history) - min(history))
            changes = [pressure - pressures[0] for pressure in pressures]
            large = _A_SWING * max(map(abs, changes))
            first = next(change for change in changes if abs(change) >= large)
            rest = statistics.fmean(pressures[len(pressures) // 2 :])
            if main.simulator.has_check_valves:  # which lock in far more than they will once the peak is held
                rest = min(rest, max((pressures[0] + main.setting.highest_pressure) / 2, pressures[0]))
            self[node] = Site(rest, rises=first >= 0)
