import json
from pathlib import Path

import pytest
import yaml

from server.features.imports.model import UnreadableList
from tests.support.campaigns import foundry_actor, import_tables
from tests.support.item_lists import saved, workbook

SAMPLES = Path(__file__).parents[3] / "server/features/imports/samples"
EXPECTED = json.loads((SAMPLES / "expected.json").read_text(encoding="utf-8"))


def arrive(game, data):
    result = import_tables(game, data)
    assert result.status == 201, result.body
    return result.body["tables"], "\n".join(warning["message"] for warning in result.body["warnings"])


def odds(table):
    return {row["text"]: row.get("weight", 1) for row in table["rows"]}


def result(low, high, text, **more):
    return {"range": [low, high], "text": text, "weight": 77, **more}


@pytest.mark.parametrize("name", [name for name, each in EXPECTED.items() if "odds" in each])
def test_the_samples(game, name):
    (table,), warnings = arrive(game, (SAMPLES / name).read_bytes())
    assert (table["name"], odds(table), warnings) == ("Fen finds", EXPECTED[name]["odds"], "")


@pytest.mark.parametrize("name", ["robe-of-useful-items.json", "grey-bag-of-tricks.yml"])
def test_real_tables_keep_their_odds(game, shared_data, name):
    data = shared_data(f"foundry/{name}").read_bytes()
    source = yaml.safe_load(data)
    by_face = [
        each.get("text") or each["name"]
        for face in range(1, int(source["formula"].partition("d")[2]) + 1)
        for each in source["results"]
        if each["range"][0] <= face <= each["range"][1]
    ]
    (table,), warnings = arrive(game, data)
    drawn = [row.get("text") or row["money"] for row in table["rows"] for _ in range(row.get("weight", 1))]
    assert drawn == [10_000 if text == "Bag of 100 gp" else text for text in by_face]
    assert (table["name"], warnings) == (source["name"], "")


@pytest.mark.parametrize(
    ("label", "row"),
    [
        ("2d6 x 100 gp", {"money": "((2d6)*100)*100"}),
        ("4d6 \xd7 10 (140) cp", {"money": "(4d6)*10"}),
        ("14 (4d6) sp", {"money": "(4d6)*10"}),
        ("1,500 gold pieces.", {"money": 150_000}),
        ("1d4+1 gp and 5 sp", {"money": "(1d4+1)*100+50"}),
        ("[[/r 3d6]] po", {"money": "(3d6)*100"}),
        ("1.5 gp", {"text": "1.5 gp"}),
        ("A gem worth 50 gp", {"text": "A gem worth 50 gp"}),
        ("10 gp gem", {"text": "10 gp gem"}),
        ("4 potions of healing", {"item_key": "potion-of-healing", "quantity": 4}),
        ("Torches (1d4 + 1)", {"item_key": "torch", "quantity": "1d4+1"}),
        ("2d4 flèches", {"item_key": "arrow", "quantity": "2d4"}),
        ("Arrows", {"item_key": "arrow", "quantity": 20}),
        ("Dagger x3", {"item_key": "dagger", "quantity": 3}),
        ("A rope", {"item_key": "rope"}),
        ("Dagger +1", {"text": "Dagger +1"}),
        ("Rope bridge", {"text": "Rope bridge"}),
    ],
)
def test_what_a_row_becomes(game, label, row):
    game.do(game.gm, "add_starter", name="fantasy")
    (table,), _ = arrive(game, {"name": "T", "formula": "1d1", "results": [result(1, 1, label)]})
    assert table["rows"] == [row]


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("d100,Result\n01-15,Mud\n16\u201395,Reeds\n96-00,Amber\n", [{"Mud": 15, "Reeds": 80, "Amber": 5}]),
        ("Fen\n\nd%;Fund\n01-99;Mud, wet\n00;Amber\n", [{"Mud, wet": 99, "Amber": 1}]),
        ("d100,Result\n00-09,Mud\n10-99,Reeds\n", [{"Mud": 10, "Reeds": 90}]),
        ("1-3,Mud\n4,Reeds\n", [{"Mud": 3, "Reeds": 1}]),
        ("Result,Roll (2d6)\nMud,6 or less\nReeds,7\nAmber,8+\n", [{"Mud": 15, "Reeds": 6, "Amber": 15}]),
        ("d66,Result\n11-26,Mud\n31-66,Reeds\n", [{"Mud": 12, "Reeds": 24}]),
        ("From,To,Result\n1,5,Mud\n6,6,Reeds\n", [{"Mud": 5, "Reeds": 1}]),
        (
            "d6,Find,d6,Find\n1-2,Mud,4,Eel\n3,Reeds,5-6,Amber\n",
            [{"Mud": 2, "Reeds": 1, "Eel": 1, "Amber": 2}],
        ),
        ("d4,A\n1-4,Mud\nDeep\nd6,B\n1,Eel\n2-6,Amber\n", [{"Mud": 4}, {"Eel": 1, "Amber": 5}]),
        ("d4,Name,Price\n1-3,Mud,1 cp\n4,Eel,\n", [{"Mud \u2014 Price: 1 cp": 3, "Eel": 1}]),
        ("sep=;\nNotes;Result;d4\nWet;Mud;1-4\n", [{"Mud \u2014 Notes: Wet": 4}]),
        (saved(workbook(Fen=[["d4", "Find"], ["1-3", "Mud"], [4, "Eel"]])), [{"Mud": 3, "Eel": 1}]),
    ],
    ids=range(12),
)
def test_sheets_with_a_column_of_ranges(game, data, expected):
    tables, warnings = arrive(game, data)
    assert (list(map(odds, tables)), warnings) == (expected, "")


def test_markdown_has_headings_quantities_and_columns_of_coins(game):
    game.do(game.gm, "create_item_definition", item_key="eel", display_name="Eel")
    page = (
        "## Traps\n\n| d4 | Item | Qty |\n|--|--|--|\n| 1-3 | **Eel** | 1d6 |\n| 4 | Boot | 2 |\n\n"
        "## Purses\n\n| d6 | SP | GP |\n|--|--|--|\n| 1-5 | 2d6 | - |\n| 6 | 5 | 1d4 |\n"
    )
    (traps, purses), warnings = arrive(game, page)
    assert (traps["name"], purses["name"], warnings) == ("Traps", "Purses", "")
    assert traps["rows"] == [{"weight": 3, "item_key": "eel", "quantity": "1d6"}, {"text": "2 \xd7 Boot"}]
    assert purses["rows"] == [{"weight": 5, "money": "(2d6)*10"}, {"money": "(1d4)*100+50"}]


def test_gaps_overlaps_and_rows_that_never_come_up_are_said(game):
    (both, table), warnings = arrive(game, "d8,Find\n1-3,Mud\n3-4,Eel\n05-Jun,Reeds\n7-8,Amber\n9,Crown\n")
    assert (both["mode"], odds(both)) == ("each", {"Mud": 1, "Eel": 1})
    assert table["rows"] == [
        {"weight": 2, "text": "Mud"},
        {"table_id": both["id"]},
        {"text": "Eel"},
        {"weight": 2, "text": "Amber"},
    ]
    for words in ("never come up: 5-6.", "all of those rows: 3.", "05-Jun", '"Crown" was left out'):
        assert words in warnings


def test_a_result_without_a_range_does_not_make_a_table_an_item_list(game):
    (table,), warnings = arrive(game, {"formula": "1d2", "results": [result(1, 2, "Mud"), {"text": "Eel"}]})
    assert (odds(table), warnings) == ({"Mud": 2}, '"Eel" has no range of whole numbers, so it was skipped.')


def test_a_row_that_has_lost_its_range_is_no_header(game):
    (table,), warnings = arrive(game, "d4,Old\nShore\nd4,Find,Notes\n1,Mud\n,2d6 gp,Wet\n3-4,Eel\n")
    assert (table["name"], odds(table)) == ("Shore", {"Mud": 1, "Eel": 2})
    assert '"2d6 gp | Wet" has no range' in warnings


def test_links_between_tables_are_kept_unless_they_go_in_a_circle(game):
    again = result(2, 2, "Outer", documentCollection="RollTable", documentId="a")
    lacking = result(3, 3, "Orb", documentUuid="Compendium.x.y.Item.z")
    outer = {
        "_id": "a",
        "name": "Outer",
        "results": [result(1, 1, "In", documentUuid="RollTable.b"), again, lacking],
    }
    (inner, outer), warnings = arrive(
        game, [outer, {"_id": "b", "name": "In", "results": [result(1, 1, "Mud")]}]
    )
    assert outer["rows"] == [{"table_id": inner["id"]}, {"text": "Outer"}, {"text": "Orb"}]
    assert '"Outer" cannot be rolled here' in warnings
    assert 'import them first: "Orb"' in warnings


def test_a_table_too_long_for_one_keeps_its_odds_in_parts(game):
    data = "d2500,Find\n" + "".join(f"{n},Thing {n}\n" for n in range(1, 2501))
    assert not import_tables(game, data, dry_run=True).entries
    (*parts, whole), _ = arrive(game, data)
    assert (
        [row["weight"] for row in whole["rows"]] == [len(part["rows"]) for part in parts] == [1000, 1000, 500]
    )


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (foundry_actor(), "characters/import"),
        ("Name,Price\nRope,1 gp\n", "item-definitions/import"),
        ({"name": "T", "results": [result(n, 9999, "x") for n in range(1, 900)]}, "too many that overlap"),
    ],
    ids=range(3),
)
def test_refusals(game, data, words):
    with pytest.raises(UnreadableList, match=words):
        import_tables(game, data)
