"""Commits on SQLite, where one process is the only writer of a world."""

import asyncio
import sqlite3
from collections.abc import AsyncIterator, Collection, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from itertools import chain
from typing import Any, TypeVar

from server.storage.commits import RECEIPT_COLUMNS, Committer, Opening, insert_sql
from server.storage.database import SQLITE_PRAGMAS, Database, storage_failures
from server.storage.writes import Delete, Receipt, Writes

T = TypeVar("T")
# Each statement gives up the interpreter lock once, and getting it back from a busy event loop is slow.
# So a statement carries many rows, but only certain numbers of them, as each size stays prepared in memory.
ROWS_PER_STATEMENT = 64
ROW_STEP = 8
WRITER_PRAGMAS = (
    *SQLITE_PRAGMAS,
    "cache_size=-65536",
    "wal_autocheckpoint=8000",
    "journal_size_limit=67108864",
)


# Without an adapter, binding each None first searches for one in three places. This one returns it as it is.
sqlite3.register_adapter(type(None), dict[object, None]().get)


class SqliteCommitter(Committer):
    def __init__(self, database: Database) -> None:
        self._turn = database.sqlite_writer
        self._thread = ThreadPoolExecutor(1, "commit")
        self._connection = sqlite3.connect(
            str(database.path), isolation_level=None, check_same_thread=False, cached_statements=512
        )
        for pragma in WRITER_PRAGMAS:
            self._connection.execute(f"PRAGMA {pragma}")

    @asynccontextmanager
    async def begin(
        self, world_ids: Collection[str], receipt_keys: Sequence[bytes]
    ) -> AsyncIterator[Opening]:
        # These look-ups by key wait for no lock, and take less time than handing them to a thread.
        with storage_failures():
            heads = dict(self._select("SELECT id, seq FROM worlds WHERE id", list(world_ids)))
            found = self._select(f'SELECT {RECEIPT_COLUMNS} FROM receipts WHERE "key"', receipt_keys)
            receipts = {row[0]: Receipt(*row) for row in found}
        yield Opening(heads, receipts)

    async def commit(self, writes: Writes) -> None:
        async with self._turn:
            with storage_failures():
                await asyncio.get_running_loop().run_in_executor(self._thread, self._write, writes)

    async def close(self) -> None:
        await asyncio.get_running_loop().run_in_executor(self._thread, self._connection.close)
        self._thread.shutdown()

    def _select(self, sql: str, keys: Sequence[object]) -> Iterator[Any]:
        for some in _chunks(keys):
            yield from self._connection.execute(f"{sql} IN {_marks(len(some))}", some)

    def _write(self, writes: Writes) -> None:
        execute = self._connection.execute
        execute("BEGIN IMMEDIATE")
        try:
            for statement in writes.statements():
                if isinstance(statement, Delete):
                    for keys in _chunks(statement.keys):
                        execute(
                            f"DELETE FROM {statement.table} WHERE {statement.column} IN {_marks(len(keys))}",
                            keys,
                        )
                    continue
                for rows in _chunks(statement.rows):
                    values = ",".join([_marks(len(statement.columns))] * len(rows))
                    execute(insert_sql(statement, values), list(chain.from_iterable(rows)))
            execute("COMMIT")
        finally:
            if self._connection.in_transaction:
                execute("ROLLBACK")


def _chunks(rows: Sequence[T]) -> Iterator[Sequence[T]]:
    start = 0
    while left := min(len(rows) - start, ROWS_PER_STATEMENT):
        size = left - left % ROW_STEP or left
        yield rows[start : start + size]
        start += size


def _marks(count: int) -> str:
    return f"({'?,' * (count - 1)}?)"
