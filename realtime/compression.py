"""Compression for what is large. No compressor is kept between messages, so idle readers stay small."""

import asyncio
import re
import struct
import zlib

from worlds.core.pacing import BYTES_PER_STEP, STRIDE, spend

LARGE = 65_536
"""From this many bytes on, a message or an answer is worth compressing."""

_GZIP_HEADER = b"\x1f\x8b\x08\0\0\0\0\0\0\xff"
_GZIP_ACCEPTED = re.compile(rb"(?:^|,)\s*gzip\s*(?:,|$|;\s*q=(?!0(?:\.0*)?\s*(?:,|$)))", re.IGNORECASE).search


def accepts_gzip(accept_encoding: bytes) -> bool:
    return _GZIP_ACCEPTED(accept_encoding) is not None


def deflate(data: bytes, window_bits: int = 15) -> bytes:
    """Whole deflate blocks that refer to nothing before them, and so fit into any reader's stream."""
    packer = zlib.compressobj(zlib.Z_BEST_SPEED, wbits=-window_bits)
    blocks, whole = [], memoryview(data)
    for start in range(0, len(data), 4 * LARGE):
        blocks.append(packer.compress(whole[start : start + 4 * LARGE]))
        spend(min(STRIDE, len(data) // BYTES_PER_STEP))
    return b"".join([*blocks, packer.flush(zlib.Z_SYNC_FLUSH)])


async def gzipped(data: bytes) -> bytes:
    return await asyncio.to_thread(zlib.compress, data, zlib.Z_BEST_SPEED, wbits=31)


class GzipStream:
    """A gzip body in which each piece can be read as soon as it arrives.

    Large pieces are compressed off the event loop. Small ones are stored as they are.
    """

    __slots__ = ("_checksum", "_header", "_size")

    def __init__(self) -> None:
        self._header = _GZIP_HEADER
        self._checksum = self._size = 0

    async def pack(self, data: bytes) -> bytes:
        header, self._header = self._header, b""
        self._checksum = zlib.crc32(data, self._checksum)
        self._size += len(data)
        if len(data) >= LARGE:
            return header + await asyncio.to_thread(deflate, data)
        return header + struct.pack("<BHH", 0, len(data), len(data) ^ 0xFFFF) + data

    def end(self) -> bytes:
        return struct.pack("<BHHII", 1, 0, 0xFFFF, self._checksum, self._size % 2**32)
