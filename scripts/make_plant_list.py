"""Write the sample plant list, clean and as a German Excel saves it: `python -m scripts.make_plant_list`.

The plant is made up.
"""

from __future__ import annotations

import csv
import io
import random
from collections.abc import Iterator
from pathlib import Path

SAMPLES = Path(__file__).parent.parent / "sample_sessions"
HEADS = [
    *("tag", "application", "Area", "fluid", "size", "length (m)", "flow (m3/h)", "line_pressure (barg)"),
    *("valve_stroke_time (s)", "pump", "speed (rpm)", "pressure (barg)", "pulsation (%)", "npsh_required (m)"),
    *("liquid_level (m)", "initial_temperature (°C)", "max_temperature (°C)", "initial_pressure (barg)"),
    *("max_pressure (barg)", "min_pressure (barg)", "delivered_volume (L)", "temperature (°C)"),
    "differential_pressure (bar)",
]
AREAS = ("Tanklager Süd", "Kühlturm", "Verladung", "Kesselhaus")


def lines(count: int, seed: int = 1) -> Iterator[dict[str, object]]:
    """Mixed cases: of every ten, four are surge and two thermal; pumps and accumulators make up the rest."""
    dice = random.Random(seed)
    for number in range(count):
        dn = dice.choice((50, 80, 100, 150))
        pipe = {"size": f"DN{dn}", "fluid": dice.choice(("water", "water", "diesel", "methanol"))}
        bar = round(dice.uniform(5, 9), 1)
        pump = {"pump": dice.choice(("simplex", "duplex", "triplex")), "speed": dice.randrange(90, 300, 10)}
        pump["flow"] = round(dice.uniform(0.5, 6), 1)
        kind = "SSTPSTPSU"[number % 10] if number % 10 < 9 else "AX"[number // 10 % 2]
        surge = {
            "length": dice.choice((60, 140, 260.5, 480, 1200)),
            "flow": round(dn**2 * dice.uniform(0.002, 0.004), 1),
        }
        warm = {"initial_temperature": dice.choice((5, 10.5)), "max_temperature": dice.choice((45, 60))}
        prefix, application, answers = {
            "S": (
                "SV",
                "surge",
                pipe | surge | {"line_pressure": bar, "valve_stroke_time": dice.choice(("", 1.5, 30))},
            ),
            "T": (
                "TV",
                "thermal",
                pipe | warm | {"length": dice.randrange(20, 200), "initial_pressure": bar, "max_pressure": 13.5},
            ),
            "P": ("PD", "pulsation", pump | {"pressure": round(5 * bar, 1), "pulsation": dice.choice(("", 2.5, 5))}),
            "U": ("SD", "suction", pump | {"size": "DN50", "length": 8.5, "npsh_required": 2.5, "liquid_level": 3}),
            "A": ("AC", "accumulator", {"delivered_volume": round(bar / 6, 1), "min_pressure": 35, "max_pressure": 60}),
            "X": ("P", "transfer", {"fluid": "propane", "temperature": 20, "flow": bar, "differential_pressure": 2.5}),
        }[kind]
        yield {"tag": f"{prefix}-{101 + number}", "application": application, "Area": dice.choice(AREAS)} | answers


def csv_text(count: int, *, german: bool = False) -> str:
    """The list. The German one has a title, semicolons, decimal commas, grouped thousands and CRLF."""
    out = io.StringIO()
    writer = csv.writer(out, delimiter=";" if german else ",", lineterminator="\r\n" if german else "\n")
    if german:
        writer.writerows([["Leitungsliste Werk Süd", *[""] * (len(HEADS) - 1)], [""] * len(HEADS)])
    writer.writerow(HEADS)
    for line in lines(count):
        cells = [line.get(head.partition(" (")[0], "") for head in HEADS]
        swap = str.maketrans(",.", ".,")
        writer.writerow([f"{c:,}".translate(swap) if german and isinstance(c, int | float) else c for c in cells])
    return out.getvalue()


if __name__ == "__main__":
    (SAMPLES / "plant.csv").write_bytes(csv_text(50).encode())
    (SAMPLES / "plant_german_excel.csv").write_bytes(csv_text(50, german=True).encode("cp1252"))
