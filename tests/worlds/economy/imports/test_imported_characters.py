import json
from collections import Counter
from pathlib import Path

import pytest
import yaml

from server.features.imports.model import OtherKind
from tests.support.campaigns import foundry_actor, import_character, thing

SAMPLES = Path(__file__).parents[3] / "server/features/imports/samples"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text(encoding="utf-8"))
WORTH = {"pp": 1000, "gp": 100, "ep": 50, "sp": 10, "cp": 1}


def arrive(game, data, **options):
    result = import_character(game, data, **options)
    assert result.status == 201, result.body
    return result.body


def gear(report):
    """Each thing as its name, its quantity or money, and its container or where it is carried."""
    names = {item["id"]: item["name"] for item in report["items"]}
    return Counter(
        (item["name"], item.get("money") or item["quantity"], names.get(holder["id"], holder["type"][10:]))
        for item in report["items"]
        for holder in [item["holder"]]
    )


def catalogue(game):
    return {each.display_name: each for each in game.all("item_definition")}


def said(report):
    return "\n".join(warning["message"] for warning in report["warnings"])


@pytest.mark.parametrize(
    "name", [name for name, each in EXPECTED.items() if "character" in each.get("is", "")]
)
def test_the_samples(game, name):
    report = arrive(game, (SAMPLES / name).read_bytes())
    assert (report["character"]["name"], report["sheet"]["purse"]) == ("Wren Fenwick", 900)
    assert {item["name"] for item in report["items"]} == EXPECTED[name]["items"].keys()
    for thing_name, fields in EXPECTED[name]["items"].items():
        assert {field: getattr(catalogue(game)[thing_name], field) for field in fields} == fields


@pytest.mark.parametrize("name", ["randal-3.3.json", "randal-5.3.yml"])
def test_randal_arrives_as_his_file_has_him(game, shared_data, name):
    data = shared_data(f"foundry/{name}").read_bytes()
    actor = json.loads(data) if name.endswith("json") else yaml.safe_load(data)
    things = {each["_id"]: each for each in actor["items"] if "price" in each["system"]}
    report, expected = arrive(game, data), Counter()
    for each in things.values():
        system, definition = each["system"], catalogue(game)[each["name"]]
        parent = things.get(system["container"])
        where = parent["name"] if parent else "outfit" if system.get("equipped") else "bag"
        expected[each["name"], system["quantity"], where] += 1
        assert (f'"{each["name"]}": Its container is missing' in said(report)) == bool(
            system["container"] and not parent
        )
        weight = system["weight"]["value"] if isinstance(system["weight"], dict) else system["weight"]
        price = system["price"]["value"] * WORTH[system["price"]["denomination"]]
        assert (definition.price, definition.weight) == pytest.approx((price, weight))
        assert bool(definition.container) == (each["type"] == "container")
    assert len(things) >= 20
    assert gear(report) == expected
    assert report["sheet"]["purse"] == sum(WORTH[coin] * n for coin, n in actor["system"]["currency"].items())
    scores = {name[:3]: value for name, value in report["sheet"]["attributes"].items()}
    assert {
        name: each["value"] for name, each in actor["system"]["abilities"].items()
    }.items() <= scores.items()


def test_nesting_coins_what_is_worn_and_what_is_unidentified(game):
    assert arrive(game, foundry_actor(), dry_run=True)["definitions_created"] == 4
    assert not game.all("item_definition") + game.all("sheet") + game.all("item")
    report = arrive(game, foundry_actor())
    assert set(gear(report)) == {
        ("Creel", 1, "bag"),
        ("Gimlet", 3, "Creel"),
        ("Coins", 40, "Creel"),
        ("Waders", 1, "outfit"),
        ("Wet knot", 1, "bag"),
    }
    assert [item.identity.name for item in game.all("item") if item.identity] == ["Eel charm"]
    assert (report["sheet"]["purse"], report["warnings"], catalogue(game)["Creel"].contents) == (900, [], ())


def test_the_catalogue_is_obeyed_and_not_changed(game):
    for key, fields in {
        "gimlet": {"price": 5},
        "creel": {"container": {"capacity": 1}},
        "waders": {"equip_slot": "legs"},
    }.items():
        game.do(game.gm, "create_item_definition", item_key=key, display_name=key.title(), **fields)
    before = catalogue(game)
    items = [
        thing("Gimlet", container="Creel", quantity=3, price=1),
        thing("Creel", "container", description={"value": "Her father's."}),
        *[thing("Waders", equipped=True)] * 2,
    ]
    report = arrive(game, foundry_actor(items))
    assert catalogue(game) == before
    assert gear(report) == {
        ("Creel", 1, "bag"): 1,
        ("Gimlet", 1, "Creel"): 3,
        ("Waders", 1, "outfit"): 1,
        ("Waders", 1, "bag"): 1,
    }
    assert (report["items"][0]["description"], report["items"][0]["container"]["capacity"]) == (
        "Her father's.",
        3,
    )
    assert "its own values count for: price" in said(report)
    assert "the slot legs is taken" in said(report)


def test_the_bag_and_stacks_grow_to_fit_but_not_past_a_commands_limit(game):
    report = arrive(game, foundry_actor([thing(f"Shell {n}", quantity=5000) for n in range(60)]))
    assert len(report["items"]) == 60 <= report["sheet"]["bag_slots"]
    refused = import_character(game, foundry_actor([thing("Tub", "container", quantity=10**8)]))
    assert (refused.status, refused.body["details"]["limit"]) == (422, "items_per_command")
    assert "Tub" not in catalogue(game)


def test_whatever_is_odd_is_said(game):
    game.do(game.gm, "update_world", coins={"gp": 10, "sp": 1})
    items = [
        thing("A", "container", container="B"),
        thing("B", "container", container="A"),
        thing("Spent", quantity=0),
        thing("Vague", quantity="some"),
        thing("Typed", quantity="7"),
        thing("Rage", "feat"),
        thing("Bite", "weapon", type={"value": "natural"}),
        thing("Orb", "weapon", type={"value": "natural"}, price=20, container="A"),
    ]
    report = arrive(game, foundry_actor(items, currency={"gp": "2", "ep": 1, "cp": 3, "sp": 0.5}))
    assert set(gear(report)) == {
        ("A", 1, "bag"),
        ("B", 1, "A"),
        ("Orb", 1, "A"),
        ("Vague", 1, "bag"),
        ("Typed", 7, "bag"),
    }
    assert report["sheet"]["purse"] == 25
    for words in (
        '"A": Its container',
        '"Spent"',
        "some",
        "feat (1), weapon (1)",
        '"1 ep"',
        '"3 cp"',
        '"0.5 sp"',
    ):
        assert words in said(report)


def test_pf2e_has_coins_as_items_and_scores_as_boosts(game):
    boosts = {"0": {"value": ["con"]}, "1": {"value": ["str", "dex"], "selected": "str"}}
    items = [
        thing("Dwarf", "ancestry", boosts=boosts, flaws={"0": {"value": ["cha"]}}),
        thing("Fighter", "class", keyAbility={"value": ["dex", "str"], "selected": "str"}),
        thing("Miner", "background", boosts={"0": {"value": ["str", "wis"], "selected": "str"}}),
        thing("Gold Pieces", "treasure", stackGroup="coins", quantity=12, price={"value": {"gp": 1}}),
        thing("Pack", "backpack", equipped={"carryType": "worn", "inSlot": True}),
        thing("Arrows", "consumable", quantity=30, containerId="Pack", price={"value": {"sp": 1}, "per": 10}),
    ]
    build = {"attributes": {"boosts": {"1": ["str"], "5": ["str"], "10": ["con"]}}}
    report = arrive(game, foundry_actor(items, "pf2e", build=build, details={"level": {"value": 5}}))
    scores = report["sheet"]["attributes"]
    assert (scores["strength"], scores["constitution"], scores["charisma"], scores["level"]) == (19, 12, 8, 5)
    assert set(gear(report)) == {("Pack", 1, "outfit"), ("Arrows", 30, "Pack")}
    assert (report["sheet"]["purse"], catalogue(game)["Arrows"].bundle) == (1200, 10)


def test_dnd_beyond_has_overrides_custom_items_and_bonuses(game):
    def entry(number, name, inside, **definition):
        definition |= {"id": number, "name": name, "filterType": "Other Gear"}
        return {"id": number, "quantity": 1, "containerEntityId": inside, "definition": definition}

    character = {
        "id": 7,
        "name": "Wren",
        "stats": [{"id": 1, "value": 15}, {"id": 3, "value": 13}],
        "modifiers": {"race": [{"type": "bonus", "subType": "constitution-score", "value": 2}]},
        "classes": [{"level": 3, "definition": {"name": "Druid"}}],
        "baseHitPoints": 18,
        "inventory": [
            entry(1, "Sack", 7, isContainer=True),
            entry(2, "Dagger", 1, cost=2),
            entry(3, "Idol", 7),
        ],
        "customItems": [{"id": 3, "name": "Idol"}, {"id": 4, "name": "Reed", "quantity": 2, "cost": 0.5}],
        "characterValues": [{"typeId": 8, "valueId": "2", "value": "Needle"}],
        "currencies": {"ep": 1},
    }
    report = arrive(game, {"data": character})
    assert gear(report) == Counter(
        [("Sack", 1, "bag"), ("Needle", 1, "Sack"), ("Idol", 1, "bag"), ("Reed", 2, "bag")]
    )
    scores = report["sheet"]["attributes"]
    assert (scores["strength"], scores["constitution"], scores["max_hit_points"]) == (15, 15, 24)
    assert (report["sheet"]["purse"], catalogue(game)["Reed"].price) == (50, 50)


def test_pathbuilder(game):
    build = {
        "name": "Wren",
        "ancestry": "Elf",
        "abilities": {"dex": 18},
        "money": {"gp": 3, "sp": 2},
        "equipmentContainers": {"c1": {"containerName": "Backpack"}},
        "equipment": [["Backpack", 1, "Invested"], ["Chalk", "10", "c1", "Invested"]],
        "armor": [{"name": "Leather", "qty": "one", "worn": True}, {"name": "Unarmored", "qty": 1}],
    }
    report = arrive(game, {"success": True, "build": build})
    assert sorted(gear(report).elements()) == [
        ("Backpack", 1, "bag"),
        ("Chalk", 10, "Backpack"),
        ("Leather", 1, "outfit"),
    ]
    assert (report["sheet"]["purse"], report["sheet"]["attributes"]["dexterity"]) == (320, 18)
    assert '"Leather": Its quantity, one, was read as 1.' in said(report)


def test_a_file_of_another_kind_names_its_route(game):
    with pytest.raises(OtherKind, match="item-definitions/import"):
        import_character(game, "Name,Price\nRope,1 gp\n")


def test_a_name_in_an_unnamed_code_page_is_warned_of(game):
    data = foundry_actor().replace(b"Wren", "鄂钉固玻".encode("gbk"))
    assert "does not name its encoding" in said(arrive(game, data))
