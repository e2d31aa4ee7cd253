import asyncio
import os
import subprocess
import sys

import httpx
import pytest

from tests.support.processes import ROOT, free_port
from tests.support.table import Table
from tests.support.waiting import PATIENCE_SECONDS
from tests.support.watchers import indexed
from worldkeep_client import Client, Refused, Unreachable


async def until(world, test):
    await asyncio.wait_for(world.until(test), PATIENCE_SECONDS)


def test_the_readme_follows_a_world_and_moves_an_item(readme, tmp_path):
    command = [sys.executable, "-c", readme.program("python", "python")]
    env = os.environ | {"PYTHONPATH": str(ROOT / "clients/python")}
    readme.assert_done(
        subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True, timeout=120)
    )


async def test_a_live_world_outlasts_a_crash_a_freeze_and_a_long_absence(start_server, caplog):
    table = Table(start_server("--max-resume-events", 3))
    old = table.add_item("Old")
    async with (
        Client(table.server.url, table.gm.token, attempts=40) as gm,
        Client(table.server.url, table.mira.token) as mira,
        mira.follow(table.id, silence_seconds=3) as socket,
        mira.follow(table.id, silence_seconds=3, sse=True) as sse,
    ):
        heard, changes, urls = {socket: [], sse: []}, [], []

        async def note(request):
            urls.append(request.url)

        async def all_hold(test):
            await asyncio.gather(*(until(world, lambda world=world: test(world)) for world in heard))

        def agrees(world):
            return {"world": world.info, **world.lists} == fresh

        mira.http.event_hooks["request"].append(note)
        for world, names in heard.items():
            world.on("item.created", lambda _: 1 / 0)
            world.on("item.*", lambda event, names=names: names.append(event["event"]))
            world.on("snapshot", lambda event, names=names: names.append("snapshot"))
        socket.on_change("items", lambda *both: changes.append([each and each["name"] for each in both]))

        table.server.kill()
        await all_hold(lambda world: world.status == "reconnecting")
        body = {"name": "Line\u2028break", "type": "misc", "holder": table.floor}
        await asyncio.gather(gm.api.create_item(table.id, body), asyncio.to_thread(table.server.start))
        fresh = indexed(table.snapshot(table.mira))
        await all_hold(lambda world: world.status == "live" and agrees(world))
        assert list(heard.values()) == [["item.created"]] * 2
        assert urls[-1].params["history"]
        assert "ZeroDivisionError" in caplog.text

        # A frozen server closes nothing, so only the watchdog can tell.
        table.server.pause()
        try:
            await all_hold(lambda world: world.status == "reconnecting")
        finally:
            table.server.resume()
        await all_hold(lambda world: world.status == "live")

        # These calls block the loop, so the worlds miss more events than can be resumed.
        table.server.kill()
        table.server.start()
        for number in range(4):
            table.add_place(f"Cellar {number}")
        table.gm.delete(f"/items/{old['id']}")
        fresh = indexed(table.snapshot(table.mira))
        await all_hold(agrees)
        assert list(heard.values()) == [["item.created", "snapshot"]] * 2
        assert changes == [["Line\u2028break", None], [None, "Old"]]

        await gm.api.remove_member(table.id, table.mira.id)
        for world in heard:
            with pytest.raises(Refused) as refusal:
                await until(world, lambda: False)
            assert (refusal.value.error, world.status) == ("not_found", "gone")


async def test_calls_carry_paths_queries_files_and_one_request_id(sqlite_table):
    table, sent = sqlite_table, []

    async def lose_the_first_answer(response):
        sent.append([response.request.headers.get(f"Idempotency-{each}") for each in ("Key", "Mode")])
        if len(sent) == 1:
            raise httpx.ReadError("The connection dropped")

    async with Client(table.server.url, table.gm.token) as client:
        api = client.api
        client.http.event_hooks["response"].append(lose_the_first_answer)
        await api.create_item(table.id, {"name": "Gem", "type": "misc"})
        assert sent == [[sent[0][0], "strict"]] * 2
        rope = {"name": "Rope", "type": "misc"}
        first = await api.create_item(table.id, rope, request_id="縄")
        assert await api.create_item(table.id, rope | {"request_id": "縄"}) == first
        chest = await api.create_item(table.id, {"name": "Chest", "type": "container"})
        assert await api.open_item(chest["id"], request_id="箱") == await api.open_item(
            chest["id"], {}, request_id="箱"
        )
        with pytest.raises(ValueError, match="ASCII"):
            await api.delete_item(chest["id"], request_id="箱")
        await api.delete_item(chest["id"])
        names = [each["name"] async for each in client.paged(api.list_items, table.id, limit=1)]
        assert sorted(names) == ["Gem", "Rope"]
        await api.import_item_list(table.id, b"Name,Price\nTinderbox,5 sp\n")
        assert b"Tinderbox" in await api.export_item_definitions(table.id)
        with pytest.raises(Refused, match="no such thing"):
            await api.get_world(f"{table.id}/places")
        with pytest.raises(ValueError, match="item_id"):
            await api.delete_item("..")


async def test_calls_and_streams_share_one_refresh(sqlite_server, expired):
    pairs, tokens = [], {"token": expired.access_token, "refresh_token": expired.refresh_token}
    async with Client(sqlite_server.url, **tokens, on_tokens=pairs.append) as client:
        made = await asyncio.gather(*(client.api.create_world({"name": "Fen"}) for _ in range(3)))
        assert len(pairs) == 1
        client.token = expired.access_token
        async with client.follow(made[0]["id"]) as world:
            assert (world.info["name"], len(pairs)) == ("Fen", 2)


async def test_a_call_that_gives_up_says_which_id_to_retry_under():
    async with Client(f"http://127.0.0.1:{free_port()}", attempts=2) as client:
        with pytest.raises(Unreachable) as failure:
            await client.api.create_world({"name": "Fen"}, request_id="first")
    assert failure.value.request_id == "first"


def put_proxy_before(client, answer):
    """`answer(request, forward)` gives each response, and `await forward()` is the server's."""
    direct = httpx.AsyncClient(base_url=client.http.base_url)

    async def handle(request):
        return await answer(request, lambda: direct.send(request, stream=True))

    client.http = httpx.AsyncClient(base_url=direct.base_url, transport=httpx.MockTransport(handle))
    return direct


async def test_a_stream_outlasts_a_proxys_page_and_a_refresh_that_fails(sqlite_server, expired):
    mishaps = {}

    async def answer(request, forward):
        return mishaps.pop(request.url.path.removeprefix("/api/v1"), None) or await forward()

    client = Client(sqlite_server.url, refresh_token=expired.refresh_token)
    async with client, put_proxy_before(client, answer):
        fen = await client.api.create_world({"name": "Fen"})
        # The watchdog keeps dropping this quiet stream, so it keeps connecting.
        async with client.follow(fen["id"], sse=True, silence_seconds=0.5) as world:
            mishaps["/events"] = httpx.Response(404, text="404 page not found")
            mishaps["/auth/refresh"] = httpx.Response(500, json={"error": "internal_error"})
            client.token = expired.access_token
            await until(world, lambda: not mishaps and world.status == "live")


async def test_a_refresh_is_kept_though_its_call_is_cancelled(sqlite_server, expired):
    pairs = []

    async def answer(request, forward):
        response = await forward()
        if request.url.path.endswith("/refresh"):
            call.cancel()
            await asyncio.sleep(0)
        return response

    client = Client(sqlite_server.url, refresh_token=expired.refresh_token, on_tokens=pairs.append)
    async with put_proxy_before(client, answer), client:
        call = asyncio.create_task(client.api.get_me())
        await asyncio.wait([call])
    assert call.cancelled()
    assert [each["refresh_token"] for each in pairs] == [client.refresh_token] != [expired.refresh_token]


@pytest.mark.parametrize(("status", "headers"), [(429, {"Retry-After": "3600"}), (500, {})])
async def test_a_refusal_that_is_not_waited_out_says_which_id_to_retry_under(status, headers):
    async def answer(request, forward):
        return httpx.Response(status, headers=headers)

    client = Client(f"http://127.0.0.1:{free_port()}")
    async with client, put_proxy_before(client, answer), asyncio.timeout(PATIENCE_SECONDS):
        with pytest.raises(Refused) as refusal:
            await client.api.create_world({"name": "Fen"}, request_id="first")
    assert (refusal.value.status, refusal.value.request_id) == (status, "first")


@pytest.mark.parametrize("sse", [False, True])
async def test_following_an_address_without_http_is_an_error_and_no_endless_wait(sse):
    async with Client(f"127.0.0.1:{free_port()}", "token") as client, asyncio.timeout(PATIENCE_SECONDS):
        with pytest.raises(Unreachable, match="http://"):
            async with client.follow("world", sse=sse):
                pass
