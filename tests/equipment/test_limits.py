"""What a unit bears: its limits, the table of readings, the tag and What if."""

import pytest
from CoolProp.CoolProp import PropsSI
from pytest import approx

from hydrowiz import calc
from hydrowiz.results.result import Plot, Table
from tests.support import limits_rerun, random_mains, surge_rerun
from tests.support.helpers import blocks, solved, warnings

LINE = {"fluid": "water", "size": 4, "length": 520, "flow": 140, "line_pressure": 60}
WELL = {"flow": 10, "cut_in": 40, "cut_out": 60, "run_time": "60 s"}
STORE = {"delivered_volume": 100, "min_pressure": 1000, "max_pressure": 1600}


def limits(application, answers):
    found = calc(application, answers, limits=True)["recommended"]["limits"]
    return {key: item and item["value"] for key, item in found.items()}


def table(outcome, sheet, title):
    return next(block for block in blocks(outcome, sheet) if isinstance(block, Table) and title in block.title)


def test_a_surge_vessel_holds_at_its_limits_in_the_plain_solver_and_fails_beyond_them():
    tried = limits_rerun.tried("surge", LINE, keys=["recharge_pressure", "max_flow"])
    assert [(limit.holds_at_it, limit.holds_beyond) for limit in tried] == [(True, False)] * 2


def test_a_mains_vessel_holds_at_its_highest_precharge_and_loses_its_reserve_beyond_it():
    [most] = limits_rerun.tried("trip", random_mains.random_main(5), keys=["max_precharge"])
    assert (most.holds_at_it, most.holds_beyond, most.code) == (True, False, "reserve")


def test_an_air_vessel_keeps_its_level_at_a_higher_flow():
    main = {"size": 4, "length": 15000, "flow": 250, "suction_level": 5, "delivery_level": 100, "separator": "none"}
    pick = calc("trip", main, limits=True)
    unit, most = pick["recommended"], pick["recommended"]["limits"]["max_flow"]["value"]
    as_built = {"installed_model": unit["model"], "liquid_level": f"{unit['liquid_level']['value']}%"}
    as_built["max_pressure"] = pick["defaults"]["max_pressure"]["value"]
    as_built["return_orifice"] = unit["return_orifice"]["value"] if unit["return_orifice"] else "none"
    assert [calc("trip", main | as_built | {"flow": flow})["status"] for flow in (most, 1.05 * most)] == ["ok", "fails"]


@pytest.mark.parametrize("seed", range(3))
def test_an_accumulators_limits_agree_with_coolprop(seed):
    tried = limits_rerun.tried("accumulator", limits_rerun.random_accumulator(seed))
    assert {"recharge_pressure", "max_precharge"} <= {limit.key for limit in tried}
    assert all(limit.holds_at_it and (limit.code == "housing" or not limit.holds_beyond) for limit in tried)


def test_a_pressure_tanks_limits_follow_boyles_law():
    """150 L must give 10 gal between 54.7 and 74.7 psia, and keep some water at the cut-in."""
    least = 10 / (150 / 3.785412 * (1 / 54.7 - 1 / 74.7))
    found, rankine = limits("booster", WELL), 68 + 459.67
    assert 0 <= found["recharge_pressure"] - (least - 14.7) < 0.5
    assert 0 < 40 - found["max_precharge"] <= 0.5
    assert 0 <= found["min_gas_temperature"] - (rankine * least / 52.7 - 459.67) < 2
    assert 0 <= (rankine * 54.7 / 52.7 - 459.67) - found["max_gas_temperature"] < 2
    assert "max_flow" not in found


def test_limits_come_only_on_demand_and_one_past_its_search_is_null():
    roomy = STORE | {"model": "50 L"}
    assert "limits" not in calc("accumulator", roomy)["recommended"]
    assert limits("accumulator", roomy | {"housing": "stainless"})["min_gas_temperature"] is None
    assert limits("accumulator", roomy)["min_gas_temperature"] == approx(-20)  # where carbon steel's range ends


def test_a_unit_typed_back_in_passes_at_its_highest_flow_and_not_beyond():
    design = surge_rerun.design_of(calc("surge", LINE))
    unit = {"installed_model": 16, "precharge": design.precharge, "return_orifice": design.return_orifice}
    unit |= {"charge_loss": "5%", "flow_pressure": 50}
    most = limits("surge", LINE | unit)["max_flow"]

    def status(flow):
        # The loss of 10 psi grows a little less than the square of the flow does.
        return calc("surge", LINE | unit | {"flow": flow, "flow_pressure": 60 - 10 * (flow / 140) ** 1.9})["status"]

    assert (status(0.99 * most), status(1.05 * most)) == ("ok", "fails")


def test_an_installed_unit_that_is_flat_has_the_limits_of_one_that_is_charged():
    unit = STORE | {"installed_model": "20 L", "separator": "bladder"}
    flat, charged = (limits("accumulator", unit | {"precharge": psig}) for psig in (0, 900))
    assert flat == charged != {}
    assert limits("accumulator", unit | {"installed_model": "1 L"}) == {}


def test_a_charge_is_found_for_an_installed_unit_that_fails_with_the_usual_one():
    unit = LINE | {"installed_model": 17}
    assert calc("surge", unit)["status"] == "fails"
    design = surge_rerun.Design("17", 1, 4, limits("surge", unit)["max_precharge"])
    assert surge_rerun.in_service(LINE, design, loss=0, swings=3).holds(-14.7, 90)


def test_a_precharge_that_is_only_assumed_is_said_to_be():
    result = calc("accumulator", STORE | {"installed_model": "20 L", "separator": "bladder"})
    assert result["recommended"]["precharge_assumed"]
    assert "says nothing of the unit as it stands" in warnings(result)["precharge_assumed"]


def test_every_reading_in_the_table_is_a_charge_within_the_limits():
    outcome, found = solved("accumulator", STORE), limits("accumulator", STORE)

    def density(psig, fahrenheit):
        return PropsSI("D", "P", (psig + 14.7) * 6894.757, "T", (fahrenheit + 459.67) / 1.8, "Nitrogen")

    least, most = (density(found[key], 60) for key in ("recharge_pressure", "max_precharge"))
    rows = [[float(cell.replace(",", "")) for cell in row] for row in table(outcome, "Install", "Gauge").rows]
    assert (rows[0][0], rows[-1][0]) == (32, 104)
    for shell, charge_to, lowest, highest in rows:
        assert lowest <= charge_to <= highest
        assert 0.9999 * least <= density(lowest, shell) < 1.015 * least
        assert 0.985 * most < density(highest, shell) <= 1.0001 * most


def test_a_tanks_table_leaves_out_the_temperatures_at_which_it_fails():
    rows = table(solved("booster", WELL), "Install", "Gauge").rows
    assert min(float(row[0]) for row in rows) >= limits("booster", WELL)["min_gas_temperature"] > 50
    assert all(float(cell) < 40 for row in rows for cell in row[1:])  # at the cut-in the tank would run dry


def test_the_tag_agrees_with_the_card_and_the_limits():
    outcome = solved("surge", LINE).with_limits()
    facts, card = dict(blocks(outcome, "Tag")[0].rows), " ".join(outcome.card().lines)
    assert f"Charge to {facts['Charge to']}" in card
    assert f"Recharge under {facts['Recharge under'].split(' at ')[0]}" in card
    assert f"Highest flow {facts['Highest flow']}" in card


def test_what_if_tries_the_unit_itself_against_flow_and_charge():
    outcome, most = solved("surge", LINE), limits("surge", LINE)
    shown = blocks(outcome, "What if")
    assert [type(block) for block in shown[:4]] == [Table, Plot, Table, Plot]
    for row in shown[0].rows:
        assert (row[-1] == "yes") == (float(row[0].split()[0]) <= most["max_flow"])
    for row in shown[2].rows:
        assert (row[-1] == "yes") == (most["recharge_pressure"] <= float(row[0].split()[0]) <= most["max_precharge"])
