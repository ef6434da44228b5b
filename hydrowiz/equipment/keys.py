"""The answers that the equipment reads, whichever application asked for them."""

from hydrowiz.forms.view import Key

ADOPTION_KEYS = ("model", "count")
CONDITIONS = Key[str]("conditions")
MAX_PRESSURE = Key[float]("max_pressure")
MODEL = Key[str | None]("model")
PRECHARGE = Key[float | None]("precharge")
SEPARATOR = Key[str]("separator")
SPECIFIC_GRAVITY = Key[float]("specific_gravity")
TEMPERATURE = Key[float]("temperature")
VAPOR_PRESSURE = Key[float]("vapor_pressure")
