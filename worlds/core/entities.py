"""Entities, their kinds and changes to them.

Storage, history, rollback, archives and client patches work from what a `Kind` declares.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from msgspec import Struct, json

from worlds.core.pacing import BYTES_PER_STEP, spend

if TYPE_CHECKING:
    from worlds.core.draft import Draft
    from worlds.core.projection import Scene
    from worlds.core.sight import Sight
    from worlds.core.state import State


class Entity(Struct, frozen=True, kw_only=True, omit_defaults=True, gc=False):
    """A stored thing. Defaults are left out when stored, so a released default can never change."""

    id: str
    created_at: datetime


E = TypeVar("E", bound=Entity)
KINDS: dict[str, Kind[Any]] = {}
KIND_OF: dict[type[Entity], Kind[Any]] = {}


def identical(one: object, other: object) -> bool:
    """Equal as JSON. Python alone holds `{"cursed": 1}` and `{"cursed": true}` to be equal."""
    if one is other or one != other:
        return one is other
    text = json.encode(one)
    spend(2 * len(text) // BYTES_PER_STEP)
    return text == json.encode(other)


class Change(Struct, Generic[E], frozen=True, gc=False):
    """One entity before and after an event. None means that it did not exist."""

    kind: Kind[E]
    id: str
    before: E | None
    after: E | None

    @property
    def is_real(self) -> bool:
        return self.before != self.after or not identical(self.before, self.after)


def _sees_a_view(state: State, sight: Sight, entity: Entity) -> bool:
    return KIND_OF[type(entity)].view(state, sight, entity) is not None


@dataclass(eq=False, slots=True)
class Kind(Generic[E]):
    """Declares a type of entity. Making one registers it."""

    name: str
    type: type[E]
    view: Callable[[State, Sight, E], Struct | None]
    """What a viewer gets, or None if they do not see it. It asks `Sight` only its questions."""
    listed_as: str | None = None
    """The snapshot list that holds it. Without one it is in no snapshot and no patch."""
    nearby: Callable[[State, Sight], Iterable[E]] | None = None
    """A cheap superset of those that a player may see. Without it, all are tried."""
    sees: Callable[[State, Sight, E], bool] = _sees_a_view
    """Whether `view` would give anything. Some kinds can tell without making the view."""
    game: bool = True
    """Whether locks guard it and a rollback restores it."""
    archived: bool = True
    resident: Callable[[E], bool] | None = None
    """Whether rules still need it in memory; others live only in the database. Without it, all do."""
    folder: Callable[[E], str | None] | None = None
    """The key under which the database lists it, such as the chat of a message."""
    concerns: Callable[[State, E], Iterable[str | None]] | None = None
    """The places and characters whose locks stop a change to it."""
    due: Callable[[E], datetime | None] | None = None
    """When its `on_due` rule must run. Only resident entities can fall due."""
    secret_fields: tuple[str, ...] = ()
    """Fields that not even history shows."""
    shows_change: Callable[[E, E], bool] | None = None
    """True only for two versions whose views differ for anyone who sees both. It spares comparing them."""
    is_special: Callable[[E], object] | None = None
    """Others are in `plain_indexes` alone, which spares working out their other keys."""

    indexes: list[Index[E]] = field(default_factory=list, init=False)
    plain_indexes: list[Index[E]] = field(default_factory=list, init=False)

    # The hooks. `worlds/registry.py` sets them.
    reactions: Sequence[Callable[[Draft, Change[E]], None]] = field(default=(), init=False)
    """Each adds changes of its own to any event that changes an entity of this kind."""
    ripples: Sequence[Callable[[State, Change[E]], Iterable[str]]] = field(default=(), init=False)
    """Each names the other entities whose views such a change may alter."""
    reseats: Sequence[Callable[[State, Change[E]], Iterable[str | None]]] = field(default=(), init=False)
    """Each names the callers whose rights or sight such a change may alter."""
    guards: Sequence[Callable[[Draft, Scene, Change[E]], None]] = field(default=(), init=False)
    """Each may refuse an event for such a change."""
    derivations: Sequence[Callable[[Scene, Change[E]], Iterable[Any]]] = field(default=(), init=False)
    """Each derives `Row`s from such a change, which are written in the same commit."""
    on_due: Sequence[Callable[[Draft, E], None]] = field(default=(), init=False)
    """What happens at the deadline. It must move or clear the deadline."""
    before_deletion: Sequence[Callable[[Draft, E], None]] = field(default=(), init=False)
    """Each ends some unfinished business of an entity that is to go, with events of its own."""

    def __post_init__(self) -> None:
        assert self.name not in KINDS, self.name
        KINDS[self.name] = KIND_OF[self.type] = self

    def is_resident(self, entity: E) -> bool:
        return self.resident is None or self.resident(entity)


class Index(Generic[E]):
    """Finds resident entities by a key. Those whose key is None are left out. Making one registers it.

    `only_special` promises that the key is None unless the kind's `is_special` holds.
    """

    __slots__ = ("key",)

    def __init__(
        self, kind: Kind[E], key: Callable[[E], Hashable | None], *, only_special: bool = False
    ) -> None:
        self.key = key
        kind.indexes.append(self)
        if not only_special:
            kind.plain_indexes.append(self)
