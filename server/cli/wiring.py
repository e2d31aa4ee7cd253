"""The one place that makes the parts of a node and joins them."""

from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, asynccontextmanager
from datetime import timedelta
from functools import partial

from starlette.routing import Route
from starlette.types import ASGIApp

from realtime.hub import Hub
from realtime.slices import Slices
from server.addresses import link_url
from server.api.app import make_api
from server.auth.accounts.service import Accounts
from server.auth.rate_limits import RateLimiter
from server.engine.cache import WorldCache
from server.engine.deadlines import Scheduler
from server.engine.engine import Engine
from server.engine.environment import SystemEnvironment
from server.features.arena.leaderboard import PublicLeaderboard
from server.features.feed.bookmarks import Bookmarks
from server.features.hosting.quotas import Quotas
from server.features.hosting.removals import finish_removals
from server.features.imports.pool import ReaderPool
from server.features.pictures.encoder import PictureEncoder
from server.features.pictures.routes import picture_routes
from server.features.registry import OPERATIONS
from server.features.webhooks.dispatcher import Dispatcher
from server.mcp.endpoint import McpEndpoint
from server.node import POLL_SECONDS, Node, Task
from server.ops.metrics import Metrics
from server.runner.hosted import Runner
from server.settings import Settings
from server.storage.histories import SEEN_SECONDS, Histories
from server.storage.journal import Journal
from server.storage.migrating import open_database
from server.storage.postgres_commits import PostgresCommitter
from server.storage.receipts import forget_receipts
from server.storage.records import Records
from server.storage.sqlite_commits import SqliteCommitter
from worlds.core.draft import Environment


@asynccontextmanager
async def open_node(
    settings: Settings, *, create: bool = True, serving: bool = False, environment: Environment | None = None
) -> AsyncIterator[Node]:
    """A node that takes commands. Tests may replace its clock and dice through `environment`."""
    environment = environment or SystemEnvironment(settings.limits, link_url(settings))
    async with AsyncExitStack() as stack:
        database = await stack.enter_async_context(
            open_database(settings.database_url, create=create, serving=serving)
        )
        accounts = await Accounts.open(database, settings)
        slices = Slices()
        records, journal = Records(database), Journal(database, slices.run)
        hub = Hub(settings.limits, journal.to_replay, slices)
        histories = Histories(database, journal, on_named=partial(setattr, hub, "history"))
        if serving:
            await histories.begin()
        accounts.revocation_listeners.append(hub.close_sign_ins)
        cache = WorldCache(records, journal, hub, shared=database.is_shared)
        committer = (PostgresCommitter if database.is_shared else SqliteCommitter)(database)
        stack.push_async_callback(committer.close)
        engine = Engine(committer, records, cache, environment)
        rate_limiter = RateLimiter(settings.rate_limit, settings.rate_burst)
        quotas = Quotas(database, settings.limits, rate_limiter)
        await quotas.load()
        stack.push_async_callback(quotas.close)
        engine.quota = quotas.admit
        engine.commit_listeners.append(quotas.notice)
        dispatcher = Dispatcher(settings, database, environment.now, slices)
        stack.push_async_callback(dispatcher.close)
        cache.listeners.append(dispatcher.notice)
        cluster = None
        if settings.redis:
            # The Redis client is slow to import, and most servers have no use for it.
            from server.cluster.link import ClusterLink

            cluster = ClusterLink(settings.redis, engine, hub, accounts, rate_limiter)
            stack.push_async_callback(cluster.close)
        leaderboard = PublicLeaderboard(database, cluster.bus if cluster else None, environment.now)
        stack.push_async_callback(leaderboard.close)
        node = Node(
            settings=settings,
            operations=OPERATIONS,
            database=database,
            records=records,
            journal=journal,
            histories=histories,
            committer=committer,
            cache=cache,
            engine=engine,
            hub=hub,
            accounts=accounts,
            rate_limiter=rate_limiter,
            cluster=cluster,
            features={
                type(each): each
                for each in (dispatcher, leaderboard, quotas, ReaderPool(), PictureEncoder(), Bookmarks())
            },
            background=[],
        )
        if serving and settings.model_url:
            runner = Runner(node)
            stack.push_async_callback(runner.close)
            node.background.append((runner.run_round, POLL_SECONDS))
        stack.push_async_callback(node.wind_down)
        node.background += _background_tasks(node)
        yield node


def _background_tasks(node: Node) -> list[tuple[Task, float]]:
    settings, dispatcher = node.settings, node.feature(Dispatcher)

    async def release_memory() -> None:
        node.cache.release_idle(settings.idle_world_seconds, node.engine.busy_worlds())
        node.rate_limiter.forget_the_idle()
        node.feature(Bookmarks).trim()
        node.accounts.sign_ins.forget_the_idle()

    async def remove_as_asked() -> None:
        await finish_removals(node)

    async def forget_old_receipts() -> None:
        cutoff = node.engine.environment.now() - timedelta(days=settings.receipt_days)
        await forget_receipts(node.database, cutoff)

    shared: list[tuple[Task, float]] = [
        (node.database.postgres.watch, POLL_SECONDS),
        (node.histories.keep_alive, SEEN_SECONDS),
    ]
    return [
        *(shared if node.database.is_shared else ()),
        (node.accounts.poll_revocations, POLL_SECONDS),
        (node.cache.follow_other_writers, POLL_SECONDS),
        (Scheduler(node.engine, node.records).run_round, 0),
        (dispatcher.run_round, 0.05),
        (dispatcher.deliveries.forget_the_deleted, 3600),
        (release_memory, min(5, settings.idle_world_seconds)),
        (forget_old_receipts, 3600),
        (node.feature(Quotas).run_round, 0.05),
        (remove_as_asked, 1),
        *((task, 0) for task in (node.cluster.tasks() if node.cluster else ())),
    ]


def make_app(node: Node) -> ASGIApp:
    """All that a node serves: the API, the streams, the site, the tools and the metrics."""
    mcp = McpEndpoint(node)
    routes = [Route("/mcp", mcp), Route("/mcp/", mcp), *picture_routes(node.database)]
    if node.settings.metrics_token:
        routes.append(Route("/metrics", Metrics(node, node.settings.metrics_token).serve))
    return make_api(node, routes, on_shutdown=mcp.close)
