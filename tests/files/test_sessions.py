import errno
import os
import shutil
import tomllib
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from hydrowiz import applications, calc
from hydrowiz.files.sessions.drafts import DraftStore
from hydrowiz.ui.workspace import Workspace
from tests.support import cases
from tests.support.helpers import GUIDE_SURGE, ROOT, SAMPLES, SESSIONS, faults, pick, replayed, run, values, warnings

FROZEN = ROOT / "tests" / "contract" / "frozen"
SESSION = """\
format = 1
application = "surge"
units = "us"

[project]
tag = "SV-101 Süd"

[answers]
fluid = "gasoline"
specific_gravity = 0.7
velocity = "7.7 ft/s"
flow_pressure = 100
line_pressure = "100 psig"

[[answers.pipes]]
size = "8"
length = "1200 ft"
"""
WORDS = [f"{key}={value}" for key, value in GUIDE_SURGE.items()]


def test_the_samples_cover_every_duty_in_both_systems_and_have_not_moved():
    covered = {(tree["application"], tree["units"]) for tree in (tomllib.loads(p.read_text("utf-8")) for p in SESSIONS)}
    duties = [name for name in applications.NAMES if not applications.find(name).quick]
    assert covered >= {(name, units) for name in duties for units in ("us", "metric")}
    ran = run("replay", SAMPLES, "--check")
    assert (ran.status, ran.out.count(": unchanged")) == (0, len(SESSIONS))


@pytest.mark.parametrize(
    "content",
    [
        SESSION,
        SESSION.replace("format = 1\n", ""),
        SESSION.replace("[[answers.pipes]]\n", ""),
        SESSION.replace("[[answers.pipes]]", "[answers.pipes]"),
        SESSION.replace("line_pressure", '"Line Pressure"').replace('"us"', '"US"'),
        SESSION.replace("\n", "\r\n").encode("utf-8-sig"),
        SESSION.replace("\n", "\r"),
        SESSION.encode("utf-16"),
        SESSION.encode("cp1252"),
        SESSION.replace(" = ", "\u00a0=\u00a0"),
        f"```toml\n{SESSION}```\n",
    ],
    ids=range(11),
)
def test_a_session_as_people_save_it(content):
    (result,) = replayed("a.toml", content)
    assert (result["tag"], result["source"], result["row"]) == ("SV-101 Süd", "a.toml", None)
    assert values(result) == values(calc("surge", GUIDE_SURGE))


@pytest.mark.parametrize(
    ("old", "new", "field", "cure"),
    [
        ('units = "us"', 'units = "us"\nmax_pressure = 120', "max_pressure", "[answers]"),
        ("[project]", "[project]\nmax_pressure = 120", "project.max_pressure", "[answers]"),
        ("[project]", "[project]\nmax_presure = 120", "project.max_presure", "max_pressure"),
        ('"1200 ft"', '"1200 ft"\nmax_pressure = 120', "pipes.1.max_pressure", "directly under [answers]"),
        ("[answers]", "[answers]\nmax_presure = 120", "max_presure", "max_pressure"),
        ("[project]", "[limits]\nmax = 120\n[project]", "limits", "[answers]"),
        ("[answers]", '[result]\nstatus = "ok"\nmax_pressure = 120\n[answers]', "result.max_pressure", "[answers]"),
        ("format = 1", "format = 2", "format", "Upgrade"),
        ('"us"', '"imperial"', "units", "metric"),
        ('"surge"', '"surj"', "application", "surge"),
        ('"1200 ft"', "1200 ft", None, "quotes"),
        ('"1200 ft"', "“1200 ft”", None, "curly"),
        pytest.param("[project]", "#" * 2**24, None, "16 MB", id="too large"),
    ],
    ids=range(13),
)
def test_a_misplaced_or_misspelled_key_never_falls_back_to_a_default(old, new, field, cure):
    (result,) = replayed("a.toml", SESSION.replace(old, new))
    assert list(faults(result)) == [field]
    assert cure in result["errors"][0]["message"]


def test_the_units_flag_never_changes_what_a_session_means():
    (result,) = replayed("a.toml", SESSION, "--units", "metric")
    assert result["recommended"]["precharge"] == {"value": approx(96 / cases.PSI_PER_BAR), "unit": "barg"}
    (unnamed,) = replayed("a.toml", SESSION.replace('units = "us"', ""), "--units", "metric")
    assert values(unnamed) == values(result)
    assert "flow_pressure" in warnings(unnamed)["units_assumed"]


def test_a_saved_session_keeps_units_and_rules_and_takes_a_line_at_its_end():
    assert (
        run("calc", "pulsation", "pump=simplex", "bore=2", "stroke=3", "pressure=100", "--save", "a.toml").status == 0
    )
    text = Path("a.toml").read_text("utf-8")
    tree = tomllib.loads(text)
    assert tree["answers"] == {"pump": "simplex", "bore": "2 in", "stroke": "3 in", "pressure": "100 psig"}
    assert tree["result"]["defaults"]["precharge"] == {"value": 81, "unit": "psig", "rule": "0.9 × the band's bottom"}
    (result,) = replayed("a.toml", text + "pulsation = 5\n")
    assert result["recommended"]["precharge"]["value"] == approx(0.9 * 95)


def test_check_lists_what_moved_by_over_a_thousandth():
    run("calc", "surge", *WORDS, "--save", "a.toml")
    text = Path("a.toml").read_text("utf-8")
    Path("a.toml").write_text(text.replace("1200 ft", "1200.5 ft"), "utf-8")
    assert run("replay", "a.toml", "--check").status == 0
    Path("a.toml").write_text(text.replace("1200 ft", "1203 ft"), "utf-8")
    ran = run("replay", "--check", "a.toml")
    assert ran.status == 1
    assert ran.out.startswith("a.toml: same pick; ") and ran.out.count("\n") == 1
    moved = " ".join(run("replay", "--check", "a.toml", "--format", "json").cases[0]["changes"])
    assert ("values.required_gas_volume" in moved, "pressure_rise" in moved) == (True, False)
    Path("b.toml").write_text(SESSION, "utf-8")
    assert run("replay", "--check", "a.toml", "b.toml").status == 2
    run("calc", "surge", *WORDS, "installed_model=11", "--save", "fails.toml")
    assert [run("replay", "fails.toml", *flags).status for flags in ((), ("--check",))] == [1, 0]


def test_a_bad_file_never_stops_the_others():
    ran = run("replay", "missing.toml", SAMPLES / "guide_surge.toml", "--format", "json")
    assert (ran.status, [case["status"] for case in ran.cases]) == (2, ["invalid", "ok"])


TEXT = st.text(st.characters(exclude_categories=["Cs"]), min_size=1, max_size=30).filter(lambda t: t == t.strip())


@given(cases.any_cases(), st.sampled_from(["us", "metric"]), TEXT, TEXT, st.data())
def test_save_then_open_loses_nothing(case, units, tag, half_typed, data):
    name, answers = case
    workspace = Workspace(units)
    workspace.begin(applications.find(name))
    editor = workspace.editor
    answers = answers | {"tag": tag} | data.draw(st.dictionaries(st.sampled_from(list(answers)), st.just(half_typed)))
    for key, text in answers.items():
        key = editor.case.layout.flat.get(key, key)
        editor.sides |= dict(editor.case.layout.questions[key].sides)
        editor.set(key, text)
        editor.with_explicit_unit(key)
    editor.extras = {"cost center": 4711}
    workspace.save(Path("a.toml"))
    again = Workspace()
    again.open(Path("a.toml"))
    assert (again.editor.answers, again.editor.units, again.editor.extras) == (editor.answers, units, editor.extras)
    assert again.editor.outcome.result.values == editor.outcome.result.values
    assert (again.editor.place == "results") == editor.complete


def test_a_save_keeps_the_old_file_as_bak_and_a_full_disk_leaves_it_whole(monkeypatch):
    Path("a.toml").write_text("old")
    run("calc", "surge", *WORDS, "--save", "a.toml")
    saved = Path("a.toml").read_bytes()
    assert Path("a.toml.bak").read_text() == "old"

    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    ran = run("calc", "surge", *WORDS, "tag=new", "--save", "a.toml")
    assert (ran.status, Path("a.toml").read_bytes()) == (2, saved)
    assert "no space left" in ran.err
    assert sorted(os.listdir()) == ["a.toml", "a.toml.bak"]


@settings(max_examples=300)
@given(st.lists(st.tuples(st.integers(0, len(SESSION)), st.integers(0, 8), st.binary(max_size=4)), max_size=3))
def test_a_damaged_session_is_read_or_refused(edits):
    content = SESSION.encode()
    for at, cut, new in edits:
        content = content[:at] + new + content[at + cut :]
    Path("a.toml").write_bytes(content)
    ran = run("replay", "a.toml", "--format", "json")
    assert ran.status == {"ok": 0, "not_needed": 0, "fails": 1, "invalid": 2}[ran.cases[0]["status"]]


@pytest.mark.parametrize("path", sorted(FROZEN.glob("*.toml")), ids=lambda path: path.name)
def test_frozen_sessions_open_whole(path):
    old = tomllib.loads(path.read_text("utf-8"))
    workspace = Workspace()
    workspace.open(path)
    workspace.save(Path("again.toml"))
    new = tomllib.loads(Path("again.toml").read_text("utf-8"))
    assert (new["answers"], new["project"], new["units"]) == (old["answers"], old["project"], old["units"])
    assert [Path(name).resolve() for name in new.get("catalogs", ())] == [FROZEN / n for n in old.get("catalogs", ())]
    if "result" in old:
        (result,) = run("replay", path, "--format", "json").cases
        assert pick(result) == (old["result"]["model"], old["result"]["count"])
        assert set(values(result)) >= set(old["result"]["values"])


def test_a_frozen_autosave_resumes():
    shutil.copy(FROZEN / "autosave_1.json", DraftStore().folder / "drafts")
    workspace = Workspace()
    workspace.resume(*workspace.store.drafts())
    assert (workspace.editor.place, workspace.editor.units, workspace.editor.counts["pipes"]) == (
        "line_pressure",
        "metric",
        2,
    )
    assert workspace.editor.case["pipes.2.length"] == 80
    assert workspace.editor.case.side("flow_by") == "velocity"


def test_a_project_note_that_a_newer_question_shares_its_name_with_is_still_kept():
    (result,) = replayed("a.toml", 'application = "pipe"\n[project]\nrating = "A1"\n[answers]\nsize = 2\n')
    assert (result["status"], result["warnings"][0]["code"]) == ("ok", "unused_key")


@pytest.mark.parametrize("table", ["", "[answers]", "[project]", "[result]"])
def test_the_nearest_key_is_not_sought_for_each_of_thousands_of_unknown_keys(table, monkeypatch):
    searches = []
    monkeypatch.setattr("difflib.get_close_matches", lambda *_, **__: searches.append(1))
    keys = "".join(f"unknown_key_{number} = 1\n" for number in range(2000))
    Path("a.toml").write_text(f'application = "pipe"\n{table}\n{keys}')
    ran = run("replay", "a.toml")
    assert (ran.status, len(searches) <= 50, ran.err.count("\n") <= 101) == (2, True, True)


def test_a_key_nested_too_deeply_is_refused_unparsed():
    (result,) = replayed("a.toml", 'application = "pipe"\n' + "a." * 200_000 + "b = 1\n")
    assert result["errors"][0]["code"] == "too_large"


@pytest.mark.parametrize("entry", ['rating = "class 150"', 'material = "pvc"', 'temperature = "8O C"', "flow = 50"])
def test_what_could_be_an_answer_is_refused_under_project(entry):
    (result,) = replayed("a.toml", f'application = "pipe"\n[project]\n{entry}\n[answers]\nsize = 2\n')
    assert [fault["code"] for fault in result["errors"]] == ["misplaced_key"]
