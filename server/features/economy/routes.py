"""Reads of what is not kept in memory: closed listings, trades, offers and reservations, and stash logs."""

from typing import Any, Literal

from server.api.call import Call, service
from server.features.economy import ledgers  # noqa: F401  (declares its operations)
from worlds.core.entities import Entity
from worlds.core.errors import NotFound
from worlds.core.inputs import Id
from worlds.core.operations import Who
from worlds.core.paging import Page, Paging, WorldPaging
from worlds.economy.crafting import (
    RESERVATION,
    AtReservation,
    Reservation,
    ReservationStatus,
    ReservationView,
)
from worlds.economy.listings import TRADE, Listing, ListingView, Trade, TradeStatus, TradeView
from worlds.economy.market.buying import AtTrade
from worlds.economy.market.selling import AtListing
from worlds.economy.offers.bargaining import AtOffer
from worlds.economy.offers.entities import Offer, OfferView
from worlds.table.acting import own_character
from worlds.table.entities.groups import Group
from worlds.table.entities.stash_log import STASH_LINE, StashLineView


class TradeSearch(WorldPaging, kw_only=True):
    role: Literal["buyer", "seller"] | None = None
    character_id: Id | None = None
    status: TradeStatus | None = None


class ReservationSearch(Paging, kw_only=True):
    character_id: Id
    status: ReservationStatus | None = None


class StashLogRequest(Paging, kw_only=True):
    group_id: Id


async def _show(call: Call, entity_type: type[Entity], entity_id: str) -> Any:
    entity = (await call.node.records.by_id([entity_id])).get(entity_id)
    if isinstance(entity, entity_type) and (view := (await call.read()).show(entity)):
        return view
    raise NotFound


@service("GET", "/marketplace/listings/{listing_id}", who=Who.MEMBER, scopes=("read",))
async def get_listing(call: Call, request: AtListing) -> ListingView:
    """One listing, open or closed."""
    view: ListingView = await _show(call, Listing, request.listing_id)
    return view


@service("GET", "/marketplace/trades/{trade_id}", who=Who.MEMBER, scopes=("read",))
async def get_trade(call: Call, request: AtTrade) -> TradeView:
    """One trade, for its parties and GMs."""
    view: TradeView = await _show(call, Trade, request.trade_id)
    return view


@service("GET", "/offers/{offer_id}", who=Who.MEMBER, scopes=("read",))
async def get_offer(call: Call, request: AtOffer) -> OfferView:
    """One offer, open or ended, for its parties and GMs."""
    view: OfferView = await _show(call, Offer, request.offer_id)
    return view


@service("GET", "/worlds/{world_id}/marketplace/trades", who=Who.MEMBER, scopes=("read",))
async def list_trades(call: Call, request: TradeSearch) -> Page[TradeView]:
    """The caller's trades, newest first; all for a GM. `role` is that of `character_id`, or of their own."""
    reader = await call.read()
    sight = reader.sight
    parties = sight.character_ids if request.character_id is None else {request.character_id}
    anyones = sight.sees_all and request.character_id is None and not (request.role and parties)

    def if_wanted(trade: Trade) -> TradeView | None:
        bought = request.role != "seller" and trade.buyer_id in parties
        sold = request.role != "buyer" and trade.seller_id in parties
        wanted = (anyones or bought or sold) and request.status in (None, trade.status)
        view: TradeView | None = reader.show(trade) if wanted else None
        return view

    return await call.node.records.page(TRADE, request.world_id, request, if_wanted, newest_first=True)


@service("GET", "/characters/{character_id}/reservations/{operation_id}", who=Who.MEMBER, scopes=("read",))
async def get_reservation(call: Call, request: AtReservation) -> ReservationView:
    """One reservation, active or ended."""
    own_character(await call.read(), request.character_id)
    view: ReservationView = await _show(call, Reservation, request.id)
    return view


@service("GET", "/characters/{character_id}/reservations", who=Who.MEMBER, scopes=("read",))
async def list_reservations(call: Call, request: ReservationSearch) -> Page[ReservationView]:
    """A character's reservations, newest first."""
    reader = await call.read()
    return await call.node.records.page(
        RESERVATION,
        own_character(reader, request.character_id).id,
        request,
        lambda each: reader.show(each) if request.status in (None, each.status) else None,
        newest_first=True,
    )


@service("GET", "/groups/{group_id}/stash-log", who=Who.MEMBER, scopes=("read",))
async def get_stash_log(call: Call, request: StashLogRequest) -> Page[StashLineView]:
    """Who put in or took out what, newest first. A member reads of what they noticed at the time."""
    reader = await call.read()
    group = reader.need(Group, request.group_id)
    return await call.node.records.page(STASH_LINE, group.id, request, reader.show, newest_first=True)
