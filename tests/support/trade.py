"""A table with a shopkeeper and shorthands for deals and offers, and the races that must have one winner."""

from functools import partial

from tests.support.economy import path_of
from tests.support.loot import Dungeon
from tests.support.table import in_bag
from tests.support.waiting import race

PRICED = {
    "bolt": {"price": 100, "bundle": 20, "max_stack_size": 50, "category": "ammunition"},
    "rope": {"price": 100, "category": "tool"},
    "dagger": {"price": 205, "category": "weapon"},
}


def line(item_key, quantity=None, **fields):
    return {"item_key": item_key, "quantity": quantity, **fields}


def portions(items):
    """Each is an item, or an item and a quantity."""
    pairs = (each if isinstance(each, tuple) else (each, None) for each in items)
    return [{"item_id": item["id"], "quantity": quantity} for item, quantity in pairs]


class Bazaar(Dungeon):
    """Odo stands in the Tavern with 150 in his purse, and keeps a shop once `stock` is called."""

    def __init__(self, server):
        super().__init__(server)
        for key, fields in PRICED.items():
            self.define(key, **fields)
        self.odo = self.add_character("Odo", purse=150)
        self.shop = f"{path_of(self.odo)}/shop"

    def stock(self, *lines, error=None, **terms):
        return self.gm.put(self.shop, {"lines": lines, **terms}, error=error)

    def wares(self, user=None):
        return {ware["name"]: ware for ware in (user or self.gm).get(self.shop)["wares"]}

    def left(self, user=None):
        return {name: ware["quantity"] for name, ware in self.wares(user).items()}

    def cart(self, buy=(), sell=(), **fields):
        """`buy` has quantities by name."""
        wares = self.wares()
        wanted = [{"ware_id": wares[name]["id"], "quantity": count} for name, count in dict(buy).items()]
        return {"buy": wanted, "sell": portions(sell), **fields}

    def deal(self, user, buy=(), sell=(), error=None, status=None, **fields):
        return user.post(f"{self.shop}/deals", self.cart(buy, sell, **fields), error=error, status=status)

    def give(self, player, key, quantity=1):
        return self.grant(in_bag(player), **{key: quantity})[0]

    def offer(self, user, to, *items, error=None, **fields):
        body = {"to_character_id": in_bag(to)["id"], "items": portions(items), **fields}
        return user.post(f"{self.path}/offers", body, error=error)

    def answer(self, user, offer, *items, error=None, **fields):
        return user.put(f"/offers/{offer['id']}/side", {"items": portions(items), **fields}, error=error)

    def accept(self, user, offer, **expected):
        return user.post(f"/offers/{offer['id']}/accept", {"revision": offer["revision"]}, **expected)

    def fate(self, offer):
        now = self.gm.get(f"/offers/{offer['id']}")
        return now["reason"] or now["status"]


def _errors(*requests):
    """Of requests sent at the same moment, each as a caller, a method, a path and a body."""
    answers = race(*(partial(user.request, *rest) for user, *rest in requests))
    return [None if answer.is_success else answer.json()["error"] for answer in answers]


def _acceptance(user, offer):
    return user, "POST", f"/offers/{offer['id']}/accept", {"revision": 1}


def the_last_sword(bazaar, node):
    mira, tobin = bazaar.mira, bazaar.tobin
    bazaar.stock(line("dagger", 1, price=10))
    for sold in range(1, 5):
        request = "POST", f"{bazaar.shop}/deals", bazaar.cart({"Dagger": 1})
        assert set(_errors((mira, *request), (tobin.on(node), *request))) == {None, "insufficient_quantity"}
        assert sum(bazaar.has(player).get("dagger", 0) for player in (mira, tobin)) == sold
        assert bazaar.money(mira)[0] + bazaar.money(tobin)[0] == 2000 - 10 * sold
        bazaar.gm.post(f"{bazaar.shop}/restock", {})


def an_acceptance_against_an_edit(bazaar, node):
    mira, tobin = bazaar.mira, bazaar.tobin
    for _ in range(4):
        dagger, purse = bazaar.give(mira, "dagger"), bazaar.money(tobin)[0]
        offer = bazaar.offer(mira, tobin, dagger, ask_money=50)
        errors = _errors(_acceptance(tobin.on(node), offer), (mira, "PUT", f"/offers/{offer['id']}/side", {}))
        assert errors in ([None, "offer_closed"], ["offer_changed", None])
        owner, paid = (mira, 0) if errors[0] else (tobin, 50)
        assert (bazaar.holder_of(dagger)["id"], bazaar.money(tobin)[0]) == (owner.character_id, purse - paid)


def one_item_in_two_offers(bazaar, node):
    buyers = bazaar.tobin.on(node), bazaar.add_player("Wren")
    for sold in range(1, 5):
        dagger = bazaar.give(bazaar.mira, "dagger")
        offers = [bazaar.offer(bazaar.mira, buyer, dagger, ask_money=50) for buyer in buyers]
        errors = _errors(*map(_acceptance, buyers, offers))
        assert set(errors) == {None, "offer_closed"}
        assert bazaar.holder_of(dagger)["id"] == buyers[errors.index(None)].character_id
        assert bazaar.money(bazaar.mira)[0] == 1000 + 50 * sold


RACES = (the_last_sword, an_acceptance_against_an_edit, one_item_in_two_offers)
