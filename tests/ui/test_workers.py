"""Slow work never holds up a key, can be cancelled, and is never shown as current when it is not."""

import inspect
import threading
import time
from pathlib import Path

import pytest
from textual.app import App
from textual.drivers.linux_driver import LinuxDriver

from hydrowiz.ui import solving
from hydrowiz.ui.screen.app import WizardApp
from hydrowiz.ui.screen.driver import CarefulDriver
from hydrowiz.ui.screen.workers import Workers
from tests.support import toy
from tests.support.terminal import DOWN, ESC, RESULTS, UNITS
from tests.ui.test_wizard import User


@pytest.fixture(autouse=True)
def _toy(monkeypatch):
    toy.register(monkeypatch)
    monkeypatch.setattr(solving, "SLOW_AFTER", 0)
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
    return User("toy", defer=Workers(lambda: None).defer)


def test_keys_go_on_during_a_solve_that_never_ends_and_the_old_result_is_marked(user):
    user.type("12")
    until(user, "It runs 12 ft")
    toy.GATE.clear()
    user.type("3")
    abandoned = user.wizard.solving
    screen = user.type("4\r")
    assert ("[1234 ft" in screen, "Solving… (before the change: It runs 12 ft)" in screen) == (True, True)
    toy.GATE.set()
    assert "Solving" not in until(user, "It runs 1,234 ft")
    assert abandoned.outcome is None


def test_keys_wait_their_turn_behind_the_results(user):
    toy.GATE.clear()
    assert "Solving… Esc cancels" in user.type("12" + RESULTS + "2")
    toy.GATE.set()
    until(user, "[Plots]")


def test_escape_cancels_a_solve_and_f5_starts_it_again(user):
    toy.GATE.clear()
    others = set(threading.enumerate())
    user.type("12" + RESULTS)
    assert "Stopped. F5 solves" in user.type(ESC)
    for thread in set(threading.enumerate()) - others:
        thread.join(20)
        assert not thread.is_alive()
    toy.GATE.set()
    user.type(RESULTS)
    until(user, "OK  It runs 12 ft")


def test_a_long_file_shows_its_progress_and_other_keys_do_not_restart_it(user):
    Path("s.csv").write_text("old,new\n1,3\n6,2\n")
    user.type("12\r\r\r\rfile\r")
    toy.GATE.clear()
    user.type("s.csv")
    until(user, "Reading s.csv, 50%")
    user.type(ESC + "34")
    toy.GATE.set()
    until(user, "It runs 34 ft")
    assert toy.LOADS == ["s.csv"]
    assert "2 heights" in user.type(DOWN * 4)


def test_a_stale_sheet_is_never_shown():
    jobs = {}
    user = User("toy", defer=jobs.__setitem__)
    user.type("12" + RESULTS)
    jobs.pop("task")()
    assert "Working…" in user.type("2")
    stale = jobs.pop("sheet")
    user.type(UNITS)
    jobs.pop("task")()
    stale()
    assert "Working…" in user.type("")
    jobs.pop("sheet")()
    assert "Working…" not in user.type("")


@pytest.mark.parametrize(("ours", "theirs"), [(CarefulDriver, LinuxDriver), (WizardApp, App)])
def test_the_private_names_of_textual_that_we_override_exist(ours, theirs):
    names = {
        CarefulDriver: [
            "_request_terminal_sync_mode_support",
            "_query_in_band_window_resize",
            "_enable_mouse_support",
            "run_input_thread",
        ],
        WizardApp: ["_handle_exception"],
    }
    for name in names[ours]:
        assert list(inspect.signature(vars(ours)[name]).parameters) == list(
            inspect.signature(getattr(theirs, name)).parameters
        )
    assert "self._driver" in inspect.getsource(App.__init__)
    assert "self._file" in inspect.getsource(LinuxDriver.__init__)
