"""Answers in one write. Through ASGI, uvicorn writes the head and the body apart, and checks each header."""

from starlette.types import Send
from uvicorn.protocols.http.httptools_impl import STATUS_LINE, RequestResponseCycle


def write_whole_response(send: Send, status: int, header_lines: bytes, body: bytes) -> bool:
    """False, with nothing sent, unless this is uvicorn's own `send` on a connection in the ordinary state.

    `header_lines` must be valid, end in a line break and give the content's length.
    """
    cycle = getattr(send, "__self__", None)
    if type(cycle) is not RequestResponseCycle or not cycle.keep_alive or cycle.scope["method"] == "HEAD":
        return False
    if cycle.disconnected or cycle.flow.write_paused or cycle.waiting_for_100_continue:
        return False
    usual = b"".join([b"%b: %b\r\n" % header for header in cycle.default_headers])
    cycle.transport.write(b"".join((STATUS_LINE[status], usual, header_lines, b"\r\n", body)))
    cycle.response_started = cycle.response_complete = True
    cycle.message_event.set()
    cycle.on_response()
    return True
