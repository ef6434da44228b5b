"""The transfer answers that the questions' own rules depend on, so that reading them imports no question."""

from collections.abc import Sequence

from hydrowiz.applications.transfer.nameplate import Nameplate
from hydrowiz.forms.view import Key

BYPASS_SETTING = Key[float]("bypass_setting")
CV = Key[Sequence[float] | None]("cv")
CYLINDERS = Key[int | None]("cylinders")
DIFFERENTIAL_PRESSURE = Key[float | None]("differential_pressure")
EQUALIZING_LINE = Key[bool]("equalizing_line")
FILL_STYLE = Key[str | None]("fill_style")
FILLER = Key[str | None]("filler")
FILLER_SIZE = Key[float | None]("filler_size")
FLOW = Key[float | None]("flow")
FLUID = Key[str]("fluid")
GLOBE_VALVES = Key[Sequence[float] | None]("globe_valves")
HEIGHT = Key[float | None]("height")
HOSE_LENGTH = Key[float | None]("hose_length")
HOSE_SIZE = Key[float | None]("hose_size")
LENGTH = Key[float | None]("length")
LOAD_DRAWN = Key[float]("load_drawn")
MAX_TEMPERATURE = Key[float | None]("max_temperature")
METER = Key[float | None]("meter")
MIN_TEMPERATURE = Key[float | None]("min_temperature")
MODEL = Key[str | None]("model")
ONE_THIRD_LEVEL = Key[float | None]("one_third_level")
PUMP_MODEL = Key[Nameplate | None]("pump_model")
RISE = Key[float]("rise")
RUN_TIME = Key[float]("run_time")
SERVICE = Key[str]("service")
SIZE = Key[float | None]("size")
SPEED = Key[float | None]("speed")
SUPPLY_FREQUENCY = Key[str | None]("supply_frequency")
TANK_VOLUME = Key[float | None]("tank_volume")
TEMPERATURE = Key[float | None]("temperature")


def fitting(name: str) -> Key[int | None]:
    """How many there are of one kind of fitting."""
    return Key(f"fittings.{name}")
