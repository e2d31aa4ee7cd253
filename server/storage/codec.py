"""Entities and journal entries as stored JSON."""

from collections.abc import Callable

import msgspec
from msgspec import Raw, Struct

from worlds.core.entities import Change, Entity
from worlds.core.events import Entry
from worlds.core.paging import from_microseconds
from worlds.core.seats import Actor
from worlds.registry import EVENT_TYPES, KINDS

encode = msgspec.json.Encoder().encode


class StoredEntry(Struct, gc=False):
    """A journal row's body. Each change is [kind, id, before, after]."""

    event: str
    data: Raw
    actor: Actor
    request_id: str | None
    changes: list[tuple[str, str, Raw, Raw]]


decode_stored = msgspec.json.Decoder(StoredEntry).decode
_ENTITY_DECODERS: dict[str, Callable[[bytes | Raw], Entity]] = {
    name: msgspec.json.Decoder(kind.type | None).decode for name, kind in KINDS.items()
}


def decode_entity(kind: str, body: bytes | Raw) -> Entity:
    return _ENTITY_DECODERS[kind](body)


def decode_change(kind: str, entity_id: str, before: Raw, after: Raw) -> Change[Entity]:
    return Change(KINDS[kind], entity_id, decode_entity(kind, before), decode_entity(kind, after))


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
    stored = decode_stored(body)
    changes = [decode_change(*change) for change in stored.changes]
    event = msgspec.json.decode(stored.data, type=EVENT_TYPES[stored.event])
    return Entry(seq, from_microseconds(at), event, stored.actor, stored.request_id, changes, ends_command)
