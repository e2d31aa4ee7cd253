"""Item lists sent to a real server."""

import csv
import io
import json

import pytest

from server.mcp.words import in_words
from tests.support.item_lists import SHOP_FILES, long_list
from tests.support.table import Table, in_bag, inside

BOOKKEEPING = ("id", "world_id", "created_at", "updated_at")


def send(table, data, user=None, **options):
    return (user or table.gm).post(f"{table.path}/item-definitions/import", content=data, **options)


def counts(report):
    return report["created"], report["updated"], report["unchanged"]


def catalogue(table):
    return {
        definition["item_key"]: {name: value for name, value in definition.items() if name not in BOOKKEEPING}
        for definition in table.gm.list(f"{table.path}/item-definitions")
    }


def test_the_srd_imports_as_it_is_and_a_second_time_changes_nothing(table, srd_equipment_path):
    screen, player = table.socket(table.gm), table.socket(table.mira)
    data = srd_equipment_path.read_bytes()
    assert send(table, data) == {
        "format": "5e-srd",
        "created": 237,
        "updated": 0,
        "unchanged": 0,
        "warnings": [],
    }
    longsword = table.gm.get(f"{table.path}/item-definitions/longsword")
    assert (longsword["display_name"], longsword["price"], longsword["weight"]) == ("Longsword", 1500, 3)
    assert len(catalogue(table)) == 237
    seq = screen.wait_for("item_definition.imported", created=237)["seq"]
    screen.assert_agrees()

    assert send(table, data) == {
        "format": "5e-srd",
        "created": 0,
        "updated": 0,
        "unchanged": 237,
        "warnings": [],
    }
    assert table.snapshot()["seq"] == seq
    player.catch_up()
    table.mira.assert_never_received("Longsword", longsword["id"])


def test_one_list_in_any_form_gives_the_same_definitions(sqlite_table):
    report = send(sqlite_table, SHOP_FILES["UTF-8"])
    ((row, message),) = (warning.values() for warning in report["warnings"])
    assert (row, '"varies"' in message) == (5, True)
    assert catalogue(sqlite_table)["zweihänder"]["price"] == 135000
    for form in ("UTF-16", "Windows-1252 with decimal commas", "xlsx"):
        assert counts(send(sqlite_table, SHOP_FILES[form])) == (0, 0, 4), form


def test_a_dry_run_previews_and_changes_nothing(sqlite_table):
    before = sqlite_table.snapshot()
    report = send(sqlite_table, long_list(3), params={"dry_run": "true", "preview": 1})
    assert counts(report) == (3, 0, 0)
    ((row, outcome, key, name, price, weight, category),) = (each.values() for each in report["preview"])
    assert (row, outcome, key, name) == (2, "created", "trinket-0", "Trinket 0")
    assert (price, weight, category) == (10, 0.5, "Gear")
    assert sqlite_table.snapshot() == before


def test_a_retried_import_is_answered_as_the_first_was(sqlite_table):
    once = {"Idempotency-Key": "list-1"}
    assert counts(send(sqlite_table, long_list(2), headers=once)) == (2, 0, 0)
    assert counts(send(sqlite_table, long_list(2), headers=once)) == (2, 0, 0)
    send(sqlite_table, long_list(3), headers=once, error="request_id_reused")


def test_a_catalogue_fetched_from_one_world_imports_into_another(sqlite_table):
    source, target = sqlite_table, Table(sqlite_table.server)
    definition = {
        "item_key": "Elixir No. 5",
        "display_name": "Elixir",
        "price": 1234,
        "weight": 0.125,
        "max_stack_size": 5,
        "item_class": "potion",
        "metadata": {"price": "secret", "doses": 2**70},
        "translations": {"fr": {"name": "Élixir"}},
        "images": [{"quality_level": "fine", "image_url": "/elixir.png"}],
    }
    source.gm.post(f"{source.path}/item-definitions", definition)
    page = source.gm.get(f"{source.path}/item-definitions")
    page["items"].append({**definition, "item_key": "bad", "images": [{"image_url": "javascript:alert(1)"}]})
    report = send(target, json.dumps(page).encode())
    assert catalogue(target) == catalogue(source)
    assert [(warning["row"], "image_url" in warning["message"]) for warning in report["warnings"]] == [
        (2, True)
    ]


@pytest.mark.parametrize(
    ("data", "error", "cause"),
    [
        pytest.param(b"", "validation_error", "empty", id="empty"),
        pytest.param(SHOP_FILES["xlsx"][:-50], "validation_error", "damaged", id="cut short"),
        pytest.param(b"Name\n" + b"a\n" * 50_001, "too_large", "50,000 rows", id="long"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(sqlite_table, data, error, cause):
    assert cause in send(sqlite_table, data, error=error)["message"]
    assert catalogue(sqlite_table) == {}


def test_only_a_gm_imports(sqlite_table):
    send(sqlite_table, long_list(1), sqlite_table.mira, error="forbidden")
    send(sqlite_table, long_list(1), sqlite_table.server.user("stranger"), error="not_found")


def test_inferred_srd_items_behave_like_gear(sqlite_table, srd_equipment_path):
    table, data = sqlite_table, srd_equipment_path.read_bytes()
    assert send(table, data, params={"infer": "true"})["warnings"] == []
    known = catalogue(table)
    assert [known["arrow"][field] for field in ("price", "bundle", "stackable")] == [100, 20, True]
    assert (known["backpack"]["stackable"], "container" in known["backpack"]) == (False, True)
    for entry in json.loads(data):
        held = [
            {"item_key": line["item"]["index"], "quantity": line["quantity"]}
            for line in entry.get("contents", ())
        ]
        assert known[entry["index"]].get("contents", []) == held
    assert counts(send(table, data, params={"infer": "true"})) == (0, 0, 237)
    said = in_words(known["greataxe"]["metadata"])
    assert (said["damage"], said["properties"], "url" in said) == (
        "1d12 slashing",
        "Heavy, Two-Handed",
        False,
    )


def test_packs_that_hold_each_other_or_the_unknown_are_imported_with_a_warning(sqlite_table):
    packs = {"A": ["b|x", "ghost|x"], "B": ["a|x"]}
    items = [{"name": name, "source": "X", "value": 1, "packContents": held} for name, held in packs.items()]
    report = send(sqlite_table, json.dumps({"item": items}).encode(), params={"infer": "true"})
    assert (report["format"], counts(report)) == ("5etools", (2, 0, 0))
    assert [warning["message"].endswith("b, ghost.") for warning in report["warnings"]] == [True]


def test_a_character_is_refused_with_the_route_that_takes_it(sqlite_table):
    details = send(sqlite_table, b'{"inventory": [], "currencies": {}}', error="validation_error")["details"]
    assert (details["kind"], details["format"]) == ("character", "dnd-beyond")
    assert details["route"].endswith("/characters/import")


def exported(user, path):
    response = user.request("GET", f"{path}/export")
    assert response.headers["content-type"] == "text/csv; charset=utf-8"
    text = response.content.decode("utf-8-sig")
    for delimiter in ",;":
        for row in csv.reader(io.StringIO(text, newline=""), delimiter=delimiter):
            assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in row), row
    return response.content, list(csv.DictReader(io.StringIO(text, newline="")))


def test_an_exported_catalogue_runs_no_formula_and_imports_back_unchanged(sqlite_table):
    source, target = sqlite_table, Table(sqlite_table.server)
    path = f"{source.path}/item-definitions"
    texts = [
        "=1+1",
        "-",
        "'=x",
        "'tis",
        '"Q"',
        "007",
        "a;=b",
        'a;"=b',
        "Total",
        "Name",
        "**Épée** <br> &amp;",
        "@a",
    ]
    for text in texts:
        source.gm.post(path, {"item_key": text, "display_name": text, "category": text, "description": text})
    pack = {
        "item_key": "pack",
        "display_name": "Pack",
        "description": " two\r\nlines\t",
        "gm_notes": "| a |\n|---|\n| b |",
        "price": 1234,
        "weight": 0.1 + 0.2,
        "bundle": 3,
        "container": {"capacity": 4},
        "contents": [{"item_key": "007"}],
        "metadata": {"price": "=1;+2", "deep": {"a": [2**70, None]}},
        "translations": {"fr": {"name": "Sac"}},
    }
    source.gm.post(path, pack)
    data, rows = exported(source.gm, path)
    assert (rows[0]["display_name"], rows[-1]["price (cp)"]) == ("'=1+1", "1234")
    assert send(source, data, params={"infer": "true"}) == {
        "format": "worldkeep",
        "created": 0,
        "updated": 0,
        "unchanged": len(texts) + 1,
        "warnings": [],
    }
    assert send(target, data)["warnings"] == []
    assert catalogue(target) == catalogue(source)


def test_an_exported_inventory_has_only_what_its_reader_sees(sqlite_table):
    table = sqlite_table
    send(table, b"Name,Price,Weight\n=Rope,7 gp per 2,3\n")
    table.gm.post("/grants", {"to": in_bag(table.mira), "items": [{"item_key": "rope", "quantity": 1}]})
    box = table.add_item("Box", in_bag(table.mira), type="container", container={"is_open": False})
    table.add_item("Leech", inside(box))
    path = f"/characters/{table.mira.character['id']}/inventory"
    for user, expected in (
        (table.mira, [("'=Rope", "bag", ""), ("Box", "bag", "")]),
        (table.gm, [("'=Rope", "bag", "700"), ("Box", "bag", ""), ("Leech", "Box", "")]),
    ):
        assert [(row["name"], row["where"], row["price (cp)"]) for row in exported(user, path)[1]] == expected
    rope = exported(table.gm, path)[1][0]
    assert (rope["price is for"], rope["weight each"]) == ("2", "1.5")


def test_a_definition_whose_key_is_export_keeps_its_path(sqlite_table):
    gm, path = sqlite_table.gm, f"{sqlite_table.path}/item-definitions"
    made = gm.post(path, {"item_key": "export", "display_name": "Export licence"})
    answer = gm.request("GET", f"{path}/export")
    assert (answer.headers["content-type"], answer.json()) == ("application/json", made)
    for asking in ({"params": {"format": "csv"}}, {"headers": {"Accept": "text/csv"}}):
        answer = gm.request("GET", f"{path}/export", **asking)
        assert answer.headers["content-type"].startswith("text/csv")
        assert answer.text.splitlines()[1].startswith("export,Export licence,")
    sqlite_table.mira.get(f"{path}/export", error="forbidden")
