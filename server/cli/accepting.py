"""Accepts connections where the event loop cannot be trusted to go on doing so.

On Windows asyncio closes a listener for good after one failed accept, which a client causes by hanging up
early. winloop survives that, but closes it too when the system is short of sockets.
"""

import asyncio
import socket
from collections.abc import Callable
from typing import NoReturn

import structlog

PAUSE_SECONDS = 0.05

log = structlog.get_logger()


async def accept_forever(listener: socket.socket, make_protocol: Callable[[], asyncio.Protocol]) -> NoReturn:
    """A failure costs one connection, and never the listener."""
    loop = asyncio.get_running_loop()
    listener.setblocking(False)
    failing = False
    while True:
        connection = None
        try:
            connection, _ = await loop.sock_accept(listener)
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            await loop.connect_accepted_socket(make_protocol, connection)
            failing = False
        except OSError as failure:
            if connection is not None:
                connection.close()
            if failing:
                await asyncio.sleep(PAUSE_SECONDS)
            else:
                log.warning("accept_failed", cause=repr(failure))
            failing = True
