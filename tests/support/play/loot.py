"""Random moves with treasure, and the rule that no player is sent the truth behind a disguise."""

from collections import Counter

from realtime.messages import encode
from tests.support.play.economy import PURSE, SAYINGS, STAMPS, any_amounts, made_of, true_key
from tests.support.play.game import TRUTH, invariant, move, opening, plain
from tests.support.play.table import any_holder, any_visibility, item_for
from worlds.core.seats import seat_of
from worlds.core.sight import view_of
from worlds.economy.ledger.posting import PLAYER

RELIC = {
    "display_name": "A veiled crown",
    "description": "It is veiled.",
    "category": "veiled-regalia",
    "equip_slot": "veiled-brow",
    "icon": "veiled-crown",
    "images": [{"image_url": "/veiled.png"}],
    "metadata": {"veiled": 1},
    "max_stack_size": 2,
    "weight": 3,
}


@opening
def lay_out_the_treasure(game):
    do, gm = game.do, game.gm
    do(gm, "create_item_definition", item_key="veiled-relic", **RELIC)
    packed = [{"item_key": "herb", "quantity": 6}]
    do(gm, "create_item_definition", item_key="satchel", display_name="Satchel", contents=packed)
    party = do(gm, "create_group", name=game.name(), stash="open")["id"]
    for character in game.all("character")[:3]:
        do(gm, "add_group_member", group_id=party, character_id=character.id)
    floor = {"type": "place", "id": game.all("place")[0].id}
    for to in (floor, {"type": "group", "id": party}):
        do(gm, "grant", to=to, money=90, items=[any_relics(game)])
    rows = [{"item_key": "herb"}, {"money": "2d6"}]
    table_id = do(gm, "create_loot_table", name=game.name(), mode="each", rows=rows)["id"]
    do(gm, "create_sheet", name=game.name(), is_template=True, purse=7, loot_table_id=table_id)


def any_relics(game):
    # Lots and logs carry a disguise's name where the item is out of sight, so it is no tracked name.
    disguise = {"name": game.pick(["Old hat", "Tin band"])}
    return {"item_key": "veiled-relic", "quantity": game.pick([1, 3]), "disguise": disguise}


def any_spot(game, character=None):
    to = any_holder(game, character)
    return {"id": game.world.id} | to


@move(5)
def make_treasure(game):
    actor, choice = game.mostly_gm(), game.chance.random()
    if choice < 0.3:
        game.run(
            actor,
            "create_item",
            money=game.pick([1, 50]),
            holder=any_holder(game),
            visibility=any_visibility(game),
        )
    elif choice < 0.45:
        truth = {"name": "A veiled blade", "type": "veiled", "capacities": [{"name": "veiled"}]}
        game.run(actor, "create_item", holder=any_holder(game), disguise={"name": game.name()}, **truth)
    else:
        items = game.pick([[], [any_relics(game)], [{"item_key": "satchel", "quantity": 1}]])
        game.run(
            actor, "grant", to=any_spot(game, game.any("character")), items=items, money=game.pick([0, 31])
        )


@move(9)
def handle_coins(game):
    character = game.any("character")
    actor, amount = game.controller(character.id), game.pick([None, None, 7, 60])
    if game.maybe(0.35):
        game.run(
            actor,
            "drop_money",
            character_id=character.id,
            amount=amount or 20,
            to=any_holder(game, character),
        )
        return
    heap = item_for(game, actor, lambda item: item.money or game.maybe(0.02))
    which = {"item_id": heap.id, "amount": amount, "actor_id": game.pick([character.id, None])}
    if game.maybe():
        game.run(actor, "collect_heap", **which)
    else:
        sharers = game.pick([None, [character.id, game.any("character").id]])
        game.run(actor, "share_heap", character_ids=sharers, **which)


@move(3)
def take_all(game):
    character = game.any("character")
    some = game.pick([None, [game.any("item").id for _ in range(8)]])
    source = any_spot(game, character)
    game.run(game.controller(character.id), "take_all", from_=source, item_ids=some, actor_id=character.id)


@move(3)
def defeat_or_copy(game):
    actor, choice, count = game.mostly_gm(), game.chance.random(), game.pick([1, 1, 2, 5000])
    if choice < 0.35:
        game.run(
            actor, "defeat_character", character_id=game.any("character", lambda each: each.type == "NPC").id
        )
    elif choice < 0.5:
        game.run(actor, "duplicate_character", character_id=game.any("character").id, count=count)
    elif choice < 0.65:
        template = game.any("sheet", lambda sheet: sheet.loot_table_id)
        game.run(
            actor, "create_character", sheet_id=template.id, type="NPC", current_place_id=game.any("place").id
        )
    else:
        game.run(actor, "duplicate_item", item_id=game.any("item").id, count=count)


def is_a_relic(item):
    return item.identity is not None and TRUTH in encode(item.identity).decode()


@move(5)
def disguise_or_identify(game):
    choice = game.chance.random()
    if choice < 0.45:
        game.run(game.mostly_gm(), "disguise_item", item_id=game.any("item").id, name=game.name())
    elif choice < 0.6:
        game.run(
            game.gm,
            "update_item",
            item_id=game.any("item", is_a_relic).id,
            identity={"description": "veiled"},
        )
    else:
        item = game.any("item", lambda item: item.identity and not is_a_relic(item))
        game.run(game.mostly_gm(), "identify_item", item_id=item.id)


def any_rows(game):
    rows = [
        {**any_amounts(game)[0], "weight": 3},
        any_relics(game),
        {"item_key": "satchel", "chance": 30},
        {"money": "(1d4)*10", "quantity": "1d2"},
        {"text": game.name()},
        *({"table_id": table.id} for table in game.all("loot_table")[-2:]),
    ]
    return game.chance.sample(rows, 3)


@move(6)
def use_a_loot_table(game):
    actor, choice = game.mostly_gm(), game.chance.random()
    fields = {"mode": game.pick(["pick", "each"]), "rolls": game.pick([1, "1d2"]), "unique": game.maybe()}
    if choice < 0.25:
        game.run(actor, "create_loot_table", name=game.name(), rows=any_rows(game), **fields)
        return
    table_id = game.any("loot_table").id
    if choice < 0.45:
        game.run(actor, "update_loot_table", table_id=table_id, rows=any_rows(game), **fields)
    elif choice < 0.6:
        game.run(actor, "delete_loot_table", table_id=table_id)
    else:
        to = game.pick([None, any_spot(game), any_spot(game)])
        result = game.run(actor, "roll_loot_table", table_id=table_id, to=to)
        assert to or not result.entries


@move(3)
def change_the_exits(game):
    exits = game.pick([None, [], *([game.any("place").id for _ in range(count)] for count in (1, 2, 2))])
    game.run(game.mostly_gm(), "update_place", place_id=game.any("place").id, exits=exits)


def totals_within(game, holder_id, result):
    """What a holder had before the command made anything, outside escrow."""
    made = {change.id for entry in result.entries for change in entry.changes if change.before is None}
    totals = Counter()
    for item in game.all("item"):
        if item.holder.id == holder_id and item.holder.type != "escrow" and item.id not in made:
            totals += totals_of(item) + totals_within(game, item.id, result)
    return totals


def totals_of(item):
    return Counter({PURSE: item.money} if item.money else {true_key(item): item.quantity})


def copied_item(game, result):
    item_id = result.fields["item_id"]
    changed = [c.before for entry in result.entries for c in entry.changes if c.id == item_id]
    one = totals_of(changed[0] if changed else game.stored[item_id]) + totals_within(game, item_id, result)
    return sum([one] * result.fields["count"], Counter())


def copied_character(game, result):
    character = game.stored[result.fields["character_id"]]
    sheet = game.stored[character.sheet_id]
    one = totals_within(game, character.id, result) + Counter({PURSE: sheet.purse, STAMPS: sheet.stamps})
    return sum([one] * result.fields["count"], Counter())


def made_from_a_template(game, result):
    sheet, said = game.stored[result.fields["sheet_id"]], Counter()
    if sheet.is_template:
        said.update({PURSE: sheet.purse, STAMPS: sheet.stamps})
    for entry in result.entries[1:]:
        said.update(made_of(game, plain(entry.event.items), entry.event.money))
        said["veiled-relic"] += sum(lot.quantity for lot in entry.event.others)
    return said


SAYINGS.update(
    defeat_character=lambda game, result: Counter({None: 1}),
    duplicate_item=copied_item,
    duplicate_character=copied_character,
    create_character=made_from_a_template,
    roll_loot_table=lambda game, result: made_of(game, result.body["items"], result.body["money"]),
)


@invariant
def no_player_is_sent_the_truth(game, result):
    """Searches streams, snapshots, answers, refusals, ledger rows and lines of a stash's log."""
    changed = [change.after for entry in result.entries for change in entry.changes]
    rows = [row for row in result.rows if row.table == "ledger" and row.readers & PLAYER]
    sent = {"a ledger": [row._replace(comment=None) for row in rows]}
    for actor in game.callers:
        seat = seat_of(game.world, actor.id)
        if seat is None or seat.sight.sees_all or (actor == result.actor and "write" in (seat.scopes or ())):
            continue
        sent[actor.name] = [
            game.referee.last_sent.get(actor),
            [view_of(game.world, seat.sight, entity) for entity in changed],
            result.body if actor == result.actor else None,
        ]
    for reader, content in sent.items():
        assert TRUTH.encode() not in encode(content), f"{result.operation} told {reader} the truth"
