"""A transfer's cures, sketch, working, request for quotation and list of pumps."""

import re

import pytest
from pytest import approx

from hydrowiz.api import solve_answers
from hydrowiz.applications.transfer import APPLICATION
from hydrowiz.applications.transfer.listing import pump_listing
from hydrowiz.forms.case import Case
from hydrowiz.forms.evaluate import evaluate, outcome_of
from hydrowiz.forms.record import record
from hydrowiz.results.result import Table
from hydrowiz.units.display import Display
from tests.support import transfer_rules
from tests.support.helpers import blocks

PLAIN = "fluid=propane temperature=70F flow=29gpm differential_pressure=30psi"
HOSE = (
    "fluid=propane temperature=70F flow=44gpm discharge.hose_size=1 discharge.hose_length=100ft discharge.filler=modern"
)
INLET = "inlet.size=3 inlet.length=2ft inlet.fittings.globe_valve=1"


def solved(words, units="us"):
    return evaluate(APPLICATION, dict(word.split("=") for word in words.split()), units=units)


@pytest.mark.parametrize("units", ["us", "metric"])
@pytest.mark.parametrize(
    ("words", "keys"),
    [
        (f"{HOSE} speed=1800", ["speed", "bypass_setting", "discharge.hose_size"]),
        (f"{HOSE} flow=40gpm equalizing_line=no", ["equalizing_line"]),
        (f"{PLAIN} {INLET} inlet.height=-2ft", ["inlet.height"]),
        (f"{PLAIN} service=cylinders", ["flow", "cylinders"]),
        (f"{PLAIN} pump_model=MC-2 run_time=150min", ["pump_model"]),
        (f"{PLAIN} pump_model=MC-2H-NSZ run_time=10h", ["run_time", "speed"]),
        (f"{PLAIN} service=truck differential_pressure=90psi", ["bypass_setting"]),
    ],
)
def test_each_cure_can_be_applied_and_then_gives_its_pick(words, keys, units):
    outcome = solved(words, units)
    assert outcome.result.status == "fails"
    assert {key for cure in outcome.cures() for key in cure.changes} >= set(keys)
    for cure in outcome.cures():
        mended = outcome_of(outcome.case.varied(cure.changes, cure.without)).result
        assert (mended.status, mended.pick.model) == ("ok", cure.pick.model)


def test_a_design_with_several_faults_gets_one_cure_for_them_all():
    outcome = solved(f"{HOSE} discharge.meter=1.25 inlet.size=1.5 inlet.length=2ft inlet.height=-1ft")
    cure = outcome.cures()[0]
    assert cure.changes.keys() >= {"discharge.meter", "inlet.size", "inlet.height"}
    assert outcome_of(outcome.case.varied(cure.changes, cure.without)).result.status == "ok"


def test_every_sheet_of_random_cases_builds_and_the_checks_agree_with_the_status():
    for case in transfer_rules.cases(25, seed=7):
        outcome = solve_answers("transfer", case, "us", ())
        result = outcome.result
        assert (result.status == "ok") == all(check.passed for check in result.checks)
        for sheet in outcome.sheets:
            assert sheet.build(0) and sheet.build(len(result.candidates) - 1)
        assert record(outcome, cures=False)["verdict"].endswith(".")


def test_pumps_that_fail_for_one_reason_share_a_row():
    outcome = solved(PLAIN)
    _, rejected = blocks(outcome, "Pumps")
    assert {c.code for c in outcome.result.candidates if not c.fits} == {"short", "speed", "slow_speed_pump"}
    assert len(rejected.rows) == 3


def test_the_installation_notes_follow_the_selected_pump():
    outcome = solved(PLAIN)
    index = [candidate.model for candidate in outcome.result.candidates].index("MC-3")
    assert "stays open at 100 gpm" in " ".join(blocks(outcome, "Install", index)[0].items)


def test_the_sketch_has_a_part_for_every_question_even_with_nothing_typed():
    full = solved(f"{HOSE} {INLET} discharge.meter=1.5")
    for case, result in ((Case(APPLICATION, {}, sides={}), None), (full.case, full.result)):
        parts = APPLICATION.sketch(case, result).parts
        asked = [entry.key for entry in case.entries() if entry.slot.step < len(APPLICATION.steps)]
        assert {key: sum(part.stands_for(key) for part in parts) for key in asked} == dict.fromkeys(asked, 1)
    assert " ".join(part.kind for part in parts) == "tank pipe pump relief_valve pipe meter hose valve tank"


def test_a_metric_working_keeps_us_units_only_in_customary_formulas():
    working = blocks(solved(f"{PLAIN} {INLET} inlet.height=3m", "metric"), "Working")
    steps = {step.name: step for block in working for step in block.lines}
    assert steps["Equivalent length L"].numbers == "0.6096 + 24.38 + 48.77 + 12.8"  # 2, 80, 160 and 42 ft
    assert steps["Pumped flow Qd, under load"].numbers == "132.5 × (1728/1800 − 0.05656 × 2.068)"  # 35 gpm; 30 psi
    assert steps["Shaft power"].outcome == "1.19 hp = 0.8874 kW"


def test_the_request_for_quotation_gives_the_duty_and_all_three_items():
    outcome = solved(f"{PLAIN} flow=28gpm fluid=ammonia run_time=140min")
    paper = blocks(outcome, "Request for quotation")
    text = " | ".join(": ".join(row) for block in paper if isinstance(block, Table) for row in block.rows)
    wanted = ("anhydrous ammonia", "70 °F", "28 gpm", "MC-1044H SNSSA", "3 hp", "60 Hz", "WW-100", "2 h 20 min")
    assert [words for words in wanted if words not in text] == []
    assert "Highest outlet pressure: 189.1 psig" in text  # ammonia boils at 128.8 psia, and the bypass adds 75
    assert "no seal of code Z" in " ".join(paper[-1].items)
    assert "Request for quotation" not in [sheet.title for sheet in solved(f"{HOSE} speed=1800").sheets]


def test_the_bill_of_materials_names_the_codes_the_bypass_valve_and_the_motor():
    (line,) = solved(f"{PLAIN} run_time=150min").result.pick.materials
    assert (line.item, line.build) == ("MC-1044H", "NS, bypass valve WW-100, 3 hp motor")


def test_a_flanged_internal_valve_is_offered_in_place_of_three_fittings():
    fittings = "inlet.fittings.excess_flow_valve_3in=1 inlet.fittings.strainer_line_size=1 inlet.fittings.elbow_90=1"
    _, advice = blocks(solved(f"fluid=propane temperature=70F flow=100gpm {INLET} {fittings}"), "Losses")
    assert "needs 2.75 ft" in advice.items[0]  # (2 + 8 + 60) × 0.025 + 1


def test_the_list_of_pumps():
    listing = pump_listing(Display("metric"), "tc")
    assert [record["model"] for record in listing.records] == ["TC-1044H", "TC-2", "TC-1044HL", "TC-3"]
    assert listing.records[-1]["rated_flow"] == {"value": approx(378.54, rel=1e-4), "unit": "L/min"}
    assert len(pump_listing(Display()).rows) == 1 + len(transfer_rules.rows("pump_models"))


def test_a_flow_beyond_every_pump_is_plotted_against_the_largest():
    (plot,) = blocks(solved("fluid=propane temperature=60 flow=900 differential_pressure=30"), "Plots")
    assert re.fullmatch(r"(MC|ATC)-5\S*, the largest", plot.series[-1].name)
