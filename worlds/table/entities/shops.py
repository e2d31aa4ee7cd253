"""Shops and their wares as they are stored. Each ware is an entity, so a deal stores only what it touched."""

from collections.abc import Iterable
from datetime import datetime
from typing import Literal

from msgspec import UNSET, Struct, UnsetType, structs

from worlds.core.draft import Draft
from worlds.core.entities import Change, Entity, Index, Kind
from worlds.core.hooks import hook
from worlds.core.paging import position
from worlds.core.sight import Sight, present
from worlds.core.state import State
from worlds.table.entities.characters import Character, sees_character

Buys = Literal["anything", "stocked", "nothing"]
Source = Literal["line", "table", "customer"]


class Restock(Struct, frozen=True):
    every_days: int
    loot_table_id: str | None = None


class Shop(Entity, frozen=True, kw_only=True):
    character_id: str
    restocked_on: str
    """The date in the game from which the next restocking is counted."""
    open: bool = True
    sell_percent: int = 100
    buy_percent: int = 50
    buys: Buys = "anything"
    unlimited_money: bool = True
    discounts: dict[str, int] = {}
    max_discount: int = 0
    """The most that the keeper may take off by itself."""
    haggled: dict[str, int] = {}
    """The customers whose discount is the keeper's doing, each with the percent that the GM had set."""
    restock: Restock | None = None
    revision: int = 1
    """Rises when the prices or the wares' looks change for everyone. No change to a secret raises it."""
    repriced_at: datetime | None = None
    """When a price in the catalogue last changed."""


class ShopWare(Entity, frozen=True, kw_only=True):
    """Goods are only counted here, and made when they are bought. A special thing is a real item."""

    shop_id: str
    item_key: str
    collection: str | None = None
    quality_level: str | None = None
    source: Source = "line"
    in_stock: int | None = None
    """None never runs out."""
    full_stock: int | None = None
    """What a line goes back up to."""
    price: int | None = None
    hidden: bool = False
    service: bool = False
    order: int = 0
    item_id: str | None = None
    """The special thing, which waits in the keeper's escrow."""


class ShopView(Struct):
    """`discounts` has only the viewer's own. Ask for prices again when they or `revision` change."""

    id: str
    world_id: str
    character_id: str
    open: bool
    buys: Buys
    discounts: dict[str, int]
    revision: int
    sell_percent: int | UnsetType = UNSET
    buy_percent: int | UnsetType = UNSET
    unlimited_money: bool | UnsetType = UNSET
    restock: Restock | UnsetType | None = UNSET
    restocked_on: str | UnsetType = UNSET
    max_discount: int | UnsetType = UNSET


class StockView(Struct):
    """How many of a ware are left. A null `quantity` never runs out."""

    id: str
    world_id: str
    shop_id: str
    item_key: str
    quantity: int | None
    hidden: bool | UnsetType = UNSET


def shop_of(state: State, character_id: str) -> Shop | None:
    return next(iter(state.lookup(KEPT_BY, character_id)), None)


def wares_of(state: State, shop: Shop) -> list[ShopWare]:
    """The lines in the GM's order, then the rest, the oldest first."""
    wares = state.lookup(SOLD_AT, shop.id)
    return sorted(wares, key=lambda ware: (ware.source != "line", ware.order, position(ware)))


def sees_shop(state: State, sight: Sight, shop: Shop) -> bool:
    return sees_character(state, sight, state.follow(Character, shop.character_id))


def view_shop(state: State, sight: Sight, shop: Shop) -> ShopView | None:
    if not sees_shop(state, sight, shop):
        return None
    keeps = sight.sees_all or sight.controls(shop.character_id)
    own = {key: off for key, off in shop.discounts.items() if sight.sees_all or sight.controls(key)}
    return present(ShopView, shop, sight, discounts=own, max_discount=shop.max_discount if keeps else UNSET)


def view_stock(state: State, sight: Sight, ware: ShopWare) -> StockView | None:
    if (ware.hidden and not sight.sees_all) or not sees_shop(state, sight, state.follow(Shop, ware.shop_id)):
        return None
    return present(StockView, ware, sight, quantity=ware.in_stock)


def _wares_nearby(state: State, sight: Sight) -> Iterable[ShopWare]:
    for shop in state.all(SHOP):
        if sees_shop(state, sight, shop):
            yield from state.lookup(SOLD_AT, shop.id)


SHOP: Kind[Shop] = Kind(
    "shop", Shop, view_shop, listed_as="shops", concerns=lambda state, shop: (shop.character_id,)
)
WARE: Kind[ShopWare] = Kind(
    "ware",
    ShopWare,
    view_stock,
    listed_as="stock",
    nearby=_wares_nearby,
    concerns=lambda state, ware: (state.follow(Shop, ware.shop_id).character_id,),
)
KEPT_BY: Index[Shop] = Index(SHOP, lambda shop: shop.character_id)
SOLD_AT: Index[ShopWare] = Index(WARE, lambda ware: ware.shop_id)
ON_SHOW: Index[ShopWare] = Index(WARE, lambda ware: None if ware.hidden else ware.item_key)


@hook
def a_shop_goes_with_its_keeper(state: State, change: Change[Character]) -> Iterable[str]:
    shop = shop_of(state, change.id)
    return [shop.id, *(ware.id for ware in state.lookup(SOLD_AT, shop.id))] if shop else ()


@hook
def wares_on_show(state: State, sight: Sight) -> Iterable[ShopWare]:
    return [ware for ware in _wares_nearby(state, sight) if not ware.hidden]


def plan_of_shop(state: State, character_id: str) -> list[Shop | ShopWare]:
    """What the GM set up for a keeper: the shop, then its lines. Empty for any other character."""
    shop = shop_of(state, character_id)
    return [shop, *(ware for ware in wares_of(state, shop) if ware.source == "line")] if shop else []


def open_a_branch(draft: Draft, plan: list[Shop | ShopWare], keeper: Character) -> None:
    """Gives another keeper a shop of its own, on the same terms and with every line full."""
    shop_id = draft.new_id() if plan else ""
    for part in plan:
        if isinstance(part, Shop):
            draft.put(structs.replace(part, id=shop_id, created_at=draft.now, character_id=keeper.id))
        else:
            full = structs.replace(part, shop_id=shop_id, in_stock=part.full_stock)
            draft.put(structs.replace(full, id=draft.new_id(), created_at=draft.now))
