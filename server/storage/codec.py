"""Entities and journal entries as stored JSON."""

from collections.abc import Callable, Iterator
from itertools import chain
from typing import Any

import msgspec
from msgspec import Raw, Struct

from server.storage.packing import pack_parts, pack_whole, unpack_parts
from worlds.core.entities import Change, Entity
from worlds.core.events import EVENT_NAMES, Entry, Event
from worlds.core.pacing import BYTES_PER_STEP, counted, paced_list, spend
from worlds.core.paging import from_microseconds
from worlds.core.seats import Actor
from worlds.registry import EVENT_TYPES, KINDS

encode = msgspec.json.Encoder().encode
CHANGES_PER_PART = 200
StoredChange = tuple[str, str, Raw, Raw]


class StoredEntry(Struct, gc=False):
    """The first part of a journal row's body. Each change is [kind, id, before, after].

    Any further part is a list of more changes, so that no entry has to be decoded in one step.
    """

    event: str
    data: Raw
    actor: Actor
    request_id: str | None
    changes: list[StoredChange]
    more_changes: int = 0


_decode_first_part = msgspec.json.Decoder(StoredEntry).decode
_decode_changes = msgspec.json.Decoder(list[StoredChange]).decode
_ENTITY_DECODERS: dict[str, Callable[[bytes | Raw], Entity]] = {
    name: msgspec.json.Decoder(kind.type | None).decode for name, kind in KINDS.items()
}


def decode_entity(kind: str, body: bytes | Raw) -> Entity:
    return _ENTITY_DECODERS[kind](body)


def decode_change(kind: str, entity_id: str, before: Raw, after: Raw) -> Change[Entity]:
    spend((len(before) + len(after)) // BYTES_PER_STEP)
    return Change(KINDS[kind], entity_id, decode_entity(kind, before), decode_entity(kind, after))


class _FirstPart(Struct, gc=False, omit_defaults=True):
    """What is read back as a `StoredEntry`."""

    event: str
    data: Event
    actor: Actor
    request_id: str | None
    changes: list[tuple[str, str, Entity | None, Entity | None]]
    more_changes: int = 0


def encode_entry(entry: Entry) -> bytes:
    changes, event = entry.changes, entry.event
    first = _FirstPart(EVENT_NAMES[type(event)], event, entry.actor, entry.request_id, _stored(changes, 0))
    if len(changes) <= CHANGES_PER_PART:
        return pack_whole(encode(first))
    first.more_changes = len(changes) - CHANGES_PER_PART
    return pack_parts(chain((encode(first),), _further_parts(changes)))


def _further_parts(changes: list[Change[Any]]) -> Iterator[bytes]:
    for start in range(CHANGES_PER_PART, len(changes), CHANGES_PER_PART):
        yield encode(_stored(changes, start))


def _stored(changes: list[Change[Any]], start: int) -> list[tuple[str, str, Entity | None, Entity | None]]:
    stored = []
    for change in changes[start : start + CHANGES_PER_PART]:
        stored.append((change.kind.name, change.id, change.before, change.after))
    return stored


def decode_stored(body: bytes) -> tuple[StoredEntry, Iterator[StoredChange]]:
    """An entry's first part, and all its changes, which are decoded only as far as they are read."""
    parts = unpack_parts(body)
    stored = _decode_first_part(next(parts, b""))
    return stored, chain(stored.changes, chain.from_iterable(map(_decode_changes, parts)))


def decode_entry(seq: int, at: int, ends_command: bool, body: bytes) -> Entry:
    stored, stored_changes = decode_stored(body)
    changes = paced_list([decode_change(*change) for change in counted(stored_changes)])
    event = msgspec.json.decode(stored.data, type=EVENT_TYPES[stored.event])
    return Entry(seq, from_microseconds(at), event, stored.actor, stored.request_id, changes, ends_command)
