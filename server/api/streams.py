"""Opens a world's stream, over WebSocket or as server-sent events."""

import re
from typing import NamedTuple

from starlette.datastructures import QueryParams
from starlette.types import Receive, Scope, Send

from realtime.asgi_wires import EventSourceWire
from realtime.compression import accepts_gzip
from realtime.messages import REVOKED
from realtime.subscriptions import Subscription, Wire
from realtime.uvicorn_sockets import socket_wire
from server.api.credentials import RawHeaders, access_token, correlation_id_of
from server.api.dispatch import failed, log_call
from server.api.rest import respond
from server.api.routing import method_not_allowed
from server.api.socket_commands import SocketCommands
from server.auth.identity import Identity
from server.node import Node
from worlds.core.errors import Invalid, NotFound, Refusal
from worlds.core.ids import WORLD_ID_LENGTH
from worlds.core.operations import missing_scope
from worlds.core.seats import seat_of
from worlds.core.state import World

_PATTERNS = re.compile(r"[\w.*, ]{1,500}").fullmatch


class _Admission(NamedTuple):
    identity: Identity
    world: World
    since: int | None
    patterns: tuple[str, ...] | None


class Streams:
    """Admits a caller before opening a stream, and ends the subscription however the connection ends."""

    def __init__(self, node: Node) -> None:
        self._node = node

    async def websocket(self, scope: Scope, receive: Receive, send: Send) -> None:
        await receive()
        if (admitted := await self._admit_or_refuse(scope, send, "websocket.http")) is None:
            return
        await send({"type": "websocket.accept"})
        wire = socket_wire(scope, receive, send)
        subscription = self._subscribe(wire, admitted)
        try:
            # So that no reply comes before the snapshot.
            await self._node.hub.synced(subscription)
            await wire.run(SocketCommands(self._node, admitted.identity, scope, wire, subscription).receive)
        finally:
            self._node.hub.leave(subscription)

    async def event_source(self, scope: Scope, receive: Receive, send: Send) -> None:
        if (admitted := await self._admit_or_refuse(scope, send, "http")) is None:
            return
        wire = EventSourceWire(receive, send, self._node.settings.ping_seconds)
        subscription = self._subscribe(wire, admitted)
        headers: RawHeaders = dict(scope["headers"])
        may_gzip = accepts_gzip(headers.get(b"accept-encoding", b""))
        try:
            await wire.run([(b"x-correlation-id", correlation_id_of(headers).encode())], may_gzip)
        finally:
            self._node.hub.leave(subscription)

    def _subscribe(self, wire: Wire, admitted: _Admission) -> Subscription:
        identity, world, since, patterns = admitted
        subscription = self._node.hub.subscribe(
            wire, world, identity.actor.id, sign_in_id=identity.sign_in_id, since=since, patterns=patterns
        )
        if self._node.accounts.is_revoked(identity.sign_in_id):
            subscription.close(REVOKED)
        return subscription

    async def _admit_or_refuse(self, scope: Scope, send: Send, protocol: str) -> _Admission | None:
        headers: RawHeaders = dict(scope["headers"])
        try:
            return await self._admit(scope, headers)
        except Exception as failure:
            correlation_id = correlation_id_of(headers)
            outcome = failed(failure, "stream", correlation_id)
            log_call("stream", outcome, correlation_id)
            await respond(send, outcome, correlation_id, protocol=protocol)
            return None

    async def _admit(self, scope: Scope, headers: RawHeaders) -> _Admission:
        node, query = self._node, QueryParams(scope["query_string"])
        if scope.get("method", "GET") != "GET":
            raise method_not_allowed(["GET"])
        world_id = query.get("world_id", "")
        if token := query.get("token"):
            identity = await node.accounts.identify_stream_token(token, world_id)
        else:
            identity = await node.identify(access_token(scope, headers, node.settings))
        if not world_id:
            raise Invalid("world_id", "Say which world to follow, with ?world_id=.")
        # A browser that reconnects repeats the first URL, so its header is the newer cursor.
        since = _cursor(headers.get(b"last-event-id", b"").decode("latin-1") or query.get("since"))
        patterns = _patterns(query.get("events"))
        if len(world_id) != WORLD_ID_LENGTH or not world_id.isalnum():
            raise NotFound
        world = await node.engine.world(world_id)
        seat = seat_of(world, identity.actor.id)
        if seat is None:
            raise NotFound
        if not seat.may_read:
            raise missing_scope("read")
        if node.accounts.is_revoked(identity.sign_in_id):
            raise Refusal(401, "token_revoked", "This sign-in has ended.")
        if since is not None and not await node.histories.trusts(
            world, since, _history(query.get("history"))
        ):
            since = None
        node.hub.require_room_for(identity.actor.id)
        return _Admission(identity, world, since, patterns)


def _cursor(text: str | None) -> int | None:
    """A cursor that no event has is not an error: it gets a snapshot."""
    if not text:
        return None
    try:
        return int(text)
    except ValueError:
        raise Invalid("since", "since must be the seq of an event.") from None


def _history(text: str | None) -> str | None:
    """Any text that no stream gave out is the name of an unknown history, and gets a snapshot."""
    return (
        (text or None) if not text or (text.isascii() and text.isalnum() and len(text) <= 64) else "unknown"
    )


def _patterns(text: str | None) -> tuple[str, ...] | None:
    if not text:
        return None
    if not _PATTERNS(text):
        raise Invalid("events", "events must be a list of names or patterns, like item.*,chat.*")
    return tuple(pattern.strip() for pattern in text.split(","))
