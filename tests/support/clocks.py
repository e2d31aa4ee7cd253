"""Clocks that move only when a test moves them."""

import random
import time
from datetime import UTC, datetime, timedelta

from server.engine.environment import SystemEnvironment


class Clock:
    """Calling it gives seconds since 1970."""

    def __init__(self):
        self.now = time.time()

    def __call__(self):
        return self.now


class StagedEnvironment(SystemEnvironment):
    """Time stands still until it is moved. Rolls come from `loaded` while it has any, then from a seed."""

    def __init__(self, limits, public_url):
        super().__init__(limits, public_url)
        self.time = datetime.now(UTC)
        self.dice = random.Random(0)
        self.loaded = []
        self.after_time_passes = lambda: None

    def now(self):
        return self.time

    def randint(self, low, high):
        roll = self.loaded.pop(0) if self.loaded else self.dice.randint(low, high)
        assert low <= roll <= high
        return roll

    def pass_time(self, **span):
        # Each command at one instant is stamped a microsecond after the last, so a little more is added.
        self.time += timedelta(**span) + timedelta(milliseconds=1)
        self.after_time_passes()
