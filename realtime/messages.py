"""Messages, encoded once and framed once for each kind of connection."""

import struct
from collections.abc import Callable, Iterable, Iterator
from functools import cache
from typing import Any

import msgspec
from msgspec import Struct

from realtime.compression import LARGE, deflate
from realtime.encoding import paced_encode, paced_join
from worlds.core.pacing import FEW
from worlds.core.projection import EventView

REVOKED = 4003
TOO_SLOW = 4008
STOPPING = 1012
CLOSE_REASONS = {REVOKED: "access ended", TOO_SLOW: "reading too slowly", STOPPING: "server stopping"}

PROGRESS = b"progress"
"""The payload of the pings inside a large message."""
_FINAL, _COMPRESSED, _TEXT, _BINARY, _PING = 0x80, 0x40, 0x1, 0x2, 0x9
_WHOLE_TEXT = _FINAL | _TEXT
_SHORT_HEADER, _HEADER = struct.Struct("!BB").pack, struct.Struct("!BBH").pack
_FRAGMENT_BYTES = 32 * 1024
_PART_BYTES = 128 * 1024
# About 8 seconds at 1 Mbit/s, which is well within a ping's timeout.
_LONGEST_PLAIN_FRAME = 1024 * 1024

encode = msgspec.json.Encoder().encode


class Piece(Struct, gc=False):
    """A stretch of JSON. It is compressed once for each window, however many messages hold it."""

    text: bytes
    _deflated: dict[int, bytes] = {}

    def deflated(self, window_bits: int) -> bytes:
        if window_bits not in self._deflated:
            self._deflated[window_bits] = deflate(self.text, window_bits)
        return self._deflated[window_bits]


class Message(Struct, gc=False):
    name: str
    seq: int | None
    json: bytes
    pieces: list[Piece] | None = None
    """The same JSON, if it shares some of it with other messages."""
    framed: "dict[Framing, bytes] | None" = None
    """The frames of a large message, kept for its next reader."""


Framing = Callable[[Message], bytes]


def message_of(view: EventView | None) -> Message | None:
    if view is None:
        return None
    for views in view.changes.upsert.values():
        if len(views) > FEW:
            return Message(view.event, view.seq, paced_encode(view))
    return Message(view.event, view.seq, encode(view))


def notice(name: str, seq: int | None = None, **fields: Any) -> Message:
    """A message about the stream itself."""
    position = {} if seq is None else {"seq": seq}
    return Message(name, seq, paced_encode({"event": name, **position, **fields}))


@cache
def socket_framing(window_bits: int | None, in_parts: bool) -> Framing:
    """Frames for a WebSocket that agreed on a deflate window, or on none. Like sockets share one function.

    A small message is one plain frame. A large one is compressed once for all sockets that ask alike.
    """

    def framing(message: Message) -> bytes:
        size = len(message.json)
        if size < 126:
            return _SHORT_HEADER(_WHOLE_TEXT, size) + message.json
        if size < LARGE:
            return _HEADER(_WHOLE_TEXT, 126, size) + message.json
        framed = message.framed = message.framed or {}
        if framing not in framed:
            framed[framing] = paced_join(_large_frames(message, window_bits, in_parts))
        return framed[framing]

    return framing


as_text_frame = socket_framing(None, False)


def _large_frames(message: Message, window_bits: int | None, in_parts: bool) -> Iterator[bytes]:
    """Fragments with pings between them: each pong shows progress, however much a proxy has buffered."""
    json = message.json
    if not (window_bits or in_parts) and len(json) < _LONGEST_PLAIN_FRAME:
        yield struct.pack("!BBQ", _WHOLE_TEXT, 127, len(json)) + json
        return
    opcode, unpinged = _BINARY if in_parts else _TEXT, 0
    for payload in _payloads(message, window_bits, in_parts):
        # RFC 7692 leaves off the four bytes that end every flush.
        first, size = (opcode | _COMPRESSED, len(payload) - 4) if window_bits else (opcode, len(payload))
        for start in range(0, size, _FRAGMENT_BYTES):
            end = min(start + _FRAGMENT_BYTES, size)
            yield _frame((0 if start else first) | (_FINAL if end == size else 0), payload[start:end])
            if (unpinged := unpinged + end - start) >= _FRAGMENT_BYTES:
                unpinged = 0
                yield _frame(_FINAL | _PING, PROGRESS)
    if in_parts:
        yield _frame(_FINAL | _BINARY, b"")


def _payloads(message: Message, window_bits: int | None, in_parts: bool) -> Iterable[bytes]:
    """The WebSocket messages that a large message travels as."""
    if not window_bits:
        return _cut(message.json) if in_parts else [message.json]
    pieces = message.pieces or map(Piece, _cut(message.json))
    groups = _in_parts(pieces) if in_parts else [pieces]
    return (paced_join(piece.deflated(window_bits) for piece in group) for group in groups)


def _in_parts(pieces: Iterable[Piece]) -> Iterator[list[Piece]]:
    part, size = list[Piece](), 0
    for whole in pieces:
        for piece in map(Piece, _cut(whole.text)) if len(whole.text) > _PART_BYTES else (whole,):
            if size + len(piece.text) > _PART_BYTES:
                yield part
                part, size = [], 0
            part.append(piece)
            size += len(piece.text)
    yield part


def _cut(data: bytes) -> Iterator[bytes]:
    return (data[start : start + _PART_BYTES] for start in range(0, len(data), _PART_BYTES))


def _frame(first_byte: int, payload: bytes) -> bytes:
    """An unmasked frame of under 64 KiB, as RFC 6455 lays it out."""
    size = len(payload)
    return (_SHORT_HEADER(first_byte, size) if size < 126 else _HEADER(first_byte, 126, size)) + payload


def as_server_sent_event(message: Message) -> bytes:
    position = b"" if message.seq is None else b"id: %d\n" % message.seq
    return b"event: %b\n%bdata: %b\n\n" % (message.name.encode(), position, message.json)


def as_line(message: Message) -> bytes:
    return message.json + b"\n"
