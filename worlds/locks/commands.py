from collections.abc import Iterable
from typing import Annotated, Any

from msgspec import UNSET, Meta, UnsetType, structs

from worlds.characters.entities import CHARACTER, Character
from worlds.core.draft import Draft
from worlds.core.entities import Change, Entity
from worlds.core.errors import Invalid
from worlds.core.events import Event, event
from worlds.core.inputs import Id, Input, InWorld, limited
from worlds.core.operations import command
from worlds.core.projection import Witness
from worlds.groups.entities import GROUP, Group
from worlds.items.entities import ITEM
from worlds.locks.entities import Freeze, Lock, LockEvent, Locks, LockScope, binds, locks_id, locks_of
from worlds.places.entities import PLACE, Place
from worlds.world.commands import WorldView, get_world

Reason = Annotated[str, limited("message_length", "maxLength")]
Targets = Annotated[list[Id], Meta(max_length=1_000)]
SCOPES: dict[LockScope, type[Entity]] = {"place": Place, "group": Group, "character": Character}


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


class Unlocking(InWorld, kw_only=True):
    scope: Scope | None = None


class Locking(Unlocking, kw_only=True):
    reason: Reason | None = None


def _store(draft: Draft, locks: Iterable[Lock]) -> None:
    held = tuple({lock.target_id: lock for lock in locks}.values())
    stored = draft.world.find(Locks, locks_id(draft.world))
    if stored is None:
        if held:
            draft.create(Locks, id=locks_id(draft.world), held=held)
    elif held:
        draft.update(stored, held=held)
    else:
        draft.delete(stored)


def _checked(draft: Draft, scope: Scope | None) -> Scope | None:
    if scope is None or scope == Scope():
        return None
    if not scope.targets(draft.world.id):
        raise Invalid("scope", "The scope names nothing. Leave it out to mean the whole world.")
    for kind, target_id in scope.parts():
        draft.need(SCOPES[kind], target_id)
    return scope


def _add(draft: Draft, scope: Scope | None, reason: str | None, cause: Freeze | None = None) -> None:
    targets = (scope or Scope(world=True)).targets(draft.world.id)
    _store(draft, [*locks_of(draft.world), *(Lock(kind, target, reason, cause) for kind, target in targets)])


def freeze(draft: Draft, character: Character, cause: Freeze, *, whole_world: bool = False) -> None:
    """Locks the world, or the character's place; only the character, if it stands in no place."""
    place_id = character.current_place_id
    scope = (
        None if whole_world else Scope(places=[place_id]) if place_id else Scope(characters=[character.id])
    )
    reason = "A trap was sprung." if cause.cause == "trap" else "Someone is forcing a lock."
    _add(draft, scope, reason, cause)
    draft.emit(WorldFrozen(scope, reason, cause.cause, cause.item_id, cause.character_id))


@command("POST", "/worlds/{world_id}/lock")
def lock_world(draft: Draft, order: Locking) -> WorldView:
    """Stops players from changing the game, in a scope or everywhere. Locks add up."""
    scope = _checked(draft, order.scope)
    _add(draft, scope, order.reason)
    draft.emit(WorldLocked(scope, order.reason))
    return get_world(draft, order)


@command("POST", "/worlds/{world_id}/unlock")
def unlock_world(draft: Draft, order: Unlocking) -> WorldView:
    """Lifts the locks on a scope, or all of them."""
    scope = _checked(draft, order.scope)
    lifted = set(scope.targets(draft.world.id)) if scope else None
    _store(
        draft,
        [lock for lock in locks_of(draft.world) if lifted and (lock.scope, lock.target_id) not in lifted],
    )
    draft.emit(WorldUnlocked(scope))
    return get_world(draft, order)


def _locks_forget_the_deleted(draft: Draft, change: Change[Any]) -> None:
    if change.after is None and (locks := locks_of(draft.world)):
        _store(draft, [_forgetting(lock, change.id) for lock in locks if lock.target_id != change.id])


def _forgetting(lock: Lock, entity_id: str) -> Lock:
    if lock.freeze is None:
        return lock
    gone = {name: None for name, value in structs.asdict(lock.freeze).items() if value == entity_id}
    return structs.replace(lock, freeze=structs.replace(lock.freeze, **gone))


for _kind in (PLACE, GROUP, CHARACTER, ITEM):
    _kind.reaction(_locks_forget_the_deleted)
