"""python-socketio: a room for each world, WebSocket transport only."""

from itertools import count
from typing import Any

import socketio
from starlette.requests import Request
from starlette.responses import JSONResponse
from starlette.routing import Route, Router

from benchmarks.peers.relay import event_for, serve

sockets = socketio.AsyncServer(async_mode="asgi", transports=["websocket"])
seqs = count(1)


async def join(sid: str, environ: object, auth: dict[str, str]) -> None:
    await sockets.enter_room(sid, auth["world_id"])


async def relay(request: Request) -> JSONResponse:
    event: dict[str, Any] = event_for(await request.json(), next(seqs))
    await sockets.emit(event["event"], event, room=event["world_id"])
    return JSONResponse({"seq": event["seq"]})


if __name__ == "__main__":
    sockets.on("connect", join)
    serve(socketio.ASGIApp(sockets, Router([Route("/api/v1/transfers", relay, methods=["POST"])])))
