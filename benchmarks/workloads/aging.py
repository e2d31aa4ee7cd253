"""Makes a world large and old by ordinary commands, pipelined on the GM's socket."""

import asyncio
from collections.abc import Iterable
from itertools import cycle, islice
from typing import Any

import msgspec

from benchmarks.options import BenchmarkError
from benchmarks.seating import Api, Table, latest_seq

PLACES = 100
BATCH = 100


async def add_items(api: Api, table: Table, total: int) -> None:
    """Brings the world to `total` items, spread evenly over many places, of which the table's is one."""
    missing = total - len(table.players)
    rooms = ({"name": f"Storeroom {number}"} for number in range(min(PLACES, missing) - 1))
    places = [table.place_id, *await _create_all(api, table, "places", rooms)]
    crates = (
        {"name": f"Crate {number}", "type": "goods", "holder": {"type": "place", "id": place_id}}
        for number, place_id in enumerate(islice(cycle(places), missing))
    )
    await _create_all(api, table, "items", crates)


async def add_history(api: Api, table: Table, total: int) -> None:
    """Carries crates to the vault and back, in full batches, until the journal has `total` entries."""
    gm, world = await api.token_of(table.gm_username), f"/worlds/{table.world_id}"
    listed = (await api.call("GET", f"{world}/items?limit=500", gm))["items"]
    crates = [item for item in listed if item["type"] == "goods"]
    vault = {"type": "world"}
    trips = cycle(
        {"item_id": crate["id"], "from": source, "to": destination}
        for crate in crates
        for source, destination in ((crate["holder"], vault), (vault, crate["holder"]))
    )
    missing = total - await latest_seq(api, table)
    batches = ({"transfers": list(islice(trips, BATCH))} for _ in range(0, missing, BATCH))
    await _pipeline(api, table, "/transfers/batch", batches, in_flight=8)


async def _create_all(api: Api, table: Table, collection: str, bodies: Iterable[object]) -> list[str]:
    return await _pipeline(api, table, f"/worlds/{{world_id}}/{collection}", bodies, in_flight=128)


async def _pipeline(
    api: Api, table: Table, route: str, bodies: Iterable[object], in_flight: int
) -> list[Any]:
    """Sends the command that POSTs to `route` once for each body, and returns the ids of what it made."""
    async with api.session.get("/openapi.json") as answer:
        paths = (await answer.json())["paths"]
    command = next(path["post"]["operationId"] for name, path in paths.items() if name.endswith(route))
    headers = {"Authorization": f"Bearer {await api.token_of(table.gm_username)}"}
    url, ids = f"/ws?world_id={table.world_id}&events=world.*", []
    async with api.session.ws_connect(url, headers=headers, max_msg_size=0) as socket:

        async def take_reply() -> None:
            message = {"event": None}
            while message["event"] != "reply":
                message = msgspec.json.decode(await asyncio.wait_for(socket.receive_str(), 120))
            reply: dict[str, Any] = message
            if reply["status"] >= 300:
                raise BenchmarkError(f"{command} was refused: {reply}")
            ids.append(reply["data"].get("id"))

        sent = 0
        for sent, body in enumerate(bodies, 1):
            frame = {"id": str(sent), "command": command, "data": body}
            await socket.send_str(msgspec.json.encode(frame).decode())
            if sent - len(ids) >= in_flight:
                await take_reply()
        while len(ids) < sent:
            await take_reply()
    return ids
