"""Players at tables, and how they get there: through Worldkeep's public API, as any client would."""

import asyncio
import secrets
from collections.abc import Awaitable, Callable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import aiohttp

from benchmarks.options import BenchmarkError

T = TypeVar("T")
ATTEMPTS = 5


@dataclass(frozen=True)
class Player:
    """Someone with a character in the table's place. Those who write have an item of their own there."""

    username: str
    token: str
    world_id: str
    place_id: str
    character_id: str
    item_id: str | None
    holding: bool = False


@dataclass(frozen=True)
class Table:
    world_id: str
    place_id: str
    gm_username: str
    players: list[Player]


class Api:
    def __init__(self, session: aiohttp.ClientSession, url: str) -> None:
        self.session = session
        self.url = url

    async def call(self, method: str, path: str, token: str | None, body: object = None) -> Any:
        """For set-up only. It tries again after a 503, as a client should; the timed runs never do."""
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        if token and method == "POST" and path.startswith("/worlds"):
            headers["Idempotency-Key"] = secrets.token_hex(8)
        for _ in range(ATTEMPTS):
            async with self.session.request(method, f"/api/v1{path}", json=body, headers=headers) as answer:
                if answer.ok:
                    return await answer.json()
                refusal = await answer.text()
            if answer.status != 503:
                break
            await asyncio.sleep(1)
        raise BenchmarkError(f"{method} {path} answered {answer.status}: {refusal}")

    async def sign_in(self, username: str) -> Any:
        return await self.call("POST", "/auth/test-token", None, {"username": username})

    async def token_of(self, username: str) -> str:
        return str((await self.sign_in(username))["access_token"])


def with_api(port: int, work: Callable[[Api], Awaitable[T]]) -> T:
    url = f"http://127.0.0.1:{port}"

    async def connected() -> T:
        async with aiohttp.ClientSession(
            url,
            connector=aiohttp.TCPConnector(limit=64),
            cookie_jar=aiohttp.DummyCookieJar(),
        ) as session:
            return await work(Api(session, url))

    return asyncio.run(connected())


async def seat_table(api: Api, seats: int, writers: int) -> Table:
    """A new world with `seats` players in one place, and an item there for the first `writers`."""
    gm_username = f"gm-{secrets.token_hex(6)}"
    gm = await api.token_of(gm_username)
    world_id = (await api.call("POST", "/worlds", gm, {"name": "Harbour Town"}))["id"]

    async def create(collection: str, **fields: object) -> Any:
        return await api.call("POST", f"/worlds/{world_id}/{collection}", gm, fields)

    place_id = (await create("places", name="Market Square"))["id"]
    template = await create("sheets", name="Traveller", is_template=True)
    invitation = await create("invitations")

    async def seat(number: int) -> Player:
        username = f"player-{secrets.token_hex(6)}"
        login = await api.sign_in(username)
        await api.call("POST", f"/invitations/{invitation['token']}/accept", login["access_token"], {})
        owner = {"type": "PC", "user_id": login["user"]["id"]}
        character = await create("characters", sheet_id=template["id"], current_place_id=place_id, **owner)
        item_id = None
        if number < writers:
            floor = {"type": "place", "id": place_id}
            item_id = (await create("items", name=f"Lantern {number}", type="tool", holder=floor))["id"]
        return Player(username, login["access_token"], world_id, place_id, character["id"], item_id)

    return Table(world_id, place_id, gm_username, await asyncio.gather(*map(seat, range(seats))))


async def return_to(api: Api, table: Table) -> Table:
    """The same table with fresh tokens, and each item where the server says it is."""

    async def come_back(player: Player) -> Player:
        token = await api.token_of(player.username)
        item = await api.call("GET", f"/items/{player.item_id}", token)
        return replace(player, token=token, holding=item["holder"]["type"] == "character_hand")

    return replace(table, players=await asyncio.gather(*map(come_back, table.players)))


async def latest_seq(api: Api, table: Table) -> int:
    token = await api.token_of(table.players[0].username)
    return int((await api.call("GET", f"/worlds/{table.world_id}/snapshot", token))["seq"])


def imagine_table(seats: int, writers: int, token: str) -> Table:
    """Made-up ids for a peer, which learns an item's world from the start of its id."""
    world_id, place_id = secrets.token_hex(6), secrets.token_hex(14)
    players = [
        Player(
            username=f"player-{secrets.token_hex(6)}",
            token=token,
            world_id=world_id,
            place_id=place_id,
            character_id=secrets.token_hex(14),
            item_id=f"{world_id}.{secrets.token_hex(8)}" if number < writers else None,
        )
        for number in range(seats)
    ]
    return Table(world_id, place_id, "", players)
