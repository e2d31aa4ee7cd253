"""`/mcp`: checks the origin and the agent's token, and only then lets the SDK see the request."""

import asyncio
import re
from collections.abc import Awaitable, Callable
from importlib import import_module

from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from server.api.bodies import read_body
from server.api.credentials import RawHeaders, access_token
from server.api.routing import method_not_allowed
from server.auth.identity import Identity, Unauthorized
from server.node import Node
from worlds.admin.agents import TOKEN_PREFIX
from worlds.core.errors import Forbidden

Runner = Callable[[Node, Callable[[ASGIApp], None]], Awaitable[None]]
_NEEDS_NO_DNS = re.compile(r"(localhost|[0-9.]+|\[[0-9a-f:.]+\])(:[0-9]+)?").fullmatch


class McpEndpoint:
    """Raises a `Refusal` for the site to answer. The SDK is slow to import, so the first agent loads it."""

    def __init__(self, node: Node) -> None:
        self._node = node
        self._sdk: asyncio.Future[ASGIApp] | None = None
        self._running: asyncio.Task[None] | None = None

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        headers: RawHeaders = dict(scope["headers"])
        if b"origin" in headers:
            self._require_known_origin(headers)
        scope["identity"] = await self._identify(scope, headers)
        if scope["method"] != "POST":
            raise method_not_allowed(["POST"])
        try:
            body = await read_body(receive, headers, self._node.settings.limits, "body_bytes")
        except ClientDisconnect:
            return
        unread: list[Message] = [{"type": "http.request", "body": body}]

        async def receive_again() -> Message:
            return unread.pop() if unread else await receive()

        if self._sdk is None:
            self._sdk = asyncio.get_running_loop().create_future()
            self._running = asyncio.create_task(self._run(self._sdk))
        sdk = await asyncio.shield(self._sdk)
        await sdk(scope, receive_again, send)

    def _require_known_origin(self, headers: RawHeaders) -> None:
        """A page can point its own name at this server, so only an address or localhost vouches in Host."""
        settings = self._node.settings
        origin, host = (headers.get(name, b"").decode("latin-1").lower() for name in (b"origin", b"host"))
        known = {url.rstrip("/").lower() for url in (settings.base_url, *settings.cors_origin)}
        if _NEEDS_NO_DNS(host):
            known |= {f"http://{host}", f"https://{host}"}
        if origin not in known:
            message = "Pages of that origin may not use /mcp. The operator can allow it with --cors-origin."
            raise Forbidden(message, origin=origin[:200])

    async def _identify(self, scope: Scope, headers: RawHeaders) -> Identity:
        if b"authorization" not in headers:
            raise Unauthorized("missing_token", "Send an agent's token as Authorization: Bearer <token>.")
        token = access_token(scope, headers, self._node.settings)
        if not token.startswith(TOKEN_PREFIX):
            raise Unauthorized("invalid_token_format", "/mcp takes only an agent's token, which a GM makes.")
        return await self._node.identify(token)

    async def _run(self, ready: asyncio.Future[ASGIApp]) -> None:
        try:
            serve: Runner = (await asyncio.to_thread(import_module, "server.mcp.sdk")).serve
            await serve(self._node, ready.set_result)
        except Exception as failure:
            self._sdk = None
            if ready.done():
                raise
            ready.set_exception(failure)

    async def close(self) -> None:
        if self._running:
            self._running.cancel()
            await asyncio.wait([self._running], timeout=1)
