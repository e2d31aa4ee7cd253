"""Listings and trades as they are stored. Only open ones are kept in memory.

They stand apart from the market's commands because a pending trade holds money, which wallets and the
ledger count.
"""

from collections.abc import Iterable
from datetime import datetime
from typing import Any, Literal

from msgspec import Struct

from worlds.core.entities import Change, Entity, Index, Kind
from worlds.core.hooks import hook
from worlds.core.ids import world_of
from worlds.core.sight import Sight, present
from worlds.core.state import State
from worlds.table.entities.characters import Character, Sheet, name_of, served_by
from worlds.table.entities.world import Setting

ListingStatus = Literal["ACTIVE", "PENDING", "SOLD", "CANCELLED"]
TradeStatus = Literal["PENDING", "COMPLETED", "FAILED"]
Failure = Literal["rejected", "timeout", "buyer_deleted", "seller_deleted"]
TRADES_NEED_APPROVAL = Setting("trades_need_approval", bool, False)


class Ware(Struct, frozen=True, kw_only=True, omit_defaults=True):
    """All that a listing tells of its item. Nothing in escrow can change, so this copy stays true."""

    id: str
    name: str
    type: str
    quantity: int
    description: str | None
    avatar_url: str | None
    metadata: dict[str, Any]
    capacities: list[dict[str, Any]]
    item_key: str | None
    collection: str | None
    quality_level: str | None
    icon: str | None = None


class Listing(Entity, frozen=True, kw_only=True):
    seller_id: str
    seller_name: str
    item: Ware
    price: int
    status: ListingStatus = "ACTIVE"
    closed_at: datetime | None = None

    @property
    def is_open(self) -> bool:
        return self.status in ("ACTIVE", "PENDING")


class Trade(Entity, frozen=True, kw_only=True):
    """While it is pending, `price` is the buyer's held money: it is in no purse."""

    listing_id: str
    buyer_id: str
    buyer_name: str
    seller_id: str
    seller_name: str
    item_id: str
    item_key: str | None
    item_name: str
    quantity: int
    price: int
    status: TradeStatus = "PENDING"
    reason: Failure | None = None
    expires_at: datetime | None = None
    closed_at: datetime | None = None


class ListingView(Struct):
    """`price` is for the whole lot. A listing is `PENDING` while a purchase of it awaits the GM."""

    id: str
    world_id: str
    status: ListingStatus
    seller_id: str
    seller_name: str
    item_id: str
    item: Ware
    quantity: int
    price: int
    created_at: datetime
    closed_at: datetime | None


class TradeView(Struct):
    id: str
    world_id: str
    status: TradeStatus
    listing_id: str
    buyer_id: str
    buyer_name: str
    seller_id: str
    seller_name: str
    item_id: str
    item_key: str | None
    item_name: str
    quantity: int
    price: int
    reason: Failure | None
    created_at: datetime
    expires_at: datetime | None
    closed_at: datetime | None


def view_listing(state: State, sight: Sight, listing: Listing) -> ListingView:
    seller = state.find(Character, listing.seller_id) if listing.is_open else None
    name = name_of(state, seller) if seller else listing.seller_name
    item = listing.item
    return present(ListingView, listing, sight, seller_name=name, item_id=item.id, quantity=item.quantity)


def view_trade(state: State, sight: Sight, trade: Trade) -> TradeView | None:
    if sight.sees_all or sight.controls(trade.buyer_id) or sight.controls(trade.seller_id):
        return present(TradeView, trade, sight)
    return None


LISTING: Kind[Listing] = Kind(
    "listing",
    Listing,
    view_listing,
    listed_as="listings",
    resident=lambda listing: listing.is_open,
    concerns=lambda state, listing: (listing.seller_id,),
)
TRADE: Kind[Trade] = Kind(
    "trade",
    Trade,
    view_trade,
    listed_as="trades",
    resident=lambda trade: trade.status == "PENDING",
    folder=lambda trade: world_of(trade.id),
    concerns=lambda state, trade: (trade.buyer_id, trade.seller_id),
    due=lambda trade: trade.expires_at,
)
LISTED_BY: Index[Listing] = Index(LISTING, lambda listing: listing.seller_id)
AWAITED_BY: Index[Trade] = Index(TRADE, lambda trade: trade.buyer_id)
PENDING_FOR: Index[Trade] = Index(TRADE, lambda trade: trade.listing_id)


@hook
def a_listing_shows_its_sellers_name(state: State, change: Change[Sheet]) -> Iterable[str]:
    renamed = change.before and change.after and change.before.name != change.after.name
    seller = served_by(state, change.id) if renamed else None
    return [listing.id for listing in state.lookup(LISTED_BY, seller.id)] if seller else ()
