import asyncio
import inspect
import re
import subprocess
import sys
from contextlib import aclosing
from importlib import import_module
from operator import attrgetter

import httpx
import pytest

from client_examples.client import Client, Refused, View
from client_examples.walkthrough import next_event
from tests.support.demo import demo_links, demo_users
from tests.support.processes import ROOT
from tests.support.table import Table
from tests.support.watchers import indexed


def test_the_walk_through_plays_against_the_demo_and_tidies_up(demo_server):
    gm = demo_users(demo_server)[0]
    world_id = gm.list("/worlds")[0]["id"]

    def holders():
        return {item["id"]: item["holder"] for item in gm.snapshot(world_id)["items"]}

    before = holders()
    command = [sys.executable, "-m", "client_examples.walkthrough", *demo_links(demo_server)]
    result = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stderr
    assert re.search(
        r"takes: .*\n"
        r".* gives it to .*: seq (\d+)\n"
        r".* WebSocket shows item.transferred: .*, seq \1\n"
        r".* GM's SSE stream shows item.transferred: .*, seq \1\n"
        r".* again answers seq \1, and the world is at seq \1\n"
        r".* takes: .*\n"
        r".* refused with no_free_hand",
        result.stdout,
    ), result.stdout
    assert holders() == before


async def test_a_command_whose_answer_was_lost_takes_effect_once(sqlite_table):
    table, sent = sqlite_table, []

    async def lose_the_first_answer(response):
        sent.append(response.status_code)
        if len(sent) == 1:
            raise httpx.ReadError("The connection dropped")

    async with Client(table.server.url, table.gm.token) as client:
        client.http.event_hooks["response"].append(lose_the_first_answer)
        gem = await client.command("POST", f"{table.path}/items", {"name": "Gem", "type": "misc"})
    assert sent == [201, 201]
    assert table.snapshot()["items"] == [gem]


async def test_the_client_plays_on_through_a_crash_and_stops_when_removed(start_server):
    table = Table(start_server())
    views = [View(table.id), View(table.id)]
    async with (
        Client(table.server.url, table.gm.token) as gm,
        Client(table.server.url, table.mira.token) as mira,
        aclosing(mira.follow(views[0])) as socket,
        aclosing(mira.follow(views[1], sse=True)) as sse,
    ):
        for stream in (socket, sse):
            await next_event(stream, "synced")
        table.server.kill()
        body = {"name": "Line\u2028break", "type": "misc", "holder": table.floor}
        await asyncio.gather(
            gm.command("POST", f"{table.path}/items", body), asyncio.to_thread(table.server.start)
        )
        for stream, view in zip((socket, sse), views, strict=True):
            await next_event(stream, "item.created")
            assert {"world": view.world, **view.lists} == indexed(table.snapshot(table.mira))

        await gm.command("DELETE", f"{table.path}/members/{table.mira.id}")
        for stream in (socket, sse):
            with pytest.raises(Refused) as refusal:
                await next_event(stream, "item.created")
            assert refusal.value.error == "not_found"


# The public names of release 1.0.0, each function with its parameters.
RELEASED = {
    "client": "Json ATTEMPTS WORTH_RETRYING Refused(status,body) View(world_id) View.apply(self,message) "
    "Client(url,token) Client.sign_in(self,way,credentials) Client.get(self,path,params) "
    "Client.command(self,method,path,body,request_id) Client.follow(self,view,sse) "
    "back_off(attempt,at_least_seconds)",
    "walkthrough": "next_event(stream,name) transfer(client,item,source,to,request_id) "
    "play(gm,giver,receiver,stack) main(links)",
    "shopkeeper": "Shopkeeper(client,view,npc_id) Shopkeeper.react(self,message) "
    "Shopkeeper.serve(self,customer,message) Shopkeeper.say(self,content,cause,chat_id) main(url,token)",
    "model_npc": "Json STEPS_IN_A_TURN ROLE use(game,tool,arguments) take_turn(game,model,request,news) "
    "play(game,model,options) bearer(token) main(options)",
}


@pytest.mark.parametrize("module", RELEASED)
def test_every_released_name_still_takes_its_arguments(module):
    for entry in RELEASED[module].split():
        name, _, released = entry.removesuffix(")").partition("(")
        found = attrgetter(name)(import_module(f"client_examples.{module}"))
        if released:
            names, parameters = released.split(","), inspect.signature(found).parameters
            assert list(parameters)[: len(names)] == names, name
            assert all(each.default is not each.empty for each in [*parameters.values()][len(names) :]), name


async def test_the_released_attributes_keep_their_meaning(sqlite_server, expired):
    async with Client(sqlite_server.url, expired.access_token) as client:
        client.refresh_token = expired.refresh_token
        assert (await client.get("/auth/me"))["id"] == client.user["id"] == expired.user.id
        assert client.token != expired.access_token
        await client.sign_in("test-token", username="released")
        await client.command("POST", "/auth/test-token", {"username": "another"})
        assert client.user["display_name"] == (await client.get("/auth/me"))["display_name"] == "released"
        with pytest.raises(Refused) as refused:
            await client.get("/worlds?limit=0")
    refusal = refused.value
    assert (refusal.status, refusal.error, refusal.details["field"]) == (422, "validation_error", "limit")
    assert str(Refused(502, b"<html>")) == "HTTP 502"
