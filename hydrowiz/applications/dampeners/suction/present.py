"""The suction result in words and blocks."""

from __future__ import annotations

from collections.abc import Iterator

from hydrowiz.applications.dampeners import dampener_notes
from hydrowiz.applications.dampeners.dampener_pick import Picked
from hydrowiz.applications.dampeners.dampener_plots import DampenerPlots
from hydrowiz.applications.dampeners.pump import pump_of
from hydrowiz.applications.dampeners.pump_line import line_of, shared_answers
from hydrowiz.applications.dampeners.pump_notes import pump_values, pump_warnings, range_notes
from hydrowiz.applications.dampeners.suction import questions
from hydrowiz.applications.dampeners.suction.model import InletProof, SuctionInputs
from hydrowiz.applications.dampeners.suction.questions import acceleration_head_of, band_about, friction_of, inlet_of
from hydrowiz.applications.dampeners.suction.working import working
from hydrowiz.applications.lines import line_faults
from hydrowiz.applications.lines.pipe_notes import pipe_warnings
from hydrowiz.applications.plotting import plot_of
from hydrowiz.applications.questions import ratings, sources, vessel
from hydrowiz.applications.questions.conditions import highest_vapor_pressure
from hydrowiz.applications.questions.liquid import liquid_warnings
from hydrowiz.equipment.cures import first_that_works, what_if
from hydrowiz.equipment.design_volume import least_by_hand
from hydrowiz.equipment.keys import VAPOR_PRESSURE
from hydrowiz.equipment.outcome import no_vessel_needed, vessel_solution
from hydrowiz.equipment.presentation import DutyWords, Presentation, Retrial
from hydrowiz.equipment.requirement import Verification, VesselChoice
from hydrowiz.forms.case import Case
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.pumps.pulsation import RISE_SHARE
from hydrowiz.results.result import Block, Check, Cure, NextStep, Notice, Plot, Solution, Value
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display

WORDS = DutyWords(
    "suction dampener",
    (sources.HIDRACAR, sources.FLEXICRAFT, sources.COOLPROP, sources.FLUIDS),
    data_sheet="F-802",
    mounting=("Put it right at the pump's inlet, with a port of at least the pipe's size.",),
    reasons={
        **dampener_notes.REASONS,
        "npsh": "leaves {value} of NPSH{where}, and the pump needs {limit} with its margin",
        "npsh_short": "even in steady flow the NPSH is {value}, and the pump needs {limit} with its margin",
        "api_674_vapor": "falls to {value}{where}, and API 674 asks for {limit}, 10% over the vapor pressure",
        "api_674_short": "even in steady flow the inlet is at {value}, and API 674 asks for {limit}, 10% over the"
        " vapor pressure",
        "stop_when_slow": "reaches its stop at the lowest flow: takes in {value} of {limit}",
    },
    rules={
        **dampener_notes.RULES,
        "npsh": "the NPSH",
        "volume": "the NPSH",
        "wide_port": "the width of the port",
        "api_674_vapor": "API 674",
        "stop_when_slow": "the liquid to be taken in at the lowest flow",
    },
    by_vapor=("npsh", "npsh_short", "api_674_vapor", "api_674_short", "line_boils"),
    headline=("npsh",),
    bare="simulated_npsh",
)
_HIDRACAR_RULE = Notice(
    "hidracar_rule", "The NPSH suffices, but Hidracar asks for a dampener under 3 barg on a line over 3 m."
)


def _rating_of(case: CaseView) -> ratings.LineRating | None:
    """On a lift the line reaches down to the liquid, and its last section is taken to lie that low."""
    heights = [0.0] * (len(case.copies("pipes")) - 1) + [min(case[questions.LIQUID_LEVEL], 0.0)]
    return ratings.line_rating(case, heights=heights)


def read_inlet(case: Case) -> SuctionInputs:
    """The answers as a typed object."""
    pressure, friction, rating = inlet_of(case), case.derived(friction_of), case.derived(_rating_of)
    return SuctionInputs(
        pump=case.derived(pump_of),
        line=line_of(case, rating),
        pressure=pressure,
        friction=friction,
        acceleration_head=acceleration_head_of(case),
        vapor_pressure=highest_vapor_pressure(case),
        npsh_required=case[questions.NPSH_REQUIRED],
        discharge_dampener_volume=case[questions.DISCHARGE_DAMPENER_VOLUME] or 0.0,
        charge=vessel.charge_of(case, max(band_about(pressure))),
        service=vessel.service_of(case),
        over_rating=line_faults.failed_check(case, rating, pressure + friction),
    )


def _values(case: Case, proof: InletProof) -> dict[str, Value]:
    inlet = proof.inlet._replace(vapor_pressure=case[VAPOR_PRESSURE])
    by_formula = inlet.steady_npsh - inlet.acceleration_head
    return pump_values(case) | {
        "inlet_pressure": Value("Mean inlet pressure", inlet.pressure, kinds.PRESSURE),
        "acceleration_head": Value("Acceleration head", inlet.acceleration_head, kinds.LENGTH),
        "npsh_available": Value("NPSH with no dampener, by the formula", by_formula, kinds.LENGTH),
        "simulated_npsh": Value("NPSH with no dampener, simulated", inlet.npsh(proof.bare_lowest), kinds.LENGTH),
        "npsh_with_dampener": Value("NPSH in steady flow", inlet.steady_npsh, kinds.LENGTH),
        "required_gas_volume": Value("Gas volume, by formula", proof.hand_volume, kinds.NEED),
        "precharge": Value("Precharge", inlet.charge.pressure, kinds.PRESSURE),
    }


def solve(case: Case) -> Solution:
    """Whether a dampener is needed, and which."""
    inlet, show = read_inlet(case), case.show
    proof = InletProof(inlet, show)
    levels = [case[questions.LIQUID_LEVEL] + show.to_si(step, kinds.LENGTH) for step in (-2, 0, 2, 5, 10, 20)]
    values, bare_npsh = _values(case, proof), proof.column_npsh
    suffices = bare_npsh >= inlet.npsh_wanted and not inlet.over_rating
    if suffices:  # only then can the waves decide
        values["wave_npsh"] = Value("NPSH with no dampener, with waves, at worst", proof.wave_npsh, kinds.LENGTH)
        bare_npsh = min(bare_npsh, proof.wave_npsh)
    bare, wanted = show(bare_npsh, kinds.LENGTH), show(inlet.npsh_wanted, kinds.LENGTH)
    beside = "Bare NPSH, simulated", "simulated_npsh"
    duty = Presentation(
        WORDS,
        values,
        f"Bare NPSH {bare}",
        lambda: working(case, proof, None),
        warnings=list(_warnings(case, inlet)),
        plots=lambda choice: _plots(proof, choice, show),
        what_if=lambda: [what_if(case, "Liquid level", "liquid_level", kinds.LENGTH, levels, (), beside)],
        links=[NextStep("Pulsation", "pulsation", shared_answers(case))],
        ranges=inlet.service.ranges,
    )
    other_needs = list(_other_needs(proof, show)) if suffices else []
    if suffices and not other_needs and not inlet.service.installed:
        unmet = [_api_674_notice(check, show, decides=False) for check in proof.bare_api_674_checks if not check.passed]
        duty = duty._replace(warnings=[*unmet, *duty.warnings])
        solution = no_vessel_needed(case, duty, f"the NPSH is {bare}, and the pump needs {wanted} with its margin")
        return line_faults.with_line(case, solution, inlet.line.rating, inlet.standing_pressure)
    picked = proof.pick(case.cancel)
    solution = vessel_solution(case, picked.sizing, _with_a_dampener(case, proof, picked, duty, other_needs))
    return line_faults.with_line(case, solution, inlet.line.rating, inlet.standing_pressure)


def _with_a_dampener(
    case: Case, proof: InletProof, picked: Picked, duty: Presentation, other_needs: list[Notice]
) -> Presentation:
    inlet, show, values = proof.inlet, case.show, dict(duty.values)
    design, best = picked.design, picked.sizing.best
    proven = proof.least_volume(design.charge if design else inlet.charge)
    if design and si.exceeds(design.gas_volume, least_by_hand(picked.sizing.requirement, design)):
        proven = design.gas_volume
    if proven:
        values["proven_gas_volume"] = Value("Gas volume, in service", proven, kinds.NEED)
    least = show(inlet.least_pressure, kinds.PRESSURE)
    return duty._replace(
        values=values,
        working=lambda: working(case, proof, picked.sizing.best),
        retrial=Retrial(
            lambda service: picked.verifier(InletProof(inlet._replace(service=service), show, proof.line), service)
        ),
        performance=lambda found: _performance(inlet, found, show),
        notes=range_notes(inlet.pump, show),
        design_volume=design.gas_volume if design else None,
        warnings=[*other_needs, *_unit_warnings(proof, picked, show), *duty.warnings],
        cures=lambda: () if best and best.fits else _cures(case, proof),
        service_check=[f"With the pump running, the gauge must stay above {least}."],
        order_notes=dampener_notes.order_notes(proof.dampener, show),
    )


def _performance(inlet: SuctionInputs, found: Verification, show: Display) -> str:
    left, wanted = show.apart(found.extra["npsh"].si, inlet.npsh_wanted, kinds.LENGTH)
    return f"leaves {left} of NPSH ({wanted} needed with the margin)"


def _other_needs(proof: InletProof, show: Display) -> Iterator[Notice]:
    """Why a line whose NPSH suffices as a rigid column still needs a dampener."""
    inlet = proof.inlet
    if proof.wave_npsh < inlet.npsh_wanted:
        waves = proof.bare_waves.lowest
        left, where = show(proof.wave_npsh, kinds.LENGTH), proof.dampener.where(waves)
        words = f"With no dampener, the waves in the line leave {left} of NPSH {where}".strip()
        yield Notice("bare_waves", f"{words}, though the formula and a rigid column leave enough.")
        return
    length = sum(pipe.length for pipe in inlet.line.pipes)
    if inlet.pressure - inlet.service.atmosphere < 3 * si.BAR and si.exceeds(length, 3):
        yield _HIDRACAR_RULE
    peak, low = proof.bare_line_checks()
    if not peak.passed:
        reached, most = (show(value.si, kinds.PRESSURE) for value in (peak.value, peak.limit))
        bound = f"the {most} that its pipe may bear" if peak.code == "line_peak" else f"the relief setting of {most}"
        yield Notice(
            "bare_over_rating", f"The NPSH suffices, but with no dampener the line reaches {reached}, past {bound}."
        )
    if not low.passed:
        yield Notice("bare_waves", "The NPSH suffices, but with no dampener a standing wave makes the line boil.")
    if inlet.line.api_674_decides:
        for check in proof.bare_api_674_checks:
            if not check.passed:
                words = _api_674_notice(check, show, decides=True).message
                yield Notice("api_674_bare", f"The NPSH suffices, but the bare line does not meet API 674. {words}")


def _api_674_notice(check: Check, show: Display, *, decides: bool) -> Notice:
    if check.code == "api_674":
        return dampener_notes.api_674_warning(check, show, decides=decides)
    lowest, least = (show(value.si, kinds.ABSOLUTE) for value in (check.value, check.limit))
    words = f"The pressure falls to {lowest}, and API 674 asks for {least}, which is 10% over the vapor pressure."
    return Notice("api_674", words if decides else f"{words} {dampener_notes.API_674_CURE}")


def _unit_warnings(proof: InletProof, picked: Picked, show: Display) -> Iterator[Notice]:
    inlet, service, best = proof.inlet, proof.inlet.service, picked.sizing.best
    if best and best.choice.charge.pressure < service.atmosphere:
        asks = "A bellows needs the maker's approval for that." if service.separator == "bellows" else "Tell the maker."
        yield Notice("vacuum_precharge", f"The precharge is under the atmosphere's pressure. {asks}")
    yield from dampener_notes.line_warnings(proof.dampener, picked, show)
    if (
        best
        and best.fits
        and best.verification
        and not (check := inlet.vapor_margin_check(best.verification.lowest)).passed
    ):
        yield _api_674_notice(check, show, decides=inlet.line.api_674_decides)


def _warnings(case: Case, inlet: SuctionInputs) -> Iterator[Notice]:
    yield from pump_warnings(case)
    yield from liquid_warnings(case, inlet.pressure)
    yield from pipe_warnings(case)


def _cures(case: Case, proof: InletProof) -> Iterator[Cure | None]:
    inlet, level, source = proof.inlet, case[questions.LIQUID_LEVEL], case[questions.SOURCE_PRESSURE]
    if not proof.blocker:
        yield from dampener_notes.shared_cures(case, proof.dampener)
    short = max(inlet.least_pressure - inlet.pressure, 0) / inlet.weight
    lifts = [short + extra for extra in (0.3, 1, 3, 10)]
    lead = f"With the liquid level at {{}}, up from {case.show(level, kinds.LENGTH)}"
    yield first_that_works(case, lead, "liquid_level", kinds.LENGTH, level + short, [level + lift for lift in lifts])
    start, ladder = source + short * inlet.weight, [source + lift * inlet.weight for lift in lifts]
    lead = "With a booster or tank pressure of {}"
    yield first_that_works(case, lead, "source_pressure", kinds.PRESSURE, start, ladder)


def _plots(proof: InletProof, choice: VesselChoice | None, show: Display) -> list[Block]:
    plots = DampenerPlots(proof.dampener, show, 0.0, {"Least allowed": proof.inlet.least_pressure})
    return [*(plots.of_unit(choice) if choice else ()), _bare_plot(proof, show), plots.flow("Drawn in")]


def _bare_plot(proof: InletProof, show: Display) -> Plot:
    inlet, column = proof.inlet, proof.column
    npsh = [inlet.npsh(inlet.standing_pressure - loss) for loss in column.losses.tolist()]
    across, span = ("crank angle, degrees", 360) if inlet.pump.has_crank else ("% of the pulse", 100 * (1 + RISE_SHARE))
    curves = {"Rigid column": ([span * step / len(npsh) for step in range(len(npsh))], npsh)}
    title = "NPSH with no dampener" + (f", at {column.stroke:.0%} stroke" if column.stroke < 1 else "")
    axes = (across, kinds.NUMBER), ("", kinds.LENGTH)
    return plot_of(show, title, *axes, curves, {"Needed with the margin": inlet.npsh_wanted})
