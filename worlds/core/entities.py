"""Entities, their kinds and changes to them.

Storage, history, rollback, archives and client patches work from what a `Kind` declares.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from datetime import datetime
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from msgspec import Struct, json

if TYPE_CHECKING:
    from worlds.core.draft import Draft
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
    return one is other or (one == other and json.encode(one) == json.encode(other))


class Change(Struct, Generic[E], frozen=True, gc=False):
    kind: Kind[E]
    id: str
    before: E | None
    after: E | None

    @property
    def is_real(self) -> bool:
        return self.before != self.after or not identical(self.before, self.after)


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
    sees: Callable[[State, Sight, E], bool] | None = None
    """Whether `view` would give anything, for a kind that can tell without making the view."""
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

    indexes: list[Index[E]] = field(default_factory=list, init=False)
    ripples: list[Callable[[State, Change[E]], Iterable[str]]] = field(default_factory=list, init=False)
    reactions: list[Callable[[Draft, Change[E]], None]] = field(default_factory=list, init=False)
    reseats: list[Callable[[State, Change[E]], Iterable[str | None]]] = field(
        default_factory=list, init=False
    )
    deadline_rules: list[Callable[[Draft, E], None]] = field(default_factory=list, init=False)

    def __post_init__(self) -> None:
        assert self.name not in KINDS, self.name
        KINDS[self.name] = KIND_OF[self.type] = self

    def is_resident(self, entity: E) -> bool:
        return self.resident is None or self.resident(entity)

    def ripple(self, rule: Callable[[State, Change[E]], Iterable[str]]) -> None:
        """Registers a rule that names the other entities whose views a change may alter."""
        self.ripples.append(rule)

    def reaction(self, rule: Callable[[Draft, Change[E]], None]) -> None:
        """Registers a rule that adds changes of its own to any event with a change of this kind."""
        self.reactions.append(rule)

    def reseat(self, rule: Callable[[State, Change[E]], Iterable[str | None]]) -> None:
        """Registers a rule that names the callers whose rights or sight a change may alter."""
        self.reseats.append(rule)

    def on_due(self, rule: Callable[[Draft, E], None]) -> None:
        """Registers what happens at the deadline. It must move or clear the deadline."""
        self.deadline_rules.append(rule)


class Index(Generic[E]):
    """Finds resident entities by a key. Those whose key is None are left out. Making one registers it."""

    __slots__ = ("key",)

    def __init__(self, kind: Kind[E], key: Callable[[E], Hashable | None]) -> None:
        self.key = key
        kind.indexes.append(self)
