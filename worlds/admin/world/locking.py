"""The GM's commands that lock and unlock a world, or parts of it."""

from typing import Annotated

from worlds.admin.world.commands import get_world
from worlds.admin.world.view import WorldView
from worlds.core.draft import Draft
from worlds.core.errors import Invalid
from worlds.core.inputs import InWorld, limited
from worlds.core.operations import command
from worlds.table.entities.locks import locks_of
from worlds.table.locks import SCOPES, Scope, WorldLocked, WorldUnlocked, add_locks, store_locks

Reason = Annotated[str, limited("message_length", "maxLength")]


class Unlocking(InWorld, kw_only=True):
    scope: Scope | None = None


class Locking(Unlocking, kw_only=True):
    reason: Reason | None = None


def _checked(draft: Draft, scope: Scope | None) -> Scope | None:
    if scope is None or scope == Scope():
        return None
    if not scope.targets(draft.world.id):
        raise Invalid("scope", "The scope names nothing. Leave it out to mean the whole world.")
    for kind, target_id in scope.parts():
        draft.need(SCOPES[kind], target_id)
    return scope


@command("POST", "/worlds/{world_id}/lock")
def lock_world(draft: Draft, request: Locking) -> WorldView:
    """Stops players from changing the game, in a scope or everywhere. Locks add up."""
    scope = _checked(draft, request.scope)
    add_locks(draft, scope, request.reason)
    draft.emit(WorldLocked(scope, request.reason))
    return get_world(draft, request)


@command("POST", "/worlds/{world_id}/unlock")
def unlock_world(draft: Draft, request: Unlocking) -> WorldView:
    """Lifts the locks on a scope, or all of them."""
    scope = _checked(draft, request.scope)
    lifted = set(scope.targets(draft.world.id)) if scope else None
    store_locks(
        draft,
        [lock for lock in locks_of(draft.world) if lifted and (lock.scope, lock.target_id) not in lifted],
    )
    draft.emit(WorldUnlocked(scope))
    return get_world(draft, request)
