"""Legal requests that take much work. Each function sets up a world through the API, and times some."""

import asyncio
import gzip
import io
import json
import math
import random
import secrets
from collections.abc import Awaitable, Callable

from PIL import Image

from benchmarks.workloads.stage import Stage, read_until


async def crowds(stage: Stage) -> None:
    await stage.seat(stage.sized(500))
    tokens = [player.token for player in stage.table.players]
    async with stage.measured("500 players join without a cursor"):
        await stage.join(tokens)
    await stage.grant(1_000 if len(tokens) > 2 else 2, stage.floor)
    async with stage.measured("the same, with 1,000 items in the room"):
        await stage.join(tokens)


async def busy_crowds(stage: Stage) -> None:
    await stage.seat(stage.sized(500))
    mover, tokens = stage.table.players[0], [player.token for player in stage.table.players]
    box, since = await stage.box(0), await stage.seq()
    for _ in range(19):
        await stage.post("/transfers/batch", mover.token, transfers=stage.to_and_fro(box, mover))
    async with stage.measured("500 players resume over 1,900 transfers"):
        await stage.join(tokens, f"&since={since}")
    async with stage.listening(tokens) as sockets, stage.measured("they see two grants of 1,000 items"):
        watching = asyncio.gather(*(read_until(socket, "place.updated") for socket in sockets))
        await stage.grant(2_000 if len(tokens) > 2 else 2, stage.floor)
        await stage.send("PATCH", f"/places/{stage.table.place_id}", json={"name": "Warehouse"})
        await watching


async def boxes(stage: Stage) -> None:
    await stage.seat(2)
    mover, watcher = stage.table.players
    box = await stage.box(stage.sized(1_000))
    since = await stage.seq()
    async with stage.measured("five batches that each move a box of 1,000 items 100 times"):
        batch = {"transfers": stage.to_and_fro(box, mover)}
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


async def chats(stage: Stage) -> None:
    await stage.seat(11)
    speaker, *newcomers = stage.table.players
    await stage.post(f"/characters/{await stage.npc('Citizen')}/duplicate", count=500)
    chat = await stage.post(f"{stage.world}/chats", kind="place", place_id=stage.table.place_id)
    path, away = f"/chats/{chat['id']}/messages", await stage.post(f"{stage.world}/places", name="Away")

    async def send_newcomers_to(place_id: str) -> None:
        for each in newcomers:
            await stage.send("PATCH", f"/characters/{each.character_id}", json={"current_place_id": place_id})

    await send_newcomers_to(away["id"])
    for _ in range(stage.sized(300)):
        await asyncio.gather(*(stage.post(path, speaker.token, content="Hail") for _ in range(20)))
    await send_newcomers_to(stage.table.place_id)
    async with stage.measured("ten newcomers open a chat of 6,000 messages that 500 heard"):
        await asyncio.gather(*(stage.send("GET", path, each.token) for each in newcomers))


async def offers(stage: Stage) -> None:
    await stage.seat(2)
    giver, taker = stage.table.players
    book = {"item_key": "book", "display_name": "Book", "description": "épée " * 1_000}
    await stage.post(f"{stage.world}/item-definitions", **book)
    box, hand = await stage.box(0), {"type": "character_hand", "id": giver.character_id}
    await stage.grant(stage.sized(20_000), {"type": "item", "id": box}, "book")
    await stage.post("/transfers", item_id=box, to=hand, **{"from": stage.floor})
    async with stage.measured("offering a box of 20,000 books to a player who then joins"):
        terms = {"to_character_id": taker.character_id, "items": [{"item_id": box}]}
        await stage.post(f"{stage.world}/offers", giver.token, **terms)
        await stage.join([taker.token])


async def pictures(stage: Stage) -> None:
    await stage.seat()
    chance, side = random.Random(0), max(16, math.isqrt(stage.sized(1_500 * 1_500)))
    for _ in range(62):
        file = io.BytesIO()
        Image.frombytes("RGB", (side, side), chance.randbytes(3 * side * side)).save(file, "JPEG", quality=95)
        await stage.send("POST", f"{stage.world}/pictures", data=file.getvalue())
    exported = await stage.send("GET", f"{stage.world}/export")
    async with stage.measured("an archive with 90 MiB of pictures"):
        await stage.send("POST", "/worlds/import", data=io.BytesIO(exported))
    async with stage.measured("deleting a world with those pictures"):
        await stage.send("DELETE", stage.world)


Jobs = Callable[[Stage], Awaitable[None]]
JOBS: tuple[Jobs, ...] = (
    crowds,
    busy_crowds,
    boxes,
    large_world,
    item_list,
    archive,
    long_descriptions,
    loot,
    long_rules,
    chats,
    offers,
    pictures,
)
