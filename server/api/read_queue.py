"""Makes a burst of reads take turns, so that commands can pass it."""

import asyncio
from collections import deque
from collections.abc import Callable

# Beginning a read takes up to half a millisecond, and a thousand connections may each bring one at once.
READS_PER_TURN = 8


class ReadQueue:
    """Lets at most `READS_PER_TURN` GET requests begin in one turn of the loop, in the order that they came.

    Commands do not queue here. The rate limit bounds them.
    """

    def __init__(self) -> None:
        self._waiting: deque[Callable[[], None]] = deque()
        self._begun = 0

    def admits(self, begin_later: Callable[[], None]) -> bool:
        if self._begun == READS_PER_TURN:
            self._waiting.append(begin_later)
            return False
        if not self._begun:
            asyncio.get_running_loop().call_soon(self._next_turn)
        self._begun += 1
        return True

    def _next_turn(self) -> None:
        loop = asyncio.get_running_loop()
        self._begun = min(len(self._waiting), READS_PER_TURN)
        for _ in range(self._begun):
            loop.call_soon(self._waiting.popleft())
        if self._begun:
            loop.call_soon(self._next_turn)
