"""Enforces locks on every change to the game, so that no command can forget them."""

from collections.abc import Iterable

from worlds.characters.entities import Character
from worlds.core.draft import Draft, guard
from worlds.core.errors import Refusal
from worlds.core.projection import Scene
from worlds.core.seats import find_seat
from worlds.core.state import State
from worlds.groups.entities import groups_of
from worlds.locks.entities import Lock, LockEvent, binds, locks_id, locks_of


def lock_on(state: State, involved: Iterable[str | None]) -> Lock | None:
    """A lock on the whole world, or on one of these places or characters, or their groups or places."""
    locks = locks_of(state)
    if not locks:
        return None
    targets: set[str | None] = {state.id}
    for entity_id in involved:
        targets.add(entity_id)
        if character := state.find(Character, entity_id):
            targets.add(character.current_place_id)
            targets.update(group.id for group in groups_of(state, character.id))
    return next((lock for lock in locks if lock.target_id in targets), None)


def require_unlocked(draft: Draft, *involved: str | None) -> None:
    """Says "locked" before a command finds another reason to refuse. The guard would stop it anyway."""
    if (lock := lock_on(draft.world, involved)) and not draft.seat.is_gm:
        raise _locked(draft, lock)


@guard
def _respect_locks(draft: Draft, scene: Scene) -> None:
    if locks_id(draft.world) not in draft.world.entities or isinstance(scene.entry.event, LockEvent):
        return
    seat = find_seat(scene.past, draft.actor.id)
    # Someone who is just joining or leaving makes no move in the game.
    if seat is None or seat.is_gm or find_seat(scene.world, draft.actor.id) is None:
        return
    for change in scene.entry.changes:
        if change.kind.game:
            for state, entity in ((scene.past, change.before), (scene.world, change.after)):
                involved = change.kind.concerns(state, entity) if entity and change.kind.concerns else ()
                if lock := lock_on(state, involved):
                    raise _locked(draft, lock)


def _locked(draft: Draft, lock: Lock) -> Refusal:
    # The reason for a lock on someone or somewhere else may be a secret.
    reason = lock.reason if binds(draft.world, draft.sight, lock) else None
    return Refusal(423, "world_locked", "The GM has paused this part of the game.", reason=reason)
