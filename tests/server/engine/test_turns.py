"""Nobody waits for ever: worlds take turns with each other, and commands with reads."""

import asyncio

from realtime import slices
from server.cli.wiring import open_node
from server.engine import engine
from server.engine.deadlines import Scheduler
from server.engine.jobs import Job
from tests.support.nodes import Hosted, another_world, hosted_world
from worlds.core.draft import Draft
from worlds.core.inputs import InWorld
from worlds.core.operations import inner_command
from worlds.core.pacing import STRIDE, spend

ROUNDS = 200


async def gets_in_between(world, *loads):
    """Whether a command is answered before the loads, each repeated without a pause, have run out."""

    async def repeat(load):
        for _ in range(ROUNDS):
            if command.done():
                return True
            await load()
        return False

    async def late_command():
        await loads[0]()
        await world.do("create_place", name="Hut")

    command = asyncio.create_task(late_command())
    return all(await asyncio.gather(*map(repeat, loads)))


@inner_command()
def many_steps(draft: Draft, request: InWorld) -> None:
    spend(8 * STRIDE)


async def test_worlds_that_use_up_every_batch_let_a_third_in(tmp_path, monkeypatch):
    monkeypatch.setattr(engine, "BATCH_SECONDS", 1e-9)
    async with hosted_world(tmp_path) as first:
        second, third = await another_world(first), await another_world(first)

        def load_on(world):
            return lambda: world.node.engine.run(Job(many_steps, InWorld(world_id=world.id), world.gm))

        assert await gets_in_between(third, *[load_on(world) for world in (first, second) for _ in range(12)])


async def test_long_reads_let_their_worlds_commands_in(tmp_path, database, monkeypatch):
    monkeypatch.setattr(slices, "SLICE_SECONDS", 1e-4)
    async with hosted_world(tmp_path, database) as world:

        def read():
            return world.node.hub.slices.run(world.id, lambda: [spend() for _ in range(50_000)])

        assert await gets_in_between(world, *[read] * 4)


async def test_a_held_world_keeps_no_other_worlds_deadline_waiting(tmp_path, monkeypatch):
    async with hosted_world(tmp_path) as world:

        async def soonest(count):
            return [(world.id + "x" * 12, 1)]

        monkeypatch.setattr(world.node.records, "soonest_deadlines", soonest)
        async with world.node.hub.slices.hold(world.id):
            await asyncio.wait_for(Scheduler(world.node.engine, world.node.records).run_round(), 30)
            assert world.node.engine.waiting == 1


async def test_a_heavy_command_is_answered_when_the_engine_fails(tmp_path):
    async with hosted_world(tmp_path) as world:
        other = await another_world(world)
        async with world.node.hub.slices.hold(world.id):
            heavy = asyncio.create_task(world.run("delete_world"))
            world.node.engine.commit_listeners.append(lambda _: 1 / 0)
            await other.do("create_place", name="Hut")
            assert (await asyncio.wait_for(heavy, 30)).status == 503


async def test_a_world_that_another_node_holds_keeps_no_other_waiting(tmp_path, postgres):
    async with hosted_world(tmp_path, postgres.new_database()) as held:
        free = await another_world(held)
        async with held.node.committer.spare() as elsewhere, elsewhere.begin([held.id], []):
            waiting = [asyncio.create_task(held.do("create_place", name=name)) for name in "AB"]
            await free.do("create_place", name="Hut")
            assert not any(each.done() for each in waiting)
        first, second = await asyncio.gather(*waiting)
        assert first["created_at"] < second["created_at"]
        assert await held.places() == await held.stored_places() == ["A", "B"]


async def test_a_world_that_is_slow_to_catch_up_keeps_no_other_waiting(tmp_path, postgres):
    async with hosted_world(tmp_path, postgres.new_database()) as behind:
        free = await another_world(behind)
        async with open_node(behind.node.settings) as other:
            await Hosted(other, behind.id).do("create_place", name="A")
        async with behind.node.cache.worlds[behind.id].catching_up:
            waiting = asyncio.create_task(behind.do("create_place", name="B"))
            await asyncio.wait_for(free.do("create_place", name="Hut"), 30)
            assert not waiting.done()
        await waiting
        assert await behind.places() == await behind.stored_places() == ["A", "B"]


async def test_a_batch_waits_for_only_one_of_the_other_writers(tmp_path, monkeypatch):
    async with hosted_world(tmp_path) as world:
        finished, committed_after = [], []
        commit = world.node.committer.commit

        async def write():
            async with world.node.database.write():
                finished.append("other")

        async def noting(writes):
            before = len(finished)
            await commit(writes)
            committed_after.append(len(finished) - before)

        monkeypatch.setattr(world.node.committer, "commit", noting)
        others = [asyncio.create_task(write()) for _ in range(30)]
        await world.do("create_place", name="Hut")
        assert len(finished) < 10
        assert committed_after == [0]
        await asyncio.gather(*others)
