"""Lists are paged by position in order of creation, so a change between pages skips and repeats nothing."""

import heapq
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime, timedelta
from typing import Annotated, Generic, TypeVar

from msgspec import Meta, Struct

from worlds.core.entities import E, Entity
from worlds.core.errors import Invalid
from worlds.core.inputs import Id, Input
from worlds.core.pacing import (
    counted,
    encode,
    paced,
)

V = TypeVar("V")
EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
MICROSECOND = timedelta(microseconds=1)
# A page ends early, with a cursor, once it holds this much JSON.
PAGE_BYTES = 4 * 1024 * 1024


class Paging(Input, kw_only=True):
    limit: Annotated[int, Meta(ge=1, le=500)] = 100
    cursor: Annotated[str, Meta(max_length=300)] | None = None


class WorldPaging(Paging, kw_only=True):
    world_id: Id


class Page(Struct, Generic[V]):
    items: list[V]
    next_cursor: str | None


def to_microseconds(time: datetime) -> int:
    span = time - EPOCH
    return (span.days * 86_400 + span.seconds) * 1_000_000 + span.microseconds


def from_microseconds(microseconds: int) -> datetime:
    return EPOCH + microseconds * MICROSECOND


def position(entity: Entity) -> tuple[datetime, str]:
    return entity.created_at, entity.id


def cursor_after(entity: Entity) -> str:
    return f"{to_microseconds(entity.created_at)}.{entity.id}"


def bad_cursor() -> Invalid:
    return Invalid("cursor", "The cursor is not one that this list gave out.")


def read_cursor(cursor: str) -> tuple[datetime, str]:
    microseconds, _, entity_id = cursor.partition(".")
    try:
        return from_microseconds(int(microseconds)), entity_id
    except (ValueError, OverflowError):
        raise bad_cursor() from None


class PageBuilder(Generic[V]):
    """Fills a page up to its limit or `PAGE_BYTES`. Hidden entities leave no trace in its cursor."""

    def __init__(self, limit: int) -> None:
        self.page: Page[V] = Page([], None)
        self._limit = limit
        self._size = 0
        self._last: Entity | None = None

    def take(self, entities: Iterable[E], show: Callable[[E], V | None]) -> bool:
        """Adds what `show` does not hide. True once an entity is found that belongs on the next page."""
        for entity in counted(entities):
            if (view := show(entity)) is None:
                continue
            if self._last and (len(self.page.items) == self._limit or self._size >= PAGE_BYTES):
                self.page.next_cursor = cursor_after(self._last)
                return True
            self.page.items.append(view)
            self._size += len(encode(view))
            self._last = entity
        return False


def in_order(entities: Iterable[E], after: tuple[datetime, str] | None) -> Iterator[E]:
    """In order of creation. It sorts only as far as it is read."""
    waiting = [(each.created_at, each.id, each) for each in counted(entities)]
    if after:
        waiting = [row for row in paced(waiting) if row[:2] > after]
    heapq.heapify(waiting)
    while waiting:
        yield heapq.heappop(waiting)[2]


def paginate(entities: Iterable[E], paging: Paging, show: Callable[[E], V | None]) -> Page[V]:
    """One page of the entities that `show` does not hide."""
    builder: PageBuilder[V] = PageBuilder(paging.limit)
    builder.take(in_order(entities, read_cursor(paging.cursor) if paging.cursor else None), show)
    return builder.page
