"""The faults of slow links and odd consoles, each on a real pty."""

import re
import shutil
import subprocess
import time
import tomllib

import pytest
from pytest import approx

from hydrowiz import calc
from scripts.make_plant_list import csv_text
from tests.support.helpers import GUIDE_SURGE, pick, run, values
from tests.support.terminal import (
    DOWN,
    ESC,
    GUIDE,
    GUIDE_STEPS,
    HYDROWIZ,
    PAGE_DOWN,
    PLAIN_GUIDE,
    QUIT,
    REPORT,
    RESULTS,
    SAVE,
    TAB,
    UP,
    VALVE,
    Terminal,
)


def saved(path):
    return tomllib.loads(path.read_text("utf-8"))


def is_the_guides_example(path):
    (result,) = run("replay", path, "--check", "--format", "json").cases
    assert (pick(result), result["changes"], result["tag"]) == (("18", 1), [], "SV-101")
    assert values(result) == approx(values(calc("surge", GUIDE_SURGE)))


def finish_the_guide(terminal):
    terminal.wait_for("Pipes bang")
    terminal.type("surge\r" + PAGE_DOWN, "Step 1")
    for keys, shows in zip(GUIDE_STEPS, [*(f"{n} of 6" for n in range(2, 7)), "Show the", "To spare"], strict=True):
        terminal.type(keys, shows)
    terminal.type("3", "Pressure at the valve")
    terminal.type(SAVE, "SV-101.toml")
    terminal.type("\r", "Saved SV-101.toml")
    terminal.send(QUIT)
    assert terminal.wait_for_exit() == 0


@pytest.mark.parametrize(("term", "lang"), [("xterm-256color", "C.UTF-8"), ("linux", "C.UTF-8"), ("vt100", "C")])
def test_the_guides_example_is_typed_saved_and_replayed(tmp_path, term, lang):
    with Terminal(tmp_path, TERM=term, LANG=lang) as terminal:
        finish_the_guide(terminal)
    is_the_guides_example(tmp_path / "SV-101.toml")
    assert terminal.raw.isascii() == (lang == "C")


def test_a_new_user_has_a_result_in_under_25_keys_and_then_orders_the_second_model_in_one_burst(tmp_path):
    keys = f"2\r{VALVE}"
    assert len(keys) < 25
    with Terminal(tmp_path) as terminal:
        terminal.wait_for("Pipes bang")
        terminal.type(keys, "Enter use this one")
        terminal.wait_for("FIT 1 × Model 16")
        terminal.send(f"{SAVE}a\r{DOWN}\r{REPORT}order.txt\r{SAVE}b\r{QUIT}")
        assert terminal.wait_for_exit() == 0
    assert [saved(tmp_path / name)["result"]["model"] for name in ("a.toml", "b.toml")] == ["16", "17"]
    assert "Model 17" in (tmp_path / "order.txt").read_text("utf-8")


def test_the_same_on_a_dumb_terminal(tmp_path):
    with Terminal(tmp_path, TERM="dumb") as terminal:
        terminal.wait_for("Choose:")
        terminal.type(f"surge\r{PLAIN_GUIDE}", "Next:")
        terminal.send("plots\rsave\r\rquit\r")
        assert terminal.wait_for_exit() == 0
    is_the_guides_example(tmp_path / "SV-101.toml")
    assert b"Model 18" in terminal.raw
    assert b"\x1b" not in terminal.raw


@pytest.mark.skipif(not shutil.which("tmux"), reason="tmux is not installed")
def test_the_same_under_tmux(tmp_path):
    tmux = ("tmux", "-S", "socket", "-f", "/dev/null")
    try:
        with Terminal(tmp_path, command=(*tmux, "new-session", *HYDROWIZ), size=(80, 25)) as terminal:
            finish_the_guide(terminal)
    finally:
        subprocess.run([*tmux, "kill-server"], capture_output=True)
    is_the_guides_example(tmp_path / "SV-101.toml")


def test_a_propane_delivery_truck(tmp_path):
    with Terminal(tmp_path) as terminal:
        terminal.wait_for("Pipes bang")
        terminal.type(f"transfer\r{PAGE_DOWN}propane\r40\r100\r\r", ": Duty")
        terminal.type("delivery\r40\rno\r1800\r\r\r\r", ": Inlet")
        terminal.type("\r3\r2\r9\rexcess 3\r\r", "204 ft of pipe in all")
        terminal.type("globe\r\relbow 90\r\rstrainer line\r\r", "292 ft of pipe in all")
        terminal.type("\r\r\r1.5\r1.5; 1\r1\r100\rmodern\r", "line 69.2 psi")
        terminal.type(RESULTS, "Working")
        terminal.settle()
        assert all(words in terminal.text for words in ("MC-3", "1,800 rpm", "7.5 hp", "WW-112"))


def test_a_whole_session_in_one_burst_is_the_same_as_typed_slowly(tmp_path):
    keys = f"surge\r{GUIDE}{SAVE}\r{QUIT}".replace("100\r\r100\r", f"100{TAB}{TAB}100{TAB}")
    for name, size in (("burst", len(keys)), ("slow", 1)):
        (tmp_path / name).mkdir()
        with Terminal(tmp_path / name) as terminal:
            terminal.wait_for("Pipes bang")
            for start in range(0, len(keys), size):
                terminal.send(keys[start : start + size])
                terminal.read(0.03)
            assert terminal.wait_for_exit() == 0
    assert saved(tmp_path / "burst/SV-101.toml") == saved(tmp_path / "slow/SV-101.toml")
    is_the_guides_example(tmp_path / "burst/SV-101.toml")


@pytest.fixture
def pipe(tmp_path):
    with Terminal(tmp_path, "pipe") as terminal:
        terminal.wait_for("Pipe size")
        terminal.type("\r", "> Pipe size")
        yield terminal


def test_commas_and_fractions_reach_our_own_reader(pipe):
    pipe.type("1 1/2\r\r1,5\r", "1.5 ft = 0.4572 m")
    assert "1 1/2 in = DN40" in pipe.text


def test_an_arrow_split_by_lag_is_no_escape(pipe):
    pipe.type("2\r", "> Schedule")
    pipe.send(UP[0])
    time.sleep(0.05)
    pipe.send(UP[1])
    time.sleep(0.6)
    pipe.type(UP[2], "> Pipe size")
    pipe.type(ESC, "Pipes bang")


def test_a_latin_1_byte_is_read(pipe):
    pipe.type(b"2\r\r\r\r\r20 \xb0C\r", "68 °F = 20 °C")


def test_markup_is_only_text(pipe):
    pipe.type("[/][m][red]\r", "'[/][m][red]' is no pipe size")


def test_ctrl_c_quits_and_restores_the_terminal(pipe):
    pipe.send("2\r\x03")
    assert pipe.wait_for_exit() == 0
    assert b"\x1b[?1049l" in pipe.raw
    assert not pipe.screen.cursor.hidden


def test_nothing_is_sent_when_idle(pipe):
    pipe.type("2", "DN50")
    pipe.settle(1)
    assert pipe.read(1.5) == 0


def test_resizing_keeps_the_text(pipe):
    pipe.type("1 1/", "1 1/")
    pipe.resize(20, 5)
    pipe.wait_for("Too small")
    pipe.resize(140, 40)
    pipe.type("2", "DN40")
    pipe.wait_for("1.61 in")
    pipe.wait_for("F10 quit")
    assert "F10 quit" in pipe.screen.display[39]


def test_a_small_terminal_completes_the_example(tmp_path):
    with Terminal(tmp_path, "surge", size=(48, 14)) as terminal:
        terminal.wait_for("Fluid")
        terminal.type(GUIDE, "Model 18")


@pytest.mark.parametrize("variables", [{"TERM": "xterm"}, {"NO_COLOR": "1"}], ids=["16 colors", "no color"])
def test_every_field_shows_without_fine_colors(tmp_path, variables):
    with Terminal(tmp_path, **variables) as terminal:
        terminal.wait_for("Examples")
        terminal.settle()
        assert [y for y, row in terminal.screen.buffer.items() if row[20].reverse] == [3]
        terminal.type("2\r" + VALVE, "To spare")
        terminal.settle()
    cells = [cell for row in terminal.screen.buffer.values() for cell in row.values() if cell.data.strip()]
    allowed = {"default"} if "NO_COLOR" in variables else {"default", "cyan", "green", "brown", "red"}
    assert {cell.fg for cell in cells} <= allowed
    assert {cell.bg for cell in cells} == {"default"}
    assert any(cell.reverse for cell in terminal.screen.buffer[1].values()) and "★ 16" in terminal.text


def test_ascii_sends_no_high_byte_even_in_plots_and_names(tmp_path):
    with Terminal(tmp_path, "surge", "--ascii") as terminal:
        terminal.wait_for("Fluid")
        terminal.type(GUIDE.replace("SV-101", "Süd") + "3", "Pressure at the valve")
        terminal.type("4", "Pipe dimensions")
    assert terminal.raw.isascii()


def test_a_long_list_shows_a_progress_bar(tmp_path):
    (tmp_path / "a.csv").write_text(csv_text(60), "utf-8")
    with Terminal(tmp_path, "replay", "a.csv", "-o", "b.csv") as terminal:
        assert terminal.wait_for_exit() < 2
    assert re.search(rb"\d+/60", terminal.raw)
