"""Systems as a user describes them, read as far as the problem that is handed to the search."""

from hydrowiz.applications.hammer.system import APPLICATION
from hydrowiz.applications.hammer.system.inputs import problem_of
from hydrowiz.errors import InputError
from hydrowiz.files.inputs import InputFiles
from hydrowiz.forms.answers import flatten, key_answers
from hydrowiz.forms.case import Case
from hydrowiz.transient import Duration, Simulator
from hydrowiz.units import si

JETTY = {
    "fluid": "diesel",
    "rating": "class 150",
    "nodes": [
        {"name": "tank", "level": "6 m"},
        {"name": "pump"},
        {"name": "valve"},
        {"name": "ship", "level": "12 m", "elevation": "12 m"},
    ],
    "pumps": [{"name": "P1", "from": "tank", "to": "pump", "flow": "250 m3/h", "head": "70 m"}],
    "pipes": [{"name": "jetty", "from": "pump", "to": "valve", "size": "DN200", "length": "2500 m"}],
    "valves": [{"name": "ESD", "from": "valve", "to": "ship", "size": "DN200", "type": "ball", "flow": "250 m3/h"}],
    "events": [
        {"name": "shut-down", "target": "ESD", "action": "close", "duration": "5 s"},
        {"name": "shut-down", "target": "P1", "action": "trip", "at": "2 s"},
    ],
}


def case_of(answers, changes=(), units="metric"):
    """The case, with some full keys changed, or removed by a blank. Its first fault is raised."""
    typed = {key: text for key, text in (dict(flatten(answers)) | dict(flatten(dict(changes)))).items() if text}
    keyed = key_answers(APPLICATION, typed)
    case = Case(APPLICATION, keyed.answers, units=units, counts=keyed.counts, files=InputFiles())
    for fault in (*keyed.faults, *case.faults()):
        raise fault
    return case


def problem(answers, changes=(), units="metric"):
    return problem_of(case_of(answers, changes, units))


def refusal(answers, changes=()):
    try:
        problem(answers, changes)
    except InputError as fault:
        return fault
    raise AssertionError("It was accepted.")


def head(state, node, pressure=None):
    """The level that a pressure at a node stands for; by default its steady one."""
    network, liquid, _ = state.system
    pressure = network.steady.pressures[node] if pressure is None else pressure
    return network.elevations[node] + (pressure - si.ATMOSPHERE) / (liquid.density * si.GRAVITY)


def flow(state, link):
    return state.system.network.steady.flows[link]


def run(event, seconds, step=None):
    """The event's nominal form, with no protection."""
    network, liquid, _ = event.state.system
    return Simulator(network, liquid).run(event.bare[0].actions, Duration(seconds), step=step)
