"""Pulsation by hand: the gas law, Hidracar's cross-check, and the liquid fill of a bladder."""

from __future__ import annotations

from hydrowiz.applications.dampeners.dampener import Dampener
from hydrowiz.applications.dampeners.dampener_notes import formula_step
from hydrowiz.applications.dampeners.pulsation.questions import LOWEST_PRESSURE
from hydrowiz.applications.dampeners.pump import DRIVE, factors
from hydrowiz.applications.dampeners.pump_notes import pump_values, pump_working
from hydrowiz.equipment.keys import PRECHARGE, SEPARATOR
from hydrowiz.forms.case import Case
from hydrowiz.physics.pumps import pulsation
from hydrowiz.results.result import Block, Calculation, CalculationStep, Value
from hydrowiz.units import kinds


def _hidracar_fraction(case: Case) -> float:
    """Hidracar's own stored fraction; 0 for a pump that its paper does not cover."""
    return float(factors(case)["hidracar_fraction"] or 0) if case[DRIVE] == "crank" else 0.0


def hand_values(case: Case, dampener: Dampener) -> dict[str, Value]:
    """The hand figures, under their JSON keys."""
    volume, band = dampener.formula_volume, dampener.band
    values = pump_values(case) | {
        "required_gas_volume": Value("Gas volume, by formula", volume, kinds.NEED),
        "displacement": Value("Liquid taken in, by formula", dampener.formula_liquid, kinds.VOLUME),
    }
    fills = case[SEPARATOR] == "bladder" or bool(case[LOWEST_PRESSURE])
    if fills:
        fill = pulsation.liquid_fill(volume, volume * dampener.top_share)
        values["liquid_fill"] = Value("Liquid fill of a bladder", fill, kinds.NEED)
        values["total_volume"] = Value("Gas and fill together", volume + fill, kinds.NEED)
    precharge = case.gauge(PRECHARGE)
    if (fraction := _hidracar_fraction(case)) and (precharge > 0 or not case[LOWEST_PRESSURE]):
        top = band.high - case.atmosphere
        plain = pulsation.hidracar_volume(fraction * dampener.pump.swept, band.low - case.atmosphere, top)
        theirs = plain * top / precharge if case[LOWEST_PRESSURE] else plain
        values["hidracar_volume"] = Value("Hidracar's gas volume, as a check", theirs, kinds.VOLUME)
        if fills:
            fill = pulsation.liquid_fill(theirs, plain)
            values["hidracar_liquid_fill"] = Value("Hidracar's liquid fill", fill, kinds.VOLUME)
            values["hidracar_total_volume"] = Value("Hidracar's total", theirs + fill, kinds.VOLUME)
    return values


def hand_working(case: Case, dampener: Dampener) -> list[Block]:
    """The same, formula by formula."""
    show, values, band = case.show, hand_values(case, dampener), dampener.band

    def out(key: str) -> str:
        return show.in_own_unit(values[key].si, values[key].kind)

    volume = show.digits(dampener.formula_volume, kinds.NEED)
    p0, pm, p2 = (show.digits(p, kinds.ABSOLUTE) for p in (dampener.charge.pressure, band.mean, band.high))
    lines = [
        *pump_working(case),
        formula_step(dampener, show),
        CalculationStep(
            "Liquid taken in",
            "V0·(1 − (P0/Pm)·(Pm/P2)^(1/n))",
            f"{volume} × (1 − ({p0}/{pm}) × ({pm}/{p2})^0.7143)",
            out("displacement"),
        ),
    ]
    if "liquid_fill" in values and values["liquid_fill"].si:
        left = show.digits(dampener.formula_volume * dampener.top_share, kinds.VOLUME)
        lines.append(CalculationStep("Liquid fill", "(V0 − 4·V2)/3", f"({volume} − 4 × {left})/3", out("liquid_fill")))
    blocks: list[Block] = [Calculation(f"Maker's formula (the gas law; {show.symbol(kinds.ABSOLUTE)}; n = 1.4)", lines)]
    if "hidracar_volume" in values:
        bottom, top, charge = (show.digits(p, kinds.PRESSURE) for p in (band.low, band.high, dampener.charge.pressure))
        stored = f"{show.figure(_hidracar_fraction(case))} × {show.digits(dampener.pump.swept, kinds.VOLUME)}"
        formula, numbers = "P2·δV′/(0.8·0.9·(P2 − P1))", f"{top} × {stored} / (0.8 × 0.9 × ({top} − {bottom}))"
        if case[LOWEST_PRESSURE]:
            formula, numbers = f"{formula} × P2/P0", f"{numbers} × {top}/{charge}"
        title = f"Hidracar's cross-check ({show.symbol(kinds.PRESSURE)}); it picks nothing"
        blocks.append(Calculation(title, [CalculationStep("Gas volume", formula, numbers, out("hidracar_volume"))]))
    return blocks
