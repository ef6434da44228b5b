"""The transfer questions."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence

from hydrowiz.applications.questions.checks import need_at_least
from hydrowiz.applications.transfer.inputs import (
    FITTINGS,
    MOST_CYLINDERS,
    SERVICE_LIMITS,
    has_discharge,
    has_inlet,
    in_us_units,
    kind_of_fitting,
    pure_fluids,
    read_piping,
    read_temperatures,
)
from hydrowiz.applications.transfer.keys import EQUALIZING_LINE, FILLER, FLOW, FLUID, HEIGHT, SERVICE, SIZE
from hydrowiz.applications.transfer.nameplate import Nameplate, read_nameplate
from hydrowiz.applications.transfer.pumps import pump_models
from hydrowiz.applications.transfer.us_units import GALLONS, US, BulletinDisplay
from hydrowiz.errors import InputError, listed
from hydrowiz.forms import readers
from hydrowiz.forms.questions import Counts, Default, Group, OneOf, Question, Step, Test, When
from hydrowiz.forms.readers import Choice, Flag, Listed, Many, PipeSize, Quantity, Reader, Whole
from hydrowiz.forms.view import CaseView
from hydrowiz.physics.pumps import transfer
from hydrowiz.units import kinds, si
from hydrowiz.units.display import Display
from hydrowiz.units.kinds import Kind
from hydrowiz.units.reader import with_unit
from hydrowiz.units.sizes import show_size

_CV_PER_KV = 1.156
_INLET_SIZES = tuple(size for size in transfer.PIPE_SIZES if size >= 1)


class _RunTime(Quantity):
    """A time, in minutes if it is bare; or "continuous", which is infinite."""

    def read(self, text: str, case: CaseView) -> float:
        return math.inf if text.lower() == "continuous" else super().read(self.with_explicit_unit(text, "us"), case)

    def with_explicit_unit(self, text: str, system: str) -> str:
        return with_unit(text, "min")

    def unit(self, display: Display) -> str:
        return "min"

    def show(self, value: float, display: Display) -> str:
        return "continuous" if math.isinf(value) else f"{value / si.MINUTE:.4g} min"

    def measure(self, value: float) -> tuple[float, Kind] | None:
        return None if math.isinf(value) else (value, self.kind)

    def describe(self) -> str:
        return "min, or continuous"


class _FlowCoefficient(Quantity):
    """A valve's Cv, in US gpm at 1 psi. The metric Kv, in m³/h at 1 bar, is read if it is named."""

    def __init__(self) -> None:
        super().__init__(kinds.NUMBER, 0.01, 100_000)

    def read(self, text: str, case: CaseView) -> float:
        name = re.search(r"(?i)\s*(cv|kvs?)[\s=:]*", text)
        number = super().read(text.replace(name[0], "", 1) if name else text, case)
        return number * _CV_PER_KV if name and name[1].lower() != "cv" else number

    def show(self, value: float, display: Display) -> str:
        return f"Cv {display.figure(value)}"

    def describe(self) -> str:
        return "a Cv, or a Kv written as Kv 12"


def _pump_names(case: CaseView) -> list[str]:
    return [model.name for model in pump_models(pure_fluids(case[FLUID])[0])]


class _PumpOnNameplate(Reader[Nameplate]):
    """A listed pump, with any construction codes after its name."""

    def read(self, text: str, case: CaseView) -> Nameplate:
        return read_nameplate(text, pump_models(pure_fluids(case[FLUID])[0]))

    def options(self, case: CaseView) -> Sequence[str]:
        return _pump_names(case)

    def describe(self) -> str:
        return "a model and its codes, such as ATC-2RH NSZ"


def density_of(case: CaseView) -> float:
    """For a head or a mass flow: the saturated liquid's at the highest temperature."""
    if case[FLUID] == "lpg":
        raise InputError("wrong_unit", "This unit needs a density, and a mixture's is not known. Use another.")
    return transfer.saturated(case[FLUID], read_temperatures(case)[1]).density * si.POUND / si.FOOT**3


def _check_temperature(case: CaseView, temperature: float) -> None:
    tables = [transfer.slip_table(fluid)[0] for fluid in pure_fluids(case[FLUID])]
    low, high = max(table[0] for table in tables), min(table[-1] for table in tables)
    if not low <= US.number(temperature, kinds.TEMPERATURE) <= high:
        span = BulletinDisplay(case.show).temperatures(low, high)
        given = case.show(temperature, kinds.TEMPERATURE)
        raise InputError("out_of_range", f"The tables cover {case[FLUID]} from {span}, not {given}. Ask the maker.")


def _check_max_temperature(case: CaseView, temperature: float) -> None:
    _check_temperature(case, temperature)
    need_at_least(
        case, temperature, case[MIN_TEMPERATURE] or 0, "the lowest temperature", "Swap them.", kinds.TEMPERATURE
    )


def _check_equalizing(case: CaseView, fitted: bool) -> None:
    if not fitted and case[FLUID] == "co2":
        raise InputError("unsuitable", "CO2 cannot be transferred without an equalizing line. Fit one.")


def _check_bypass(case: CaseView, setting: float) -> None:
    ceiling = {"co2": 50, "ammonia": 250}.get(case[FLUID], 125)
    if US.number(setting, kinds.DIFFERENCE) > ceiling:
        most = BulletinDisplay(case.show).pressure(ceiling)
        raise InputError("out_of_range", f"For {case[FLUID]} the bypass may be set to {most} at most. Lower it.")


def _check_pump_model(case: CaseView, _: Nameplate) -> None:
    if not has_discharge(case):
        raise InputError(
            "not_applicable", "Checking a pump takes its discharge line, or differential_pressure. Add one."
        )


def _check_fitting(side: CaseView, name: str) -> None:
    if (pipe := side[SIZE]) and transfer.equivalent_length(name, pipe) is None:
        sizes = [size for size in _INLET_SIZES if transfer.equivalent_length(name, size) is not None]
        offered = listed((show_size(size, side.units) for size in sizes), "and")
        raise InputError("out_of_range", f"The tables have this fitting only for {offered} pipe. Choose another.")


def _check_filler_size(side: CaseView, size: float) -> None:
    sizes = transfer.filler_sizes(side.need(FILLER))
    if size not in sizes:
        offered = listed(show_size(known, side.units) for known in sizes)
        raise InputError("out_of_range", f"The tables have a {side[FILLER]} filler in {offered}. Choose one.")


def _running_loss(side: CaseView) -> str:
    if not side[SIZE]:
        return ""
    piping, say, flow = read_piping(side), BulletinDisplay(side.show), in_us_units(side, FLOW)
    words = f"{say.length(piping.equivalent_length)} of pipe in all"
    if flow and side.scope == "inlet." and piping.size >= transfer.SMALLEST_TABLED_PIPE:
        head = piping.equivalent_length * transfer.table_head_loss(piping.size, flow)
        words += f": {say(head, kinds.LENGTH, 3)} of head"
    return f"{words}, with the usual {listed(map(kind_of_fitting, piping.assumed), 'and')}" if piping.assumed else words


def _without(*keys: str) -> Test:
    """A part is optional until one of its companions is given."""
    prefixes = tuple(f"discharge.{key}" for key in keys)
    return lambda case: not any(key.startswith(prefixes) for key in case.answers)


def _temperature(key: str, label: str, help: str, optional: bool | Test = False) -> Question:
    check = _check_max_temperature if key == "max_temperature" else _check_temperature
    return Question(key, label, readers.temperature(), help, optional=optional, check=check)


def _by_cv(help: str) -> Question:
    return Question("cv", "Other parts, by Cv", Many(_FlowCoefficient()), help, optional=True, more=True)


_FITTINGS = Counts(
    "fittings",
    "fitting",
    "How many there are. An inlet is given the usual tank valve and strainer unless you count them, even as 0.",
    FITTINGS,
    _check_fitting,
    _running_loss,
)
MIN_TEMPERATURE: Question[float | None] = _temperature(
    "min_temperature",
    "Lowest temperature",
    "The liquid at its coldest, when it boils most readily at the inlet.",
    lambda case: not has_inlet(case) and has_discharge(case),
)
_LIQUID = (
    Question(
        "fluid",
        "Fluid",
        Choice(
            ("propane", "butane", "lpg", "ammonia", "co2"),
            {"carbon dioxide": "co2", "nh3": "ammonia", "anhydrous ammonia": "ammonia", "lp gas": "lpg"},
        ),
        "For lpg, a mixture, propane and butane are both run and the worse result counts.",
    ),
    OneOf(
        "temperature_by",
        "Temperature given as",
        "The inlet is checked at the lowest temperature; the discharge and the pump's slip at the highest.",
        {
            "a range": (
                MIN_TEMPERATURE,
                _temperature(
                    "max_temperature",
                    "Highest temperature",
                    "The liquid at its warmest, when back pressure and slip are greatest.",
                    lambda case: has_inlet(case) and not has_discharge(case),
                ),
            ),
            "one temperature": (_temperature("temperature", "Temperature", "The liquid's lowest and highest alike."),),
        },
        more=True,
    ),
)
_DUTY = (
    Question(
        "service",
        "Service",
        Choice(SERVICE_LIMITS, {"truck": "delivery truck", "cylinder": "cylinders"}),
        "It sets the highest design pressure: 40 psi for plain bulk transfer, 75 with a meter or cylinders, 125 for a"
        " delivery truck.",
        default="bulk",
    ),
    Question(
        "flow",
        "Flow",
        Quantity(kinds.FLOW, 0.1 * si.GPM, 1000 * si.GPM),
        "The flow wanted at the receiving tank, or at all the cylinders together. Each cylinder takes 7 to 10 gpm,"
        " and a vehicle tank 25 to 30.",
        optional=lambda case: "pump_model" in case.answers,
    ),
    Question(
        "equalizing_line",
        "Equalizing line",
        Flag(),
        "A vapor line between the two tanks. Fit one whenever you can: it removes the back pressure.",
        default="yes",
        check=_check_equalizing,
    ),
    Question(
        "speed",
        "Drive speed",
        Quantity(kinds.SPEED, 50 * si.RPM, 4000 * si.RPM),
        "The nameplate speed of the drive. A truck's take-off usually gives 400 to 700 rpm.",
        default=Default("that of a motor on the supply, under load", lambda case: None),
    ),
    Question(
        "supply_frequency",
        "Supply frequency",
        Choice(("60 Hz", "50 Hz"), {"60": "60 Hz", "50": "50 Hz", "60hz": "60 Hz", "50hz": "50 Hz"}),
        "The mains that drive the motor. On 50 Hz a pump turns, and delivers, a sixth less.",
        default=Default("that of the pump's rated speed", lambda case: None),
        more=lambda case: "speed" in case.answers,
    ),
    Question(
        "run_time",
        "Longest run",
        _RunTime(kinds.TIME, 1, 1e7),
        "The longest unbroken run, or 'continuous'. It sets the pump's construction codes. If it is left empty,"
        " it is at least the time of one fill.",
        default="30 min",
    ),
    Question(
        "pump_model",
        "Pump to check",
        _PumpOnNameplate(),
        "Name a pump to check it instead of picking one. Give its codes too, since a model with none is the standard"
        " build. The flow is then optional.",
        optional=True,
        check=_check_pump_model,
        more=True,
    ),
    Question(
        "model",
        "Model to order",
        Listed(_pump_names, "the list of pumps for this fluid"),
        "Name a pump to order it in place of the smallest that works. Its speed and its codes are still found.",
        optional=True,
        when=When("when a pump is picked", lambda case: has_discharge(case) and "pump_model" not in case.answers),
        more=True,
    ),
    Question(
        "bypass_setting",
        "Bypass setting",
        Quantity(kinds.DIFFERENCE, 5 * si.PSI, 1000 * si.PSI),
        "The differential at which the bypass valve opens: usually 75 psi, or 50 for CO2. Unless you give it, it is"
        " lowered to the most that the duty allows.",
        default=Default(
            "the fluid's usual; a duty may lower it", lambda case: (50 if case[FLUID] == "co2" else 75) * si.PSI
        ),
        check=_check_bypass,
        more=True,
    ),
    Question(
        "cylinders",
        "Cylinders at once",
        Whole(1, MOST_CYLINDERS),
        "How many are filled at the same time, each through its own hose and valves. They share the flow.",
        default="1",
        when=When("when the service is cylinders", lambda case: case[SERVICE] == "cylinders"),
    ),
    Question(
        "tank_volume",
        "Tank to fill",
        Quantity(GALLONS, 0.1 * si.GALLON, 1e6 * si.GALLON),
        "The water capacity of the receiving tank, or of each cylinder. It gives the time to fill it to 80%.",
        optional=True,
        more=True,
    ),
)
_INLET = (
    Question("size", "Pipe size", PipeSize(_INLET_SIZES), "Schedule 80 steel, from the tank's bottom to the pump."),
    Question(
        "length", "Straight length", Quantity(kinds.LENGTH, 0, 300), "All the straight pipe and nipples together."
    ),
    Question(
        "height",
        "Tank above pump",
        Quantity(kinds.LENGTH, -30, 100),
        "From the pump's inlet up to the tank's bottom. The liquid is at its boiling point, so only height feeds the"
        " pump. Leave it empty to learn the height needed.",
        optional=True,
    ),
    Question(
        "one_third_level",
        "One-third level",
        Quantity(kinds.LENGTH, 0, 30),
        "The depth of liquid when the tank is a third full. Give it to count it as height, which is a concession.",
        optional=True,
        when=When("with the tank's height", lambda side: side[HEIGHT] is not None),
        more=True,
    ),
    _by_cv(
        "The maker's Cv of each part that is not among the fittings. For valves in parallel, give the sum of theirs."
    ),
    _FITTINGS,
)
_DISCHARGE = (
    Question("meter", "Meter size", PipeSize(transfer.METER_SIZES), "With its back-pressure valve.", optional=True),
    Question(
        "globe_valves",
        "Globe valve sizes",
        Many(PipeSize(transfer.VALVE_SIZES)),
        "The size of each globe or hose-end valve, not their number. Type 1.5; 1 for one valve of each size.",
        optional=True,
    ),
    Question(
        "hose_size", "Hose size", PipeSize(transfer.HOSE_SIZES), "The delivery hose.", optional=_without("hose_length")
    ),
    Question(
        "hose_length",
        "Hose length",
        Quantity(kinds.LENGTH, 0.1, 500),
        "Count what stays on the reel too.",
        optional=_without("hose_size"),
    ),
    Question(
        "filler",
        "Filler valve",
        Choice(("modern", "original"), {"dip tube": "original", "spray": "modern"}),
        "A modern filler sprays into the vapor space. An original one has a dip tube, which meets four times the back"
        " pressure.",
        optional=_without("filler_size"),
    ),
    Question(
        "filler_size",
        "Filler size",
        PipeSize(transfer.FILLER_SIZES),
        "The filler valve of the receiving tank.",
        default="1.25",
        when=When("with a filler", lambda side: bool(side[FILLER])),
        check=_check_filler_size,
    ),
    _by_cv(
        "The maker's Cv of each part that is not given above. With cylinders, these are the parts of one cylinder's"
        " branch, its own valve among them."
    ),
    Question(
        "fill_style",
        "Liquid enters by",
        Choice(("dip tube", "vapor space"), {"spray": "vapor space", "vapour space": "vapor space"}),
        "Where the liquid enters the receiving tank. A dip tube meets four times the back pressure.",
        default="dip tube",
        when=When("with no filler and no equalizing line", lambda side: not side[EQUALIZING_LINE] and not side[FILLER]),
    ),
    Question(
        "rise",
        "Rise",
        Quantity(kinds.LENGTH, -300, 300),
        "The height of the delivery point above the supply's level.",
        default="0",
        more=True,
    ),
    Question(
        "load_drawn",
        "Load drawn",
        Quantity(kinds.PERCENT, 0, 1),
        "The share of the supply tank's load that one delivery takes. Without an equalizing line its pressure falls.",
        default="0",
        more=True,
    ),
    Question(
        "size",
        "Pipe size",
        PipeSize(transfer.PIPE_SIZES),
        "Any Schedule 80 pipe.",
        optional=_without("length", "fittings"),
    ),
    Group(
        "",
        (Question("length", "Pipe length", Quantity(kinds.LENGTH, 0, 5000), "The straight pipe."), _FITTINGS),
        When("with a pipe size", lambda side: bool(side[SIZE])),
    ),
)
STEPS = (
    Step("Liquid", _LIQUID),
    Step("Duty", _DUTY),
    Step(
        "Inlet",
        (
            OneOf(
                "inlet_by",
                "Inlet line",
                "The line from the supply tank to the pump. Most transfer trouble starts here.",
                {"describe it": (Group("inlet", _INLET),), "leave out": ()},
            ),
        ),
    ),
    Step(
        "Discharge",
        (
            OneOf(
                "discharge_by",
                "Discharge given as",
                "Give its parts, each of which is optional, or a known pressure. With neither, no pump is picked.",
                {
                    "parts": (Group("discharge", _DISCHARGE),),
                    "a pressure": (
                        Question(
                            "differential_pressure",
                            "Differential pressure",
                            Quantity(kinds.DIFFERENCE, 0, 1000 * si.PSI),
                            "What the pump must add, from its inlet to its outlet.",
                        ),
                    ),
                    "leave out": (),
                },
            ),
        ),
    ),
)
