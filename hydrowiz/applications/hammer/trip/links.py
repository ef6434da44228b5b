"""Carry a rising main over to `system`."""

from __future__ import annotations

from hydrowiz.applications.hammer.as_system import from_trip
from hydrowiz.applications.hammer.trip.model import TripPlant
from hydrowiz.results.result import NextStep


def links_of(plant: TripPlant) -> list[NextStep]:
    """The main with its trip, and with the start that its design counts on. One that drains gets no start."""
    main, pump = plant.inputs.main, plant.inputs.pump
    ramp = plant.start.ramp if plant.start else pump.start_time if plant.designer.tuner.filling else None
    return from_trip(plant.case, main.profile, main.joints(), main.length, main.duty_head, ramp)
