"""A world in memory, and the same world as it was before some changes."""

from __future__ import annotations

from abc import ABC, abstractmethod
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from datetime import UTC, datetime
from typing import TYPE_CHECKING, Any

from worlds.core.entities import KIND_OF, Change, E, Entity, Index, Kind
from worlds.core.pacing import (
    STRIDE,
    PacedValues,
    counted,
    paced,
    paced_sorted,
)

if TYPE_CHECKING:
    from worlds.core.events import Entry
    from worlds.core.seats import Seat
    from worlds.core.sight import Sight


class State(ABC):
    """The resident entities of a world at one moment. Collections are live: copy one to change it."""

    __slots__ = ()
    id: str

    @abstractmethod
    def get(self, entity_id: str) -> Entity | None: ...

    @abstractmethod
    def all(self, kind: Kind[E]) -> Collection[E]: ...

    @abstractmethod
    def lookup(self, index: Index[E], key: Hashable) -> Collection[E]: ...

    def find(self, entity_type: type[E], entity_id: str | None) -> E | None:
        entity = None if entity_id is None else self.get(entity_id)
        return entity if isinstance(entity, entity_type) else None

    def follow(self, entity_type: type[E], entity_id: str) -> E:
        """Follows a reference that the rules keep whole."""
        entity = self.get(entity_id)
        assert isinstance(entity, entity_type), f"dangling reference to {entity_type.__name__} {entity_id}"
        return entity


class World(State):
    """A world's resident entities as they are after the event `seq`.

    Every change goes through `set`, so the indexes and the cached seats always agree with the entities.
    """

    __slots__ = ("_indexes", "_orders", "entities", "id", "last_at", "seats", "seq", "sights", "tables")

    def __init__(self, world_id: str, seq: int = 0, last_at: datetime | None = None) -> None:
        self.id = world_id
        self.seq = seq
        self.last_at = last_at or datetime.min.replace(tzinfo=UTC)
        self.entities: dict[str, Entity] = {}
        self.seats: dict[str, Seat] = {}
        """Seats already worked out, forgotten whenever a change could alter one."""
        self.sights: dict[str, Sight] = {}
        """Likewise, what single characters see."""
        self.tables: defaultdict[Kind[Any], dict[str, Any]] = defaultdict(dict)
        """The entities of each kind. A rule that runs on every event asks here whether there are any."""
        self._indexes: defaultdict[Index[Any], dict[Hashable, dict[str, Any]]] = defaultdict(dict)
        self._orders: dict[Kind[Any], list[tuple[datetime, str]]] = {}
        """Positions in order of creation, for the kinds that have been paged. Some may have gone since."""

    @property
    def exists(self) -> bool:
        """False before the world is created and after it is deleted."""
        return self.id in self.entities

    def get(self, entity_id: str) -> Entity | None:
        return self.entities.get(entity_id)

    def follow(self, entity_type: type[E], entity_id: str) -> E:
        entity = self.entities.get(entity_id)
        return entity if type(entity) is entity_type else super().follow(entity_type, entity_id)

    def all(self, kind: Kind[E]) -> Collection[E]:
        found = self.tables[kind]
        return found.values() if len(found) <= STRIDE else PacedValues(found)

    def lookup(self, index: Index[E], key: Hashable) -> Collection[E]:
        found = self._indexes[index].get(key)
        if not found:
            return ()
        return found.values() if len(found) <= STRIDE else PacedValues(found)

    def in_order(self, kind: Kind[E], after: tuple[datetime, str] | None) -> Iterator[E]:
        """The entities of a kind in order of creation. Only the first call for a kind sorts them."""
        table, order = self.tables[kind], self._orders.get(kind)
        if order is None or len(order) > 2 * len(table):
            positions = [(entity.created_at, entity.id) for entity in paced(table.values())]
            order = self._orders[kind] = paced_sorted(positions)
        for at in range(bisect_right(order, after) if after else 0, len(order)):
            created_at, entity_id = order[at]
            if (entity := table.get(entity_id)) is not None and entity.created_at == created_at:
                yield entity

    def copy(self) -> World:
        """A world that can be wound back by itself. It shares the entities, which never change."""
        twin = World(self.id, self.seq, self.last_at)
        twin.entities = self.entities.copy()
        for kind, table in list(self.tables.items()):
            twin.tables[kind] = table.copy()
        for index, groups in list(self._indexes.items()):
            twin._indexes[index] = {key: group.copy() for key, group in paced(groups.items())}
        return twin

    def add(self, entities: Iterable[Entity]) -> None:
        for entity in counted(entities):
            self.set(KIND_OF[type(entity)], entity.id, entity)

    def set(self, kind: Kind[Any], entity_id: str, new: Entity | None) -> None:
        if kind.resident is not None and new is not None and not kind.resident(new):
            new = None
        old = self.entities.get(entity_id)
        if new is not None:
            self.entities[entity_id] = self.tables[kind][entity_id] = new
            if self._orders and kind in self._orders and (old is None or old.created_at != new.created_at):
                order, position = self._orders[kind], (new.created_at, entity_id)
                at = bisect_left(order, position)
                if order[at : at + 1] != [position]:
                    order.insert(at, position)
        elif old is not None:
            del self.entities[entity_id], self.tables[kind][entity_id]
        if kind.reseats or entity_id == self.id:
            self.seats.clear()
            self.sights.clear()
        is_special = kind.is_special
        skips_some = is_special and not ((old and is_special(old)) or (new and is_special(new)))
        for index in kind.plain_indexes if skips_some else kind.indexes:
            key, groups = index.key, self._indexes[index]
            old_key, new_key = old and key(old), new and key(new)
            if old_key != new_key and old_key is not None:
                group = groups[old_key]
                del group[entity_id]
                if not group:
                    del groups[old_key]
            if new_key in groups:
                groups[new_key][entity_id] = new
            elif new_key is not None:
                groups[new_key] = {entity_id: new}

    def apply(self, entry: Entry) -> None:
        assert entry.seq == self.seq + 1, (entry.seq, self.seq)
        for change in entry.changes:
            self.set(change.kind, change.id, change.after)
        self.seq = entry.seq
        self.last_at = entry.at

    def revert(self, entry: Entry) -> None:
        """Undoes the newest entry. `last_at` stays, as it only keeps times from running backwards."""
        assert entry.seq == self.seq, (entry.seq, self.seq)
        for change in entry.changes:
            self.set(change.kind, change.id, change.before)
        self.seq = entry.seq - 1


class Past(State):
    """A world as it was before `changes`. It holds only while they are the last that the world took."""

    __slots__ = ("_changes", "_replaced", "_world", "id")

    def __init__(self, world: World, changes: Mapping[str, Change[Any]]) -> None:
        self.id = world.id
        self._world = world
        self._changes = changes
        self._replaced: World | None = None

    def get(self, entity_id: str) -> Entity | None:
        change = self._changes.get(entity_id)
        if change is None:
            return self._world.entities.get(entity_id)
        before: Entity | None = change.before
        return before if before is not None and change.kind.is_resident(before) else None

    def versions(self, entity_id: Any) -> tuple[Entity | None, Entity | None]:
        """An entity before and after the changes, even one that is not resident if it is among them."""
        if entity_id in self._changes:
            change = self._changes[entity_id]
            return change.before, change.after
        entity = self._world.entities.get(entity_id)
        return entity, entity

    def all(self, kind: Kind[E]) -> Collection[E]:
        return [*self._unchanged(self._world.all(kind)), *self._old_versions().all(kind)]

    def lookup(self, index: Index[E], key: Hashable) -> Collection[E]:
        return [*self._unchanged(self._world.lookup(index, key)), *self._old_versions().lookup(index, key)]

    def _unchanged(self, entities: Collection[E]) -> Iterable[E]:
        return (entity for entity in paced(entities) if entity.id not in self._changes)

    def _old_versions(self) -> World:
        if self._replaced is None:
            self._replaced = World(self.id)
            self._replaced.add(change.before for change in self._changes.values() if change.before)
        return self._replaced
