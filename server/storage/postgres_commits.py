"""Commits on PostgreSQL, where a lock on each world's row decides between nodes."""

from collections.abc import AsyncIterator, Collection, Iterable, Sequence
from contextlib import asynccontextmanager

import asyncpg

from server.storage.commits import RECEIPT_COLUMNS, BatchStart, Committer
from server.storage.database import Database, StorageUnavailable, storage_failures
from server.storage.postgres_connections import CONNECT_SECONDS
from server.storage.writes import Delete, Insert, Receipt, Writes, insert_sql

LOCK_WAIT_SECONDS = 8
# How long a batch waits for another node before it goes on without the worlds that it cannot have.
BATCH_WAIT_SECONDS = 0.1
BEGIN = "BEGIN ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = '{}s'"
# Always in the same order, so that two nodes cannot wait for each other. Later waits get the usual time.
LOCK_WORLDS = f"""
    SELECT array_agg(id), array_agg(seq), set_config('lock_timeout', '{LOCK_WAIT_SECONDS}s', true)
    FROM (SELECT id, seq FROM worlds WHERE id = ANY($1) ORDER BY id FOR UPDATE {{}}) AS locked
"""
# A world that has no row yet gets one to lock, which stays only if the world comes to be.
RESERVE_WORLDS = "INSERT INTO worlds SELECT unnest($1::text[]), 0, 0 ON CONFLICT DO NOTHING"
RELEASE_WORLDS = "DELETE FROM worlds WHERE id = ANY($1) AND seq = 0"


async def _lock(connection: asyncpg.Connection, world_ids: list[str], how: str = "") -> dict[str, int]:
    ((ids, seqs, _),) = await connection.fetch(LOCK_WORLDS.format(how), world_ids)
    return dict(zip(ids or (), seqs or (), strict=True))


class PostgresCommitter(Committer):
    """Writes through one connection, in a transaction that holds the rows of the batch's worlds."""

    def __init__(self, database: Database, wait_seconds: float = BATCH_WAIT_SECONDS) -> None:
        self._wait_seconds = wait_seconds
        self._database = database
        self._connect = database.postgres.connect
        self._unborn: list[str] = []
        self._connection: asyncpg.Connection | None = None

    @asynccontextmanager
    async def begin(
        self, world_ids: Collection[str], receipt_keys: Sequence[bytes]
    ) -> AsyncIterator[BatchStart]:
        try:
            with storage_failures():
                connection = await self._begin()
                heads, taken = await self._lock_what_can_be(connection, list(world_ids))
                self._unborn = unborn = sorted(set(world_ids) - set(heads) - taken)
                if unborn:
                    await connection.execute(RESERVE_WORLDS, unborn)
                    heads |= await _lock(connection, unborn)
                sql = f'SELECT {RECEIPT_COLUMNS} FROM receipts WHERE "key" = ANY($1)'
                found = await connection.fetch(sql, receipt_keys) if receipt_keys else ()
            yield BatchStart(heads, {row[0]: Receipt(*row) for row in found}, taken)
            with storage_failures():
                if connection.is_in_transaction():
                    await connection.execute("ROLLBACK")
        except BaseException:
            await self.close()
            raise

    async def _lock_what_can_be(
        self, connection: asyncpg.Connection, world_ids: list[str]
    ) -> tuple[dict[str, int], set[str]]:
        """The heads of the worlds that it has locked, and the worlds that another node kept."""
        try:
            return await _lock(connection, world_ids), set()
        except asyncpg.LockNotAvailableError:
            if self._wait_seconds >= LOCK_WAIT_SECONDS:
                raise
        await connection.execute(f"ROLLBACK; {BEGIN.format(LOCK_WAIT_SECONDS)}")
        heads = await _lock(connection, world_ids, "SKIP LOCKED")
        existing = await connection.fetch("SELECT id FROM worlds WHERE id = ANY($1)", world_ids)
        return heads, {row[0] for row in existing} - set(heads)

    async def _begin(self) -> asyncpg.Connection:
        begin = BEGIN.format(self._wait_seconds)
        if self._connection is not None:
            try:
                with storage_failures():
                    await self._connection.execute(begin, timeout=CONNECT_SECONDS)
                return self._connection
            except StorageUnavailable:
                # It may only have died while idle, as when the database was restarted.
                await self.close()
        self._connection = await self._connect()
        await self._connection.execute(begin)
        return self._connection

    @asynccontextmanager
    async def spare(self) -> AsyncIterator[Committer]:
        committer = PostgresCommitter(self._database, LOCK_WAIT_SECONDS)
        try:
            yield committer
        finally:
            await committer.close()

    async def commit(self, writes: Writes) -> None:
        await self._commit(writes.statements())

    async def commit_large(self, world_id: str, pieces: list[Insert | Delete]) -> None:
        await self._commit(pieces)

    async def _commit(self, statements: Iterable[Insert | Delete]) -> None:
        connection = self._connection
        assert connection is not None
        with storage_failures():
            for statement in statements:
                if isinstance(statement, Delete):
                    if statement.keys:
                        sql = f"DELETE FROM {statement.table} WHERE {statement.column} = ANY($1)"
                        await connection.execute(sql, statement.keys)
                elif statement.rows:
                    marks = ", ".join(f"${number + 1}" for number in range(len(statement.columns)))
                    await connection.executemany(insert_sql(statement, f"VALUES ({marks})"), statement.rows)
            if self._unborn:
                await connection.execute(RELEASE_WORLDS, self._unborn)
            await connection.execute("COMMIT")

    async def close(self) -> None:
        if self._connection is not None:
            self._connection.terminate()
            self._connection = None
