"""Delivers webhooks: one task for each that has work, apart from the path of commands."""

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime

import structlog
from httpcore2 import AnyIOBackend

from server.settings import Settings
from server.storage.database import Database, StorageUnavailable
from server.storage.journal import Journal
from server.storage.records import Records
from server.webhooks.addresses import GuardedNetwork, Reach, resolve
from server.webhooks.claims import Claims
from server.webhooks.deliveries import Deliveries
from server.webhooks.feed import Feed
from server.webhooks.sender import Sender, Undelivered
from worlds.core.state import World
from worlds.webhooks.hooks import WEBHOOK

POLL_SECONDS = 0.5
# Saving a cursor is a commit, which on SQLite takes a turn from commands. A crash repeats what is unsaved.
SAVE_SECONDS = 1
MOST_ERRANDS = 256

log = structlog.get_logger()


class Errand:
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


class Courier:
    def __init__(self, settings: Settings, database: Database, clock: Callable[[], datetime]) -> None:
        self.reach = Reach(settings)
        self.deliveries = Deliveries(database, clock)
        self._linger_seconds = settings.idle_world_seconds
        self._records = Records(database)
        self._journal = Journal(database)
        self._claims = Claims(database)
        self._sender = Sender(GuardedNetwork(self.reach, resolve, AnyIOBackend()))
        self._errands: dict[str, Errand] = {}
        self._opening = asyncio.Semaphore(2)
        self._wake = asyncio.Event()

    def notice(self, world: World) -> None:
        if world.all(WEBHOOK):
            self._wake.set()

    async def run_round(self) -> None:
        """Sets every webhook that is due going, then waits for a commit or for the next poll."""
        self._wake.clear()
        await self._claims.keep_alive()
        await self._dismiss_the_deleted()
        for due in await self.deliveries.due():
            if (errand := self._errands.get(due.webhook_id)) is not None:
                errand.nudged.set()
            elif len(self._errands) >= MOST_ERRANDS:
                self._make_room()
            elif await self._claims.take(due.webhook_id):
                errand = self._errands[due.webhook_id] = Errand(due.webhook_id)
                errand.task = asyncio.create_task(self._run(errand))
        await _wait(self._wake, POLL_SECONDS)

    async def close(self) -> None:
        """Saves the cursors if it can do so quickly, so that a clean restart repeats nothing answered."""
        errands = list(self._errands.values())
        with suppress(TimeoutError, StorageUnavailable):
            async with asyncio.timeout(1):
                for errand in errands:
                    errand.dismiss()
                await asyncio.gather(*(errand.task for errand in errands), return_exceptions=True)
                for errand in errands:
                    await self._save(errand)
        self._claims.close()
        await self._sender.close()

    async def _dismiss_the_deleted(self) -> None:
        if errands := list(self._errands.values()):
            living = await self._records.by_id([errand.webhook_id for errand in errands])
            for errand in errands:
                if errand.webhook_id not in living:
                    errand.dismiss()

    def _make_room(self) -> None:
        for errand in self._errands.values():
            if errand.idle and not errand.nudged.is_set():
                errand.dismiss()
                return

    async def _run(self, errand: Errand) -> None:
        try:
            while await self._claims.holds(errand.webhook_id):
                errand.idle = False
                errand.nudged.clear()
                await self._catch_up(errand)
                errand.idle = True
                if not await _wait(errand.nudged, self._linger_seconds):
                    break
        except StorageUnavailable:
            pass
        except Exception:
            log.exception("webhook_failed", webhook_id=errand.webhook_id)
            with suppress(StorageUnavailable):
                fault = Undelivered("The server met a fault of its own. Its log has the cause.")
                await self.deliveries.fail(errand.webhook_id, fault)
        finally:
            errand.idle = False
            try:
                await self._claims.release(errand.webhook_id)
            finally:
                del self._errands[errand.webhook_id]

    async def _catch_up(self, errand: Errand) -> None:
        for due in await self.deliveries.due(errand.webhook_id):
            if errand.feed is None:
                async with self._opening:
                    errand.saved_seq = due.delivered_seq
                    errand.feed = await Feed.open(
                        due.webhook_id, errand.saved_seq, self._records, self._journal
                    )
            try:
                while errand.feed and await self._step(errand, errand.feed, due.head):
                    await self._save(errand, pause=SAVE_SECONDS)
            except Undelivered as failure:
                await self._save(errand)
                await self.deliveries.fail(errand.webhook_id, failure)
            else:
                # While its cursor is unsaved the webhook stays due, so it comes back here.
                await self._save(errand, pause=SAVE_SECONDS)

    async def _step(self, errand: Errand, feed: Feed, head: int) -> bool:
        """Reads on or sends one event. False when there is nothing more to do."""
        if not feed.waiting:
            return await feed.read_on(head)
        webhook, message = feed.webhook, feed.waiting[0]
        if not (await self._records.by_id([webhook.id]) and await self._claims.holds(webhook.id)):
            return False
        await self._sender.send(webhook.url, webhook.secret, f"{webhook.id}_{message.seq}", message.json)
        feed.waiting.popleft()
        errand.delivered_at = self.deliveries.now()
        return True

    async def _save(self, errand: Errand, pause: float = 0) -> None:
        feed, now = errand.feed, time.monotonic()
        if feed is not None and feed.cursor > errand.saved_seq and now - errand.saved_at >= pause:
            await self.deliveries.advance(errand.webhook_id, feed.cursor, errand.delivered_at)
            errand.saved_seq, errand.saved_at = feed.cursor, now


async def _wait(event: asyncio.Event, seconds: float) -> bool:
    with suppress(TimeoutError):
        async with asyncio.timeout(seconds):
            await event.wait()
    return event.is_set()
