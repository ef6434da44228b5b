"""The cells that are sent, checked in an independent terminal emulator against all that Textual wrote."""

import pyte
from hypothesis import given, settings
from hypothesis import strategies as st

from hydrowiz.ui.screen.repaint import Repainter

STYLES = st.sampled_from(["39;49", "1;39;49", "32;49", "7;39;49", "4;36;49", "1;38;5;81;48;5;24", "38;5;253;48;5;24"])
RUN = st.builds("\x1b[{}m{}\x1b[0m".format, STYLES, st.text("ab  ═", max_size=6) | st.just(" " * 11))
LINE = st.builds(
    lambda y, x, runs: f"\x1b[{y};{x}H{''.join(runs)}", st.integers(1, 2), st.integers(1, 6), st.lists(RUN, max_size=3)
)


def cells(text):
    screen = pyte.Screen(38, 2)
    pyte.Stream(screen).feed(text)
    every = (screen.buffer[y][x] for y in range(2) for x in range(38))
    return [cell if cell.data != " " or cell.reverse or cell.underscore else cell.bg for cell in every]


@settings(max_examples=60)
@given(st.lists(LINE, max_size=8), st.integers(1, 400), st.booleans())
def test_the_terminal_ends_up_showing_the_same_however_the_writes_are_cut(lines, size, erases):
    text, repainter = "".join(lines), Repainter(erases=erases)
    assert cells("".join(repainter.changes(text[at : at + size]) for at in range(0, len(text), size))) == cells(text)


def test_a_long_blank_is_erased_only_where_the_terminal_can():
    line = f"\x1b[1;1H\x1b[48;5;24m{' ' * 30}\x1b[0m"
    assert Repainter(erases=True).changes(line) == "\x1b[48;5;24m\x1b[1;1H\x1b[30X"
    assert Repainter().changes(line) == f"\x1b[48;5;24m\x1b[1;1H{' ' * 30}"


def test_a_wide_character_is_always_sent_and_so_is_what_replaces_it():
    repainter = Repainter()
    sent = [repainter.changes(f"\x1b[1;1H{words}") for words in ("abc", "水c", "水c", "abc")]
    assert sent == [f"\x1b[1;1H{words}" for words in ("abc", "水c", "水c", "abc")]


def test_one_changed_digit_costs_a_move_and_a_character_and_no_color_is_left_on():
    repainter = Repainter()
    repainter.changes("\x1b[1;1H\x1b[32mneeds 1,200 in³\x1b[0m")
    assert repainter.changes("\x1b[1;1H\x1b[32mneeds 1,300 in³\x1b[0m") == "\x1b[1;9H3"
    assert repainter.changes("\x1b[?1049l") == "\x1b[0m\x1b[?1049l"
