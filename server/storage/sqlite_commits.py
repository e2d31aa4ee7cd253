"""Commits on SQLite, where one process is the only writer of a world."""

import asyncio
import sqlite3
from collections.abc import AsyncIterator, Callable, Collection, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager, contextmanager, suppress
from functools import partial
from typing import TypeVar

from server.storage import spool
from server.storage.commits import RECEIPT_COLUMNS, BatchStart, Committer
from server.storage.database import (
    BUSY_TIMEOUT,
    SQLITE_PRAGMAS,
    Database,
    StorageUnavailable,
    storage_failures,
)
from server.storage.spooled import PackedCommit, Spooled
from server.storage.sqlite_statements import for_keys, run
from server.storage.writes import Delete, Insert, Receipt, Writes

T = TypeVar("T")
# Some builds would otherwise write every freed page again, as zeros.
QUICK_DELETE = "secure_delete=FAST"
WRITER_PRAGMAS = (
    *SQLITE_PRAGMAS,
    "cache_size=-32768",
    QUICK_DELETE,
    "wal_autocheckpoint=8000",
    "journal_size_limit=67108864",
)
# A batch of this many commands shows that the server is busy. A quiet one files each commit at once.
BUSY_COMMANDS = 8
# Bounds the pause for settling the spool: about 3,500 transfers.
SPOOL_BYTES = 4 * 1024 * 1024


class SqliteCommitter(Committer):
    """Writes through one connection on one thread. No transaction of its own keeps the writer for long."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._turn = database.sqlite_writer
        self._releasing: asyncio.Handle | None = None
        """Set while the turn of a `begin` is about to be given up. Any batch may take it over until then."""
        self._thread = ThreadPoolExecutor(1, "commit")
        self._connection = sqlite3.connect(
            str(database.path), isolation_level=None, check_same_thread=False, cached_statements=512
        )
        self._execute = self._connection.execute
        self._spooled = Spooled()
        self._in_doubt = False
        """A write failed, so only the spool and the backlog themselves can say what they hold."""
        for pragma in WRITER_PRAGMAS:
            self._execute(f"PRAGMA {pragma}")

    @asynccontextmanager
    async def begin(
        self, world_ids: Collection[str], receipt_keys: Sequence[bytes]
    ) -> AsyncIterator[BatchStart]:
        await self._take_turn()
        try:
            if self._in_doubt:
                await self._settle()
            spooled = self._spooled
            heads = {key: spooled.heads[key] for key in world_ids if key in spooled.heads}
            receipts = spooled.receipts(receipt_keys)
            # These look-ups by key wait for no lock, and take less time than handing them to a thread.
            with storage_failures():
                filed = [key for key in world_ids if key not in heads]
                heads.update(for_keys(self._execute, "SELECT id, seq FROM worlds WHERE id", filed))
                sql = f'SELECT {RECEIPT_COLUMNS} FROM receipts WHERE "key"'
                receipts.update((row[0], Receipt(*row)) for row in for_keys(self._execute, sql, receipt_keys))
        finally:
            # Most batches commit in this turn of the loop, and then need not wait for another writer again.
            self._releasing = asyncio.get_running_loop().call_soon(self._release_turn)
        yield BatchStart(heads, receipts)

    async def commit(self, writes: Writes) -> None:
        await self._take_turn()
        try:
            await self._in_thread(partial(self._write, writes))
        finally:
            self._release_turn()

    async def commit_large(self, world_id: str, pieces: list[Insert | Delete]) -> None:
        await self._in_turn(partial(self._start_backlog, world_id))
        for piece in pieces:
            packed = spool.pack([piece])
            await self._in_turn(partial(spool.append_piece, self._execute, world_id, packed, is_last=False))
        erases = any(isinstance(piece, Delete) and piece.column == "world_id" for piece in pieces)
        with self._database.filing(world_id):
            await self._in_turn(partial(self._finish_backlog, world_id, len(pieces)))
            # It is committed. Should filing fail, whoever next needs the tables tries again.
            with suppress(StorageUnavailable):
                while await self._in_turn(partial(self._file_some, world_id, erases)):
                    pass
                if erases:
                    # The log holds old copies of the pages. It stays as it is if a reader still needs it.
                    await self._in_turn(self._empty_the_log)

    async def close(self) -> None:
        # If this fails, the next opening of the database does it.
        with suppress(StorageUnavailable):
            await self._settle()
        await self._in_thread(self._connection.close)
        self._thread.shutdown()

    async def _take_turn(self) -> None:
        if self._releasing is None:
            await self._turn.acquire()
        else:
            self._releasing.cancel()
            self._releasing = None

    def _release_turn(self) -> None:
        self._releasing = None
        self._turn.release()

    async def _settle(self) -> None:
        await self._in_thread(partial(self._file, None))

    async def _in_turn(self, work: Callable[[], T]) -> T:
        async with self._database.sqlite_queue, self._turn:
            return await self._in_thread(work)

    async def _in_thread(self, work: Callable[[], T]) -> T:
        with storage_failures():
            return await asyncio.get_running_loop().run_in_executor(self._thread, work)

    def _write(self, writes: Writes) -> None:
        spooled = self._spooled
        is_busy = spooled.size or writes.commands >= BUSY_COMMANDS
        # Deadlines are looked for in the tables every second, which must not wait for the spool to be filed.
        if is_busy and not (self._in_doubt or writes.touches_deadline or writes.deleted_worlds):
            packed = PackedCommit(writes)
            if spooled.size + len(packed.body) <= SPOOL_BYTES:
                self._database.settle = self._settle
                with self._doubtful():
                    spool.append(self._execute, packed.body)
                spooled.add(packed)
                return
        self._file(writes)

    def _file(self, writes: Writes | None) -> None:
        """Puts what is spooled into the tables, and then `writes`."""
        spooled, is_known = self._spooled, not self._in_doubt
        if is_known and not spooled.size:
            if writes:
                with self._transaction():
                    run(self._execute, writes.statements())
            return
        with self._doubtful(), self._transaction():
            # Another process may have settled some of the spool.
            if is_known and self._execute("SELECT count(*) FROM spool").fetchone()[0] == spooled.rows:
                run(self._execute, spooled.statements())
                self._execute("DELETE FROM spool")
            else:
                spool.settle(self._execute, backlog_too=not is_known)
            if writes:
                run(self._execute, writes.statements())
        self._spooled, self._in_doubt = Spooled(), False
        self._database.settle = None

    def _start_backlog(self, world_id: str) -> None:
        self._file(None)
        spool.drop_unfinished(self._execute, world_id)

    def _finish_backlog(self, world_id: str, count: int) -> None:
        with self._doubtful(), self._transaction():
            # A server that starts drops unfinished pieces, even those of a command-line import.
            if (
                self._execute("SELECT count(*) FROM backlog WHERE world = ?", (world_id,)).fetchone()[0]
                != count
            ):
                raise sqlite3.OperationalError("Another process dropped a part of this commit.")
            spool.append_piece(self._execute, world_id, spool.pack(()), is_last=True)

    def _file_some(self, world_id: str, erases: bool) -> bool:
        """With `erases`, freed pages are overwritten, so that nothing of a deleted world stays on disk."""
        with self._doubtful():
            try:
                if erases:
                    self._execute("PRAGMA secure_delete=ON")
                with self._transaction():
                    return spool.file_some(self._execute, world_id)
            finally:
                self._execute(f"PRAGMA {QUICK_DELETE}")

    def _empty_the_log(self) -> None:
        self._execute("PRAGMA busy_timeout=50")
        try:
            self._execute("PRAGMA wal_checkpoint(TRUNCATE)")
        finally:
            self._execute(f"PRAGMA {BUSY_TIMEOUT}")

    @contextmanager
    def _doubtful(self) -> Iterator[None]:
        """A failure inside may or may not have reached the disk."""
        try:
            yield
        except BaseException:
            self._in_doubt = True
            self._database.settle = self._settle
            raise

    @contextmanager
    def _transaction(self) -> Iterator[None]:
        self._execute("BEGIN IMMEDIATE")
        try:
            yield
            self._execute("COMMIT")
        finally:
            if self._connection.in_transaction:
                self._execute("ROLLBACK")
