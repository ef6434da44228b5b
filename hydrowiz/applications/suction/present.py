"""The suction result in words and blocks."""

from __future__ import annotations

from collections.abc import Iterator

from hydrowiz.applications.common import sources, vessel
from hydrowiz.applications.common.dampener import ON_SEAT, SEAT_REASON, formula_step, turn_plots
from hydrowiz.applications.common.liquid import liquid_warnings
from hydrowiz.applications.common.piping import pipes_of
from hydrowiz.applications.common.pump import factors, pump_of, pump_values, pump_warnings, pump_working
from hydrowiz.applications.suction.model import Inlet, InletProof
from hydrowiz.applications.suction.questions import acceleration_head_of, band_about, friction_of, inlet_of
from hydrowiz.core.case import Case
from hydrowiz.core.result import Block, Calculation, CalculationStep, Notice, Remedy, Solution, Value
from hydrowiz.sizing.outcome import no_vessel_needed, vessel_solution
from hydrowiz.sizing.presentation import DutyWords, Presentation
from hydrowiz.sizing.remedies import first_that_works, what_if
from hydrowiz.sizing.requirement import Choice
from hydrowiz.sizing.warnings import seat_warnings
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display, figure

WORDS = DutyWords(
    "suction dampener",
    (sources.HIDRACAR, sources.FLEXICRAFT, sources.COOLPROP, sources.FLUIDS),
    data_sheet="F-802",
    mounting=("Put it right at the pump's inlet, with a port of at least the pipe's size.",),
    reasons={
        "seat": SEAT_REASON,
        "npsh": "leaves {value} of NPSH, needs {limit}",
        "npsh_short": "even in steady flow the NPSH is {value}, and the pump needs {limit} with its margin",
    },
)
_HIDRACAR_RULE = Notice(
    "hidracar_rule", "The NPSH suffices, but Hidracar asks for a dampener under 3 barg on a line over 3 m."
)


def read_inlet(case: Case) -> Inlet:
    """The answers as a typed object."""
    pressure = inlet_of(case)
    return Inlet(
        pump=case.derived(pump_of),
        pipes=case.derived(pipes_of),
        pressure=pressure,
        friction=case.derived(friction_of),
        acceleration_head=acceleration_head_of(case),
        density=case.density(),
        vapor_pressure=case["vapor_pressure"],
        npsh_required=case["npsh_required"],
        discharge_dampener_volume=case["discharge_dampener_volume"] or 0.0,
        charge=vessel.charge_of(case, max(band_about(pressure))),
        service=vessel.service_of(case),
    )


def solve(case: Case) -> Solution:
    """Whether a dampener is needed, and which."""
    inlet, show = read_inlet(case), case.show
    proof = InletProof(inlet)
    available = inlet.steady_npsh - inlet.acceleration_head
    values = pump_values(case) | {
        "inlet_pressure": Value("Mean inlet pressure", inlet.pressure, kinds.PRESSURE),
        "acceleration_head": Value("Acceleration head", inlet.acceleration_head, kinds.LENGTH),
        "npsh_available": Value("NPSH without a dampener", available, kinds.LENGTH),
        "npsh_with_dampener": Value("NPSH with a dampener", inlet.steady_npsh, kinds.LENGTH),
        "required_gas_volume": Value("Gas volume, by hand", proof.hand_volume, kinds.NEED),
        "precharge": Value("Precharge", inlet.charge.pressure, kinds.PRESSURE),
    }
    levels = [case["liquid_level"] + show.to_si(step, kinds.LENGTH) for step in (-2, 0, 2, 5, 10, 20)]
    bare, wanted = show(available, kinds.LENGTH), show(inlet.npsh_wanted, kinds.LENGTH)
    duty = Presentation(
        WORDS,
        values,
        f"Bare NPSH {bare}",
        lambda: _working(case, proof),
        warnings=list(_warnings(case, inlet)),
        what_if=lambda: [
            what_if(case, "Liquid level", "liquid_level", kinds.LENGTH, levels, (), ("Bare NPSH", "npsh_available"))
        ],
    )
    suffices = available >= inlet.npsh_wanted
    by_rule = inlet.pressure - case.atmosphere < 3 * si.BAR and si.exceeds(inlet.length, 3)
    if suffices and not by_rule and not inlet.service.installed:
        return no_vessel_needed(case, duty, f"the NPSH is {bare}, and the pump needs {wanted} with its margin")
    if proof.least_volume:
        values["proven_gas_volume"] = Value("Gas volume, by the proof", proof.least_volume, kinds.NEED)
    sizing = proof.pick(case.cancel)
    warnings = [_HIDRACAR_RULE] if suffices and by_rule else []
    if sizing.best:
        warnings += _unit_warnings(proof, sizing.best.choice, show)
    least = show(inlet.least_pressure, kinds.PRESSURE)
    duty = duty._replace(
        performance=lambda found: (
            f"leaves {show(found.extra['npsh'].si, kinds.LENGTH)} of NPSH ({wanted} needed with the margin)"
        ),
        warnings=[*warnings, *duty.warnings],
        plots=lambda choice: _plots(proof, choice, show),
        remedies=lambda: _remedies(case, inlet),
        service_check=[f"With the pump running, the gauge must stay above {least}."],
    )
    return vessel_solution(case, sizing, duty)


def _unit_warnings(proof: InletProof, choice: Choice, show: Display) -> Iterator[Notice]:
    service = proof.inlet.service
    if choice.charge.pressure < service.atmosphere:
        asks = "A bellows needs the maker's approval for that." if service.separator == "bellows" else "Tell the maker."
        yield Notice("vacuum_precharge", f"The precharge is under the atmosphere's pressure. {asks}")
    yield from seat_warnings(service, choice, proof.dampener.band.low, show, ON_SEAT)


def _warnings(case: Case, inlet: Inlet) -> Iterator[Notice]:
    if si.exceeds(inlet.length, 50 * si.FOOT):
        yield Notice("long_inlet", "Past 50 ft (15 m) of line, acoustics matter, and the formula ignores them.")
    yield from pump_warnings(case)
    yield from liquid_warnings(case, inlet.pressure, lambda key: key != "bulk_modulus")


def _remedies(case: Case, inlet: Inlet) -> Iterator[Remedy | None]:
    level, source = case["liquid_level"], case["source_pressure"]
    short = max(inlet.npsh_wanted - inlet.steady_npsh, 0)
    lifts = [short + extra for extra in (0.3, 1, 3, 10)]
    lead = f"With the liquid level at {{}}, up from {case.show(level, kinds.LENGTH)}"
    yield first_that_works(case, lead, "liquid_level", kinds.LENGTH, level + short, [level + lift for lift in lifts])
    start, ladder = source + short * inlet.weight, [source + lift * inlet.weight for lift in lifts]
    lead = "With a booster or tank pressure of {}"
    yield first_that_works(case, lead, "source_pressure", kinds.PRESSURE, start, ladder)


def _working(case: Case, proof: InletProof) -> list[Block]:
    show, us, inlet = case.show, Display(), proof.inlet
    runs = " + ".join(
        f"{us.digits(pipe.length, kinds.LENGTH)} × {us.digits(inlet.pump.flow / pipe.area, kinds.VELOCITY)}"
        for pipe in inlet.pipes[:6]
    )
    more = " + ..." if len(inlet.pipes) > 6 else ""
    rest = f"{us.digits(case['speed'], kinds.SPEED)} × {factors(case)['acceleration_constant']}"
    source, level, friction, vapor, damped, acceleration = (
        show.digits(head, kinds.LENGTH)
        for head in (
            case["source_pressure"] / inlet.weight,
            case["liquid_level"],
            inlet.friction / inlet.weight,
            inlet.vapor_pressure / inlet.weight,
            inlet.steady_npsh,
            inlet.acceleration_head,
        )
    )
    npsh = [
        CalculationStep(
            "Acceleration head",
            "Σ L·V·N·C/(K·g), in ft, ft/s and rpm",
            f"({runs}{more}) × {rest} / ({figure(case['acceleration_factor'])} × 32.2)",
            show(inlet.acceleration_head, kinds.LENGTH),
        ),
        CalculationStep(
            "NPSH with a dampener",
            "source + level − friction − vapor pressure, as heads",
            f"{source} + {level} − {friction} − {vapor}",
            show(inlet.steady_npsh, kinds.LENGTH),
        ),
        CalculationStep(
            "NPSH without one",
            "the same, less the acceleration head",
            f"{damped} − {acceleration}",
            show(inlet.steady_npsh - inlet.acceleration_head, kinds.LENGTH),
        ),
    ]
    both = (proof.dampener.formula_volume, inlet.discharge_dampener_volume)
    twice = "2 × max({}, {})".format(*(show.digits(volume, kinds.NEED) for volume in both))
    size = [
        *pump_working(case),
        formula_step(proof.dampener, show),
        CalculationStep(
            "Required", "2 × the larger of V0 and the discharge dampener", twice, show(proof.hand_volume, kinds.NEED)
        ),
    ]
    title = f"The dampener (±10% of the absolute inlet pressure; {show.symbol(kinds.ABSOLUTE)}; n = 1.4)"
    return [Calculation("NPSH", npsh), Calculation(title, size)]


def _plots(proof: InletProof, choice: Choice | None, show: Display) -> list[Block]:
    dampener, curves = proof.dampener, {}
    if choice:
        curves[choice.title] = dampener.ripple(choice.volume, dampener.gas_curve(choice.charge.temperature))
    return turn_plots(dampener, show, curves, {"Least for the NPSH": proof.inlet.least_pressure}, "Drawn in")
