"""Money and the market."""

from typing import Annotated

from msgspec import Meta

from server.mcp.naming import choose
from server.mcp.toolbox import AsNpc, Json, named, run, tool
from server.mcp.tools.handling import OnSome
from server.mcp.viewers import Npc, listing_label, person_label
from worlds.core.draft import Draft
from worlds.core.inputs import Money, Name
from worlds.economy.listings import ListingView


class Paying(AsNpc, kw_only=True):
    to: Name
    amount: Money


class Selling(OnSome, kw_only=True):
    price: Money


class OnListing(AsNpc, kw_only=True):
    item: Annotated[Name, named("One of `for_sale`")]


class Buying(OnListing, kw_only=True):
    max_price: Annotated[Money, Meta(description="Buy only at this price or less.")] | None = None


@tool("npc_control")
def pay(draft: Draft, request: Paying) -> Json:
    """Pays someone in your place from your purse."""
    npc = Npc.asked_for(draft, request)
    payee = npc.person(request.to)
    paid = run(draft, "pay", character_id=npc.id, to_character_id=payee.id, amount=request.amount)
    return {
        "seq": paid.seq,
        "to": person_label(payee),
        "amount": paid.amount,
        "purse": paid.wallet.balance,
    }


@tool("npc_control")
def sell(draft: Draft, request: Selling) -> Json:
    """Offers something that you carry on the world's market, at one price for the lot. Anyone may buy it."""
    npc = Npc.asked_for(draft, request)
    item = npc.item(request.item, npc.carries)
    made = run(draft, "create_listing", item_id=item.id, price=request.price, quantity=request.quantity)
    return {"seq": draft.world.seq, "listing": listing_label(npc.view(ListingView, made.id))}


@tool("npc_control")
def withdraw(draft: Draft, request: OnListing) -> Json:
    """Takes something of yours off the market, back into your bag."""
    npc = Npc.asked_for(draft, request)
    listing = _listing(npc, request.item, [each for each in npc.for_sale() if each.seller_id == npc.id])
    status = run(draft, "cancel_listing", listing_id=listing.id).status
    return {"seq": draft.world.seq, "status": status, "listing": listing_label(listing)}


@tool("npc_control")
def buy(draft: Draft, request: Buying) -> Json:
    """Buys a lot on the market, into your bag. The status is PENDING where the GM must approve it."""
    npc = Npc.asked_for(draft, request)
    offers = [each for each in npc.for_sale() if request.max_price is None or each.price <= request.max_price]
    listing = _listing(npc, request.item, offers)
    trade = run(draft, "buy", listing_id=listing.id, actor_id=npc.id)
    purse = npc.sheet().purse
    return {
        "seq": draft.world.seq,
        "status": trade.status,
        "listing": listing_label(listing),
        "purse": purse,
    }


def _listing(npc: Npc, wanted: str, offers: list[ListingView]) -> ListingView:
    wanted = next((each.id for each in offers if each.item.id == wanted), wanted)
    return choose("item", wanted, offers, listing_label, lambda each: each.seller_id != npc.id)
