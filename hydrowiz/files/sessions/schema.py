"""What a session's frame and stored result must hold. Pydantic's models would take a third of a command's start-up."""

from pydantic_core import CoreSchema, SchemaValidator
from pydantic_core import core_schema as schema

_TEXT, _WHOLE = schema.str_schema(), schema.int_schema()


def _table(**fields: CoreSchema | tuple[CoreSchema, object]) -> CoreSchema:
    """A table with no other keys than these. A pair is an optional key with its default."""
    kinds = {
        key: schema.with_default_schema(kind[0], default=kind[1]) if isinstance(kind, tuple) else kind
        for key, kind in fields.items()
    }
    return schema.typed_dict_schema(
        {key: schema.typed_dict_field(kinds[key]) for key in kinds}, extra_behavior="forbid"
    )


def _by_name(kind: CoreSchema | None = None) -> tuple[CoreSchema, object]:
    return schema.dict_schema(_TEXT, kind), {}


_VALUE = schema.union_schema([schema.bool_schema(), schema.float_schema(allow_inf_nan=False), _TEXT])
_FIGURES = _by_name(_table(value=_VALUE, unit=(_TEXT, ""), rule=(_TEXT, "")))
_RESULT = _table(
    version=(_TEXT, ""),
    status=schema.literal_schema(["ok", "not_needed", "fails", "invalid"]),
    verdict=(_TEXT, ""),
    model=(_TEXT, None),
    count=(_WHOLE, None),
    recommended=_FIGURES,
    values=_FIGURES,
    defaults=_FIGURES,
)
# The resolver checks the answers, which depend on each other and may be half typed.
SESSION = SchemaValidator(
    _table(
        format=(_WHOLE, 1),
        application=_TEXT,
        units=(schema.literal_schema(["us", "metric"]), "us"),
        catalogs=(schema.list_schema(_TEXT), []),
        project=_by_name(),
        result=(_RESULT, None),
        measured=_by_name(_table(value=_TEXT, source=_TEXT)),
        files=_by_name(_TEXT),
        answers=_by_name(),
    )
)
