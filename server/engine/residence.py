"""The worlds in memory: loading them, keeping them up with the journal, and letting them go."""

import asyncio
import time
from collections.abc import Callable, Collection, Iterable

from realtime.hub import Hub
from realtime.messages import REVOKED, STOPPING
from server.engine.heads import Heads
from server.storage.journal import Journal
from server.storage.records import Records
from worlds.core.projection import Scene
from worlds.core.state import World


class Resident:
    __slots__ = ("catching_up", "doubtful", "used_at", "world")

    def __init__(self, world: World) -> None:
        self.world = world
        self.used_at = time.monotonic()
        self.doubtful = False
        """A commit failed in a way that leaves open whether it happened."""
        self.catching_up = asyncio.Lock()


class Residence:
    def __init__(self, records: Records, journal: Journal, hub: Hub, *, shared: bool) -> None:
        self.residents: dict[str, Resident] = {}
        self.listeners: list[Callable[[World], None]] = []
        """Called whenever a world in memory has moved on, by this node's commit or another's."""
        self.hits = self.loads = 0
        self._records = records
        self._heads = Heads(records)
        self._journal = journal
        self._hub = hub
        self._shared = shared
        self._loading: dict[str, asyncio.Task[Resident]] = {}

    def at_hand(self, world_id: str) -> Resident | None:
        resident = self.residents.get(world_id)
        if resident is not None:
            resident.used_at = time.monotonic()
            self.hits += 1
        return resident

    def load(self, world_id: str) -> asyncio.Task[Resident]:
        if world_id not in self._loading:
            self._loading[world_id] = task = asyncio.create_task(self._load(world_id))
            # Everyone who waited for it may have gone.
            task.add_done_callback(lambda done: done.cancelled() or done.exception())
        return self._loading[world_id]

    async def _load(self, world_id: str) -> Resident:
        try:
            resident = Resident(await self._records.world(world_id))
        finally:
            del self._loading[world_id]
        self.loads += 1
        return self.residents.setdefault(world_id, resident)

    async def current(self, world_id: str) -> World:
        """A world with all that any node has acknowledged. One that does not exist is empty."""
        while True:
            # A load that began before this call may be older than an acknowledgement, so it is checked too.
            resident = self.at_hand(world_id) or await asyncio.shield(self.load(world_id))
            if not (self._shared or resident.doubtful):
                return resident.world
            await self.refresh([world_id])
            if self.residents.get(world_id) is resident:
                return resident.world

    async def refresh(self, world_ids: Collection[str]) -> None:
        """Applies whatever the journal has that these worlds in memory lack."""
        known = [
            (resident, resident.world, resident.world.seq, resident.doubtful)
            for world_id in world_ids
            if (resident := self.residents.get(world_id))
        ]
        heads = await self._heads.of(world_ids)
        for resident, world, seq_before, doubted in known:
            head = heads.get(world.id, 0)
            if head < seq_before and resident.world is world:
                await self.reload(resident)
            elif resident.world.seq < head:
                await self.catch_up(resident, head)
            if doubted:
                resident.doubtful = False

    async def catch_up(self, resident: Resident, head: int) -> None:
        async with resident.catching_up:
            world = resident.world
            async for entries in self._journal.pages(world.id, world.seq, head):
                # This node's own commit may have applied some of them in the meantime.
                self.advance(
                    world,
                    (Scene.after_applying(world, each) for each in entries if each.seq == world.seq + 1),
                )
            if world.seq < head:
                await self.reload(resident)

    async def reload(self, resident: Resident) -> None:
        """For a world whose journal no longer continues it: it was deleted, or the database was restored."""
        resident.world = await self._records.world(resident.world.id)
        self._hub.close_world(resident.world.id, STOPPING if resident.world.exists else REVOKED)
        for listener in self.listeners:
            listener(resident.world)

    def advance(self, world: World, scenes: Iterable[Scene]) -> None:
        """Tells the streams of committed events. `scenes` applies each to the world as it yields it."""
        for scene in scenes:
            self._hub.witness(scene)
        self._hub.deliver(world.id)
        for listener in self.listeners:
            listener(world)

    async def follow_other_writers(self) -> None:
        """Brings up to date the worlds that someone is watching, and those in doubt."""
        stale = {world_id for world_id, resident in self.residents.items() if resident.doubtful}
        if self._shared:
            stale.update(self._hub.watched_worlds())
        if stale:
            await self.refresh(stale)

    def release_idle(self, idle_seconds: float, busy: Collection[str]) -> None:
        """A world that does not exist goes at once, so that made-up ids cannot fill memory."""
        now, watched = time.monotonic(), self._hub.watched_worlds()
        for world_id, resident in list(self.residents.items()):
            if world_id in busy or world_id in watched or resident.catching_up.locked():
                resident.used_at = now
            elif now - resident.used_at > idle_seconds or not resident.world.exists:
                del self.residents[world_id]
