"""A process's connections to PostgreSQL, and the watch that keeps anything from waiting on them for long."""

import asyncio
from collections import deque
from weakref import WeakSet

import asyncpg
import structlog
from sqlalchemy.engine import ExceptionContext

from server.storage.postgres_urls import PostgresUrl, read_postgres_url

CONNECT_SECONDS = 3
SILENCE_SECONDS = 3
STALLED_WRITER_SECONDS = 5
# The last resort, for a connection that dies alone and for a stalled node that is in nobody's way.
LONGEST_WAIT_SECONDS = 120
TICK_SECONDS = 0.25

DRIVER_FAILURES = (OSError, asyncpg.PostgresError, asyncpg.InterfaceError, asyncpg.InternalClientError)

PREPARE_SESSION = f"""
    SET idle_in_transaction_session_timeout = '{LONGEST_WAIT_SECONDS}s';
    SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'
"""
# PostgreSQL's own timeout on idle transactions would not do. It misses a client that stops between two
# messages of one statement, and it would end a long import that holds up nobody.
EVICT_STALLED_WRITERS = f"""
    SELECT pg_terminate_backend(holder.pid) FROM pg_stat_activity holder
    WHERE application_name = 'worldkeep' AND datname = current_database() AND usename = current_user
        AND wait_event_type = 'Client' AND state_change < now() - interval '{STALLED_WRITER_SECONDS}s'
        AND EXISTS (
            SELECT FROM pg_stat_activity waiter
            WHERE waiter.wait_event_type = 'Lock' AND holder.pid = ANY(pg_blocking_pids(waiter.pid))
        )
"""

log = structlog.get_logger()


def drop_if_read_only(failure: ExceptionContext) -> None:
    """A connection stays read-only after the database has ceased to be, so the pool starts afresh."""
    if getattr(failure.original_exception, "sqlstate", None) == asyncpg.ReadOnlySQLTransactionError.sqlstate:
        failure.is_disconnect = True


class PostgresConnections:
    """Makes every connection to the URL's hosts, and can fail them all at once."""

    def __init__(self, url: str | None) -> None:
        target = read_postgres_url(url) if url else PostgresUrl([], None)
        self._dsns = deque(target.dsns)
        seconds = CONNECT_SECONDS if target.connect_seconds is None else target.connect_seconds
        self._connect_seconds = seconds if seconds > 0 else LONGEST_WAIT_SECONDS
        self._silent = False
        self._open: WeakSet[asyncpg.Connection] = WeakSet()
        self._connecting: set[asyncio.Timeout] = set()
        self._watching: asyncpg.Connection | None = None

    async def connect(self) -> asyncpg.Connection:
        """Fails at once while the database is known to be silent."""
        if self._silent:
            raise TimeoutError("The database does not answer.")
        async with asyncio.timeout(None) as patience:
            self._connecting.add(patience)
            try:
                return await self._connect()
            finally:
                self._connecting.remove(patience)

    async def watch(self) -> None:
        """Ends the transactions of stalled nodes that are in someone's way, and notices a silent database.

        A timeout on each query could not tell a large import from a lost network. So this one small query
        has a connection of its own, and when it goes unanswered every other is failed too.
        """
        asking = asyncio.create_task(self._evict())
        try:
            # Counted in ticks, so that time in which this process did not run is not held against the other.
            for _ in range(round(SILENCE_SECONDS / TICK_SECONDS)):
                await asyncio.wait([asking], timeout=TICK_SECONDS)
                if asking.done():
                    self._silent = False
                    return asking.result()
            if not self._silent:
                log.warning("database_silent", seconds=SILENCE_SECONDS)
            self.give_up()
        finally:
            asking.cancel()

    def give_up(self) -> None:
        """Fails whatever waits on the database, and all that comes until `watch` gets an answer."""
        self._silent = True
        for patience in self._connecting:
            if not patience.expired():
                patience.reschedule(asyncio.get_running_loop().time())
        for connection in list(self._open):
            connection.terminate()

    async def _evict(self) -> None:
        try:
            if self._watching is None or self._watching.is_closed():
                self._watching = await self._connect()
            if evicted := await self._watching.fetch(EVICT_STALLED_WRITERS):
                log.warning("stalled_writer_evicted", transactions=len(evicted))
        except DRIVER_FAILURES as failure:
            # A refusal is an answer, and everyone else gets theirs as promptly.
            log.debug("database_watch_failed", cause=repr(failure))

    async def _connect(self) -> asyncpg.Connection:
        """Tries each host in turn. One that fails goes to the back, so that the next caller need not wait."""
        untried = list(self._dsns)
        while True:
            dsn = untried.pop(0)
            try:
                async with asyncio.timeout(self._connect_seconds):
                    return await self._connect_to(dsn)
            except BaseException as failure:
                # Also when cancelled, or the watch would ask a silent host for ever.
                if self._dsns[0] == dsn:
                    self._dsns.rotate(-1)
                if not (untried and isinstance(failure, DRIVER_FAILURES)):
                    raise

    async def _connect_to(self, dsn: str) -> asyncpg.Connection:
        connection = await asyncpg.connect(
            dsn,
            timeout=LONGEST_WAIT_SECONDS,
            command_timeout=LONGEST_WAIT_SECONDS,
            server_settings={"application_name": "worldkeep"},
        )
        self._open.add(connection)
        try:
            await connection.execute(PREPARE_SESSION)
        except BaseException:
            connection.terminate()
            raise
        return connection
