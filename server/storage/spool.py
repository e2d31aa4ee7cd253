"""Commits that are on disk but not yet in the tables, which keep a SQLite server's writer free.

**The spool** lets a busy server commit a batch as one appended row, and file many batches at once later.
Filing a transfer changes a page in each of several indexes, and SQLite writes and syncs whole pages. A
thousand transfers share most of those pages, so filing them together costs far less.

**The backlog** takes one world's large commit in pieces, each in a short transaction of its own. The row
marked `is_last` makes the commit count. The pieces are then filed one by one, and other worlds commit in
between. Without that row they count for nothing, and are dropped.

`Database` has both settled before anyone uses the tables, and opening a database settles what a crash left.
A row holds its statements in full, so any later release can settle it before it migrates.
"""

import time
from collections.abc import Iterable, Iterator

import msgspec

from server.storage.sqlite_statements import Execute, primary_key, run
from server.storage.writes import Delete, Insert

# How long the backlog may keep the writer at a time.
FILING_SECONDS = 0.02
# Freed pages are overwritten only at the commit, so the clock does not show what they cost.
PAGES_FREED_AT_ONCE = 1_024
MOST_ROWS_DELETED_AT_ONCE = 2_048

_encode = msgspec.msgpack.Encoder().encode
_decode = msgspec.msgpack.Decoder(list[tuple[Insert | None, Delete | None]]).decode
_decode_insert = msgspec.msgpack.Decoder(tuple[Insert, None]).decode


def pack(statements: Iterable[Insert | Delete]) -> bytes:
    return join(map(pack_one, statements))


def pack_one(statement: Insert | Delete) -> bytes:
    return _encode((statement, None) if isinstance(statement, Insert) else (None, statement))


def join(parts: Iterable[bytes]) -> bytes:
    return _encode(list(map(msgspec.Raw, parts)))


def unpack_insert(part: bytes) -> Insert:
    return _decode_insert(part)[0]


def unpack(packed: bytes) -> list[Insert | Delete]:
    return [each for pair in _decode(packed) for each in pair if each is not None]


def append(execute: Execute, packed: bytes) -> None:
    execute("INSERT INTO spool (body) VALUES (?)", (packed,))


def append_piece(execute: Execute, world_id: str, packed: bytes, *, is_last: bool) -> None:
    execute("INSERT INTO backlog (world, is_last, body) VALUES (?, ?, ?)", (world_id, is_last, packed))


def drop_unfinished(execute: Execute, world_id: str | None = None) -> None:
    """Drops the pieces of commits that were never finished: one world's, or all."""
    finished = "SELECT world FROM backlog WHERE is_last"
    execute(
        f"DELETE FROM backlog WHERE world = coalesce(?, world) AND world NOT IN ({finished})", (world_id,)
    )


def unfiled_rows(execute: Execute) -> list[tuple[str, int]]:
    """The table and number of each row that holds committed statements, in the order of filing."""
    tables = {
        name for (name,) in execute("SELECT name FROM sqlite_master WHERE name IN ('spool', 'backlog')", ())
    }
    queries = {
        # The spool is settled before a world enters the backlog, and takes nothing of it until it is out.
        "backlog": "SELECT number FROM backlog WHERE world IN (SELECT world FROM backlog WHERE is_last)",
        "spool": "SELECT number FROM spool",
    }
    return [
        (table, number)
        for table, query in queries.items()
        if table in tables
        for number in sorted(number for (number,) in execute(query, ()))
    ]


def body_of(execute: Execute, table: str, number: int) -> bytes:
    ((body,),) = execute(f"SELECT body FROM {table} WHERE number = ?", (number,))
    assert isinstance(body, bytes)
    return body


def unfiled(execute: Execute) -> Iterator[Insert | Delete]:
    for table, number in unfiled_rows(execute):
        yield from unpack(body_of(execute, table, number))


def settle(execute: Execute, *, backlog_too: bool = False) -> None:
    """Files all that is spooled, in order. Call it inside a write transaction."""
    for table, number in unfiled_rows(execute):
        if backlog_too or table == "spool":
            run(execute, unpack(body_of(execute, table, number)))
            execute(f"DELETE FROM {table} WHERE number = ?", (number,))


def in_backlog(execute: Execute, world_id: str) -> bool:
    return bool(list(execute("SELECT 1 FROM backlog WHERE world = ? AND is_last", (world_id,))))


def file_some(execute: Execute, world_id: str) -> bool:
    """Files a world's next pieces for about `FILING_SECONDS`. False once none is left."""
    deadline = time.monotonic() + FILING_SECONDS
    next_piece = "SELECT number, body FROM backlog WHERE world = ? ORDER BY is_last, number LIMIT 1"
    while time.monotonic() < deadline:
        if not in_backlog(execute, world_id):
            return False
        ((number, packed),) = execute(next_piece, (world_id,))
        for statement in unpack(packed):
            if isinstance(statement, Insert) or statement.column != "world_id":
                run(execute, [statement])
            elif not _delete_some(execute, statement, deadline):
                return True
        execute("DELETE FROM backlog WHERE number = ?", (number,))
    return True


def _delete_some(execute: Execute, statement: Delete, deadline: float) -> bool:
    """A deleted world may have any number of rows. True once they are all gone."""
    table, key = statement.table, ", ".join(primary_key(execute, statement.table))
    some = f"SELECT {key} FROM {table} WHERE world_id = ? LIMIT ?"
    enough = _free_pages(execute) + PAGES_FREED_AT_ONCE
    for world_id in statement.keys:
        count = 1
        while list(execute(some, (world_id, 1))):
            if (started := time.monotonic()) > deadline or _free_pages(execute) >= enough:
                return False
            execute(f"DELETE FROM {table} WHERE ({key}) IN ({some})", (world_id, count))
            # Rows differ in size a millionfold, so more are taken only while that stays quick.
            if time.monotonic() - started < 0.01:
                count = min(2 * count, MOST_ROWS_DELETED_AT_ONCE)
    return True


def _free_pages(execute: Execute) -> int:
    ((count,),) = execute("PRAGMA freelist_count", ())
    assert isinstance(count, int)
    return count
