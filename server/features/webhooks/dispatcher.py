"""Delivers webhooks: one task for each that has work, apart from the path of commands."""

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime

import structlog
from httpcore2 import AnyIOBackend

from realtime.slices import Slices
from server.features.webhooks.addresses import GuardedNetwork, Reach, resolve
from server.features.webhooks.deliveries import Deliveries
from server.features.webhooks.feed import Feed
from server.features.webhooks.sender import Sender, Undelivered
from server.settings import Settings
from server.storage.claims import Claims
from server.storage.database import Database, StorageUnavailable
from server.storage.journal import Journal
from server.storage.records import Records
from worlds.admin.webhooks import WEBHOOK
from worlds.core.state import World

POLL_SECONDS = 0.5
# Saving a cursor is a commit, which on SQLite takes a turn from commands. A crash repeats what is unsaved.
SAVE_SECONDS = 1
MOST_WORKERS = 256

log = structlog.get_logger()


class Worker:
    """One webhook while this node has its claim. It lingers when idle, as its feed is costly to open."""

    task: asyncio.Task[None]

    def __init__(self, webhook_id: str) -> None:
        self.webhook_id = webhook_id
        self.nudged = asyncio.Event()
        self.feed: Feed | None = None
        self.delivered_at: int | None = None
        self.saved_seq = 0
        self.saved_at = 0.0
        self.idle = False

    def dismiss(self) -> None:
        self.idle = False
        if not self.task.cancelling():
            self.task.cancel()


class Dispatcher:
    """Runs at most one worker for each webhook. Workers read the journal, so no command waits for one."""

    def __init__(
        self, settings: Settings, database: Database, clock: Callable[[], datetime], slices: Slices
    ) -> None:
        self.reach = Reach(settings)
        self.deliveries = Deliveries(database, clock)
        self._linger_seconds = settings.idle_world_seconds
        self._records = Records(database)
        self._journal = Journal(database, slices.run)
        self._slices = slices
        self._claims = Claims(database)
        self._sender = Sender(GuardedNetwork(self.reach, resolve, AnyIOBackend()))
        self._workers: dict[str, Worker] = {}
        self._opening = asyncio.Semaphore(2)
        self._wake = asyncio.Event()

    def notice(self, world: World) -> None:
        if world.tables[WEBHOOK]:
            self._wake.set()

    async def run_round(self) -> None:
        """Sets every webhook that is due going, then waits for a commit or for the next poll."""
        # Unless a world with a webhook has moved on, nothing in the spool concerns any.
        has_news = self._wake.is_set()
        self._wake.clear()
        await self._claims.keep_alive()
        await self._dismiss_the_deleted()
        for due in await self.deliveries.due(spooled=has_news):
            if (worker := self._workers.get(due.webhook_id)) is not None:
                worker.nudged.set()
            elif len(self._workers) >= MOST_WORKERS:
                self._make_room()
            elif await self._claims.take(due.webhook_id):
                worker = self._workers[due.webhook_id] = Worker(due.webhook_id)
                worker.task = asyncio.create_task(self._run(worker))
        await _wait(self._wake, POLL_SECONDS)

    async def close(self) -> None:
        """Saves the cursors if it can do so quickly, so that a clean restart repeats nothing answered."""
        workers = list(self._workers.values())
        with suppress(TimeoutError, StorageUnavailable):
            async with asyncio.timeout(1):
                for worker in workers:
                    worker.dismiss()
                await asyncio.gather(*(worker.task for worker in workers), return_exceptions=True)
                for worker in workers:
                    await self._save(worker)
        self._claims.close()
        await self._sender.close()

    async def _dismiss_the_deleted(self) -> None:
        if workers := list(self._workers.values()):
            living = await self._records.by_id([worker.webhook_id for worker in workers])
            for worker in workers:
                if worker.webhook_id not in living:
                    worker.dismiss()

    def _make_room(self) -> None:
        for worker in self._workers.values():
            if worker.idle and not worker.nudged.is_set():
                worker.dismiss()
                return

    async def _run(self, worker: Worker) -> None:
        try:
            while await self._claims.holds(worker.webhook_id):
                worker.idle = False
                worker.nudged.clear()
                await self._catch_up(worker)
                worker.idle = True
                if not await _wait(worker.nudged, self._linger_seconds):
                    break
        except StorageUnavailable:
            pass
        except Exception:
            log.exception("webhook_failed", webhook_id=worker.webhook_id)
            with suppress(StorageUnavailable):
                fault = Undelivered("The server met a fault of its own. Its log has the cause.")
                await self.deliveries.fail(worker.webhook_id, fault)
        finally:
            worker.idle = False
            try:
                await self._claims.release(worker.webhook_id)
            finally:
                del self._workers[worker.webhook_id]

    async def _catch_up(self, worker: Worker) -> None:
        for due in await self.deliveries.due(worker.webhook_id):
            if worker.feed is None:
                async with self._opening:
                    worker.saved_seq = due.delivered_seq
                    worker.feed = await Feed.open(
                        due.webhook_id, worker.saved_seq, self._records, self._journal, self._slices
                    )
            try:
                while worker.feed and await self._step(worker, worker.feed, due.head):
                    await self._save(worker, pause=SAVE_SECONDS)
            except Undelivered as failure:
                await self._save(worker)
                await self.deliveries.fail(worker.webhook_id, failure)
            else:
                # While its cursor is unsaved the webhook stays due, so it comes back here.
                await self._save(worker, pause=SAVE_SECONDS)

    async def _step(self, worker: Worker, feed: Feed, head: int) -> bool:
        """Reads on or sends one event. False when there is nothing more to do."""
        if not feed.waiting:
            return await feed.read_on(head)
        webhook, message = feed.webhook, feed.waiting[0]
        if not (await self._records.by_id([webhook.id]) and await self._claims.holds(webhook.id)):
            return False
        await self._sender.send(webhook.url, webhook.secret, f"{webhook.id}_{message.seq}", message.json)
        feed.waiting.popleft()
        worker.delivered_at = self.deliveries.now()
        return True

    async def _save(self, worker: Worker, pause: float = 0) -> None:
        feed, now = worker.feed, time.monotonic()
        if feed is not None and feed.cursor > worker.saved_seq and now - worker.saved_at >= pause:
            await self.deliveries.advance(worker.webhook_id, feed.cursor, worker.delivered_at)
            worker.saved_seq, worker.saved_at = feed.cursor, now


async def _wait(event: asyncio.Event, seconds: float) -> bool:
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()
    return event.is_set()
