"""Moves an entity of any kind to another world.

A reference is known by its field's name, never by its looks, so text that quotes an id stays as it is.
Free-form objects are the users' own, and are not looked into.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import cache
from typing import Any, get_args

from msgspec import Struct, structs

from worlds.core.errors import Invalid
from worlds.core.ids import WORLD_ID_LENGTH, world_of

ID_ENDINGS = ("_id", "_ids")
CALLER_ENDINGS = ("user_id", "user_ids", "agent_id", "agent_ids")
OWNER = "owner_user_id"
CALLERS_TEXT = frozenset({"operation_id", "request_id", "action_id", "recipe_id"})
"""Named like references, but chosen by whoever sent the command."""
LONGEST_ID = 200
# Rules add spans to times, which must not run off the calendar.
YEARS = range(1970, 9000)


class Rewriter(ABC):
    """Visits every value in an entity outside its free-form objects."""

    @abstractmethod
    def single(self, value: str | datetime, field: str) -> Any: ...

    def key(self, key: Any) -> Any:
        return key

    def __call__(self, value: Any, field: str = "") -> Any:
        if isinstance(value, str | datetime):
            return self.single(value, field)
        if isinstance(value, Struct):
            fields = {
                name: self(inner, name)
                for name in _typed_fields(type(value))
                if not isinstance(inner := getattr(value, name), int | None)
            }
            return structs.replace(value, **fields)
        if isinstance(value, tuple | list | frozenset):
            return type(value)(self(inner, field) for inner in value)
        if isinstance(value, dict):
            return {self.key(key): self(inner, field) for key, inner in value.items()}
        return value


class Anonymiser(Rewriter):
    """Blanks references to accounts and agents, which stay behind on this server."""

    def single(self, value: str | datetime, field: str) -> Any:
        if field == OWNER:
            return ""
        return None if field.endswith(CALLER_ENDINGS) else value


class IdRemapper(Rewriter):
    """Swaps the world's part of each id, and refuses whatever points anywhere else."""

    def __init__(self, old_world_id: str, new_world_id: str) -> None:
        self._old, self._new = old_world_id, new_world_id

    def single(self, value: str | datetime, field: str) -> Any:
        if isinstance(value, datetime):
            if value.year not in YEARS:
                raise Invalid(field, f"{field} lies outside the years {YEARS[0]} to {YEARS[-1]}.")
            return value.astimezone(UTC)
        if field in CALLERS_TEXT or not (field == "id" or field.endswith(ID_ENDINGS)):
            return value
        if field == OWNER and not value:
            return value
        if field.endswith(CALLER_ENDINGS):
            raise Invalid(field, f"{field} names an account or an agent, which no archive carries.")
        if not self._is_own(value):
            raise Invalid(field, f"{field} is not an id of the archive's world.")
        return self._new + value[WORLD_ID_LENGTH:]

    def key(self, key: Any) -> Any:
        return self._new + key[WORLD_ID_LENGTH:] if isinstance(key, str) and self._is_own(key) else key

    def _is_own(self, text: str) -> bool:
        return world_of(text) == self._old and text.isascii() and text.isalnum() and len(text) <= LONGEST_ID


@cache
def _typed_fields(struct_type: type[Struct]) -> list[str]:
    return [field.name for field in structs.fields(struct_type) if Any not in _parts(field.type)]


def _parts(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _parts(argument)
