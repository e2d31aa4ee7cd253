"""The commands of a batch act as if each had been alone, whatever becomes of the others."""

import asyncio
import json

import pytest

from server.engine import batch
from server.engine.jobs import Job
from tests.support.nodes import hosted_world, place_names
from worlds.core.draft import Draft
from worlds.core.errors import Conflict
from worlds.core.inputs import InWorld
from worlds.core.operations import inner_command
from worlds.core.pacing import STRIDE, spend
from worlds.table.entities.places import Place
from worlds.table.places import place_created

TOO_MANY_STEPS = 2 * batch.COMMAND_STEPS


class Building(InWorld, kw_only=True):
    name: str


@pytest.fixture
async def world(tmp_path):
    async with hosted_world(tmp_path) as hosted:
        yield hosted


@pytest.fixture
def runs():
    """The name of each place that the rules were asked to build, as often as they were asked."""
    return []


@pytest.fixture
def build(runs):
    @inner_command()
    def build_a_place(draft: Draft, request: Building) -> object:
        """Answers with all the places that it saw."""
        runs.append(request.name)
        draft.emit(place_created(draft.create(Place, name=request.name)))
        if request.name == "slow":
            spend(TOO_MANY_STEPS)
        return object() if request.name == "unencodable" else place_names(draft.world)

    def submit(world, name, request_id=None):
        job = Job(build_a_place, Building(world_id=world.id, name=name), world.gm, request_id)
        return world.node.engine.run(job)

    return submit


@pytest.fixture(autouse=True)
def quota(world):
    def admit(job, draft, size):
        name = getattr(job.request, "name", "")
        if name.startswith("large"):
            raise Conflict("limit_reached", "There is no room.")
        if name == "slow to record":
            spend(TOO_MANY_STEPS)

    world.node.engine.quota = admit


@pytest.mark.parametrize(("name", "status"), [("large", 409), ("unencodable", 500)])
async def test_a_command_that_cannot_be_recorded_is_seen_by_none_after_it(world, build, name, status):
    outcomes = await asyncio.gather(*(build(world, each) for each in ("A", name, "B", "C")))
    assert [outcome.status for outcome in outcomes] == [200, status, 200, 200]
    assert [json.loads(outcome.body) for outcome in outcomes[2:]] == [["A", "B"], ["A", "B", "C"]]
    assert await world.places() == await world.stored_places() == ["A", "B", "C"]


@pytest.mark.parametrize("name", ["slow", "slow to record"])
async def test_a_command_that_proves_heavy_keeps_its_place_in_the_order(world, build, name):
    outcomes = await asyncio.gather(*(build(world, each, each) for each in ("A", name, "B")))
    assert [json.loads(outcome.body) for outcome in outcomes] == [["A"], ["A", name], ["A", "B", name]]
    assert not any(outcome.replayed for outcome in outcomes)
    assert await world.places() == await world.stored_places() == ["A", "B", name]


@pytest.mark.parametrize("between", ["B", "large", "slow to record"])
async def test_a_retry_in_the_same_batch_gets_the_first_answer(world, build, between):
    _, first, _, retry = await asyncio.gather(
        build(world, between), build(world, "A", "one"), build(world, between), build(world, "A", "one")
    )
    assert (first.status, first.replayed, retry.replayed, retry.body) == (200, False, True, first.body)
    assert (await world.stored_places()).count("A") == 1


async def test_a_full_world_refuses_a_burst_and_runs_each_command_once(world, build, runs):
    names = [f"large {number}" for number in range(300)]
    outcomes = await asyncio.wait_for(asyncio.gather(*(build(world, name) for name in names)), 30)
    assert {outcome.status for outcome in outcomes} == {409}
    assert runs == names
    assert await world.places() == []


async def test_commands_too_short_for_a_stride_still_use_up_their_worlds_share(world):
    @inner_command()
    def nearly_a_stride(draft: Draft, request: InWorld) -> None:
        spend(STRIDE - 1)

    sizes = []
    world.node.engine.commit_listeners.append(lambda each: sizes.append(len(each.outcomes)))
    jobs = [Job(nearly_a_stride, InWorld(world_id=world.id), world.gm) for _ in range(100)]
    await asyncio.gather(*map(world.node.engine.run, jobs))
    assert sizes == [25] * 4
