"""What a check of the database is given."""

from collections.abc import AsyncIterator, Callable
from dataclasses import dataclass

from sqlalchemy.ext.asyncio import AsyncConnection

from worlds.core.entities import Entity
from worlds.core.state import World


@dataclass(frozen=True)
class StoredWorld:
    """One world at one moment, even if a server is writing to it."""

    connection: AsyncConnection
    state: World
    """As a server would load it. It may be damaged: use `find`, not `follow`."""
    entities: dict[str, Entity]
    """Every row that can be read, with those that are never in memory."""


Check = Callable[[StoredWorld], AsyncIterator[str]]


def check(function: Check) -> Check:
    """Marks a check that `database.py` must list. It yields a sentence a fault, with no users' text."""
    return function
