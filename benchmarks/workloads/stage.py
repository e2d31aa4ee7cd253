"""The world in which a heavy job runs, with shorthands for setting it up through the API."""

import asyncio
import json
import uuid
from collections.abc import AsyncIterator, Callable
from contextlib import AbstractAsyncContextManager, asynccontextmanager
from typing import Any

import aiohttp

from benchmarks.options import BenchmarkError
from benchmarks.seating import Api, Player, Table, seat_table

Json = dict[str, Any]
Socket = aiohttp.ClientWebSocketResponse
GRANTED_AT_ONCE = 1_000
PATIENCE = aiohttp.ClientTimeout(total=900)


class Stage:
    """One world, at some part of a job's stated size."""

    table: Table
    gm: str

    def __init__(
        self, api: Api, scale: float, measured: Callable[[str], AbstractAsyncContextManager[None]]
    ) -> None:
        self.api = api
        self.measured = measured
        self._scale = scale

    def sized(self, count: int) -> int:
        return max(2, round(count * self._scale))

    async def seat(self, players: int = 1) -> None:
        self.table = await seat_table(self.api, players, 0)
        self.gm = await self.api.token_of(self.table.gm_username)
        self.world = f"/worlds/{self.table.world_id}"
        self.floor = {"type": "place", "id": self.table.place_id}
        await self.post(f"{self.world}/item-definitions", item_key="crate", display_name="Crate")

    async def send(self, method: str, path: str, token: str | None = None, **options: Any) -> bytes:
        """The answer, unparsed, so that reading it takes little from the server's machine."""
        headers = {"Authorization": f"Bearer {token or self.gm}", "Accept-Encoding": "identity"}
        if method != "GET":
            headers["Idempotency-Key"] = uuid.uuid4().hex
        async with self.api.session.request(
            method, f"/api/v1{path}", headers=headers, timeout=PATIENCE, **options
        ) as answer:
            body = await answer.read()
        if not answer.ok:
            raise BenchmarkError(f"{method} {path} answered {answer.status}: {body[:300]!r}")
        return body

    async def post(self, path: str, token: str | None = None, /, **body: Any) -> Any:
        return json.loads(await self.send("POST", path, token, json=body))

    async def grant(self, count: int, to: Json, item_key: str = "crate") -> None:
        for start in range(0, count, GRANTED_AT_ONCE):
            items = [{"item_key": item_key, "quantity": min(GRANTED_AT_ONCE, count - start)}]
            await self.send("POST", "/grants", json={"to": to, "items": items})

    async def box(self, count: int) -> str:
        lid = {"type": "container", "container": {"is_open": True}}
        box = await self.post(f"{self.world}/items", name="Box", holder=self.floor, **lid)
        await self.grant(count, {"type": "item", "id": box["id"]})
        return str(box["id"])

    def to_and_fro(self, item_id: str, mover: Player) -> list[Json]:
        """A hundred transfers between the floor and a hand."""
        ends = self.floor, {"type": "character_hand", "id": mover.character_id}
        return [{"item_id": item_id, "from": a, "to": b} for a, b in (ends, ends[::-1])] * 50

    async def npc(self, name: str) -> str:
        sheet = await self.post(f"{self.world}/sheets", name=name, bag_slots=10_000)
        fields = {"sheet_id": sheet["id"], "type": "NPC", "current_place_id": self.table.place_id}
        return str((await self.post(f"{self.world}/characters", **fields))["id"])

    async def use_tool(self, token: str, name: str, **arguments: Any) -> None:
        call = {
            "jsonrpc": "2.0",
            "id": 1,
            "method": "tools/call",
            "params": {"name": name, "arguments": arguments},
        }
        headers = {"Authorization": f"Bearer {token}", "Accept": "application/json, text/event-stream"}
        async with self.api.session.post("/mcp", json=call, headers=headers, timeout=PATIENCE) as answer:
            if not answer.ok or (await answer.json())["result"].get("isError"):
                raise BenchmarkError(f"The tool {name} failed: {await answer.text()}")

    async def seq(self) -> int:
        return int(
            (await self.post("/grants", to=self.floor, items=[{"item_key": "crate", "quantity": 1}]))["seq"]
        )

    async def join(self, tokens: list[str], query: str = "") -> None:
        """Opens a socket for each at once, and waits until all are synced."""
        async with self._session() as session:

            async def visit(token: str) -> None:
                await (await self._synced(session, token, query)).close()

            await asyncio.gather(*map(visit, tokens))

    @asynccontextmanager
    async def listening(self, tokens: list[str]) -> AsyncIterator[list[Socket]]:
        """A synced socket for each. They are not compressed, so that all the bytes are written."""
        async with self._session() as session:
            yield await asyncio.gather(*(self._synced(session, token, compress=0) for token in tokens))

    def _session(self) -> aiohttp.ClientSession:
        return aiohttp.ClientSession(self.api.url, connector=aiohttp.TCPConnector(limit=0), timeout=PATIENCE)

    async def _synced(
        self, session: aiohttp.ClientSession, token: str, query: str = "", compress: int = 15
    ) -> Socket:
        """By default it is compressed as a browser's is."""
        url, headers = f"/ws?world_id={self.table.world_id}{query}", {"Authorization": f"Bearer {token}"}
        socket = await session.ws_connect(url, headers=headers, max_msg_size=0, compress=compress)
        await read_until(socket, "synced")
        return socket


async def read_until(socket: Socket, event: str) -> None:
    while not (await socket.receive_str(timeout=PATIENCE.total)).startswith(f'{{"event":"{event}"'):
        pass
