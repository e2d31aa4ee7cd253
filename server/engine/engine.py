"""Group commit: whatever arrives during one commit forms the next."""

import asyncio
from collections import deque
from collections.abc import Callable, Collection
from functools import partial
from typing import Any

import structlog

from server.engine.batch import Batch
from server.engine.jobs import Job, Outcome, internal_error, refused
from server.engine.residence import Residence, Resident
from server.storage.commits import Committer
from server.storage.database import StorageUnavailable
from server.storage.records import Records
from worlds.core.draft import Surroundings
from worlds.core.entities import Entity
from worlds.core.errors import Refusal
from worlds.core.state import World

# Bounds the time for which the event loop does nothing but decide, and one world's share of that.
BATCH_COMMANDS = 1024
WORLD_COMMANDS = 256

log = structlog.get_logger()


class Engine:
    def __init__(
        self, committer: Committer, records: Records, residence: Residence, surroundings: Surroundings
    ) -> None:
        self.residence = residence
        self.surroundings = surroundings
        self.commit_listeners: list[Callable[[Batch], None]] = []
        """Called after each batch that this node has committed and applied."""
        self.answer_listeners: list[Callable[[list[tuple[Job, Outcome[Any]]]], None]] = []
        """Called with the answers of each batch, whether or not it was committed."""
        self.waiting = self.turned_away = 0
        self._committer = committer
        self._records = records
        self._queues: dict[str, deque[Job]] = {}
        self._taken: dict[Resident, list[Job]] = {}
        self._wake = asyncio.Event()
        self._stopping = False

    async def world(self, world_id: str) -> World:
        return await self.residence.current(world_id)

    def busy_worlds(self) -> Collection[str]:
        return self._queues.keys() | {resident.world.id for resident in self._taken}

    def submit(self, job: Job, on_done: Callable[[Outcome[Any]], None]) -> None:
        """Queues a command behind the others of its world. Nothing can cancel it from then on."""
        if self._stopping or self.waiting >= self.surroundings.limits.queued_commands:
            self.turned_away += 1
            why = "The server is stopping." if self._stopping else "Too many commands are waiting."
            raise Refusal(503, "overloaded", f"{why} Try again shortly.", retry_after=1)
        job.on_done = on_done
        self.waiting += 1
        if (queue := self._queues.get(job.world_id)) is None:
            queue = self._queues[job.world_id] = deque()
            if self.residence.at_hand(job.world_id) is None:
                self.residence.load(job.world_id).add_done_callback(partial(self._loaded, job.world_id))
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
                for resident in self._taken:
                    resident.doubtful = True
                jobs = [job for jobs in self._taken.values() for job in jobs]
                outcomes = self._failed(jobs, failure)
            self._answer(outcomes)
            # Answers go out, and the next commands come in, even if this batch never had to wait.
            await asyncio.sleep(0)

    def _loaded(self, world_id: str, loading: asyncio.Task[Resident]) -> None:
        if not loading.cancelled() and (failure := loading.exception()):
            self._answer(self._failed(list(self._queues.pop(world_id, ())), failure))
        self._wake.set()

    def _take(self) -> dict[Resident, list[Job]]:
        taken: dict[Resident, list[Job]] = {}
        room = BATCH_COMMANDS
        for world_id in list(self._queues):
            if room <= 0:
                break
            if (resident := self.residence.residents.get(world_id)) is None:
                continue
            queue = self._queues.pop(world_id)
            jobs = taken[resident] = [queue.popleft()]
            # What a command reads from storage would miss the changes of those before it in the batch.
            while queue and len(jobs) < WORLD_COMMANDS and not queue[0].reads_storage:
                jobs.append(queue.popleft())
            room -= len(jobs)
            if queue:
                self._queues[world_id] = queue
        return taken

    async def _commit(self, taken: dict[Resident, list[Job]]) -> list[tuple[Job, Outcome[Any]]]:
        keys = [job.receipt_key for jobs in taken.values() for job in jobs if job.receipt_key]
        async with self._committer.begin([resident.world.id for resident in taken], keys) as opening:
            batch = Batch(self.surroundings, opening.receipts)
            for resident, jobs in taken.items():
                try:
                    await self._bring_up_to(resident, opening.heads.get(resident.world.id, 0))
                    replayed = jobs[0].receipt_key in opening.receipts
                    recalled = await self._prepare(resident.world, jobs[0]) if not replayed else {}
                except StorageUnavailable:
                    raise
                except Exception as failure:
                    batch.outcomes += self._failed(jobs, failure)
                else:
                    batch.decide(resident.world, jobs, recalled)
            if batch.writes:
                await self._committer.commit(batch.writes)
        for resident in taken:
            if resident.world not in batch.scenes:
                resident.doubtful = True
            elif batch.scenes[resident.world]:
                self.residence.advance(resident.world, batch.applied(resident.world))
        for listener in self.commit_listeners:
            listener(batch)
        return batch.outcomes

    async def _bring_up_to(self, resident: Resident, head: int) -> None:
        if resident.world.seq < head:
            await self.residence.catch_up(resident, head)
        elif resident.world.seq > head:
            await self.residence.reload(resident)

    async def _prepare(self, world: World, job: Job) -> dict[str, Entity]:
        if job.load is not None:
            await job.load(world)
        if job.operation.recalls is None:
            return {}
        wanted = [
            key for key in job.operation.recalls(job.order) if key.startswith(world.id) and not world.get(key)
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
