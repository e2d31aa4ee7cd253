"""WebSockets written straight to uvicorn's transport, many frames in one write.

A write costs about as much as framing ten messages, and ASGI has no batched send. This is the only module
that depends on uvicorn's WebSocket internals.
"""

from collections.abc import Callable

from starlette.datastructures import QueryParams
from starlette.types import Receive, Scope, Send
from uvicorn.protocols.websockets.websockets_sansio_impl import WebSocketsSansIOProtocol
from websockets.extensions.permessage_deflate import PerMessageDeflate, ServerPerMessageDeflateFactory
from websockets.frames import Frame
from websockets.http11 import Request
from websockets.protocol import State

from realtime.asgi_wires import LINGER_SECONDS, AsgiSocketWire, SocketWire
from realtime.messages import CLOSE_REASONS, PROGRESS, socket_framing

EXTENSION = "worldkeep.socket"
# Each message stands alone: one compression then suits every reader, and an idle socket holds no zlib state.
_DEFLATE = [ServerPerMessageDeflateFactory(server_no_context_takeover=True, client_no_context_takeover=True)]


class DirectSocketProtocol(WebSocketsSansIOProtocol):
    """Pass it to uvicorn as `ws=`, with uvicorn's own compression off.

    A peer is dropped only when a whole ping timeout passes with no sign that it is reading.
    """

    wire: "DirectSocketWire | None" = None
    on_message: Callable[[bytes], None] | None = None

    _unsent_at_ping = 0
    _drained = False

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

    def resume_writing(self) -> None:
        super().resume_writing()
        self._drained = True
        if self.wire and self.wire.on_ready:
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
    def __init__(self, protocol: DirectSocketProtocol, receive: Receive, in_parts: bool) -> None:
        self.framing = socket_framing(protocol.window_bits, in_parts)
        self._protocol = protocol
        self._transport = protocol.transport
        self._receive = receive
        protocol.wire = self

    @property
    def ready(self) -> bool:
        return self._protocol.writable.is_set()

    @property
    def _is_open(self) -> bool:
        return self._protocol.conn.state is State.OPEN and not self._transport.is_closing()

    def write(self, data: bytes) -> None:
        if self._is_open:
            self._transport.write(data)

    def close(self, code: int) -> None:
        if not self._is_open:
            return
        protocol = self._protocol
        protocol.stop_keepalive()
        protocol.conn.send_close(code, CLOSE_REASONS[code])
        self._transport.write(b"".join(protocol.conn.data_to_send()))
        protocol.close_sent = True
        self.set_reading(True)
        protocol.close_timer = protocol.loop.call_later(LINGER_SECONDS, self._transport.abort)
        protocol.queue.put_nowait({"type": "websocket.disconnect", "code": code})

    def set_reading(self, reading: bool) -> None:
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
