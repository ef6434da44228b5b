"""The tables of a vessel result."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from pathlib import PurePath

from hydrowiz.applications.common.charging import SHOP
from hydrowiz.applications.vessel.duty import Duty, VesselBank
from hydrowiz.applications.vessel.pick import Trial
from hydrowiz.applications.vessel.warnings import connection_words, special_connection
from hydrowiz.core.catalog import BUILT_IN, Model
from hydrowiz.core.result import Block, Column, Table, Value, candidate_tables, pairs_table, values_table
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

_IN_COMPARISON = ("required_gas_volume", "design_gas_volume", "proven_gas_volume")


def summary(duty: Duty, values: Mapping[str, Value], best: Trial | None, by_hand: VesselBank | None) -> list[Block]:
    """The hand method beside the proof, the unit, and the remaining figures."""
    show = duty.show

    def shown(key: str) -> str:
        return show(values[key].si, values[key].kind) if key in values else ""

    proven = best.unit.title + " fails" * bool(best.faults) if best else "none"
    rows = [
        ["Gas volume", shown("required_gas_volume"), shown("proven_gas_volume"), shown("design_gas_volume")],
        ["Model", by_hand.title if by_hand else "none", proven, ""],
    ]
    columns = [Column(""), Column("Hand method", True), Column("Proof", True), Column("Needs", True)]
    blocks: list[Block] = [Table("Hand method and proof", columns, rows)] if duty.blocker is None else []
    if best:
        blocks.append(pairs_table("The unit", unit_rows(duty, best)))
    rest = {key: value for key, value in values.items() if duty.blocker or key not in _IN_COMPARISON}
    return [*blocks, values_table("Figures", rest, show)] if rest else blocks


def precharge_words(duty: Duty) -> str:
    """The precharge in service and at 20 °C."""
    service, shop = (duty.show(t, kinds.TEMPERATURE) for t in (duty.charge.temperature, SHOP))
    words = f"{duty.level(duty.charge.pressure)} at {service}"
    return words if service == shop else f"{words}; {duty.level(duty.shop_precharge)} at {shop}"


def unit_rows(duty: Duty, best: Trial) -> list[tuple[str, str]]:
    """The unit as it is to be ordered, and what it reaches."""
    unit, model, proof, show = best.unit, best.unit.model, best.proof, duty.show
    each = " each" if unit.number > 1 else ""
    rating = duty.level(duty.nameplate(model))
    rows = [
        ("Model", f"{unit.title}, {duty.case['housing']} housing"),
        ("Catalog", "" if model.catalog == BUILT_IN else PurePath(model.catalog).name),
        ("Rating", rating if model.rating else f"at least {rating}, to be specified"),
        ("Gas volume", show(model.gas_volume * duty.gas_share, kinds.VOLUME) + each),
        ("Liquid fill", show(model.gas_volume * (1 - duty.gas_share), kinds.NEED) + each if duty.gas_share < 1 else ""),
        ("Precharge", precharge_words(duty)),
        ("Connection", connection_words(duty, unit) + (" (on request)" if special_connection(duty, unit) else "")),
        ("Size", f"{dimensions(show, model)} {show.symbol(kinds.DIAMETER)}" if dimensions(show, model) else ""),
        ("Weight", show(model.weight, kinds.WEIGHT) + each if model.weight else ""),
    ]
    if proof:
        rows.append(("Pressure", f"{duty.level(proof.lowest)} to {duty.level(proof.peak)}"))
        rows.append(
            ("Liquid taken in", f"{show(proof.liquid, kinds.VOLUME)}, {proof.liquid / unit.stop:.0%} of its most")
        )
        rows += [(value.label, show(value.si, value.kind)) for value in proof.extra.values()]
    return [row for row in rows if row[1]]


def dimensions(show: Display, model: Model) -> str:
    """Diameter × height, without the unit."""
    if not model.diameter or not model.height:
        return ""
    return f"{show.digits(model.diameter, kinds.DIAMETER)} × {show.digits(model.height, kinds.DIAMETER)}"


def candidates(duty: Duty, trials: Sequence[Trial], selected: int) -> list[Block]:
    """The models that fit, and why the rest do not."""
    show = duty.show
    fitting = [trial for trial in trials if not trial.faults]
    level, volume = show.symbol(kinds.PRESSURE), show.symbol(kinds.VOLUME)
    columns = [
        Column("Model"),
        Column("Qty", True),
        Column(f"Rating\n{level}", True),
        Column(f"Gas\n{volume}", True),
        Column("Margin", True, 1),
        Column(f"Peak\n{level}", True),
        Column("Displ.\nused", True, 2),
        Column(f"Dia × height\n{show.symbol(kinds.DIAMETER)}", True, 5),
        Column(f"Weight\n{show.symbol(kinds.WEIGHT)}", True, 4),
        Column("Connection", False, 3),
    ]
    rows = [_fitting_row(duty, trial) for trial in fitting]
    special = any(row[-1].endswith("*") for row in rows)
    title = "Models that fit, best first" + (" (* on request)" if special else "")
    rejected = [[t.unit.model.name, "; ".join(fault.message for fault in t.faults)] for t in trials[len(fitting) :]]
    return candidate_tables(Table(title, columns, rows), "Models that do not fit", rejected, selected)


def _fitting_row(duty: Duty, trial: Trial) -> list[str]:
    unit, model, show = trial.unit, trial.unit.model, duty.show
    assert trial.proof
    gas = unit.volume * duty.gas_share
    margin = gas / duty.design_volume if duty.design_volume else 0
    return [
        model.name,
        str(unit.number),
        show.digits(model.rating + show.atmosphere, kinds.PRESSURE) if model.rating else "specify",
        show.digits(gas, kinds.VOLUME),
        "" if not margin else f"{margin:,.0f}×" if margin >= 10 else f"{margin - 1:+.0%}",
        show.digits(trial.proof.peak, kinds.PRESSURE),
        f"{duty.liquid_of(unit, trial.proof) / unit.stop:.0%}",
        dimensions(show, model),
        show.digits(unit.number * model.weight, kinds.WEIGHT) if model.weight else "",
        connection_words(duty, unit) + ("*" if special_connection(duty, unit) else ""),
    ]
