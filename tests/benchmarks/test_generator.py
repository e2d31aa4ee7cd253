"""The load generator is the judge of every figure, so it must notice a server that cheats."""

import asyncio
import json
import os
from types import SimpleNamespace

import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer as LocalServer

from benchmarks.generator import Generator
from benchmarks.options import BenchmarkError
from benchmarks.seating import imagine_table


async def send_five_transfers(copies_of_third=(1, 1), status=200, event_bytes=300, patience_seconds=60):
    """Plays against a relay that sends its two subscribers so many copies of the third event."""
    sockets, transfers = [], []

    async def subscribe(request):
        socket = web.WebSocketResponse()
        await socket.prepare(request)
        sockets.append(socket)
        await socket.send_str('{"event":"synced"}')
        await socket.receive()
        return socket

    async def relay(request):
        transfers.append(await request.json())
        event = json.dumps({"event": "item.transferred"}, separators=(",", ":")).ljust(event_bytes)
        for socket, copies in zip(sockets, copies_of_third if len(transfers) == 3 else (1, 1), strict=True):
            for _ in range(copies):
                await socket.send_str(event)
        return web.json_response({}, status=status)

    def play(port):
        node = SimpleNamespace(port=port, dialect="plain", process=SimpleNamespace(pid=os.getpid()))
        with Generator([node], [imagine_table(2, 1, "token")], subscribers=2, writers=1) as load:
            return load.perform("run", count=5, patience_s=patience_seconds)

    app = web.Application()
    app.add_routes([web.get("/ws", subscribe), web.post("/api/v1/transfers", relay)])
    async with LocalServer(app) as server:
        return await asyncio.to_thread(play, server.port)


@pytest.mark.parametrize("event_bytes", [100, 300, 1_500_000])
async def test_every_event_is_counted_whatever_its_size(event_bytes):
    figures = await send_five_transfers(event_bytes=event_bytes)
    assert (figures["transfers"], figures["deliveries"], figures["event_bytes"]) == (5, 10, event_bytes)


async def test_a_lost_event_voids_the_run():
    with pytest.raises(BenchmarkError, match="0 answers and 1 events are missing"):
        await send_five_transfers(copies_of_third=(1, 0), patience_seconds=1)


async def test_a_doubled_event_does_not_make_up_for_a_lost_one():
    with pytest.raises(BenchmarkError, match="got 6 events for 5 transfers"):
        await send_five_transfers(copies_of_third=(2, 0))


async def test_a_refused_transfer_voids_the_run():
    with pytest.raises(BenchmarkError, match=r"refused: HTTP/1\.1 409"):
        await send_five_transfers(status=409)
