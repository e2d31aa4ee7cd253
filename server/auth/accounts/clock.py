"""Time as accounts keep it."""

from collections.abc import Callable

Clock = Callable[[], float]
"""Seconds since 1970."""


def micros(seconds: float) -> int:
    return int(seconds * 1_000_000)
