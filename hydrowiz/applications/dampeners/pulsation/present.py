"""The pulsation result in words and blocks."""

from __future__ import annotations

import math
from collections.abc import Iterator

from hydrowiz.applications.dampeners import dampener_notes
from hydrowiz.applications.dampeners.dampener import Band
from hydrowiz.applications.dampeners.dampener_pick import Picked
from hydrowiz.applications.dampeners.dampener_plots import DampenerPlots
from hydrowiz.applications.dampeners.pulsation import questions
from hydrowiz.applications.dampeners.pulsation.hand import hand_values, hand_working
from hydrowiz.applications.dampeners.pulsation.model import DischargeProof, PulsationInputs
from hydrowiz.applications.dampeners.pulsation.questions import asked_band, band_of, rating_of
from hydrowiz.applications.dampeners.pump import pump_of
from hydrowiz.applications.dampeners.pump_line import line_of, shared_answers
from hydrowiz.applications.dampeners.pump_notes import pump_warnings, range_notes
from hydrowiz.applications.lines import line_faults
from hydrowiz.applications.lines.pipe_notes import pipe_warnings
from hydrowiz.applications.questions import ratings, sources, vessel
from hydrowiz.applications.questions.keys import RELIEF_PRESSURE
from hydrowiz.applications.questions.liquid import liquid_warnings
from hydrowiz.equipment.cures import first_that_works, try_change, what_if
from hydrowiz.equipment.design_volume import least_by_hand
from hydrowiz.equipment.outcome import vessel_solution
from hydrowiz.equipment.presentation import DutyWords, Presentation, Retrial
from hydrowiz.equipment.requirement import Trial, Verification, VesselChoice
from hydrowiz.forms.case import Case
from hydrowiz.physics.pipes.hydraulics import nominal_size
from hydrowiz.results.result import Block, Check, Cure, NextStep, Notice, Solution, Value
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display
from hydrowiz.units.sizes import show_size

_ENDS = ("min_pressure", "max_pressure")
WORDS = DutyWords(
    "pulsation dampener",
    (f"Questions and precharge: {sources.FLEXICRAFT}", sources.HIDRACAR, sources.COOLPROP, sources.FLUIDS),
    data_sheet="F-802",
    mounting=(
        "Put it in line with the pump's outlet, as near as possible, and never on a narrower branch.",
        "Size the pipe before it for the peak flow, and after it for the mean.",
        "A back-pressure or loading valve goes after it, so that the unit always stands at the working pressure.",
    ),
    reasons={
        **dampener_notes.REASONS,
        "seat_at_lowest": "empties onto its seat at the lowest pressure{where}",
        "boils": "the liquid boils at {limit}, and the band reaches down to {value}",
        "peak": "swings up to {value}{where}, past the band's {limit}",
        "lowest": "swings down to {value}{where}, past the band's {limit}",
        "resonant_peak": "resonates with the line{where}, up to {value}",
        "resonant_lowest": "resonates with the line{where}, down to {value}",
        "port_peak": "its port is too narrow or too long, so the line swings up to {value}{where}",
        "port_lowest": "its port is too narrow or too long, so the line swings down to {value}{where}",
        "relief_lifts": "swings up to {value}{where}, and the relief valve allows {limit}",
        "no_relief_room": "the relief valve allows a peak of {limit}, which leaves no room over the mean of {value}",
        "friction_mismatch": "the line needs {limit} to carry the pump's flow, and the mean is given as {value}",
        "band_at_lower": "swings by {value}{where}, and the band allows {limit}",
    },
    rules={
        **dampener_notes.RULES,
        **dict.fromkeys(("volume", "peak", "lowest"), "the band"),
        **dict.fromkeys(("resonant_peak", "resonant_lowest"), "resonance with the line"),
        **dict.fromkeys(("port_peak", "port_lowest"), "the width of the port"),
        "seat_at_lowest": "staying off the seat at the lowest pressure",
        "band_at_lower": "the band at a lower pressure",
    },
    by_vapor=("boils", "line_boils"),
)


def discharge_of(case: Case) -> PulsationInputs:
    """The answers as a typed object."""
    (low, high), rating = band_of(case), case.derived(rating_of)
    return PulsationInputs(
        pump=case.derived(pump_of),
        band=Band(low, case[questions.PRESSURE], high),
        lowest_pressure=case[questions.LOWEST_PRESSURE],
        follows_flow=not case.given(questions.LOWEST_PRESSURE),
        line=line_of(case, rating),
        charge=vessel.charge_of(case, high),
        service=vessel.service_of(case),
        over_rating=line_faults.failed_check(case, rating, case[questions.PRESSURE]),
    )


def solve(case: Case) -> Solution:
    """The hand method, the pick and its proof."""
    discharge, show = discharge_of(case), case.show
    proof = DischargeProof(discharge, show)
    picked = proof.pick(case.cancel)
    design_volume = picked.design.gas_volume if picked.design else None
    proven = proof.least_volume(picked.design.charge if picked.design else discharge.charge)
    if picked.design and si.exceeds(picked.design.gas_volume, least_by_hand(picked.sizing.requirement, picked.design)):
        proven = picked.design.gas_volume
    bands = sorted({0.01, 0.02, 0.03, 0.05, 0.1, 0.15, 0.2, case[questions.PULSATION] or 0.1})
    low, high = (show(end, kinds.PRESSURE) for end in (discharge.band.low, discharge.band.high))
    best = picked.sizing.best
    duty = Presentation(
        WORDS,
        hand_values(case, proof.dampener) | {"proven_gas_volume": Value("Gas volume, in service", proven, kinds.NEED)},
        f"Stores {show(discharge.pump.stored, kinds.VOLUME)}",
        lambda: _working(case, proof, best),
        performance=lambda found: _performance(discharge, found, show),
        notes=_notes(discharge, best, show),
        design_volume=design_volume,
        warnings=list(_warnings(case, proof, picked)),
        plots=lambda choice: _plots(proof, choice, show),
        what_if=lambda: [what_if(case, "Band, ±", "pulsation", kinds.PERCENT, bands, _ENDS)],
        cures=lambda: () if best and best.fits else _cures(case, proof),
        service_check=[f"With the pump running, the gauge must stay between {low} and {high}."],
        order_notes=dampener_notes.order_notes(proof.dampener, show),
        links=[_to_the_inlet(case, best)],
        retrial=Retrial(
            lambda service: picked.verifier(
                DischargeProof(discharge._replace(service=service), show, proof.line), service
            )
        ),
    )
    solution = vessel_solution(case, picked.sizing, duty)
    if proof.blocker and proof.blocker.code == "boils":
        solution = _with_boiling_verdict(solution, proof.blocker, show)
    return line_faults.with_line(case, solution, case.derived(rating_of), discharge.band.mean)


def _with_boiling_verdict(solution: Solution, boiling: Check, show: Display) -> Solution:
    vapor, bottom = (show(value.si, kinds.ABSOLUTE) for value in (boiling.limit, boiling.value))
    verdict = (
        f"The liquid boils: its vapor pressure is {vapor}, and the band reaches down to {bottom}. No vessel cures that."
    )
    notes = ["Raise the pressure with a back-pressure valve, or cool the liquid."]
    result = solution.result._replace(
        verdict=verdict, status_line="The liquid boils · no vessel cures that", said_in_verdict=["boils"], notes=notes
    )
    return solution._replace(result=result, card=None)


def _performance(discharge: PulsationInputs, found: Verification, show: Display) -> str:
    band, swing = discharge.band, show(found.extra["pulsation"].si, kinds.PERCENT, 2)
    low, high = (show.plain(end, kinds.PRESSURE) for end in (band.low, band.high))
    return f"leaves a pulsation of ±{swing} (band {low} to {high})"


def _notes(discharge: PulsationInputs, best: Trial | None, show: Display) -> list[str]:
    peak = best.verification.extra.get("line_peak_pressure") if best and best.verification else None
    line = f"reaches {show.plain(peak.si, kinds.PRESSURE)}" if peak and discharge.line.pipes else "is unchecked"
    return [*range_notes(discharge.pump, show), f"The line {line}."]


def _to_the_inlet(case: Case, best: Trial | None) -> NextStep:
    answers = shared_answers(case)
    if best:
        answers["discharge_dampener_volume"] = case.show.typed(best.choice.volume, kinds.VOLUME, 6)
    return NextStep("Suction", "suction", answers)


def _warnings(case: Case, proof: DischargeProof, picked: Picked) -> Iterator[Notice]:
    discharge, show = proof.discharge, case.show
    band, line = discharge.band, discharge.line
    if over := ratings.limit_warning(case, line.rating, band.high, asked_band(case)[1]):
        yield over
    yield from dampener_notes.line_warnings(proof.dampener, picked, show)
    yield from _line_warnings(proof, picked.sizing.best, show)
    yield from pump_warnings(case)
    yield from liquid_warnings(case, discharge.bottom, lambda _: proof.dampener.has_pipes)
    yield from pipe_warnings(case)


def _line_warnings(proof: DischargeProof, best: Trial | None, show: Display) -> Iterator[Notice]:
    pipes = proof.discharge.line.pipes
    if not pipes:
        if proof.line:
            yield Notice("line_unchecked", "The line was not checked for resonance. Describe the discharge line.")
        return
    size = nominal_size(pipes[0].bore)
    if best and (port := best.choice.port) and port * math.sqrt(best.choice.number) < size:
        words = f"The {show_size(port, show.system)} port is narrower than the {show_size(size, show.system)} line."
        if proof.line:
            yield Notice("narrow_port", f"{words} The proof counts its loss and its inertia.")
        else:
            yield Notice("narrow_port", f"{words} That adds pulsation, which the proof can count only with the speed.")
    if not proof.line:
        yield Notice("line_unchecked", "The line was not checked for resonance. Give the pump's speed.")


def _cures(case: Case, proof: DischargeProof) -> Iterator[Cure | None]:
    discharge, mean = proof.discharge, proof.discharge.band.mean
    if proof.blocker and proof.blocker.code in ("boils", "friction_mismatch"):
        least = max(discharge.least_mean, discharge.service.ranges.vapor_pressure, mean)
        ladder, reset = [least * factor for factor in (1.05, 1.25, 1.6)], (*_ENDS, "relief_pressure", "lowest_pressure")
        yield first_that_works(case, "At a mean pressure of {}", "pressure", kinds.PRESSURE, least, ladder, reset)
        return
    if case.given(RELIEF_PRESSURE):
        usual = case.varied({}, ("relief_pressure",)).words(RELIEF_PRESSURE)
        yield try_change(case, f"With the relief valve set at {usual}", {}, ("relief_pressure",))
    if discharge.lowest_pressure and discharge.follows_flow:
        held = {"lowest_pressure": case.show.typed(mean, kinds.PRESSURE)}
        yield try_change(case, "With a control valve that holds the pressure at every flow", held)
    yield from dampener_notes.shared_cures(case, proof.dampener)
    start = (discharge.band.high - discharge.band.low) / 2 / discharge.mean_gauge
    rating = discharge.line.rating
    widest = (rating.pressure - discharge.band.mean) / discharge.mean_gauge if rating else 0.5
    ladder = [band for factor in (1.3, 2, 3, 5, 10, 25) if (band := start * factor) <= min(widest, 0.5)]
    yield first_that_works(case, "With a band of ±{}", "pulsation", kinds.PERCENT, start, ladder, _ENDS)


def _working(case: Case, proof: DischargeProof, best: Trial | None) -> list[Block]:
    return [*hand_working(case, proof.dampener), *dampener_notes.proof_working(case, proof.dampener, best)]


def _plots(proof: DischargeProof, choice: VesselChoice | None, show: Display) -> list[Block]:
    discharge, band = proof.discharge, proof.discharge.band
    levels = {"Band top": band.high, "Band bottom": band.low}
    plots = DampenerPlots(proof.dampener, show, discharge.service.atmosphere, levels)
    limit = min(band.high - band.mean, band.mean - band.low) / discharge.mean_gauge
    return [*(plots.of_unit(choice, pulsation_limit=limit) if choice else ()), plots.flow("Delivered")]
