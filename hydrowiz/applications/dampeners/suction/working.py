"""The working of a suction result."""

from __future__ import annotations

from hydrowiz.applications.dampeners import dampener_notes
from hydrowiz.applications.dampeners.pump import factors
from hydrowiz.applications.dampeners.pump_notes import pump_working
from hydrowiz.applications.dampeners.suction.model import InletProof, SuctionInputs
from hydrowiz.applications.dampeners.suction.questions import ACCELERATION_FACTOR, LIQUID_LEVEL, SOURCE_PRESSURE
from hydrowiz.applications.questions.keys import SPEED
from hydrowiz.equipment.keys import VAPOR_PRESSURE
from hydrowiz.equipment.requirement import Trial
from hydrowiz.forms.case import Case
from hydrowiz.physics.pumps.pulsation import RISE_SHARE
from hydrowiz.results.result import Block, Calculation, CalculationStep
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display

_MOST_SHOWN = 6  # sections whose numbers are written out


def working(case: Case, proof: InletProof, best: Trial | None) -> list[Block]:
    """The NPSH, the dampener by hand, and a check on the proof."""
    show, inlet, dampener = case.show, proof.inlet, proof.dampener
    volumes = (show.digits(volume, kinds.NEED) for volume in (dampener.formula_volume, inlet.discharge_dampener_volume))
    twice = CalculationStep(
        "Required",
        "2 × the larger of V0 and the discharge dampener",
        f"2 × max({', '.join(volumes)})",
        show.in_own_unit(proof.hand_volume, kinds.NEED),
    )
    title = f"The dampener (±10% of the absolute inlet pressure; {show.symbol(kinds.ABSOLUTE)}; n = 1.4)"
    blocks: list[Block] = [
        Calculation(f"NPSH (heads in {show.symbol(kinds.LENGTH)})", _npsh_steps(case, proof)),
        Calculation(title, [*pump_working(case), dampener_notes.formula_step(dampener, show), twice]),
    ]
    return [*blocks, *dampener_notes.proof_working(case, dampener, best)]


def _runs(inlet: SuctionInputs, flow: float, show: Display) -> str:
    """Σ L·V with its numbers."""
    pipes = inlet.line.pipes
    runs = [f"{show.digits(p.length, kinds.LENGTH)} × {show.digits(flow / p.area, kinds.VELOCITY)}" for p in pipes]
    return " + ".join(runs if len(runs) <= _MOST_SHOWN else [*runs[:_MOST_SHOWN], "..."])


def _acceleration_step(case: Case, inlet: SuctionInputs) -> CalculationStep:
    show, pump = case.show, inlet.pump
    if pump.has_crank:
        rest = f"{show.digits(case.need(SPEED), kinds.SPEED)} × {factors(case)['acceleration_constant']}"
        return CalculationStep(
            "Acceleration head",
            "Σ L·V·N·C/(K·g), in ft, ft/s and rpm",
            f"({_runs(inlet, pump.flow, Display())}) × {rest} / ({show.figure(case[ACCELERATION_FACTOR])} × 32.2)",
            show.after_us(inlet.acceleration_head, kinds.LENGTH),
        )
    gravity, rise = show.digits(si.GRAVITY, kinds.ACCELERATION), show.figure(RISE_SHARE * pump.pulse_duration)
    return CalculationStep(
        "Acceleration head",
        "Σ L·V/(g·t), with V the pulse's velocity and t a tenth of the pulse",
        f"({_runs(inlet, pump.swept / pump.pulse_duration, show)}) / ({gravity} × {rise})",
        show(inlet.acceleration_head, kinds.LENGTH),
    )


def _npsh_steps(case: Case, proof: InletProof) -> list[CalculationStep]:
    show, column = case.show, proof.column
    inlet = proof.inlet._replace(vapor_pressure=case[VAPOR_PRESSURE])

    def head(pressure: float) -> str:
        return show.digits(pressure / inlet.weight, kinds.LENGTH)

    level, worst = case[LIQUID_LEVEL], int(column.losses.argmax())
    source = f"{head(case[SOURCE_PRESSURE])} {'−' if level < 0 else '+'} {show.digits(abs(level), kinds.LENGTH)}"
    damped, acceleration = (show.digits(npsh, kinds.LENGTH) for npsh in (inlet.steady_npsh, inlet.acceleration_head))
    inertia, friction = head(column.inertia[worst]), head(column.friction[worst])
    setting = f", at {column.stroke:.0%} stroke" if column.stroke < 1 else ""
    return [
        _acceleration_step(case, inlet),
        CalculationStep(
            "NPSH with a dampener",
            "source + level − friction − vapor pressure",
            f"{source} − {head(inlet.friction)} − {head(inlet.vapor_pressure)}",
            show(inlet.steady_npsh, kinds.LENGTH),
        ),
        CalculationStep(
            "Without, by the formula",
            "the same, less the acceleration head",
            f"{damped} − {acceleration}",
            show(inlet.steady_npsh - inlet.acceleration_head, kinds.LENGTH),
        ),
        CalculationStep(
            "Without, simulated",
            f"source + level − vapor pressure − (L/g·dV/dt + friction) at the worst instant{setting}",
            f"{source} − {head(inlet.vapor_pressure)} − ({inertia} + {friction})",
            show(inlet.npsh(proof.bare_lowest), kinds.LENGTH),
        ),
    ]
