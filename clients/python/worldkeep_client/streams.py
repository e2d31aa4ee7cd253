"""A world's stream, resumed after any break, and the copy of the world that its messages make."""

import json
from collections.abc import AsyncGenerator, Callable
from contextlib import aclosing, suppress

import httpx
from websockets.asyncio.client import connect
from websockets.exceptions import InvalidStatus, WebSocketException

from worldkeep_client.transport import Json, Refused, Transport, Unreachable, back_off

# The server says something every 20 seconds.
SILENCE_SECONDS = 35.0

Change = tuple[str, Json | None, Json | None]
"""The name of a list, and one of its entries now and before."""


class View:
    """What one caller sees of a world: `world`, and `lists["items"][id]` and its like."""

    def __init__(self, world_id: str) -> None:
        self.world_id = world_id
        self.seq: int | None = None
        self.history: str | None = None
        """Sent back with `seq`, so that a restored server does not resume it onto other events."""
        self.world: Json = {}
        self.lists: dict[str, dict[str, Json]] = {}
        self.changed: list[Change] = []
        """What the last message changed in the lists."""

    def apply(self, message: Json) -> None:
        changes, before = message.get("changes", {}), self.lists
        if message["event"] == "snapshot":
            lists = {name: part for name, part in message["data"].items() if isinstance(part, list)}
            gone = {
                name: before[name].keys() - {each["id"] for each in lists.get(name, ())} for name in before
            }
            self.lists, changes = {}, {"world": message["data"]["world"], "upsert": lists, "remove": gone}
        self.changed = []
        for name, entries in changes.get("upsert", {}).items():
            held = self.lists.setdefault(name, {})
            for entry in entries:
                if (old := before.get(name, {}).get(entry["id"])) != entry:
                    self.changed.append((name, entry, old))
                held[entry["id"]] = entry
        for name, ids in changes.get("remove", {}).items():
            for entity_id in ids:
                if old := before.get(name, {}).get(entity_id):
                    self.changed.append((name, None, old))
                self.lists.get(name, {}).pop(entity_id, None)
        self.world = changes.get("world", self.world)
        self.seq = message.get("seq", self.seq)
        self.history = message.get("history", self.history)


async def messages(
    transport: Transport,
    view: View,
    sse: bool = False,
    silence_seconds: float = SILENCE_SECONDS,
    on_break: Callable[[], object] = lambda: None,
) -> AsyncGenerator[Json, None]:
    """Yields each message once it is applied to `view`. Ends only by Refused, when access is lost."""
    if transport.http.base_url.scheme not in ("http", "https"):
        raise Unreachable("The server's URL must begin with http:// or https://.")
    failures, read = 0, _events if sse else _socket
    while True:
        cursor = {"world_id": view.world_id, "since": view.seq, "history": view.history}
        query = {name: value for name, value in cursor.items() if value is not None}
        token, wait_seconds = transport.token, 0
        try:
            async with aclosing(read(transport, query, silence_seconds)) as texts:
                async for text in texts:
                    failures, message = 0, json.loads(text)
                    view.apply(message)
                    yield message
        except Refused as refusal:
            wait_seconds = refusal.retry_after_seconds
            try:
                with suppress(Unreachable):
                    await transport.recover_from(refusal, token)
            except Refused as last:  # The stream's own refusal, or that of the refresh.
                if _is_final(last, has_connected=view.seq is not None):
                    raise
                wait_seconds = last.retry_after_seconds
        except (OSError, EOFError, WebSocketException, httpx.TransportError):
            pass
        on_break()
        await back_off(failures, wait_seconds)
        failures += 1


def _is_final(refusal: Refused, has_connected: bool) -> bool:
    """A fault of the server is no verdict on the caller, and a proxy may say anything during a restart.

    Before the first connection, though, an answer that is not the server's most likely means a wrong address.
    """
    return refusal.status < 500 and refusal.status != 429 and (bool(refusal.error) or not has_connected)


async def _socket(transport: Transport, query: Json, silence: float) -> AsyncGenerator[str | bytes, None]:
    url = str(transport.http.build_request("GET", "/ws", params=query).url).replace("http", "ws", 1)
    watchdog: Json = {"ping_interval": silence / 2, "ping_timeout": silence / 2, "close_timeout": 1}
    try:
        async with connect(url, additional_headers=transport.bearer, max_size=None, **watchdog) as socket:
            async for frame in socket:
                yield frame
    except InvalidStatus as refusal:
        answer = refusal.response
        raise Refused(answer.status_code, answer.body or b"", answer.headers.get("Retry-After", "")) from None


async def _events(transport: Transport, query: Json, silence: float) -> AsyncGenerator[str | bytes, None]:
    stream = transport.http.stream("GET", "/events", params=query, headers=transport.bearer, timeout=silence)
    async with stream as answer:
        if not answer.is_success:
            raise Refused(answer.status_code, await answer.aread(), answer.headers.get("Retry-After", ""))
        # Not aiter_lines: it also breaks at U+2028 and its like, which a name may hold.
        unfinished: list[bytes] = []
        async for chunk in answer.aiter_bytes():
            *ends, rest = chunk.split(b"\n")
            for end in ends:
                line, unfinished = b"".join([*unfinished, end]), []
                if line.startswith(b"data:"):
                    yield line.removeprefix(b"data:")
            unfinished.append(rest)
