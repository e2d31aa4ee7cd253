"""Takes a command from an HTTP connection straight to the engine, and writes its answer straight back.

ASGI costs a request a task, a scope and several futures, which together take longer than deciding a transfer.
Only the ordinary case comes this way: a person's short command that arrives whole on an idle connection.
Anything else goes to `rest.py` untouched, and so does a request that would be refused before the engine.
"""

from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import httptools
from msgspec import Struct, structs
from uvicorn.protocols.http.httptools_impl import STATUS_LINE

from realtime.compression import LARGE, accepts_gzip, gzipped
from server.api.credentials import (
    RawHeaders,
    access_token,
    given_correlation_id,
    new_correlation_id,
    require_expected_user,
)
from server.api.dispatch import failed, log_call, stopping
from server.api.json_text import SHORT_JSON_BYTES
from server.api.read_queue import ReadQueue
from server.api.rest import decode_request, header_lines, is_strict
from server.api.routing import BASE_PATH, Router
from server.api.uvicorn_requests import BoundedHttpProtocol
from server.engine.jobs import Job, Outcome
from server.node import Node
from worlds.admin.agents import TOKEN_PREFIX
from worlds.core.errors import Refusal
from worlds.core.operations import Operation

LONGEST_HEAD = 2_048
REMEMBERED_HEADS = 4_096
_FIRST_BYTES = tuple(f"{method} {BASE_PATH}/".encode() for method in ("POST", "PATCH", "PUT", "DELETE"))
_FOR_UVICORN = frozenset((b"expect", b"transfer-encoding", b"upgrade"))


class Head(Struct, frozen=True, gc=False):
    """All that follows from a request's line and headers alone. Whether the token is still good does not."""

    operation: Operation
    parameters: dict[str, str]
    query: bytes
    headers: RawHeaders
    body_bytes: int
    token: str
    correlation_id: str | None
    strict: bool


class _HeadParser:
    def __init__(self, text: bytes) -> None:
        self.url = b""
        self.headers: RawHeaders = {}
        self._parser = httptools.HttpRequestParser(self)
        self._parser.feed_data(text + b"\r\n\r\n")
        del self._parser

    def on_url(self, url: bytes) -> None:
        self.url += url

    def on_header(self, name: bytes, value: bytes) -> None:
        if name.lower() in self.headers:
            raise ValueError("Readers differ on which of two such headers counts.")
        self.headers[name.lower()] = value.rstrip(b" \t")

    def on_headers_complete(self) -> None:
        self.method = self._parser.get_method().decode()
        self.keeps_alive = self._parser.get_http_version() == "1.1" and self._parser.should_keep_alive()


class Heads:
    """Reads the heads of commands. A caller sends the same few again and again, so it remembers them."""

    def __init__(self, node: Node, operations: Iterable[Operation]) -> None:
        self._settings = node.settings
        self._router = Router(operations)
        # The middleware that answers other origins is part of the ASGI application.
        self._for_uvicorn = _FOR_UVICORN | {b"origin"} if node.settings.cors_origin else _FOR_UVICORN
        self.read = lru_cache(REMEMBERED_HEADS)(self._read)

    def _read(self, text: bytes) -> Head | None:
        try:
            return self._understand(_HeadParser(text))
        except (Refusal, ValueError, httptools.HttpParserError, httptools.HttpParserUpgrade):
            return None

    def _understand(self, parsed: _HeadParser) -> Head | None:
        headers, url = parsed.headers, httptools.parse_url(parsed.url)
        operation, parameters = self._router.match(parsed.method, url.path)
        size = int(headers.get(b"content-length", 0))
        if (
            operation.style != "command"
            or not (parsed.keeps_alive and url.path.isascii() and self._for_uvicorn.isdisjoint(headers))
            or size > min(SHORT_JSON_BYTES, self._settings.limits.body_bytes)
        ):
            return None
        # A proxy may say that the page is secure, which allows fewer origins. So that is assumed.
        scheme = "https" if b"x-forwarded-proto" in headers else "http"
        scope = {"method": parsed.method, "scheme": scheme, "headers": list(headers.items())}
        token = access_token(scope, headers, self._settings)
        if token.startswith(TOKEN_PREFIX):
            return None
        given = given_correlation_id(headers)
        return Head(operation, parameters, url.query or b"", headers, size, token, given, is_strict(headers))


class DirectHttpProtocol(BoundedHttpProtocol):
    """Answers a connection's requests in order, each as the ASGI application would. Pass it as `http=`."""

    def __init__(self, node: Node, heads: Heads, reads: ReadQueue, **for_uvicorn: Any) -> None:
        super().__init__(reads, **for_uvicorn)
        self._node = node
        self._read_head = heads.read
        self._limits = node.settings.limits
        self._logs_all = node.settings.log_level == "debug"
        self._unanswered: tuple[Job, Head] | None = None
        self._was_used = False
        self._usual: tuple[object, bytes] = None, b""
        """uvicorn's headers for every answer, and their lines."""

    def data_received(self, data: bytes) -> None:
        if self._unanswered is not None:
            self.keep_for_later(data)
        elif not (data.startswith(_FIRST_BYTES) and self.is_idle and self._submit(data)):
            super().data_received(data)

    def _submit(self, data: bytes) -> bool:
        """False, with nothing done, for a request that is left to uvicorn."""
        text, is_whole, body = data.partition(b"\r\n\r\n")
        head = self._read_head(text) if is_whole and len(text) <= LONGEST_HEAD else None
        if head is None or head.body_bytes != len(body) or self.flow.write_paused:
            return False
        node, operation, headers = self._node, head.operation, head.headers
        try:
            actor = node.accounts.identify(head.token).actor
            require_expected_user(headers, actor.id)
            request, request_id = decode_request(
                operation, head.parameters, head.query, headers, body, self._limits
            )
            correlation_id = head.correlation_id or new_correlation_id()
            job = Job(operation, request, actor, request_id, correlation_id, strict=head.strict)
        except Exception:
            return False
        self._unanswered = job, head
        try:
            node.rate_limiter.take(actor.id)
            node.engine.submit(job, self._answer)
        except Exception as failure:
            self._answer(failed(failure, operation.name, correlation_id))
        return True

    def _answer(self, outcome: Outcome[Any]) -> None:
        if self._unanswered is None:
            return
        job, head = self._unanswered
        if outcome.status >= 400 or self._logs_all:
            log_call(job.operation.name, outcome, job.correlation_id)
        if len(outcome.body) >= LARGE and accepts_gzip(head.headers.get(b"accept-encoding", b"")):
            task = self.loop.create_task(self._write_gzipped(outcome, job.correlation_id))
            task.add_done_callback(self.tasks.discard)
            self.tasks.add(task)
        else:
            self._write(outcome, job.correlation_id)

    async def _write_gzipped(self, outcome: Outcome[Any], correlation_id: str) -> None:
        smaller = structs.replace(outcome, body=await gzipped(outcome.body))
        self._write(smaller, correlation_id, b"content-encoding: gzip\r\n")

    def _write(self, outcome: Outcome[Any], correlation_id: str, more_lines: bytes = b"") -> None:
        self._unanswered, self._was_used = None, True
        if self.transport.is_closing():
            return
        if self._usual[0] is not (usual := self.server_state.default_headers):
            self._usual = usual, b"".join([b"%b: %b\r\n" % header for header in usual])
        lines = header_lines(outcome, correlation_id)
        head = b"".join((STATUS_LINE[outcome.status], self._usual[1], lines, more_lines, b"\r\n"))
        if len(outcome.body) < LARGE:
            self.transport.write(head + outcome.body)
        else:
            self.transport.write(head)
            self.transport.write(outcome.body)
        if self.flow.unparsed:
            self.read_on()

    def timeout_keep_alive_handler(self) -> None:
        """Setting a timer for each command is slow. So a connection may idle for up to twice the timeout."""
        if self._was_used or self._unanswered is not None:
            self._was_used = False
            self.start_idle_timer()
        else:
            super().timeout_keep_alive_handler()

    def shutdown(self) -> None:
        # The engine has had its time by now, so a command that it has not answered never will be.
        if self._unanswered is not None:
            job, self.flow.unparsed = self._unanswered[0], b""
            self._write(stopping(job.correlation_id), job.correlation_id, b"connection: close\r\n")
        super().shutdown()
