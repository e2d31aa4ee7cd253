"""Setting up a shop, restocking it and closing it for good."""

from collections import defaultdict, deque
from contextlib import suppress
from typing import Annotated

from msgspec import Meta, structs

from worlds.core.draft import Draft
from worlds.core.entities import Change, identical
from worlds.core.errors import Conflict, Invalid, NotFound, Refusal
from worlds.core.events import Event, event
from worlds.core.hooks import hook
from worlds.core.inputs import Count, Id, Input, Money
from worlds.core.operations import Deleted, Who, command
from worlds.core.projection import Witness
from worlds.economy.catalogue.checks import as_listed, need_definition, need_variant
from worlds.economy.catalogue.inputs import Variant
from worlds.economy.inventory.goods import Amount, bag_of, summed
from worlds.economy.loot.rolling import roll_table
from worlds.economy.reasons import TRANSFER, LedgerEvent, Reason
from worlds.economy.shops.browsing import SHOP_PATH, ShopFront, need_shop, require_customer, shop_front
from worlds.table.acting import act_as
from worlds.table.characters import AtCharacter
from worlds.table.dates import days_between
from worlds.table.entities.characters import Character, name_of
from worlds.table.entities.definitions import ItemDefinition
from worlds.table.entities.items import Item
from worlds.table.entities.loot_tables import LootTable
from worlds.table.entities.shops import ON_SHOW, SHOP, Buys, Restock, Shop, ShopWare, shop_of, wares_of
from worlds.table.entities.world import WorldInfo
from worlds.table.items.moving import move

MOST_LINES = 1_000
MOST_DISCOUNTS = 1_000
MOST_PERCENT = 10_000
Percent = Annotated[int, Meta(ge=0, le=MOST_PERCENT)]
Discount = Annotated[int, Meta(ge=0, le=100)]


class ShopEvent(LedgerEvent, frozen=True):
    """`character_id` and `name` are the keeper's."""

    shop_id: str
    character_id: str
    name: str

    def shown_to(self, witness: Witness) -> Event | None:
        return self if witness.saw(self.shop_id) else None

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        return TRANSFER


@event("shop.created")
class ShopCreated(ShopEvent, frozen=True):
    """An NPC began to keep a shop."""


@event("shop.updated")
class ShopUpdated(ShopEvent, frozen=True):
    """A shop's terms or wares were changed."""


@event("shop.restocked")
class ShopRestocked(ShopEvent, frozen=True):
    """The GM restocked a shop. When the date does, the new stock comes with that event."""


@event("shop.deleted")
class ShopDeleted(ShopEvent, frozen=True):
    """An NPC keeps a shop no longer."""


class LineInput(Variant, kw_only=True):
    """A null `quantity` never runs out. `price`, of a bundle, replaces the catalogue's and the percent."""

    quantity: Count | None = None
    price: Money | None = None
    hidden: bool = False
    service: bool = False


class RestockInput(Input, kw_only=True):
    every_days: Annotated[int, Meta(ge=1, le=1_000_000)]
    loot_table_id: Id | None = None


class ShopPlan(AtCharacter, kw_only=True):
    open: bool = True
    sell_percent: Percent = 100
    buy_percent: Percent = 50
    buys: Buys = "anything"
    unlimited_money: bool = True
    discounts: Annotated[dict[Id, Discount], Meta(max_length=MOST_DISCOUNTS)] | None = None
    max_discount: Discount = 0
    lines: Annotated[list[LineInput], Meta(max_length=MOST_LINES)] | None = None
    restock: RestockInput | None = None
    stock_list_id: Id | None = None
    """A loot table that is rolled once, for lines to add to `lines`."""


class Haggle(AtCharacter, kw_only=True):
    customer_id: Id
    percent: Discount


class AtWare(AtCharacter, kw_only=True):
    ware_id: Id


@command("PUT", SHOP_PATH, scopes=("write",))
def put_shop(draft: Draft, plan: ShopPlan) -> ShopFront:
    """Gives an NPC a shop, or replaces its terms and lines. What is left out goes back to its default.

    A line whose `quantity` is as before keeps what it has left. Goods from customers and tables stay.
    """
    world, keeper = draft.world, draft.need(Character, plan.character_id)
    if keeper.type != "NPC":
        message = f"{name_of(world, keeper)} is a player character."
        raise Conflict("not_an_npc", message, character_id=keeper.id)
    if plan.restock and plan.restock.loot_table_id:
        draft.need(LootTable, plan.restock.loot_table_id)
    old = shop_of(world, keeper.id)
    shop = old or draft.create(Shop, character_id=keeper.id, restocked_on=_today(draft))
    shown_before = _prices_on_show(draft, shop)
    lines = as_listed(world, plan.lines or ())
    if plan.stock_list_id:
        lines += _lines_from(draft, draft.need(LootTable, plan.stock_list_id), beside=lines)
    _set_lines(draft, shop, lines)
    discounts = plan.discounts or {}
    shop = draft.update(
        shop,
        open=plan.open,
        sell_percent=plan.sell_percent,
        buy_percent=plan.buy_percent,
        buys=plan.buys,
        unlimited_money=plan.unlimited_money,
        discounts={draft.need(Character, key).id: off for key, off in sorted(discounts.items()) if off},
        max_discount=plan.max_discount,
        haggled={key: off for key, off in shop.haggled.items() if discounts.get(key) == shop.discounts[key]},
        restock=Restock(**structs.asdict(plan.restock)) if plan.restock else None,
        restocked_on=shop.restocked_on if shop.restock or not plan.restock else _today(draft),
    )
    if old and _prices_on_show(draft, shop) != shown_before:
        shop = draft.update(shop, revision=shop.revision + 1)
    _announce(draft, ShopUpdated if old else ShopCreated, shop)
    return shop_front(draft, shop, None)


def _lines_from(draft: Draft, table: LootTable, beside: list[LineInput]) -> list[LineInput]:
    """What is in the category Service becomes a service, which never runs out."""
    listed = {(line.item_key, line.collection, line.quality_level) for line in beside}
    lines = []
    for goods in roll_table(draft, table).items:
        if goods.disguise:
            raise Invalid("stock_list_id", f"{table.name} gave something in disguise, which no line can be.")
        if (goods.item_key, goods.collection, goods.quality_level) not in listed:
            is_service = (need_definition(draft.world, goods.item_key).category or "").casefold() == "service"
            lines.append(
                LineInput(
                    item_key=goods.item_key,
                    collection=goods.collection,
                    quality_level=goods.quality_level,
                    quantity=None if is_service else goods.quantity,
                    service=is_service,
                )
            )
    if len(beside) + len(lines) > MOST_LINES:
        raise Invalid("stock_list_id", f"A shop has at most {MOST_LINES:,} lines.")
    return lines


@command("PUT", SHOP_PATH + "/discounts/{customer_id}", who=Who.MEMBER, scopes=("npc_control",))
def give_discount(draft: Draft, request: Haggle) -> ShopFront:
    """The keeper gives a customer in its place a discount, up to `max_discount`. 0 takes it back.

    One that the GM has set is never lowered.
    """
    keeper, shop = need_shop(draft, request.character_id)
    act_as(draft, keeper.id)
    customer = draft.need(Character, request.customer_id)
    require_customer(draft.world, keeper, customer)
    if request.percent > shop.max_discount:
        message = f"{name_of(draft.world, keeper)} may take off at most {shop.max_discount}%."
        raise Conflict("discount_too_large", message, max_discount=shop.max_discount)
    usual = shop.haggled.get(customer.id, shop.discounts.get(customer.id, 0))
    discounts, haggled = _without(shop.discounts, customer.id), _without(shop.haggled, customer.id)
    if percent := max(usual, request.percent):
        discounts[customer.id] = percent
    if percent > usual:
        haggled[customer.id] = usual
    if len(discounts) > MOST_DISCOUNTS:
        message = f"A shop has at most {MOST_DISCOUNTS:,} discounts."
        raise Conflict("limit_reached", message, limit="discounts")
    shop = draft.update(shop, discounts=dict(sorted(discounts.items())), haggled=haggled)
    _announce(draft, ShopUpdated, shop)
    return shop_front(draft, shop, None)


def _without(percents: dict[str, int], customer_id: str) -> dict[str, int]:
    return {key: off for key, off in percents.items() if key != customer_id}


def _prices_on_show(draft: Draft, shop: Shop) -> object:
    shown = [(ware.id, ware.price) for ware in wares_of(draft.world, shop) if not ware.hidden]
    return shop.sell_percent, shop.buy_percent, shown


def _set_lines(draft: Draft, shop: Shop, lines: list[LineInput]) -> None:
    def likeness(line: LineInput | ShopWare) -> tuple[object, ...]:
        return line.item_key, line.collection, line.quality_level, line.service

    earlier: defaultdict[tuple[object, ...], deque[ShopWare]] = defaultdict(deque)
    for ware in wares_of(draft.world, shop):
        if ware.source == "line":
            earlier[*likeness(ware), ware.hidden].append(ware)
    # Like is paired with like first, so that adding a hidden twin leaves the line on show as it is.
    twins = [alike.popleft() if (alike := earlier[*likeness(line), line.hidden]) else None for line in lines]
    for order, (line, twin) in enumerate(zip(lines, twins, strict=True)):
        need_variant(draft.world, line, f"lines[{order}]")
        if twin is None and (alike := earlier[*likeness(line), not line.hidden]):
            twin = alike.popleft()
        fields = structs.asdict(line) | {"order": order, "full_stock": line.quantity}
        del fields["quantity"]
        if twin is None:
            draft.create(ShopWare, shop_id=shop.id, in_stock=line.quantity, **fields)
        else:
            left = twin.in_stock if twin.full_stock == line.quantity else line.quantity
            draft.update(twin, in_stock=left, **fields)
    for dropped in earlier.values():
        for ware in dropped:
            draft.delete(ware)


@command("DELETE", SHOP_PATH, scopes=("write",))
def delete_shop(draft: Draft, request: AtCharacter) -> Deleted:
    """Ends a shop. The special things that it bought go to its keeper's bag."""
    _, shop = need_shop(draft, request.character_id)
    _tear_down(draft, shop)
    _announce(draft, ShopDeleted, shop)
    return Deleted(shop.id)


@command("DELETE", SHOP_PATH + "/wares/{ware_id}", scopes=("write",))
def delete_ware(draft: Draft, request: AtWare) -> Deleted:
    """Takes one ware off the shelves. A special thing goes to the keeper's bag."""
    _, shop = need_shop(draft, request.character_id)
    ware = draft.need(ShopWare, request.ware_id)
    if ware.shop_id != shop.id:
        raise NotFound
    _withdraw(draft, shop, ware)
    _announce(draft, ShopUpdated, shop)
    return Deleted(ware.id)


@command("POST", SHOP_PATH + "/restock", scopes=("write",))
def restock_shop(draft: Draft, request: AtCharacter) -> ShopFront:
    """Fills the lines and rolls the table's goods anew. The next restocking is counted from today."""
    _, shop = need_shop(draft, request.character_id)
    shop = _restock(draft, shop, _roll(draft, shop))
    _announce(draft, ShopRestocked, shop)
    return shop_front(draft, shop, None)


def _roll(draft: Draft, shop: Shop) -> list[Amount]:
    """Money and texts are dropped, and so is what is disguised, as its price would give it away."""
    table = draft.world.find(LootTable, shop.restock.loot_table_id if shop.restock else None)
    goods = roll_table(draft, table).items if table else []
    return summed((each, each.quantity) for each in goods if each.disguise is None)


def _restock(draft: Draft, shop: Shop, rolled: list[Amount]) -> Shop:
    for ware in wares_of(draft.world, shop):
        if ware.source == "table":
            draft.delete(ware)
        elif ware.full_stock is not None and (ware.in_stock or 0) < ware.full_stock:
            draft.update(ware, in_stock=ware.full_stock)
    for order, amount in enumerate(rolled):
        fields = structs.asdict(amount)
        draft.create(
            ShopWare, shop_id=shop.id, source="table", order=order, in_stock=fields.pop("quantity"), **fields
        )
    return draft.update(shop, restocked_on=_today(draft))


def _today(draft: Draft) -> str:
    return draft.world.follow(WorldInfo, draft.world.id).current_date


def _announce(draft: Draft, happened: type[ShopEvent], shop: Shop) -> None:
    keeper = draft.world.follow(Character, shop.character_id)
    draft.emit(happened(shop.id, keeper.id, name_of(draft.world, keeper)))


def _withdraw(draft: Draft, shop: Shop, ware: ShopWare) -> None:
    if item := draft.world.find(Item, ware.item_id):
        move(draft, item, bag_of(shop.character_id), out_of_escrow=True, overflow=True)
    draft.delete(ware)


def _tear_down(draft: Draft, shop: Shop) -> None:
    for ware in wares_of(draft.world, shop):
        _withdraw(draft, shop, ware)
    draft.delete(shop)


@hook
def shops_restock_as_days_pass(draft: Draft, change: Change[WorldInfo]) -> None:
    """Once, however far the date jumps. If it is set back, the days are counted from there."""
    before, after = change.before, change.after
    if draft.rewound_to or not (before and after) or before.current_date == after.current_date:
        return
    for shop in sorted(draft.world.all(SHOP), key=lambda shop: shop.id):
        days = days_between(shop.restocked_on, after.current_date)
        if days < 0:
            draft.update(shop, restocked_on=after.current_date)
        elif shop.restock and days >= shop.restock.every_days:
            rolled = []
            # A table that gives too much must not stop the calendar. Restocking by hand says what is wrong.
            with suppress(Refusal):
                rolled = _roll(draft, shop)
            _restock(draft, shop, rolled)


@hook
def shops_follow_the_catalogue(draft: Draft, change: Change[ItemDefinition]) -> None:
    """Players do not see definitions, so a shop's `revision` is what tells their screens to ask again."""
    world, before, after = draft.world, change.before, change.after
    if draft.rewound_to or not (before and after):
        return
    if (before.price, before.bundle, before.contents) != (after.price, after.bundle, after.contents):
        # Any shop may bid for it, and telling all says nothing of who has it. All are told together, so
        # the first one shows whether an earlier row of this import did that already.
        if next((shop.repriced_at for shop in world.all(SHOP)), draft.now) != draft.now:
            for shop in list(world.all(SHOP)):
                draft.update(shop, revision=shop.revision + 1, repriced_at=draft.now)
    elif not identical(structs.replace(before, gm_notes=after.gm_notes, updated_at=after.updated_at), after):
        for shop_id in sorted({ware.shop_id for ware in world.lookup(ON_SHOW, after.item_key)}):
            shop = world.follow(Shop, shop_id)
            draft.update(shop, revision=shop.revision + 1)


@hook
def a_keeper_takes_back_what_was_bought(draft: Draft, keeper: Character) -> None:
    """The special things share the fate of its gear. The shop itself outlasts a defeat."""
    shop = shop_of(draft.world, keeper.id)
    if shop and (special := [ware for ware in wares_of(draft.world, shop) if ware.item_id]):
        for ware in special:
            _withdraw(draft, shop, ware)
        _announce(draft, ShopUpdated, shop)


@hook
def shops_forget_the_deleted(draft: Draft, change: Change[Character]) -> None:
    if change.after is None:
        for shop in list(draft.world.all(SHOP)):
            if shop.character_id == change.id:
                _tear_down(draft, shop)
            elif change.id in shop.discounts:
                draft.update(
                    shop,
                    discounts=_without(shop.discounts, change.id),
                    haggled=_without(shop.haggled, change.id),
                )
