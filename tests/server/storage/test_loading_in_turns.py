"""Long rows are decoded a few to a turn of the loop."""

import asyncio

from server.storage import records
from tests.support.nodes import hosted_world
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
