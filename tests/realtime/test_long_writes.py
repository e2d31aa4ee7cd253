"""Much that goes to a crowd is written over many turns of the loop. Nothing here is timed."""

import asyncio
from contextlib import asynccontextmanager
from itertools import count

import pytest

from realtime import slices
from realtime.messages import as_line
from realtime.subscriptions import CROWD, Wire
from tests.support.nodes import hosted_world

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


@pytest.mark.parametrize("since", [None, 1])
async def test_a_crowd_that_joins_and_then_hears_much_is_written_to_a_few_at_a_time(
    tmp_path, monkeypatch, since
):
    # Each look at the clock takes half a slice.
    monkeypatch.setattr(slices, "perf_counter", count(step=slices.SLICE_SECONDS / 2).__next__)
    monkeypatch.setattr(slices, "FIRST_SLICE", 1)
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
