"""Lets one node at a time deliver each webhook or play each NPC, by PostgreSQL's advisory locks."""

import asyncio
from contextlib import suppress
from typing import Any

import asyncpg

from server.storage.database import Database, StorageUnavailable, storage_failures

LOCK_CLASS = 0x576B_686B
# PostgreSQL drops the connection, and so the locks, of a node that has stalled for this long.
STALLED_SECONDS = 8


class Claims:
    """All of a node's locks are on one connection. A SQLite server is alone, so it gets every claim."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._connection: asyncpg.Connection | None = None
        self._turn = asyncio.Lock()
        self._held: set[str] = set()

    async def take(self, entity_id: str) -> bool:
        if await self._ask("SELECT pg_try_advisory_lock($1, hashtext($2))", LOCK_CLASS, entity_id):
            self._held.add(entity_id)
        return entity_id in self._held

    def held(self, entity_id: str) -> bool:
        """As far as it knew when it last heard from the database."""
        return entity_id in self._held

    async def holds(self, entity_id: str) -> bool:
        await self.keep_alive()
        return self.held(entity_id)

    async def release(self, entity_id: str) -> None:
        if entity_id in self._held:
            self._held.remove(entity_id)
            with suppress(StorageUnavailable):
                await self._ask("SELECT pg_advisory_unlock($1, hashtext($2))", LOCK_CLASS, entity_id)

    async def keep_alive(self) -> None:
        if self._held:
            await self._ask("SELECT true")

    def close(self) -> None:
        self._held.clear()
        if self._connection is not None:
            self._connection.terminate()
            self._connection = None

    async def _ask(self, sql: str, *values: Any) -> bool:
        if not self._database.is_shared:
            return True
        async with self._turn:
            try:
                with storage_failures():
                    if self._connection is None or self._connection.is_closed():
                        self.close()
                        self._connection = await self._database.postgres.connect()
                        with suppress(asyncpg.UndefinedObjectError):  # before PostgreSQL 14
                            await self._connection.execute(f"SET idle_session_timeout = '{STALLED_SECONDS}s'")
                    return bool(await self._connection.fetchval(sql, *values, timeout=STALLED_SECONDS))
            except BaseException:
                # Which locks it holds is now unknown, so it gives up all of them.
                self.close()
                raise
