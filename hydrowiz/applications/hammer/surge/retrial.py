"""The proof of a surge vessel once more, over other ranges or at another flow."""

from __future__ import annotations

from hydrowiz.applications.hammer.surge import steady
from hydrowiz.applications.hammer.surge.hand import hand_calculation
from hydrowiz.applications.hammer.surge.inputs import inputs_of
from hydrowiz.applications.hammer.surge.keys import FLOW_PRESSURE
from hydrowiz.applications.hammer.surge.model import SurgePlant, blocker_of
from hydrowiz.applications.hammer.surge.studies import designer_of, study_of
from hydrowiz.applications.questions import piping
from hydrowiz.equipment.presentation import Retrial
from hydrowiz.equipment.requirement import Service, Verifier, WithRules
from hydrowiz.equipment.vessels import size_faults
from hydrowiz.errors import InputError
from hydrowiz.forms.case import Case
from hydrowiz.units import kinds


def retrial(case: Case, plant: SurgePlant) -> Retrial:
    """At another flow the source keeps its pressure, and the line its limits. The hand method still has its say."""
    own = plant.inputs

    def at_flow(service: Service, flow: float) -> Verifier:
        changes = {
            "flow": case.show.typed(flow, kinds.FLOW),
            "precharge": case.show.typed(own.charge.pressure, kinds.PRESSURE),
        }
        if case.given(FLOW_PRESSURE):
            more = sum(section.loss for section in piping.flowing(case, flow)) - own.piping_friction
            pressure = own.line.flow_pressure - more * steady.friction_scale(case)
            changes["flow_pressure"] = case.show.typed(pressure, kinds.PRESSURE)
        other = case.varied(changes, ("velocity",))
        if faults := other.faults():
            raise faults[0]
        inputs = inputs_of(other)._replace(service=service)
        if blocker_of(inputs):
            raise InputError("unsuitable", "At this flow the line is out of bounds with no surge at all.")
        hand, designer = hand_calculation(inputs), designer_of(inputs, study_of(inputs, inputs.closures, plant.cancel))
        return WithRules(designer, lambda choice, _: size_faults(choice, hand.volume, hand.liquid))

    return Retrial(plant.designer.within, own.line.flow, at_flow)
