"""Pasted text is never keys; rows fill a Repeat; and the mouse does what the keys do."""

from pathlib import Path

import pytest

from hydrowiz.ui.screen.keys import Click, Decoder, Paste, Wheel
from tests.support import toy
from tests.support.helpers import SAMPLES
from tests.support.terminal import DOWN, PAGE_DOWN, RESULTS, REVIEW, TAB, UNDO, VALVE, Terminal
from tests.support.user import User

ADDRESS = "Acme Works\r12 Mill Lane\rSpringfield\rOH 45501"


@pytest.fixture(autouse=True)
def _toy(monkeypatch):
    toy.register(monkeypatch)


def pasted(text):
    return f"\x1b[200~{text}\x1b[201~"


def at(key, application="toy"):
    user = User(application)
    user.workspace.editor.revealed.add(key)
    user.go(key)
    return user


@pytest.mark.parametrize(
    ("key", "expected"), [("address", ADDRESS.replace("\r", "\n")), ("customer", ADDRESS.replace("\r", ", "))]
)
def test_a_pasted_address_stays_in_its_field(key, expected):
    user = at(key)
    user.type(pasted(ADDRESS + "\r"))
    assert (user.answers, user.workspace.editor.place) == ({key: expected}, key)


def test_an_address_stays_whole_on_a_terminal_that_does_not_mark_a_paste():
    user = at("address")
    user.send([Decoder().feed(ADDRESS.encode())])
    assert user.answers == {"address": ADDRESS.replace("\r", "\n")}


def test_pasted_text_never_runs_as_keys():
    user = at("notes")
    user.type(pasted("one\r\r\rn\x18\x0f\x1b[21~two"))
    assert (user.answers, user.app.is_done) == ({"notes": "one\n\n\nntwo"}, False)
    assert "no field here" in User(SAMPLES / "pipe_us.toml").type(pasted("n"))


def test_two_pasted_numbers_are_not_run_together():
    user = at("limit")
    assert "Nothing was pasted" in user.type(pasted("1\r200"))
    assert "1,200 ft" in user.type(pasted("1200\r"))


@pytest.mark.parametrize(
    "rows",
    [
        "0 m\t2,5 m\r\n100 m\t7 m\r\n",
        "Height [m]\tRemark\tchainage (m)\r2,5\tpump\t0\r\r7\t\t100",
        "chainage (m);height (m)\n0;2,5\n100;7",
        'chainage (m),height (m)\n0,"2,5"\n100,7',
    ],
)
def test_rows_pasted_at_a_choice_fill_its_repeat_and_can_be_undone(rows):
    user = at("ground")
    assert "Pasted 2 points" in user.type(pasted(rows))
    assert [(point["chainage"], point["height"]) for point in user.workspace.editor.case.copies("points")] == [
        (0, 2.5),
        (100, 7),
    ]
    user.type(UNDO)
    assert user.answers == {}


@pytest.mark.parametrize(
    "rows",
    [
        "chainage (m)\theight (ft)\r0,0\t10,146\r1.200\t7",
        "chainage (m)\theight (ft)\r0.0\t10.146\r1,200\t7",
    ],
)
def test_the_decimal_mark_that_one_pasted_cell_proves_holds_for_all(rows):
    user = at("ground")
    user.type(pasted(rows))
    first, second = user.workspace.editor.case.copies("points")
    assert (first["height"], second["chainage"]) == pytest.approx((10.146 * 0.3048, 1200))


@pytest.mark.parametrize("other_row", ['1.5"\t80', "2\t1.5 or so"])
def test_neither_a_size_nor_a_remark_settles_a_pasted_number(other_row):
    user = at("pipes.1.size", "surge")
    user.type(pasted(f"Pipe size\tLength (m)\r2\t1,200\r{other_row}"))
    assert user.workspace.editor.case.entry("pipes.1.length").fault.code == "ambiguous_number"


def test_a_column_fills_down_from_the_caret_and_bad_tables_change_nothing():
    user = User("toy")
    user.type(pasted("1\r2") + pasted("3\tlast\r4"))
    expected = {f"legs.{n}.run": f"{n} ft" for n in (1, 2, 3, 4)} | {"legs.3.note": "last"}
    assert user.answers == expected
    assert "the limit is 5" in user.type(pasted("5\r6"))
    assert "a row has 3 cells" in user.type(pasted("5\ta\tb"))
    assert user.answers == expected


def test_pipe_sections_are_pasted_with_the_names_that_people_use():
    user = at("pipes.1.size", "surge")
    user.type(pasted("Pipe size\tLength (m)\r3\t40\r4\t80"))
    assert user.answers == {
        "pipes.1.size": "3",
        "pipes.1.length": "40 m",
        "pipes.2.size": "4",
        "pipes.2.length": "80 m",
    }


def test_a_long_profile_is_pasted_edited_and_reviewed():
    user = User("toy")
    user.type(PAGE_DOWN + "5\r\r\r\r" + pasted("".join(f"{n}\t{n % 50}\r" for n in range(2000))))
    assert "Point 1234" in user.type("edit 1234\r")
    assert "Top    99 ft" in user.type(TAB + "99" + RESULTS)
    assert "2,000" in user.type(REVIEW)


def test_a_paste_and_a_click_survive_any_split():
    data = (pasted("é\r\n\x1b") + "\x1b[<0;12;3M\x1b[<0;12;3m\x1b[<65;1;1M\x1b[M !#\x1b[M#!#x").encode()
    for cut in range(len(data)):
        decoder = Decoder()
        assert decoder.feed(data[:cut]) + decoder.feed(data[cut:]) == [
            Paste("é\n"),
            Click(11, 2),
            Wheel(1),
            Click(0, 2),
            "x",
        ]


def click(user, words):
    y, line = next((y, line) for y, line in enumerate(user.type("").splitlines()) if words in line)
    return user.type(f"\x1b[<0;{line.index(words) + 1};{y + 1}M")


def test_clicks_lead_from_the_start_to_a_cured_result():
    user = User()
    click(user, "For the tests")
    user.type("20")
    click(user, "Legs")
    assert "> Limit" in click(user, "Limit")
    user.type("10")
    click(user, "Ground")
    assert "Point 2" in click(user, "typed")
    click(user, "Ground     ")
    click(user, "flat")
    click(user, "Review")
    click(user, "Run")
    assert "> Run" in click(user, "Run")
    assert "DOES NOT HOLD" in click(user, "F5 result")
    click(user, "A limit of")
    assert "RESULT" in click(user, "A limit of")
    assert "leg" in click(user, "Plots")


def test_a_second_click_adopts_a_model_and_the_wheel_scrolls():
    user = User("surge")
    user.type(VALVE)
    click(user, "  17  ")
    assert "model" not in user.answers
    assert "FIT 1 × Model 17" in click(user, "  17  ")
    before = user.type("4").splitlines()
    assert user.type("\x1b[<65;9;9M").splitlines()[2][:70] == before[5][:70]


def test_a_path_is_completed_and_its_columns_are_offered():
    Path("logs").mkdir()
    Path("logs/survey.csv").write_text("old,new\n1,3\n")
    Path("logs/survey.doc").touch()
    user = at("ground")
    assert "1 heights" in user.type("file\rl" + TAB + TAB)
    assert user.answers == {"survey": "logs/survey.csv"}
    assert "old  new" in user.type(DOWN)


@pytest.mark.parametrize("flags", [(), ("--plain",)], ids=["screen", "plain"])
def test_an_address_pasted_at_a_real_terminal(tmp_path, flags):
    (tmp_path / "a.toml").write_text(
        'application = "accumulator"\n[project]\naddress = "'
        + "x" * 300
        + '"\n[answers]\ndelivered_volume = 9\nmin_pressure = 100\nmax_pressure = 200'
    )
    with Terminal(tmp_path, "open", "a.toml", *flags) as terminal:
        terminal.wait_for("Address")
        terminal.type((ADDRESS if flags else pasted(ADDRESS)), "OH 45501")
        terminal.type("\r", "4 lines")
        assert (b"\x1b[?1003h" in terminal.raw, b"\x1b[?1000h" in terminal.raw) == (False, not flags)


def test_a_bare_number_among_pasted_metres_is_refused():
    user = at("ground")
    assert "Nothing was pasted. Row 2" in user.type(pasted("0\t48 m\r100\t52"))
    assert user.answers == {}
