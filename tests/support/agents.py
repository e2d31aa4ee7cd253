"""Agents, and the official MCP client made synchronous."""

import json
from contextlib import ExitStack, asynccontextmanager

import httpx2
from anyio.from_thread import start_blocking_portal
from mcp import Client
from mcp.client.streamable_http import streamable_http_client

from tests.support.waiting import PATIENCE_SECONDS

PLAYING = ("read", "npc_control")


def add_agent(table, *npcs, scopes=PLAYING, **fields):
    """A caller with `id` and `path`."""
    body = {"name": "Innkeeper's mind", "scopes": scopes, "character_ids": [npc["id"] for npc in npcs]}
    made = table.gm.post(f"{table.path}/agents", body | fields, status=201)
    agent = table.server.caller(made["token"])
    agent.id, agent.path = made["id"], f"{table.path}/agents/{made['id']}"
    return agent


@asynccontextmanager
async def _connected(agent, mode):
    async with httpx2.AsyncClient(headers=agent.headers, timeout=30 + PATIENCE_SECONDS) as http:
        transport = streamable_http_client(f"{agent.server.url}/mcp", http_client=http)
        async with Client(transport, mode=mode) as client:
            yield client


class Tools(ExitStack):
    """`tools("take", item="Lantern")`, in a `with`. Every result joins what the agent has `received`."""

    def __init__(self, agent, mode="auto"):
        super().__init__()
        self.agent = agent
        self._portal = self.enter_context(start_blocking_portal())
        self.client = self.enter_context(self._portal.wrap_async_context_manager(_connected(agent, mode)))

    def listed(self):
        return {tool.name: tool for tool in self._portal.call(self.client.list_tools).tools}

    def __call__(self, tool, /, *, error=None, **arguments):
        """The structured result. It must be a success, or else the `error` named."""
        result = self._portal.call(self.client.call_tool, tool, arguments)
        (text,), answer = result.content, result.structured_content
        self.agent.received.append(text.text.encode())
        assert json.loads(text.text) == answer
        assert (result.is_error, answer.get("error")) == (error is not None, error), answer
        assert error is None or (answer["message"] and answer["hint"])
        return answer
