"""The sign-ins that have ended, as far as this node knows."""

from collections import deque
from collections.abc import Callable, Iterable

from sqlalchemy import ColumnElement, select, update
from sqlalchemy.ext.asyncio import AsyncConnection

from server.auth.accounts.access_tokens import ACCESS_SECONDS
from server.auth.accounts.clock import Clock, micros
from server.storage.database import Database
from server.storage.schema import sign_ins

# Polls overlap by this much, because a revocation is stamped before it commits, by another node's clock.
OVERLAP_SECONDS = 60
# By then every token of a revoked sign-in has expired, and so has any stream token made with one.
REMEMBERED_SECONDS = 2 * ACCESS_SECONDS


class Revocations:
    """Remembers each ended sign-in until its tokens have expired, so checking a token needs no query."""

    def __init__(self, database: Database, clock: Clock) -> None:
        self.ids: set[str] = set()
        self.listeners: list[Callable[[set[str]], None]] = []
        self._database = database
        self._clock = clock
        self._learned: deque[tuple[float, set[str]]] = deque()
        self._polled_at = clock() - REMEMBERED_SECONDS

    async def record(self, connection: AsyncConnection, *which: ColumnElement[bool]) -> list[str]:
        """Ends sign-ins. Pass the result to `learn` once the transaction has committed."""
        now = micros(self._clock())
        live = update(sign_ins).where(sign_ins.c.revoked_at.is_(None), *which)
        await connection.execute(live.values(revoked_at=now))
        # Asked apart, as SQLite before 3.35 cannot return what an update changed.
        return list(await connection.scalars(select(sign_ins.c.id).filter_by(revoked_at=now).where(*which)))

    async def poll(self) -> None:
        """Learns what other processes have revoked since the last poll that succeeded."""
        now = self._clock()
        recent = sign_ins.c.revoked_at > micros(min(self._polled_at, now) - OVERLAP_SECONDS)
        async with self._database.read(spooled=False) as connection:
            ids = list(await connection.scalars(select(sign_ins.c.id).where(recent)))
        self._polled_at = now
        while self._learned and self._learned[0][0] < now - REMEMBERED_SECONDS:
            self.ids -= self._learned.popleft()[1]
        self.learn(ids)

    def learn(self, sign_in_ids: Iterable[str]) -> None:
        if news := set(sign_in_ids) - self.ids:
            self.ids |= news
            self._learned.append((self._clock(), news))
            for listener in self.listeners:
                listener(set(news))
