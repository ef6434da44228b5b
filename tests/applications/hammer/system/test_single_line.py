"""A single line that continues as a system gives what `surge` or `trip` gave."""

import math

import pytest

from hydrowiz import applications, calc
from hydrowiz.forms.answers import flatten
from hydrowiz.forms.evaluate import evaluate
from hydrowiz.study import grid

LINE = {"fluid": "water", "size": 4, "length": 520, "flow": 140, "line_pressure": 60}
TWO_SIZES = {"fluid": "diesel", "flow": 300, "line_pressure": 80, "max_pressure": 250} | {
    "pipes": [{"size": 4, "length": 200, "rise": 10}, {"size": 6, "length": 900, "rise": -25}]
}
MAIN = {"size": "DN300", "length": "3000 m", "flow": "90 L/s", "suction_level": "2 m", "delivery_level": "60 m"}
HILL = {"profile": [{"chainage": f"{at} m", "elevation": f"{up} m"} for at, up in ((0, 0), (900, 24), (3000, 55))]}
NOMINAL = {"conditions": "nominal"}


def both(application, answers):
    line = evaluate(applications.find(application), list(flatten(answers))).result
    (link,) = (link for link in line.links if link.application == "system")
    return line, evaluate(applications.find("system"), link.answers).result


@pytest.mark.parametrize(
    ("application", "answers"),
    [
        ("surge", LINE | {"valve_stroke_time": 30}),
        ("surge", LINE | {"flow_pressure": 50, "closing_time": 4, "check_valve": True}),
        ("surge", TWO_SIZES | {"source": "centrifugal pump", "valve_stroke_time": 4, "valve_type": "ball"}),
        ("surge", LINE | {"separator": "bladder", "installed_model": "80 L", "precharge": 45, "return_orifice": 0.7}),
        ("trip", MAIN | HILL | {"inertia": "60 kg*m2"}),
        (
            "trip",
            MAIN | HILL | {"inertia": "2 kg*m2", "installed_model": "3000 L", "precharge": 30, "return_orifice": 3},
        ),
    ],
)
def test_the_same_extremes(application, answers):
    line, system = both(application, answers | NOMINAL)
    figures = {**line.values, **(line.pick.proof if line.pick else {})}
    peak = max(figures[key].si for key in ("line_peak_pressure", "start_peak_pressure") if key in figures)
    lowest = figures["line_min_pressure"].si
    assert system.status == line.status != "fails"
    ours = [system.values[key].si for key in ("peak_pressure", "min_pressure")]
    assert ours == pytest.approx([peak, lowest], abs=0.01 * (peak - lowest))


@pytest.mark.parametrize(("application", "answers"), [("surge", LINE), ("trip", MAIN | {"rise": "55 m"})])
def test_the_same_vessel(application, answers):
    line, system = both(application, answers)
    (device,) = system.recommendation["devices"]
    assert device["gas_volume"].si == pytest.approx(line.pick.details["gas_volume"].si)


@pytest.mark.parametrize(("count", "usual_steps"), [(40, 100), (51, 20_000)])
def test_a_main_in_many_short_pipes_falls_as_far_as_joukowsky_says(monkeypatch, count, usual_steps):
    """However few steps a run is planned for, the pipes must fit its grid."""
    monkeypatch.setattr(grid, "USUAL_STEPS", usual_steps)
    nodes = [
        {"name": "sump", "level": 2},
        *({"name": f"n{n}"} for n in range(count)),
        {"name": f"n{count}", "level": 90},
    ]
    pipe = {"inside_diameter": 300, "length": 50, "friction_factor": 0.005}
    pipes = [{"name": f"p{n}", "from": f"n{n}", "to": f"n{n + 1}", **pipe} for n in range(count)]
    pumps = [{"name": "P", "from": "sump", "to": "n0", "flow": "60 m3/h", "head": 88, "inertia": 0.001}]
    answers = {"nodes": nodes, "pipes": pipes, "pumps": pumps, "wave_speed": 1000, "max_pressure": 20} | NOMINAL
    at_pump = calc("system", answers, units="metric")["nodes"]["n0"]
    fall = at_pump["steady_pressure"]["value"] - at_pump["min_pressure"]["value"]
    assert fall == pytest.approx(999 * 1000 * (60 / 3600) / (math.pi / 4 * 0.3**2) / 1e5, rel=0.02)


def test_equal_pipes_cannot_all_lose_a_fifth_of_their_length():
    step = grid.fitting_step([1.24] * 800, longest=1024.0)
    assert round(1.24 / step) * step >= 0.97 * 1.24
