"""A table with a small catalogue, and shorthands for its goods and money."""

from collections import Counter

from tests.support.table import Table, in_bag

CATALOGUE = {
    "arrow": {"max_stack_size": 20},
    "herb": {"max_stack_size": 10},
    "potion": {"max_stack_size": 5},
    "helm": {"equip_slot": "head"},
}


def path_of(who):
    """`who` is a character, or a player who has one."""
    return f"/characters/{in_bag(who)['id']}"


def amounts(**quantities):
    return [{"item_key": key, "quantity": quantity} for key, quantity in quantities.items()]


class Shop(Table):
    """Mira and Tobin have 1,000 each."""

    def __init__(self, server):
        super().__init__(server)
        for key, fields in CATALOGUE.items():
            self.gm.post(
                f"{self.path}/item-definitions", {"item_key": key, "display_name": key.title(), **fields}
            )

    def add_player(self, name, place=None, **sheet_fields):
        return super().add_player(name, place, **{"purse": 1000, **sheet_fields})

    def grant(self, to, error=None, **quantities):
        """The stacks made or topped up."""
        return self.gm.post("/grants", {"to": to, "items": amounts(**quantities)}, error=error).get("items")

    def bag(self, who):
        """By slot, the key or name and the quantity."""
        items = self.gm.get(f"{path_of(who)}/inventory")["items"]
        in_slots = [item for item in items if item["holder"]["type"] == "character_bag"]
        return {
            item["holder"]["slot"]: (item["item_key"] or item["name"], item["quantity"]) for item in in_slots
        }

    def has(self, who, section="main", reader=None):
        found = (reader or self.gm).get(f"{path_of(who)}/inventory", params={"section": section})
        return {balance["item_key"]: balance["quantity"] for balance in found["balances"]}

    def money(self, who):
        """What can be spent, and what is held."""
        wallet = self.gm.get(f"{path_of(who)}/wallet")
        return wallet["balance"], wallet["held_amount"]

    def edit_sheet(self, player, error=None, **fields):
        return self.gm.patch(f"/sheets/{player.sheet_id}", fields, error=error)

    def sell(self, user, item, price=100, error=None, **fields):
        body = {"item_id": item["id"], "price": price, **fields}
        return user.post(f"{self.path}/marketplace/listings", body, error=error)

    def buy(self, user, listing, **expected):
        return user.post("/marketplace/trades", {"listing_id": listing["id"]}, **expected)

    def reserve(self, player, operation_id="brew", error=None, **quantities):
        body = {"operation_id": operation_id, "items": amounts(**quantities)}
        return player.post(f"{path_of(player)}/reservations", body, error=error)

    def roll_back(self, seq):
        return self.gm.post(f"{self.path}/rollback", {"seq": seq})

    def assert_books_balance(self, who, reader=None):
        reader, path = reader or self.gm, path_of(who)
        sums = Counter()
        for row in reader.list(f"{path}/ledger", asset="all"):
            sums[row["asset"], row["section"], row["item_key"]] += row["quantity_change"]
        wallet, balances = reader.get(f"{path}/wallet"), reader.get(f"{path}/inventory")["balances"]
        has = Counter({("item", each["section"], each["item_key"]): each["quantity"] for each in balances})
        has["money", "main", None], has["money", "trade", None] = wallet["balance"], wallet["held_amount"]
        has["stamps", "main", None] = wallet["stamp_balance"]
        assert sums == has
        assert reader.get(f"{path}/balances") == {"balances": balances, "wallet": wallet, "at": None}
