"""What a dampener's result says on either side of the pump: warnings, cures and working."""

from __future__ import annotations

import math
from collections.abc import Iterator

from hydrowiz.applications.dampeners.dampener import Dampener
from hydrowiz.applications.dampeners.dampener_pick import Picked, Skipped
from hydrowiz.applications.dampeners.pump import MIN_STROKE
from hydrowiz.applications.dampeners.pump_line import PORT_BORES, PORT_LENGTH
from hydrowiz.applications.dampeners.pump_notes import FLOW_SHAPES, speed_kind
from hydrowiz.applications.lines.pipe_notes import pipe_blocks
from hydrowiz.applications.lines.wave_working import section_blocks
from hydrowiz.equipment.cures import first_that_works, try_change
from hydrowiz.equipment.design_volume import least_by_hand
from hydrowiz.equipment.requirement import Trial, VesselChoice
from hydrowiz.equipment.vessels import Sizing
from hydrowiz.errors import listed
from hydrowiz.forms.case import Case
from hydrowiz.physics.pumps import pulsation
from hydrowiz.results.result import Block, Calculation, CalculationStep, Check, Cure, Notes, Notice, Value
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display
from hydrowiz.units.kinds import Kind
from hydrowiz.units.sizes import show_size

REASONS = {
    "seat": "empties onto its seat in every cycle{where}",
    "api_674": "leaves {value} peak to peak{where}, where API 674 allows {limit}",
    "line_peak": "lets the pressure reach {value}{where}, past the {limit} that the pipe may bear",
    "line_relief": "lets the pressure reach {value}{where}, past the relief setting of {limit}",
    "line_boils": "lets the pressure fall to {value}{where}, and the liquid boils at {limit}",
    "over_rating": "the line works at {value}, and its pipe may bear only {limit}",
}
API_674_CURE = "To size a unit for that limit, answer yes to API 674."
RULES = {
    "api_674": "API 674",
    "line_peak": "the pipe's rating",
    "line_relief": "the standing wave against the relief setting",
    "line_boils": "the standing wave against the vapor pressure",
}


def formula_step(dampener: Dampener, show: Display) -> CalculationStep:
    """The gas law for V0, with its numbers."""
    p0, p1, pm, p2 = (show.digits(pressure, kinds.ABSOLUTE) for pressure in (dampener.charge.pressure, *dampener.band))
    stored = show.digits(dampener.pump.stored, kinds.VOLUME)
    return CalculationStep(
        "Gas volume V0",
        "δV·(Pm/P0) / ((Pm/P1)^(1/n) − (Pm/P2)^(1/n))",
        f"{stored} × ({pm}/{p0}) / (({pm}/{p1})^0.7143 − ({pm}/{p2})^0.7143)",
        show.in_own_unit(dampener.formula_volume, kinds.NEED),
    )


def with_further_figures(dampener: Dampener, sizing: Sizing) -> Sizing:
    """The sizing with the figures of the line for its best unit, each at its worst."""
    best, line = sizing.best, dampener.line
    if not best or not best.verification or not line or not (subjects := list(dampener.subjects(best.choice))):
        return sizing
    found, figures = best.verification, {}
    if dampener.has_pipes:
        ends = {check.code: check.value.si for check in found.checks}
        peak = max(found.peak, *(ends.get(code, 0.0) for code in ("line_peak", "line_relief")))
        lowest = min(found.lowest, ends.get("line_boils", math.inf))
        natural = line.resonance(
            line.branch(best.choice), dampener.gas_curve(best.choice.charge, dampener.ranges.nominal)
        )
        share = max(line.worst_harmonic(subject).value for subject in subjects)
        figures = {
            "line_peak_pressure": Value("Peak along the line", peak, kinds.PRESSURE),
            "line_min_pressure": Value("Lowest along the line", lowest, kinds.PRESSURE),
            "resonance_frequency": Value("Resonance with the line", natural, kinds.FREQUENCY),
            "api_674_share": Value("Worst harmonic, of its API 674 limit", share, kinds.PERCENT),
        }
    if dampener.pump.has_range and (findings := dampener.widest_swing(best.choice)[2].findings):
        if dampener.pump.has_speed_range:
            figures["worst_speed"] = Value("Speed with the most pulsation", findings.widest.speed, kinds.SPEED)
        if dampener.pump.min_stroke < 1:
            figures["worst_stroke"] = Value("Stroke with the most pulsation", findings.widest.stroke, kinds.PERCENT)
    return sizing.with_verification(found._replace(extra={**found.extra, **figures}))


def api_674_warning(check: Check, show: Display, *, decides: bool) -> Notice:
    """The warning for a harmonic that is past its limit."""
    seen, most = (show(value.si, kinds.DIFFERENCE, 3) for value in (check.value, check.limit))
    words = f"{check.where[0].upper()}{check.where[1:]}, the line sees {seen} peak to peak, and API 674 allows {most}."
    return Notice("api_674", words if decides else f"{words} {API_674_CURE}")


def line_warnings(dampener: Dampener, picked: Picked, show: Display) -> Iterator[Notice]:
    """Speeds to skip, a port that sets the volume, API 674, and a resonance that another speed could excite."""
    line, best, design = dampener.line, picked.sizing.best, picked.design
    if picked.skipped:
        yield Notice("skip_speeds", _skip_words(picked.skipped, picked.sizing, speed_kind(dampener.pump), show))
    if not line or not best or not best.verification:
        return
    if design and design.port and design.gas_volume > 1.05 * least_by_hand(picked.sizing.requirement, design):
        words = f"The gas volume needed, {show(design.gas_volume, kinds.NEED)}, is that with a"
        words += f" {show_size(design.port, show.system)} port. With another port it is another."
        yield Notice("volume_by_port", words)
    if "api_674_share" not in (extra := best.verification.extra):
        return
    if extra["api_674_share"].si > 1:
        worst = max(map(line.worst_harmonic, dampener.subjects(best.choice)), key=lambda found: found.value)
        yield api_674_warning(dampener.api_674_check(worst), show, decides=line.line.api_674_decides)
    natural, pump = extra["resonance_frequency"].si, dampener.pump
    if not pump.has_speed_range and natural > 0.7 * pump.slowest * line.circuit.spectrum.cycles:
        yield Notice(
            "resonance",
            f"The vessel and the line resonate at {show(natural, kinds.FREQUENCY, 3)}, near or among the pump's"
            " pulses. Another speed could excite that, so give the lowest speed if the pump has a variable drive.",
        )


def _bands_words(skipped: Skipped, show: Display) -> str:
    """The speeds to skip, each band rounded outward."""
    bands = []
    for low, high in skipped.bands:
        low, high = low / si.RPM, high / si.RPM
        unit = 1 if low >= 20 else 0.1
        ends = math.floor(low / unit + 1e-6) * unit, math.ceil(high / unit - 1e-6) * unit
        bands.append(" to ".join(show.figure(end, 5) for end in ends))
    return listed(bands, "and")


def _skip_words(skipped: Skipped, sizing: Sizing, speed: Kind, show: Display) -> str:
    choice, bands = skipped.choice, f"{_bands_words(skipped, show)} {show.symbol(speed)}"
    if sizing.requirement.service.installed:
        return f"The installed unit passes if the drive is set to skip {bands}."
    port = (
        f" with a {show_size(choice.port, show.system)} port"
        if choice.port != choice.model.port and choice.port
        else ""
    )
    return f"If the drive is set to skip {bands}, the smaller {choice.title}{port} will do."


def shared_cures(case: Case, dampener: Dampener) -> Iterator[Cure | None]:
    """A shorter branch, and a narrower range of strokes or speeds."""
    pump = dampener.pump
    if pump.min_stroke < 1 and not case.given(MIN_STROKE):
        yield try_change(case, "If the pump always runs at full stroke", {"min_stroke": "100%"})
    if case[PORT_LENGTH]:
        yield try_change(case, "With the unit right on the line", {}, ("port_length",))
    if dampener.line and pump.speed and pump.has_speed_range:
        ladder = [pump.slowest + share * (pump.speed - pump.slowest) for share in (0.15, 0.4, 0.75)]
        yield first_that_works(
            case, "If the pump runs no slower than {}", "min_speed", speed_kind(pump), pump.slowest, ladder
        )


def order_notes(dampener: Dampener, show: Display) -> list[str]:
    """What a maker must know because the unit was proved with its line."""
    if not dampener.line:
        return []
    given = dampener.line.line.port_length
    length = f"{PORT_BORES} bores of its port" if given is None else show(given, kinds.DIAMETER)
    notes = [f"The size holds with the unit no further from the line than {length}."]
    other = "A unit of another gas volume or port, even a larger one, may resonate with the line. Refer it to us first."
    return [*notes, other] if dampener.has_pipes else notes


def proof_working(case: Case, dampener: Dampener, best: Trial | None) -> list[Block]:
    """The line as it was simulated, a check of the unit by closed forms, and the method."""
    return [
        *pipe_blocks(case),
        *section_blocks(case, dampener.pump.flow, "The sections, from the vessel outward, at the mean flow"),
        *([estimate(dampener, best.choice, case.show)] if best else []),
        proof_notes(dampener),
    ]


def estimate(dampener: Dampener, choice: VesselChoice, show: Display) -> Calculation:
    """Closed forms that a checker can hold the simulated ripple and resonance against."""
    mean, stored, line = dampener.band.mean, dampener.pump.stored, dampener.line
    gas, gas_curve = (
        choice.gas_volume * choice.charge.pressure / mean,
        dampener.gas_curve(choice.charge, dampener.ranges.nominal),
    )
    p0, pm = (show.digits(pressure, kinds.ABSOLUTE) for pressure in (choice.charge.pressure, mean))
    empty, held, working = (show.digits(volume, kinds.VOLUME) for volume in (choice.gas_volume, stored, gas))
    swing = dampener.swing(choice, gas_curve, depth="thorough")

    def half(peak: float, lowest: float) -> str:
        return f"±{show((peak - lowest) / 2, kinds.DIFFERENCE)}"

    steps = [
        CalculationStep("Gas in service Vm", "V·P0/Pm", f"{empty} × {p0}/{pm}", show.in_own_unit(gas, kinds.VOLUME)),
        CalculationStep(
            "Ripple, estimated",
            "n·Pm·δV/(2·Vm)",
            f"1.4 × {pm} × {held} / (2 × {working})",
            half(2 * pulsation.linear_ripple(stored, gas, mean), 0),
        ),
        CalculationStep("Ripple, simulated", "with a steady draw", "", half(swing.steady.peak, swing.steady.lowest)),
    ]
    if line and (found := swing.findings):
        how = f"with the port {'and the line ' * dampener.has_pipes}{dampener.where(found.widest)}".strip()
        branch, density = line.branch(choice), line.line.density
        how += (
            f". The port, with L/A = {show.figure(float(branch.inertance) / density)} per meter and a loss of"
            f" {line.line.port_loss:g} velocity heads, stands between the gas and the line"
        )
        if found.peak.value - found.lowest.value > 1.1 * (swing.steady.peak - swing.steady.lowest):
            how += ". The estimate leaves out its inertia and any resonance, so it is lower, and this figure counts"
        steps.append(CalculationStep("Ripple, simulated", how, "", half(found.peak.value, max(found.lowest.value, 0))))
        steps += _resonance_steps(dampener, choice, gas, show) if dampener.has_pipes else []
    return Calculation(
        f"{choice.title}: a check of the simulation, with the nominal gas ({show.symbol(kinds.ABSOLUTE)}; n = 1.4)",
        steps,
    )


def _resonance_steps(dampener: Dampener, choice: VesselChoice, gas: float, show: Display) -> list[CalculationStep]:
    line, mean = dampener.line, dampener.band.mean
    assert line
    slenderness = sum(pipe.length / pipe.area for pipe in line.line.pipes)
    rigid = math.sqrt(pulsation.EXPONENT * mean / (line.line.density * slenderness * gas)) / (2 * math.pi)
    pressure, density, per_length, volume = (show.figure(x) for x in (mean, line.line.density, slenderness, gas))
    natural = line.resonance(line.branch(choice), dampener.gas_curve(choice.charge, dampener.ranges.nominal))
    return [
        CalculationStep(
            "Resonance, estimated",
            "√(n·Pm/(ρ·Σ(L/A)·Vm))/2π, in Pa, kg and m",
            f"√(1.4 × {pressure} / ({density} × {per_length} × {volume}))/2π",
            show(rigid, kinds.FREQUENCY),
        ),
        CalculationStep("Resonance, simulated", "with the port and waves", "", show(natural, kinds.FREQUENCY)),
    ]


def proof_notes(dampener: Dampener) -> Notes:
    """How the proof works, and what it leaves out."""
    pump, line = dampener.pump, dampener.line
    notes = [
        f"{FLOW_SHAPES[pump.motion]}. Its ripple is scaled to store δV. In a steady draw the mean flow passes, and the"
        " vessel takes the rest. The gas is real nitrogen unless an exponent is given."
    ]
    if not dampener.has_pipes:
        port = "The loss and the inertia of the port count, with all the ripple in it. " if line else ""
        left_out = "the line" if line else "the line and the vessel's port"
        notes.append(f"{port}Left out: {left_out}, valve lag, and the liquid's give inside the pump.")
        return Notes("The proof", notes)
    notes += [
        "Each harmonic is also solved through the vessel, its port and the line, and the worse result counts. A flow"
        " that starts with a jump is taken to rise over a tenth of its delivery.",
        "The speeds are searched at even steps, and where a harmonic meets a natural frequency of the line with the"
        " vessel. That is done with the least gas, with the most, and with any between them that resonates.",
        "Left out: dissolved gas, valve lag, and the liquid's give inside the pump. Gas damps a real line, so its"
        " resonances may be lower than these.",
    ]
    return Notes("The proof", notes)
