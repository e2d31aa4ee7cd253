"""The tools behind the official SDK's stateless Streamable HTTP transport."""

import asyncio
from collections.abc import Callable
from contextlib import AsyncExitStack
from functools import partial
from itertools import combinations
from typing import Any, get_args

import msgspec
from mcp import types
from mcp.server.context import ServerRequestContext
from mcp.server.lowlevel import Server
from mcp.server.streamable_http_manager import StreamableHTTPSessionManager
from mcp.server.transport_security import TransportSecuritySettings
from starlette.requests import Request
from starlette.types import ASGIApp, Receive, Send
from starlette.types import Scope as AsgiScope

from server.api.openapi import release
from server.mcp.calling import call_tool, tools_for
from server.mcp.instructions import instructions_for
from server.mcp.registry import TOOLS
from server.mcp.toolbox import input_schema
from server.node import Node
from worlds.core.ids import world_of
from worlds.core.seats import Scope, seat_of

Context = ServerRequestContext[Any, Request]


async def serve(node: Node, on_ready: Callable[[ASGIApp], None]) -> None:
    """Runs until it is cancelled. Requests come with `identity` and `correlation_id` in their scope."""
    every_choice = (frozenset(each) for count in range(4) for each in combinations(get_args(Scope), count))
    # The SDK's instructions belong to a server, so each choice of scopes has its own.
    managers = {scopes: _manager(node, instructions_for(scopes)) for scopes in every_choice}

    async def handle(scope: AsgiScope, receive: Receive, send: Send) -> None:
        agent_id = scope["identity"].actor.id
        seat = seat_of(await node.engine.world(world_of(agent_id)), agent_id)
        await managers[(seat and seat.scopes) or frozenset()].handle_request(scope, receive, send)

    async with AsyncExitStack() as running:
        for manager in managers.values():
            await running.enter_async_context(manager.run())
        on_ready(handle)
        await asyncio.Event().wait()


def _manager(node: Node, instructions: str) -> StreamableHTTPSessionManager:
    server = Server(
        "worldkeep",
        title="Worldkeep",
        version=release(),
        instructions=instructions,
        get_tool_input_schema=lambda name: input_schema(TOOLS[name]) if name in TOOLS else None,
        on_list_tools=partial(_list_tools, node),
        on_call_tool=partial(_call_tool, node),
    )
    return StreamableHTTPSessionManager(
        server,
        stateless=True,
        json_response=True,
        json_cancel_on_disconnect=True,
        # The endpoint has checked Origin. The SDK would want a list of hosts, but any name may lead here.
        security_settings=TransportSecuritySettings(enable_dns_rebinding_protection=False),
        max_request_body_size=node.settings.limits.body_bytes,
    )


async def _list_tools(node: Node, context: Context, _: object) -> types.ListToolsResult:
    assert context.request is not None
    tools = [
        types.Tool(
            name=name,
            description=" ".join(tool.description.split()),
            input_schema=input_schema(tool),
            annotations=types.ToolAnnotations(read_only_hint=tool.method == "GET", open_world_hint=False),
        )
        for name, tool in (await tools_for(node, context.request.scope["identity"])).items()
    ]
    return types.ListToolsResult(tools=tools)


async def _call_tool(
    node: Node, context: Context, asked: types.CallToolRequestParams
) -> types.CallToolResult:
    assert context.request is not None
    result, is_error = await call_tool(node, context.request.scope, asked.name, asked.arguments or {})
    text = types.TextContent(type="text", text=msgspec.json.encode(result).decode())
    return types.CallToolResult(content=[text], structured_content=result, is_error=is_error)
