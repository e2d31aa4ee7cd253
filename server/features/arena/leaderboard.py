"""The leaderboard across worlds, and its cache."""

import asyncio
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Any

import msgspec
from msgspec import Struct, structs
from sqlalchemy import Select, func, select

from server.storage.codec import decode_entity
from server.storage.database import Database, StorageUnavailable
from server.storage.schema import arena_opt_ins, arena_scores, entities
from worlds.arena.standings import PLACES, STANDING, LeaderboardEntry, Standing, ranked
from worlds.core.ids import world_of

if TYPE_CHECKING:
    from realtime.bus import Bus

FRESH_FOR = timedelta(seconds=5)
KEPT_FOR = timedelta(hours=1)
PATIENCE_SECONDS = 1.0
CACHE_KEY = "leaderboard"


class Leaderboard(Struct, frozen=True):
    """`stale` says that the database did not answer in time, so this is the last known ranking."""

    entries: list[LeaderboardEntry]
    cached_at: datetime
    stale: bool = False


def public_worlds() -> Select[Any]:
    world_id = arena_opt_ins.c.world_id
    return select(world_id).group_by(world_id).having(func.sum(arena_opt_ins.c.change) > 0)


class PublicLeaderboard:
    """Even a fresh copy is served only after a quick check that its worlds are all still public."""

    def __init__(self, database: Database, bus: "Bus | None", now: Callable[[], datetime]) -> None:
        self._database = database
        self._bus = bus
        self._now = now
        self._own_copy: Leaderboard | None = None
        self._last_failure: BaseException | None = None
        self._asking: asyncio.Task[Leaderboard | None] | None = None

    async def read(self) -> Leaderboard:
        """With no copy to fall back on, it waits for the database like any other read."""
        cached = await self._cached()
        # Callers share one question, which outlives them, so a slow database is asked once and does answer.
        if self._asking is None or self._asking.done():
            self._asking = asyncio.create_task(self._confirm_or_refresh(cached))
        asking = self._asking
        await asyncio.wait([asking], timeout=PATIENCE_SECONDS if cached else None)
        if asking.done() and (current := asking.result()):
            return current
        if cached is None:
            raise StorageUnavailable from self._last_failure
        return structs.replace(cached, stale=True)

    async def close(self) -> None:
        if self._asking:
            self._asking.cancel()
            await asyncio.wait([self._asking], timeout=0.2)

    async def _cached(self) -> Leaderboard | None:
        shared = None
        if self._bus and self._bus.connected:
            with self._bus.if_reachable(), suppress(msgspec.DecodeError):
                if stored := await self._bus.client.get(self._bus.key(CACHE_KEY)):
                    shared = msgspec.json.decode(stored, type=Leaderboard)
        copies = [each for each in (shared, self._own_copy) if each and self._age(each) < KEPT_FOR]
        self._own_copy = min(copies, key=self._age, default=None)
        return self._own_copy

    def _age(self, board: Leaderboard) -> timedelta:
        """Another node's clock may be ahead of this one's."""
        return abs(self._now() - board.cached_at)

    async def _confirm_or_refresh(self, cached: Leaderboard | None) -> Leaderboard | None:
        try:
            if cached and self._age(cached) < FRESH_FOR and await self._is_still_public(cached):
                return cached
            self._own_copy = board = await self._sum_up()
        except StorageUnavailable as failure:
            self._last_failure = failure.__cause__
            return None
        if self._bus and self._bus.connected:
            with self._bus.if_reachable():
                await self._bus.client.set(self._bus.key(CACHE_KEY), msgspec.json.encode(board), ex=KEPT_FOR)
        return board

    async def _is_still_public(self, board: Leaderboard) -> bool:
        shown = {world_of(entry.character_id) for entry in board.entries}
        query = public_worlds().where(arena_opt_ins.c.world_id.in_(shown))
        async with self._database.read() as connection:
            return shown == set(await connection.scalars(query))

    async def _sum_up(self) -> Leaderboard:
        began, score = self._now(), func.sum(arena_scores.c.score_change)
        totals = (
            select(arena_scores.c.standing_id, score.label("score"))
            .where(arena_scores.c.world_id.in_(public_worlds()))
            .group_by(arena_scores.c.standing_id)
            .having(score > 0)
            .subquery()
        )
        query = (
            select(entities.c.body, totals.c.score)
            .join_from(totals, entities, entities.c.id == totals.c.standing_id)
            .order_by(totals.c.score.desc(), entities.c.created_at, entities.c.id)
            .limit(PLACES)
        )
        async with self._database.read() as connection:
            rows = await connection.execute(query)
        best = [(decode_entity(STANDING.name, row.body), int(row.score)) for row in rows]
        return Leaderboard(ranked((each, score) for each, score in best if isinstance(each, Standing)), began)
