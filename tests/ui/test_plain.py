"""The line-by-line prompts, with piped answers."""

import re
import subprocess
import tomllib
from pathlib import Path

from tests.support.helpers import SAMPLES
from tests.support.terminal import HYDROWIZ, PLAIN_GUIDE, VALVE, environment


def piped(lines, *arguments):
    text = lines if isinstance(lines, bytes) else lines.replace("\r", "\n").encode()
    done = subprocess.run([*HYDROWIZ, *arguments], input=text, capture_output=True, env=environment(Path.cwd()))
    assert done.returncode == 0
    assert b"Traceback" not in done.stderr
    return done.stdout.decode()


def test_defaults_show_with_their_rules_and_every_sheet_is_there():
    out = piped(PLAIN_GUIDE + "models\nplots\nworking\nwhat if\ninstall\nreport\nr.txt\n", "surge", "--ascii")
    for words in (
        "1.5 x line pressure) [150 psig]",
        "FIT 1 x Model 18",
        "Why not",
        "time, s",
        "Pressure factor",
        "Charging",
    ):
        assert words in out
    assert out.isascii()
    assert "Model 18" in Path("r.txt").read_text("utf-8")


def test_the_needed_answers_come_first_and_a_model_or_a_cure_is_chosen_by_name():
    out = piped(VALVE + "choose\n17\nlimits\ncures\ncure a\n", "surge")
    assert re.findall(r"FIT 1 × Model \d+", out)[:2] == ["FIT 1 × Model 16", "FIT 1 × Model 17"]
    assert ("Schedule" in out, "echarge under" in out, "(cure a)" in out) == (False, True, True)


def test_help_faults_going_back_units_and_saving():
    out = piped(b"pipe\n\n?\n7\n2\n<\n3\n\n:units\n30\n\n\n20 \xb0C\n:save\na\n")
    assert "The nominal size" in out
    assert "! '7' is no pipe size" in out
    tree = tomllib.loads(Path("a.toml").read_text("utf-8"))
    assert tree["units"] == "metric"
    assert tree["answers"].items() >= {"size": "3", "length": "30 m", "temperature": "20 °C"}.items()


def test_the_end_of_input_keeps_unfinished_work():
    piped("water\n\n4\n", "surge")
    assert "Length" in piped("resume\n").splitlines()[-1]


def test_open_shows_the_results_and_the_review_edits_them():
    out = piped("edit\n2\n80\n\n", "open", str(SAMPLES / "guide_surge.toml"))
    assert out.count("FIT 1 × Model 18") == 2
    assert "80 °F = 26.67 °C" in out


def test_the_start_menu_converts():
    assert "= 11.3557 bara" in piped("convert\n150 psig to bara\n")


def test_a_cure_is_applied_undone_and_compared():
    answers = "delivered_volume = 231\nmin_pressure = 2000\nmax_pressure = 3000\ninstalled_model = '11'"
    Path("a.toml").write_text(f'application = "accumulator"\n[answers]\n{answers}')
    out = piped("cure a\nundo\nkeep\n1\n1 in3\n\n", "open", "a.toml")
    assert re.findall("DOES NOT HOLD|FIT ", out)[:3] == ["DOES NOT HOLD", "FIT ", "DOES NOT HOLD"]
    assert "231 in³  1 in³" in out.partition("What differs")[2]
