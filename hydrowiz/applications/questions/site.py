"""The atmosphere at the site."""

from __future__ import annotations

from hydrowiz.errors import InputError
from hydrowiz.forms.questions import Default, Question, Ruled
from hydrowiz.forms.readers import Quantity
from hydrowiz.forms.view import CaseView
from hydrowiz.units import kinds, si
from hydrowiz.units.reader import parse


class _Barometer(Quantity):
    def read(self, text: str, case: CaseView) -> float:
        unit = parse(text, self.kind.unit(case.bare_units))[1]
        if unit and unit.reference in ("gauge", "vac"):
            raise InputError("wrong_unit", "The atmosphere is an absolute pressure. Give one like 14.7 psia or 1 bara.")
        return super().read(text, case)


def usual_atmosphere(case: CaseView) -> Ruled:
    """The standard one, at the altitude if that is given."""
    if (altitude := case[ALTITUDE]) is None:
        return Ruled(si.ATMOSPHERE, "sea level")
    return Ruled(si.ATMOSPHERE * (1 - 2.25577e-5 * altitude) ** 5.25588, "standard atmosphere at the altitude")


def _not_both(case: CaseView, _: float) -> None:
    if "atmospheric_pressure" in case.answers:
        raise InputError("conflict", "Give it or atmospheric_pressure, not both.")


ALTITUDE: Question[float | None] = Question(
    "altitude",
    "Altitude",
    Quantity(kinds.LENGTH, -500, 6000),
    "The site's height above sea level. It sets the atmosphere that gauge pressures stand on.",
    optional=True,
    check=_not_both,
    more=True,
)
ATMOSPHERE: Question[float] = Question(
    "atmospheric_pressure",
    "Atmospheric pressure",
    _Barometer(kinds.ABSOLUTE, 0.4 * si.BAR, 1.2 * si.BAR, of_liquid=False),
    "The absolute pressure of the air at the site, if you know it better than the altitude.",
    default=Default("14.7 psia, or by the altitude", usual_atmosphere),
    more=True,
)
SITE = (ALTITUDE, ATMOSPHERE)
