"""The thermal hand method, formula by formula, in the display units."""

from __future__ import annotations

from hydrowiz.applications.tanks.thermal.model import BlockedLine, HandFigures
from hydrowiz.results.result import Block, Calculation, CalculationStep, Notes
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

_MOST_TERMS = 4
_PROOF = (
    "The closed forms are repeated for each unit with real nitrogen: once with the gas warming along with the line,"
    " once with it squeezed adiabatically. The higher pressure and the larger intake count.",
    "That is done with the gas at each end of its range, as charged and after its loss. Gas that ends colder than the"
    " line starts is taken to be that cold from the start.",
    "The line's own give is credited only at the pressure that is really reached, and allows for a liquid that"
    " stiffens under pressure.",
)


def working(line: BlockedLine, hand: HandFigures, show: Display) -> list[Block]:
    """The hand method, and a word on the proof."""
    steps = [*(_excess_steps(line, hand, show) if line.parts else ()), *_volume_steps(line, hand, show)]
    title = "Maker's formula (data sheet F-803; absolute pressures and temperatures)"
    return [Calculation(title, steps), Notes("The proof", _PROOF)]


def _degrees(kelvins: float, show: Display) -> str:
    """A difference of temperature, or an absolute one."""
    return show.figure(kelvins * 1.8 if show.system == "us" else kelvins)


def _excess_steps(line: BlockedLine, hand: HandFigures, show: Display) -> list[CalculationStep]:
    liquid, warming = show.digits(line.expansion, kinds.COEFFICIENT), _degrees(line.warming, show)
    parts, more = line.parts[:_MOST_TERMS], " + ..." if len(line.parts) > _MOST_TERMS else ""
    growth = " + ".join(
        f"{show.digits(part.volume, kinds.VOLUME)} × {warming}"
        f" × ({liquid} − 3 × {show.digits(part.wall_expansion, kinds.COEFFICIENT)})"
        for part in parts
    )
    give = "the bulk modulus is not known, so none is credited"
    if hand.give and line.bulk_modulus:
        modulus, pressure_unit = show.digits(line.bulk_modulus, kinds.DIFFERENCE), show.to_si(1, kinds.DIFFERENCE)
        walls = " + ".join(
            f"{show.digits(part.volume, kinds.VOLUME)}"
            f" × (1/{modulus} + {show.figure(part.wall_stretch * pressure_unit)})"
            for part in parts
        )
        rise = show.digits(line.max_pressure - line.initial_pressure, kinds.DIFFERENCE)
        give = f"[{walls}{more}] × {rise} × (1 − {liquid} × {warming})"
    difference = " − ".join(show.digits(volume, kinds.VOLUME) for volume in (hand.growth, hand.elastic))
    out = show.in_own_unit
    return [
        CalculationStep("Growth VE", "Σ V0·ΔT·(eL − 3·ec)", growth + more, out(hand.growth, kinds.VOLUME)),
        CalculationStep("Give VP", "Σ V0·(1/k + d/(e·E))·ΔP·(1 − eL·ΔT)", give, out(hand.elastic, kinds.VOLUME)),
        CalculationStep("Excess ΔV", "VE − VP", difference, out(hand.excess, kinds.VOLUME)),
    ]


def _volume_steps(line: BlockedLine, hand: HandFigures, show: Display) -> list[CalculationStep]:
    excess = show.digits(max(hand.excess, 0), kinds.VOLUME)
    p0, p1 = (show.digits(pressure, kinds.ABSOLUTE) for pressure in (hand.start, line.max_pressure))
    t0, t1 = (_degrees(kelvins, show) for kelvins in (line.charge.temperature, line.service.gas_temperature))
    times, factor = (" × P0/Pp", f" × {show.figure(hand.waste)}") if hand.waste > 1 else ("", "")
    return [
        CalculationStep(
            "Gas volume C",
            f"ΔV/(1 − (P0/P1)^(1/1.4)){times}",
            f"{excess} / (1 − ({p0}/{p1})^0.7143){factor}",
            show.in_own_unit(hand.volume, kinds.NEED),
        ),
        CalculationStep(
            "With warm gas (ours, not the guide's)",
            f"ΔV/(1 − (P0/P1)·(T1/T0)){times}",
            f"{excess} / (1 − ({p0}/{p1}) × ({t1}/{t0})){factor}",
            "no size will do" if hand.warm_volume is None else show.in_own_unit(hand.warm_volume, kinds.NEED),
        ),
    ]
