"""The cells that are sent between frames, checked in an independent terminal emulator."""

import pyte
from hypothesis import given
from hypothesis import strategies as st
from rich.segment import Segment

from hydrowiz.ui.screen.lines import ACCENT, BOLD, GOOD, PLAIN, REVERSE
from hydrowiz.ui.screen.repaint import changes

WIDTH = 24
LINES = st.lists(
    st.builds(
        Segment, st.text("ab  ═水", max_size=12), st.sampled_from([PLAIN, BOLD, GOOD, ACCENT, REVERSE]), st.none()
    ),
    max_size=4,
)
FRAMES = st.lists(LINES, min_size=2, max_size=2)


def looks(text, color, bold, reverse):
    return (text, color, bold, reverse) if text != " " or reverse else " "


@given(st.lists(FRAMES, min_size=1, max_size=4))
def test_the_terminal_ends_up_showing_the_last_frame(frames):
    screen, shown = pyte.Screen(WIDTH, 2), [[], []]
    for frame in frames:
        pyte.Stream(screen).feed("\x1b[?7l" + changes(shown, frame, WIDTH, color=True))
        shown = frame
    for y, line in enumerate(shown):
        cells = (screen.buffer[y][x] for x in range(WIDTH))
        assert [looks(cell.data, cell.fg, cell.bold, cell.reverse) for cell in cells if cell.data] == [
            looks(char, style.color.name if style.color else "default", bool(style.bold), bool(style.reverse))
            for text, style, _ in Segment.adjust_line_length(line, WIDTH, PLAIN)
            for char in text
        ]


def test_one_changed_digit_costs_a_move_and_a_character():
    assert changes([[Segment("needs 1,200 in³")]], [[Segment("needs 1,300 in³")]], 80, color=True) == "\x1b[1;9H3"
