"""Long work shares the event loop, and work on one world never overlaps."""

import asyncio

import pytest

from realtime import slices as module
from realtime.slices import Slices
from worlds.core.pacing import STRIDE, spend


@pytest.fixture
def slices(monkeypatch):
    """Each slice ends at its first stride."""
    monkeypatch.setattr(module, "SLICE_SECONDS", 1e-4)
    clock = iter(range(10**9))
    monkeypatch.setattr(module, "perf_counter", lambda: next(clock) * 6e-5)
    return Slices()


def strides(log, name, count):
    def work():
        for _ in range(count):
            log.append(name)
            spend(2 * STRIDE)
        return name

    return work


async def test_short_work_runs_at_once(slices):
    log = []
    slices.submit("a", lambda: log.append("done"))
    assert log == ["done"]
    assert not slices.is_held("a")


async def test_worlds_take_turns_by_cost_and_each_keeps_its_own_order(slices):
    log = []
    queued = [slices.run("a", strides(log, f"a{number}", 10)) for number in range(5)]
    assert await asyncio.gather(*queued, slices.run("b", strides(log, "b", 10))) == [
        "a0",
        "a1",
        "a2",
        "a3",
        "a4",
        "b",
    ]
    assert [each for each in log if each != "b"] == [f"a{number}" for number in range(5) for _ in range(10)]
    assert "b" not in log[log.index("a2") :], "b waited for all of a's queue"
    assert log.index("b") < log.index("a1")


async def test_nobody_sees_a_world_half_done(slices):
    log = []
    slices.submit("a", strides(log, "a", 5))
    assert slices.is_paused("a")
    await slices.whole("a")
    assert len(log) == 5


async def test_work_ends_though_its_caller_goes_away_and_a_failure_frees_the_world(slices):
    log = []
    waiting = [
        asyncio.create_task(each) for each in (slices.run("a", strides(log, "a", 5)), slices.whole("a"))
    ]
    await asyncio.sleep(0)
    for task in waiting:
        task.cancel()
    with pytest.raises(ZeroDivisionError):
        await slices.run("a", lambda: 1 / 0)
    assert (len(log), slices.is_held("a")) == (5, False)


async def test_a_callback_that_work_leaves_behind_is_never_paused(slices):
    done = asyncio.get_running_loop().create_future()

    def later():
        spend(10 * STRIDE)
        done.set_result(True)

    slices.submit("a", lambda: asyncio.get_running_loop().call_soon(later))
    assert await asyncio.wait_for(done, 30)
