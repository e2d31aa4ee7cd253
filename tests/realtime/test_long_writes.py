"""Much that goes to a crowd is written over many turns of the loop. Nothing here is timed."""

import asyncio
from contextlib import asynccontextmanager
from itertools import count

import pytest

from realtime import slices
from realtime.messages import TOO_SLOW, as_line
from realtime.subscriptions import CROWD, Subscription, Wire, WriteBatcher
from tests.support.nodes import hosted_world
from tests.support.play.game import person

LONG = {"name": "Library", "description": "é" * 50_000}
READERS = CROWD + 8


class Counter(Wire):
    framing, ready = staticmethod(as_line), True

    def __init__(self, turns):
        self.turns = turns

    def write(self, data):
        self.turns[-1] += len(data)

    def close(self, code):
        pass


@asynccontextmanager
async def written_in_each_turn(turns):
    async def count_turns():
        while True:
            turns.append(0)
            await asyncio.sleep(0)

    turns[:] = [0]
    counting = asyncio.create_task(count_turns())
    yield
    for _ in range(3):
        await asyncio.sleep(0)
    counting.cancel()


@pytest.fixture(autouse=True)
def short_slices(monkeypatch):
    """Each look at the clock takes half a slice."""
    monkeypatch.setattr(slices, "perf_counter", count(step=slices.SLICE_SECONDS / 2).__next__)
    monkeypatch.setattr(slices, "FIRST_SLICE", 1)


@pytest.mark.parametrize("since", [None, 1])
async def test_a_crowd_that_joins_and_then_hears_much_is_written_to_a_few_at_a_time(tmp_path, since):
    async with hosted_world(tmp_path) as hosted:
        await hosted.do("create_place", **LONG)
        hub, world, turns = hosted.node.hub, await hosted.node.engine.world(hosted.id), []
        async with written_in_each_turn(turns):
            crowd = [hub.subscribe(Counter(turns), world, hosted.gm.id, since=since) for _ in range(READERS)]
            await asyncio.gather(*map(hub.synced, crowd))
        assert sum(turns) > READERS * 100_000 > 8 * max(turns)
        async with written_in_each_turn(turns):
            await hosted.do("create_place", **LONG)
        assert sum(turns) > READERS * 100_000 > 8 * max(turns)


async def test_so_is_what_each_of_a_crowd_is_told_apart(tmp_path):
    async with hosted_world(tmp_path) as hosted:
        place = await hosted.do("create_place", name="Hall")
        guild = await hosted.do("create_group", name="Guild", stash="open")
        hub, world, turns = hosted.node.hub, await hosted.node.engine.world(hosted.id), [0]
        for player in (person(f"player {number}") for number in range(READERS)):
            joining = hosted.job("accept_invitation", token=(await hosted.do("create_invitation"))["token"])
            joining.actor = player
            await hosted.node.engine.run(joining)
            sheet = await hosted.do("create_sheet", name=player.name)
            fields = {"sheet_id": sheet["id"], "user_id": player.id, "current_place_id": place["id"]}
            member = await hosted.do("create_character", type="PC", **fields)
            await hosted.do("add_group_member", group_id=guild["id"], character_id=member["id"])
            await hub.synced(hub.subscribe(Counter(turns), world, player.id))
        async with written_in_each_turn(turns):
            await hosted.do("create_item", type="book", holder={"type": "group", "id": guild["id"]}, **LONG)
        assert sum(turns) > READERS * 100_000 > 8 * max(turns)


@pytest.mark.parametrize(("catches_up", "code", "written"), [(True, None, 400), (False, TOO_SLOW, 200)])
async def test_a_reader_has_until_the_next_turn_to_take_a_long_write(catches_up, code, written):
    wire = Counter([0])
    subscription = Subscription(WriteBatcher(backlog_bytes=100), wire, "world", "reader", None, None)
    for _ in range(2):
        subscription.send(b"x" * 200)
        subscription.flush_in_slices()
        wire.ready = False
    wire.ready = catches_up
    await asyncio.sleep(0)
    assert (subscription.close_code, wire.turns) == (code, [written])
