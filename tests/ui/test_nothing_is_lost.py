"""Hang-ups, signals, two wizards and a disk that takes nothing, each on a real pty."""

import shutil
import signal
import subprocess
import sys

import pytest

from scripts.validation import kills
from tests.support.terminal import ESC, GUIDE_STEPS, HYDROWIZ, PAGE_DOWN, QUIT, SAVE, UP, Terminal, environment
from tests.support.user import User

SO_FAR = "".join(GUIDE_STEPS[:3]) + "125\r\r"


def resumes_at_the_same_question(folder):
    with Terminal(folder) as terminal:
        terminal.wait_for("Resume")
        terminal.type("\r", "> Flow pressure")
        terminal.wait_for("125 psig")
        terminal.wait_for("Model 18")


@pytest.mark.parametrize("flags", [(), ("--plain",)], ids=["screen", "plain"])
@pytest.mark.parametrize("how", ["hang-up", "hang-up without SIGHUP", "SIGTERM", "SIGKILL"])
def test_the_next_start_resumes(tmp_path, how, flags):
    with Terminal(tmp_path, "surge", *flags, controlling="without" not in how) as terminal:
        terminal.wait_for("Fluid")
        terminal.type((":steps\r" if flags else PAGE_DOWN) + SO_FAR, "Flow pressure (" if flags else "> Flow pressure")
        if how.startswith("SIG"):
            terminal.process.send_signal(getattr(signal, how))
        else:
            terminal.hang_up()
        terminal.wait_for_exit()
    resumes_at_the_same_question(tmp_path)


def test_a_kill_at_a_random_moment_loses_no_accepted_answer():
    assert [kills.lost(seed).lost for seed in (1000, 1001)] == [0, 0]


def test_stdin_on_dev_null_exits_cleanly(tmp_path):
    done = subprocess.run(
        HYDROWIZ, stdin=subprocess.DEVNULL, capture_output=True, env=environment(tmp_path), timeout=30
    )
    assert (done.returncode, done.stderr) == (0, b"")


def test_two_wizards_keep_their_own_autosaves(tmp_path):
    with Terminal(tmp_path, "surge") as first:
        first.wait_for("Fluid")
        first.type(PAGE_DOWN + SO_FAR, "> Flow pressure")
        with Terminal(tmp_path) as second:
            second.wait_for("Worked cases")
            assert "Resume" not in second.text
            second.type(f"surge\rwater\r{SAVE}other\r", "Saved other.toml")
            second.send(QUIT)
            second.wait_for_exit()
    resumes_at_the_same_question(tmp_path)


def test_an_unwritable_home_turns_autosave_off_and_quitting_prints_the_answers(tmp_path):
    (tmp_path / "file").touch()
    with Terminal(tmp_path, "surge", HOME=str(tmp_path / "file")) as terminal:
        terminal.wait_for("Autosave is off")
        terminal.send("toluene\r" + QUIT)
        assert terminal.wait_for_exit() == 0
    assert b"fluid=toluene" in terminal.raw


def test_a_full_disk_leaves_the_old_file_whole_and_offers_another_place(tmp_path):
    (tmp_path / "job").mkdir()
    (tmp_path / "job" / "a.toml").write_text("old")
    full = "import resource, hydrowiz.cli; resource.setrlimit(resource.RLIMIT_FSIZE, (20, 20)); hydrowiz.cli.main()"
    with Terminal(tmp_path, "surge", command=(sys.executable, "-B", "-c", full)) as terminal:
        terminal.wait_for("Fluid")
        terminal.type("water\r", "autosave off")
        terminal.type(f"{SAVE}job/a\ry", "unchanged")
        assert "│  job/a" not in terminal.text
    assert [(path.name, path.read_text()) for path in (tmp_path / "job").iterdir()] == [("a.toml", "old")]


@pytest.mark.parametrize("flags", [(), ("--plain",)], ids=["screen", "plain"])
@pytest.mark.parametrize("controlling", [True, False], ids=["SIGHUP", "no signal"])
def test_a_quick_check_outlives_a_hang_up_too(tmp_path, flags, controlling):
    with Terminal(tmp_path, "pipe", *flags, controlling=controlling) as terminal:
        terminal.wait_for("Material")
        terminal.type("\r4\r80\r", "Length (" if flags else "> Length")
        terminal.hang_up()
        terminal.wait_for_exit()
    with Terminal(tmp_path) as terminal:
        terminal.wait_for("Pipe · 4, 80")
        terminal.type("\r", "> Length")


def test_a_draft_is_resumed_as_it_is_now_and_not_as_it_was_listed():
    def advance(keys):
        other = User()
        other.type(keys)
        other.workspace.close()

    advance("surge\rwater\r")
    waiting = User()
    advance("\r\r4\r")
    assert "so it is kept" in waiting.type("\x1b[3~y")
    advance("\r" + UP + "6\r")
    waiting.type("\r")
    assert waiting.answers == {"fluid": "water", "pipes.1.size": "6"}


def test_a_draft_that_another_wizard_has_saved_is_not_brought_back():
    first = User("surge")
    first.type("water\r")
    first.workspace.close()
    waiting = User()
    User().type(f"\r{SAVE}a\r")
    screen = waiting.type("\r")
    assert ("saved or discarded" in screen, "Resume" in screen) == (True, False)


@pytest.mark.parametrize("opened", [False, True])
def test_saving_works_after_the_working_folder_is_deleted(tmp_path, monkeypatch, opened):
    (tmp_path / "gone").mkdir()
    monkeypatch.chdir(tmp_path / "gone")
    user = User("surge")
    user.type("water" + (f"{SAVE}\r" if opened else ""))
    shutil.rmtree(tmp_path / "gone")
    screen = user.type(f"{SAVE}\r" + ("\r" if opened else ""), (200, 24))
    assert f"Saved {tmp_path / 'surge.toml'}" in screen
    assert "Worked cases" in user.type(ESC)
