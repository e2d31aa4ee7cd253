"""One server process, as its routes and tools see it."""

import asyncio
from collections.abc import Awaitable, Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, TypeVar

import structlog

from realtime.hub import Hub
from server.auth.accounts.service import Accounts
from server.auth.agent_tokens import identify_agent
from server.auth.identity import Identity
from server.auth.rate_limits import RateLimiter
from server.engine.cache import WorldCache
from server.engine.engine import Engine
from server.settings import Settings
from server.storage.commits import Committer
from server.storage.database import Database
from server.storage.histories import Histories
from server.storage.journal import Journal
from server.storage.records import Records
from worlds.admin.agents import TOKEN_PREFIX
from worlds.core.errors import Refusal
from worlds.core.operations import Operation

if TYPE_CHECKING:
    from server.cluster.link import ClusterLink

POLL_SECONDS = 0.5

log = structlog.get_logger()


T = TypeVar("T")
Task = Callable[[], Awaitable[None]]


@dataclass(eq=False, kw_only=True)
class Node:
    """The parts of one server process. `server/cli/wiring.py` makes them all and passes them in.

    From its making until `wind_down` it commits commands. A node keeps nothing that the database lacks, so
    any number of them can serve one PostgreSQL database.
    """

    settings: Settings
    operations: dict[str, Operation]
    database: Database
    records: Records
    journal: Journal
    histories: Histories
    committer: Committer
    cache: WorldCache
    engine: Engine
    hub: Hub
    accounts: Accounts
    rate_limiter: RateLimiter
    cluster: "ClusterLink | None"
    features: dict[type, Any]
    """The long-lived objects of `server/features`, by their type."""
    background: list[tuple[Task, float]]
    """What `start_tasks` repeats, each with the seconds between its runs."""
    on_failure: Callable[[], None] = lambda: None
    """Called when a task that must run for ever has died. The process must then end."""
    failed: bool = field(default=False, init=False)
    _tasks: list[asyncio.Task[None]] = field(default_factory=list, init=False)

    def __post_init__(self) -> None:
        self._committing = asyncio.create_task(self.engine.commit_forever())
        self._committing.add_done_callback(self._note_death)

    def _note_death(self, task: asyncio.Task[None]) -> None:
        if not task.cancelled() and (failure := task.exception()):
            log.critical("background_task_died", exc_info=failure)
            self.failed = True
            self.on_failure()

    def feature(self, feature_type: type[T]) -> T:
        found: T = self.features[feature_type]
        return found

    async def identify(self, token: str) -> Identity:
        if token.startswith(TOKEN_PREFIX):
            return await identify_agent(self.engine, token)
        return self.accounts.identify(token)

    async def online_in(self, world_id: str) -> set[str]:
        """The callers who have a stream of this world open."""
        elsewhere = await self.cluster.presence.elsewhere(world_id) if self.cluster else set()
        return self.hub.callers_in(world_id) | elsewhere

    def repeat(self, task: Task, seconds: float) -> None:
        """Runs a task until the node stops, with a pause between runs. A failure ends only that run."""

        async def forever() -> None:
            while True:
                pause = seconds
                try:
                    await task()
                except Refusal as refusal:
                    log.debug("task_refused", task=task.__name__, error=refusal.code)
                    pause = max(seconds, POLL_SECONDS)
                except Exception:
                    log.exception("task_failed", task=task.__name__)
                    pause = max(seconds, 5)
                await asyncio.sleep(pause)

        self._tasks.append(asyncio.create_task(forever()))
        self._tasks[-1].add_done_callback(self._note_death)

    def start_tasks(self) -> None:
        """For a node that serves. One opened by a command-line tool runs none."""
        for task, seconds in self.background:
            self.repeat(task, seconds)

    async def wind_down(self, seconds: float = 2) -> None:
        """Finishes the commands already taken, for at most that long, and closes the streams."""
        if self.cluster:
            with suppress(TimeoutError):
                await asyncio.wait_for(self.cluster.presence.withdraw(), 0.5)
        for task in self._tasks:
            task.cancel()
        self.engine.stop()
        await asyncio.wait([self._committing, *self._tasks], timeout=seconds)
        if not self._committing.done():
            # So that those still waiting hear a 503, and can try another node.
            self.database.postgres.give_up()
            await asyncio.wait([self._committing], timeout=0.5)
        self._committing.cancel()
        self.hub.close_all()
