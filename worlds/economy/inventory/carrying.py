"""What an owner does with the things that a character carries."""

from msgspec import Struct

from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Forbidden, Invalid
from worlds.core.events import Event, event
from worlds.core.inputs import Id, Name, Quantity
from worlds.core.operations import Who, command, query
from worlds.core.pacing import paced, paced_sorted
from worlds.core.paging import position
from worlds.core.projection import Witness
from worlds.core.reader import Reader
from worlds.economy.inventory.goods import if_free
from worlds.economy.ledger.holdings import Balance, Section, as_balances, holdings_of
from worlds.economy.reasons import LedgerEvent, Reason
from worlds.table.acting import act_as, controlled_character, own_character
from worlds.table.characters import AtCharacter
from worlds.table.entities.characters import Character, sheet_of
from worlds.table.entities.holders import BagSlot, on_character
from worlds.table.entities.items import Item, ItemView, held_by, inside, notices, outermost
from worlds.table.items.commands import AtItem
from worlds.table.items.moving import require_can_take, require_not_in_escrow, take_from
from worlds.table.items.transfers import Transferred, carry_out
from worlds.table.items.worth import load_of


@event("item.consumed")
class ItemConsumed(LedgerEvent, frozen=True):
    """A character used something up."""

    item_id: str
    name: str
    quantity: int
    actor_id: str

    def shown_to(self, witness: Witness) -> Event | None:
        return self if witness.saw_before(self.item_id) else None

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        return Reason("consumption")


class InventoryRequest(AtCharacter, kw_only=True):
    section: Section | None = None


class Inventory(Struct, omit_defaults=True):
    """`weight` is that of all that the caller notices, in every section. `overloaded` refuses nothing."""

    items: list[ItemView]
    balances: list[Balance]
    weight: float
    carry_limit: float | None = None
    overloaded: bool = False


class Handling(AtItem, kw_only=True):
    """The carrier acts, so `actor_id` is never needed. If it is given, it must be the carrier's."""

    actor_id: Id | None = None


class Rearrangement(Handling, kw_only=True):
    to_slot: BagSlot
    quantity: Quantity | None = None


class Equipping(Handling, kw_only=True):
    equipment_slot: Name | None = None
    quantity: Quantity | None = None


class Unequipping(Handling, kw_only=True):
    preferred_slot: BagSlot | None = None


class Consumption(Handling, kw_only=True):
    quantity: Quantity = 1


class Portion(AtItem, kw_only=True):
    """Without `quantity`, the whole stack."""

    quantity: Quantity | None = None


class Consumed(Struct):
    seq: int
    item_id: str
    quantity: int
    remaining: int


def carried(draft: Draft, request: Handling) -> tuple[Item, Character]:
    """An item that is free to use, and the character of the caller's that carries it."""
    item = draft.need(Item, request.item_id)
    carrier_id = outermost(draft.world, item.holder).character_id
    if carrier_id is None:
        message = f"{item.name} must be picked up first."
        raise Conflict("holder_mismatch", message, item_id=item.id) if draft.authoring else Forbidden(message)
    carrier = act_as(draft, carrier_id)
    if request.actor_id is not None and controlled_character(draft, request.actor_id).id != carrier_id:
        raise Forbidden(f"That character does not carry {item.name}.", character_id=request.actor_id)
    require_not_in_escrow(draft.world, item)
    return item, carrier


def need_to_part_with(draft: Draft, owner: Character, item_id: str) -> Item:
    """An item that a character carries, knows of, and is free to sell or give away."""
    item = draft.need(Item, item_id)
    if outermost(draft.world, item.holder).character_id != owner.id:
        raise Forbidden(f"That character does not carry {item.name}.", character_id=owner.id)
    require_not_in_escrow(draft.world, item)
    require_can_take(draft.world, owner, item)
    if item.fixed:
        raise Conflict("item_fixed", f"{item.name} cannot be got rid of.", item_id=item.id)
    require_not_a_heap(item)
    return item


def require_not_a_heap(item: Item) -> None:
    if item.money:
        raise Conflict("is_a_heap", f"{item.name} is money. Collect it to spend it.", item_id=item.id)


def require_empty(draft: Draft, item: Item) -> None:
    if held_by(draft.world, item.id):
        raise Conflict("not_empty", f"{item.name} must be emptied first.", item_id=item.id)


@query("/characters/{character_id}/inventory", who=Who.MEMBER, scopes=("read",))
def get_inventory(reader: Reader, request: InventoryRequest) -> Inventory:
    """What the caller sees a character have, inside containers too, and how many of each variant."""
    world, character = reader.world, own_character(reader, request.character_id)
    views = [
        reader.show(item)
        for item in paced(paced_sorted(inside(world, character.id), key=position))
        if request.section in (None, outermost(world, item.holder).section or "main")
    ]
    totals = holdings_of(world, character.id, unnoticed_too=reader.sight.sees_all)
    balances = as_balances(totals, request.section).balances
    weight = load_of(world, character.id, lambda item: notices(world, reader.sight, item))
    limit = sheet_of(world, character).carry_limit
    return Inventory(
        [view for view in views if view], balances, weight, limit, limit is not None and weight > limit
    )


@command("POST", "/items/{item_id}/move", who=Who.MEMBER, scopes=("npc_control",))
def move_in_bag(draft: Draft, request: Rearrangement) -> Transferred:
    """Moves, splits or merges a stack within its bag. What does not fit on the other stack stays."""
    item, carrier = carried(draft, request)
    if item.holder.type != "character_bag":
        raise Conflict("holder_mismatch", f"{item.name} is not in the bag.", item_id=item.id)
    if request.to_slot >= (slots := sheet_of(draft.world, carrier).bag_slots):
        raise Invalid("to_slot", f"The bag has {slots} slots, counted from 0.")
    to = on_character("character_bag", carrier.id, slot=request.to_slot)
    return carry_out(draft, item, to, carrier, quantity=request.quantity)


@command("POST", "/items/{item_id}/equip", who=Who.MEMBER, scopes=("npc_control",))
def equip_item(draft: Draft, request: Equipping) -> Transferred:
    """Wears a carried stack, or `quantity` of it: in its definition's `equip_slot`, if that has one."""
    item, carrier = carried(draft, request)
    slot = request.equipment_slot or (item.holder.slot if item.holder.type == "character_outfit" else None)
    to = on_character("character_outfit", carrier.id, slot=slot)
    return carry_out(draft, item, to, carrier, quantity=request.quantity)


@command("POST", "/items/{item_id}/unequip", who=Who.MEMBER, scopes=("npc_control",))
def unequip_item(draft: Draft, request: Unequipping) -> Transferred:
    """Puts something worn back in the bag, in `preferred_slot` if that is free."""
    item, carrier = carried(draft, request)
    if item.holder.type != "character_outfit":
        raise Conflict("holder_mismatch", f"{item.name} is not worn.", item_id=item.id)
    to = if_free(draft.world, on_character("character_bag", carrier.id, slot=request.preferred_slot))
    return carry_out(draft, item, to, carrier)


@command("POST", "/items/{item_id}/consume", who=Who.MEMBER, scopes=("npc_control",))
def consume_item(draft: Draft, request: Consumption) -> Consumed:
    """Uses up one of something that is carried, or `quantity` of it."""
    item, carrier = carried(draft, request)
    if item.fixed and not draft.authoring:
        raise Conflict("item_fixed", f"{item.name} cannot be got rid of.", item_id=item.id)
    require_not_a_heap(item)
    require_empty(draft, item)
    take_from(draft, item, request.quantity)
    draft.emit(ItemConsumed(item.id, item.name, request.quantity, carrier.id))
    return Consumed(draft.world.seq, item.id, request.quantity, item.quantity - request.quantity)
