"""Legal requests that take much work. Each function sets up a world through the API, and times some."""

import asyncio
import gzip
import io
import json
import random
import secrets
import uuid
from collections.abc import Awaitable, Callable
from contextlib import AbstractAsyncContextManager
from typing import Any

import aiohttp

from benchmarks.options import BenchmarkError
from benchmarks.seating import Api, Table, seat_table

Json = dict[str, Any]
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
        """Opens a socket for each at once, compressed as a browser's is, and waits until all are synced."""
        url = f"/ws?world_id={self.table.world_id}{query}"

        async def sync(session: aiohttp.ClientSession, token: str) -> None:
            headers = {"Authorization": f"Bearer {token}"}
            async with session.ws_connect(url, headers=headers, max_msg_size=0, compress=15) as socket:
                while not (await socket.receive_str(timeout=PATIENCE.total)).startswith('{"event":"synced"'):
                    pass

        unlimited = aiohttp.TCPConnector(limit=0)
        async with aiohttp.ClientSession(self.api.url, connector=unlimited, timeout=PATIENCE) as session:
            await asyncio.gather(*(sync(session, token) for token in tokens))


async def crowds(stage: Stage) -> None:
    await stage.seat(stage.sized(500))
    tokens = [player.token for player in stage.table.players]
    async with stage.measured("500 players join without a cursor"):
        await stage.join(tokens)
    await stage.grant(1_000 if len(tokens) > 2 else 2, stage.floor)
    async with stage.measured("the same, with 1,000 items in the room"):
        await stage.join(tokens)


async def boxes(stage: Stage) -> None:
    await stage.seat(2)
    mover, watcher = stage.table.players
    box, hand = await stage.box(stage.sized(1_000)), {"type": "character_hand", "id": mover.character_id}
    trips = [{"item_id": box, "from": a, "to": b} for a, b in ((stage.floor, hand), (hand, stage.floor))]
    since = await stage.seq()
    async with stage.measured("five batches that each move a box of 1,000 items 100 times"):
        batch = {"transfers": trips * 50}
        await asyncio.gather(
            *(stage.send("POST", "/transfers/batch", mover.token, json=batch) for _ in range(5))
        )
    async with stage.measured("resuming over 300 moves of that box"):
        await stage.join([watcher.token], f"&since={since + 200}")


async def large_world(stage: Stage) -> None:
    await stage.seat()
    before = await stage.seq()
    await stage.grant(stage.sized(100_000), stage.floor)
    await stage.post(f"{stage.world}/items", name="Needle", type="tool", holder=stage.floor)
    async with stage.measured("ten GM snapshots of 100,000 items"):
        await asyncio.gather(
            stage.join([stage.gm] * 5), *(stage.send("GET", f"{stage.world}/snapshot") for _ in range(5))
        )
    async with stage.measured("paging through 100,000 items"):
        cursor = ""
        while cursor is not None:
            page = await stage.send("GET", f"{stage.world}/items?limit=500{cursor and '&cursor=' + cursor}")
            cursor = json.loads(page.rpartition(b'"next_cursor":')[2][:-1])
    async with stage.measured("a player's first page of their feed"):
        await stage.send("GET", f"{stage.world}/feed", stage.table.players[0].token)
    npc = await stage.npc("Keeper")
    scopes = ["read", "write", "npc_control"]
    agent = (await stage.post(f"{stage.world}/agents", name="Agent", scopes=scopes, character_ids=[npc]))[
        "token"
    ]
    # The first call imports the MCP library.
    await stage.use_tool(agent, "recall")
    async with stage.measured("an agent that looks at them, and names one"):
        await stage.use_tool(agent, "look")
        await stage.use_tool(agent, "take", item="needle")
    await stage.post(f"{stage.world}/places", name="Mistake")
    mistake = await stage.seq() - 1
    async with stage.measured("an undo that checks that whole world"):
        await stage.post(f"{stage.world}/revert", seqs=[mistake])
    async with stage.measured("exporting that world"):
        await stage.send("GET", f"{stage.world}/export")
    for row, dry_run in (("the dry run of a rollback of 100,000 items", True), ("that rollback", False)):
        async with stage.measured(row):
            await stage.send("POST", f"{stage.world}/rollback", json={"seq": before, "dry_run": dry_run})
    async with stage.measured("deleting that world"):
        await stage.send("DELETE", stage.world)


async def item_list(stage: Stage) -> None:
    await stage.seat()
    rows = (f"Thing {n},{n % 90 + 1} gp,{n % 7} lb,One of many things\n" for n in range(stage.sized(50_000)))
    file = ("name,price,weight,description\n" + "".join(rows)).encode()
    async with stage.measured("a list of 50,000 rows"):
        await stage.send("POST", f"{stage.world}/item-definitions/import", data=io.BytesIO(file))
    async with stage.measured("searching that catalogue, and exporting it"):
        await stage.send("GET", f"{stage.world}/item-definitions?q=thing")
        await stage.send("GET", f"{stage.world}/item-definitions/export?format=csv")


async def archive(stage: Stage) -> None:
    await stage.seat()
    first, *lines = gzip.decompress(await stage.send("GET", f"{stage.world}/export")).splitlines()
    place = b'{"kind":"place","entity":{"id":"%b","created_at":"2020-01-01T00:00:00Z","name":"Room"}}'
    world_id = stage.table.world_id
    # The importer, who becomes a member, is the last of the million.
    lines += [
        place % (world_id + secrets.token_hex(6)).encode()
        for _ in range(stage.sized(1_000_000) - len(lines) - 1)
    ]
    header = json.dumps(json.loads(first) | {"entities": len(lines)}).encode()
    file = gzip.compress(b"\n".join([header, *lines, b""]), 1)
    async with stage.measured("an archive of 1,000,000 entities"):
        await stage.send("POST", "/worlds/import", data=io.BytesIO(file))


async def long_descriptions(stage: Stage) -> None:
    await stage.seat()
    description = random.Random(0).randbytes(25_000).hex()
    await stage.post(
        f"{stage.world}/item-definitions", item_key="tome", display_name="Tome", description=description
    )
    async with stage.measured("twenty grants of 330 items with long descriptions"):
        await asyncio.gather(*(stage.grant(stage.sized(330), stage.floor, "tome") for _ in range(20)))
    async with stage.measured("their history"):
        await stage.send("GET", f"{stage.world}/history")


async def loot(stage: Stage) -> None:
    await stage.seat()
    [player], count = stage.table.players, stage.sized(999)
    dragon = await stage.npc("Dragon")
    own = json.loads(await stage.send("GET", f"/characters/{player.character_id}"))
    await stage.send("PATCH", f"/sheets/{own['sheet_id']}", json={"bag_slots": 10_000})
    rows = [{"item_key": "crate", "quantity": count}]
    hoard = await stage.post(f"{stage.world}/loot-tables", name="Hoard", mode="each", rows=rows)
    async with stage.measured("a loot table that makes 1,000 items in a bag"):
        await stage.post(f"/loot-tables/{hoard['id']}/roll", to={"type": "character_bag", "id": dragon})
    async with stage.measured("duplicating their carrier"):
        await stage.post(f"/characters/{dragon}/duplicate")
    async with stage.measured("defeating it"):
        body = (await stage.post(f"/characters/{dragon}/defeat"))["item"]
    async with stage.measured("taking all from its body"):
        await stage.post("/take-all", player.token, **{"from": {"type": "item", "id": body["id"]}})


async def long_rules(stage: Stage) -> None:
    await stage.seat()
    rows = [{"money": 1, "chance": 0.5}] * stage.sized(1_000)
    odds = await stage.post(f"{stage.world}/loot-tables", name="Odds", mode="each", rolls=19, rows=rows)
    async with stage.measured("forty loot rolls that each try 19,000 rows"):
        await asyncio.gather(*(stage.post(f"/loot-tables/{odds['id']}/roll") for _ in range(40)))
    mule, box = await stage.npc("Mule"), await stage.box(stage.sized(50_000))
    hand = {"type": "character_hand", "id": mule}
    await stage.post("/transfers", item_id=box, to=hand, **{"from": stage.floor})
    async with stage.measured("exporting an inventory of 50,000 items"):
        await stage.send("GET", f"/characters/{mule}/inventory/export")
    tome = {"name": "Tome", "type": "book", "description": "épée " * 10_000}
    for _ in range(stage.sized(100)):
        item = await stage.post(f"{stage.world}/items", holder={"type": "character_bag", "id": mule}, **tome)
        await stage.post(f"{stage.world}/marketplace/listings", item_id=item["id"], price=1)
    async with stage.measured("searching 100 listings with long descriptions"):
        await stage.send("GET", f"{stage.world}/marketplace/listings?q=epee")


Jobs = Callable[[Stage], Awaitable[None]]
JOBS: tuple[Jobs, ...] = (crowds, boxes, large_world, item_list, archive, long_descriptions, loot, long_rules)
