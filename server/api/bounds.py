"""Checks the fields marked `limited` against the operator's settings."""

from collections.abc import Callable, Iterator
from functools import cache
from operator import attrgetter
from typing import Any

import msgspec
from msgspec import UNSET, inspect

from worlds.core.errors import Invalid
from worlds.core.limits import Limits

Check = Callable[[Any, Limits, str], None]


@cache
def bounds_check(input_type: type) -> Check | None:
    """A function of (value, limits, field), or None for a type with nothing to check."""
    return _compile(inspect.type_info(input_type))


def _compile(shape: inspect.Type) -> Check | None:
    if isinstance(shape, inspect.Metadata):
        inner = _compile(shape.type)
        return _limit(shape.extra["limit"], inner) if shape.extra and "limit" in shape.extra else inner
    if isinstance(shape, inspect.StructType):
        fields = list(_checked_fields(shape))
        return _struct(fields) if fields else None
    if isinstance(shape, inspect.UnionType):
        return _union(
            [(_python_type(member), check) for member in shape.types if (check := _compile(member))]
        )
    if isinstance(shape, inspect.CollectionType):
        return _collection(_compile(shape.item_type))
    if isinstance(shape, inspect.DictType):
        return _mapping(_compile(shape.key_type), _compile(shape.value_type))
    return None


def _checked_fields(shape: inspect.StructType) -> Iterator[tuple[str, str, Check]]:
    """Each with its path in Python and in JSON. Those of a struct that is always there count as its own."""
    for field in shape.fields:
        if isinstance(field.type, inspect.StructType) and field.required:
            for path, name, inner in _checked_fields(field.type):
                yield f"{field.name}.{path}", f"{field.encode_name}.{name}", inner
        elif check := _compile(field.type):
            yield field.name, field.encode_name, check


def _python_type(shape: inspect.Type) -> Any:
    if isinstance(shape, inspect.Metadata):
        return _python_type(shape.type)
    if isinstance(shape, inspect.StructType):
        return shape.cls
    plain = {inspect.StrType: str, inspect.IntType: int, inspect.FloatType: float, inspect.DictType: dict}
    return plain.get(type(shape), (list, tuple, set, frozenset))


def _limit(limit: str, inner: Check | None) -> Check:
    def check(value: Any, limits: Limits, field: str) -> None:
        if limit.endswith("_bytes"):
            size, unit = len(msgspec.json.encode(value)), " bytes of JSON"
        elif isinstance(value, int | float):
            size, unit = int(value), ""
        else:
            size, unit = len(value), " characters" if isinstance(value, str) else " entries"
        if size > (maximum := getattr(limits, limit)):
            raise Invalid(field, f"{field} may be at most {maximum:,}{unit}.", limit=limit, maximum=maximum)
        if inner:
            inner(value, limits, field)

    return check


def _struct(fields: list[tuple[str, str, Check]]) -> Check:
    readers = [(attrgetter(path), name, check_field) for path, name, check_field in fields]

    def check(value: Any, limits: Limits, field: str) -> None:
        for read, name, check_field in readers:
            inner = read(value)
            if inner is not None and inner is not UNSET:
                check_field(inner, limits, f"{field}.{name}" if field else name)

    return check


def _union(members: list[tuple[Any, Check]]) -> Check | None:
    def check(value: Any, limits: Limits, field: str) -> None:
        for python_type, check_member in members:
            if isinstance(value, python_type):
                check_member(value, limits, field)

    return check if members else None


def _collection(check_item: Check | None) -> Check | None:
    if check_item is None:
        return None

    def check(value: Any, limits: Limits, field: str) -> None:
        for index, item in enumerate(value):
            check_item(item, limits, f"{field}[{index}]")

    return check


def _mapping(check_key: Check | None, check_value: Check | None) -> Check | None:
    def check(value: Any, limits: Limits, field: str) -> None:
        for key, inner in value.items():
            if check_key:
                check_key(key, limits, field)
            if check_value:
                check_value(inner, limits, f"{field}.{key}")

    return check if check_key or check_value else None
