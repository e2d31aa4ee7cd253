"""Random moves with goods and money, and the rule that neither comes from nothing."""

from collections import Counter

from msgspec import structs

from tests.support.play.game import invariant, move, opening
from tests.support.play.referee import ROLLBACK_ADJUSTMENTS
from tests.support.play.table import any_holder, item_for
from worlds.economy.ledger.posting import GM, PLAYER
from worlds.economy.listings import Trade
from worlds.economy.offers.entities import Offer

GOODS = {"herb": {"max_stack_size": 5}, "bolt": {"max_stack_size": 20}, "helm": {"equip_slot": "head"}}
PURSE, HELD, STAMPS = ("money", "main"), ("money", "trade"), ("stamps", "main")

ROLLBACK_ADJUSTMENTS.append(
    lambda entity: structs.replace(entity, expires_at=None) if isinstance(entity, Trade | Offer) else entity
)


@opening
def stock_the_bags(game):
    for key, fields in GOODS.items():
        game.do(game.gm, "create_item_definition", item_key=key, display_name=key.title(), **fields)
    for character in game.all("character"):
        bag = {"type": "character_bag", "id": character.id}
        game.run(game.gm, "grant", to=bag, items=[{"item_key": "herb", "quantity": 7}])


def any_amounts(game):
    return [
        {"item_key": game.pick(["herb", *GOODS]), "quantity": game.pick([1, 1, 2, 3, 7])}
        for _ in range(game.pick([1, 1, 2]))
    ]


def something_carried(game, holder_type=None):
    """A caller and, mostly, something on a character of theirs."""
    character = game.any("character")
    actor = game.controller(character.id)
    if game.maybe(0.15):
        return actor, item_for(game, actor)
    return actor, game.any(
        "item", lambda item: item.holder.id == character.id and holder_type in (None, item.holder.type)
    )


def part_of(game, item):
    return game.pick([None, game.chance.randint(1, item.quantity + game.maybe(0.1))])


@move(7)
def grant(game):
    to = any_holder(game, game.any("character"))
    to.setdefault("id", game.world.id)
    fields = {"items": any_amounts(game), "comment": game.name(), "visibility": game.pick([10, 10, 10, 6, 0])}
    game.run(game.mostly_gm(), "grant", to=to, **fields)


@move(3)
def adjust(game):
    items = [
        {"item_key": each["item_key"], "quantity_change": each["quantity"] * game.pick([1, -1])}
        for each in any_amounts(game)[: game.pick([0, 1, 2])]
    ]
    funds = {"money": game.pick([-400, -7, 90]), "stamps": game.pick([0, 0, 2, -1])}
    character = game.any("character")
    game.run(game.mostly_gm(), "adjust", character_id=character.id, items=items, reason=game.name(), **funds)


@move(1)
def edit_a_purse(game):
    game.run(game.mostly_gm(), "update_sheet", sheet_id=game.any("sheet").id, purse=game.pick([0, 700]))


@move(10)
def use_something(game):
    name = game.pick(["move_in_bag", "move_in_bag", "equip_item", "unequip_item", "consume_item"])
    where = {"move_in_bag": "character_bag", "unequip_item": "character_outfit"}.get(name)
    actor, item = something_carried(game, where)
    fields = {
        "move_in_bag": {"to_slot": game.chance.randrange(5), "quantity": part_of(game, item)},
        "equip_item": {"equipment_slot": game.pick([None, "head", "back"]), "quantity": game.pick([None, 1])},
        "unequip_item": {"preferred_slot": game.pick([None, 0, 3, 99])},
        "consume_item": {"quantity": part_of(game, item) or 1},
    }
    game.run(actor, name, item_id=item.id, **fields[name])


@move(3)
def pay(game):
    payer, payee = game.any("character"), game.any("character")
    amount = game.pick([1, 30, 600])
    game.run(game.controller(payer.id), "pay", character_id=payer.id, to_character_id=payee.id, amount=amount)


@move(8)
def craft(game):
    if game.maybe():
        stack = game.any("item", lambda item: item.item_key and item.holder.type == "character_bag")
        items = [{"item_key": stack.item_key, "quantity": game.chance.randint(1, stack.quantity + 1)}]
        request = {
            "operation_id": f"craft-{game.chance.randrange(6)}",
            "items": items + any_amounts(game)[1:],
        }
        game.run(game.controller(stack.holder.id), "reserve", character_id=stack.holder.id, **request)
        return
    reservation = game.any("reservation", lambda each: each.status == "active" or game.maybe(0.2))
    which = {"character_id": reservation.character_id, "operation_id": reservation.operation_id}
    if game.maybe():
        game.run(game.controller(reservation.character_id), "return_reservation", **which)
    else:
        game.run(game.mostly_gm(), "consume_reservation", results=any_amounts(game)[1:], **which)


@move(8)
def sell(game):
    actor, item = something_carried(game)
    price = game.pick([0, 20, 20, 450])
    game.run(actor, "create_listing", item_id=item.id, price=price, quantity=part_of(game, item))


@move(10)
def buy_or_cancel(game):
    listing = game.any("listing", lambda each: each.is_open or game.maybe(0.1))
    if game.maybe(0.2):
        game.run(game.controller(listing.seller_id), "cancel_listing", listing_id=listing.id)
    else:
        buyer = game.any("character")
        game.run(
            game.controller(buyer.id),
            "buy",
            listing_id=listing.id,
            actor_id=game.pick([buyer.id] * 3 + [None]),
        )


@move(5)
def rule_on_trades(game):
    if game.maybe(0.35):
        game.run(game.gm, "update_world", trades_need_approval=game.maybe(0.7))
    else:
        trade = game.any("trade", lambda each: each.status == "PENDING" or game.maybe(0.1))
        game.run(game.mostly_gm(), game.pick(["approve_trade", "reject_trade"]), trade_id=trade.id)


def true_key(item):
    return item.identity.item_key if item.identity else item.item_key


def counted(game):
    """All the items by true key, the stamps, and the money in purses, holds and heaps."""
    totals = Counter()
    for item in game.all("item"):
        if item.money:
            totals[PURSE] += item.money
        else:
            totals[true_key(item)] += item.quantity
    for sheet in game.all("sheet"):
        assert sheet.purse >= 0
        assert sheet.stamps >= 0
        totals.update({PURSE: sheet.purse, STAMPS: sheet.stamps})
    totals[PURSE] += sum(trade.price for trade in game.all("trade") if trade.status == "PENDING")
    return totals


SAYINGS = {}
"""By operation of another subject, a function like `said_to_change`."""


def said_to_change(game, result):
    """By how much a command says that it changes the totals."""
    said, fields = Counter(), result.fields
    if result.operation in SAYINGS:
        return SAYINGS[result.operation](game, result)
    if result.operation == "grant":
        said = made_of(game, fields.get("items", ()), fields.get("money", 0))
    elif result.operation == "adjust":
        said.update({PURSE: fields.get("money", 0), STAMPS: fields.get("stamps", 0)})
        for line in fields.get("items", ()):
            said[line["item_key"]] += line["quantity_change"]
    elif result.operation == "consume_item":
        (item,) = [c.before for c in result.entries[0].changes if c.id == fields["item_id"]]
        said[true_key(item)] -= fields["quantity"]
    elif result.operation == "consume_reservation":
        for lot in result.body["reserved_items"]:
            said[lot["item_key"]] -= lot["quantity"]
        for amount in fields["results"]:
            said[amount["item_key"]] += amount["quantity"]
    elif result.operation == "create_item":
        said.update({PURSE: fields["money"]} if "money" in fields else {None: 1})
    return said


def made_of(game, lines, money=0):
    """The totals of some goods, with all that is packed in them."""
    made, waiting = Counter({PURSE: money}), [(line["item_key"], line["quantity"]) for line in lines]
    packs = {definition.item_key: definition.contents for definition in game.all("item_definition")}
    while waiting:
        key, quantity = waiting.pop()
        made[key] += quantity
        waiting += [(line.item_key, line.quantity * quantity) for line in packs[key]]
    return made


def is_authoring(result):
    """Whether a command sets amounts outright, or deletes things whatever their amount."""
    return (
        result.operation
        in (
            "rewind_world",
            "revert_commands",
            "delete_item",
            "create_sheet",
            "duplicate_sheet",
            "delete_sheet",
        )
        or result.fields.get("contents") == "delete"
        or "purse" in result.fields
    )


OTHER_SOURCES = []
"""Functions of a result, true if another subject's rules let it make or use up goods and money."""


@invariant
def goods_and_money_change_only_as_a_command_says(game, result):
    before, game.counted = getattr(game, "counted", None), counted(game)
    if before is None or (result.entries and is_authoring(result)):
        return
    if not any(excuses(result) for excuses in OTHER_SOURCES):
        before.update(said_to_change(game, result) if result.entries else {})
        assert before == game.counted, f"{result.operation} changed the totals"


def belongings(game):
    """What each character has and what it notices, by reader, worked out from the top down."""
    found, contents = {GM: Counter(), PLAYER: Counter()}, {}
    for item in game.all("item"):
        contents.setdefault(item.holder.id, []).append(item)
    for character in game.all("character"):
        sheet = game.stored[character.sheet_id]
        held = sum(t.price for t in game.all("trade") if (t.status, t.buyer_id) == ("PENDING", character.id))
        for account, amount in ((PURSE, sheet.purse), (STAMPS, sheet.stamps), (HELD, held)):
            for totals in found.values():
                totals[character.id, *account, None, None, None] += amount
        waiting = [(item, item.holder.section or "main", True) for item in contents.get(character.id, ())]
        while waiting:
            item, section, noticed = waiting.pop()
            account = (character.id, "item", section, item.item_key, item.collection, item.quality_level)
            found[GM][account] += item.quantity
            found[PLAYER][account] += item.quantity * noticed
            for inner in contents.get(item.id, ()):
                waiting.append(
                    (inner, section, noticed and item.container.is_open and inner.visibility > sheet.vision)
                )
    return found


def sum_rows(rows, sums=None):
    sums = sums or {GM: Counter(), PLAYER: Counter()}
    for row in rows:
        assert row.quantity_change
        account = (row.character_id, row.asset, row.section, row.item_key, row.collection, row.quality_level)
        for reader, totals in sums.items():
            totals[account] += row.quantity_change if row.readers & reader else 0
    return sums


def ledger_rows(rows):
    return [row for row in rows if row.table == "ledger"]


@invariant
def every_ledger_sums_to_what_its_character_has(game, result):
    earlier = getattr(game, "ledger_sums", None)
    rows = ledger_rows(result.rows if earlier else game.rows)
    game.ledger_sums = sum_rows(rows, earlier)
    assert game.ledger_sums == belongings(game)
    assert len({(row.character_id, row.seq, row.line) for row in rows}) == len(rows)


@invariant
def escrow_holds_exactly_what_is_reserved_or_listed(game, result):
    claims = Counter()
    for listing in game.all("listing"):
        if listing.is_open:
            claims[listing.seller_id, "trade", listing.item.item_key] += listing.item.quantity
    for reservation in game.all("reservation"):
        for lot in reservation.reserved_items if reservation.status == "active" else ():
            claims[reservation.character_id, "factory", lot.item_key] += lot.quantity
    for ware in game.all("ware"):
        if ware.item_id:
            claims[game.stored[ware.shop_id].character_id, "trade", ware.item_key] += ware.in_stock
    for item in game.all("item"):
        if item.holder.type == "escrow":
            claims[item.holder.id, item.holder.section, item.item_key] -= item.quantity
    assert not any(claims.values())
    pending = [trade for trade in game.all("trade") if trade.status == "PENDING"]
    assert all(trade.buyer_id in game.stored for trade in pending)
    held = [listing.id for listing in game.all("listing") if listing.status == "PENDING"]
    assert sorted(trade.listing_id for trade in pending) == sorted(held)
