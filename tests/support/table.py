"""A world ready to play in, with shorthands for building on it. Builders return the server's answer."""

VAULT = {"type": "world"}


def in_place(place):
    return {"type": "place", "id": place["id"]}


def inside(container):
    return {"type": "item", "id": container["id"]}


def in_hand(who, hand=None):
    return _on_character("character_hand", who, hand=hand)


def in_bag(who, slot=None):
    return _on_character("character_bag", who, slot=slot)


def worn_by(who, slot=None):
    return _on_character("character_outfit", who, slot=slot)


def _on_character(holder_type, who, **position):
    """`who` is a character, or a player who has one."""
    character = who if isinstance(who, dict) else who.character
    named = {key: value for key, value in position.items() if value is not None}
    return {"type": holder_type, "id": character["id"], **named}


def transfer_body(item, source, to, **fields):
    return {"item_id": item["id"], "from": source, "to": to, **fields}


class Table:
    """A GM, and the players of Mira and Tobin, whose characters stand in the Tavern."""

    def __init__(self, server):
        self.server = server
        self.gm = server.user("gm")
        self.world = self.gm.post("/worlds", {"name": "Test world"})
        self.id = self.world["id"]
        self.path = f"/worlds/{self.id}"
        self.place = self.add_place("Tavern")
        self.floor = in_place(self.place)
        self._invitation = self.gm.post(f"{self.path}/invitations", {})
        self.mira = self.add_player("Mira")
        self.tobin = self.add_player("Tobin")

    def add_place(self, name="Cellar", **fields):
        return self.gm.post(f"{self.path}/places", {"name": name, **fields})

    def add_member(self, name="guest"):
        """A player with no character."""
        user = self.server.user(name.lower())
        user.post(f"/invitations/{self._invitation['token']}/accept", {})
        return user

    def add_guest(self, name="Pip"):
        """A player who joined by a name alone. It needs a real server."""
        token = self.gm.post(f"{self.path}/invitations", {"allow_guests": True})["token"]
        caller = self.server.caller()
        return caller.signed_in(
            self.server, caller.post(f"/invitations/{token}/guest", {"display_name": name})
        )

    def add_character(self, name, user=None, place=None, **sheet_fields):
        """A PC if it has a user, else an NPC."""
        sheet = self.gm.post(f"{self.path}/sheets", {"name": name, **sheet_fields})
        owner = {"type": "PC", "user_id": user.id} if user else {"type": "NPC"}
        body = {"sheet_id": sheet["id"], "current_place_id": (place or self.place)["id"], **owner}
        return self.gm.post(f"{self.path}/characters", body)

    def add_player(self, name, place=None, **sheet_fields):
        """A user with `character`, `character_id` and `sheet_id`."""
        user = self.add_member(name)
        user.character = self.add_character(name, user, place, **sheet_fields)
        user.character_id, user.sheet_id = user.character["id"], user.character["sheet_id"]
        return user

    def add_item(self, name="Lantern", holder=None, **fields):
        """On the Tavern's floor unless a holder is given."""
        body = {"name": name, "type": "misc", "holder": holder or self.floor, **fields}
        return self.gm.post(f"{self.path}/items", body)

    def add_container(self, name="Chest", holder=None, lid=None, **fields):
        """Open, unless `lid` gives the `container` fields."""
        container = {"is_open": True} if lid is None else lid
        return self.add_item(name, holder, type="container", container=container, **fields)

    def holder_of(self, item):
        """Where the item really is, in the form that `in_hand(mira, "right")` and its like return."""
        holder = self.gm.get(f"/items/{item['id']}")["holder"]
        if holder["type"] == "world":
            return VAULT
        return {key: value for key, value in holder.items() if key != "character_id" and value is not None}

    def move(self, user, item, to, *, source=None, error=None, **fields):
        """A transfer from wherever the item is now, unless `source` claims otherwise."""
        body = transfer_body(item, source or self.holder_of(item), to, **fields)
        return user.post("/transfers", body, error=error)

    def pass_time(self, **span):
        """Takes `timedelta`'s keywords. Like `load_dice`, it needs a server in memory or a staged one."""
        self.server.stage.pass_time(**span)

    def load_dice(self, *rolls):
        """The next rolls, in order."""
        self.server.stage.loaded += rolls

    def snapshot(self, user=None):
        return (user or self.gm).snapshot(self.id)

    def socket(self, user, **options):
        return user.socket(self.id, **options)

    def sse(self, user, **options):
        return user.sse(self.id, **options)
