"""The worlds in memory: loading them, keeping them up with the journal, and letting them go."""

import asyncio
import time
from collections.abc import Callable, Collection, Iterable
from functools import partial
from typing import Any

from realtime.hub import Hub
from realtime.messages import REVOKED, STOPPING
from server.storage.journal import Journal
from server.storage.records import Records
from worlds.core.pacing import STRIDE
from worlds.core.projection import Scene
from worlds.core.state import World


def _forget_failure(task: asyncio.Task[Any]) -> None:
    """Everyone who waited for the task may have gone."""
    if not task.cancelled():
        task.exception()


class Heads:
    """Asks the database how far worlds have come. On PostgreSQL every read of a world begins with that.

    All who ask during one query share the next, so a crowd of readers takes a single connection.
    """

    def __init__(self, records: Records) -> None:
        self._records = records
        self._turn = asyncio.Lock()
        self._wanted: set[str] = set()
        self._next: asyncio.Task[dict[str, int]] | None = None

    async def of(self, world_ids: Collection[str]) -> dict[str, int]:
        """From a query that began after this call. It may name other worlds too."""
        self._wanted.update(world_ids)
        if self._next is None:
            self._next = asyncio.create_task(self._ask())
            self._next.add_done_callback(_forget_failure)
        return await asyncio.shield(self._next)

    async def _ask(self) -> dict[str, int]:
        async with self._turn:
            wanted, self._wanted, self._next = self._wanted, set(), None
            return await self._records.heads(wanted)


class CachedWorld:
    """A world in memory, with what the cache knows of its freshness."""

    __slots__ = ("catching_up", "doubts", "seq", "used_at", "world")

    def __init__(self, world: World) -> None:
        self.world = world
        self.seq = world.seq
        """The last committed event that it has. The world's own `seq` differs while paused work holds it."""
        self.used_at = time.monotonic()
        self.doubts = 0
        """The commits that failed since it last caught up. Any of them may have happened all the same."""
        self.catching_up = asyncio.Lock()


class WorldCache:
    """Holds at most one copy of each world, and moves it on only by committed events, in order.

    Streams are told of each event as it is applied, so none skips one or hears of one twice.
    """

    def __init__(self, records: Records, journal: Journal, hub: Hub, *, shared: bool) -> None:
        self.worlds: dict[str, CachedWorld] = {}
        self.listeners: list[Callable[[World], None]] = []
        """Called whenever a world in memory has moved on, by this node's commit or another's."""
        self.hits = self.loads = 0
        self._records = records
        self._heads = Heads(records)
        self._journal = journal
        self._hub = hub
        self.slices = hub.slices
        self._shared = shared
        self._loading: dict[str, asyncio.Task[CachedWorld]] = {}
        self._catching_up: set[asyncio.Task[None]] = set()

    def at_hand(self, world_id: str) -> CachedWorld | None:
        cached = self.worlds.get(world_id)
        if cached is not None:
            cached.used_at = time.monotonic()
            self.hits += 1
        return cached

    def load(self, world_id: str) -> asyncio.Task[CachedWorld]:
        if world_id not in self._loading:
            self._loading[world_id] = task = asyncio.create_task(self._load(world_id))
            task.add_done_callback(_forget_failure)
        return self._loading[world_id]

    async def _load(self, world_id: str) -> CachedWorld:
        try:
            cached = CachedWorld(await self._records.world(world_id))
        finally:
            del self._loading[world_id]
        self.loads += 1
        return self.worlds.setdefault(world_id, cached)

    async def current(self, world_id: str) -> World:
        """A world with all that any node has acknowledged. One that does not exist is empty.

        It is whole until the caller next awaits.
        """
        while True:
            # A load that began before this call may be older than an acknowledgement, so it is checked too.
            cached = self.at_hand(world_id) or await asyncio.shield(self.load(world_id))
            if self._shared or cached.doubts:
                await self.refresh([world_id])
            if self.slices.is_held(world_id):
                await self.slices.whole(world_id)
            if self.worlds.get(world_id) is cached:
                return cached.world

    async def refresh(self, world_ids: Collection[str]) -> None:
        """Applies whatever the journal has that these worlds in memory lack."""
        known = [
            (cached, cached.world, cached.seq, cached.doubts)
            for world_id in world_ids
            if (cached := self.worlds.get(world_id))
        ]
        heads = await self._heads.of(world_ids)
        for cached, world, seq_before, doubts in known:
            head = heads.get(world.id, 0)
            if head < seq_before and cached.world is world:
                await self.reload(cached)
            elif cached.seq < head:
                await self.catch_up(cached, head)
            if cached.doubts == doubts:
                cached.doubts = 0

    async def catch_up(self, cached: CachedWorld, head: int) -> None:
        async with cached.catching_up:
            world = cached.world
            async for entries in self._journal.pages(world.id, cached.seq, head):
                # This node's own commit may have applied some of them in the meantime.
                scenes = (Scene.after_applying(world, each) for each in entries if each.seq == world.seq + 1)
                await self.slices.run(world.id, partial(self.advance, cached, world, scenes))
            if cached.seq < head:
                await self.reload(cached)

    async def catch_up_within(self, cached: CachedWorld, head: int, seconds: float | None) -> bool:
        """False if it takes longer than that. It then goes on by itself."""
        task = asyncio.create_task(self.catch_up(cached, head))
        self._catching_up.add(task)
        task.add_done_callback(self._catching_up.discard)
        task.add_done_callback(_forget_failure)
        await asyncio.wait([task], timeout=seconds)
        if task.done():
            task.result()
        return task.done()

    async def reload(self, cached: CachedWorld) -> None:
        """For a world whose journal no longer continues it: it was deleted, or the database was restored."""
        cached.world = await self._records.world(cached.world.id)
        cached.seq = cached.world.seq
        self._hub.close_world(cached.world.id, STOPPING if cached.world.exists else REVOKED)
        for listener in self.listeners:
            listener(cached.world)

    def advance(self, cached: CachedWorld, world: World, scenes: Iterable[Scene]) -> None:
        """Tells the streams of committed events. `scenes` applies each to the world as it yields it.

        Run it in slices.
        """
        if cached.world is not world:
            return
        for scene in scenes:
            cached.seq = world.seq
            self._hub.witness(scene)
            if scene.breadth > STRIDE:
                self._hub.deliver(world.id)
        self._hub.deliver(world.id)
        for listener in self.listeners:
            listener(world)

    async def follow_other_writers(self) -> None:
        """Brings up to date the worlds that someone is watching, and those in doubt."""
        stale = {world_id for world_id, cached in self.worlds.items() if cached.doubts}
        if self._shared:
            stale.update(self._hub.watched_worlds())
        if stale:
            await self.refresh(stale)

    def release_idle(self, idle_seconds: float, busy: Collection[str]) -> None:
        """A world that does not exist goes at once, so that made-up ids cannot fill memory."""
        now, watched = time.monotonic(), self._hub.watched_worlds()
        for world_id, cached in list(self.worlds.items()):
            if (
                world_id in busy
                or world_id in watched
                or cached.catching_up.locked()
                or self.slices.is_held(world_id)
            ):
                cached.used_at = now
            elif now - cached.used_at > idle_seconds or not cached.world.exists:
                del self.worlds[world_id]
