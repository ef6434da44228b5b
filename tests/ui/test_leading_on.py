"""From a result onward: cures, comparing, and continuing as another application."""

import tomllib
from pathlib import Path

import pytest

from hydrowiz.forms.describe import inputs_blocks, label_of
from hydrowiz.ui.workspace import Workspace
from tests.support import toy
from tests.support.helpers import SAMPLES, run
from tests.support.terminal import DELETE, DOWN, ESC, PAGE_DOWN, RESULTS, SAVE, UNDO, UNITS, VALVE
from tests.support.user import User


@pytest.fixture(autouse=True)
def _toy(monkeypatch):
    toy.register(monkeypatch)


def test_one_key_applies_a_cure_and_one_undoes_it():
    user = User("toy")
    screen = user.type(PAGE_DOWN + "2000\r\r\r\r\ryes\r7\r" + RESULTS)
    assert ("-    Think again." in screen, "A    A limit of 2000 ft works." in screen) == (True, True)
    failing = dict(user.answers)
    assert "─ RESULT ─" in user.type("a")
    assert user.answers == {"legs.1.run": "2000 ft", "limit": "2000 ft"}
    assert "DOES NOT HOLD" in user.type("u")
    assert user.answers == failing


def test_undo_never_takes_back_what_was_typed_after_the_cure():
    user = User("toy")
    user.type("2000" + RESULTS + "a" + ESC + "1500\r" + RESULTS)
    assert "nothing to undo" in user.type(UNDO)
    assert user.answers["legs.1.run"] == "1500 ft"


def test_a_real_cure_gives_the_pick_that_it_promises():
    run(
        "calc",
        "accumulator",
        "delivered_volume=1 gal",
        "min_pressure=2000",
        "max_pressure=3000",
        "installed_model=11",
        "--save",
        "a.toml",
    )
    user = User(Path("a.toml"))
    promised = next(cure for cure in user.workspace.editor.outcome.cures() if cure.can_be_applied).pick
    assert f"Model {promised.model}" in user.type("a").partition("FIT")[2].splitlines()[0]


def test_kept_cases_stand_beside_the_one_in_hand_in_either_units():
    user = User("toy")
    assert "Kept as A" in user.type("100" + RESULTS + "k")
    screen = user.type("2000\r" + RESULTS, (80, 50))
    assert "What differs" in screen
    assert [line.split() for line in screen.splitlines() if line.startswith(("   Status", "   Run"))][:2] == [
        ["Run", "100", "ft", "2,000", "ft"],
        ["Status", "OK", "FAILS"],
    ]
    assert "30.48 m" in user.type(UNITS)
    user.type("a")
    assert user.answers == {"legs.1.run": "100 ft"}
    assert "609.6 m" in user.type("")
    assert "Compare" not in user.type(DELETE)


def test_no_more_than_four_cases_are_compared():
    user = User("toy")
    user.type("1" + RESULTS + "".join(f"k{run}\r{RESULTS}" for run in (2, 3, 4)))
    assert "Only 4 cases" in user.type("k")


def test_a_continued_case_keeps_its_measured_mark_until_the_answer_is_edited():
    user = User("toy")
    assert "measured" in user.type("120" + RESULTS + "g\r2\r" + SAVE + "a\r")
    assert tomllib.loads(Path("a.toml").read_text("utf-8"))["answers"] == {"size": "2", "length": "120 ft"}
    run("report", "a.toml", "-o", "r.txt")
    assert "measured: tape.csv" in Path("r.txt").read_text("utf-8")
    user = User(Path("a.toml"))
    user.workspace.editor.set("length", "130 ft")
    user.type(SAVE + "\r")
    assert "measured" not in Path("a.toml").read_text("utf-8")


@pytest.mark.parametrize("mark", ["carried over", "assumed"])
def test_what_the_user_did_not_type_is_not_given_in_a_report_or_once_it_is_reopened(mark):
    workspace = Workspace()
    if mark == "assumed":
        workspace.begin_named("trip")
        key, editor = next(iter(workspace.editor.answers)), workspace.editor
    else:
        workspace.begin_named("toy")
        workspace.editor.set("legs.1.run", "120 ft")
        workspace.follow(workspace.editor.outcome.result.links[0]._replace(measured={}))
        key, editor = "length", workspace.editor
    label = label_of(editor.case, editor.case.entry(key))
    workspace.save(Path("a.toml"))
    workspace.open(Path("a.toml"))
    for one in (editor, workspace.editor):
        assert one.mark_of(key) == mark
        assert [row[2] for row in inputs_blocks(one.case, one.outcome.result)[0].rows if row[0] == label] == [mark]


def test_a_hang_up_keeps_both_the_continued_case_and_the_one_it_came_from():
    user = User("toy")
    user.type("120" + RESULTS + "g\r2\r")
    user.workspace.cut_off = True
    user.workspace.close()
    assert sorted(draft.state["application"] for draft in Workspace().store.drafts()) == ["pipe", "toy"]


def test_following_again_brings_the_new_figures_and_keeps_what_was_typed():
    user = User("toy")
    user.type("120" + RESULTS + "g\r2\r" + ESC + ESC + "130\r" + RESULTS + "g")
    assert user.answers == {"size": "2", "length": "130 ft"}


def test_install_follows_the_adopted_model():
    user = User(SAMPLES / "thermal_us.toml")
    tab = str(user.app.screen.titles.index("Install") + 1)
    first = user.type(tab).partition("Installation of")[2].splitlines()[0]
    now = user.type(f"1{DOWN}\r{tab}").partition("Installation of")[2].splitlines()[0]
    assert now != first and f"Model {user.answers['model']}" in now


def test_a_case_that_passes_has_cures_too_and_a_key_applies_one():
    user = User("surge")
    user.type(VALVE)
    assert "NO VESSEL NEEDED" in user.type(f"{user.app.screen.titles.index('Cures') + 1}a")


def test_another_vessel_asks_for_its_own_tag_and_shows_what_was_carried_over():
    user = User("diagnose")
    user.workspace.editor.set("tag", "L-1")
    screen = user.type("1\r" + RESULTS + "g", (80, 40))
    assert ("Tag" in screen, "L-1" in screen, user.workspace.editor.application.name) == (True, False, "surge")
