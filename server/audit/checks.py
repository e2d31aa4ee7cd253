"""What a check is given, and where checks register."""

from collections.abc import AsyncIterator, Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache
from importlib import import_module

from sqlalchemy.ext.asyncio import AsyncConnection

from worlds.core.discovery import import_from_subpackages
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
CHECKS: list[Check] = []


def check(function: Check) -> Check:
    """Registers a check, which yields one sentence for each fault. It names ids, never users' text."""
    CHECKS.append(function)
    return function


StructureCheck = Callable[[World, Mapping[str, Entity]], Iterator[str]]
STRUCTURE_CHECKS: list[StructureCheck] = []


def structure_check(function: StructureCheck) -> StructureCheck:
    """Registers a check of a world's `state` and `entities` alone. An archive must pass these too."""
    STRUCTURE_CHECKS.append(function)
    return function


@cache
def load_checks() -> None:
    import_module("server.audit.journal")
    import_module("server.audit.table")
    import_from_subpackages("server", only="audit")


def structural_faults(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    load_checks()
    for run in STRUCTURE_CHECKS:
        yield from run(state, entities)
