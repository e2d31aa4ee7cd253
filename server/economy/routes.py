"""Reads of listings, trades and reservations, which leave memory when they close."""

from typing import Any, Literal

from server.api.call import Call, service
from server.economy import ledgers  # noqa: F401  (declares its operations)
from worlds.characters.acting import own_character
from worlds.core.entities import Entity
from worlds.core.errors import NotFound
from worlds.core.inputs import Id
from worlds.core.operations import Who
from worlds.core.paging import Page, Paging, WorldPaging
from worlds.crafting.commands import AtReservation
from worlds.crafting.entities import RESERVATION, Reservation, ReservationStatus, ReservationView
from worlds.market.entities import TRADE, Listing, ListingView, Trade, TradeStatus, TradeView
from worlds.market.listings import AtListing
from worlds.market.trades import AtTrade


class TradeSearch(WorldPaging, kw_only=True):
    role: Literal["buyer", "seller"] | None = None
    character_id: Id | None = None
    status: TradeStatus | None = None


class ReservationSearch(Paging, kw_only=True):
    character_id: Id
    status: ReservationStatus | None = None


async def _show(call: Call, entity_type: type[Entity], entity_id: str) -> Any:
    entity = (await call.node.records.by_id([entity_id])).get(entity_id)
    if isinstance(entity, entity_type) and (view := (await call.read()).show(entity)):
        return view
    raise NotFound


@service("GET", "/marketplace/listings/{listing_id}", who=Who.MEMBER, scopes=("read",))
async def get_listing(call: Call, order: AtListing) -> ListingView:
    """One listing, open or closed."""
    view: ListingView = await _show(call, Listing, order.listing_id)
    return view


@service("GET", "/marketplace/trades/{trade_id}", who=Who.MEMBER, scopes=("read",))
async def get_trade(call: Call, order: AtTrade) -> TradeView:
    """One trade, for its parties and GMs."""
    view: TradeView = await _show(call, Trade, order.trade_id)
    return view


@service("GET", "/worlds/{world_id}/marketplace/trades", who=Who.MEMBER, scopes=("read",))
async def list_trades(call: Call, order: TradeSearch) -> Page[TradeView]:
    """The caller's trades, newest first; all for a GM. `role` is that of `character_id`, or of their own."""
    reader = await call.read()
    sight = reader.sight
    parties = sight.character_ids if order.character_id is None else {order.character_id}
    anyones = sight.sees_all and order.character_id is None and not (order.role and parties)

    def if_wanted(trade: Trade) -> TradeView | None:
        bought = order.role != "seller" and trade.buyer_id in parties
        sold = order.role != "buyer" and trade.seller_id in parties
        wanted = (anyones or bought or sold) and order.status in (None, trade.status)
        view: TradeView | None = reader.show(trade) if wanted else None
        return view

    return await call.node.records.page(TRADE, order.world_id, order, if_wanted, newest_first=True)


@service("GET", "/characters/{character_id}/reservations/{operation_id}", who=Who.MEMBER, scopes=("read",))
async def get_reservation(call: Call, order: AtReservation) -> ReservationView:
    """One reservation, active or ended."""
    own_character(await call.read(), order.character_id)
    view: ReservationView = await _show(call, Reservation, order.id)
    return view


@service("GET", "/characters/{character_id}/reservations", who=Who.MEMBER, scopes=("read",))
async def list_reservations(call: Call, order: ReservationSearch) -> Page[ReservationView]:
    """A character's reservations, newest first."""
    reader = await call.read()
    return await call.node.records.page(
        RESERVATION,
        own_character(reader, order.character_id).id,
        order,
        lambda each: reader.show(each) if order.status in (None, each.status) else None,
        newest_first=True,
    )
