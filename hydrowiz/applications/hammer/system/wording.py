"""A system's design in words: its places, its faults, its verdict and its card."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from hydrowiz.applications.hammer.checks import FATIGUE_REASON, governing_margins
from hydrowiz.applications.hammer.system.pieces import Piece, Plant
from hydrowiz.applications.hammer.system.problem import AirValveRow, OneWayTankRow, ReliefValveRow, SurgeTankRow
from hydrowiz.applications.hammer.system.sizing import Design
from hydrowiz.equipment.conditions import condition_words
from hydrowiz.errors import listed
from hydrowiz.forms.case import Case
from hydrowiz.results.result import Bar, Check
from hydrowiz.study.verdict import Margin, Scenario, Verdict
from hydrowiz.transient import Extreme, Trip
from hydrowiz.units import kinds

REASONS = {
    "boils": "the liquid pulls a vacuum and parts {where}",
    "lowest": "the pressure falls to {value} {where}, under {limit}",
    "peak": "the pressure reaches {value} {where}, limit {limit}",
    "section_rating": "the pressure reaches {value} {where}, where the pipe bears {limit}",
    "fatigue": FATIGUE_REASON.replace("{where}", " {where}"),
    "fatigue_cycle": "from a pump's start to its stop the pressure swings through {value} {where}, and the pipe's"
    " fatigue allows {limit}",
    "fatigue_trough": "the pressure falls to {value} {where}, and the pipe's fatigue after a start allows {limit}",
    "stop": "{where} reaches its stop",
    "reserve": "{where} keeps only {value} of its volume as liquid, and needs {limit}",
    "tank_dry": "{where} runs dry",
    "tank_top": "{where} overflows",
    "hard_landing": "the jolt as a device shuts or runs empty could take the pressure past {limit} {where}",
    "unproven": "the simulation does not settle",
    "slam": "the check valve of {where} slams to {value}, limit {limit}",
    "air_in_liquid": "under {limit} an air valve would let air into a liquid that may burn or react with it",
    "open_tank": "{where} is open to the air, and the liquid may burn or react with it",
}
_RULES = {
    "boils": "the lowest pressure",
    "lowest": "the lowest pressure",
    "peak": "the highest pressure",
    "section_rating": "the highest pressure",
    "fatigue": "the pipe's fatigue",
    "fatigue_trough": "the pipe's fatigue",
    "stop": "the travel to its stop",
    "reserve": "the reserve of liquid",
    "tank_dry": "the liquid that it must feed",
    "tank_top": "the highest level",
}
_PRESSURES = ("lowest", "peak", "section_rating")
_AT_A_NODE = 0.002  # of a pipe's length


class Judged(NamedTuple):
    """A check, and the margin of the study that it comes from."""

    check: Check
    margin: Margin


class Solved(NamedTuple):
    """A case and its design."""

    case: Case
    plant: Plant
    design: Design

    @property
    def new_pieces(self) -> list[Piece]:
        """Those that are not installed yet."""
        return [piece for piece in self.design.pieces if piece.is_new]

    def name_at(self, place: Extreme) -> str:
        """The user's name for the node at a place, or else for its pipe."""
        places = self.plant.places
        if _AT_A_NODE < place.distance / places.length(place.pipe) < 1 - _AT_A_NODE:
            return self.plant.problem.labels[place.pipe].name
        return places.nearest_node(place)

    def where(self, place: Extreme, *, exactly: bool = False) -> str:
        """A place in words, such as "at header" or "in pipe main"."""
        places, name = self.plant.places, self.name_at(place)
        if not _AT_A_NODE < place.distance / places.length(place.pipe) < 1 - _AT_A_NODE:
            return f"at {node_words(name)}"
        start = node_words(places.ends[place.pipe][0])
        return (
            f"in pipe {f'“{name}”' if name[:1].islower() else name}"
            + f", {self.case.show(place.distance, kinds.LENGTH, 3)} from {start}" * exactly
        )

    def locate(self, place: Extreme) -> tuple[str, float]:
        """A place as the checks take it."""
        return self.where(place, exactly=True), place.distance

    def event_name(self, scenario: Scenario) -> str:
        """The user's name for a scenario's event."""
        return self.plant.events.name_of[scenario.event]

    def condition(self, scenario: Scenario) -> str:
        """What sets a scenario apart from its nominal event, to follow "with"; empty if nothing does."""
        words = condition_words(scenario.condition, self.plant.problem.ranges, self.case.show)
        return (", " if " and " in words else " and ").join(filter(None, (scenario.event.variant, words)))

    def judged(self, verdict: Verdict, pieces: Sequence[Piece]) -> list[Judged]:
        """The worst margin of each kind and device, those that fail first."""
        found = []
        for check, margin in governing_margins(verdict, self.locate):
            where = check.where or f"the {piece_words(pieces[margin.device])}"
            found.append(Judged(check._replace(where=where, distance=None), margin))
        if verdict is self.design.verdict:  # a pressure that fails only by the grid's error must not hide a plain fault
            found.sort(key=lambda one: 2 if one.check.passed else _is_a_near_miss(one))
        return found

    def as_check(self, judged: Judged) -> Check:
        """With its event and its condition in words."""
        check, scenario = judged.check, judged.margin.scenario
        where = f"{check.where}, in “{self.event_name(scenario)}”"
        return check._replace(where=where, condition=self.condition(scenario))

    def fault(self, check: Check) -> str:
        """What a check that fails says, as a clause."""
        value, limit = self.case.show.apart(check.value.si, check.limit.si, check.value.kind)
        words = REASONS[check.code].format(value=value, limit=limit, where=check.where)
        is_inside = (check.value.si < check.limit.si) == (check.limit.label == "At most")
        if is_inside and check.code in ("lowest", "peak", "section_rating", "fatigue", "fatigue_cycle", "reserve"):
            return f"{words.replace(', under ', ', limit ')}, which is too near to be sure"
        return words

    def event_fault(self, judged: Judged) -> str:
        """The same with its event, and with only the name of its place."""
        check, place = judged.check, judged.margin.place
        words = self.fault(check._replace(where=self.where(place)) if place else check)
        return f"in “{self.event_name(judged.margin.scenario)}” {words}"

    def sized_by(self, number: int) -> tuple[str, str]:
        """What sets a new piece's size, with its place and its event; and the condition in which it does."""
        if not (found := self._smaller(number)):
            return "no event", ""
        check, margin = found
        place = f" {self.where(margin.place)}" if margin.place else ""
        rule = _RULES.get(check.code) or _RULES[margin.code]
        rule = f"the load on {check.where}" if margin.device else rule
        return f"{rule}{place} in “{self.event_name(margin.scenario)}”", self.condition(margin.scenario)

    def what_sets_the_sizes(self) -> list[str]:
        """A sentence for each new piece. One condition that sets them all is said once."""
        found = [(n, *self.sized_by(n)) for n, piece in enumerate(self.design.pieces) if piece.is_new]
        shared = len(found) > 1 and len({condition for _, _, condition in found}) == 1
        if shared and len({cause for _, cause, _ in found}) == 1:
            words = ", with ".join(filter(None, (f"{found[0][1]} sets their sizes", found[0][2])))
            return [sentence(words + self._if_smaller(found[0][0]))]
        sentences = []
        for number, cause, condition in found:
            piece = self.design.pieces[number]
            words = f"{cause} sets {'its size' if len(found) == 1 else f'the size of the {piece_words(piece)}'}"
            words = f"{words}, with {condition}" if condition and not shared else words
            sentences.append(sentence(words + self._if_smaller(number)))
        return [*sentences, f"That is with {found[0][2]}."] if shared and found[0][2] else sentences

    def _if_smaller(self, number: int) -> str:
        """The figure by which a smaller piece fails, since the design itself may be far from that bound."""
        if not (judged := self._smaller(number)):
            return ""
        check, show = judged.check, self.case.show
        if check.code == "fatigue":
            held = self.design.verdict.margins["fatigue"]
            swing, allowed = show.apart(held.value, held.limit, kinds.DIFFERENCE)
            return f": the pressure swings through {swing}, and fatigue allows {allowed}"
        if check.code == "boils":
            return ": with a smaller one the liquid parts there"
        if check.code == "lowest":
            return f": a smaller one cannot hold {show.plain(check.limit.si, kinds.PRESSURE)} there"
        return ""

    def _smaller(self, number: int) -> Judged | None:
        """What fails with a new piece a little smaller."""
        pieces, found = self.design.pieces, self.design.too_small.get(number)
        return self.judged(found, [pieces[number], *pieces[:number], *pieces[number + 1 :]])[0] if found else None

    def figures(self, piece: Piece) -> str:
        """The sizes of a device that is no vessel."""
        show, row = self.case.show, piece.row
        if isinstance(row, AirValveRow):
            return f"inlet {show(row.inlet or 0, kinds.DIAMETER)}, outlet {show(row.outlet or 0, kinds.DIAMETER)}"
        if isinstance(row, ReliefValveRow):
            return f"set at {show(row.set_pressure or 0, kinds.PRESSURE)}, Cv {show.figure(row.cv or 0)}"
        assert isinstance(row, SurgeTankRow | OneWayTankRow)
        words = [f"{show(row.diameter or 0, kinds.LENGTH)} across"]
        if isinstance(row, OneWayTankRow):
            return f"{words[0]}, filled to the level {show(row.level or 0, kinds.LENGTH, 5)}"
        words += [f"its top at the level {show(row.top, kinds.LENGTH, 5)}"] if row.top is not None else []
        return ", ".join([*words, *([f"orifice {show(row.orifice, kinds.DIAMETER)}"] if row.orifice else [])])

    def bars(self) -> list[Bar]:
        """The pressure that fails worst as the system stands, and the same with the design."""
        before, show = self.design.before, self.case.show
        if before is None:
            return []
        failing = [margin for margin in before.margins.values() if margin.place and "fatigue" not in margin.code]
        # Where the highest pressure fails too, the cavity may be only its echo.
        bare = max(failing, key=lambda margin: (margin.overshoot > 0 and self.bears_on_a_rise(margin), margin.excess))
        held = self.design.verdict.margins[bare.key]
        if bare.overshoot <= 0 and not before.boiled:
            return []
        start = min(held.value, show.atmosphere) if bare.is_upper else 0.0
        span, without = max(bare.value, held.value, held.limit) - start, show.plain(bare.value, kinds.PRESSURE)
        if before.boiled:
            without = f"{without}, then vacuum" if bare.is_upper else "pulls a vacuum and parts"
        figure, bound = show.apart(held.value, held.limit, kinds.PRESSURE)
        words = f"{figure}, limit {bound}" if bare.is_upper else f"{figure} at least, needs {bound}"
        return [
            Bar("Without", (bare.value - start) / span, without, False, (bare.limit - start) / span),
            Bar("With", (held.value - start) / span, words, held.excess <= 0, (held.limit - start) / span),
        ]

    def bears_on_a_rise(self, margin: Margin) -> bool:
        """Whether it is a highest pressure, in an event that is more than a trip."""
        return margin.is_upper and not all(isinstance(action, Trip) for action in margin.scenario.event.actions)


def _is_a_near_miss(judged: Judged) -> bool:
    return judged.check.code in _PRESSURES and judged.margin.overshoot < 0


def sentence(clause: str) -> str:
    """A clause as a sentence."""
    return f"{clause[0].upper()}{clause[1:]}."


def node_words(name: str) -> str:
    """A node's name as a sentence has it. Unmarked, it could read as a figure or as one of the sentence's words."""
    return f"“{name}”" if name[:1].islower() else f"node {name}" if name[:1].isdigit() else name


def piece_words(piece: Piece) -> str:
    """Such as "vessel at header"."""
    return f"{piece.kind} at {node_words(piece.row.at)}"


def title_of(piece: Piece) -> str:
    """Such as "a 100 L bladder at header"."""
    if not piece.sizing:
        return f"{'an' if piece.kind[0] == 'a' else 'a'} {piece_words(piece)}"
    return f"{piece.sizing.trials[0].choice.title} at {node_words(piece.row.at)}"


def pieces_words(pieces: Sequence[Piece]) -> str:
    """A few by name, and more by their count."""
    return listed(map(title_of, pieces), "and") if len(pieces) <= 3 else f"{len(pieces)} devices"
