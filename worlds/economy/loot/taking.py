"""Taking all that a character notices in one spot."""

from typing import Annotated, Literal

from msgspec import Struct, field, structs

from worlds.core.draft import Draft
from worlds.core.inputs import Id, Input, limited
from worlds.core.operations import Who, command
from worlds.core.paging import position
from worlds.economy.inventory.goods import bag_of, room_in_stacks
from worlds.economy.loot.heaps import collect, open_spot, require_spot_within_reach
from worlds.economy.wallet import room_in_purse
from worlds.table.acting import choose_actor
from worlds.table.entities.characters import Character, sheet_of
from worlds.table.entities.holders import HolderInput
from worlds.table.entities.items import PLAIN_SIGHT, held_by, outermost
from worlds.table.items.moving import can_put, can_take, require_may_withdraw
from worlds.table.items.transfers import carry_out
from worlds.table.locks import require_unlocked

Obstacle = Literal["item_fixed", "bag_full", "purse_full", "limit_reached"]


class TakingAll(Input, kw_only=True):
    source: HolderInput = field(name="from")
    item_ids: Annotated[list[Id], limited("items_per_command", "maxItems")] | None = None
    actor_id: Id | None = None


class Taken(Struct):
    """`moved_item_id` is where it is now, which differs from `id` if it was split or joined a stack."""

    id: str
    name: str
    quantity: int
    moved_item_id: str


class Left(Struct):
    id: str
    name: str
    quantity: int
    reason: Obstacle


class TookAll(Struct):
    """`money` is what the heaps held. They are not in `taken`."""

    seq: int
    taken: list[Taken]
    left: list[Left]
    money: int


@command(
    "POST",
    "/take-all",
    who=Who.MEMBER,
    scopes=("npc_control",),
    anchor=lambda request: request.source.id or "",
)
def take_all(draft: Draft, request: TakingAll) -> TookAll:
    """Takes what a character notices in a place, open container or stash into its bag, and collects heaps.

    What is fixed or does not fit stays. An id in `item_ids` that names nothing noticed there is passed over.
    """
    world, source = draft.world, open_spot(draft, request.source, "from")
    actor = choose_actor(draft, request.actor_id, lambda character: can_put(world, character, source))
    require_unlocked(draft, actor.id)
    require_spot_within_reach(draft, actor, source)
    if not draft.authoring:
        require_may_withdraw(world, outermost(world, source))
    wanted = None if request.item_ids is None else set(request.item_ids)
    there = (item for item in held_by(world, source.id) if wanted is None or item.id in wanted)
    took, first_seq = TookAll(0, [], [], 0), world.seq
    slots = _free_slots(draft, actor)
    for item in sorted((item for item in there if can_take(world, actor, item)), key=position):
        obstacle: Obstacle | None = None
        quantity = item.quantity
        if item.fixed:
            obstacle = "item_fixed"
        elif world.seq - first_seq >= draft.limits.items_per_command:
            obstacle = "limit_reached"
        elif item.money and item.money > room_in_purse(draft, actor):
            obstacle = "purse_full"
        elif item.money:
            collect(draft, item, actor, item.money)
            took.money += item.money
        else:
            arriving = structs.replace(item, visibility=PLAIN_SIGHT)
            room = room_in_stacks(draft, arriving, bag_of(actor.id), quantity)
            if fits := quantity if slots else room:
                moved = carry_out(draft, item, bag_of(actor.id), actor, quantity=fits)
                took.taken.append(Taken(item.id, item.name, fits, moved.moved_item_id))
                slots -= fits > room
            quantity -= fits
            obstacle = "bag_full" if quantity else None
        if obstacle:
            took.left.append(Left(item.id, item.name, quantity, obstacle))
    took.seq = world.seq
    return took


def _free_slots(draft: Draft, character: Character) -> int:
    size = sheet_of(draft.world, character).bag_slots
    slots = (item.holder.slot for item in held_by(draft.world, character.id))
    return size - sum(isinstance(slot, int) and slot < size for slot in slots)
