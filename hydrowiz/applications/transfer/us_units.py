"""Where the case's SI meets the bulletin's US units."""

from __future__ import annotations

import math
from typing import NamedTuple

from hydrowiz.results.result import Value
from hydrowiz.units import kinds
from hydrowiz.units.display import Display, figure
from hydrowiz.units.kinds import Kind
from hydrowiz.units.sizes import show_size

US = Display("us")
GALLONS = kinds.VOLUME._replace(us="gal")  # a bare number for a tank is in gallons, not in³
_LIFT = kinds.LENGTH._replace(rounds_up=True)


def value(label: str, number: float, kind: Kind) -> Value:
    """A number in US units as a result's value."""
    return Value(label, US.to_si(number, kind), kind)


class BulletinDisplay(NamedTuple):
    """Shows the model's numbers, which are in US units, in the user's units.

    >>> BulletinDisplay(Display("metric")).pressure(75), BulletinDisplay(US).minutes(150)
    ('5.171 bar', '2 h 30 min')
    """

    show: Display

    def __call__(self, number: float, kind: Kind, digits: int = 4) -> str:
        return self.show(US.to_si(number, kind), kind, digits)

    def number(self, number: float, kind: Kind) -> float:
        """The number alone, converted."""
        return self.show.number(US.to_si(number, kind), self.show.shown_kind(kind))

    def symbol(self, kind: Kind) -> str:
        """The unit of `number` and `digits`."""
        return self.show.symbol(self.show.shown_kind(kind))

    def digits(self, number: float, kind: Kind) -> str:
        """The rounded number without its unit, for a column of a table."""
        return self.show.digits(US.to_si(number, kind), self.show.shown_kind(kind))

    def typed(self, number: float, kind: Kind) -> str:
        """The text of an answer that means this number."""
        return self.show.typed(US.to_si(number, kind), kind)

    def pressure(self, psi: float) -> str:
        """A differential pressure."""
        return self(psi, kinds.DIFFERENCE)

    def flow(self, gpm: float) -> str:
        """A flow."""
        return self(gpm, kinds.FLOW)

    def length(self, feet: float) -> str:
        """A length or a height."""
        return self(feet, kinds.LENGTH)

    def lift(self, feet: float) -> str:
        """How far to raise something. It is rounded up, so that the figure shown is enough."""
        return self(feet, _LIFT, 3)

    def speed(self, rpm: float) -> str:
        """A shaft speed, to the nearest turn."""
        return self(round(rpm), kinds.SPEED)

    def temperature(self, fahrenheit: float) -> str:
        """A temperature."""
        return self(fahrenheit, kinds.TEMPERATURE)

    def temperatures(self, coldest: float, hottest: float) -> str:
        """A range of temperatures, or the one temperature if both ends are the same."""
        return " to ".join(dict.fromkeys((self.temperature(coldest), self.temperature(hottest))))

    def size(self, inches: float) -> str:
        """A nominal size."""
        return show_size(inches, self.show.system)

    def motor(self, horsepower: float) -> str:
        """A motor's size. The standard sizes are in hp, so metric shows both."""
        metric = f" ({self(horsepower, kinds.POWER, 3)})" if self.show.system == "metric" else ""
        return f"{horsepower:g} hp{metric}"

    def minutes(self, minutes: float) -> str:
        """A time, in hours and minutes once it passes two hours."""
        if minutes <= 120:
            return f"{figure(minutes, 3)} min"
        hours, rest = divmod(round(minutes), 60)
        return f"{hours} h {rest} min" if rest else f"{hours} h"

    def run(self, minutes: float) -> str:
        """The longest unbroken run, as it fits into a sentence."""
        return "continuous running" if math.isinf(minutes) else f"a run of {self.minutes(minutes)}"
