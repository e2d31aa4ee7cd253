"""Two nodes that never poll, so that whatever one learns of the other came through Redis."""

import asyncio
from contextlib import AsyncExitStack
from types import SimpleNamespace

import pytest
from sqlalchemy import true

from realtime.messages import as_server_sent_event
from realtime.subscriptions import Wire
from server.auth.rate_limits import RateLimiter
from server.cli.wiring import open_node
from server.engine.cache import Heads
from tests.support.nodes import hosted_world
from tests.support.waiting import PATIENCE_SECONDS
from worlds.core.errors import RateLimited


class Ear(Wire):
    framing = staticmethod(as_server_sent_event)
    ready = True
    heard, close_code = b"", None

    def write(self, data):
        self.heard += data

    def close(self, code):
        self.close_code = code


async def until(condition):
    async with asyncio.timeout(PATIENCE_SECONDS):
        while not condition():  # noqa: ASYNC110
            await asyncio.sleep(0.01)


async def test_a_hint_brings_events_and_revocations_and_a_garbled_one_is_ignored(tmp_path, postgres, redis):
    async with AsyncExitStack() as running:
        hosting = hosted_world(tmp_path, postgres.new_database(), redis=redis.url)
        world = await running.enter_async_context(hosting)
        here, there = world.node, await running.enter_async_context(open_node(world.node.settings))
        for node in (here, there):
            for task in node.cluster.tasks():
                node.repeat(task, 0)
        await until(lambda: here.cluster.bus.connected and there.cluster.bus.connected)
        signed_in = await here.accounts.sign_ins.begin(await here.accounts.ensure_user("gm", "GM"))
        sign_in_id = (await there.identify(signed_in.access_token)).sign_in_id
        ear = Ear()
        there.hub.subscribe(ear, await there.engine.world(world.id), world.gm.id, sign_in_id=sign_in_id)

        await here.cluster.bus.publish(b"\xc1 from another release")
        await world.do("create_place", name="Cellar")
        await until(lambda: b"Cellar" in ear.heard)

        async with here.database.write() as connection:
            ended = await here.accounts.revocations.record(connection, true())
        here.accounts.revocations.learn(ended)
        await until(lambda: ear.close_code == 4003)


async def test_readers_share_a_query_but_never_one_that_began_before_they_asked():
    queries, answer = [], asyncio.Event()

    async def heads(world_ids):
        queries.append(world_ids)
        found = dict.fromkeys(world_ids, len(queries))
        await answer.wait()
        return found

    shared = Heads(SimpleNamespace(heads=heads))
    early = asyncio.create_task(shared.of(["a"]))
    await until(lambda: queries)
    late = asyncio.gather(shared.of(["a"]), shared.of(["b"]), shared.of(["a"]))
    answer.set()
    assert await early == {"a": 1}
    assert await late == [{"a": 2, "b": 2}] * 3


def test_old_news_of_spending_costs_a_caller_one_burst_at_most():
    now = 0
    limiter = RateLimiter(50, 200, lambda: now)
    limiter.charge("mira", 50 * 600)
    with pytest.raises(RateLimited):
        limiter.take("mira")
    now = 4.1
    limiter.take("mira")
