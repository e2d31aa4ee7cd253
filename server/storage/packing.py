"""Compresses the bodies of journal entries and receipts.

A packed body is the byte 1, its unpacked size in five bytes, and one or more parts. Each part is its length
in four bytes and a Zstandard frame. Release 1.0.0 stored plain JSON, which begins with another byte and reads
as one part.
"""

import struct
import threading
from collections.abc import Iterable, Iterator

import zstandard

from worlds.core.pacing import BYTES_PER_STEP, FEW, spend

PACKED = b"\x01"
HEADER_BYTES = 6
_ONE_PART_HEADER = struct.Struct("!cxII").pack
PART_BYTES = 1024 * 1024
SMALL_BYTES = FEW * BYTES_PER_STEP
# What most bodies are made of, so that even a small one shrinks. Stored bodies need exactly these bytes to
# be read: never change them. Another dictionary would need another first byte.
_DICTIONARY = (
    b'{"error":"not_found","message":" is no longer there.","details":{"item_id":"},"correlation_id":"'
    b'{"event":"chat.message_posted","data":{"chat_id":"","content":"","author_name":"","author_user_id":"'
    b'","hearer_ids":["],"roll":null,"gm_only":false,"edited_at":null,"edited_by_gm":false,"deleted":false,'
    b'["character","sheet_id":"","type":"PC","user_id":"","current_place_id":"["sheet","purse":"attributes":{'
    b'"container":{"is_open":true,"locked":false,"capacity":null},"remove":{"items":["'
    b'{"type":"item","id":"{"type":"character_bag","id":"","slot":"item_key":"","description":"'
    b'{"seq":1,"item_id":"","moved_item_id":"","quantity":1,"from":{"type":"character_hand","id":"'
    b'","character_id":"","hand":"right"},"to":{"type":"place","id":""},"changes":{"upsert":{"items":[{"id":"'
    b'","world_id":"","name":"","type":"","holder":{"type":"character_hand","id":"'
    b'"},"description":null,"metadata":{},"capacities":[],"visibility":10,"avatar_url":null,"fixed":false,'
    b'"container":null,"item_key":null,"quantity":1,"collection":null,"quality_level":null,"created_at":"20'
    b'Z","updated_at":"20Z"}]}}}'
    b'{"event":"item.transferred","data":{"item_id":"","moved_item_id":"","name":"","quantity":1,'
    b'"from":{"type":"place","id":""},"to":{"type":"character_hand","id":""},"actor_id":"'
    b'"},"actor":{"type":"user","id":"","name":""},"request_id":"","changes":[["item","'
    b'",{"id":"","created_at":"20Z","name":"","holder":{"type":"place","id":""},"updated_at":"20Z"}]]}'
)
UNPACKING_FAILURES = (zstandard.ZstdError,)


class _Codec(threading.local):
    """Zstandard's contexts are not safe to share between threads."""

    def __init__(self) -> None:
        dictionary = zstandard.ZstdCompressionDict(_DICTIONARY, zstandard.DICT_TYPE_RAWCONTENT)
        # Ids and times make long matches, so looking only for those is quicker and packs tighter.
        search = zstandard.ZstdCompressionParameters.from_level(-1, dict_size=len(_DICTIONARY), min_match=7)
        dictionary.precompute_compress(compression_params=search)
        self.compress = zstandard.ZstdCompressor(dict_data=dictionary).compress
        self.decompress = zstandard.ZstdDecompressor(dict_data=dictionary).decompress


_codec = _Codec()


def pack_parts(parts: Iterable[bytes]) -> bytes:
    frames: list[bytes] = []
    size = 0
    for part in parts:
        frame = _codec.compress(part)
        frames += len(frame).to_bytes(4), frame
        size += len(part)
        spend(len(part) // BYTES_PER_STEP)
    return b"".join((PACKED, size.to_bytes(5), *frames))


def pack(body: bytes) -> bytes:
    if len(body) > SMALL_BYTES:
        return pack_parts(body[start : start + PART_BYTES] for start in range(0, len(body), PART_BYTES))
    return pack_whole(body)


def pack_whole(body: bytes) -> bytes:
    """In one part, however large."""
    if len(body) > SMALL_BYTES:
        return pack_parts((body,))
    frame = _codec.compress(body)
    return _ONE_PART_HEADER(PACKED, len(body), len(frame)) + frame


def unpack_parts(body: bytes) -> Iterator[bytes]:
    if body[:1] != PACKED:
        yield body
        return
    start = HEADER_BYTES
    while start < len(body):
        end = start + 4 + int.from_bytes(body[start : start + 4])
        part = _codec.decompress(body[start + 4 : end])
        spend(len(part) // BYTES_PER_STEP)
        yield part
        start = end


def unpack(body: bytes) -> bytes:
    return b"".join(unpack_parts(body))


def unpacked_size(header: bytes, stored_size: int) -> int:
    """From a body's first `HEADER_BYTES` bytes and its length."""
    return int.from_bytes(header[1:HEADER_BYTES]) if header[:1] == PACKED else stored_size
