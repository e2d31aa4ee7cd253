"""Entities and journal entries as stored JSON."""

from functools import cache
from typing import Any

import msgspec
from msgspec import Raw, Struct

from worlds.core.entities import Change, Entity
from worlds.core.events import Entry
from worlds.core.paging import from_microseconds
from worlds.core.seats import Actor
from worlds.rulebook import EVENT_TYPES, KINDS

encode = msgspec.json.Encoder().encode


class StoredEntry(Struct, gc=False):
    """A journal row's body. Each change is [kind, id, before, after]."""

    event: str
    data: Raw
    actor: Actor
    request_id: str | None
    changes: list[tuple[str, str, Raw, Raw]]


@cache
def _decoder(of: Any) -> msgspec.json.Decoder[Any]:
    return msgspec.json.Decoder(of | None)


def decode_entity(kind: str, body: bytes | Raw) -> Entity:
    entity: Entity = _decoder(KINDS[kind].type).decode(body)
    return entity


def encode_entry(entry: Entry) -> bytes:
    changes = [(change.kind.name, change.id, change.before, change.after) for change in entry.changes]
    return encode(
        {
            "event": entry.name,
            "data": entry.event,
            "actor": entry.actor,
            "request_id": entry.request_id,
            "changes": changes,
        }
    )


def decode_entry(seq: int, at: int, ends_command: bool, body: bytes) -> Entry:
    stored: StoredEntry = _decoder(StoredEntry).decode(body)
    changes = [
        Change(KINDS[kind], entity_id, decode_entity(kind, before), decode_entity(kind, after))
        for kind, entity_id, before, after in stored.changes
    ]
    event = _decoder(EVENT_TYPES[stored.event]).decode(stored.data)
    return Entry(seq, from_microseconds(at), event, stored.actor, stored.request_id, changes, ends_command)
