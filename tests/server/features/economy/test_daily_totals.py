import asyncio
import json
from contextlib import asynccontextmanager
from datetime import timedelta

from sqlalchemy import delete, func, select

from server.api.call import Call
from server.api.dispatch import perform
from server.auth.identity import Identity
from server.cli.wiring import open_node
from server.features.economy.ledgers import BalancesRequest
from server.features.registry import OPERATIONS
from server.ops.audit.database import Audit
from server.storage.schema import daily_totals, ledger
from tests.support.nodes import Hosted, hosted_world
from tests.support.play.game import FakeEnvironment
from worlds.core.paging import to_microseconds


class Earner:
    """A character on one node, whose clock starts on 2030-01-01."""

    def __init__(self, world, character_id, seed):
        self.world, self.id = world, character_id
        self.clock = world.node.engine.environment = FakeEnvironment(seed)

    async def earn(self, money, **after):
        self.clock.time += timedelta(**after)
        await self.world.do("adjust", character_id=self.id, money=money, reason="Wages")

    async def balance(self, at=None):
        request = BalancesRequest(character_id=self.id, at=at)
        outcome = await perform(
            Call(self.world.node, OPERATIONS["get_balances"], request, Identity(Hosted.gm), "")
        )
        return json.loads(outcome.body)["wallet"]["balance"]

    async def totals_stored(self):
        async with self.world.node.database.read() as connection:
            return await connection.scalar(select(func.count()).select_from(daily_totals))

    async def faults(self):
        return [fault async for fault in Audit(self.world.node.database).faults()]


@asynccontextmanager
async def earner(folder, database):
    async with hosted_world(folder, database) as world:
        world.node.engine.environment = FakeEnvironment(1)
        place, sheet = await world.do("create_place", name="Mill"), await world.do("create_sheet", name="Odo")
        made = await world.do(
            "create_character", sheet_id=sheet["id"], type="NPC", current_place_id=place["id"]
        )
        yield Earner(world, made["id"], seed=2)


async def test_totals_are_made_when_first_needed_and_spare_reading_earlier_days(tmp_path, database):
    async with earner(tmp_path, database) as odo:
        for _ in range(10):
            await odo.earn(7, hours=6)
            await odo.earn(-2, hours=18)
        assert await odo.totals_stored() == 0
        assert await odo.balance("2030-01-04") == 22
        assert await odo.totals_stored() == 3
        assert await odo.balance() == await odo.balance("9999-01-01") == 50
        assert await odo.totals_stored() == 10, "today has none"
        assert await odo.balance("2030-01-02T05:59:59Z") == 5
        assert await odo.balance("2030-01-02T06:00:00Z") == 12
        assert await odo.faults() == []

        async with odo.world.node.database.write() as connection:
            earlier = to_microseconds(odo.clock.time - timedelta(days=4))
            await connection.execute(delete(ledger).where(ledger.c.at < earlier))
        assert await odo.balance("2030-01-07") == 37
        assert await odo.balance() == 50
        assert await odo.faults()

        await odo.world.do("delete_world")
        assert await odo.totals_stored() == 0


async def test_totals_stay_right_when_a_node_with_a_slow_clock_writes_to_yesterday(tmp_path, postgres):
    async with earner(tmp_path, postgres.new_database()) as slow, open_node(slow.world.node.settings) as node:
        fast = Earner(Hosted(node, slow.world.id), slow.id, seed=3)
        fast.clock.time += timedelta(days=1, minutes=1)
        for earned in range(1, 4):
            await slow.earn(10, hours=7)
            assert await asyncio.gather(*(fast.balance() for _ in range(4))) == [10 * earned] * 4
            assert await slow.balance("2030-01-01") == 10 * earned
        assert await fast.totals_stored() == 3
        assert await fast.faults() == []
