"""A well-formed request for every operation, about things that are made when it first names them."""

import itertools
import re
import uuid

from tests.support.pictures import plain
from tests.support.table import in_bag, worn_by
from tests.support.waiting import wait_until

ARROWS = [{"item_key": "$item_key", "quantity": 1}]
TRANSFER = {"item_id": "$item_id", "from": "$bag", "to": "$floor", "actor_id": "$character_id"}
ACTOR = {"actor_id": "$character_id"}
KEEPER = {"character_id": "$keeper_id"}
MIND = {"character_id": "$npc_id"}
PASSWORD = "correct horse battery"
# What goes in the body, or in the path in place of the prop of the same name. "$x" is the prop x.
FIELDS = {
    "register": {"email": "$new_email", "password": PASSWORD, "display_name": "Pip"},
    "login": {"email": "$email", "password": PASSWORD},
    "create_test_token": {"username": "$new_name"},
    "refresh": {"refresh_token": "$refresh_token"},
    "login_by_link": {"token": "$new_name"},
    "change_password": {"current_password": PASSWORD, "new_password": PASSWORD},
    "add_credentials": {"email": "$new_email", "password": PASSWORD},
    "join_as_guest": {"token": "$guest_token", "display_name": "Pip"},
    "create_sign_in_link": {"user_id": "$guest_id"},
    "make_qr_code": {"text": "$hook_url"},
    "update_me": {"display_name": "Pip"},
    "delete_me": {"delete_worlds": True},
    "create_world": {"name": "Another"},
    "import_world": {"file": "$archive"},
    "advance_date": {"by": 1},
    "roll_back": {"seq": 1, "dry_run": True},
    "revert": {"actor_id": "$new_name", "dry_run": True},
    "create_memory": {"text": "It rained.", **MIND},
    "list_memories": MIND,
    "update_memory": {"text": "It poured.", **MIND},
    "delete_memory": MIND,
    "give_discount": {"character_id": "$own_keeper_id", "customer_id": "$extra_id", "percent": 0},
    "play_sound": {"url": "/bell.ogg"},
    "create_agent": {"name": "Another", "scopes": ["read"]},
    "begin_turn": {"causes": "$causes"},
    "create_webhook": {"url": "$hook_url", "events": ["sound.played"]},
    "create_place": {"name": "Attic"},
    "create_group": {"name": "Guild"},
    "add_group_member": {"character_id": "$extra_id"},
    "create_sheet": {"name": "Pip"},
    "update_sheet": {"attributes": {"Might": 1}},
    "delete_sheet": {"sheet_id": "$spare_sheet_id"},
    "create_character": {"sheet_id": "$spare_sheet_id", "type": "NPC", "current_place_id": "$place_id"},
    "update_character": {"right_hand_item_id": None},
    "delete_character": {"character_id": "$extra_id"},
    "create_item": {"name": "Rope", "type": "misc"},
    "update_item": {"name": "Twine"},
    "open_item": {"item_id": "$chest_id"},
    "close_item": {"item_id": "$chest_id"},
    "transfer": TRANSFER,
    "transfer_batch": {"transfers": [TRANSFER]},
    "move_in_bag": {"to_slot": "$free_slot"},
    "unequip_item": {"item_id": "$worn_id"},
    "create_chat": {"kind": "world"},
    "post_message": {"content": "Hello"},
    "edit_message": {"content": "Goodbye"},
    "create_item_definition": {"item_key": "$new_name", "display_name": "Bolt"},
    "import_item_list": {"file": b"name\nBolt\n"},
    "import_character": {"file": b'{"name": "Imp", "type": "npc", "system": {}, "items": []}'},
    "import_loot_tables": {"file": b"d4,Find\n1-3,Dust\n4,2 gp\n"},
    "add_starter": {"name": "fantasy"},
    "upload_picture": {"file": plain()},
    "replace_item_definition": {"display_name": "Bolt"},
    "put_classifier": {"code": "colour", "entries": []},
    "get_item_details": {"items": [{"item_key": "$item_key"}]},
    "grant": {"to": "$bag", "items": ARROWS},
    "adjust": {"money": 1, "reason": "A tip"},
    "reserve": {"operation_id": "$new_name", "items": "$stock"},
    "pay": {"to_character_id": "$extra_id", "amount": 1},
    "create_listing": {"item_id": "$item_id", "price": 1},
    "buy": {"listing_id": "$others_listing_id", **ACTOR},
    "collect_heap": {"item_id": "$heap_id", **ACTOR},
    "share_heap": {"item_id": "$heap_id", "character_ids": ["$character_id"], **ACTOR},
    "drop_money": {"amount": 1, "to": "$floor"},
    "take_all": {"from": "$floor", "item_ids": ["$heap_id"], **ACTOR},
    "defeat_character": {"character_id": "$extra_id"},
    "duplicate_character": {"character_id": "$extra_id"},
    "disguise_item": {"name": "Cloudy vial"},
    "create_loot_table": {"name": "Pockets", "rows": [{"money": "1d6"}]},
    "put_shop": {"character_id": "$extra_id", "lines": ARROWS},
    "get_shop": KEEPER,
    "delete_shop": KEEPER,
    "delete_ware": KEEPER,
    "restock_shop": KEEPER,
    "make_deal": {"buy": [{"ware_id": "$ware_id"}], **KEEPER, **ACTOR},
    "make_offer": {"to_character_id": "$extra_id", **ACTOR},
    "put_offer_side": {"money": 1, **ACTOR},
    "accept_offer": {"revision": 1, **ACTOR},
    "approve_offer": {"offer_id": "$accepted_offer_id"},
    "reject_offer": {"offer_id": "$accepted_offer_id"},
    "join_match": ACTOR,
    "action": {"type": "defend", "request_id": "$new_name", **ACTOR},
    "leave_match": ACTOR,
}


class Props:
    """Things of one character's, whose `voice` is the caller that speaks for it."""

    provider = "nowhere"

    def __init__(self, table, character, voice):
        self.table, self.gm, self.character, self.voice = table, table.gm, character, voice
        self.world_id, self.character_id, self.sheet_id = table.id, character["id"], character["sheet_id"]
        self.user_id, self.bag, self.floor = table.mira.id, in_bag(character), table.floor
        self.new_name = uuid.uuid4().hex
        self.new_email = f"{self.new_name}@example.org"
        self.hook_url = f"{table.server.url}/health"

    def request(self, route, operation):
        """The method, path and options of a request."""
        fields = self.fields(operation)
        method, shape = route.split()
        path = shape.format(*map(fields.pop, operation["names"]))
        return method, path, {"content": fields["file"]} if "file" in fields else {"body": fields or None}

    def fields(self, operation):
        """Those of the path and those of the body."""
        fields = self._filled(FIELDS.get(operation["operationId"], {}))
        return fields | {name: fields.get(name) or getattr(self, name) for name in operation["names"]}

    def _filled(self, value):
        if isinstance(value, dict):
            return {key: self._filled(inner) for key, inner in value.items()}
        if isinstance(value, list):
            return [self._filled(inner) for inner in value]
        return getattr(self, value[1:]) if isinstance(value, str) and value[0] == "$" else value

    def __getattr__(self, name):
        if name not in MAKERS:
            raise AttributeError(name)
        setattr(self, name, MAKERS[name](self))
        return getattr(self, name)

    def make(self, path, **body):
        return self.gm.post(re.sub("^W", self.table.path, path), body)

    def listing_of(self, character):
        ware = self.table.add_item(holder=in_bag(character))
        return self.make("W/marketplace/listings", item_id=ware["id"], price=1)["id"]


def _email(props):
    account = {"email": props.new_email, "password": PASSWORD, "display_name": "Pip"}
    return props.table.server.caller().post("/auth/register", account)["user"]["email"]


def _group_id(props):
    group_id = props.make("W/groups", name="Guild")["id"]
    props.make(f"/groups/{group_id}/members", character_id=props.character_id)
    return group_id


def _stock(props):
    lots = [{"item_key": props.item_key, "quantity": 1}]
    props.make("/grants", to=props.bag, items=lots)
    return lots


def _operation_id(props):
    path = f"/characters/{props.character_id}/reservations"
    return props.make(path, operation_id=props.new_name, items=props.stock)["operation_id"]


def _match_id(props):
    for match in props.table.snapshot()["matches"]:
        for player in match["players"]:
            if player["character_id"] == props.character_id and player["hp"]:
                props.make(f"/matches/{match['id']}/leave", actor_id=props.character_id)
    match_id = props.make("W/matches", actor_id=props.character_id)["id"]
    wait_until(lambda: props.gm.get(f"/matches/{match_id}")["status"] == "ACTIVE", "the match to start")
    return match_id


def _causes(props):
    """Something that no turn has answered, with no turn in the way."""
    for turn in props.table.snapshot()["turns"]:
        if turn["character_id"] == props.character_id:
            props.make(f"/characters/{props.character_id}/turns/{turn['id']}/end")
    return [
        {
            "seq": props.make("W/sounds", url="/bell.ogg")["seq"],
            "character_id": props.table.mira.character["id"],
        }
    ]


def _turn_id(props):
    npc_id = props.character_id if props.character["type"] == "NPC" else props.extra_id
    return props.make(f"/characters/{npc_id}/turns", causes=props.causes)["id"]


MAKERS = {
    "causes": _causes,
    "turn_id": _turn_id,
    "email": _email,
    "refresh_token": lambda p: p.table.server.user("pip").refresh_token,
    "archive": lambda p: p.gm.request("GET", f"{p.table.path}/export").content,
    "entry_id": lambda p: p.gm.get(f"{p.table.path}/history?limit=1")["items"][0]["id"],
    "token": lambda p: p.make("W/invitations")["token"],
    "guest_token": lambda p: p.make("W/invitations", allow_guests=True)["token"],
    "guest_id": lambda p: p.table.add_guest().id,
    "invitation_id": lambda p: p.make("W/invitations")["id"],
    "agent_id": lambda p: p.make("W/agents", name="Another", scopes=["read"])["id"],
    "webhook_id": lambda p: p.make("W/webhooks", url=p.hook_url, events=["sound.played"])["id"],
    "picture_id": lambda p: p.uploader.post(f"{p.table.path}/pictures", content=plain())["id"],
    "uploader": lambda p: p.voice if p.voice is p.table.mira else p.gm,
    "place_id": lambda p: p.table.add_place()["id"],
    "group_id": _group_id,
    "spare_sheet_id": lambda p: p.make("W/sheets", name="Pip")["id"],
    "extra": lambda p: p.table.add_character("Pip"),
    "extra_id": lambda p: p.extra["id"],
    "item_id": lambda p: p.table.add_item(holder=p.bag)["id"],
    "worn_id": lambda p: p.table.add_item(holder=worn_by(p.character))["id"],
    "chest_id": lambda p: p.table.add_container()["id"],
    "heap_id": lambda p: p.make("W/items", name=p.new_name, money=9, holder=p.floor)["id"],
    "table_id": lambda p: p.make("W/loot-tables", name="Pockets", rows=[{"money": "1d6"}])["id"],
    "free_slot": lambda p: next(_SLOTS),
    "chat_id": lambda p: p.make("W/chats", kind="world")["id"],
    "message_id": lambda p: p.voice.post(f"/chats/{p.chat_id}/messages", {"content": "Hello"})["id"],
    "item_key": lambda p: p.make("W/item-definitions", item_key=p.new_name, display_name="Arrow")["item_key"],
    "stock": _stock,
    "operation_id": _operation_id,
    "listing_id": lambda p: p.listing_of(p.character),
    "others_listing_id": lambda p: p.listing_of(p.extra),
    "trade_id": lambda p: p.make(
        "/marketplace/trades", listing_id=p.others_listing_id, actor_id=p.character_id
    )["id"],
    "shop": lambda p: p.gm.put(
        f"/characters/{p.extra_id}/shop", {"lines": [{"item_key": p.item_key, "price": 0}]}
    ),
    "npc_id": lambda p: (
        p.character_id if p.character["type"] == "NPC" else p.table.add_character("Imp")["id"]
    ),
    "memory_id": lambda p: p.make(f"/characters/{p.npc_id}/memories", text="It rained.")["id"],
    "own_keeper_id": lambda p: p.gm.put(f"/characters/{p.npc_id}/shop", {})["character_id"],
    "keeper_id": lambda p: p.shop["character_id"],
    "ware_id": lambda p: p.shop["wares"][0]["id"],
    "offer_id": lambda p: p.make("W/offers", to_character_id=p.character_id, actor_id=p.extra_id)["id"],
    "accepted_offer_id": lambda p: p.make(f"/offers/{p.offer_id}/accept", revision=1)["id"],
    "match_id": _match_id,
}
_SLOTS = itertools.count(500)
