"""Setting locks, and enforcing them on every change to the game, so that no command can forget them."""

from collections.abc import Iterable
from typing import Annotated, Any

from msgspec import UNSET, Meta, UnsetType, structs

from worlds.core.draft import Draft
from worlds.core.entities import Change, Entity
from worlds.core.errors import Refusal
from worlds.core.events import Event, event
from worlds.core.hooks import hook
from worlds.core.inputs import Id, Input
from worlds.core.projection import Scene, Witness
from worlds.core.seats import find_seat
from worlds.core.state import State
from worlds.table.entities.characters import Character
from worlds.table.entities.groups import Group, groups_of
from worlds.table.entities.locks import (
    LOCKS,
    Freeze,
    Lock,
    LockEvent,
    Locks,
    LockScope,
    binds,
    locks_id,
    locks_of,
)
from worlds.table.entities.places import Place

Targets = Annotated[list[Id], Meta(max_length=1_000)]
SCOPES: dict[LockScope, type[Entity]] = {"place": Place, "group": Group, "character": Character}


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
    if draft.world.tables[LOCKS] and (lock := lock_on(draft.world, involved)) and not draft.seat.is_gm:
        raise _locked(draft, lock)


@hook
def respect_locks(draft: Draft, scene: Scene) -> None:
    if not draft.world.tables[LOCKS] or isinstance(scene.entry.event, LockEvent):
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


class Scope(Input, kw_only=True, omit_defaults=False):
    """`world` names the lock on the whole world, so that it can be lifted without the others."""

    places: Targets | None = None
    groups: Targets | None = None
    characters: Targets | None = None
    world: bool | UnsetType = UNSET

    def parts(self) -> list[tuple[LockScope, str]]:
        return [(scope, target) for scope in SCOPES for target in getattr(self, f"{scope}s") or ()]

    def targets(self, world_id: str) -> list[tuple[LockScope, str]]:
        return [("world", world_id), *self.parts()] if self.world is True else self.parts()

    def seen_by(self, witness: Witness) -> "Scope":
        names = (f"{scope}s" for scope in SCOPES)
        seen = {name: list(filter(witness.saw, getattr(self, name) or ())) for name in names}
        return structs.replace(self, **seen)


class ScopeEvent(LockEvent, frozen=True):
    scope: Scope | None
    """None for the whole world."""
    reason: str | None = None

    def shown_to(self, witness: Witness) -> Event:
        if self.scope is None:
            return self
        sight = witness.sight
        bound = sight.sees_all or any(
            binds(witness.world, sight, Lock(*each)) for each in self.scope.targets(witness.world.id)
        )
        return structs.replace(self, scope=self.scope.seen_by(witness), reason=self.reason if bound else None)


@event("world.locked")
class WorldLocked(ScopeEvent, frozen=True):
    """The GM locked the world or a part of it."""


@event("world.unlocked")
class WorldUnlocked(ScopeEvent, frozen=True):
    """The GM lifted some locks, or all."""


@event("world.freeze")
class WorldFrozen(ScopeEvent, frozen=True):
    """A trap was sprung or a lock forced, and the game waits for the GM to rule."""

    cause: str | None = None
    item_id: str | None = None
    character_id: str | None = None

    def shown_to(self, witness: Witness) -> Event:
        return structs.replace(
            ScopeEvent.shown_to(self, witness),
            cause=self.cause if self.scope is None or witness.saw(self.character_id) else None,
            item_id=witness.if_seen(self.item_id),
            character_id=witness.if_seen(self.character_id),
        )


def store_locks(draft: Draft, locks: Iterable[Lock]) -> None:
    held = tuple({lock.target_id: lock for lock in locks}.values())
    stored = draft.world.find(Locks, locks_id(draft.world))
    if stored is None:
        if held:
            draft.create(Locks, id=locks_id(draft.world), held=held)
    elif held:
        draft.update(stored, held=held)
    else:
        draft.delete(stored)


def add_locks(draft: Draft, scope: Scope | None, reason: str | None, cause: Freeze | None = None) -> None:
    targets = (scope or Scope(world=True)).targets(draft.world.id)
    store_locks(
        draft, [*locks_of(draft.world), *(Lock(kind, target, reason, cause) for kind, target in targets)]
    )


def freeze(draft: Draft, character: Character, cause: Freeze, *, whole_world: bool = False) -> None:
    """Locks the world, or the character's place; only the character, if it stands in no place."""
    place_id = character.current_place_id
    scope = (
        None if whole_world else Scope(places=[place_id]) if place_id else Scope(characters=[character.id])
    )
    reason = "A trap was sprung." if cause.cause == "trap" else "Someone is forcing a lock."
    add_locks(draft, scope, reason, cause)
    draft.emit(WorldFrozen(scope, reason, cause.cause, cause.item_id, cause.character_id))


@hook
def locks_forget_the_deleted(draft: Draft, change: Change[Any]) -> None:
    if change.after is None and (locks := locks_of(draft.world)):
        store_locks(draft, [_forgetting(lock, change.id) for lock in locks if lock.target_id != change.id])


def _forgetting(lock: Lock, entity_id: str) -> Lock:
    if lock.freeze is None:
        return lock
    gone = {name: None for name, value in structs.asdict(lock.freeze).items() if value == entity_id}
    return structs.replace(lock, freeze=structs.replace(lock.freeze, **gone))
