"""The accumulator on a machine's cycle."""

import pytest
from pytest import approx

import hydrowiz
from scripts.validation import cycle
from tests.support.helpers import blocks, cures, faults, proof, solved, values

PRESSURES = {"min_pressure": 140, "max_pressure": 210, "separator": "bladder"}
BURST = {"cycle": [{"duration": 2, "flow": 60}, {"duration": 8, "flow": 0}], "pump_flow": 15} | PRESSURES


def calc(answers):
    return hydrowiz.calc("accumulator", answers, units="metric")


@pytest.mark.parametrize(
    ("steps", "liters"),
    [
        (BURST["cycle"], 1.5),
        ([{"duration": 2, "volume": 2}, {"duration": 8}], 1.5),
        ([{"duration": 1, "flow": 60}, {"duration": 8}, {"duration": 1, "flow": 60}], 1.5),  # across the cycle's end
        ([{"duration": 2, "flow": 60}, {"duration": 2}, {"duration": 2, "flow": 45}, {"duration": 20}], 2),
    ],
)
def test_the_deepest_draw(steps, liters):
    assert values(calc(BURST | {"cycle": steps}))["delivered_volume"] == approx(liters)


def test_the_usual_pump_is_a_tenth_over_the_mean():
    found = values(calc({"cycle": BURST["cycle"]} | PRESSURES))
    assert (found["mean_flow"], found["pump_flow"], found["pump_power"]) == approx((12, 13.2, 13.2 * 210 / 600))


@pytest.mark.parametrize(("seconds", "discharge"), [(1e6, "fast"), (1e-3, "slow")])
def test_the_two_ends_of_the_time_constant_are_the_fast_and_the_slow_discharge(seconds, discharge):
    answers = {"precharge": 100}  # so low that the gas, which a cycle heats, stays off the seat
    cycling = calc(BURST | answers | {"time_constant": seconds})
    once = calc(PRESSURES | answers | {"delivered_volume": 1.5, "discharge": discharge})
    for key in ("required_gas_volume", "proven_gas_volume"):
        assert values(cycling)[key] == approx(values(once)[key], rel=0.005)
    assert proof(cycling)["min_pressure"] == approx(proof(once)["min_pressure"], rel=0.002)


@pytest.mark.parametrize("seed", (0, 3, 4))
def test_a_cycle_agrees_with_an_integration_on_coolprop(seed):
    found = cycle.compare(seed, time_constants=(100, 2))
    assert abs(found.fall_error) < 0.02
    assert found.pick_passes
    assert found.volume_within_2_percent


def test_a_pump_under_the_mean_is_refused_with_the_mean():
    (error,) = calc(BURST | {"pump_flow": 11.9})["errors"]
    assert error["field"] == "pump_flow"
    assert "12 L/min" in error["message"]
    assert calc(BURST | {"pump_flow": 12})["status"] == "ok"


@pytest.mark.parametrize(
    ("answers", "field"),
    [
        ({"cycle": [{"duration": 5, "flow": 0}]}, "cycle.1.flow"),
        ({"cycle": [{"duration": 5}], "pump_flow": 10}, "cycle.1.flow"),
        ({"cycle": [{"duration": 5, "flow": 9, "volume": 1}]}, "cycle.1.volume"),
        ({"cycle": [{"duration": 0, "flow": 9}]}, "cycle.1.duration"),
    ],
)
def test_a_cycle_that_makes_no_sense_is_refused(answers, field):
    assert list(faults(calc(PRESSURES | answers))) == [field]


def test_a_pump_that_serves_every_step_needs_no_vessel():
    assert calc(BURST | {"pump_flow": 60})["status"] == "not_needed"


def test_a_unit_that_is_too_small_is_cured_by_a_larger_pump():
    result = calc(BURST | {"installed_gas_volume": 5, "installed_rating": 330, "precharge": 120})
    assert result["status"] == "fails"
    assert any(cure.startswith("With a pump of") for cure in cures(result))


def test_what_if_trades_the_volume_against_the_pump_and_the_plot_balances():
    answers = {"cycle.1.duration": "2 s", "cycle.1.flow": "20 gpm", "cycle.2.duration": "8 s", "separator": "bladder"}
    outcome = solved("accumulator", answers | {"min_pressure": "2000 psig", "max_pressure": "3000 psig"})
    table = next(block for block in blocks(outcome, "What if") if block.title == "What if: pump flow")
    flows, powers = ([float(row[column].split()[0]) for row in table.rows] for column in (0, 1))
    assert powers == approx([flow * 3000 / 1714 for flow in flows], rel=1e-3)
    assert "no vessel needed" in table.rows[-1]
    drawn, given = next(block for block in blocks(outcome, "Plots") if block.title.startswith("Flows")).series
    for curve in (drawn, given):  # in the steady cycle the pump gives just what the machine draws
        volume = sum(
            (end - start) * y for start, end, y in zip(curve.xs[::2], curve.xs[1::2], curve.ys[::2], strict=True)
        )
        assert volume == approx(40, rel=0.005)
