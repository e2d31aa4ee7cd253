"""Buying. The price leaves the buyer's purse at once, and ends in the seller's or comes back."""

from datetime import timedelta

from worlds.core.draft import Draft
from worlds.core.entities import Change
from worlds.core.errors import Conflict
from worlds.core.hooks import hook
from worlds.core.inputs import Id, Input
from worlds.core.operations import Answer, Who, command
from worlds.core.paging import position
from worlds.economy.inventory.goods import bag_of, room_in_stacks
from worlds.economy.listings import (
    AWAITED_BY,
    LISTED_BY,
    PENDING_FOR,
    TRADES_NEED_APPROVAL,
    Failure,
    Listing,
    Trade,
    TradeStatus,
    TradeView,
)
from worlds.economy.market.events import (
    ListingHeld,
    ListingReopened,
    ListingSold,
    TradeCompleted,
    TradeFailed,
    TradeRequested,
    announce_listing,
    announce_trade,
)
from worlds.economy.market.selling import AtListing, close, withdraw
from worlds.economy.wallet import change_funds, require_funds
from worlds.table.acting import choose_actor
from worlds.table.entities.characters import Character, name_of, sheet_of
from worlds.table.entities.items import Item
from worlds.table.items.moving import move
from worlds.table.items.room import find_room
from worlds.table.locks import require_unlocked

APPROVAL_TIME = timedelta(hours=24)


class Purchase(AtListing, kw_only=True):
    actor_id: Id | None = None


class AtTrade(Input, kw_only=True):
    trade_id: Id


@command(
    "POST",
    "/marketplace/trades",
    who=Who.MEMBER,
    scopes=("npc_control",),
    status=201,
    other_statuses=(202,),
    anchor=lambda request: request.listing_id,
    recalls=lambda request: [request.listing_id],
)
def buy(draft: Draft, request: Purchase) -> Answer[TradeView]:
    """Buys a listing in one step. Where trades need approval, holds its price and answers 202."""
    world, listing = draft.world, draft.need(Listing, request.listing_id)
    buyer = choose_actor(
        draft,
        request.actor_id,
        lambda character: character.id != listing.seller_id,
        lambda character: sheet_of(world, character).purse >= listing.price,
    )
    require_unlocked(draft, buyer.id, listing.seller_id)
    if listing.status != "ACTIVE":
        raise Conflict("listing_unavailable", "That is no longer for sale.", status=listing.status)
    if buyer.id == listing.seller_id:
        raise Conflict("own_listing", f"{name_of(world, buyer)} is the seller. Cancel the listing instead.")
    require_funds(world, buyer, money=listing.price)
    _require_room(draft, world.follow(Item, listing.item.id), buyer)
    if not TRADES_NEED_APPROVAL.of(world):
        close(draft, listing, "SOLD", ListingSold)
        return Answer(201, draft.view(TradeView, _deliver(draft, _begin(draft, listing, buyer))))
    announce_listing(draft, ListingHeld, draft.update(listing, status="PENDING"))
    trade = _begin(draft, listing, buyer)
    announce_trade(draft, TradeRequested, trade)
    return Answer(202, draft.view(TradeView, trade))


@command("POST", "/marketplace/trades/{trade_id}/approve", recalls=lambda request: [request.trade_id])
def approve_trade(draft: Draft, request: AtTrade) -> TradeView:
    """Completes a pending purchase, even if the buyer's bag has filled since. Doing it twice is harmless."""
    trade = _to_end(draft, request, "COMPLETED")
    if trade.status == "PENDING":
        close(draft, draft.world.follow(Listing, trade.listing_id), "SOLD", ListingSold)
        trade = _deliver(draft, trade)
    return draft.view(TradeView, trade)


@command("POST", "/marketplace/trades/{trade_id}/reject", recalls=lambda request: [request.trade_id])
def reject_trade(draft: Draft, request: AtTrade) -> TradeView:
    """Fails a pending purchase, frees its price and reopens the listing. Doing it twice is harmless."""
    trade = _to_end(draft, request, "FAILED")
    return draft.view(TradeView, _fail(draft, trade, "rejected") if trade.status == "PENDING" else trade)


def _require_room(draft: Draft, item: Item, buyer: Character) -> None:
    bag = bag_of(buyer.id)
    if room_in_stacks(draft, item, bag, item.quantity) < item.quantity:
        find_room(draft, item, bag)


def _to_end(draft: Draft, request: AtTrade, ending: TradeStatus) -> Trade:
    trade = draft.need(Trade, request.trade_id)
    if trade.status not in ("PENDING", ending):
        raise Conflict("trade_closed", f"The trade has already {trade.status.lower()}.", status=trade.status)
    return trade


def _begin(draft: Draft, listing: Listing, buyer: Character) -> Trade:
    change_funds(draft, buyer, money=-listing.price)
    return draft.create(
        Trade,
        listing_id=listing.id,
        buyer_id=buyer.id,
        buyer_name=name_of(draft.world, buyer),
        seller_id=listing.seller_id,
        seller_name=name_of(draft.world, draft.world.follow(Character, listing.seller_id)),
        item_id=listing.item.id,
        item_key=listing.item.item_key,
        item_name=listing.item.name,
        quantity=listing.item.quantity,
        price=listing.price,
        expires_at=draft.now + APPROVAL_TIME,
    )


def _deliver(draft: Draft, trade: Trade) -> Trade:
    world = draft.world
    move(draft, world.follow(Item, trade.item_id), bag_of(trade.buyer_id), out_of_escrow=True, overflow=True)
    change_funds(draft, world.follow(Character, trade.seller_id), money=trade.price)
    trade = draft.update(trade, status="COMPLETED", expires_at=None, closed_at=draft.now)
    announce_trade(draft, TradeCompleted, trade)
    return trade


def _fail(draft: Draft, trade: Trade, reason: Failure) -> Trade:
    world = draft.world
    announce_listing(
        draft, ListingReopened, draft.update(world.follow(Listing, trade.listing_id), status="ACTIVE")
    )
    change_funds(draft, world.follow(Character, trade.buyer_id), money=trade.price)
    trade = draft.update(trade, status="FAILED", reason=reason, expires_at=None, closed_at=draft.now)
    announce_trade(draft, TradeFailed, trade)
    return trade


@hook
def time_out_trade(draft: Draft, trade: Trade) -> None:
    _fail(draft, trade, "timeout")


@hook
def a_trade_brought_back_waits_anew(draft: Draft, change: Change[Trade]) -> None:
    """Its old deadline may have passed, and would undo the rollback at once."""
    trade, deadline = change.after, draft.now + APPROVAL_TIME
    if draft.rewound_to and trade and trade.status == "PENDING" and trade.expires_at != deadline:
        draft.update(trade, expires_at=deadline)


@hook
def leave_the_market(draft: Draft, character: Character) -> None:
    world = draft.world
    for trade in sorted(world.lookup(AWAITED_BY, character.id), key=position):
        _fail(draft, trade, "buyer_deleted")
    for listing in sorted(world.lookup(LISTED_BY, character.id), key=position):
        for trade in list(world.lookup(PENDING_FOR, listing.id)):
            _fail(draft, trade, "seller_deleted")
        withdraw(draft, world.follow(Listing, listing.id))
