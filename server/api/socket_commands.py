"""The table of operations over a world's WebSocket."""

import asyncio
import json
from collections import deque
from functools import partial
from typing import Any

from starlette.types import Scope

from realtime.asgi_wires import SocketWire
from realtime.compression import LARGE
from realtime.messages import Message, encode
from realtime.subscriptions import Subscription
from server.api.call import Call
from server.api.credentials import new_correlation_id
from server.api.dispatch import failed, job_for, log_call, pay_rate_limit, perform
from server.api.inputs import read_request, take_request_id
from server.api.json_text import parse_json
from server.auth.identity import Identity
from server.engine.jobs import Outcome
from server.node import Node
from worlds.core.errors import Invalid, NotFound, TooLarge
from worlds.core.operations import Operation, Who

# Beyond either, the socket is not read until some commands have been answered.
UNANSWERED_COMMANDS = 256
UNANSWERED_BYTES = 4 * 1024 * 1024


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


class SocketCommands:
    """Performs one socket's commands in the order sent.

    Commands go to the engine at once, which keeps their order. Anything else first waits for those
    before it and holds back those after it.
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
        self._unread: deque[tuple[Any, int, Call]] | None = None
        """Made on first need, as most sockets only listen."""
        self._started = self._bytes = self._large_replies = 0
        self._paused = False
        self._alone: asyncio.Task[Outcome[Any]] | None = None

    def receive(self, text: bytes) -> None:
        if self._subscription.closed:
            return
        limits, correlation_id = self._node.settings.limits, new_correlation_id()
        frame: Any = None
        try:
            if len(text) > limits.body_bytes:
                raise TooLarge("The message", "body_bytes", limits.body_bytes)
            frame = parse_json(text, limits.json_depth + 1)
            call = self._read(frame, correlation_id)
        except Exception as failure:
            frame_id = frame.get("id") if isinstance(frame, dict) else _id_of_refused(text)
            self._reply(frame_id, failed(failure, None, correlation_id))
            return
        if self._unread is None:
            self._unread = deque()
        self._unread.append((frame.get("id"), len(text), call))
        self._bytes += len(text)
        self._start_what_can()

    def _read(self, frame: Any, correlation_id: str) -> Call:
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
        request_id = take_request_id(operation, fields, frame.get("request_id"))
        request = read_request(operation, fields, self._node.settings.limits)
        if operation.world_of(request) != world_id:
            raise NotFound
        if type(strict := frame.get("strict", False)) is not bool:
            raise Invalid("strict", "strict must be true or false.")
        return Call(
            self._node, operation, request, self._identity, correlation_id, request_id, self._scope, strict
        )

    def _start_what_can(self) -> None:
        unread = self._unread
        assert unread is not None
        while unread and self._alone is None and not self._subscription.closed:
            frame_id, size, call = unread[0]
            is_command = call.operation.style == "command"
            if self._started and not is_command:
                break
            unread.popleft()
            self._started += 1
            if not is_command:
                self._alone = asyncio.create_task(perform(call))
                self._alone.add_done_callback(partial(self._finish_alone, frame_id, size, call))
                break
            try:
                pay_rate_limit(call)
                self._node.engine.submit(job_for(call), partial(self._finish, frame_id, size, call))
            except Exception as failure:
                self._settle(frame_id, size, call, failed(failure, call.operation.name, call.correlation_id))
        full = self._started + len(unread) >= UNANSWERED_COMMANDS or self._bytes >= UNANSWERED_BYTES
        if full != self._paused and not self._subscription.closed:
            self._paused = full
            self._wire.set_reading(not full)

    def _finish_alone(self, frame_id: Any, size: int, call: Call, task: asyncio.Task[Outcome[Any]]) -> None:
        self._alone = None
        if not task.cancelled():
            self._finish(frame_id, size, call, task.result())

    def _finish(self, frame_id: Any, size: int, call: Call, outcome: Outcome[Any]) -> None:
        self._settle(frame_id, size, call, outcome)
        if self._unread or self._paused:
            self._start_what_can()

    def _settle(self, frame_id: Any, size: int, call: Call, outcome: Outcome[Any]) -> None:
        self._started -= 1
        self._bytes -= size
        if outcome.status >= 400 or self._node.settings.log_level == "debug":
            log_call(call.operation.name, outcome, call.correlation_id)
        self._reply(frame_id, outcome)

    def _reply(self, frame_id: Any, outcome: Outcome[Any]) -> None:
        replayed = b',"replayed":true' if outcome.replayed else b""
        parts = encode(frame_id), outcome.status, outcome.body, replayed
        message = Message("reply", None, b'{"event":"reply","id":%b,"status":%d,"data":%b%b}' % parts)
        if len(outcome.body) < LARGE and not self._large_replies:
            self._subscription.tell(message)
            return
        # Compressing it takes long, and the replies after it must not overtake it.
        self._large_replies += 1
        self._node.hub.slices.submit(f"for {self._identity.actor.id}", partial(self._tell_in_turn, message))

    def _tell_in_turn(self, message: Message) -> None:
        self._subscription.tell(message)
        self._large_replies -= 1
