"""Finds the faults that some changes made, by running the invariants over what they touch."""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping
from typing import Any, cast

from worlds.admin.invariants.registry import structural_faults
from worlds.arena.entities import MATCH
from worlds.arena.standings import STANDING
from worlds.core.entities import KIND_OF, Change, E, Entity, Index, Kind
from worlds.core.pacing import counted
from worlds.core.state import Past, State, World
from worlds.economy.crafting import RESERVED_BY, Reservation
from worlds.economy.listings import AWAITED_BY, LISTED_BY, PENDING_FOR, Listing, Trade
from worlds.economy.offers.entities import Offer, offers_of
from worlds.table.entities.characters import Character
from worlds.table.entities.items import OPENED_BY, Item, held_by
from worlds.table.entities.places import Place
from worlds.table.entities.shops import SOLD_AT, Shop, ShopWare, shop_of

Changes = Mapping[str, Change[Any]]
# The kinds whose every reader an index leads to. Any other change has the whole world checked.
_LOCAL = {"item", "listing", "trade", "offer", "reservation", "ware", "match", "memory", "stash_line"}
_LOCAL_WHILE_THEY_LAST = {"character", "sheet", "place", "group", "shop", "standing", "world"}


class _Counted(list[E]):
    """Lets a long loop of an invariant be cut into slices."""

    def __iter__(self) -> Iterator[E]:
        return counted(super().__iter__())


class _CountedValues(dict[str, Entity]):
    def values(self) -> Any:
        return counted(super().values())


class _Part(State):
    """A world that lists only some of its entities, though all can be looked up."""

    __slots__ = ("_state", "_tables", "entities", "id")

    def __init__(self, state: State, ids: Iterable[str]) -> None:
        self.id, self._state = state.id, state
        self.entities = _CountedValues()
        self._tables: defaultdict[Kind[Any], _Counted[Any]] = defaultdict(_Counted)
        for entity in filter(None, map(state.get, counted(ids))):
            # A standing sums finished matches, which are not in memory. It changes only together with them.
            if (kind := KIND_OF[type(entity)]) is not STANDING:
                self.entities[entity.id] = entity
                self._tables[kind].append(entity)

    def get(self, entity_id: str) -> Entity | None:
        return self._state.get(entity_id)

    def all(self, kind: Kind[E]) -> Collection[E]:
        return self._tables[kind]

    def lookup(self, index: Index[E], key: Hashable) -> Collection[E]:
        return self._state.lookup(index, key)

    def faults(self) -> Iterator[str]:
        return structural_faults(cast(World, self), self.entities)


def faults_made_by(world: World, changes: Changes) -> list[str]:
    """`changes` are the last that the world took. A part looks torn at its edge, but so it did before."""
    past = Past(world, changes)
    if all(map(_is_local, counted(changes.values()))):
        ids = dict.fromkeys([*_around(past, changes), *_around(world, changes)])
    else:
        ids = dict.fromkeys([*world.entities, *changes])
    if not (faults := list(_Part(world, ids).faults())):
        return []
    known = set(_Part(past, ids).faults())
    return [fault for fault in faults if fault not in known]


def _is_local(change: Change[Any]) -> bool:
    lasts = change.before is not None and change.after is not None
    return change.kind.name in _LOCAL or (lasts and change.kind.name in _LOCAL_WHILE_THEY_LAST)


def _around(state: State, changes: Changes) -> Iterator[str]:
    """The changed entities, all that shares a holder with one, and the business of whoever is concerned."""
    holder_ids, party_ids = set[str](), set[str]()
    for change in counted(changes.values()):
        yield change.id
        for entity in filter(None, (change.before, change.after)):
            party_ids.update(_parties(state, entity))
            if isinstance(entity, Item):
                holder_ids |= {entity.id, entity.holder.id}
                yield from (lock.id for lock in state.lookup(OPENED_BY, entity.id))
            elif isinstance(entity, Place):
                yield from (*(entity.exit_ids or ()), *entity.entrance_ids)
    for holder_id in sorted(holder_ids | party_ids):
        yield holder_id
        yield from (item.id for item in counted(held_by(state, holder_id)))
    for party_id in sorted(party_ids):
        yield from (each.id for each in counted(_business_of(state, party_id)))
    yield from (match.id for match in state.all(MATCH))


def _parties(state: State, entity: Entity | None) -> Iterable[str]:
    """It trusts no reference, as the world may be broken."""
    match entity:
        case Item():
            passed, holder = {entity.id}, entity.holder
            while holder.id not in passed and (box := state.find(Item, holder.id)):
                passed.add(box.id)
                holder = box.holder
            return [holder.character_id] if holder.character_id else []
        case Character():
            return [entity.id]
        case Listing():
            return [entity.seller_id]
        case Trade():
            return [entity.buyer_id, entity.seller_id]
        case Offer():
            return [side.character_id for side in entity.sides]
        case Reservation() | Shop():
            return [entity.character_id]
        case ShopWare():
            return _parties(state, state.get(entity.shop_id))
    return []


def _business_of(state: State, character_id: str) -> Iterator[Entity]:
    for listing in state.lookup(LISTED_BY, character_id):
        yield from (listing, *state.lookup(PENDING_FOR, listing.id))
    yield from state.lookup(AWAITED_BY, character_id)
    yield from state.lookup(RESERVED_BY, character_id)
    yield from offers_of(state, character_id)
    if shop := shop_of(state, character_id):
        yield from (shop, *state.lookup(SOLD_AT, shop.id))
