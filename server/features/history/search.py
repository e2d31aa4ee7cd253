"""Finds journal entries. Every query is a range of a primary key, so none grows with the journal."""

from collections.abc import AsyncIterator

from sqlalchemy import Row, Select, select

from server.storage.database import Database
from server.storage.journal import SIZE_COLUMNS, Journal, entries_of, within
from server.storage.schema import ENTRIES_PER_BLOCK, actor_blocks, journal, mentions
from worlds.core.paging import PAGE_BYTES

JournalRow = Row[int, int, bool, bytes]


def newest_mentions(world_id: str, subject: str, after: int, up_to: int, count: int) -> Select[int]:
    seq = mentions.c.seq
    query = select(seq).filter_by(world_id=world_id, subject=subject).where(seq > after, seq <= up_to)
    return query.order_by(seq.desc()).limit(count)


def numbered(world_id: str, seqs: list[int]) -> Select[int, int, bool, bytes]:
    return entries_of(world_id).where(journal.c.seq.in_(seqs)).order_by(journal.c.seq.desc())


async def newest_seqs(
    database: Database, world_id: str, subject: str | None, after: int, up_to: int, count: int
) -> list[int]:
    """The last entries of a span that changed `subject`: an entity, a kind, or with None anything."""
    if subject is None:
        return list(range(up_to, after, -1)[:count])
    async with database.read() as connection:
        return list(await connection.scalars(newest_mentions(world_id, subject, after, up_to, count)))


def newest_block(world_id: str, actor_id: str, after: int, up_to: int) -> Select[int]:
    block = actor_blocks.c.block
    query = select(block).filter_by(world_id=world_id, actor_id=actor_id)
    span = block.between((after + 1) // ENTRIES_PER_BLOCK, up_to // ENTRIES_PER_BLOCK)
    return query.where(span).order_by(block.desc()).limit(1)


async def seqs_by_actor(
    database: Database, world_id: str, actor_id: str, subject: str | None, after: int, up_to: int
) -> AsyncIterator[tuple[list[int], int]]:
    """An actor's entries, newest first, a block at a time, each with the seq from which to go on.

    Only the blocks in which the actor did something are read.
    """
    while after < up_to:
        async with database.read() as connection:
            block = await connection.scalar(newest_block(world_id, actor_id, after, up_to))
        if block is None:
            return
        up_to = min(up_to, (block + 1) * ENTRIES_PER_BLOCK - 1)
        below = max(after, block * ENTRIES_PER_BLOCK - 1)
        seqs = await newest_seqs(database, world_id, subject, below, up_to, ENTRIES_PER_BLOCK)
        yield sorted(await Journal(database).sent_by(world_id, actor_id, seqs), reverse=True), below
        up_to = below


async def rows_numbered(database: Database, world_id: str, seqs: list[int]) -> list[JournalRow]:
    """Newest first: as many of them as unpack to a page's worth of bytes, and at least one."""
    async with database.read() as connection:
        sizes = await connection.execute(numbered(world_id, seqs).with_only_columns(*SIZE_COLUMNS))
        return list(await connection.execute(numbered(world_id, within(sizes, PAGE_BYTES))))
