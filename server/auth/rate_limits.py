"""A token bucket for each caller. It runs before every command, so it never waits."""

import math
import time
from collections.abc import Callable

from worlds.core.errors import RateLimited


class RateLimiter:
    """Lets each caller send `per_second` commands a second, in bursts of `burst`. Refusals cost nothing."""

    def __init__(self, per_second: int, burst: int, clock: Callable[[], float] = time.monotonic) -> None:
        self.refusals = 0
        self.on_take: Callable[[str], None] | None = None
        self._per_second = per_second
        self._burst = burst or 4 * per_second
        self._clock = clock
        self._full_at: dict[str, float] = {}
        """When each caller's bucket will be full again."""

    def take(self, caller: str) -> None:
        if not self._per_second:
            return
        now = self._clock()
        full_at = max(self._full_at.get(caller, now), now) + 1 / self._per_second
        excess = full_at - now - self._burst / self._per_second
        if excess > 1e-6:
            self.refusals += 1
            message = f"A caller may send {self._per_second} commands a second, in bursts of {self._burst}."
            raise RateLimited(message, retry_after=math.ceil(excess), limit="rate_limit")
        self._full_at[caller] = full_at
        if self.on_take:
            self.on_take(caller)

    def charge(self, caller: str, commands: int) -> None:
        """Counts commands that another node has let through."""
        if self._per_second:
            now = self._clock()
            full_at = max(self._full_at.get(caller, now), now) + commands / self._per_second
            # A node that wakes from a stall hears at once of commands that were well spread out.
            self._full_at[caller] = min(full_at, now + 2 * self._burst / self._per_second)

    def forget_the_idle(self) -> None:
        now = self._clock()
        self._full_at = {caller: at for caller, at in self._full_at.items() if at > now}
