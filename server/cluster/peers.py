"""Tells other nodes what has just happened here, and acts on what they tell."""

import asyncio
from collections import Counter

import msgspec
from msgspec import Struct

from realtime.bus import Bus
from realtime.hub import Hub
from server.auth.accounts.service import Accounts
from server.auth.rate_limits import RateLimiter
from server.engine.batch import Batch
from server.engine.engine import Engine


class Hint(Struct, omit_defaults=True):
    node: str
    heads: dict[str, int] = {}
    """The seq that each world has reached."""
    spent: dict[str, int] = {}
    """The commands that each caller has sent."""
    revoked: bool = False
    """Some sign-in has ended."""


class Peers:
    """Exchanges hints. One only says where to look: events and revocations are read from the database."""

    def __init__(
        self, node_id: str, bus: Bus, engine: Engine, hub: Hub, accounts: Accounts, rate_limiter: RateLimiter
    ) -> None:
        self._node_id = node_id
        self._bus = bus
        self._cache = engine.cache
        self._hub = hub
        self._accounts = accounts
        self._rate_limiter = rate_limiter
        self._news = Hint(node_id)
        self._spent: Counter[str] = Counter()
        self._has_news = asyncio.Event()
        self._behind: set[str] = set()
        self._revoked_elsewhere = False
        self._has_heard = asyncio.Event()
        engine.commit_listeners.append(self._note_commit)
        accounts.revocation_listeners.append(self._note_revocation)
        rate_limiter.on_take = self._note_command

    def _note_commit(self, batch: Batch) -> None:
        self._news.heads.update(batch.writes.heads())
        self._has_news.set()

    def _note_revocation(self, sign_in_ids: set[str]) -> None:
        self._news.revoked = True
        self._has_news.set()

    def _note_command(self, caller: str) -> None:
        self._spent[caller] += 1
        self._has_news.set()

    async def tell(self) -> None:
        """Sends all that happened since the last hint as one, so a slow Redis makes no queue grow."""
        await self._has_news.wait()
        self._has_news.clear()
        news, self._news = self._news, Hint(self._node_id)
        news.spent, self._spent = dict(self._spent), Counter()
        await self._bus.publish(msgspec.msgpack.encode(news))

    def hear(self, data: bytes) -> None:
        try:
            hint = msgspec.msgpack.decode(data, type=Hint)
        except msgspec.DecodeError:
            # Another release may word its hints differently. Polling finds what they were about.
            return
        if hint.node == self._node_id:
            return
        for caller, commands in hint.spent.items():
            self._rate_limiter.charge(caller, commands)
        # A world that nobody here is watching catches up when it is next used.
        watched, worlds = self._hub.watched_worlds(), self._cache.worlds
        for world_id, seq in hint.heads.items():
            if world_id in watched and world_id in worlds and worlds[world_id].seq < seq:
                self._behind.add(world_id)
        self._revoked_elsewhere |= hint.revoked
        if self._behind or self._revoked_elsewhere:
            self._has_heard.set()

    async def catch_up(self) -> None:
        """A hint only says where to look. The database says what happened."""
        await self._has_heard.wait()
        self._has_heard.clear()
        if self._revoked_elsewhere:
            self._revoked_elsewhere = False
            await self._accounts.poll_revocations()
        behind, self._behind = self._behind, set()
        if behind:
            await self._cache.refresh(behind)
