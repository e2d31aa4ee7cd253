"""What a page of the feed costs in a short history and a very long one: `python -m benchmarks.feed`.

The long history repeats the stored entries of two transfers that undo each other.
"""

import asyncio
import sqlite3
import statistics
import tempfile
import time
from contextlib import closing
from pathlib import Path
from typing import Any

import msgspec

from server.api.call import Call
from server.api.dispatch import perform
from server.api.inputs import read_request
from server.auth.identity import Identity
from server.cli.wiring import open_node
from server.node import Node
from server.settings import Settings
from worlds.core.seats import Actor

GM, NEAR, FAR = (Actor("user", name, name) for name in ("gm", "near", "far"))
LENGTHS = (5_000, 1_000_000)
ITEMS = 200
SAMPLES = 9


async def ask(node: Node, actor: Actor, name: str, /, **fields: Any) -> Any:
    operation = node.operations[name]
    request = read_request(operation, fields, node.settings.limits)
    outcome = await perform(Call(node, operation, request, Identity(actor), ""))
    assert outcome.status < 400, outcome.body
    return msgspec.json.decode(outcome.body)


async def set_table(node: Node) -> str:
    world_id: str = (await ask(node, GM, "create_world", name="Long"))["id"]

    async def make(what: str, /, **fields: Any) -> Any:
        return await ask(node, GM, f"create_{what}", world_id=world_id, **fields)

    for player in (FAR, NEAR):
        await ask(node, player, "accept_invitation", token=(await make("invitation"))["token"])
        place, sheet = await make("place", name="Hall"), await make("sheet", name=player.name)
        character = await make(
            "character", sheet_id=sheet["id"], type="PC", user_id=player.id, current_place_id=place["id"]
        )
    floor, bag = {"type": "place", "id": place["id"]}, {"type": "character_bag", "id": character["id"]}
    for number in range(ITEMS):
        item = await make("item", name=f"Pebble {number}", type="misc", holder=floor)
    for source, to in ((floor, bag), (bag, floor)):
        await ask(node, NEAR, "transfer", **{"item_id": item["id"], "from": source, "to": to})
    return world_id


def lengthen(path: Path, entries: int) -> None:
    with closing(sqlite3.connect(path)) as database, database:
        (head,) = database.execute("SELECT seq FROM worlds").fetchone()
        database.execute(
            "WITH RECURSIVE more(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM more WHERE n < :entries) "
            "INSERT INTO journal SELECT world_id, :head + n, at, ends_command, body "
            "FROM more CROSS JOIN journal WHERE world_id = (SELECT id FROM worlds) AND seq = :head - n % 2",
            {"entries": entries, "head": head},
        )
        database.execute("UPDATE worlds SET seq = seq + ?", (entries,))


async def read(node: Node, actor: Actor, world_id: str, pages: int, cursor: str | None = None) -> list[float]:
    """The milliseconds of CPU time that each page took."""
    costs = []
    for _ in range(pages):
        began = time.process_time()
        cursor = (await ask(node, actor, "list_feed", world_id=world_id, cursor=cursor))["next_cursor"]
        costs.append((time.process_time() - began) * 1000)
    return costs


async def measure(entries: int, folder: str) -> None:
    settings = Settings(data=folder, rate_limit=0)
    async with open_node(settings) as node:
        world_id = await set_table(node)
    lengthen(Path(folder) / "worldkeep.db", entries)
    async with open_node(settings) as node:
        unseen = await read(node, FAR, world_id, entries // 500)
        costs = {
            "first page, 100 events": [(await read(node, NEAR, world_id, 1))[0] for _ in range(SAMPLES)],
            "newest pages, nothing seen": unseen[:SAMPLES],
            "oldest pages, nothing seen": unseen[-SAMPLES:],
            "towards a forgotten cursor": await read(node, GM, world_id, 2, "1.300"),
        }
    for name, each in costs.items():
        print(f"{entries:>9,} entries, {name}: {statistics.median(each):.1f} ms", flush=True)


if __name__ == "__main__":
    for length in LENGTHS:
        with tempfile.TemporaryDirectory() as scratch:
            asyncio.run(measure(length, scratch))
