"""Disguising an item, and identifying it."""

from msgspec import json, structs

from worlds.core.draft import Draft
from worlds.core.events import Event, event
from worlds.core.inputs import Id
from worlds.core.operations import command
from worlds.core.projection import Witness
from worlds.economy.inventory.goods import bag_of, require_within_limits
from worlds.table.entities.definitions import find_definition
from worlds.table.entities.holders import Holder, on_character, same_slot
from worlds.table.entities.items import OPENED_BY, Item, ItemView, held_by, revise_secrets
from worlds.table.items.commands import AtItem, item_updated
from worlds.table.items.disguises import DisguiseInput, covered_fields, disguised, revealed
from worlds.table.items.moving import require_not_in_escrow
from worlds.table.items.room import find_room, stack_size


@event("item.identified")
class ItemIdentified(Event, frozen=True):
    """What went by `previous_name` turned out to be `name`."""

    item_id: str
    name: str
    previous_name: str

    def shown_to(self, witness: Witness) -> Event | None:
        return self if witness.saw_after(self.item_id) else None


class Disguising(DisguiseInput, kw_only=True):
    item_id: Id


@command("POST", "/items/{item_id}/disguise", scopes=("write",))
def disguise_item(draft: Draft, request: Disguising) -> ItemView:
    """Makes an item, to all but GMs, just what the disguise says. A second disguise replaces the first."""
    item = draft.need(Item, request.item_id)
    require_not_in_escrow(draft.world, item)
    item = _become(draft, item, disguised(draft.world, item, request.read()))
    draft.emit(item_updated(item))
    return draft.view(ItemView, item)


@command("POST", "/items/{item_id}/identify", scopes=("write",))
def identify_item(draft: Draft, request: AtItem) -> ItemView:
    """Takes off a disguise. Doing it twice is harmless.

    A stack that is too large for its kind is split. What is worn goes to its own slot, or else to the bag.
    """
    item = draft.need(Item, request.item_id)
    if item.identity:
        require_not_in_escrow(draft.world, item)
        known_as = item.name
        item = _fit_its_kind(draft, _become(draft, item, revealed(item)))
        draft.emit(ItemIdentified(item.id, item.name, known_as))
    return draft.view(ItemView, item)


def _become(draft: Draft, item: Item, goal: Item) -> Item:
    """`updated_at` moves only if something that players see does."""
    return revise_secrets(draft, draft.update(item, **covered_fields(goal)), identity=goal.identity)


def _fit_its_kind(draft: Draft, item: Item) -> Item:
    size, total = stack_size(draft.world, item), item.quantity
    more = range(size, total, size)
    require_within_limits(draft.limits, len(more), len(more) * len(json.encode(item)), "item_id")
    item = draft.update(item, quantity=min(size, total), holder=_own_slot(draft, item))
    if more and item.key_cut is None and draft.world.lookup(OPENED_BY, item.id):
        item = draft.update(item, key_cut=draft.environment.random_text(12))
    beside = bag_of(item.holder.id) if item.holder.character_id else item.holder
    for start in more:
        part = structs.replace(
            item, id=draft.new_id(), created_at=draft.now, quantity=min(size, total - start)
        )
        draft.put(structs.replace(part, holder=find_room(draft, part, beside, overflow=True)))
    return item


def _own_slot(draft: Draft, item: Item) -> Holder:
    holder, definition = item.holder, find_definition(draft.world, item.item_key)
    if holder.type != "character_outfit" or definition is None or definition.equip_slot is None:
        return holder
    slot = on_character("character_outfit", holder.id, slot=definition.equip_slot)
    others = (other for other in held_by(draft.world, holder.id) if other.id != item.id)
    if not any(same_slot(definition.equip_slot, other.holder.slot) for other in others):
        return slot
    return find_room(draft, item, bag_of(holder.id), overflow=True)
