"""A map tells its faults apart without color, and a name stays text."""

import pytest

from hydrowiz.errors import printable
from hydrowiz.reports.paper.map_drawing import draw_map
from hydrowiz.reports.terminal.terminal_map import map_lines
from hydrowiz.results.map import Map, MapLink, MapPlace

LINKS = [MapLink((0, 0), (2, 0)), MapLink((2, 0), (4, 1), "high"), MapLink((2, 0), (4, -1), "low")]
PLACES = [
    MapPlace((2, 0), "device", "[red]x\x1b[2J"),
    MapPlace((0, 0), "tank", "水塔"),
    MapPlace((4, 1), "node", "n" * 90),
]


@pytest.mark.parametrize("to_scale", [True, False])
@pytest.mark.parametrize(("width", "ascii_only"), [(80, False), (40, True)])
def test_in_the_terminal(width, ascii_only, to_scale):
    lines = map_lines(Map("", LINKS, PLACES, to_scale), width, 16, ascii_only=ascii_only, fine=True)
    text = "\n".join(line.plain for line in lines)
    assert all(line.cell_len <= width for line in lines)
    assert text.index("###") < text.index("~~~") < text.index("## too high")
    assert "[red]x" in text
    assert "\x1b" not in text
    assert text.isascii() == ascii_only


def test_on_paper():
    drawing = draw_map(Map("", LINKS, PLACES), 500, printable)
    assert len({(path.pen.width, tuple(path.pen.dashes)) for path in drawing.paths[:3]}) == 3
    assert all(0 <= x <= 500 and 0 <= y <= drawing.height for path in drawing.paths for x, y in path.points)
    assert "水塔" in [label.text for label in drawing.labels]
