"""Lets a busy SQLite server commit a batch as one appended row, and file many batches at once later.

Filing a transfer changes a page in each of several indexes, and SQLite writes and syncs whole pages. A
thousand transfers share most of those pages, so filing them together costs far less. The appended row is
as durable as any other.

The other tables are always whole as of some commit. `Database` has the spool settled before anyone uses
them, and opening a database settles what a crash left. A row holds its statements in full, so any release
can settle it before it migrates.
"""

from collections.abc import Iterable, Sequence
from typing import Any

import msgspec

from server.storage.sqlite_statements import Execute, run
from server.storage.writes import Delete, Insert

_encode = msgspec.msgpack.Encoder().encode
_decode = msgspec.msgpack.Decoder(list[tuple[Insert | None, Delete | None]]).decode


def pack(statements: Iterable[Insert | Delete]) -> bytes:
    return _encode([(each, None) if isinstance(each, Insert) else (None, each) for each in statements])


def append(execute: Execute, packed: bytes) -> None:
    execute("INSERT INTO spool (body) VALUES (?)", (packed,))


def holds_any(execute: Execute) -> bool:
    exists = list(execute("SELECT 1 FROM sqlite_master WHERE name = 'spool'", ()))
    return bool(exists and list(execute("SELECT 1 FROM spool LIMIT 1", ())))


def settle(execute: Execute) -> None:
    """Files all that is spooled, in order. Call it inside a write transaction."""
    rows: Sequence[Any] = list(execute("SELECT body FROM spool ORDER BY number", ()))
    for (packed,) in rows:
        run(execute, [each for pair in _decode(packed) for each in pair if each is not None])
    if rows:
        execute("DELETE FROM spool", ())
