"""Reads a world's journal."""

from collections.abc import AsyncGenerator, Awaitable, Callable, Iterable, Sequence
from datetime import datetime
from typing import NamedTuple

from sqlalchemy import Integer, LargeBinary, Row, Select, func, select
from sqlalchemy.ext.asyncio import AsyncConnection

from server.storage.codec import decode_entry, decode_stored
from server.storage.database import Database
from server.storage.packing import HEADER_BYTES, unpacked_size
from server.storage.schema import history_cuts, journal
from worlds.core.events import Entry
from worlds.core.paging import from_microseconds, to_microseconds

ENTRIES_PER_READ = 500
FEW_ENTRIES = 16
SHORT_BODY_BYTES = 4_096
BYTES_PER_READ = 16 * 1024 * 1024
SIZE_COLUMNS = (
    journal.c.seq,
    func.substr(journal.c.body, 1, HEADER_BYTES, type_=LargeBinary),
    func.length(journal.c.body, type_=Integer),
)
ENTRY_COLUMNS = (journal.c.seq, journal.c.at, journal.c.ends_command, journal.c.body)


def entries_of(world_id: str) -> Select[int, int, bool, bytes]:
    return select(*ENTRY_COLUMNS).where(journal.c.world_id == world_id)


class Cut(NamedTuple):
    """The last entry that `worldkeep compact` dropped. It ended a command. With none, all are 0."""

    seq: int = 0
    at: int = 0
    checksum: int = 0


async def read_cut(connection: AsyncConnection, world_id: str) -> Cut:
    query = select(*(history_cuts.c[name] for name in Cut._fields)).filter_by(world_id=world_id)
    return Cut(*(await connection.execute(query)).first() or ())


Run = Callable[[str, Callable[[], list[Entry]]], Awaitable[list[Entry]]]


def within(sizes: Iterable[Row[int, bytes, int]], most_bytes: int) -> list[int]:
    """The first seqs of a `SIZE_COLUMNS` query that together unpack to at most that, and at least one."""
    seqs: list[int] = []
    for seq, header, stored_size in sizes:
        most_bytes -= unpacked_size(header, stored_size)
        if seqs and most_bytes < 0:
            break
        seqs.append(seq)
    return seqs


class Journal:
    """Gives entries in order, and never holds more of them at once than its caller asked for."""

    def __init__(self, database: Database, run: Run | None = None) -> None:
        """`run` decodes entries in slices, on a node that has other work to do."""
        self._database = database
        self._run = run

    async def between(self, world_id: str, after: int, up_to: int) -> list[Entry]:
        query = entries_of(world_id).where(journal.c.seq > after, journal.c.seq <= up_to)
        async with self._database.read() as connection:
            rows = (await connection.execute(query.order_by(journal.c.seq))).all()

        def decode() -> list[Entry]:
            return [decode_entry(*row) for row in rows]

        return await self._run(f"journal of {world_id}", decode) if self._run else decode()

    async def sent_by(self, world_id: str, actor_id: str, seqs: Sequence[int]) -> set[int]:
        """Those of a few hundred entries that came from one actor's commands. Long ones are read singly."""
        start = func.substr(journal.c.body, 1, SHORT_BODY_BYTES, type_=LargeBinary)
        query = select(journal.c.seq, start).where(journal.c.world_id == world_id, journal.c.seq.in_(seqs))
        whole = select(journal.c.body).filter_by(world_id=world_id)
        found = set()
        async with self._database.read() as connection:
            for seq, body in (await connection.execute(query)).all():
                is_cut = len(body) == SHORT_BODY_BYTES
                stored = await connection.scalar(whole.filter_by(seq=seq)) if is_cut else body
                if stored and decode_stored(stored)[0].actor.id == actor_id:
                    found.add(seq)
        return found

    async def to_replay(self, world_id: str, after: int, up_to: int) -> list[Entry]:
        """Like `between`, or nothing if they are so large that a snapshot costs less."""
        total = sum(unpacked_size(*row[1:]) for row in await self._sizes(world_id, after, up_to))
        return await self.between(world_id, after, up_to) if total <= BYTES_PER_READ else []

    async def pages(self, world_id: str, after: int, up_to: int) -> AsyncGenerator[list[Entry], None]:
        """Like `between`, a few at a time."""
        while after < up_to:
            end = min(after + ENTRIES_PER_READ, up_to)
            # Another node's last commit is read often and soon, and is not worth a second query.
            if end - after > FEW_ENTRIES:
                end = max(within(await self._sizes(world_id, after, end), BYTES_PER_READ), default=end)
            yield await self.between(world_id, after, end)
            after = end

    async def _sizes(self, world_id: str, after: int, up_to: int) -> Sequence[Row[int, bytes, int]]:
        span = journal.c.world_id == world_id, journal.c.seq > after, journal.c.seq <= up_to
        async with self._database.read() as connection:
            return (
                await connection.execute(select(*SIZE_COLUMNS).where(*span).order_by(journal.c.seq))
            ).all()

    async def cut(self, world_id: str) -> Cut:
        """Only the entries after it can be read."""
        async with self._database.read() as connection:
            return await read_cut(connection, world_id)

    async def last_seq_at(self, world_id: str, time: datetime, head: int) -> int:
        """The last entry at or before `time`, or 0 if that is before the world or its cut."""
        wanted = to_microseconds(time)
        async with self._database.read() as connection:
            cut = await read_cut(connection, world_id)
            if wanted < cut.at:
                return 0
            low, high = min(cut.seq, head), head
            while low < high:
                middle = (low + high + 1) // 2
                at = await connection.scalar(select(journal.c.at).filter_by(world_id=world_id, seq=middle))
                low, high = (middle, high) if at is not None and at <= wanted else (low, middle - 1)
        return low

    async def end_of_command(self, world_id: str, seq: int) -> tuple[int, datetime] | None:
        """The seq and time of the last entry of the last whole command at or before `seq`."""
        query = select(journal.c.seq, journal.c.at).filter_by(world_id=world_id, ends_command=True)
        async with self._database.read() as connection:
            found = await connection.execute(
                query.where(journal.c.seq <= seq).order_by(journal.c.seq.desc()).limit(1)
            )
            end = found.first() or await read_cut(connection, world_id)
        return (end.seq, from_microseconds(end.at)) if 0 < end.seq <= seq else None
