"""A world's events as its GM sees them, from any point of the journal on."""

from collections import deque
from contextlib import aclosing
from fnmatch import fnmatchcase
from functools import partial
from typing import Self

from realtime.messages import Message, message_of
from realtime.slices import Slices
from server.storage.journal import Journal
from server.storage.records import Records
from worlds.admin.webhooks import Webhook
from worlds.core.events import Entry
from worlds.core.ids import world_of
from worlds.core.projection import Scene
from worlds.core.sight import GM_SIGHT
from worlds.core.state import World

ENTRIES_AT_ONCE = 100


class Feed:
    """Works on a copy of the world, so it may lag by any amount and holds nothing that commands need."""

    def __init__(self, webhook: Webhook, world: World, journal: Journal, slices: Slices) -> None:
        self.webhook = webhook
        self.waiting: deque[Message] = deque()
        self._world = world
        self._journal = journal
        self._in_slices = partial(slices.run, f"webhooks of {world.id}")
        self._read_up_to = world.seq

    @classmethod
    async def open(
        cls, webhook_id: str, cursor: int, records: Records, journal: Journal, slices: Slices
    ) -> Self | None:
        """None if the webhook is gone."""
        world = await records.world(world_of(webhook_id))
        if (webhook := world.find(Webhook, webhook_id)) is None:
            return None
        while world.seq > cursor:
            entries = await journal.between(world.id, max(cursor, world.seq - ENTRIES_AT_ONCE), world.seq)
            if not entries:
                return None
            for entry in reversed(entries):
                await slices.run(f"webhooks of {world.id}", partial(world.revert, entry))
        return cls(webhook, world, journal, slices)

    @property
    def cursor(self) -> int:
        """Nothing up to this seq is left to send."""
        first = self.waiting[0].seq if self.waiting else None
        return self._read_up_to if first is None else first - 1

    async def read_on(self, head: int) -> bool:
        """Adds some of the wanted events up to `head` to `waiting`. False if the journal had no more."""
        seq = self._read_up_to
        async with aclosing(
            self._journal.pages(self._world.id, seq, min(head, seq + ENTRIES_AT_ONCE))
        ) as pages:
            entries: list[Entry] = await anext(pages, [])
        await self._in_slices(partial(self._take, entries))
        return bool(entries)

    def _take(self, entries: list[Entry]) -> None:
        world, patterns = self._world, self.webhook.events or ("*",)
        for entry in entries:
            if not any(fnmatchcase(entry.name, pattern) for pattern in patterns):
                world.apply(entry)
            elif message := message_of(Scene.after_applying(world, entry).project(GM_SIGHT, GM_SIGHT)):
                self.waiting.append(message)
            self._read_up_to = entry.seq
