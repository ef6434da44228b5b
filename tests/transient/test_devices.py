"""Relief valves, surge tanks, one-way tanks, and the tanks of a network."""

import math

import numpy as np
import pytest
from pytest import approx

from hydrowiz.study.conditions import Ranges
from hydrowiz.study.devices.one_way_tank import FittedOneWayTank
from hydrowiz.study.devices.relief_valve import FittedReliefValve
from hydrowiz.study.devices.surge_tank import FittedSurgeTank
from hydrowiz.study.proof import Study
from hydrowiz.study.system import Event, System
from hydrowiz.transient import (
    Draw,
    Duration,
    Limit,
    NetworkError,
    OneWayTank,
    ReliefValve,
    Reservoir,
    Section,
    SurgeTank,
    SwingDied,
)
from hydrowiz.units import si
from tests.transient.networks import AIR, RELIEF_FIGURES, WATER, WEIGHT, area, line, relief_figures, simulate

PLAIN = [Section(600, 0.2, 1200)]
IMPEDANCE = 1000 * 1200 / area(0.2)
TUNNEL = line([Section(600, 0.5, 1200)], pressure=AIR + 20 * WEIGHT, flow=0.2)
SWING = 0.2 * math.sqrt(600 / (si.GRAVITY * area(0.5) * area(2)))  # of a 2 m tank on it, with no friction


def test_a_relief_valve_agrees_with_a_separate_solver():
    assert relief_figures() == approx(RELIEF_FIGURES, rel=0.02)


@pytest.mark.parametrize("cv", [30, 300], ids=["fully open", "part open"])
def test_a_relief_valve_passes_what_its_lift_and_its_cv_allow(cv):
    run = simulate(line(PLAIN, pressure=5e5, relief=ReliefValve("end", AIR + 6e5, cv)), Duration(0.9))
    gauge, flow = run.final("end") - AIR, run.final("relief")
    lift = min((gauge - 6e5) / 0.6e5, 1)
    assert (lift == 1) is (cv == 30)
    assert flow / si.GPM == approx(lift * cv * math.sqrt(gauge / si.PSI * si.WATER_DENSITY / 1000))
    assert run.final("end") - 5e5 == approx(IMPEDANCE * (0.03 - flow))


def test_a_relief_valve_is_too_slow_for_a_sudden_stop_unless_it_opens_at_once():
    slow, quick = (ReliefValve("end", AIR + 6e5, 1000, time) for time in (0.1, 0))
    peaks = [simulate(line(PLAIN, pressure=5e5, v=valve), Duration(0.5)).highest.pressure for valve in (slow, quick)]
    assert peaks[0] == approx(5e5 + IMPEDANCE * 0.03) and peaks[1] < AIR + 6.6e5


def test_a_surge_tank_swings_with_the_closed_form_period_and_height():
    run = simulate(TUNNEL, Duration(200), added={"shaft": SurgeTank("end", 2)}, reaches=8, probes=["shaft"])
    period = 2 * math.pi * math.sqrt(600 * area(2) / (si.GRAVITY * area(0.5)))
    assert run.histories["shaft"] == approx(20 + SWING * np.sin(2 * math.pi * np.array(run.times) / period), abs=0.005)
    assert run.record("shaft") == approx((20, 20 - SWING, 20 + SWING), abs=0.005)


def test_a_throttled_surge_tank_rises_as_a_rigid_column_does():
    # With a loss k·q², the rise z solves 1 − m·z = (1 − m·k·q0²)·exp(−m·z), where m = 2·g·A·As·k/L.
    loss = 1 / (2 * si.GRAVITY * (0.61 * 0.05) ** 2)
    m = 2 * si.GRAVITY * area(0.5) * area(2) * loss / 600
    run = simulate(TUNNEL, SwingDied(), added={"shaft": SurgeTank("end", 2, 0.05)}, reaches=8)
    rise = run.record("shaft").highest_level - 20
    assert run.finished and 1 - m * rise == approx((1 - m * loss * 0.2**2) * math.exp(-m * rise), abs=0.005)


def test_a_one_way_tank_feeds_the_column_until_it_stops_and_takes_nothing_back():
    # A wide tank 10 m under the far level brakes the column evenly: it gives L·q²/(2·g·A·10 m).
    network = line([Section(600, 0.5, 1200)], pressure=AIR + 20 * WEIGHT, flow=-0.4)
    run = simulate(network, Duration(20), added={"feed": OneWayTank("end", 20, 10)}, probes=["feed"])
    first, lowest, highest = run.record("feed")
    assert (first - lowest) * area(20) == approx(600 * 0.4**2 / (2 * si.GRAVITY * area(0.5) * 10), rel=0.1)
    assert highest == first == approx(10) and run.final("feed") == lowest
    assert run.pressure_range("end")[0] == approx(AIR + WEIGHT * lowest)


@pytest.mark.parametrize(
    ("flow", "device", "taken"),
    [
        (0.01, ReliefValve("end", 3.2e5, 100), lambda run: run.record("unit").spilled_volume),
        (0.01, SurgeTank("end", 0.1, 3e-4), lambda run: area(0.1) * (run.final("unit") - run.record("unit")[0])),
        (-0.01, OneWayTank("end", 0.5, 15), lambda run: area(0.5) * (run.final("unit") - 15)),
    ],
    ids=["relief valve", "surge tank", "one-way tank"],
)
def test_volume_is_conserved(flow, device, taken):
    network = line([Section(60, 0.1, 1200, 0.03)], pressure=3e5, flow=flow)
    run = simulate(network, Duration(20), closing_time=1, added={"unit": device}, reaches=10, probes=["main"])
    given = np.trapezoid(run.histories["main"][1:], dx=run.step)
    assert abs(taken(run)) > 1e-3 and given == approx(flow / 2 + taken(run), abs=3e-5)  # the pipe's own give


def test_a_tank_of_the_network_fills_at_its_steady_inflow():
    network = line(PLAIN, flow=-0.03, supply=Reservoir("tank", 2e5, area=50))
    run = simulate(network, Duration(60), [])
    assert run.final("tank") - 2e5 == approx(WEIGHT * 0.03 * 60 / 50, rel=0.001)
    assert simulate(network, SwingDied(), []).duration < 20


@pytest.mark.parametrize(
    ("device", "words"),
    [
        (ReliefValve("end", 2e5, 10), "above the steady pressure"),
        (ReliefValve("end", 9e5, 0), "positive Cv"),
        (OneWayTank("end", 1, 25), "under the steady head"),
        (SurgeTank("end", -1), "positive sizes"),
    ],
)
def test_a_device_that_cannot_work_says_why(device, words):
    with pytest.raises(NetworkError, match=words):
        simulate(TUNNEL, Duration(1), added={"unit": device})


def proof_of(device, network=TUNNEL, highest=10e5, seconds=2.0):
    limits = {"peak": Limit(True, highest), "lowest": Limit(False, 5e3)}
    events = [Event("stop", (Draw("draw", 0, seconds),))]
    return Study(System(network, WATER, {}), events, limits, Ranges(293, 293, 293)).prove((device,), to_the_end=True)


@pytest.mark.parametrize("share", [0.9, 1.1])
def test_a_surge_tank_passes_only_with_its_rim_above_the_swing(share):
    verdict = proof_of(FittedSurgeTank(SurgeTank("end", 2), top=20 + share * SWING))
    assert verdict.passes is (share > 1)
    assert verdict.margins["tank_top"].value == approx(20 + SWING, abs=0.01)


@pytest.mark.parametrize(("diameter", "passes"), [(0.15, False), (2, True)])
def test_a_one_way_tank_passes_only_if_it_does_not_run_dry(diameter, passes):
    network = line([Section(600, 0.5, 1200)], pressure=AIR + 20 * WEIGHT, flow=-0.2)
    verdict = proof_of(FittedOneWayTank(OneWayTank("end", diameter, 5)), network)
    assert (verdict.margins["tank_dry"].excess <= 0) is passes


@pytest.mark.parametrize(("cv", "passes"), [(5, False), (200, True)])
def test_a_relief_valve_passes_only_if_it_is_large_enough(cv, passes):
    verdict = proof_of(FittedReliefValve(ReliefValve("end", 11e5, cv)), line(PLAIN, pressure=10e5), 13e5)
    assert verdict.passes is passes
