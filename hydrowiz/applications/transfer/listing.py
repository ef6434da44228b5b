"""The list of transfer pumps, in the three forms that `hydrowiz models --pumps` prints."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from hydrowiz.applications.transfer.pumps import code_meanings, pump_models
from hydrowiz.applications.transfer.us_units import BulletinDisplay
from hydrowiz.results.result import Block, Column, Table, pairs_table
from hydrowiz.units import kinds
from hydrowiz.units.display import Display

_FLUIDS = {"propane": "LPG", "ammonia": "ammonia", "co2": "CO2"}


class PumpListing(NamedTuple):
    """Models as `blocks` for a terminal, as one JSON record each, and as CSV `rows` under a header."""

    blocks: list[Block]
    records: list[dict[str, object]]
    rows: list[Sequence[str | float | None]]


def pump_listing(show: Display, series: str | None = None) -> PumpListing:
    """Every pump, or those of one series, smallest first."""
    say = BulletinDisplay(show)
    models = [model for model in pump_models() if not series or model.series == series.strip().upper()]
    models.sort(key=lambda model: (model.slow_speed, model.rated_flow))
    units = {"rated_flow": kinds.FLOW.unit(show.system), "rated_speed": "rpm", "min_speed": "rpm"}
    keys = ["model", "series", "fluids", *units, "drive"]
    rows: list[Sequence[str | float | None]] = [[f"{key} ({units[key]})" if key in units else key for key in keys]]
    records: list[dict[str, object]] = []
    shown = []
    for model in models:
        drive = "take-off or belt" if model.slow_speed else "motor"
        figures = say.number(model.rated_flow, kinds.FLOW), model.rated_speed, model.min_speed
        measures = ({"value": figure, "unit": unit} for figure, unit in zip(figures, units.values(), strict=True))
        rows.append([model.name, model.series, "; ".join(model.fluids), *figures, drive])
        records.append(dict(zip(keys, (model.name, model.series, list(model.fluids), *measures, drive), strict=True)))
        fluids = ", ".join(name for fluid, name in _FLUIDS.items() if fluid in model.fluids)
        shown.append([model.name, *map(show.figure, figures), fluids, drive])
    columns = [Column("Model"), Column(f"Flow\n{say.symbol(kinds.FLOW)}", True), Column("Rated\nrpm", True)]
    columns += [Column("Slowest\nrpm", True, 1), Column("For"), Column("Drive", False, 2)]
    table = Table("Smith pumps for liquefied gases. The flow is at the rated speed, before slip", columns, shown)
    codes = pairs_table("Construction codes, which follow the model's name", list(code_meanings().items()))
    return PumpListing([table, codes], records, rows)
