"""The wizard's pages, driven with no terminal, and its golden screens."""

import os
import random
from pathlib import Path

import pytest
from rich.cells import cell_len

from hydrowiz.ui import rows
from hydrowiz.ui.workspace import Workspace
from tests.support import toy
from tests.support.helpers import ROOT, SAMPLES, SESSIONS, pick, run
from tests.support.terminal import (
    CATALOGS,
    DELETE,
    DOWN,
    ESC,
    FIND,
    GUIDE,
    GUIDE_STEPS,
    PAGE_DOWN,
    REPORT,
    RESULTS,
    REVIEW,
    RIGHT,
    SAVE,
    UNDO,
    UNITS,
    UP,
    VALVE,
)
from tests.support.user import User

TO_PRESSURES = PAGE_DOWN + "".join(GUIDE_STEPS[:3])
PRESSURES = "100\r\r100\r"
TO_SECTIONS = f"water\r{PAGE_DOWN * 2}\r3\r\r150\r\r\ryes\r\r4\r\r400\r"

# Each walk is a start, and then the keys that lead to each of its screens.
WALKS = {
    "valve": (None, {"start": "", "needed": "2\r" + VALVE[:-2], "result": "\r\r", "models": "2", "plots": "3"}),
    "sheets": (SAMPLES / "surge_us.toml", {"working": "4", "install": "6", "help": "1?"}),
    "guide": ("surge", {"pressures": TO_PRESSURES + PRESSURES, "review": REVIEW}),
    "sections": ("surge", {"sections": TO_SECTIONS, "table": "\r\ryes\r\r6\r\r", "refusal": "1,200 m\r"}),
    "transfer": ("transfer", {"fittings": "propane\r40\r100\r40\r\r2\r9\rglobe\r\rstr"}),
    "precharge": ("precharge", {"precharge": "\r90 bar\r40 C\r20 C\r80 bar\r\r"}),
}


@pytest.mark.parametrize("walk", WALKS)
def test_golden_screens(walk):
    start, screens = WALKS[walk]
    user = User(start)
    for name, keys in screens.items():
        screen, path = user.type(keys), ROOT / "tests" / "ui" / "screens" / f"{name}.txt"
        if os.environ.get("UPDATE_SCREENS"):
            path.write_text(screen, "utf-8")
        assert screen == path.read_text("utf-8")


def test_the_pick_keeps_its_star_in_ascii():
    user = User("surge", ascii_only=True)
    assert "* 16" in user.type(VALVE)


SLOW = "What if", "Cures"  # tabs that search, and have tests of their own
ONE_OF_EACH = {path.stem.split("_")[0]: path for path in SESSIONS if not path.stem.startswith(("guide", "system"))}


@pytest.mark.parametrize("path", ONE_OF_EACH.values(), ids=list(ONE_OF_EACH))
def test_every_page_of_an_application_fits_80_columns_and_has_an_ascii_form(path):
    user = User(path, ascii_only=True)
    screens = [user.type(str(tab)) for tab, title in enumerate(user.app.screen.titles, 1) if title not in SLOW]
    steps = len(user.workspace.editor.application.steps)
    screens += [user.type(keys) for keys in (ESC, *[PAGE_DOWN] * steps)]
    assert max(cell_len(line) for screen in screens for line in screen.splitlines()) <= 80
    assert not any("hydrowiz failed" in screen for screen in screens)
    assert all("F1 help" in screen.splitlines()[-1] and "F10 quit" in screen.splitlines()[-1] for screen in screens)
    assert "".join(screens).isascii() and "??" not in "".join(screens)


def test_the_status_line_follows_each_key():
    user = User("surge")
    assert "Model 18" in user.type(TO_PRESSURES + PRESSURES).splitlines()[-3]
    assert "to mend" in user.type("1").splitlines()[-3]
    assert "2 × Model 18" in user.type("40").splitlines()[-3]


def test_what_is_typed_after_a_refusal_replaces_the_text_or_mends_it():
    for keys, length in (("1200", "1200 m"), ("\x7f\x7f\x7f5", "1,5 m"), (" ft", "1,200 ft")):
        user = User("surge", "metric")
        assert "could be 1200 m or 1.2 m" in user.type("water\r\r100\r1,200\r")
        user.type(keys + "\r")
        assert user.answers["pipes.1.length"] == length


def test_enter_never_chooses_among_several_options():
    user = User("surge")
    assert "could be: propane; propylene glycol 20%" in user.type("prop\r")
    user.type("prop" + RIGHT + "\r")
    assert user.answers == {"fluid": "propane"}


def test_switching_units_changes_nothing_typed_even_half_way():
    user = User("surge")
    user.type(TO_PRESSURES + "100" + UNITS + "\r\r")
    assert "10.34 barg" in user.type("100 psi\r")
    assert user.answers["line_pressure"] == "100 psig"


def test_going_back_and_changing_sides_loses_nothing_and_saves_only_what_applies():
    user = User("surge")
    user.type(TO_PRESSURES + PRESSURES + ESC + "flow\r1000\r" + SAVE + "a\r")
    assert "velocity =" not in Path("a.toml").read_text("utf-8").partition("[answers]")[2]
    assert "7.7 ft/s" in user.type(UP + UP + "velocity\r")


def test_a_section_is_removed_and_the_next_takes_its_place():
    user = User("surge")
    user.type(TO_SECTIONS + "\r\rremove 1\r")
    assert user.answers == {"fluid": "water", "pipes.1.size": "4", "pipes.1.length": "400 ft"}


def test_the_review_jumps_to_an_answer_and_back():
    user = User("surge")
    user.type(GUIDE[:-1] + DOWN * 2 + "\r80\r")
    assert (user.workspace.editor.place, user.answers["temperature"]) == ("review", "80 degF")


def test_the_second_model_is_adopted_through_to_the_order_and_the_saved_session():
    user = User("surge")
    assert "FIT 1 × Model 16" in user.type(VALVE)
    assert "FIT 1 × Model 17" in user.type(DOWN + "\r")
    assert "Model 17" in user.type("3").partition("Pressure at the valve")[2]
    user.type(f"{REPORT}r.txt\r{SAVE}a\r")
    assert "Model 17" in Path("r.txt").read_text("utf-8").lower().partition("request for quotation")[2].title()
    assert pick(run("replay", "a.toml", "--format", "json").cases[0]) == ("17", 1)
    assert "FIT 1 × Model 16" in user.type("1u")
    assert "model" not in user.answers


def test_enter_takes_the_model_under_the_cursor_however_the_table_is_sorted():
    user = User("surge")
    screen = user.type(VALVE + "2s")
    lines = [line.strip("│★ ").split("  ") for line in screen.splitlines()[5:12]]
    models, peaks = zip(*([cell.strip() for cell in line if cell][:2] for line in lines), strict=True)
    assert list(peaks) == sorted(peaks, key=float)
    user.type(DOWN + "\r")
    assert user.answers["model"] == models[1].rpartition("× ")[2]


def test_limits_and_the_tag_are_each_a_key_away():
    user = User("surge")
    assert "echarge under" not in user.type(VALVE)
    assert "echarge under" in user.type("l")
    assert "surge-tag.pdf" in user.type("t")
    user.type("t.html\r")
    assert "Model 16" in Path("t.html").read_text("utf-8")


def test_the_palette_finds_a_question_a_command_and_an_application_in_one_burst():
    user = User("surge")
    user.type(f"water{FIND}max surge\r90\r{FIND}save\ra\r{FIND}zzz\r{ESC}{FIND}boos\r12\r")
    assert 'max_pressure = "90 psig"' in Path("a.toml").read_text("utf-8")
    assert (user.workspace.editor.application.name, user.answers) == ("booster", {"flow": "12 gpm"})


def test_help_explains_only_the_words_on_the_screen_and_a_question_mark_can_be_typed():
    user = User("surge")
    screen = user.type(VALVE + "?", (80, 60))
    assert ("Return orifice" in screen, "NPSH" in screen, "Ctrl+D" in screen) == (True, False, True)
    user.type(ESC)
    user.go("tag")
    user.type("V?\r")
    assert user.answers["tag"] == "V?"


def test_an_assumed_answer_is_marked_and_saved_but_is_no_work_to_resume():
    user = User("trip", size=(80, 30))
    assert "assumed" in next(line for line in user.type("").splitlines() if "1780" in line)
    assert "1780" not in user.type(UNITS)
    user.type(UNITS + ESC)
    assert Workspace().store.drafts() == []
    user.type(f"3\r{SAVE}a\r")
    assert "1780 rpm" in Path("a.toml").read_text("utf-8")


def test_a_bare_metric_flow_takes_the_unit_beside_its_field_even_half_typed():
    user = User("surge", "metric")
    assert "m³/h" in user.type("water\r\r100\r160\r")
    user.type("32")
    assert user.workspace.editor.case["flow"] == pytest.approx(32 / 3600)


def test_arrows_move_in_a_list_of_options_and_only_enter_takes_one():
    user = User("diagnose")
    symptoms = list(rows.explained_options(user.workspace.editor, rows.row_at(user.workspace.editor)))
    user.type(DOWN * 3 + UP)
    assert (user.answers, user.workspace.editor.place) == ({}, "symptom")
    user.type("\r")
    assert user.answers == {"symptom": symptoms[1]}


def test_a_line_of_a_table_is_opened_edited_removed_and_brought_back():
    user = User("surge")
    user.go("pipes.1.size")
    screen = user.type("\x1b[200~Pipe size\tLength\r" + "".join(f"4\t{n}\r" for n in range(101, 125)) + "\x1b[201~")
    assert sum("Section" in line for line in screen.splitlines()) >= 10
    user.type(UP * 2 + "\r\r\r\r77\r")
    assert user.answers["pipes.23.length"] == "77 ft"
    user.type(UP * 5 + DELETE)
    assert (user.answers["pipes.22.length"], user.workspace.editor.counts["pipes"]) == ("77 ft", 23)
    user.type(UNDO)
    assert user.answers["pipes.22.length"] == "122 ft"


def test_going_to_the_next_needed_answer_is_no_error():
    screen = User("surge").type("water" + RESULTS)
    assert ("> Pipe size" in screen, "!" in screen) == (True, False)


def test_what_if_names_a_valve_that_needs_no_vessel():
    words = User(SAMPLES / "guide_surge.toml").type("5", (80, 200))
    stroke = words.partition("Gate")[2].split()[0]
    text = (SAMPLES / "guide_surge.toml").read_text("utf-8")
    for factor, status in ((1, "not_needed"), (0.8, "ok")):
        Path("a.toml").write_text(
            text.replace("[answers]", f"[answers]\nvalve_stroke_time = {float(stroke) * factor}"), "utf-8"
        )
        assert run("replay", "a.toml", "--format", "json").cases[0]["status"] == status


def test_checking_an_installed_unit_insists_on_its_model():
    user = User()
    screen = user.type("check\r\r" + TO_PRESSURES + PRESSURES + RESULTS)
    assert "Give the installed model" in screen
    assert "Model 18" not in screen
    screen = user.type("17\r" + RESULTS, (80, 60))
    assert ("DOES NOT HOLD" in screen, "Model 17 fails" in screen) == (True, True)


def test_a_result_links_to_its_own_gauge_check_which_keeps_its_answers_and_has_its_own_file_name():
    user = User(SAMPLES / "guide_surge.toml")
    key = "ghij"[[link.application for link in user.workspace.editor.outcome.result.links].index("precharge")]
    assert "carried over" in user.type(key)
    user.go("charging_temperature")
    assert "Bleed" in user.type("60\r130\r" + RESULTS).title()
    assert "Model 18" in user.type(ESC)
    assert "Bleed" in user.type(key + RESULTS).title()
    assert "SV-101-precharge.toml" in user.type(SAVE)


def test_it_asks_before_overwriting_comments_or_another_hands_changes():
    path = Path("a.toml")
    path.write_text("# mine\n" + (SAMPLES / "guide_surge.toml").read_text("utf-8"), "utf-8")
    user = User(path)
    assert "has comments" in user.type(SAVE + "\r")
    assert "Saved a.toml" in user.type("y")
    assert Path("a.toml.bak").read_text("utf-8").startswith("# mine")
    assert "Saved a.toml" in user.type(SAVE + "\r")
    path.write_text("theirs")
    assert "has changed since" in user.type(SAVE + "\r")
    user.type("n")
    assert path.read_text() == "theirs"


def test_a_read_only_file_stays_whole_and_another_place_is_offered(monkeypatch):
    Path("locked").mkdir()
    Path("locked/a.toml").write_text("old")
    access = os.access
    monkeypatch.setattr(os, "access", lambda path, mode: "locked" not in str(path) and access(path, mode))
    user = User("surge")
    assert "read-only" in user.type("water" + SAVE + "locked/a\ry")
    assert "Saved" in user.type("\r")
    assert (Path("locked/a.toml").read_text(), (Path.home() / "a.toml").exists()) == ("old", True)


def test_the_report_and_catalog_keys():
    user = User(SAMPLES / "surge_us.toml")
    assert "cannot be written as .docx" in user.type(REPORT + "r.docx\r")
    user.type("r.html\r")
    assert "Model 17" in Path("r.html").read_text("utf-8")
    assert "Model EXB-150" in user.type(f"{CATALOGS}{SAMPLES / 'example_catalog.csv'}\r")
    user.type(SAVE + "own\r")
    assert pick(run("replay", "own.toml", "--format", "json").cases[0]) == ("EXB-150", 1)


def test_a_pick_that_differs_from_the_saved_one_is_pointed_out():
    screen = User().type(f"{CATALOGS}{SAMPLES / 'example_catalog.csv'}\ropen\r{SAMPLES / 'surge_us.toml'}\r")
    assert "not the pick that was saved" in screen
    assert "unsaved" in screen


def test_the_start_screen_opens_a_row_and_converts():
    assert "Surge · SV-102" in User().type(f"open\r{SAMPLES / 'plant.csv'}\rsv-102\r")
    assert "= 11.3557 bara" in User().type("conv\r150 psig to bara")


def test_how_a_list_was_read_is_said_with_its_result():
    Path("a.csv").write_text("application,tag,NPS\npipe,P-1,2\n")
    assert "'NPS'" in User().type("open\ra.csv\rP-1\r", (80, 50)).partition("In reading the files")[2]


def test_a_wide_terminal_shows_the_result_beside_the_questions():
    assert "╮ ╭─ FIT 1 × Model 16" in (user := User("surge", size=(140, 40))).type(VALVE[:-2])
    assert "1.5 × line pressure" in user.type("")
    assert "Pressure at the valve" in user.type("\r\r").splitlines()[2]


KEYS = [
    *"0123456789\r\r\r\r\r\r\t\x7f ynwgkabuh[/]é",
    ESC,
    UP,
    DOWN,
    RIGHT,
    "\x1b[6~",
    UNITS,
    RESULTS,
    "\x07",
    FIND,
    REVIEW,
    DELETE,
    "100\r",
    "4\r",
    "\x1a",
    "\x1b[200~4\t100\r3\t50\x1b[201~",
    *(f"\x1b[<{button};{x};{y}M" for button, x, y in ((0, 12, 2), (0, 30, 2), (0, 9, 6), (0, 9, 10), (65, 9, 9))),
]


@pytest.mark.parametrize("name", ["thermal_us", "accumulator_us", "transfer_us"])
def test_no_run_of_keys_breaks_it(name):
    dice, user = random.Random(name), User(SAMPLES / f"{name}.toml", is_themed=True)
    for _ in range(int(os.environ.get("HYDROWIZ_BURSTS", 10))):
        size = dice.choice([(80, 24), (80, 24), (150, 50), (30, 8), (45, 12), (5, 3)])
        assert "hydrowiz failed" not in user.type("".join(dice.choices(KEYS, k=8)), size)


def test_typing_goes_on_in_the_same_number_after_a_switch_of_units():
    for keys, length in ((f"1{UNITS}200", "1200 ft"), (f"12{UNITS}{UNITS}00", "1200 ft"), (f"15{UNITS}\x7f2", "12 ft")):
        user = User("surge")
        user.type(f"wat{UNITS}er{UNITS}\r\r8\r{keys}\r")
        assert user.answers.items() >= {"fluid": "water", "pipes.1.size": "8", "pipes.1.length": length}.items()


@pytest.mark.parametrize("keys", ["32\r" + UNITS, "32" + UNITS + UNITS, "32,0" + DOWN + UNITS + UP])
def test_an_ambiguous_size_stays_refused_in_other_units(keys):
    user = User("pipe", "metric")
    assert "could be DN32 or NPS 32" in user.type("\r" + keys + "\r")
    assert not user.workspace.editor.complete
    assert "1 1/4 in" in user.type("DN32\r")


def test_an_ambiguous_size_stays_refused_when_its_session_is_opened_in_other_units():
    Path("a.toml").write_text('application = "pipe"\nunits = "metric"\n[answers]\nsize = 32')
    assert "could be DN32 or NPS 32" in User(Path("a.toml"), "us").type("\r")


def test_arrows_choose_after_a_refusal():
    user = User("surge")
    user.type("watr\r" + RIGHT + "\r")
    assert user.answers == {"fluid": "water"}


def test_a_section_added_from_the_review_is_asked_for_in_full():
    user = User("surge")
    user.type(GUIDE[:-1] + DOWN * 8 + "\r" + DOWN * 5 + "y\r\r10\r300\r")
    assert (user.workspace.editor.place, user.answers["pipes.2.length"]) == ("review", "300 ft")


def test_drafts_fold_into_one_row_and_each_can_be_resumed():
    for size in (1, 2, 3, 4, 5, 6, 8):
        workspace = Workspace()
        workspace.begin_named("pipe")
        workspace.editor.set("size", f"{size}x")
        workspace.close()
    user = User()
    assert (user.type("").count("Resume"), "and 6 more" in user.type("")) == (1, True)
    assert user.type("\r").partition("Unfinished work")[2].count("1 answer") == 7
    assert "and 5 more" in user.type(DELETE + "y")
    user.type("\r6\r")
    assert len(user.answers) == 1


@pytest.mark.parametrize("keys", ["300 m3/h\r", "velocity\r300 m3/h\r"], ids=["at the choice", "in the other field"])
def test_a_value_of_the_other_sides_kind_makes_the_choice(keys):
    user = User("surge")
    user.go("flow_by")
    user.type(keys)
    assert (user.answers, user.workspace.editor.case["flow"]) == ({"flow": "300 m3/h"}, pytest.approx(300 / 3600))


def test_a_bare_number_makes_no_choice():
    user = User("surge")
    user.go("flow_by")
    assert "is not offered" in user.type("300\r")


def test_the_sketch_follows_the_typing_and_marks_the_part_in_question(monkeypatch):
    toy.register(monkeypatch)
    user = User("toy")
    assert "═[40 ft]═" in user.type("40")
    screen = user.go("limit")
    assert ("═ 40 ft ═" in screen, "[valve]" in screen) == (True, True)
    assert "═" not in user.type("", (80, 16))
