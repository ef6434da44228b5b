"""What must hold for any network, and what must be refused."""

import json
import math
import os
import subprocess
import sys
import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from hydrowiz.errors import Cancelled
from hydrowiz.transient import (
    CheckValve,
    Close,
    Draw,
    Duration,
    Limit,
    Network,
    NetworkError,
    Outflow,
    Pipe,
    Pump,
    Reservoir,
    Section,
    Simulator,
    SwingDied,
    Trip,
    compiling,
)
from tests.support.helpers import ROOT
from tests.transient import networks
from tests.transient.networks import WATER, area, line, simulate, vessel

PLAIN = [Section(600, 0.2, 1200, 0.02)]
SECTIONS = st.lists(
    st.builds(Section, st.floats(50, 900), st.floats(0.15, 0.4), st.floats(300, 1400), st.floats(0, 0.03)),
    min_size=1,
    max_size=4,
)


@given(SECTIONS, st.floats(-0.05, 0.05), st.floats(-40, 40))
def test_a_steady_state_stays_steady_forward_backward_or_still(sections, flow, height):
    network = line(sections, flow=flow, end_height=height, unit=vessel(0.2, 10e5))
    envelope = simulate(network, Duration(5), [], reaches=9).envelope("main")
    assert envelope.highest == approx(envelope.lowest, abs=1)


def test_a_looped_network_with_a_pump_and_a_shut_check_valve_stays_steady():
    network = networks.branched()
    network.pipes["loop"] = Pipe("J2", "J5", PLAIN)
    network.elevations.update(sump=-5, well=0)
    network.devices.update(low=Reservoir("sump", 1e5), pump=Pump("sump", "J2", ((0, 15e5), (0.05, 10e5))))
    network.devices.update(lower=Reservoir("well", 2e5), check=CheckValve("well", "J5"))
    simulator = Simulator(network, WATER)
    run = simulator.run([], Duration(10))
    assert simulator.steady.flows["check"] == approx(0, abs=1e-9) and simulator.steady.flows["pump"] > 0.01
    for node, pressure in simulator.steady.pressures.items():
        assert run.pressure_range(node) == approx((pressure, pressure), abs=1), node


@pytest.mark.parametrize("pressure", [20e5, 1.8e5], ids=["full", "through cavities"])
def test_volume_is_conserved(pressure):
    # Once the line is at rest again, the tank has given what was drawn and what the vessel and the pipe have stored.
    simulator = Simulator(line([Section(60, 0.1, 1200, 0.03)], pressure=pressure, flow=0.01), WATER)
    start = simulator.steady.pressures["end"]
    unit = vessel(0.002, start, share=0.5 if pressure > 2e5 else 1.0, port_area=area(0.02), port_loss=1.5)
    run = simulate(
        simulator, Duration(100), closing_time=0.1, added={"unit": unit}, reaches=20, probes=["main", "unit"]
    )
    assert run.boiled is (pressure < 2e5)
    given_so_far = np.cumsum(np.array(run.histories["main"][1:]) * run.step) - 0.01 * run.step / 2
    stored = run.histories["unit"][0] - np.array(run.histories["unit"][1:])
    packed = area(0.1) * 60 / (1000 * 1200**2) * (pressure - start) / 2
    assert np.mean((given_so_far - stored)[-16000:]) == approx(0.01 * 0.1 / 2 + packed, rel=0.02)


@given(st.integers(1, 11), st.sampled_from([20e5, 4e5]))
def test_splitting_a_pipe_changes_nothing_even_through_cavities(reaches_before, pressure):
    whole = line(PLAIN, pressure=pressure, end_height=12)
    parts = {"a": ("tank", "joint", 50 * reaches_before), "b": ("joint", "end", 600 - 50 * reaches_before)}
    pipes = {name: Pipe(a, b, [Section(length, 0.2, 1200, 0.02)]) for name, (a, b, length) in parts.items()}
    split = Network({**whole.elevations, "joint": reaches_before}, pipes, whole.devices)
    one, other = (simulate(n, Duration(5.99), reaches=12, probes=["end"]) for n in (whole, split))
    assert one.histories["end"] == approx(other.histories["end"], abs=5)


@given(SECTIONS, st.sampled_from([20e5, 5e5]))
def test_mirroring_the_line_changes_nothing(sections, pressure):
    length = sum(section.length for section in sections)
    forward = line(sections, pressure=pressure, flow=0.02, profile=[(length / 3, 9)], unit=vessel(0.01, 3e5))
    backward = forward._replace(pipes={"main": Pipe("end", "tank", sections[::-1], [(length * 2 / 3, 9)])})
    one, other = (simulate(n, Duration(4), reaches=11, probes=["end"]) for n in (forward, backward))
    assert one.histories["end"] == approx(other.histories["end"], rel=1e-5)
    assert one.lowest.pressure == approx(other.lowest.pressure, rel=1e-5)


def digest():
    """Figures from runs that use every device and every rule."""
    from hydrowiz.transient import AirValve, FirstSurge, OneWayTank, ReliefValve, SurgeTank

    main = networks.pumped_main([(0, 0), (900, 42), (3000, 55)], flow=0.09, stops=[900])
    unit = vessel(2.0, 7e5, node="at 0", share=0.4, orifice_area=area(0.08), throttles="inflow")
    seated = Simulator(
        line(PLAIN, pressure=5e5, unit=vessel(0.1, 4e5, max_displacement=0.03)), WATER, [Limit(True, 7e5)]
    )
    trip, town = [Trip("pump", 0.4)], networks.town(8)
    town.devices.update({"tap 3, 3": Outflow("3, 3", 0.001), "twin": town.devices["pump"]})
    others = {"a": ReliefValve("0, 0", 8e5, 50), "b": SurgeTank("7, 0", 0.3, 0.01), "c": OneWayTank("0, 7", 1, 20)}
    runs = [
        simulate(main, SwingDied(), trip, added={"unit": unit, "air": AirValve("at 900", 0.05, 0.005)}, reaches=10),
        simulate(main, Duration(30), trip, reaches=20, leg_length=200),
        simulate(seated, FirstSurge("end", 5e5), reaches=8),
        simulate(seated, SwingDied(give_up=0.1), reaches=8),
        simulate(
            networks.branched(), Duration(5), [Close("V1", 1)], reaches=60
        ),  # with no compiler, its points by numpy
        simulate(
            town, Duration(3), [*trip, Draw("tap 3, 3", 2.0), Draw("tap 3, 3", 0, at=1)], added=others
        ),  # its nodes too
    ]
    return [compiling.DESCRIPTION, [[r.steps, r.highest.pressure, r.lowest.pressure, r.peak_force] for r in runs]]


@pytest.mark.skipif(not compiling.IS_COMPILED and not os.environ.get("CI"), reason="the kernel is not compiled")
def test_the_compiled_kernel_equals_the_plain_one():
    program = f"import json; from {__name__} import digest; print(json.dumps(digest()))"
    printed = subprocess.check_output(
        [sys.executable, "-c", program], cwd=ROOT, env=os.environ | {"HYDROWIZ_KERNEL": "plain"}
    )
    (plain_name, plain), (compiled_name, compiled) = json.loads(printed), digest()
    assert (plain_name, compiled_name) == ("plain Python kernel", "compiled kernel")
    assert np.array(compiled) == approx(np.array(plain), rel=1e-9)


@given(SECTIONS, st.floats(0.01, 1), st.sampled_from([math.inf, 0.02, 0.04]), st.floats(0, 3))
def test_running_on_after_the_swing_has_died_breaks_no_bound(sections, volume, hole, closing_time):
    simulator = Simulator(line(sections, flow=0.02), WATER, [Limit(False, 12e5), Limit(True, 28e5)])
    added = {"unit": vessel(volume, 18e5, port_area=area(0.08), port_loss=1.5, orifice_area=area(hole))}
    run = simulate(simulator, SwingDied(), closing_time=closing_time, added=added, reaches=12)
    longer = simulate(simulator, Duration(4 * run.duration), closing_time=closing_time, added=added, reaches=12)
    assert run.finished
    assert longer.highest.pressure <= 1.005 * max(run.highest.pressure, 28e5)
    assert longer.lowest.pressure >= 0.995 * min(run.lowest.pressure, 12e5)


def test_a_run_that_meets_its_bound_on_steps_says_so():
    run = simulate(line(PLAIN), Duration(1e9), most_steps=50)
    assert (run.finished, run.steps) == (False, 50)


def test_another_thread_can_cancel_a_run():
    cancel = threading.Event()
    threading.Timer(0.02, cancel.set).start()
    with pytest.raises(Cancelled):
        Simulator(line(PLAIN), WATER, cancel=cancel).run([], Duration(1e9), most_steps=10**12)


def changed(**devices):
    return line(PLAIN, **devices)


@pytest.mark.parametrize(
    ("network", "words"),
    [
        (changed(supply=Outflow("tank", -0.03)), "Add a reservoir"),
        (
            changed(draw=Reservoir("end", 1e5))._replace(pipes={"main": Pipe("tank", "end", [Section(9, 1, 900)])}),
            "friction",
        ),
        (changed(draw=Outflow("end", 9.0)), "boils"),
        (changed(draw=Outflow("nowhere", 1.0)), "nodes that the network lists"),
        (changed(draw=Outflow("end", math.nan)), "finite"),
        (changed(unit=vessel(1, 1e5, node="tank")), "no reservoir"),
        (changed(unit=vessel(-1, 1e5)), "positive sizes"),
        (changed(main=vessel(1, 1e5)), "used twice"),
        (line([Section(0, 0.2, 1200)]), "positive length"),
        (line(PLAIN, profile=[(400, 1), (300, 1)]), "in order"),
        (line(PLAIN)._replace(elevations={"tank": 0, "end": 0, "alone": 0}), "a pipe, pump, valve or reservoir"),
    ],
)
def test_a_network_that_cannot_be_solved_says_why(network, words):
    with pytest.raises(NetworkError, match=words):
        simulate(network, Duration(1))


@pytest.mark.parametrize(
    ("action", "words"),
    [
        (Draw("draw", 0, at=-1), "run forward"),
        (Draw("draw", math.nan), "finite"),
        (Draw("draw", -1e303), "out of range"),
        (Trip("draw"), "no pump 'draw'"),
        (Close("gate"), "no valve 'gate'"),
    ],
)
def test_an_action_that_cannot_be_taken_says_why(action, words):
    with pytest.raises(NetworkError, match=words):
        simulate(line(PLAIN), Duration(1), [action])


@pytest.mark.skipif(not compiling.IS_COMPILED, reason="the kernel is not compiled")
def test_a_run_leaves_the_interpreter_to_other_threads():
    """With an hour between switches, this thread gets a turn only if the run lets go of the GIL by itself."""
    simulator, turns, interval = Simulator(line(PLAIN), WATER), 0, sys.getswitchinterval()
    worker = threading.Thread(target=simulator.run, args=([], Duration(5000)))
    sys.setswitchinterval(3600)
    try:
        worker.start()
        turns += worker.is_alive()
    finally:
        sys.setswitchinterval(interval)
    worker.join()
    assert turns == 1
