"""Reads entities as they are now."""

import asyncio
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import TypeVar

from sqlalchemy import func, literal, select, tuple_
from sqlalchemy.ext.asyncio import AsyncConnection

from server.storage.codec import decode_entity
from server.storage.database import Database
from server.storage.schema import entities, worlds
from worlds.core.entities import E, Entity, Kind
from worlds.core.paging import (
    Page,
    PageBuilder,
    Paging,
    cursor_after,
    from_microseconds,
    read_cursor,
    to_microseconds,
)
from worlds.core.state import World

V = TypeVar("V")
ROWS_PER_READ = 2_000
BYTES_PER_READ = 4 * 1024 * 1024
BYTES_PER_TURN = 32 * 1024


def _in_parts(rows: Iterable[tuple[str, bytes]]) -> Iterator[list[Entity]]:
    """As many as to decode in one turn of the loop. A row may be a thousand times as long as usual."""
    part, size = list[Entity](), 0
    for kind, body in rows:
        if size >= BYTES_PER_TURN:
            yield part
            part, size = [], 0
        part.append(decode_entity(kind, body))
        size += len(body)
    yield part


async def _decoded(rows: Iterable[tuple[str, bytes]]) -> list[Entity]:
    found: list[Entity] = []
    for number, part in enumerate(_in_parts(rows)):
        if number:
            await asyncio.sleep(0)
        found += part
    return found


async def read_world(connection: AsyncConnection, world_id: str) -> World:
    """A world from its resident rows, never from its history. The connection must be `consistent`."""
    head = (await connection.execute(select(worlds.c.seq, worlds.c.at).filter_by(id=world_id))).first()
    if head is None:
        return World(world_id)
    world = World(world_id, head.seq, from_microseconds(head.at))
    query = select(entities.c.kind, entities.c.body).filter_by(world_id=world_id, resident=True)
    async with connection.stream(query) as result:
        async for rows in result.partitions(ROWS_PER_READ):
            world.add(await _decoded((kind, body) for kind, body in rows))
    return world


class Records:
    """Reads committed entities, those that no world keeps in memory too. It applies no rule of sight."""

    def __init__(self, database: Database) -> None:
        self._database = database

    async def world(self, world_id: str) -> World:
        async with self._database.read(world_id=world_id) as connection:
            return await read_world(connection, world_id)

    async def heads(self, world_ids: Collection[str]) -> dict[str, int]:
        heads: dict[str, int] = {}
        ids = list(world_ids)
        async with self._database.read() as connection:
            for start in range(0, len(ids), ROWS_PER_READ):
                query = select(worlds.c.id, worlds.c.seq).where(
                    worlds.c.id.in_(ids[start : start + ROWS_PER_READ])
                )
                heads.update((row.id, row.seq) for row in await connection.execute(query))
        return heads

    async def by_id(self, entity_ids: Collection[str]) -> dict[str, Entity]:
        query = select(entities.c.kind, entities.c.body).where(entities.c.id.in_(entity_ids))
        async with self._database.read() as connection:
            found = await _decoded((kind, body) for kind, body in await connection.execute(query))
        return {entity.id: entity for entity in found}

    async def count(self, kind: Kind[E], folder: str) -> int:
        query = select(func.count()).select_from(entities).filter_by(kind=kind.name, folder=folder)
        async with self._database.read() as connection:
            return await connection.scalar(query) or 0

    async def page(
        self,
        kind: Kind[E],
        folder: str,
        paging: Paging,
        show: Callable[[E], V | None],
        *,
        newest_first: bool = False,
    ) -> Page[V]:
        """One page of a folder, without what `show` hides."""
        builder: PageBuilder[V] = PageBuilder(paging.limit)
        read_from, size = paging.cursor, paging.limit + 1
        while True:
            bodies = await self._after(kind, folder, read_from, size, newest_first)
            for number, part in enumerate(_in_parts((kind.name, body) for body in bodies)):
                if number:
                    await asyncio.sleep(0)
                    await self._database.pass_gate()
                if builder.take((each for each in part if isinstance(each, kind.type)), show):
                    return builder.page
            if len(bodies) < size:
                return builder.page
            as_many_as_fit = 1 + BYTES_PER_READ * size // sum(map(len, bodies))
            read_from, size = cursor_after(part[-1]), min(size * 4, ROWS_PER_READ, as_many_as_fit)

    async def _after(
        self, kind: Kind[E], folder: str, cursor: str | None, size: int, newest_first: bool
    ) -> Sequence[bytes]:
        columns = entities.c.created_at, entities.c.id
        query = select(entities.c.body).filter_by(kind=kind.name, folder=folder).limit(size)
        if cursor:
            time, entity_id = read_cursor(cursor)
            start = tuple_(
                literal(to_microseconds(time), columns[0].type), literal(entity_id, columns[1].type)
            )
            query = query.where(tuple_(*columns) < start if newest_first else tuple_(*columns) > start)
        query = query.order_by(*(column.desc() if newest_first else column for column in columns))
        async with self._database.read() as connection:
            return (await connection.scalars(query)).all()

    async def soonest_deadlines(self, count: int) -> list[tuple[str, int]]:
        """Entity ids with the microsecond at which each falls due."""
        query = select(entities.c.id, entities.c.due_at).where(entities.c.due_at.is_not(None))
        async with self._database.read(spooled=False) as connection:
            rows = await connection.execute(query.order_by(entities.c.due_at).limit(count))
            return [(row.id, row.due_at) for row in rows]
