"""Long rows are decoded a few to a turn of the loop."""

import asyncio

from server.storage import records
from tests.support.nodes import hosted_world
from worlds.chat.messages import MESSAGE
from worlds.core.paging import Paging
from worlds.table.entities.places import PLACE


async def test_loading_a_world_of_long_rows_lets_other_work_run(tmp_path, monkeypatch):
    decode, decoded = records.decode_entity, [0]

    def counting(kind, body):
        decoded[-1] += len(body)
        return decode(kind, body)

    async with hosted_world(tmp_path) as world:
        for _ in range(20):
            await world.do("create_place", name="Library", description="x" * 50_000)
        monkeypatch.setattr(records, "decode_entity", counting)
        loading = asyncio.create_task(world.node.records.world(world.id))
        while not loading.done():
            decoded.append(0)
            await asyncio.sleep(0)
    assert len(loading.result().all(PLACE)) == 20
    assert max(decoded) < 200_000 < sum(decoded)


async def test_a_page_that_passes_over_many_long_rows_lets_other_work_run(tmp_path):
    async with hosted_world(tmp_path) as world:
        place = await world.do("create_place", name="Hall")
        chat = await world.do("create_chat", kind="place", place_id=place["id"])
        for number in range(100):
            await world.do("post_message", chat_id=chat["id"], content=f"{number} {'x' * 7_000}")
        turns = [[]]

        def show_the_last(message):
            turns[-1].append(int(message.content.split()[0]))
            return message.content[:2] if turns[-1][-1] >= 97 else None

        paging = asyncio.create_task(
            world.node.records.page(MESSAGE, chat["id"], Paging(limit=2), show_the_last)
        )
        while not paging.done():
            turns.append([])
            await asyncio.sleep(0)
    assert paging.result().items == ["97", "98"]
    assert [number for turn in turns for number in turn] == list(range(100))
    assert max(map(len, turns)) <= 5
