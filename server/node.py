"""One server process: its parts, and the one place that wires them together."""

import asyncio
from collections.abc import AsyncIterator, Awaitable, Callable
from contextlib import AsyncExitStack, asynccontextmanager, suppress
from datetime import timedelta
from typing import TYPE_CHECKING

import structlog

from realtime.hub import Hub
from server.accounts.service import Accounts
from server.agents.tokens import identify_agent
from server.api.call import Identity
from server.api.rate_limits import RateLimiter
from server.arena.leaderboard import PublicLeaderboard
from server.engine.deadlines import Scheduler
from server.engine.engine import Engine
from server.engine.residence import Residence
from server.engine.surroundings import RealSurroundings
from server.item_lists.apart import ListReaders
from server.settings import Settings
from server.storage.database import Database
from server.storage.expiry import forget_receipts
from server.storage.journal import Journal
from server.storage.migrating import open_database
from server.storage.postgres_commits import PostgresCommitter
from server.storage.records import Records
from server.storage.sqlite_commits import SqliteCommitter
from server.webhooks.courier import Courier
from worlds.agents.entities import TOKEN_PREFIX
from worlds.core.discovery import import_from_subpackages
from worlds.core.draft import Surroundings
from worlds.core.errors import Refusal

if TYPE_CHECKING:
    from server.cluster.link import ClusterLink

POLL_SECONDS = 0.5

log = structlog.get_logger()


class Node:
    def __init__(
        self, settings: Settings, database: Database, accounts: Accounts, surroundings: Surroundings
    ) -> None:
        self.settings = settings
        self.database = database
        self.accounts = accounts
        self.records = Records(database)
        self.journal = Journal(database)
        self.hub = Hub(settings.limits, self.journal.between)
        self.residence = Residence(self.records, self.journal, self.hub, shared=database.is_shared)
        self.committer = (PostgresCommitter if database.is_shared else SqliteCommitter)(database)
        self.engine = Engine(self.committer, self.records, self.residence, surroundings)
        self.rate_limiter = RateLimiter(settings.rate_limit, settings.rate_burst)
        self.list_readers = ListReaders()
        self.courier = Courier(settings, database, surroundings.now)
        self.residence.listeners.append(self.courier.notice)
        self.cluster: ClusterLink | None = None
        if settings.redis:
            # The Redis client is slow to import, and most servers have no use for it.
            from server.cluster import link

            self.cluster = link.ClusterLink(
                settings.redis, self.engine, self.hub, accounts, self.rate_limiter
            )
        bus = self.cluster.bus if self.cluster else None
        self.leaderboard = PublicLeaderboard(database, bus, surroundings.now)
        self._committing = asyncio.create_task(self.engine.commit_forever())
        self._chores: list[asyncio.Task[None]] = []
        accounts.revocation_listeners.append(self.hub.close_sign_ins)

    async def identify(self, token: str) -> Identity:
        if token.startswith(TOKEN_PREFIX):
            return await identify_agent(self.engine, token)
        return await self.accounts.identify(token)

    async def online_in(self, world_id: str) -> set[str]:
        """The callers who have a stream of this world open."""
        elsewhere = await self.cluster.presence.elsewhere(world_id) if self.cluster else set()
        return self.hub.callers_in(world_id) | elsewhere

    def repeat(self, chore: Callable[[], Awaitable[None]], seconds: float) -> None:
        """Runs a chore until the node stops, with a pause between runs. A failure ends only that run."""

        async def forever() -> None:
            while True:
                pause = seconds
                try:
                    await chore()
                except Refusal as refusal:
                    log.debug("chore_refused", chore=chore.__name__, error=refusal.code)
                    pause = max(seconds, POLL_SECONDS)
                except Exception:
                    log.exception("chore_failed", chore=chore.__name__)
                    pause = max(seconds, 5)
                await asyncio.sleep(pause)

        self._chores.append(asyncio.create_task(forever()))

    def start_chores(self) -> None:
        """For a node that serves. One opened by a command-line tool runs none."""
        if self.database.is_shared:
            self.repeat(self.database.postgres.watch, POLL_SECONDS)
        self.repeat(self.accounts.poll_revocations, POLL_SECONDS)
        self.repeat(self.residence.follow_other_writers, POLL_SECONDS)
        self.repeat(Scheduler(self.engine, self.records).run_round, 0)
        self.repeat(self.courier.run_round, 0.05)
        self.repeat(self.courier.deliveries.forget_the_deleted, 3600)
        self.repeat(self._release_memory, min(5, self.settings.idle_world_seconds))
        self.repeat(self._forget_old_receipts, 3600)
        for chore in self.cluster.chores() if self.cluster else ():
            self.repeat(chore, 0)

    async def _release_memory(self) -> None:
        self.residence.release_idle(self.settings.idle_world_seconds, self.engine.busy_worlds())
        self.rate_limiter.forget_the_idle()

    async def _forget_old_receipts(self) -> None:
        cutoff = self.engine.surroundings.now() - timedelta(days=self.settings.receipt_days)
        await forget_receipts(self.database, cutoff)

    async def wind_down(self, seconds: float = 2) -> None:
        """Finishes the commands already taken, for at most that long, and closes the streams."""
        if self.cluster:
            with suppress(TimeoutError):
                await asyncio.wait_for(self.cluster.presence.withdraw(), 0.5)
        for chore in self._chores:
            chore.cancel()
        self.engine.stop()
        await asyncio.wait([self._committing, *self._chores], timeout=seconds)
        if not self._committing.done():
            # So that those still waiting hear a 503, and can try another node.
            self.database.postgres.give_up()
            await asyncio.wait([self._committing], timeout=0.5)
        self._committing.cancel()
        self.hub.close_all()


@asynccontextmanager
async def open_node(
    settings: Settings, *, create: bool = True, surroundings: Surroundings | None = None
) -> AsyncIterator[Node]:
    """A node that takes commands. Tests may replace its clock and dice through `surroundings`."""
    # Every table must be known before a world is deleted from them all.
    import_from_subpackages("server", only="routes")
    async with AsyncExitStack() as stack:
        database = await stack.enter_async_context(open_database(settings.database_url, create=create))
        accounts = await Accounts.open(database, settings)
        node = Node(
            settings, database, accounts, surroundings or RealSurroundings(settings.limits, settings.base_url)
        )
        stack.push_async_callback(node.committer.close)
        stack.push_async_callback(node.courier.close)
        if node.cluster:
            stack.push_async_callback(node.cluster.close)
        stack.push_async_callback(node.leaderboard.close)
        stack.push_async_callback(node.wind_down)
        yield node
