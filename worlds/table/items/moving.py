"""The one way that an item gets a holder, and what a character can reach.

Every gift, purchase, grant and spill comes through here. The rules of reach do not bind the GM.
"""

from msgspec import Struct, structs

from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Forbidden, NotFound
from worlds.core.reader import Reader
from worlds.core.state import State, World
from worlds.table.entities.characters import Character, are_together, name_of, sight_through
from worlds.table.entities.groups import Group
from worlds.table.entities.holders import Holder
from worlds.table.entities.items import OPENED_BY, PLAIN_SIGHT, Item, notices, outermost
from worlds.table.entities.places import Place
from worlds.table.entities.stash_log import log_if_stashed
from worlds.table.items.room import (
    find_room,
    heap_to_join,
    require_container,
    require_stash,
    stack_size,
    stacks_to_top_up,
)


class Moved(Struct, gc=False):
    quantity: int
    item: Item
    """Where the last of it ended up: the item itself, a new part of it, or the stack that it joined."""


def move(
    draft: Draft,
    item: Item,
    to: Holder,
    *,
    quantity: int | None = None,
    by: Character | None = None,
    keep_visibility: bool = False,
    out_of_escrow: bool = False,
    overflow: bool = False,
) -> Moved:
    """Moves an item with its contents, or part of a stack. The caller emits the event.

    `to` must exist. With `by`, that character must reach both ends, as a player's must; without it only
    room and escrow can veto. A whole item keeps its id unless all of it joins other stacks.
    """
    world = draft.world
    if by is not None:
        require_within_reach(world, by, item, to)
    source = outermost(world, item.holder)
    if source.type == "escrow" and not out_of_escrow:
        require_not_in_escrow(world, item)
    goal = outermost(world, to) if to.type == "item" else to
    if to.type == "item" and goal.type == "escrow":
        require_not_in_escrow(world, world.follow(Item, to.id))
    if by is not None and source.type == "group":
        require_may_withdraw(world, source)
    if quantity is None:
        quantity = item.quantity
    else:
        require_quantity(item, quantity)
    if quantity < item.quantity and item.key_cut is None and world.lookup(OPENED_BY, item.id):
        item = draft.put(structs.replace(item, key_cut=draft.environment.random_text(12)))

    arriving, visibility = item, item.visibility if keep_visibility else PLAIN_SIGHT
    if quantity != item.quantity or visibility != item.visibility:
        arriving = structs.replace(item, quantity=quantity, visibility=visibility)
    if (source.type == "group" or goal.type == "group") and source != goal:
        log_if_stashed(draft, "out", structs.replace(item, quantity=quantity), by)
        log_if_stashed(draft, "in", structs.replace(arriving, holder=to), by)
    topped_up, rest = _top_up(draft, arriving, to)
    if topped_up:
        # Within a bag, what does not fit on the other stacks stays in its slot.
        if rest == 0 or (to.type == item.holder.type == "character_bag" and to.id == item.holder.id):
            take_from(draft, item, quantity - rest)
            return Moved(quantity - rest, topped_up[-1])
        to = structs.replace(to, slot=None)
    if quantity < item.quantity:
        take_from(draft, item, quantity)
        arriving = structs.replace(arriving, id=draft.new_id(), created_at=draft.now)
    holder = find_room(draft, arriving, to, overflow=overflow)
    return Moved(
        quantity, draft.put(structs.replace(arriving, holder=holder, quantity=rest, updated_at=draft.now))
    )


def bring_into_being(
    draft: Draft, item: Item, *, overflow: bool = False, top_up: bool = True, by: Character | None = None
) -> list[Item]:
    """Puts a new item at its holder, topping up stacks first. Returns each stack that it touched or made.

    `item.quantity` must not exceed the definition's stack size. A caller who knows that the stacks there
    are full saves the search with `top_up=False`. A stash's log names `by` as the giver.
    """
    to = item.holder
    if to.type == "item":
        require_not_in_escrow(draft.world, draft.world.follow(Item, to.id))
    log_if_stashed(draft, "in", item, by)
    topped_up, rest = _top_up(draft, item, to) if top_up else ([], item.quantity)
    if rest == 0:
        return topped_up
    holder = find_room(draft, item, structs.replace(to, slot=None) if topped_up else to, overflow=overflow)
    return [*topped_up, draft.put(structs.replace(item, holder=holder, quantity=rest))]


def take_from(draft: Draft, item: Item, quantity: int) -> None:
    """Makes a stack smaller, and deletes it at nothing. A container must be emptied first."""
    require_quantity(item, quantity)
    if quantity == item.quantity:
        draft.delete(item)
    else:
        draft.update(item, quantity=item.quantity - quantity)


def require_quantity(item: Item, quantity: int) -> None:
    if quantity > item.quantity:
        message = f"There are only {item.quantity} of {item.name}."
        raise Conflict("insufficient_quantity", message, missing=quantity - item.quantity)


def require_not_in_escrow(state: State, item: Item) -> None:
    if outermost(state, item.holder).type == "escrow":
        raise Conflict("item_locked", f"{item.name} is reserved or up for sale.", item_id=item.id)


def require_may_withdraw(state: State, source: Holder) -> None:
    """`source` is an outermost holder."""
    if source.type == "group" and (group := state.follow(Group, source.id)).stash == "deposit_only":
        raise Forbidden(f"Only the GM takes things out of the stash of {group.name}.", group_id=group.id)


def _top_up(draft: Draft, arriving: Item, to: Holder) -> tuple[list[Item], int]:
    if arriving.money and (heap := heap_to_join(draft, arriving, to)):
        return [draft.update(heap, money=(heap.money or 0) + arriving.money)], 0
    topped_up, rest = [], arriving.quantity
    for stack in stacks_to_top_up(draft, arriving, to):
        added = min(rest, stack_size(draft.world, stack) - stack.quantity)
        topped_up.append(draft.update(stack, quantity=stack.quantity + added))
        if not (rest := rest - added):
            break
    return topped_up, rest


def require_seen(reader: Reader, holder: Holder) -> None:
    """404 unless the holder exists in this world and the caller sees it. All know that there is a vault."""
    if holder.type == "group":
        require_stash(reader.need(Group, holder.id))
    elif holder.type != "world":
        reader.need(
            Place if holder.type == "place" else Item if holder.type == "item" else Character, holder.id
        )
    elif holder.id != reader.world.id:
        raise NotFound


def can_take(state: World, character: Character, item: Item) -> bool:
    sight = state.sights.get(character.id)
    if sight is None:
        sight = state.sights[character.id] = sight_through(
            state, None, (state.follow(Character, character.id),)
        )
    return notices(state, sight, item)


def can_put(state: World, character: Character, to: Holder) -> bool:
    if to.type == "item":
        return can_take(state, character, state.follow(Item, to.id))
    if to.type == "character_hand" and to.id != character.id:
        return are_together(character, state.follow(Character, to.id))
    if to.type == "group":
        return character.id in state.follow(Group, to.id).character_ids
    return to.id in (character.id, character.current_place_id)


def require_can_take(state: World, character: Character, item: Item) -> None:
    if not can_take(state, character, item):
        raise Forbidden(f"{item.name} is out of {name_of(state, character)}'s reach.")


def require_movable(item: Item) -> None:
    if item.fixed:
        raise Conflict("item_fixed", f"{item.name} cannot be moved.", item_id=item.id)


def require_open(box: Item) -> None:
    if not require_container(box).is_open:
        raise Conflict("container_closed", f"{box.name} is closed.", item_id=box.id)


def require_within_reach(state: World, character: Character, item: Item, to: Holder) -> None:
    require_can_take(state, character, item)
    if not can_put(state, character, to):
        raise Forbidden(
            f"{name_of(state, character)} can put things on their own person, in their place or stash, "
            "in an open container in sight, or in a free hand of someone in the same place."
        )
    require_movable(item)
    if to.type == "item":
        require_open(state.follow(Item, to.id))
