"""A clock that moves only when a test moves it."""

import time


class Clock:
    """Calling it gives seconds since 1970."""

    def __init__(self):
        self.now = time.time()

    def __call__(self):
        return self.now
