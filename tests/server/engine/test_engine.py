import asyncio
from datetime import UTC, datetime, timedelta

import pytest

from server.engine.jobs import Job
from server.features.worlds.founding import new_world_id, submit_founding
from server.storage.database import StorageUnavailable
from server.storage.receipts import forget_receipts
from tests.support.nodes import hosted_world, place_names
from worlds.admin.world.commands import Founding, found_world
from worlds.core.draft import Draft
from worlds.core.errors import Refusal
from worlds.core.inputs import InWorld
from worlds.core.limits import Limits
from worlds.core.operations import inner_command
from worlds.table.entities.places import Place
from worlds.table.places import place_created


@pytest.fixture
async def world(tmp_path, database):
    async with hosted_world(
        tmp_path, database, limits=Limits(queued_commands=50, worlds_per_owner=3)
    ) as hosted:
        yield hosted


class HeldCommit:
    """Stops the next commit just before it writes, until released."""

    def __init__(self, monkeypatch, node):
        self.reached, self.release = asyncio.Event(), asyncio.Event()
        commit = node.committer.commit

        async def held(writes):
            self.reached.set()
            await self.release.wait()
            await commit(writes)

        monkeypatch.setattr(node.committer, "commit", held)


async def test_commands_that_wait_together_share_one_commit(world):
    sizes = []
    world.node.engine.commit_listeners.append(lambda batch: sizes.append(len(batch.outcomes)))
    await asyncio.gather(*(world.do("create_place", name=f"Room {number}") for number in range(20)))
    assert sizes == [20]


async def test_a_bug_in_one_command_fails_that_command_alone(world):
    @inner_command()
    def faulty(draft: Draft, request: InWorld) -> None:
        draft.emit(place_created(draft.create(Place, name="Half made")))
        draft.create(Place, name="Never told")
        raise ZeroDivisionError

    outcomes = await asyncio.gather(
        world.run("create_place", name="Before"),
        world.node.engine.run(Job(faulty, InWorld(world_id=world.id), world.gm)),
        world.run("create_place", name="After"),
    )
    assert [outcome.status for outcome in outcomes] == [201, 500, 201]
    assert await world.places() == await world.stored_places() == ["After", "Before"]


async def test_nobody_reads_what_is_not_committed(world, monkeypatch):
    commit = HeldCommit(monkeypatch, world.node)
    pending = asyncio.create_task(world.do("create_place", name="Cellar"))
    await commit.reached.wait()
    assert await world.places() == []
    commit.release.set()
    await pending
    assert await world.places() == ["Cellar"]


async def test_a_caller_who_goes_away_does_not_cancel_the_commit(world, monkeypatch):
    commit = HeldCommit(monkeypatch, world.node)
    pending = asyncio.create_task(world.run("create_place", name="Cellar", request_id="one"))
    await commit.reached.wait()
    pending.cancel()
    commit.release.set()
    assert (await world.run("create_place", name="Cellar", request_id="one")).replayed
    assert await world.places() == ["Cellar"]


@pytest.mark.parametrize("happened", [False, True])
async def test_after_a_failed_commit_memory_follows_the_disk_and_a_retry_acts_once(
    world, monkeypatch, happened
):
    commit = world.node.committer.commit

    async def failing(writes):
        if happened:
            await commit(writes)
        raise StorageUnavailable

    with monkeypatch.context() as patch:
        patch.setattr(world.node.committer, "commit", failing)
        assert (await world.run("create_place", name="Cellar", request_id="one")).status == 503
    assert await world.places() == (["Cellar"] if happened else [])
    retry = await world.run("create_place", name="Cellar", request_id="one")
    assert (retry.status, retry.replayed) == (201, happened)
    assert await world.places() == await world.stored_places() == ["Cellar"]


async def test_a_full_queue_refuses_instead_of_growing(world):
    jobs = [world.node.engine.run(world.job("create_place", name="Room")) for _ in range(60)]
    results = await asyncio.gather(*jobs, return_exceptions=True)
    assert [result.code for result in results if isinstance(result, Refusal)] == ["overloaded"] * 10
    assert len(await world.places()) == 50


async def test_an_idle_world_leaves_memory_and_comes_back_whole(world):
    await world.do("create_place", name="Cellar")
    before = await world.node.engine.world(world.id)
    world.node.cache.release_idle(0, busy=())
    assert not world.node.cache.worlds
    await world.do("create_place", name="Attic")
    after = await world.node.engine.world(world.id)
    assert after is not before
    assert (after.seq, place_names(after)) == (before.seq + 1, ["Attic", "Cellar"])


async def test_a_receipt_lasts_until_it_is_old(world):
    await world.do("create_place", name="Cellar", request_id="one")
    await forget_receipts(world.node.database, datetime.now(UTC) - timedelta(days=30))
    assert (await world.run("create_place", name="Cellar", request_id="one")).replayed
    await forget_receipts(world.node.database, datetime.now(UTC) + timedelta(days=1))
    assert not (await world.run("create_place", name="Cellar", request_id="one")).replayed


async def found_another(world, request_id=None):
    founding = Founding(world_id=new_world_id(world.node, world.gm, request_id), name="Another")
    return (await submit_founding(world.node, found_world, founding, world.gm, request_id=request_id)).status


async def test_worlds_made_at_once_count_toward_their_owners_limit(world):
    assert sorted(await asyncio.gather(*(found_another(world) for _ in range(5)))) == [201] * 2 + [409] * 3


async def test_a_request_id_that_made_a_world_is_refused_once_its_receipt_is_gone(world):
    assert await found_another(world, "mine") == 201
    await forget_receipts(world.node.database, datetime.now(UTC) + timedelta(days=1))
    assert await found_another(world, "mine") == 422
