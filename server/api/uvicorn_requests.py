"""Reads requests in bounded memory, and with their bodies even if they offer an upgrade.

uvicorn's own protocol keeps a head of any length, and any number of requests that were sent ahead. Its parser
also takes every offer to upgrade for the end of the request. Java's HttpClient and `curl --http2` offer
`Upgrade: h2c` on plain HTTP, and their requests would run without their bodies.
"""

import asyncio
from typing import Any

import httptools
from uvicorn.protocols.http.flow_control import FlowControl
from uvicorn.protocols.http.httptools_impl import STATUS_LINE, HttpToolsProtocol

from server.api.credentials import new_correlation_id
from server.api.read_queue import ReadQueue
from server.api.rest import header_lines
from server.engine.jobs import Outcome, refused
from worlds.core.errors import Refusal

HEAD_BYTES = 128 * 1024
# One read can bring ten thousand requests. This many bytes of them take a few milliseconds.
PARSED_AT_ONCE = 16 * 1024


class _Flow(FlowControl):
    """Reads no more while some of what has come waits for the parser."""

    unparsed = b""

    def resume_reading(self) -> None:
        if not self.unparsed:
            super().resume_reading()


class BoundedHttpProtocol(HttpToolsProtocol):
    """Holds few of a connection's requests at a time, and declines every upgrade but to a WebSocket."""

    flow: _Flow
    _head_bytes = 0
    """At most this much has come since the last piece of a body, or the end of the last request."""

    def __init__(self, reads: ReadQueue, **for_uvicorn: Any) -> None:
        super().__init__(**for_uvicorn)
        self._reads = reads
        self._is_between_requests = True

    @property
    def is_idle(self) -> bool:
        return self._is_between_requests and (self.cycle is None or self.cycle.response_complete)

    def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
        super().connection_made(transport)
        self.flow = _Flow(transport)
        self.start_idle_timer()

    def start_idle_timer(self) -> None:
        """Only a whole head stops it, so a connection that sends nothing, or half a head, is closed too."""
        self.timeout_keep_alive_task = self.loop.call_later(
            self.timeout_keep_alive, self.timeout_keep_alive_handler
        )

    def data_received(self, data: bytes) -> None:
        if data.startswith(b"GET ") and self.is_idle and not self._reads.admits(self._begin_read):
            self.keep_for_later(data)
        else:
            self._parse_requests(data)

    def _begin_read(self) -> None:
        if not self.transport.is_closing():
            self._parse_requests(self._take_unparsed())

    def _parse_requests(self, data: bytes) -> None:
        for start in range(0, len(data), PARSED_AT_ONCE):
            if self.pipeline:
                self.keep_for_later(data[start:])
                return
            if not self._parse(data[start : start + PARSED_AT_ONCE]):
                return

    def keep_for_later(self, data: bytes) -> None:
        self.flow.unparsed += data
        self.flow.pause_reading()

    def read_on(self) -> None:
        self.data_received(self._take_unparsed())

    def _take_unparsed(self) -> bytes:
        data, self.flow.unparsed = self.flow.unparsed, b""
        self.flow.resume_reading()
        return data

    def on_message_begin(self) -> None:
        self._is_between_requests = False
        super().on_message_begin()

    def on_headers_complete(self) -> None:
        self._unset_keepalive_if_required()
        super().on_headers_complete()

    def on_body(self, body: bytes) -> None:
        self._head_bytes = 0
        super().on_body(body)

    def on_message_complete(self) -> None:
        self._head_bytes, self._is_between_requests = 0, True
        super().on_message_complete()

    def on_response_complete(self) -> None:
        super().on_response_complete()
        if self.flow.unparsed and not (self.pipeline or self.transport.is_closing()):
            self.read_on()

    def _should_upgrade(self) -> bool:
        # uvicorn starts no request for which this is true, which leaves every offer to `_parse`.
        return any(name == b"upgrade" for name, _ in self.headers)

    def _parse(self, data: bytes) -> bool:
        """False once the connection no longer carries requests."""
        if self._head_bytes > HEAD_BYTES:
            self._refuse_head()
            return False
        self._head_bytes += len(data)
        while True:
            try:
                self.parser.feed_data(data)
                return True
            except httptools.HttpParserError:
                break
            except httptools.HttpParserUpgrade as offer:
                if not self._should_upgrade():
                    break  # CONNECT asks for a tunnel without the header.
                if self.scope["method"] == "GET" and super()._should_upgrade():
                    self.handle_websocket_upgrade()
                    return False
                data = self._head_without_offer() + data[offer.args[0] :]
                self.parser = httptools.HttpRequestParser(self)
                self.parser.set_dangerous_leniencies(lenient_data_after_close=True)
        self.send_400_response("Invalid HTTP request received.")
        return False

    def _head_without_offer(self) -> bytes:
        version = self.parser.get_http_version().encode()
        lines = [b"%b: %b\r\n" % header for header in self.headers if header[0] != b"upgrade"]
        return b"%b %b HTTP/%b\r\n%b\r\n" % (self.parser.get_method(), self.url, version, b"".join(lines))

    def _refuse_head(self) -> None:
        if self.cycle is None or self.cycle.response_complete:
            message = f"A request's URL and headers may take at most {HEAD_BYTES:,} bytes."
            correlation_id = new_correlation_id()
            outcome: Outcome[None] = refused(Refusal(431, "too_large", message), correlation_id)
            lines = header_lines(outcome, correlation_id) + b"connection: close\r\n\r\n"
            self.transport.write(STATUS_LINE[outcome.status] + lines + outcome.body)
        self.transport.close()
