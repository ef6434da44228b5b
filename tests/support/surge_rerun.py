"""Rerun a surge case in the plain solver, from its typed answers and the design that `hydrowiz.calc` recommends.

Answers are bare numbers in US units, with sections as `pipes.1.size` and so on, in carbon steel. Bores and friction
come from fluids, water and nitrogen from CoolProp, oils from API MPMS 11.1, and vessels from the catalog's file.
Figures come back in the units of the JSON: psig, in³, ft and lbf.
"""

import csv
import math
from fractions import Fraction
from functools import cache
from pathlib import Path
from typing import NamedTuple

from CoolProp.CoolProp import PropsSI
from fluids import Cv_to_K, friction_factor, nearest_pipe
from fluids.constants import foot, gallon, inch, lbf, psi

from tests.support import plain_gas, wave_conditions
from tests.support.plain_grid import GRAVITY, Section
from tests.support.plain_surge import SHUT, VALVES, Line, Valve, Vessel, simulate
from tests.support.wave_conditions import COLD_DAY, HOT_DAY, Point

CATALOG = Path(__file__).parents[2] / "hydrowiz" / "data" / "tables" / "hydropad_models.csv"
ATMOSPHERE = 14.7 * psi
WATER_AT_60F = 999.016  # kg/m³, the base of a specific gravity
STEEL_MODULUS = 30e6 * psi
STEEL_ROUGHNESS = 0.0018 * inch
BLADDER_TAKES = 0.75


class Design(NamedTuple):
    """A pick as the JSON gives it. The connection is a nominal size, the precharge in psig, the orifice in inches."""

    model: str
    count: int
    connection_size: float
    precharge: float
    return_orifice: float | None = None


class Rerun(NamedTuple):
    """The worst of every run of a case: both gas bounds, each condition, and each valve type if none was named."""

    peak: float  # at the valve
    lowest: float
    line_peak: float  # anywhere
    line_lowest: float
    source_peak: float
    liquid: float  # not held back by the stop
    stop: float
    boils: bool
    lands_on_seat: bool
    locked_in: float | None
    force: float

    def holds(self, min_pressure, max_pressure, slack=0.0):
        """Whether the line stays between the bounds, give or take `slack` psi, and the vessel off its stop."""
        within = self.line_lowest >= min_pressure - slack and self.line_peak <= max_pressure + slack
        return within and not self.boils and (not self.stop or self.liquid < self.stop)


class Liquid(NamedTuple):
    density: float
    bulk_modulus: float
    viscosity: float  # kinematic
    vapor_pressure: float


def design_of(result):
    """The design in a result of `calc`, or None if it recommends none."""
    pick = result["recommended"]
    if pick is None:
        return None
    orifice = pick.get("return_orifice")
    size = float(sum(Fraction(part) for part in str(pick["connection_size"]).replace("-", " ").split()))
    return Design(pick["model"], pick["count"], size, pick["precharge"]["value"], orifice and orifice["value"])


def in_service(answers, design=None, *, loss=0.05, seed=0, **options):
    """The same as `rerun`, at the corners of the ranges of service and at random points inside them."""
    liquid = kelvins(answers.get("temperature", 60))
    coldest = kelvins(answers["min_ambient"]) if "min_ambient" in answers else min(COLD_DAY, liquid)
    hottest = kelvins(answers["max_ambient"]) if "max_ambient" in answers else max(HOT_DAY, liquid)
    ranges = {"gas": (coldest, hottest), "loss": loss, "orifice": 0.25 * bool(design.return_orifice)} if design else {}
    points = wave_conditions.points(**ranges, wave_speed=0.1 * ("wave_speed" not in answers), seed=seed)
    if answers.get("fluid", "water") == "water" and "temperature" not in answers:
        answers = {"vapor_pressure": PropsSI("P", "T", HOT_DAY, "Q", 0, "Water") / psi} | answers
    return rerun(answers, design, points, **options)


def rerun(answers, design=None, points=(Point(),), **options):  # noqa: B008
    """The case with `design`, or its bare line. `options` are those of `plain_surge.simulate`."""
    if "leg_length" in answers:
        options.setdefault("leg_length", float(answers["leg_length"]) * foot)
    lines = lines_of(answers)
    events = []
    for point in points:
        vessels = vessels_of(answers, design, lines[0].flow_pressure, point) if design else [None]
        for line in lines:
            sections = [section._replace(wave_speed=section.wave_speed * point.wave_speed) for section in line.sections]
            events += [simulate(line._replace(sections=sections), vessel, **options) for vessel in vessels]
    locked_in = [event.locked_in for event in events if event.locked_in is not None]
    return Rerun(
        peak=_psig(max(event.peak for event in events)),
        lowest=_psig(min(event.lowest for event in events)),
        line_peak=_psig(max(event.line_peak for event in events)),
        line_lowest=_psig(min(event.line_lowest for event in events)),
        source_peak=_psig(max(event.source_peak for event in events)),
        liquid=max(event.liquid for event in events) / inch**3,
        stop=vessels[0].stop / inch**3 if design else 0.0,
        boils=any(event.boils for event in events),
        lands_on_seat=any(event.lands_on_seat for event in events),
        locked_in=_psig(max(locked_in)) if locked_in else None,
        force=max(event.force for event in events) / lbf,
    )


def lines_of(answers):
    """The case as the solver takes it: one line, or one for each valve type if a stroke time names none."""
    liquid, pipes = liquid_of(answers), _pipes_of(answers)
    bore = _dimensions(pipes[0])[0]
    if "flow" in answers:
        flow = float(answers["flow"]) * gallon / 60
    else:
        flow = float(answers["velocity"]) * foot * math.pi / 4 * bore**2
    sections = [_section(pipe, liquid, flow, answers.get("wave_speed")) for pipe in reversed(pipes)]

    friction = sum(section.loss for section in sections)
    at_rest = _pascals(answers["line_pressure"]) - liquid.density * GRAVITY * sum(section.rise for section in sections)
    flow_pressure = _pascals(answers["flow_pressure"]) if "flow_pressure" in answers else at_rest - friction
    scale = max(at_rest - flow_pressure, 0.0) / friction
    sections = [section._replace(loss=section.loss * scale) for section in sections]

    source = answers.get("source", "tank").replace("_", " ")
    if source == "centrifugal pump":
        shutoff = answers.get("shutoff_pressure", 1.25 * float(answers["line_pressure"]))
    else:
        shutoff = answers["relief_pressure" if source == "displacement pump" else "line_pressure"]
    check_valve = str(answers.get("check_valve", source != "tank")).lower() in ("true", "yes")
    steady = (sections, liquid.density, liquid.vapor_pressure, flow, flow_pressure, source, _pascals(shutoff))
    return [Line(*steady, check_valve, valve) for valve in _valves(answers, bore, liquid)]


def vessels_of(answers, design, working, point):
    """The design in one condition, at each gas bound. `working` is the steady pressure at the vessel."""
    volume, stop = size_of(design.model)
    precharge = _pascals(design.precharge)
    service = kelvins(answers.get("gas_temperature", answers.get("temperature", 60)))
    kelvin = point.kelvin or service
    if "polytropic_exponent" in answers:
        exponent = float(answers["polytropic_exponent"])
        gases = [plain_gas.ideal_gas(precharge * (1 - point.loss) * kelvin / service, working, exponent)]
    else:
        gases = [
            plain_gas.real_gas(precharge, working, kelvin, adiabatic=adiabatic, charged_at=service, loss=point.loss)
            for adiabatic in (True, False)
        ]
    total = design.count * inch**3
    port = nearest_pipe(NPS=design.connection_size, schedule="STD")[1]
    orifice = design.return_orifice and point.bore(design.return_orifice) * inch
    inlet_loss = float(answers.get("inlet_loss", 1.5))
    return [Vessel(volume * total, stop * total, gas, port, inlet_loss, orifice, design.count) for gas in gases]


@cache
def catalog():
    """The rows of the bellows catalog, by model."""
    with CATALOG.open(encoding="utf-8", newline="") as file:
        return {row["model"]: row for row in csv.DictReader(line for line in file if not line.startswith("#"))}


def size_of(model):
    """One unit's gas volume and greatest displacement, in in³. Besides the catalog's, a model may be a nominal
    bladder such as "50 L", or a bellows of any volume such as "100000 in3".
    """
    number, _, unit = model.replace(",", "").partition(" ")
    if unit == "L":
        volume = float(number) / 1000 / inch**3
        return volume, BLADDER_TAKES * volume
    if unit == "in3":
        return float(number), 0.6 * float(number)
    row = catalog()[model]
    return float(row["gas_volume_in3"]), float(row["max_displacement_in3"])


def liquid_of(answers):
    """Water, with any property that is typed in its place; or an oil at 60 °F.

    An oil's gravity, viscosity and vapor pressure follow from no formula, so they must be typed.
    """
    fluid, kelvin = answers.get("fluid", "water"), kelvins(answers.get("temperature", 60))
    typed_units = {"specific_gravity": WATER_AT_60F, "bulk_modulus": psi, "viscosity": 1e-6, "vapor_pressure": psi}
    if fluid == "water":
        density, sound, viscosity, vapor = (PropsSI(name, "T", kelvin, "Q", 0, "Water") for name in "DAVP")
        known = dict(zip(typed_units, (density, density * sound**2, viscosity / density, vapor), strict=True))
    else:
        density = float(answers["specific_gravity"]) * WATER_AT_60F
        compressibility = 1e-5 * math.exp(-1.9947 + 0.00013427 * 60 + (793920 + 2326 * 60) / density**2)
        known = {"bulk_modulus": 1.15 * psi / compressibility}
    return Liquid(*(float(answers[key]) * unit if key in answers else known[key] for key, unit in typed_units.items()))


def _pipes_of(answers):
    """Each section's own answers, from the valve back to the source."""
    keys = ("size", "schedule", "inside_diameter", "wall", "length", "rise")
    pipes = {1: {key: answers[key] for key in keys if key in answers}}
    for key, value in answers.items():
        if key.startswith("pipes."):
            _, number, name = key.split(".")
            pipes.setdefault(int(number), {})[name] = value
    return [pipes[number] for number in sorted(pipes)]


def _dimensions(pipe):
    if "inside_diameter" in pipe:
        return float(pipe["inside_diameter"]) * inch, float(pipe["wall"]) * inch
    _, bore, _, wall = nearest_pipe(NPS=float(pipe["size"]), schedule=str(pipe.get("schedule", "40")))
    return bore, wall


def _section(pipe, liquid, flow, typed_wave_speed):
    bore, wall = _dimensions(pipe)
    length, velocity = float(pipe["length"]) * foot, flow / (math.pi / 4 * bore**2)
    darcy = friction_factor(velocity * bore / liquid.viscosity, STEEL_ROUGHNESS / bore)
    stretch = 1 + liquid.bulk_modulus * bore / (STEEL_MODULUS * wall)
    korteweg = math.sqrt(liquid.bulk_modulus / liquid.density / stretch)
    wave_speed = float(typed_wave_speed) * foot if typed_wave_speed else korteweg
    loss = darcy * length / bore * liquid.density * velocity**2 / 2
    return Section(length, bore, wave_speed, loss, float(pipe.get("rise", 0)) * foot)


def _valves(answers, bore, liquid):
    stroke = float(answers.get("valve_stroke_time", 0))
    if not stroke:
        return [Valve(float(answers.get("closing_time", 0)))]
    if "valve_cv" in answers:
        typed = answers["valve_cv"]
        coefficients = [float(cv) for cv in (typed.split(";") if isinstance(typed, str) else typed)]
        travel = [number / (len(coefficients) - 1) for number in range(len(coefficients))]
        curves = [(travel, [Cv_to_K(cv, bore) if cv else SHUT for cv in coefficients])]
    else:
        curves = [VALVES[answers["valve_type"]]] if "valve_type" in answers else VALVES.values()
    outlet = max(ATMOSPHERE, liquid.vapor_pressure)
    if "outlet_pressure" in answers:
        outlet = _pascals(answers["outlet_pressure"])
    return [Valve(stroke, curve, outlet) for curve in curves]


def _pascals(psig):
    return float(psig) * psi + ATMOSPHERE


def _psig(pascals):
    return float(pascals - ATMOSPHERE) / psi


def kelvins(fahrenheit):
    return (float(fahrenheit) + 459.67) / 1.8
