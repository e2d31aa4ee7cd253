"""Plays a minute of the demo world and narrates it, then puts everything back.

    .venv/bin/python -m client_examples.walkthrough GM_LINK PLAYER_LINK PLAYER_LINK

The links are the three that `scripts/run` prints. Quote them.
"""

import asyncio
import sys
import uuid
from collections.abc import AsyncIterator
from contextlib import AsyncExitStack, aclosing

from client_examples.client import Client, Json, Refused, View


async def next_event(stream: AsyncIterator[Json], name: str) -> Json:
    async with asyncio.timeout(30):
        while (message := await anext(stream))["event"] != name:
            pass
    return message


async def transfer(client: Client, item: Json, source: Json, to: Json, request_id: str = "") -> Json:
    body = {"item_id": item["id"], "from": source, "to": to}
    return await client.command("POST", "/transfers", body, request_id)


async def play(gm: Client, giver: Client, receiver: Client, stack: AsyncExitStack) -> None:
    world_id = (await giver.get("/worlds"))["items"][0]["id"]
    view = View(world_id)
    socket = await stack.enter_async_context(aclosing(receiver.follow(view)))
    sse = await stack.enter_async_context(aclosing(gm.follow(View(world_id), sse=True)))
    await next_event(socket, "synced")
    await next_event(sse, "synced")

    present = {character["user_id"]: character for character in view.lists["characters"].values()}
    if giver.user["id"] not in present:
        raise SystemExit("The two players' characters must stand in the same place.")
    first, second = present[giver.user["id"]], present[receiver.user["id"]]
    own_hand, other_hand = ({"type": "character_hand", "id": who["id"]} for who in (first, second))
    floor = {"type": "place", "id": first["current_place_id"]}
    lying_about = (await giver.get(f"/worlds/{world_id}/items", holder=f"place:{floor['id']}"))["items"]

    async def put_back(item: Json) -> None:
        await transfer(gm, item, (await gm.get(f"/items/{item['id']}"))["holder"], floor)

    for item in sorted(lying_about, key=lambda item: item["name"]):
        if item["fixed"] or item["type"] == "container" or item["visibility"] < 10:
            continue
        await transfer(giver, item, floor, own_hand)
        stack.push_async_callback(put_back, item)
        print(f"{first['name']} takes: {item['name']}")

        request_id = uuid.uuid4().hex
        try:
            gift = await transfer(giver, item, own_hand, other_hand, request_id)
        except Refused as refusal:
            print(f"{first['name']} offers that too, and is refused with {refusal.error}: {refusal}")
            return
        print(f"{first['name']} gives it to {second['name']}: seq {gift['seq']}")

        for screen, stream in ((f"{second['name']}'s WebSocket", socket), ("The GM's SSE stream", sse)):
            while (event := await next_event(stream, "item.transferred"))["seq"] != gift["seq"]:
                pass
            print(f"  {screen} shows {event['event']}: {event['data']['name']}, seq {event['seq']}")

        again = await transfer(giver, item, own_hand, other_hand, request_id)
        now = await gm.get(f"/worlds/{world_id}/snapshot")
        print(f"  The same request again answers seq {again['seq']}, and the world is at seq {now['seq']}")


async def main(links: list[str]) -> None:
    async with AsyncExitStack() as stack:
        clients = []
        for link in links:
            url, _, secret = link.partition("/sign-in#link=")
            clients.append(await stack.enter_async_context(Client(url)))
            await clients[-1].sign_in("link", token=secret)
        await play(clients[0], clients[1], clients[2], stack)


if __name__ == "__main__":
    if len(sys.argv) != 4 or not all("/sign-in#link=" in link for link in sys.argv[1:]):
        sys.exit(__doc__)
    try:
        asyncio.run(main(sys.argv[1:]))
    except (Refused, ConnectionError) as failure:
        sys.exit(str(failure))
