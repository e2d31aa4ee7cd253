"""Reads request bodies, within bounds on each and on all the files together."""

import asyncio
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from io import BytesIO

from starlette.requests import ClientDisconnect
from starlette.types import Message, Receive

from server.api.credentials import RawHeaders
from worlds.core.errors import Refusal, TooLarge
from worlds.core.limits import Limits

# So that a sender who stops halfway cannot keep the room, or the connection.
UPLOAD_SECONDS = 600


async def read_body(receive: Receive, headers: RawHeaders, limits: Limits, limit: str) -> bytes:
    maximum = getattr(limits, limit)
    declared = int(headers.get(b"content-length", 0))
    if declared > maximum:
        raise TooLarge("The body", limit, maximum)
    try:
        async with asyncio.timeout(UPLOAD_SECONDS):
            return await _receive_all(receive, declared, limit, maximum)
    except TimeoutError:
        message = f"The upload did not arrive within {UPLOAD_SECONDS} seconds."
        raise Refusal(408, "upload_too_slow", message) from None


async def _receive_all(receive: Receive, declared: int, limit: str, maximum: int) -> bytes:
    # Joining the pieces of a large file at the end would keep the loop too long.
    body, size = BytesIO(), 0
    while True:
        message = await receive()
        if message["type"] == "http.disconnect":
            raise ClientDisconnect
        size += body.write(message.get("body", b""))
        if size > maximum:
            raise TooLarge("The body", limit, maximum)
        if not message.get("more_body"):
            if size < declared:
                raise Refusal(400, "incomplete_body", f"Only {size:,} of the body's {declared:,} bytes came.")
            return body.getvalue()


class Uploads:
    """Holds at most two of the largest files' worth in memory, however many are sent at once."""

    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._room = 2 * max(limits.archive_bytes, limits.item_list_bytes, limits.picture_bytes)

    @asynccontextmanager
    async def take(self, receive: Receive, headers: RawHeaders, limit: str) -> AsyncIterator[bytes]:
        held = 0

        async def counting() -> Message:
            nonlocal held
            message = await receive()
            size = len(message.get("body", b""))
            if size > self._room:
                raise Refusal(503, "overloaded", "Too many files are being sent. Try again.", retry_after=5)
            self._room -= size
            held += size
            return message

        try:
            yield await read_body(counting, headers, self._limits, limit)
        finally:
            self._room += held
