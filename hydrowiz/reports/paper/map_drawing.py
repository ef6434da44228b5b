"""A Map as a vector drawing. Pipes that fail are thicker and have dashes of their own, so it prints in black too."""

from __future__ import annotations

from hydrowiz.reports.paper.lettering import ACCENT, ALARM, GOOD, GRAY, INK, WHITE, Style
from hydrowiz.reports.paper.shapes import Drawing, Label, Pen, Point, Polyline, Spell, arc, box, moved
from hydrowiz.results.map import FAULT_WORDS, PLACE_WORDS, Map

_PENS = {
    "": Pen(GRAY, 0.7),
    "high": Pen(ALARM, 2.4),
    "low": Pen(ACCENT, 2.4, (1.6, 1.6)),
    "both": Pen(ALARM, 3.2, (5, 1.6)),
}
_THIN = Pen(INK, 0.7)
_SYMBOLS = {
    "device": [
        Polyline(arc(0, 0, 5.5), Pen(WHITE, 0.7), GOOD),
        Polyline([(-3, 0), (3, 0)], Pen(WHITE, 1.4)),
        Polyline([(0, -3), (0, 3)], Pen(WHITE, 1.4)),
    ],
    "worst": [Polyline([(0, -8), (8, 0), (0, 8), (-8, 0), (0, -8)], Pen(INK, 1.1))],
    "pump": [Polyline(arc(0, 0, 4), _THIN, WHITE), Polyline([(-1.8, -2.6), (3, 0), (-1.8, 2.6)], None, INK)],
    "valve": [Polyline([(-4, -3), (4, 3), (4, -3), (-4, 3), (-4, -3)], _THIN, WHITE)],
    "tank": [Polyline(box(-4, -3.5, 4, 3.5), _THIN, WHITE), Polyline(box(-4, 0, 4, 3.5), None, GRAY)],
    "node": [Polyline(arc(0, 0, 1.5, steps=10), None, INK)],
}
_NAME, _STRESSED = Style(7, color=GRAY), Style(7.5, bold=True)
_SIDE, _TOP, _MOST_HEIGHT, _ROW_HEIGHT, _LONGEST_NAME, _REACH = 30, 20, 230, 34, 130, 8
_Box = tuple[float, float, float, float]


def draw_map(chart: Map, width: float, spell: Spell) -> Drawing:
    """The map over its legend. A name that has no room is left out."""
    fit, used = chart.fitted(width - 2 * _SIDE, _MOST_HEIGHT, _ROW_HEIGHT)

    def point(spot: Point) -> Point:
        x, y = fit(spot)
        return x + _SIDE, y + _TOP

    links = sorted(chart.links, key=lambda link: bool(link.fault))
    paths = [Polyline([point(link.start), point(link.end)], _PENS[link.fault]) for link in links]
    places = [(place, *point(place.spot)) for place in chart.places]
    paths += [path for place, x, y in reversed(places) for path in moved(_SYMBOLS[place.kind], x, y)]
    taken: list[_Box] = [(x - 4, y - 4, x + 4, y + 4) for _, x, y in places]
    labels = []
    for place, x, y in places:
        is_stressed = place.kind in ("device", "worst")
        style = _STRESSED if is_stressed else _NAME
        name = style.shorten(spell(place.name), _LONGEST_NAME)
        wide, reach = style.width(name), _REACH + 1 if is_stressed else _REACH - 3
        middle = min(max(x - wide / 2, 0), width - wide)
        for left, top in ((middle, y - reach - 9), (middle, y + reach), (x + reach, y - 9), (x - reach - wide, y - 9)):
            room = left - 1, top, left + wide + 1, top + 9
            if name and 0 <= left <= width - wide and not any(_overlap(room, other) for other in taken):
                taken.append(room)
                paths += [Polyline(box(*room), None, WHITE)] if is_stressed else []
                labels.append(Label(left, top + 7, name, style))
                break
    keys = [([Polyline([(-8, 0), (8, 0)], _PENS[fault])], FAULT_WORDS[fault]) for fault in chart.faults]
    kinds = {place.kind for place in chart.places}
    keys += [(_SYMBOLS[kind], words) for kind, words in PLACE_WORDS.items() if kind in kinds]
    x, y = 0.0, used + 2 * _TOP + 8
    for symbol, words in keys:
        if x + (wide := 21 + _NAME.width(words)) > width:
            x, y = 0.0, y + 16
        paths += moved(symbol, x + 9, y)
        labels.append(Label(x + 21, y + 2.5, words, _NAME))
        x += wide + 8
    return Drawing(width, y + 10, paths, labels)


def _overlap(one: _Box, other: _Box) -> bool:
    return one[0] < other[2] and other[0] < one[2] and one[1] < other[3] and other[1] < one[3]
