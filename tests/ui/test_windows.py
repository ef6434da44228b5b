"""The wizard in a real Windows console, and autosave's locks on every system."""

import json
import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from hydrowiz.errors import InputError
from hydrowiz.files.sessions.drafts import DraftStore
from tests.support.helpers import ROOT

DOWN, F2, F5, F10 = 0x28, 0x71, 0x74, 0x79


@pytest.fixture(autouse=True)
def _own_state_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("WIN_PD_OVERRIDE_LOCAL_APPDATA", str(tmp_path / "state"))


def test_a_held_draft_is_offered_to_nobody_else_and_a_discarded_one_leaves_nothing():
    mine, theirs = DraftStore(), DraftStore()
    hold = mine.write(None, {"answers": {"size": "2"}})
    assert theirs.drafts() == []
    with pytest.raises(InputError, match="has that work open"):
        theirs.take(hold.path)
    hold.release()
    theirs.take(theirs.drafts()[0].path)[0].discard()
    assert list(hold.path.parent.iterdir()) == []


def in_a_console(*steps):
    Path("steps.json").write_text(json.dumps([(list(keys), words) for keys, words in steps]))
    variables = {key: value for key, value in os.environ.items() if key != "TERM"} | {"PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-m", "tests.support.windows_user", "steps.json"]
    status = subprocess.run(command, creationflags=subprocess.CREATE_NO_WINDOW, env=variables, timeout=300).returncode
    assert status == 0, Path("screen.txt").read_text("utf-8") if status == 9 else status


@pytest.mark.skipif(sys.platform != "win32", reason="it needs a Windows console")
def test_a_case_is_typed_left_resumed_and_saved_in_a_console():
    in_a_console(
        ("", "Convert"),
        ("accumulator\r", "needed answers"),
        ([*"\r4 L", DOWN, *"2000\r"], "> Max pressure"),
        ([F10], ""),
    )
    in_a_console(("", "Resume"), ("\r", "> Max pressure"), ([*"3000", F5], "FIT "), ([F2, "\r"], "Saved"), ([F10], ""))
    answers = tomllib.loads(Path("accumulator.toml").read_text("utf-8"))["answers"]
    assert answers == {"delivered_volume": "4 L", "min_pressure": "2000 psig", "max_pressure": "3000 psig"}
