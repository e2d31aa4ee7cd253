"""The table of operations over HTTP."""

import asyncio
import re
from collections.abc import Iterable, Sequence
from functools import partial
from typing import Any
from urllib.parse import parse_qsl

from msgspec import structs
from starlette.requests import ClientDisconnect
from starlette.types import Receive, Scope, Send

from realtime.compression import LARGE, accepts_gzip, gzipped
from server.api.bodies import Uploads, read_body
from server.api.call import Call
from server.api.credentials import RawHeaders, access_token, correlation_id_of, require_expected_user
from server.api.dispatch import admit, failed, log_call, perform, stopping
from server.api.inputs import from_query, read_input, take_request_id
from server.api.json_text import SHORT_JSON_BYTES, parse_json, require_storable
from server.api.routing import Router
from server.api.uvicorn_responses import write_whole_response
from server.auth.identity import Identity
from server.engine.jobs import Outcome
from server.node import Node
from worlds.core.errors import Invalid, NotFound, Refusal
from worlds.core.inputs import Input
from worlds.core.limits import Limits
from worlds.core.operations import Operation, Who

JSON = "application/json"
_KEY_HEADERS = (b"idempotency-key", b"x-idempotency-key")
_ID_HEADERS = (*_KEY_HEADERS, b"request_id", b"request-id")
# A time pasted into a query has the plus of its offset read as a space.
_LOST_PLUS = re.compile(r"^(\d{4}-\d\d-\d\dT[\d:.]+) (\d\d:\d\d)$")


class RestApi:
    """Serves each operation at its route. The caller is identified before the body is read."""

    def __init__(self, node: Node, operations: Iterable[Operation]) -> None:
        self._node = node
        self._limits = node.settings.limits
        self._uploads = Uploads(self._limits)
        self._router = Router(operations)
        self._logs_all = node.settings.log_level == "debug"

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers: RawHeaders = dict(scope["headers"])
        correlation_id = correlation_id_of(headers)
        operation, call, extra_headers = None, None, []
        try:
            operation, parameters = self._router.match(scope["method"], scope["raw_path"])
            identity = await self._identify(operation, scope, headers)
            body = (
                b""
                if operation.upload_limit
                else await read_body(receive, headers, self._limits, "body_bytes")
            )
            decoding = operation, parameters, scope["query_string"], headers, body, self._limits
            if len(body) <= SHORT_JSON_BYTES:
                request, request_id = decode_request(*decoding)
            else:
                caller = f"for {identity.actor.id if identity else ''}"
                request, request_id = await self._node.hub.slices.run(
                    caller, partial(decode_request, *decoding)
                )
            call = Call(self._node, operation, request, identity, correlation_id, request_id, scope)
            call.strict = is_strict(headers)
            extra_headers = call.response_headers
            if operation.upload_limit:
                # A file is large, so it is taken only from someone who may send it.
                await admit(call)
                async with self._uploads.take(receive, headers, operation.upload_limit) as call.upload:
                    outcome = await perform(call)
            else:
                outcome = await perform(call)
        except ClientDisconnect:
            return
        except asyncio.CancelledError:
            # uvicorn would answer 500 and log a traceback.
            outcome = stopping(correlation_id)
        except Exception as failure:
            outcome = failed(failure, operation.name if operation else None, correlation_id)
            if isinstance(failure, Refusal) and failure.status == 405:
                extra_headers = [(b"allow", failure.details["allow"].encode())]
        if outcome.status >= 400 or self._logs_all:
            log_call(operation.name if operation else None, outcome, correlation_id)
        media_type = call.media_type or call.operation.media_type if call and outcome.status < 400 else JSON
        if (
            len(outcome.body) >= LARGE
            and media_type == JSON
            and accepts_gzip(headers.get(b"accept-encoding", b""))
        ):
            outcome = structs.replace(outcome, body=await gzipped(outcome.body))
            extra_headers = [*extra_headers, (b"content-encoding", b"gzip")]
        await respond(send, outcome, correlation_id, media_type, extra_headers)

    async def _identify(self, operation: Operation, scope: Scope, headers: RawHeaders) -> Identity | None:
        try:
            identity = await self._node.identify(access_token(scope, headers, self._node.settings))
            require_expected_user(headers, identity.actor.id)
            return identity
        except Refusal as refusal:
            if operation.who is Who.PUBLIC and refusal.status < 500:
                return None
            raise


def decode_request(
    operation: Operation,
    parameters: dict[str, str],
    query: bytes,
    headers: RawHeaders,
    body: bytes,
    limits: Limits,
) -> tuple[Input, str | None]:
    """An operation's input, and the request_id."""
    fields = parse_json(body, limits.json_depth) if body else {}
    if not isinstance(fields, dict):
        raise Invalid("", "The body must be a JSON object.")
    if parameters or query:
        _add_parameters(operation, fields, parameters, query)
    beside = () if headers.keys().isdisjoint(_ID_HEADERS) else _request_ids(headers, fields)
    request_id = take_request_id(operation, fields, beside)
    return read_input(operation.input_type, fields, limits), request_id


def _request_ids(headers: RawHeaders, fields: dict[str, Any]) -> list[str]:
    """Some tracers set `Request-Id` too, so it counts only where the request gives its id in no other way.

    `X-Request-Id` never counts: proxies set it, and may repeat one across different commands.
    """
    try:
        ids = [headers[name].decode() for name in _KEY_HEADERS if name in headers]
        if ids or fields.get("request_id") is not None:
            return ids
        given = headers.get(b"request_id") or headers.get(b"request-id")
        return [given.decode()] if given else ids
    except UnicodeDecodeError:
        raise Invalid("request_id", "A request id in a header must be UTF-8.") from None


def is_strict(headers: RawHeaders) -> bool:
    mode = headers.get(b"idempotency-mode")
    if mode is not None and mode.strip().lower() != b"strict":
        raise Invalid("Idempotency-Mode", "The Idempotency-Mode header can only be strict.")
    return mode is not None


def _add_parameters(operation: Operation, fields: dict[str, Any], path: dict[str, str], query: bytes) -> None:
    for name, text in parse_qsl(query.decode("latin-1")):
        if name in operation.query:
            fields[name] = from_query(operation, name, _LOST_PLUS.sub(r"\1+\2", text))
        elif operation.method != "GET":
            # A misspelt dry_run must not run the real thing.
            require_storable(name, "", 1)
            raise Invalid(name[:200], f"{name[:200]} is not a known query parameter.")
    for name, text in path.items():
        if "\0" in text:
            raise NotFound
        if fields.setdefault(name, text) != text:
            raise Invalid(name, f"{name} in the body differs from the one in the path.")


def header_lines(outcome: Outcome[Any], correlation_id: str, media_type: bytes = JSON.encode()) -> bytes:
    lines = b"content-type: %b\r\ncontent-length: %d\r\ncache-control: no-store\r\nx-correlation-id: %b\r\n"
    lines %= media_type, len(outcome.body), correlation_id.encode()
    if outcome.replayed:
        lines += b"idempotent-replayed: true\r\n"
    if outcome.retry_after is not None:
        lines += b"retry-after: %d\r\n" % outcome.retry_after
    if outcome.status == 401:
        lines += b"www-authenticate: Bearer\r\n"
    return lines


async def respond(
    send: Send,
    outcome: Outcome[Any],
    correlation_id: str,
    media_type: str = JSON,
    extra_headers: Sequence[tuple[bytes, bytes]] = (),
    protocol: str = "http",
) -> None:
    """With `protocol="websocket.http"` it refuses a WebSocket handshake."""
    lines = header_lines(outcome, correlation_id, media_type.encode())
    # Only the extra headers can hold text that is not known to be safe, and uvicorn checks those.
    is_small = len(outcome.body) < LARGE
    if is_small and not extra_headers and write_whole_response(send, outcome.status, lines, outcome.body):
        return
    headers = [*(tuple(line.split(b": ", 1)) for line in lines.splitlines()), *extra_headers]
    await send({"type": f"{protocol}.response.start", "status": outcome.status, "headers": headers})
    await send({"type": f"{protocol}.response.body", "body": outcome.body})
