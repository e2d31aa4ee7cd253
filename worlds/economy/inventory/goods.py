"""Making and finding things by their catalogue key. The caller emits the event."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from operator import itemgetter, ne
from typing import Annotated, NamedTuple

from msgspec import Meta, Struct, json, structs

from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Invalid
from worlds.core.inputs import Quantity, limited
from worlds.core.limits import Limits
from worlds.core.pacing import paced, paced_sorted
from worlds.core.paging import position
from worlds.core.state import State
from worlds.economy.catalogue.checks import need_definition, need_variant
from worlds.economy.catalogue.details import picture_of
from worlds.economy.catalogue.inputs import Variant
from worlds.table.entities.characters import Character, sheet_of
from worlds.table.entities.definitions import ContainerShape, ItemDefinition, find_definition
from worlds.table.entities.holders import Holder, on_character, same_slot
from worlds.table.entities.items import (
    OPENED_BY,
    PLAIN_SIGHT,
    Container,
    Disguise,
    Item,
    held_by,
    stored_type,
)
from worlds.table.items.disguises import DisguiseInput, disguised
from worlds.table.items.moving import bring_into_being
from worlds.table.items.room import stack_size, stacks_to_top_up


class Amount(Variant, kw_only=True):
    quantity: Quantity


class Goods(Amount, kw_only=True):
    disguise: DisguiseInput | None = None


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
    draft: Draft,
    to: Holder,
    amounts: Sequence[Amount],
    *,
    overflow: bool = False,
    field: str = "items",
    visibility: int = PLAIN_SIGHT,
) -> list[Item]:
    """Makes items at a holder, topping up its stacks first. Returns each stack made or topped up there.

    Packs come filled, and `Goods` in their disguise. `to.slot` is only a preference. With `overflow`, a full
    bag grows. `field` names `amounts` in refusals. Too much is refused before anything is made.
    """
    plan = _Plan(draft)
    plan.count(amounts, field, to, visibility)
    return plan.make(to, amounts, overflow, visibility)


def count_goods(draft: Draft, amounts: Sequence[Amount], field: str = "items") -> int:
    """How many items `make_goods` would make at an empty holder. It refuses what that would refuse."""
    return _Plan(draft).count(amounts, field)


class _Cost(NamedTuple):
    """What one stack comes to, with all that is packed in it."""

    items: int
    size_in_bytes: int
    height: int


class _Plan:
    """Counts goods without making them, in time that does not grow with their number, and then makes them."""

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._costs: dict[str, _Cost] = {}

    def count(
        self, amounts: Sequence[Amount], field: str, to: Holder | None = None, visibility: int = PLAIN_SIGHT
    ) -> int:
        world, count, size_in_bytes = self._draft.world, 0, 0
        rooms: dict[tuple[str | None, ...], int] = {}
        for index, amount in enumerate(amounts):
            if amount.quantity == 0:
                continue
            definition = need_variant(world, amount, f"{field}[{index}]")
            model = structs.replace(model_of(self._draft, definition, amount), visibility=visibility)
            size = stack_size(world, model)
            if _disguise_of(amount):
                # It is one stack now, and this many once it is identified.
                stacks = -(-amount.quantity // size)
            else:
                variant = amount.item_key, amount.collection, amount.quality_level
                if variant not in rooms:
                    rooms[variant] = room_in_stacks(self._draft, model, to) if to else 0
                room = rooms[variant]
                stacks = max(0, -((room - amount.quantity) // size))
                rooms[variant] = room + stacks * size - amount.quantity
            cost = self._cost(definition)
            count += stacks * cost.items
            size_in_bytes += stacks * (cost.size_in_bytes + len(json.encode(_disguise_of(amount))))
            require_within_limits(self._draft.limits, count, size_in_bytes, f"{field}[{index}].quantity")
        return count

    def _cost(self, definition: ItemDefinition, depth: int = 0) -> _Cost:
        deepest = self._draft.limits.container_depth
        cost = self._costs.get(definition.item_key)
        if depth + (cost.height if cost else 0) > deepest:
            message = f"An item can be inside at most {deepest} containers."
            raise Conflict("too_deep", message, limit="container_depth")
        if cost is None:
            items, size_in_bytes, height = 1, len(json.encode(model_of(self._draft, definition))), 0
            for inner, stacks in _packed(self._draft.world, definition):
                part = self._cost(inner, depth + 1)
                items += stacks * part.items
                size_in_bytes += stacks * part.size_in_bytes
                height = max(height, part.height + 1)
            cost = self._costs[definition.item_key] = _Cost(items, size_in_bytes, height)
        return cost

    def make(
        self, to: Holder, amounts: Sequence[Amount], overflow: bool = False, visibility: int = PLAIN_SIGHT
    ) -> list[Item]:
        draft, made = self._draft, {}
        for amount in amounts:
            if amount.quantity:
                definition = need_definition(draft.world, amount.item_key)
                for stack in self._make_line(to, definition, amount, overflow, visibility):
                    made[stack.id] = stack
                    if definition.contents:
                        packed = [Amount(**structs.asdict(line)) for line in definition.contents]
                        self.make(Holder("item", stack.id), packed)
        return list(made.values())

    def _make_line(
        self, to: Holder, definition: ItemDefinition, amount: Amount, overflow: bool, visibility: int
    ) -> list[Item]:
        draft, world = self._draft, self._draft.world
        model = structs.replace(model_of(draft, definition, amount), visibility=visibility)
        size, equip_slot = stack_size(world, model), definition.equip_slot
        if disguise := _disguise_of(amount):
            # How it stacks, where it is worn and what it holds would each say what it is.
            size, equip_slot = 1 if model.container else amount.quantity, None
            shut = model.container and structs.replace(model.container, is_open=False)
            model = disguised(world, structs.replace(model, container=shut), disguise)
        rest = amount.quantity - room_in_stacks(draft, model, to, amount.quantity)
        stacks = []
        if topping := amount.quantity - rest:
            anywhere = structs.replace(to, slot=None)
            stacks += bring_into_being(draft, structs.replace(model, holder=anywhere, quantity=topping))
        for start in range(0, rest, size):
            holder = if_free(world, to, equip_slot)
            new = structs.replace(model, id=draft.new_id(), holder=holder, quantity=min(size, rest - start))
            stacks += bring_into_being(draft, new, overflow=overflow, top_up=False)
        return stacks


def room_in_stacks(draft: Draft, item: Item, to: Holder, wanted: int | None = None) -> int:
    """How many more like `item` the stacks at a holder take, in any slot, up to `wanted`."""
    size, room = stack_size(draft.world, item), 0
    for stack in stacks_to_top_up(draft, item, structs.replace(to, slot=None)):
        room += size - stack.quantity
        if wanted is not None and room >= wanted:
            return wanted
    return room


def _disguise_of(amount: Amount) -> Disguise | None:
    return amount.disguise.read() if isinstance(amount, Goods) and amount.disguise else None


def _packed(state: State, pack: ItemDefinition) -> Iterator[tuple[ItemDefinition, int]]:
    """What a pack holds, and in how many stacks at most."""
    for line in pack.contents:
        inner = need_definition(state, line.item_key)
        yield inner, -(-line.quantity // (1 if _is_container(inner) else inner.max_stack_size))


def _is_container(definition: ItemDefinition) -> bool:
    return bool(definition.container or definition.contents) or _type_of(definition) == "container"


def _type_of(definition: ItemDefinition) -> str:
    return stored_type(definition.item_type or definition.category or "item")


def _container_of(state: State, definition: ItemDefinition) -> Container | None:
    if not (definition.container or definition.contents):
        return Container() if _is_container(definition) else None
    shape = definition.container or ContainerShape()
    capacity = shape.capacity
    if capacity is not None:
        capacity = max(capacity, sum(stacks for _, stacks in _packed(state, definition)))
    return Container(is_open=True, capacity=capacity, weightless=shape.weightless)


def require_within_limits(limits: Limits, count: int, size_in_bytes: int, field: str) -> None:
    if count > limits.items_per_command:
        message = f"One command makes at most {limits.items_per_command:,} items or stacks."
        raise Invalid(field, message, limit="items_per_command")
    # Each item carries its own copy of the description and the metadata.
    if size_in_bytes > limits.goods_bytes:
        message = f"One command makes at most {limits.goods_bytes:,} bytes of items. Make fewer at a time."
        raise Invalid(field, message, limit="goods_bytes")


def model_of(draft: Draft, definition: ItemDefinition, variant: Variant | None = None) -> Item:
    """One of a definition as it would be made, without an id or its contents."""
    variant = variant or Variant(item_key=definition.item_key)
    container = _container_of(draft.world, definition)
    return Item(
        id="",
        created_at=draft.now,
        updated_at=draft.now,
        holder=Holder("world", draft.world.id),
        name=definition.display_name,
        type="container" if container else _type_of(definition),
        container=container,
        gm_notes=definition.gm_notes,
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
    in_order = [(_order_of_use(state, stack), stack) for stack in paced(stacks)]
    for _, stack in paced_sorted(in_order, key=itemgetter(0)):
        if quantity <= 0:
            return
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
