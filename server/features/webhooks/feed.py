"""A world's events as its GM sees them, from any point of the journal on."""

import asyncio
from collections import deque
from fnmatch import fnmatchcase
from typing import Self

from realtime.messages import Message, message_of
from server.storage.journal import Journal
from server.storage.records import Records
from worlds.admin.webhooks import Webhook
from worlds.core.ids import world_of
from worlds.core.projection import Scene
from worlds.core.sight import GM_SIGHT
from worlds.core.state import World

ENTRIES_AT_ONCE = 100


class Feed:
    """Works on a copy of the world, so it may lag by any amount and holds nothing that commands need."""

    def __init__(self, webhook: Webhook, world: World, journal: Journal) -> None:
        self.webhook = webhook
        self.waiting: deque[Message] = deque()
        self._world = world
        self._journal = journal

    @classmethod
    async def open(cls, webhook_id: str, cursor: int, records: Records, journal: Journal) -> Self | None:
        """None if the webhook is gone."""
        world = await records.world(world_of(webhook_id))
        if (webhook := world.find(Webhook, webhook_id)) is None:
            return None
        while world.seq > cursor:
            entries = await journal.between(world.id, max(cursor, world.seq - ENTRIES_AT_ONCE), world.seq)
            if not entries:
                return None
            for entry in reversed(entries):
                world.revert(entry)
        return cls(webhook, world, journal)

    @property
    def cursor(self) -> int:
        """Nothing up to this seq is left to send."""
        first = self.waiting[0].seq if self.waiting else None
        return self._world.seq if first is None else first - 1

    async def read_on(self, head: int) -> bool:
        """Adds some of the wanted events up to `head` to `waiting`. False if the journal had no more."""
        world, patterns = self._world, self.webhook.events or ("*",)
        entries = await self._journal.between(world.id, world.seq, min(head, world.seq + ENTRIES_AT_ONCE))
        for entry in entries:
            if any(fnmatchcase(entry.name, pattern) for pattern in patterns):
                if message := message_of(Scene.after_applying(world, entry).project(GM_SIGHT, GM_SIGHT)):
                    self.waiting.append(message)
                await asyncio.sleep(0)
            else:
                world.apply(entry)
        return bool(entries)
