"""What a system's vessel bears, and the flows and levels that are refused since they could be misread."""

import copy

import pytest

from hydrowiz import calc
from hydrowiz.api import solve_answers
from hydrowiz.files.sessions.saving import save_session
from hydrowiz.forms.record import record
from tests.support import random_systems
from tests.support.described_systems import JETTY
from tests.support.helpers import faults, run, said


def rooms_at_limits(answers, outcome):
    """The plain solver's least room, with the one vessel charged to each of its two limits."""
    result = record(outcome.with_limits(), cures=False)
    (vessel,) = result["recommended"]["devices"]
    for limit in filter(None, (vessel["limits"]["recharge_pressure"], vessel["limits"]["max_precharge"])):
        charged = copy.deepcopy(result)
        charged["recommended"]["devices"][0]["precharge"] = limit
        yield limit["value"], random_systems.least_room(answers, charged, loss=0.0).share


def test_a_vessel_holds_at_its_limits_and_a_round_judges_it_by_them(tmp_path):
    answers = random_systems.random_station(30005)
    outcome = solve_answers("system", answers, "metric", ())
    (lowest, room), (highest, other_room) = rooms_at_limits(answers, outcome)
    assert min(room, other_room) >= 0

    save_session(path := tmp_path / "station.toml", outcome.case, outcome)
    gauge = {"session": str(path), "charging_temperature": "60 F"}
    readings = ((lowest + highest) / 2, 0.9 * (lowest + 1) - 1)
    codes = [
        calc("precharge", gauge | {"gauge_reading": one}, units="metric")["recommended"]["code"] for one in readings
    ]
    assert codes[0] == "good" and codes[1] in ("add", "unprotected")
    assert faults(calc("precharge", gauge | {"node": "nowhere"}, units="metric")) == {"session": "no_vessel"}
    assert run("report", str(path), "--part", "tag", "-o", "tag.txt").status == 0


@pytest.mark.parametrize(
    ("table", "row", "field"),
    [
        ("nodes", {"name": "pump", "demand": 40}, "nodes.2.demand"),
        ("nodes", {"name": "pump", "elevation": 35, "level": 7}, "nodes.2.elevation"),
        ("pumps", {"name": "P1", "from": "tank", "to": "pump", "curve": "0, 90; 250, 70"}, "pumps.1.curve"),
    ],
)
def test_a_bare_flow_among_others_and_a_depth_for_a_level_are_refused(table, row, field):
    rows = [row if one["name"] == row["name"] else one for one in JETTY[table]]
    assert field in faults(calc("system", JETTY | {table: rows}, units="metric"))


def test_a_pump_that_is_the_wrong_way_round_is_named():
    nodes = [{"name": "sump", "level": 2}, {"name": "header"}, {"name": "tower", "elevation": 35, "level": 42}]
    pumps = [{"name": "P1", "from": "header", "to": "sump", "flow": "200 m3/h", "head": 50}]
    pipes = [{"name": "main", "from": "header", "to": "tower", "size": "DN150", "length": 2000}]
    result = calc("system", {"nodes": nodes, "pumps": pumps, "pipes": pipes}, units="metric")
    assert "Pump “P1” draws from “header”" in said(result)
