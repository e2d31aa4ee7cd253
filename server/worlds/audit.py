"""What the rules take for granted about characters, holders, locks and the catalogue."""

from collections.abc import Iterator, Mapping

from msgspec import structs

from server.audit.checks import structure_check
from worlds.catalogue.classifiers import Classifier, classifier_id
from worlds.catalogue.definitions import ItemDefinition, definition_id, find_definition
from worlds.characters.entities import SHEET, USING_SHEET
from worlds.core.entities import KIND_OF, Entity
from worlds.core.errors import Invalid
from worlds.core.state import World
from worlds.groups.entities import GROUP
from worlds.items.entities import ITEM
from worlds.items.holders import Holder, HolderInput
from worlds.locks.entities import Locks, locks_id, locks_of


@structure_check
def everyone_is_there_once(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for sheet in state.all(SHEET):
        served = len(state.lookup(USING_SHEET, sheet.id))
        if served > (0 if sheet.is_template else 1):
            yield f"sheet {sheet.id} serves more characters than it may: one, or none if it is a template"
    for group in state.all(GROUP):
        if len(set(group.character_ids)) < len(group.character_ids):
            yield f"group {group.id} lists a character twice"


@structure_check
def every_item_is_well_formed(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for item in state.all(ITEM):
        if not _is_well_formed(state, item.holder):
            yield f"item {item.id} has a holder whose parts do not go together"
        definition = find_definition(state, item.item_key)
        if item.item_key is not None and definition is None:
            yield f"item {item.id} has an item_key that no definition has"
        elif item.quantity > (definition.max_stack_size if definition and not item.container else 1):
            yield f"item {item.id} is a larger stack than it may be"


def _is_well_formed(state: World, holder: Holder) -> bool:
    try:
        as_requested = HolderInput(**structs.asdict(holder)).read(state, "holder")
    except Invalid:
        return False
    return as_requested == holder and (holder.type == "escrow") == (holder.section is not None)


@structure_check
def every_lock_has_its_target(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for lock in locks_of(state):
        target = state.get(lock.target_id)
        if target is None or KIND_OF[type(target)].name != lock.scope:
            yield f"a lock refers to {lock.scope} {lock.target_id}, which does not exist"


@structure_check
def what_is_found_by_key_has_that_keys_id(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for entity in entities.values():
        if isinstance(entity, ItemDefinition):
            fits = entity.id == definition_id(state.id, entity.item_key)
        elif isinstance(entity, Classifier):
            fits = entity.id == classifier_id(state.id, entity.code)
        else:
            fits = isinstance(entity, Locks) == (entity.id == locks_id(state))
        if not fits:
            yield f"{KIND_OF[type(entity)].name} {entity.id} has an id that does not follow from its key"
