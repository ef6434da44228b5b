"""The four steps of the search, and what the result says of them."""

import json
import math
import re
from functools import cache
from threading import Event

import pytest

from hydrowiz import calc
from hydrowiz.api import solve_answers
from hydrowiz.applications.hammer.system import present
from hydrowiz.errors import Cancelled
from hydrowiz.forms.answers import flatten
from hydrowiz.forms.record import record
from hydrowiz.reports.document import document
from hydrowiz.results.map import Map
from hydrowiz.results.result import Plot
from tests.support.described_systems import JETTY, case_of
from tests.support.helpers import faults

# Water from a tank at 40 m through 1 km of pipe, and a draw of 1 m/s that stops at once: Joukowsky's rise is 10 bar.
LINE = {
    "wave_speed": "1000 m/s",
    "friction_factor": 0.001,
    "max_pressure": "8 barg",
    "nodes": [{"name": "tank", "level": "40 m"}, {"name": "middle"}, {"name": "end", "demand": "31.416 L/s"}],
    "pipes": [
        {"name": "upper", "from": "tank", "to": "middle", "inside_diameter": "200 mm", "length": "500 m"},
        {"name": "lower", "from": "middle", "to": "end", "inside_diameter": "200 mm", "length": "500 m"},
    ],
    "events": [{"name": "stop", "target": "end", "action": "draw", "to": 0}],
}
STATION = {
    "layout": "station",
    "pump_count": 2,
    "main": {"size": "DN300", "length": "2000 m"},
    "flow": "200 m3/h",
    "delivery_level": "45 m",
}
SUMMIT = {
    "min_pressure": "-0.5 barg",
    "max_pressure": "16 barg",
    "wave_speed": "400 m/s",
    "nodes": [
        {"name": "sump", "level": "0 m"},
        {"name": "pump"},
        {"name": "foot"},
        {"name": "hill", "elevation": "35 m"},
        {"name": "top", "level": "40 m", "elevation": "10 m"},
    ],
    "pumps": [{"name": "P", "from": "sump", "to": "pump", "flow": "15 L/s", "head": "42 m", "inertia": 0.3}],
    "pipes": [
        {"name": "level", "from": "pump", "to": "foot", "inside_diameter": "200 mm", "length": "550 m"},
        {"name": "up", "from": "foot", "to": "hill", "inside_diameter": "200 mm", "length": "50 m"},
        {"name": "on", "from": "hill", "to": "top", "inside_diameter": "200 mm", "length": "900 m"},
    ],
}


@cache
def _solved(text):
    return solve_answers("system", json.loads(text), "metric", ())


def solved(answers, **changes):
    return _solved(json.dumps({**dict(flatten(answers)), **dict(flatten(changes))}))


def figures(answers, **changes):
    return record(solved(answers, **changes), cures=False)


def typed_back(outcome, **changes):
    link = next(link for link in outcome.result.links if link.title == "Check it as installed")
    return solved({**link.answers, **changes})


def blocks(outcome, title):
    return next(sheet for sheet in outcome.sheets if sheet.title == title).build(0)


def test_a_system_that_passes_needs_nothing_and_gives_joukowskys_rise():
    gentle = figures(LINE, max_pressure="30 barg", **{"nodes.1.level": "150 m"})
    node = gentle["nodes"]["end"]
    assert (gentle["status"], gentle["recommended"], gentle["sites"]) == ("not_needed", None, {})
    assert node["peak_pressure"]["value"] - node["steady_pressure"]["value"] == pytest.approx(10, rel=0.01)
    assert gentle["events"]["stop"]["passes"]
    assert gentle["events"]["stop"]["peak_pressure"]["value"] == pytest.approx(node["peak_pressure"]["value"], abs=0.02)


def test_sites_are_ranked_and_one_that_leaves_a_pipe_bare_will_not_do():
    found = figures(LINE, sites="middle; end")
    (device,) = found["recommended"]["devices"]
    assert (found["status"], device["kind"], device["at"], device["throttles"]) == ("ok", "vessel", "end", "outflow")
    assert list(found["sites"]) == ["end", "middle"]
    assert found["sites"]["middle"]["gas_volume"] is None
    # The gas must take the column's energy between 4.9 and 9 bara. Even isothermal gas needs E/(p·(ln r − 1 + 1/r)).
    energy, ratio = 0.5 * 1000 * 0.031416 * 1000 * 1.0**2, 9.01 / 4.93
    least = 1000 * energy / (4.93e5 * (math.log(ratio) - 1 + 1 / ratio))
    assert least < found["sites"]["end"]["gas_volume"]["value"] <= device["gas_volume"]["value"] < 3 * least
    assert "“stop”" in device["sized_by"]


@pytest.mark.parametrize("answers", [LINE, STATION, JETTY], ids=["line", "station", "jetty"])
def test_a_design_passes_as_it_is_printed(answers):
    outcome = solved(answers)
    assert outcome.result.status == typed_back(outcome).result.status == "ok"
    assert typed_back(outcome).card().action == "KEEP"


def test_an_installed_vessel_is_judged_by_its_own_reserve():
    overcharged = typed_back(solved(STATION), **{"devices.1.precharge": "3.2 barg"}).result
    assert overcharged.status == "fails"
    assert "reserve" in [check.code for check in overcharged.checks if not check.passed]


def test_more_pieces_are_added_only_as_far_as_is_allowed():
    assert len(figures(JETTY)["recommended"]["devices"]) == 2
    alone = figures(JETTY, max_devices=1)
    assert (alone["status"], alone["events"]["shut-down"]["passes"]) == ("fails", False)
    assert not [sheet for sheet in solved(JETTY, max_devices=1).sheets if sheet.role == "paper"]


def test_a_relief_valve_is_set_over_the_shut_in_pressure_and_has_the_least_cv():
    line = {**LINE, "max_pressure": "16 barg", "nodes.1.level": "100 m", "events.1.duration": "1 s"}
    outcome = solved(line, devices=[{"kind": "relief valve", "at": "end"}])
    (valve,) = record(outcome, cures=False)["recommended"]["devices"]
    assert valve["set_pressure"]["value"] == pytest.approx(1.1 * 9.797, abs=0.015)
    assert 0 < valve["peak_flow"]["value"] < 31.416 * 60
    assert typed_back(outcome).result.status == "ok"
    assert typed_back(outcome, **{"devices.1.cv": f"{0.9 * valve['cv']['value']:.4g}"}).result.status == "fails"


def test_a_surge_tank_gets_a_top_over_its_swing():
    outcome = solved(LINE, devices=[{"kind": "surge tank", "at": "end"}])
    (tank,) = record(outcome, cures=False)["recommended"]["devices"]
    # Without friction the level swings by V·√(L·A/(g·As)).
    swing = math.sqrt(1000 / 9.80665) * 0.2 / tank["diameter"]["value"]
    assert tank["highest_level"]["value"] - 40 == pytest.approx(swing, rel=0.08)
    assert tank["top"]["value"] > tank["highest_level"]["value"]
    assert typed_back(outcome).result.status == "ok"


@pytest.mark.parametrize("kind", ["air valve", "one-way tank"])
def test_a_summit_is_held_by_a_device_there(kind):
    assert figures(SUMMIT, max_devices=0)["status"] == "fails"
    outcome = solved(SUMMIT, devices=[{"kind": kind, "at": "hill"}])
    assert outcome.result.status == typed_back(outcome).result.status == "ok"
    assert [sheet.part for sheet in outcome.sheets if sheet.role == "paper"] == ["quotation", "specification"]


def test_a_node_outside_its_bounds_in_steady_flow_is_cured_by_exempting_it():
    high = {"nodes.2.elevation": "42 m", "events.1.action": "none", "events.1.target": "", "events.1.to": ""}
    outcome = solved({key: text for key, text in (dict(flatten(LINE)) | high).items() if text})
    (cure,) = outcome.cures()
    assert (outcome.result.status, cure.changes) == ("fails", {"exempt": "middle"})
    assert solved(outcome.case.varied(cure.changes).kept()).result.status == "not_needed"
    assert isinstance(blocks(outcome, "Plots")[0], Map)


def test_each_cure_is_proven():
    outcome = solved(STATION, max_devices=0)
    cures = outcome.cures()
    assert any("flywheel" in cure.message for cure in cures)
    for cure in cures:
        assert solved(outcome.case.varied(cure.changes, cure.without).kept()).result.status in ("ok", "not_needed")


def test_a_slam_that_breaks_the_limit_fails_a_design():
    slamming = solved(JETTY, **{"pumps.1.reverse_velocity": "3 m/s"}).result
    (slam,) = (check for check in slamming.checks if check.code == "slam")
    assert (slamming.status, slam.passed) == ("fails", False)


def test_a_pumps_start_and_stop_are_one_cycle_of_fatigue():
    pvc = {"main.material": "PVC", "main.size": "160 mm", "rating": "PN10", "flow": "45 m3/h", "main.length": "900 m"}
    result = solved(STATION, events_per_day=200, start_time="30 s", **pvc).result
    checks = {check.code: check for check in result.checks}
    assert result.status == "ok"
    assert checks["fatigue"].value.si < checks["fatigue_cycle"].value.si < checks["fatigue_cycle"].limit.si


def test_the_maps_mark_what_fails_before_and_not_after():
    after, before, *plots = blocks(solved(LINE, plot_nodes="middle"), "Plots")
    assert {link.fault for link in after.links} == {""}
    assert {link.fault for link in before.links} == {"both"}
    assert [place.name for place in after.places if place.kind == "device"] == ["end: vessel"]
    assert any("“middle”" in plot.title for plot in plots if isinstance(plot, Plot))


def test_one_report_has_an_order_for_each_device():
    parts = [part.name for part in document(solved(JETTY)).parts]
    assert parts == ["calculation", *["quotation", "specification"] * 2]


def test_a_search_tells_its_progress_and_can_be_cancelled():
    case, told = case_of(JETTY), []
    case.cancel = Event()

    def tell(words, share):
        told.append(share)
        if "Proving" in words:
            case.cancel.set()

    case.files = case.files._replace(progress=tell)
    with pytest.raises(Cancelled):
        present.solve(case)
    assert told == sorted(told)
    assert 0.5 < told[-1] < 1


def test_a_vessels_rating_covers_the_pumps_shut_off_though_no_event_shuts_them_in():
    outcome = solved(STATION, head="50 m", max_pressure="5.8 barg")
    (vessel,) = record(outcome, cures=False)["recommended"]["devices"]
    assert vessel["rating"]["value"] == pytest.approx(1.25 * 50 * 0.09797, rel=0.002)
    assert any("Shut in" in note for note in outcome.result.notes)


def test_a_limit_under_the_typed_rating_is_explained():
    thin = solved(STATION, rating="PN16", max_devices=0, **{"main.material": "PVC", "main.schedule": "40"})
    assert any("not the typed 16 barg" in note for note in thin.result.notes)
    assert not any("typed" in note for note in solved(STATION, rating="PN16", max_devices=0).result.notes)


@pytest.mark.parametrize("kind", ["surge tank", "one-way tank"])
def test_an_open_tank_fails_on_a_liquid_that_may_burn(kind):
    level = {"level": "38 m"} if kind == "one-way tank" else {}
    devices = [{"kind": kind, "at": "hill", "diameter": "2 m", **level}]
    for fluid, burns in (("water", False), ("diesel", True)):
        checks = solved(SUMMIT, devices=devices, fluid=fluid).result.checks
        assert ("open_tank" in [check.code for check in checks if not check.passed]) == burns


def test_no_new_vessel_stands_under_the_atmosphere():
    siphon = {**SUMMIT, "nodes.4.elevation": "42 m"}
    assert figures(siphon, sites="hill", max_devices=1)["sites"] == {"hill": {"gas_volume": None}}
    assert "hill" not in figures(siphon, max_devices=1)["sites"]
    asked = dict(flatten(siphon)) | {"devices.1.kind": "vessel", "devices.1.at": "hill"}
    assert "devices.1.at" in faults(calc("system", asked, units="metric"))


@pytest.mark.parametrize(("limit", "status"), [("5.5 barg", "fails"), ("6.5 barg", "not_needed")])
def test_a_node_with_no_pipe_is_held_to_its_bounds(limit, status):
    # The pump's shut-off, 1.25 × 50 m or 6.1 bar, reaches only the node before the valve.
    line = {
        "wave_speed": "1000 m/s",
        "nodes": [{"name": "sump", "level": "0 m"}, {"name": "A"}, {"name": "B"}, {"name": "top", "level": "45 m"}],
        "pumps": [{"name": "P", "from": "sump", "to": "A", "flow": "10 L/s", "head": "50 m"}],
        "valves": [{"name": "V", "from": "A", "to": "B", "flow": "10 L/s", "type": "linear"}],
        "pipes": [{"name": "main", "from": "B", "to": "top", "inside_diameter": "200 mm", "length": "100 m"}],
        "events": [{"name": "shut", "target": "V", "action": "close", "duration": "20 s"}],
    }
    found = figures(line, max_pressure=limit)
    assert (found["status"], found["events"]["shut"]["passes"]) == (status, status != "fails")
    assert ("at A in “shut”" in found["verdict"]) == (status == "fails")


def test_an_installed_vessels_charge_is_as_found_unless_a_loss_is_typed():
    def peak(**changes):
        return typed_back(solved(LINE), **changes).result.values["peak_pressure"].si

    assert peak() == pytest.approx(peak(charge_loss="0%"), rel=1e-6)
    assert peak() < peak(charge_loss="5%")
    kept = typed_back(solved(LINE))
    assert "lost" not in kept.card().footer
    assert not any("Specify" in notice.message for notice in kept.result.warnings)


def test_the_charge_on_the_card_reads_as_a_gauge_does_and_passes():
    outcome = solved(STATION)
    pressure, degrees = re.match(r"Charge to (\d+\.?\d? barg) at (\d+ °C)", outcome.card().lines[0]).groups()
    number = float(pressure.split()[0]) + 1.01325
    at_60_f = f"{number * 288.7056 / (273.15 + int(degrees.split()[0])):.5f} bara"
    assert typed_back(outcome, charge_loss="5%", **{"devices.1.precharge": at_60_f}).result.status == "ok"


def test_a_failed_search_says_when_it_was_allowed_too_few_devices():
    assert any("max_devices allows only 1" in note for note in solved(JETTY, max_devices=1).result.notes)


def test_equal_arms_get_equal_vessels_and_an_assumed_limit_is_said_first():
    pipes = {"main": {"size": "6", "length": "800 ft"}, "arm": {"size": "4", "length": "40 ft"}}
    outcome = solved(
        {"layout": "header", "arms": 3, "flow": "300 gpm", "head": "150 ft", **pipes}, conditions="nominal"
    )
    devices = record(outcome, cures=False)["recommended"]["devices"]
    assert sorted(device["at"] for device in devices) == ["arm 1", "arm 2", "arm 3"]
    assert len({(device["model"], device["precharge"]["value"]) for device in devices}) == 1
    assert outcome.result.status == "ok"
    assert outcome.result.notes[0].startswith("The limit is only assumed")
