"""Where an item fits in a holder, and which stacks it joins. These rules bind the GM too."""

from collections.abc import Iterable
from itertools import count

from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Invalid
from worlds.core.state import State
from worlds.table.entities.characters import Character, name_of, sheet_of
from worlds.table.entities.definitions import find_definition
from worlds.table.entities.groups import Group
from worlds.table.entities.holders import Hand, Holder, on_character, same_slot
from worlds.table.entities.items import OPENED_BY, STACKS_AT, Container, Item, held_by, in_hand
from worlds.table.items.vacancies import Vacancies, filling_order, stacking_key

_STACKING_HOLDERS = ("character_bag", "place", "item", "group")
# Up to this many things, a holder is searched anew for each arrival.
CROWDED = 32


def stack_size(state: State, item: Item) -> int:
    definition = find_definition(state, item.item_key)
    return definition.max_stack_size if definition and item.container is None else 1


def stacks_to_top_up(draft: Draft, item: Item, to: Holder) -> Iterable[Item]:
    """The stacks in a bag, place, container or stash that `item` would join, in order and as far as read.

    A named bag slot is the only candidate, so that a stack can be split within a bag. A lock knows
    its key by id, so that key joins no stack, and is joined only by its own parts.
    """
    if item.item_key is None or to.type not in _STACKING_HOLDERS:
        return []
    state = draft.world
    size = stack_size(state, item)
    if size == 1 or state.lookup(OPENED_BY, item.id):
        return []
    key = stacking_key(item)
    return (
        stack
        for stack in _candidates(draft, item, to.id, size)
        if stack.quantity < size
        and stack.id != item.id
        and stack.holder.type == to.type
        and to.slot in (None, stack.holder.slot)
        and stacking_key(stack) == key
        and (stack.key_cut or not state.lookup(OPENED_BY, stack.id))
    )


def heap_to_join(draft: Draft, heap: Item, to: Holder) -> Item | None:
    """The oldest equal heap there that has room for all of this one. As with stacks, a key joins none."""
    world, key = draft.world, stacking_key(heap)
    if to.type not in (*_STACKING_HOLDERS, "world") or world.lookup(OPENED_BY, heap.id):
        return None
    equal = (
        other
        for other in _candidates(draft, heap, to.id, size=2)
        if other.id != heap.id
        and other.holder.type == to.type
        and to.slot in (None, other.holder.slot)
        and (other.money or 0) + (heap.money or 0) <= draft.limits.money
        and stacking_key(other) == key
        and not world.lookup(OPENED_BY, other.id)
    )
    return next(equal, None)


def _candidates(draft: Draft, item: Item, holder_id: str, size: int) -> Iterable[Item]:
    """In order, with all the stacks or heaps there that are like `item` and hold fewer than `size`."""
    stacks = draft.world.lookup(STACKS_AT, (holder_id, item.item_key))
    if len(stacks) <= CROWDED:
        return sorted(stacks, key=filling_order)
    return Vacancies.at(draft, holder_id).stacks_like(draft.world, item, size)


def find_room(draft: Draft, item: Item, to: Holder, *, overflow: bool = False) -> Holder:
    """`to` with its hand or slot filled in. With `overflow`, a full bag grows."""
    if to.type == "item":
        return _in_container(draft, item, to)
    if to.type in ("place", "world", "escrow"):
        return to
    if to.type == "group":
        require_stash(draft.world.follow(Group, to.id))
        return to
    character = draft.world.follow(Character, to.id)
    if to.type == "character_hand":
        return _in_hand(draft.world, character, item, to)
    carried = held_by(draft.world, to.id)
    if to.type == "character_bag" and to.slot is None and len(carried) > CROWDED:
        slot = Vacancies.at(draft, to.id).first_free_slot(draft.world, item.id)
        return _in_free_slot(draft.world, character, slot, overflow)
    taken = {other.holder.slot for other in carried if other.holder.type == to.type and other.id != item.id}
    if to.type == "character_outfit":
        return _in_outfit(draft.world, item, to, taken)
    return _in_bag(draft.world, character, to, taken, overflow)


def _in_hand(state: State, character: Character, item: Item, to: Holder) -> Holder:
    hands: tuple[Hand, ...] = (to.hand,) if to.hand else ("right", "left")
    for hand in hands:
        held = in_hand(state, to.id, hand)
        if held is None or held.id == item.id:
            return on_character(to.type, to.id, hand=hand)
    name = name_of(state, character)
    message = f"{name}'s {to.hand} hand is not free." if to.hand else f"{name} has no free hand."
    raise Conflict("no_free_hand", message, character_id=character.id)


def _in_outfit(state: State, item: Item, to: Holder, taken: set[int | str | None]) -> Holder:
    slot = to.slot
    definition = find_definition(state, item.item_key)
    if definition and definition.equip_slot:
        if slot is not None and not same_slot(slot, definition.equip_slot):
            message = f"{item.name} is worn in the slot {definition.equip_slot}."
            raise Conflict("wrong_slot", message, equip_slot=definition.equip_slot)
        slot = definition.equip_slot
    if slot is not None and any(same_slot(slot, other) for other in taken):
        raise Conflict("slot_occupied", f"Something is already worn in the slot {slot}.", slot=slot)
    return on_character(to.type, to.id, slot=slot)


def _in_bag(
    state: State, character: Character, to: Holder, taken: set[int | str | None], overflow: bool
) -> Holder:
    if isinstance(to.slot, int):
        sheet = sheet_of(state, character)
        if to.slot >= sheet.bag_slots:
            raise Invalid("to.slot", f"The bag has {sheet.bag_slots} slots, counted from 0.")
        if to.slot in taken:
            raise Conflict("slot_occupied", f"Slot {to.slot} of the bag is taken.", slot=to.slot)
        return to
    return _in_free_slot(state, character, next(slot for slot in count() if slot not in taken), overflow)


def _in_free_slot(state: State, character: Character, slot: int, overflow: bool) -> Holder:
    sheet = sheet_of(state, character)
    if slot >= sheet.bag_slots and not overflow:
        raise Conflict("bag_full", f"{sheet.name}'s bag is full.", character_id=character.id)
    return on_character("character_bag", character.id, slot=slot)


def require_stash(group: Group) -> None:
    if group.stash == "none":
        raise Conflict("no_stash", f"{group.name} has no stash.", group_id=group.id)


def require_container(item: Item) -> Container:
    if item.container is None:
        raise Conflict("not_a_container", f"{item.name} is not a container.", item_id=item.id)
    return item.container


def _in_container(draft: Draft, item: Item, to: Holder) -> Holder:
    state = draft.world
    target = state.follow(Item, to.id)
    capacity = require_container(target).capacity
    depth, around = 0, to
    while around.type == "item":
        if around.id == item.id:
            raise Conflict("container_cycle", f"{item.name} cannot go inside itself.", item_id=item.id)
        depth, around = depth + 1, state.follow(Item, around.id).holder
    if depth + height_of(state, item) > draft.limits.container_depth:
        message = f"An item can be inside at most {draft.limits.container_depth} containers."
        raise Conflict("too_deep", message, limit="container_depth")
    stays_in = (stored := state.find(Item, item.id)) is not None and stored.holder.id == to.id
    if capacity is not None and len(held_by(state, to.id)) - stays_in >= capacity:
        raise Conflict("container_full", f"{target.name} is full.", item_id=target.id)
    return to


def height_of(state: State, item: Item) -> int:
    """How many levels of contents an item has."""
    height, level = 0, [item]
    while level := [inner for outer in level if outer.container for inner in held_by(state, outer.id)]:
        height += 1
    return height
