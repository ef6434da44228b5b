"""The working of a surge case: the hand method, the pipes, and what the simulation did."""

from __future__ import annotations

import math

from hydrowiz.applications.common.pipe_notes import pipe_blocks
from hydrowiz.applications.surge.hand import HandCalculation
from hydrowiz.applications.surge.proof import SurgeProof
from hydrowiz.applications.surge.words import closure_words
from hydrowiz.core.case import Case
from hydrowiz.core.result import Block, Calculation, CalculationStep, Notes
from hydrowiz.physics.roots import boundary
from hydrowiz.sizing.requirement import Trial
from hydrowiz.units import kinds

_FORCES = (
    "A force is the rate of change of momentum of the liquid in the leg, wherever that leg lies. No dynamic load factor"
    " is applied. For a support's design it can be as much as 2."
)
_LEFT_OUT = (
    "Left out: unsteady friction, dissolved gas, the creep of plastic walls, branches, and the line past the valve."
    " A pump's power failure is a separate case, which `trip` covers."
)


def working(case: Case, hand: HandCalculation, proof: SurgeProof | None, best: Trial | None) -> list[Block]:
    """`proof` is missing for a line that could not be simulated."""
    blocks: list[Block] = [*pipe_blocks(case), hand.working()]
    if proof is None:
        return blocks
    if best and best.verification:
        blocks.append(_rigid_column(case, proof, best, best.verification.peak))
    return [*blocks, Notes("The proof", _notes(case, proof))]


def _rigid_column(case: Case, proof: SurgeProof, best: Trial, simulated: float) -> Calculation:
    """A closed form to lay beside the simulated peak. It takes an instant closure, and no friction or port loss."""
    show, line, vessel = case.show, proof.inputs.line, proof.vessel(best.choice)
    gas, rest = vessel.gas, line.shut_in
    exponent, start = gas.exponent, max(rest, gas.pressure)
    volume = vessel.volume * gas.share_at(start)
    energy = proof.worst.runs.simulator.inertance * line.flow**2 / 2

    def stored(pressure: float) -> float:
        ratio = pressure / start
        work = math.log(ratio) if abs(exponent - 1) < 1e-6 else (ratio ** (1 - 1 / exponent) - 1) / (exponent - 1)
        return float(volume * (start * work - rest * (1 - ratio ** (-1 / exponent))))

    estimate = start * math.exp(boundary(lambda x: stored(start * math.exp(x)) >= energy, 0.0, 12.0))
    numbers = (
        f"K = {show(energy, kinds.ENERGY)}, V1 = {show(volume, kinds.VOLUME)}, P1 = {show(start, kinds.ABSOLUTE)},"
        f" Ps = {show(rest, kinds.ABSOLUTE)}, n = {exponent:.3g}"
    )
    formula = "P at which V1·[P1·((P/P1)^((n−1)/n) − 1)/(n−1) − Ps·(1 − (P1/P)^(1/n))] = K"
    return Calculation(
        "Check of the simulation: a rigid column stopped at once, with no friction, puts its energy into the gas",
        [
            CalculationStep("Peak by energy", formula, numbers, show(estimate, kinds.PRESSURE)),
            CalculationStep("Peak at the vessel", "by simulation", "", show(simulated, kinds.PRESSURE)),
        ],
    )


def _notes(case: Case, proof: SurgeProof) -> list[str]:
    show, inputs = case.show, proof.inputs
    gas = "real nitrogen: adiabatic for the pressure, and isothermal for the liquid taken in"
    if inputs.charge.exponent:
        gas = f"an ideal gas at the exponent {inputs.charge.exponent:g}"
    closure = closure_words(show, proof.worst.runs.closure)
    if len(inputs.closures) > 1:
        closure += ", and again with each other type of valve"
    source = "A check valve at the source stops any reverse flow."
    if not inputs.line.has_check_valve:
        source = f"The line comes to rest at {show(inputs.line.shut_in, kinds.PRESSURE)} at the valve."
    return [
        f"The line is simulated by the method of characteristics, with {closure}. {source} The gas is {gas}.",
        f"A design passes if every point of the line stays between {show(inputs.min_pressure, kinds.PRESSURE)} and"
        f" {show(inputs.max_pressure, kinds.PRESSURE)} until the swing has died, and the vessel stays off its stop.",
        "The hand method takes the gas as nearly isothermal, and leaves out the work that the source does while the"
        " line packs. That is why the proof often asks for more.",
        *([_FORCES] if inputs.leg_length else []),
        _LEFT_OUT,
    ]
