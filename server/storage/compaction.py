"""Makes a database smaller: drops old history, packs what release 1.0.0 stored plain, and frees pages.

Each step is a transaction that leaves the database whole, so the work may be stopped at any moment.
"""

import time
from dataclasses import dataclass
from datetime import datetime
from hashlib import blake2b

import msgspec
from sqlalchemy import Integer, LargeBinary, Table, bindparam, delete, func, insert, select, tuple_, update
from sqlalchemy.ext.asyncio import AsyncConnection

from server.settings import StartupError
from server.storage import schema, usage
from server.storage.codec import CHANGES_PER_PART, decode_stored, encode
from server.storage.database import Database
from server.storage.histories import SEEN_SECONDS
from server.storage.journal import Cut, Journal
from server.storage.packing import PACKED, pack, pack_parts
from server.storage.progress import Progress, unreported
from server.storage.schema import entities, history_cuts, journal, mentions, receipts, worlds
from server.storage.schema import webhook_deliveries as deliveries
from worlds.core.entities import Entity
from worlds.core.paging import MICROSECOND, to_microseconds

ROWS_PER_STEP = 500
BYTES_PER_STEP = 4 * 1024 * 1024
VACUUM_SECONDS = 24 * 3600

_encode_sorted = msgspec.json.Encoder(order="sorted").encode


def checksum(entity: Entity | None) -> int:
    """Those of all a world's entities are combined by XOR, so a change can be added without the others."""
    return 0 if entity is None else int.from_bytes(blake2b(_encode_sorted(entity), digest_size=7).digest())


@dataclass
class Pruned:
    events: int = 0
    held_back: int = 0
    """The worlds that keep some old events, because a webhook has yet to get them."""


async def prune_history(database: Database, before: datetime, progress: Progress = unreported) -> Pruned:
    """Drops the whole commands before that time from each world's journal. Ledgers keep all their rows."""
    reader, pruned, spans = Journal(database), Pruned(), []
    async with database.read() as connection:
        living = select(worlds.c.id, worlds.c.seq).join(entities, entities.c.id == worlds.c.id)
        heads = (await connection.execute(living)).all()
    for world_id, head in heads:
        last = await reader.last_seq_at(world_id, before - MICROSECOND, head)
        delivered = await _least_delivered(database, world_id)
        if delivered is not None and delivered < last:
            last = delivered
            pruned.held_back += 1
        cut, end = await reader.cut(world_id), await reader.end_of_command(world_id, last)
        if end is not None and end[0] > cut.seq:
            spans.append((world_id, cut, end[0]))
    total = sum(end - cut.seq for _, cut, end in spans)
    for world_id, cut, end_seq in spans:
        folded, subjects = cut.checksum, set[str]()
        async for entries in reader.pages(world_id, cut.seq, end_seq):
            for entry in entries:
                for change in entry.changes:
                    folded ^= checksum(change.before) ^ checksum(change.after)
                    subjects |= {change.id, change.kind.name}
                is_enough = max(entry.seq - cut.seq, len(subjects)) >= ROWS_PER_STEP or entry.seq == end_seq
                if entry.ends_command and is_enough:
                    later = Cut(entry.seq, to_microseconds(entry.at), folded)
                    async with database.write() as connection:
                        pruned.events += await _move_cut(connection, world_id, cut, later, subjects)
                    cut, subjects = later, set()
                    progress(pruned.events, total)
    return pruned


async def _least_delivered(database: Database, world_id: str) -> int | None:
    query = select(func.min(deliveries.c.delivered_seq)).join(
        entities, entities.c.id == deliveries.c.webhook_id
    )
    async with database.read() as connection:
        least: int | None = await connection.scalar(
            query.where(deliveries.c.world_id == world_id, ~deliveries.c.disabled)
        )
    return least


async def _move_cut(
    connection: AsyncConnection, world_id: str, old: Cut, new: Cut, subjects: set[str]
) -> int:
    """Returns how many entries it dropped."""
    # Every writer takes this lock, so the world's deletion cannot come between.
    await connection.execute(select(worlds.c.id).filter_by(id=world_id).with_for_update())
    if not await connection.scalar(select(entities.c.id).filter_by(id=world_id)):
        return 0
    dropped = await connection.execute(
        delete(journal).filter_by(world_id=world_id).where(journal.c.seq <= new.seq)
    )
    if dropped.rowcount != new.seq - old.seq:
        raise StartupError(
            f"The history of world {world_id} has a gap, or another compaction is at work on it."
        )
    if subjects:
        of_subject = delete(mentions).filter_by(world_id=world_id, subject=bindparam("wanted"))
        await connection.execute(
            of_subject.where(mentions.c.seq <= new.seq), [{"wanted": each} for each in subjects]
        )
    is_gone = schema.actor_blocks.c.block < (new.seq + 1) // schema.ENTRIES_PER_BLOCK
    await connection.execute(delete(schema.actor_blocks).filter_by(world_id=world_id).where(is_gone))
    await connection.execute(delete(history_cuts).filter_by(world_id=world_id))
    await connection.execute(insert(history_cuts), {"world_id": world_id, **new._asdict()})
    # Only a webhook that has been given up on can be this far behind. If it is retried, it starts at the cut.
    behind = update(deliveries).filter_by(world_id=world_id).where(deliveries.c.delivered_seq < new.seq)
    await connection.execute(behind.values(delivered_seq=new.seq))
    await usage.start_over(connection, world_id)
    return dropped.rowcount


async def repack(database: Database, table: Table, progress: Progress = unreported) -> int:
    """Packs the plain bodies of `journal` or `receipts`, and returns how many there were."""
    key = list(table.primary_key)
    is_plain = func.substr(table.c.body, 1, 1, type_=LargeBinary) != PACKED
    sizes = select(func.length(table.c.body, type_=Integer), *key).where(is_plain).order_by(*key)
    rewrite = update(table).where(*(column == bindparam(f"key_{column.name}") for column in key))
    async with database.read() as connection:
        total = await connection.scalar(select(func.count()).select_from(table).where(is_plain)) or 0
    done, rest = 0, sizes
    while done < total:
        async with database.read() as connection:
            room, last = BYTES_PER_STEP, None
            for size, *values in await connection.execute(rest.limit(ROWS_PER_STEP)):
                if room > 0:
                    room, last = room - size, tuple(values)
            if last is None:
                break
            step = rest.where(tuple_(*key) <= last).with_only_columns(table)
            rows = (await connection.execute(step)).mappings().all()
        packed = [
            {f"key_{column.name}": row[column.name] for column in key}
            | {"body": pack(row["body"]) if table is receipts else _packed_entry(row["body"])}
            for row in rows
        ]
        async with database.write() as connection:
            if packed:
                await connection.execute(rewrite, packed)
            for world_id in sorted({row["world_id"] for row in rows} - {None}):
                await usage.start_over(connection, world_id)
        done, rest = done + len(rows), sizes.where(tuple_(*key) > last)
        progress(done, total)
    return done


def _packed_entry(body: bytes) -> bytes:
    """In parts, as a new entry would be. Its changes keep their bytes."""
    try:
        stored, _ = decode_stored(body)
    except (msgspec.DecodeError, UnicodeError):
        raise StartupError("An entry of the history cannot be read. Run `worldkeep check`.") from None
    stored.changes, rest = stored.changes[:CHANGES_PER_PART], stored.changes[CHANGES_PER_PART:]
    if not rest:
        return pack_parts([body])
    stored.more_changes = len(rest)
    parts = (rest[start : start + CHANGES_PER_PART] for start in range(0, len(rest), CHANGES_PER_PART))
    return pack_parts([encode(stored), *map(encode, parts)])


async def free_pages(database: Database) -> bool:
    """Gives free space back to the disk. False if it only became reusable, because nodes are running.

    On SQLite the caller must be the sole server.
    """
    async with database.read() as connection:
        if not database.is_shared:
            # The database is rebuilt in a temporary one, which must not be in memory.
            for statement in ("PRAGMA temp_store=FILE", "VACUUM", "PRAGMA wal_checkpoint(TRUNCATE)"):
                await connection.exec_driver_sql(statement)
            return True
        seen_at = await connection.scalar(select(func.max(schema.histories.c.seen_at))) or 0
        is_idle = seen_at / 1e6 < time.time() - 5 * SEEN_SECONDS
        # Under another name, this is not taken for a stalled writer.
        await connection.exec_driver_sql("SET application_name = 'worldkeep compaction'")
        driver = (await connection.get_raw_connection()).driver_connection
        assert driver is not None
        for name in schema.metadata.tables:
            statement = f'VACUUM ({"FULL, " if is_idle else ""}ANALYZE) "{name}"'
            await driver.execute(statement, timeout=VACUUM_SECONDS)
        return is_idle


async def size_on_disk(database: Database) -> int:
    if database.path is not None:
        files = database.path, database.path.with_name(f"{database.path.name}-wal")
        return sum(each.stat().st_size for each in files if each.exists())
    async with database.read() as connection:
        return int(await connection.scalar(select(func.pg_database_size(func.current_database()))) or 0)
