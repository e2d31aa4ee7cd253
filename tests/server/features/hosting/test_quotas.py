"""Quotas, on a node in the test's own loop."""

import json
import secrets
from contextlib import asynccontextmanager

import httpx
import pytest

from server.auth.allowances import Allowance
from server.cli.wiring import make_app, open_node
from server.features.hosting import quotas
from server.features.hosting.quotas import PLAYED_WHEN_FULL, Quotas
from server.features.registry import OPERATIONS
from server.settings import Settings
from server.storage import usage
from tests.support.nodes import hosted_world
from tests.support.pictures import noise
from tests.support.table import in_place, transfer_body
from worlds.core.limits import KIB, MIB, Limits
from worlds.table.members import rename_member


class Host:
    """A node, and one user of it."""

    def __init__(self, node, client):
        self.node, self.client, self.quotas = node, client, node.feature(Quotas)

    async def call(self, method, path, body=None, status=None, **options):
        answer = await self.client.request(method, path, json=body, **options)
        assert answer.status_code == status if status else answer.is_success, answer.text
        return answer.json()

    async def world(self):
        return f"/worlds/{(await self.call('POST', '/worlds', {'name': 'Keep'}))['id']}"

    async def add_large_item(self, path, **fields):
        body = {"name": "Tome", "type": "misc", "description": secrets.token_urlsafe(30_000), **fields}
        return await self.client.post(f"{path}/items", json=body)

    async def fill(self, path, **fields):
        """The items that fitted, and the refusal of the next."""
        items = []
        while (answer := await self.add_large_item(path, **fields)).is_success:
            items.append(answer.json())
            assert len(items) < 100
        assert (answer.status_code, answer.json()["error"]) == (409, "limit_reached")
        return items, answer.json()["details"]

    async def measured(self, path):
        return (await usage.measure(self.node.database, path.removeprefix("/worlds/"))).total


@pytest.fixture
def host(tmp_path, database, monkeypatch):
    monkeypatch.setattr(usage, "REST_FACTOR", 0)

    @asynccontextmanager
    async def host(rate_limit=0, **limits):
        settings = Settings(
            data=str(tmp_path), database=database, dev=True, rate_limit=rate_limit, limits=Limits(**limits)
        )
        async with open_node(settings) as node:
            transport = httpx.ASGITransport(make_app(node))
            async with httpx.AsyncClient(transport=transport, base_url="http://127.0.0.1/api/v1") as client:
                token = (await client.post("/auth/test-token", json={"username": "gm"})).json()[
                    "access_token"
                ]
                client.headers["Authorization"] = f"Bearer {token}"
                yield Host(node, client)

    return host


def test_what_a_full_world_plays_are_operations():
    assert PLAYED_WHEN_FULL - OPERATIONS.keys() == {rename_member.name}


def test_an_allowance_comes_back_with_time():
    now = 0
    allowance = Allowance(per_day=24, burst=3, clock=lambda: now)
    assert [allowance.take("a", 2), allowance.take("a", 2), allowance.take("a"), allowance.take("b")] == [
        0,
        3600,
        0,
        0,
    ]
    now = 3600
    assert [allowance.take("a"), allowance.take("a")] == [0, 3600]


async def test_a_world_fills_to_just_under_its_quota_and_stays_full_after_a_restart(host):
    async with host(world_bytes=MIB) as gm:
        path = await gm.world()
        assert (await gm.fill(path))[1] == {"limit": "world_bytes", "maximum": MIB}
        told = await gm.call("GET", f"{path}/usage")
        assert 0.85 * MIB < told["used"] == sum(told["parts"].values()) == await gm.measured(path) <= MIB
        await gm.fill(path)
        assert (await gm.add_large_item(await gm.world())).is_success
    async with host(world_bytes=MIB) as gm:
        assert (await gm.fill(path))[0] == []


async def test_a_world_far_over_plays_exports_and_shrinks_but_cannot_fill_the_disk(host, monkeypatch):
    monkeypatch.setattr(quotas, "GRACE_BYTES", 512 * KIB)
    async with host(world_bytes=MIB) as gm:
        path = await gm.world()
        here, there = [in_place(await gm.call("POST", f"{path}/places", {"name": name})) for name in "AB"]
        items, _ = await gm.fill(path, holder=here)
        head = (await gm.call("GET", f"{path}/snapshot"))["seq"]
    async with host(world_bytes=10 * KIB) as gm:
        before = await gm.measured(path)
        there_and_back = [transfer_body(items[0], here, there), transfer_body(items[0], there, here)]
        await gm.call("POST", "/transfers/batch", {"transfers": there_and_back * 50}, 409)
        statuses = [
            (await gm.client.post("/transfers", json=move)).status_code for move in there_and_back * 8
        ]
        assert statuses[:2] == [200, 200]
        assert statuses[-1] == 409
        assert await gm.measured(path) < before + 512 * KIB

        assert (await gm.client.get(f"{path}/export")).is_success
        await gm.call("POST", f"{path}/pictures", None, 409, content=noise(1))
        before = await gm.measured(path)
        for item in items:
            await gm.call("DELETE", f"/items/{item['id']}")
        # Random text does not compress, so the history takes what the game gives up.
        assert await gm.measured(path) < 1.01 * before
        assert (await gm.call("GET", f"{path}/usage"))["parts"]["game"] < 10 * KIB
        await gm.call("POST", f"{path}/rollback", {"seq": head, "dry_run": True})
        await gm.call("POST", f"{path}/rollback", {"seq": head}, 409)
        await gm.call("DELETE", path)


async def test_a_full_world_still_deals_swaps_talks_and_walks(host):
    async with host() as gm:
        path = await gm.world()
        place, ids = await gm.call("POST", f"{path}/places", {"name": "Inn"}), []
        for name in ("Odo", "Pell"):
            sheet = await gm.call("POST", f"{path}/sheets", {"name": name, "purse": 9})
            npc = {"sheet_id": sheet["id"], "type": "NPC", "current_place_id": place["id"]}
            ids.append((await gm.call("POST", f"{path}/characters", npc))["id"])
        await gm.call(
            "POST", f"{path}/item-definitions", {"item_key": "ale", "display_name": "Ale", "price": 2}
        )
        shop = f"/characters/{ids[0]}/shop"
        yard = await gm.call("POST", f"{path}/places", {"name": "Yard"})
        (ale,) = (await gm.call("PUT", shop, {"lines": [{"item_key": "ale"}]}))["wares"]
    async with host(world_bytes=KIB) as gm:
        await gm.call("PUT", shop, {}, 409)
        await gm.call("POST", f"{shop}/deals", {"actor_id": ids[1], "buy": [{"ware_id": ale["id"]}]}, 201)
        offer = await gm.call("POST", f"{path}/offers", {"actor_id": ids[1], "to_character_id": ids[0]})
        await gm.call("PUT", f"/offers/{offer['id']}/side", {"actor_id": ids[0], "money": 1})
        assert (await gm.call("POST", f"/offers/{offer['id']}/accept", {"revision": 2}))[
            "status"
        ] == "completed"
        chat = await gm.call("POST", f"{path}/chats", {"kind": "place", "place_id": place["id"]})
        await gm.call("POST", f"/chats/{chat['id']}/messages", {"content": "Good night."}, 201)
        await gm.call("PATCH", f"/characters/{ids[1]}", {"current_place_id": yard["id"]}, 200)


async def test_an_owner_s_worlds_imports_and_pictures_count_together(host):
    async with host(owner_bytes=MIB) as gm:
        first, second = await gm.world(), await gm.world()
        picture = await gm.call("POST", f"{first}/pictures", content=noise(1))
        assert (await gm.call("GET", f"{first}/usage"))["parts"]["pictures"] > 10 * KIB
        await gm.call("DELETE", f"{first}/pictures/{picture['id']}")
        assert (await gm.call("GET", f"{first}/usage"))["parts"]["pictures"] == 0

        assert (await gm.fill(first))[1]["limit"] == "owner_bytes"
        assert (await gm.fill(second))[0] == []
        archive = (await gm.client.get(f"{first}/export")).content
        again = {"content": archive, "headers": {"Idempotency-Key": "import"}}
        assert (await gm.call("POST", "/worlds/import", None, 409, **again))["error"] == "limit_reached"
        assert len((await gm.call("GET", "/worlds"))["items"]) == 2
        await gm.call("DELETE", first)
        await gm.call("POST", "/worlds/import", **again)


async def test_refusals_count_and_whoever_piles_them_up_in_a_full_world_is_slowed(host, monkeypatch):
    monkeypatch.setattr(quotas, "GRACE_BYTES", 16 * KIB)
    async with host(rate_limit=50, world_bytes=6 * KIB) as gm:
        path = await gm.world()
        owner = f"{path}/members/{(await gm.call('GET', '/auth/me'))['id']}"
        statuses = []
        while 429 not in statuses and len(statuses) < 100:
            statuses.append(
                (await gm.client.delete(owner, headers={"Idempotency-Key": secrets.token_hex(8)})).status_code
            )
        assert statuses[-2:] == [409, 429]
        assert (await gm.call("GET", f"{path}/usage"))["parts"]["receipts"] > 200 * (len(statuses) - 1)


async def test_nodes_learn_what_the_others_wrote(tmp_path, postgres):
    url, limits = postgres.new_database(), Limits(world_bytes=100 * KIB)
    async with hosted_world(tmp_path, url, limits=limits) as world, open_node(world.node.settings) as other:
        fields = {"name": "Tome", "type": "misc", "description": secrets.token_urlsafe(20_000)}
        await world.do("create_item", **fields)
        for node in (world.node, other):
            await node.feature(Quotas).refresh()
        outcome = await other.engine.run(world.job("create_item", **fields))
        assert json.loads(outcome.body)["error"] == "limit_reached"


async def test_an_address_makes_only_so_many_accounts(host):
    async with host(rate_limit=50, registrations=2) as gm:

        def register(name, status):
            account = {"email": f"{name}@example.org", "password": "correct horse", "display_name": name}
            return gm.call("POST", "/auth/register", account, status)

        for name, status in (("ada", 201), ("ada", 409), ("bo", 201)):
            await register(name, status)
        assert (await register("cy", 429))["details"]["limit"] == "registrations"
        await gm.node.accounts.users.register("cy@example.org", "Cy", "hash", address="2001:db8::1")


async def test_refresh_tokens_do_not_pile_up(host, monkeypatch):
    monkeypatch.setattr("server.auth.accounts.sign_ins.TOKENS_PER_DAY", 3)
    async with host(rate_limit=50) as gm:
        for _ in range(2):
            token = (await gm.call("POST", "/auth/test-token", {"username": "gm"}))["refresh_token"]
        refusal = await gm.call("POST", "/auth/refresh", {"refresh_token": token}, 429)
        assert refusal["details"]["limit"] == "sign_ins"


async def test_deleting_and_rolling_back_again_and_again_ends_at_the_quota(host):
    async with host(world_bytes=MIB) as gm:
        path = await gm.world()
        item = (await gm.add_large_item(path)).json()
        back = {"seq": (await gm.call("GET", f"{path}/snapshot"))["seq"]}
        for _ in range(50):
            await gm.call("DELETE", f"/items/{item['id']}")
            if not (answer := await gm.client.post(f"{path}/rollback", json=back)).is_success:
                break
        assert answer.json()["error"] == "limit_reached"
        assert await gm.measured(path) < 1.05 * MIB
