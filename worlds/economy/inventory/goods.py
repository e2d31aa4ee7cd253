"""Making and finding things by their catalogue key. The caller emits the event."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from operator import ne
from typing import Annotated

from msgspec import Meta, Struct, json, structs

from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Invalid
from worlds.core.inputs import Quantity, limited
from worlds.core.limits import Limits
from worlds.core.paging import position
from worlds.core.state import State
from worlds.economy.catalogue.checks import need_variant
from worlds.economy.catalogue.details import picture_of
from worlds.economy.catalogue.inputs import Variant
from worlds.table.entities.characters import Character, sheet_of
from worlds.table.entities.definitions import ItemDefinition, find_definition
from worlds.table.entities.holders import Holder, on_character, same_slot
from worlds.table.entities.items import OPENED_BY, Container, Item, held_by, stored_type
from worlds.table.items.moving import bring_into_being
from worlds.table.items.room import stack_size, stacks_to_top_up


class Amount(Variant, kw_only=True):
    quantity: Quantity


Amounts = Annotated[list[Amount], Meta(min_length=1), limited("items_per_command", "maxItems")]


class Lot(Struct, frozen=True):
    """So many of one variant, in however many stacks."""

    item_key: str
    collection: str | None
    quality_level: str | None
    name: str
    quantity: int


def lot_of(state: State, variant: Variant, quantity: int) -> Lot:
    definition = find_definition(state, variant.item_key)
    name = definition.display_name if definition else variant.item_key
    return Lot(variant.item_key, variant.collection, variant.quality_level, name, quantity)


def bag_of(character_id: str) -> Holder:
    return on_character("character_bag", character_id)


def make_goods(
    draft: Draft, to: Holder, amounts: Sequence[Amount], *, overflow: bool = False, field: str = "items"
) -> list[Item]:
    """Makes items at a holder, topping up its stacks first. Returns each stack made or topped up.

    `to.slot` is only a preference. With `overflow`, a full bag grows. `field` names `amounts` in refusals.
    """
    made: dict[str, Item] = {}
    count = size_in_bytes = 0
    for index, amount in enumerate(amounts):
        if amount.quantity == 0:
            continue
        definition = need_variant(draft.world, amount, f"{field}[{index}]")
        model = _model(draft, definition, amount)
        anywhere = structs.replace(to, slot=None)
        size = stack_size(draft.world, model)
        room = sum(size - stack.quantity for stack in stacks_to_top_up(draft.world, model, anywhere))
        rest = max(0, amount.quantity - room)
        new_stacks = (rest + size - 1) // size
        count += new_stacks
        size_in_bytes += new_stacks * len(json.encode(model))
        _require_within_limits(draft.limits, count, size_in_bytes, f"{field}[{index}].quantity")
        stacks = []
        if topping := amount.quantity - rest:
            stacks += bring_into_being(draft, structs.replace(model, holder=anywhere, quantity=topping))
        for start in range(0, rest, size):
            holder = if_free(draft.world, to, definition.equip_slot)
            new = structs.replace(model, id=draft.new_id(), holder=holder, quantity=min(size, rest - start))
            stacks += bring_into_being(draft, new, overflow=overflow, top_up=False)
        made |= {stack.id: stack for stack in stacks}
    return list(made.values())


def _require_within_limits(limits: Limits, count: int, size_in_bytes: int, field: str) -> None:
    if count > limits.items_per_command:
        message = f"One command makes at most {limits.items_per_command:,} items or stacks."
        raise Invalid(field, message, limit="items_per_command")
    # Each item carries its own copy of the description and the metadata.
    if size_in_bytes > limits.goods_bytes:
        message = f"One command makes at most {limits.goods_bytes:,} bytes of items. Make fewer at a time."
        raise Invalid(field, message, limit="goods_bytes")


def _model(draft: Draft, definition: ItemDefinition, variant: Variant) -> Item:
    item_type = stored_type(definition.item_type or definition.category or "item")
    return Item(
        id="",
        created_at=draft.now,
        updated_at=draft.now,
        holder=Holder("world", draft.world.id),
        name=definition.display_name,
        type=item_type,
        container=Container() if item_type == "container" else None,
        description=definition.description,
        metadata=definition.metadata,
        avatar_url=picture_of(definition, variant.collection, variant.quality_level),
        icon=definition.icon,
        item_key=definition.item_key,
        collection=variant.collection,
        quality_level=variant.quality_level,
    )


def if_free(state: State, to: Holder, equip_slot: str | None = None) -> Holder:
    """`to`, without its slot unless that one can be had."""
    if to.slot is None:
        return to
    if isinstance(to.slot, int):
        suits = to.slot < sheet_of(state, state.follow(Character, to.id)).bag_slots
    else:
        suits = equip_slot is None or same_slot(equip_slot, to.slot)
    if suits and all(item.holder != to for item in held_by(state, to.id)):
        return to
    return structs.replace(to, slot=None)


def summed(lines: Iterable[tuple[Variant, int]]) -> list[Amount]:
    """One amount for each variant, so that repeating a line splits no more stacks and takes no longer."""
    totals: Counter[tuple[str, str | None, str | None]] = Counter()
    for variant, quantity in lines:
        totals[variant.item_key, variant.collection, variant.quality_level] += quantity
    return [
        Amount(item_key=item_key, collection=collection, quality_level=quality_level, quantity=quantity)
        for (item_key, collection, quality_level), quantity in totals.items()
    ]


def gather(
    state: State, among: Iterable[Item], variant: Variant, quantity: int
) -> Iterator[tuple[Item, int]]:
    """How many to take from which stacks: plain goods first, then from the bag, from its last slot back.

    A container that holds something is passed over, so that nothing else goes with it.
    """
    wanted = (variant.item_key, variant.collection, variant.quality_level)
    stacks = [
        item
        for item in among
        if (item.item_key, item.collection, item.quality_level) == wanted and not held_by(state, item.id)
    ]
    if (missing := quantity - sum(stack.quantity for stack in stacks)) > 0:
        # The catalogue's name for it may be a secret.
        name = stacks[0].name if stacks else variant.item_key
        raise Conflict(
            "insufficient_quantity",
            f"That takes {missing:,} more of {name}.",
            missing=missing,
            item_key=variant.item_key,
            collection=variant.collection,
            quality_level=variant.quality_level,
        )
    for stack in sorted(stacks, key=lambda stack: _order_of_use(state, stack)):
        if quantity > 0:
            yield stack, min(quantity, stack.quantity)
        quantity -= stack.quantity


def _order_of_use(state: State, item: Item) -> tuple[bool, int, int, object]:
    slot = item.holder.slot
    return item.fixed, _peculiarities(state, item), -slot if isinstance(slot, int) else 1, position(item)


def _peculiarities(state: State, item: Item) -> int:
    """In how many ways an item differs from one that is granted now."""
    marks = [item.gm_notes, item.capacities, item.key_cut or state.lookup(OPENED_BY, item.id)]
    count = sum(map(bool, marks))
    if definition := find_definition(state, item.item_key):
        picture = picture_of(definition, item.collection, item.quality_level)
        plain = definition.display_name, definition.description, definition.metadata, picture
        count += sum(map(ne, plain, (item.name, item.description, item.metadata, item.avatar_url)))
    return count
