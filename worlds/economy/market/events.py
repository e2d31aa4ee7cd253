"""What happens on the market. Everyone hears of a listing; only its parties and GMs hear of a trade."""

from typing import Literal

from msgspec import structs

from worlds.core.draft import Draft
from worlds.core.events import Event, event
from worlds.core.projection import Witness
from worlds.economy.listings import Failure, Listing, ListingView, Trade
from worlds.economy.reasons import LedgerEvent, Reason


class ListingEvent(LedgerEvent, frozen=True):
    listing_id: str
    seller_id: str
    seller_name: str
    item_name: str
    quantity: int
    price: int

    def shown_to(self, witness: Witness) -> Event:
        return self

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        return Reason("trade_listing", self.listing_id)


@event("listing.created")
class ListingCreated(ListingEvent, frozen=True):
    """Something was put up for sale."""


@event("listing.cancelled")
class ListingCancelled(ListingEvent, frozen=True):
    """The seller took a listing back."""

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        return Reason("trade_delisting", self.listing_id)


@event("listing.held")
class ListingHeld(ListingEvent, frozen=True):
    """A purchase of the listing awaits the GM."""


@event("listing.reopened")
class ListingReopened(ListingEvent, frozen=True):
    """A purchase fell through, and the listing can be bought again."""


@event("listing.sold")
class ListingSold(ListingEvent, frozen=True):
    """The listing was bought."""


class TradeEvent(LedgerEvent, frozen=True):
    trade_id: str
    listing_id: str
    buyer_id: str
    buyer_name: str
    seller_id: str
    seller_name: str
    item_name: str
    quantity: int
    price: int
    reason: Failure | None
    role: Literal["buyer", "seller"] | None = None

    def addressed_to(self, witness: Witness) -> bool:
        return witness.saw_after(self.trade_id)

    def shown_to(self, witness: Witness) -> Event | None:
        if witness.sight.controls(self.buyer_id):
            return structs.replace(self, role="buyer")
        if witness.sight.controls(self.seller_id):
            return structs.replace(self, role="seller")
        return self if witness.sight.sees_all else None

    def reason_for(self, character_id: str, quantity_change: int) -> Reason:
        return Reason("trade_purchase" if character_id == self.buyer_id else "trade_sale", self.trade_id)


@event("trade.requested")
class TradeRequested(TradeEvent, frozen=True):
    """A purchase awaits the GM, and its price is held. `role` is the viewer's part in it."""


@event("trade.completed")
class TradeCompleted(TradeEvent, frozen=True):
    """Money and item changed hands. `role` is the viewer's part in it."""


@event("trade.failed")
class TradeFailed(TradeEvent, frozen=True):
    """A purchase fell through for `reason`, and its price is the buyer's again."""


def announce_listing(draft: Draft, happened: type[ListingEvent], listing: Listing) -> ListingView:
    view = draft.view(ListingView, listing)
    draft.emit(happened(view.id, view.seller_id, view.seller_name, view.item.name, view.quantity, view.price))
    return view


def announce_trade(draft: Draft, happened: type[TradeEvent], trade: Trade) -> None:
    parties = (trade.buyer_id, trade.buyer_name, trade.seller_id, trade.seller_name)
    terms = (trade.item_name, trade.quantity, trade.price)
    draft.emit(happened(trade.id, trade.listing_id, *parties, *terms, trade.reason))
