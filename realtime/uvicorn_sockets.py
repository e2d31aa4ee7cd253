"""WebSockets on uvicorn's transport: many frames in one write, and plain ones read without its parser.

A write costs about as much as framing ten messages, and ASGI has no batched send. This is the only module
that depends on uvicorn's WebSocket internals.
"""

import asyncio
from collections.abc import Callable

from starlette.datastructures import QueryParams
from starlette.types import Receive, Scope, Send
from uvicorn.protocols.websockets.websockets_sansio_impl import WebSocketsSansIOProtocol
from websockets.extensions.permessage_deflate import PerMessageDeflate, ServerPerMessageDeflateFactory
from websockets.frames import Frame, apply_mask  # type: ignore[attr-defined]
from websockets.http11 import Request
from websockets.protocol import State

from realtime.asgi_wires import LINGER_SECONDS, AsgiSocketWire, SocketWire
from realtime.messages import CLOSE_REASONS, PROGRESS, socket_framing

EXTENSION = "worldkeep.socket"
# One read can bring tens of thousands of tiny frames, and other connections must get their turn.
FRAMES_PER_TURN = 64
BYTES_PER_TURN = 16 * 1024
_WHOLE_MESSAGE, _MASKED = (0x81, 0x82), 0x80
# Each message stands alone: one compression then suits every reader, and an idle socket holds no zlib state.
_DEFLATE = [ServerPerMessageDeflateFactory(server_no_context_takeover=True, client_no_context_takeover=True)]


def _payload_bounds(data: bytes, at: int) -> tuple[int, int] | None:
    """Where the payload of the frame at `at` starts and ends, or None until its whole header has come."""
    if len(data) < at + 2:
        return None
    size, start = data[at + 1] & ~_MASKED, at + 2
    if size >= 126:
        start += 2 if size == 126 else 8
        size = int.from_bytes(data[at + 2 : start])
    if data[at + 1] & _MASKED:
        start += 4
    return (start, start + size) if start <= len(data) else None


class DirectSocketProtocol(WebSocketsSansIOProtocol):
    """Pass it to uvicorn as `ws=`, with uvicorn's own compression off.

    A peer is dropped only when a whole ping timeout passes with no sign that it is reading.
    """

    wire: "DirectSocketWire | None" = None
    on_message: Callable[[bytes], None] | None = None

    is_held_back = False
    """Whether the application wants no more messages for now."""

    _unsent_at_ping = 0
    _drained = False
    _unread = b""
    _owed = 0
    """The bytes that the library's parser still lacks of the frame that it is in."""
    _next_turn: asyncio.Handle | None = None

    def data_received(self, data: bytes) -> None:
        if not self.handshake_initiated:
            super().data_received(data)
        elif self._next_turn is None:
            self._read_frames(self._unread + data)
        else:
            self._unread += data
            self.transport.pause_reading()

    def _read_frames(self, data: bytes) -> None:
        """Unmasks whole plain messages itself, which is several times quicker. The library gets all else."""
        at, self._unread = 0, b""
        for _ in range(FRAMES_PER_TURN):
            if at >= BYTES_PER_TURN:
                break
            if not self._owed:
                if (bounds := _payload_bounds(data, at)) is None:
                    self._unread = data[at:]
                    return
                start, end = bounds
                is_plain = data[at] in _WHOLE_MESSAGE and data[at + 1] & _MASKED and not self.frames
                fits = end <= len(data) and end - start <= self.config.ws_max_size
                if is_plain and fits and self.on_message and not self.close_sent:
                    self.on_message(apply_mask(data[start:end], data[start - 4 : start]))
                    if (at := end) == len(data):
                        return
                    continue
                self._owed = end - at
            piece = data[at : at + self._owed]
            at, self._owed = at + len(piece), self._owed - len(piece)
            super().data_received(piece)
            if at == len(data) or self.transport.is_closing():
                return
        self._unread, self._next_turn = data[at:], self.loop.call_soon(self._read_on)
        self.transport.pause_reading()

    def _read_on(self) -> None:
        self._next_turn = None
        if not self.transport.is_closing():
            self._read_frames(self._unread)
            if not (self._next_turn or self.is_held_back or self.read_paused or self.transport.is_closing()):
                self.transport.resume_reading()

    def handle_connect(self, event: Request) -> None:
        self.conn.available_extensions = _DEFLATE
        super().handle_connect(event)

    @property
    def window_bits(self) -> int | None:
        """The size of the deflate window that the peer agreed to, if it did and zlib has one so small."""
        agreed = (
            each.local_max_window_bits for each in self.conn.extensions if isinstance(each, PerMessageDeflate)
        )
        return next((bits for bits in agreed if bits > 8), None)

    async def run_asgi(self) -> None:
        self.scope["extensions"][EXTENSION] = {"protocol": self}
        await super().run_asgi()

    def send_receive_event_to_app(self) -> None:
        """Skips the queue, which pauses and resumes the socket for every message."""
        if self.on_message is None or self.close_sent:
            super().send_receive_event_to_app()
            return
        frames, self.frames = self.frames, []
        self.on_message(b"".join(frames))

    def pause_writing(self) -> None:
        super().pause_writing()
        if self.wire:
            self.wire.ready = False

    def resume_writing(self) -> None:
        super().resume_writing()
        self._drained = True
        if self.wire:
            self.wire.ready = True
            if self.wire.on_ready:
                self.wire.on_ready()

    def handle_pong(self, event: Frame) -> None:
        # The ping that is being waited for may be queued behind the rest of a large message.
        if event.data == PROGRESS and self.pending_ping_payload is not None:
            event = Frame(event.opcode, self.pending_ping_payload)
        super().handle_pong(event)

    def send_keepalive_ping(self) -> None:
        super().send_keepalive_ping()
        self._unsent_at_ping, self._drained = self.transport.get_write_buffer_size(), False

    def keepalive_timeout(self) -> None:
        if self._drained or self.transport.get_write_buffer_size() < self._unsent_at_ping:
            # The peer is working through many small messages, which have no pings between them.
            self.pong_timer = None
            self.send_keepalive_ping()
            return
        super().keepalive_timeout()
        # A dead peer never takes the buffered bytes that an orderly close would wait for.
        self.transport.abort()


class DirectSocketWire(SocketWire):
    """Writes nothing after a close frame. uvicorn closes the transport with any that it sends itself."""

    ready = True

    def __init__(self, protocol: DirectSocketProtocol, receive: Receive, in_parts: bool) -> None:
        self.framing = socket_framing(protocol.window_bits, in_parts)
        self._protocol = protocol
        self._transport = protocol.transport
        self._receive = receive
        self._is_closed = False
        self.ready = protocol.writable.is_set()
        protocol.wire = self

    def write(self, data: bytes) -> None:
        if not self._is_closed and not self._transport.is_closing():
            self._transport.write(data)

    def close(self, code: int) -> None:
        protocol, self._is_closed = self._protocol, True
        if protocol.conn.state is not State.OPEN or self._transport.is_closing():
            return
        protocol.stop_keepalive()
        protocol.conn.send_close(code, CLOSE_REASONS[code])
        self._transport.write(b"".join(protocol.conn.data_to_send()))
        protocol.close_sent = True
        self.set_reading(True)
        protocol.close_timer = protocol.loop.call_later(LINGER_SECONDS, self._transport.abort)
        protocol.queue.put_nowait({"type": "websocket.disconnect", "code": code})

    def set_reading(self, reading: bool) -> None:
        self._protocol.is_held_back = not reading
        if not self._transport.is_closing():
            (self._transport.resume_reading if reading else self._transport.pause_reading)()

    async def run(self, on_message: Callable[[bytes], None]) -> None:
        protocol = self._protocol
        try:
            while True:
                # Messages that came in before this ran are in the queue, and go first.
                if protocol.queue.empty():
                    protocol.on_message = on_message
                message = await self._receive()
                if message["type"] != "websocket.receive":
                    return
                on_message(message.get("bytes") or (message.get("text") or "").encode())
        finally:
            protocol.on_message = protocol.wire = None


def socket_wire(scope: Scope, receive: Receive, send: Send) -> SocketWire:
    """The fastest wire that the server offers for an accepted WebSocket."""
    offer = scope.get("extensions", {}).get(EXTENSION)
    in_parts = QueryParams(scope["query_string"]).get("parts") == "true"
    return DirectSocketWire(offer["protocol"], receive, in_parts) if offer else AsgiSocketWire(receive, send)
