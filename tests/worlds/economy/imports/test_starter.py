import json

import pytest

from server.features.imports.reader import read_item_list
from tests.support.campaigns import thing
from tests.support.item_lists import COINS
from tests.support.play.catalogue import import_list
from worlds.economy.catalogue.importing import ListMerge, merge_item_list
from worlds.economy.starter.tables import TABLES


def add(game):
    return game.do(game.gm, "add_starter", name="fantasy")


def catalogue(game):
    return {each.item_key: each for each in game.all("item_definition")}


def tables(game):
    return {each.name: each for each in game.all("loot_table")}


def test_everything_is_described_in_both_languages_and_can_be_made(game):
    report, things = add(game), catalogue(game)
    assert report["definitions_created"] == len(things) >= 150
    assert report["tables_created"] == len(tables(game)) == len(TABLES)
    for each in things.values():
        french = each.translations["fr"]
        assert all((each.price, each.description, each.category, each.icon, french.name, french.description))
    assert len({each.translations["fr"].name for each in things.values()}) == len(things)
    assert (things["arrow"].price, things["arrow"].bundle, things["arrow"].stackable) == (100, 20, True)
    assert things["bottomless-bag"].container.weightless
    game.do(
        game.gm, "grant", to={"type": "world"}, items=[{"item_key": key, "quantity": 1} for key in things]
    )
    for table in tables(game).values():
        assert game.run(game.gm, "update_loot_table", table_id=table.id, rolls=1).error is None
        rolled = game.do(game.gm, "roll_loot_table", table_id=table.id, to={"type": "world"})
        assert rolled["made"] or rolled["texts"]


def test_no_pack_can_be_bought_and_sold_in_parts_at_a_profit(game):
    add(game)
    things = catalogue(game)
    for pack in (each for each in things.values() if each.contents):
        parts = sum(things[line.item_key].price * line.quantity for line in pack.contents)
        assert parts / 2 < pack.price <= parts + things["backpack"].price, pack.item_key


def test_what_a_world_has_stays_as_it_is(game):
    game.do(game.gm, "create_item_definition", item_key="rope", display_name="Elven line", price=7)
    game.do(game.gm, "create_item_definition", item_key="t1", display_name="TORCH")
    own = catalogue(game)
    assert add(game)["definitions_kept"] == 2
    assert own.items() <= catalogue(game).items()
    assert "torch" not in catalogue(game)
    assert {"t1", "rope"} <= {line.item_key for line in catalogue(game)["explorers-pack"].contents}
    game.do(game.gm, "update_loot_table", table_id=tables(game)["Stock: inn"].id, name="The Eel")
    assert not game.run(game.gm, "add_starter", name="fantasy").entries


@pytest.mark.parametrize(
    ("coins", "longsword", "torch", "silver"),
    [
        ({"gp": 100, "sp": 10, "cp": 1}, 1500, 1, "(3d6)*10"),
        ({"gold": 240, "penny": 1}, 3600, 2, "(3d6)*24"),
        ({"gp": 1}, 15, 1, "3d6/10"),
        ({"credit": 1}, 1500, 1, "(3d6)*10"),
    ],
)
def test_prices_follow_the_worlds_coins(game, coins, longsword, torch, silver):
    game.do(game.gm, "update_world", coins=coins)
    add(game)
    assert (catalogue(game)["longsword"].price, catalogue(game)["torch"].price) == (longsword, torch)
    bandit = tables(game)["A bandit's belongings"]
    assert [row.money for row in bandit.rows if row.money] == [silver]
    game.do(game.gm, "roll_loot_table", table_id=bandit.id)


def test_a_french_world_gets_it_in_french_and_in_kilograms(game):
    game.do(game.gm, "update_world", language="fr-CA", weight_unit="kg")
    add(game)
    sword = catalogue(game)["longsword"]
    assert (sword.display_name, sword.category, sword.weight) == ("Épée longue", "Arme", 1.5)
    assert (sword.metadata, sword.translations["en"].name) == ({"Dégâts": "1d8 tranchants"}, "Longsword")
    assert "Stock : auberge" in tables(game)


def test_a_stock_list_stocks_a_shop_in_one_step(table):
    table.gm.post(f"{table.path}/starter", {"name": "fantasy"})
    lists = {each["name"]: each["id"] for each in table.gm.list(f"{table.path}/loot-tables")}
    shop = f"/characters/{table.add_character('Odo')['id']}/shop"
    own = [{"item_key": "ale", "quantity": 2, "price": 9}]
    table.gm.put(shop, {"stock_list_id": lists["Stock: inn"], "lines": own})
    wares = table.mira.get(shop)["wares"]
    offered = {ware["name"]: (ware["price"], ware["quantity"], ware["service"]) for ware in wares}
    assert len(offered) == len(wares) == len(TABLES["inn"].rows)
    assert [offered[name] for name in ("Ale", "Stew", "Private room")] == [
        (9, 2, False),
        (10, 20, False),
        (80, None, True),
    ]
    table.gm.put(shop, {"stock_list_id": lists["Unknown potions"]}, error="validation_error")


def test_a_list_over_the_starter_says_what_a_price_is_for_and_repeats_no_fact(game):
    add(game)
    report = import_list(game, "Name,Price,armor_class\nArrow,5 cp,\nShield,9 gp,3\n").body
    assert [warning["row"] for warning in report["warnings"] if "that of 20" in warning["message"]] == [2]
    assert catalogue(game)["shield"].metadata == {"armor_class": "3"}


def test_a_list_says_when_the_catalogue_keeps_other_contents_for_a_pack(game):
    add(game)
    items = [
        thing("Explorer's pack", "container", price=9),
        thing("Eel", container="Explorer's pack", price=1),
    ]
    data = json.dumps([each | {"_stats": {"systemId": "dnd5e"}} for each in items]).encode()
    listed = read_item_list(data, COINS, game.environment.limits, infers=True)
    report = game.submit(game.gm, merge_item_list, ListMerge(world_id=game.world.id, item_list=listed)).body
    assert [warning["row"] for warning in report["warnings"] if "other contents" in warning["message"]] == [1]
