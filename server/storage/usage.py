"""Measures what each world stores, and keeps the figures in the table `world_usage`.

A row holds the last measurement, and as `unmeasured` the nodes' estimates of what they have written since.
Measuring only reads, so it keeps neither the event loop nor SQLite's writer.
"""

import time
from collections.abc import AsyncIterator, Sequence
from typing import Any, NamedTuple

from sqlalchemy import BigInteger, ColumnElement, Row, Table, bindparam, cast, func, select, update
from sqlalchemy.ext.asyncio import AsyncConnection

from server.storage.database import Database, upsert
from server.storage.schema import (
    backlog,
    entities,
    journal,
    ledger,
    mentions,
    pictures,
    receipts,
    stored_now,
    world_usage,
    worlds,
)

# About what a row takes beside its body, with its entries in indexes.
ROW_BYTES = 150
MENTION_BYTES = 50
# A world is left alone for this many times as long as measuring it took.
REST_FACTOR = 100
# Receipts expire without any command, so even an idle world is measured now and then.
STALE_MICROSECONDS = 24 * 3600 * 1_000_000
ROWS_PER_STEP = 200
PARTS = ("journal", "entities", "indexes", "receipts", "pictures")

_usage = world_usage.c
_WORLD = bindparam("world", type_=worlds.c.id.type)
_LIVING = worlds.join(entities, entities.c.id == worlds.c.id)
_TOTAL = sum((_usage[part] for part in PARTS), _usage.unmeasured + 0)


def _sum(table: Table, size: ColumnElement[Any], *which: ColumnElement[bool]) -> ColumnElement[int]:
    total = select(cast(func.coalesce(func.sum(size), 0), BigInteger))
    total = total.where(table.c.world_id == worlds.c.id, *which)
    return total.correlate(worlds, world_usage).scalar_subquery()


def _bodies(table: Table, *which: ColumnElement[bool]) -> ColumnElement[int]:
    return _sum(table, func.length(table.c.body) + ROW_BYTES, *which)


_LEDGER_TEXT = func.length(func.coalesce(ledger.c.name, "")) + func.length(
    func.coalesce(ledger.c.comment, "")
)
_MENTIONS = select(func.count()).where(mentions.c.world_id == worlds.c.id).correlate(worlds).scalar_subquery()
_IS_HALF_FILED = select(backlog.c.number).where(backlog.c.world == worlds.c.id, backlog.c.is_last).exists()
# One statement, so that it sees one moment. Of the journal it reads only what is new.
_MEASURE = (
    select(
        worlds.c.id,
        # A world's own entity is filed under its owner.
        entities.c.folder,
        worlds.c.seq,
        func.coalesce(_usage.journal, 0) + _bodies(journal, journal.c.seq > func.coalesce(_usage.seq, 0)),
        _bodies(entities),
        _sum(ledger, _LEDGER_TEXT + ROW_BYTES) + _MENTIONS * MENTION_BYTES,
        _bodies(receipts),
        _sum(pictures, pictures.c.size + ROW_BYTES),
        func.coalesce(_usage.unmeasured, 0),
        func.coalesce(_usage.measured_at, 0),
    )
    .select_from(_LIVING.outerjoin(world_usage, _usage.world_id == worlds.c.id))
    .where(worlds.c.id.in_(bindparam("worlds", expanding=True)), ~_IS_HALF_FILED)
)


class Measurement(NamedTuple):
    world_id: str
    owner_id: str
    seq: int
    journal: int
    entities: int
    indexes: int
    """The ledger, and the index of the history."""
    receipts: int
    pictures: int
    estimated: int
    """How much of `unmeasured` it takes the place of."""
    follows: int
    """The `measured_at` of the measurement that it continues."""
    microseconds: int

    @property
    def total(self) -> int:
        return sum(getattr(self, part) for part in PARTS)


async def measure(database: Database, world_id: str) -> Measurement | None:
    """None if there is no such world."""
    async with database.read(world_id=world_id) as connection:
        return next(iter(await _measure(connection, [world_id])), None)


async def measure_as_filed(database: Database, world_ids: Sequence[str]) -> list[Measurement]:
    """Waits for no commit. It misses those in the spool, and leaves out a world that is half filed."""
    async with database.read(spooled=False) as connection:
        return await _measure(connection, world_ids)


async def _measure(connection: AsyncConnection, world_ids: Sequence[str]) -> list[Measurement]:
    started = time.monotonic()
    rows = await connection.execute(_MEASURE, {"worlds": world_ids})
    found = [Measurement._make((*row, 0)) for row in rows]
    per_byte = (time.monotonic() - started) * 1e6 / max(1, sum(each.total for each in found))
    return [each._replace(microseconds=int(per_byte * each.total)) for each in found]


async def due(database: Database, count: int, only: str | None = None) -> Sequence[Row[str, int]]:
    """The worlds to measure, with when each last was: first those that never were, then by their growth."""
    now, measured_at = stored_now(), func.coalesce(_usage.measured_at, 0)
    changed = (_usage.seq != worlds.c.seq) | (_usage.unmeasured != 0)
    query = (
        select(worlds.c.id, measured_at)
        .select_from(_LIVING.outerjoin(world_usage, _usage.world_id == worlds.c.id))
        .order_by(measured_at != 0, _usage.unmeasured.desc())
        .limit(count)
    )
    # Someone is waiting for a single world's figures, so it rests a tenth as long.
    rested = _usage.rests_until <= now if only is None else _usage.rests_until + 9 * measured_at <= 10 * now
    query = query.where((measured_at < now - STALE_MICROSECONDS) | (changed & rested))
    async with database.read() as connection:
        return (await connection.execute(query if only is None else query.where(worlds.c.id == only))).all()


async def save(database: Database, measurements: Sequence[Measurement]) -> None:
    """Leaves out any that another node's measurement, or a compaction, has overtaken."""
    values: dict[str, Any] = {
        name: bindparam(f"new_{name}") for name in ("seq", *PARTS, "measured_at", "rests_until")
    }
    statement = (
        update(world_usage)
        .where(_usage.world_id == bindparam("new_world_id"), _usage.measured_at == bindparam("new_follows"))
        .values(unmeasured=_usage.unmeasured - bindparam("new_estimated"), **values)
    )
    now = stored_now()
    rows = [
        each._asdict() | {"measured_at": now, "rests_until": now + REST_FACTOR * each.microseconds}
        for each in sorted(measurements)
    ]
    if rows:
        async with database.write() as connection:
            await _add(connection, [(each.world_id, 0) for each in measurements])
            await connection.execute(statement, [{f"new_{key}": row[key] for key in row} for row in rows])


async def add_estimates(database: Database, written: Sequence[tuple[str, int]]) -> None:
    """Takes worlds with the bytes written to each. Pass at most `ROWS_PER_STEP`."""
    async with database.write() as connection:
        await _add(connection, written)


async def _add(connection: AsyncConnection, written: Sequence[tuple[str, int]]) -> None:
    # Only for a world that still exists. The lock makes its deletion come wholly before or after.
    living = select(entities.c.id, entities.c.folder, bindparam("size", type_=BigInteger))
    living = living.where(entities.c.id == _WORLD).with_for_update(
        read=True, key_share=True, skip_locked=True
    )
    new = upsert(connection, world_usage).from_select(["world_id", "owner_id", "unmeasured"], living)
    statement = new.on_conflict_do_update(
        index_elements=[_usage.world_id], set_={"unmeasured": _usage.unmeasured + new.excluded.unmeasured}
    )
    # In one order, so that two nodes cannot wait for each other.
    await connection.execute(statement, [{"world": key, "size": size} for key, size in sorted(written)])


async def start_over(connection: AsyncConnection, world_id: str) -> None:
    """For a world whose old journal rows have changed. Until it is measured, it counts as it did."""
    again = {"seq": 0, "journal": 0, "unmeasured": _usage.unmeasured + _usage.journal, "rests_until": 0}
    await connection.execute(
        update(world_usage).filter_by(world_id=world_id).values(measured_at=stored_now(), **again)
    )


async def totals(database: Database) -> AsyncIterator[Sequence[Row[str, str, int]]]:
    """Each world with its owner and its bytes, a few at a time."""
    query = (
        select(_usage.world_id, _usage.owner_id, _TOTAL).order_by(_usage.world_id).limit(5 * ROWS_PER_STEP)
    )
    after = ""
    while True:
        async with database.read() as connection:
            rows = (await connection.execute(query.where(_usage.world_id > after))).all()
        yield rows
        if len(rows) < 5 * ROWS_PER_STEP:
            return
        after = rows[-1].world_id


async def stored(database: Database, world_id: str) -> dict[str, int]:
    """A world's `PARTS` as they were last measured."""
    query = select(*(_usage[part] for part in PARTS)).filter_by(world_id=world_id)
    async with database.read() as connection:
        row = (await connection.execute(query)).first()
    return dict(zip(PARTS, row or [0] * len(PARTS), strict=True))
