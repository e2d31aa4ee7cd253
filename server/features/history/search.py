"""Finds journal entries. Every query is a range of a primary key, so none grows with the journal."""

from sqlalchemy import Row, Select, select

from server.storage.database import Database
from server.storage.journal import SIZE_COLUMNS, entries_of, within
from server.storage.schema import journal, mentions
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


async def rows_numbered(database: Database, world_id: str, seqs: list[int]) -> list[JournalRow]:
    """Newest first: as many of them as unpack to a page's worth of bytes, and at least one."""
    async with database.read() as connection:
        sizes = await connection.execute(numbered(world_id, seqs).with_only_columns(*SIZE_COLUMNS))
        return list(await connection.execute(numbered(world_id, within(sizes, PAGE_BYTES))))
