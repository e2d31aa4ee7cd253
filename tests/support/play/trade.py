"""Random moves with shops and offers, and the rules that no offer outlives its terms and no shop tells."""

from collections import Counter

from realtime.messages import encode
from tests.support.play.economy import PURSE, SAYINGS, made_of, part_of
from tests.support.play.game import invariant, move, opening
from worlds.admin.invariants import economy, trade
from worlds.core.seats import seat_of

PRICED = {
    "bead": {"price": 7, "bundle": 3, "max_stack_size": 9},
    "knife": {"price": 20},
    "kit": {"price": 9, "contents": [{"item_key": "bead", "quantity": 4}]},
    "contraband": {"price": 5},
}
"""Contraband is only ever on hidden lines, and the GM never sells it."""


@opening
def open_a_shop(game):
    defined = {each.item_key for each in game.all("item_definition")}
    for key, fields in PRICED.items():
        if key not in defined:
            game.run(game.gm, "create_item_definition", item_key=key, display_name=key.title(), **fields)
    customer = game.any("character", lambda each: each.current_place_id)
    sheet = game.do(game.gm, "create_sheet", name=game.name(), purse=15)
    spot = {"type": "NPC", "current_place_id": customer.current_place_id}
    keeper = game.do(game.gm, "create_character", sheet_id=sheet["id"], **spot)
    game.run(game.gm, "put_shop", character_id=keeper["id"], **any_plan(game))


def any_plan(game):
    lines = [
        {"item_key": "bead", "quantity": game.pick([None, 8])},
        {"item_key": "knife", "quantity": 2, "price": game.pick([None, 3])},
        {"item_key": "kit", "service": game.maybe(0.2)},
        {"item_key": "contraband", "hidden": True},
    ]
    tables = [table.id for table in game.all("loot_table")]
    return {
        "open": game.maybe(0.9),
        "buy_percent": game.pick([50, 200]),
        "buys": game.pick(["anything", "anything", "stocked"]),
        "unlimited_money": game.maybe(),
        "discounts": {game.any("character").id: 30},
        "max_discount": game.pick([0, 60, 60]),
        "lines": game.chance.sample(lines, 3),
        "restock": game.pick([None, {"every_days": 1, "loot_table_id": game.pick([None, *tables])}]),
    }


@move(5)
def keep_a_shop(game):
    actor, choice = game.mostly_gm(), game.chance.random()
    if not game.all("shop"):
        # A rollback may have taken the catalogue too.
        open_a_shop(game)
    elif choice < 0.55:
        keeper = game.any("character", lambda each: each.type == "NPC" or game.maybe(0.1))
        game.run(actor, "put_shop", character_id=keeper.id, **any_plan(game))
    elif choice < 0.7:
        ware = game.any("ware")
        game.run(actor, "delete_ware", character_id=game.stored[ware.shop_id].character_id, ware_id=ware.id)
    else:
        name = "delete_shop" if choice < 0.8 else "restock_shop"
        game.run(actor, name, character_id=game.any("shop").character_id)


def someone_beside(game, character):
    return game.any(
        "character",
        lambda each: (
            (each.current_place_id == character.current_place_id and each != character) or game.maybe(0.03)
        ),
    )


def some_things_of(game, character_id, where=lambda item: True):
    pouches = {item.id for item in game.all("item") if item.holder.id == character_id}
    own = [item for item in game.all("item") if item.holder.id in {character_id, *pouches} and where(item)]
    chosen = game.chance.sample(own, min(len(own), game.pick([0, 1, 1, 2])))
    return [{"item_id": item.id, "quantity": part_of(game, item)} for item in chosen]


@move(10)
def deal(game):
    shop = game.any("shop")
    customer = someone_beside(game, game.stored[shop.character_id])
    actor = game.controller(customer.id)
    ware = game.any("ware", lambda each: each.shop_id == shop.id and not (each.hidden and actor == game.gm))
    sell = some_things_of(game, customer.id, lambda item: item.item_key in PRICED or game.maybe(0.05))
    if sell and game.maybe(0.4):
        game.run(actor, "update_item", item_id=sell[0]["item_id"], description="Engraved.")
    cart = {"buy": game.pick([[{"ware_id": ware.id, "quantity": game.pick([1, 1, 4])}]] * 3 + [[]])}
    cart |= {"sell": sell, "total": game.pick([None] * 9 + [1]), "dry_run": game.maybe(0.1)}
    result = game.run(actor, "make_deal", character_id=shop.character_id, actor_id=customer.id, **cart)
    assert not (cart["dry_run"] and result.entries)


@move(4)
def haggle(game):
    keeper = game.stored[game.any("shop").character_id]
    terms = {"customer_id": someone_beside(game, keeper).id, "percent": game.pick([0, 50, 50, 70])}
    game.run(game.controller(keeper.id), "give_discount", character_id=keeper.id, **terms)


@move(7)
def make_an_offer(game):
    maker = game.any("character")
    terms = {
        "items": some_things_of(game, maker.id),
        "money": game.pick([0, 5]),
        "ask_money": game.pick([0, 9]),
        "accept": game.maybe(0.7),
    }
    other = someone_beside(game, maker)
    game.run(game.controller(maker.id), "make_offer", actor_id=maker.id, to_character_id=other.id, **terms)


@move(10)
def answer_an_offer(game):
    offer = game.any("offer", lambda each: not each.has_ended or game.maybe(0.03))
    party, choice = game.pick(offer.sides).character_id, game.chance.random()
    actor, which = game.controller(party), {"offer_id": offer.id, "actor_id": party}
    if offer.status == "pending" or choice < 0.05:
        game.run(game.mostly_gm(), game.pick(["approve_offer", "reject_offer"]), offer_id=offer.id)
    elif choice < 0.3:
        side = {"items": some_things_of(game, party), "money": game.pick([0, 3]), "accept": game.maybe(0.7)}
        game.run(actor, "put_offer_side", **side, **which)
    elif choice < 0.4:
        game.run(actor, "decline_offer", **which)
    else:
        game.run(actor, "accept_offer", revision=offer.revision - game.maybe(0.1), **which)


@move(2)
def rule_on_an_offer(game):
    """From start to end, as few offers last long enough by chance."""
    maker = game.any("character", lambda each: each.current_place_id)
    game.run(game.gm, "update_world", trades_need_approval=True)
    terms = {"to_character_id": someone_beside(game, maker).id, "items": some_things_of(game, maker.id)}
    if offer_id := game.run(game.gm, "make_offer", actor_id=maker.id, **terms).body.get("id"):
        game.run(game.gm, "accept_offer", offer_id=offer_id, revision=1)
        game.run(game.gm, game.pick(["approve_offer", "reject_offer"]), offer_id=offer_id)


def dealt(game, result):
    """Goods from a line come into being and plain goods go, but special things only change hands."""
    changes = {change.id: change for change in result.entries[0].changes}
    (shop,) = [each for each in game.all("shop") if each.character_id == result.fields["character_id"]]
    said = Counter({PURSE: -result.body["total"] if shop.unlimited_money else 0})
    for line in result.body["lines"]:
        if line["side"] == "sell":
            said[line["item_key"]] -= line["quantity"]
            continue
        ware = changes[line["ware_id"]].before if line["ware_id"] in changes else game.stored[line["ware_id"]]
        if not (ware.service or ware.item_id):
            said.update(made_of(game, [line]))
    for change in changes.values():
        if change.kind.name == "ware" and change.before is None and change.after.item_id:
            said[change.after.item_key] += change.after.in_stock
    return said


SAYINGS["make_deal"] = dealt


@invariant
def shops_and_offers_pass_the_audit(game, result):
    checks = (
        trade.every_shop_has_a_keeper_and_sound_terms,
        trade.every_ware_is_on_a_shelf,
        trade.every_open_offer_could_be_met,
        economy.escrow_holds_what_is_reserved_or_listed,
    )
    if result.entries:
        assert [fault for check in checks for fault in check(game.world, game.stored)] == []


@invariant
def no_player_is_sent_a_hidden_line_or_a_strangers_business(game, result):
    for actor, sent in game.referee.last_sent.items():
        seat, state = seat_of(game.world, actor.id), game.referee.states[actor]
        own = seat.sight.character_ids
        answered = actor == result.actor and "write" not in (seat.scopes or ())
        assert "contraband" not in (sent + (encode(result.body).decode() if answered else "")).lower()
        assert all(shop["discounts"].keys() <= own for shop in state["shops"].values())
        assert all(
            own & {side["character_id"] for side in each["sides"]} for each in state["offers"].values()
        )
