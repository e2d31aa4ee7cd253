"""How far each webhook has got, and when a failing one is tried next. Times are microseconds since 1970."""

from collections.abc import Callable, Collection
from datetime import datetime
from typing import Any

from sqlalchemy import Row, delete, select, update

from server.features.webhooks.sender import Undelivered
from server.storage.database import Database
from server.storage.schema import entities, worlds
from server.storage.schema import webhook_deliveries as table
from worlds.core.paging import to_microseconds

SECOND = 1_000_000
LONGEST_PAUSE = 15 * 60 * SECOND
PATIENCE = 24 * 3600 * SECOND


class Deliveries:
    def __init__(self, database: Database, clock: Callable[[], datetime]) -> None:
        self._database = database
        self._clock = clock

    def now(self) -> int:
        return to_microseconds(self._clock())

    async def of(self, webhook_ids: Collection[str]) -> dict[str, Row[Any]]:
        async with self._database.read() as connection:
            rows = await connection.execute(select(table).where(table.c.webhook_id.in_(webhook_ids)))
            return {row.webhook_id: row for row in rows}

    async def due(self, only: str | None = None, *, spooled: bool = True) -> list[Row[Any]]:
        """Those that are behind their world's `head` and may be tried now."""
        query = (
            select(table, worlds.c.seq.label("head"))
            .join(worlds, worlds.c.id == table.c.world_id)
            .join(entities, entities.c.id == table.c.webhook_id)
            .where(worlds.c.seq > table.c.delivered_seq, ~table.c.disabled)
            .where(table.c.next_attempt_at.is_(None) | (table.c.next_attempt_at <= self.now()))
        )
        if only is not None:
            query = query.where(table.c.webhook_id == only)
        async with self._database.read(spooled=spooled) as connection:
            return list(await connection.execute(query))

    async def advance(self, webhook_id: str, seq: int, delivered_at: int | None) -> None:
        """`delivered_at` is None if every event up to `seq` was filtered out."""
        well = {"failures": 0, "failing_since": None, "last_error": None, "next_attempt_at": None}
        attempt = {} if delivered_at is None else {"last_attempt_at": delivered_at}
        await self._set(webhook_id, table.c.delivered_seq <= seq, delivered_seq=seq, **well, **attempt)

    async def fail(self, webhook_id: str, failure: Undelivered) -> None:
        """Doubles the pause each time, and gives up after a day of failures."""
        if (row := (await self.of([webhook_id])).get(webhook_id)) is None:
            return
        now = self.now()
        since = row.failing_since or now
        disabled = failure.gone or now - since >= PATIENCE
        await self._set(
            webhook_id,
            disabled=disabled,
            failures=row.failures + 1,
            failing_since=since,
            last_error=str(failure),
            last_attempt_at=now,
            next_attempt_at=None if disabled else now + min(SECOND * 2**row.failures, LONGEST_PAUSE),
        )

    async def retry(self, webhook_id: str) -> None:
        """Ends a pause, and starts the day of patience again."""
        await self._set(webhook_id, disabled=False, failures=0, failing_since=None, next_attempt_at=None)

    async def forget_the_deleted(self) -> None:
        still_there = select(entities.c.id).where(entities.c.id == table.c.webhook_id).exists()
        async with self._database.write() as connection:
            await connection.execute(delete(table).where(~still_there))

    async def _set(self, webhook_id: str, *conditions: Any, **values: Any) -> None:
        row = update(table).where(table.c.webhook_id == webhook_id, *conditions)
        async with self._database.write() as connection:
            await connection.execute(row.values(values))
