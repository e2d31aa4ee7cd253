"""The table of operations over a world's WebSocket."""

import asyncio
import json
from collections import deque
from functools import cache, partial
from typing import Any

from msgspec import Struct
from starlette.types import Scope

from realtime.asgi_wires import SocketWire
from realtime.compression import LARGE
from realtime.messages import Message, encode
from realtime.subscriptions import Subscription
from server.api.call import Call
from server.api.credentials import new_correlation_id
from server.api.dispatch import failed, job_for, log_call, perform
from server.api.inputs import read_input, take_request_id
from server.api.json_text import SHORT_JSON_BYTES, parse_json
from server.auth.identity import Identity
from server.engine.jobs import Outcome
from server.node import Node
from worlds.core.errors import Invalid, NotFound, TooLarge
from worlds.core.operations import Operation, Who

# Beyond either, the socket is not read until some commands have been answered.
UNANSWERED_COMMANDS = 256
UNANSWERED_BYTES = 4 * 1024 * 1024


@cache
def works_over_socket(operation: Operation) -> bool:
    is_json = operation.upload_limit is None and operation.media_type == "application/json"
    return is_json and operation.who in (Who.MEMBER, Who.GM)


def _id_of_refused(text: bytes) -> str | int | None:
    """The id of a frame that is JSON only to a lenient reader, or too large, as its sender awaits a reply."""
    try:
        frame_id = json.loads(text)["id"]
        encode(frame_id)
    except (ValueError, LookupError, TypeError, RecursionError):
        return None
    return frame_id if isinstance(frame_id, str | int) else None


class _Frame(Struct, gc=False):
    id: Any
    size: int
    call: "Call | Outcome[Any]"
    """What it asks for, or why it cannot be read."""


class SocketCommands:
    """Performs one socket's commands in the order sent.

    Commands go to the engine at once, which keeps their order. Anything else first waits for those
    before it and holds back those after it. What a caller sent before hanging up is still done.
    """

    __slots__ = (
        "_alone",
        "_bytes",
        "_identity",
        "_large_replies",
        "_node",
        "_paused",
        "_scope",
        "_started",
        "_subscription",
        "_unread",
        "_waiting",
        "_wire",
    )

    def __init__(
        self, node: Node, identity: Identity, scope: Scope, wire: SocketWire, subscription: Subscription
    ) -> None:
        self._node = node
        self._identity = identity
        self._scope = scope
        self._wire = wire
        self._subscription = subscription
        self._unread: deque[bytes] | None = None
        """Made on first need, as most sockets only listen."""
        self._waiting: _Frame | None = None
        """One that has been read, and waits for those before it."""
        self._started = self._bytes = self._large_replies = 0
        self._paused = False
        self._alone: asyncio.Task[None] | None = None

    def receive(self, text: bytes) -> None:
        if self._unread is None:
            self._unread = deque()
        self._bytes += len(text)
        is_idle = not (self._started or self._alone or self._subscription.closed)
        if is_idle and len(text) <= SHORT_JSON_BYTES:
            self._start(self._read(text))
        else:
            self._unread.append(text)
            self._start_what_can()

    def _start_what_can(self) -> None:
        unread = self._unread
        assert unread is not None
        while (unread or self._waiting) and self._alone is None and not self._subscription.close_code:
            if not self._waiting and len(unread[0]) > SHORT_JSON_BYTES:
                self._alone = asyncio.create_task(self._read_in_slices(unread.popleft()))
                break
            frame, self._waiting = self._waiting or self._read(unread.popleft()), None
            if not self._start(frame):
                self._waiting = frame
                break
        if self._subscription.close_code:
            unread.clear()
        elif self._paused != (
            self._started + len(unread) >= UNANSWERED_COMMANDS or self._bytes >= UNANSWERED_BYTES
        ):
            self._paused = not self._paused
            self._wire.set_reading(not self._paused)

    def _start(self, frame: _Frame) -> bool:
        """False if it must wait for those that have been started."""
        if not isinstance(call := frame.call, Call):
            self._bytes -= frame.size
            self._reply(frame.id, call)
        elif call.operation.style == "command":
            self._started += 1
            try:
                self._node.rate_limiter.take(self._identity.actor.id)
                self._node.engine.submit(job_for(call), partial(self._finish, frame, call))
            except Exception as failure:
                self._settle(frame, call, failed(failure, call.operation.name, call.correlation_id))
        elif call.operation.method == "GET" and self._subscription.closed:
            self._bytes -= frame.size
        elif self._started:
            return False
        else:
            self._started += 1
            self._alone = asyncio.create_task(self._perform_alone(frame, call))
        return True

    def _read(self, text: bytes) -> _Frame:
        limits, correlation_id = self._node.settings.limits, new_correlation_id()
        frame: Any = None
        try:
            if len(text) > limits.body_bytes:
                raise TooLarge("The message", "body_bytes", limits.body_bytes)
            frame = parse_json(text, limits.json_depth + 1)
            call = self._call_in(frame, correlation_id)
        except Exception as failure:
            frame_id = frame.get("id") if isinstance(frame, dict) else _id_of_refused(text)
            return _Frame(frame_id, len(text), failed(failure, None, correlation_id))
        return _Frame(frame.get("id"), len(text), call)

    async def _read_in_slices(self, text: bytes) -> None:
        self._waiting = await self._node.hub.slices.run(self._turn, partial(self._read, text))
        self._alone = None
        self._start_what_can()

    def _call_in(self, frame: Any, correlation_id: str) -> Call:
        if not isinstance(frame, dict):
            raise Invalid(
                "", 'A message must be an object like {"id": "1", "command": "transfer", "data": {}}.'
            )
        name, fields = frame.get("command"), frame.get("data", {})
        operation = self._node.operations.get(name) if isinstance(name, str) else None
        if operation is None or not works_over_socket(operation):
            raise Invalid("command", "command must be the operationId of an operation on this world.")
        if not isinstance(fields, dict):
            raise Invalid("data", "data must be an object.")
        world_id = self._subscription.world_id
        if "world_id" in operation.path_fields:
            fields.setdefault("world_id", world_id)
        request_id = take_request_id(operation, fields, (frame.get("request_id"),))
        request = read_input(operation.input_type, fields, self._node.settings.limits)
        if operation.world_of(request) != world_id:
            raise NotFound
        if type(strict := frame.get("strict", False)) is not bool:
            raise Invalid("strict", "strict must be true or false.")
        return Call(
            self._node, operation, request, self._identity, correlation_id, request_id, self._scope, strict
        )

    async def _perform_alone(self, frame: _Frame, call: Call) -> None:
        outcome = await perform(call)
        self._alone = None
        self._finish(frame, call, outcome)

    def _finish(self, frame: _Frame, call: Call, outcome: Outcome[Any]) -> None:
        self._settle(frame, call, outcome)
        if self._unread or self._waiting or self._paused:
            self._start_what_can()

    def _settle(self, frame: _Frame, call: Call, outcome: Outcome[Any]) -> None:
        self._started -= 1
        self._bytes -= frame.size
        if outcome.status >= 400 or self._node.settings.log_level == "debug":
            log_call(call.operation.name, outcome, call.correlation_id)
        self._reply(frame.id, outcome, is_last=not (self._started or self._unread))

    def _reply(self, frame_id: Any, outcome: Outcome[Any], *, is_last: bool = False) -> None:
        """The replies to commands that were sent together go out together, with the last of them."""
        replayed = b',"replayed":true' if outcome.replayed else b""
        parts = encode(frame_id), outcome.status, outcome.body, replayed
        message = Message("reply", None, b'{"event":"reply","id":%b,"status":%d,"data":%b%b}' % parts)
        if len(outcome.body) >= LARGE or self._large_replies:
            # Compressing it takes long, and the replies after it must not overtake it.
            self._large_replies += 1
            self._node.hub.slices.submit(self._turn, partial(self._tell_in_turn, message))
        elif is_last:
            self._subscription.tell_now(message)
        else:
            self._subscription.tell(message)

    def _tell_in_turn(self, message: Message) -> None:
        self._subscription.tell(message)
        self._large_replies -= 1

    @property
    def _turn(self) -> str:
        """The key under which this caller's long work takes turns with that of others."""
        return f"for {self._identity.actor.id}"
