"""The day's tokens. A day ends at midnight, UTC."""

from collections.abc import Callable
from datetime import datetime

from sqlalchemy import case, update

from server.storage.database import Database, upsert
from server.storage.schema import model_usage


class StoredBudget:
    """A server's, which all its worlds and nodes share and no restart refills. A limit of 0 is none."""

    def __init__(self, database: Database, limit: int, clock: Callable[[], datetime]) -> None:
        self._database = database
        self._limit = limit
        self._clock = clock

    async def reserve(self, tokens: int) -> bool:
        day, spent = self._clock().date().isoformat(), model_usage.c.tokens + tokens
        taking = update(model_usage).filter_by(day=day).values(tokens=spent)
        async with self._database.write() as connection:
            first = upsert(connection, model_usage).values(day=day, tokens=0)
            await connection.execute(first.on_conflict_do_nothing())
            taken = await connection.execute(taking.where(spent <= self._limit) if self._limit else taking)
        return taken.rowcount == 1

    async def correct(self, tokens: int) -> None:
        day, spent = self._clock().date().isoformat(), model_usage.c.tokens + tokens
        async with self._database.write() as connection:
            await connection.execute(
                update(model_usage).filter_by(day=day).values(tokens=case((spent > 0, spent), else_=0))
            )


class CountedBudget:
    """That of `worldkeep npc`, which starts from what its NPCs have used today. A limit of 0 is none."""

    def __init__(self, spent: int, limit: int, clock: Callable[[], datetime]) -> None:
        self._limit = limit
        self._clock = clock
        self._day, self._spent = clock().date(), spent

    async def reserve(self, tokens: int) -> bool:
        if self._day != (today := self._clock().date()):
            self._day, self._spent = today, 0
        if self._limit and self._spent + tokens > self._limit:
            return False
        self._spent += tokens
        return True

    async def correct(self, tokens: int) -> None:
        self._spent = max(self._spent + tokens, 0)
