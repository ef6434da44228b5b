"""The pulsation result in words and blocks."""

from __future__ import annotations

import math
from collections.abc import Iterator

from hydrowiz.applications.common import sources, vessel
from hydrowiz.applications.common.dampener import ON_SEAT, SEAT_REASON, Band, turn_plots
from hydrowiz.applications.common.liquid import liquid_warnings
from hydrowiz.applications.common.piping import flowing, pipes_of
from hydrowiz.applications.common.pump import pump_of, pump_warnings
from hydrowiz.applications.pulsation.hand import hand_values, hand_working
from hydrowiz.applications.pulsation.model import Discharge, DischargeLine, DischargeProof
from hydrowiz.applications.pulsation.questions import band_of, has_line
from hydrowiz.core.case import Case
from hydrowiz.core.result import Block, Column, Notes, Notice, Remedy, Solution, Table, Value
from hydrowiz.physics.pipes import nominal_size
from hydrowiz.sizing.outcome import vessel_solution
from hydrowiz.sizing.presentation import DutyWords, Presentation
from hydrowiz.sizing.remedies import first_that_works, what_if
from hydrowiz.sizing.requirement import Choice, Trial, Verification
from hydrowiz.sizing.warnings import seat_warnings
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display
from hydrowiz.units.sizes import show_size

DRIFT = 0.02  # by which a speed, a length or a wave speed is easily out
_ENDS = ("min_pressure", "max_pressure")
_EXACT_SIZE = "A unit of another gas volume, even a larger one, may resonate with the line. Refer it to us first."
WORDS = DutyWords(
    "pulsation dampener",
    (f"Questions and precharge: {sources.FLEXICRAFT}", sources.HIDRACAR, sources.COOLPROP, sources.FLUIDS),
    data_sheet="F-802",
    mounting=(
        "Put it in line with the pump's outlet, as near as possible, and never on a narrower branch.",
        "Size the pipe before it for the peak flow, and after it for the mean.",
    ),
    reasons={
        "seat": SEAT_REASON,
        "seat_at_lowest": "empties onto its seat at the lowest pressure",
        "peak": "swings up to {value}, past the band's {limit}",
        "lowest": "swings down to {value}, past the band's {limit}",
        "resonant_peak": "resonates with the line, up to {value}",
        "resonant_lowest": "resonates with the line, down to {value}",
    },
)


def discharge_of(case: Case) -> Discharge:
    """The answers as a typed object."""
    pump, (low, high), line = case.derived(pump_of), band_of(case), None
    if has_line(case):
        sections = flowing(case, pump.flow) if pump.speed else []
        density = case.density() if pump.speed else 0.0
        line = DischargeLine(sections, case.derived(pipes_of)[0].bore, density, case["line_end"] == "nozzle")
    band = Band(low, case["pressure"], high)
    return Discharge(pump, band, case["lowest_pressure"], line, vessel.charge_of(case, high), vessel.service_of(case))


def solve(case: Case) -> Solution:
    """The hand method, the pick and its proof."""
    discharge, show = discharge_of(case), case.show
    proof = DischargeProof(discharge)
    sizing = proof.pick(case.cancel)
    proven = Value("Gas volume, by the proof", proof.least_volume, kinds.NEED)
    bands = sorted({0.01, 0.02, 0.03, 0.05, 0.1, 0.15, 0.2, case["pulsation"] or 0.1})
    low, high = (show(end, kinds.PRESSURE) for end in (discharge.band.low, discharge.band.high))
    duty = Presentation(
        WORDS,
        hand_values(case, proof.dampener) | {"proven_gas_volume": proven},
        f"Stores {show(discharge.pump.stored, kinds.VOLUME)}",
        lambda: [*hand_working(case, proof.dampener), _proof_notes(proof)],
        performance=lambda found: _performance(discharge.band, found, show),
        warnings=list(_warnings(case, proof, sizing.best)),
        plots=lambda choice: _plots(proof, choice, show) if choice else (),
        what_if=lambda: [what_if(case, "Band, ±", "pulsation", kinds.PERCENT, bands, _ENDS)],
        remedies=lambda: [_wider_band(case, discharge)],
        service_check=[f"With the pump running, the gauge must stay between {low} and {high}."],
        order_notes=[_EXACT_SIZE] if proof.acoustics else [],
    )
    return vessel_solution(case, sizing, duty)


def _performance(band: Band, found: Verification, show: Display) -> str:
    swing = show(found.extra["pulsation"].si, kinds.PERCENT, 3)
    ends = f"{show.digits(band.low, kinds.PRESSURE)} to {show(band.high, kinds.PRESSURE)}"
    return f"leaves a pulsation of ±{swing}, inside the band of {ends}"


def _warnings(case: Case, proof: DischargeProof, best: Trial | None) -> Iterator[Notice]:
    discharge, show = proof.discharge, case.show
    band, line = discharge.band, discharge.line
    if si.exceeds(0.02, min(band.high - band.mean, band.mean - band.low) / discharge.mean_gauge):
        yield Notice("tight_band", "Under ±2%, a change of temperature matters. Give the ambient range to check it.")
    if line and not proof.acoustics:
        yield Notice("line_unchecked", "The line was not checked for resonance. Give the pump's speed.")
    if best and line and (port := best.choice.port):
        size = nominal_size(line.bore)
        if port * math.sqrt(best.choice.number) < size:
            yield Notice(
                "narrow_port",
                f"The {show_size(port, case.units)} port is narrower than the {show_size(size, case.units)} line,"
                " which adds pulsation that the proof leaves out. Ask the maker for a larger connection.",
            )
    if best and proof.acoustics:
        yield from _line_warnings(proof, best, show)
    if line and line.friction > discharge.mean_gauge:
        lost = show(line.friction, kinds.DIFFERENCE, 3)
        yield Notice("friction_mismatch", f"The line loses {lost}, more than the mean pressure. Check both.")
    yield from pump_warnings(case)
    yield from liquid_warnings(case, discharge.seat_pressure, lambda _: proof.acoustics is not None)
    if best:
        yield from seat_warnings(discharge.service, best.choice, discharge.seat_pressure, show, ON_SEAT)


def _line_warnings(proof: DischargeProof, best: Trial, show: Display) -> Iterator[Notice]:
    choice, speed = best.choice, proof.discharge.pump.speed
    assert proof.acoustics and best.verification and speed
    harmonics = proof.harmonics(choice)
    worst = max(harmonics, key=lambda harmonic: harmonic.swing / harmonic.allowed)
    if worst.swing > worst.allowed:
        seen, most = (show(pressure, kinds.DIFFERENCE, 3) for pressure in (worst.swing, worst.allowed))
        yield Notice(
            "api_674",
            f"At {show(worst.frequency, kinds.FREQUENCY, 3)} the line sees {seen} peak to peak, and API 674 allows"
            f" {most}. Narrow the band.",
        )
    natural = best.verification.extra["resonance_frequency"].si
    if natural > 0.7 * harmonics[0].frequency:
        yield Notice(
            "resonance",
            f"The vessel and the line resonate at {show(natural, kinds.FREQUENCY, 3)}, near or among the pump's"
            " pulses. Another speed could excite it: check every speed in use.",
        )
    gas_curve = proof.dampener.gas_curve(choice.charge.temperature)
    ratio, ripple = proof.acoustics.worst_nearby(choice.gas_volume, gas_curve, DRIFT)
    if best.fits and not proof.holds(ripple):
        yield Notice(
            "near_resonance",
            f"At {show(ratio * speed, kinds.SPEED)}, or with the line's length that much out, it swings from"
            f" {show.digits(ripple.lowest, kinds.PRESSURE, 3)} to {show(ripple.peak, kinds.PRESSURE, 3)},"
            " past the band. Narrow the band to get a larger unit, or have the line's acoustics studied.",
        )


def _wider_band(case: Case, discharge: Discharge) -> Remedy | None:
    start = (discharge.band.high - discharge.band.low) / 2 / discharge.mean_gauge
    ladder = [band for factor in (1.3, 2, 3, 5, 10, 25) if (band := start * factor) <= 0.5]
    return first_that_works(case, "With a band of ±{}", "pulsation", kinds.PERCENT, start, ladder, _ENDS)


def _proof_notes(proof: DischargeProof) -> Notes:
    notes = [
        "The pump's flow is built from crank motion, with its ripple scaled to store δV. The mean flow leaves, and"
        " the vessel takes the rest. The gas is real nitrogen unless an exponent is given."
    ]
    if proof.acoustics:
        notes.append("Each harmonic is also solved through the vessel and the line; the worse result counts.")
    notes.append("Left out: the port's own loss and inertia, valve lag, and the liquid's give inside the pump.")
    return Notes("The proof", notes)


def _plots(proof: DischargeProof, choice: Choice, show: Display) -> list[Block]:
    band, ripples = proof.discharge.band, proof.ripples(choice, choice.charge.temperature)
    curves = {f"{choice.title}, {name}": ripple for name, ripple in ripples.items()}
    blocks = turn_plots(proof.dampener, show, curves, {"Band top": band.high, "Band bottom": band.low}, "Delivered")
    if proof.acoustics:
        nearest = sorted(proof.harmonics(choice), key=lambda harmonic: -harmonic.swing / harmonic.allowed)[:6]
        rows = [
            [
                show(harmonic.frequency, kinds.FREQUENCY),
                show(harmonic.swing, kinds.DIFFERENCE, 3),
                show(harmonic.allowed, kinds.DIFFERENCE, 3),
                "over" if harmonic.swing > harmonic.allowed else "",
            ]
            for harmonic in sorted(nearest)
        ]
        heads = [Column(head, True) for head in ("Harmonic", "Peak to peak", "API 674 limit")]
        blocks.append(Table("The harmonics nearest to the limit", [*heads, Column("")], rows))
    return blocks
