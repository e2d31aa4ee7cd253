"""Random moves at the table."""

from realtime.audience import sight_for_stream
from tests.support.play.game import move, person, plain
from worlds.admin.history import Rewind, Rollback, rewind_world
from worlds.core.sight import in_sight
from worlds.table.entities.items import ITEM

PLAYERS = [person(name) for name in ("mira", "tobin", "wren", "oda")]


def set_table(game):
    for _ in range(2):
        game.do(game.gm, "create_place", name=game.name())
    for player in PLAYERS:
        game.join(player)
    # Two share a vision and so a standpoint; one plays two characters; one has none.
    for player, vision in ((0, 5), (1, 5), (2, 2), (2, 8), (None, 5)):
        sheet = game.do(game.gm, "create_sheet", name=game.name(), vision=vision, bag_slots=5, purse=500)
        game.do(
            game.gm,
            "create_character",
            sheet_id=sheet["id"],
            type="NPC" if player is None else "PC",
            user_id=None if player is None else PLAYERS[player].id,
            current_place_id=game.all("place")[0].id,
        )
    for _ in range(14):
        create_item(game)


def any_holder(game, character=None):
    """Anywhere at all; or, for a character, mostly somewhere within its reach."""
    kind = game.pick(
        ["place", "place", "item", "item", "character_hand", "character_bag", "character_outfit", "world"]
    )
    if game.all("group") and game.maybe(0.12):
        return {"type": "group", "id": game.any("group").id}
    near = character is not None and game.maybe(0.8)
    containers = [item for item in game.all("item") if item.container or game.maybe(0.05)]
    if kind == "item" and containers:
        return {"type": kind, "id": game.pick(containers).id}
    if kind == "place":
        return {"type": kind, "id": (near and character.current_place_id) or game.any("place").id}
    if kind in ("world", "item"):
        return {"type": "world"}
    holder = {"type": kind, "id": character.id if near else game.any("character").id}
    if game.maybe(0.3):
        details = {
            "character_hand": ["left", "right"],
            "character_bag": [0, 1, 2],
            "character_outfit": ["head"],
        }
        holder["hand" if kind == "character_hand" else "slot"] = game.pick(details[kind])
    return holder


def item_for(game, actor, where=lambda item: True):
    """Usually one that the caller sees."""
    sight = sight_for_stream(game.world, actor.id)
    if sight is None or game.maybe(0.1):
        return game.any("item", where)
    return game.pick(
        sorted(
            (item for item, _ in in_sight(game.world, sight, ITEM) if where(item)), key=lambda item: item.id
        )
    )


def any_lid(game):
    keys = [item.id for item in game.all("item")]
    return {
        "is_open": game.maybe(0.7),
        "locked": game.maybe(0.3),
        "key_item_id": game.pick(keys) if keys and game.maybe() else None,
        "capacity": game.pick([None, None, 2]),
        "freeze_on_open": game.pick(["none"] * 6 + ["place", "world"]),
    }


def any_visibility(game):
    return game.pick([0, 3, 6, 9, 10, 10, 10])


def any_contents(game):
    return game.pick([None, "spill", "spill", "delete"])


@move(8)
def create_item(game):
    box = {"type": "container", "container": any_lid(game)} if game.maybe(0.4) else {"type": "thing"}
    fields = {"visibility": any_visibility(game), "fixed": game.maybe(0.05), "gm_notes": game.name(), **box}
    game.run(game.mostly_gm(), "create_item", name=game.name(), holder=any_holder(game), **fields)


def any_transfer(game, actor, character):
    item = item_for(game, actor)
    request = {"item_id": item.id, "from": plain(item.holder), "to": any_holder(game, character)}
    if game.maybe(0.05):
        request["from"] = any_holder(game)
    if game.maybe(0.4):
        request["quantity"] = game.chance.randint(1, item.quantity + game.maybe(0.1))
    if game.maybe():
        request["actor_id"] = character.id
    return request | {"keep_visibility": actor == game.gm and game.maybe()}


@move(40)
def transfer(game):
    character = game.any("character")
    actor = game.controller(character.id)
    if game.maybe(0.85):
        game.run(actor, "transfer", **any_transfer(game, actor, character))
    else:
        game.run(actor, "transfer_batch", transfers=[any_transfer(game, actor, character) for _ in range(2)])


@move(10)
def handle_a_lid(game):
    actor = game.anyone()
    item = item_for(game, actor, lambda item: item.container)
    if game.maybe(0.6):
        game.run(actor, "open_item", item_id=item.id, force=game.maybe(0.2))
    else:
        game.run(actor, "close_item", item_id=item.id)


@move(6)
def edit_an_item(game):
    actor = game.anyone() if game.maybe(0.3) else game.gm
    item = item_for(game, actor)
    edits = [
        {"name": game.name()},
        {"icon": game.pick(["anvil", None])},
        {"gm_notes": game.name()},
        {"visibility": any_visibility(game)},
        {"metadata": {"charge": game.pick([1, True, 1.0])}},
        {"type": "container", "container": any_lid(game)},
        {"type": "thing"},
    ]
    if game.maybe(0.75):
        game.run(actor, "update_item", item_id=item.id, **game.pick(edits))
    else:
        game.run(actor, "delete_item", item_id=item.id, contents=any_contents(game))


@move(10)
def travel_or_change_hands(game):
    character = game.any("character")
    actor = game.controller(character.id)
    if game.maybe(0.6):
        fields = {"current_place_id": game.pick([game.any("place"), game.all("place")[0]]).id}
    else:
        hand = game.pick(["left_hand_item_id", "right_hand_item_id"])
        fields = {hand: game.pick([None, item_for(game, actor).id])}
    game.run(actor, "update_character", character_id=character.id, **fields)


@move(3)
def change_a_place(game):
    actor, choice = game.mostly_gm(), game.chance.random()
    if choice < 0.4 or len(game.all("place")) < 2:
        game.run(actor, "create_place", name=game.name(), hidden=game.maybe(0.4), gm_notes=game.name())
    elif choice < 0.8:
        game.run(
            actor, "update_place", place_id=game.any("place").id, hidden=game.maybe(0.4), name=game.name()
        )
    else:
        game.run(actor, "delete_place", place_id=game.all("place")[-1].id, contents=any_contents(game))


@move(5)
def change_a_sheet(game):
    sheet_id = game.any("sheet").id
    name, fields = game.pick(
        [
            (
                "create_sheet",
                {"name": game.name(), "is_template": game.maybe(), "gm_notes": game.name(), "purse": 90},
            ),
            ("update_sheet", {"sheet_id": sheet_id, "vision": game.pick([0, 2, 5, 5, 9])}),
            ("update_sheet", {"sheet_id": sheet_id, "name": game.name()}),
            ("update_sheet", {"sheet_id": sheet_id, "bag_slots": game.chance.randint(3, 8)}),
            ("duplicate_sheet", {"sheet_id": sheet_id, "name": game.name()}),
            ("delete_sheet", {"sheet_id": sheet_id}),
        ]
    )
    game.run(game.mostly_gm(), name, **fields)


@move(4)
def change_the_cast(game):
    actor, choice = game.mostly_gm(), game.chance.random()
    user_id = game.pick([None, game.gm.id, *(player.id for player in PLAYERS)])
    if choice < 0.5:
        where = {"sheet_id": game.any("sheet").id, "current_place_id": game.any("place").id}
        game.run(actor, "create_character", type="PC" if user_id else "NPC", user_id=user_id, **where)
    elif choice < 0.8:
        game.run(actor, "update_character", character_id=game.any("character").id, user_id=user_id)
    else:
        game.run(
            actor, "delete_character", character_id=game.any("character").id, contents=any_contents(game)
        )


@move(4)
def change_a_group(game):
    actor = game.mostly_gm()
    if not game.all("group") or game.maybe(0.15):
        game.run(actor, "create_group", name=game.name())
        return
    member = {"character_id": game.any("character").id}
    choices = [("add_group_member", member)] * 5
    choices += [
        ("remove_group_member", member),
        ("update_group", {"name": game.name()}),
        ("update_group", {"stash": game.pick(["open", "open", "deposit_only"])}),
        ("update_group", {"stash": "none", "contents": any_contents(game)}),
        ("delete_group", {"contents": any_contents(game)}),
    ]
    name, fields = game.pick(choices)
    game.run(actor, name, group_id=game.any("group").id, **fields)


@move(6)
def lock_or_unlock(game):
    kind = game.pick([None, "place", "group", "character"])
    scope = kind and {f"{kind}s": [game.any(kind).id]}
    if game.maybe(0.25):
        game.run(game.mostly_gm(), "lock_world", scope=scope, reason="Wait")
    else:
        game.run(
            game.mostly_gm(), "unlock_world", scope=(scope or {"world": True}) if game.maybe(0.2) else None
        )


@move(2)
def change_the_world(game):
    name, fields = game.pick([("advance_date", {"by": 3}), ("update_world", {"current_date": "1492-01-31"})])
    game.run(game.mostly_gm(), name, **fields)


@move(2)
def change_the_members(game):
    player, choice = game.pick(PLAYERS), game.chance.random()
    if choice < 0.4:
        game.join(player)
    elif choice < 0.7:
        game.run(game.gm, "update_member", user_id=player.id, role=game.pick(["gm", "player", "player"]))
    elif choice < 0.85:
        game.run(game.pick([game.gm, player]), "remove_member", user_id=player.id)
    else:
        game.run(game.gm, "revoke_invitation", invitation_id=game.any("invitation").id)


@move(4)
def let_time_pass(game):
    game.pass_time(seconds=game.pick([1, 1, 40, 400, 90_000]))


def roll_back(game, seq, dry_run=False):
    rewind = Rewind(seq, game.journal[seq - 1].at)
    rewind.take(game.journal[seq:])
    request = Rollback(world_id=game.world.id, rewind=rewind, dry_run=dry_run)
    return game.submit(game.gm, rewind_world, request, {"seq": seq, "dry_run": dry_run})


@move(2)
def go_back_in_time(game):
    ends = [entry.seq for entry in game.journal if entry.ends_command]
    present = game.world.seq
    roll_back(game, game.pick(ends[-25:]), dry_run=game.maybe(0.15))
    if game.maybe(0.3):
        roll_back(game, present)
