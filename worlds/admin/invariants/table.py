"""Characters, holders and locks are well formed, and no reference dangles."""

from collections import Counter
from collections.abc import Iterator, Mapping

from msgspec import structs

from worlds.admin.world.view import WORLD
from worlds.core.entities import KIND_OF, Entity
from worlds.core.errors import Invalid
from worlds.core.hooks import invariant
from worlds.core.state import World
from worlds.table.entities.characters import CHARACTER, SHEET, USING_SHEET, Character, Sheet
from worlds.table.entities.groups import GROUP, Group
from worlds.table.entities.holders import Holder, HolderInput
from worlds.table.entities.items import ITEM, Item
from worlds.table.entities.locks import Locks, locks_id, locks_of
from worlds.table.entities.loot_tables import LOOT_TABLE, LootTable
from worlds.table.entities.members import Member, member_id
from worlds.table.entities.places import Place
from worlds.table.entities.world import WorldInfo
from worlds.table.memories import MEMORY

HOLDER_KINDS: dict[str, type[Entity]] = {"world": WorldInfo, "place": Place, "item": Item, "group": Group}


@invariant
def every_item_has_one_valid_holder(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    occupants: dict[Holder, str] = {}
    for item in state.all(ITEM):
        holder = item.holder
        if fault := _holder_fault(state, item):
            yield f"item {item.id} {fault}"
        if (holder.hand or holder.slot is not None) and occupants.setdefault(holder, item.id) != item.id:
            yield f"items {occupants[holder]} and {item.id} share one hand or slot"
        if item.quantity < 1:
            yield f"item {item.id} has a quantity of {item.quantity}"
    loads = Counter(item.holder.id for item in state.all(ITEM))
    for item in state.all(ITEM):
        if (
            item.container
            and item.container.capacity is not None
            and loads[item.id] > item.container.capacity
        ):
            yield f"container {item.id} holds more than its capacity"


def _holder_fault(state: World, item: Item) -> str | None:
    holder = item.holder
    owner = state.find(HOLDER_KINDS.get(holder.type, Character), holder.id)
    if owner is None:
        return f"is held by {holder.type} {holder.id}, which does not exist"
    if isinstance(owner, Item) and owner.container is None:
        return f"is inside item {owner.id}, which is not a container"
    if (holder.type == "character_hand") != (holder.hand is not None):
        return "has a holder whose type and hand disagree"
    if holder.type == "character_bag" and not (isinstance(holder.slot, int) and holder.slot >= 0):
        return "is in a bag without a numbered slot"
    passed = set()
    while isinstance(owner, Item) and owner.id not in passed:
        if owner.id == item.id:
            return "is inside itself"
        passed.add(owner.id)
        owner = state.get(owner.holder.id)
    return None


@invariant
def no_reference_dangles(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for entity, expected, target_id in _references(state):
        if target_id is not None and state.find(expected, target_id) is None:
            source, target = KIND_OF[type(entity)].name, KIND_OF[expected].name
            yield f"{source} {entity.id} refers to {target} {target_id}, which does not exist"


def _references(state: World) -> Iterator[tuple[Entity, type[Entity], str | None]]:
    for info in state.all(WORLD):
        yield info, Member, member_id(state.id, info.owner_user_id)
    for character in state.all(CHARACTER):
        yield character, Sheet, character.sheet_id
        yield character, Place, character.current_place_id
        yield character, Member, character.user_id and member_id(state.id, character.user_id)
    for memory in state.all(MEMORY):
        yield memory, Character, memory.character_id
    for sheet in state.all(SHEET):
        yield sheet, Sheet, sheet.template_source_id
        yield sheet, LootTable, sheet.loot_table_id
    for table in state.all(LOOT_TABLE):
        yield from ((table, LootTable, row.table_id) for row in table.rows)
    for group in state.all(GROUP):
        yield from ((group, Character, character_id) for character_id in group.character_ids)
    for item in state.all(ITEM):
        yield item, Item, item.container.key_item_id if item.container else None


@invariant
def everyone_is_there_once(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for sheet in state.all(SHEET):
        served = len(state.lookup(USING_SHEET, sheet.id))
        if served > (0 if sheet.is_template else 1):
            yield f"sheet {sheet.id} serves more characters than it may: one, or none if it is a template"
    for group in state.all(GROUP):
        if len(set(group.character_ids)) < len(group.character_ids):
            yield f"group {group.id} lists a character twice"


@invariant
def every_holder_is_well_formed(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for item in state.all(ITEM):
        if not _is_well_formed(state, item.holder):
            yield f"item {item.id} has a holder whose parts do not go together"


def _is_well_formed(state: World, holder: Holder) -> bool:
    try:
        as_requested = HolderInput(**structs.asdict(holder)).read(state, "holder")
    except Invalid:
        return False
    return as_requested == holder and (holder.type == "escrow") == (holder.section is not None)


@invariant
def locks_are_in_order(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for lock in locks_of(state):
        target = state.get(lock.target_id)
        if target is None or KIND_OF[type(target)].name != lock.scope:
            yield f"a lock refers to {lock.scope} {lock.target_id}, which does not exist"
    for entity in entities.values():
        if isinstance(entity, Locks) != (entity.id == locks_id(state)):
            yield f"{KIND_OF[type(entity)].name} {entity.id} has the wrong id: one is kept for the locks"
