"""Connections to SQLite or PostgreSQL, and what their failures mean to a caller."""

import asyncio
import sqlite3
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from contextlib import asynccontextmanager, contextmanager, nullcontext
from pathlib import Path
from typing import Any

import filelock
from sqlalchemy import URL, event, exc, make_url
from sqlalchemy.ext.asyncio import AsyncConnection, AsyncEngine, create_async_engine

from server.settings import StartupError
from server.storage.postgres_connections import DRIVER_FAILURES, PostgresConnections, drop_if_read_only
from server.storage.postgres_urls import is_postgres_url
from worlds.core.errors import Refusal

SQLITE_PRAGMAS = ("busy_timeout=5000", "journal_mode=WAL", "synchronous=FULL", "foreign_keys=ON")
POOL_WAIT_SECONDS = 8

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
    """Hands out connections to one database. On SQLite this process's writers take turns, in order."""

    def __init__(self, url: str) -> None:
        self.url = _parse(url)
        self.is_shared = self.url.get_backend_name() == "postgresql"
        """Whether other nodes may write to it too."""
        self.path = None if self.is_shared else Path(self.url.database or "")
        self.postgres = PostgresConnections(url if self.is_shared else None)
        """Unused on SQLite."""
        self.engine = self._postgres_engine() if self.is_shared else self._sqlite_engine()
        self.sqlite_writer = asyncio.Lock()
        """SQLite makes a second writer poll, and a busy first one would starve it. This queue is fair."""
        self.settle: Callable[[], Awaitable[None]] | None = None
        """Set while this process has commits in the spool. It is called holding `sqlite_writer`."""

    def _sqlite_engine(self) -> AsyncEngine:
        engine = create_async_engine(self.url, pool_size=4, max_overflow=12, hide_parameters=True)

        @event.listens_for(engine.sync_engine, "connect")
        def configure(connection: Any, _: object) -> None:
            connection.isolation_level = None
            cursor = connection.cursor()
            for pragma in SQLITE_PRAGMAS:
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
    async def read(self, *, consistent: bool = False) -> AsyncIterator[AsyncConnection]:
        """A connection for reading. With `consistent`, all its queries see one moment."""
        if self.settle:
            async with self._sqlite_turn():
                pass
        with storage_failures():
            async with self.engine.connect() as connection:
                if self.is_shared:
                    level = "REPEATABLE READ" if consistent else "AUTOCOMMIT"
                    await connection.execution_options(isolation_level=level)
                elif consistent:
                    await connection.exec_driver_sql("BEGIN")
                yield connection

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
        async with self.sqlite_writer:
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
            held = filelock.FileLock(f"{self.path}.lock").acquire(blocking=False)
        except filelock.Timeout:
            message = f"The data folder {self.path.parent} is in use by another Worldkeep server."
            raise StartupError(message) from None
        with held:
            yield

    async def close(self) -> None:
        self.postgres.give_up()
        await self.engine.dispose()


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
        return url.set(drivername="sqlite+aiosqlite")
    raise StartupError("The database URL must be postgresql://user@host/name or sqlite:///path/to/file.")
