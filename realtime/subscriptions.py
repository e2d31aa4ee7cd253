"""One open stream, and the bound on what may wait for its reader."""

import asyncio
from abc import ABC, abstractmethod
from collections.abc import Callable
from fnmatch import fnmatchcase
from functools import lru_cache

from realtime.messages import TOO_SLOW, Framing, Message
from worlds.core.pacing import STRIDE, spend

CROWD = 32
# Beyond this many bytes, joining messages takes longer than writing each by itself.
LONGEST_COPY = 4 * 1024 * 1024


class Wire(ABC):
    """A connection that takes framed messages without making anyone wait."""

    framing: Framing
    on_ready: Callable[[], None] | None = None
    """Called when `ready` turns true."""

    @property
    @abstractmethod
    def ready(self) -> bool:
        """Whether the reader has taken what was written before."""

    @abstractmethod
    def write(self, data: bytes) -> None: ...

    @abstractmethod
    def close(self, code: int) -> None:
        """Ends the connection after what was written."""


class Listener(ABC):
    """Someone to be told of a world's events."""

    __slots__ = ("caller_id", "framing", "patterns")

    def __init__(self, caller_id: str, framing: Framing, patterns: tuple[str, ...] | None) -> None:
        self.caller_id = caller_id
        self.framing = framing
        self.patterns = patterns
        """The event names wanted, such as `item.*`. None means all."""

    def frame(self, message: Message | None) -> bytes:
        """An event's bytes for this listener: none if it is not for them or not wanted."""
        return self.framing(message) if message is not None and self.wants(message.name) else b""

    def wants(self, event_name: str) -> bool:
        return self.patterns is None or _matches(event_name, self.patterns)

    @abstractmethod
    def send(self, data: bytes) -> None: ...

    def send_all(self, frames: list[bytes]) -> None:
        self.send(b"".join(frames))

    def flush_in_slices(self) -> None:
        """For much that goes to many. Left to the batcher, all of it would be written in one turn."""
        spend(STRIDE)

    @abstractmethod
    def close(self, code: int) -> None: ...


@lru_cache(4096)
def _matches(name: str, patterns: tuple[str, ...]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)


class WriteBatcher:
    """Gathers all that is sent in one turn of the event loop, to write to each connection once."""

    def __init__(self, backlog_bytes: int) -> None:
        self.backlog_bytes = backlog_bytes
        self.slow_readers_closed = 0
        self.waiting: list[Subscription] = []
        """Whoever adds the first calls `deliver_soon`."""

    def deliver_soon(self) -> None:
        asyncio.get_running_loop().call_soon(self._deliver_or_defer)

    def _deliver_or_defer(self) -> None:
        """Writing to a crowd takes long. If callers are answered first, all their next share one batch."""
        if len(self.waiting) > CROWD:
            asyncio.get_running_loop().call_soon(self._deliver)
        else:
            self._deliver()

    def _deliver(self) -> None:
        waiting, self.waiting = self.waiting, []
        for subscription in waiting:
            subscription.flush()


class Subscription(Listener):
    """One open stream. It writes messages in order, and closes when too many wait for a slow reader."""

    __slots__ = (
        "_backlog",
        "_batcher",
        "_counted",
        "_posted",
        "close_code",
        "closed",
        "sign_in_id",
        "wire",
        "world_id",
    )

    def __init__(
        self,
        batcher: WriteBatcher,
        wire: Wire,
        world_id: str,
        caller_id: str,
        sign_in_id: str | None,
        patterns: tuple[str, ...] | None,
    ) -> None:
        super().__init__(caller_id, wire.framing, patterns)
        self.wire = wire
        self.world_id = world_id
        self.sign_in_id = sign_in_id
        self.closed = False
        self.close_code: int | None = None
        """Set if it was this server that closed it."""
        self._batcher = batcher
        self._backlog: list[bytes] = []
        self._counted = 0, 0
        """How many of the backlog's pieces were there when it was last weighed, and their bytes."""
        self._posted = False
        wire.on_ready = self.flush

    def send(self, data: bytes) -> None:
        if data and not self.closed:
            self._backlog.append(data)
            if not self._posted:
                self._posted, waiting = True, self._batcher.waiting
                if not waiting:
                    self._batcher.deliver_soon()
                waiting.append(self)

    def send_all(self, frames: list[bytes]) -> None:
        """They are joined only as they are written, so a crowd's copies do not all exist at once."""
        if not self.closed and (frames := [*filter(None, frames)]):
            self._backlog += frames[:-1]
            self.send(frames[-1])

    def tell(self, message: Message) -> None:
        """Sends a message that no filter holds back."""
        self.send(self.framing(message))

    def tell_now(self, message: Message) -> None:
        """Like `tell`, for a reader who is waiting for it. It does not queue behind the writes to a crowd."""
        if not self.closed:
            self._backlog.append(self.framing(message))
            self.flush()

    def flush(self) -> None:
        """A reader who has kept up gets everything, however large. Only what then queues behind it counts."""
        self._posted = False
        if not self.wire.ready:
            self._close_if_too_far_behind()
        elif len(self._backlog) == 1 and not self._counted[0]:
            self.wire.write(self._backlog.pop())
        else:
            self._write()

    def flush_in_slices(self) -> None:
        # A wire that was written to in this turn of the loop has had no chance to catch up.
        if self.wire.ready:
            self.flush()
        super().flush_in_slices()

    def close(self, code: int) -> None:
        if not self.closed:
            self.closed, self.close_code = True, code
            self._write()
            self.wire.close(code)

    def _close_if_too_far_behind(self) -> None:
        pieces, size = self._counted
        size += sum(map(len, self._backlog[pieces:]))
        self._counted = len(self._backlog), size
        if size > self._batcher.backlog_bytes and not self.closed:
            self._batcher.slow_readers_closed += 1
            self._backlog.clear()
            self.close(TOO_SLOW)

    def _write(self) -> None:
        backlog, self._backlog, self._counted = self._backlog, [], (0, 0)
        if sum(map(len, backlog)) > LONGEST_COPY:
            for data in backlog:
                self.wire.write(data)
        elif backlog:
            self.wire.write(b"".join(backlog))
