"""Where the case's SI meets the bulletin's US units."""

from __future__ import annotations

from hydrowiz.core.case import Blocked, Case
from hydrowiz.core.result import Value
from hydrowiz.units import kinds
from hydrowiz.units.display import Display
from hydrowiz.units.kinds import Kind

US = Display("us")


def us(case: Case, key: str) -> float:
    """An answer in US units; 0 if there is none."""
    kind = case.entry(key).question.reader.kind
    assert kind
    return US.number(case[key], kind) if case[key] is not None else 0.0


def say(case: Case, number: float, kind: Kind, digits: int = 4) -> str:
    """A number in US units, shown in the display units."""
    return case.show(US.to_si(number, kind), kind, digits)


def rpm(case: Case, speed: float) -> str:
    """A shaft speed, to the nearest turn."""
    return say(case, round(speed), kinds.SPEED)


def value(label: str, number: float, kind: Kind) -> Value:
    """A number in US units as a result's value."""
    return Value(label, US.to_si(number, kind), kind)


def fluids_of(case: Case) -> tuple[str, ...]:
    """The fluids to run. For a mixture each result is the worse of two."""
    return ("propane", "butane") if case["fluid"] == "lpg" else (case["fluid"],)


def temperatures_of(case: Case) -> tuple[float, float]:
    """The lowest and the highest, in °F."""
    given = [us(case, key) for key in ("temperature", "min_temperature", "max_temperature") if case[key]]
    if not given:
        raise Blocked("temperature")
    return min(given), max(given)
