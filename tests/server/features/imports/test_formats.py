"""Files from other tools, and the faults that lists from real tables have."""

import json
import random
import re
import tracemalloc
from pathlib import Path

import pytest

from server.features.imports.files import open_file
from server.features.imports.formats import beyond, foundry, pathbuilder
from server.features.imports.formats.known import gear_records
from server.features.imports.headers import HeaderReader
from server.features.imports.markup import plain_text
from server.features.imports.model import OtherKind, OversizedList, UnreadableList, Warnings
from server.features.imports.reader import read_records
from tests.support.item_lists import COINS, as_ods, as_xls, as_yaml
from worlds.core.limits import Limits
from worlds.economy.catalogue.lists import Position

SAMPLES = Path(__file__).with_name("samples")
EXPECTED = json.loads((SAMPLES / "expected.json").read_bytes())


def sample(name):
    return (SAMPLES / name).read_bytes()


def opened(data):
    return open_file(data, HeaderReader(COINS), Limits(), Warnings())


def assert_as_expected(named, expected):
    assert list(named) == list(expected)
    for name, fields in expected.items():
        assert {field: named[name].get(field) for field in fields} == fields


@pytest.mark.parametrize("name", [name for name, each in EXPECTED.items() if "is" not in each])
def test_each_sample_list_gives_what_is_expected(read, name):
    reading, expected = read(sample(name)), EXPECTED[name]
    if "or" in expected:
        assert 'The column "Price" is empty throughout.' in reading.gaps
        return
    assert_as_expected(reading.named, expected["items"])
    assert reading.gaps == []
    for item in reading.items.values() if (secret := expected.get("players_must_not_see")) else ():
        assert secret in item.pop("gm_notes")
        assert secret not in str(item)


@pytest.mark.parametrize("name", [name for name, each in EXPECTED.items() if "is" in each])
def test_a_sample_of_another_kind_is_refused_with_its_route(read, name):
    kind, path = ("roll_table", "loot-tables") if "odds" in EXPECTED[name] else ("character", "characters")
    with pytest.raises(OtherKind, match=f"/{path}/import") as refusal:
        read(sample(name))
    assert refusal.value.details["kind"] == kind


@pytest.mark.parametrize("name", ["foundry-actor.json", "ddb-character.json", "ddb-wrapped.json"])
def test_the_gear_of_a_sample_character_is_read_like_a_list(name):
    file = opened(sample(name))
    (character,) = file.documents
    if file.format == beyond.FORMAT:
        gear = map(beyond.read_gear, character["inventory"])
    else:
        gear = (foundry.read_gear(each, file.format) for each in character["items"] if foundry.is_gear(each))
    records = list(gear_records(((Position(1), each) for each in gear), COINS, Warnings()))
    items = [item.fields for _, item in read_records(records, COINS, Limits(), Warnings())]
    assert_as_expected({item["display_name"]: item for item in items}, EXPECTED[name]["items"])


def test_what_a_player_typed_in_beyond_comes_before_the_definition():
    values = [
        {"typeId": kind, "valueId": "11", "value": value} for kind, value in ((8, "Stork"), (19, 3), (22, 0))
    ]
    entry = json.loads(sample("ddb-character.json"))["inventory"][0]
    gear = beyond.read_gear(entry, beyond.overrides_of({"characterValues": values})["11"])
    assert (gear.name, str(gear.price), str(gear.weight), gear.is_equipped) == ("Stork", "3 gp", "0 lb", True)


def test_pathbuilder_is_a_character_whose_gear_nests():
    build = {
        "name": "Wren",
        "ancestry": "Human",
        "equipmentContainers": {"c1": {"containerName": "Creel", "bagOfHolding": True}},
        "equipment": [["Eel", 3, "c1", "Invested"], ["Map", 1, "Invested"]],
        "weapons": [
            {
                "name": "Pike",
                "display": "+1 Pike",
                "qty": 1,
                "die": "d8",
                "str": "striking",
                "damageType": "P",
            }
        ],
    }
    file = opened(json.dumps({"success": True, "build": build}).encode())
    assert (file.kind, file.format) == ("character", "pathbuilder")
    gear = pathbuilder.gear_of(file.documents[0])
    assert [(each.name, each.quantity, each.container_id) for each in gear] == [
        ("Creel", 1, None),
        ("+1 Pike", 1, None),
        ("Eel", 3, "c1"),
        ("Map", 1, None),
    ]
    assert (gear[0].container, gear[1].properties["Damage"]) == ({"weightless": True}, "2d8 piercing")


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("d100,Item\n01-60,Eel\n61-95,Amber\n96-00,Crown\n", "roll_table"),
        ("| d2 | Find |\n|-|-|\n| 1 | Eel |\n| 2 | Amber |\n", "roll_table"),
        ("d100,Item,Price\n01-60,Eel,1 gp\n61-00,Amber,2 gp\n", "item_list"),
        ("ID,Item\n1,Eel\n2,Amber\n", "item_list"),
        ("Level,Item\n1-4,Eel\n1-4,Amber\n2-5,Crown\n", "item_list"),
    ],
)
def test_a_sheet_of_ranges_without_prices_is_a_roll_table(text, kind):
    assert opened(text.encode()).kind == kind


def dnd5e(key, name, kind="loot", part="system", **system):
    return {"_id": key, "name": name, "type": kind, "flags": {"x": 1}, part: {"attunement": 0, **system}}


def test_an_old_foundry_pack_is_a_log_of_items(read):
    lines = [
        dnd5e("a", "Pike", "weapon", "data", price=1),
        dnd5e("b", "Gone", part="data", price=1),
        dnd5e("c", "Stride", "feat", "data"),
        dnd5e(
            "a",
            "Pike",
            "weapon",
            "data",
            price=12.5,
            weight="6",
            properties={"hvy": True, "two": True, "fin": False},
            damage={"parts": [["1d12 + @mod", "slashing"]]},
            description={"value": "Long", "unidentified": "<p>A stick</p>"},
        ),
        {"$$deleted": True, "_id": "b"},
        dnd5e("d", "Pellet", part="data", price=0.002, weight=0.1),
    ]
    reading = read("\n".join(map(json.dumps, lines)))
    assert (reading.format, list(reading.items)) == ("foundry-dnd5e", ["pike", "pellet"])
    pike, pellet = reading.items.values()
    assert (pike["price"], pike["weight"], pike["gm_notes"]) == (1250, 6, "Unidentified: A stick")
    assert pike["metadata"] == {"Damage": "1d12 slashing", "Properties": "Heavy, Two-Handed"}
    assert (pellet["price"], pellet["weight"], pellet["bundle"]) == (1, 0.5, 5)
    reading.assert_warns((1, "later version"), (3, '"feat" are not gear'), (6, "bundle of 5"))


PACKED = [
    dnd5e(
        "k", "Kit", "container", price={"value": 1, "denomination": "pp"}, weight={"value": 2, "units": "lb"}
    ),
    dnd5e(
        "t",
        "Torch",
        price={"value": 1, "denomination": "cp"},
        weight={"value": 1, "units": "kg"},
        container="k",
        quantity=10,
    ),
]


def test_a_foundry_container_holds_its_items_when_that_is_inferred(read):
    reading = read(as_yaml(PACKED), infers=True)
    assert reading.items["kit"]["contents"] == [{"item_key": "torch", "quantity": 10}]
    assert (reading.column("weight"), reading.column("stackable")) == ([2, 2.2046], [None, True])
    reading.assert_warns((2, "converted to pounds"))
    assert read(as_yaml(PACKED)).column("contents") == [None, None]


PF2E = {
    "name": "Arrows",
    "type": "consumable",
    "system": {
        "price": {"value": {"sp": 1}, "per": 10},
        "weight": {"value": "L"},
        "traits": {"value": ["cursed", "magical"]},
        "description": {"value": 'Fly <span data-visibility="gm">back</span>', "gm": "<p>Stolen</p>"},
    },
}
TOOLS = {
    "item": [
        {
            "name": "Kit",
            "source": "F",
            "value": 50,
            "weight": 7,
            "packContents": [{"item": "reed|f", "quantity": 2}],
        },
        {
            "name": "Reed",
            "source": "F",
            "weight": 3,
            "curse": True,
            "entries": [{"name": "Hum", "entries": ["{@dc 12}"]}, {"type": "list", "items": ["a", "b"]}],
        },
    ]
}


def test_pf2e_has_bundles_and_bulk_and_its_secrets_stay_the_gms(read):
    arrows = read(json.dumps(PF2E)).items["arrows"]
    assert (arrows["price"], arrows["bundle"], arrows["weight"]) == (10, 10, None)
    assert (arrows["description"], arrows["gm_notes"]) == ("Fly", "back\n\nStolen\n\nIt is cursed.")
    assert arrows["metadata"] == {"Bulk": "L", "Traits": "Magical"}


def test_a_5etools_pack_does_not_weigh_its_contents_twice(read):
    kit, reed = read(json.dumps(TOOLS), infers=True).items.values()
    assert (kit["price"], kit["weight"], kit["contents"]) == (50, 1, [{"item_key": "reed", "quantity": 2}])
    assert (reed["description"], reed["metadata"]) == ("Hum. DC 12\n\n- a\n- b", {})


def test_a_known_shape_with_a_value_of_any_type_gives_items_or_a_refusal(read):
    shapes = [PACKED, PF2E, TOOLS, json.loads(sample("ddb-character.json"))["inventory"]]
    shapes += [json.loads(sample(name)) for name in ("django-fields.json", "foundry-items.json")]
    chance, outcomes = random.Random(0), set()
    for _ in range(1500):
        root = holder = json.loads(json.dumps(chance.choice(shapes)))
        while True:
            key = chance.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            if not holder[key] or not isinstance(holder[key], dict | list) or chance.random() < 0.2:
                break
            holder = holder[key]
        holder[key] = chance.choice(
            [None, True, -1, 1e300, 10**400, 0.5, "", "x", [], [[1]], {}, {"value": [1]}]
        )
        try:
            outcomes.add(bool(read(json.dumps(root), infers=True).items))
        except UnreadableList:
            outcomes.add(False)
    assert outcomes == {True, False}


@pytest.mark.parametrize(
    ("marked", "public", "secret"),
    [
        ("<p>A &amp; B</p><ul><li><p>one</p></li></ul><script>x</script>", "A & B\n\n- one", ""),
        ("<section class='a secret'><section>b</section>c</section>d", "d", "b\n\nc"),
        ('<p>a</p><section class="secret">never closed', "a", "never closed"),
        (
            "***Hum.*** A _fine_ [map](a(1).md) of [[Fen|the fen]] %%false%%",
            "Hum. A fine map of the fen",
            "false",
        ),
        ("{@b {@item torch|PHB|torches}} {@dice 1d4|a die}", "torches a die", ""),
        ("@UUID[Item.x]{Rope}, [[/r 1d6]], @Check[type:reflex|dc:20]", "Rope, 1d6, reflex DC 20", ""),
        *(
            (text, text, "")
            for text in ("2d6*10 or 1d4*100", "a_b_c", "1 < 2 > 0", "R&D", "5 * 3 * 2", "# of uses", "> 5 lb")
        ),
    ],
)
def test_markup_becomes_plain_text_and_plain_text_stays(marked, public, secret):
    assert plain_text(marked) == (public, secret)


def test_a_secret_in_a_nested_value_goes_to_the_notes(read):
    ring = read(json.dumps([{"name": "Ring", "lore": {"pages": ["Old <p class=secret>fake</p>"]}}])).items[
        "ring"
    ]
    assert (ring["metadata"], ring["gm_notes"]) == ({"lore": {"pages": ["Old"]}}, "fake")


def test_a_later_table_whose_prices_or_columns_are_doubtful_is_warned_of(read):
    reading = read("|Name|Preis|\n|-|-|\n|A|1 GM|\n\n|Name|Preis Min|\n|-|-|-|\n|B|2 GM|\n")
    assert reading.column("price") == [100, None]
    reading.assert_warns((5, '"Preis Min" became an attribute'), (5, "shifted"))


def test_a_secret_in_any_column_goes_to_the_notes(read):
    ring = read("Name,Lore,GM notes\nRing,Old <section class=secret>fake</section>,Cursed\n").items["ring"]
    assert (ring["metadata"], ring["gm_notes"]) == ({"Lore": "Old"}, "Cursed\n\nfake")


@pytest.mark.parametrize(
    ("headers", "cells", "prices"),
    [
        ("Nom;Prix", "1 pp,2 po,3 pa", [1000, 200, 30]),
        ("Nom;Prix", "1 pp,2 po,3 pc", [1000, 200, 3]),
        ("Name;Price", "1 pp,2 po,3 pc", [10, 200, 3]),
        ("Nome;Preço", "1 PP,2 PO", [10, 200]),
        ("Name;Preis", "1 GM,2 SM,3 KM", [100, 20, 3]),
        ("Nom;Prix (pa)", "1,2 po", [10, 200]),
        ("Nombre;Precio", "1 pp,2 gp", [1000, 200]),
        ("Name;Price", "1 pp,2 po", [None, 200]),
        ("Nombre;Precio", "1 pp", [None]),
        ("Name;Price", "5 pc,1 gp", [None, 100]),
    ],
)
def test_coin_names_are_read_for_the_file_as_a_whole(read, headers, cells, prices):
    reading = read("\n".join([headers, *(f"A{at};{cell}" for at, cell in enumerate(cells.split(",")))]))
    assert reading.column("price") == prices
    reading.assert_warns(*[(2, "`coins` setting")] * (None in prices))


def test_foreign_coins_may_have_a_column_each_but_one_alone_is_no_coin(read):
    assert read("Nombre;po;pp;pc\nHoz;1;2;3\n").column("price") == [123]
    assert read("Nom;PA\nFaux;3\n").column("metadata") == [{"PA": "3"}]


def test_coin_columns_that_repeat_a_price_are_warned_of_where_they_differ(read):
    reading = read("Name,cp,gp\nA,700,7\nB,,2\nC,100,1\nD,45,0.5\n")
    assert reading.column("price") == [700, 200, 100, 45]
    reading.assert_warns((1, "unless"), (5, "different prices"))


@pytest.mark.parametrize(
    ("text", "bundle", "is_warned"),
    [
        *((text, 20, False) for text in ("5 gp per 20", "5 gp/20", "5 gp (bag of 20)", "5 gp (x20)")),
        ("5 gp each", None, False),
        *((text, None, True) for text in ("5 gp (used)", "5 gp/day", "5 gp*", "5 gp per 10 feet")),
    ],
)
def test_a_note_after_a_price_is_a_bundle_or_is_kept(read, text, bundle, is_warned):
    reading = read(f"Name,Price\nA,{text}\n")
    assert (reading.column("price"), reading.column("bundle")) == ([500], [bundle])
    assert reading.column("metadata") == [{"Price": text} if is_warned else {}]
    reading.assert_warns(*[(2, text)] * is_warned)


def test_names_may_stand_in_any_column_that_has_no_header(read):
    assert list(read("Weight,Cost,Damage,\n1,2 gp,1d4,Dart\n").items) == ["dart"]


def test_weights_that_are_all_metric_stay_metric(read):
    reading = read("Name;Gewicht\nA;1,5 kg.\nB;250 g\n")
    assert reading.column("weight") == [1.5, 0.25]
    reading.assert_warns((2, "kilograms"))


def test_a_list_without_prices_and_an_empty_column_are_warned_of(read):
    assert read("Name,Weight\nRope,1\n").gaps == ["The list has no prices at all."]
    assert read("Name,Cost\nRope,1 gp\nItem,Type\nRing,Gear\n").gaps == [
        "The table from row 4 on has no prices at all."
    ]
    assert read("Name,Cost,Weight\nRope,1 gp,\n").gaps == ['The column "Weight" is empty throughout.']


def test_only_bags_are_inferred_to_be_containers_and_the_file_has_the_last_word(read):
    reading = read(
        'Name,Stackable\nBackpack,\n"Case, map",\nBag of Holding,\nSack of flour,\nChest plate,no\n',
        infers=True,
    )
    assert reading.column("container") == [*[{"weightless": False}] * 2, {"weightless": True}, None, None]
    assert reading.column("stackable") == [None, None, None, True, False]


def test_ods_and_xls_numbers_mean_what_the_sheet_shows(read):
    number = 'office:value-type="float" office:value="5.5"'
    silver = f"<table:table-cell {number}><text:p>6 sp</text:p></table:table-cell>"
    formula = '<table:table-cell table:formula="of:=1+1"/>'
    tall = '<table:table-cell table:number-rows-spanned="2"><text:p>Gear</text:p></table:table-cell>'
    reading = read(as_ods([["Name", "Cost (gp)", "Type"], ["A", silver, tall], ["B", formula]]))
    assert (reading.column("price"), reading.column("category")) == ([55, None], ["Gear", "Gear"])
    reading.assert_warns((3, "formula in B3"))
    assert read(as_xls([["Name", "Cost (gp)"], ["A", 5], ["B", 5]], {(1, 1): '0" sp"'})).column("price") == [
        50,
        500,
    ]


def test_yaml_has_aliases_and_merges_and_no_surprising_scalars(read):
    reading = read("- &a {name: No, id: 010, cost: 1 gp, time: 1:30}\n- {<<: *a, id: b, name: B, name: C}\n")
    assert reading.items["010"] == {"display_name": "No", "price": 100, "metadata": {"time": "1:30"}}
    assert (reading.items["b"]["display_name"], reading.items["b"]["price"]) == ("C", 100)
    reading.assert_warns((1, '"name" twice'))


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(30))


@pytest.mark.parametrize(
    ("text", "error", "cause"),
    [
        pytest.param(BOMB, OversizedList, "aliases", id="alias bomb"),
        pytest.param(
            re.sub(r"\[(\*.*)\]", r"{<<: [\1]}", BOMB).replace("[x, x]", "{x: x}"),
            OversizedList,
            "aliases",
            id="merge bomb",
        ),
        pytest.param("a: " + "[" * 50_000, UnreadableList, "nest", id="deep"),
        ("a: &a [*a]", UnreadableList, "alias"),
        ("items:\n  - name: a\n - b: [", UnreadableList, "line 3"),
        ('- name: "\\0"', UnreadableList, "NUL"),
    ],
)
def test_yaml_that_cannot_be_read_is_refused_in_little_memory(read, text, error, cause):
    tracemalloc.start()
    try:
        with pytest.raises(error, match=cause):
            read(text)
        assert tracemalloc.get_traced_memory()[1] < 5 * 2**20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "system",
    [
        {"price": {"value": 5, "denomination": "gp"}, "identified": False},
        {"price": {"value": {"gp": 5}}, "identification": {"status": "unidentified"}},
    ],
)
def test_an_unidentified_item_in_a_list_is_warned_of(read, system):
    reading = read(json.dumps([{"name": "Ring of Wishes", "type": "equipment", "system": system}]))
    assert reading.column("price") == [500]
    reading.assert_warns((1, "unidentified in the file"))
