"""Putting things up for sale, finding them, and taking them back."""

from collections.abc import Iterable
from typing import Annotated

from msgspec import Meta

from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Forbidden
from worlds.core.hooks import hook
from worlds.core.inputs import Id, Input, Money, Quantity
from worlds.core.operations import Who, command, query
from worlds.core.pacing import paced
from worlds.core.paging import Page, WorldPaging
from worlds.core.reader import Reader
from worlds.core.search import Texts, page_found
from worlds.core.sight import Sight
from worlds.core.state import State
from worlds.economy.inventory.carrying import Handling, carried, require_empty, require_not_a_heap
from worlds.economy.inventory.goods import bag_of
from worlds.economy.listings import LISTING, Listing, ListingView, Ware
from worlds.economy.market.events import ListingCancelled, ListingCreated, ListingEvent, announce_listing
from worlds.table.entities.characters import Character, name_of
from worlds.table.entities.holders import escrow
from worlds.table.entities.items import Item
from worlds.table.items.moving import move
from worlds.table.locks import require_unlocked


class NewListing(Handling, kw_only=True):
    world_id: Id
    price: Money
    quantity: Quantity | None = None


class AtListing(Input, kw_only=True):
    listing_id: Id


class ListingSearch(WorldPaging, kw_only=True):
    min_price: Money | None = None
    max_price: Money | None = None
    q: Annotated[str, Meta(max_length=200)] = ""


@command(
    "POST", "/worlds/{world_id}/marketplace/listings", who=Who.MEMBER, scopes=("npc_control",), status=201
)
def create_listing(draft: Draft, request: NewListing) -> ListingView:
    """Puts something that a character carries up for sale, at one price for the lot."""
    item, seller = carried(draft, request)
    require_not_a_heap(item)
    require_empty(draft, item)
    by = None if draft.authoring else seller
    item = move(draft, item, escrow(seller.id, "trade"), quantity=request.quantity, by=by).item
    listing = draft.create(
        Listing,
        seller_id=seller.id,
        seller_name=name_of(draft.world, seller),
        item=Ware(**{name: getattr(item, name) for name in Ware.__struct_fields__}),
        price=request.price,
    )
    return announce_listing(draft, ListingCreated, listing)


@query("/worlds/{world_id}/marketplace/listings", who=Who.MEMBER, scopes=("read",))
def list_listings(reader: Reader, request: ListingSearch) -> Page[ListingView]:
    """The active listings. `q` finds them by item name, type, description and seller, the best first."""

    def texts(listing: Listing) -> Texts:
        item = listing.item
        return item.name, item.type, item.description, reader.view(ListingView, listing).seller_name

    def if_wanted(listing: Listing) -> ListingView | None:
        too_dear = request.max_price is not None and listing.price > request.max_price
        if too_dear or listing.price < (request.min_price or 0):
            return None
        return reader.view(ListingView, listing)

    active = (listing for listing in paced(reader.world.all(LISTING)) if listing.status == "ACTIVE")
    return page_found(active, request.q, texts, request, if_wanted)


@command(
    "DELETE",
    "/marketplace/listings/{listing_id}",
    who=Who.MEMBER,
    scopes=("npc_control",),
    recalls=lambda request: [request.listing_id],
)
def cancel_listing(draft: Draft, request: AtListing) -> ListingView:
    """Takes a listing back, even into a full bag. Doing it twice is harmless."""
    listing = draft.need(Listing, request.listing_id)
    if not (draft.authoring or listing.seller_id in draft.sight.character_ids):
        raise Forbidden("Only its seller may cancel a listing.")
    require_unlocked(draft, listing.seller_id)
    if listing.status == "PENDING":
        raise Conflict("trade_in_progress", f"A purchase of {listing.item.name} awaits the GM.")
    if listing.status == "SOLD":
        raise Conflict("listing_unavailable", "That is already sold.", status=listing.status)
    return withdraw(draft, listing) if listing.is_open else draft.view(ListingView, listing)


def withdraw(draft: Draft, listing: Listing) -> ListingView:
    item = draft.world.follow(Item, listing.item.id)
    move(draft, item, bag_of(listing.seller_id), out_of_escrow=True, overflow=True)
    return close(draft, listing, "CANCELLED", ListingCancelled)


def close(draft: Draft, listing: Listing, status: str, happened: type[ListingEvent]) -> ListingView:
    name = name_of(draft.world, draft.world.follow(Character, listing.seller_id))
    closed = draft.update(listing, status=status, seller_name=name, closed_at=draft.now)
    return announce_listing(draft, happened, closed)


@hook
def listed_items(state: State, sight: Sight) -> Iterable[Item]:
    return [state.follow(Item, listing.item.id) for listing in state.all(LISTING)]
