"""Reads a world's journal."""

from collections.abc import AsyncIterator
from datetime import datetime

from sqlalchemy import Select, select

from server.storage.codec import decode_entry
from server.storage.database import Database
from server.storage.schema import journal
from worlds.core.events import Entry
from worlds.core.paging import to_microseconds

ENTRIES_PER_READ = 500
ENTRY_COLUMNS = (journal.c.seq, journal.c.at, journal.c.ends_command, journal.c.body)


def entries_of(world_id: str) -> Select[int, int, bool, bytes]:
    return select(*ENTRY_COLUMNS).where(journal.c.world_id == world_id)


class Journal:
    """Reads committed entries, in the order of their `seq`. It never writes."""

    def __init__(self, database: Database) -> None:
        self._database = database

    async def fetch(self, query: Select[int, int, bool, bytes]) -> list[Entry]:
        """Runs a narrowing of `entries_of`."""
        async with self._database.read() as connection:
            rows = (await connection.execute(query)).all()
        return [decode_entry(*row) for row in rows]

    async def between(self, world_id: str, after: int, up_to: int) -> list[Entry]:
        span = journal.c.seq > after, journal.c.seq <= up_to
        return await self.fetch(entries_of(world_id).where(*span).order_by(journal.c.seq))

    async def pages(self, world_id: str, after: int, up_to: int) -> AsyncIterator[list[Entry]]:
        """Like `between`, a few at a time."""
        for start in range(after, up_to, ENTRIES_PER_READ):
            yield await self.between(world_id, start, min(start + ENTRIES_PER_READ, up_to))

    async def last_seq_at(self, world_id: str, time: datetime, head: int) -> int:
        """The last entry at or before `time`, or 0."""
        wanted, low, high = to_microseconds(time), 0, head
        async with self._database.read() as connection:
            while low < high:
                middle = (low + high + 1) // 2
                at = await connection.scalar(select(journal.c.at).filter_by(world_id=world_id, seq=middle))
                low, high = (middle, high) if at is not None and at <= wanted else (low, middle - 1)
        return low

    async def end_of_command(self, world_id: str, seq: int) -> Entry | None:
        """The last entry of the last whole command at or before `seq`."""
        query = entries_of(world_id).where(journal.c.seq <= seq, journal.c.ends_command)
        found = await self.fetch(query.order_by(journal.c.seq.desc()).limit(1))
        return found[0] if found else None
