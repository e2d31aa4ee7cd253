"""A server on a thread of the test's own process, so that the test holds its clock and its dice."""

import asyncio
import socket
import threading

import uvicorn

from server.cli.wiring import make_app, open_node
from server.settings import Settings
from tests.support.clocks import StagedEnvironment
from tests.support.servers import Server
from tests.support.waiting import PATIENCE_SECONDS, wait_until


class StagedServer(Server):
    def __init__(self, folder, database=None):
        super().__init__(folder, database=database)
        self._settings = Settings(
            data=str(self.data), database=database, port=self.port, dev=True, rate_limit=0
        )
        self.stage = StagedEnvironment(self._settings.limits, self.url)
        self._stopping = threading.Event()
        self._thread = threading.Thread(target=lambda: asyncio.run(self._serve()), daemon=True)

    async def _serve(self):
        async with open_node(self._settings, serving=True, environment=self.stage) as node:
            self.node = node
            node.start_tasks()
            config = uvicorn.Config(
                make_app(node), ws="websockets-sansio", log_config=None, timeout_keep_alive=75
            )
            server = uvicorn.Server(config)
            serving = asyncio.create_task(server.serve([socket.create_server(("127.0.0.1", self.port))]))
            await asyncio.to_thread(self._stopping.wait)
            await node.wind_down()
            server.should_exit = True
            await serving

    def start(self):
        self._thread.start()
        wait_until(self.is_ready, "the staged server")
        return self

    def close(self):
        self.http.close()
        self._stopping.set()
        self._thread.join(PATIENCE_SECONDS)
