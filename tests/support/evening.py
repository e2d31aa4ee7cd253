"""One evening of play over HTTP that makes every kind of entity and event, and keeps what it asked."""

import itertools
from datetime import UTC, datetime, timedelta
from typing import NamedTuple
from urllib.parse import quote

from tests.support.campaigns import foundry_actor
from tests.support.operations import operations
from tests.support.pictures import plain
from tests.support.table import Table, in_bag, in_hand, inside
from tests.support.waiting import wait_until
from worlds.arena.grid import STARTS

FAR_OFF = "2999-01-01T00:00:00Z"
PICTURE = "/pictures/one.png"


class Step(NamedTuple):
    seat: str
    operation: str
    fields: dict
    request: dict
    """The arguments of `User.call`."""
    answer: object


class Evening(Table):
    """`ids` maps a field's name to values that name something still there, the player's own first."""

    def __init__(self, server):
        super().__init__(server)
        self.steps, self.ids, self._numbers = [], {"world_id": [self.id]}, itertools.count()
        self.routes = {each["operationId"]: (route, each) for route, each in operations(server).items()}
        self.mine, self.his = self.mira.character_id, self.tobin.character_id
        self.ogre = self.add_character("Ogre", purse=900)["id"]
        for act in (
            self._set_up,
            self._stock,
            self._explore,
            self._loot,
            self._shop,
            self._bring_in,
            self._trade,
            self._bargain,
            self._talk,
            self._fight,
            self._let_a_model_play,
        ):
            act()
        self._let_others_in()
        self._note(character_id=[self.mine, self.his, self.ogre], sheet_id=[self.mira.sheet_id])
        self._note(user_id=[self.mira.id, self.tobin.id], place_id=[self.place["id"]])
        history = self.gm.list(f"{self.path}/history", limit=500)
        self.first_seqs = {entry["request_id"]: entry["seq"] for entry in history if entry["request_id"]}
        self._note(entry_id=[history[0]["id"]])

    def request_for(self, operation_id, fields):
        route, operation = self.routes[operation_id]
        method, shape = route.split()
        body = dict(fields)
        path = shape.format(*(quote(body.pop(name), safe="") for name in operation["names"]))
        places = {each["name"]: each["in"] for each in operation["parameters"]}
        query = {name: body.pop(name) for name in fields if places.get(name) == "query"}
        file = {"content": body.pop("file")} if "file" in body else {}
        request = {"method": method, "path": path, "params": query, "body": body or None, **file}
        if "Idempotency-Key" in places:
            request["headers"] = {"Idempotency-Key": f"step-{next(self._numbers)}"}
        return request

    def do(self, operation_id, seat="gm", error=None, /, **fields):
        """Write `from_` for `from`. `file` is a text to upload."""
        fields = {name.rstrip("_"): value for name, value in fields.items()}
        if "world_id" in self.routes[operation_id][1]["names"]:
            fields["world_id"] = self.id
        request = self.request_for(operation_id, fields)
        answer = getattr(self, seat).call(**request, error=error)
        self.steps.append(Step(seat, operation_id, fields, request, answer))
        return answer

    def make(self, operation_id, seat="gm", /, **fields):
        return self.do(operation_id, seat, **fields)["id"]

    def _note(self, **ids):
        for name, values in ids.items():
            self.ids[name] = [*values, *self.ids.get(name, ())]

    def _set_up(self):
        do, make = self.do, self.make
        do("update_world", name="Вечер 🏮", current_date="1347-10-28", language="en", public_leaderboard=True)
        do("advance_date", by=3)
        looks = {"description": "Damp.", "attributes": {"dark": [1, 0.5, None]}, "avatar_url": PICTURE}
        crypt, shed = (
            make("create_place", name="Crypt", hidden=True, **looks),
            make("create_place", name="Shed"),
        )
        do("update_place", place_id=crypt, gm_notes="The lich sleeps here.")
        template = make("create_sheet", name="Guard", is_template=True, vision=3, bag_slots=4, purse=12)
        do(
            "update_sheet",
            sheet_id=self.mira.sheet_id,
            purse=5000,
            attributes={"wit": 14},
            gm_notes="Cursed.",
        )
        do("delete_sheet", sheet_id=make("duplicate_sheet", sheet_id=template, name="Spare"))
        guard = make("create_character", sheet_id=template, type="NPC", current_place_id=shed)
        do("update_character", character_id=guard, current_place_id=crypt)
        do("delete_character", character_id=guard, contents="spill")
        do("delete_place", place_id=shed)
        do("update_character", character_id=self.his, user_id=None)
        do("update_character", character_id=self.his, user_id=self.tobin.id)
        party = make("create_group", name="Band")
        do("update_group", group_id=party, name="Party")
        for character in (self.mine, self.his):
            do("add_group_member", group_id=party, character_id=character)
        do("remove_group_member", group_id=party, character_id=self.his)
        do("delete_group", group_id=make("create_group", name="Mob"))
        self._note(place_id=[crypt], sheet_id=[template], group_id=[party])

    def _stock(self):
        do = self.do
        do("put_classifier", code="item_class", entries=[{"code": "gear"}, {"code": "food"}])
        for key in ("herb", "helm", "chalk"):
            do("create_item_definition", item_key=key, display_name=key.title())
        looks = {"translations": {"fr": {"name": "Herbe"}}, "images": [{"image_url": PICTURE}], "weight": 0.1}
        do("replace_item_definition", item_key="herb", display_name="Herb", max_stack_size=20, **looks)
        do("replace_item_definition", item_key="helm", display_name="Helm", equip_slot="head", price=300)
        do("delete_item_definition", item_key="chalk")
        self.gm.post(f"{self.path}/item-definitions/import", content=b"Name,Price\nRope,1 gp\n")
        do("get_item_details", items=[{"item_key": "herb"}], lang="fr")
        do("grant", to=in_bag(self.mira), items=[{"item_key": "herb", "quantity": 20}], comment="Picked.")
        more = [{"item_key": "helm", "quantity_change": 1}]
        do("adjust", character_id=self.mine, items=more, money=40, stamps=3, reason="Wages")
        carried = {item["item_key"]: item["id"] for item in self.snapshot()["items"]}
        self.herbs, helm = carried["herb"], carried["helm"]
        do("move_in_bag", "mira", item_id=self.herbs, to_slot=5)
        for name in ("equip_item", "unequip_item", "equip_item"):
            do(name, "mira", item_id=helm)
        do("consume_item", "mira", item_id=self.herbs, quantity=1)
        herb = [{"item_key": "herb", "quantity": 1}]
        for name in ("tea", "salve", "tonic"):
            do(
                "reserve",
                "mira",
                character_id=self.mine,
                operation_id=name,
                items=herb,
                recipe_id=f"{name}-recipe",
            )
        do("return_reservation", "mira", character_id=self.mine, operation_id="tea")
        do("consume_reservation", character_id=self.mine, operation_id="salve", results=herb)
        self._note(item_id=[self.herbs, helm], item_key=["herb", "helm"], code=["item_class"])
        self._note(operation_id=["tonic", "tea"])

    def _explore(self):
        do, make = self.do, self.make
        key = make("create_item", name="Key", type="key", holder=self.floor, metadata={"teeth": 3})
        lid = {"locked": True, "key_item_id": key, "capacity": 4, "freeze_on_open": "place"}
        chest = do(
            "create_item", name="Chest", type="container", holder=self.floor, container=lid, fixed=True
        )
        gem = make("create_item", name="Gem", type="gem", holder=inside(chest))
        needle = make("create_item", name="Needle", type="trap", holder=self.floor, visibility=0)
        do("update_item", item_id=needle, description="Thin.", gm_notes="Poisoned.", avatar_url=PICTURE)
        do("update_item", item_id=needle, icon="sewing-needle")
        do("open_item", "mira", "container_locked", item_id=chest["id"])
        do("transfer", "mira", item_id=key, from_=self.floor, to=in_hand(self.mira))
        do("open_item", "mira", item_id=chest["id"])
        do("unlock_world")
        do("transfer_batch", "tobin", transfers=[{"item_id": gem, "from": inside(chest), "to": self.floor}])
        do("close_item", "mira", item_id=chest["id"])
        before = self.snapshot()["seq"]
        do("delete_item", item_id=gem)
        do("roll_back", seq=before, reason="A slip")
        sleeper = self.add_character("Sleeper")["id"]
        do("lock_world", scope={"characters": [sleeper]}, reason="Asleep")
        self._note(item_id=[key, gem, chest["id"], needle])

    def _loot(self):
        do, make = self.do, self.make
        stash = {"type": "group", "id": self.ids["group_id"][0]}
        do("update_group", group_id=stash["id"], stash="open")
        do("update_place", place_id=self.ids["place_id"][0], exits=[self.place["id"]])
        pack = {"container": {"capacity": 4}, "contents": [{"item_key": "herb", "quantity": 2}]}
        do("create_item_definition", item_key="kit", display_name="Kit", bundle=2, gm_notes="Damp.", **pack)
        vial = {"item_key": "herb", "disguise": {"name": "Odd leaf"}}
        rows = [vial, {"item_key": "kit"}, {"money": "(2d6)*10"}, {"text": "A smell"}]
        table = make("create_loot_table", name="Pockets", rows=rows)
        do("update_loot_table", table_id=table, mode="each")
        do("delete_loot_table", table_id=make("create_loot_table", name="Spare", rows=[{"table_id": table}]))
        rat = self.add_character("Rat", purse=30)["id"]
        twin = do("duplicate_character", character_id=rat)["items"][0]["id"]
        body = inside(do("defeat_character", character_id=twin)["item"])
        leaf, _, heap = (each["id"] for each in do("roll_loot_table", table_id=table, to=body)["made"])
        do("duplicate_item", item_id=leaf)
        do("identify_item", item_id=leaf)
        do("disguise_item", item_id=leaf, name="Dry leaf", description="It crackles.")
        do("share_heap", "mira", item_id=heap, character_ids=[self.mine, self.his], amount=10)
        do("collect_heap", "mira", item_id=heap, amount=1)
        do("take_all", "tobin", from_=body, item_ids=[leaf])
        do("drop_money", "mira", character_id=self.mine, amount=5, to=stash)
        self.ids["item_id"] += [heap]
        self._note(table_id=[table])

    def _bring_in(self):
        self.do("import_character", file=foundry_actor().decode(), type="NPC")
        self.do("import_loot_tables", file="d6,Find\n1-4,2d4 herbs\n5,3 gp\n6,Dust\n")
        self.do("add_starter", name="fantasy")
        self.picture = picture = self.gm.post(f"{self.path}/pictures", content=plain())
        self.do("update_place", place_id=self.place["id"], avatar_url=picture["url"])
        self._note(picture_id=[picture["id"]])

    def _trade(self):
        do, make = self.do, self.make
        do("pay", "mira", character_id=self.mine, to_character_id=self.his, amount=700)
        listings = [make("create_listing", "mira", item_id=self.herbs, price=9, quantity=1) for _ in range(5)]
        listings.append(make("create_listing", item_id=self._ogres_club(), price=1))
        do("cancel_listing", "mira", listing_id=listings[0])
        do("buy", "tobin", listing_id=listings[1])
        do("update_world", trades_need_approval=True)
        trades = [make("buy", "tobin", listing_id=listing) for listing in listings[2:5]]
        do("approve_trade", trade_id=trades[0])
        do("reject_trade", trade_id=trades[1])
        self._note(listing_id=[listings[5], listings[3], listings[1]], trade_id=[trades[2], trades[0]])

    def _shop(self):
        do, keeper = self.do, {"character_id": self.ogre}
        lines = [{"item_key": "helm", "quantity": 3}, {"item_key": "herb", "price": 4, "hidden": True}]
        do("put_shop", **keeper)
        do("delete_shop", **keeper)
        do("put_shop", **keeper)
        restock = {"every_days": 7, "loot_table_id": self.ids["table_id"][0]}
        do("put_shop", **keeper, lines=lines, discounts={self.mine: 10}, restock=restock)
        helms, *_, rolled = (ware["id"] for ware in do("restock_shop", **keeper)["wares"])
        do("delete_ware", **keeper, ware_id=rolled)
        do("make_deal", "mira", **keeper, buy=[{"ware_id": helms, "quantity": 1}], total=270)
        helm = do("get_shop", "mira", **keeper)["bids"][-1]["item_id"]
        do("update_item", "mira", item_id=helm, name="Dented helm")
        do("make_deal", "mira", **keeper, sell=[{"item_id": helm}])
        self._note(ware_id=[helms])

    def _bargain(self):
        do, make = self.do, self.make
        terms = {"to_character_id": self.his, "money": 2}
        offers = [make("make_offer", "mira", **terms) for _ in range(3)]
        do("decline_offer", "tobin", offer_id=offers[0])
        for offer, ruling in zip(offers[1:], ("approve_offer", "reject_offer"), strict=True):
            do("put_offer_side", "tobin", offer_id=offer, money=1)
            do("accept_offer", "mira", offer_id=offer, revision=2)
            do(ruling, offer_id=offer)
        pedlar = self.add_character("Pedlar")["id"]
        do("make_offer", actor_id=pedlar, to_character_id=self.mine)
        do("delete_character", character_id=pedlar)
        comb = make("create_item", name="Comb", type="trinket", holder=in_bag(self.mira))
        standing = make("make_offer", "mira", **terms, items=[{"item_id": comb}])
        self._note(offer_id=[standing, offers[1]])

    def _ogres_club(self):
        return self.make("create_item", name="Club", type="weapon", holder=in_bag({"id": self.ogre}))

    def _talk(self):
        do, make = self.do, self.make
        room = make("create_chat", "mira", kind="place", place_id=self.place["id"])
        whisper = make("create_chat", "mira", kind="dm", participants=[self.his])
        lines = ("Helo", "Oops", "/roll 4d6kh3+1 Wit", "/gmroll d20")
        typo, slip, *_ = (make("post_message", "mira", chat_id=room, content=line) for line in lines)
        do("edit_message", "mira", chat_id=room, message_id=typo, content="Hello, 世界")
        do("delete_message", "mira", chat_id=room, message_id=slip)
        do("post_message", "tobin", chat_id=whisper, content="Psst.")
        do("play_sound", url="/thunder.ogg", volume=0.5, targets={"place_id": self.place["id"]})
        self._note(chat_id=[room, whisper], message_id=[typo])

    def _fight(self):
        do, make = self.do, self.make
        arena = {"enabled": True, "lobby_seconds": 86_400, "match_seconds": 86_400}
        do("update_world", arena={**arena, "prizes": [{"item_key": "herb"}]})
        do("leave_match", "mira", match_id=make("join_match", "mira"))
        # A full lobby starts its match at once, with no wait and no bot.
        others = [self.add_character("Troll")["id"] for _ in STARTS[1:]]
        matches = []
        for quitters in (others, []):
            matches.append(match := make("join_match", "mira"))
            for character in others:
                do("join_match", actor_id=character)
            do("action", "mira", match_id=match, type="defend", use_stamp=bool(quitters))
            for character in quitters:
                do("leave_match", match_id=match, actor_id=character)
        self._note(match_id=matches[::-1])

    def _let_a_model_play(self):
        do, make, ogre = self.do, self.make, {"character_id": self.ogre}
        do("update_character", **ogre, brief="You are hungry.")
        kept, lost = (make("create_memory", **ogre, text=text, about=self.mine) for text in ("Tall", "Rude"))
        do("update_memory", **ogre, memory_id=kept, text="Owes me a helm.")
        do("delete_memory", **ogre, memory_id=lost)
        cook = self.add_character("Cook", purse=50)["id"]
        do("put_shop", character_id=cook, max_discount=20)
        do("give_discount", character_id=cook, customer_id=self.mine, percent=15)
        bounds = {"character_ids": [cook], "allowance": {"money": 20, "items": 1}, "expires_at": FAR_OFF}
        agent = do("create_agent", name="Cook's mind", scopes=["npc_control"], **bounds)
        payment = {"to_character_id": self.ogre, "amount": 5}
        self.server.caller(agent["token"]).post(f"/characters/{cook}/payments", payment)
        do("revert", actor_id=agent["id"])
        self._note(memory_id=[kept], customer_id=[self.mine])

    def _let_others_in(self):
        do, make = self.do, self.make
        soon = (datetime.now(UTC) + timedelta(days=1)).isoformat()
        self.agent = do("create_agent", name="Bard", scopes=["read"], expires_at=soon)
        do("update_agent", agent_id=self.agent["id"], character_ids=[self.ogre], expires_at=FAR_OFF)
        do("delete_agent", agent_id=make("create_agent", name="Imp", scopes=["write"]))
        cause = {"seq": 1, "character_id": self.mine}
        turn = make("begin_turn", character_id=self.ogre, causes=[cause])
        deeds = [{"tool": "say", "arguments": "{}", "error": "No words."}]
        do("end_turn", character_id=self.ogre, turn_id=turn, deeds=deeds, calls=1, tokens=9)
        self._note(turn_id=[turn])
        # Test servers neither look up nor call a webhook's host.
        hooks = [make("create_webhook", url="https://hooks.invalid/", events=["sound.*"]) for _ in range(2)]
        do("delete_webhook", webhook_id=hooks[0])
        self.invitation = do(
            "create_invitation", role="player", max_uses=50, allow_guests=True, expires_at=FAR_OFF
        )
        do("revoke_invitation", invitation_id=make("create_invitation"))
        self.guest = self.server.user("guest")
        do("accept_invitation", "guest", token=self.invitation["token"])
        do("update_member", user_id=self.guest.id, role="gm")
        do("remove_member", user_id=self.guest.id)
        self._note(agent_id=[self.agent["id"]], webhook_id=hooks[1:])
        self._note(invitation_id=[self.invitation["id"]], token=[self.invitation["token"]])

    def let_a_model_play(self):
        """Apart from the rest, since the server needs a model. Nothing here wakes the NPC."""
        npc = self.add_character("Oracle")["id"]
        self.do("put_autoplay", character_id=npc, brief="You speak in riddles.", allowance={"money": 5})
        self.do("delete_autoplay", character_id=npc)

    def let_an_agent_expire(self):
        """Apart from the rest, since it takes two seconds of real time."""
        soon = (datetime.now(UTC) + timedelta(seconds=2)).isoformat()
        self.do("create_agent", name="Mayfly", scopes=["read"], expires_at=soon)
        newest = f"{self.path}/history?limit=1"
        wait_until(lambda: "agent.expired" in str(self.gm.get(newest)), "the agent to expire")
