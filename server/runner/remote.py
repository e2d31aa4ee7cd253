"""`worldkeep npc`: the same loops as the server's, over `/mcp` and REST with an agent's token."""

import asyncio
import re
import secrets
from contextlib import suppress
from datetime import UTC, datetime
from urllib.parse import urlsplit

import httpx2
import msgspec
import structlog

from server.runner.budgets import CountedBudget
from server.runner.loop import NpcLoop, refusal_from, tool_refusal
from server.runner.model import Json, Model
from server.settings import Settings, StartupError, is_loopback
from worlds.admin.autoplay import SCOPES
from worlds.core.errors import Refusal

ATTEMPTS = 3
# Longer than the longest wait_for_events.
TIMEOUT_SECONDS = 45
ROUTES = {
    "get_own_agent": ("GET", "/agents/me"),
    "get_autoplay": ("GET", "/characters/{character_id}/autoplay"),
    "begin_turn": ("POST", "/characters/{character_id}/turns"),
    "end_turn": ("POST", "/characters/{character_id}/turns/{turn_id}/end"),
}

log = structlog.get_logger()


class HttpConnection:
    """Sends a request again when its answer is lost. Every command has a `request_id`, so it acts once."""

    def __init__(self, http: httpx2.AsyncClient) -> None:
        self._http = http

    async def list_tools(self) -> list[Json]:
        tools: list[Json] = (await self._mcp("tools/list", {}))["tools"]
        return tools

    async def call_tool(self, name: str, arguments: Json) -> Json:
        answer = await self._mcp("tools/call", {"name": name, "arguments": arguments})
        result: Json = answer["structuredContent"]
        if answer.get("isError"):
            raise tool_refusal(result)
        return result

    async def request(self, operation: str, fields: Json) -> Json:
        method, path = ROUTES[operation]
        body = {name: value for name, value in fields.items() if f"{{{name}}}" not in path}
        body["request_id"] = secrets.token_hex(16)
        return await self._send(method, "/api/v1" + path.format(**fields), body if method == "POST" else None)

    async def _mcp(self, method: str, params: Json) -> Json:
        # The endpoint keeps no session, so each call is one POST, and a server's restart breaks nothing.
        answer = await self._send(
            "POST", "/mcp", {"jsonrpc": "2.0", "id": 1, "method": method, "params": params}
        )
        if "result" not in answer:
            raise Refusal(400, "mcp_error", f"The server refused the call: {answer.get('error')}")
        result: Json = answer["result"]
        return result

    async def _send(self, method: str, path: str, body: Json | None) -> Json:
        for attempt in range(ATTEMPTS):
            await asyncio.sleep(attempt)
            with suppress(httpx2.HTTPError):
                response = await self._http.request(method, path, json=body)
                if response.status_code < 500 and response.status_code != 429:
                    return _read(response)
        raise Refusal(503, "unreachable", "The Worldkeep server does not answer.")


def _read(response: httpx2.Response) -> Json:
    with suppress(msgspec.MsgspecError, KeyError, TypeError):
        body = msgspec.json.decode(response.content, type=Json)
        if response.is_success:
            return body
        raise refusal_from(response.status_code, body)
    raise Refusal(
        400, "not_worldkeep", f"That URL answered {response.status_code}, and not as Worldkeep does."
    )


async def play_from_afar(settings: Settings, url: str, token: str) -> None:
    """Plays the NPCs that the agent has now, until none of them is left to it."""
    if not re.fullmatch(r"wka_[0-9A-Za-z.]+", token):
        raise StartupError("That is not an agent's token. One begins with wka_, and a GM makes it.")
    async with _client(url, token) as http:
        connection = HttpConnection(http)
        agent = await connection.request("get_own_agent", {})
        if set(agent["scopes"]) != set(SCOPES):
            raise StartupError("The agent needs read and npc_control, without write, which shows secrets.")
        if not (npc_ids := agent["character_ids"]):
            raise StartupError("This agent plays no NPC. A GM can give it one.")
        states = [await connection.request("get_autoplay", {"character_id": each}) for each in npc_ids]
        spent = sum(state["tokens_today"] for state in states)
        budget = CountedBudget(spent, settings.model_tokens_per_day, lambda: datetime.now(UTC))
        model = Model(settings, budget)
        try:
            await asyncio.gather(*(_play(connection, model, each) for each in npc_ids))
        finally:
            await model.close()
        # A loop that is cut off during a call does not learn why. If it was the token, this says so.
        await connection.request("get_own_agent", {})
    raise StartupError("The agent can no longer play the NPCs that it had.")


def _client(url: str, token: str) -> httpx2.AsyncClient:
    with suppress(ValueError, httpx2.InvalidURL):
        parts = urlsplit(url)
        if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
            return httpx2.AsyncClient(
                base_url=url.rstrip("/").removesuffix("/mcp"),
                headers={"authorization": f"Bearer {token}", "accept": "application/json, text/event-stream"},
                timeout=TIMEOUT_SECONDS,
                trust_env=not is_loopback(parts.hostname),
            )
    raise StartupError("The server's URL must be like http://127.0.0.1:8000.")


async def _play(connection: HttpConnection, model: Model, npc_id: str) -> None:
    try:
        await NpcLoop(connection, model, npc_id).run()
    except Refusal as refusal:
        log.warning("npc_stopped", character_id=npc_id, error=refusal.code)
