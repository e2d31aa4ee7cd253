"""How long work tells its caller how far it has come."""

from collections.abc import Callable

Progress = Callable[[int, int], None]
"""Is given how much is done, and how much there is in all."""


def unreported(done: int, total: int) -> None:
    """For work that nobody watches."""
