"""Asks the database how far worlds have come. On PostgreSQL every read of a world begins with that."""

import asyncio
from collections.abc import Collection

from server.storage.records import Records


class Heads:
    """All who ask during one query share the next, so a crowd of readers takes a single connection."""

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
            # Everyone who waited for it may have gone.
            self._next.add_done_callback(lambda done: done.cancelled() or done.exception())
        return await asyncio.shield(self._next)

    async def _ask(self) -> dict[str, int]:
        async with self._turn:
            wanted, self._wanted, self._next = self._wanted, set(), None
            return await self._records.heads(wanted)
