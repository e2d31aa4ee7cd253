"""Messages, encoded once and framed once for each kind of connection."""

import struct
from collections.abc import Callable
from typing import Any

import msgspec

from worlds.core.projection import EventView

REVOKED = 4003
TOO_SLOW = 4008
STOPPING = 1012
CLOSE_REASONS = {REVOKED: "access ended", TOO_SLOW: "reading too slowly", STOPPING: "server stopping"}

encode = msgspec.json.Encoder().encode


class Message:
    __slots__ = ("json", "name", "seq")

    def __init__(self, name: str, seq: int | None, json: bytes) -> None:
        self.name = name
        self.seq = seq
        self.json = json


Framing = Callable[[Message], bytes]


def message_of(view: EventView | None) -> Message | None:
    return None if view is None else Message(view.event, view.seq, encode(view))


def notice(name: str, seq: int | None = None, **fields: Any) -> Message:
    """A message about the stream itself."""
    position = {} if seq is None else {"seq": seq}
    return Message(name, seq, encode({"event": name, **position, **fields}))


def as_text_frame(message: Message) -> bytes:
    """One unmasked, final text frame, as RFC 6455 lays it out."""
    size = len(message.json)
    if size < 126:
        return struct.pack("!BB", 0x81, size) + message.json
    if size < 65536:
        return struct.pack("!BBH", 0x81, 126, size) + message.json
    return struct.pack("!BBQ", 0x81, 127, size) + message.json


def as_server_sent_event(message: Message) -> bytes:
    position = b"" if message.seq is None else b"id: %d\n" % message.seq
    return b"event: %b\n%bdata: %b\n\n" % (message.name.encode(), position, message.json)


def as_line(message: Message) -> bytes:
    return message.json + b"\n"
