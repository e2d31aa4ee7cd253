"""The watchers of `tests/support/watchers.py`, joined to the node by calls in place of a socket."""

import asyncio

from tests.support.watchers import EventSource, Socket, StreamRefused


class _InMemory:
    """Has every message by the time that the command which caused it returns, so it never waits."""

    def _open(self, serve, protocol, target, headers):
        self._server = self.user.server
        self._inbox = asyncio.Queue()
        self._status, self._refusal = 200, b""
        self._goodbye = {"type": f"{protocol}.disconnect"}
        if protocol == "websocket":
            self._inbox.put_nowait({"type": "websocket.connect"})
        scope = self._server.scope(protocol, "GET", target.encode(), headers)
        self._serving = self._server.start(self._serve(serve, scope))
        if self._status != 200:
            raise StreamRefused(self._status, self._refusal)

    async def _serve(self, serve, scope):
        try:
            await serve(scope, self._inbox.get, self._take)
        except Exception as failure:
            self._failure = failure
        self.closed = True

    async def _take(self, message):
        self._status = message.get("status", self._status)
        if self._status != 200:
            self._refusal += message.get("body", b"")
        elif message["type"] == "websocket.send":
            self._receive(message["text"])
        elif message["type"] == "websocket.close":
            self.close_code = message["code"]
        elif message["type"] == "http.response.body":
            for line in message["body"].splitlines():
                self._read_line(line.decode())

    def _tell(self, message):
        self._inbox.put_nowait(message)
        self._server.settle()

    def _start_reading(self):
        pass

    def _wait(self, condition, seconds):
        pass

    def _stop_reading(self):
        self._tell(self._goodbye)


class MemorySocket(_InMemory, Socket):
    def _connect(self, target, headers):
        self._open(self.user.server.streams.websocket, "websocket", target, headers)

    def _send_text(self, text):
        self._tell({"type": "websocket.receive", "text": text})


class MemoryEventSource(_InMemory, EventSource):
    def _connect(self, target, headers):
        self.lines = []
        self._open(self.user.server.streams.event_source, "http", target, headers)
