"""All the locks of a world are one entity, so that a command finds out in one step that there are none."""

from collections.abc import Iterable
from typing import Literal

from msgspec import Struct, structs

from worlds.core.entities import Change, Entity, Kind
from worlds.core.events import Event
from worlds.core.hooks import hook
from worlds.core.sight import Sight
from worlds.core.state import State
from worlds.table.entities.groups import Group

LockScope = Literal["world", "place", "group", "character"]


class Freeze(Struct, frozen=True):
    """Why the game stopped for the GM to rule. Players get only the cause."""

    cause: Literal["trap", "forced"]
    item_id: str | None = None
    character_id: str | None = None


class Lock(Struct, frozen=True):
    scope: LockScope
    target_id: str
    reason: str | None = None
    freeze: Freeze | None = None


class LockEvent(Event, frozen=True):
    """Sets or lifts locks. No lock stops it, or whatever other subjects change in reaction to it."""


class Locks(Entity, frozen=True, kw_only=True):
    held: tuple[Lock, ...]


# Viewers get the locks as part of the world.
LOCKS = Kind("locks", Locks, lambda state, sight, locks: None, game=False)


def locks_id(state: State) -> str:
    return state.id + "locks"


def locks_of(state: State) -> tuple[Lock, ...]:
    locks = state.find(Locks, locks_id(state))
    return locks.held if locks else ()


def lock_state(state: State) -> Literal["none", "partial", "full"]:
    scopes = {lock.scope for lock in locks_of(state)}
    return "full" if "world" in scopes else "partial" if scopes else "none"


def binds(state: State, sight: Sight, lock: Lock) -> bool:
    """Whether a lock stops one of the viewer's characters."""
    if group := state.find(Group, lock.target_id):
        return sight.controls_any(group.character_ids)
    return lock.scope == "world" or sight.stands_in(lock.target_id) or sight.controls(lock.target_id)


def locks_in_sight(state: State, sight: Sight) -> list[Lock]:
    if sight.sees_all:
        return list(locks_of(state))
    return [
        structs.replace(lock, freeze=lock.freeze and Freeze(lock.freeze.cause))
        for lock in locks_of(state)
        if binds(state, sight, lock)
    ]


@hook
def the_world_shows_locks(state: State, change: Change[Locks] | Change[Group]) -> Iterable[str]:
    return (state.id,)
