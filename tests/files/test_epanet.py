"""EPANET files: what each item becomes, and how a faulty file is refused."""

import math
from itertools import count
from pathlib import Path

import pytest

from hydrowiz.files.epanet import child, reader
from hydrowiz.units import si
from tests.support.described_systems import flow, head, problem, refusal, run

pytest.importorskip("epanet_plus")

TOWN = """[TITLE]
A pump, a tower, a dead end and a pressure zone
[JUNCTIONS]
 Süd  2  0
 1    10 20 ; a comment
 end  12 0
 low  0  5
[RESERVOIRS]
 well 5
[TANKS]
 tower 50 4 0 8 30 0
[PIPES]
 1    Süd 1     1000 300 120 0 CV
 rise 1   tower 500  250 120 0 Open
 stub 1   end   200  100 120 0 Open
 shut end low   100  100 120 0 Closed
[PUMPS]
 P well Süd HEAD C
[VALVES]
 PRV 1 low 100 PRV 20 0
[CURVES]
 C 60 55
[CONTROLS]
 LINK P CLOSED IF NODE tower ABOVE 7
[COORDINATES]
 1 3 4
[OPTIONS]
 Units LPS
 Headloss H-W
[END]
"""
_NUMBERS = count()


def filed(content, **more):
    path = Path(f"town{next(_NUMBERS)}.inp")
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return {"network_file": str(path), "wave_speed": 1000, **more}


def hazen_williams(length, bore, discharge):
    return 10.667 * length * (discharge / 120) ** 1.852 / bore**4.871


def darcy_loss(state, pipe, discharge):
    (section,) = state.system.network.pipes[pipe].sections
    return section.resistance(1.0) * discharge**2 / si.GRAVITY


def test_each_item_becomes_its_like_and_nothing_moves():
    found = problem(filed(TOWN, events=[{"action": "none"}]))
    state, network = found.state, found.state.system.network
    pumped = flow(state, "pump P")
    assert head(state, "Süd") - 5 == pytest.approx(55 * (4 - (pumped / 0.06) ** 2) / 3, abs=0.01)
    assert darcy_loss(state, "pipe 1", pumped) == pytest.approx(hazen_williams(1000, 0.3, pumped), rel=2e-3)
    usual = math.pi / 4 * 0.1**2  # 1 m/s in the still pipe
    assert darcy_loss(state, "pipe stub", usual) == pytest.approx(hazen_williams(200, 0.1, usual), rel=2e-3)
    assert head(state, "low") == pytest.approx(20, abs=0.02)
    assert (network.pipes["pipe 1"].check_valve, network.pipes["pipe shut"].is_open) == (True, False)
    assert (network.elevations["well"], found.coordinates) == (pytest.approx(2), {"1": (3, 4)})
    assert network.devices["tank at tower"].area == pytest.approx(math.pi * 15**2)
    assert network.devices["demand at 1"][1:] == (pytest.approx(0.02), si.ATMOSPHERE)
    assert [notice.code for notice in found.notices] == ["controls_ignored"]
    still = run(found.events[0], 60)
    filling = flow(state, "pipe rise") * 60 / (math.pi * 15**2)
    for node in found.nodes:
        low, high = still.pressure_range(node)
        assert head(state, node, high) - head(state, node, low) < filling + 0.002


def test_us_units_and_a_pump_of_constant_power():
    text = "[JUNCTIONS]\nj 0 500\n[RESERVOIRS]\nr 10\nup 110\n[PIPES]\np j up 3000 12 120\n[PUMPS]\nP r j POWER 50\n"
    found = problem(filed(text))
    duty, lift = flow(found.state, "pump P"), head(found.state, "j") - 10 * si.FOOT
    assert si.WATER_DENSITY * si.GRAVITY * duty * lift == pytest.approx(50 * si.HORSEPOWER, rel=3e-3)
    assert lift - 100 * si.FOOT == pytest.approx(hazen_williams(3000 * si.FOOT, si.FOOT, duty - 500 * si.GPM), rel=3e-3)
    (_, shutoff), (at, rise) = found.state.system.network.devices["pump P"].curve
    assert (shutoff / rise, at) == pytest.approx((1.25, duty))
    assert "names no units" in found.notices[0].message


def test_rows_change_a_files_items_and_add_to_them():
    answers = filed(TOWN)
    before = problem(
        answers, {"pumps.1.name": "p", "pumps.1.inertia": 2, "pipes.1.name": "1", "pipes.1.rating": "PN10"}
    )
    assert before.state.system.network.steady == problem(answers).state.system.network.steady
    assert (before.pumps["pump P"].inertia, before.nodes["Süd"].high) == (2, pytest.approx(si.ATMOSPHERE + 10e5))
    works = {"nodes.1": {"name": "works", "demand": "8 L/s"}}
    works |= {"pipes.1": {"name": "new", "from": "1", "to": "works", "size": "DN100", "length": 50}}
    after = problem(answers, works).state
    assert flow(after, "pump P") - flow(after, "pipe rise") == pytest.approx(0.033)
    assert refusal(answers, {"valves.1": {"name": "rise", "from": "1", "to": "end"}}).field == "valves.1.name"


def test_a_file_needs_a_material_or_a_wave_speed():
    answers = filed(TOWN)
    assert refusal(answers, {"wave_speed": ""}).field == "material"
    found = problem(answers, {"wave_speed": "", "material": "carbon steel", "bulk_modulus": "2.2 GPa"})
    korteweg = math.sqrt(2.2e9 / 999 / (1 + 2.2e9 / 206.8e9 * 11.938 / 0.406))  # 12 in, Schedule 40
    assert found.state.system.network.pipes["pipe 1"].sections[0].wave_speed == pytest.approx(korteweg, rel=2e-3)
    assert any("usual wall of carbon steel" in words for words in found.assumed)


@pytest.mark.parametrize(
    "content",
    [
        TOWN.replace("\n", "\r\n").encode("cp1252"),
        TOWN.partition("zone\n")[2].replace("\n", "\r").encode("utf-8-sig"),
        TOWN.replace("[PIPES]", "[Notes]\nany words\n [pipes]").replace("LPS", "lps").encode("utf-16"),
    ],
    ids=["latin", "bom", "utf-16"],
)
def test_another_encoding_case_or_line_ending_reads_alike(content):
    assert head(problem(filed(content)).state, "Süd") == head(problem(filed(TOWN)).state, "Süd")


def test_a_file_cannot_have_another_written(tmp_path):
    asks = f"[OPTIONS]\nHydraulics Save {tmp_path / 'a'}\n[REPORT]\nFile {tmp_path / 'b'}\n[END]"
    problem(filed(TOWN.replace("[END]", asks)))
    assert [path.suffix for path in tmp_path.iterdir()] == [".inp"]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("500  250", "nan  250", "Line 14: 'nan'"),
        ("500  250", "5,5  250", "Line 14: EPANET refuses the file: illegal numeric value 5,5"),
        ("500  250 120 0 Open", "500", "Line 14: 'rise 1 tower 500' in [PIPES] lacks its diameter"),
        ("rise 1 ", "rise 9 ", "Line 14: EPANET refuses the file: undefined node 9"),
        (" low  0  5", " low 0 5\n lone 0 0", "Line 8: EPANET refuses the file: network has an unconnected node"),
        ("[CURVES]", "[STATUS]\nPRV Closed\n[CURVES]", "Line 7: Node 'low' has a demand, but is cut off"),
        ("[END]", "[RULES]\nRULE 1\nIF TANK none LEVEL ABOVE 3\n", "Line 32: EPANET refuses the file: undefined node"),
        ("[VALVES]", "[VALVE]", "Line 19: '[VALVE]' is no section"),
        ("stub", "s" * 2000, "Line 15"),
        ("stub", "st\x1bub", "Line 15"),
        ("[PUMPS]", "x a b 1 1 1\n" * 20_000, "over 20,000 pipes"),
        (TOWN, "name,length\n", "no pipe"),
    ],
    ids=lambda value: value[:12],
)
def test_a_faulty_file_is_refused_with_its_line(old, new, words):
    fault = refusal(filed(TOWN.replace(old, new)))
    assert (fault.field, words in fault.message) == ("network_file", True), fault


def test_a_file_past_the_limit_is_refused():
    answers = filed(TOWN)
    with open(answers["network_file"], "ab") as file:
        file.truncate(51 * 1024 * 1024)
    assert "50 MB" in refusal(answers).message


@pytest.mark.parametrize(("program", "words"), [("os._exit(139)", "crashed"), ("time.sleep(60)", "no steady state in")])
def test_a_library_that_crashes_or_hangs_takes_nothing_with_it(program, words, tmp_path, monkeypatch):
    (stand_in := tmp_path / "child.py").write_text(f"import os, time\n{program}")
    monkeypatch.setattr(child, "__file__", str(stand_in))
    monkeypatch.setattr(reader, "MOST_SECONDS", 0.2 if "sleep" in program else 60)
    assert words in refusal(filed(TOWN)).message
