"""Wires that use nothing but ASGI: server-sent events, and WebSockets under any server."""

import asyncio
from abc import abstractmethod
from collections.abc import Callable, Coroutine
from contextlib import suppress
from typing import Any

from starlette.types import Receive, Send

from realtime.compression import LARGE, GzipStream
from realtime.messages import CLOSE_REASONS, as_line, as_server_sent_event, notice
from realtime.subscriptions import Wire

# How long a reader that is being closed has to take what was already written, and so learn why.
LINGER_SECONDS = 30


class SocketWire(Wire):
    """A wire that also brings messages in."""

    @abstractmethod
    async def run(self, on_message: Callable[[bytes], None]) -> None:
        """Returns when the connection has ended."""

    @abstractmethod
    def set_reading(self, reading: bool) -> None:
        """Stops or restarts the flow of messages in."""


class _PumpedWire(Wire):
    """A task awaits each send, so that writers need not."""

    def __init__(self, receive: Receive, send: Send) -> None:
        self._receive = receive
        self._send = send
        self._data = b""
        self._sending = False
        self._close_code: int | None = None
        self._wake = asyncio.Event()
        self._deadline: asyncio.Timeout | None = None

    @property
    def ready(self) -> bool:
        return not (self._sending or self._data)

    def write(self, data: bytes) -> None:
        self._data += data
        self._wake.set()

    def close(self, code: int) -> None:
        self._close_code = code
        self._wake.set()
        if self._deadline is not None:
            self._deadline.reschedule(asyncio.get_running_loop().time() + LINGER_SECONDS)

    @abstractmethod
    async def _transmit(self, data: bytes) -> None: ...

    @abstractmethod
    async def _finish(self, code: int) -> None: ...

    async def _pump(self) -> None:
        while self._data or self._close_code is None:
            if not self._data:
                await self._wake.wait()
                self._wake.clear()
                continue
            data, self._data, self._sending = self._data, b"", True
            await self._transmit(data)
            self._sending = False
            if self.on_ready:
                self.on_ready()
        await self._finish(self._close_code)

    async def _pump_beside(self, listening: Coroutine[Any, Any, None]) -> None:
        tasks = [asyncio.create_task(self._pump()), asyncio.create_task(listening)]
        try:
            with suppress(TimeoutError, OSError):
                async with asyncio.timeout(None) as self._deadline:
                    done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
                for task in done:
                    task.result()
        finally:
            self._deadline = None
            for task in tasks:
                task.cancel()


class EventSourceWire(_PumpedWire):
    """Server-sent events. A stream is gzipped only if it begins with something large, like a snapshot."""

    HEADERS = (
        (b"content-type", b"text/event-stream; charset=utf-8"),
        (b"cache-control", b"no-store, no-transform"),
        (b"x-accel-buffering", b"no"),
    )

    def __init__(self, receive: Receive, send: Send, ping_seconds: float) -> None:
        super().__init__(receive, send)
        self.framing = as_server_sent_event
        self._ping_seconds = ping_seconds
        self._unsent_headers: list[tuple[bytes, bytes]] = []
        self._may_gzip = False
        self._gzip: GzipStream | None = None

    async def run(self, headers: list[tuple[bytes, bytes]], may_gzip: bool = False) -> None:
        self._unsent_headers, self._may_gzip = [*self.HEADERS, *headers], may_gzip
        await self._pump_beside(self._ping_until_disconnected())

    async def _ping_until_disconnected(self) -> None:
        while True:
            try:
                async with asyncio.timeout(self._ping_seconds):
                    if (await self._receive())["type"] == "http.disconnect":
                        return
            except TimeoutError:
                if self.ready:
                    self.write(b": ping\n\n")

    async def _transmit(self, data: bytes) -> None:
        if headers := self._unsent_headers:
            self._unsent_headers = []
            if self._may_gzip and len(data) >= LARGE:
                self._gzip = GzipStream()
                headers.append((b"content-encoding", b"gzip"))
            await self._send({"type": "http.response.start", "status": 200, "headers": headers})
        body = await self._gzip.pack(data) if self._gzip else data
        await self._send({"type": "http.response.body", "body": body, "more_body": True})

    async def _finish(self, code: int) -> None:
        why = {"code": code, "reason": CLOSE_REASONS[code]}
        last = notice("closed", None, **why, data=why)
        await self._transmit(as_server_sent_event(last))
        await self._send({"type": "http.response.body", "body": self._gzip.end() if self._gzip else b""})


class AsgiSocketWire(_PumpedWire, SocketWire):
    """One send for each message, which is all that ASGI offers."""

    def __init__(self, receive: Receive, send: Send) -> None:
        super().__init__(receive, send)
        self.framing = as_line
        self._reading = asyncio.Event()
        self._reading.set()

    async def run(self, on_message: Callable[[bytes], None]) -> None:
        await self._pump_beside(self._listen(on_message))

    def set_reading(self, reading: bool) -> None:
        (self._reading.set if reading else self._reading.clear)()

    async def _listen(self, on_message: Callable[[bytes], None]) -> None:
        while (message := await self._receive())["type"] == "websocket.receive":
            on_message(message.get("bytes") or (message.get("text") or "").encode())
            await self._reading.wait()

    async def _transmit(self, data: bytes) -> None:
        for line in data.splitlines():
            await self._send({"type": "websocket.send", "text": line.decode()})

    async def _finish(self, code: int) -> None:
        await self._send({"type": "websocket.close", "code": code, "reason": CLOSE_REASONS[code]})
