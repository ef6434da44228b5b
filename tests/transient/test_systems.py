"""Networks: states that are handed in, valves in pipes, nodes with no pipe, stations, and other solvers."""

import math
import random

import pytest
from pytest import approx

from hydrowiz.transient import (
    CheckValve,
    Close,
    Draw,
    Duration,
    Limit,
    Network,
    NetworkError,
    Open,
    Outflow,
    Pipe,
    Pump,
    Reservoir,
    Section,
    Simulator,
    Start,
    SteadyState,
    SwingDied,
    Trip,
    Valve,
    steady_state,
)
from tests.support import random_systems
from tests.transient import networks, systems
from tests.transient.networks import AIR, WATER, area, line, simulate, vessel

PLAIN, ROUGH = [Section(600, 0.2, 1200)], [Section(600, 0.2, 1200, 0.02)]
IMPEDANCE = 1000 * 1200 / area(0.2)
CURVE = ((0, 8e5), (0.03, 5e5))


def level(pipes, **devices):
    """A network with all its nodes at one height."""
    parts = [*pipes.values(), *devices.values()]
    nodes = [getattr(part, end) for part in parts for end in ("node", "start", "end") if hasattr(part, end)]
    return Network(dict.fromkeys(nodes, 0.0), pipes, devices)


def assert_stays(simulator):
    run = simulator.run([], Duration(20))
    for node, pressure in simulator.steady.pressures.items():
        assert run.pressure_range(node) == approx((pressure, pressure), abs=1), node


@pytest.mark.parametrize("seed", range(3))
def test_a_state_that_is_handed_in_is_held_however_wrong_it_is(seed):
    dice, network = random.Random(seed), networks.town(5)
    network.devices.update(high=Reservoir("tank", 7e5), valve=Valve("2, 2", "3, 3", 0.1, 5))
    network.pipes["shut"] = Pipe("1, 1", "4, 0", [Section(0.3, 0.1, 1000, 0.02)], is_open=False)
    pressures, flows = steady_state(network, WATER)
    wrong = SteadyState(
        {node: pressure + dice.uniform(0, 3e3) for node, pressure in pressures.items()},
        {name: flow + dice.uniform(-1e-3, 1e-3) for name, flow in flows.items()},
    )
    assert_stays(Simulator(network._replace(steady=wrong), WATER))


def test_flows_that_are_handed_in_out_of_balance_make_no_leak():
    network = line(PLAIN, flow=0.0)._replace(pipes={"main": Pipe("tank", "end", ROUGH, check_valve=True)})
    network = network._replace(steady=SteadyState({"tank": 20e5, "end": 20e5}, {"main": 1e-5}))
    run = simulate(network, Duration(100), [Draw("draw", -0.01), Draw("draw", 0, at=2)], probes=["end"])
    assert run.final("end") > 25e5 and sum(run.histories["end"][-80:]) == approx(
        sum(run.histories["end"][-4080:-4000]), rel=1e-4
    )


def test_an_offset_runs_evenly_along_its_pipe_and_adds_no_damping():
    network = line(PLAIN)._replace(steady=SteadyState({"tank": 20e5, "end": 18e5}, {"main": 0.03}))
    distances, highest, lowest = simulate(network, Duration(5), reaches=4).envelope("main")
    middle = distances.index(300)
    assert (lowest[middle], highest[middle]) == approx((19e5 - IMPEDANCE * 0.03, 19e5 + IMPEDANCE * 0.03))


@pytest.mark.parametrize("ends", [("a", "b"), ("b", "a")], ids=["with the flow", "against it"])
def test_a_pipe_shuts_at_its_downstream_end(ends):
    pipes = {"first": Pipe(*ends, PLAIN), "second": Pipe("b", "c", PLAIN)}
    network = level(pipes, supply=Reservoir("a", 20e5), draw=Outflow("c", 0.01))
    run = simulate(network, Duration(0.4), [Close("first")])
    assert run.pipe_ranges()["first"] == approx((20e5, 20e5 + IMPEDANCE * 0.01))
    assert run.final("b") == approx(20e5 - IMPEDANCE * 0.01)


def test_a_demand_whose_only_pipe_is_shut_runs_dry():
    run = simulate(line(PLAIN, draw=Outflow("end", 0.01, AIR)), Duration(0.4), [Close("main", 0.1)])
    assert run.final("end") == approx(AIR, rel=0.01) and not run.boiled
    assert run.highest.pressure == approx(20e5 + IMPEDANCE * 0.01)


def test_a_closed_pipe_is_a_dead_end_until_it_is_opened():
    pipes = {"shut": Pipe("a", "b", PLAIN, is_open=False), "other": Pipe("b", "c", PLAIN)}
    simulator = Simulator(level(pipes, high=Reservoir("a", 9e5), low=Reservoir("c", 5e5)), WATER)
    assert_stays(simulator)
    assert simulator.run([Open("shut")], Duration(0.4)).final("b") == approx(7e5)


def test_a_closed_pipe_that_climbs_above_the_head_at_its_start_is_kept_full_from_its_end():
    pipes = {"shut": Pipe("a", "b", PLAIN, is_open=False)}
    network = Network({"a": 0, "b": 50}, pipes, {"low": Reservoir("a", 2e5), "high": Reservoir("b", 2e5)})
    assert simulate(network, Duration(1), []).lowest.pressure == approx(2e5)


def test_a_check_valve_pipe_locks_the_surge_in_and_then_stands_still():
    network = line(PLAIN)._replace(pipes={"main": Pipe("tank", "end", PLAIN, check_valve=True)})
    assert simulate(network, Duration(3.3)).final("end") == approx(20e5 + IMPEDANCE * 0.03)
    held_shut = Simulator(
        network._replace(devices={"low": Reservoir("tank", 2e5), "high": Reservoir("end", 9e5)}), WATER
    )
    assert held_shut.steady.flows["main"] == 0
    assert held_shut.run([], Duration(5)).pipe_ranges()["main"] == approx((9e5, 9e5))


def test_links_in_series_need_no_pipe_between_them():
    def history(**links):
        network = level({"main": Pipe("c", "d", ROUGH)}, low=Reservoir("a", 2e5), high=Reservoir("d", 6e5), **links)
        return simulate(network, Duration(6), [Trip("pump", 2)], probes=["c"]).histories["c"]

    loss = 20 * 1000 / 2 * (0.03 / area(0.2)) ** 2
    apart = history(pump=Pump("a", "b", CURVE), check=CheckValve("b", "b2"), valve=Valve("b2", "c", 0.2, 20))
    assert apart == approx(history(pump=Pump("a", "c", ((0, 8e5), (0.03, 5e5 - loss)))), abs=500)


def test_valves_side_by_side_are_one_of_their_joint_opening():
    def history(**valves):
        pipes = {"up": Pipe("a", "b", ROUGH), "down": Pipe("c", "d", ROUGH)}
        network = level(pipes, high=Reservoir("a", 21e5), low=Reservoir("d", 20.5e5), **valves)
        return simulate(network, Duration(6), [Close(name, 3) for name in valves], probes=["b"]).histories["b"]

    both = history(one=Valve("b", "c", 0.2, 0.04), other=Valve("c", "b", 0.2, 0.04))
    assert both == approx(history(one=Valve("b", "c", 0.2, 0.01)), abs=5)


@pytest.mark.parametrize("seed", range(12))
def test_every_link_of_a_random_station_obeys_its_law_at_every_step(seed):
    dice, nodes = random.Random(seed), ["a", "b", "c", "bare"]
    pipes = {f"to {node}": Pipe(node, "tank", [Section(dice.uniform(90, 900), 0.2, 1200, 0.02)]) for node in nodes[:3]}
    ways = [("sump", "bare"), ("bare", "a"), *(dice.sample(nodes, 2) for _ in range(3))]
    links = {f"pump {n}": Pump(*way, CURVE) for n, way in enumerate([ways[0], ("sump", dice.choice(nodes))])}
    links |= {f"valve {n}": Valve(*way, 0.2, 10 ** dice.uniform(-2, 3)) for n, way in enumerate(ways[1:])}
    network = level(pipes, low=Reservoir("sump", 2e5), high=Reservoir("tank", 5e5), **links)
    added = {"unit": vessel(0.01, 5e5, node=dice.choice(nodes), share=0.5)}
    actions = [Trip("pump 0", 0), Close("valve 0", dice.choice((0, 1)), 0.5)]
    seen = simulate(network, Duration(4), actions, added=added, probes=[*nodes, *links]).histories
    for name in ("valve 1", "valve 2", "valve 3"):
        valve = links[name]
        falls = [before - after for before, after in zip(seen[valve.start], seen[valve.end], strict=True)]
        assert falls == approx([valve.loss * 500 * flow * abs(flow) / area(0.2) ** 2 for flow in seen[name]], abs=1)
    lifts = [max(1e6 - pressure, 0) for pressure in seen[links["pump 1"].end]]
    assert [3e5 * (flow / 0.03) ** 2 for flow in seen["pump 1"]] == approx(lifts, abs=1)


def test_an_isolated_pump_passes_nothing_until_it_is_started():
    def flows(*actions, **state):
        pump = Pump("a", "b", CURVE, is_running=False, **state)
        network = level({"main": Pipe("b", "c", ROUGH)}, high=Reservoir("a", 6e5), low=Reservoir("c", 5e5), pump=pump)
        return simulate(network, Duration(0.5), actions).final("pump")

    assert flows() > 0.01 and flows(is_isolated=True) == 0
    flow = flows(Start("pump", at=0.2), is_isolated=True)
    assert 1e5 + 8e5 - 3e5 * (flow / 0.03) ** 2 == approx(IMPEDANCE * flow, rel=0.01)


def test_a_draw_takes_over_from_an_orifice_but_never_pulls_under_the_air():
    network = line(PLAIN, pressure=5e5, flow=0.002, tap=Outflow("end", 0.002, AIR))
    run = simulate(network, Duration(0.9), [Draw("draw", 0), Draw("tap", 0.1, 0.4, at=0.2)], probes=["tap"])
    flows = dict(zip([round(time, 4) for time in run.times], run.histories["tap"], strict=True))
    assert flows[0.15] > 0.0021 and flows[0.2125] == approx(flows[0.15] + (0.1 - flows[0.15]) / 32)
    assert run.final("end") == approx(AIR) and run.final("tap") == approx(0.004 + (5e5 - AIR) / IMPEDANCE)


def test_a_plain_node_moves_as_one_that_is_looked_at_even_through_cavities():
    simulator = Simulator(networks.town(5), WATER)
    events = [Trip("pump"), Draw("tap 2, 2", 1.5, at=0.1), Draw("tap 2, 2", 0, at=0.5)]
    network = simulator.network
    simulator = Simulator(network._replace(devices={**network.devices, "tap 2, 2": Outflow("2, 2", 0.004)}), WATER)
    plain, probed = (simulator.run(events, Duration(3), probes=probes) for probes in ([], list(network.elevations)))
    assert plain.has_cavity
    for node in network.elevations:
        assert plain.pressure_range(node) == approx(probed.pressure_range(node), rel=1e-6), node


def test_a_large_network_balances_and_keeps_its_check_valves_shut_against_the_flow():
    network = networks.town(14)
    pressures, flows = steady_state(network, WATER)
    assert sum(pipe.check_valve and not flows[name] for name, pipe in network.pipes.items()) > 3
    for name, pipe in network.pipes.items():
        fall, flow = pressures[pipe.start] - pressures[pipe.end], flows[name]
        loss = 0.02 * pipe.sections[0].length / 0.3 * 500 * flow * abs(flow) / area(0.3) ** 2
        assert (max(fall, 0) if pipe.check_valve else fall) == approx(loss, abs=0.01)
    assert flows["pump"] - flows["13, 13 to tank"] == approx(0.1)


def test_a_valve_that_is_throttled_to_a_flow_loses_what_is_left():
    network = level({"main": Pipe("b", "c", ROUGH)}, low=Reservoir("a", 1e5), high=Reservoir("d", 2e5))
    network.devices.update(pump=Pump("a", "b", CURVE), valve=Valve("c", "d", 0.2, 1))
    state = steady_state(network._replace(elevations=dict.fromkeys("abcd", 0)), WATER, {"valve": 0.03})
    assert state.pressures["c"] == approx(6e5 - 0.02 * 3000 * 500 * (0.03 / area(0.2)) ** 2)


def test_a_part_that_is_shut_off_stands_between_its_neighbours_and_can_have_no_demand():
    valves = {"one": Valve("a", "b", 0.2, 1, False), "other": Valve("c", "d", 0.2, 1, False)}
    network = level({"main": Pipe("b", "c", ROUGH)}, low=Reservoir("a", 2e5), high=Reservoir("d", 6e5), **valves)
    simulator = Simulator(network, WATER)
    assert 2e5 <= simulator.steady.pressures["b"] <= 6e5
    assert_stays(simulator)
    with pytest.raises(NetworkError, match="flows at 'b' cannot balance"):
        steady_state(network._replace(devices={**network.devices, "tap": Outflow("c", 0.01)}), WATER)


def test_a_nodes_own_limit_runs_evenly_into_the_usual_one():
    run = simulate(line(PLAIN, pressure=5e5, end_height=30), Duration(1), [])
    assert run.overshoots(Limit(False, 3e5))["main"] == approx(30 * networks.WEIGHT - 2e5)
    assert run.overshoots(Limit(False, 3e5, nodes={"end": 1e5}))["main"] == approx(30 * networks.WEIGHT - 4e5)
    assert run.overshoots(Limit(True, math.inf)) == {"main": -math.inf}


def test_running_on_after_a_networks_swing_has_died_sets_no_worse_extreme():
    simulator = Simulator(networks.town(6), WATER, [Limit(False, 2e5), Limit(True, 9e5)])
    run = simulator.run([Trip("pump", 0.3)], SwingDied(), step=0.02)
    longer = simulator.run([Trip("pump", 0.3)], Duration(3 * run.duration), step=0.02)
    assert run.finished and run.duration < 60
    assert longer.lowest.pressure >= min(run.lowest.pressure, 2e5) and longer.highest.pressure <= 9e5
    assert simulator.run([Trip("pump", 0.3)], SwingDied(longest=2), step=0.02).duration == approx(2, abs=0.03)


@pytest.mark.parametrize("heads", [systems.station_heads, systems.plain_station_heads], ids=["hydrowiz", "plain"])
def test_a_station_agrees_with_tsnet(heads):
    for node, found in heads().items():
        assert found == approx(systems.STATION_HEADS[node], abs=0.5), node


@pytest.mark.parametrize("seed", [1, 2, 3, 5, 7, 9, 11])
def test_random_racks_and_stations_with_devices_agree_with_the_plain_solver(seed):
    differences = list(systems.disagreements(seed, seconds=10))
    assert differences and max(differences) < 0.02


@pytest.mark.parametrize("seed", [3, 54])
def test_the_plain_solver_finds_a_design_inside_its_bounds_and_outside_them_without_it(seed):
    answers = random_systems.random_system(seed)
    result = random_systems.result_of(answers)
    assert result["status"] == "ok" and random_systems.least_room(answers, result).share >= 0
    assert random_systems.least_room(answers, {"recommended": None}).share < 0


@pytest.mark.skipif(not systems.FOLDER, reason=systems.NO_FOLDER)
def test_with_no_event_no_epanet_file_moves_beyond_its_tanks_filling():
    for path in systems.FOLDER.glob("*.inp"):
        with_tanks_held, moved, filling = systems.drift(systems.filed(path))
        assert with_tanks_held < 0.001 and moved < filling + 0.01, path.name
