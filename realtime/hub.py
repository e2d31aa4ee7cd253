"""All the open streams of one node."""

import asyncio
from collections import Counter
from collections.abc import Awaitable, Callable, Collection, Iterator
from functools import partial

import structlog

from realtime.audience import Audience, sight_for_stream
from realtime.messages import REVOKED, STOPPING, notice
from realtime.replay import replay
from realtime.slices import Slices
from realtime.snapshots import Snapshots
from realtime.subscriptions import Listener, Subscription, Wire, WriteBatcher
from worlds.core.errors import RateLimited
from worlds.core.events import Entry
from worlds.core.limits import Limits
from worlds.core.projection import Scene
from worlds.core.state import World

ReadJournal = Callable[[str, int, int], Awaitable[list[Entry]]]
"""Gives a world's entries after one seq and up to another, or fewer if they are too large to replay."""

SNAPSHOTS_KEPT_SECONDS = 1

log = structlog.get_logger()


class _Room:
    """The streams of one world."""

    def __init__(self) -> None:
        self.subscriptions: set[Subscription] = set()
        self.audience = Audience()
        self.joining: dict[Subscription, int | None] = {}
        """Those who are not yet synced, each with the cursor that they came with."""
        self.syncing: asyncio.Task[None] | None = None
        self.progress = asyncio.Event()
        """Set and cleared whenever some have left `joining`."""
        self.meanwhile: list[Entry] | None = None
        """What happened while the journal was being read for those who resume."""
        self._snapshots: Snapshots | None = None
        self._forgetting: asyncio.TimerHandle | None = None

    def snapshots_of(self, world: World) -> Snapshots:
        """They are kept a moment, as a crowd does not arrive all at once."""
        known = self._snapshots
        if known is None or known.world is not world or known.seq != world.seq:
            known = self._snapshots = Snapshots(world)
        return known

    def forget_snapshots_soon(self) -> None:
        if self._forgetting:
            self._forgetting.cancel()
        forget = partial(setattr, self, "_snapshots", None)
        self._forgetting = asyncio.get_running_loop().call_later(SNAPSHOTS_KEPT_SECONDS, forget)


class Hub:
    """A stream gets a snapshot or what it missed, then each later event that it may see, once and in order.

    A stream that cannot be kept exact is closed, so a gap is never silent.
    """

    def __init__(self, limits: Limits, read_journal: ReadJournal, slices: Slices) -> None:
        self.batcher = WriteBatcher(limits.stream_backlog_bytes)
        self.slices = slices
        """All work on the worlds that these streams follow goes through it."""
        self.history = ""
        """The name under which a client may trust its cursor here. See server/storage/histories.py."""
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
        room.joining[subscription] = since
        room.syncing = room.syncing or asyncio.create_task(self._sync(room, world))
        return subscription

    async def synced(self, subscription: Subscription) -> None:
        """Returns once `synced` is on its way to the reader, or the stream has been closed."""
        room = self._rooms[subscription.world_id]
        while subscription in room.joining:
            await room.progress.wait()

    def leave(self, subscription: Subscription) -> None:
        subscription.closed = True
        room = self._rooms[subscription.world_id]
        self.slices.submit(subscription.world_id, lambda: room.audience.remove(subscription))
        room.joining.pop(subscription, None)
        room.subscriptions.remove(subscription)
        if not room.subscriptions:
            del self._rooms[subscription.world_id]
            if room.syncing:
                room.syncing.cancel()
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
            # Paused work may be in the middle of delivering. Those who come back get what it has not sent.
            if not self.slices.is_paused(world_id):
                room.audience.deliver()
            room.audience = Audience()
            room.joining.clear()
            room.progress.set()
            room.progress.clear()
            if room.syncing:
                room.syncing.cancel()
            room.syncing = room.meanwhile = None
            for subscription in list(room.subscriptions):
                subscription.close(code)

    def close_sign_ins(self, sign_in_ids: Collection[str]) -> None:
        for subscription in [each for each in self.subscriptions() if each.sign_in_id in sign_in_ids]:
            subscription.close(REVOKED)

    def close_all(self) -> None:
        for world_id in list(self._rooms):
            self.close_world(world_id, STOPPING)

    async def _sync(self, room: _Room, world: World) -> None:
        """Serves all who come at about the same time with one reading of the journal."""
        try:
            while room.joining:
                await self.slices.whole(world.id)
                oldest = world.seq - self._limits.resume_events
                served = {
                    each: since if since is not None and max(0, oldest) <= since <= world.seq else None
                    for each, since in room.joining.items()
                }
                cursors = [since for since in served.values() if since is not None]
                entries: list[Entry] = []
                meanwhile: list[Entry] = []
                room.meanwhile = meanwhile
                if cursors and min(cursors) < world.seq:
                    try:
                        entries = await self._read_journal(world.id, min(cursors), world.seq)
                    except Exception:
                        log.warning("resume_falls_back_to_snapshot", world_id=world.id, exc_info=True)
                await self.slices.run(world.id, partial(self._seat, room, world, served, entries, meanwhile))
                room.progress.set()
                room.progress.clear()
            room.syncing = None
        except Exception:
            log.exception("snapshot_failed", world_id=world.id)
            self.close_world(world.id, STOPPING)

    def _seat(
        self,
        room: _Room,
        world: World,
        served: dict[Subscription, int | None],
        entries: list[Entry],
        meanwhile: list[Entry],
    ) -> None:
        if room.meanwhile is meanwhile:
            room.meanwhile = None
        behind: dict[Listener, int] = {
            each: since for each, since in served.items() if since is not None and since < world.seq
        }
        missed = {}
        if behind and len(entries) + len(meanwhile) == world.seq - min(behind.values()):
            try:
                missed = replay(world, entries + meanwhile, behind)
            except Exception:
                log.exception("replay_failed", world_id=world.id)
        for subscription, since in served.items():
            if subscription not in room.joining:
                continue
            if (sight := sight_for_stream(world, subscription.caller_id)) is None:
                subscription.close(REVOKED)
            else:
                if subscription in missed:
                    for part in missed[subscription]:
                        subscription.send(part)
                elif since != world.seq:
                    subscription.tell(room.snapshots_of(world).message_for(sight))
                subscription.tell(notice("synced", world.seq, history=self.history))
                room.audience.add(subscription, sight)
            room.joining.pop(subscription, None)
            subscription.flush_in_slices()
        room.forget_snapshots_soon()
