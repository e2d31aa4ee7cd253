"""A table with shorthands for treasure."""

from tests.support.economy import Shop, path_of

RING = {
    "display_name": "Ring of Wishes",
    "description": "Grants three wishes.",
    "category": "wondrous",
    "equip_slot": "finger",
    "icon": "diamond-ring",
    "images": [{"image_url": "/wishes.png"}],
    "metadata": {"charges": 3},
    "price": 777_777,
    "weight": 0.5,
    "max_stack_size": 2,
}
RING_SECRETS = ("ishes", "wondrous", "finger", "diamond-ring", "charges", "777777")


class Dungeon(Shop):
    def define(self, key, error=None, **fields):
        body = {"item_key": key, "display_name": key.title(), **fields}
        return self.gm.post(f"{self.path}/item-definitions", body, error=error)

    def add_heap(self, money, holder=None, **fields):
        return self.gm.post(f"{self.path}/items", {"money": money, "holder": holder or self.floor, **fields})

    def add_rings(self, to, quantity=1):
        """Made in disguise. The catalogue needs `define("wishes", **RING)`."""
        line = {"item_key": "wishes", "quantity": quantity, "disguise": {"name": "Tin band"}}
        return self.gm.post("/grants", {"to": to, "items": [line]})["items"]

    def add_stash(self, *players, stash="open"):
        """As a holder."""
        group = self.gm.post(f"{self.path}/groups", {"name": "Party", "stash": stash})
        for player in players:
            self.gm.post(f"/groups/{group['id']}/members", {"character_id": player.character_id})
        return {"type": "group", "id": group["id"]}

    def add_table(self, *rows, error=None, **fields):
        return self.gm.post(
            f"{self.path}/loot-tables", {"name": "Hoard", "rows": rows, **fields}, error=error
        )

    def do(self, user, verb, item, error=None, **fields):
        return user.post(f"/items/{item['id']}/{verb}", fields, error=error)

    def drop(self, player, amount, to, error=None):
        return player.post(f"{path_of(player)}/drop-money", {"amount": amount, "to": to}, error=error)

    def take_all(self, user, source, error=None, **fields):
        return user.post("/take-all", {"from": source, **fields}, error=error)

    def walk(self, player, place, error=None, by=None):
        return (by or player).patch(path_of(player), {"current_place_id": place["id"]}, error=error)

    def at(self, holder, user=None):
        """The name, and the money or quantity, of what someone sees directly at a holder."""
        there = [item for item in self.snapshot(user)["items"] if item["holder"]["id"] == holder["id"]]
        return sorted((item["name"], item.get("money", item["quantity"])) for item in there)
