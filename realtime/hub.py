"""All the open streams of one node."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable, Collection, Iterator

import structlog

from realtime.audience import Audience, sight_for_stream
from realtime.messages import REVOKED, STOPPING, notice
from realtime.replay import replay
from realtime.subscriptions import Listener, Subscription, Wire, WriteBatcher
from worlds.core.errors import RateLimited
from worlds.core.events import Entry
from worlds.core.limits import Limits
from worlds.core.projection import Scene, snapshot
from worlds.core.state import World

ReadJournal = Callable[[str, int, int], Awaitable[list[Entry]]]
"""Gives a world's entries after one seq and up to another."""

log = structlog.get_logger()


class _Room:
    """The streams of one world."""

    def __init__(self) -> None:
        self.subscriptions: set[Subscription] = set()
        self.audience = Audience()
        self.returning: dict[Subscription, int] = {}
        self.resumer: asyncio.Task[None] | None = None
        self.meanwhile: list[Entry] | None = None
        """What happened while the resumer was reading the journal."""


class Hub:
    """A stream gets a snapshot or what it missed, then each later event that it may see, once and in order.

    A stream that cannot be kept exact is closed, so a gap is never silent.
    """

    def __init__(self, limits: Limits, read_journal: ReadJournal) -> None:
        self.batcher = WriteBatcher(limits.stream_backlog_bytes)
        self.on_presence_change: Callable[[str], None] = lambda world_id: None
        self._limits = limits
        self._read_journal = read_journal
        self._rooms: dict[str, _Room] = {}
        self._streams_of: Counter[str] = Counter()

    def watched_worlds(self) -> Collection[str]:
        return self._rooms.keys()

    def subscriptions(self) -> Iterator[Subscription]:
        return (each for room in self._rooms.values() for each in room.subscriptions)

    def callers_in(self, world_id: str) -> set[str]:
        room = self._rooms.get(world_id)
        return {each.caller_id for each in room.subscriptions if not each.closed} if room else set()

    def require_room_for(self, caller_id: str) -> None:
        if self._streams_of[caller_id] >= self._limits.streams_per_caller:
            message = f"A caller may have at most {self._limits.streams_per_caller} streams open."
            raise RateLimited(message, limit="streams_per_caller")

    def subscribe(
        self,
        wire: Wire,
        world: World,
        caller_id: str,
        *,
        sign_in_id: str | None = None,
        since: int | None = None,
        patterns: tuple[str, ...] | None = None,
    ) -> Subscription:
        """Sends a snapshot or what was missed, then `synced`, then events. End it with `leave`."""
        subscription = Subscription(self.batcher, wire, world.id, caller_id, sign_in_id, patterns)
        room = self._rooms.get(world.id) or self._rooms.setdefault(world.id, _Room())
        room.subscriptions.add(subscription)
        self._streams_of[caller_id] += 1
        self.on_presence_change(world.id)
        if since is not None and 0 < world.seq - since <= self._limits.resume_events:
            room.returning[subscription] = since
            room.resumer = room.resumer or asyncio.create_task(self._resume(room, world))
        else:
            self._seat(room, world, subscription, b"" if since == world.seq else None)
        return subscription

    def leave(self, subscription: Subscription) -> None:
        subscription.closed = True
        room = self._rooms[subscription.world_id]
        room.audience.remove(subscription)
        room.returning.pop(subscription, None)
        room.subscriptions.remove(subscription)
        if not room.subscriptions:
            del self._rooms[subscription.world_id]
            if room.resumer:
                room.resumer.cancel()
        self.on_presence_change(subscription.world_id)
        self._streams_of[subscription.caller_id] -= 1
        if not self._streams_of[subscription.caller_id]:
            del self._streams_of[subscription.caller_id]

    def witness(self, scene: Scene) -> None:
        """Takes an event that the world has just applied. Follow a run of them with `deliver`."""
        if (room := self._rooms.get(scene.world.id)) is None:
            return
        if not scene.world.exists:
            self.close_world(scene.world.id, REVOKED)
            return
        if room.meanwhile is not None:
            room.meanwhile.append(scene.entry)
        try:
            room.audience.witness(scene)
        except Exception:
            # A gap must never be silent. Those who come back get a snapshot.
            log.exception("projection_failed", world_id=scene.world.id, seq=scene.entry.seq)
            self.close_world(scene.world.id, STOPPING)

    def deliver(self, world_id: str) -> None:
        if room := self._rooms.get(world_id):
            room.audience.deliver()

    def close_world(self, world_id: str, code: int) -> None:
        if room := self._rooms.get(world_id):
            room.audience.deliver()
            room.audience = Audience()
            room.returning.clear()
            if room.resumer:
                room.resumer.cancel()
            room.resumer = room.meanwhile = None
            for subscription in list(room.subscriptions):
                subscription.close(code)

    def close_sign_ins(self, sign_in_ids: Collection[str]) -> None:
        for subscription in [each for each in self.subscriptions() if each.sign_in_id in sign_in_ids]:
            subscription.close(REVOKED)

    def close_all(self) -> None:
        for world_id in list(self._rooms):
            self.close_world(world_id, STOPPING)

    def _seat(self, room: _Room, world: World, subscription: Subscription, missed: bytes | None) -> None:
        sight = sight_for_stream(world, subscription.caller_id)
        if sight is None:
            subscription.close(REVOKED)
            return
        if missed is None:
            subscription.tell(notice("snapshot", world.seq, data=snapshot(world, sight)))
        else:
            subscription.send(missed)
        subscription.tell(notice("synced", world.seq))
        room.audience.add(subscription, sight)

    async def _resume(self, room: _Room, world: World) -> None:
        """Serves all who return at about the same time with one reading of the journal."""
        while room.returning:
            oldest = min(room.returning.values())
            meanwhile: list[Entry] = []
            room.meanwhile = meanwhile
            try:
                entries = await self._read_journal(world.id, oldest, world.seq) + meanwhile
            except Exception:
                log.warning("resume_falls_back_to_snapshot", world_id=world.id, exc_info=True)
                entries = []
            room.meanwhile = None
            served: dict[Listener, int] = {each: at for each, at in room.returning.items() if at >= oldest}
            missed = {}
            if len(entries) == world.seq - oldest:
                try:
                    missed = replay(world, entries, served)
                except Exception:
                    log.exception("replay_failed", world_id=world.id)
            for subscription in [each for each in room.returning if each in served]:
                del room.returning[subscription]
                self._seat(room, world, subscription, missed.get(subscription))
        room.resumer = None
