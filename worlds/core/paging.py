"""Lists are paged by position in order of creation, so a change between pages skips and repeats nothing."""

import heapq
from collections.abc import Callable, Iterable
from datetime import UTC, datetime, timedelta
from typing import Annotated, Generic, TypeVar

from msgspec import Meta, Struct

from worlds.core.entities import E, Entity
from worlds.core.errors import Invalid
from worlds.core.inputs import Id, Input

V = TypeVar("V")
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
MICROSECOND = timedelta(microseconds=1)


class Paging(Input, kw_only=True):
    limit: Annotated[int, Meta(ge=1, le=500)] = 100
    cursor: Annotated[str, Meta(max_length=300)] | None = None


class WorldPaging(Paging, kw_only=True):
    world_id: Id


class Page(Struct, Generic[V]):
    items: list[V]
    next_cursor: str | None


def to_microseconds(time: datetime) -> int:
    return (time - EPOCH) // MICROSECOND


def from_microseconds(microseconds: int) -> datetime:
    return EPOCH + microseconds * MICROSECOND


def position(entity: Entity) -> tuple[datetime, str]:
    return entity.created_at, entity.id


def cursor_after(entity: Entity) -> str:
    return f"{to_microseconds(entity.created_at)}.{entity.id}"


def read_cursor(cursor: str) -> tuple[datetime, str]:
    microseconds, _, entity_id = cursor.partition(".")
    try:
        return from_microseconds(int(microseconds)), entity_id
    except (ValueError, OverflowError):
        raise Invalid("cursor", "The cursor is not one that this list gave out.") from None


def paginate(entities: Iterable[E], paging: Paging, show: Callable[[E], V | None]) -> Page[V]:
    """One page of the entities that `show` does not hide. Hidden ones leave no trace in the cursor."""
    waiting = [(entity.created_at, entity.id, entity) for entity in entities]
    if paging.cursor:
        start = read_cursor(paging.cursor)
        waiting = [row for row in waiting if row[:2] > start]
    heapq.heapify(waiting)
    items: list[V] = []
    cursor = None
    while waiting:
        entity = heapq.heappop(waiting)[2]
        if (view := show(entity)) is None:
            continue
        if len(items) == paging.limit:
            return Page(items, cursor)
        items.append(view)
        cursor = cursor_after(entity)
    return Page(items, None)
