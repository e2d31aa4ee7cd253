"""Shops, their wares and offers are as the rules leave them."""

from collections.abc import Iterator, Mapping

from worlds.core.entities import Entity
from worlds.core.errors import Invalid
from worlds.core.hooks import invariant
from worlds.core.state import World
from worlds.economy.offers.entities import Offer, OfferSide
from worlds.economy.shops.keeping import MOST_PERCENT
from worlds.table.dates import normal_date
from worlds.table.entities.characters import Character
from worlds.table.entities.definitions import find_definition
from worlds.table.entities.items import Item
from worlds.table.entities.loot_tables import LootTable
from worlds.table.entities.shops import KEPT_BY, SHOP, WARE, Shop


@invariant
def every_shop_has_a_keeper_and_sound_terms(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for shop in state.all(SHOP):
        keeper, restock = state.find(Character, shop.character_id), shop.restock
        if keeper is None or keeper.type != "NPC" or len(state.lookup(KEPT_BY, keeper.id)) > 1:
            yield f"shop {shop.id} is not the only shop of an NPC"
        if not all(0 <= percent <= MOST_PERCENT for percent in (shop.sell_percent, shop.buy_percent)):
            yield f"shop {shop.id} has a percent out of range"
        if not all(state.find(Character, key) and 0 < off <= 100 for key, off in shop.discounts.items()):
            yield f"shop {shop.id} has a discount out of range, or for nobody"
        if not 0 <= shop.max_discount <= 100 or any(
            not 0 <= usual < shop.discounts.get(key, 0) for key, usual in shop.haggled.items()
        ):
            yield f"shop {shop.id} has a max_discount out of range, or a haggled discount that is none"
        if restock and restock.every_days < 1:
            yield f"shop {shop.id} restocks every {restock.every_days} days"
        if restock and restock.loot_table_id and state.find(LootTable, restock.loot_table_id) is None:
            yield f"shop {shop.id} restocks from a table that does not exist"
        try:
            normal_date(shop.restocked_on)
        except Invalid:
            yield f"shop {shop.id} was last restocked on no date"


@invariant
def every_ware_is_on_a_shelf(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for ware in state.all(WARE):
        if state.find(Shop, ware.shop_id) is None or find_definition(state, ware.item_key) is None:
            yield f"ware {ware.id} has no shop, or a key that the catalogue lacks"
        if min(ware.in_stock or 0, ware.full_stock or 0, ware.price or 0) < 0:
            yield f"ware {ware.id} has a negative stock or price"
        if ware.source == "line":
            sound = ware.item_id is None and (ware.in_stock is None) == (ware.full_stock is None)
        else:
            as_a_line = ware.hidden or ware.service or ware.price is not None or ware.full_stock is not None
            sound = ware.in_stock is not None and not (as_a_line or (ware.item_id and ware.source == "table"))
        if not sound:
            yield f"ware {ware.id} has fields that do not go with where it came from"


@invariant
def every_open_offer_could_be_met(state: World, entities: Mapping[str, Entity]) -> Iterator[str]:
    for offer in entities.values():
        if not isinstance(offer, Offer):
            continue
        parties = {side.character_id for side in offer.sides}
        if len(offer.sides) != 2 or len(parties) != 2 or not parties.issuperset(offer.acceptor_ids):
            yield f"offer {offer.id} is not between two characters"
        elif not offer.has_ended:
            agreed = len(set(offer.acceptor_ids))
            if agreed != len(offer.acceptor_ids) or (agreed == 2) != (offer.status == "pending"):
                yield f"offer {offer.id} is {offer.status}, which does not go with who has accepted it"
            if offer.expires_at is None:
                yield f"offer {offer.id} is open, but never times out"
            if not all(_stands(state, offer, side) for side in offer.sides):
                yield f"offer {offer.id} is open, but a party or an item is not there"


def _stands(state: World, offer: Offer, side: OfferSide) -> bool:
    party = state.find(Character, side.character_id)
    if party is None or party.current_place_id != offer.place_id or side.money < 0:
        return False
    ids = {each.item_id for each in side.items}
    for each in side.items:
        item, passed = state.find(Item, each.item_id), set()
        if item is None or item.money or not 0 < each.quantity <= item.quantity:
            return False
        while item.id not in passed and (container := state.find(Item, item.holder.id)):
            if container.id in ids:
                return False
            passed.add(item.id)
            item = container
        if item.holder.character_id != party.id or item.holder.type == "escrow":
            return False
    return len(ids) == len(side.items)
