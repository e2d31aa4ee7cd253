"""What the rules take for granted about characters, holders and locks."""

from collections.abc import Iterator, Mapping

from msgspec import structs

from server.audit.checks import structure_check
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


@structure_check
def locks_are_in_order(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for lock in locks_of(state):
        target = state.get(lock.target_id)
        if target is None or KIND_OF[type(target)].name != lock.scope:
            yield f"a lock refers to {lock.scope} {lock.target_id}, which does not exist"
    for entity in entities.values():
        if isinstance(entity, Locks) != (entity.id == locks_id(state)):
            yield f"{KIND_OF[type(entity)].name} {entity.id} has the wrong id: one is kept for the locks"
