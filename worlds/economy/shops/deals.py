"""One cart at a shop. It is priced first, and then all of it happens or none."""

from collections import Counter
from typing import Annotated, Literal

from msgspec import Meta, Struct, structs

from worlds.core.draft import Draft
from worlds.core.entities import identical
from worlds.core.errors import Conflict, Invalid, NotFound, Refusal
from worlds.core.events import Event, event
from worlds.core.inputs import Id, Input, Quantity
from worlds.core.operations import Answer, Who, command
from worlds.core.projection import Witness
from worlds.economy.catalogue.checks import need_definition
from worlds.economy.catalogue.inputs import Variant
from worlds.economy.inventory.carrying import Portion, need_to_part_with, require_empty
from worlds.economy.inventory.goods import Amount, bag_of, make_goods, model_of
from worlds.economy.reasons import ExchangeEvent, Reason
from worlds.economy.shops.browsing import SHOP_PATH, Visit, is_customer, need_shop, require_customer
from worlds.economy.shops.prices import Prices, VariantKey, variant_of
from worlds.economy.wallet import change_funds
from worlds.table.acting import choose_actor
from worlds.table.entities.characters import Character, name_of, sheet_of
from worlds.table.entities.holders import escrow
from worlds.table.entities.items import OPENED_BY, Item
from worlds.table.entities.shops import SOLD_AT, Shop, ShopWare, wares_of
from worlds.table.items.moving import move, require_quantity, take_from
from worlds.table.locks import require_unlocked

MOST_CART_LINES = 100
MOST_BOUGHT_IN = 500
"""The wares from customers that one shop has room for."""


class CartLine(Input, kw_only=True):
    ware_id: Id
    quantity: Quantity = 1


class Cart(Visit, kw_only=True):
    """`quantity` counts single units, also of a bundle. `total` is the one that the customer agrees to."""

    buy: Annotated[list[CartLine], Meta(max_length=MOST_CART_LINES)] = []
    sell: Annotated[list[Portion], Meta(max_length=MOST_CART_LINES)] = []
    total: Annotated[int, Meta(ge=-(2**53), le=2**53)] | None = None
    dry_run: bool = False


class DealLine(Struct, frozen=True, omit_defaults=True):
    """`price` is for the whole line. `side` says what the customer does."""

    side: Literal["buy", "sell"]
    name: str
    item_key: str
    quantity: int
    price: int
    ware_id: str | None = None
    item_id: str | None = None


class Deal(Struct):
    """`total` is what the customer pays, and negative if they gain. `seq` is null for a dry run."""

    seq: int | None
    total: int
    lines: list[DealLine]


@event("shop.deal")
class DealMade(ExchangeEvent, frozen=True):
    """A customer bought or sold. Onlookers get neither `total` nor `lines`, which would show a discount."""

    shop_id: str
    character_id: str
    name: str
    customer_id: str
    customer_name: str
    total: int | None
    lines: tuple[DealLine, ...]
    waived: int = 0
    """What the customer saved by a discount that the keeper gave."""

    def addressed_to(self, witness: Witness) -> bool:
        sight = witness.sight
        return sight.is_gm or sight.controls(self.customer_id) or sight.controls(self.character_id)

    def shown_to(self, witness: Witness) -> Event | None:
        if witness.sight.sees_all or self.addressed_to(witness):
            return self
        return structs.replace(self, total=None, lines=(), waived=0) if witness.saw(self.shop_id) else None

    def reason_to(self, *, buy: bool) -> Reason:
        return Reason("trade_purchase" if buy else "trade_sale", self.shop_id)


@command(
    "POST", SHOP_PATH + "/deals", who=Who.MEMBER, scopes=("npc_control",), status=201, other_statuses=(200,)
)
def make_deal(draft: Draft, cart: Cart) -> Answer[Deal]:
    """Buys and sells in one step. A dry run changes nothing, and refuses whatever the deal would.

    A refusal that comes once the cart is priced has the `total` in its details.
    """
    world = draft.world
    keeper, shop = need_shop(draft, cart.character_id)
    customer = choose_actor(draft, cart.actor_id, lambda character: is_customer(keeper, character))
    require_customer(world, keeper, customer)
    require_unlocked(draft, customer.id, keeper.id)
    name = name_of(world, keeper)
    if not shop.open:
        raise Conflict("shop_closed", f"{name}'s shop is closed.")
    if not (cart.buy or cart.sell):
        raise Invalid("buy", "A deal needs something to buy or to sell.")
    prices = Prices(world, shop, customer.id)
    bought, sold = _purchases(draft, shop, prices, cart), _sales(draft, customer, prices, cart)
    if any(line.price > draft.limits.money for line in bought + sold):
        raise Invalid("buy", f"One line comes to at most {draft.limits.money:,}.", limit="money")
    total = sum(line.price for line in bought) - sum(line.price for line in sold)
    waived = _waived(draft, shop, customer, bought)
    try:
        if cart.total not in (None, total):
            raise Conflict("price_changed", "The prices have changed. Look at the total again.")
        _settle(draft, shop, keeper, customer, total)
        _take_in(draft, shop, sold)
        _hand_over(draft, customer, bought)
        # Without ids, since the GM may have sold from a hidden line.
        told = tuple(structs.replace(line, ware_id=None, item_id=None) for line in bought + sold)
        draft.emit(
            DealMade(shop.id, keeper.id, name, customer.id, name_of(world, customer), total, told, waived)
        )
    except Refusal as refusal:
        refusal.details["total"] = total
        raise
    if cart.dry_run:
        draft.discard()
        return Answer(200, Deal(None, total, bought + sold))
    return Answer(201, Deal(world.seq, total, bought + sold))


def _purchases(draft: Draft, shop: Shop, prices: Prices, cart: Cart) -> list[DealLine]:
    lines, wanted = [], Counter[str]()
    for line in cart.buy:
        ware = draft.need(ShopWare, line.ware_id)
        if ware.shop_id != shop.id or (ware.hidden and not draft.authoring):
            raise NotFound
        special = draft.world.find(Item, ware.item_id)
        name = special.name if special else need_definition(draft.world, ware.item_key).display_name
        wanted[ware.id] += line.quantity
        if ware.in_stock is not None and (missing := wanted[ware.id] - ware.in_stock) > 0:
            message = f"The shop has only {ware.in_stock:,} of {name}."
            raise Conflict("insufficient_quantity", message, ware_id=ware.id, missing=missing)
        if (price := prices.charge(ware, line.quantity)) is None:
            raise Conflict("not_for_sale", f"{name} has no price yet.", ware_id=ware.id)
        lines.append(DealLine("buy", name, ware.item_key, line.quantity, price, ware_id=ware.id))
    return lines


def _waived(draft: Draft, shop: Shop, customer: Character, bought: list[DealLine]) -> int:
    if customer.id not in shop.haggled:
        return 0
    usual = Prices(draft.world, structs.replace(shop, discounts=shop.haggled), customer.id)
    wares = ((draft.world.follow(ShopWare, line.ware_id or ""), line) for line in bought)
    return sum((usual.charge(ware, line.quantity) or 0) - line.price for ware, line in wares)


def _sales(draft: Draft, customer: Character, prices: Prices, cart: Cart) -> list[DealLine]:
    lines, given = [], Counter[str]()
    for portion in cart.sell:
        item = need_to_part_with(draft, customer, portion.item_id)
        quantity = portion.quantity or item.quantity
        given[item.id] += quantity
        require_quantity(item, given[item.id])
        price = prices.payment(item, quantity)
        if price is None or item.item_key is None:
            raise Conflict("not_wanted", f"The shop does not buy {item.name}.", item_id=item.id)
        # Last, so that a dry run does not tell what is in a box that the shop would never buy.
        require_empty(draft, item)
        lines.append(DealLine("sell", item.name, item.item_key, quantity, price, item_id=item.id))
    return lines


def _settle(draft: Draft, shop: Shop, keeper: Character, customer: Character, total: int) -> None:
    """A shop with unlimited money leaves its keeper's purse alone, or deals could fill that from nothing."""
    change_funds(draft, customer, money=-total)
    if not shop.unlimited_money:
        if sheet_of(draft.world, keeper).purse < -total:
            raise Conflict("shop_cannot_pay", f"{name_of(draft.world, keeper)} cannot pay that much.")
        change_funds(draft, keeper, money=total)


def _take_in(draft: Draft, shop: Shop, sold: list[DealLine]) -> None:
    if not sold:
        return
    world = draft.world
    shelves: dict[VariantKey, ShopWare] = {}
    for ware in wares_of(world, shop):
        if not (ware.hidden or ware.service or ware.item_id or ware.source == "table"):
            shelves.setdefault(variant_of(ware), ware)
    for line in sold:
        item = world.follow(Item, line.item_id or "")
        if not _is_plain(draft, item):
            kept = move(draft, item, escrow(shop.character_id, "trade"), quantity=line.quantity).item
            _shelve(draft, shop, kept, line.quantity, item_id=kept.id)
            continue
        take_from(draft, item, line.quantity)
        shelf = shelves.get(variant_of(item))
        if shelf is None:
            shelves[variant_of(item)] = _shelve(draft, shop, item, line.quantity)
        elif shelf.in_stock is not None:
            more = min(shelf.in_stock + line.quantity, draft.limits.quantity)
            shelves[variant_of(item)] = draft.update(shelf, in_stock=more)
    if sum(ware.source == "customer" for ware in world.lookup(SOLD_AT, shop.id)) > MOST_BOUGHT_IN:
        message = f"A shop has room for {MOST_BOUGHT_IN} kinds of thing from its customers."
        raise Conflict("limit_reached", message, limit="bought_in_wares")


def _shelve(draft: Draft, shop: Shop, item: Item, quantity: int, item_id: str | None = None) -> ShopWare:
    return draft.create(
        ShopWare,
        shop_id=shop.id,
        source="customer",
        item_key=item.item_key,
        collection=item.collection,
        quality_level=item.quality_level,
        in_stock=quantity,
        item_id=item_id,
    )


def _is_plain(draft: Draft, item: Item) -> bool:
    """Whether the catalogue can make it again. An empty pack would come back full, and a key useless."""
    item_key, collection, quality_level = variant_of(item)
    definition = need_definition(draft.world, item_key)
    if definition.contents or draft.world.lookup(OPENED_BY, item.id):
        return False
    variant = Variant(item_key=item_key, collection=collection, quality_level=quality_level)
    model = model_of(draft, definition, variant)
    incidental = ("id", "quantity", "holder", "visibility", "created_at", "updated_at", "secrets_updated_at")
    alike = structs.replace(item, **{name: getattr(model, name) for name in incidental})
    if item.container and model.container:
        lid = structs.replace(item.container, is_open=model.container.is_open)
        alike = structs.replace(alike, container=lid)
    return identical(alike, model)


def _hand_over(draft: Draft, customer: Character, bought: list[DealLine]) -> None:
    world, bag, amounts = draft.world, bag_of(customer.id), []
    for line in bought:
        ware = world.follow(ShopWare, line.ware_id or "")
        if special := world.find(Item, ware.item_id):
            move(draft, special, bag, quantity=line.quantity, out_of_escrow=True)
        made = 0 if special or ware.service else line.quantity
        # Every line gets an amount, so that a refusal can say which one it is about.
        amounts.append(
            Amount(
                item_key=ware.item_key,
                collection=ware.collection,
                quality_level=ware.quality_level,
                quantity=made,
            )
        )
        if ware.source == "customer" and ware.in_stock == line.quantity:
            draft.delete(ware)
        elif ware.in_stock is not None:
            draft.update(ware, in_stock=ware.in_stock - line.quantity)
    make_goods(draft, bag, amounts, field="buy")
