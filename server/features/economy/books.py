"""Reads one character's ledger."""

import asyncio
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, get_args

import msgspec
from sqlalchemy import BigInteger, ColumnElement, func, literal, literal_column, select, tuple_
from sqlalchemy.ext.asyncio import AsyncConnection

from server.storage.database import Database, StorageUnavailable, upsert
from server.storage.schema import daily_totals, entities, ledger
from worlds.core.ids import world_of
from worlds.core.paging import Page, Paging, bad_cursor
from worlds.economy.ledger.holdings import Account, Asset
from worlds.economy.ledger.posting import LedgerRow

ROWS_PER_TURN = 1_000
DAY = 86_400_000_000
ASSETS: tuple[Asset, ...] = get_args(Asset)
ORDER = (ledger.c.at, ledger.c.seq, ledger.c.line)
Totals = dict[Account, int]

_decode_totals = msgspec.json.Decoder(list[tuple[Account, int]]).decode


def read_totals(body: bytes) -> Totals:
    return dict(_decode_totals(body))


@dataclass(frozen=True)
class Book:
    """The rows of one character that `reader`, the GM or its player, may read."""

    character_id: str
    reader: int

    def _rows(self, assets: Sequence[Asset]) -> list[ColumnElement[bool]]:
        return [
            ledger.c.world_id == world_of(self.character_id),
            ledger.c.character_id == self.character_id,
            ledger.c.asset.in_(assets),
            ledger.c.readers.bitwise_and(self.reader) != 0,
        ]

    @property
    def key(self) -> dict[str, Any]:
        return {
            "world_id": world_of(self.character_id),
            "character_id": self.character_id,
            "reader": self.reader,
        }

    async def page(
        self, database: Database, assets: Sequence[Asset], paging: Paging, **equal_to: str | None
    ) -> Page[LedgerRow]:
        """Newest first. A filter of None lets everything through."""
        query = select(*(ledger.c[name] for name in LedgerRow._fields)).limit(paging.limit + 1)
        query = query.filter_by(**{name: value for name, value in equal_to.items() if value is not None})
        query = query.order_by(*(column.desc() for column in ORDER))
        if paging.cursor:
            query = query.where(
                tuple_(*ORDER) < tuple_(*(literal(n, BigInteger) for n in _read(paging.cursor)))
            )
        rows: list[LedgerRow] = []
        async with database.read(consistent=True) as connection:
            # One asset at a time, as the key is in order only within one.
            for asset in assets:
                rows += map(LedgerRow._make, await connection.execute(query.where(*self._rows([asset]))))
        rows.sort(key=lambda row: (row.at, row.seq, row.line), reverse=True)
        if len(rows) <= paging.limit:
            return Page(rows, None)
        last = rows[paging.limit - 1]
        return Page(rows[: paging.limit], f"{last.at}.{last.seq}.{last.line}")

    async def days(self, connection: AsyncConnection, after: int, up_to: int) -> list[tuple[int, Totals]]:
        """For each UTC day with rows in that span, the time of its last row and the sums of its rows."""
        day = ledger.c.at.op("/")(literal_column(str(DAY)))
        account = [ledger.c[name] for name in Account._fields]
        query = (
            select(day, func.max(ledger.c.at), func.sum(ledger.c.quantity_change), *account)
            .where(*self._rows(ASSETS), ledger.c.at > after, ledger.c.at <= up_to)
            .group_by(day, *account)
            .order_by(day)
        )
        latest: dict[int, int] = {}
        sums: defaultdict[int, dict[Account, int]] = defaultdict(dict)
        for rows in (await connection.execute(query)).partitions(ROWS_PER_TURN):
            for number, at, change, *fields in rows:
                latest[number] = max(at, latest.get(number, at))
                sums[number][Account(*fields)] = int(change)
            await asyncio.sleep(0)
        return [(at, sums[number]) for number, at in latest.items()]

    async def totals_at(self, database: Database, time: int, now: int) -> Totals:
        """Sums only the rows since the last stored total, and stores one for each earlier day among them.

        A total ends at a committed row, and whatever any node commits after that has a later time. So it
        is never out of date, and two nodes that work it out at once store the same.
        """
        latest = select(daily_totals.c.through, daily_totals.c.body).filter_by(**self.key)
        latest = latest.where(daily_totals.c.through <= time).order_by(daily_totals.c.through.desc()).limit(1)
        async with database.read() as connection:
            stored = (await connection.execute(latest)).first()
            days = await self.days(connection, stored.through if stored else -1, time)
        totals = Counter(read_totals(stored.body) if stored else {})
        new = []
        for through, sums in days:
            # A character may have many thousands of kinds of things, on each of many days.
            await asyncio.sleep(0)
            totals.update(sums)
            if through // DAY < min(time, now) // DAY:
                body = msgspec.json.encode([pair for pair in totals.items() if pair[1]])
                new.append({**self.key, "through": through, "body": body})
        if new:
            # The answer does not depend on it, so a full disk need not fail a read.
            with suppress(StorageUnavailable):
                await self._store(database, new)
        return {account: total for account, total in totals.items() if total}

    async def _store(self, database: Database, totals: list[dict[str, Any]]) -> None:
        world = select(entities.c.id).filter_by(id=world_of(self.character_id))
        async with database.write() as connection:
            # Holding the world's row keeps its deletion from leaving these behind.
            if await connection.scalar(world.with_for_update(read=True, key_share=True)):
                await connection.execute(upsert(connection, daily_totals).on_conflict_do_nothing(), totals)


def _read(cursor: str) -> list[int]:
    parts = cursor.split(".")
    if len(parts) != len(ORDER) or not all(
        part.isascii() and part.isdigit() and len(part) < 19 for part in parts
    ):
        raise bad_cursor()
    return [int(part) for part in parts]
