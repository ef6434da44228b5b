"""The suction questions, and the inlet pressure that they describe."""

from __future__ import annotations

from hydrowiz.applications.dampeners import pump_line
from hydrowiz.applications.dampeners.pump import factors, pump_of, pump_step
from hydrowiz.applications.questions import liquid, piping, vessel
from hydrowiz.applications.questions.checks import need_under
from hydrowiz.applications.questions.keys import SPEED
from hydrowiz.equipment.keys import TEMPERATURE
from hydrowiz.forms import readers
from hydrowiz.forms.questions import Default, Question, Ruled, Step
from hydrowiz.forms.readers import Flag, Quantity
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.liquids import Petroleum
from hydrowiz.physics.pumps.pulsation import acceleration_head
from hydrowiz.units import kinds, si
from hydrowiz.units.reader import parse, read_quantity

BAND = 0.1
LEAST_INLET = 2000.0  # Pa. A starved inlet is sized at this, so that its numbers stay finite.
_HYDROCARBONS = (
    "propane",
    "butane",
    "toluene",
    "liquid methane",
    "xylene",
    "hexane",
    "heptane",
    "benzene",
    "heat transfer oil",
)


class _Head(Quantity):
    """A head, or the pressure difference that it stands for."""

    def read(self, text: str, case: CaseView) -> float:
        unit = parse(text, self.kind.unit(case.bare_units))[1]
        if not unit or unit.dimension != "pressure":
            return super().read(text, case)
        return self.bounded(read_quantity(text, kinds.DIFFERENCE) / (case.density() * si.GRAVITY), case, text)


def friction_of(case: CaseView) -> float:
    """The line's loss at the mean flow. Call it through `case.derived`."""
    flow = case.derived(pump_of).flow
    return sum(
        pipe.pressure_drop(flow, case.density(), case[liquid.VISCOSITY]) for pipe in case.derived(piping.pipes_of)
    )


def inlet_of(case: CaseView) -> float:
    """The mean pressure at the pump: source + level − friction."""
    return case[SOURCE_PRESSURE] + case.density() * si.GRAVITY * case[LIQUID_LEVEL] - case.derived(friction_of)


def band_about(inlet_pressure: float) -> tuple[float, float, float]:
    """The bottom, the mean and the top of the band that the dampener is sized for."""
    mean = max(inlet_pressure, LEAST_INLET)
    return (1 - BAND) * mean, mean, (1 + BAND) * mean


def acceleration_head_of(case: CaseView) -> float:
    """Over all sections. The formula has no constant for a pump with no crank, which takes its column's inertia."""
    pump, pipes = case.derived(pump_of), case.derived(piping.pipes_of)
    if not pump.has_crank:
        return sum(pipe.length / pipe.area for pipe in pipes) * pump.pulse_acceleration / si.GRAVITY
    constant, factor = float(factors(case)["acceleration_constant"]), case[ACCELERATION_FACTOR]
    return sum(
        acceleration_head(pipe.length, pump.flow / pipe.area, case.need(SPEED), constant, factor) for pipe in pipes
    )


def _factor(case: CaseView) -> Ruled:
    fluid = liquid.liquid_of(case)
    if fluid.name == "heat transfer oil" and case[TEMPERATURE] > si.from_fahrenheit(300):
        return Ruled(2.5, "hot oil")
    if isinstance(fluid, Petroleum) or fluid.name in _HYDROCARBONS:
        return Ruled(2.0, "hydrocarbons")
    if fluid.name == "water" and case[TEMPERATURE] > si.from_fahrenheit(180):
        return Ruled(1.4, "hot water, taken as deaerated")
    return Ruled(1.5, "water and most liquids")


def _check_precharge(case: CaseView, precharge: float) -> None:
    if not vessel.has_installed_unit(case):
        cure = "The vessel would sit empty: lower the precharge."
        need_under(case, precharge, max(inlet_of(case), LEAST_INLET), "the inlet pressure", cure)


SOURCE_PRESSURE: Question[float] = Question(
    "source_pressure",
    "Source pressure",
    readers.pressure(),
    "The pressure on the liquid's surface, or a booster pump's.",
    default=Default("an open tank", lambda case: case.atmosphere),
)
LIQUID_LEVEL: Question[float] = Question(
    "liquid_level",
    "Liquid level",
    Quantity(kinds.LENGTH, -100, 1000),
    "The lowest level of the liquid above the pump's inlet; negative for a lift.",
    default="0",
    first=True,
    note=lambda case, level: "above the pump" if level > 0 else "a lift" if level < 0 else "",
)
NPSH_REQUIRED: Question[float] = Question(
    "npsh_required",
    "NPSH required",
    _Head(kinds.LENGTH, 0, 500),
    "From the pump's data sheet, as a head or in psi or bar.",
)
ACCELERATION_FACTOR: Question[float] = Question(
    "acceleration_factor",
    "Liquid factor K",
    Quantity(kinds.NUMBER, 1, 3),
    "1.4 for deaerated hot water, 1.5 for water and most liquids, 2.0 for hydrocarbons, 2.5 for hot oil.",
    default=Default("by the liquid", _factor),
    more=True,
)
DISCHARGE_DAMPENER_VOLUME: Question[float | None] = Question(
    "discharge_dampener_volume",
    "Discharge dampener",
    Quantity(kinds.VOLUME, 0, 100),
    "The volume of the dampener on the discharge, if there is one. The inlet's is at least twice that.",
    optional=True,
    more=True,
)
_SUPPLY = (
    SOURCE_PRESSURE,
    LIQUID_LEVEL,
    NPSH_REQUIRED,
    Question(
        "api_674",
        "API 674 decides",
        Flag(),
        "API 674 limits each harmonic along the line, and wants the lowest pressure 10% over the vapor pressure. With"
        " yes, these rules decide. With no, they only get a warning.",
        default="no",
    ),
    ACCELERATION_FACTOR,
    DISCHARGE_DAMPENER_VOLUME,
)
STEPS = (
    pump_step(needs_speed=True),
    Step("Fluid", (liquid.fluid_question("water"), *liquid.PROPERTIES)),
    Step("Pipe", (piping.pipes_question("from the pump back to the source"), *piping.FOR_ALL_SECTIONS)),
    Step("Supply", _SUPPLY),
    vessel.vessel_step(
        vessel.precharge_question(
            Default(
                "0.9 × the band's bottom, absolute", lambda case: 0.9 * (1 - BAND) * max(inlet_of(case), LEAST_INLET)
            ),
            _check_precharge,
            "The nitrogen's pressure in the empty vessel. On an open tank it is often under the atmosphere's.",
        ),
        vessel.relief_question(inlet_of, "the inlet pressure"),
        *pump_line.PORT,
        vessel.EXPONENT,
    ),
)
