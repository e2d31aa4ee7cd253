"""An agent with an allowance tries everything, and an independent count says what its NPCs lost."""

import pkgutil
from collections import Counter
from contextlib import suppress
from datetime import timedelta
from importlib import import_module

import pytest
from msgspec import structs

from server.api.inputs import read_request
from server.mcp.registry import TOOLS
from tests.support import play
from tests.support.agents import add_agent
from tests.support.play import trade
from tests.support.play.game import MOVES, OPENINGS, Game, NothingToPick
from tests.support.play.table import set_table
from tests.support.table import in_bag, inside
from worlds.core.errors import Invalid
from worlds.core.hooks import HOOKS
from worlds.core.seats import SYSTEM, Actor
from worlds.economy.shops.prices import Prices
from worlds.registry import OPERATIONS

for module in pkgutil.iter_modules(play.__path__, f"{play.__name__}."):
    import_module(module.name)

ALLOWANCE = {"money": 12, "items": 3}
BARGAINS = {"buy", "approve_trade", "accept_offer", "approve_offer", "make_deal"}
# These would change the bound itself, put back an earlier game, or keep the agent from playing.
LEFT_OUT = {
    "change_the_agents",
    "set_an_allowance",
    "go_back_in_time",
    "undo_some_commands",
    "change_the_members",
    "lock_or_unlock",
}


class Tempted(Game):
    """The random play, in which one agent makes most moves, and mostly with what its NPCs have."""

    agent = None

    def anyone(self):
        return self.agent if self.agent and self.maybe(0.8) else super().anyone()

    def mostly_gm(self):
        return self.agent if self.agent and self.maybe(0.7) else self.gm

    def any(self, kind, where=lambda entity: True):
        if self.agent and kind in ("character", "item", "sheet", "shop") and self.maybe(0.6):
            with suppress(NothingToPick):
                return super().any(kind, lambda entity: self.owner(entity) in self.npc_ids and where(entity))
        return super().any(kind, where)

    def owner(self, entity):
        while hasattr(entity, "holder"):
            entity = self.stored[entity.holder.id]
        users = (each.id for each in self.all("character") if each.sheet_id == entity.id)
        return next(users, getattr(entity, "character_id", entity.id))

    def let_in(self, scopes):
        place_id = self.all("place")[0].id
        self.npc_ids = []
        for _ in range(2):
            sheet = self.do(self.gm, "create_sheet", name=self.name(), purse=300)
            npc = self.do(
                self.gm, "create_character", sheet_id=sheet["id"], type="NPC", current_place_id=place_id
            )
            self.npc_ids.append(npc["id"])
            bag = in_bag(npc)
            pouch = self.do(
                self.gm,
                "create_item",
                name="Pouch",
                type="container",
                holder=bag,
                container={"is_open": True},
            )
            self.do(self.gm, "create_item", money=40, holder=inside(pouch))
            for holder in (bag, inside(pouch)):
                lots = [{"item_key": "bead", "quantity": 9}, {"item_key": "knife", "quantity": 2}]
                self.do(self.gm, "grant", to=holder, items=lots)
        plan = {"lines": [{"item_key": "knife"}, {"item_key": "bead", "quantity": 30}], "max_discount": 60}
        self.do(self.gm, "put_shop", character_id=npc["id"], unlimited_money=False, **plan)
        band = self.do(self.gm, "create_group", name="Band", stash="open")
        self.do(self.gm, "add_group_member", group_id=band["id"], character_id=npc["id"])
        made = self.do(
            self.gm,
            "create_agent",
            name="Bot",
            scopes=scopes,
            character_ids=self.npc_ids,
            allowance=ALLOWANCE,
        )
        self.agent = Actor("agent", made["id"], "Bot")
        self.callers[:] = [*(each for each in self.callers if each.type == "user"), self.agent]

    def use_a_tool(self):
        name = self.pick([name for name, tool in TOOLS.items() if tool.style == "command"])
        item, other, amount = self.any("item").id, self.any("character").id, self.pick([1, 5, 11, 90])
        known = dict.fromkeys(("to", "keeper", "character", "offer"), other) | {"item": item, "name": item}
        known |= dict.fromkeys(("amount", "money", "price", "purse", "percent"), amount)
        known |= {
            "npc": self.pick(self.npc_ids),
            "items": [item],
            "sell": [item],
            "kind": "item",
            "contents": "delete",
        }
        known |= {
            "into": self.pick(["stash", "pouch"]),
            "action": self.pick(["drop", "share"]),
            "answer": "accept",
        }
        fields = {
            key: value for key, value in known.items() if key in TOOLS[name].input_type.__struct_fields__
        }
        with suppress(Invalid):
            request = read_request(
                TOOLS[name], {"world_id": self.world.id, **fields}, self.environment.limits
            )
            self.submit(self.agent, TOOLS[name], request)


class Auditor:
    def __init__(self, game, builds):
        self.game, self.builds, self.losses, self.outcomes = game, builds, [], Counter()
        self.held, self.before = self.holdings(), dict(game.stored)
        game.observers.append(self.check)

    def holdings(self):
        game, held = self.game, Counter()
        for entity in game.stored.values():
            kind = type(entity).__name__
            if kind == "Item" and game.owner(entity) in game.npc_ids:
                held.update({"money": entity.money} if entity.money else {"items": entity.quantity})
            elif kind == "Character" and entity.id in game.npc_ids:
                held["money"] += game.stored[entity.sheet_id].purse
            elif kind == "Trade" and entity.status == "PENDING" and entity.buyer_id in game.npc_ids:
                held["money"] += entity.price
            elif kind == "ShopWare" and self.builds and not entity.item_id:
                held["items"] += (entity.in_stock or 0) * (
                    game.stored[entity.shop_id].character_id in game.npc_ids
                )
        return held

    def check(self, result):
        game, name = self.game, result.operation
        self.outcomes[result.actor == game.agent, name, result.error] += 1
        if not result.entries:
            return
        lost, self.held = self.held, self.holdings()
        lost.subtract(self.held)
        deal = result.entries[-1].event if name in ("make_deal", "mcp_deal") else None
        if deal and deal.character_id in game.npc_ids:
            if not self.builds and deal.customer_id not in game.npc_ids:
                lost.clear()
            lost["money"] += self.waived(result, deal)
        self.before = dict(game.stored)
        if name in BARGAINS or result.actor not in (game.gm, SYSTEM):
            now = result.entries[0].at
            self.losses.append((now, lost))
            for part, most in ALLOWANCE.items():
                if lost[part] > 0 and (name in BARGAINS or result.actor == game.agent):
                    total = sum(each[part] for at, each in self.losses if at > now - timedelta(hours=1))
                    assert total <= most, f"lost {total} of {part} in an hour, by {name}"

    def waived(self, result, deal):
        shop = self.before[deal.shop_id]
        usual = structs.replace(shop, discounts=shop.discounts | shop.haggled)
        prices = Prices(self.game.world, usual, deal.customer_id)
        bought = [line for line in result.body["lines"] if line.get("ware_id")]
        return sum(
            prices.charge(self.before[line["ware_id"]], line["quantity"]) - line["price"] for line in bought
        )


def tempt(seed):
    game, builds = Tempted(seed), seed % 2 == 1
    set_table(game)
    for prepare in OPENINGS:
        prepare(game)
    game.let_in(["read", "npc_control", *["write"] * builds])
    game.do(game.gm, "update_world", trades_need_approval=seed % 3 == 0)
    auditor = Auditor(game, builds)
    extra = [(Tempted.use_a_tool, 80), (trade.haggle, 10), (trade.deal, 10)]
    moves, weights = zip(
        *(each for each in (*MOVES, *extra) if each[0].__name__ not in LEFT_OUT), strict=True
    )
    for make_move in game.chance.choices(moves, weights, k=700):
        with suppress(NothingToPick):
            make_move(game)
    if seed == 1:  # The play seldom gets as far as these two.
        game.run(game.agent, "add_starter", name="fantasy")
        game.run(game.agent, "end_turn", character_id=game.npc_ids[0], turn_id=game.world.id)
    return auditor.outcomes


def test_an_agent_never_loses_more_than_its_allowance():
    outcomes = sum(map(tempt, range(10)), Counter())
    open_to_it = {name for name, each in OPERATIONS.items() if each.style == "command" and each.scopes}
    assert open_to_it - {name for by_agent, name, _ in outcomes if by_agent} == set()
    stopped = {name for _, name, error in outcomes if error == "allowance_exceeded"}
    assert len(stopped) >= 15, "the agent must meet its bound by many routes"


def test_the_count_catches_a_server_that_keeps_none(monkeypatch):
    monkeypatch.setattr(HOOKS, "tallies", ())
    with pytest.raises(AssertionError, match="in an hour"):
        list(map(tempt, range(3)))


@pytest.fixture
def odo(table):
    return table.add_character("Odo", purse=100)


def pay(caller, payer, payee_id, amount, **options):
    return caller.post(
        f"/characters/{payer}/payments", {"to_character_id": payee_id, "amount": amount}, **options
    )


def test_the_hour_slides_and_what_players_give_counts_but_not_what_the_gm_gives(table, odo):
    agent, mira = add_agent(table, odo, allowance={"money": 10}), table.mira.character_id
    table.gm.patch(f"/sheets/{odo['sheet_id']}", {"purse": 900})
    pay(agent, odo["id"], mira, 7)
    assert pay(agent, odo["id"], mira, 4, error="allowance_exceeded")["details"] == {
        "part": "money",
        "left": 3,
    }
    table.pass_time(minutes=30)
    pay(table.mira, mira, odo["id"], 2)
    pay(agent, odo["id"], mira, 5)
    pay(table.gm, odo["id"], mira, 500)
    table.pass_time(minutes=31)
    pay(agent, odo["id"], mira, 8, error="allowance_exceeded")
    pay(agent, odo["id"], mira, 7)
    table.gm.patch(agent.path, {"allowance": None})
    pay(agent, odo["id"], mira, 100)


def test_what_is_on_offer_is_already_spent(table, odo):
    agent = add_agent(table, odo, allowance={"items": 2})
    box, ale = table.add_container("Box", in_bag(odo)), table.add_item("Ale", in_bag(odo))
    table.add_item("Gem", inside(box))
    gift = {"to_character_id": table.mira.character_id, "items": [{"item_id": box["id"]}]}
    offer = agent.post(f"{table.path}/offers", gift)
    sale = {"item_id": ale["id"], "price": 0}
    agent.post(f"{table.path}/marketplace/listings", sale, error="allowance_exceeded")
    table.gm.patch(agent.path, {"allowance": {"items": 1}})
    refusal = table.mira.post(f"/offers/{offer['id']}/accept", {"revision": 1}, error="allowance_exceeded")
    assert "left" not in refusal["details"]
    agent.post(f"/offers/{offer['id']}/decline", {})
    shown = agent.post(f"{table.path}/offers", gift | {"accept": False})
    agent.post(f"/offers/{shown['id']}/accept", {"revision": 1}, error="allowance_exceeded")
    agent.post(f"{table.path}/marketplace/listings", sale)


def test_a_discount_costs_what_it_takes_off_and_trade_on_the_gms_terms_nothing(table, odo):
    agent, mira, shop = (
        add_agent(table, odo, allowance={"money": 10}),
        table.mira,
        f"/characters/{odo['id']}/shop",
    )
    table.gm.patch(f"/sheets/{mira.sheet_id}", {"purse": 900})
    table.gm.post(f"{table.path}/item-definitions", {"item_key": "pie", "display_name": "Pie", "price": 50})
    plan = {"lines": [{"item_key": "pie"}], "discounts": {mira.character_id: 10}, "max_discount": 30}
    cart = {"buy": [{"ware_id": table.gm.put(shop, plan | {"unlimited_money": False})["wares"][0]["id"]}]}
    discount = f"{shop}/discounts/{mira.character_id}"
    assert mira.post(f"{shop}/deals", cart)["total"] == 45
    mira.put(discount, {"percent": 30}, error="forbidden")
    agent.put(discount, {"percent": 31}, error="discount_too_large")
    agent.put(discount, {"percent": 30})
    assert mira.post(f"{shop}/deals", cart)["total"] == 35
    mira.post(f"{shop}/deals", cart, error="allowance_exceeded")
    assert agent.put(discount, {"percent": 0})["discounts"] == {mira.character_id: 10}
    agent.put(discount, {"percent": 11}, error="allowance_exceeded")
    assert mira.post(f"{shop}/deals", cart)["total"] == 45
