"""Journal rows as history entries."""

import re
from datetime import datetime
from typing import Any

import msgspec
from msgspec import Struct

from server.features.history.search import JournalRow
from server.storage.codec import decode_change, decode_stored
from worlds.admin.history import ChangeRecord, record_of
from worlds.core.ids import WORLD_ID_LENGTH
from worlds.core.paging import from_microseconds
from worlds.core.seats import Actor

_SEQ_IN_ID = re.compile(r"-([1-9][0-9]{0,14})").fullmatch


class HistoryEntry(Struct):
    """`data` is the event's, in full. In a list, `changes` may be fewer than `change_count`."""

    id: str
    world_id: str
    seq: int
    at: datetime
    event: str
    data: dict[str, Any]
    actor: Actor
    request_id: str | None
    ends_command: bool
    change_count: int
    changes: list[ChangeRecord]


def seq_of(entry_id: str) -> int | None:
    found = _SEQ_IN_ID(entry_id[WORLD_ID_LENGTH:])
    return int(found[1]) if found else None


def history_entry(
    world_id: str, row: JournalRow, most_changes: int | None = None, subject: str | None = None
) -> HistoryEntry:
    """If there are more than `most_changes`, those of `subject`, an entity or a kind, are kept first."""
    seq, at, ends_command, body = row
    stored = decode_stored(body)
    kept = stored.changes
    if most_changes is not None and len(kept) > most_changes:
        kept = sorted(kept, key=lambda change: subject not in change[:2])[:most_changes]
    changes = [record_of(decode_change(*change)) for change in kept]
    return HistoryEntry(
        id=f"{world_id}-{seq}",
        world_id=world_id,
        seq=seq,
        at=from_microseconds(at),
        event=stored.event,
        data=msgspec.json.decode(stored.data),
        actor=stored.actor,
        request_id=stored.request_id,
        ends_command=ends_command,
        change_count=len(stored.changes),
        changes=changes,
    )
