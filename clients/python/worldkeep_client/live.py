"""A copy of a world that keeps itself exact, in a task of its own."""

import asyncio
import inspect
import logging
from collections.abc import Awaitable, Callable
from contextlib import aclosing
from fnmatch import fnmatchcase
from typing import Any, Literal, Self, cast

from worldkeep_client.models import Lists, WorldView
from worldkeep_client.streams import SILENCE_SECONDS, View, messages
from worldkeep_client.transport import Json, Transport

Status = Literal["connecting", "live", "reconnecting", "gone"]
Stop = Callable[[], None]
log = logging.getLogger("worldkeep_client")


class LiveWorld:
    """Holds what one caller sees of a world. After any break it resumes, missing and repeating nothing.

    Use it in `async with`, which waits until it is up to date. A listener may be a coroutine function, which
    then runs as a task. One that raises is logged, and harms neither the copy nor the other listeners.
    """

    def __init__(
        self, transport: Transport, world_id: str, sse: bool = False, silence_seconds: float = SILENCE_SECONDS
    ) -> None:
        self.id = world_id
        self.status: Status = "connecting"
        self.error: Exception | None = None
        """What ended it, such as the Refused of a member who was removed."""
        self._view = View(world_id)
        self._messages = messages(transport, self._view, sse, silence_seconds, self._broke)
        self._listeners: dict[object, tuple[str, str, Callable[..., object]]] = {}
        self._tasks: set[asyncio.Task[None]] = set()

    async def __aenter__(self) -> Self:
        self._start(self._follow())
        try:
            await self.until(lambda: self.status == "live")
        except BaseException:
            await self.aclose()
            raise
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.aclose()

    async def aclose(self) -> None:
        """Also cancels the listeners that are still running."""
        others = self._tasks - {asyncio.current_task()}
        for task in others:
            task.cancel()
        await asyncio.gather(*others, return_exceptions=True)
        self._report("gone")

    @property
    def lists(self) -> Lists:
        """`lists["items"][id]` and its like. An entry is replaced, and never changed in place."""
        return cast(Lists, self._view.lists)

    @property
    def info(self) -> WorldView:
        return cast(WorldView, self._view.world)

    @property
    def seq(self) -> int:
        return self._view.seq or 0

    def on(self, pattern: str, listener: Callable[[Json], object]) -> Stop:
        """Tells of each message, such as `item.transferred`, `item.*` or `*`, once it is applied."""
        return self._subscribe("message", pattern, listener)

    def on_change(self, list_name: str, listener: Callable[[Any, Any], object]) -> Stop:
        """Tells of each entry as it is now and was before, also after a new snapshot. Either may be None."""
        if list_name not in Lists.__annotations__ and list_name not in self._view.lists:
            raise ValueError(f"A world has no list {list_name!r}. It has {', '.join(Lists.__annotations__)}.")
        return self._subscribe("change", list_name, listener)

    def on_status(self, listener: Callable[[Status], object]) -> Stop:
        return self._subscribe("status", "*", listener)

    async def until(self, test: Callable[[], object]) -> None:
        """Returns once the test holds, which may be at once. Raises if the world is gone before that."""
        done: asyncio.Future[None] = asyncio.get_running_loop().create_future()

        def check(_: object = None) -> None:
            if done.done():
                return
            try:
                if test():
                    done.set_result(None)
                elif self.status == "gone":
                    done.set_exception(self.error or ConnectionError("The world was closed."))
            except Exception as failure:
                done.set_exception(failure)

        stops = [self.on("*", check), self.on_status(check)]
        try:
            check()
            await done
        finally:
            for stop in stops:
                stop()

    async def forever(self) -> None:
        """Leaves the work to the listeners, and raises when the world is gone."""
        await self.until(lambda: False)

    async def _follow(self) -> None:
        try:
            async with aclosing(self._messages):
                async for message in self._messages:
                    if message["event"] == "synced":
                        self._report("live")
                    for name, now, before in self._view.changed:
                        self._tell("change", name, now, before)
                    if message["event"] != "closed":
                        self._tell("message", message["event"], message)
        except Exception as failure:
            self.error = failure
            self._report("gone")

    def _broke(self) -> None:
        if self.status == "live":
            self._report("reconnecting")

    def _report(self, status: Status) -> None:
        if status != self.status:
            self.status = status
            self._tell("status", status, status)

    def _subscribe(self, kind: str, pattern: str, listener: Callable[..., object]) -> Stop:
        self._listeners[key := object()] = kind, pattern, listener

        def stop() -> None:
            self._listeners.pop(key, None)

        return stop

    def _tell(self, kind: str, name: str, *arguments: object) -> None:
        for wanted, pattern, listener in list(self._listeners.values()):
            if wanted == kind and fnmatchcase(name, pattern):
                try:
                    if inspect.isawaitable(result := listener(*arguments)):
                        self._start(result)
                except Exception:
                    log.exception("A listener for %s failed.", name)

    def _start(self, work: Awaitable[Any]) -> None:
        task = asyncio.ensure_future(work)
        self._tasks.add(task)
        task.add_done_callback(self._finished)

    def _finished(self, task: asyncio.Task[None]) -> None:
        self._tasks.discard(task)
        if not task.cancelled() and task.exception():
            log.error("A listener failed.", exc_info=task.exception())
