"""WebSockets written straight to uvicorn's transport, many frames in one write.

A write costs about as much as framing ten messages, and ASGI has no batched send. This is the only module
that depends on uvicorn's WebSocket internals.
"""

from collections.abc import Callable

from starlette.types import Receive, Scope, Send
from uvicorn.protocols.websockets.websockets_sansio_impl import WebSocketsSansIOProtocol
from websockets.protocol import State

from realtime.asgi_wires import LINGER_SECONDS, AsgiSocketWire, SocketWire
from realtime.messages import CLOSE_REASONS, as_text_frame

EXTENSION = "worldkeep.socket"


class DirectSocketProtocol(WebSocketsSansIOProtocol):
    """Pass it to uvicorn as `ws=`, with compression off."""

    wire: "DirectSocketWire | None" = None
    on_message: Callable[[bytes], None] | None = None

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
        if self.wire and self.wire.on_ready:
            self.wire.on_ready()

    def keepalive_timeout(self) -> None:
        super().keepalive_timeout()
        # A dead peer never takes the buffered bytes that an orderly close would wait for.
        self.transport.abort()


class DirectSocketWire(SocketWire):
    def __init__(self, protocol: DirectSocketProtocol, receive: Receive) -> None:
        self.framing = as_text_frame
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
    return DirectSocketWire(offer["protocol"], receive) if offer else AsgiSocketWire(receive, send)
