"""A small Worldkeep client that rides out dropped connections and server restarts.

A command is retried under one request_id, so it takes effect once. A stream resumes from the last
`seq` that it saw, so no event is missed or repeated. Needs only httpx and websockets.
"""

import asyncio
import json
import random
import uuid
from collections.abc import AsyncGenerator
from contextlib import aclosing
from typing import Any, Self

import httpx
from websockets.asyncio.client import connect
from websockets.exceptions import InvalidStatus, WebSocketException

Json = dict[str, Any]

ATTEMPTS = 12
WORTH_RETRYING = {429, 502, 503, 504}


class Refused(Exception):
    """The server said no. `error` names the rule, such as "no_free_hand"."""

    def __init__(self, status: int, body: bytes | bytearray) -> None:
        try:
            answer = json.loads(body)
        except ValueError:  # A proxy's error page.
            answer = {}
        super().__init__(answer.get("message", f"HTTP {status}"))
        self.status = status
        self.error: str = answer.get("error", "")
        self.details: Json = answer.get("details", {})


class View:
    """What one caller sees of a world: `world`, and `lists["items"][id]` and its like."""

    def __init__(self, world_id: str) -> None:
        self.world_id = world_id
        self.seq: int | None = None
        self.history: str | None = None
        """Sent back with `seq`, so that a restored server does not resume it onto other events."""
        self.world: Json = {}
        self.lists: dict[str, dict[str, Json]] = {}

    def apply(self, message: Json) -> None:
        changes = message.get("changes", {})
        if message["event"] == "snapshot":
            lists = {name: part for name, part in message["data"].items() if isinstance(part, list)}
            self.lists, changes = {}, {"world": message["data"]["world"], "upsert": lists}
        for name, entries in changes.get("upsert", {}).items():
            self.lists.setdefault(name, {}).update({entry["id"]: entry for entry in entries})
        for name, ids in changes.get("remove", {}).items():
            for entity_id in ids:
                self.lists[name].pop(entity_id, None)
        self.world = changes.get("world", self.world)
        self.seq = message.get("seq", self.seq)
        self.history = message.get("history", self.history)


class Client:
    """Use it in `async with`. Pass an agent's token, or sign in as a person."""

    def __init__(self, url: str, token: str = "") -> None:
        self.http = httpx.AsyncClient(base_url=f"{url.rstrip('/')}/api/v1", timeout=30)
        self.token, self.refresh_token = token, ""
        self.user: Json = {}

    async def __aenter__(self) -> Self:
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.http.aclose()

    async def sign_in(self, way: str, **credentials: str) -> None:
        """`sign_in("login", email=…, password=…)`, or `sign_in("link", token=…)` for the demo."""
        answer = await self._send("POST", f"/auth/{way}", json=credentials)
        self.token, self.refresh_token = answer["access_token"], answer["refresh_token"]
        self.user = answer["user"]
        self.http.cookies.clear()  # Those are for browsers.

    async def get(self, path: str, **params: Any) -> Json:
        return await self._send("GET", path, params=params)

    async def command(self, method: str, path: str, body: Json | None = None, request_id: str = "") -> Json:
        """Raises Refused. After any other error, calling again with the same `request_id` is safe."""
        headers = {"Idempotency-Key": request_id or uuid.uuid4().hex, "Idempotency-Mode": "strict"}
        return await self._send(method, path, headers, json=body)

    async def follow(self, view: View, sse: bool = False) -> AsyncGenerator[Json, None]:
        """Yields each message once it is applied to `view`. Ends only by Refused, when access is lost."""
        failures = 0
        while True:
            query: Json = {"world_id": view.world_id} | ({} if view.seq is None else {"since": view.seq})
            if view.history:
                query["history"] = view.history
            try:
                async with aclosing(self._sse(query) if sse else self._socket(query)) as texts:
                    async for text in texts:
                        failures, message = 0, json.loads(text)
                        view.apply(message)
                        yield message
            except Refused as refusal:
                await self._recover_from(refusal)
            except (OSError, WebSocketException, httpx.TransportError):
                pass
            await back_off(failures)
            failures += 1

    @property
    def _bearer(self) -> dict[str, str]:
        return {"Authorization": f"Bearer {self.token}"} if self.token else {}

    async def _send(self, method: str, path: str, headers: Json | None = None, **options: Any) -> Json:
        for attempt in range(ATTEMPTS):
            try:
                answer = await self.http.request(
                    method, path, headers=self._bearer | (headers or {}), **options
                )
            except httpx.TransportError:
                await back_off(attempt)
                continue
            if answer.is_success:
                return answer.json() if answer.content else {}
            refusal = Refused(answer.status_code, answer.content)
            if path == "/auth/refresh" and refusal.status == 401:
                raise refusal
            await self._recover_from(refusal)
            await back_off(attempt, at_least_seconds=float(answer.headers.get("Retry-After", 0)))
        raise ConnectionError(f"{method} {path} did not get through in {ATTEMPTS} attempts")

    async def _recover_from(self, refusal: Refused) -> None:
        """Returns if another attempt may succeed, else raises the refusal."""
        if refusal.error == "token_expired" and self.refresh_token:
            await self.sign_in("refresh", refresh_token=self.refresh_token)
        elif refusal.status not in WORTH_RETRYING:
            raise refusal

    async def _socket(self, query: Json) -> AsyncGenerator[str | bytes, None]:
        url = str(self.http.build_request("GET", "/ws", params=query).url).replace("http", "ws", 1)
        try:
            async with connect(url, additional_headers=self._bearer, max_size=None) as socket:
                async for frame in socket:
                    yield frame
        except InvalidStatus as refusal:
            raise Refused(refusal.response.status_code, refusal.response.body) from None

    async def _sse(self, query: Json) -> AsyncGenerator[str | bytes, None]:
        async with self.http.stream("GET", "/events", params=query, headers=self._bearer) as response:
            if not response.is_success:
                raise Refused(response.status_code, await response.aread())
            # Not aiter_lines: it also breaks at U+2028 and its like, which a name may hold.
            rest = b""
            async for chunk in response.aiter_bytes():
                *lines, rest = (rest + chunk).split(b"\n")
                for line in lines:
                    if line.startswith(b"data:"):
                        yield line.removeprefix(b"data:")


async def back_off(attempt: int, at_least_seconds: float = 0) -> None:
    """Waits longer after each failure, with jitter so that a crowd does not come back in step."""
    await asyncio.sleep(max(at_least_seconds, min(0.1 * 2 ** min(attempt, 6), 5) * random.uniform(0.5, 1)))
