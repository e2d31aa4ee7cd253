"""Commits on SQLite, where one process is the only writer of a world."""

import asyncio
import sqlite3
from collections.abc import AsyncIterator, Callable, Collection, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager, contextmanager, suppress
from dataclasses import dataclass, field
from functools import partial

from server.storage import spool
from server.storage.commits import RECEIPT_COLUMNS, BatchStart, Committer
from server.storage.database import SQLITE_PRAGMAS, Database, StorageUnavailable, storage_failures
from server.storage.sqlite_statements import for_keys, run
from server.storage.writes import Receipt, Writes

WRITER_PRAGMAS = (
    *SQLITE_PRAGMAS,
    "cache_size=-32768",
    "temp_store=MEMORY",
    # Some builds would otherwise write every freed page again, as zeros.
    "secure_delete=FAST",
    "wal_autocheckpoint=8000",
    "journal_size_limit=67108864",
)
# A batch of this many commands shows that the server is busy. A quiet one files each commit at once.
BUSY_COMMANDS = 8
# Bounds the pause for settling the spool: about 1,500 transfers.
SPOOL_BYTES = 4 * 1024 * 1024


@dataclass
class _Unsettled:
    """What `begin` must know of the spooled commits."""

    heads: dict[str, int] = field(default_factory=dict)
    receipts: dict[bytes, Receipt] = field(default_factory=dict)
    size: int = 0
    in_doubt: bool = False
    """An append failed, and the spool may or may not hold it."""


class SqliteCommitter(Committer):
    def __init__(self, database: Database) -> None:
        self._database = database
        self._turn = database.sqlite_writer
        self._thread = ThreadPoolExecutor(1, "commit")
        self._connection = sqlite3.connect(
            str(database.path), isolation_level=None, check_same_thread=False, cached_statements=512
        )
        self._execute = self._connection.execute
        self._unsettled = _Unsettled()
        for pragma in WRITER_PRAGMAS:
            self._execute(f"PRAGMA {pragma}")

    @asynccontextmanager
    async def begin(
        self, world_ids: Collection[str], receipt_keys: Sequence[bytes]
    ) -> AsyncIterator[BatchStart]:
        async with self._turn:
            if self._unsettled.in_doubt:
                await self._settle()
            spooled = self._unsettled
            heads = {key: spooled.heads[key] for key in world_ids if key in spooled.heads}
            receipts = {key: spooled.receipts[key] for key in receipt_keys if key in spooled.receipts}
            # These look-ups by key wait for no lock, and take less time than handing them to a thread.
            with storage_failures():
                filed = [key for key in world_ids if key not in heads]
                heads.update(for_keys(self._execute, "SELECT id, seq FROM worlds WHERE id", filed))
                sql = f'SELECT {RECEIPT_COLUMNS} FROM receipts WHERE "key"'
                receipts.update((row[0], Receipt(*row)) for row in for_keys(self._execute, sql, receipt_keys))
        yield BatchStart(heads, receipts)

    async def commit(self, writes: Writes) -> None:
        async with self._turn:
            await self._in_thread(partial(self._write, writes))

    async def close(self) -> None:
        # If this fails, the next opening of the database does it.
        with suppress(StorageUnavailable):
            await self._settle()
        await self._in_thread(self._connection.close)
        self._thread.shutdown()

    async def _settle(self) -> None:
        await self._in_thread(partial(self._file, None))

    async def _in_thread(self, work: Callable[[], None]) -> None:
        with storage_failures():
            await asyncio.get_running_loop().run_in_executor(self._thread, work)

    def _write(self, writes: Writes) -> None:
        spooled = self._unsettled
        if spooled.size or writes.commands >= BUSY_COMMANDS:
            packed = spool.pack(writes.statements())
            if spooled.size + len(packed) <= SPOOL_BYTES:
                self._database.settle = self._settle
                spooled.size += len(packed)
                spooled.in_doubt = True
                spool.append(self._execute, packed)
                spooled.heads.update(writes.heads())
                spooled.receipts |= writes.receipts
                spooled.in_doubt = False
                return
        self._file(writes)

    def _file(self, writes: Writes | None) -> None:
        """Puts what is spooled into the tables, and then `writes`."""
        spooled = self._unsettled
        if not (writes or spooled.size):
            return
        # Should this fail after all, the remembered heads might be behind the tables.
        spooled.in_doubt = bool(spooled.size)
        with self._transaction():
            if spooled.size:
                spool.settle(self._execute)
            if writes:
                run(self._execute, writes.statements())
        if spooled.size:
            self._unsettled = _Unsettled()
            self._database.settle = None

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        self._execute("BEGIN IMMEDIATE")
        try:
            yield
            self._execute("COMMIT")
        finally:
            if self._connection.in_transaction:
                self._execute("ROLLBACK")
