"""A customer who trades at random, and as cleverly as they can, never gets money for nothing."""

from collections import Counter

import pytest

from tests.support.play.game import Game, person
from worlds.economy.shops import prices
from worlds.table.entities.items import ITEM, held_by

SEEDS = range(60)
STEPS = 25
LOOSE, PACKS = ("a", "b", "c"), ("kit", "crate")


class Customer:
    """Alone with a shop whose catalogue, lines and terms are drawn from a seed."""

    def __init__(self, seed):
        game = self.game = Game(seed)
        pick, gm = game.pick, game.gm
        self.player = person("mira")
        game.join(self.player)
        place = game.do(gm, "create_place", name="Market")["id"]
        ids = []
        for role in ({"type": "NPC"}, {"type": "PC", "user_id": self.player.id}):
            sheet = game.do(gm, "create_sheet", name="Someone", purse=10**9, bag_slots=5000)
            ids.append(
                game.do(gm, "create_character", sheet_id=sheet["id"], current_place_id=place, **role)["id"]
            )
        self.keeper, self.id, self.sheet_id = *ids, sheet["id"]
        for key in LOOSE:
            fields = {
                "price": pick([0, 1, 7, 99, 1000]),
                "bundle": pick([1, 1, 3, 20]),
                "max_stack_size": 500,
            }
            game.do(gm, "create_item_definition", item_key=key, display_name=key, **fields)
        for key, inner in zip(PACKS, (LOOSE, (*LOOSE, "kit")), strict=True):
            contents = [{"item_key": each, "quantity": pick([1, 2])} for each in game.chance.sample(inner, 2)]
            fields = {"price": pick([None, 1, 50, 5000]), "bundle": pick([1, 1, 2]), "contents": contents}
            game.do(gm, "create_item_definition", item_key=key, display_name=key, **fields)
        table = game.do(gm, "create_loot_table", name="Finds", rows=[{"item_key": pick(LOOSE + PACKS)}])
        lines = [
            {
                "item_key": pick(LOOSE + PACKS),
                "quantity": pick([None, None, 2, 40]),
                "price": pick([None, None, None, 0, 3, 4000]),
                "service": game.maybe(0.1),
                "hidden": game.maybe(0.1),
            }
            for _ in range(6)
        ]
        game.do(
            gm,
            "put_shop",
            character_id=self.keeper,
            lines=lines,
            sell_percent=pick([0, 33, 100, 100, 250]),
            buy_percent=pick([50, 99, 100, 400]),
            discounts={self.id: pick([0, 0, 17, 60, 100])},
            restock={"every_days": 1, "loot_table_id": table["id"]},
        )
        game.do(gm, "restock_shop", character_id=self.keeper)
        start = [{"item_key": key, "quantity": 30 if key in LOOSE else 1} for key in LOOSE + PACKS]
        game.do(gm, "grant", to=self.bag, items=start)
        self.moments = []
        self.note()

    @property
    def bag(self):
        return {"type": "character_bag", "id": self.id}

    def things(self):
        return [item for item in self.game.world.all(ITEM) if item.holder.type != "escrow"]

    def note(self):
        """No earlier moment may have had less money and no more of anything."""
        goods, money = Counter(), self.game.world.get(self.sheet_id).purse
        for item in self.things():
            goods[item.item_key] += item.quantity
        for earlier_goods, earlier_money in self.moments:
            assert not (money > earlier_money and goods >= earlier_goods), "money came from nothing"
        self.moments.append((goods, money))
        return goods

    def deal(self, **cart):
        self.game.run(self.player, "make_deal", character_id=self.keeper, **cart)
        return self.note()

    def some_purchase(self):
        ware = self.game.any("ware")
        quantity = self.game.pick([1, 2] if ware.item_key in PACKS else [1, 1, 2, 7, 21])
        return [{"ware_id": ware.id, "quantity": min(quantity, ware.in_stock or quantity)}]

    def sell_down_to(self, goods):
        """Contents first, so that each container is empty when its turn comes."""
        surplus = self.moments[-1][0] - goods
        for _ in range(3):
            for item in self.things():
                if surplus[item.item_key] > 0 and not held_by(self.game.world, item.id):
                    quantity = min(item.quantity, surplus[item.item_key])
                    surplus = self.deal(sell=[{"item_id": item.id, "quantity": quantity}]) - goods

    def step(self):
        game, choice = self.game, self.game.chance.random()
        had, item = self.moments[-1][0], game.pick(self.things())
        sale = [{"item_id": item.id, "quantity": game.chance.randint(1, item.quantity)}]
        if choice < 0.5:
            # Rounding would favour many small purchases and one large sale, if it favoured anything.
            purchase = self.some_purchase()
            for _ in range(game.pick([1, 3])):
                self.deal(buy=purchase)
            self.sell_down_to(had)
        elif choice < 0.65:
            self.deal(buy=self.some_purchase(), sell=sale)
        elif choice < 0.85:
            self.deal(sell=sale)
            for ware in game.all("ware"):
                if ware.item_key == item.item_key and ware.source == "customer":
                    self.deal(buy=[{"ware_id": ware.id, "quantity": ware.in_stock}])
        else:
            game.do(self.player, "update_item", item_id=item.id, name=game.pick(["Heirloom", item.item_key]))


def trade_through(seeds):
    for seed in seeds:
        customer = Customer(seed)
        try:
            for _ in range(STEPS):
                if customer.things():
                    customer.step()
        except AssertionError as failure:
            failure.add_note(f"The seed is {seed}")
            raise
        yield len({money for _, money in customer.moments})


def test_no_purchases_and_sales_leave_more_money_and_the_same_goods():
    assert sum(trade_through(SEEDS)) > 10 * len(SEEDS), "too few deals went through to show anything"


@pytest.mark.parametrize(
    ("owner", "name", "flawed"),
    [
        (prices.Prices, "_shares", {}),
        (
            prices.Prices,
            "_bid",
            lambda self, variant: self._marked_up(self._worth(variant[0]) or 0),
        ),
        (prices, "ceil", prices.floor),
    ],
    ids=["a pack's parts", "a line's price", "rounding"],
)
def test_the_search_finds_each_kind_of_flaw(monkeypatch, owner, name, flawed):
    monkeypatch.setattr(owner, name, flawed)
    with pytest.raises(AssertionError, match="money came from nothing"):
        list(trade_through(SEEDS))
