"""The reciprocating pump, as its discharge and its inlet both describe it."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import NamedTuple

from hydrowiz import data
from hydrowiz.core.case import Case
from hydrowiz.core.questions import Default, OneOf, Question, Step, Test
from hydrowiz.core.readers import Choice, Quantity
from hydrowiz.core.result import CalculationStep, Notice, Value
from hydrowiz.units import kinds, si
from hydrowiz.units.display import figure

_PUMPS = ("simplex", "duplex", "triplex", "quadruplex", "quintuplex")


class Pump(NamedTuple):
    """A crank-driven pump at full stroke. `swept` is one cylinder's volume."""

    cylinders: int
    double: bool
    swept: float
    stored: float
    speed: float | None

    @property
    def flow(self) -> float:
        """The mean flow; 0 if the speed is not known."""
        return self.swept * (self.speed or 0) * self.cylinders * (1 + self.double)


def factors(case: Case) -> dict[str, str]:
    """The pump's row of pump_factors.csv."""
    return next(
        row for row in data.rows("pump_factors") if (row["pump"], row["action"]) == (case["pump"], case["action"])
    )


def pump_of(case: Case) -> Pump:
    """Call it through `case.derived`."""
    cylinders, double = _PUMPS.index(case["pump"]) + 1, case["action"] == "double"
    if case["flow"]:
        swept = case["flow"] / (case["speed"] * cylinders * (1 + double))
    else:
        swept = case["stroke_volume"] or math.pi / 4 * case["bore"] ** 2 * case["stroke"]
    return Pump(cylinders, double, swept, case["stored_fraction"] * swept, case["speed"])


def pump_values(case: Case) -> dict[str, Value]:
    """The pump's figures, with its flows where the speed is known."""
    from hydrowiz.physics.crank import waveform

    pump = case.derived(pump_of)
    values = {
        "stroke_volume": Value("Swept by one cylinder", pump.swept, kinds.VOLUME),
        "stored_volume": Value("Stored each cycle", pump.stored, kinds.VOLUME),
    }
    if pump.speed:
        peak = pump.flow * float(waveform(pump.cylinders, pump.double, False).flow.max())
        values["mean_flow"] = Value("Mean flow: size the line for it", pump.flow, kinds.FLOW)
        values["peak_flow"] = Value("Peak flow, between pump and vessel", peak, kinds.FLOW)
    return values


def pump_working(case: Case) -> list[CalculationStep]:
    """From the pump to the volume stored."""
    pump, show = case.derived(pump_of), case.show
    if case["flow"]:
        strokes = f"{show(case['speed'], kinds.SPEED)} × {pump.cylinders} × {1 + pump.double}"
        how = "flow/(speed × cylinders × 1 or 2)", f"{show(case['flow'], kinds.FLOW)} / ({strokes})"
    elif case["bore"]:
        how = "π/4·b²·s", f"π/4 × ({show(case['bore'], kinds.DIAMETER)})² × {show(case['stroke'], kinds.DIAMETER)}"
    else:
        how = "given", ""
    swept = show(pump.swept, kinds.VOLUME)
    stored = f"{figure(case['stored_fraction'])} × {swept}"
    return [
        CalculationStep("Swept volume Dv", *how, swept),
        CalculationStep("Stored volume δV", "stored fraction × Dv", stored, show(pump.stored, kinds.VOLUME)),
    ]


def pump_warnings(case: Case) -> Iterator[Notice]:
    """Warn of a stored fraction under that of a perfect sine-wave pump, or far under a real one's."""
    if case.given("stored_fraction"):
        from hydrowiz.physics.crank import crank_flow, stored_share

        pump = case.derived(pump_of)
        least = stored_share(crank_flow(pump.cylinders, pump.double, rod_ratio=0))
        half = float(factors(case)["stored_fraction"]) / 2
        if case["stored_fraction"] < max(least - 5e-4, half):
            floor = f"even the sine-wave value, {figure(least, 3)}" if least > half else "half of the default"
            words = f"A stored fraction of {figure(case['stored_fraction'])} is under {floor}"
            yield Notice("stored_fraction_low", f"{words}: the vessel may be too small.")


def pump_step(*, speed_optional: bool | Test) -> Step:
    """The Pump step."""
    size = Quantity(kinds.DIAMETER, 5e-4, 2)
    return Step(
        "Pump",
        (
            Question(
                "pump",
                "Pump",
                Choice(_PUMPS, {str(count): name for count, name in enumerate(_PUMPS, 1)}),
                "How many cylinders or heads the pump has, from one to five.",
            ),
            Question(
                "action",
                "Action",
                Choice(("single", "double"), {"single acting": "single", "double acting": "double"}),
                "A single-acting cylinder delivers once a turn; a double-acting one, in both directions.",
                default="single",
            ),
            OneOf(
                "size_by",
                "Size given as",
                "Give whichever the nameplate has.",
                {
                    "bore and stroke": (
                        Question("bore", "Bore", size, "The plunger's or piston's diameter.", usual=(2e-3, 0.4)),
                        Question("stroke", "Stroke", size, "The plunger's full travel.", usual=(1e-3, 0.7)),
                    ),
                    "flow and speed": (
                        Question(
                            "flow", "Flow", Quantity(kinds.FLOW, 1e-11, 10), "The whole pump's flow at full stroke."
                        ),
                    ),
                    "volume per stroke": (
                        Question(
                            "stroke_volume",
                            "Stroke volume",
                            Quantity(kinds.VOLUME, 1e-10, 1),
                            "What one cylinder sweeps in one stroke.",
                        ),
                    ),
                },
            ),
            Question(
                "speed",
                "Speed",
                Quantity(kinds.SPEED, 0.1 * si.RPM, 10_000 * si.RPM),
                "Turns of the crank, or strokes of one cylinder, a minute.",
                optional=speed_optional,
                usual=(5 * si.RPM, 1800 * si.RPM),
            ),
            Question(
                "stored_fraction",
                "Stored fraction",
                Quantity(kinds.FRACTION, 0.001, 2),
                "The share of one cylinder's volume that the vessel stores each cycle. The default is for a"
                " crank-driven pump at full stroke. For a solenoid or lost-motion pump enter 1; for an air-operated or"
                " peristaltic one, ask the maker.",
                default=Default("worst case of crank motion", lambda case: float(factors(case)["stored_fraction"])),
                more=True,
            ),
        ),
    )
