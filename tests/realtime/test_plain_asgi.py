"""The streams also work under a server that does not offer the direct socket."""

import asyncio
import json
import socket

import pytest
import uvicorn
from websockets.asyncio.client import connect
from websockets.exceptions import ConnectionClosed

from server.auth.identity import Identity
from server.cli.wiring import make_app
from tests.support.nodes import hosted_world


async def test_a_socket_falls_back_to_one_send_for_each_message(tmp_path):
    async with hosted_world(tmp_path) as world:
        server = uvicorn.Server(uvicorn.Config(make_app(world.node), ws="websockets-sansio", log_config=None))
        listener = socket.create_server(("127.0.0.1", 0))
        token = world.node.accounts.stream_token(Identity(world.gm), world.id)
        url = f"ws://127.0.0.1:{listener.getsockname()[1]}/ws?world_id={world.id}&token={token}"
        serving = asyncio.create_task(server.serve([listener]))
        try:
            async with connect(url, proxy=None) as stream:
                await stream.send(
                    json.dumps({"id": 1, "command": "create_place", "data": {"name": "One\nTwo"}})
                )
                messages = [json.loads(await stream.recv()) for _ in range(4)]
                assert [each["event"] for each in messages] == [
                    "snapshot",
                    "synced",
                    "place.created",
                    "reply",
                ]
                assert messages[-1]["data"]["name"] == "One\nTwo"
                await world.do("delete_world")
                with pytest.raises(ConnectionClosed) as closed:
                    await stream.recv()
                assert closed.value.rcvd.code == 4003
        finally:
            server.should_exit = True
            await serving
