"""Who has a stream open on the other nodes."""

import asyncio
import time
from contextlib import suppress

import msgspec

from realtime.bus import Bus
from realtime.hub import Hub

RENEW_SECONDS = 10
# A node that dies leaves its people shown as online for this long.
VALID_SECONDS = 30


class Presence:
    """Keeps a Redis hash for each world, of each node's callers and when it last said so."""

    def __init__(self, node_id: str, bus: Bus, hub: Hub) -> None:
        self._node_id = node_id
        self._bus = bus
        self._hub = hub
        self._changed_worlds: set[str] = set()
        self._changed = asyncio.Event()
        self._renew_at = 0.0
        hub.on_presence_change = self._note

    def _note(self, world_id: str) -> None:
        self._changed_worlds.add(world_id)
        self._changed.set()

    def renew(self) -> None:
        """Says everything again, as a Redis that has restarted knows nothing."""
        self._renew_at = 0
        self._changed.set()

    async def announce(self) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(RENEW_SECONDS / 2):
                await self._changed.wait()
        self._changed.clear()
        worlds, self._changed_worlds = self._changed_worlds, set()
        if time.monotonic() >= self._renew_at:
            self._renew_at = time.monotonic() + RENEW_SECONDS
            worlds.update(self._hub.watched_worlds())
        if worlds and self._bus.connected:
            await self._write({world_id: self._hub.callers_in(world_id) for world_id in worlds})

    async def withdraw(self) -> None:
        """For a node that is stopping."""
        if self._bus.connected:
            await self._write({key: set() for key in (*self._hub.watched_worlds(), *self._changed_worlds)})

    async def _write(self, callers_by_world: dict[str, set[str]]) -> None:
        with self._bus.if_reachable():
            async with self._bus.client.pipeline(transaction=False) as pipeline:
                for world_id, callers in callers_by_world.items():
                    key = self._bus.key(f"online:{world_id}")
                    if callers:
                        pipeline.hset(key, self._node_id, msgspec.json.encode((time.time(), callers)))
                        pipeline.expire(key, VALID_SECONDS)
                    else:
                        pipeline.hdel(key, self._node_id)
                await pipeline.execute()

    async def elsewhere(self, world_id: str) -> set[str]:
        """Nobody, while Redis is away."""
        online: set[str] = set()
        if self._bus.connected:
            with self._bus.if_reachable():
                for node_id, said in (
                    await self._bus.client.hgetall(self._bus.key(f"online:{world_id}"))
                ).items():
                    at, callers = msgspec.json.decode(said, type=tuple[float, set[str]])
                    if node_id != self._node_id.encode() and at + VALID_SECONDS > time.time():
                        online |= callers
        return online
