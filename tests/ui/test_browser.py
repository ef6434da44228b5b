"""Opening and replaying, from the wizard and from the command line."""

import shutil
from pathlib import Path

import pytest

from tests.support.helpers import SAMPLES, run
from tests.support.terminal import DOWN, ESC, RESULTS, RIGHT, SAVE, Terminal
from tests.support.user import User

OPEN = "\x06"


@pytest.fixture
def plant():
    """A session as it was saved, one whose stored pick is a size too small, and a damaged one."""
    Path("plant/north").mkdir(parents=True)
    answers = ("delivered_volume=10", "min_pressure=2000", "max_pressure=3000")
    model = run("calc", "accumulator", *answers, "tag=AC-1", "--save", "plant/same.toml", "--format", "json").cases[0]
    model = model["recommended"]["model"]
    text = Path("plant/same.toml").read_text("utf-8")
    Path("plant/north/moved.toml").write_text(text.replace(f'model = "{model}"', 'model = "9"').replace("AC-1", "AC-2"))
    Path("plant/[red]broken.toml").write_text("application = ")
    return model


def line_of(screen, words):
    return next(line for line in screen.splitlines() if words in line)


def test_one_key_replays_a_folder_and_any_row_opens(plant):
    user = User(size=(120, 24))
    screen = user.type("open\rplant\r")
    assert f"Model {plant}" in line_of(screen, "AC-1") and "! " in line_of(screen, "[red]broken.toml")
    screen = user.type(RESULTS)
    assert f"Model 9 → {plant}" in line_of(screen, "AC-2") and "unchanged" in line_of(screen, "AC-1")
    assert "3 in all · 1 damaged · 1 changed" in screen
    assert "not the pick that was saved with the file: Model 9." in user.type("\r")
    assert f"Model 9 → {plant}" in user.type(OPEN)
    assert "Replayed" in user.type(DOWN + "\r") and user.workspace.editor is None


def test_the_check_says_the_same_in_a_line(plant):
    lines = run("replay", "plant/north", "plant/same.toml", "--check").out.replace("\\", "/").splitlines()
    assert lines == [f"plant/north/moved.toml: Model 9 → {plant}", "plant/same.toml: unchanged"]


def test_a_list_shows_its_rows_and_is_replayed_with_its_bad_row_marked():
    Path("a.csv").write_text("application,tag,size\npipe,P-1,2\npipe,P-2,7\n")
    user = User()
    assert "row 3" in line_of(user.type("open\r\r"), "P-2")
    screen = user.type(RESULTS)
    assert ("! " in line_of(screen, "P-1"), "! " in line_of(screen, "P-2")) == (False, True)
    assert "Pipe · P-1" in user.type("p-1\r")


def test_an_example_opens_but_is_never_saved_over_and_what_is_saved_becomes_recent():
    user = User()
    assert "Saved AC-3.toml" in user.type(f"exa\raccumulator_us\r{SAVE}\r")
    assert "AC-3.toml" in user.type(f"n{OPEN}{RIGHT * 2}").partition("Recent sessions")[2]
    assert "What is the trouble" in user.type(ESC)


@pytest.mark.parametrize(("name", "shown"), [("job", "Working"), (".", "replay this folder")])
def test_open_finds_a_session_by_its_name_and_browses_a_folder(tmp_path, name, shown):
    shutil.copy(SAMPLES / "accumulator_us.toml", "job.toml")
    with Terminal(tmp_path, "open", name) as terminal:
        terminal.wait_for(shown)
