"""Group commit: whatever arrives during one commit forms the next. Heavy commands run beside it."""

import asyncio
from collections import OrderedDict, deque
from collections.abc import Callable, Collection
from functools import partial
from time import perf_counter
from typing import Any, TypeVar

import structlog

from server.engine.batch import Batch, Quota
from server.engine.cache import CachedWorld, WorldCache
from server.engine.jobs import Job, Outcome, internal_error, refused
from server.storage.commits import BatchStart, Committer
from server.storage.database import StorageUnavailable
from server.storage.records import Records
from server.storage.writes import pieces
from worlds.core.draft import Environment
from worlds.core.entities import KIND_OF, Entity
from worlds.core.errors import Refusal
from worlds.core.state import World

# Bounds the time for which the event loop does nothing but decide, and one world's share of that.
BATCH_COMMANDS = 1024
BATCH_SECONDS = 0.04
WORLD_COMMANDS = 256
CATCH_UP_SECONDS = 0.1
GATHERING_TURNS = 5
# Each may take much memory, and on PostgreSQL takes a connection.
HEAVY_COMMANDS_AT_ONCE = 8

T = TypeVar("T")
Answers = list[tuple[Job, Outcome[Any]]]

log = structlog.get_logger()


class Engine:
    """Runs commands so that each is answered once, and only after its commit.

    The commands of one world are decided in the order submitted. Nobody can read a change before it is
    committed, and a failed commit leaves memory as it was. Only its own world waits for a heavy command.
    """

    def __init__(
        self, committer: Committer, records: Records, cache: WorldCache, environment: Environment
    ) -> None:
        self.cache = cache
        self.environment = environment
        self.commit_listeners: list[Callable[[Batch], None]] = []
        """Called after each batch that this node has committed."""
        self.answer_listeners: list[Callable[[Answers], None]] = []
        """Called with the answers of each batch, whether or not it was committed."""
        self.quota: Quota | None = None
        self.waiting = self.turned_away = 0
        self._committer = committer
        self._records = records
        self._queues: OrderedDict[str, deque[Job]] = OrderedDict()
        self._busy: set[str] = set()
        """The worlds whose commands are under way, or wait to be let into a batch."""
        self._reserved: set[str] = set()
        """Worlds held until they are decided, so that reads in slices cannot keep their commands out."""
        self._slices = cache.slices
        self._heavy: set[asyncio.Task[None]] = set()
        self._heavy_turns = asyncio.Semaphore(HEAVY_COMMANDS_AT_ONCE)
        self._ready_answers: Answers | None = None
        self._failure: Exception | None = None
        self._wake = asyncio.Event()
        self._stopping = False

    async def world(self, world_id: str) -> World:
        return await self.cache.current(world_id)

    def busy_worlds(self) -> Collection[str]:
        return self._queues.keys() | self._busy

    def submit(self, job: Job, on_done: Callable[[Outcome[Any]], None]) -> None:
        """Queues a command behind the others of its world. Nothing can cancel it from then on."""
        if self._stopping or self.waiting >= self.environment.limits.queued_commands:
            self.turned_away += 1
            why = "The server is stopping." if self._stopping else "Too many commands are waiting."
            raise _overloaded(why)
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
        """Raises if the engine itself has failed. The process must then end, as it can promise nothing."""
        try:
            while self._failure is None and (not self._stopping or self._queues or self._busy):
                if taken := self._take():
                    await self._run_batch(self._committer, taken)
                    await self._gather()
                else:
                    await self._wake.wait()
                    self._wake.clear()
        finally:
            self._stopping = True
            for task in self._heavy:
                task.cancel()
        if self._failure is not None:
            self._turn_away([job for queue in self._queues.values() for job in queue])
            self._queues.clear()
            raise self._failure

    async def _gather(self) -> None:
        """Lets the answers go out, and waits while each turn of the loop brings more commands.

        Callers who were just answered then share the next commit with those who came during the last one.
        """
        for turn in range(GATHERING_TURNS):
            before = self.waiting
            await asyncio.sleep(0)
            # The loop reads its connections only after the first turn.
            if turn and self.waiting <= before:
                return

    def _loaded(self, world_id: str, loading: asyncio.Task[CachedWorld]) -> None:
        if not loading.cancelled() and (failure := loading.exception()):
            self._answer(self._failed(list(self._queues.pop(world_id, ())), failure))
        self._wake.set()

    def _take(self) -> dict[CachedWorld, list[Job]]:
        """The commands of the next batch. It starts the heavy ones that are first in their queues."""
        taken: dict[CachedWorld, list[Job]] = {}
        room = BATCH_COMMANDS
        for world_id in list(self._queues):
            if room <= 0:
                break
            if world_id in self._busy or (cached := self.cache.worlds.get(world_id)) is None:
                continue
            self._busy.add(world_id)
            queue = self._queues[world_id]
            if self._slices.is_held(world_id) and not (queue[0].is_heavy or world_id in self._reserved):
                self._slices.reserve(world_id, partial(self._let_in, world_id))
                continue
            jobs = [queue.popleft()]
            if jobs[0].is_heavy:
                task = asyncio.create_task(self._run_heavy(cached, jobs))
                self._heavy.add(task)
                task.add_done_callback(partial(self._heavy_done, jobs[0]))
            else:
                # What a command reads from storage would miss the changes of those before it in the batch.
                while (
                    queue and len(jobs) < WORLD_COMMANDS and not (queue[0].reads_storage or queue[0].is_heavy)
                ):
                    jobs.append(queue.popleft())
                taken[cached] = jobs
                room -= len(jobs)
            del self._queues[world_id]
            if queue:
                self._queues[world_id] = queue
        return taken

    def _let_in(self, world_id: str) -> None:
        self._reserved.add(world_id)
        self._free(world_id)

    def _end_reservation(self, world_id: str) -> None:
        if world_id in self._reserved:
            self._reserved.remove(world_id)
            self._slices.release(world_id)

    def _free(self, world_id: str) -> None:
        self._busy.discard(world_id)
        self._wake.set()

    async def _run_heavy(self, cached: CachedWorld, jobs: list[Job]) -> None:
        async with self._heavy_turns, self._committer.spare() as committer:
            await self._run_batch(committer, {cached: jobs})

    def _heavy_done(self, job: Job, task: asyncio.Task[None]) -> None:
        self._heavy.remove(task)
        if task.cancelled():
            self._turn_away([job])
        elif isinstance(failure := task.exception(), Exception):
            self._fail(failure)

    def _fail(self, failure: Exception) -> None:
        self._failure = self._failure or failure
        self._wake.set()

    async def _run_batch(self, committer: Committer, taken: dict[CachedWorld, list[Job]]) -> None:
        """Answers each command that it is given, or puts it back at the head of its queue."""
        try:
            batch, worlds = await self._commit(committer, taken)
        except Exception as failure:
            for cached in taken:
                cached.doubts += 1
                self._end_reservation(cached.world.id)
                self._free(cached.world.id)
            self._answer(self._failed([job for jobs in taken.values() for job in jobs], failure))
            return
        answers: dict[str, Answers] = {}
        for answer in batch.outcomes:
            answers.setdefault(answer[0].world_id, []).append(answer)
        self._notify(self.answer_listeners, batch.outcomes)
        # Answers that are ready at once go out together, as a write leaves the processor's caches cold.
        ready = self._ready_answers = []
        for cached in taken:
            world, world_id = worlds.get(cached), cached.world.id
            finish = partial(self._finish, cached, answers.get(world_id, []))
            if world is not None and batch.scenes[world]:
                self._slices.submit(
                    world_id, partial(self.cache.advance, cached, world, batch.applied(world)), finish
                )
            else:
                finish(None)
        self._ready_answers = None
        self._deliver(ready)
        self._notify(self.commit_listeners, batch)

    def _notify(self, listeners: list[Callable[[T], None]], news: T) -> None:
        """A listener's failure ends the engine, but only after the batch has been answered."""
        try:
            for listener in listeners:
                listener(news)
        except Exception as failure:
            self._fail(failure)

    def _finish(self, cached: CachedWorld, answers: Answers, failure: Exception | None) -> None:
        if failure is not None:
            self._fail(failure)
        self._free(cached.world.id)
        if self._ready_answers is None:
            self._deliver(answers)
        else:
            self._ready_answers += answers

    async def _commit(
        self, committer: Committer, taken: dict[CachedWorld, list[Job]]
    ) -> tuple[Batch, dict[CachedWorld, World]]:
        """Leaves in `taken` only the commands that it has dealt with."""
        keys = [job.receipt_key for jobs in taken.values() for job in jobs if job.receipt_key]
        decided: dict[CachedWorld, World] = {}
        async with committer.begin([cached.world.id for cached in taken], keys) as start:
            batch, spent = Batch(self.environment, start.receipts, self.quota), 0.0
            for cached, jobs in taken.items():
                first, left = jobs[0], jobs
                try:
                    recalled = await self._prepare(cached, first, start) if spent < BATCH_SECONDS else None
                except StorageUnavailable:
                    raise
                except Exception as failure:
                    cached.doubts += 1
                    self._end_reservation(first.world_id)
                    batch.outcomes += self._failed(jobs, failure)
                    continue
                world = cached.world
                if recalled is not None and first.is_heavy:
                    await self._slices.run(world.id, partial(batch.decide_heavy, world, first, recalled))
                    decided[cached], left = world, []
                elif recalled is not None and not self._slices.is_paused(world.id):
                    started = perf_counter()
                    decided[cached], left = world, batch.decide(world, jobs, recalled)
                    spent += perf_counter() - started
                self._end_reservation(first.world_id)
                if left:
                    self._put_back(left, next_in_line=cached not in decided)
                    taken[cached] = jobs[: len(jobs) - len(left)]
            if first.is_heavy and len(decided) == len(taken) == 1 and batch.writes.is_large:
                async with self._slices.hold(first.world_id):
                    statements = await self._slices.run(
                        f"commit of {first.world_id}", lambda: list(pieces(batch.writes.statements()))
                    )
                    await committer.commit_large(first.world_id, statements)
            elif batch.writes:
                await committer.commit(batch.writes)
        return batch, decided

    def _put_back(self, jobs: list[Job], *, next_in_line: bool) -> None:
        """A world that got no turn goes first next time, and one that used up its share goes last."""
        world_id = jobs[0].world_id
        queue = self._queues.setdefault(world_id, deque())
        queue.extendleft(reversed(jobs))
        self._queues.move_to_end(world_id, last=not next_in_line)

    async def _prepare(self, cached: CachedWorld, job: Job, start: BatchStart) -> dict[str, Entity] | None:
        """Brings a world up to its head, and gives what its first command needs from storage.

        If the other worlds would have to wait long for that, it marks the command as heavy and gives None.
        """
        head = start.heads.get(job.world_id, 0)
        if job.world_id in start.taken or (cached.seq != head and not await self._reach(cached, head, job)):
            job.is_heavy = True
            return None
        if job.reads_storage and job.receipt_key not in start.receipts:
            return await self._recall(cached, job)
        return {}

    async def _reach(self, cached: CachedWorld, head: int, job: Job) -> bool:
        self._end_reservation(job.world_id)
        if cached.seq > head:
            await self.cache.reload(cached)
        elif not await self.cache.catch_up_within(cached, head, None if job.is_heavy else CATCH_UP_SECONDS):
            return False
        # Long reads may have begun meanwhile. A heavy command takes its turn among them.
        return job.is_heavy or not self._slices.is_paused(job.world_id)

    async def _recall(self, cached: CachedWorld, job: Job) -> dict[str, Entity]:
        if job.load is not None:
            await job.load(cached.seq)
        if job.operation.recalls is None:
            return {}
        world = cached.world
        wanted = [key for key in job.operation.recalls(job.request) if key.startswith(world.id)]
        # Paused work may have wound the world back, so what it holds now says nothing.
        if not self._slices.is_paused(world.id):
            wanted = [key for key in wanted if not world.get(key)]
        found = await self._records.by_id(wanted) if wanted else {}
        return {key: each for key, each in found.items() if not KIND_OF[type(each)].is_resident(each)}

    def _failed(self, jobs: list[Job], failure: BaseException) -> Answers:
        if isinstance(failure, StorageUnavailable):
            log.warning("storage_unavailable", commands=len(jobs), cause=repr(failure.__cause__))
            return [(job, refused(failure, job.correlation_id)) for job in jobs]
        log.error("batch_failed", exc_info=failure)
        return [(job, refused(internal_error(), job.correlation_id)) for job in jobs]

    def _turn_away(self, jobs: list[Job]) -> None:
        stopping = _overloaded("The server is stopping.")
        self._deliver([(job, refused(stopping, job.correlation_id)) for job in jobs])

    def _answer(self, outcomes: Answers) -> None:
        self._notify(self.answer_listeners, outcomes)
        self._deliver(outcomes)

    def _deliver(self, outcomes: Answers) -> None:
        self.waiting -= len(outcomes)
        for job, outcome in outcomes:
            try:
                job.on_done(outcome)
            except Exception:
                log.exception("answer_failed", correlation_id=job.correlation_id)


def _overloaded(why: str) -> Refusal:
    return Refusal(503, "overloaded", f"{why} Try again shortly.", retry_after=1)
