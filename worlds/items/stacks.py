"""Which items merge."""

import msgspec
from msgspec import structs

from worlds.catalogue.definitions import find_definition
from worlds.core.paging import position
from worlds.core.state import State
from worlds.items.entities import OPENED_BY, STACKS_AT, Item
from worlds.items.holders import Holder

_INCIDENTAL = dict.fromkeys(("id", "quantity", "holder", "created_at", "updated_at", "secrets_updated_at"))


def stack_size(state: State, item: Item) -> int:
    definition = find_definition(state, item.item_key)
    return definition.max_stack_size if definition and item.container is None else 1


def stacks_to_top_up(state: State, item: Item, to: Holder) -> list[Item]:
    """The stacks in a bag, place or container that `item` would join, in order.

    A named bag slot is the only candidate, so that a stack can be split within a bag. A key never
    merges, as its lock knows it by id.
    """
    if item.item_key is None or to.type not in ("character_bag", "place", "item"):
        return []
    size = stack_size(state, item)
    if size == 1 or state.lookup(OPENED_BY, item.id):
        return []
    essence = _essence(item)
    stacks = [
        stack
        for stack in state.lookup(STACKS_AT, (to.id, item.item_key))
        if stack.quantity < size
        and stack.id != item.id
        and stack.holder.type == to.type
        and to.slot in (None, stack.holder.slot)
        and _essence(stack) == essence
        and not state.lookup(OPENED_BY, stack.id)
    ]
    return sorted(stacks, key=lambda stack: (stack.holder.slot or 0, position(stack)))


def _essence(item: Item) -> bytes:
    return msgspec.json.encode(structs.replace(item, **_INCIDENTAL), order="deterministic")
