"""What one shop charges and pays one customer. Prices are exact, and of one unit, until a line is rounded."""

from fractions import Fraction
from functools import cached_property
from graphlib import TopologicalSorter
from math import ceil, floor

from worlds.core.pacing import paced, spend
from worlds.core.state import State
from worlds.economy.catalogue.checks import need_definition
from worlds.table.entities.items import Item
from worlds.table.entities.shops import Shop, ShopWare, wares_of
from worlds.table.items.worth import defined_price

VariantKey = tuple[str, str | None, str | None]
NOTHING = Fraction(0)


def variant_of(thing: ShopWare | Item) -> VariantKey:
    assert thing.item_key is not None
    return thing.item_key, thing.collection, thing.quality_level


class Prices:
    """No purchases and sales at these prices leave the customer with more money and the same goods.

    For that, the shop pays no more for a thing than the least that it asks for one, and no more for all
    that comes in a pack than it asks for the pack. Hidden lines count for nothing, so no price betrays one.
    """

    def __init__(self, state: State, shop: Shop, customer_id: str | None) -> None:
        self._state = state
        self._shop = shop
        self._after_discount = Fraction(100 - shop.discounts.get(customer_id or "", 0), 100)
        self._goods = [ware for ware in wares_of(state, shop) if not (ware.hidden or ware.service)]
        self._stocked = {ware.item_key for ware in self._goods}
        self._bids: dict[VariantKey, Fraction] = {}
        self._lines: dict[VariantKey, list[ShopWare]] = {}
        for ware in self._goods:
            if ware.source == "line":
                self._lines.setdefault(variant_of(ware), []).append(ware)

    def charge(self, ware: ShopWare, quantity: int) -> int | None:
        """Rounded up, and at least one coin unless the price itself is 0. None for what has no price."""
        asked = self._asked(ware)
        if asked is None:
            return None
        line = self._pricing_line(ware)
        definition = need_definition(self._state, ware.item_key)
        listed = definition.price if line.price is None else line.price
        return max(ceil(asked * quantity), 1 if listed else 0)

    def payment(self, item: Item, quantity: int) -> int | None:
        """Rounded down. None for what the shop does not buy. A disguised item has no key, and so no price."""
        buys = self._shop.buys
        if item.item_key is None or buys == "nothing" or self._worth(item.item_key) is None:
            return None
        if buys == "stocked" and item.item_key not in self._stocked:
            return None
        if (variant := variant_of(item)) not in self._bids:
            self._bids[variant] = self._bid(variant)
        return floor(self._bids[variant] * self._shares.get(item.item_key, 1) * quantity)

    def _is_pack(self, item_key: str) -> bool:
        return bool(need_definition(self._state, item_key).contents)

    def _worth(self, item_key: str) -> Fraction | None:
        """The catalogue's price of a thing by itself: for a pack, what its contents leave of that."""
        definition = need_definition(self._state, item_key)
        price = defined_price(definition)
        if price is None:
            return None
        spend(len(definition.contents))
        for line in definition.contents:
            price -= (defined_price(need_definition(self._state, line.item_key)) or 0) * line.quantity
        return max(price, NOTHING)

    def _pricing_line(self, ware: ShopWare) -> ShopWare:
        """What came from a table or a customer costs what the first line for it asks, if there is one."""
        if ware.source == "line" or (ware.item_id and self._is_pack(ware.item_key)):
            return ware
        return self._lines.get(variant_of(ware), [ware])[0]

    def _marked_up(self, price: Fraction) -> Fraction:
        return price * Fraction(self._shop.sell_percent, 100) * self._after_discount

    def _asked(self, ware: ShopWare) -> Fraction | None:
        definition, line = need_definition(self._state, ware.item_key), self._pricing_line(ware)
        if line.price is not None:
            return Fraction(line.price, definition.bundle) * self._after_discount
        price = self._worth(ware.item_key) if ware.item_id else defined_price(definition)
        return None if price is None else self._marked_up(price)

    def _bid(self, variant: VariantKey) -> Fraction:
        """What the shop would pay if it sold no packs."""
        worth = self._worth(variant[0]) or NOTHING
        lines = () if self._is_pack(variant[0]) else self._lines.get(variant, ())
        asked = [price for line in lines if (price := self._asked(line)) is not None]
        return min(worth * Fraction(self._shop.buy_percent, 100), *(asked or [self._marked_up(worth)]))

    @cached_property
    def _shares(self) -> dict[str, Fraction]:
        """By key, the part of its bid that is paid, so that no pack on sale is cheaper than its parts."""
        packs = [ware for ware in self._goods if ware.item_id is None and self._is_pack(ware.item_key)]
        packed: dict[str, list[tuple[str, int]]] = {}
        waiting = [ware.item_key for ware in packs]
        while waiting:
            if (key := waiting.pop()) not in packed:
                contents = need_definition(self._state, key).contents
                spend(1 + len(contents))
                packed[key] = [(line.item_key, line.quantity) for line in contents]
                waiting += [line.item_key for line in contents]
        graph = {key: [inner for inner, _ in lines] for key, lines in packed.items()}
        inner_first = list(TopologicalSorter(graph).static_order())
        fetches: dict[str, Fraction] = {}
        for key in inner_first:
            spend(1 + len(packed[key]))
            parts = sum(fetches[inner] * quantity for inner, quantity in packed[key])
            fetches[key] = self._bid((key, None, None)) + parts
        shares = dict.fromkeys(packed, Fraction(1))
        for ware in paced(packs):
            if (asked := self._asked(ware)) is not None and asked < fetches[ware.item_key]:
                shares[ware.item_key] = min(shares[ware.item_key], asked / fetches[ware.item_key])
        for key in reversed(inner_first):
            spend(1 + len(graph[key]))
            for inner in graph[key]:
                shares[inner] = min(shares[inner], shares[key])
        return shares
