"""Typed systems and layouts, from their answers to their steady states, events and limits."""

import math

import pytest
from fluids.friction import friction_factor

from hydrowiz.applications.hammer.system import APPLICATION, inputs
from hydrowiz.forms.case import Case
from hydrowiz.transient import Close, Draw, Trip
from hydrowiz.units import si
from tests.support.described_systems import JETTY, case_of, flow, head, problem, refusal, run

BORE = 7.981 * si.INCH  # of 8 in, Schedule 40
AREA = math.pi / 4 * BORE**2
GRAVITY_MAIN = {
    "specific_gravity": 1,
    "viscosity": "1 cSt",
    "nodes": [{"name": "high", "level": "50 m"}, {"name": "tee"}, {"name": "low", "level": "30 m"}],
    "pipes": [
        {"name": "upper", "from": "high", "to": "tee", "size": "DN200", "length": "600 m"},
        {"name": "lower", "from": "tee", "to": "low", "size": "DN200", "length": "400 m"},
    ],
    "events": [{"action": "none"}],
}
MAIN = {"main": {"size": "DN200", "length": "400 m"}}
RACK = MAIN | {"layout": "header", "arms": 3, "arm": {"size": "DN100", "length": "10 m"}, "flow": "30 L/s", "head": 45}
STATION = MAIN | {"layout": "station", "pump_count": 2, "flow": "25 L/s", "delivery_level": 40, "suction_level": -2}
RING = MAIN | {"layout": "ring", "ring": {"size": "DN150", "length": "1000 m"}, "flow": "40 L/s", "head": 80}


@pytest.mark.parametrize("centistokes", [1, 500])
def test_friction_follows_the_roughness_and_the_flow(centistokes):
    state = problem(GRAVITY_MAIN, {"viscosity": f"{centistokes} cSt"}).state
    velocity = flow(state, "pipe upper") / AREA
    darcy = friction_factor(velocity * BORE / (centistokes * 1e-6), 0.0018 * si.INCH / BORE)
    assert darcy * 1000 / BORE * velocity**2 / (2 * si.GRAVITY) == pytest.approx(20, rel=2e-3)
    assert head(state, "tee") == pytest.approx(38)


def test_an_answer_for_every_pipe_gives_way_to_a_pipes_own():
    changes = {"wave_speed": 900, "friction_factor": 0.02, "pipes.2.wave_speed": 400, "pipes.2.friction_factor": 0.03}
    found = problem(GRAVITY_MAIN, changes)
    sections = [pipe.sections[0] for pipe in found.state.system.network.pipes.values()]
    assert [section[2:] for section in sections] == [(900, 0.02), (400, 0.03)]
    assert found.ranges.wave_speed == 0
    assert problem(GRAVITY_MAIN, {"pipes.2.wave_speed": 400}).ranges.wave_speed == 0.1


def test_a_common_material_says_what_a_size_means():
    sizes = {"pipes.1.size": "110 mm", "pipes.2.size": "110 mm"}
    found = problem(GRAVITY_MAIN, sizes | {"material": "pe100", "rating": "PN16"})
    assert found.state.system.network.pipes["pipe upper"].sections[0].diameter == pytest.approx(
        0.09, abs=1e-3
    )  # SDR 11
    assert found.nodes["tee"].high - si.ATMOSPHERE == pytest.approx(16e5, rel=0.01)


def test_a_throttled_valve_passes_its_flow():
    found = problem(JETTY)
    assert flow(found.state, "valve ESD") == pytest.approx(250 / 3600)
    assert head(found.state, "pump") == pytest.approx(76)
    (event,) = found.events
    close, trip = event.bare[0].actions
    assert (close[:4], trip.target, trip.at) == (("valve ESD", 5, 0, 0), "pump P1", 2)
    assert event.rows == ("events.1", "events.2")


def test_a_cv_is_the_flow_that_loses_one_psi():
    state = problem(JETTY, {"fluid": "water", "specific_gravity": 1, "valves.1.flow": "", "valves.1.cv": 300}).state
    drop = (head(state, "valve") - 12) * si.WATER_DENSITY * si.GRAVITY
    assert drop / si.PSI == pytest.approx((flow(state, "valve ESD") / si.GPM / 300) ** 2, rel=1e-4)


@pytest.mark.parametrize("curve", ["0 m3/h, 90 m; 250 m3/h, 70 m; 400 m3/h, 30 m", [[0, 90], ["250 m3/h", 70]]])
def test_a_pump_runs_on_its_curve(curve):
    found = problem(JETTY, {"pumps.1.flow": "", "pumps.1.head": "", "pumps.1.curve": curve})
    assert head(found.state, "pump") == pytest.approx(76)
    assert found.state.system.network.devices["pump P1"].curve[0][1] == pytest.approx(
        90 * si.GRAVITY * found.state.system.liquid.density
    )


def test_a_pump_runs_down_by_its_inertia_and_an_estimate_is_varied():
    found = problem(JETTY, {"pumps.1.inertia": 2})
    power = found.state.system.liquid.density * si.GRAVITY * 70 * 250 / 3600 / 0.75
    (only,) = found.events[0].bare
    assert only.actions[1].duration == pytest.approx(2 * (2 * math.pi * 1480 / 60) ** 2 / power, rel=1e-4)
    event = problem(JETTY).events[0]
    shares = [[form.actions[1].duration / forms[0].actions[1].duration for form in forms] for forms in event[1:3]]
    assert shares == [[1, 0.5, 2], [1, 0, 2]]


def test_an_unknown_valve_is_tried_as_each_type_that_it_could_be():
    def types(changes):
        return len(problem(JETTY, {"valves.1.type": "", "pumps.1.inertia": 1} | changes).events[0].bare)

    assert [types({}), types({"valves.1.flow": "", "valves.1.loss": 1}), types({"events.1.duration": 0})] == [4, 3, 1]


def test_two_stages_and_a_draw():
    events = [
        {"name": "stages", "target": "esd", "action": "close", "duration": 2, "to": "20%"},
        {"name": "stages", "target": "ESD", "action": "close", "at": 2, "duration": 20},
        {"target": "valve", "action": "draw", "to": 600},
    ]
    stages, hydrant = problem(JETTY | {"events": events}).events
    assert [(type(action), action.to) for action in stages.bare[0].actions] == [(Close, 0.2), (Close, 0)]
    assert (hydrant.name, hydrant.bare[0].actions) == ("draw valve", (Draw("demand at valve", pytest.approx(0.01)),))


def test_the_usual_events_are_a_power_failure_and_the_ten_largest_pumps_alone():
    pumps = [{"name": f"P{n}", "from": "tank", "to": "pump", "flow": f"{n + 14} m3/h", "head": 70} for n in range(12)]
    pumps.append(pumps[0] | {"name": "standby", "running": False})
    events = problem(JETTY | {"pumps": pumps, "events": None}).events
    assert [event.name for event in events] == ["power failure", *(f"P{n} trips" for n in range(2, 12))]
    assert [type(action) for action in events[0].bare[0].actions] == [Trip] * 12


def test_the_highest_pressure_is_the_rating_or_else_half_again():
    def highest(changes):
        return problem(JETTY, changes).nodes["valve"].high - si.ATMOSPHERE

    steady = problem(JETTY).state.system.network.steady.pressures["pump"] - si.ATMOSPHERE
    assert highest({}) == pytest.approx(285 * si.PSI)  # ASME B16.5, class 150
    assert highest({"rating": ""}) == pytest.approx(1.5 * steady)
    assert highest({"max_pressure": "12 barg"}) == pytest.approx(12e5)
    assert highest({"max_pressure": "60 barg"}) == pytest.approx(1.33 * 285 * si.PSI)
    assert problem(JETTY, {"rating": "5 barg"}).outside == ["pump"]


def test_between_a_tank_and_its_pump_the_liquid_must_only_not_boil():
    lift = {"nodes.1.level": -3, "nodes.5.name": "inlet", "pumps.1.from": "inlet", "pumps.1.head": 80}
    lift |= {"pipes.2": {"name": "suction", "from": "tank", "to": "inlet", "size": "DN250", "length": 10}}
    found = problem(JETTY, lift)
    assert (found.exempt, found.outside, found.nodes["inlet"].low) == ({"inlet"}, [], found.ranges.vapor_pressure)
    assert problem(JETTY, lift | {"nodes.5.demand": 10}).outside == ["inlet"]


def test_a_summit_under_the_atmosphere_is_outside_unless_it_is_exempt():
    assert problem(GRAVITY_MAIN, {"nodes.2.elevation": 41}).outside == ["tee"]
    assert problem(GRAVITY_MAIN, {"nodes.2.elevation": 41, "exempt": ["tee"]}).outside == []
    assert problem(GRAVITY_MAIN, {"nodes.2.elevation": 49, "exempt": ["tee"]}).outside == ["tee"]  # it boils


def test_a_device_with_its_size_is_installed():
    devices = [
        {"kind": "vessel", "at": "pump", "volume": "500 L", "precharge": 3, "count": 2},
        {"kind": "vessel", "at": "valve", "separator": "none"},
        {"kind": "air valve", "at": "valve", "inlet": "50 mm"},
        {"kind": "relief valve", "at": "valve"},
        {"kind": "surge tank", "at": "valve", "diameter": 2, "top": 40},
        {"kind": "one-way tank", "at": "pump"},
    ]
    found = problem(JETTY | {"devices": devices})
    installed, new, air, relief, *_ = found.devices
    assert [device.is_installed for device in found.devices] == [True, False, True, False, True, False]
    assert (installed.service.installed.model.gas_volume, installed.service.installed.number) == (0.5, 2)
    assert (installed.service.ranges.charge_loss, new.service.ranges.charge_loss) == (0, 0.05)
    assert (installed.searches_orifice, new.searches_orifice, air.outlet, relief.opening_time) == (
        False,
        True,
        0.005,
        0.1,
    )


ISLAND = {
    "nodes.5.name": "a",
    "nodes.6.name": "b",
    "pipes.2": {"name": "x", "from": "a", "to": "b", "size": 4, "length": 9},
}


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"nodes.5.name": "spare"}, "nodes.5", "joins node 'spare'"),
        (ISLAND, "nodes.5", "around node 'a' has no tank"),
        ({"valves.1.flow": "", "nodes.4.level": 120}, "pumps.1", "'P1' cannot lift"),
        ({"valves.1.flow": "400 m3/h"}, "valves.1.flow", "cannot pass"),
        ({"nodes.4.level": "", "nodes.4.demand": 100}, "valves.1.flow", "cannot set its flow"),
        ({"nodes.4.level": "", "nodes.4.demand": 100, "valves.1.open": "no"}, "nodes.4", "cut off"),
        ({"events.1.target": ""}, "events.1.target", "Give the target"),
        ({"events.1.target": "P1"}, "events.1.target", "'P1' is a pump"),
        ({"events.1.target": "ESDD"}, "events.1.target", "Did you mean 'ESD'"),
        ({"events.1.to": 20}, "events.1.to", "no share"),
        ({"events.2.duration": 3}, "events.2.duration", "applies only"),
        ({"pumps.1.running": "no", "valves.1.flow": ""}, "events.2.target", "not running"),
        ({"events.3": {"action": "draw", "target": "valve", "to": 0.5}}, "events.3.to", "Add its unit"),
        ({"events.3": {"action": "draw", "target": "valve"}}, "events.3.to", "Nothing is drawn"),
        ({"nodes.5.name": "pump"}, "nodes.5.name", "also the name of node 2"),
        ({"pipes.1.name": "ESD"}, "pipes.1.name", "also the name of valve 1"),
        ({"pipes.1.to": "pump"}, "pipes.1.to", "two different nodes"),
        ({"nodes.1.pressure": 2}, "nodes.1.pressure", "not both"),
        (
            {"pumps.1.flow": "", "pumps.1.head": "", "pumps.1.curve": "0, 60; 900 L/min, 70"},
            "pumps.1.curve",
            "must fall",
        ),
        ({"pumps.1.flow": "", "pumps.1.head": "", "pumps.1.curve": "0,90;70,60"}, "pumps.1.curve", "a space"),
        ({"fluid": "hydrochloric acid"}, "material", "attacks carbon steel"),
        ({"sites": "tank"}, "sites", "is a tank"),
        (
            {"devices.1": {"kind": "relief valve", "at": "pump", "set_pressure": 2}},
            "devices.1.set_pressure",
            "never shut",
        ),
        ({"devices.1": {"kind": "one-way tank", "at": "valve", "level": 60}}, "devices.1.level", "would drain"),
        ({"devices.1": {"kind": "vessel", "at": "valve", "cv": 60}}, "devices.1.cv", "applies only"),
        ({"pipes.20001.name": "x"}, "pipes", "limit is 20,000"),
    ],
)
def test_bad_input_is_refused_by_name(changes, field, words):
    fault = refusal(JETTY, changes)
    assert (fault.field, words in fault.message) == (field, True), fault


def test_with_no_pump_an_event_is_asked_for():
    assert refusal(GRAVITY_MAIN | {"events": None}).field == "events"


def test_a_header_throttles_each_arm_and_shuts_each_and_all():
    found = problem(RACK)
    assert [event.name for event in found.events] == ["arm 1 shuts", "arm 2 shuts", "arm 3 shuts", "all arms shut"]
    assert [flow(found.state, f"valve V{n}") for n in (1, 2, 3)] == pytest.approx([0.03] * 3)
    assert head(found.state, "pump") == pytest.approx(45)
    assert refusal(RACK, {"head": 3}).field == "head"


def test_a_stations_pumps_meet_its_lift_and_one_starts_beside_the_other():
    found = problem(STATION)
    failure, one, start = found.events
    assert [len(event.bare[0].actions) for event in (failure, one, start)] == [2, 1, 1]
    assert flow(found.state, "pipe main") == pytest.approx(0.05, rel=1e-3)
    assert flow(start.state, "pump P1") == pytest.approx(0, abs=1e-9)
    assert 0.025 < flow(start.state, "pump P2") < 0.05


def test_a_rings_hydrant_slams_by_joukowsky_and_only_trickles_before_the_pump_starts():
    found = problem(RING, {"wave_speed": 1000, "friction_factor": 0, "suction_level": 5, "head": 75})
    slam, start = found.events
    rise = head(found.state, "hydrant", run(slam, 0.5, 0.025).pressure_range("hydrant")[1]) - 80
    assert rise == pytest.approx(1000 * 0.02 / (math.pi / 4 * (6.065 * si.INCH) ** 2) / si.GRAVITY, rel=2e-3)
    # The stopped pump loses a quarter of its head at the full flow, and the hydrant 80 m.
    assert flow(start.state, "pipe main") == pytest.approx(0.04 * math.sqrt(5 / (80 + 75 / 4)), rel=1e-3)


@pytest.mark.parametrize("layout", [RACK, STATION, RING])
def test_a_layout_continues_as_the_same_system_in_tables(layout):
    (step,) = inputs.next_steps(case_of(layout))
    first, second = problem(layout), problem(step.answers, units="us")
    assert second.state.system.network.steady.pressures == pytest.approx(first.state.system.network.steady.pressures)
    assert [event.name for event in second.events] == [event.name for event in first.events]


def test_a_layout_is_known_by_its_answers_and_a_misspelled_one_is_the_only_fault():
    assert len(problem(RACK, {"layout": "", "main.schedule": "DR11", "main.size": "225 mm"}).events) == 4
    case = Case(APPLICATION, case_of(RACK).answers | {"layout": "hedaer"}, units="metric")
    assert [fault.field for fault in case.faults()] == ["layout"]


def test_a_change_to_a_layouts_rows_is_said_in_its_own_answers():
    ring = case_of(RING)
    changes = {"events.1.duration": "4 s", "events.2.duration": "9 s", "pumps.1.inertia": "3"}
    assert inputs.as_asked(ring, changes) == {"stroke_time": "4 s", "start_time": "9 s", "inertia": "3"}
    assert inputs.as_asked(ring, {"pipes.1.size": "DN300"}) == {}


@pytest.mark.parametrize("answers", [JETTY, RACK, STATION, RING])
def test_the_sketch_is_drawn_from_any_beginning_of_a_case(answers):
    whole = case_of(answers)
    pairs = list(whole.answers.items())
    for count in range(len(pairs)):
        assert APPLICATION.sketch(Case(APPLICATION, dict(pairs[:count]), sides={}), None).parts
    assert [part.kind for part in APPLICATION.sketch(whole, None).parts][:3] == ["tank", "pump", "pipe"]
