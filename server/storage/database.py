"""Connections to SQLite or PostgreSQL, and what their failures mean to a caller."""

import asyncio
import sqlite3
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from contextlib import AsyncExitStack, aclosing, asynccontextmanager, contextmanager, nullcontext
from functools import partial
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import unquote

import filelock
import structlog
from sqlalchemy import URL, Table, event, exc, make_url
from sqlalchemy.dialects import postgresql, sqlite
from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine, create_async_engine

from server.settings import StartupError
from server.storage import spool
from server.storage.overlay import overlay
from server.storage.postgres_connections import DRIVER_FAILURES, PostgresConnections, drop_if_read_only
from server.storage.postgres_urls import is_postgres_url
from server.storage.sqlite_statements import Execute, statements_on
from worlds.core.errors import Refusal

BUSY_TIMEOUT = "busy_timeout=5000"
READER_PRAGMAS = (BUSY_TIMEOUT, "temp_store=MEMORY")
# On macOS an ordinary sync leaves the data in the drive's cache. Other systems ignore `fullfsync`.
SQLITE_PRAGMAS = (*READER_PRAGMAS, "fullfsync=ON", "journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON")
POOL_WAIT_SECONDS = 8
T = TypeVar("T")

log = structlog.get_logger()

_FAILURES = (*DRIVER_FAILURES, sqlite3.Error, exc.DBAPIError, exc.TimeoutError)


class StorageUnavailable(Refusal):
    def __init__(self) -> None:
        message = "The database cannot be reached or written. Try again with the same request_id."
        super().__init__(503, "storage_unavailable", message, retry_after=1)

    @property
    def reason(self) -> str:
        """The driver's own words, for the operator."""
        cause = getattr(self.__cause__, "orig", self.__cause__)
        return (str(cause) or "no answer").splitlines()[0]


@contextmanager
def storage_failures() -> Iterator[None]:
    """Turns a driver's failure into a 503. A broken constraint is the caller's to handle."""
    try:
        yield
    except exc.IntegrityError:
        raise
    except _FAILURES as failure:
        raise StorageUnavailable from failure


class Database:
    """A read sees every acknowledged commit, filed into its tables or not, unless it asks for less."""

    def __init__(self, url: str, *, read_only: bool = False) -> None:
        """With `read_only`, nothing is written to a SQLite file, and all reads see it at one moment."""
        self._read_only = read_only
        self.url = _parse(url)
        self.is_shared = self.url.get_backend_name() == "postgresql"
        """Whether other nodes may write to it too."""
        self.path = None if self.is_shared else Path(self.url.database or "")
        self.postgres = PostgresConnections(url if self.is_shared else None)
        """Unused on SQLite."""
        self.engine = self._postgres_engine() if self.is_shared else self._sqlite_engine()
        self.sqlite_writer = asyncio.Lock()
        """SQLite makes a second writer poll, and a busy first one would starve it. This queue is fair."""
        self.sqlite_queue = asyncio.Lock()
        """All but the engine's batches wait here first, so a batch waits for only one of them."""
        self.settle: Callable[[], Awaitable[None]] | None = None
        """Set while this process has commits in the spool. It is called holding `sqlite_writer`."""
        self.gates: dict[asyncio.Task[Any] | None, Callable[[], Awaitable[None]]] = {}
        """What a task must wait for before and after each read, while it is working on one world."""
        self._filing: dict[str, asyncio.Event] = {}
        self._moment: AsyncConnection | None = None

    def _sqlite_engine(self) -> AsyncEngine:
        url = self.url
        if self._read_only:
            assert self.path is not None
            url = url.set(database=self.path.absolute().as_uri(), query={"mode": "ro", "uri": "true"})
        engine = create_async_engine(url, pool_size=4, max_overflow=12, hide_parameters=True)

        @event.listens_for(engine.sync_engine, "connect")
        def configure(connection: Any, _: object) -> None:
            connection.isolation_level = None
            cursor = connection.cursor()
            for pragma in READER_PRAGMAS if self._read_only else SQLITE_PRAGMAS:
                cursor.execute(f"PRAGMA {pragma}")
            cursor.close()

        return engine

    def _postgres_engine(self) -> AsyncEngine:
        engine = create_async_engine(
            "postgresql+asyncpg://",
            pool_size=8,
            max_overflow=8,
            pool_timeout=POOL_WAIT_SECONDS,
            pool_pre_ping=True,
            hide_parameters=True,
            async_creator=self.postgres.connect,
        )
        event.listen(engine.sync_engine, "handle_error", drop_if_read_only)
        return engine

    @asynccontextmanager
    async def read(
        self, *, consistent: bool = False, world_id: str | None = None, spooled: bool = True
    ) -> AsyncIterator[AsyncConnection]:
        """A connection for reading. With `consistent`, all its queries see one moment.

        Naming a world implies that, and makes it a moment at which none of its commits is half filed.
        Without `spooled` it may miss commits that are in the spool, which then stay there.
        """
        await self.pass_gate()
        with storage_failures():
            if self.is_shared:
                async with self.engine.connect() as connection:
                    level = "REPEATABLE READ" if consistent or world_id else "AUTOCOMMIT"
                    yield await connection.execution_options(isolation_level=level)
            elif self._read_only:
                self._moment = self._moment or await _with_overlay(await self.engine.connect())
                yield self._moment
            else:
                async with await self._sqlite_reader(consistent, world_id, spooled) as connection:
                    yield connection
        await self.pass_gate()

    async def pass_gate(self) -> None:
        """Returns when the world that this task is working on, if any, is whole."""
        if gate := self.gates.get(asyncio.current_task()):
            await gate()

    async def _sqlite_reader(
        self, consistent: bool, world_id: str | None, spooled: bool
    ) -> aclosing[AsyncConnection]:
        while True:
            if filing := self._filing.get(world_id or ""):
                await filing.wait()
            is_settled = True
            if self.settle and spooled:
                try:
                    async with self._sqlite_turn():
                        pass
                except StorageUnavailable as failure:
                    log.warning("spool_not_filed", cause=failure.reason)
                    is_settled = False
            async with AsyncExitStack() as stack:
                connection = await stack.enter_async_context(self.engine.connect())
                if is_settled and (consistent or world_id):
                    await connection.exec_driver_sql("BEGIN")
                if not is_settled:
                    await _with_overlay(connection)
                elif world_id and await self._is_half_filed(connection, world_id):
                    continue
                stack.pop_all()
                return aclosing(connection)

    async def _is_half_filed(self, connection: AsyncConnection, world_id: str) -> bool:
        found: bool = await run_statements(connection, partial(spool.in_backlog, world_id=world_id))
        if found and world_id not in self._filing:
            # Another process is filing it, or died doing so.
            async with self.write() as writing:
                await run_statements(writing, partial(spool.file_some, world_id=world_id))
        return found

    @contextmanager
    def filing(self, world_id: str) -> Iterator[None]:
        """Makes reads that name the world wait, while its large commit is on its way into the tables."""
        done = self._filing[world_id] = asyncio.Event()
        try:
            yield
        finally:
            del self._filing[world_id]
            done.set()

    @asynccontextmanager
    async def write(self) -> AsyncIterator[AsyncConnection]:
        """A transaction that commits durably on leaving. On SQLite it holds up commands: keep it short."""
        with storage_failures():
            async with (
                nullcontext() if self.is_shared else self._sqlite_turn(),
                self.engine.begin() as connection,
            ):
                if not self.is_shared:
                    await connection.exec_driver_sql("BEGIN IMMEDIATE")
                yield connection

    @asynccontextmanager
    async def _sqlite_turn(self) -> AsyncIterator[None]:
        """Begins with every acknowledged commit in its tables."""
        async with self.sqlite_queue, self.sqlite_writer:
            if self.settle:
                await self.settle()
            yield

    @contextmanager
    def sole_server(self) -> Iterator[None]:
        """Two servers on one SQLite file would not see each other's events."""
        if self.path is None:
            yield
            return
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            held = filelock.FileLock(f"{self.path}.lock").acquire(blocking=False)
        except filelock.Timeout:
            message = f"The data folder {self.path.parent} is in use by another Worldkeep server."
            raise StartupError(f"{message} Stop that one first.") from None
        except OSError as failure:
            raise StartupError(f"Cannot make {self.path}: {failure.strerror}.") from None
        with held:
            yield

    async def close(self) -> None:
        self.postgres.give_up()
        if self._moment is not None:
            await self._moment.close()
        await self.engine.dispose()


def upsert(connection: AsyncConnection, table: Table) -> sqlite.Insert | postgresql.Insert:
    """An insert that can say what to do on a conflict, which each dialect has its own class for."""
    return sqlite.insert(table) if connection.dialect.name == "sqlite" else postgresql.insert(table)


async def run_statements(connection: AsyncConnection, work: Callable[[Execute], T]) -> T:
    return await connection.run_sync(lambda sync: work(statements_on(sync)))


async def _with_overlay(connection: AsyncConnection) -> AsyncConnection:
    try:
        await connection.exec_driver_sql("BEGIN")
        await run_statements(connection, overlay)
    except BaseException:
        await connection.close()
        raise
    return connection


def _parse(text: str) -> URL:
    if is_postgres_url(text):
        return URL.create("postgresql+asyncpg")  # `PostgresConnections` reads the rest.
    try:
        url = make_url(text)
    except (exc.ArgumentError, ValueError):
        raise StartupError(
            "The database URL cannot be read. Write it as postgresql://user@host/name."
        ) from None
    backend = url.drivername.partition("+")[0]
    if backend == "sqlite" and url.database and url.database != ":memory:":
        # A file's name need not be UTF-8.
        path = unquote(text.partition(":///")[2].partition("?")[0], errors="surrogateescape")
        return url.set(drivername="sqlite+aiosqlite", database=path or url.database)
    raise StartupError("The database URL must be postgresql://user@host/name or sqlite:///path/to/file.")
