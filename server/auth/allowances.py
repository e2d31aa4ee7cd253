"""A slow token bucket, for what is stored and so must not pile up at the pace of the rate limit."""

import math
import time
from collections.abc import Callable


class Allowance:
    """Lets each key spend `burst` at once, and in the long run `per_day`. Each node counts by itself."""

    def __init__(self, per_day: int, burst: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._seconds_each = 24 * 3600 / per_day
        self._burst = burst
        self._clock = clock
        self._full_at: dict[str, float] = {}

    def take(self, key: str, amount: int = 1) -> int:
        """Returns 0, or else takes nothing and returns the seconds to wait."""
        now = self._clock()
        full_at = max(self._full_at.get(key, now), now) + amount * self._seconds_each
        if (excess := full_at - now - self._burst * self._seconds_each) > 1e-6:
            return math.ceil(excess)
        self._full_at[key] = full_at
        return 0

    def forget_the_idle(self) -> None:
        now = self._clock()
        self._full_at = {key: at for key, at in self._full_at.items() if at > now}
