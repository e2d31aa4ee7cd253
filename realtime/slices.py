"""Runs work on the event loop in short slices, so that no world holds up another for long.

Each piece of work runs in a greenlet. When its slice is used up, the next step that it counts (see
`worlds/core/pacing.py`) switches back to the loop. Threads would not do: nobody knows beforehand which work
is long, and a world's state is not safe to share.
"""

import asyncio
from collections import deque
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from time import perf_counter
from typing import Any, TypeVar

from greenlet import getcurrent, greenlet

from worlds.core.pacing import on_stride

T = TypeVar("T")
# A command in another world needs about ten turns of the loop, and waits for a slice in each.
SLICE_SECONDS = 0.002
# Most work ends within a first slice that is this many times as long.
FIRST_SLICE = 4
# Short work starts at once, until it has taken this much of one turn of the loop.
TURN_SECONDS = 0.02
IDLE_GREENLETS = 4


class _Task:
    """Some work, or without any, a hold: its world stays held until the holder releases it."""

    __slots__ = ("failure", "key", "on_done", "result", "runner", "work")

    def __init__(self, key: str, work: Callable[[], Any] | None, on_done: Callable[["_Task"], None]) -> None:
        self.key = key
        self.work = work
        self.on_done = on_done
        self.runner: greenlet | None = None
        self.result: Any = None
        self.failure: Exception | None = None


class Slices:
    """The work under one key, which is a world's id, runs in order and never overlaps.

    Work that is paused may have left its world half changed, so nothing may read a world that `is_paused`.
    Keys with work waiting take turns, one slice for each turn of the loop, however much work each has.
    """

    def __init__(self) -> None:
        self._queues: dict[str, deque[_Task]] = {}
        self._ready: deque[str] = deque()
        self._idle: list[greenlet] = []
        self._deadline = self._spent = 0.0
        self._ticking = False
        self._running: _Task | None = None

    def is_held(self, key: str) -> bool:
        return key in self._queues

    def is_paused(self, key: str) -> bool:
        """Whether some work has begun under the key and not ended."""
        return key in self._queues and self._queues[key][0].runner is not None

    def submit(
        self, key: str, work: Callable[[], object], on_done: Callable[[Exception | None], None] | None = None
    ) -> None:
        """Starts the work at once if it can. Without `on_done`, a failure goes to the loop's handler."""
        self._add(_Task(key, work, lambda task: (on_done or _raise)(task.failure)))

    async def run(self, key: str, work: Callable[[], T]) -> T:
        """The work runs to its end even if the caller is cancelled. It may be held again on return."""
        done: asyncio.Future[_Task] = asyncio.get_running_loop().create_future()
        self._add(_Task(key, work, lambda task: None if done.cancelled() else done.set_result(task)))
        task = await done
        if task.failure is not None:
            raise task.failure
        result: T = task.result
        return result

    def reserve(self, key: str, on_granted: Callable[[], None]) -> None:
        """Holds the key when its turn comes, until `release`."""
        self._add(_Task(key, None, lambda task: on_granted()))

    def release(self, key: str) -> None:
        queue = self._queues[key]
        queue.popleft()
        if queue:
            self._ready.append(key)
            self._keep_ticking()
        else:
            del self._queues[key]

    @asynccontextmanager
    async def hold(self, key: str) -> AsyncIterator[None]:
        granted: asyncio.Future[None] = asyncio.get_running_loop().create_future()
        self.reserve(key, lambda: self.release(key) if granted.cancelled() else granted.set_result(None))
        try:
            await granted
            yield
        finally:
            if not granted.cancelled():
                self.release(key)

    async def whole(self, key: str) -> None:
        """Returns when no work has left the world half done. That lasts until the caller next awaits."""
        if key in self._queues:
            async with self.hold(key):
                pass

    def _add(self, task: _Task) -> None:
        if queue := self._queues.get(task.key):
            queue.append(task)
            return
        self._queues[task.key] = deque((task,))
        if task.work is not None and (self._running or self._spent > TURN_SECONDS):
            self._ready.append(task.key)
        else:
            self._step(task, perf_counter() + FIRST_SLICE * SLICE_SECONDS)
        self._keep_ticking()

    def _keep_ticking(self) -> None:
        if not self._ticking:
            self._ticking = True
            asyncio.get_running_loop().call_soon(self._tick)

    def _tick(self) -> None:
        self._ticking, self._spent = False, 0.0
        deadline = perf_counter() + SLICE_SECONDS
        try:
            while self._ready and perf_counter() < deadline:
                self._step(self._queues[self._ready.popleft()][0], deadline)
        finally:
            self._spent = 0.0
            if self._ready:
                self._keep_ticking()

    def _step(self, task: _Task, deadline: float) -> None:
        if task.work is None:
            task.on_done(task)
            return
        if task.runner is None:
            task.runner = self._idle.pop() if self._idle else greenlet(self._serve)
        runner, started = task.runner, perf_counter()
        runner.parent = getcurrent()
        self._deadline, self._running = deadline, task
        try:
            finished = runner.switch()
        finally:
            self._running = None
        self._spent += perf_counter() - started
        if not finished:
            self._ready.append(task.key)
            return
        if len(self._idle) < IDLE_GREENLETS:
            self._idle.append(runner)
        self.release(task.key)
        task.on_done(task)

    def _serve(self) -> None:
        """The life of one greenlet. It is used again, as starting one costs more than a small event."""
        on_stride.set(self._pause_if_late)
        while True:
            self._work()
            _back_to_the_loop(finished=True)

    def _work(self) -> None:
        task = self._running
        assert task is not None
        assert task.work is not None
        try:
            task.result = task.work()
        except Exception as failure:
            task.failure = failure

    def _pause_if_late(self) -> None:
        # Callbacks and threads that the work starts inherit `on_stride`, and must not be paused.
        if perf_counter() > self._deadline and self._running and self._running.runner is getcurrent():
            _back_to_the_loop(finished=False)


def _back_to_the_loop(*, finished: bool) -> None:
    parent = getcurrent().parent
    assert parent is not None
    parent.switch(finished)


def _raise(failure: Exception | None) -> None:
    if failure is not None:
        asyncio.get_running_loop().call_exception_handler({"message": "work_failed", "exception": failure})
