"""A shop as one customer finds it: the wares with their prices, and what it would pay."""

from typing import Any

from msgspec import UNSET, Struct, UnsetType, structs

from worlds.core.errors import Forbidden, Invalid, NotFound
from worlds.core.inputs import Id
from worlds.core.operations import Who, query
from worlds.core.pacing import paced, paced_sorted
from worlds.core.paging import position
from worlds.core.reader import Reader
from worlds.core.state import World
from worlds.economy.catalogue.checks import need_definition
from worlds.economy.catalogue.details import picture_of
from worlds.economy.inventory.goods import Lot
from worlds.economy.shops.prices import Prices
from worlds.table.acting import own_character
from worlds.table.characters import AtCharacter
from worlds.table.entities.characters import Character, are_together, name_of, own_characters
from worlds.table.entities.items import Item, inside
from worlds.table.entities.shops import Shop, ShopView, ShopWare, Source, shop_of, wares_of
from worlds.table.items.moving import can_take
from worlds.table.items.worth import defined_weight, unit_weight

SHOP_PATH = "/characters/{character_id}/shop"


class Visit(AtCharacter, kw_only=True):
    actor_id: Id | None = None


class WareView(Struct, kw_only=True):
    """`price` is for `bundle` units, and null for what has none. `quantity` counts single ones."""

    id: str
    name: str
    item_key: str
    collection: str | None
    quality_level: str | None
    quantity: int | None
    bundle: int
    price: int | None
    service: bool
    category: str | None
    description: str | None
    avatar_url: str | None
    icon: str | None
    weight: float | None
    metadata: dict[str, Any]
    capacities: list[dict[str, Any]] = []
    contents: list[Lot] = []
    hidden: bool | UnsetType = UNSET
    source: Source | UnsetType = UNSET


class LineView(Struct, kw_only=True):
    """A line as the GM set it. It can be sent back as it is."""

    item_key: str
    collection: str | None
    quality_level: str | None
    quantity: int | None
    price: int | None
    hidden: bool
    service: bool


class Bid(Struct):
    """What the shop pays for the whole of a stack that the customer carries."""

    item_id: str
    quantity: int
    price: int


class ShopFront(ShopView, kw_only=True):
    """The prices, `discount` and `bids` are those of the customer `actor_id`.

    Whoever plays the keeper gets the `discounts` of all who are in sight.
    """

    name: str
    actor_id: str | None
    discount: int
    wares: list[WareView]
    bids: list[Bid]
    lines: list[LineView] | UnsetType = UNSET


def need_shop(reader: Reader, character_id: str) -> tuple[Character, Shop]:
    keeper = reader.need(Character, character_id)
    if (shop := shop_of(reader.world, keeper.id)) is None:
        raise NotFound
    return keeper, shop


def is_customer(keeper: Character, character: Character) -> bool:
    return character.id != keeper.id and are_together(keeper, character)


def require_customer(world: World, keeper: Character, customer: Character) -> None:
    if customer.id == keeper.id:
        raise Invalid("actor_id", "A shopkeeper cannot be their own customer.")
    if not is_customer(keeper, customer):
        raise Forbidden(f"{name_of(world, customer)} can deal only with a shop in the same place.")


@query(SHOP_PATH, who=Who.MEMBER, scopes=("read",))
def get_shop(reader: Reader, request: Visit) -> ShopFront:
    """The wares with one customer's prices. A GM also gets the terms, the lines and what is hidden."""
    keeper, shop = need_shop(reader, request.character_id)
    return shop_front(reader, shop, _visitor(reader, keeper, request.actor_id))


def _visitor(reader: Reader, keeper: Character, actor_id: str | None) -> Character | None:
    if actor_id is not None:
        visitor = own_character(reader, actor_id)
        if not reader.sight.sees_all and visitor.id != keeper.id:
            require_customer(reader.world, keeper, visitor)
        return visitor
    here = [each for each in own_characters(reader.world, reader.sight) if is_customer(keeper, each)]
    if len(here) > 1 and not reader.sight.sees_all:
        choices = [each.id for each in here]
        raise Invalid("actor_id", "Say which character is the customer, with actor_id.", choices=choices)
    return here[0] if len(here) == 1 else None


def shop_front(reader: Reader, shop: Shop, customer: Character | None) -> ShopFront:
    world, customer_id = reader.world, customer.id if customer else None
    prices = Prices(world, shop, customer_id)
    wares = [ware for ware in wares_of(world, shop) if reader.show(ware)]
    view = reader.view(ShopView, shop)
    if reader.sight.controls(shop.character_id):
        view.discounts = {key: off for key, off in shop.discounts.items() if reader.show(world.get(key))}
    return ShopFront(
        **structs.asdict(view),
        name=name_of(world, world.follow(Character, shop.character_id)),
        actor_id=customer_id,
        discount=shop.discounts.get(customer_id or "", 0),
        wares=[_ware_view(reader, prices, ware) for ware in paced(wares)],
        bids=_bids(world, prices, customer) if customer else [],
        lines=[_line_view(ware) for ware in wares if ware.source == "line"]
        if reader.sight.sees_all
        else UNSET,
    )


def _ware_view(reader: Reader, prices: Prices, ware: ShopWare) -> WareView:
    world = reader.world
    definition = need_definition(world, ware.item_key)
    view = WareView(
        id=ware.id,
        name=definition.display_name,
        item_key=ware.item_key,
        collection=ware.collection,
        quality_level=ware.quality_level,
        quantity=ware.in_stock,
        bundle=definition.bundle,
        price=prices.charge(ware, definition.bundle),
        service=ware.service,
        category=definition.category,
        description=definition.description,
        avatar_url=picture_of(definition, ware.collection, ware.quality_level),
        icon=definition.icon,
        weight=defined_weight(definition),
        metadata=definition.metadata,
    )
    if item := world.find(Item, ware.item_id):
        for name in ("name", "description", "avatar_url", "icon", "metadata", "capacities"):
            setattr(view, name, getattr(item, name))
        view.weight = unit_weight(world, item)
    elif not ware.service:
        view.contents = [
            Lot(line.item_key, None, None, need_definition(world, line.item_key).display_name, line.quantity)
            for line in paced(definition.contents)
        ]
    if reader.sight.sees_all:
        view.hidden, view.source = ware.hidden, ware.source
    return view


def _line_view(ware: ShopWare) -> LineView:
    same = (name for name in LineView.__struct_fields__ if name != "quantity")
    return LineView(**{name: getattr(ware, name) for name in same}, quantity=ware.full_stock)


def _bids(world: World, prices: Prices, customer: Character) -> list[Bid]:
    """Whether a container is empty is left for the deal to say, as the customer may not know."""
    return [
        Bid(item.id, item.quantity, price)
        for item in paced(paced_sorted(inside(world, customer.id, through_lids=False), key=position))
        if item.holder.type != "escrow" and not item.fixed and can_take(world, customer, item)
        if (price := prices.payment(item, item.quantity)) is not None
    ]
