"""Slow work never holds up a key, can be cancelled, and is never shown as current when it is not."""

import asyncio
import inspect
import time
from pathlib import Path

import pytest
from textual.app import App
from textual.drivers.linux_driver import LinuxDriver

from hydrowiz.forms.case import Case
from hydrowiz.ui import solving
from hydrowiz.ui.screen.app import WizardApp
from hydrowiz.ui.screen.driver import CarefulDriver
from hydrowiz.ui.screen.terminal import Careful
from tests.support import toy
from tests.support.helpers import SAMPLES
from tests.support.terminal import DOWN, ESC, PAGE_DOWN, RESULTS, UNITS
from tests.support.user import User


@pytest.fixture(autouse=True)
def _toy(monkeypatch):
    toy.register(monkeypatch)
    monkeypatch.setattr(solving, "SLOW_AFTER", 0.01)
    yield
    toy.GATE.set()


def until(user, words):
    deadline = time.monotonic() + 20
    while words not in (screen := user.type("")):
        assert time.monotonic() < deadline, screen
        time.sleep(0.005)
    return screen


@pytest.fixture
def user():
    return User("toy", is_patient=False)


def test_keys_go_on_during_a_solve_that_never_ends_and_the_old_result_is_marked(user):
    user.type("12")
    until(user, "It runs 12 ft")
    toy.GATE.clear()
    user.type("3")
    abandoned = user.workspace.editor.solving
    assert "1234" in user.type("4")
    until(user, "Solving… (before the change: It runs 12 ft)")
    toy.GATE.set()
    assert "Solving" not in until(user, "It runs 1,234 ft")
    assert abandoned.outcome is None


def test_keys_wait_their_turn_behind_the_results(user):
    toy.GATE.clear()
    assert "Esc cancels" in user.type("12" + RESULTS + "2")
    toy.GATE.set()
    until(user, "leg\n")
    assert user.app.screen.tab == 1


def test_escape_cancels_a_solve_and_f5_starts_it_again(user):
    toy.GATE.clear()
    user.type("12" + RESULTS)
    user.type(ESC)
    until(user, "Stopped. F5 solves")
    user.run(asyncio.wait_for(user.app.workers.wait_for_complete(), 20))
    toy.GATE.set()
    user.type(RESULTS)
    until(user, "It runs 12 ft.")


def test_a_long_file_shows_its_progress_and_other_keys_do_not_restart_it(user):
    Path("s.csv").write_text("old,new\n1,3\n6,2\n")
    user.type(PAGE_DOWN + "12\r\r\r\rfile\r")
    toy.GATE.clear()
    user.type("s.csv")
    until(user, "Reading s.csv, 50%")
    user.type(ESC + "34")
    toy.GATE.set()
    until(user, "It runs 34 ft")
    assert toy.LOADS == ["s.csv"]
    assert "2 heights" in user.type(DOWN * 4)


def test_a_long_solve_shows_its_progress(user, monkeypatch):
    stop = Case.stop_if_cancelled
    monkeypatch.setattr(Case, "stop_if_cancelled", lambda case: stop(case) or case.files.tell_progress("At P1", 0.4))
    toy.GATE.clear()
    user.type("12" + RESULTS)
    assert "━" in until(user, "At P1, 40%…").partition("At P1, 40%…")[2]


def test_a_sheet_is_built_again_for_other_units():
    user = User(SAMPLES / "thermal_us.toml")
    assert "psig" in user.type("3")
    assert "psig" not in user.type(UNITS)


@pytest.mark.parametrize(("ours", "theirs"), [(CarefulDriver, LinuxDriver), (Careful, LinuxDriver), (WizardApp, App)])
def test_the_private_names_of_textual_that_we_override_exist(ours, theirs):
    names = {
        CarefulDriver: [
            "_request_terminal_sync_mode_support",
            "_query_in_band_window_resize",
            "run_input_thread",
        ],
        Careful: ["_enable_mouse_support", "write"],
        WizardApp: ["_handle_exception"],
    }
    for name in names[ours]:
        assert list(inspect.signature(vars(ours)[name]).parameters) == list(
            inspect.signature(getattr(theirs, name)).parameters
        )
    assert "self._file" in inspect.getsource(LinuxDriver.__init__)
