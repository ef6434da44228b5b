"""The pick of a trip's vessel, its alternatives, the start and the check valve."""

import math

import pytest
from pytest import approx

from hydrowiz import calc
from tests.support import plain_trip, random_mains
from tests.support.helpers import NOMINAL, applied, limits_of, proof, said, solved, values, warnings
from tests.support.orders import as_built, request
from tests.support.plain_gas import real_gas
from tests.support.trip_cases import MAINS, air_vessel, answers_of, trip

PLAIN_C = {
    "profile": [{"chainage": chainage, "elevation": height} for chainage, height in MAINS["C"].profile],
    "pipes": [{"inside_diameter": 300, "wall": 8, "length": 3000}],
    "temperature": 20,
    "flow": 5400,
    "suction_level": 2,
    "delivery_level": 60,
}


def outcome(name, **more):
    return solved("trip", answers_of(MAINS[name], **more), "metric")


def cure_for(found, key):
    return next(cure for cure in found.with_cures().cures() if key in cure.changes)


CLOSE_CALLS = {
    "the first seed": 1,
    "an orifice raises a late low": 9,
    "the fine grid errs near the outlet": 38,
    "it takes all the gas that the reserve allows": 80,
    "the pump runs down": 84,
    "little is left between the stop and the reserve": 101,
}


@pytest.mark.parametrize("seed", CLOSE_CALLS.values(), ids=CLOSE_CALLS)
def test_a_close_call_holds_in_the_plain_solver_and_as_an_installed_unit_with_its_printed_precharge(seed):
    answers = random_mains.random_main(seed)
    result = calc("trip", answers, units="metric")
    design, limits = random_mains.design_of(result), limits_of(answers, result)
    assert random_mains.in_service(answers, design).holds(design, limits)
    plate = {"installed_model": f"{design.liters:g} L", "return_orifice": design.orifice or "none"}
    plate |= {"precharge": f"{design.precharge:.4g}"} if design.level is None else {"liquid_level": 100 * design.level}
    assert calc("trip", answers | plate, units="metric")["status"] == "ok"


@pytest.mark.parametrize("seed", CLOSE_CALLS.values(), ids=CLOSE_CALLS)
def test_at_the_nominal_point_no_smaller_size_has_room_to_spare_in_the_plain_solver(seed):
    answers = random_mains.random_main(seed) | NOMINAL
    result = calc("trip", answers, units="metric")
    main, limits = random_mains.main_of(answers), limits_of(answers, result)
    smaller = random_mains.smaller_design_that_holds(main, random_mains.design_of(result), limits)
    if smaller:
        found = random_mains.settled_rerun(main, smaller)
        assert (
            found.margin(limits) < 0.04 * (found.peak - found.lowest) or found.least_gas < 0.26
        )  # on its stop at 0.25


@pytest.mark.parametrize("seed", [10, 54, 103, 137, 331])
def test_the_lowest_pressure_is_found_between_two_steps_and_between_two_nodes(seed):
    answers = random_mains.random_main(seed) | NOMINAL
    result = calc("trip", answers, units="metric")
    plain = random_mains.settled_rerun(random_mains.main_of(answers), random_mains.design_of(result))
    assert proof(result)["line_min_pressure"] == approx(plain.lowest, abs=0.035)


@pytest.mark.parametrize(
    ("name", "more"),
    [
        ("C", {"max_pressure": 9}),
        ("C", {"separator": "none"}),
        ("C", {"separator": "bellows"}),
        ("E", {"min_ambient": -10, "max_ambient": 45}),
    ],
)
def test_what_we_ask_of_a_maker_passes_our_own_check(name, more):
    found = outcome(name, **more)
    plate = {"return_orifice": "none"} | as_built(request(found))
    checked = trip(name, **more, **plate)
    assert checked["status"] == "ok", checked["verdict"]
    smaller = f"{0.95 * found.result.values['design_gas_volume'].si / found.result.pick.number} m3"
    assert trip(name, **more, **plate | {"installed_gas_volume": smaller})["status"] == "fails"


def test_a_bare_line_must_pass_at_half_and_twice_an_estimated_inertia():
    estimate = trip("B")["defaults"]["inertia"]["value"]
    lows = [values(trip("B", inertia=factor * estimate))["unprotected_min_pressure"] for factor in (0.5, 1)]
    between = {"min_pressure": sum(lows) / 2, "max_pressure": 20}
    assert trip("B", inertia=estimate, **between)["status"] == "not_needed"
    assert trip("B", **between)["status"] == "ok"
    assert "inertia_estimated" in warnings(trip("B", max_pressure=20))


def test_a_small_vessel_holds_with_the_pump_running_down_too():
    level = [{"chainage": 0, "elevation": 0}, {"chainage": 300, "elevation": 0}]
    pipes = [{"inside_diameter": 200, "wall": 6, "length": 300}]
    answers = PLAIN_C | {"profile": level, "pipes": pipes, "flow": 900, "delivery_level": 55, "wave_speed": 1000}
    result = calc("trip", answers, units="metric")
    design, limits = random_mains.design_of(result), limits_of(answers, result)
    for factor in (0, 0.5, 1, 2):
        main = random_mains.main_of(answers, factor * result["defaults"]["inertia"]["value"])
        assert random_mains.rerun(main, design).holds(design, limits), factor


def test_a_run_that_boils_fails_and_gives_no_peak():
    result = trip("C", installed_model="300 L", precharge=2)
    assert result["status"] == "fails" and "pulls a vacuum" in said(result)
    assert not [key for key in (*values(result), *proof(result)) if "peak" in key]


def test_an_installed_vessel_without_its_orifice_fails_and_is_cured_by_one():
    found = outcome("C", max_pressure=9, installed_model="1500 L", precharge=1.5)
    assert found.result.status == "fails"
    assert applied(found, cure_for(found, "return_orifice")).status == "ok"


def test_several_installed_units_may_share_an_orifice_that_is_wider_than_one_port():
    plate = {"installed_model": "500 L", "precharge": 1.5, "connection_size": "DN50", "return_orifice": 62}
    assert trip("C", **plate)["errors"][0]["field"] == "return_orifice"
    assert trip("C", **plate, installed_count=4)["status"] != "invalid"


def test_too_small_an_orifice_brings_the_hammer_back():
    peaks = [proof(trip("A", **air_vessel(0.03, 0.1), return_orifice=bore))["peak_pressure"] for bore in (60, 18, 2)]
    assert peaks[0] > peaks[1] < peaks[2]


def test_a_vessel_that_nearly_empties_fails_on_its_reserve():
    result = trip("C", **air_vessel(0.6, 1.6), return_orifice=60)
    assert proof(result)["max_gas_volume"] > 0.8 * 1600
    assert result["status"] == "fails" and "needs 20%" in said(result)


def test_a_bladder_cannot_follow_a_line_that_is_mostly_friction():
    assert "no separator" in said(outcome("C", friction_factor=0.25).result)
    found = outcome("C", friction_factor=0.25, separator="bladder")
    assert found.result.status == "fails" and "swells" in said(found.result)
    cured = applied(found, cure_for(found, "separator"))
    assert (cured.status, cured.pick.details["precharge"]) == ("ok", None)


@pytest.mark.parametrize(("precharge", "code"), [(0.5, "little_gas"), (6.5, "much_gas")])
def test_a_precharge_that_suits_no_size_is_named(precharge, code):
    assert code in warnings(trip("C", precharge=precharge))


def test_ports_too_narrow_for_one_vessel_call_for_several():
    assert trip("C", connection_size="DN40")["recommended"]["count"] > 1


def test_the_flywheel_is_the_least_that_holds_in_the_plain_solver():
    result = calc("trip", PLAIN_C, units="metric")
    inertia, (least, most) = values(result)["flywheel_inertia"], limits_of(PLAIN_C, result)

    def holds(inertia):
        event = plain_trip.simulate(random_mains.main_of(PLAIN_C, inertia), swings=8)
        lowest, peak = ((p - random_mains.ATMOSPHERE) / 1e5 for p in (event.line_lowest, event.line_peak))
        return least <= lowest and peak <= most

    assert holds(inertia) and not holds(0.85 * inertia)
    assert calc("trip", PLAIN_C | {"inertia": inertia}, units="metric")["status"] == "not_needed"


def test_the_start_agrees_with_the_plain_solver():
    result = calc("trip", PLAIN_C, units="metric")
    main, design = random_mains.main_of(PLAIN_C), random_mains.design_of(result)
    precharge = design.precharge * 1e5 + random_mains.ATMOSPHERE
    gas = real_gas(precharge, main.pressure_at_pump(running=False), 293.15, adiabatic=True)
    vessel = plain_trip.Vessel(design.liters / 1000, gas, 0.3048, design.orifice and design.orifice / 1000)
    peak = (plain_trip.simulate(main, vessel, start_time=0.5).line_peak - random_mains.ATMOSPHERE) / 1e5
    assert values(result)["start_peak_pressure"] == approx(peak, abs=0.05)


def test_the_vessel_is_rated_for_the_start():
    direct = trip("C", max_pressure=12, start_time=0.5)
    assert direct["recommended"]["rating"]["value"] >= values(direct)["start_peak_pressure"]
    plate = {"installed_gas_volume": 3000, "installed_rating": 8.5, "return_orifice": 60, "precharge": 1.8}
    found = outcome("C", max_pressure=8.5, start_time=0.5, **plate)
    assert found.result.status == "fails" and "start" in said(found.result)
    assert applied(found, cure_for(found, "start_time")).status == "ok"


def test_a_bladder_that_is_on_its_stop_in_service_fails():
    result = trip("C", installed_model="20000 L", precharge=1, return_orifice=40)  # 2.01 of 8.33 bara is under 1 in 4
    assert result["status"] == "fails" and "stop" in said(result)


def test_a_slam_over_the_limit_fails():
    gentle, hard = (trip("C", reverse_velocity=velocity) for velocity in (0.1, 0.6))
    assert values(hard)["slam_pressure_rise"] == approx(998.2 * 1000 * 0.6 / 1e5, rel=1e-3)
    assert (gentle["status"], hard["status"]) == ("ok", "fails")


def test_an_air_valve_on_the_summit_allows_a_smaller_vessel():
    found = outcome("D")
    cure = cure_for(found, "air_valves.1.chainage")
    assert cure.changes["air_valves.1.chainage"] == "900 m"
    assert cure.pick.details["gas_volume"].si < found.result.pick.details["gas_volume"].si / 2
    assert cure.pick.materials[-1].item == "Air valve"
    assert "counts on the air valve at 900 m" in said(applied(found, cure))
    assert "air_valves_idle" in warnings(trip("D", air_valves=[{"chainage": 900}]))


@pytest.mark.parametrize(
    "seed",
    [18, 48, 49, 101, 5003],
    ids=[
        "a dip just before the valve",
        "a dip just past it",
        "a slam's echo at the outlet",
        "a late slam",
        "a hard slam",
    ],
)
def test_a_design_that_counts_on_air_valves_holds_in_the_plain_solver(seed):
    answers = random_mains.main_with_air_valves(seed)
    result = calc("trip", answers, units="metric")
    design, limits = random_mains.design_of(result), limits_of(answers, result)
    assert random_mains.rerun(random_mains.main_of(answers), design, reaches=600).holds(design, limits)


def test_an_air_valve_that_slams_long_after_the_swing_has_died_fails_the_vessel():
    answers = random_mains.main_with_air_valves(101)
    design = random_mains.Design(1500, 1, 10, 68, 0.895, None)
    assert random_mains.rerun(random_mains.main_of(answers), design).boils
    plate = {"installed_model": "1500 L", "precharge": design.precharge, "return_orifice": design.orifice}
    assert solved("trip", answers | plate, "metric").result.status == "fails"


def summit_of(height, **more):
    """Line D, with its summit near its delivery level of 60 m."""
    main = MAINS["D"]._replace(profile=((0, 0), (900, height), (1500, 20), (3000, 55)))
    return solved("trip", answers_of(main, **more), "metric")


def test_a_summit_that_takes_a_huge_vessel_is_offered_an_air_valve():
    found = summit_of(59.8)
    assert found.result.values["design_gas_volume"].si > 100
    assert cure_for(found, "air_valves.1.chainage").changes["air_valves.1.chainage"] == "900 m"


def test_an_air_valve_at_the_delivery_level_is_said_to_leave_air_in_the_line():
    result = summit_of(60, min_pressure=-0.5, air_valves=[{"chainage": 900}]).result
    assert "line_drains" in [notice.code for notice in result.warnings]
    assert "start_peak_pressure" not in result.values


def test_a_summit_that_is_under_its_bound_at_rest_fails_at_once_with_three_cures():
    found = summit_of(62)
    assert (found.result.status, found.result.pick) == ("fails", None)
    assert "at rest" in said(found.result) and "900 m" in said(found.result)
    for key in ("air_valves.1.chainage", "delivery_level", "min_pressure"):
        assert cure_for(found, key).pick


def test_a_free_outlet_is_exempt_from_the_lower_bound():
    assert trip("C", delivery_level=55)["status"] == "ok"


def test_each_section_is_held_to_its_own_rating():
    answers = PLAIN_C | {"pipes": [{"size": "DN300", "length": 1000, "rating": "PN16"}, {"size": "DN300"}]}
    answers["pipes"][1]["rating"] = 6.5
    result = calc("trip", answers, units="metric")
    assert (result["status"], result["defaults"]["max_pressure"]["value"]) == ("ok", approx(16))
    checks = solved("trip", answers, "metric").result.checks
    assert [check.value.si <= check.limit.si for check in checks if check.code == "section_rating"] == [True]
    without = {"installed_model": "2000 L", "precharge": 1.8}
    assert "rated 6.5 barg" in said(calc("trip", answers | without, units="metric"))
    answers["pipes"][1]["rating"] = 4
    assert "over_rating" in warnings(calc("trip", answers, units="metric"))


def test_the_display_units_do_not_change_the_design():
    typed = solved("trip", answers_of(MAINS["C"]), "metric").case.kept()
    us, metric = (solved("trip", typed, units).result.pick for units in ("us", "metric"))
    assert (us.model, us.details, us.proof) == (metric.model, metric.details, metric.proof)


@pytest.mark.parametrize(
    "more",
    [
        {"inertia": 1e6},
        {"flow": "0.1 L/s"},
        {"suction_level": 70},
        {"friction_factor": 0},
        {"max_pressure": 7.5, "return_orifice": "none"},
        {"installed_model": "100000 L", "precharge": 20},
        {"fluid": "butane", "delivery_level": 90},
        {"start_time": 0, "shutoff_head": 74.54},
    ],
    ids=str,
)
def test_extremes_give_a_finite_result_and_every_sheet(more):
    found = outcome("C", **more)
    assert found.result.status != "invalid"
    assert all(math.isfinite(value.si) for value in found.result.values.values())
    assert all(sheet.build(0) for sheet in found.sheets if sheet.role in ("summary", "proof", "working"))


def test_a_trough_that_is_within_the_grids_error_of_its_bound_fails():
    main = MAINS["A"]._replace(friction_factor=0, profile=((0, 0), (2000, 0)))
    trough = 998.2 * (9.80665 * 100 - 1000 * 0.05 / (math.pi / 4 * 0.3**2)) / 1e5  # Joukowsky's, in barg
    answers = answers_of(main, inertia=0, max_pressure=30, **NOMINAL)
    results = [calc("trip", answers | {"min_pressure": trough - room}, units="metric") for room in (0.05, 0.5)]
    assert [result["status"] for result in results] == ["ok", "not_needed"]
