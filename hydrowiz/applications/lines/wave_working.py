"""The working of a line's wave speed and friction, for every duty that simulates its waves."""

from __future__ import annotations

from collections.abc import Sequence

from hydrowiz.applications.questions.liquid import BULK_MODULUS, VISCOSITY
from hydrowiz.applications.questions.piping import WAVE_SPEED, flowing, pipes_of
from hydrowiz.forms.case import Case
from hydrowiz.physics.pipes.hydraulics import friction_factor
from hydrowiz.results.result import Block, Calculation, CalculationStep, Column, Table
from hydrowiz.units import kinds

Waves = tuple[float, float]  # a section's wave speed, and Darcy's friction factor


def section_blocks(case: Case, flow: float, title: str, used: Sequence[Waves] = ()) -> list[Block]:
    """The case's pipes in a flow, and the working for the first. `used` replaces what their walls would give."""
    show, pipes, density = case.show, case.derived(pipes_of), case.density()
    if not pipes:
        return []
    used = used or [(pipe.wave_speed, pipe.friction_factor) for pipe in flowing(case, flow)]
    length, diameter, velocity, pressure = (
        show.symbol(kind) for kind in (kinds.LENGTH, kinds.DIAMETER, kinds.VELOCITY, kinds.DIFFERENCE)
    )
    heads = (
        *("No.", f"Length\n{length}", f"Rise\n{length}", f"Bore\n{diameter}", f"Modulus\n{pressure}"),
        *(f"Wave speed\n{velocity}", f"Roughness\n{diameter}", "Reynolds\nnumber", "Friction\nfactor"),
        f"Loss\n{pressure}",
    )
    has_rise = any(pipe.rise for pipe in pipes)
    rows = [
        [
            str(number),
            show.digits(pipe.length, kinds.LENGTH, 5),
            show.digits(pipe.rise, kinds.LENGTH) if has_rise else "",
            show.digits(pipe.bore, kinds.DIAMETER, 5),
            show.digits(pipe.material.elastic_modulus, kinds.DIFFERENCE),
            show.digits(speed, kinds.VELOCITY),
            show.digits(pipe.material.roughness, kinds.DIAMETER),
            show.figure(pipe.reynolds(flow, case[VISCOSITY])),
            show.figure(darcy),
            show.digits(darcy * pipe.length / pipe.bore * density * (flow / pipe.area) ** 2 / 2, kinds.DIFFERENCE),
        ]
        for number, (pipe, (speed, darcy)) in enumerate(zip(pipes, used, strict=True), 1)
    ]
    steps = [_wave_step(case, used[0][0]), *_friction_steps(case, used[0][1], flow)]
    return [
        Table(title, [Column(head, True) for head in heads], rows).trimmed(),
        Calculation("Wave speed and friction" + " in section 1" * (len(pipes) > 1), steps),
    ]


def _wave_step(case: Case, wave_speed: float) -> CalculationStep:
    show, pipe = case.show, case.derived(pipes_of)[0]
    speed = show(wave_speed, kinds.VELOCITY)
    if case.get(WAVE_SPEED):
        return CalculationStep("Wave speed a", "as it was given or measured", "", speed)
    bulk, modulus = (show(each, kinds.DIFFERENCE) for each in (case[BULK_MODULUS], pipe.material.elastic_modulus))
    bore, wall = (show(measure, kinds.DIAMETER) for measure in (pipe.bore, pipe.wall))
    numbers = f"√(({bulk} / {show.density(case.density())}) / (1 + {bulk} × {bore} / ({modulus} × {wall})))"
    return CalculationStep("Wave speed a", "√((k/ρ) / (1 + k·D/(E·e)))", numbers, speed)


def _friction_steps(case: Case, darcy: float, flow: float) -> list[CalculationStep]:
    show, pipe = case.show, case.derived(pipes_of)[0]
    reynolds, roughness = pipe.reynolds(flow, case[VISCOSITY]), pipe.material.roughness / pipe.bore
    own = friction_factor(reynolds, roughness)
    terms = show(flow / pipe.area, kinds.VELOCITY), show(pipe.bore, kinds.DIAMETER)
    numbers = f"{' × '.join(terms)} / {show(case[VISCOSITY], kinds.VISCOSITY)}"
    formula = f"Colebrook: 1/√f = −2·log₁₀(ε/(3.7·D) + 2.51/(Re·√f)), with ε/D = {show.figure(roughness)}"
    steps = [
        CalculationStep("Reynolds number", "V·D/ν", numbers, show.figure(reynolds)),
        CalculationStep(
            "Friction factor f", "laminar: 64/Re" if abs(own * reynolds - 64) < 1e-6 else formula, "", show.figure(own)
        ),
    ]
    if abs(darcy / own - 1) > 1e-3:
        why = "as it was given, or scaled to give the pressures that were"
        steps.append(CalculationStep("Friction factor used", why, "", show.figure(darcy)))
    return steps
