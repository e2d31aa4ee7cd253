"""No amount is negative, and escrow holds exactly what is reserved or listed."""

from collections import Counter
from collections.abc import Iterator, Mapping

from worlds.core.entities import Entity
from worlds.core.hooks import invariant
from worlds.core.state import World
from worlds.economy.crafting import RESERVATION, Reservation, reservation_id
from worlds.economy.listings import LISTING, TRADE, Listing
from worlds.table.entities.characters import SHEET, Character
from worlds.table.entities.holders import escrow
from worlds.table.entities.items import ITEM, Item, held_by
from worlds.table.entities.shops import WARE, Shop


@invariant
def nothing_is_negative(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for sheet in state.all(SHEET):
        if min(sheet.purse, sheet.stamps) < 0:
            yield f"sheet {sheet.id} has less than no money or stamps"
    for listing in state.all(LISTING):
        if listing.price < 0:
            yield f"listing {listing.id} has a negative price"


@invariant
def escrow_holds_what_is_reserved_or_listed(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    unclaimed = {item.id: item for item in state.all(ITEM) if item.holder.type == "escrow"}
    for listing in state.all(LISTING):
        item = unclaimed.pop(listing.item.id, None)
        if item is None or (item.holder, item.quantity) != (
            escrow(listing.seller_id, "trade"),
            listing.item.quantity,
        ):
            yield f"listing {listing.id} is open, but its item is not in its seller's escrow"
    for reservation in state.all(RESERVATION):
        if not _is_backed(reservation, [unclaimed.pop(item_id, None) for item_id in reservation.item_ids]):
            yield f"reservation {reservation.id} is active, but its items are not in escrow"
    for ware in state.all(WARE):
        if ware.item_id and (shop := state.find(Shop, ware.shop_id)):
            item = unclaimed.pop(ware.item_id, None)
            kept = escrow(shop.character_id, "trade"), ware.in_stock, ware.item_key
            if item is None or (item.holder, item.quantity, item.item_key) != kept:
                yield f"ware {ware.id} is a special thing, but that is not in its keeper's escrow"
    for item_id in unclaimed:
        yield f"item {item_id} is in escrow, but is neither reserved nor listed"
    for item in state.all(ITEM):
        if (item.holder.section is not None) != (item.holder.type == "escrow"):
            yield f"item {item.id} has a holder whose type and section disagree"
        elif item.holder.type == "escrow" and held_by(state, item.id):
            yield f"container {item.id} is in escrow, but is not empty"
    for entity in entities.values():
        if isinstance(entity, Reservation) and entity.id != reservation_id(
            entity.character_id, entity.operation_id
        ):
            yield f"reservation {entity.id} has an id that does not follow from its operation_id"


def _is_backed(reservation: Reservation, items: list[Item | None]) -> bool:
    owed: Counter[tuple[str | None, ...]] = Counter()
    for lot in reservation.reserved_items:
        owed[lot.item_key, lot.collection, lot.quality_level] += lot.quantity
    for item in items:
        if item is None or item.holder != escrow(reservation.character_id, "factory"):
            return False
        owed[item.item_key, item.collection, item.quality_level] -= item.quantity
    return bool(items) and not any(owed.values())


@invariant
def held_money_has_a_purchase(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    waiting = {listing.id for listing in state.all(LISTING) if listing.status == "PENDING"}
    for trade in state.all(TRADE):
        listing = state.find(Listing, trade.listing_id) if trade.listing_id in waiting else None
        waiting.discard(trade.listing_id)
        terms = (trade.seller_id, trade.item_id, trade.price)
        if listing is None or terms != (listing.seller_id, listing.item.id, listing.price):
            yield f"trade {trade.id} is pending, but no listing is held for it on those terms"
        if state.find(Character, trade.buyer_id) is None or trade.buyer_id == trade.seller_id:
            yield f"trade {trade.id} holds money, but has no buyer to give it back to"
        if trade.expires_at is None:
            yield f"trade {trade.id} is pending, but never times out"
    for listing_id in sorted(waiting):
        yield f"listing {listing_id} is held, but no purchase of it is pending"
