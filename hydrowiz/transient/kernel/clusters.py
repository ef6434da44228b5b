"""Solve the nodes that links join together: a pump and its header, or a whole station."""

from __future__ import annotations

from array import array
from typing import Any

from hydrowiz.transient.kernel import nodes, parts

TOLERANCE = 0.02  # Pa
MOST_TRIALS = 60
FIGURES = 6  # that `Link.measure` gives: its spare grade, its slope, the stiffness at each end, and its two limits


class Cluster(parts.Part):
    """Nodes with one link between them, which finds its own flow."""

    def __init__(self, members: list[Any], links: list[Any]) -> None:
        self.members = parts.together(members)
        self.links = parts.together(links)

    def advance(self, time: float, span: float) -> None:
        self.members.begin(time, span)
        self.links.begin(time, span)
        self.solve()
        self.members.commit(time)

    def solve(self) -> float:
        return self.links.solve()


class Station(Cluster):
    """Nodes with several links, whose flows are found together by Newton's method.

    Every grade falls as more is taken from its node, and every loss grows with its flow. So the flows that balance lie
    at the bottom of a bowl, and a move is cut short wherever it would start to climb the other side.
    """

    def __init__(self, members: list[Any], links: list[Any]) -> None:
        Cluster.__init__(self, members, links)
        self.count = len(links)
        self.first: nodes.Link = links[0]
        for index in range(1, self.count):
            links[index - 1].following = links[index]
        # For each two links: 1 if the other takes from this one's start, or −1 if it feeds it; and so for its end.
        sides = [(end is b.start) - (end is b.end) for a in links for b in links for end in (a.start, a.end)]
        self.sides = self.keep(array("d", sides))
        self.flows = self.keep(array("d", [link.flow for link in links]))
        self.trial = self.zeros(self.count)
        self.moves = self.zeros(self.count)
        self.is_free = self.zeros(self.count)
        self.figures = self.zeros(FIGURES * self.count)
        self.matrix = self.zeros(self.count * self.count)

    def solve(self) -> float:
        self.first.set_flow(self.flows, 0)
        self.try_share(0.0)
        for _ in range(MOST_TRIALS):
            if self.free_the_links() < TOLERANCE:
                break
            self.find_moves()
            while self.hold_blocked_links():
                self.find_moves()
            self.move()
        return 0.0

    def try_share(self, share: float) -> None:
        """Balance the nodes with this share of the moves made, and measure the links."""
        for link in range(self.count):
            self.trial[link] = self.flows[link] + share * self.moves[link]
        self.first.set_flow(self.trial, 0)
        self.members.solve()
        self.first.measure(self.figures, 0)

    def room(self, link: int, direction: float) -> float:
        """How far a link's flow is from its limit in this direction."""
        return abs(self.figures[FIGURES * link + (5 if direction > 0.0 else 4)] - self.flows[link])

    def free_the_links(self) -> float:
        """Mark the links that do not press on a limit, and return the most spare grade that any of those has."""
        worst = 0.0
        for link in range(self.count):
            spare = self.figures[FIGURES * link]
            self.is_free[link] = 0.0
            if self.room(link, spare) > 0.0:
                self.is_free[link] = 1.0
                worst = max(worst, abs(spare))
        return worst

    def hold_blocked_links(self) -> bool:
        """Hold the links that the moves would take straight past a limit. Whether there were any."""
        found = False
        for link in range(self.count):
            if self.moves[link] != 0.0 and self.room(link, self.moves[link]) == 0.0:
                self.is_free[link] = 0.0
                found = True
        return found

    def find_moves(self) -> None:
        """Solve the tangent equations of the free links. They are symmetric and positive, so need no pivoting."""
        count = self.count
        for row in range(count):
            at_start = self.figures[FIGURES * row + 2]
            at_end = self.figures[FIGURES * row + 3]
            for column in range(count):
                cell = row * count + column
                shared = at_start * self.sides[2 * cell] - at_end * self.sides[2 * cell + 1]
                self.matrix[cell] = shared * self.is_free[row] * self.is_free[column]
            self.matrix[row * count + row] += self.figures[FIGURES * row + 1]
            self.moves[row] = self.figures[FIGURES * row] * self.is_free[row]
        for pivot in range(count):
            for row in range(pivot + 1, count):
                if self.matrix[row * count + pivot] != 0.0:
                    factor = self.matrix[row * count + pivot] / self.matrix[pivot * count + pivot]
                    self.moves[row] -= factor * self.moves[pivot]
                    for column in range(pivot + 1, count):
                        self.matrix[row * count + column] -= factor * self.matrix[pivot * count + column]
        for row in range(count - 1, -1, -1):
            for column in range(row + 1, count):
                self.moves[row] -= self.matrix[row * count + column] * self.moves[column]
            self.moves[row] /= self.matrix[row * count + row]

    def pull(self) -> float:
        """How hard the spare grades of the last trial pull along the moves. It falls as more of them is made."""
        total = 0.0
        for link in range(self.count):
            total += self.figures[FIGURES * link] * self.moves[link]
        return total

    def move(self) -> None:
        """Make the moves, as far as the first limit. If that is well past the balance, halve the way to it."""
        share = 1.0
        for link in range(self.count):
            if self.moves[link] != 0.0:  # a hair more, so that rounding leaves no flow just short of its limit
                share = min(share, (1.0 + 1e-12) * self.room(link, self.moves[link]) / abs(self.moves[link]))
        enough = 0.5 * self.pull()
        too_little = 0.0
        too_much = share
        for _ in range(MOST_TRIALS):
            self.try_share(share)
            pull = self.pull()
            if pull < -enough:
                too_much = share
            elif pull > enough and share < too_much:
                too_little = share
            else:
                break
            share = 0.5 * (too_little + too_much)
        for link in range(self.count):
            self.flows[link] = self.trial[link]
