"""The engine on networks, beside other solvers; and with no event, on each EPANET file in HYDROWIZ_NETWORKS."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from statistics import median

from tests.transient import networks, systems

SEEDS = range(8000, 8040)  # nothing was tuned on these


def _beside_others() -> Iterator[str]:
    def furthest(heads: Mapping[str, tuple[float, ...]]) -> float:
        return max(abs(a - b) for node in heads for a, b in zip(heads[node], systems.STATION_HEADS[node], strict=True))

    yield "| Case | Against | hydrowiz differs by |\n|---|---|---|"
    station = furthest(systems.station_heads())
    yield f"| A station's steady and extreme heads at 7 nodes | TSNet 0.3.1 | {station:.2f} m at most |"
    relief = max(abs(a / b - 1) for a, b in zip(networks.relief_figures(), networks.RELIEF_FIGURES, strict=True))
    yield f"| A relief valve's pressures, peak flow and spill | A separate solver | {relief:.1%} at most |"
    shares = [share for seed in SEEDS for share in systems.disagreements(seed)]
    yield (
        f"| Each pipe's extremes in {len(shares)} events of seeded racks and stations, with random devices | The plain"
        f" solver | A median of {median(shares):.2%} of the swing, and {max(shares):.1%} at most |"
    )
    if systems.FOLDER and (systems.FOLDER / "tnet3_hammer.csv").exists():
        difference, swing = systems.hammer_differences()
        words = f"A median of {difference:.1f} m, on swings of {swing:.0f} m"
        yield f"| Tnet3's extremes at 110 junctions | Bentley HAMMER | {words} |"


def _at_rest() -> Iterator[str]:
    if not systems.FOLDER:
        print(f"The EPANET files are skipped. {systems.NO_FOLDER}", file=sys.stderr)
        return
    yield "\n| A minute with no event | Pipes | A node moves, m | The fastest tank fills, m | With tanks held, m |"
    yield "|---|---|---|---|---|"
    for path in sorted(systems.FOLDER.glob("*.inp")):
        simulator = systems.filed(path)
        held, moved, filling = systems.drift(simulator)
        yield f"| {path.stem} | {len(simulator.shapes):,} | {moved:.4f} | {filling:.4f} | {held:.0e} |"


def report() -> str:
    """Two tables."""
    return "\n".join([*_beside_others(), *_at_rest()])
