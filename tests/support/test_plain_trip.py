"""The plain trip solver against the reference runs. The product plays no part here."""

import math

import pytest
from pytest import approx

from tests.support.plain_gas import ideal_gas
from tests.support.plain_grid import Section
from tests.support.plain_trip import Main, Vessel, simulate
from tests.support.trip_cases import RUNS

DENSITY = 998.2


def plain_event(run):
    given = run.main
    length, bore, flow = given.profile[-1][0], given.bore / 1000, given.flow / 1000
    loss = given.friction_factor * length / bore * DENSITY / 2 * (flow / (math.pi / 4 * bore**2)) ** 2
    sections = [Section(length, bore, given.wave_speed, loss)]
    main = Main(sections, given.profile, DENSITY, 2339, flow, given.suction_level, given.delivery_level)
    shaft_power = main.duty_pressure * flow / 0.75
    main = main._replace(run_down=run.inertia * (1480 * math.pi / 30) ** 2 / shaft_power)
    if run.air_valve:
        chainage, inlet, outlet = run.air_valve
        main = main._replace(air_valves=[(chainage, inlet / 1000, outlet / 1000)])
    if not run.gas:
        return simulate(main)
    steady = main.pressure_at_pump(running=True)
    gas = ideal_gas(steady * run.gas / run.total, steady, 1.2)
    return simulate(main, Vessel(run.total, gas, run.port / 1000, run.orifice and run.orifice / 1000))


@pytest.mark.parametrize("name", RUNS)
def test_reference_runs(name):
    run, found = RUNS[name], plain_event(RUNS[name])
    lowest, peak, line_lowest = ((p - 101_325) / 1e5 for p in (found.lowest, found.peak, found.line_lowest))
    assert (lowest, line_lowest) == approx((run.at_pump[0], run.line_lowest), abs=0.05)
    assert peak == approx(run.at_pump[1], abs=run.peak_tolerance)
    assert (found.least_gas, found.most_gas) == approx(run.gas_range or (0, 0), rel=0.01)
