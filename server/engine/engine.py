"""Group commit: whatever arrives during one commit forms the next."""

import asyncio
from collections import deque
from collections.abc import Callable, Collection
from functools import partial
from typing import Any

import structlog

from server.engine.batch import Batch
from server.engine.cache import CachedWorld, WorldCache
from server.engine.jobs import Job, Outcome, internal_error, refused
from server.storage.commits import Committer
from server.storage.database import StorageUnavailable
from server.storage.records import Records
from worlds.core.draft import Environment
from worlds.core.entities import Entity
from worlds.core.errors import Refusal
from worlds.core.state import World

# Bounds the time for which the event loop does nothing but decide, and one world's share of that.
BATCH_COMMANDS = 1024
WORLD_COMMANDS = 256

log = structlog.get_logger()


class Engine:
    """Runs commands so that each is answered once, and only after its commit.

    The commands of one world are decided in the order submitted. Nobody can read a change before it is
    committed, and a failed commit leaves memory as it was.
    """

    def __init__(
        self, committer: Committer, records: Records, cache: WorldCache, environment: Environment
    ) -> None:
        self.cache = cache
        self.environment = environment
        self.commit_listeners: list[Callable[[Batch], None]] = []
        """Called after each batch that this node has committed and applied."""
        self.answer_listeners: list[Callable[[list[tuple[Job, Outcome[Any]]]], None]] = []
        """Called with the answers of each batch, whether or not it was committed."""
        self.waiting = self.turned_away = 0
        self._committer = committer
        self._records = records
        self._queues: dict[str, deque[Job]] = {}
        self._taken: dict[CachedWorld, list[Job]] = {}
        self._wake = asyncio.Event()
        self._stopping = False

    async def world(self, world_id: str) -> World:
        return await self.cache.current(world_id)

    def busy_worlds(self) -> Collection[str]:
        return self._queues.keys() | {cached.world.id for cached in self._taken}

    def submit(self, job: Job, on_done: Callable[[Outcome[Any]], None]) -> None:
        """Queues a command behind the others of its world. Nothing can cancel it from then on."""
        if self._stopping or self.waiting >= self.environment.limits.queued_commands:
            self.turned_away += 1
            why = "The server is stopping." if self._stopping else "Too many commands are waiting."
            raise Refusal(503, "overloaded", f"{why} Try again shortly.", retry_after=1)
        job.on_done = on_done
        self.waiting += 1
        if (queue := self._queues.get(job.world_id)) is None:
            queue = self._queues[job.world_id] = deque()
            if self.cache.at_hand(job.world_id) is None:
                self.cache.load(job.world_id).add_done_callback(partial(self._loaded, job.world_id))
        queue.append(job)
        self._wake.set()

    async def run(self, job: Job) -> Outcome[Any]:
        done: asyncio.Future[Outcome[Any]] = asyncio.get_running_loop().create_future()
        self.submit(job, lambda outcome: None if done.cancelled() else done.set_result(outcome))
        return await done

    def stop(self) -> None:
        """Takes no more commands. `commit_forever` returns when those already taken are done."""
        self._stopping = True
        self._wake.set()

    async def commit_forever(self) -> None:
        while not self._stopping or self._queues:
            self._taken = self._take()
            if not self._taken:
                await self._wake.wait()
                self._wake.clear()
                continue
            try:
                outcomes = await self._commit(self._taken)
            except Exception as failure:
                for cached in self._taken:
                    cached.doubtful = True
                jobs = [job for jobs in self._taken.values() for job in jobs]
                outcomes = self._failed(jobs, failure)
            self._answer(outcomes)
            # Answers go out, and the next commands come in, even if this batch never had to wait.
            await asyncio.sleep(0)

    def _loaded(self, world_id: str, loading: asyncio.Task[CachedWorld]) -> None:
        if not loading.cancelled() and (failure := loading.exception()):
            self._answer(self._failed(list(self._queues.pop(world_id, ())), failure))
        self._wake.set()

    def _take(self) -> dict[CachedWorld, list[Job]]:
        taken: dict[CachedWorld, list[Job]] = {}
        room = BATCH_COMMANDS
        for world_id in list(self._queues):
            if room <= 0:
                break
            if (cached := self.cache.worlds.get(world_id)) is None:
                continue
            queue = self._queues.pop(world_id)
            jobs = taken[cached] = [queue.popleft()]
            # What a command reads from storage would miss the changes of those before it in the batch.
            while queue and len(jobs) < WORLD_COMMANDS and not queue[0].reads_storage:
                jobs.append(queue.popleft())
            room -= len(jobs)
            if queue:
                self._queues[world_id] = queue
        return taken

    async def _commit(self, taken: dict[CachedWorld, list[Job]]) -> list[tuple[Job, Outcome[Any]]]:
        keys = [job.receipt_key for jobs in taken.values() for job in jobs if job.receipt_key]
        async with self._committer.begin([cached.world.id for cached in taken], keys) as start:
            batch = Batch(self.environment, start.receipts)
            for cached, jobs in taken.items():
                try:
                    await self._bring_up_to(cached, start.heads.get(cached.world.id, 0))
                    replayed = jobs[0].receipt_key in start.receipts
                    recalled = await self._prepare(cached.world, jobs[0]) if not replayed else {}
                except StorageUnavailable:
                    raise
                except Exception as failure:
                    batch.outcomes += self._failed(jobs, failure)
                else:
                    batch.decide(cached.world, jobs, recalled)
            if batch.writes:
                await self._committer.commit(batch.writes)
        for cached in taken:
            if cached.world not in batch.scenes:
                cached.doubtful = True
            elif batch.scenes[cached.world]:
                self.cache.advance(cached.world, batch.applied(cached.world))
        for listener in self.commit_listeners:
            listener(batch)
        return batch.outcomes

    async def _bring_up_to(self, cached: CachedWorld, head: int) -> None:
        if cached.world.seq < head:
            await self.cache.catch_up(cached, head)
        elif cached.world.seq > head:
            await self.cache.reload(cached)

    async def _prepare(self, world: World, job: Job) -> dict[str, Entity]:
        if job.load is not None:
            await job.load(world)
        if job.operation.recalls is None:
            return {}
        wanted = [
            key
            for key in job.operation.recalls(job.request)
            if key.startswith(world.id) and not world.get(key)
        ]
        return await self._records.by_id(wanted) if wanted else {}

    def _failed(self, jobs: list[Job], failure: BaseException) -> list[tuple[Job, Outcome[Any]]]:
        if isinstance(failure, StorageUnavailable):
            log.warning("storage_unavailable", commands=len(jobs), cause=repr(failure.__cause__))
            return [(job, refused(failure, job.correlation_id)) for job in jobs]
        log.error("batch_failed", exc_info=failure)
        return [(job, refused(internal_error(), job.correlation_id)) for job in jobs]

    def _answer(self, outcomes: list[tuple[Job, Outcome[Any]]]) -> None:
        self.waiting -= len(outcomes)
        for listener in self.answer_listeners:
            listener(outcomes)
        for job, outcome in outcomes:
            try:
                job.on_done(outcome)
            except Exception:
                log.exception("answer_failed", correlation_id=job.correlation_id)
