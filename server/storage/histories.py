"""Tells whether a client's cursor belongs to this database's history, or to one that a restore has undone.

After a restore, new events take the numbers of the lost ones, so a number alone says nothing. Each run of a
server therefore has a name, which its streams give out. A cursor that comes back with a name is good for the
events up to the first start after that run was last seen. A restored database has never seen the end of the
run that it was copied from, nor any later run.
"""

import asyncio
import secrets
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from pathlib import Path

from sqlalchemy import delete, func, insert, select, text, update
from sqlalchemy.ext.asyncio import AsyncConnection

from server.storage.database import Database
from server.storage.journal import Journal
from server.storage.schema import histories, stored_now
from worlds.core.paging import MICROSECOND, from_microseconds
from worlds.core.state import World

# A client that has been away for longer gets a snapshot, or without a name is trusted again after a restore.
REMEMBERED = timedelta(days=30)
SEEN_SECONDS = 2


async def note_restore(connection: AsyncConnection) -> None:
    now = stored_now()
    row = {"name": secrets.token_hex(8), "started_at": now, "seen_at": now, "location": "", "restored": True}
    await connection.execute(insert(histories), row)


class Histories:
    """Never trusts a cursor that may stand for an event which this database does not have."""

    def __init__(self, database: Database, journal: Journal, on_named: Callable[[str], None]) -> None:
        self._database = database
        self._journal = journal
        self._on_named = on_named
        self._name = ""
        self._seen_at = 0
        self._restored_at: int | None = None
        self._asking: dict[tuple[str, str | None], asyncio.Task[int | None]] = {}

    async def begin(self, *, rewound: bool = False) -> None:
        """Names this run. `rewound` says that the database was restored under the last one."""
        name, now = secrets.token_hex(8), stored_now()
        async with self._database.write() as connection:
            location = await self._location(connection)
            last = await connection.scalar(
                select(histories.c.location).order_by(histories.c.started_at.desc())
            )
            # A copy from SQLite to PostgreSQL is made of a stopped server, and loses nothing.
            moved = (
                last is not None and last != location and last.partition(":")[0] == location.partition(":")[0]
            )
            moved = moved or await self._lacks_the_last_run(connection)
            started_at = now
            if rewound:
                started_at = 1 + (await connection.scalar(select(func.max(histories.c.seen_at))) or 0)
            row = {"name": name, "started_at": started_at, "seen_at": now, "location": location}
            await connection.execute(insert(histories), row | {"restored": moved or rewound})
            forgotten = now - REMEMBERED // MICROSECOND
            await connection.execute(delete(histories).where(histories.c.seen_at < forgotten))
            self._restored_at = await connection.scalar(
                select(func.min(histories.c.started_at)).where(
                    histories.c.restored, histories.c.started_at > forgotten
                )
            )
        if self._run_file is not None:
            with suppress(OSError):
                self._run_file.write_text(name)
        self._name, self._seen_at = name, now
        self._on_named(name)

    async def keep_alive(self) -> None:
        """On PostgreSQL, where other nodes start while this one runs."""
        if not self._name:
            return
        now = stored_now()
        own = update(histories).filter_by(name=self._name).where(histories.c.seen_at >= self._seen_at)
        async with self._database.write() as connection:
            found = (await connection.execute(own.values(seen_at=now))).rowcount
        if found:
            self._seen_at = now
        else:
            await self.begin(rewound=True)

    async def trusts(self, world: World, since: int, name: str | None) -> bool:
        if name == self._name or (name is None and self._restored_at is None):
            return True
        # A crowd that returns after a restart asks once.
        key = world.id, name
        if key not in self._asking:
            self._asking[key] = task = asyncio.create_task(self._last_shared_seq(world, name))
            task.add_done_callback(lambda done: self._asking.pop(key).cancelled() or done.exception())
        last = await asyncio.shield(self._asking[key])
        return last is None or since <= last

    async def _last_shared_seq(self, world: World, name: str | None) -> int | None:
        """None if that history and this one have not parted."""
        parted_at = self._restored_at
        if name is not None:
            async with self._database.read() as connection:
                seen_at = await connection.scalar(select(histories.c.seen_at).filter_by(name=name))
                if seen_at is None:
                    return -1
                later = select(func.min(histories.c.started_at)).where(histories.c.started_at > seen_at)
                parted_at = await connection.scalar(later)
        elif parted_at is not None and parted_at < stored_now() - REMEMBERED // MICROSECOND:
            return None
        if parted_at is None:
            return None
        return await self._journal.last_seq_at(world.id, from_microseconds(parted_at), world.seq)

    async def _lacks_the_last_run(self, connection: AsyncConnection) -> bool:
        """Shows an older copy that was written over the database's own file."""
        if self._run_file is None or not self._run_file.is_file():
            return False
        last = self._run_file.read_text(errors="replace")
        return bool(last) and not await connection.scalar(select(histories.c.name).filter_by(name=last))

    @property
    def _run_file(self) -> Path | None:
        return self._database.path and Path(f"{self._database.path}.run")

    async def _location(self, connection: AsyncConnection) -> str:
        """Changes when the data is copied, which shows most restores that `worldkeep backup` did not make."""
        if self._database.path is not None:
            return f"sqlite:{self._database.path.stat().st_ino}"
        table_id = await connection.scalar(text("SELECT CAST(to_regclass('histories') AS oid)"))
        return f"postgresql:{table_id}"
