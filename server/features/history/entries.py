"""Journal rows as history entries."""

import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from itertools import chain, islice
from typing import Any

import msgspec
from msgspec import Struct

from server.features.history.search import JournalRow
from server.storage.codec import StoredChange, decode_change, decode_stored
from server.storage.packing import unpacked_size
from worlds.admin.history import ChangeRecord, record_of
from worlds.core.ids import WORLD_ID_LENGTH
from worlds.core.paging import PAGE_BYTES, from_microseconds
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
    """Past `most_changes` or a page of bytes, those of `subject`, an entity or a kind, are kept first."""
    seq, at, ends_command, body = row
    stored, kept = decode_stored(body)
    count = len(stored.changes) + stored.more_changes
    if most_changes is not None and (count > most_changes or unpacked_size(body, len(body)) > PAGE_BYTES):
        if subject is not None:
            others = (each for each in decode_stored(body)[1] if subject not in each[:2])
            kept = chain((each for each in kept if subject in each[:2]), others)
        kept = _within_a_page(islice(kept, most_changes))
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
        change_count=count,
        changes=changes,
    )


def _within_a_page(changes: Iterable[StoredChange]) -> Iterator[StoredChange]:
    size = 0
    for change in changes:
        if size > PAGE_BYTES:
            return
        size += len(change[2]) + len(change[3])
        yield change
