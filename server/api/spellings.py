"""The other ways to write a time, a span or a code, turned into the one that the input types declare.

Only a request that fails as it stands comes here, so the usual spelling costs nothing. Every spelling gives
the same input, and so the same fingerprint in a receipt.
"""

from contextlib import suppress
from functools import cache
from typing import Any

from msgspec import inspect

from worlds.core.times import read_duration, read_time

# A date stands for its whole day: for its first moment in these fields, and for its last in any other.
_STARTS = ("from", "since")
_shape_of = cache(inspect.type_info)


def respell(value: Any, declared: Any, name: str = "") -> Any:
    """`value` in the declared type's own spelling. What cannot be read is left for validation to refuse."""
    return _respell(value, _shape_of(declared), name)


def _respell(value: Any, shape: inspect.Type, name: str) -> Any:
    match _bare(shape), value:
        case inspect.UnionType(types=members), _:
            if not (isinstance(value, str) and any(type(_bare(one)) is inspect.StrType for one in members)):
                for member in members:
                    value = _respell(value, member, name)
        case inspect.StructType(fields=fields), dict():
            shapes = {field.encode_name: field.type for field in fields}
            return {
                key: _respell(one, shapes[key], key) if key in shapes else one for key, one in value.items()
            }
        case inspect.CollectionType(item_type=inner), list():
            return [_respell(one, inner, name) for one in value]
        case inspect.DictType(value_type=inner), dict():
            return {key: _respell(one, inner, name) for key, one in value.items()}
        case inspect.LiteralType(values=codes), str() if value not in codes:
            return next((code for code in codes if str(code).casefold() == value.casefold()), value)
        case inspect.DateTimeType(), _:
            return read_time(value, end_of_day=name not in _STARTS) or value
        case inspect.IntType() | inspect.FloatType(), str() if name.endswith("_seconds"):
            with suppress(ValueError):
                months, seconds = read_duration(value)
                if not months:
                    return int(seconds) if seconds.is_integer() else seconds
    return value


def _bare(shape: inspect.Type) -> inspect.Type:
    return _bare(shape.type) if isinstance(shape, inspect.Metadata) else shape
