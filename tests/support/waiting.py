"""Waiting on conditions, and running things at the same moment."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor

# Reached only when a test is failing, so it is generous enough for a machine under heavy load.
PATIENCE_SECONDS = 40


def wait_until(condition, what="the condition", timeout=PATIENCE_SECONDS):
    """Polls `condition` and returns its first true result."""
    deadline = time.monotonic() + timeout
    pause = 0.005
    while not (result := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(f"Gave up after {timeout} s of waiting for {what}")
        time.sleep(pause)
        pause = min(pause * 2, 0.1)
    return result


def race(*actions):
    """Runs each callable on its own thread, all released together. Results come back in order."""
    gate = threading.Barrier(len(actions))

    def run(action):
        gate.wait(PATIENCE_SECONDS)
        return action()

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(run, actions))
